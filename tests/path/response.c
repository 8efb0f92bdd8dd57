/* The forced response. */
#include <complex.h>

#include "base/maths.h"
#include "support/analyse.h"
#include "support/check.h"

#define CHAIN "mass: [1, 1], stiffness: [[1, -1], [-1, 2]], observe: 2, "
#define STOP(gap, stiffness)                                                                       \
    "springs: [{law: unilateral, dof: 1, side: positive, gap: " gap ", stiffness: " stiffness "}]"
#define DRIVE "excitation: [{dof: 2, amplitude: 0.1}], "
static const char IMPACTS[] =
    "{" CHAIN DRIVE "damping: {rayleigh: [0, 0.03]}, " STOP("1", "100") "}";

static int count_events(const nnm_result *result, const char *event)
{
    int count = 0;
    for (int row = 0; row < nnm_result_rows(result); row++)
        count += strstr(nnm_result_text(result, row, "event"), event) != NULL;
    return count;
}

static void a_linear_response_with_one_damper(void **state)
{
    (void)state;
    nnm_model *model = parsed(
        "{" CHAIN "damping: [0.2, 0], excitation: [{dof: 2, amplitude: 0.1, phase: 0.4}], " STOP(
            "99", "1") "}");
    nnm_result *result = analysed(nnm_response, model, "omega=0.3:2 points=30");
    assert_true(nnm_result_rows(result) >= 30);
    for (int row = 0; row < nnm_result_rows(result); row++) {
        const double omega = nnm_result_value(result, row, "omega");
        const double complex first = 1 - omega * omega + 0.2 * omega * I;
        const double complex motion =
            0.1 * cexp(0.4 * I) * first / (first * (2 - omega * omega) - 1);
        assert_relative(nnm_result_value(result, row, "amplitude"), cabs(motion), 1e-8);
        assert_near(sin(nnm_result_value(result, row, "phase") - carg(motion)), 0, 1e-8);
    }
    nnm_result_free(result);
    nnm_model_free(model);
}

static void the_overhang_is_covered_in_either_direction(void **state)
{
    (void)state;
    nnm_model *model = parsed(IMPACTS);
    for (int way = 0; way < 2; way++) {
        nnm_result *result =
            analysed(nnm_response, model, "omega=%s points=30", way ? "0.8:0.5" : "0.5:0.8");
        assert_true(nnm_result_value(result, 0, "omega") == (way ? 0.8 : 0.5));
        assert_true(nnm_result_value(result, nnm_result_rows(result) - 1, "omega") ==
                    (way ? 0.5 : 0.8));
        assert_int_equal(count_events(result, "fold"), 2);
        assert_int_equal(count_events(result, "grazing"), 2);
        nnm_result_free(result);
    }
    nnm_model_free(model);
}

/* Where the stiff stop grazes, the curve turns back so sharply that it runs beside itself. */
static void a_cusp_is_rounded_once(void **state)
{
    (void)state;
    nnm_model *model = parsed(
        "{mass: [0.96], stiffness: [0.66], damping: {rayleigh: [0.041, 0.06]}, excitation: [{dof: "
        "1, "
        "amplitude: 0.043}], springs: [{law: unilateral, dof: 1, gap: 0.5, stiffness: 110}]}");
    for (int way = 0; way < 2; way++) {
        nnm_result *result =
            analysed(nnm_response, model, "omega=%s at=0.6,1.2", way ? "1.3:0.5" : "0.5:1.3");
        assert_int_equal(nnm_result_rows(result), 2);
        nnm_result_free(result);
    }
    nnm_model_free(model);
}

static void frequencies_with_no_response_are_named(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = NULL;
    nnm_model *model = parsed(IMPACTS);
    assert_fails(try_analysis(nnm_response, model, &result, &error, "omega=0.5:0.8 plain lambda=0"),
                 NNM_NOT_CONVERGED, "no response was found over omega 0.5");
    assert_true(nnm_result_rows(result) > 0);
    nnm_result_free(result);
    nnm_model_free(model);
}

/* β leaves out the springs, so those that are engaged at rest couple the modes. */
static void rayleigh_damping_equals_its_matrix(void **state)
{
    (void)state;
    static const char *const DAMPINGS[] = {
        "{rayleigh: [0.01, 0.05]}", "[[0.11, -0.05, 0], [-0.05, 0.11, -0.05], [0, -0.05, 0.06]]"};
    double amplitudes[2];
    for (int i = 0; i < 2; i++) {
        char yaml[512];
        snprintf(yaml, sizeof yaml,
                 "{mass: [1, 1, 1], stiffness: [[2, -1, 0], [-1, 2, -1], [0, -1, 1]], " DRIVE
                 "damping: %s, springs: [{law: unilateral, dof: 1, stiffness: 2}, "
                 "{law: unilateral, between: [2, 3], side: positive, stiffness: 1}]}",
                 DAMPINGS[i]);
        nnm_model *model = parsed(yaml);
        nnm_result *result = analysed(nnm_response, model, "omega=0.5:0.6 at=0.52 points=10");
        amplitudes[i] = nnm_result_value(result, 0, "amplitude");
        nnm_result_free(result);
        nnm_model_free(model);
    }
    assert_relative(amplitudes[0], amplitudes[1], 2e-8);
}

