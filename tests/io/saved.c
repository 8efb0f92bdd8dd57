/* Reading results that were saved as JSON. */
#include "base/maths.h"
#include "io/saved/saved_result.h"
#include "result/sample.h"
#include "result/storage.h"
#include "support/sandbox.h"

#define HEAD "{\"format\": 1, \"analysis\": \"backbone\", \"columns\": [\"omega\"], "
#define WITH_ORBIT(signal)                                                                         \
    HEAD "\"points\": [{\"omega\": 1, \"coefficients\": {\"strain\": [], \"force\": [], "          \
         "\"displacement\": [" signal "]}}]}"

static nnm_status parse(const char *text, size_t size, nnm_result **result, nnm_error *error)
{
    struct source source;
    nnm_status status = source_copy(&source, "r.json", text, size, error);
    if (status == NNM_OK)
        status = saved_result_parse(&source, result, error);
    source_free(&source);
    return status;
}

/* Frees the result, and returns the one read from its file. */
static nnm_result *assert_survives_saving(nnm_result *result)
{
    nnm_error error;
    nnm_result *read = NULL;
    assert_ok(nnm_result_save(result, "json", "first.json", &error));
    nnm_result_free(result);
    assert_ok(nnm_result_read("first.json", &read, &error));
    assert_ok(nnm_result_save(read, "json", "second.json", &error));
    const char *const compare[] = {"cmp", "first.json", "second.json", NULL};
    assert_int_equal(await_program(start_program(compare, "out", "err")), 0);
    return read;
}

static void every_part_of_a_result_comes_back(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = sample("Träger </script>");
    assert_ok(result_add_unsolved(result, (struct unsolved){2, "energy", 3, 4.5, 0}, &error));
    assert_ok(nnm_options_set(&result->options, "record", "4,2", &error));
    assert_ok(nnm_options_set(&result->options, "method", "newton", &error));
    assert_ok(nnm_options_set(&result->options, "plain", "true", &error));
    result = assert_survives_saving(result);
    assert_string_equal(nnm_model_name(result->model), "Träger </script>");
    assert_true(nnm_result_value(result, 1, "omega") == 0.1 + 0.2);
    assert_true(result->options.energy.to == 20 && result->unsolved[0].to == 4.5);
    nnm_result_free(result);
}

static void a_trend_comes_back_and_is_no_row(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = sample("");
    assert_ok(nnm_result_save(result, "csv", "a.csv", &error));
    assert_ok(result_add_trend(result, (struct trend_point){1, NAN, 3, 4, 0, false}, &error));
    assert_ok(result_add_trend(result, (struct trend_point){5, 6, 2 * PI, 8, 9, true}, &error));
    assert_ok(nnm_result_save(result, "csv", "b.csv", &error));
    assert_true(same_files("a.csv", "b.csv"));
    result = assert_survives_saving(result);
    assert_non_null(strstr(text_of("first.json"),
                           "{\"energy\": 5, \"amplitude\": 6, \"omega\": 6.283185307179586, "
                           "\"frequency\": 1, \"epsilon\": 8, \"resumes\": true, \"part\": 9}"));
    assert_int_equal(result->trend_count, 2);
    assert_true(isnan(result->trend[0].amplitude) && !result->trend[0].resumes);
    nnm_result_free(result);
}

static void fourier_coefficients_come_back(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = NULL;
    nnm_result *result = NULL;
    assert_ok(nnm_model_parse("{mass: [1], stiffness: [1], springs: [{law: unilateral, dof: 1, "
                              "stiffness: 3}]}",
                              NULL, &model, &error));
    nnm_solver *solver = nnm_solver_new(model);
    nnm_options *options = nnm_options_new();
    assert_ok(nnm_options_set(options, "energy", "2", &error));
    assert_ok(nnm_options_set(options, "harmonics", "8", &error));
    assert_ok(nnm_solve(solver, options, &result, &error));
    double cosines[9];
    double sines[9];
    assert_ok(
        nnm_orbit_coefficients(nnm_result_orbit(result, 0), NNM_FORCE, 1, cosines, sines, &error));
    result = assert_survives_saving(result);
    assert_null(nnm_result_orbit(result, 0));
    assert_int_equal(result->rows[0].stored->harmonics, 8);
    assert_memory_equal(result->rows[0].stored->signals[NNM_FORCE][0].cosines, cosines,
                        sizeof cosines);
    nnm_result_free(result);
    nnm_options_free(options);
    nnm_solver_free(solver);
    nnm_model_free(model);
}

