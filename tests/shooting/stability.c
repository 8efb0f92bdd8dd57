/* Defects, samples and Floquet multipliers. */
#include <lapacke.h>

#include "base/vector.h"
#include "shooting/flow.h"
#include "shooting/rig.h"

enum { SAMPLES = 2048, MOST_CHANGES = 16 };

static double modulus(struct multiplier multiplier)
{
    return hypot(multiplier.real, multiplier.imaginary);
}

static struct floquet floquet_of(const struct rig *rig, const struct strain_history *history)
{
    nnm_error error;
    struct floquet floquet;
    const struct periodic_orbit orbit = rig_orbit(rig);
    assert_ok(periodic_floquet(rig->periodic, &orbit, history, &floquet, &error));
    return floquet;
}

static double trace_of(struct floquet floquet)
{
    double trace = 0;
    for (int i = 0; i < 2 * floquet.modes; i++)
        trace += floquet.multipliers[i].real;
    return trace;
}

/* One spring's strain, interpolated linearly between samples: an orbit good to about 1e-6. */
struct rough_orbit {
    double y[SAMPLES + 2];
    struct piece_change changes[MOST_CHANGES];
    struct strain_history history;
};

static void interpolate(void *context, double theta, double *y)
{
    const struct rough_orbit *rough = context;
    const double place = theta / (2 * PI) * SAMPLES;
    const int i = (int)place;
    *y = rough->y[i] + (place - i) * (rough->y[i + 1] - rough->y[i]);
}

static void roughen(const struct rig *rig, struct periodic_orbit orbit, struct rough_orbit *rough)
{
    nnm_error error;
    const struct spring *spring = rig->structure->springs.spring;
    double *y = rough->y;
    assert_ok(periodic_sample(rig->periodic, &orbit,
                              &(struct periodic_samples){.count = SAMPLES, .y = y}, &error));
    vector_copy(2, y, y + SAMPLES);
    int count = 0;
    for (int i = 0; spring->pieces && i < SAMPLES; i++) {
        const int from = piece_at(spring->kinks, spring->kink_count, y[i]);
        const int to = piece_at(spring->kinks, spring->kink_count, y[i + 1]);
        if (from == to)
            continue;
        const double share = (spring->kinks[min_int(from, to)] - y[i]) / (y[i + 1] - y[i]);
        assert_true(count < MOST_CHANGES);
        rough->changes[count++] = (struct piece_change){2 * PI * (i + share) / SAMPLES, 0, to};
    }
    rough->history = (struct strain_history){interpolate, rough, count, rough->changes, NULL};
}

static void a_linear_mode_has_the_others_phases(void **state)
{
    (void)state;
    struct rig rig = rig_at(TWO_MASSES_AND_STOP("positive"), exactly, 0, 0.1, 0.2, 1);
    const struct floquet floquet = floquet_of(&rig, NULL);
    assert_near(trace_of(floquet), 2 + 2 * cos(2 * PI * sqrt(3)), 1e-12);
    assert_int_equal(floquet.trivial, 2);
    assert_true(floquet.stable);
    rig_free(&rig);
}

/* The moduli come from separate programs. */
static void free_orbits_have_their_known_multipliers(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        double energy, largest;
        enum escape escape;
    } known[] = {
        {TWO_MASSES_AND_STOP("positive"), 10, 1, ESCAPES},
        {TWO_MASSES_AND_STOP("positive"), 100, 1.2141905, ESCAPE_BELOW_MINUS_ONE},
        {TWO_MASSES_AND_STOP("both"), 10, 1.63619248, ESCAPE_ABOVE_ONE},
        {TWO_MASSES_AND_CUBIC, 1, 1, ESCAPES},
    };
    static struct rough_orbit rough;
    for (size_t i = 0; i < 4 * sizeof known / sizeof *known; i++) {
        struct rig rig =
            rig_at(known[i / 4].model, i % 2 ? by_steps : exactly, 0, 0.5, known[i / 4].energy, 40);
        const bool along = i % 4 >= 2;
        if (along)
            roughen(&rig, rig_orbit(&rig), &rough);
        const struct floquet floquet = floquet_of(&rig, along ? &rough.history : NULL);
        assert_relative(floquet.largest, known[i / 4].largest, along ? 1e-3 : 1e-7);
        assert_int_equal(floquet.stable, known[i / 4].escape == ESCAPES);
        for (enum escape kind = 0; kind < ESCAPES; kind++) {
            assert_int_equal(floquet.outside[kind], kind == known[i / 4].escape);
            assert_int_equal(floquet.test[kind] > 0, kind == known[i / 4].escape);
        }
        rig_free(&rig);
    }
}

