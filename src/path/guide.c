#include "path/guide.h"

#include "base/maths.h"
#include "linear/closed.h"
#include "path/refine.h"

enum { MAX_STATIONS = 1000, MAX_FAITHFUL_STATIONS = 2000, MAX_DETOUR = 100 };

/* Of its linear frequency, to which a mode may dip as it first meets its stops. */
static const double LOWEST_DIP = 0.8;

/* The fundamental's share of the kinetic energy, below which a light guide is in a resonance. */
static const double SHELF_SHARE = 2.0 / 3;

/* Relative: a value this close to the start's is the start's. */
static const double START_PRECISION = 1e-4;

void guide_release(struct guide *guide)
{
    curve_release(&guide->sides[UP].curve);
    curve_release(&guide->sides[DOWN].curve);
    point_free(guide->scaled);
    guide->scaled = NULL;
    guide->ended[UP] = guide->ended[DOWN] = false;
    guide->shortfall = SHORTFALL_LOST;
}

nnm_status guide_copy(const struct guide *guide, struct balance *balance, struct pool *pool,
                      struct guide *copy)
{
    *copy = *guide;
    copy->balance = copy->sides[UP].balance = copy->sides[DOWN].balance = balance;
    copy->progress = &balance->progress;
    copy->scaled = NULL;
    copy->sides[UP].curve = copy->sides[DOWN].curve = (struct curve){0};
    copy->onset.drift =
        pool_copy(pool, guide->onset.drift, guide_structure(guide)->basis->rigid, sizeof(double));
    for (int side = UP; side <= DOWN; side++)
        for (int at = 0; at < guide->sides[side].curve.count; at++) {
            struct station station = guide->sides[side].curve.stations[at];
            station.point = point_copy(station.point);
            TRY(curve_append(&copy->sides[side].curve, station));
        }
    return pool->failed ? NNM_NO_MEMORY : NNM_OK;
}

static const struct point *start_point(const struct guide *guide)
{
    return guide->sides[UP].curve.stations[0].point;
}

/* Where the guide folds, and so has a value more than once, the least resonant point is the main
 * backbone's. A frequency may recur anywhere, so there the first is taken. */
static bool search(const struct guide *guide, const struct axis *axis, int side, double coordinate,
                   struct bearing *bearing)
{
    const struct curve *curve = &guide->sides[side].curve;
    bool any = false;
    double best = 0;
    for (int at = 0; at + 1 < curve->count; at++) {
        struct bearing found;
        if (!curve_interpolate(curve, axis, at, coordinate, &found.guess, &found.position))
            continue;
        const struct point *nearest = found.guess.points[0];
        if (!any || nearest->lead_share > best) {
            any = true;
            best = axis->goal.kind == GOAL_OMEGA ? INFINITY : nearest->lead_share + 1e-3;
            *bearing = (struct bearing){found.guess, side == UP ? found.position : -found.position,
                                        point_resolution(nearest)};
        }
    }
    return any;
}

/* On its way up a resonance, the guide will come back to the energies that it has passed, and
 * then pass them once more. */
static bool may_fold_back(const struct guide *guide, int side, const struct bearing *bearing)
{
    const struct station *last = curve_back(&guide->sides[side].curve, 0);
    const double rise = log(last[0].point->energy / last[-1].point->energy);
    const double loss = log(last[-1].point->lead_share / last[0].point->lead_share);
    const double beyond = last->point->energy / bearing->guess.points[0]->energy;
    return side == UP && guide->axis.knob == KNOB_NONE &&
           (rise < 0 || loss > 0.5 * rise || beyond < 1) && beyond < 4;
}

/* Whether the trace has got no further for many steps, or has come back past its start. */
static bool is_lost(const struct tracer *tracer, int side)
{
    const struct curve *curve = &tracer->curve;
    const double sense = side == UP ? 1 : -1;
    int farthest = 0;
    for (int at = 1; at < curve->count; at++)
        if (sense * axis_coordinate(&tracer->axis, curve->stations[at].point) >
            sense * axis_coordinate(&tracer->axis, curve->stations[farthest].point))
            farthest = at;
    const double ratio = curve_back(curve, 0)->point->energy / curve->stations[0].point->energy;
    return curve->count - farthest > MAX_DETOUR ||
           (tracer->axis.knob == KNOB_NONE && sense * log(ratio) < -1);
}

/* Where friction takes as much as a smooth guide is given, a fold is the mode's own too. */
static bool folds(const struct curve *curve, bool rubs)
{
    double highest = 0;
    for (int at = 0; at < curve->count; at++) {
        const struct point *point = curve->stations[at].point;
        const struct resolution before =
            point_resolution(curve->stations[max_int(at - 1, 0)].point);
        /* A change of resolution shifts the curve, which is no fold. */
        if (before.harmonics != point->strain.harmonics ||
            before.cutoff != point->resolution.cutoff ||
            (rubs && point->tuning.zeta > guide_ratio(SMOOTH_FROM) / 2))
            highest = 0;
        if (point->energy < 0.99 * highest)
            return true;
        highest = fmax(highest, point->energy);
    }
    return false;
}

