/* Locating where a curve turns back. */
#include "base/maths.h"
#include "path/path.h"

enum { MAX_FOLD_STEPS = 30 };

struct axis fold_axis(const struct path *path)
{
    struct axis axis = path->axis;
    if (!refiner_problem(path->refiner)->kind->forced && axis.knob == KNOB_NONE)
        axis.goal.kind = GOAL_ENERGY;
    return axis;
}

/* The position at which the parabola through three stations turns. */
static double vertex(const struct axis *axis, const struct station three[3], double *gain)
{
    const double middle = axis_coordinate(axis, three[1].point);
    const double before = three[1].position - three[0].position;
    const double after = three[2].position - three[1].position;
    const double rise = (middle - axis_coordinate(axis, three[0].point)) / before;
    const double fall = (axis_coordinate(axis, three[2].point) - middle) / after;
    const double bend = (fall - rise) / (before + after);
    const double offset = -(rise + bend * before) / (2 * bend);
    *gain = fabs(bend * offset * offset / middle);
    return three[1].position + offset;
}

/* Narrows three stations down on the turn between them. The new ones belong to `made`. */
static nnm_status close_in(const struct path *path, const struct axis *axis,
                           struct station three[3], struct curve *made)
{
    const double sense =
        axis_coordinate(axis, three[1].point) > axis_coordinate(axis, three[0].point) ? 1 : -1;
    for (int step = 0; step < MAX_FOLD_STEPS; step++) {
        double gain = 0;
        const double position = vertex(axis, three, &gain);
        /* Near a turn the other quantities go as the root of this one, so it is pushed far. But
         * points whose work was bounded scatter by their error, and far less cannot be gained. */
        const double tolerance = path->refiner->tolerance;
        const double scatter =
            refiner_is_strict(path->refiner) ? 0 : fmax(three[1].point->error - tolerance, 0);
        if (!(gain > 1e-3 * tolerance + 0.1 * scatter))
            break;
        const int side = position < three[1].position ? 0 : 2;
        const double share =
            (position - three[1].position) / (three[side].position - three[1].position);
        struct station trial;
        TRY(solve_between(path, &three[1], &three[side], share, &trial));
        TRY(curve_append(made, trial));
        if (sense * (axis_coordinate(axis, trial.point) - axis_coordinate(axis, three[1].point)) >
            0) {
            three[2 - side] = three[1];
            three[1] = trial;
        } else {
            three[side] = trial;
        }
    }
    return NNM_OK;
}

/* By more than the iterations' remainders could feign. */
static bool turns_at(const struct axis *axis, const struct station *station)
{
    if (station->resumes || station[1].resumes)
        return false;
    const double here = axis_coordinate(axis, station->point);
    const double rise = here - axis_coordinate(axis, station[-1].point);
    const double fall = here - axis_coordinate(axis, station[1].point);
    const double noise = 10 * station->point->effort.remainder + 1e3 * DBL_EPSILON;
    return rise * fall > 0 && fmax(fabs(rise), fabs(fall)) > noise * fabs(here);
}

/* Solves a station again with more harmonics, on the plane across its curve. One that stands for an
 * event, or ends a piece, must stay where it is; and a softened stop is as hard as its work
 * allowed. */
static nnm_status raise_station(const struct path *path, struct curve *curve, int at,
                                struct resolution finest, bool *raised)
{
    struct station *station = &curve->stations[at];
    if (station->point->strain.harmonics >= finest.harmonics || station->events || at == 0 ||
        at + 1 == curve->count || station->resumes || station[1].resumes ||
        station->point->resolution.cutoff > 0)
        return NNM_OK;
    const struct conditions plane =
        axis_plane(&path->axis, mix_difference(station[1].point, station[-1].point));
    struct point *point = NULL;
    const nnm_status status = solve_as_resolved(
        path->refiner, refiner_attempt(path->refiner, mix_of(station->point), plane, finest),
        &point);
    if (status != NNM_OK)
        return status == NNM_NOT_CONVERGED ? NNM_OK : status;
    point_free(station->point);
    station->point = point;
    *raised = true;
    return NNM_OK;
}

/* Stations of different resolutions lie on slightly different curves, and may feign a turn. So at
 * each turn the three are given the finest, and a turn that stays is one of a single curve. */
static nnm_status level_turns(const struct path *path, const struct axis *axis, struct curve *curve)
{
    for (int at = 1; at + 1 < curve->count; at++) {
        const struct station *station = &curve->stations[at];
        if (station->events & EVENT_FOLD || !turns_at(axis, station))
            continue;
        struct resolution finest = point_resolution(station->point);
        bool raised = false;
        for (int side = -1; side <= 1; side += 2)
            finest = resolution_at_least(finest, point_resolution(station[side].point));
        for (int side = -1; side <= 1; side++)
            TRY(raise_station(path, curve, at + side, finest, &raised));
        at = raised ? max_int(at - 3, 0) : at;
    }
    return NNM_OK;
}

/* Where the turn cannot be closed in on, as at a corner, the best point so far stands for it. */
static nnm_status mark_fold(const struct path *path, const struct axis *axis, struct curve *curve,
                            int at)
{
    struct station *station = &curve->stations[at];
    struct station three[3] = {station[-1], station[0], station[1]};
    struct curve made = {0};
    nnm_status status = close_in(path, axis, three, &made);
    status = status == NNM_NOT_CONVERGED ? NNM_OK : status;
    if (three[1].point == station->point) {
        station->events |= EVENT_FOLD;
    } else if (status == NNM_OK) {
        const struct station fold = {point_copy(three[1].point), three[1].position,
                                     .events = EVENT_FOLD};
        status = curve_insert(curve, at + (fold.position > station->position), fold);
    }
    curve_release(&made);
    return status;
}

nnm_status locate_folds(const struct path *path, struct curve *curve)
{
    const struct axis axis = fold_axis(path);
    TRY(level_turns(path, &axis, curve));
    for (int at = 1; at + 1 < curve->count; at++)
        if (!(curve->stations[at].events & EVENT_FOLD) && turns_at(&axis, &curve->stations[at]))
            TRY(mark_fold(path, &axis, curve, at));
    return NNM_OK;
}