static void locate(const char *model, enum escape kind, double expected)
{
    struct rig rig = rig_at(model, exactly, 0, 0.5, 0.98 * expected, 40);
    double energy = rig.target.value;
    double test = floquet_of(&rig, NULL).test[kind];
    double step = 0.04 * expected;
    for (int i = 0; i < 8 && fabs(step) > 1e-9 * expected; i++) {
        energy += step;
        rig_sweep(&rig, energy, 1);
        const double next = floquet_of(&rig, NULL).test[kind];
        step *= next / (test - next);
        test = next;
    }
    assert_relative(energy, expected, 1e-7);
    rig_free(&rig);
}

static void secants_on_the_test_functions_locate_bifurcations(void **state)
{
    (void)state;
    locate(TWO_MASSES_AND_STOP("positive"), ESCAPE_BELOW_MINUS_ONE, 54.493486522);
    locate(TWO_MASSES_AND_STOP("both"), ESCAPE_ABOVE_ONE, 8.607993203);
}

static void multipliers_are_reciprocal_and_agree_between_flows(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        struct rig exact;
        struct rig stepped;
        rig_pair(seed, &exact, &stepped);
        stepped.point = exact.point;
        const struct multiplier *first = floquet_of(&exact, NULL).multipliers;
        const struct multiplier *second = floquet_of(&stepped, NULL).multipliers;
        for (int i = 0; i < 2 * exact.modes; i++) {
            const struct multiplier a = first[i];
            double from_reciprocal = INFINITY;
            for (int j = 0; j < 2 * exact.modes; j++) {
                const struct multiplier b = second[j];
                from_reciprocal =
                    fmin(from_reciprocal, hypot(a.real * b.real - a.imaginary * b.imaginary - 1,
                                                a.real * b.imaginary + a.imaginary * b.real));
            }
            assert_near(from_reciprocal, 0, 1e-7);
        }
        rig_free(&exact);
        rig_free(&stepped);
    }
}

static void rigid_drift_is_not_instability(void **state)
{
    (void)state;
    struct rig rig = rig_at(FREE_CHAIN("0.1"), exactly, 1, 1e-4, 1e-3, 2);
    struct floquet floquet = floquet_of(&rig, NULL);
    assert_int_equal(floquet.trivial, 4);
    assert_true(floquet.stable);
    rig_free(&rig);

    rig = rig_at("mass: [1, 3]\nstiffness: [[1, -1], [-1, 1]]\n" SPRING(
                     "unilateral, between: [1, 2], stiffness: 3"),
                 exactly, 1, 1, 2, 1);
    assert_relative(rig.point.omega, sqrt(4.0 / 3) * 4 / 3, 1e-12);
    assert_int_equal(floquet_of(&rig, NULL).trivial, 4);
    for (int braked = 0; braked < 2; braked++) {
        nnm_error error;
        const double damping[4] = {0.1 * braked, 0, 0, 0.1};
        struct periodic_orbit orbit = rig_orbit(&rig);
        orbit.damping = damping;
        assert_ok(periodic_floquet(rig.periodic, &orbit, NULL, &floquet, &error));
        assert_true(floquet.stable && floquet.trivial == 2 - braked);
    }
    rig_free(&rig);

    rig = rig_at(FREE_CHAIN("0"), exactly, 2, 0.5, 1, 1);
    rig_sweep_epsilon(&rig, 1, 30);
    floquet = floquet_of(&rig, NULL);
    assert_int_equal(floquet.trivial, 2);
    assert_relative(floquet.largest, 1.62924643, 1e-7);
    rig_free(&rig);
}

