/* Solving by turning a knob to 0, through every fold of the solution on the way. */
#include "balance/resolution.h"
#include "balance/walker.h"
#include "base/maths.h"
#include "base/vector.h"

/* Relative to the motion. */
static const double FIRST_STEP = 0.03;
static const double CROSSING = 1e-5;

/* A curve that passes this near to its start is closed. */
static const double RETURN = 0.02;

struct homotopy {
    enum knob knob;
    double landing; /* from where Newton's method can do the rest */
    double highest; /* beyond which the curve will not come back */
    int most_steps; /* a longer curve is most often a closed one, that a step has jumped onto */
};

/* At the landing the added damping ratio is 5e-6. At the highest a motion is little more than its
 * fundamental, and so unique. */
static const struct homotopy DESCENT = {KNOB_GUIDE, 0.1, 3.6, 400};
static const struct homotopy TIGHTENING = {KNOB_SLACK, 0.004, 3, 150};

/* Whether a step has passed the start at x again, going the way that the walk set off. */
static bool has_come_round(const struct balance *balance, double sense, const double *from,
                           const double *to)
{
    const int size = balance->equations.size;
    const int knob_at = balance->equations.knob_at;
    const double before = sense * (balance->x[knob_at] - from[knob_at]);
    const double after = sense * (to[knob_at] - balance->x[knob_at]);
    if (!(before > 0 && after >= 0))
        return false;
    vector_scale(size, after / (before + after), from, balance->trial);
    vector_add(size, before / (before + after), to, balance->trial);
    return vector_distance(size, balance->trial, balance->x) < RETURN;
}

/* From x, with the knob first going up or down as `sense` says. */
static nnm_status walk(struct balance *balance, const struct homotopy *homotopy, double sense,
                       struct pool *pool, bool *climbed)
{
    struct equations *equations = &balance->equations;
    struct walker walker = {balance, .border = equations->scalar_count - 1, CROSSING};
    const int knob_at = equations->knob_at;
    vector_clear(equations->size, balance->step);
    balance->step[knob_at] = sense;
    TRY(walker_start(&walker, pool, balance->step, FIRST_STEP));
    for (int steps = 0; steps < homotopy->most_steps && !balance_is_exhausted(balance); steps++) {
        struct waypoint *here = walker_here(&walker);
        const double fall = -here->tangent[knob_at];
        *climbed = here->x[knob_at] > homotopy->highest;
        if (*climbed)
            break;
        if (here->x[knob_at] < homotopy->landing) {
            equations_evaluate(equations, here->x, false);
            return NNM_OK;
        }
        if (fall > 0)
            here->step = fmin(here->step, (here->x[knob_at] - homotopy->landing / 2) / fall);
        if (!walker_advance(&walker))
            break;
        balance->effort.iterations++;
        if (steps > KEPT_WAYPOINTS &&
            has_come_round(balance, sense, here->x, walker_here(&walker)->x))
            break;
    }
    return NNM_NOT_CONVERGED;
}

static nnm_status pose(struct balance *balance, const struct attempt *attempt, enum knob knob)
{
    struct attempt freed = *attempt;
    freed.conditions.knob = knob;
    freed.conditions.second = (struct goal){GOAL_PLANE, .direction = attempt->guess};
    freed.conditions.knob_scale = 1;
    return balance_pose(balance, &freed);
}

/* A descent from between two folds may lead up when it sets off down. Its curve has only one end at
 * the top, so the other way then leads down. */
static nnm_status turn_off(struct balance *balance, const struct homotopy *homotopy,
                           struct point **point)
{
    struct pool pool = {0};
    bool climbed = false;
    nnm_status status = walk(balance, homotopy, -1, &pool, &climbed);
    if (climbed && homotopy == &DESCENT)
        status = walk(balance, homotopy, 1, &pool, &climbed);
    pool_release(&pool);
    TRY(status);
    *point = equations_point(&balance->equations);
    return *point ? NNM_OK : NNM_NO_MEMORY;
}

nnm_status balance_descend(struct balance *balance, const struct attempt *attempt,
                           struct point **point)
{
    *point = NULL;
    TRY(pose(balance, attempt, KNOB_GUIDE));
    return turn_off(balance, &DESCENT, point);
}

static double reciprocal_cutoff(struct resolution resolution)
{
    return resolution.cutoff > 0 ? 1 / resolution.cutoff : 0;
}

/* Going by the contacts of the motion last evaluated. */
bool balance_can_tighten(const struct balance *balance, const struct attempt *attempt)
{
    const struct equations *equations = &balance->equations;
    return balance->method != METHOD_ESTIMATOR && attempt->conditions.second.kind == GOAL_NONE &&
           !equations->structure->springs.many &&
           (dense_unknowns(equations->structure, attempt->resolution) <= LARGEST_WALK ||
            (equations->force.has_slopes &&
             nodal_cost(equations, attempt->resolution.harmonics) < block_cost(LARGEST_WALK)));
}

/* As the knob t falls from 1, 1/cutoff goes from the guess's to the attempt's. New harmonics leave
 * the guess x₀ a residual, so the equations are R(x) = t·R(x₀). */
nnm_status balance_tighten(struct balance *balance, const struct attempt *attempt,
                           struct point **point)
{
    struct equations *equations = &balance->equations;
    struct point *near = NULL;
    *point = NULL;
    struct attempt soft = *attempt;
    soft.resolution.cutoff = attempt->guess.points[0]->resolution.cutoff;
    TRY(pose(balance, &soft, KNOB_SLACK));
    equations->cutoff_ends[0] = reciprocal_cutoff(attempt->resolution);
    equations->cutoff_ends[1] = reciprocal_cutoff(soft.resolution);
    balance->x[equations->knob_at] = 1;
    vector_clear(equations->size, equations->slack);
    equations_evaluate(equations, balance->x, true);
    vector_copy(equations->size, equations->residual, equations->slack);
    TRY(turn_off(balance, &TIGHTENING, &near));
    struct attempt last = *attempt;
    last.guess = mix_of(near);
    last.cautious = last.persistent = true;
    near->tuning.knob[KNOB_SLACK] = 0;
    const nnm_status status = balance_solve(balance, &last, point);
    point_free(near);
    return status;
}