/* Stops that are open at rest only raise a mode's frequency, so a guide that has fallen well below
 * its start has gone over to a lower mode. */
static bool sinks(const struct guide *guide)
{
    const struct curve *curve = &guide->sides[UP].curve;
    for (int at = 0; at < curve->count; at++)
        if (point_omega(curve->stations[at].point) < LOWEST_DIP * point_omega(start_point(guide)))
            return has_open_stops(guide_structure(guide));
    return false;
}

/* A resonance that is so broad need not fold, and its shelf leads away from the mode for good. */
static bool is_on_shelf(const struct guide *guide)
{
    const struct curve *curve = &guide->sides[UP].curve;
    for (int at = 0; at < curve->count; at++)
        if (curve->stations[at].point->lead_share < SHELF_SHARE)
            return guide->balance->equations.problem.kind->damped &&
                   has_open_stops(guide_structure(guide));
    return false;
}

static bool is_rough(const struct guide *guide)
{
    return guide->axis.knob == KNOB_NONE && !guide->faithful &&
           (sinks(guide) ||
            (guide->damping < SMOOTH_FROM &&
             (is_on_shelf(guide) ||
              folds(&guide->sides[UP].curve, guide_structure(guide)->springs.states > 0))));
}

bool guide_wants_damping(const struct guide *guide, nnm_status located)
{
    if (guide->faithful)
        return false;
    return located == NNM_OK ? is_rough(guide)
                             : located == NNM_NOT_CONVERGED && guide->shortfall == SHORTFALL_LOST;
}

/* Whether the coordinate cannot be met further on, and why. */
static bool falls_short(struct guide *guide, const struct axis *axis, int side, double coordinate)
{
    const struct curve *curve = &guide->sides[side].curve;
    const struct point *last = curve_back(curve, 0)->point;
    const double here = axis_coordinate(axis, last);
    const bool far = fabs(log(last->energy / start_point(guide)->energy)) > log(ENERGY_SPAN);
    const bool recedes =
        (coordinate - here) * (here - axis_coordinate(axis, start_point(guide))) < 0;
    if (last->tuning.omega2 < SLOWEST * start_point(guide)->tuning.omega2)
        guide->shortfall = SHORTFALL_SEPARATRIX;
    else if (far && (recedes || curve_levels_off(curve, axis)))
        guide->shortfall = SHORTFALL_LEVELS_OFF;
    else if (guide->ended[side] || is_rough(guide))
        guide->shortfall = SHORTFALL_LOST;
    else
        return false;
    return true;
}

