#include "path/follow.h"

#include <stdlib.h>

#include "base/maths.h"
#include "base/vector.h"
#include "path/harden.h"
#include "path/retreat.h"

enum { STEPS_A_POINT = 20, FEWEST_STEPS = 2000, REPEATS = 4, MOST_RATTLE = 200 };

/* With so many harmonics a response turns too sharply for steps from its secant. */
enum { FEWEST_STRIDING = 64 };

/* In the signature. After a cusp at a grazing contact the curve runs beside itself for a while. */
static const double SHORTEST_REPEAT = 0.1;

/* Factors beyond the range's ends: to which a roaming curve always goes, and to which it goes while
 * its energy is still rising. */
static const double NEAR_ROAM = 1.4;
static const double FAR_ROAM = 4;

/* A stop that is closed at rest has a mode of its own, at whose pace it rattles once it opens. The
 * rattle may do little work, and so not call for harmonics, and still decide where the curve goes.
 * The contacts of an interface open one by one, while their neighbours hold. */
static int rattle_harmonics(const struct structure *structure, double omega2)
{
    const struct springs *springs = &structure->springs;
    const struct basis *basis = structure->basis;
    for (int mode = basis->modes - 1; mode >= basis->rigid && !springs->many; mode--) {
        const double *strain = basis->strain + (size_t)mode * basis->ports;
        double own = 0;
        for (int e = 0; e < springs->entries; e++)
            own += strain[springs->row[e]] * structure->stiffness[e] * strain[springs->column[e]];
        if (own > basis->omega2[mode] / 2)
            return harmonics_above((int)fmin(2 * sqrt(basis->omega2[mode] / omega2), MOST_RATTLE));
    }
    return 0;
}

/* The most harmonics that strides can have, between those of the resolution and a limit. */
static int most_striding(const struct structure *structure, struct resolution resolution, int limit)
{
    const int least = max_int(resolution.harmonics, FEWEST_STRIDING);
    for (resolution.harmonics = limit;
         resolution.harmonics > least && dense_unknowns(structure, resolution) > LARGEST_STRIDE;)
        resolution.harmonics = max_int(harmonics_below(resolution.harmonics), least);
    return resolution.harmonics;
}

struct tracer follower_tracer(const struct follower *follower, const struct point *like)
{
    const struct refiner *refiner = follower->path.refiner;
    const struct axis *axis = &follower->path.axis;
    const double low = axis_coordinate_of(axis, follower->ends[0]) + axis->knob_floor;
    const double high = axis_coordinate_of(axis, follower->ends[1]) + axis->knob_floor;
    struct resolution resolution = point_resolution(like);
    const struct structure *structure = refiner_problem(refiner)->structure;
    const bool wide = is_interface(structure);
    const int rattle = rattle_harmonics(structure, like->tuning.omega2);
    const int cycle = max_int(wide ? FEWEST_HARMONICS : 2 * FEWEST_HARMONICS,
                              2 * excited_harmonics(refiner_problem(refiner)));
    const int fewest = min_int(max_int(cycle * like->tuning.lead, rattle), refiner->most_harmonics);
    resolution.harmonics =
        refiner->fixed_harmonics ? refiner->fixed_harmonics : max_int(resolution.harmonics, fewest);
    struct tracer tracer = tracer_new(refiner->balance, *axis,
                                      fit_cutoff(&refiner->balance->equations, resolution, like),
                                      min_int(refiner->most_harmonics, 4096));
    tracer.fewest_harmonics = refiner->fixed_harmonics ? refiner->fixed_harmonics : fewest;
    if (refiner_problem(refiner)->kind->forced && allows_strides(refiner->balance))
        tracer.strides_from = FEWEST_STRIDING;
    if (tracer.strides_from > 0 && !refiner_is_strict(refiner))
        tracer.most_harmonics = most_striding(structure, resolution, tracer.most_harmonics);
    tracer.plain = refiner->fixed_harmonics > 0;
    tracer.resolution.cutoff = tracer.plain ? 0 : tracer.resolution.cutoff;
    tracer.longest = 0.15;
    tracer.longest_along = log(high / low) / follower->points;
    tracer.deviation = 1e-3;
    tracer.roughness = wide ? 1e-3 : 1e-5;
    return tracer;
}

