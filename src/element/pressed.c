/* A contact from θ = m − h to m + h has the depth (h² − (θ − m)²) times a smooth function. In u,
 * where θ = m − h·cos u, Hertz's δ^3/2·dθ is then smooth and periodic, and the trapezoidal rule
 * converges exponentially; with another exponent p, as the power 2p + 2 of its nodes. */
#include "element/pressed.h"

#include <stdlib.h>

#include "base/maths.h"
#include "base/vector.h"
#include "element/softening.h"

/* A contact has this many steps in u, and one for each sample that it spans. */
enum { FEWEST_STEPS = 12 };

/* Half the steps err at least this many times as much. */
static const double HALVING = 12;

/* Nodes that cost as much as the samples do. */
enum { CHEAP_NODES = 40 };

struct job {
    const struct cycle *cycle;
    const struct pressed *stop;
    struct softened law;
    double omega;
    struct series w, f;
    struct slope *slope; /* NULL unless asked for */
    double images;       /* that each contact stands for */
    struct instant last;
    double potential, open, error, steepest;
};

/* Of a cosine series, one about 0 or π is its own image, and has half of it in the scan. */
struct contact {
    double from, to;
    bool halved;
};

static int compare_angles(const void *a, const void *b)
{
    const double difference =
        ((const struct crossing *)a)->angle - ((const struct crossing *)b)->angle;
    return (difference > 0) - (difference < 0);
}

/* σ, which is 0 where the stop is open. */
static double pressure_at(struct job *job, double w)
{
    job->last =
        job->law.give > 0 ? instant_solve(&job->law, w, job->last) : instant_at(&job->law, w);
    return job->last.force + job->law.springs->preforce[job->law.spring->port];
}

/* sum += weight · δ(θ − angle), by the phasors of that angle. */
static void add_impulse(double weight, const double *cosines, const double *sines,
                        struct series sum)
{
    vector_add(sum.harmonics + 1, weight / PI, cosines, sum.re);
    if (sum.im)
        vector_add(sum.harmonics + 1, -weight / PI, sines, sum.im);
}

static double rate_at(struct series w, const double *cosines, const double *sines)
{
    double rate = 0;
#pragma omp simd reduction(+ : rate)
    for (int k = 1; k <= w.harmonics; k++)
        rate -= k * (w.re[k] * sines[k] + w.im[k] * cosines[k]);
    return rate;
}

/* Returns the force there. A softened stop's drag is as in dragged.c. */
static double add_node(struct job *job, double angle, double weight)
{
    const struct series w = job->w;
    const int highest = job->slope ? job->slope->series.harmonics : job->f.harmonics;
    double *cosines = job->cycle->spare_samples;
    double *sines = cosines + job->cycle->stride;
    phasors(angle, highest, cosines, sines);
    const double pressure =
        pressure_at(job, vector_dot(w.harmonics + 1, w.re, cosines) -
                             (w.im ? vector_dot(w.harmonics + 1, w.im, sines) : 0));
    const double stiffness = job->last.slope;
    if (stiffness == 0)
        return 0;
    const double exponent = job->stop->exponent;
    const double viscosity = copysign(job->stop->damping * job->omega, pressure);
    const double factor = viscosity != 0 && w.im ? 1 + viscosity * rate_at(w, cosines, sines) : 1;
    job->potential += weight * square(pressure) *
                      (exponent / ((exponent + 1) * stiffness) + job->law.give / 2) / (2 * PI);
    if (factor <= 0)
        return 0;
    add_impulse(weight * factor * pressure, cosines, sines, job->f);
    const double slope = stiffness / (1 + job->law.give * stiffness);
    job->steepest = fmax(job->steepest, slope);
    if (job->slope)
        add_impulse(weight * factor * slope, cosines, sines, job->slope->series);
    if (job->slope && viscosity != 0)
        add_impulse(weight * viscosity * pressure, cosines, sines, job->slope->rate);
    return factor * pressure;
}

static int steps_for(const struct job *job, struct contact contact)
{
    const double samples =
        (contact.to - contact.from) * transform_size(job->cycle->dense) / (2 * PI);
    return FEWEST_STEPS + 2 * (int)ceil(samples / 2);
}

static void add_contact(struct job *job, struct contact contact)
{
    const double middle = (contact.from + contact.to) / 2;
    const double half = (contact.to - contact.from) / 2;
    const int steps = steps_for(job, contact);
    const double turn[] = {cos(PI / steps), sin(PI / steps)};
    double cosine = 1;
    double sine = 0;
    double alternating = 0;
    for (int j = 1; j < (contact.halved ? steps / 2 + 1 : steps); j++) {
        const double turned = cosine * turn[0] - sine * turn[1];
        sine = sine * turn[0] + cosine * turn[1];
        cosine = turned;
        const double images = contact.halved && 2 * j == steps ? 1 : job->images;
        const double weight = images * half * sine * PI / steps;
        alternating += (j % 2 ? weight : -weight) * add_node(job, middle - half * cosine, weight);
    }
    job->error += fabs(alternating) / (PI * HALVING);
    job->open -= (contact.halved ? 1 : job->images) * half / PI;
}

