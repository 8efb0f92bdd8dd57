/* Piecewise-linear motion in closed form, from one contact event to the next. */
#include "base/error.h"
#include "base/vector.h"
#include "shooting/flow.h"

enum {
    MAX_SEARCH_STEPS = 400000,
    MAX_EVENTS = 2000,
    MAX_EVENTS_A_SPRING = 50,
    WATCH_STRETCHES = 24, /* in the whole motion */
};

/* The motion within one contact state, in that state's modes. */
struct arc {
    struct flow *flow;
    const struct regime *regime;
    double begin; /* the time at which it starts */
    const double *start;
    double *now;
    double *weights; /* of z in the watched displacement */
    double constant; /* and the rest of it */
};

static void move_to(const struct arc *arc, double elapsed)
{
    regime_set_time(arc->regime, &arc->flow->cache.work, elapsed);
    regime_carry_state(arc->regime, &arc->flow->cache.work, arc->start, arc->now);
}

/* Bounds |ÿ| at each port for as long as an unstable mode takes to grow by e. */
static void bound_accelerations(const struct arc *arc, double *bounds)
{
    const struct regime *regime = arc->regime;
    const int n = regime->modes;
    double *peaks = arc->weights;
    for (int j = 0; j < n; j++) {
        const double acceleration = regime->push[j] - regime->lambda[j] * arc->start[j];
        const double swing = regime->root[j] * arc->start[n + j];
        peaks[j] = sqrt(square(acceleration) + square(swing)) * (regime->lambda[j] < 0 ? 2 : 1);
    }
    for (size_t p = 0; p < (size_t)arc->flow->dynamics.ports; p++) {
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (int j = 0; j < n; j++)
            sum += fabs(regime->strain[p * n + j]) * peaks[j];
        bounds[p] = sum;
    }
}

/* The soonest that a gap can close, given its closing speed and a bound on its acceleration. */
static double soonest(double gap, double speed, double bound)
{
    const double root = sqrt(square(speed) + 2 * bound * gap);
    if (speed > 0)
        return 2 * gap / (speed + root);
    return bound > 0 ? (root - speed) / bound : INFINITY;
}

/* How long no spring can pass a kink by more than the margin. If `may_switch`, springs that have
 * passed one move to their next piece, and the answer is negative. */
static double safe_step(const struct arc *arc, const double *bounds, double margin, bool may_switch)
{
    const struct springs *springs = arc->flow->dynamics.springs;
    const struct regime *regime = arc->regime;
    const int n = regime->modes;
    double step = INFINITY;
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        const double *strain = regime->strain + (size_t)s * n;
        const double y = regime->strain_at_zero[s] + vector_dot(n, strain, arc->now);
        const double rate = vector_dot(n, strain, arc->now + n);
        const int piece = arc->flow->pieces[s];
        for (int side = -1; side <= 1; side += 2) {
            const int kink = side < 0 ? piece - 1 : piece;
            if (kink < 0 || kink == spring->kink_count)
                continue;
            const double gap = side * (spring->kinks[kink] - y);
            const double slack = margin * regime->reach[s] + 4 * DBL_EPSILON * fabs(y);
            if (gap < 0 && may_switch) {
                arc->flow->pieces[s] += side;
                step = -1;
            }
            step = fmin(step, soonest(fmax(gap, 0) + slack, side * rate, bounds[s]));
        }
    }
    return step;
}

/* Moves to the next event, or by `span`, and returns the time taken. The steps can miss no
 * contact, however short, and close in on a crossing quadratically. */
static double move_to_event(const struct arc *arc, double span, int *steps_left)
{
    const int n = arc->regime->modes;
    const double size =
        vector_norm(n, arc->start) + vector_norm(n, arc->start + n) / arc->flow->dynamics.omega;
    double *bounds = arc->flow->port_scratch;
    bound_accelerations(arc, bounds);
    vector_copy(2 * n, arc->start, arc->now);
    double elapsed = 0;
    while (--*steps_left > 0) {
        const double step = safe_step(arc, bounds, KINK_MARGIN * size, elapsed > 0);
        if (step < 0)
            break;
        elapsed = fmin(elapsed + step, span);
        move_to(arc, elapsed);
        if (elapsed == span)
            break;
    }
    return elapsed;
}