/* The range holds neither fold, so its three solutions are linked only outside it. */
static void every_solution_at_a_frequency(void **state)
{
    (void)state;
    nnm_model *model = parsed(IMPACTS);
    nnm_result *result = analysed(nnm_response, model, "omega=0.69:0.72 at=0.7 stability verify");
    assert_int_equal(nnm_result_rows(result), 3);
    double sum = 0;
    int stable = 0;
    for (int row = 0; row < 3; row++) {
        sum += nnm_result_value(result, row, "fundamental");
        stable += (int)nnm_result_value(result, row, "stable");
        assert_true(nnm_result_value(result, row, "defect") < 1e-6);
    }
    assert_int_equal(stable, 2);
    assert_relative(sum, 0.2213402 + 0.619877 + 0.778396, 3e-5);
    nnm_result_free(result);
    nnm_model_free(model);
}

/* Mean powers, for the force 0.1·cos ωt on DOF 2 and a damping matrix c. */
static void check_power(const nnm_result *result, int row, const double c[2][2])
{
    nnm_error error;
    static double cosines[2][4097];
    static double sines[2][4097];
    const nnm_orbit *orbit = nnm_result_orbit(result, row);
    const double omega = nnm_result_value(result, row, "omega");
    assert_true(nnm_orbit_harmonics(orbit) <= 4096);
    for (int i = 0; i < 2; i++)
        assert_ok(
            nnm_orbit_coefficients(orbit, NNM_DISPLACEMENT, i + 1, cosines[i], sines[i], &error));
    double lost = 0;
    for (int k = 1; k <= nnm_orbit_harmonics(orbit); k++)
        for (int i = 0; i < 4; i++)
            lost += square(k * omega) * c[i / 2][i % 2] *
                    (cosines[i / 2][k] * cosines[i % 2][k] + sines[i / 2][k] * sines[i % 2][k]) / 2;
    assert_relative(lost, 0.1 * omega * sines[1][1] / 2, 1e-6);
}

