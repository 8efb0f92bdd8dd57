#include "cli.h"

static nnm_status run(const struct call *call, nnm_error *error)
{
    return job_run(call, nnm_modes, error);
}

const struct command modes_command = {
    .name = "modes",
    .summary = "the linear modes about the rest state",
    .usage = "MODEL [--count N]",
    .description =
        "Lists the natural frequencies of the structure linearised about its rest state.\n"
        "Rigid-body modes are counted, and --mode in other commands takes these numbers.",
    .example = "examples/beam.yaml --count 4",
    .run = run,
};