nnm_status guide_step(struct guide *guide, int side, double toward)
{
    struct tracer *tracer = &guide->sides[side];
    allow_search(guide->balance);
    const nnm_status status = tracer_step(tracer, toward);
    guide->ended[side] =
        status != NNM_OK ||
        (guide->faithful ? tracer->curve.count >= MAX_FAITHFUL_STATIONS
                         : is_lost(tracer, side) || tracer->curve.count >= MAX_STATIONS);
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

static nnm_status extend(struct guide *guide, const struct axis *axis, int side, double value)
{
    const struct tracer *tracer = &guide->sides[side];
    const double toward = axis->knob != KNOB_NONE ? value : side == UP ? INFINITY : 0;
    const double start = axis_coordinate(axis, start_point(guide)) + axis->knob_floor;
    const double here = axis_coordinate(axis, curve_back(&tracer->curve, 0)->point);
    const double done = log((here + axis->knob_floor) / start) /
                        log((axis_coordinate_of(axis, value) + axis->knob_floor) / start);
    TRY(progress_report(guide->progress, "tracing the trend", fmin(fmax(done, 0), 1), NULL));
    TRY(guide_step(guide, side, toward));
    return side == UP ? guide_avoid_swap(guide) : NNM_OK;
}

static nnm_status scale_start(struct guide *guide, double factor, struct bearing *bearing)
{
    point_free(guide->scaled);
    guide->scaled = point_copy(start_point(guide));
    if (!guide->scaled)
        return NNM_NO_MEMORY;
    point_scale(guide->scaled, factor);
    /* A smooth law has moved ω² in proportion to the energy. */
    const struct onset *onset = &guide->onset;
    if (!onset->kinked && !guide_is_rigid(guide) && factor < 1)
        guide->scaled->tuning.omega2 +=
            (1 - square(factor)) * (onset->omega2 - guide->scaled->tuning.omega2);
    *bearing =
        (struct bearing){mix_of(guide->scaled), log(factor), point_resolution(guide->scaled)};
    return NNM_OK;
}

/* Below its start, an elastic mode only changes its size. */
static bool is_scalable(const struct guide *guide, const struct axis *axis, double coordinate)
{
    const double start = axis_coordinate(axis, start_point(guide));
    return axis->knob == KNOB_NONE && axis->goal.kind != GOAL_OMEGA &&
           coordinate < start * (1 + START_PRECISION) &&
           (!guide_is_rigid(guide) || coordinate > start * (1 - START_PRECISION));
}

/* The start moves a little when the first steps change the resolution. */
static nnm_status locate_on(struct guide *guide, const struct axis *axis, int side, double value,
                            struct bearing *bearing)
{
    const double coordinate = axis_coordinate_of(axis, value);
    for (;;) {
        if (is_scalable(guide, axis, coordinate))
            return scale_start(guide, coordinate / axis_coordinate(axis, start_point(guide)),
                               bearing);
        const bool found = search(guide, axis, side, coordinate, bearing);
        if ((found && !may_fold_back(guide, side, bearing)) ||
            falls_short(guide, axis, side, coordinate))
            return found ? NNM_OK : NNM_NOT_CONVERGED;
        TRY(extend(guide, axis, side, value));
    }
}

static nnm_status locate_along(struct guide *guide, const struct axis *axis, double value,
                               struct bearing *bearing)
{
    const double coordinate = axis_coordinate_of(axis, value);
    const double start = axis_coordinate(axis, start_point(guide));
    const bool by_knob = axis->knob != KNOB_NONE;
    if (fabs(coordinate - start) <= 1e-8 * (fabs(start) + axis->knob_floor))
        return scale_start(guide, by_knob || axis->goal.kind == GOAL_OMEGA ? 1 : coordinate / start,
                           bearing);
    if (by_knob || axis->goal.kind != GOAL_OMEGA)
        return locate_on(guide, axis, coordinate < start ? DOWN : UP, value, bearing);
    const double linear = sqrt(guide_structure(guide)->basis->omega2[guide->mode]);
    const bool below = (coordinate - linear) * (start - coordinate) > 0 && !guide->onset.kinked;
    return locate_on(guide, axis, below ? DOWN : UP, value, bearing);
}

nnm_status guide_locate(struct guide *guide, double value, struct bearing *bearing)
{
    return locate_along(guide, &guide->axis, value, bearing);
}

nnm_status guide_trend(struct guide *guide, const struct point *point, double *omega)
{
    const struct axis *traced = &guide->sides[UP].axis;
    const struct allowance allowed = guide->balance->allowed;
    struct bearing bearing;
    const nnm_status status = locate_along(
        guide, traced, axis_value_at(traced, axis_coordinate(traced, point)), &bearing);
    *omega = status == NNM_OK ? sqrt(mix_tuning(&bearing.guess).omega2) : NAN;
    guide->balance->allowed = allowed;
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

nnm_status guide_solve(struct guide *guide, double value, struct point **point)
{
    struct bearing bearing;
    TRY(guide_locate(guide, value, &bearing));
    return solve_or_continue(guide->balance, bearing.guess, guide->axis, value,
                             guide->most_harmonics, point);
}

/* Goes through the sheets up to that one, and returns their number. */
static int find_sheet(const struct guide *guide, double value, int sheet, struct mix *guess)
{
    const struct curve *curve = &guide->sides[UP].curve;
    const double coordinate = axis_coordinate_of(&guide->axis, value);
    double position = 0;
    int count = 0;
    for (int at = 0; at + 1 < curve->count && count <= sheet; at++)
        count += curve_interpolate(curve, &guide->axis, at, coordinate, guess, &position);
    return count;
}

int guide_sheets(const struct guide *guide, double value)
{
    return find_sheet(guide, value, MAX_FAITHFUL_STATIONS, &(struct mix){0});
}

struct mix guide_sheet(const struct guide *guide, double value, int sheet)
{
    struct mix guess = {0};
    find_sheet(guide, value, sheet, &guess);
    return guess;
}

void guide_extent(const struct guide *guide, double extent[2])
{
    extent[0] = INFINITY;
    extent[1] = -INFINITY;
    for (int side = UP; side <= DOWN; side++) {
        const struct curve *curve = &guide->sides[side].curve;
        for (int i = 0; i < curve->count; i++) {
            const double coordinate = axis_coordinate(&guide->axis, curve->stations[i].point);
            extent[0] = fmin(extent[0], axis_value_at(&guide->axis, coordinate));
            extent[1] = fmax(extent[1], axis_value_at(&guide->axis, coordinate));
        }
    }
}
