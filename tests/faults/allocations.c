/* Each allocation fails in turn, in the libraries under ours too. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "faults/errands.h"
#include "faults/heap.h"

/* A study goes on past a case that ran out of memory. */
static bool is_clean(errand_function *run, nnm_status status, const nnm_error *error)
{
    return status == NNM_NO_MEMORY ? strstr(error->message, "out of memory") != NULL
                                   : status == NNM_NOT_CONVERGED && run == run_study;
}

typedef bool comparison(const char *a, const char *b);

/* Short of memory, CHOLMOD may order the DOFs in another way, which rounds differently. */
static bool same_frequencies(const char *a, const char *b)
{
    nnm_result *results[2] = {NULL};
    bool same = nnm_result_read(a, &results[0], NULL) == NNM_OK &&
                nnm_result_read(b, &results[1], NULL) == NNM_OK &&
                nnm_result_rows(results[0]) == nnm_result_rows(results[1]);
    for (int row = 0; same && row < nnm_result_rows(results[0]); row++) {
        const double omega = nnm_result_value(results[0], row, "omega");
        same = fabs(nnm_result_value(results[1], row, "omega") - omega) < 1e-10 * omega;
    }
    nnm_result_free(results[0]);
    nnm_result_free(results[1]);
    return same;
}

/* A failure may be got round, as by writing without a buffer, but must then change nothing. */
static void fail_each(errand_function *run, const void *what, const char *path, comparison *same)
{
    nnm_error error;
    assert_ok(run(what, path, &error));
    assert_int_equal(rename(path, "expected"), 0);
    assert_ok(run(what, path, &error));
    const int files = count_files();
    long refused = 0;
    for (long turn = 0; turn == 0 || heap.until_failure < 0; turn++) {
        heap.until_failure = turn;
        heap.live_count = 0;
        heap.watching = true;
        const nnm_status status = run(what, path, &error);
        heap.watching = false;
        refused += status != NNM_OK;
        if (status != NNM_OK && !is_clean(run, status, &error))
            fail_msg("allocation %ld gives status %d: %s", turn, status, error.message);
        if (heap.live_count > 0)
            fail_msg("allocation %ld leaks %d blocks", turn, heap.live_count);
        if (!same(path, "expected") || count_files() != files)
            fail_msg("allocation %ld gives status %d and other files", turn, status);
    }
    print_message("allocations that failed cleanly: %ld\n", refused);
    assert_true(refused > 100);
}

#define FAIL_EACH(same, ...) fail_each(run_errand, &(struct errand){__VA_ARGS__}, "out", same)
#define ROUGHLY "tolerance", "1e-4"

static void in_a_solve(void **state)
{
    (void)state;
    FAIL_EACH(same_files, "stop.yaml", nnm_solve, {"energy", "2"});
    FAIL_EACH(same_files, "cubic.yaml", nnm_solve, {"energy", "0.5", "method", "newton"});
    FAIL_EACH(same_files, "rattle.yaml", nnm_solve, {"energy", "1", ROUGHLY});
    FAIL_EACH(same_files, "slider.yaml", nnm_solve,
              {"energy", "0.3", "harmonics", "3", "stability", "true"});
    FAIL_EACH(same_files, "stop.yaml", nnm_solve,
              {"energy", "5", "epsilon", "100", "damped", "true", "tolerance", "1e-2"});
    put_file("hard.yaml",
             "beam: {length: 1, elements: 4, supports: [clamped, free], young: 1, density: 1,\n"
             "       area: 1, inertia: 1}\ndamping: {modal: 0.02}\n"
             "springs: [{law: unilateral, dof: {x: 1}, side: both, gap: 1, stiffness: 1e5}]\n");
    FAIL_EACH(same_files, "hard.yaml", nnm_solve,
              {"energy", "2", "damped", "true", "tolerance", "1e-2"});
}

static void at_many_harmonics(void **state)
{
    (void)state;
    FAIL_EACH(same_files, "crack.yaml", nnm_solve,
              {"amplitude", "0.5", "damped", "true", "harmonics", "192", "method", "newton"});
}

static void in_the_time_domain(void **state)
{
    (void)state;
    FAIL_EACH(same_files, "stop.yaml", nnm_solve,
              {"energy", "2", "stability", "true", "verify", "true", ROUGHLY});
    FAIL_EACH(same_files, "stop.yaml", nnm_solve, {"energy", "2", "method", "shooting", ROUGHLY});
    FAIL_EACH(same_files, "cubic.yaml", nnm_solve,
              {"energy", "0.1", "method", "shooting", ROUGHLY});
}

