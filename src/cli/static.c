#include "cli.h"

static nnm_status run(const struct call *call, nnm_error *error)
{
    return job_run(call, nnm_static, error);
}

const struct command static_command = {
    .name = "static",
    .summary = "the rest state under the static load",
    .usage = "MODEL",
    .description = "Finds the displacements at which the structure and its springs carry the load.",
    .example = "examples/beam.yaml -o rest.csv",
    .run = run,
};
