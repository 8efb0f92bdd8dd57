#include "path/guide.h"

#include "balance/resolution.h"
#include "base/maths.h"
#include "base/vector.h"
#include "path/refine.h"

enum { UP, DOWN, MAX_STATIONS = 1000, MAX_DETOUR = 100 };

/* Of its linear frequency, to which a mode may dip as it first meets its stops. */
static const double LOWEST_DIP = 0.8;

/* Relative: a value this close to the start's is the start's. */
static const double START_PRECISION = 1e-4;

static const struct structure *structure_of(const struct guide *guide)
{
    return guide->balance->equations.structure;
}

static bool is_rigid(const struct guide *guide)
{
    return guide->mode < structure_of(guide)->basis->rigid;
}

static struct resolution coarsest(const struct guide *guide)
{
    return economical_resolution(&guide->balance->equations.problem,
                                 min_int(FEWEST_HARMONICS, guide->most_harmonics), true);
}

/* The blend at which a rigid-body mode is slow enough to stay rigid. */
static double weak_blend(const struct guide *guide)
{
    const struct basis *basis = structure_of(guide)->basis;
    const double elastic = basis->rigid < basis->modes ? basis->omega2[basis->rigid] : INFINITY;
    return fmin(0.5, 1e-2 * elastic / guide->onset.omega2);
}

/* As much energy as the linear mode can have, and still be a good guess. */
static double start_energy(const struct guide *guide, double near)
{
    const struct onset *onset = &guide->onset;
    const double shape = observed_shape(&guide->balance->equations.receptance, guide->mode);
    const enum goal_kind kind = guide->axis.goal.kind;
    /* A smooth law has the stiffness that the onset found at one amplitude only. */
    if (is_rigid(guide) && !structure_of(guide)->springs.piecewise_linear)
        return weak_blend(guide) * onset->rigid_energy;
    if (is_rigid(guide))
        return kind == GOAL_ENERGY ? near : onset->rigid_energy;
    const double linear =
        fmin(onset->first_contact * (onset->kinked ? 1.0 / 16 : 1 - 1e-12), onset->bend);
    if (isfinite(linear))
        return linear;
    return kind == GOAL_ENERGY      ? near
           : kind == GOAL_AMPLITUDE ? onset->omega2 * square(near / shape) / 2
                                    : 1;
}

static nnm_status solve_from_linear(const struct guide *guide, struct conditions conditions,
                                    double omega2, struct point **point)
{
    struct point *linear = balance_linear_point(guide->balance, guide->mode, omega2,
                                                conditions.goal.value, guide->onset.drift);
    if (!linear)
        return NNM_NO_MEMORY;
    linear->tuning.knob[KNOB_GUIDE] = guide->damping;
    linear->tuning.knob[KNOB_BLEND] = conditions.knob_value;
    const struct attempt attempt = {mix_of(linear), conditions,
                                    fit_cutoff(&guide->balance->equations, coarsest(guide), linear),
                                    1e-9, .persistent = true};
    const nnm_status status = balance_solve(guide->balance, &attempt, point);
    point_free(linear);
    return status;
}

/* Blends the springs in at a fixed energy. An elastic mode starts as the linearised structure's.
 * A rigid-body mode starts on springs so weak that it stays rigid, and goes so far past their gaps
 * that they are nearly linear. */
static nnm_status first_point(const struct guide *guide, double energy, struct point **point)
{
    const struct goal goal = {GOAL_ENERGY, .value = energy};
    const struct axis axis = {goal, KNOB_BLEND, is_rigid(guide) ? 0 : 1};
    double blend = 0;
    double omega2 = guide->onset.omega2;
    if (is_rigid(guide)) {
        blend = fmin(weak_blend(guide), energy / guide->onset.rigid_energy);
        omega2 *= blend;
    }
    /* Unequal stops hold a rigid-body mode off centre. */
    static const double OFFSETS[] = {0, 0.5, -0.5, 0.8, -0.8};
    struct point *weak = NULL;
    nnm_status status = NNM_NOT_CONVERGED;
    for (size_t i = 0; i < (is_rigid(guide) ? sizeof OFFSETS / sizeof *OFFSETS : 1) &&
                       status == NNM_NOT_CONVERGED;
         i++) {
        if (is_rigid(guide))
            guide->onset.drift[guide->mode] = OFFSETS[i];
        status = solve_from_linear(guide, axis_conditions(&axis, blend), omega2, &weak);
    }
    if (status == NNM_OK)
        status = continue_to(guide->balance, weak, axis, 1, coarsest(guide), guide->most_harmonics,
                             point);
    point_free(weak);
    return status;
}