nnm_status follower_resolve(const struct follower *follower, struct attempt attempt,
                            struct point **point)
{
    const struct tracer tracer = follower_tracer(follower, *point);
    for (;;) {
        const int present = (*point)->strain.harmonics;
        TRY(tracer_resolution(&tracer, *point, present, &attempt.resolution));
        if (attempt.resolution.harmonics == present)
            return NNM_OK;
        TRY(harden(tracer.balance, attempt, RELATED, point));
    }
}

static bool lead_vanishes(const struct point *before, const struct point *after)
{
    const int lead = after->tuning.lead;
    double overlap = 0;
    for (int i = 0; i < after->strain.count; i++) {
        const struct series a = signal_at(&before->strain, i);
        const struct series b = signal_at(&after->strain, i);
        overlap += a.re[lead] * b.re[lead] + (a.im && b.im ? a.im[lead] * b.im[lead] : 0);
    }
    return after->lead_share < 1e-9 ||
           (overlap < 0 && fmax(before->lead_share, after->lead_share) < 0.03);
}

/* Where a response of several periods meets one of fewer, the strains' first harmonic passes 0. */
static bool periods_vanish(const struct point *before, const struct point *after)
{
    double overlap = 0;
    double first = 0;
    double all = 0;
    for (int i = 0; i < after->strain.count; i++) {
        const struct series a = signal_at(&before->strain, i);
        const struct series b = signal_at(&after->strain, i);
        overlap += a.re[1] * b.re[1] + (a.im && b.im ? a.im[1] * b.im[1] : 0);
        first += square(b.re[1]) + (b.im ? square(b.im[1]) : 0);
        all += square(series_swing(b));
    }
    return after->tuning.lead > 1 && (overlap < 0 || first < 1e-8 * all);
}

static bool has_left(const struct follower *follower, const struct curve *curve)
{
    const struct station *last = curve_back(curve, 0);
    const struct axis *axis = &follower->path.axis;
    const double value = axis_value_at(axis, axis_coordinate(axis, last->point));
    const bool climbing =
        last[0].point->energy > last[-1].point->energy &&
        vector_norm(signals_size(&last->point->force), last->point->force.data) > 0;
    const double margin = !follower->roams                            ? 1
                          : climbing && last->point->lead_share > 0.5 ? FAR_ROAM
                                                                      : NEAR_ROAM;
    return value < follower->reach[0] / margin || value > follower->reach[1] * margin;
}

/* Unless the range itself bounds the energy. */
static bool runs_away(const struct follower *follower, const struct curve *curve)
{
    return follower->path.axis.goal.kind != GOAL_ENERGY &&
           curve_levels_off(curve, &follower->path.axis);
}

/* How much of the range lies between the curve's start and a value. */
static double share_crossed(const struct follower *follower, const struct curve *curve,
                            double value)
{
    const struct axis *axis = &follower->path.axis;
    const double start = axis_value_at(axis, axis_coordinate(axis, curve->stations[0].point));
    const double floor = axis->knob_floor;
    const double inside = clamp(value, follower->ends[0], follower->ends[1]);
    return fmin(1, fabs(log((inside + floor) / (start + floor)) /
                        log((follower->ends[1] + floor) / (follower->ends[0] + floor))));
}

/* Steps in a row along a curve that was traced before; negative if they go the other way. */
struct run {
    int steps;
    double length;
};

struct lookout {
    struct track track;
    int limit;
    struct run repeated, joined;
    int entry; /* the first of the steps that are being repeated */
    struct retreat retreat;
};

/* Counts a step of the given sense, or none, and tells whether the run is now too long for chance.
 */
static bool extend_run(struct run *run, int sense, double length)
{
    if (sense * run->steps <= 0)
        *run = (struct run){0, 0};
    run->steps += sense;
    run->length += length;
    return abs(run->steps) >= REPEATS && run->length > SHORTEST_REPEAT;
}

static bool is_known(const struct follower *follower, const double signature[SIGNATURE])
{
    for (int i = 0; i < follower->known_count; i++)
        if (!follower->known[i].stalled && track_holds(follower->known[i], signature))
            return true;
    return false;
}

static nnm_status close_loop(struct curve *curve)
{
    struct station *last = curve_back(curve, 0);
    struct point *start = point_copy(curve->stations[0].point);
    if (!start)
        return NNM_NO_MEMORY;
    point_free(last->point);
    last->point = start;
    return NNM_OK;
}

