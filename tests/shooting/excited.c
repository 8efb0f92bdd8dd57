/* Orbits under a modal drive or a self-excitation. */
#include <complex.h>

#include "base/vector.h"
#include "shooting/rig.h"

/* Both models have a load of their own, which must not act. Here the linear law is
 * switched on through ε, so that the modes do not hold it and f = ε·y. */
#define LOADED_PAIR                                                                                \
    "mass: [1, 1]\nstiffness: [[2, -1], [-1, 200]]\nepsilon: 0\n"                                  \
    "excitation: [{dof: 1, amplitude: 5}]\n" SPRING(                                               \
        "polynomial, between: [1, 2], coefficients: [1]")
#define PAIR_WITH_A_DISTANT_STOP                                                                   \
    TWO_MASSES "excitation: [{dof: 1, amplitude: 5}]\n" SPRING(                                    \
        "unilateral, dof: 1, gap: 100, stiffness: 10")

enum { COUNT = 8 };

static void no_strain(void *context, double theta, double *y)
{
    (void)context;
    (void)theta;
    *y = 0;
}

/* All that the multipliers need of an orbit along which the springs are linear. */
static const struct strain_history linear_history = {.strain = no_strain};

static double defect_of(const struct rig *rig, const struct periodic_orbit *orbit)
{
    nnm_error error;
    double defect = NAN;
    assert_ok(periodic_defect(rig->periodic, orbit, &defect, NULL, &error));
    return defect;
}

static struct floquet floquet_of(const struct rig *rig, const struct periodic_orbit *orbit,
                                 bool along)
{
    nnm_error error;
    struct floquet floquet;
    assert_ok(
        periodic_floquet(rig->periodic, orbit, along ? &linear_history : NULL, &floquet, &error));
    return floquet;
}

/* Both multipliers exp(λT) of q̈ + damping·q̇ + stiffness·q = 0 must be there. */
static void assert_oscillator(struct floquet floquet, double damping, double stiffness,
                              double omega)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        const double complex rate = -damping / 2 + sign * csqrt(square(damping) / 4 - stiffness);
        const double complex expected = cexp(rate * 2 * PI / omega);
        double nearest = INFINITY;
        for (int i = 0; i < 2 * floquet.modes; i++) {
            const struct multiplier found = floquet.multipliers[i];
            nearest = fmin(nearest, cabs(found.real + I * found.imaginary - expected));
        }
        assert_near(nearest, 0, 1e-9);
    }
}

static void keep_modes(struct rig *rig, int modes)
{
    periodic_free(rig->periodic);
    rig->periodic = periodic_new(rig->structure, (struct periodic_settings){.modes = modes});
    assert_non_null(rig->periodic);
}

/* q₁ = cos(t + 1) at its natural frequency 1, where the drive 2ζ q̇₁ makes up for the damping. */
static void a_drive_at_phase_resonance_sustains_a_damped_mode(void **state)
{
    (void)state;
    const double damping[4] = {0.1, 0, 0, 0.3};
    const double start[4] = {cos(1), 0, -sin(1), 0};
    for (int variant = 0; variant < 4; variant++) {
        struct rig rig = rig_of(PAIR_WITH_A_DISTANT_STOP, variant % 2 ? by_steps : exactly);
        const int cycles = 1 + variant / 2;
        double drive[4] = {-0.1 * sin(1), 0, -0.1 * cos(1), 0};
        const struct periodic_orbit orbit = {
            1.0 / cycles,  1, start, start + 2, .damping = damping, .cycles = cycles,
            .drive = drive};
        assert_near(defect_of(&rig, &orbit), 0, 1e-12);
        for (int along = 0; along < 2; along++) {
            const struct floquet floquet = floquet_of(&rig, &orbit, along);
            assert_true(floquet.stable && floquet.trivial == 0);
            assert_oscillator(floquet, 0.1, 1, orbit.omega);
            assert_oscillator(floquet, 0.3, 3, orbit.omega);
        }
        vector_scale(4, 1.1, drive, drive);
        assert_true(defect_of(&rig, &orbit) > 0.02);
        rig_free(&rig);
    }
}

