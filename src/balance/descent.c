/* From the guide to a true orbit. With enough damping the solution at a goal is unique, so the
 * curve of solutions that starts there cannot come back as the damping is taken away, however it
 * folds.
 *
 * Where a further impact begins the curve turns so sharply that its past says nothing of where it
 * goes next. So each corrector step is the shortest one that solves the linearised equations, the
 * tangent is the Jacobian's null vector, and its sense is the one that keeps the sign of the
 * determinant of the Jacobian bordered by that tangent. */
#include "balance/balance.h"
#include "base/lu.h"
#include "base/maths.h"
#include "base/vector.h"

/* The knob at which the added damping ratio is 5e-6, and its weight in the length of a step. */
static const double LANDING = 0.1;
static const double KNOB_WEIGHT = 0.2;

/* Lengths, relative to the motion. The determinant also changes sign where a symmetry breaks; that
 * is taken to be so if it does along a step as short as CROSSING. */
static const double FIRST_STEP = 0.03;
static const double LONGEST_STEP = 0.2;
static const double CROSSING = 1e-5;
static const double SHORTEST_STEP = 1e-8;

/* The share of a step to which its end is corrected. */
static const double CLOSE_ENOUGH = 0.1;

/* A curve longer than MOST_STEPS is most often a closed one, that a step has jumped onto. */
enum { MOST_STEPS = 400, MOST_CORRECTIONS = 7, KEPT = 8 };

struct waypoint {
    double *x, *tangent;
    double remainder; /* its last correction */
    double step;      /* to take from it */
};

struct descent {
    struct balance *balance;
    int size;
    double *weights; /* of the squares in a length */
    double *correction, *goal_column, *scratch;
    double pivot; /* the goal's true row times its column of the inverse */
    int orientation;
    /* The newest of a ring, and how many before it are known. One that proves not to lie on the
     * curve is given up for the one before. */
    struct waypoint ring[KEPT];
    int newest, earlier;
};

static double inner(const struct descent *descent, const double *a, const double *b)
{
    vector_multiply(descent->size, descent->weights, a, descent->scratch);
    return vector_dot(descent->size, descent->scratch, b);
}

/* Harmonic k counts √k times, since it is the high ones that shape the impacts. */
static void choose_weights(struct descent *descent)
{
    const struct equations *equations = &descent->balance->equations;
    const int length = equations->resolution.harmonics + 1;
    for (int i = 0; i < equations->first_term; i++)
        descent->weights[i] = max_int(i % length, 1);
    for (int i = equations->first_term; i < equations->size; i++)
        descent->weights[i] = 1;
    descent->weights[equations->knob_at] = square(KNOB_WEIGHT);
    equations_ignore_drift(equations, descent->weights);
}

/* The factored matrix has only a rough row for the goal. This is the true row times a vector. */
static double goal_rate(const struct descent *descent, const double *x, const double *direction)
{
    struct equations *equations = &descent->balance->equations;
    equations_differentiate(equations, x, direction, descent->scratch);
    return descent->scratch[equations->first_scalar];
}

/* vector ← J⁻¹·vector, by Sherman and Morrison's formula for the goal's row. */
static void solve(const struct descent *descent, const double *x, double *vector)
{
    const double wanted = vector[descent->balance->equations.first_scalar];
    estimator_solve(&descent->balance->estimator, vector);
    vector_add(descent->size, (wanted - goal_rate(descent, x, vector)) / descent->pivot,
               descent->goal_column, vector);
}

/* Sets `correction` for the equations as they are evaluated, and returns its length. */
static double find_correction(const struct descent *descent, const struct waypoint *point)
{
    vector_scale(descent->size, -1, descent->balance->equations.residual, descent->correction);
    solve(descent, point->x, descent->correction);
    vector_add(descent->size, -inner(descent, point->tangent, descent->correction), point->tangent,
               descent->correction);
    return sqrt(inner(descent, descent->correction, descent->correction));
}

/* One more correction with the same factors, if it is much shorter than the last. */
static bool correct_cheaply(const struct descent *descent, struct waypoint *point)
{
    equations_evaluate(&descent->balance->equations, point->x, true);
    const double length = find_correction(descent, point);
    if (!(length < 0.4 * point->remainder))
        return false;
    vector_add(descent->size, 1, descent->correction, point->x);
    point->remainder = length;
    return true;
}

/* Makes one correction, and renews the tangent near the one that is there. Returns the sign of the
 * determinant, or 0 if there is none. */
static int correct(struct descent *descent, struct waypoint *point)
{
    struct estimator *estimator = &descent->balance->estimator;
    struct equations *equations = &descent->balance->equations;
    const int size = descent->size;
    const int last = equations->scalar_count - 1;
    vector_multiply(size, descent->weights, point->tangent, equations->rows[last]);
    equations->offsets[last] = vector_dot(size, equations->rows[last], point->x);
    equations_evaluate(equations, point->x, true);
    equations_linearise(equations, point->x);
    if (estimator_refresh(estimator, NAN) != NNM_OK)
        return 0;
    vector_clear(size, descent->goal_column);
    descent->goal_column[equations->first_scalar] = 1;
    estimator_solve(estimator, descent->goal_column);
    descent->pivot = goal_rate(descent, point->x, descent->goal_column);

    vector_clear(size, point->tangent);
    point->tangent[equations->knob_at] = 1;
    solve(descent, point->x, point->tangent);
    vector_scale(size, 1 / sqrt(inner(descent, point->tangent, point->tangent)), point->tangent,
                 point->tangent);
    point->remainder = find_correction(descent, point);
    vector_add(size, 1, descent->correction, point->x);
    const struct group *all = estimator->groups;
    return !isfinite(point->remainder)
               ? 0
               : lu_sign(all->size, all->factors, all->pivots) * (descent->pivot > 0 ? 1 : -1);
}

