/* Saved results, solved again. */
#include "support/analyse.h"
#include "support/check.h"
#include "support/sandbox.h"

#define MODEL(stiffness)                                                                           \
    "{mass: [1, 1], stiffness: [[2, -1], [-1, 2]], damping: {modal: 0.02}, excitation: [{dof: 2, " \
    "amplitude: 0.2}], "                                                                           \
    "springs: [{law: unilateral, dof: 1, side: positive, gap: 1, stiffness: " stiffness "}]}"
static const char STOP[] = MODEL("10");

static nnm_result *saved;

static nnm_status reopen(nnm_solver *solver, const nnm_options *options, nnm_result **result,
                         nnm_error *error)
{
    return nnm_reopen(solver, saved, options, result, error);
}

static nnm_model *save(nnm_analysis *analysis, const char *options)
{
    nnm_error error;
    nnm_model *model = parsed(STOP);
    nnm_result *result = analysed(analysis, model, "%s", options);
    assert_ok(nnm_result_save(result, "json", "saved.json", &error));
    nnm_result_free(result);
    nnm_result_free(saved);
    assert_ok(nnm_result_read("saved.json", &saved, &error));
    return model;
}

static void every_kind_of_point_comes_back_finer(void **state)
{
    (void)state;
    static const struct {
        nnm_analysis *analysis;
        const char *options;
    } cases[] = {
        {nnm_backbone, "energy=0.5:100 points=12 branches tolerance=1e-6"},
        {nnm_backbone, "amplitude=2 epsilon=0:2 points=5 tolerance=1e-6"},
        {nnm_backbone, "energy=2:20 points=5 method=shooting"},
        {nnm_solve, "mode=2 omega=1.85 tolerance=1e-6"},
        {nnm_response, "omega=0.8:1.4 points=10 stability tolerance=1e-6"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        nnm_model *model = save(cases[i].analysis, cases[i].options);
        nnm_result *result = analysed(reopen, model, "tolerance=1e-9");
        assert_int_equal(nnm_result_rows(result), nnm_result_rows(saved));
        for (int row = 0; row < nnm_result_rows(result); row++) {
            assert_true(nnm_result_value(result, row, "error") <= 1e-9);
            assert_relative(nnm_result_value(result, row, "omega"),
                            nnm_result_value(saved, row, "omega"), 2e-5);
            assert_true(nnm_result_value(result, row, "branch") ==
                        nnm_result_value(saved, row, "branch"));
            assert_string_equal(nnm_result_text(result, row, "event"),
                                nnm_result_text(saved, row, "event"));
        }
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

static void a_backbone_is_carried_on_with_stability(void **state)
{
    (void)state;
    for (int follows = 0; follows < 2; follows++) {
        nnm_model *model = save(nnm_backbone, follows ? "energy=0.5:10 points=10 follow"
                                                      : "energy=0.5:10 points=10");
        nnm_result *result = analysed(reopen, model, "to=100 points=10 stability");
        const int last = nnm_result_rows(result) - 1;
        for (int row = 0; row < nnm_result_rows(saved); row++)
            assert_true(nnm_result_value(result, row, "energy") ==
                        nnm_result_value(saved, row, "energy"));
        for (int row = 1; row <= last; row++)
            assert_true(nnm_result_value(result, row, "energy") >
                        nnm_result_value(result, row - 1, "energy"));
        assert_relative(nnm_result_value(result, last, "omega"),
                        solved(STOP, "omega", "energy=100"), 2e-8);
        assert_relative(nnm_result_value(result, row_of_event(result, "period-doubling"), "energy"),
                        54.493486522, 1e-6);
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

static void one_row_is_refined_and_another_model_refused(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = save(nnm_backbone, "energy=0.5:10 points=10");
    nnm_model *other = parsed(MODEL("11"));
    nnm_result *result = analysed(reopen, model, "row=11 tolerance=1e-12");
    assert_int_equal(nnm_result_rows(result), 1);
    assert_relative(nnm_result_value(result, 0, "omega"), 1.189450038346, 2e-12);
    nnm_result_free(result);
    assert_fails(try_analysis(reopen, other, &result, &error, "stability"), NNM_BAD_INPUT,
                 "not a motion of this model");
    assert_fails(try_analysis(reopen, model, &result, &error, "row=12"), NNM_BAD_INPUT,
                 "no row 12");
    assert_fails(try_analysis(reopen, model, &result, &error, "to=5"), NNM_BAD_INPUT,
                 "beyond its end");
    nnm_model_free(other);
    nnm_model_free(model);
}

static void fewer_harmonics_keep_the_model_and_its_settings(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = save(nnm_solve, "energy=10 record=2");
    nnm_result *result = analysed(reopen, model, "harmonics=3");
    assert_relative(nnm_result_value(result, 0, "omega"),
                    solved(STOP, "omega", "energy=10 harmonics=3"), 1e-8);
    assert_ok(nnm_result_save(result, "json", "again.json", &error));
    assert_non_null(strstr(text_of("again.json"), "\"record\": [2]"));
    nnm_result_free(result);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_point_comes_back_finer),
        cmocka_unit_test(a_backbone_is_carried_on_with_stability),
        cmocka_unit_test(one_row_is_refined_and_another_model_refused),
        cmocka_unit_test(fewer_harmonics_keep_the_model_and_its_settings),
    };
    const int failed = cmocka_run_group_tests(tests, sandbox_enter, sandbox_leave);
    nnm_result_free(saved);
    return failed;
}
