/* From the guide to a true orbit. With enough damping the solution at a goal is unique, so the
 * curve of solutions that starts there cannot come back as the damping is taken away, however it
 * folds. */
#include "balance/walker.h"
#include "base/maths.h"
#include "base/vector.h"

/* The knob at which the added damping ratio is 5e-6. */
static const double LANDING = 0.1;

/* Where the energy folds, a start is not the only solution, and its curve may rise well above it
 * before it comes down. At this knob a motion is little more than its fundamental. */
static const double HIGHEST = 3.6;

/* Relative to the motion. */
static const double FIRST_STEP = 0.03;
static const double CROSSING = 1e-5;

/* A longer curve is most often a closed one, that a step has jumped onto. */
enum { MOST_STEPS = 400 };

static nnm_status descend(struct balance *balance, struct pool *pool)
{
    struct equations *equations = &balance->equations;
    struct walker walker = {balance, .border = equations->scalar_count - 1, CROSSING};
    const int knob_at = equations->knob_at;
    vector_clear(equations->size, balance->step);
    balance->step[knob_at] = -1;
    TRY(walker_start(&walker, pool, balance->step, FIRST_STEP));
    for (int steps = 0; steps < MOST_STEPS && !balance_is_exhausted(balance); steps++) {
        struct waypoint *here = walker_here(&walker);
        const double fall = -here->tangent[knob_at];
        if (here->x[knob_at] > HIGHEST)
            break;
        if (here->x[knob_at] < LANDING) {
            equations_evaluate(equations, here->x, false);
            return NNM_OK;
        }
        if (fall > 0)
            here->step = fmin(here->step, (here->x[knob_at] - LANDING / 2) / fall);
        if (!walker_advance(&walker))
            break;
        balance->effort.iterations++;
    }
    return NNM_NOT_CONVERGED;
}

nnm_status balance_descend(struct balance *balance, const struct attempt *attempt,
                           struct point **point)
{
    struct attempt freed = *attempt;
    freed.conditions =
        (struct conditions){attempt->conditions.goal, KNOB_GUIDE,
                            .second = {GOAL_PLANE, .direction = attempt->guess}, .knob_scale = 1};
    *point = NULL;
    TRY(balance_pose(balance, &freed));
    struct pool pool = {0};
    const nnm_status status = descend(balance, &pool);
    pool_release(&pool);
    TRY(status);
    *point = equations_point(&balance->equations);
    return *point ? NNM_OK : NNM_NO_MEMORY;
}
