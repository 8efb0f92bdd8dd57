#include "problem/accuracy.h"

#include "base/maths.h"
#include "problem/tail.h"

/* A stop's relief stands in for the tail, so its softness and the tail mostly err in opposite
 * senses, and neither needs its margin. With this share of their sum, about half of the errors on
 * beams are overstated. */
static const double RELIEVED_ERROR = 0.4;

/* The least among the softened stops. */
static double relieved_share(const struct equations *equations)
{
    double least = equations->resolution.cutoff > 0;
    for (int i = 0; i < equations->strain.count; i++)
        if (equations->softness[i] > 0)
            least = fmin(least, equations->relief[i] / equations->softness[i]);
    return least;
}

nnm_status estimate_accuracy(struct balance *balance, struct point *point, double tolerance,
                             struct accuracy *accuracy)
{
    *accuracy = (struct accuracy){.enough = point->strain.harmonics};
    /* A motion that needed no iteration is linear, and has no other harmonics. */
    if (balance->estimator.built) {
        struct pool scratch = {0};
        const nnm_status status = balance->equations.problem.kind->estimate(
            balance, point, tolerance, &scratch, accuracy);
        pool_release(&scratch);
        TRY(status);
        const double discount = 1 - (1 - RELIEVED_ERROR) * relieved_share(&balance->equations);
        accuracy->harmonics *= discount;
        accuracy->softness *= discount;
    }
    if (balance->estimator.built && balance->equations.structure->basis->truncated)
        TRY(find_static_error(balance, point, &accuracy->basis));
    point->error = accuracy->harmonics + accuracy->aliasing + accuracy->softness + accuracy->basis +
                   point->effort.remainder + 8 * DBL_EPSILON;
    TRY(balance->halted);
    return isfinite(point->error) ? NNM_OK : NNM_NOT_CONVERGED;
}
