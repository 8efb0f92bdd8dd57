/* One stride along a curve, through whatever turns it takes on the way. */
#include "balance/walker.h"
#include "base/maths.h"
#include "base/vector.h"

/* Relative to the motion, as the crow flies. */
static const double STRIDE = 0.03;

/* A wrong change of sense would undo a whole curve, so the step that shows one is very short. */
static const double CROSSING = 1e-7;

/* In 1/ω², relatively: a stride ends at a fold that lies this far from its start. */
static const double LEAST_FOLD = 1e-3;

enum { MOST_STEPS = 400 };

/* The small folds of a softened stop are not the structure's. */
static bool is_far_enough(const struct balance *balance, const struct stride *stride, bool turned)
{
    const struct equations *equations = &balance->equations;
    const double along = fabs(balance->x[equations->first_scalar] - 1);
    return balance_correction(balance) > STRIDE || along > stride->along ||
           (turned && along > LEAST_FOLD && equations->resolution.cutoff == 0);
}

static nnm_status walk(struct balance *balance, double tolerance, struct stride *stride,
                       struct pool *pool)
{
    struct equations *equations = &balance->equations;
    struct walker walker = {balance, .crossing = CROSSING, .orientation = stride->orientation};
    const int period_at = equations->first_scalar;
    TRY(walker_start(&walker, pool, equations->rows[0], stride->step));
    struct waypoint *here = walker_here(&walker);
    const double sense = here->tangent[period_at];
    const double longest = stride->careful ? 0.25 : 2; /* of a step, in strides */
    for (int steps = 0; steps < MOST_STEPS && !balance_is_exhausted(balance); steps++) {
        here->step = fmin(here->step,
                          longest * fmin(STRIDE, stride->along / fabs(here->tangent[period_at])));
        if (!walker_advance(&walker) || balance_is_halted(balance))
            break;
        here = walker_here(&walker);
        vector_copy(equations->size, here->x, balance->x);
        if (is_far_enough(balance, stride, sense * here->tangent[period_at] < 0) &&
            walker_settle(&walker, tolerance)) {
            vector_copy(equations->size, here->x, balance->x);
            equations_evaluate(equations, balance->x, true);
            stride->orientation = walker.orientation;
            stride->step = here->step;
            return NNM_OK;
        }
    }
    TRY(balance->halted);
    return NNM_NOT_CONVERGED;
}

nnm_status balance_stride(struct balance *balance, const struct attempt *attempt,
                          struct stride *stride, struct point **point)
{
    *point = NULL;
    TRY(balance_pose(balance, attempt));
    struct pool pool = {0};
    const nnm_status status = walk(balance, attempt->tolerance, stride, &pool);
    pool_release(&pool);
    TRY(status);
    *point = equations_point(&balance->equations);
    return *point ? NNM_OK : NNM_NO_MEMORY;
}
