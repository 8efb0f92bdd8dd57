#include "path/harden.h"

#include "base/maths.h"
#include "path/limits.h"

/* Of the way that is left. */
static const double SHORTEST_STEP = 0.1;

/* A stop that is not softened has no cutoff, and so the reciprocal 0. */
static double reciprocal_cutoff(struct resolution resolution)
{
    return resolution.cutoff > 0 ? 1 / resolution.cutoff : 0;
}

nnm_status harden(struct balance *balance, struct attempt attempt, struct point **point)
{
    const struct resolution wanted = attempt.resolution;
    for (double step = 1; step >= SHORTEST_STEP;) {
        const double from = reciprocal_cutoff(point_resolution(*point));
        struct point *harder = NULL;
        attempt.guess = mix_of(*point);
        const int present = (*point)->strain.harmonics;
        attempt.resolution.harmonics = present + (int)ceil(step * (wanted.harmonics - present));
        attempt.resolution.cutoff =
            step < 1 ? 1 / (from + step * (reciprocal_cutoff(wanted) - from)) : wanted.cutoff;
        nnm_status status = balance_solve(balance, &attempt, &harder);
        if (status == NNM_OK && balance_correction(balance) > RELATED) {
            point_free(harder);
            status = NNM_NOT_CONVERGED;
        }
        if (status == NNM_NOT_CONVERGED && from > 0) {
            step /= 2;
            continue;
        }
        TRY(status);
        point_free(*point);
        *point = harder;
        if (step == 1)
            return NNM_OK;
        step = fmin(2 * step / (1 - step), 1);
    }
    return NNM_NOT_CONVERGED;
}
