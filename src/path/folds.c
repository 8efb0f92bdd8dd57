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
        /* Near a turn the other quantities go as the root of this one, so it is pushed far. */
        if (!(gain > 1e-3 * path->refiner->tolerance))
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

/* By more than the stations' errors could feign. */
static bool turns_at(const struct axis *axis, const struct station *station, double tolerance)
{
    const double here = axis_coordinate(axis, station->point);
    const double rise = here - axis_coordinate(axis, station[-1].point);
    const double fall = here - axis_coordinate(axis, station[1].point);
    return rise * fall > 0 && fmax(fabs(rise), fabs(fall)) > 100 * tolerance * fabs(here);
}

nnm_status locate_folds(const struct path *path, struct curve *curve)
{
    const struct axis folding = fold_axis(path);
    const struct axis *axis = &folding;
    for (int at = 1; at + 1 < curve->count; at++) {
        struct station *station = &curve->stations[at];
        if (station->resumes || station[1].resumes || station->events & EVENT_FOLD ||
            !turns_at(axis, station, path->refiner->tolerance))
            continue;
        struct station three[3] = {station[-1], station[0], station[1]};
        struct curve made = {0};
        nnm_status status = close_in(path, axis, three, &made);
        if (status == NNM_OK && three[1].point == station->point) {
            station->events |= EVENT_FOLD;
        } else if (status == NNM_OK) {
            const struct station fold = {point_copy(three[1].point), three[1].position,
                                         .events = EVENT_FOLD};
            status = curve_insert(curve, at + (fold.position > station->position), fold);
            at++;
        }
        curve_release(&made);
        if (status != NNM_NOT_CONVERGED)
            TRY(status);
    }
    return NNM_OK;
}
