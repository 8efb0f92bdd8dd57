/* The share of the kinetic energy that is in the fundamental harmonic. */
#include "base/vector.h"
#include "shooting/flow.h"
#include "shooting/rig.h"

enum { SAMPLES = 1 << 15, MOST_SAMPLED_MODES = 40 };

static double sampled_share(const struct rig *rig)
{
    static double velocity[SAMPLES * MOST_SAMPLED_MODES];
    nnm_error error;
    const int n = rig->modes;
    const struct periodic_orbit orbit = rig_orbit(rig);
    const struct periodic_samples samples = {.count = SAMPLES, .velocity = velocity};
    struct periodic *periodic =
        periodic_new(rig->structure, (struct periodic_settings){.modes = n});
    assert_true(periodic && n <= MOST_SAMPLED_MODES);
    assert_ok(periodic_sample(periodic, &orbit, &samples, &error));
    periodic_free(periodic);
    double cosine[MOST_SAMPLED_MODES] = {0};
    double sine[MOST_SAMPLED_MODES] = {0};
    for (int i = 0; i < SAMPLES; i++) {
        const double *row = velocity + (size_t)i * n;
        vector_add(n, 2 * cos(2 * PI * i / SAMPLES) / SAMPLES, row, cosine);
        vector_add(n, 2 * sin(2 * PI * i / SAMPLES) / SAMPLES, row, sine);
    }
    const double mean = vector_dot(SAMPLES * n, velocity, velocity) / SAMPLES;
    return (vector_dot(n, cosine, cosine) + vector_dot(n, sine, sine)) / 2 / mean;
}

/* A quarter wave of frequency 1, then one of r = √(1 + ε), with the same greatest speed. So the
 * mean of q̇² is half its square, and each quarter adds an elementary integral to harmonic 1. */
static double one_sided_share(double epsilon)
{
    const double root = sqrt(1 + epsilon);
    const double omega = 2 * root / (1 + root);
    const double integral = omega * cos(omega * PI / 2) *
                            (1 / (1 - square(omega)) - 1 / (square(root) - square(omega)));
    return square(2 * omega / PI * integral);
}

static void one_mass_on_a_stop_has_its_closed_form(void **state)
{
    (void)state;
    /* At the first of these, both contact states are all but resonant. */
    static const double epsilons[] = {1e-4, 1e-3, 0.1, 1, 30};
    for (int variant = 0; variant < 4; variant++) {
        nnm_error error;
        struct shooting_settings settings = exactly;
        settings.runge_kutta = variant % 2;
        settings.estimator = variant / 2;
        struct rig rig = rig_of(ONE_MASS SPRING("unilateral, dof: 1, stiffness: 1"), settings);
        rig.target.epsilon = 0;
        assert_ok(rig_seed(&rig, 0, 1, &error));
        assert_near(rig.point.share, 1, 1e-8);
        for (int i = 0; i < (settings.estimator ? 3 : 5); i++) {
            rig_sweep_epsilon(&rig, epsilons[i], 30);
            assert_near(rig.point.share, one_sided_share(epsilons[i]), variant % 2 ? 1e-8 : 1e-10);
        }
        rig_free(&rig);
    }
}

static void every_aim_gives_the_share(void **state)
{
    (void)state;
    nnm_error error;
    for (int variant = 0; variant < 4; variant++) {
        struct rig rig = rig_at(TWO_MASSES_AND_STOP("positive"), variant % 2 ? by_steps : exactly,
                                0, 0.5, 30, 30);
        const struct shooting_point goal = rig.point;
        const double share = sampled_share(&rig);
        rig_sweep(&rig, 20, 3);
        assert_true(fabs(rig.point.share - share) > 1e-4);
        const struct shooting_guess guess = {rig.point.q, rig.point.omega};
        rig.target.aim = variant < 2 ? AIM_AMPLITUDE : AIM_OMEGA;
        rig.target.value = variant < 2 ? goal.amplitude : goal.omega;
        assert_ok(shooting_solve(rig.shooting, &rig.target, &guess, &rig.point, &error));
        assert_near(rig.point.share, share, 1e-8);
        rig_free(&rig);
    }
}

static void assert_sampled(struct rig rig, double margin)
{
    assert_near(rig.point.share, sampled_share(&rig), margin);
    rig_free(&rig);
}

static void a_beam_agrees_with_dense_samples(void **state)
{
    (void)state;
    const struct shooting_settings coarsely = {.tolerance = 1e-7, .runge_kutta = true};
    assert_sampled(beam_in_contact(CANTILEVER("20", BUMPER), exactly), 1e-9);
    assert_sampled(beam_in_contact(CANTILEVER("4", BUMPER), coarsely), 1e-6);
}

/* The modes are uncoupled, and the second turns exactly 150 times as fast as the first. */
static void a_mode_ringing_at_a_high_harmonic_takes_its_part(void **state)
{
    (void)state;
    nnm_error error;
    for (int stepped = 0; stepped < 2; stepped++) {
        struct rig rig = rig_of("mass: [1, 1]\nstiffness: [1, 22500]\n", exactly);
        struct flow flow;
        struct kinetic kinetic;
        struct watch watch = {.shape = (double[]){1, 0}};
        assert_ok(flow_init(&flow, rig.structure, 2, 0, !stepped, &error));
        kinetic_init(&kinetic, &flow.pool, 2);
        assert_false(flow.pool.failed);
        flow.dynamics.omega = 1;
        flow.stepper.tolerance = 1e-10;
        vector_copy(2, (const double[]){1, 2.0 / 150}, flow.state);
        watch_begin(&watch, PI);
        kinetic_begin(&kinetic, 1);
        const struct leg leg = {.to = PI, .watch = &watch, .kinetic = &kinetic};
        assert_ok(flow_advance(&flow, leg, &error));
        assert_near(kinetic_share(&kinetic), 1.0 / (1 + 4), stepped ? 1e-6 : 1e-12);
        flow_release(&flow);
        rig_free(&rig);
    }
}

static void free_flight_smooth_laws_and_massless_joints_agree_with_samples(void **state)
{
    (void)state;
    assert_sampled(rig_at(TWO_MASSES_AND_CUBIC, by_steps, 0, 0.1, 10, 25), 1e-8);
    for (int stepped = 0; stepped < 2; stepped++) {
        nnm_error error;
        const struct shooting_settings settings = stepped ? by_steps : exactly;
        struct rig rig = rig_of(FREE_CHAIN("0.1"), settings);
        assert_ok(rig_guess(&rig, 0, 1, 10, 0.13, &error));
        assert_sampled(rig, 1e-8);
        assert_sampled(rig_at("mass: [0, 1]\nstiffness: [[2, -1], [-1, 1]]\n" SPRING(
                                  "unilateral, dof: 1, stiffness: 3"),
                              settings, 0, 2, 1, 1),
                       1e-8);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_mass_on_a_stop_has_its_closed_form),
        cmocka_unit_test(every_aim_gives_the_share),
        cmocka_unit_test(a_beam_agrees_with_dense_samples),
        cmocka_unit_test(a_mode_ringing_at_a_high_harmonic_takes_its_part),
        cmocka_unit_test(free_flight_smooth_laws_and_massless_joints_agree_with_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
