/* A contact with two tangents, sampled. Most contacts of a joint stay stuck or stay open, which
 * their coefficients tell without a sample; the others are marched (tow.h). The slopes only
 * precondition, and are constant. */
#include "base/maths.h"
#include "base/vector.h"
#include "element/sliders.h"
#include "element/tow.h"

enum { WIDTH = 3, FEWEST_STEPS = 64 };

/* A spring's own room: this, and then the samples of its strains. */
struct header {
    struct tow tows[2]; /* of the sides that are marched */
    int marched;
    double gains[WIDTH];  /* from the depth, or the stretch, to f */
    double linear[WIDTH]; /* ∂f/∂y without those sides */
};

enum { HEADER = 32 };
_Static_assert(sizeof(struct header) <= HEADER * sizeof(double), "the rows stay aligned");

static void room(const struct spring *spring, size_t stride, size_t *own, size_t *shared)
{
    (void)spring;
    *own = HEADER + WIDTH * stride;
    *shared = 2 * stride;
}

static int samples(const struct spring *spring, int strain_harmonics, int force_harmonics)
{
    (void)spring;
    return max_int(4 * (strain_harmonics + force_harmonics), FEWEST_STEPS);
}

/* One spring's evaluation. */
struct job {
    const struct cycle *cycle;
    const struct sliders *contact;
    struct header *header;
    struct series y[WIDTH];
    double held[WIDTH], mean_held[WIDTH]; /* shares of each stiffness: throughout, and at times */
    double forgotten[WIDTH];              /* of the second, by a shift of the mean */
    double offsets[WIDTH];                /* of the sides that stay open */
    double excess, errors[WIDTH], *shares;
};

static double stiffness_of(const struct sliders *contact, int port)
{
    return port == 0 ? contact->normal_stiffness : *contact->stiffness;
}

/* The potential above rest's, less the work of the force at rest, less g·y/2, over the stiffness.
 */
static double pressure_excess(double rest, double depth)
{
    const double pressed[] = {rest > 0 ? rest : 0, depth > 0 ? depth : 0};
    return (pressed[1] + pressed[0]) * (pressed[1] - pressed[0] - (depth - rest)) / 2;
}

/* GRIP_SLIPPING unless bounds show that it is stuck, or open, for the whole period. */
static enum grip foresee(const struct job *job, const struct tow *tow)
{
    const double depth = tow->depth + tow->side * job->y[0].re[0];
    const double swing = series_swing(job->y[0]);
    double farthest = 0;
    if (depth + swing <= 0)
        return GRIP_OPEN;
    for (int i = 0; i < 2; i++)
        farthest +=
            square(fabs(tow->stretch[i] + job->y[1 + i].re[0]) + series_swing(job->y[1 + i]));
    return tow->depth > 0 && sqrt(farthest) < tow->ratio * (depth - swing) ? GRIP_STUCK
                                                                           : GRIP_SLIPPING;
}

static void add_side(struct job *job, int side, const double *origin, const double *rest)
{
    const struct sliders *contact = job->contact;
    const struct tow tow = {(const double *)job->header + HEADER,
                            job->cycle->stride,
                            transform_size(job->cycle->dense),
                            1,
                            contact->sides[side],
                            contact->ratio,
                            contact->sides[side] * origin[0] - contact->gap,
                            {rest[0], rest[1]}};
    const enum grip grip = foresee(job, &tow);
    if (grip == GRIP_SLIPPING) {
        job->header->tows[job->header->marched++] = tow;
    } else if (grip == GRIP_STUCK) {
        for (int i = 0; i < WIDTH; i++)
            job->held[i] += 1;
        job->shares[1] -= 1;
    } else {
        job->offsets[0] -= tow.side * fmax(tow.depth, 0);
        for (int i = 0; i < 2; i++)
            job->offsets[1 + i] -= tow.stretch[i];
        job->excess += contact->normal_stiffness *
                       pressure_excess(tow.depth, tow.depth + tow.side * job->y[0].re[0]);
    }
}