static nnm_status look_out(const struct follower *follower, struct tracer *tracer,
                           struct lookout *lookout, enum ending *ending)
{
    struct curve *curve = &tracer->curve;
    struct equations *equations = &follower->path.refiner->balance->equations;
    const int last = curve->count - 1;
    const struct point *point = curve->stations[last].point;
    struct track *track = &lookout->track;
    track->count = curve->count;
    for (int at = max_int(0, last - 2); at <= last; at++)
        TRY(sign(equations, curve->stations[at].point, track->signatures[at]));
    const double length =
        vector_distance(SIGNATURE, track->signatures[last], track->signatures[last - 1]);
    /* A stride cannot turn back, but after a hairpin it may run beside the way that it came. */
    const struct repeat repeat = track_repeats(*track, tracer->stride.orientation == 0);
    lookout->entry =
        lookout->repeated.steps > 0 ? min_int(lookout->entry, repeat.step) : repeat.step;
    retreat_record(&lookout->retreat, tracer);
    if (equations->problem.kind->forced && track_closes(*track)) {
        *ending = ENDING_CLOSED;
        return close_loop(curve);
    }
    int surplus = 0;
    if (has_left(follower, curve)) {
        *ending = ENDING_RANGE;
    } else if ((equations->problem.kind->forced ? periods_vanish : lead_vanishes)(
                   curve->stations[last - 1].point, point)) {
        *ending = ENDING_OTHER_MODE;
        surplus = 1;
    } else if (extend_run(&lookout->joined, is_known(follower, track->signatures[last]), length)) {
        *ending = ENDING_JOINS;
        surplus = lookout->joined.steps - 1;
    } else if (extend_run(&lookout->repeated, repeat.sense, length)) {
        *ending = repeat.sense > 0 ? ENDING_LOOP : ENDING_RETRACE;
        surplus = abs(lookout->repeated.steps) - (repeat.sense > 0);
    } else if (point->tuning.omega2 < SLOWEST * curve->stations[0].point->tuning.omega2) {
        *ending = ENDING_SEPARATRIX;
    } else if (runs_away(follower, curve)) {
        *ending = ENDING_LEVEL;
    } else if (curve->count >= lookout->limit || tracer_is_spent(tracer)) {
        *ending = ENDING_LIMIT;
    }
    while (surplus-- > 0 && curve->count > 1)
        curve_remove(curve, curve->count - 1);
    return NNM_OK;
}

static nnm_status step_on(const struct follower *follower, struct tracer *tracer, double toward,
                          struct lookout *lookout, enum ending *ending)
{
    allow_search(tracer->balance);
    nnm_status status = tracer_step(tracer, toward);
    if (status == NNM_OK)
        status = look_out(follower, tracer, lookout, ending);
    if (status == NNM_NOT_CONVERGED)
        *ending = ENDING_STALL;
    if ((*ending == ENDING_STALL || *ending == ENDING_LOOP) &&
        retreat_from(&lookout->retreat, tracer,
                     *ending == ENDING_LOOP ? lookout->entry : tracer->curve.count - 1)) {
        lookout->repeated = (struct run){0, 0};
        *ending = ENDING_NONE;
    }
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

nnm_status follow(const struct follower *follower, struct tracer *tracer, double toward,
                  enum ending *ending)
{
    struct pool pool = {0};
    struct lookout lookout = {.limit = FEWEST_STEPS + STEPS_A_POINT * follower->points};
    lookout.track.signatures = pool_take(&pool, lookout.limit + 2, sizeof(double[SIGNATURE]));
    lookout.retreat.orientations = TAKE(&pool, int, lookout.limit + 2);
    nnm_status status = pool.failed ? NNM_NO_MEMORY : NNM_OK;
    const double longest_along = tracer->longest_along;
    double done = 0;
    for (*ending = ENDING_NONE; status == NNM_OK && *ending == ENDING_NONE;) {
        const double value = axis_value_at(
            &tracer->axis, axis_coordinate(&tracer->axis, curve_back(&tracer->curve, 0)->point));
        const double outside = fmax(follower->ends[0] - value, value - follower->ends[1]) / value;
        tracer->longest_along =
            follower->roams ? fmax(longest_along, fmin(outside / 2, 0.02)) : longest_along;
        done = fmax(done, share_crossed(follower, &tracer->curve, value));
        status = progress_report(follower->path.progress, "tracing", done, NULL);
        if (status == NNM_OK)
            status = step_on(follower, tracer, toward, &lookout, ending);
    }
    pool_release(&pool);
    return status;
}
