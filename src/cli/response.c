#include "cli.h"

static nnm_status run(const struct call *call, nnm_error *error)
{
    return job_run(call, nnm_response, error);
}

const struct command response_command = {
    .name = "response",
    .summary = "the periodic response to harmonic forcing",
    .usage = "MODEL (--omega A:B | --frequency A:B) [--at W,...] [--levels X,...]",
    .description =
        "Traces the response to the model's excitation, with its damping, across a range\n"
        "of frequencies: through folds, so that overhanging branches are included.\n"
        "Here --tolerance is on the amplitude, and --points sets the longest step.",
    .example = "examples/two-mass-forced.yaml --omega 0.5:0.8 --stability",
    .run = run,
};
