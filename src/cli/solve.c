#include "cli.h"

static nnm_status run(const struct call *call, nnm_error *error)
{
    return job_run(call, nnm_solve, error);
}

const struct command solve_command = {
    .name = "solve",
    .summary = "one periodic motion of a mode",
    .usage = "MODEL [--mode N] (--energy E | --amplitude A | --omega W | --frequency F)",
    .description =
        "Finds the point of a mode's main backbone that has the given energy, amplitude\n"
        "or frequency.",
    .example = "examples/beam.yaml --mode 1 --amplitude 0.002 --history orbit.csv",
    .run = run,
};
