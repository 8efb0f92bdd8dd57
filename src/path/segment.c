#include "path/segment.h"

#include "base/maths.h"

enum { MAX_FOLD_STEPS = 30 };

nnm_status solve_refined(struct refiner *refiner, struct mix guess,
                         const struct conditions *conditions, double largest_correction,
                         struct point **point)
{
    struct attempt attempt =
        refiner_attempt(refiner, guess, *conditions, point_resolution(guess.points[0]));
    attempt.resolution.parts = guess.points[0]->strain.parts;
    attempt.persistent = true;
    refiner->balance->effort = (struct effort){0};
    balance_allow(refiner->balance);
    TRY(balance_solve(refiner->balance, &attempt, point));
    nnm_status status =
        balance_correction(refiner->balance) < largest_correction ? NNM_OK : NNM_NOT_CONVERGED;
    if (status == NNM_OK)
        status = refine(refiner, conditions, point);
    if (status != NNM_OK) {
        point_free(*point);
        *point = NULL;
        refiner->next = point_resolution(guess.points[0]);
    }
    return status;
}

nnm_status solve_between(const struct locator *locator, const struct station *from,
                         const struct station *to, double share, struct station *between)
{
    const struct axis *axis = &locator->axis;
    *between = (struct station){NULL, from->position + share * (to->position - from->position),
                                .events = 0};
    if (locator->shots) {
        const double first = axis_coordinate(axis, from->point);
        const double coordinate = first + share * (axis_coordinate(axis, to->point) - first);
        return shot_backbone_point(locator->shots, axis_value_at(axis, coordinate),
                                   &between->point);
    }
    const struct mix guess = {2, {from->point, to->point}, {1 - share, share}};
    const struct conditions plane = axis_plane(axis, mix_difference(from->point, to->point));
    const struct resolution other = point_resolution(to->point);
    locator->refiner->next = other;
    return solve_refined(locator->refiner, guess, &plane, 0.05, &between->point);
}

struct axis fold_axis(const struct locator *locator)
{
    struct axis axis = locator->axis;
    if (!locator->refiner->balance->equations.receptance.damping && axis.knob == KNOB_NONE)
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
static nnm_status close_in(const struct locator *locator, const struct axis *axis,
                           struct station three[3], struct curve *made)
{
    const double sense =
        axis_coordinate(axis, three[1].point) > axis_coordinate(axis, three[0].point) ? 1 : -1;
    for (int step = 0; step < MAX_FOLD_STEPS; step++) {
        double gain = 0;
        const double position = vertex(axis, three, &gain);
        /* Near a turn the other quantities go as the root of this one, so it is pushed far. */
        if (!(gain > 1e-3 * locator->refiner->tolerance))
            break;
        const int side = position < three[1].position ? 0 : 2;
        const double share =
            (position - three[1].position) / (three[side].position - three[1].position);
        struct station trial;
        TRY(solve_between(locator, &three[1], &three[side], share, &trial));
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

static bool turns_at(const struct axis *axis, const struct station *station, double tolerance)
{
    const double here = axis_coordinate(axis, station->point);
    const double rise = here - axis_coordinate(axis, station[-1].point);
    const double fall = here - axis_coordinate(axis, station[1].point);
    return rise * fall > 0 && fmax(fabs(rise), fabs(fall)) > 100 * tolerance * fabs(here);
}

nnm_status locate_folds(const struct locator *locator, struct curve *curve)
{
    const struct axis folding = fold_axis(locator);
    const struct axis *axis = &folding;
    for (int at = 1; at + 1 < curve->count; at++) {
        struct station *station = &curve->stations[at];
        if (station->resumes || station[1].resumes || station->events & EVENT_FOLD ||
            !turns_at(axis, station, locator->refiner->tolerance))
            continue;
        struct station three[3] = {station[-1], station[0], station[1]};
        struct curve made = {0};
        nnm_status status = close_in(locator, axis, three, &made);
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
