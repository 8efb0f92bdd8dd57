/* One step of the estimator against its own transforms. */
#include <fftw3.h>

#include "balance/balance.h"
#include "problem/kinds.h"
#include "step.h"

enum { REPEATS = 301, BATCH = 20 };

/* A step samples the strain and the spring's slope, and analyses their product. FFTW gets the
 * samples in pairs. */
static double time_transforms(int size)
{
    double times[REPEATS];
    fftw_complex *samples = require_memory(fftw_alloc_complex(size / 2));
    fftw_complex *spectrum = require_memory(fftw_alloc_complex(size / 2));
    fftw_plan forward = fftw_plan_dft_1d(size / 2, samples, spectrum, FFTW_FORWARD, FFTW_ESTIMATE);
    fftw_plan backward =
        fftw_plan_dft_1d(size / 2, spectrum, samples, FFTW_BACKWARD, FFTW_ESTIMATE);
    memset(spectrum, 0, size / 2 * sizeof *spectrum);
    for (int i = 0; i < REPEATS; i++) {
        const double start = thread_seconds();
        for (int step = 0; step < BATCH; step++) {
            fftw_execute(backward);
            fftw_execute(backward);
            fftw_execute(forward);
        }
        times[i] = (thread_seconds() - start) / BATCH;
    }
    fftw_destroy_plan(forward);
    fftw_destroy_plan(backward);
    fftw_free(samples);
    fftw_free(spectrum);
    return median(REPEATS, times);
}

static double time_attempt(struct balance *balance, struct attempt attempt, double tolerance,
                           int *steps)
{
    struct point *point = NULL;
    attempt.tolerance = tolerance;
    balance->effort.iterations = 0;
    const double start = thread_seconds();
    const nnm_status status = balance_solve(balance, &attempt, &point);
    const double seconds = thread_seconds() - start;
    point_free(point);
    *steps = balance->effort.iterations;
    return status == NNM_OK ? seconds : NAN;
}

/* What a tighter solve takes beyond a looser one is whole steps, and nothing else. */
static double time_extra_steps(struct balance *balance, struct attempt attempt)
{
    double times[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
        int few = 0;
        int many = 0;
        const double loose = time_attempt(balance, attempt, 1e-2, &few);
        const double tight = time_attempt(balance, attempt, 1e-12, &many);
        times[i] = many > few ? (tight - loose) / (many - few) : NAN;
    }
    return median(REPEATS, times);
}

struct step_cost time_step(nnm_model *model, double energy, int harmonics)
{
    struct nnm_options options = options_default();
    struct lineariser *lineariser = require_memory(lineariser_new());
    struct structure *structure = NULL;
    struct transforms transforms = {0};
    struct balance balance;
    nnm_error error;
    options.method = METHOD_ESTIMATOR;
    require(linearise(lineariser, model, 1, (struct demand){nnm_model_dofs(model), 0}, &options,
                      &structure, &error),
            &error);
    const struct problem problem = {&free_mode, structure, NULL, 0};
    if (!balance_init(&balance, &problem, &options, &transforms))
        require_memory(NULL);
    struct point *guess = require_memory(
        balance_linear_point(&balance, 0, structure->basis->omega2[0], energy, NULL));
    const struct attempt attempt = {
        .guess = mix_of(guess),
        .conditions = {{GOAL_ENERGY, .value = energy}, .knob = KNOB_NONE},
        .resolution = {harmonics, .parts = 1},
        .persistent = true,
    };
    struct step_cost cost = {.step = time_extra_steps(&balance, attempt)};
    cost.samples = transform_size(balance.equations.force.exact);
    cost.transforms = time_transforms(cost.samples);
    point_free(guess);
    balance_release(&balance);
    transforms_release(&transforms);
    structure_free(structure);
    lineariser_free(lineariser);
    return cost;
}