static void a_drive_without_damping_leaves_no_trivial_multiplier(void **state)
{
    (void)state;
    struct rig rig = rig_of(PAIR_WITH_A_DISTANT_STOP, exactly);
    const double drive[4] = {1, 1, 0, 0};
    const double q[2] = {1 / (1 - 0.49), 1 / (3 - 0.49)};
    const struct periodic_orbit orbit = {0.7, 1, q, .drive = drive};
    assert_near(defect_of(&rig, &orbit), 0, 1e-12);
    for (int along = 0; along < 2; along++) {
        const struct floquet floquet = floquet_of(&rig, &orbit, along);
        assert_true(floquet.stable && floquet.trivial == 0);
        assert_oscillator(floquet, 0, 1, 0.7);
        assert_oscillator(floquet, 0, 3, 0.7);
    }
    rig_free(&rig);
}

/* Mode 1 is undamped on balance. Mode 2 grows if its damping is the smaller. */
static void self_excitation_has_one_trivial_multiplier(void **state)
{
    (void)state;
    const double start[4] = {cos(1), 0, -sin(1), 0};
    for (int variant = 0; variant < 8; variant++) {
        struct rig rig = rig_of(PAIR_WITH_A_DISTANT_STOP, variant % 2 ? by_steps : exactly);
        const double damping[4] = {0.1, 0, 0, variant < 4 ? 0.3 : 0.05};
        struct periodic_orbit orbit = {
            1, 1, start, start + 2, .damping = damping, .self_excitation = 0.1};
        assert_near(defect_of(&rig, &orbit), 0, 1e-12);
        const struct floquet floquet = floquet_of(&rig, &orbit, variant / 2 % 2);
        assert_int_equal(floquet.trivial, 1);
        assert_int_equal(floquet.stable, variant < 4);
        assert_int_equal(floquet.outside[ESCAPE_COMPLEX], variant < 4 ? 0 : 2);
        assert_oscillator(floquet, 0, 1, 1);
        assert_oscillator(floquet, damping[3] - 0.1, 3, 1);
        orbit.self_excitation = 0.11;
        assert_relative(defect_of(&rig, &orbit), expm1(0.01 * PI), 1e-2);
        rig_free(&rig);
    }
}

/* A symplectic correction would put these multipliers back on the unit circle. */
static void self_excitation_acts_without_damping(void **state)
{
    (void)state;
    struct rig rig = rig_of(PAIR_WITH_A_DISTANT_STOP, exactly);
    const struct periodic_orbit orbit = {1, 1, (const double[]){1, 0}, .self_excitation = 0.01};
    assert_relative(defect_of(&rig, &orbit), expm1(0.01 * PI), 1e-3);
    for (int along = 0; along < 2; along++)
        assert_oscillator(floquet_of(&rig, &orbit, along), -0.01, 3, 1);
    rig_free(&rig);
}

/* With C = σI the orbit is the free one, and so are the multipliers beside the pair at 1. */
static void self_excitation_that_cancels_the_damping_leaves_the_free_orbit(void **state)
{
    (void)state;
    nnm_error error;
    struct rig rig = rig_at(TWO_MASSES_AND_STOP("positive"), exactly, 0, 0.5, 100, 40);
    struct periodic_orbit orbit = rig_orbit(&rig);
    orbit.damping = (const double[]){0.2, 0, 0, 0.2};
    orbit.self_excitation = 0.2;
    assert_near(defect_of(&rig, &orbit), 0, 1e-10);
    struct floquet floquet;
    assert_ok(periodic_floquet(rig.periodic, &orbit, NULL, &floquet, &error));
    assert_int_equal(floquet.trivial, 1);
    assert_int_equal(floquet.outside[ESCAPE_BELOW_MINUS_ONE], 1);
    assert_relative(floquet.largest, 1.2141905, 1e-7);
    rig_free(&rig);
}

/* The harmonic motion of LOADED_PAIR at ε = 1, with mode 2 folded, as complex amplitudes. */
struct folded {
    double complex q[2], y;
};

/* The spring and mode 2's flexibility act in series. */
static double series_stiffness(const struct basis *basis)
{
    return 1 / (1 + square(basis->strain[1]) / basis->omega2[1]);
}

static double folded_omega2(const struct basis *basis)
{
    return basis->omega2[0] + series_stiffness(basis) * square(basis->strain[0]);
}

