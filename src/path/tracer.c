#include "path/tracer.h"

#include "balance/resolution.h"
#include "base/maths.h"
#include "path/corner.h"
#include "path/refine.h"

static const double FIRST_STEP = 0.03;
static const double SHORTEST_STEP = 1e-9;
/* A correction beyond this share of the step may have jumped to another curve; but a step as short
 * as CORNER may turn as it likes, since the curve has corners where a contact begins. */
static const double SHARPEST_TURN = 0.5;
static const double CORNER = 3e-4;
static const double NEAR_CORNER = 3e-3;
enum { MAX_STEPS_TO_REACH = 300, MOST_LEAPS = 5 };

/* The unknowns from which a stride is dear, and the harmonics from which any step is that meets the
 * folds of a softened stop or a slider. */
enum { DEAR_STRIDE = 256, DEAR_HARMONICS = 64 };
static const double STRIDE_OPERATIONS = 1e10;

struct tracer tracer_new(struct balance *balance, struct axis axis, struct resolution resolution,
                         int most_harmonics)
{
    return (struct tracer){
        .balance = balance,
        .axis = axis,
        .resolution = resolution,
        .fewest_harmonics = resolution.harmonics,
        .most_harmonics = max_int(most_harmonics, resolution.harmonics),
        .step = FIRST_STEP,
        .longest = 0.3,
        .deviation = 3e-3,
        .roughness = 1e-3,
        .longest_along = INFINITY,
        .spare_work = INFINITY,
    };
}

static nnm_status correct(const struct tracer *tracer, struct mix guess,
                          struct conditions conditions, struct point **point)
{
    const struct attempt attempt = {guess, conditions, tracer->resolution,
                                    .tolerance = clamp(1e-4 * tracer->step, 1e-11, 1e-6)};
    return balance_solve(tracer->balance, &attempt, point);
}

/* The guess for a step along the axis from a single point. */
static struct mix stretch(const struct axis *axis, const struct point *point, double coordinate,
                          struct point **scaled)
{
    *scaled = point_copy(point);
    if (*scaled && axis->knob == KNOB_NONE && axis->goal.kind != GOAL_OMEGA)
        point_scale(*scaled, coordinate / axis_coordinate(axis, point));
    return mix_of(*scaled);
}

static nnm_status launch(struct tracer *tracer, double toward)
{
    const struct axis *axis = &tracer->axis;
    const struct point *start = curve_back(&tracer->curve, 0)->point;
    const struct mix origin = mix_of(start);
    const double from = axis_coordinate(axis, start);
    const double size = fabs(from) + axis->knob_floor;
    const double longest = fmin(tracer->longest_along, axis->knob == KNOB_NONE ? tracer->step : 1);
    double change = clamp(axis_coordinate_of(axis, toward) - from, -longest * size, longest * size);
    while (fabs(change) > SHORTEST_STEP * size) {
        struct point *scaled = NULL;
        struct point *point = NULL;
        const struct mix guess = stretch(axis, start, from + change, &scaled);
        const struct conditions conditions =
            axis_conditions(axis, axis_value_at(axis, from + change));
        const nnm_status status =
            scaled ? correct(tracer, guess, conditions, &point) : NNM_NO_MEMORY;
        point_free(scaled);
        if (status != NNM_NOT_CONVERGED)
            TRY(status);
        const double moved = point ? balance_distance(tracer->balance, &origin) : INFINITY;
        if (moved < 2 * tracer->step && balance_correction(tracer->balance) < tracer->step) {
            const double length = axis->knob == KNOB_NONE ? moved : hypot(moved, change / size);
            tracer->step = fmin(length, tracer->longest);
            tracer->smooth = 2;
            return curve_append(&tracer->curve,
                                (struct station){point,
                                                 curve_back(&tracer->curve, 0)->position + length,
                                                 .events = 0});
        }
        point_free(point);
        change /= 4;
    }
    return NNM_NOT_CONVERGED;
}

static struct mix predict(const struct tracer *tracer)
{
    const struct station *last = curve_back(&tracer->curve, 0);
    const double length = last[0].position - last[-1].position;
    const double at[] = {0, -length, -length - tracer->earlier_length};
    const struct point *points[3];
    for (int i = 0; i < tracer->smooth; i++)
        points[i] = last[-i].point;
    return mix_through(tracer->smooth, points, at, tracer->step);
}

