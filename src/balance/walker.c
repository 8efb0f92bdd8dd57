#include "balance/walker.h"

#include "base/maths.h"
#include "base/vector.h"

/* Of a free knob in the length of a step. */
static const double KNOB_WEIGHT = 0.2;

/* Relative to the motion. */
static const double LONGEST_STEP = 0.2;
static const double SHORTEST_STEP = 1e-9;

/* The share of a step to which its end is corrected. */
static const double CLOSE_ENOUGH = 0.1;

enum { MOST_CORRECTIONS = 7 };

static double inner(const struct walker *walker, const double *a, const double *b)
{
    vector_multiply(walker->size, walker->weights, a, walker->scratch);
    return vector_dot(walker->size, walker->scratch, b);
}

/* Harmonic k counts √k times, since it is the high ones that shape the impacts. */
static void choose_weights(struct walker *walker)
{
    const struct equations *equations = &walker->balance->equations;
    const int length = equations->resolution.harmonics + 1;
    for (int i = 0; i < equations->first_term; i++)
        walker->weights[i] = max_int(i % length, 1);
    for (int i = equations->first_term; i < equations->size; i++)
        walker->weights[i] = 1;
    if (equations->knob_at >= 0)
        walker->weights[equations->knob_at] = square(KNOB_WEIGHT);
    equations_ignore_drift(equations, walker->weights);
}

/* The factored matrix has only a rough row for the goal. This is the true row times a vector. */
static double goal_rate(const struct walker *walker, const double *x, const double *direction)
{
    struct equations *equations = &walker->balance->equations;
    equations_differentiate(equations, x, direction, walker->scratch);
    return walker->scratch[equations->first_scalar];
}

/* vector ← J⁻¹·vector, by Sherman and Morrison's formula for the goal's row. */
static void solve(const struct walker *walker, const double *x, double *vector)
{
    const double wanted = vector[walker->balance->equations.first_scalar];
    estimator_solve(&walker->balance->estimator, vector);
    if (walker->border > 0)
        vector_add(walker->size, (wanted - goal_rate(walker, x, vector)) / walker->pivot,
                   walker->goal_column, vector);
}

/* Sets `correction` for the equations as they are evaluated, and returns its length. */
static double find_correction(const struct walker *walker, const struct waypoint *point)
{
    vector_scale(walker->size, -1, walker->balance->equations.residual, walker->correction);
    solve(walker, point->x, walker->correction);
    vector_add(walker->size, -inner(walker, point->tangent, walker->correction), point->tangent,
               walker->correction);
    return sqrt(inner(walker, walker->correction, walker->correction));
}

/* One more correction with the same factors, if it is much shorter than the last. */
static bool correct_cheaply(const struct walker *walker, struct waypoint *point)
{
    equations_evaluate(&walker->balance->equations, point->x, true);
    const double length = find_correction(walker, point);
    if (!(length < 0.4 * point->remainder))
        return false;
    vector_add(walker->size, 1, walker->correction, point->x);
    point->remainder = length;
    return true;
}

/* Makes one correction, and renews the tangent near the one that is there. Returns the sign of the
 * determinant, or 0 if there is none. */
static int correct(struct walker *walker, struct waypoint *point)
{
    struct estimator *estimator = &walker->balance->estimator;
    struct equations *equations = &walker->balance->equations;
    const int size = walker->size;
    const int border = walker->border;
    vector_multiply(size, walker->weights, point->tangent, equations->rows[border]);
    equations->offsets[border] = vector_dot(size, equations->rows[border], point->x);
    equations_evaluate(equations, point->x, true);
    equations_linearise(equations, point->x);
    if (estimator_refresh(estimator, NAN) != NNM_OK)
        return 0;
    vector_clear(size, walker->goal_column);
    walker->goal_column[equations->first_scalar] = 1;
    estimator_solve(estimator, walker->goal_column);
    walker->pivot = border > 0 ? goal_rate(walker, point->x, walker->goal_column) : 1;

    vector_clear(size, point->tangent);
    point->tangent[equations->first_scalar + border] = 1;
    solve(walker, point->x, point->tangent);
    vector_scale(size, 1 / sqrt(inner(walker, point->tangent, point->tangent)), point->tangent,
                 point->tangent);
    point->remainder = find_correction(walker, point);
    vector_add(size, 1, walker->correction, point->x);
    return isfinite(point->remainder) ? estimator_sign(estimator) * (walker->pivot > 0 ? 1 : -1)
                                      : 0;
}

static void orient(const struct walker *walker, struct waypoint *point, int sign)
{
    vector_scale(walker->size, sign * walker->orientation, point->tangent, point->tangent);
}

