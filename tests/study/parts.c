/* What records and merging keep of each case. */
#include <stdlib.h>

#include "result/sample.h"
#include "study/record.h"

enum { PARTS = 3 };

/* Frees the results. Each goes through a record, as in a study. */
static nnm_result *merged(nnm_result *results[PARTS])
{
    nnm_error error;
    nnm_model *model = nnm_model_new();
    struct record_head *records[PARTS];
    union cell numbers[PARTS];
    struct part parts[PARTS];
    for (int i = 0; i < PARTS; i++) {
        numbers[i].number = i + 1;
        parts[i] = (struct part){.title = "a case", .labels = &numbers[i]};
        records[i] = record_pack(0, NNM_OK, "", results[i]);
        assert_ok(record_unpack(records[i], model, &parts[i], &error));
        nnm_result_free(results[i]);
    }
    const struct column label = {"case", COLUMN_INTEGER, false};
    const struct merger merger = {"backbone", model, NULL, "cases", 1, &label, PARTS, parts};
    nnm_result *table = NULL;
    assert_ok(merge_parts(&merger, &table, &error));
    for (int i = 0; i < PARTS; i++) {
        nnm_result_free(parts[i].result);
        free(records[i]);
    }
    nnm_model_free(model);
    return table;
}

static void trends_get_the_number_of_their_case(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *results[PARTS] = {sample(""), sample(""), empty_sample("")};
    for (int i = 0; i < 6; i++) {
        const struct trend_point point = {i + 0.1, i + 0.2, i + 0.3, i + 0.4, 0, i == 2};
        assert_ok(result_add_trend(results[1 + i / 4], point, &error));
    }
    nnm_result *table = merged(results);
    assert_int_equal(table->row_count, 4);
    assert_int_equal(table->trend_count, 6);
    for (int i = 0; i < 6; i++) {
        const struct trend_point point = table->trend[i];
        assert_true(point.energy == i + 0.1 && point.amplitude == i + 0.2);
        assert_true(point.omega == i + 0.3 && point.epsilon == i + 0.4);
        assert_int_equal(point.part, 2 + i / 4);
        assert_int_equal(point.resumes, i % 2 == 0);
    }
    nnm_result_free(table);
}

static void cases_may_differ_in_their_columns(void **state)
{
    (void)state;
    static const struct column COLUMNS[] = {{"damping_ratio", COLUMN_REAL, false},
                                            {"omega", COLUMN_REAL, true},
                                            {"eta", COLUMN_REAL, false}};
    nnm_error error;
    nnm_result *results[PARTS] = {sample(""), NULL, sample("")};
    results[1] = result_new("backbone", results[0]->model, NULL, 3, COLUMNS);
    assert_ok(result_add_row(results[1], NULL, &error));
    result_set(results[1], 0, "damping_ratio", 0.02);
    result_set(results[1], 0, "omega", 7);
    nnm_result *table = merged(results);
    for (int row = 0; row < 5; row++)
        assert_int_equal(isnan(nnm_result_value(table, row, "damping_ratio")) != 0, row != 2);
    assert_near(nnm_result_value(table, 2, "damping_ratio"), 0.02, 0);
    assert_near(nnm_result_value(table, 2, "omega"), 7, 0);
    assert_near(nnm_result_value(table, 3, "omega"), 125.5, 0);
    assert_true(isnan(nnm_result_value(table, 2, "error")));
    assert_string_equal(nnm_result_text(table, 2, "event"), "");
    for (int i = 0; i < table->column_count; i++)
        assert_int_equal(table->columns[i].detail, strcmp(table->columns[i].name, "observed") == 0);
    nnm_result_free(table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trends_get_the_number_of_their_case),
        cmocka_unit_test(cases_may_differ_in_their_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
