/* Backbones that are known exactly. */
#include "base/maths.h"
#include "support/analyse.h"
#include "support/check.h"

static const char ONE_SIDED[] =
    "{mass: [1], stiffness: [1], springs: [{law: unilateral, dof: 1, stiffness: 1}]}";
static const char STOP[] =
    "{mass: [2], stiffness: [8], springs: [{law: unilateral, dof: 1, side: positive, gap: 0.5, "
    "stiffness: 1}]}";

/* Half a period on each of two stiffnesses. */
static double bilinear_omega(double epsilon)
{
    return 2 * sqrt(1 + epsilon) / (1 + sqrt(1 + epsilon));
}

/* Two arcs of ellipses that meet at the gap. */
static double stop_omega(double mass, double stiffness, double stop, double gap, double energy)
{
    const double reach = sqrt(2 * energy / stiffness);
    const double speed = sqrt((2 * energy - stiffness * gap * gap) / mass);
    const double open = sqrt(stiffness / mass);
    const double closed = sqrt((stiffness + stop) / mass);
    const double offset = gap * stiffness / (stiffness + stop);
    return PI / (acos(-gap / reach) / open + atan2(speed / closed, offset) / closed);
}

static void a_gapless_spring_at_any_strength(void **state)
{
    (void)state;
    for (int decade = -3; decade <= 4; decade++) {
        const double epsilon = pow(10, decade);
        assert_relative(solved(ONE_SIDED, "omega", "energy=3 epsilon=%g", epsilon),
                        bilinear_omega(epsilon), 1e-8);
    }
}

static void eta_is_regular_at_zero(void **state)
{
    (void)state;
    assert_near(solved(ONE_SIDED, "eta", "energy=1 epsilon=0"), 0.5, 1e-13);
    assert_near(solved(ONE_SIDED, "eta", "energy=1 epsilon=1"), 1 - 1 / square(bilinear_omega(1)),
                2e-8);
}

static void a_sweep_of_epsilon(void **state)
{
    (void)state;
    nnm_model *model = parsed(ONE_SIDED);
    nnm_result *result = analysed(nnm_backbone, model, "amplitude=2 epsilon=8:0 points=9");
    assert_int_equal(nnm_result_rows(result), 9);
    for (int row = 0; row < 9; row++) {
        assert_true(nnm_result_value(result, row, "epsilon") == 8 - row);
        assert_relative(nnm_result_value(result, row, "omega"), bilinear_omega(8 - row), 1e-8);
    }
    nnm_result_free(result);
    nnm_model_free(model);
}

static void stops_from_soft_to_very_stiff(void **state)
{
    (void)state;
    nnm_model *model = parsed(STOP);
    for (int decade = -1; decade <= 5; decade++) {
        const double stop = pow(10, decade);
        nnm_result *result =
            analysed(nnm_backbone, model, "energy=0.7:70 points=12 epsilon=%g", stop);
        const int contact = row_of_event(result, "grazing");
        assert_int_equal(contact, 1);
        assert_relative(nnm_result_value(result, contact, "energy"), 1, 1e-12);
        assert_relative(nnm_result_value(result, 0, "omega"), 2, 1e-14);
        for (int row = contact + 1; row < nnm_result_rows(result); row++) {
            const double exact =
                stop_omega(2, 8, stop, 0.5, nnm_result_value(result, row, "energy"));
            assert_relative(nnm_result_value(result, row, "omega"), exact, 1e-8);
            assert_relative(nnm_result_value(result, row, "omega"), exact,
                            3 * nnm_result_value(result, row, "error"));
        }
        nnm_result_free(result);
    }
    nnm_model_free(model);
}

static void every_way_of_asking_gives_the_same_point(void **state)
{
    (void)state;
    const double omega = stop_omega(2, 8, 40, 0.5, 5);
    const double inside = 20.0 / 24; /* where 4x² + 20(x − 1/2)² = 5 */
    const double amplitude = (inside + sqrt(10.0 / 8)) / 2;
    assert_relative(solved(STOP, "amplitude", "epsilon=40 energy=5"), amplitude, 1e-5);
    assert_relative(solved(STOP, "omega", "epsilon=40 amplitude=%.17g", amplitude), omega, 1e-8);
    assert_relative(solved(STOP, "energy", "epsilon=40 omega=%.17g", omega), 5, 1e-7);
    assert_relative(solved(STOP, "energy", "epsilon=40 frequency=%.17g", omega / (2 * PI)), 5,
                    1e-7);
    assert_relative(solved(STOP, "omega", "epsilon=40 energy=5 tolerance=1e-13"), omega, 1e-13);
    assert_relative(solved(STOP, "omega", "epsilon=40 energy=5 method=newton"), omega, 1e-8);
    assert_relative(solved(STOP, "omega", "epsilon=40 energy=5 method=estimator"), omega, 1e-8);
}

