#include "path/stability.h"

#include <stdlib.h>

#include "base/maths.h"
#include "orbit/motion.h"

enum { MAX_NARROWINGS = 60, MAX_CROSSINGS_A_SEGMENT = 4 };

/* Relative, along the axis. */
static const double BESIDE_FOLD = 1e-3;

static nnm_status keep(struct station *station, struct floquet floquet)
{
    struct pool *pool = &station->point->pool;
    floquet.multipliers = pool_copy(pool, floquet.multipliers, 2 * (size_t)floquet.modes,
                                    sizeof *floquet.multipliers);
    const struct floquet *kept = pool_copy(pool, &floquet, 1, sizeof floquet);
    station->floquet = pool->failed ? NULL : kept;
    return station->floquet ? NNM_OK : NNM_NO_MEMORY;
}

nnm_status examine(struct periodic *periodic, const struct equations *equations,
                   struct station *station)
{
    struct motion motion;
    struct floquet floquet;
    nnm_status status = motion_init(&motion, equations, station->point);
    if (status == NNM_OK)
        status = motion_trace(&motion);
    if (status == NNM_OK)
        status = periodic_floquet(periodic, &motion.orbit,
                                  motion.history.strain ? &motion.history : NULL, &floquet, NULL);
    motion_release(&motion);
    return status == NNM_OK                                     ? keep(station, floquet)
           : status == NNM_NO_MEMORY || status == NNM_CANCELLED ? status
                                                                : NNM_OK;
}

static int escapes(const struct station *station)
{
    const int *outside = station->floquet->outside;
    return outside[ESCAPE_ABOVE_ONE] + outside[ESCAPE_BELOW_MINUS_ONE] + outside[ESCAPE_COMPLEX];
}

/* The way of escape whose count differs; a real one first, since it may come of a complex pair. */
static enum escape changed_kind(const struct station ends[2])
{
    for (int kind = 0; kind < ESCAPE_COMPLEX; kind++)
        if ((ends[0].floquet->outside[kind] - ends[1].floquet->outside[kind]) % 2)
            return kind;
    return ends[0].floquet->outside[ESCAPE_COMPLEX] != ends[1].floquet->outside[ESCAPE_COMPLEX]
               ? ESCAPE_COMPLEX
           : ends[0].floquet->outside[ESCAPE_ABOVE_ONE] !=
                   ends[1].floquet->outside[ESCAPE_ABOVE_ONE]
               ? ESCAPE_ABOVE_ONE
               : ESCAPE_BELOW_MINUS_ONE;
}

static double separation(const struct station ends[2])
{
    const struct point *a = ends[0].point;
    const struct point *b = ends[1].point;
    return fmax(
        fmax(fabs(a->energy / b->energy - 1), fabs(a->tuning.omega2 / b->tuning.omega2 - 1)),
        fabs(a->amplitude - b->amplitude) / fmax(a->amplitude, DBL_MIN));
}

/* Just past where the test function's chord crosses zero, towards the end that has moved least; so
 * both ends close in. Every third step bisects, in case another multiplier is setting the test. */
static double next_share(const struct station ends[2], int step)
{
    const enum escape kind = changed_kind(ends);
    const double first = ends[0].floquet->test[kind];
    const double second = ends[1].floquet->test[kind];
    if (step % 3 == 2 || !(first * second < 0) || kind == ESCAPE_COMPLEX)
        return 0.5;
    const double share = first / (first - second);
    return clamp(share + (share < 0.5 ? 0.01 * share + 1e-4 : -0.01 * (1 - share) - 1e-4), 1e-4,
                 1 - 1e-4);
}

struct narrower {
    const struct path *path;
    struct periodic *periodic;
    struct curve made; /* owns the stations tried */
};

/* Narrows two stations down on the first change of the count between them. */
static nnm_status narrow(struct narrower *narrower, struct station ends[2])
{
    const struct refiner *refiner = narrower->path->refiner;
    const double span = fabs(ends[1].position - ends[0].position);
    for (int step = 0; step < MAX_NARROWINGS; step++) {
        if (separation(ends) < 10 * refiner->tolerance)
            return NNM_OK;
        /* The points' own errors may keep them apart; a real jump keeps them far apart. */
        if (fabs(ends[1].position - ends[0].position) < refiner->tolerance * span)
            break;
        struct station trial;
        const nnm_status status =
            solve_between(narrower->path, &ends[0], &ends[1], next_share(ends, step), &trial);
        if (status == NNM_NOT_CONVERGED)
            break;
        TRY(status);
        TRY(curve_append(&narrower->made, trial));
        struct station *kept = curve_back(&narrower->made, 0);
        TRY(examine(narrower->periodic, &refiner->balance->equations, kept));
        if (!kept->floquet)
            break;
        ends[escapes(kept) != escapes(&ends[0])] = *kept;
    }
    return separation(ends) < fmax(1e-4, 10 * refiner->tolerance) ? NNM_OK : NNM_NOT_CONVERGED;
}

