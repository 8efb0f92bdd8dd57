/* Solvers that run at once get what each gets alone. CI runs this under ThreadSanitizer too. */
#include <pthread.h>

#include "faults/errands.h"
#include "support/steel.h"

struct worker {
    const struct errand *errand;
    nnm_model *model;
    const char *path;
    nnm_status status;
    nnm_error error;
};

static void *work(void *context)
{
    struct worker *worker = context;
    worker->status = analyse_into(worker->errand, worker->model, worker->path, &worker->error);
    return NULL;
}

static void run_twice_at_once(const struct errand *errand)
{
    nnm_error error;
    nnm_model *model = NULL;
    assert_ok(nnm_model_read(errand->model, &model, &error));
    struct worker workers[] = {{errand, model, .path = "first"}, {errand, model, .path = "second"}};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, work, &workers[i]), 0);
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    nnm_model_free(model);
    assert_ok(run_errand(errand, "alone", &error));
    for (int i = 0; i < 2; i++) {
        error = workers[i].error;
        assert_ok(workers[i].status);
        assert_true(same_files(workers[i].path, "alone"));
    }
}

static void two_solvers_share_a_model(void **state)
{
    (void)state;
    const struct errand errands[] = {
        {"stop.yaml", nnm_backbone, {"energy", "0.2:5", "stability", "true", "verify", "true"}},
        {"stop.yaml", nnm_backbone, {"energy", "0.2:2", "follow", "true"}},
        {"stop.yaml", nnm_response, {"omega", "0.5:1.2"}},
        {"cubic.yaml", nnm_backbone, {"energy", "0.1:1", "method", "shooting", "points", "10"}},
        {"beam.yaml", nnm_backbone, {"amplitude", "0.5:2", "points", "10"}},
        {"bed.yaml", nnm_solve, {"amplitude", "0.05", "harmonics", "3"}},
    };
    for (size_t i = 0; i < sizeof errands / sizeof *errands; i++)
        run_twice_at_once(&errands[i]);
}

static void the_elements_of_one_solver_run_on_two_threads(void **state)
{
    (void)state;
    nnm_error error;
    const struct errand errand = {"wide.yaml", nnm_solve, {"amplitude", "0.05", "harmonics", "3"}};
    double omegas[2];
    put_bed("wide.yaml", 55, 200);
    for (int i = 0; i < 2; i++) {
        nnm_result *result = NULL;
        nnm_set_blas_threads(2 - i);
        assert_ok(run_errand(&errand, "out", &error));
        assert_ok(nnm_result_read("out", &result, &error));
        omegas[i] = nnm_result_value(result, 0, "omega");
        nnm_result_free(result);
    }
    assert_near(omegas[0] / omegas[1], 1, 1e-9);
}

static void save_on(int threads, const struct errand *errand, const char *path)
{
    nnm_error error;
    nnm_model *model = NULL;
    nnm_result *result = NULL;
    nnm_options *options = nnm_options_new();
    assert_ok(nnm_model_read(errand->model, &model, &error));
    nnm_solver *solver = nnm_solver_new(model);
    nnm_solver_set_threads(solver, threads);
    assert_ok(set_options(options, errand->options, &error));
    assert_ok(errand->analysis(solver, options, &result, &error));
    assert_ok(save_and_free(result, NNM_OK, path, &error));
    nnm_options_free(options);
    nnm_solver_free(solver);
    nnm_model_free(model);
}

/* A square net of unit masses and springs, large enough for a supernodal factor. */
static void put_net(int side)
{
    FILE *files[] = {fopen("net-k.mtx", "w"), fopen("net-m.mtx", "w")};
    const int dofs = side * side;
    for (int f = 0; f < 2; f++) {
        assert_non_null(files[f]);
        fprintf(files[f], "%%%%MatrixMarket matrix coordinate real symmetric\n%d %d %d\n", dofs,
                dofs, f ? dofs : 3 * dofs - 2 * side);
    }
    for (int i = 1; i <= dofs; i++) {
        fprintf(files[0], "%d %d 4.%d\n", i, i, i % 3);
        if (i % side != 0)
            fprintf(files[0], "%d %d -1\n", i + 1, i);
        if (i + side <= dofs)
            fprintf(files[0], "%d %d -1\n", i + side, i);
        fprintf(files[1], "%d %d %d\n", i, i, i % 997 ? 1 : 1000 + i);
    }
    assert_int_equal(fclose(files[0]) | fclose(files[1]), 0);
    put_file("net.yaml", "mass: net-m.mtx\nstiffness: net-k.mtx\n");
}

static void threads_change_no_digit(void **state)
{
    (void)state;
    const struct errand errands[] = {
        {"stop.yaml", nnm_response, {"omega", "0.5:1.2", "points", "200"}},
        /* This and the slider are long enough for their points to go to the threads. */
        {"hard.yaml", nnm_backbone, {"energy", "0.004:0.02", "points", "20", "damped", "true"}},
        {"tube.yaml", nnm_backbone, {"mode", "2", "points", "3", "damped", "true"}},
        {"rubs.yaml", nnm_backbone, {"energy", "5e-5:3e-4", "points", "24", "damped", "true"}},
        {"net.yaml", nnm_modes, {"count", "3"}},
    };
    put_net(260);
    put_file("hard.yaml", HARD_CANTILEVER);
    put_file("tube.yaml", VEERING_TUBE);
    put_file("rubs.yaml", STIFF_SLIDER);
    for (size_t i = 0; i < sizeof errands / sizeof *errands; i++) {
        save_on(1, &errands[i], "alone");
        save_on(3, &errands[i], "together");
        assert_true(same_files("together", "alone"));
    }
}

static void a_study_runs_on_two_threads(void **state)
{
    (void)state;
    nnm_error error;
    nnm_study *study = NULL;
    nnm_result *result = NULL;
    assert_ok(run_study("study.yaml", "alone", &error));
    assert_ok(nnm_study_read("study.yaml", &study, &error));
    assert_ok(nnm_study_open_journal(study, "journal", 1, &error));
    assert_ok(nnm_study_run(study, 2, NULL, NULL, &result, &error));
    assert_ok(save_and_free(result, NNM_OK, "together", &error));
    nnm_study_free(study);
    assert_true(same_files("together", "alone"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        errand_test(two_solvers_share_a_model),
        errand_test(the_elements_of_one_solver_run_on_two_threads),
        errand_test(threads_change_no_digit),
        errand_test(a_study_runs_on_two_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
