#include "problem/accuracy.h"

#include "base/maths.h"
#include "problem/tail.h"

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
    }
    if (balance->estimator.built && balance->equations.structure->basis->truncated)
        TRY(find_static_error(balance, point, &accuracy->basis));
    point->error = accuracy->harmonics + accuracy->aliasing + accuracy->softness + accuracy->basis +
                   point->effort.remainder + 8 * DBL_EPSILON;
    TRY(balance->halted);
    return isfinite(point->error) ? NNM_OK : NNM_NOT_CONVERGED;
}