/* The span that follows crossing c, which is −1 for the first of a cosine series. */
static struct contact span_after(const struct job *job, const struct scan *scan, int count, int c)
{
    const struct crossing *crossings = job->cycle->crossings;
    if (c < 0)
        return (struct contact){-crossings[0].angle, crossings[0].angle, true};
    const double from = crossings[c].angle;
    if (c + 1 < count)
        return (struct contact){from, crossings[c + 1].angle, false};
    return job->w.im
               ? (struct contact){from, crossings[0].angle + 2 * PI * scan->cells / scan->size,
                                  false}
               : (struct contact){from, 2 * PI - from, true};
}

static bool is_closed(struct job *job, struct contact span)
{
    pressure_at(job, series_at(job->w, (span.from + span.to) / 2, job->cycle->work).value);
    return job->last.slope != 0;
}

/* False if the samples serve better: for a stop that never opens, and for the long contacts of a
 * tail, which need not be exact. */
static bool integrate(struct job *job, const struct cycle_setting *setting)
{
    const struct cycle *cycle = job->cycle;
    const struct spring *spring = job->law.spring;
    const struct scan scan = cycle_scan(cycle, job->w);
    int count = 0;
    for (int kink = 0; kink < spring->kink_count; kink++)
        count +=
            scan_crossings(&scan, sampled_kink(setting, spring, kink), cycle->crossings + count);
    if (count == 0)
        return !is_closed(job, (struct contact){0, 0, false});
    qsort(cycle->crossings, count, sizeof *cycle->crossings, compare_angles);
    job->images = scan.cells < scan.size ? 2 : 1;
    for (int c = job->w.im ? 0 : -1, nodes = 0; c < count; c++) {
        const struct contact span = span_after(job, &scan, count, c);
        if (!is_closed(job, span))
            continue;
        nodes += steps_for(job, span);
        if (job->f.harmonics > job->w.harmonics && nodes > CHEAP_NODES)
            return false;
        add_contact(job, span);
    }
    return true;
}

/* From sums of impulses to coefficients. Half a period cancels the harmonics of one parity. */
static void finish(const struct job *job, double gain, int cancelled, struct series series)
{
    vector_scale((series.im ? 2 : 1) * (series.harmonics + 1), gain, series.re, series.re);
    series.re[0] /= 2;
    for (int k = cancelled; job->cycle->half && k <= series.harmonics; k += 2) {
        series.re[k] = 0;
        if (series.im)
            series.im[k] = 0;
    }
}

static void finish_slope(const struct job *job, double gain, double linear)
{
    struct slope *slope = job->slope;
    struct transform *exact = job->cycle->exact;
    finish(job, gain, 1, slope->series);
    slope->series.re[0] -= linear;
    transform_to_samples(exact, slope->series, slope->samples);
    slope->least = -linear;
    slope->greatest = gain * job->steepest - linear;
    if (!slope->rate_samples)
        return;
    finish(job, gain, 1, slope->rate);
    transform_to_samples(exact, slope->rate, slope->rate_samples);
}

static double evaluate(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes)
{
    const int port = spring->port;
    struct job job = {cycle,
                      spring->law->context,
                      {setting->springs, spring, cycle_give(setting, spring)},
                      setting->omega,
                      signal_at(strain, port),
                      signal_at(&cycle->value, port),
                      with_slopes ? &cycle->slopes[spring->entry] : NULL,
                      .open = 1};
    const struct instant rest = job.last = instant_at(&job.law, 0);
    series_clear(job.f);
    if (job.slope)
        series_clear(job.slope->series);
    if (job.slope && job.slope->rate_samples)
        series_clear(job.slope->rate);
    if (!integrate(&job, setting))
        return (spring->law->drag ? &dragged_cycle : &sampled_cycle)
            ->evaluate(cycle, setting, spring, strain, with_slopes);

    const double gain = setting->blend * setting->epsilon;
    const double linear = setting->blend * setting->stiffness[spring->entry];
    const double preforce = setting->springs->preforce[port];
    const double exponent = job.stop->exponent;
    const double rest_potential =
        rest.slope == 0
            ? 0
            : square(preforce) * (exponent / ((exponent + 1) * rest.slope) + job.law.give / 2);
    const double offset = -setting->blend * setting->rest_epsilon * preforce;
    finish(&job, gain, 0, job.f);
    const double excess = gain * (job.potential - rest_potential) +
                          (offset * job.w.re[0] - series_mean_product(job.f, job.w)) / 2;
    job.f.re[0] += offset;
    series_add(-linear, job.w, job.f);
    if (job.slope)
        finish_slope(&job, gain, linear);
    cycle->aliasing[port] = fabs(gain) * job.error;
    cycle->shares[port][1] = spring->law->drag ? fmax(job.open, 0) : 0;
    return excess;
}

const struct cycle_method pressed_cycle = {
    .samples = sampled_size,
    .evaluate = evaluate,
    .differentiate = cycle_multiply_slopes,
    .kink = sampled_kink,
    .strain = sampled_strain,
};

const struct cycle_method lossy_pressed_cycle = {
    .rates = true,
    .samples = sampled_size,
    .room = dragged_room,
    .evaluate = evaluate,
    .differentiate = cycle_multiply_slopes,
    .kink = sampled_kink,
    .strain = sampled_strain,
};
