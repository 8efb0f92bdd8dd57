/* Several modes on two threads against one. */
#include <stdlib.h>

#include "sections.h"

enum { REPEATS = 3 };

/* Mode 1 costs more than these together, and would leave the second thread idle. */
static const int MODES[] = {2, 3, 4, 5, 6, 7, 8, 9};

/* The caller frees the text, which is the result with every digit. */
static double time_modes(nnm_model *model, const nnm_options *options, int threads, char **text)
{
    nnm_result *result = NULL;
    nnm_error error;
    size_t size = 0;
    const double start = wall_seconds();
    const nnm_status status =
        nnm_each_mode(nnm_backbone, model, options, COUNT(MODES), MODES, threads, &result, &error);
    const double seconds = wall_seconds() - start;
    if (status != NNM_NOT_CONVERGED)
        require(status, &error);
    FILE *stream = require_memory(open_memstream(text, &size));
    require(nnm_result_write(result, "csv", stream, &error), &error);
    close_file(stream, "a result in memory");
    nnm_result_free(result);
    return seconds;
}

struct thread_cost time_threads(void)
{
    double times[2][REPEATS];
    bool same_digits = true;
    nnm_model *model = example_model("beam");
    nnm_options *options = timed_options();
    nnm_error error;
    /* By amplitude, so that every mode hits the bumper. */
    require(nnm_options_set(options, "amplitude", "0.0008:0.004", &error), &error);
    require(nnm_options_set(options, "points", "200", &error), &error);
    for (int i = 0; i < REPEATS; i++) {
        char *texts[2] = {NULL, NULL};
        for (int t = 0; t < 2; t++)
            times[t][i] = time_modes(model, options, t + 1, &texts[t]);
        same_digits = same_digits && strcmp(texts[0], texts[1]) == 0;
        free(texts[0]);
        free(texts[1]);
    }
    nnm_options_free(options);
    nnm_model_free(model);
    return (struct thread_cost){median(REPEATS, times[0]), median(REPEATS, times[1]), COUNT(MODES),
                                same_digits};
}
