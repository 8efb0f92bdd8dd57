/* What a sweep promises: its ends, its events, and plain words when it falls short. */
#include <stdio.h>

#include "support/analyse.h"
#include "support/check.h"

static const char BEAM[] =
    "{beam: {length: 0.7, elements: 20, supports: [clamped, free], young: 2.05e11, density: 7800, "
    "width: 0.014, height: 0.014}, springs: [{law: unilateral, dof: {x: 0.7}, side: positive, "
    "gap: 1e-3, stiffness: 2e4}]}";
static const char TWO_MASSES[] =
    "{mass: [1, 1], stiffness: [[2, -1], [-1, 2]], springs: [{law: unilateral, dof: 1, "
    "side: positive, gap: 1, stiffness: 10}]}";
static const char WEAK[] =
    "{mass: [1], stiffness: [1], springs: [{law: unilateral, dof: 1, stiffness: 1}]}";

static double last(const nnm_result *result, const char *column)
{
    return nnm_result_value(result, nnm_result_rows(result) - 1, column);
}

/* The frequencies are from exact piecewise shooting. */
static void the_beam_stays_on_its_main_backbone(void **state)
{
    (void)state;
    nnm_model *model = parsed(BEAM);
    nnm_result *result = analysed(nnm_backbone, model, "energy=0.002:0.4 points=200");
    assert_int_equal(nnm_result_rows(result), 201);
    assert_true(nnm_result_value(result, 0, "energy") == 0.002 && last(result, "energy") == 0.4);
    assert_relative(last(result, "omega"), 193.28144957, 2e-8);
    for (int row = 1; row < 201; row++)
        assert_true(nnm_result_value(result, row, "omega") >
                    nnm_result_value(result, row - 1, "omega") - 1e-9);
    const int resonance = row_of_event(result, "resonance 6:1 mode 2");
    assert_relative(nnm_result_value(result, resonance, "omega"), 931.69745 / 6, 0.01);
    assert_relative(nnm_result_value(result, row_of_event(result, "grazing"), "amplitude"), 1e-3,
                    1e-12);
    nnm_result_free(result);
    nnm_model_free(model);
    assert_relative(solved(BEAM, "omega", "energy=0.03"), 180.2957501221, 2e-8);
    assert_relative(solved(BEAM, "omega", "energy=0.05"), 184.17, 1e-4);
}

