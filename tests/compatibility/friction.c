/* Files of the formats that hold laws which dissipate, peak forces and shortened series. Those in
 * the folder `friction` are never written again. */
#include "cli/command.h"

static void copy_stored(void)
{
    assert_script_exits("cp \"$NNM_SOURCE\"/tests/compatibility/friction/* . && chmod u+w *", 0);
}

static void assert_reopens(const char *name)
{
    static const char *const COLUMNS[] = {"omega", "amplitude", "peak_force"};
    char line[128];
    nnm_error error;
    nnm_result *stored = NULL;
    assert_ok(nnm_result_read(name, &stored, &error));
    snprintf(line, sizeof line, "reopen model.yaml %s -o again.csv", name);
    assert_exits(line, 0);
    assert_true(nnm_result_rows(stored) >= 2);
    assert_int_equal(csv_rows("again.csv"), nnm_result_rows(stored));
    for (int row = 0; row < nnm_result_rows(stored); row++)
        for (size_t c = 0; c < sizeof COLUMNS / sizeof *COLUMNS; c++)
            assert_relative(csv_value("again.csv", row, COLUMNS[c]),
                            nnm_result_value(stored, row, COLUMNS[c]), 1e-3);
    assert_ok(nnm_report(1, &stored, NULL, NULL, "report.html", &error));
    nnm_result_free(stored);
}

static void the_results_reopen(void **state)
{
    (void)state;
    copy_stored();
    assert_reopens("backbone.json");
    assert_reopens("response.json");
}

static void the_journal_resumes(void **state)
{
    (void)state;
    copy_stored();
    assert_exits("study study.yaml -o study.csv", 0);
    assert_holds("err", "2 of 2 cases are done already");
    assert_true(csv_value("study.csv", 1, "peak_force") > 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(the_results_reopen),
        sandboxed_test(the_journal_resumes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
