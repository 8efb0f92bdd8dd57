/* What users of version 1 rely on. The model, result, study and journal beside this file are never
 * written again, and the list of symbols only grows. */
#include "cli/command.h"
#include "support/analyse.h"

/* Half a period at ω = 1, and half a period at ω = √(1 + 0.5·6). */
static const double OMEGA = 4.0 / 3;

static const char *stored(const char *name)
{
    static char path[PATH_MAX];
    const char *source = getenv("NNM_SOURCE");
    snprintf(path, sizeof path, "%s/tests/compatibility/%s", source ? source : "", name);
    return path;
}

static nnm_result *stored_result(void)
{
    nnm_error error;
    nnm_result *result = NULL;
    assert_ok(nnm_result_read(stored("result.json"), &result, &error));
    return result;
}

static void the_model_gives_the_stored_result(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = NULL;
    assert_ok(nnm_model_read(stored("model.yaml"), &model, &error));
    assert_string_equal(nnm_model_name(model), "Version 1");
    nnm_result *modes = analysed(nnm_modes, model, "count=2");
    assert_relative(nnm_result_value(modes, 1, "omega"), 6, 1e-14);
    nnm_result *old = stored_result();
    nnm_result *now = analysed(nnm_backbone, model, "energy=0.5:2 points=2 stability");
    assert_int_equal(nnm_result_rows(now), nnm_result_rows(old));
    for (int row = 0; row < nnm_result_rows(old); row++) {
        assert_relative(nnm_result_value(now, row, "omega"), OMEGA, 1e-7);
        assert_relative(nnm_result_value(now, row, "amplitude"),
                        nnm_result_value(old, row, "amplitude"), 1e-3);
    }
    for (int column = 0; column < nnm_result_columns(old); column++) {
        const char *name = nnm_result_column_name(old, column);
        if (isnan(nnm_result_value(now, 0, name)) && !nnm_result_text(now, 0, name))
            fail_msg("the column %s is gone", name);
    }
    nnm_result_free(now);
    nnm_result_free(old);
    nnm_result_free(modes);
    nnm_model_free(model);
}

static void the_result_opens_and_is_drawn(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = stored_result();
    assert_int_equal(nnm_result_rows(result), 2);
    assert_relative(nnm_result_value(result, 1, "energy"), 2, 1e-12);
    assert_relative(nnm_result_value(result, 1, "omega"), OMEGA, 1e-4);
    assert_near(nnm_result_fact(result, "observed"), 1, 0);
    int count = 0;
    assert_non_null(nnm_result_list(result, 0, "multipliers_real", &count));
    assert_int_equal(count, 4);
    assert_ok(nnm_report(1, &result, NULL, NULL, "report.html", &error));
    assert_ok(nnm_result_save(result, "json", "again.json", &error));
    assert_holds("again.json", "\"cos\"");
    nnm_result_free(result);
}

/* A copy is used, since a study writes to its journal. */
static void the_journal_resumes(void **state)
{
    (void)state;
    assert_script_exits(
        "cd \"$NNM_SOURCE/tests/compatibility\" && cp model.yaml study.* \"$OLDPWD\"", 0);
    assert_script_exits("chmod u+w study.* && sed -i 's/0.5, 2/0.5, 1, 2/' study.yaml", 0);
    assert_exits("study study.yaml -o a.csv", 0);
    assert_holds("err", "2 of 3 cases are done already");
    assert_near(csv_value("a.csv", 2, "omega"), 1.333331015938534, 0);
    assert_relative(csv_value("a.csv", 1, "omega"), OMEGA, 1e-5);
    assert_exits("study study.yaml -o b.csv", 0);
    assert_holds("err", "3 of 3 cases are done already");
    assert_true(same_files("a.csv", "b.csv"));
}

static void the_library_exports_the_listed_symbols(void **state)
{
    (void)state;
    assert_script_exits("nm -D --defined-only --format=just-symbols \"$NNM_BUILD/src/libnnm.so\" |"
                        "LC_ALL=C sort | diff \"$NNM_SOURCE/tests/compatibility/symbols\" - >&2",
                        0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model_gives_the_stored_result),
        sandboxed_test(the_result_opens_and_is_drawn),
        sandboxed_test(the_journal_resumes),
        sandboxed_test(the_library_exports_the_listed_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
