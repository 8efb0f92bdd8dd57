#include "cli.h"

static nnm_status run(const struct call *call, nnm_error *error)
{
    return job_run(call, NULL, error);
}

const struct command reopen_command = {
    .name = "reopen",
    .summary = "refine a saved result, add its stability, or carry it on",
    .usage = "MODEL RESULT.json [--to X] [--row N] [--tolerance T] [--stability] [--verify]",
    .description =
        "Solves the points of a result again from their saved coefficients, with a tighter\n"
        "tolerance or more outputs. --to carries a backbone on from its last point.",
    .example = "examples/beam.yaml backbone.json --to 0.4 --stability -o longer.json",
    .run = run,
};