/* On a plane normal to the heading, or with a marker on those of corner.h. */
static nnm_status try_step(struct tracer *tracer, const struct point *marker)
{
    struct curve *curve = &tracer->curve;
    const struct station last = *curve_back(curve, 0);
    const struct mix origin = mix_of(last.point);
    const struct mix guess = predict(tracer);
    struct mix normal = guess;
    normal.weights[0] -= 1;
    if (marker)
        normal = mix_difference(marker, last.point);
    struct point *point = NULL;
    TRY(correct(tracer, guess, axis_plane(&tracer->axis, normal), &point));

    const double correction = balance_correction(tracer->balance);
    const double moved = balance_distance(tracer->balance, &origin);
    const bool turns_sharply = correction > SHARPEST_TURN * moved && moved > CORNER && !marker;
    if (turns_sharply || correction > 10 * tracer->deviation) {
        point_free(point);
        return NNM_NOT_CONVERGED;
    }
    const double growth =
        fmin(cbrt(tracer->deviation / correction), sqrt(0.1 * moved / correction));
    tracer->step = fmin(moved * clamp(growth, 0.5, 2), tracer->longest);
    tracer->smooth = correction > SHARPEST_TURN * moved ? 2 : 3;
    const struct mix echo = {3, {point, last.point, curve_back(curve, 1)->point}, {1, 1, -1}};
    tracer->earlier_length = balance_distance(tracer->balance, &echo);
    return curve_append(curve, (struct station){point, last.position + moved, .events = 0});
}

static nnm_status try_round_corner(struct tracer *tracer)
{
    const struct mix guess = predict(tracer);
    struct point *marker = NULL;
    TRY(mark_corner(&tracer->balance->equations, &guess, &marker));
    const nnm_status status = try_step(tracer, marker);
    point_free(marker);
    return status;
}

/* As a slider with two tangents begins to slip, nothing holds its mean position across the motion,
 * so the equations are singular there. Ever longer steps are tried to land beyond. */
static nnm_status leap(struct tracer *tracer)
{
    const struct station last = *curve_back(&tracer->curve, 0);
    const struct mix origin = mix_of(last.point);
    const struct mix heading = mix_difference(last.point, curve_back(&tracer->curve, 1)->point);
    tracer->smooth = 2;
    for (int tries = 1; tries <= MOST_LEAPS; tries++) {
        tracer->step = ldexp(NEAR_CORNER, tries);
        const struct attempt attempt = {predict(tracer), axis_plane(&tracer->axis, heading),
                                        tracer->resolution, 1e-6, .persistent = true};
        struct point *point = NULL;
        const nnm_status status = balance_solve(tracer->balance, &attempt, &point);
        const double moved = point ? balance_distance(tracer->balance, &origin) : INFINITY;
        if (moved < tracer->longest)
            return curve_append(&tracer->curve,
                                (struct station){point, last.position + moved, .events = 0});
        point_free(point);
        if (status != NNM_NOT_CONVERGED)
            TRY(status);
    }
    return NNM_NOT_CONVERGED;
}

static nnm_status advance(struct tracer *tracer)
{
    const struct station *last = curve_back(&tracer->curve, 0);
    const double along = axis_coordinate(&tracer->axis, last[0].point);
    const double change = fabs(along - axis_coordinate(&tracer->axis, last[-1].point));
    const bool rising = along > axis_coordinate(&tracer->axis, last[-1].point);
    const double allowed = tracer->longest_along * (fabs(along) + tracer->axis.knob_floor);
    tracer->step = fmin(tracer->step, (last[0].position - last[-1].position) * allowed / change);
    const bool leaps = tracer->balance->equations.structure->springs.marched;
    while (tracer->step > SHORTEST_STEP) {
        const nnm_status status =
            tracer->step < NEAR_CORNER ? try_round_corner(tracer) : try_step(tracer, NULL);
        if (status != NNM_NOT_CONVERGED)
            return status;
        tracer->step /= 3;
        tracer->smooth = 2;
        if (leaps && tracer->step < NEAR_CORNER)
            return leap(tracer);
    }
    /* No kink marks the corner at which a slider begins a new spell of slip. */
    if (tracer->balance->equations.structure->springs.states == 0)
        return NNM_NOT_CONVERGED;
    tracer->step = NEAR_CORNER;
    return launch(tracer, rising ? INFINITY : 0);
}