static void a_beam_is_stable_from_a_rough_orbit_and_in_fewer_modes(void **state)
{
    (void)state;
    static struct rough_orbit rough;
    nnm_error error;
    struct rig rig = beam_in_contact(CANTILEVER("20", BUMPER), exactly);
    const struct periodic_orbit orbit = rig_orbit(&rig);
    double whole = 1;
    double reduced = 1;
    int modes = 0;
    assert_ok(periodic_defect(rig.periodic, &orbit, &whole, &modes, &error));
    assert_true(whole < 1e-9 && modes == 40);
    assert_true(floquet_of(&rig, NULL).stable);
    roughen(&rig, orbit, &rough);
    const struct floquet floquet = floquet_of(&rig, &rough.history);
    assert_true(floquet.stable && floquet.modes == 40);

    periodic_free(rig.periodic);
    rig.periodic = periodic_new(rig.structure, (struct periodic_settings){.modes = 8});
    assert_ok(periodic_defect(rig.periodic, &orbit, &reduced, &modes, &error));
    assert_true(reduced > whole && reduced < 1e-4 && modes == 8);
    assert_true(floquet_of(&rig, &rough.history).stable);
    double q[2][40];
    assert_ok(periodic_sample(rig.periodic, &orbit,
                              &(struct periodic_samples){.count = 2, .q = q[0]}, &error));
    double y = 0; /* at the deepest contact, where the folded modes carry their share */
    double strains[2];
    assert_ok(periodic_sample(rig.periodic, &orbit,
                              &(struct periodic_samples){.count = 2, .y = strains}, &error));
    for (int j = 0; j < 40; j++)
        y += rig.structure->basis->strain[j] * q[1][j];
    assert_relative(y, strains[1], 1e-12);
    assert_relative(y, rough.y[SAMPLES / 2], 1e-6);
    rig_free(&rig);
}

static void a_given_acceleration_makes_up_for_rough_high_modes(void **state)
{
    (void)state;
    static struct rough_orbit rough;
    static double velocity[SAMPLES][40];
    nnm_error error;
    struct rig rig = beam_in_contact(CANTILEVER("20", BUMPER), exactly);
    struct periodic_orbit orbit = rig_orbit(&rig);
    const double trace = trace_of(floquet_of(&rig, NULL));
    const struct periodic_samples samples = {.count = SAMPLES, .velocity = velocity[0]};
    assert_ok(periodic_sample(rig.periodic, &orbit, &samples, &error));
    roughen(&rig, orbit, &rough);
    double q[40];
    for (int j = 0; j < 40; j++)
        q[j] = orbit.q[j] + 1e-5 * orbit.q[0];
    vector_scale(40, SAMPLES * orbit.omega / (2 * PI), velocity[1], velocity[1]);
    rough.history.acceleration = velocity[1];
    rig.point.q = q;
    const struct floquet floquet = floquet_of(&rig, &rough.history);
    assert_true(floquet.stable);
    assert_near(trace_of(floquet), trace, 1e-4);
    rough.history.acceleration = NULL;
    assert_true(fabs(trace_of(floquet_of(&rig, &rough.history)) - trace) > 1e-2);
    rig_free(&rig);
}

/* With C = αM, e^(αt/2) q moves undamped, so multipliers that turn all have one modulus. */
static void mass_damping_shrinks_a_stiff_beams_multipliers_alike(void **state)
{
    (void)state;
    static struct rough_orbit rough;
    static double damping[40][40];
    nnm_error error;
    struct rig rig = beam_in_contact(CANTILEVER("20", BUMPER), exactly);
    struct periodic_orbit orbit = rig_orbit(&rig);
    roughen(&rig, orbit, &rough);
    for (int j = 0; j < 40; j++)
        damping[j][j] = 3;
    orbit.damping = damping[0];
    struct floquet floquet;
    assert_ok(periodic_floquet(rig.periodic, &orbit, &rough.history, &floquet, &error));
    for (int i = 1; i < 79; i++) /* the pair that was trivial may turn real */
        assert_relative(modulus(floquet.multipliers[i]), exp(-3 * PI / orbit.omega), 1e-8);
    rig_free(&rig);
}

/* Newton over the whole period, from a state near the orbit; two modes only. */
static void close_forced(const struct rig *rig, const struct periodic_orbit *orbit, double *x)
{
    nnm_error error;
    struct flow flow;
    assert_ok(flow_init(&flow, rig->structure, 2, 4, false, &error));
    flow.dynamics.omega = flow.dynamics.load_omega = orbit->omega;
    dynamics_set_forcing(&flow.dynamics,
                         (struct forcing){.level = orbit->level, .damping = orbit->damping});
    flow.stepper.tolerance = 1e-13;
    const struct leg period = {.to = 2 * PI / orbit->omega, .variations = 4, .restart = true};
    for (int i = 0; i < 10; i++) {
        int pivots[4];
        vector_copy(4, x, flow.state);
        assert_ok(flow_advance(&flow, period, &error));
        vector_add(4, -1, x, flow.state);
        for (size_t k = 0; k < 4; k++)
            flow.variations[5 * k] -= 1;
        assert_int_equal(
            LAPACKE_dgesv(LAPACK_COL_MAJOR, 4, 1, flow.variations, 4, pivots, flow.state, 4), 0);
        vector_add(4, -1, flow.state, x);
    }
    flow_release(&flow);
}

