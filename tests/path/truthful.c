/* A backbone has no row that is another mode's, and says only what is true of its curve. */
#include "base/maths.h"
#include "result/storage.h"
#include "structures.h"
#include "support/analyse.h"
#include "support/check.h"

static const char DUFFING[] =
    "{mass: [1], stiffness: [1], springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 1]}]}";
static const char CUBIC_PAIR[] = "{mass: [1, 1], stiffness: [[2, -1], [-1, 2]], "
                                 "springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 0.5]}]}";
static const char HARD_STOP[] = "{mass: [1], stiffness: [1], springs: [{law: unilateral, dof: 1, "
                                "side: positive, gap: 1, stiffness: 1e9}]}";

static int count_notes(const nnm_result *result, const char *words)
{
    int count = 0;
    for (int i = 0; i < nnm_result_notes(result); i++)
        count += strstr(nnm_result_note(result, i), words) != NULL;
    return count;
}

/* From the complete elliptic integral, by the arithmetic-geometric mean. */
static double duffing_omega(double amplitude)
{
    double a = sqrt(1 + square(amplitude));
    double b = sqrt(1 + square(amplitude) / 2);
    for (int i = 0; i < 8; i++) {
        const double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return a;
}

static void assert_no_tongues(const nnm_result *result)
{
    for (int row = 0; row < nnm_result_rows(result); row++) {
        const double omega = nnm_result_value(result, row, "omega");
        assert_true(nnm_result_value(result, row, "share") >= 1.0 / 3);
        assert_relative(omega, nnm_result_value(result, row, "trend"), 0.1);
        assert_true(nnm_result_value(result, row, "energy") < 0.002 || omega > 330);
    }
}

/* With its own stops the tube has orbits near its trend; with far stiffer ones none is found. */
static void tongues_are_no_rows_by_any_method(void **state)
{
    (void)state;
    static const char *const METHODS[] = {"auto", "newton", "shooting"};
    nnm_model *model = parsed(TUBE ", damping: {modal: 0.01}}");
    for (int m = 0; m < 3; m++) {
        nnm_error error;
        nnm_result *result = NULL;
        try_analysis(nnm_backbone, model, &result, &error, "energy=0.0004:0.05 points=6 method=%s",
                     METHODS[m]);
        assert_true(nnm_result_rows(result) >= 3);
        assert_no_tongues(result);
        nnm_result_free(result);

        assert_fails(try_analysis(nnm_backbone, model, &result, &error,
                                  "energy=0.0004:0.05 epsilon=100 points=6 method=%s", METHODS[m]),
                     NNM_NOT_CONVERGED, "not solved");
        assert_no_tongues(result);
        assert_true(result->unsolved_count > 0 && result->trend_count > result->unsolved_count);
        assert_int_equal(count_notes(result,
                                     "run: nnm backbone MODEL --mode 1 --energy 0.0004:0.05 "
                                     "--epsilon 100 --points 6 --damped"),
                         1);
        nnm_result_free(result);
    }
    nnm_model_free(model);
}

/* The velocity is a cosine, turned over at each impact: its harmonics go as k / (4k² − 1). */
static void the_share_of_a_bouncing_mass(void **state)
{
    (void)state;
    assert_relative(solved(HARD_STOP, "share", "energy=5e7 max-harmonics=2048 tolerance=2e-3"),
                    64 / (9 * PI * PI), 3e-3);
}

static void a_frequency_that_rises_for_ever_does_not_level_off(void **state)
{
    (void)state;
    nnm_model *model = parsed(DUFFING);
    nnm_result *result = analysed(nnm_backbone, model, "omega=1.01:1e5 points=3");
    assert_relative(duffing_omega(last_value(result, "amplitude")), 1e5, 1e-6);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void a_hard_stop_is_followed_to_where_it_does_level_off(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed(HARD_STOP);
    nnm_result *result = analysed(nnm_solve, model, "energy=50");
    assert_relative(last_value(result, "omega"), 1.880052317, last_value(result, "error"));
    assert_true(last_value(result, "error") < 1e-4);
    nnm_result_free(result);
    assert_fails(try_analysis(nnm_solve, model, &result, &error, "omega=2.5"), NNM_NOT_CONVERGED,
                 "comes no nearer at any energy");
    nnm_result_free(result);
    nnm_model_free(model);
}

static void a_range_may_start_at_the_linear_frequency(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        nnm_model *model = parsed(i < 2 ? DUFFING
                                        : "{mass: [1], stiffness: [1], springs: "
                                          "[{law: unilateral, dof: 1, gap: 1, stiffness: 30}]}");
        nnm_result *result = analysed(nnm_backbone, model, "omega=1:1.5 points=5 follow=%d", i % 2);
        assert_true(nnm_result_value(result, 0, "omega") == 1 &&
                    last_value(result, "omega") == 1.5);
        assert_int_equal(nnm_result_notes(result), i % 2);
        if (i < 2)
            assert_relative(duffing_omega(last_value(result, "amplitude")), 1.5, 1e-6);
        else
            assert_relative(nnm_result_value(result, 0, "amplitude"), 1, 1e-12);
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

/* Along either family the amplitude rises with the energy. */
static void a_change_of_family_starts_a_piece(void **state)
{
    (void)state;
    nnm_model *model = parsed(CUBIC_PAIR);
    nnm_result *result = analysed(nnm_backbone, model, "energy=100:2e4 points=30");
    for (int row = 1; row < nnm_result_rows(result); row++)
        assert_int_equal(nnm_result_value(result, row, "piece") -
                             nnm_result_value(result, row - 1, "piece"),
                         nnm_result_value(result, row, "amplitude") <
                             nnm_result_value(result, row - 1, "amplitude"));
    assert_int_equal(last_value(result, "piece"), 2);
    assert_int_equal(count_notes(result, "another family"), 1);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void landing_on_another_mode_is_no_separatrix(void **state)
{
    (void)state;
    nnm_model *model = parsed(CUBIC_PAIR);
    nnm_result *result = analysed(nnm_backbone, model, "energy=1:1e5 follow");
    assert_int_equal(count_notes(result, "it lands on mode 2, at 3 times the frequency"), 1);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void only_a_given_tolerance_is_strict(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed(HARD_STOP);
    nnm_result *result = analysed(nnm_backbone, model, "energy=2:50 points=3");
    assert_true(last_value(result, "error") > 1e-8 && last_value(result, "error") <= 0.01);
    assert_relative(last_value(result, "omega"), 1.880052317, 2 * last_value(result, "error"));
    assert_int_equal(count_notes(result, "--tolerance asks for more"), 1);
    nnm_result_free(result);
    assert_fails(try_analysis(nnm_solve, model, &result, &error,
                              "energy=50 tolerance=1e-8 max-harmonics=256"),
                 NNM_NOT_CONVERGED, "miss the tolerance");
    nnm_result_free(result);
    nnm_model_free(model);
}

static int count_reports(const char *phase, double done, void *context)
{
    (void)phase;
    ((int *)context)[done >= 0 && done <= 1]++;
    return 0;
}

static void progress_always_says_how_far(void **state)
{
    (void)state;
    nnm_error error;
    int counts[2] = {0, 0};
    nnm_model *model =
        parsed("{beam: {length: 1, elements: 320, supports: [clamped, free], young: 1, "
               "density: 1, area: 1, inertia: 1}, springs: [{law: unilateral, "
               "dof: {x: 1}, gap: 1, stiffness: 1}]}");
    nnm_solver *solver = nnm_solver_new(model);
    nnm_options *options = nnm_options_new();
    nnm_result *result = NULL;
    nnm_options_set_progress(options, count_reports, counts);
    assert_ok(nnm_options_set(options, "follow", "true", &error));
    assert_ok(nnm_options_set(options, "points", "5", &error));
    assert_ok(nnm_backbone(solver, options, &result, &error));
    assert_true(counts[1] > 20);
    assert_int_equal(counts[0], 0);
    nnm_result_free(result);
    nnm_options_free(options);
    nnm_solver_free(solver);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tongues_are_no_rows_by_any_method),
        cmocka_unit_test(the_share_of_a_bouncing_mass),
        cmocka_unit_test(a_frequency_that_rises_for_ever_does_not_level_off),
        cmocka_unit_test(a_hard_stop_is_followed_to_where_it_does_level_off),
        cmocka_unit_test(a_range_may_start_at_the_linear_frequency),
        cmocka_unit_test(a_change_of_family_starts_a_piece),
        cmocka_unit_test(landing_on_another_mode_is_no_separatrix),
        cmocka_unit_test(only_a_given_tolerance_is_strict),
        cmocka_unit_test(progress_always_says_how_far),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
