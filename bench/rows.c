/* A whole analysis of an example, set-up included, for each row that it gives. */
#include "sections.h"

enum { REPEATS = 15 };

double time_a_row(nnm_analysis *analysis, const char *example, const char *const *settings)
{
    double times[REPEATS];
    nnm_error error;
    nnm_model *model = example_model(example);
    nnm_options *options = timed_options();
    for (; *settings; settings += 2)
        require(nnm_options_set(options, settings[0], settings[1], &error), &error);
    for (int i = 0; i < REPEATS; i++) {
        const double start = thread_seconds();
        nnm_solver *solver = require_memory(nnm_solver_new(model));
        nnm_result *result = NULL;
        require(analysis(solver, options, &result, &error), &error);
        times[i] = (thread_seconds() - start) / nnm_result_rows(result);
        nnm_result_free(result);
        nnm_solver_free(solver);
    }
    nnm_options_free(options);
    nnm_model_free(model);
    return median(REPEATS, times);
}