static void a_forced_orbit_has_its_known_multiplier(void **state)
{
    (void)state;
    static struct rough_orbit rough;
    nnm_error error;
    struct rig rig = rig_of("mass: [1, 1]\nstiffness: [[1, -1], [-1, 2]]\n"
                            "excitation: [{dof: 2, amplitude: 0.1}]\n" SPRING(
                                "unilateral, dof: 1, side: positive, gap: 1, stiffness: 100"),
                            exactly);
    const struct basis *basis = rig.structure->basis;
    const double damping[4] = {0.03 * basis->omega2[0], 0, 0, 0.03 * basis->omega2[1]};
    const double near[4] = {0.98, 0.64, 0.17, 0.06};
    double x[4];
    for (size_t j = 0; j < 2; j++) {
        x[j] = vector_dot(2, basis->shape + 2 * j, near);
        x[2 + j] = vector_dot(2, basis->shape + 2 * j, near + 2);
    }
    const struct periodic_orbit orbit = {0.6, 1, x, x + 2, .level = 1, .damping = damping};
    double defect = 0;
    assert_ok(periodic_defect(rig.periodic, &orbit, &defect, NULL, &error));
    assert_true(defect > 1e-4);
    close_forced(&rig, &orbit, x);
    assert_ok(periodic_defect(rig.periodic, &orbit, &defect, NULL, &error));
    assert_near(defect, 0, 1e-10);
    roughen(&rig, orbit, &rough);
    for (int along = 0; along < 2; along++) {
        struct floquet floquet;
        assert_ok(periodic_floquet(rig.periodic, &orbit, along ? &rough.history : NULL, &floquet,
                                   &error));
        assert_relative(floquet.largest, 1.390982, along ? 1e-3 : 1e-6);
        assert_true(!floquet.stable && floquet.trivial == 0);
        double volume = 1; /* Liouville: it shrinks at the rate trace C */
        for (int i = 0; i < 4; i++)
            volume *= modulus(floquet.multipliers[i]);
        assert_relative(volume, exp(-0.09 * 2 * PI / 0.6), 1e-9);
    }
    rig_free(&rig);
}

/* A load on a massless joint: the mass moves as cos(ωt + 1)/(1 − 2ω²). */
static void samples_of_a_loaded_joint_match_the_closed_form(void **state)
{
    (void)state;
    enum { COUNT = 8 };
    nnm_error error;
    struct rig rig = rig_of("mass: [0, 1]\nstiffness: [[1, -1], [-1, 1]]\n"
                            "excitation: [{dof: 1, amplitude: 1, phase: 1}]\n" SPRING(
                                "polynomial, dof: 1, coefficients: [1]"),
                            exactly);
    const double swing = -1.0 / 7 / rig.structure->basis->shape[1];
    const double start[2] = {swing * cos(1), -2 * swing * sin(1)};
    const struct periodic_orbit orbit = {2, 1, start, start + 1, .level = 1};
    double velocity[COUNT];
    double force[COUNT];
    const struct periodic_samples samples = {.count = COUNT, .velocity = velocity, .force = force};
    assert_ok(periodic_sample(rig.periodic, &orbit, &samples, &error));
    for (int i = 0; i < COUNT; i++) {
        assert_near(velocity[i], -2 * swing * sin(2 * PI * i / COUNT + 1), 1e-11);
        assert_near(force[i], 3.0 / 7 * cos(2 * PI * i / COUNT + 1), 1e-11);
    }
    rig_free(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_mode_has_the_others_phases),
        cmocka_unit_test(free_orbits_have_their_known_multipliers),
        cmocka_unit_test(secants_on_the_test_functions_locate_bifurcations),
        cmocka_unit_test(multipliers_are_reciprocal_and_agree_between_flows),
        cmocka_unit_test(rigid_drift_is_not_instability),
        cmocka_unit_test(a_beam_is_stable_from_a_rough_orbit_and_in_fewer_modes),
        cmocka_unit_test(a_given_acceleration_makes_up_for_rough_high_modes),
        cmocka_unit_test(mass_damping_shrinks_a_stiff_beams_multipliers_alike),
        cmocka_unit_test(a_forced_orbit_has_its_known_multiplier),
        cmocka_unit_test(samples_of_a_loaded_joint_match_the_closed_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