/* Corrects a step. Returns the number of corrections, or 0 if they do not close in. */
static int close_in(struct walker *walker, struct waypoint *point, double step)
{
    double before = INFINITY;
    for (int count = 1; count <= MOST_CORRECTIONS; count++) {
        const int sign = correct(walker, point);
        if (sign == 0 || point->remainder > fmin(0.7 * step, before))
            return 0;
        bool contracts = count > 1 && point->remainder < 0.6 * before;
        before = point->remainder;
        while (point->remainder >= (contracts ? 1 : 0.3) * CLOSE_ENOUGH * step &&
               correct_cheaply(walker, point))
            contracts = true;
        if (point->remainder < (contracts ? 1 : 0.3) * CLOSE_ENOUGH * step) {
            orient(walker, point, sign);
            return count;
        }
    }
    return 0;
}

static bool try_step(struct walker *walker, const struct waypoint *from, struct waypoint *to)
{
    const int size = walker->size;
    const double step = from->step;
    vector_copy(size, from->x, to->x);
    vector_add(size, step, from->tangent, to->x);
    vector_copy(size, from->tangent, to->tangent);
    const int corrections = close_in(walker, to, step);
    if (corrections == 0)
        return false;
    to->step = fmin(step * (corrections == 1 ? 1.5 : corrections == 2 ? 1 : 0.8), LONGEST_STEP);
    if (inner(walker, to->tangent, from->tangent) > 0 ||
        inner(walker, to->tangent, to->x) > inner(walker, to->tangent, from->x))
        return true;
    /* It points back: the step has jumped to another part of the curve, or crossed a branch. */
    if (step > walker->crossing)
        return false;
    walker->orientation *= -1;
    vector_scale(size, -1, to->tangent, to->tangent);
    return true;
}

bool walker_advance(struct walker *walker)
{
    struct waypoint *from = &walker->ring[walker->newest];
    const int next = (walker->newest + 1) % KEPT_WAYPOINTS;
    walker->factored_here = try_step(walker, from, &walker->ring[next]);
    if (walker->factored_here) {
        walker->newest = next;
        walker->earlier = min_int(walker->earlier + 1, KEPT_WAYPOINTS - 2);
        return true;
    }
    from->step /= 2.5;
    /* A shorter step needs its start known more closely. */
    while (!walker_settle(walker, 0.2 * CLOSE_ENOUGH * from->step)) {
        if (walker->earlier-- == 0)
            return false;
        walker->newest = (walker->newest + KEPT_WAYPOINTS - 1) % KEPT_WAYPOINTS;
        from = &walker->ring[walker->newest];
        from->step /= 3;
    }
    return from->step > SHORTEST_STEP;
}

bool walker_settle(struct walker *walker, double tolerance)
{
    struct waypoint *point = walker_here(walker);
    while (walker->factored_here && point->remainder > tolerance && correct_cheaply(walker, point))
        continue;
    for (int count = 0; point->remainder > tolerance; count++) {
        const double before = point->remainder;
        const int sign = correct(walker, point);
        if (sign == 0 || point->remainder > before || count == MOST_CORRECTIONS)
            return false;
        orient(walker, point, sign);
        while (point->remainder > tolerance && correct_cheaply(walker, point))
            continue;
    }
    return true;
}

nnm_status walker_start(struct walker *walker, struct pool *pool, const double *heading,
                        double step)
{
    struct balance *balance = walker->balance;
    struct equations *equations = &balance->equations;
    const int size = walker->size = equations->size;
    walker->weights = TAKE(pool, double, size);
    walker->correction = TAKE(pool, double, size);
    walker->goal_column = TAKE(pool, double, size);
    walker->scratch = TAKE(pool, double, size);
    for (int i = 0; i < KEPT_WAYPOINTS; i++)
        walker->ring[i] =
            (struct waypoint){TAKE(pool, double, size), .tangent = TAKE(pool, double, size)};
    if (pool->failed)
        return NNM_NO_MEMORY;
    struct waypoint *start = walker_here(walker);
    vector_copy(size, balance->x, start->x);
    vector_copy(size, heading, start->tangent);
    start->step = step;
    choose_weights(walker);
    equations_evaluate(equations, balance->x, true);
    equations_linearise(equations, balance->x);
    if (estimator_build(&balance->estimator, equations, NAN, COUPLING_ALL) == NNM_NO_MEMORY)
        return NNM_NO_MEMORY;
    const int sign = correct(walker, start);
    walker->orientation = walker->orientation ? walker->orientation : sign;
    orient(walker, start, sign);
    return sign ? NNM_OK : NNM_NOT_CONVERGED;
}