static void a_file_cut_anywhere_is_called_cut_off(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = sample("a \"name\"");
    assert_ok(nnm_result_save(result, "json", "r.json", &error));
    nnm_result_free(result);
    const char *text = text_of("r.json");
    for (size_t size = 1; size < strlen(text) - 1; size++) {
        assert_fails(parse(text, size, &result, &error), NNM_BAD_INPUT, "cut off");
        assert_null(result);
    }
}

static void mistakes_are_named(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"", "r.json is empty"},
        {"mode,omega\n1,2\n", "not a result in JSON; save one with -o FILE.json"},
        {"{\"mass\": [1]}", "r.json: not a result of nnm"},
        {"{\"format\": 2, \"data\": 1}", "has format 2, and nnm " NNM_VERSION " reads up to 1"},
        {"{\"format\": 1,\n\"a\": NaN}\n", "r.json:2: not valid JSON"},
        {"{\"format\": 1, \"format\": 1}", "duplicate"},
        {HEAD "\"model\": \"\"}", "has no 'points'"},
        {HEAD "\"points\": {}}", "'points' must be a list"},
        {HEAD "\"points\": [{\"omega\": 1}, {}]}", "point 2: 'omega' is missing"},
        {HEAD "\"points\": [{\"omega\": 0.5}, {\"omega\": \"1\"}]}", "'omega' must be a number"},
        {HEAD "\"points\": [{\"omega\": 1, \"l\": [[]]}]}", "'l' must hold numbers"},
        {HEAD "\"points\": [], \"settings\": {\"mode\": 0}}", "the setting mode must be from 1"},
        {HEAD "\"points\": [], \"unsolved\": [1]}", "entry 1 of 'unsolved'"},
        {HEAD "\"points\": [], \"trend\": 1}", "'trend' must be a list"},
        {HEAD "\"points\": [], \"trend\": [{\"omega\": 1}]}", "entry 1 of 'trend' needs energy"},
        {WITH_ORBIT("{\"dof\": 1, \"cos\": [0, 1], \"sin\": [0, 0, 0]}"), "differ in length"},
        {WITH_ORBIT("{\"dof\": 1, \"cos\": [0, null], \"sin\": [0, 0]}"), "'cos' must hold"},
        {WITH_ORBIT("{\"dof\": 1e99, \"cos\": [0, 1], \"sin\": [0, 0]}"), "number of its 'dof'"},
    };
    nnm_error error;
    nnm_result *result = NULL;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_fails(parse(CASES[i][0], strlen(CASES[i][0]), &result, &error), NNM_BAD_INPUT,
                     CASES[i][1]);
    assert_fails(nnm_result_read("none.json", &result, &error), NNM_BAD_INPUT,
                 "cannot read none.json");
}

static void unknown_keys_and_a_byte_order_mark_do_no_harm(void **state)
{
    (void)state;
    static const char TEXT[] = "\xef\xbb\xbf" HEAD "\"settings\": {\"later\": 1},\r\n"
                               "\"new\": {}, \"points\": [{\"omega\": 2.5, \"new\": true}]}";
    nnm_error error;
    nnm_result *result = NULL;
    assert_ok(parse(TEXT, strlen(TEXT), &result, &error));
    assert_true(nnm_result_value(result, 0, "omega") == 2.5);
    nnm_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(every_part_of_a_result_comes_back),
        sandboxed_test(a_trend_comes_back_and_is_no_row),
        sandboxed_test(fourier_coefficients_come_back),
        sandboxed_test(a_file_cut_anywhere_is_called_cut_off),
        sandboxed_test(mistakes_are_named),
        sandboxed_test(unknown_keys_and_a_byte_order_mark_do_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