/* Takes the point. */
static nnm_status start_at(struct guide *guide, struct point *start)
{
    struct axis axis = guide->axis;
    if (axis.knob == KNOB_NONE)
        axis.goal.kind = GOAL_ENERGY;
    for (int side = UP; side <= DOWN; side++) {
        guide->sides[side] =
            tracer_new(guide->balance, axis, point_resolution(start), guide->most_harmonics);
        guide->sides[side].fewest_harmonics = coarsest(guide).harmonics;
        /* Lighter guides have failed, and more damping would falsify the trend. */
        if (guide->damping >= SMOOTH_FROM && axis.knob == KNOB_NONE &&
            allows_strides(guide->balance))
            guide->sides[side].strides_from = 1;
    }
    /* A linear start is a solution at any softness, and the first step needs the right one. */
    for (int side = UP;
         side <= DOWN && vector_norm(signals_size(&start->force), start->force.data) == 0; side++)
        guide->sides[side].resolution =
            fit_cutoff(&guide->balance->equations, point_resolution(start), start);
    TRY(curve_append(&guide->sides[UP].curve, (struct station){start, 0, .events = 0}));
    return curve_append(&guide->sides[DOWN].curve,
                        (struct station){point_copy(start), 0, .events = 0});
}

static nnm_status start_from_linear(struct guide *guide, double near)
{
    struct point *start = NULL;
    TRY(first_point(guide, start_energy(guide, near), &start));
    return start_at(guide, start);
}

nnm_status guide_start(struct guide *guide, double near)
{
    if (guide->axis.knob == KNOB_NONE)
        return start_from_linear(guide, near);
    /* A sweep of ε sets off from the structure's own ε, at the goal that is held. */
    struct guide approach = *guide;
    struct point *start = NULL;
    approach.axis.knob = KNOB_NONE;
    nnm_status status = start_from_linear(&approach, guide->axis.goal.value);
    if (status == NNM_OK)
        status = guide_solve(&approach, guide->axis.goal.value, &start);
    guide_release(&approach);
    return status == NNM_OK ? start_at(guide, start) : status;
}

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
        pool_copy(pool, guide->onset.drift, structure_of(guide)->basis->rigid, sizeof(double));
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
    const struct structure *structure = structure_of(guide);
    const struct springs *springs = &structure->springs;
    const struct curve *curve = &guide->sides[UP].curve;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++)
        if (!spring->pieces || !spring_is_contact(spring) ||
            structure->stiffness[spring->entry] != 0)
            return false;
    for (int at = 0; at < curve->count; at++)
        if (point_omega(curve->stations[at].point) < LOWEST_DIP * point_omega(start_point(guide)))
            return true;
    return false;
}

static bool is_rough(const struct guide *guide)
{
    return guide->axis.knob == KNOB_NONE &&
           (sinks(guide) ||
            (guide->damping < SMOOTH_FROM &&
             folds(&guide->sides[UP].curve, structure_of(guide)->springs.states > 0)));
}

bool guide_wants_damping(const struct guide *guide, nnm_status located)
{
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

static nnm_status extend(struct guide *guide, const struct axis *axis, int side, double value)
{
    struct tracer *tracer = &guide->sides[side];
    const double toward = axis->knob != KNOB_NONE ? value : side == UP ? INFINITY : 0;
    const double start = axis_coordinate(axis, start_point(guide)) + axis->knob_floor;
    const double here = axis_coordinate(axis, curve_back(&tracer->curve, 0)->point);
    const double done = log((here + axis->knob_floor) / start) /
                        log((axis_coordinate_of(axis, value) + axis->knob_floor) / start);
    TRY(progress_report(guide->progress, "tracing the trend", fmin(fmax(done, 0), 1), NULL));
    allow_search(guide->balance);
    const nnm_status status = tracer_step(tracer, toward);
    guide->ended[side] =
        status != NNM_OK || is_lost(tracer, side) || tracer->curve.count >= MAX_STATIONS;
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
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
    if (!onset->kinked && !is_rigid(guide) && factor < 1)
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
           (!is_rigid(guide) || coordinate > start * (1 - START_PRECISION));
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
    const double linear = sqrt(structure_of(guide)->basis->omega2[guide->mode]);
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
    return find_sheet(guide, value, MAX_STATIONS, &(struct mix){0});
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