static struct folded fold(const struct basis *basis, double complex q, double complex drive)
{
    const double complex y = series_stiffness(basis) *
                             (basis->strain[0] * q + basis->strain[1] * drive / basis->omega2[1]);
    return (struct folded){{q, (drive - basis->strain[1] * y) / basis->omega2[1]}, y};
}

static void assert_folded_motion(const struct rig *rig, struct periodic_orbit orbit,
                                 struct folded motion)
{
    nnm_error error;
    double q[COUNT][2];
    double velocity[COUNT][2];
    double y[COUNT];
    const struct periodic_samples samples = {COUNT, q[0], velocity[0], .y = y};
    assert_near(defect_of(rig, &orbit), 0, 1e-12);
    assert_ok(periodic_sample(rig->periodic, &orbit, &samples, &error));
    for (int i = 0; i < COUNT; i++) {
        const double complex phase = cexp(2 * PI * I * i / COUNT);
        assert_near(y[i], creal(motion.y * phase), 1e-11);
        for (int j = 0; j < 2; j++) {
            assert_near(q[i][j], creal(motion.q[j] * phase), 1e-11);
            assert_near(velocity[i][j], creal(I * orbit.omega * motion.q[j] * phase), 1e-11);
        }
    }
}

static void a_folded_mode_follows_the_drive_and_strains_the_spring(void **state)
{
    (void)state;
    struct rig rig = rig_of(LOADED_PAIR, exactly);
    const struct basis *basis = rig.structure->basis;
    const double omega = 1.3;
    const double damping[4] = {0.1, 0, 0, 0.3};
    const double drive[4] = {0.2, 30, -0.1, 20};
    const double complex folded_drive = drive[1] - I * drive[3];
    const double complex force =
        drive[0] - I * drive[2] - basis->strain[0] * fold(basis, 0, folded_drive).y;
    const double complex q = force / (folded_omega2(basis) - square(omega) + 0.1 * I * omega);
    const double start[4] = {creal(q), 0, -omega * cimag(q), 0};
    const struct periodic_orbit orbit = {omega,         1, start, start + 2, .damping = damping,
                                         .drive = drive};
    keep_modes(&rig, 1);
    /* The same flow has served the model's load, of which nothing may stay. */
    const struct periodic_orbit loaded = {omega,     1,          start,
                                          start + 2, .level = 1, .damping = damping};
    assert_true(defect_of(&rig, &loaded) > 0.1);
    assert_folded_motion(&rig, orbit, fold(basis, q, folded_drive));
    for (int along = 0; along < 2; along++) {
        const struct floquet floquet = floquet_of(&rig, &orbit, along);
        assert_true(floquet.modes == 1 && floquet.trivial == 0);
        assert_oscillator(floquet, 0.1, folded_omega2(basis), omega);
    }
    rig_free(&rig);
}

static void a_folded_mode_follows_a_self_excited_one(void **state)
{
    (void)state;
    struct rig rig = rig_of(LOADED_PAIR, exactly);
    const struct basis *basis = rig.structure->basis;
    const double damping[4] = {0.1, 0, 0, 0.3};
    const double q[2] = {1, 0};
    const struct periodic_orbit orbit = {sqrt(folded_omega2(basis)), 1, q, .damping = damping,
                                         .self_excitation = 0.1};
    keep_modes(&rig, 1);
    assert_folded_motion(&rig, orbit, fold(basis, 1, 0));
    for (int along = 0; along < 2; along++) {
        const struct floquet floquet = floquet_of(&rig, &orbit, along);
        assert_true(floquet.modes == 1 && floquet.trivial == 1 && floquet.stable);
    }
    rig_free(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_drive_at_phase_resonance_sustains_a_damped_mode),
        cmocka_unit_test(a_drive_without_damping_leaves_no_trivial_multiplier),
        cmocka_unit_test(self_excitation_has_one_trivial_multiplier),
        cmocka_unit_test(self_excitation_acts_without_damping),
        cmocka_unit_test(self_excitation_that_cancels_the_damping_leaves_the_free_orbit),
        cmocka_unit_test(a_folded_mode_follows_the_drive_and_strains_the_spring),
        cmocka_unit_test(a_folded_mode_follows_a_self_excited_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