/* A new resolution shifts the curve, perhaps by more than a step; so the last two points move with
 * it. If they cannot, the old resolution stays. */
static nnm_status change_resolution(struct tracer *tracer, struct resolution resolution)
{
    struct station *last = curve_back(&tracer->curve, 0);
    const struct resolution before = tracer->resolution;
    const struct conditions plane =
        axis_plane(&tracer->axis, mix_difference(last[0].point, last[-1].point));
    struct point *older = NULL;
    struct point *newer = NULL;
    tracer->resolution = resolution;
    nnm_status status = correct(tracer, mix_of(last[-1].point), plane, &older);
    if (status == NNM_OK)
        status = correct(tracer, mix_of(last[0].point), plane, &newer);
    if (status != NNM_OK) {
        tracer->resolution = before;
        point_free(older);
        return status;
    }
    point_free(last[-1].point);
    point_free(last[0].point);
    last[-1].point = older;
    last[0].point = newer;
    tracer->smooth = 2;
    return NNM_OK;
}

/* Whether a response's steps are so dear that it should have no more harmonics than rows need. */
static bool is_dear(const struct tracer *tracer, struct resolution resolution)
{
    const struct equations *equations = &tracer->balance->equations;
    if (!equations->problem.kind->forced)
        return false;
    if (equations->structure->springs.states > 0)
        return resolution.harmonics >= DEAR_HARMONICS;
    return tracer->strides_from > 0 &&
           (resolution.cutoff > 0
                ? resolution.harmonics >= DEAR_HARMONICS
                : dense_unknowns(equations->structure, resolution) >= DEAR_STRIDE);
}