static struct sighting sight_now(const struct arc *arc, double time)
{
    const int n = arc->regime->modes;
    return (struct sighting){time, arc->constant + vector_dot(n, arc->weights, arc->now),
                             vector_dot(n, arc->weights, arc->now + n)};
}

static struct sighting sight(void *context, double time)
{
    const struct arc *arc = context;
    move_to(arc, time - arc->begin);
    return sight_now(arc, time);
}

/* The ends of `count` equal stretches, which share one set of sines. */
static void sight_evenly(const struct arc *arc, double end, int count, struct sighting *sightings)
{
    struct regime_work *work = &arc->flow->cache.work;
    const double stretch = (end - arc->begin) / max_int(count, 1);
    vector_copy(2 * arc->regime->modes, arc->start, arc->now);
    sightings[0] = sight_now(arc, arc->begin);
    regime_set_time(arc->regime, work, stretch);
    for (int i = 1; i <= count; i++) {
        regime_carry_state(arc->regime, work, arc->now, arc->now);
        sightings[i] = sight_now(arc, end - (count - i) * stretch);
    }
}

static void watch_arc(struct arc *arc, struct watch *watch, double end)
{
    const struct regime *regime = arc->regime;
    const int n = regime->modes;
    const int ports = arc->flow->dynamics.ports;
    regime_enter(regime, 1, watch->shape, arc->weights);
    for (int p = 0; p < ports; p++)
        vector_add(n, -watch->static_shape[p], regime->force + (size_t)p * n, arc->weights);
    arc->constant = -vector_dot(ports, watch->static_shape, regime->force_at_zero);
    const int count = (int)ceil(WATCH_STRETCHES * fmin((end - arc->begin) / watch->end, 1));
    struct sighting sightings[WATCH_STRETCHES + 1];
    sight_evenly(arc, end, count, sightings);
    for (int i = 0; i < count; i++)
        watch_stretch(watch, sightings[i], sightings[i + 1], sight, arc);
}

/* Rows of the identity enter a regime without a product. */
static void enter(struct flow *flow, const struct regime *regime, int variations, bool identity)
{
    const size_t n = regime->modes;
    regime_enter(regime, identity ? 2 : 2 * (1 + variations), flow->state, flow->rows);
    for (size_t k = 0; identity && k < (size_t)variations; k++) {
        double *row = flow->rows + 2 * n * (1 + k);
        vector_clear(2 * regime->modes, row);
        for (size_t j = 0; j < n; j++)
            row[k / n * n + j] = regime->shape[j * n + k % n];
    }
}

nnm_status flow_exactly(struct flow *flow, struct leg leg, nnm_error *error)
{
    const int size = 2 * flow->dynamics.modes;
    int steps_left = MAX_SEARCH_STEPS;
    int events_left = MAX_EVENTS + MAX_EVENTS_A_SPRING * flow->dynamics.ports;
    struct arc arc = {flow, NULL, leg.from, flow->rows, flow->scratch, flow->scratch + size, 0};
    while (arc.begin < leg.to) {
        TRY(regime_cache_find(&flow->cache, &flow->dynamics, flow->pieces, &arc.regime, error));
        enter(flow, arc.regime, leg.variations, leg.restart);
        leg.restart = false;
        const double left = leg.to - arc.begin;
        const double growth = arc.regime->growth;
        const double elapsed =
            move_to_event(&arc, growth * left > 1 ? 1 / growth : left, &steps_left);
        if (steps_left <= 0 || --events_left == 0)
            return FAIL(error, NNM_NOT_CONVERGED, "the contacts chatter too much to be followed");
        const double end = elapsed == left ? leg.to : arc.begin + elapsed;
        if (leg.watch) {
            watch_arc(&arc, leg.watch, end);
            move_to(&arc, elapsed);
        }
        if (leg.kinetic)
            kinetic_add_arc(leg.kinetic, arc.regime, (const double[]){arc.begin, end},
                            (const double *[]){arc.start, arc.now});
        vector_copy(size, arc.now, flow->rows);
        regime_carry_variations(arc.regime, &flow->cache.work, leg.variations, flow->rows + size);
        regime_leave(arc.regime, 2 * (1 + leg.variations), flow->rows, flow->state);
        if (!isfinite(vector_norm(size, flow->state)))
            return FAIL(error, NNM_NOT_CONVERGED, "the motion runs away");
        flow->error += 16 * DBL_EPSILON;
        arc.begin = end;
    }
    return NNM_OK;
}