/* The massless DOF puts its spring of 3 in series with the stop. */
static void a_stop_on_a_massless_dof(void **state)
{
    (void)state;
    const char *yaml = "{mass: [2, 0], stiffness: [[11, -3], [-3, 3]], springs: [{law: unilateral, "
                       "dof: 2, side: positive, gap: 0.5, stiffness: 6000}]}";
    const double series = 3.0 * 6000 / 6003;
    assert_relative(solved(yaml, "omega", "energy=9"), stop_omega(2, 8, series, 0.5, 9), 1e-8);
    assert_true(solved(yaml, "harmonics", "energy=9") <= 64);
}

/* Free flight across the backlash, and half a swing in each stop. */
static void a_mass_that_rattles(void **state)
{
    (void)state;
    const char *yaml =
        "{mass: [1], stiffness: [0], springs: [{law: unilateral, dof: 1, side: both, "
        "gap: 1, stiffness: 4}]}";
    for (int decade = -2; decade <= 3; decade++) {
        const double energy = pow(10, decade);
        assert_relative(solved(yaml, "omega", "energy=%g", energy),
                        2 * PI / (4 / sqrt(2 * energy) + PI), 1e-8);
    }
}

/* The load holds the stop closed by 1/4, and the mass then swings in a mirrored stop's potential.
 */
static void a_preloaded_stop_opens(void **state)
{
    (void)state;
    const char *yaml = "{mass: [1], stiffness: [1], load: [1], springs: [{law: unilateral, dof: 1, "
                       "side: positive, stiffness: 3}]}";
    const double energy = 2;
    const double speed = sqrt(2 * energy - 0.25);
    const double half_period = acos(-0.25 / sqrt(energy / 2)) / 2 + atan2(speed, 1);
    assert_relative(solved(yaml, "omega", "energy=0.1"), 2, 1e-14);
    assert_relative(solved(yaml, "omega", "energy=2"), PI / half_period, 1e-8);

    nnm_model *model = parsed(yaml);
    nnm_result *result = analysed(nnm_backbone, model, "energy=2 epsilon=0.2:1 points=5");
    assert_relative(nnm_result_value(result, 4, "omega"), PI / half_period, 1e-8);
    nnm_result_free(result);
    nnm_model_free(model);
}

/* Duffing's period is an elliptic integral, which the arithmetic-geometric mean gives. */
static double duffing_omega(double cubic, double amplitude)
{
    double a = sqrt(1 + cubic * square(amplitude));
    double b = sqrt(1 + cubic * square(amplitude) / 2);
    for (int i = 0; i < 10; i++) {
        const double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return a;
}

static void hardening_and_softening_cubics(void **state)
{
    (void)state;
    const char *hard = "{mass: [1], stiffness: [1], springs: [{law: polynomial, dof: 1, "
                       "coefficients: [0, 0, 2]}]}";
    const char *soft = "{mass: [1], stiffness: [1], springs: [{law: polynomial, dof: 1, "
                       "coefficients: [0, 0, -1]}]}";
    assert_relative(solved(hard, "omega", "amplitude=30"), duffing_omega(2, 30), 1e-8);
    assert_relative(solved(hard, "energy", "amplitude=3 tolerance=1e-12"), 4.5 + 40.5, 1e-10);
    assert_relative(solved(hard, "amplitude", "omega=%.17g", duffing_omega(2, 0.01)), 0.01, 1e-6);
    assert_relative(solved(soft, "omega", "amplitude=0.9"), duffing_omega(-1, 0.9), 1e-8);
}

/* With force k·|x|^p alone the period is a beta function. */
static void a_hertzian_contact(void **state)
{
    (void)state;
    const char *yaml =
        "{mass: [1], stiffness: [0], springs: [{law: unilateral, dof: 1, side: both, "
        "gap: 0.5, stiffness: 2.5, exponent: 1.5}]}";
    const double inside = 0.4 * tgamma(0.4) * tgamma(0.5) / tgamma(0.9);
    assert_relative(solved(yaml, "omega", "energy=1"), 2 * PI * sqrt(2) / (4 * (0.5 + inside)),
                    1e-8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gapless_spring_at_any_strength),
        cmocka_unit_test(eta_is_regular_at_zero),
        cmocka_unit_test(a_sweep_of_epsilon),
        cmocka_unit_test(stops_from_soft_to_very_stiff),
        cmocka_unit_test(every_way_of_asking_gives_the_same_point),
        cmocka_unit_test(a_stop_on_a_massless_dof),
        cmocka_unit_test(a_mass_that_rattles),
        cmocka_unit_test(a_preloaded_stop_opens),
        cmocka_unit_test(hardening_and_softening_cubics),
        cmocka_unit_test(a_hertzian_contact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