static void on_branches(void **state)
{
    (void)state;
    FAIL_EACH(same_files, "stop.yaml", nnm_backbone, {"energy", "0.2:2", "points", "3", ROUGHLY});
    FAIL_EACH(same_files, "stop.yaml", nnm_backbone,
              {"energy", "0.5:1", "points", "2", "follow", "true", ROUGHLY});
    FAIL_EACH(same_files, "stop.yaml", nnm_response, {"omega", "0.85:0.9", "points", "2", ROUGHLY});
    FAIL_EACH(same_files, "stop.yaml", nnm_response, {"omega", "0.85:0.9", "single-mode", "1"});
    FAIL_EACH(same_files, "isola.yaml", nnm_response,
              {"omega", "1:2", "points", "2", "harmonics", "1"});
}

static void in_the_linear_set_up(void **state)
{
    (void)state;
    FAIL_EACH(same_files, "stop.yaml", nnm_static, {NULL});
    FAIL_EACH(same_frequencies, "odd.yaml", nnm_modes, {NULL});
    FAIL_EACH(same_frequencies, "beam.yaml", nnm_solve, {"amplitude", "1.5", "harmonics", "4"});
}

static void in_reading_and_mapping_interfaces(void **state)
{
    (void)state;
    const struct errand errand = {"tet.yaml", nnm_solve, {"energy", "0.01", "harmonics", "2"}};
    fail_each(run_errand, &errand, "out.svg", same_files);
}

static void on_an_interface(void **state)
{
    (void)state;
    FAIL_EACH(same_frequencies, "bed.yaml", nnm_solve, {"amplitude", "0.001", "harmonics", "1"});
}

static void in_reading_bulk_data_and_drawing_shapes(void **state)
{
    (void)state;
    put_file("rod.bdf", "GRID,1\nGRID,2,,1.\nGRID,3,,2.,,,1\nCROD,1,1,1,2\nSPC1,1,12,1,THRU,3\n"
                        "CORD2C,1,,0.,0.,0.,0.,0.,1.\n,1.\n");
    put_file("rod.yaml", "mass: [1, 1, 1]\nstiffness: [1, 30, 70]\ndofs: tet.dof\nmesh: rod.bdf\n"
                         "springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 1]}]\n");
    const struct errand errands[] = {{"rod.yaml", nnm_modes, {NULL}},
                                     {"rod.yaml", nnm_solve, {"energy", "0.01", "harmonics", "3"}}};
    for (int i = 0; i < 2; i++)
        fail_each(run_errand, &errands[i], "out.vtu", same_files);
}

static void in_a_study(void **state)
{
    (void)state;
    fail_each(run_study, "study.yaml", "out", same_files);
}

static void in_reading_and_drawing_a_result(void **state)
{
    (void)state;
    nnm_error error;
    const struct errand sweep = {
        "stop.yaml", nnm_backbone, {"energy", "1:2", "points", "2", "harmonics", "2"}};
    assert_ok(run_errand(&sweep, "saved", &error));
    fail_each(draw_saved, "saved", "out.svg", same_files);
    fail_each(draw_saved, "saved", "out.html", same_files);
}

/* This seed has a trend, one of a mode without rows, and damping ratios. */
static void in_reading_and_drawing_a_trend(void **state)
{
    (void)state;
    char path[PATH_MAX];
    const char *source = getenv("NNM_SOURCE");
    snprintf(path, sizeof path, "%s/tests/fuzz/seeds/result/trend.json", source ? source : "");
    fail_each(draw_saved, path, "out.svg", same_files);
}

/* All but .npz: libzip loses a block if it gets no memory while it opens a member. */
static void in_reading_each_format(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"text.op4", "harwell-boeing.rsa"},
        {"substructure.mtx", "substructure.mtx"},
        {"replicated.bdf", "replicated.bdf"},
        {"dense.npy", "big.op4"},
        {"v4.mat", "v7.mat"},
    };
    const char *source = getenv("NNM_SOURCE");
    char text[PATH_MAX];
    snprintf(text, sizeof text, "%s/tests/fuzz/seeds/matrix", source ? source : "");
    assert_int_equal(symlink(text, "seeds"), 0);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        snprintf(text, sizeof text, "mass: seeds/%s\nstiffness: seeds/%s\n", files[i][0],
                 files[i][1]);
        put_file("read.yaml", text);
        FAIL_EACH(same_files, "read.yaml", nnm_modes, {NULL});
    }
}

/* The tests are long, so an argument picks those that match it. Each name must begin with a letter
 * that tests/meson.build lists. */
int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        errand_test(in_a_solve),
        errand_test(at_many_harmonics),
        errand_test(in_the_time_domain),
        errand_test(on_branches),
        errand_test(in_the_linear_set_up),
        errand_test(in_reading_each_format),
        errand_test(in_reading_and_mapping_interfaces),
        errand_test(on_an_interface),
        errand_test(in_reading_bulk_data_and_drawing_shapes),
        errand_test(in_a_study),
        errand_test(in_reading_and_drawing_a_result),
        errand_test(in_reading_and_drawing_a_trend),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