/* A fold that the stations alone did not show lies beyond both its neighbours. */
static bool is_hidden_fold(const struct path *path, const struct station *before,
                           const struct point *point)
{
    const struct axis axis = fold_axis(path);
    const double here = axis_coordinate(&axis, point);
    return (here - axis_coordinate(&axis, before[0].point)) *
               (here - axis_coordinate(&axis, before[1].point)) >
           0;
}

static nnm_status insert_event(const struct path *path, struct curve *curve, int at,
                               const struct station ends[2])
{
    static const enum event EVENTS[ESCAPES] = {EVENT_BRANCH_POINT, EVENT_PERIOD_DOUBLING,
                                               EVENT_TORUS};
    unsigned event = EVENTS[changed_kind(ends)];
    if (event == EVENT_BRANCH_POINT &&
        is_hidden_fold(path, &curve->stations[at - 1], ends[1].point))
        event = EVENT_FOLD;
    if (ends[1].point == curve->stations[at].point) {
        curve->stations[at].events |= event;
        return NNM_OK;
    }
    TRY(curve_insert(
        curve, at, (struct station){point_copy(ends[1].point), ends[1].position, .events = event}));
    return keep(&curve->stations[at], *ends[1].floquet);
}

/* Whether one multiplier passes +1 between two stations, and nothing else changes. */
static bool passes_one(const struct curve *curve, int from, int to)
{
    if (from < 0 || to >= curve->count)
        return false;
    const struct station ends[] = {curve->stations[from], curve->stations[to]};
    return ends[0].floquet && ends[1].floquet && abs(escapes(&ends[0]) - escapes(&ends[1])) == 1 &&
           changed_kind(ends) == ESCAPE_ABOVE_ONE;
}

/* A fold takes one multiplier through 1. The multipliers' errors may put that a little way off, on
 * either side. */
static bool fold_explains(const struct path *path, const struct curve *curve, int at)
{
    const struct axis axis = fold_axis(path);
    for (int way = -1; way <= 1; way += 2) {
        const int first = at + (way > 0);
        const double here = axis_coordinate(&axis, curve->stations[first].point);
        for (int fold = first; fold >= 0 && fold < curve->count; fold += way) {
            const struct station *station = &curve->stations[fold];
            if (fabs(axis_coordinate(&axis, station->point) - here) > BESIDE_FOLD * fabs(here))
                break;
            if (station->events & EVENT_FOLD &&
                passes_one(curve, min_int(at, fold - 1), max_int(at + 1, fold + 1)) &&
                (fold == first || passes_one(curve, at, at + 1)))
                return true;
        }
    }
    return false;
}

static nnm_status search_segment(struct narrower *narrower, struct curve *curve, int at)
{
    struct station ends[2] = {curve->stations[at], curve->stations[at + 1]};
    if (!ends[0].floquet || !ends[1].floquet || ends[1].resumes || ends[1].jumps ||
        escapes(&ends[0]) == escapes(&ends[1]) || fold_explains(narrower->path, curve, at))
        return NNM_OK;
    nnm_status status = narrow(narrower, ends);
    const bool at_fold =
        (ends[0].events | ends[1].events) & EVENT_FOLD && changed_kind(ends) == ESCAPE_ABOVE_ONE;
    if (status == NNM_OK && !at_fold)
        status = insert_event(narrower->path, curve, at + 1, ends);
    curve_release(&narrower->made);
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

nnm_status locate_bifurcations(const struct path *path, struct periodic *periodic,
                               struct curve *curve)
{
    struct narrower narrower = {path, periodic, {0}};
    for (int at = 0; at < curve->count; at++) {
        TRY(progress_report(path->progress, "stability", (double)at / curve->count, NULL));
        TRY(examine(periodic, &path->refiner->balance->equations, &curve->stations[at]));
    }
    for (int at = 0, found = 0; at + 1 < curve->count; at++) {
        const int count = curve->count;
        TRY(progress_report(path->progress, "bifurcations", (double)at / curve->count, NULL));
        if (found < MAX_CROSSINGS_A_SEGMENT)
            TRY(search_segment(&narrower, curve, at));
        found = curve->count > count ? found + 1 : 0;
    }
    return NNM_OK;
}