static void add_pressure(struct job *job, const struct tow *tow, double *sum)
{
    const double rest = fmax(tow->depth, 0);
    double excess = 0;
    for (int n = 0; n < tow->size; n++) {
        const double depth = tow->depth + tow->side * tow->strain[n];
        sum[n] += tow->side * ((depth > 0 ? depth : 0) - rest);
        excess += pressure_excess(tow->depth, depth);
    }
    job->excess += job->contact->normal_stiffness * excess / tow->size;
}

/* A slider's spring counts in the energy about its own mean stretch. */
static void add_stretch(struct job *job, const struct tow *tow, int tangent, const double *stretch,
                        double *sum)
{
    const double *y = tow->strain + (1 + tangent) * tow->stride;
    double mean = 0;
    double product = 0;
    for (int n = 0; n < tow->size; n++) {
        const double moved = stretch[n] - tow->stretch[tangent];
        sum[n] += moved;
        mean += moved;
        product += moved * (moved - y[n]);
    }
    mean /= tow->size;
    job->excess += *job->contact->stiffness / 2 *
                   (product / tow->size - mean * (mean - job->y[1 + tangent].re[0]));
}

/* Adds half the mean distance from the stretch of half the steps and half the laps: the march is of
 * second order, so its error is a third of that distance. A constant does no work on the vibration,
 * and is left out. */
static void measure_error(struct job *job, struct tow tow, const double *stretch)
{
    double *coarse = job->cycle->scratch;
    tow.skip = 2;
    tow_march(&tow, coarse);
    for (size_t i = 0; i < 2; i++) {
        double mean = 0;
        double sum = 0;
        for (int n = 0; n < tow.size; n += 2)
            mean += coarse[i * tow.stride + n] -= stretch[i * tow.stride + n];
        for (int n = 0; n < tow.size; n += 2)
            sum += fabs(coarse[i * tow.stride + n] - 2 * mean / tow.size);
        job->errors[1 + i] += sum / tow.size;
    }
}

/* Leaves the samples of the depth and the stretches, less those at rest, in `force_samples`. */
static void march(struct job *job, bool measured)
{
    const struct cycle *cycle = job->cycle;
    double *stretch = cycle->spare_samples;
    for (size_t i = 0; i < WIDTH; i++) {
        transform_to_samples(cycle->dense, job->y[i],
                             (double *)job->header + HEADER + i * cycle->stride);
        vector_clear(transform_size(cycle->dense), cycle->force_samples + i * cycle->stride);
    }
    for (int side = 0; side < job->header->marched; side++) {
        const struct tow *tow = &job->header->tows[side];
        const struct towing towing = tow_march(tow, stretch);
        add_pressure(job, tow, cycle->force_samples);
        job->mean_held[0] += 1 - towing.open;
        for (int i = 0; i < 2; i++) {
            add_stretch(job, tow, i, stretch + i * cycle->stride,
                        cycle->force_samples + (1 + i) * cycle->stride);
            job->mean_held[1 + i] += towing.hold[i];
            job->forgotten[1 + i] += towing.hold[i] - towing.stay[i];
        }
        job->shares[0] += towing.slipping;
        job->shares[1] -= 1 - towing.open;
        if (measured)
            measure_error(job, *tow, stretch);
    }
}

/* One port of f, or of its rate, from `force_samples` and the strain. */
static void gather(const struct cycle *cycle, const struct header *header, int port,
                   struct series y, struct series f)
{
    if (header->marched) {
        transform_to_series(cycle->dense, cycle->force_samples + port * cycle->stride, f);
        vector_scale(2 * (f.harmonics + 1), header->gains[port], f.re, f.re);
    } else {
        series_clear(f);
    }
    if (header->linear[port] != 0)
        series_add(header->linear[port], y, f);
}