static void first_contacts_in_a_row_do_not_pile_up_harmonics(void **state)
{
    (void)state;
    enum { STOPS = 8 };
    char text[1024];
    int at =
        snprintf(text, sizeof text, "{mass: [1, 1], stiffness: [[2, -1], [-1, 2]], springs: [");
    for (int s = 0; s < STOPS; s++)
        at += snprintf(text + at, sizeof text - at,
                       "{law: unilateral, dof: 1, side: positive, gap: %g, stiffness: 0.01},",
                       1 + 0.1 * s);
    snprintf(text + at, sizeof text - at, "]}");
    nnm_model *model = parsed(text);
    nnm_result *result = analysed(nnm_backbone, model, "energy=0.5:5 points=2 tolerance=1e-6");
    assert_int_equal(nnm_result_rows(result), STOPS + 2);
    for (int row = 0; row < STOPS + 2; row++)
        assert_true(nnm_result_value(result, row, "harmonics") <= 64);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void a_range_is_chosen_to_show_the_bend(void **state)
{
    (void)state;
    nnm_model *model = parsed(TWO_MASSES);
    nnm_result *result = analysed(nnm_backbone, model, "mode=1");
    assert_true(row_of_event(result, "grazing") > 0);
    assert_true(last(result, "omega") > 1.2);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void a_falling_range_and_one_of_frequency(void **state)
{
    (void)state;
    nnm_model *model = parsed(TWO_MASSES);
    nnm_result *falling = analysed(nnm_backbone, model, "energy=100:2 points=20");
    nnm_result *by_omega =
        analysed(nnm_backbone, model, "omega=1.090046541913:1.245316015472 points=20");
    assert_relative(last(falling, "omega"), 1.090046541913, 1e-8);
    assert_relative(nnm_result_value(by_omega, 0, "energy"), 2, 1e-6);
    assert_relative(last(by_omega, "energy"), 100, 1e-6);
    nnm_result_free(falling);
    nnm_result_free(by_omega);
    nnm_model_free(model);
}

static void an_unreachable_range_is_reported(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed(TWO_MASSES);
    nnm_result *result = NULL;
    assert_fails(try_analysis(nnm_backbone, model, &result, &error, "omega=1.1:1.5 points=5"),
                 NNM_NOT_CONVERGED, "omega 1.3 to 1.5: not solved");
    assert_int_equal(nnm_result_rows(result), 2);
    assert_int_equal(nnm_result_notes(result), 1);
    nnm_result_free(result);
    assert_fails(try_analysis(nnm_solve, model, &result, &error, "energy=10 max-harmonics=8"),
                 NNM_NOT_CONVERGED, "miss the tolerance");
    assert_true(nnm_result_value(result, 0, "error") > 1e-8);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void the_plain_iteration_contracts_as_the_paper_says(void **state)
{
    (void)state;
    nnm_error error;
    const double weak =
        solved(WEAK, "contraction", "energy=1 plain lambda=0.5 epsilon=0.01 tolerance=1e-12");
    const double strong =
        solved(WEAK, "contraction", "energy=1 plain lambda=0.5 epsilon=1 tolerance=1e-12");
    const double natural =
        solved(WEAK, "contraction", "energy=1 plain lambda=0 epsilon=1 tolerance=1e-12");
    assert_true(weak > 0 && weak < strong / 10 && strong < natural && natural < 1);
    assert_true(solved(WEAK, "lambda", "energy=1 plain lambda=0.25") == 0.25);
    assert_true(solved(TWO_MASSES, "newton_steps", "energy=10 method=estimator") == 0);
    assert_true(solved(TWO_MASSES, "newton_steps", "energy=10 method=newton") > 0);

    nnm_model *model = parsed(WEAK);
    nnm_result *result = NULL;
    assert_fails(
        try_analysis(nnm_solve, model, &result, &error, "energy=1 plain lambda=0 epsilon=100"),
        NNM_NOT_CONVERGED, "plain iteration");
    assert_int_equal(nnm_result_rows(result), 0);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void bad_requests_are_explained(void **state)
{
    (void)state;
    static const struct {
        nnm_analysis *analysis;
        const char *options, *words;
    } cases[] = {
        {nnm_solve, "mode=1", "which point"},         {nnm_solve, "energy=1 omega=1.1", "only one"},
        {nnm_solve, "energy=1:2", "use backbone"},    {nnm_solve, "energy=1 mode=3", "mode 3"},
        {nnm_solve, "energy=1 record=3", "no DOF 3"}, {nnm_backbone, "energy=1", "needs a range"},
        {nnm_backbone, "epsilon=0:1", "to hold"},
    };
    nnm_error error;
    nnm_model *model = parsed(TWO_MASSES);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        nnm_result *result = NULL;
        assert_fails(
            try_analysis(cases[i].analysis, model, &result, &error, "%s", cases[i].options),
            NNM_BAD_INPUT, cases[i].words);
        assert_null(result);
    }
    nnm_model_free(model);
}

static int stop_halfway(const char *phase, double done, void *context)
{
    (void)context;
    return strcmp(phase, "backbone") == 0 && done >= 0.5;
}

static void cancelling_keeps_the_points_done(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed(TWO_MASSES);
    nnm_solver *solver = nnm_solver_new(model);
    nnm_options *options = nnm_options_new();
    nnm_result *result = NULL;
    nnm_options_set_progress(options, stop_halfway, NULL);
    assert_fails(nnm_backbone(solver, options, &result, &error), NNM_CANCELLED, "cancelled");
    nnm_options_free(options);
    nnm_solver_free(solver);
    nnm_model_free(model);
    assert_int_equal(nnm_result_rows(result), 50);
    nnm_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_beam_stays_on_its_main_backbone),
        cmocka_unit_test(first_contacts_in_a_row_do_not_pile_up_harmonics),
        cmocka_unit_test(a_range_is_chosen_to_show_the_bend),
        cmocka_unit_test(a_falling_range_and_one_of_frequency),
        cmocka_unit_test(an_unreachable_range_is_reported),
        cmocka_unit_test(the_plain_iteration_contracts_as_the_paper_says),
        cmocka_unit_test(bad_requests_are_explained),
        cmocka_unit_test(cancelling_keeps_the_points_done),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
