#include "path/follow.h"

#include <stdlib.h>

#include "base/maths.h"
#include "base/vector.h"

enum { STEPS_A_POINT = 20, FEWEST_STEPS = 2000, REPEATS = 4, SIGNATURE = 6, MOST_RATTLE = 200 };

/* In the signature. After a cusp at a grazing contact the curve runs beside itself for a while. */
static const double SHORTEST_REPEAT = 0.1;

/* Factors beyond the range's ends: to which a roaming curve always goes, and to which it goes while
 * its energy is still rising. */
static const double NEAR_ROAM = 1.4;
static const double FAR_ROAM = 4;

/* A stop that is closed at rest has a mode of its own, at whose pace it rattles once it opens. The
 * rattle may do little work, and so not call for harmonics, and still decide where the curve goes.
 */
static int rattle_harmonics(const struct structure *structure, double omega2)
{
    const struct springs *springs = &structure->springs;
    const struct basis *basis = structure->basis;
    for (int mode = basis->modes - 1; mode >= basis->rigid; mode--) {
        const double *strain = basis->strain + (size_t)mode * basis->ports;
        double own = 0;
        for (int e = 0; e < springs->entries; e++)
            own += strain[springs->row[e]] * structure->stiffness[e] * strain[springs->column[e]];
        if (own > basis->omega2[mode] / 2)
            return harmonics_above((int)fmin(2 * sqrt(basis->omega2[mode] / omega2), MOST_RATTLE));
    }
    return 0;
}

struct tracer follower_tracer(const struct follower *follower, const struct point *like)
{
    const struct refiner *refiner = follower->path.refiner;
    const struct axis *axis = &follower->path.axis;
    const double low = axis_coordinate_of(axis, follower->ends[0]) + axis->knob_floor;
    const double high = axis_coordinate_of(axis, follower->ends[1]) + axis->knob_floor;
    struct resolution resolution = point_resolution(like);
    const int rattle = rattle_harmonics(refiner->balance->equations.structure, like->tuning.omega2);
    const int fewest =
        min_int(max_int(2 * FEWEST_HARMONICS * like->tuning.lead, rattle), refiner->most_harmonics);
    resolution.harmonics =
        refiner->fixed_harmonics ? refiner->fixed_harmonics : max_int(resolution.harmonics, fewest);
    struct tracer tracer = tracer_new(refiner->balance, *axis,
                                      fit_cutoff(&refiner->balance->equations, resolution, like),
                                      min_int(refiner->most_harmonics, 4096));
    tracer.fewest_harmonics = refiner->fixed_harmonics ? refiner->fixed_harmonics : fewest;
    tracer.longest = 0.15;
    tracer.longest_along = log(high / low) / follower->points;
    tracer.deviation = 1e-3;
    tracer.roughness = 1e-5;
    return tracer;
}

/* Numbers that a mirror image leaves alone, and for free motion a shift in time. A forced motion's
 * phase tells the two flanks of a thin resonance apart. */
static nnm_status sign(struct equations *equations, const struct point *point,
                       double signature[SIGNATURE])
{
    struct extreme extremes[2];
    double swing = 0;
    if (!equations_reserve(equations, point_resolution(point)))
        return NNM_NO_MEMORY;
    for (int i = 0; i < point->strain.count; i++)
        swing += equations_amplitude(equations, signal_at(&point->strain, i), extremes);
    signature[0] = log(point->kinetic) / 2;
    signature[1] = 10 * log(point->tuning.omega2);
    signature[2] = swing > 0 ? log(swing) : 0;
    signature[3] = point->lead_share + log1p(point->tuning.knob[KNOB_EPSILON]);
    const double size =
        equations->problem.kind->forced ? hypot(point->observed_re, point->observed_im) : 0;
    signature[4] = size > 0 ? point->observed_re / size : 0;
    signature[5] = size > 0 ? point->observed_im / size : 0;
    return NNM_OK;
}

/* 1 or −1 if signature `last` lies on an earlier step, taken the same way or the other; else 0. */
static int repeats(const double *signatures, int last)
{
    const double *here = signatures + (size_t)last * SIGNATURE;
    for (const double *from = signatures; from + SIGNATURE < here - SIGNATURE; from += SIGNATURE) {
        double length2 = 0;
        double along = 0;
        double away2 = 0;
        double heading = 0;
        for (int i = 0; i < SIGNATURE; i++) {
            const double step = from[SIGNATURE + i] - from[i];
            length2 += step * step;
            along += step * (here[i] - from[i]);
            away2 += square(here[i] - from[i]);
            heading += step * (here[i] - here[i - SIGNATURE]);
        }
        const double height2 = away2 - along * along / length2;
        if (along >= 0 && along <= length2 && height2 < fmin(square(0.05) * length2, square(2e-3)))
            return heading > 0 ? 1 : -1;
    }
    return 0;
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
    return value < follower->ends[0] / margin || value > follower->ends[1] * margin;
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

struct lookout {
    double *signatures;
    int limit;
    int repeated; /* steps in a row, negative if they go the other way */
    double repeated_length;
};

static nnm_status look_out(const struct follower *follower, struct curve *curve,
                           struct lookout *lookout, enum ending *ending)
{
    struct equations *equations = &follower->path.refiner->balance->equations;
    const int last = curve->count - 1;
    const struct point *point = curve->stations[last].point;
    for (int at = max_int(0, last - 2); at <= last; at++)
        TRY(sign(equations, curve->stations[at].point,
                 lookout->signatures + (size_t)at * SIGNATURE));
    const int repeat = repeats(lookout->signatures, last);
    const double *here = lookout->signatures + (size_t)last * SIGNATURE;
    if (repeat * lookout->repeated <= 0)
        lookout->repeated_length = lookout->repeated = 0;
    lookout->repeated += repeat;
    lookout->repeated_length += vector_distance(SIGNATURE, here, here - SIGNATURE);
    int surplus = 0;
    if (has_left(follower, curve)) {
        *ending = ENDING_RANGE;
    } else if (!equations->problem.kind->forced &&
               lead_vanishes(curve->stations[last - 1].point, point)) {
        *ending = ENDING_OTHER_MODE;
        surplus = 1;
    } else if (abs(lookout->repeated) >= REPEATS && lookout->repeated_length > SHORTEST_REPEAT) {
        *ending = repeat > 0 ? ENDING_LOOP : ENDING_RETRACE;
        surplus = abs(lookout->repeated) - (repeat > 0);
    } else if (point->tuning.omega2 < SLOWEST * curve->stations[0].point->tuning.omega2) {
        *ending = ENDING_SEPARATRIX;
    } else if (runs_away(follower, curve)) {
        *ending = ENDING_LEVEL;
    } else if (curve->count >= lookout->limit) {
        *ending = ENDING_LIMIT;
    }
    while (surplus-- > 0 && curve->count > 1)
        curve_remove(curve, curve->count - 1);
    return NNM_OK;
}

nnm_status follow(const struct follower *follower, struct tracer *tracer, double toward,
                  enum ending *ending)
{
    struct pool pool = {0};
    struct lookout lookout = {.limit = FEWEST_STEPS + STEPS_A_POINT * follower->points};
    lookout.signatures = pool_doubles(&pool, lookout.limit + 2, SIGNATURE);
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
        allow_search(tracer->balance);
        if (status == NNM_OK)
            status = tracer_step(tracer, toward);
        if (status == NNM_OK)
            status = look_out(follower, &tracer->curve, &lookout, ending);
    }
    pool_release(&pool);
    if (status == NNM_NOT_CONVERGED)
        *ending = ENDING_STALL;
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}