nnm_status tracer_resolution(const struct tracer *tracer, struct point *point, int fewest_harmonics,
                             struct resolution *wanted)
{
    struct equations *equations = &tracer->balance->equations;
    const struct resolution present = point_resolution(point);
    *wanted = rough_resolution(equations, point, tracer->roughness, fewest_harmonics,
                               tracer->most_harmonics);
    wanted->cutoff = tracer->plain ? 0 : wanted->cutoff;
    const bool rises = wanted->harmonics > present.harmonics;
    const bool may_fall =
        present.cutoff > 0 && present.harmonics / 2 >= max_int(fewest_harmonics, DEAR_HARMONICS);
    if (!(rises || may_fall) || !is_dear(tracer, present))
        return NNM_OK;
    struct accuracy accuracy;
    const nnm_status status = estimate_accuracy(tracer->balance, point, ROUGHEST, &accuracy);
    if (status == NNM_OK && rises && point->error < ROUGHEST / 2)
        *wanted = present;
    if (status == NNM_OK && may_fall && point->error < ROUGHEST / 10) {
        wanted->harmonics = present.harmonics / 2;
        *wanted = fit_cutoff(equations, *wanted, point);
    }
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

static nnm_status adapt_resolution(struct tracer *tracer)
{
    for (int changes = 0; changes < 8; changes++) {
        const struct resolution present = tracer->resolution;
        struct resolution wanted;
        TRY(tracer_resolution(tracer, curve_back(&tracer->curve, 0)->point,
                              changes ? present.harmonics : tracer->fewest_harmonics, &wanted));
        if (wanted.harmonics == present.harmonics && wanted.samples == present.samples &&
            wanted.cutoff == present.cutoff)
            break;
        const nnm_status status = change_resolution(tracer, wanted);
        if (status != NNM_OK)
            return status == NNM_NOT_CONVERGED ? NNM_OK : status;
    }
    return NNM_OK;
}

static nnm_status take_stride(struct tracer *tracer)
{
    const struct station last = *curve_back(&tracer->curve, 0);
    const struct mix heading = mix_difference(last.point, curve_back(&tracer->curve, 1)->point);
    const struct attempt attempt = {mix_of(last.point), axis_plane(&tracer->axis, heading),
                                    tracer->resolution, .tolerance = 1e-6};
    struct point *point = NULL;
    if (tracer->stride.orientation == 0)
        tracer->stride.step = tracer->step;
    tracer->stride.along = tracer->longest_along;
    balance_allow(tracer->balance, STRIDE_OPERATIONS, 0);
    const double before = tracer->balance->equations.operations;
    const nnm_status status = balance_stride(tracer->balance, &attempt, &tracer->stride, &point);
    if (tracer->resolution.cutoff > 0)
        tracer->spare_work -= tracer->balance->equations.operations - before;
    TRY(status);
    tracer->step = tracer->stride.step;
    tracer->smooth = 2;
    return curve_append(
        &tracer->curve,
        (struct station){point, last.position + balance_correction(tracer->balance), .events = 0});
}

nnm_status tracer_step(struct tracer *tracer, double toward)
{
    if (tracer->strides_from > 0 && tracer->curve.count > 1 &&
        tracer->resolution.harmonics >= tracer->strides_from &&
        dense_unknowns(tracer->balance->equations.structure, tracer->resolution) <=
            LARGEST_STRIDE) {
        TRY(take_stride(tracer));
        return tracer->step < NEAR_CORNER || tracer->stride.careful ? NNM_OK
                                                                    : adapt_resolution(tracer);
    }
    tracer->stride.orientation = 0;
    TRY(tracer->curve.count == 1 ? launch(tracer, toward) : advance(tracer));
    /* The shift would be longer than the steps round a corner, and might turn them about. */
    return tracer->curve.count > 2 && tracer->step < NEAR_CORNER ? NNM_OK
                                                                 : adapt_resolution(tracer);
}

/* The guess at a value that the last step has passed, or that the next one would. */
static bool within_reach(const struct tracer *tracer, double value, struct mix *guess)
{
    const struct station *last = curve_back(&tracer->curve, 0);
    const double from = axis_coordinate(&tracer->axis, last[-1].point);
    const double to = axis_coordinate(&tracer->axis, last[0].point);
    const double length = last[0].position - last[-1].position;
    const double ahead = (axis_coordinate_of(&tracer->axis, value) - to) / (to - from) * length;
    if (!(ahead >= -length && ahead <= tracer->step))
        return false;
    *guess = curve_mix(&tracer->curve, tracer->curve.count - 1, -1, 2, last->position + ahead);
    return true;
}

/* Traces on to a value of the axis, and gives the point there. */
static nnm_status tracer_reach(struct tracer *tracer, double value, struct point **point)
{
    const double from = axis_coordinate(&tracer->axis, curve_back(&tracer->curve, 0)->point);
    const double to = axis_coordinate_of(&tracer->axis, value);
    /* Folds may lead away from the value, but not by much. */
    const double farthest = 2 * fabs(to - from) + 0.5 * fabs(to);
    for (int steps = 0; steps < MAX_STEPS_TO_REACH; steps++) {
        /* These two lead to a whole curve, which is worth more work than a point. */
        if (tracer->axis.knob == KNOB_BLEND || tracer->axis.knob == KNOB_LEVEL)
            allow_search(tracer->balance);
        TRY(tracer_step(tracer, value));
        if (fabs(axis_coordinate(&tracer->axis, curve_back(&tracer->curve, 0)->point) - to) >
            farthest)
            break;
        struct mix guess;
        if (!within_reach(tracer, value, &guess))
            continue;
        const nnm_status status =
            correct(tracer, guess, axis_conditions(&tracer->axis, value), point);
        if (status == NNM_OK ? balance_correction(tracer->balance) < fmax(tracer->step, 1e-3)
                             : status != NNM_NOT_CONVERGED)
            return status;
        point_free(*point);
        *point = NULL;
        tracer->step /= 2;
    }
    return NNM_NOT_CONVERGED;
}

nnm_status continue_to(struct balance *balance, const struct point *from, struct axis axis,
                       double value, struct resolution resolution, int most_harmonics,
                       struct point **point)
{
    struct tracer tracer = tracer_new(balance, axis, resolution, most_harmonics);
    tracer.deviation = 1e-2;
    *point = NULL;
    nnm_status status =
        curve_append(&tracer.curve, (struct station){point_copy(from), 0, .events = 0});
    if (status == NNM_OK)
        status = tracer_reach(&tracer, value, point);
    curve_release(&tracer.curve);
    return status;
}

nnm_status solve_or_continue(struct balance *balance, struct mix guess, struct axis axis,
                             double value, int most_harmonics, struct point **point)
{
    const struct resolution resolution = point_resolution(guess.points[0]);
    const struct attempt attempt = {guess, axis_conditions(&axis, value), resolution, 1e-8,
                                    .persistent = true};
    const nnm_status status = balance_solve(balance, &attempt, point);
    return status == NNM_NOT_CONVERGED ? continue_to(balance, guess.points[0], axis, value,
                                                     resolution, most_harmonics, point)
                                       : status;
}