static void orient(const struct descent *descent, struct waypoint *point, int sign)
{
    vector_scale(descent->size, sign * descent->orientation, point->tangent, point->tangent);
}

/* Corrects a step. Returns the number of corrections, or 0 if they do not close in. */
static int close_in(struct descent *descent, struct waypoint *point, double step)
{
    double before = INFINITY;
    for (int count = 1; count <= MOST_CORRECTIONS; count++) {
        const int sign = correct(descent, point);
        if (sign == 0 || point->remainder > fmin(0.7 * step, before))
            return 0;
        bool contracts = count > 1 && point->remainder < 0.6 * before;
        before = point->remainder;
        while (point->remainder >= (contracts ? 1 : 0.3) * CLOSE_ENOUGH * step &&
               correct_cheaply(descent, point))
            contracts = true;
        if (point->remainder < (contracts ? 1 : 0.3) * CLOSE_ENOUGH * step) {
            orient(descent, point, sign);
            return count;
        }
    }
    return 0;
}

static bool try_step(struct descent *descent, const struct waypoint *from, struct waypoint *to)
{
    const int size = descent->size;
    const int knob_at = descent->balance->equations.knob_at;
    const double fall = -from->tangent[knob_at];
    const double step =
        fall > 0 ? fmin(from->step, (from->x[knob_at] - LANDING / 2) / fall) : from->step;
    vector_copy(size, from->x, to->x);
    vector_add(size, step, from->tangent, to->x);
    vector_copy(size, from->tangent, to->tangent);
    const int corrections = close_in(descent, to, step);
    if (corrections == 0)
        return false;
    to->step = fmin(step * (corrections == 1 ? 1.5 : corrections == 2 ? 1 : 0.8), LONGEST_STEP);
    if (inner(descent, to->tangent, from->tangent) > 0 ||
        inner(descent, to->tangent, to->x) > inner(descent, to->tangent, from->x))
        return true;
    /* It points back: the step has jumped to another part of the curve, or crossed a branch. */
    if (step > CROSSING)
        return false;
    descent->orientation *= -1;
    vector_scale(size, -1, to->tangent, to->tangent);
    return true;
}

/* A shorter step needs its start known more closely. False if the start is not on the curve. */
static bool tighten(struct descent *descent, struct waypoint *point)
{
    for (int count = 0; point->remainder > 0.2 * CLOSE_ENOUGH * point->step; count++) {
        const double before = point->remainder;
        const int sign = correct(descent, point);
        if (sign == 0 || point->remainder > before || count == MOST_CORRECTIONS)
            return false;
        orient(descent, point, sign);
    }
    return true;
}

/* False once there is no way on. */
static bool advance(struct descent *descent)
{
    struct waypoint *from = &descent->ring[descent->newest];
    const int next = (descent->newest + 1) % KEPT;
    if (try_step(descent, from, &descent->ring[next])) {
        descent->newest = next;
        descent->earlier = min_int(descent->earlier + 1, KEPT - 2);
        return true;
    }
    from->step /= 2.5;
    while (!tighten(descent, from)) {
        if (descent->earlier-- == 0)
            return false;
        descent->newest = (descent->newest + KEPT - 1) % KEPT;
        from = &descent->ring[descent->newest];
        from->step /= 3;
    }
    return from->step > SHORTEST_STEP;
}

static nnm_status follow(struct descent *descent)
{
    struct balance *balance = descent->balance;
    struct equations *equations = &balance->equations;
    struct waypoint *start = &descent->ring[0];
    const int knob_at = equations->knob_at;
    const double highest = 1.1 * balance->x[knob_at];
    equations_evaluate(equations, balance->x, true);
    equations_linearise(equations, balance->x);
    if (estimator_build(&balance->estimator, equations, NAN, COUPLING_ALL) == NNM_NO_MEMORY)
        return NNM_NO_MEMORY;
    choose_weights(descent);
    vector_copy(descent->size, balance->x, start->x);
    start->tangent[knob_at] = -1;
    start->step = FIRST_STEP;
    descent->orientation = correct(descent, start);
    for (int steps = 0; steps < MOST_STEPS && descent->orientation != 0 &&
                        !balance_is_exhausted(balance) && advance(descent);
         steps++) {
        const double *x = descent->ring[descent->newest].x;
        balance->effort.iterations++;
        if (x[knob_at] > highest)
            break;
        if (x[knob_at] < LANDING) {
            equations_evaluate(equations, x, false);
            return NNM_OK;
        }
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
    const int size = balance->equations.size;
    struct descent descent = {balance,
                              size,
                              TAKE(&pool, double, size),
                              TAKE(&pool, double, size),
                              TAKE(&pool, double, size),
                              .scratch = TAKE(&pool, double, size)};
    for (int i = 0; i < KEPT; i++)
        descent.ring[i] =
            (struct waypoint){TAKE(&pool, double, size), .tangent = TAKE(&pool, double, size)};
    const nnm_status status = pool.failed ? NNM_NO_MEMORY : follow(&descent);
    pool_release(&pool);
    TRY(status);
    *point = equations_point(&balance->equations);
    return *point ? NNM_OK : NNM_NO_MEMORY;
}