static void set_slopes(const struct job *job, struct slope *slopes)
{
    for (int e = 0; e < WIDTH * WIDTH; e++) {
        series_clear(slopes[e].series);
        if (e / WIDTH != e % WIDTH)
            continue;
        slopes[e].forgotten = job->header->gains[e / WIDTH] * job->forgotten[e / WIDTH];
        slopes[e].least = slopes[e].greatest = slopes[e].series.re[0] =
            job->header->linear[e / WIDTH] +
            job->header->gains[e / WIDTH] * job->mean_held[e / WIDTH];
    }
}

static double evaluate(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes)
{
    const struct law *law = spring->law;
    const double *origin = setting->springs->origin + spring->port;
    struct header *header = (struct header *)cycle->rooms[spring->port];
    struct job job = {cycle, law->context, header, .shares = cycle->shares[spring->port]};
    double rest[2][2] = {{0}};
    header->marched = 0;
    job.shares[0] = 0;
    job.shares[1] = 1;
    for (int i = 0; i < WIDTH; i++)
        job.y[i] = signal_at(strain, spring->port + i);
    law->start(law, origin, *rest);
    for (int side = 0; side < job.contact->contacts; side++)
        add_side(&job, side, origin, rest[side > 0]);
    if (header->marched)
        march(&job, with_slopes);
    job.shares[1] = fmax(job.shares[1], 0);

    double excess = setting->blend * setting->epsilon * job.excess;
    for (int i = 0, port = spring->port; i < WIDTH; i++, port++) {
        const struct series f = signal_at(&cycle->value, port);
        const double stiffness = setting->epsilon * stiffness_of(job.contact, i);
        const double unbalanced = setting->blend * (setting->epsilon - setting->rest_epsilon) *
                                  setting->springs->preforce[port];
        header->gains[i] = setting->blend * stiffness;
        header->linear[i] = setting->blend * (stiffness * job.held[i] -
                                              setting->stiffness[spring->entry + i * (WIDTH + 1)]);
        gather(cycle, header, i, job.y[i], f);
        f.re[0] += header->gains[i] * job.offsets[i] + unbalanced;
        excess += unbalanced * job.y[i].re[0] / 2;
        if (with_slopes)
            cycle->aliasing[port] =
                header->marched
                    ? fabs(header->gains[i]) * (transform_noise(cycle->dense) + job.errors[i])
                    : 0;
    }
    if (with_slopes)
        set_slopes(&job, cycle->slopes + spring->entry);
    return excess;
}

static void differentiate(const struct cycle *cycle, const struct spring *spring,
                          const struct signals *direction, const struct signals *change)
{
    const struct header *header = (const struct header *)cycle->rooms[spring->port];
    const size_t stride = cycle->stride;
    double *along = cycle->strain_samples;
    double *sum = cycle->force_samples;
    for (int i = 0; header->marched && i < WIDTH; i++) {
        transform_to_samples(cycle->dense, signal_at(direction, spring->port + i),
                             along + i * stride);
        vector_clear(transform_size(cycle->dense), sum + i * stride);
    }
    for (const struct tow *tow = header->tows; tow < header->tows + header->marched; tow++) {
        tow_differentiate(tow, along, cycle->spare_samples);
        for (int n = 0; n < tow->size; n++)
            sum[n] += tow->depth + tow->side * tow->strain[n] > 0 ? along[n] : 0;
        for (size_t i = 0; i < 2; i++)
            vector_add(tow->size, 1, cycle->spare_samples + i * stride, sum + (1 + i) * stride);
    }
    for (int i = 0; i < WIDTH; i++)
        gather(cycle, header, i, signal_at(direction, spring->port + i),
               signal_at(change, spring->port + i));
}

const struct cycle_method towed_cycle = {
    .surcharge = 300,
    .samples = samples,
    .room = room,
    .evaluate = evaluate,
    .differentiate = differentiate,
};
