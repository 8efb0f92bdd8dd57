/* The flags --history and --samples. */
#include <math.h>
#include <string.h>

#include "cli.h"

enum { MAX_SAMPLES = 1000000 };

nnm_status history_prepare(struct job *job, nnm_error *error)
{
    const struct call *call = job->call;
    const char *command = call->command->name;
    if (!flag_text(call, "history"))
        return flag_text(call, "samples") ? REFUSE(error, "--samples needs --history FILE")
                                          : NNM_OK;
    if (strcmp(command, "response") == 0 && !flag_text(call, "at"))
        return REFUSE(error, "--history needs --at, for the frequencies whose motion is wanted");
    if (strcmp(command, "reopen") == 0 && !flag_text(call, "row"))
        return REFUSE(error, "--history needs --row, for the point whose motion is wanted");
    if (flag_text(call, "single-mode"))
        return REFUSE(error, "--history needs true motions: leave out --single-mode");
    CHECK(flag_count(call, "samples", MAX_SAMPLES, &job->samples, error));
    return destination_of_flag(call, "history", "csv", &job->history, error);
}

/* A response may have several motions at one frequency, so its history says whose each line is. */
static nnm_status tabulate(const struct job *job, nnm_result **table, nnm_error *error)
{
    if (isnan(nnm_result_value(job->result, 0, "level")))
        return nnm_orbit_history(nnm_result_orbit(job->result, 0), job->samples,
                                 job->recorded_count, job->recorded, table, error);
    return nnm_result_history(job->result, job->samples, job->recorded_count, job->recorded, table,
                              error);
}

nnm_status history_write(const struct job *job, nnm_status status, nnm_error *error)
{
    if (job->samples == 0 || (status != NNM_OK && status != NNM_NOT_CONVERGED) ||
        nnm_result_rows(job->result) == 0)
        return status;
    nnm_result *table = NULL;
    nnm_status written = tabulate(job, &table, error);
    if (written == NNM_OK)
        written = destination_write(&job->history, table, error);
    nnm_result_free(table);
    return written == NNM_OK ? status : written;
}