static void work_in_equals_dissipation_for_every_law(void **state)
{
    (void)state;
    static const struct {
        const char *yaml;
        double damping[2][2];
    } cases[] = {
        {IMPACTS, {{0.03, -0.03}, {-0.03, 0.06}}},
        {"{" CHAIN DRIVE "damping: {rayleigh: [0.01, 0.05]}, " STOP("0", "0.3") "}",
         {{0.06, -0.05}, {-0.05, 0.11}}},
        {"{" CHAIN DRIVE "damping: [0.05, 0], " STOP("1", "3, exponent: 1.5") "}",
         {{0.05, 0}, {0, 0}}},
        {"{" CHAIN DRIVE
         "damping: [0, 0.1], springs: [{law: polynomial, dof: 1, coefficients: [0, 0.05, 0.1]}]}",
         {{0, 0}, {0, 0.1}}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        nnm_model *model = parsed(cases[i].yaml);
        nnm_result *result = analysed(nnm_response, model, "omega=0.55:0.8 points=10 verify");
        for (int row = 0; row < nnm_result_rows(result); row++) {
            check_power(result, row, cases[i].damping);
            assert_true(nnm_result_value(result, row, "defect") < 1e-5);
        }
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

static void the_amplitude_is_within_its_error(void **state)
{
    (void)state;
    nnm_model *model = parsed(IMPACTS);
    const char *request = "omega=0.55:0.8 at=0.6,0.63,0.68,0.74";
    nnm_result *rough = analysed(nnm_response, model, "%s tolerance=1e-6", request);
    nnm_result *fine = analysed(nnm_response, model, "%s tolerance=1e-10", request);
    assert_int_equal(nnm_result_rows(rough), 8);
    for (int row = 0; row < 8; row++)
        assert_relative(nnm_result_value(rough, row, "amplitude"),
                        nnm_result_value(fine, row, "amplitude"),
                        nnm_result_value(rough, row, "error") + 1e-10);
    nnm_result_free(rough);
    nnm_result_free(fine);
    nnm_model_free(model);
}

/* A column at a phase, on the parabola through a row and its neighbours. */
static double at_phase(const nnm_result *result, int row, const char *column, double phase)
{
    double sum = 0;
    for (int i = row - 1; i <= row + 1; i++) {
        double term = nnm_result_value(result, i, column);
        for (int j = row - 1; j <= row + 1; j++)
            if (j != i)
                term *=
                    (phase - nnm_result_value(result, j, "phase")) /
                    (nnm_result_value(result, i, "phase") - nnm_result_value(result, j, "phase"));
        sum += term;
    }
    return sum;
}

/* How far the highest point of the response is from the backbone, in frequency. */
static double peak_offset(double damping)
{
    char yaml[256];
    snprintf(yaml, sizeof yaml, "{" CHAIN DRIVE "damping: {modal: %g}, " STOP("1", "1") "}",
             damping);
    nnm_model *model = parsed(yaml);
    nnm_result *result = analysed(
        nnm_response, model, "omega=0.55:0.85 points=1000 levels=%g tolerance=1e-7", 25 * damping);
    int peak = 0;
    for (int row = 0; row < nnm_result_rows(result); row++)
        if (nnm_result_value(result, row, "energy") > nnm_result_value(result, peak, "energy"))
            peak = row;
    const double near = nnm_result_value(result, peak, "phase");
    const double before = at_phase(result, peak, "energy", near - 0.01);
    const double after = at_phase(result, peak, "energy", near + 0.01);
    const double phase = near + 0.005 * (before - after) /
                                    (before + after - 2 * nnm_result_value(result, peak, "energy"));
    const double omega = at_phase(result, peak, "omega", phase);
    const double free =
        solved(yaml, "omega", "energy=%.17g", at_phase(result, peak, "energy", phase));
    assert_true(free > 0.65);
    nnm_result_free(result);
    nnm_model_free(model);
    return fabs(omega / free - 1);
}

static void peaks_approach_the_backbone(void **state)
{
    (void)state;
    const double heavy = peak_offset(0.08);
    const double light = peak_offset(0.008);
    print_message("peaks are off by %.2g and %.2g\n", heavy, light);
    assert_true(light < heavy / 4 && light < 1e-3);
}

static void each_level_is_a_branch(void **state)
{
    (void)state;
    nnm_model *model = parsed(IMPACTS);
    nnm_result *result = analysed(nnm_response, model, "frequency=0.07:0.1 at=0.08 levels=0.1,0.2");
    assert_int_equal(nnm_result_rows(result), 2);
    assert_true(nnm_result_value(result, 1, "branch") == 2 &&
                nnm_result_value(result, 1, "level") == 0.2);
    assert_relative(nnm_result_value(result, 1, "frequency"), 0.08, 1e-15);
    assert_relative(nnm_result_value(result, 1, "amplitude"),
                    2 * nnm_result_value(result, 0, "amplitude"), 1e-8);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void a_doubled_response_closes_after_two_periods(void **state)
{
    (void)state;
    nnm_model *model = parsed(IMPACTS);
    nnm_result *result = analysed(nnm_response, model, "omega=0.73:0.745 points=6 branches verify");
    const int last = nnm_result_rows(result) - 1;
    assert_true(nnm_result_value(result, last, "periods") == 2);
    assert_true(nnm_result_value(result, last, "defect") < 1e-5);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void what_is_missing_is_named(void **state)
{
    (void)state;
    static const struct {
        const char *yaml, *options, *words;
    } cases[] = {
        {"{" CHAIN DRIVE STOP("1", "1") "}", "omega=0.5:0.8", "needs damping"},
        {"{" CHAIN "damping: {modal: 0.01}}", "omega=0.5:0.8", "needs an excitation"},
        {IMPACTS, "omega=0.5", "needs a range"},
        {IMPACTS, "omega=0.5:0.8 at=0.9", "outside the range"},
        {IMPACTS, "omega=0.5:0.8 method=shooting", "main backbones only"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        nnm_error error;
        nnm_result *result = NULL;
        nnm_model *model = parsed(cases[i].yaml);
        assert_fails(try_analysis(nnm_response, model, &result, &error, "%s", cases[i].options),
                     NNM_BAD_INPUT, cases[i].words);
        nnm_model_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_response_with_one_damper),
        cmocka_unit_test(the_overhang_is_covered_in_either_direction),
        cmocka_unit_test(a_cusp_is_rounded_once),
        cmocka_unit_test(frequencies_with_no_response_are_named),
        cmocka_unit_test(rayleigh_damping_equals_its_matrix),
        cmocka_unit_test(every_solution_at_a_frequency),
        cmocka_unit_test(work_in_equals_dissipation_for_every_law),
        cmocka_unit_test(the_amplitude_is_within_its_error),
        cmocka_unit_test(peaks_approach_the_backbone),
        cmocka_unit_test(each_level_is_a_branch),
        cmocka_unit_test(a_doubled_response_closes_after_two_periods),
        cmocka_unit_test(what_is_missing_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
