#include "cli.h"

static nnm_status run(const struct call *call, nnm_error *error)
{
    return job_run(call, nnm_backbone, error);
}

const struct command backbone_command = {
    .name = "backbone",
    .summary = "frequency against energy and amplitude along a mode",
    .usage = "MODEL [--mode N] [--energy A:B | --amplitude A:B | --omega A:B\n"
             "                    | --frequency A:B | --epsilon A:B --energy E]",
    .description =
        "Sweeps the main backbone of a mode from one end of a range to the other, and\n"
        "names the internal resonances on it. With no range it picks one that shows the\n"
        "mode bend. Several modes, as in --mode 1,2,3, run at once into one table.\n"
        "Ctrl-C keeps the points done so far.",
    .example = "examples/beam.yaml --mode 1 --energy 0.002:0.08 -o backbone.csv",
    .run = run,
};
