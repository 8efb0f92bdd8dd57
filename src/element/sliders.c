/* The force of sliders without aliasing. Between the located instants at which a slider sticks,
 * slips or lifts off, g = S(θ)·y + O(θ) with constant S and O, as for a piecewise-linear law; but a
 * stuck slider's O holds the strain of the turn that left it there, which is a memory. */
#include "element/sliders.h"

#include "base/bounds.h"
#include "base/maths.h"
#include "base/vector.h"
#include "element/turns.h"

/* A series turns at most twice for each harmonic, and a stride is four times the harmonics. */
enum { TURNS_A_STRIDE = 2, SERIES = 5, MEMORY_NUMBERS = 2 * MOST_MEMORIES * 8 };
_Static_assert(sizeof(struct memory) <= 8 * sizeof(double), "the memories fit their room");
enum { TURN_NUMBERS = (sizeof(struct turn) + 2 * sizeof(struct spell)) / sizeof(double) + 1 };

static void room(const struct spring *spring, size_t stride, size_t *own, size_t *shared)
{
    (void)spring;
    *own = MEMORY_NUMBERS + (MOST_MEMORIES + 1) * stride;
    *shared = (SERIES + 1 + TURNS_A_STRIDE * TURN_NUMBERS) * (stride + 8);
}

/* One spring's evaluation. Without a contact the normal's members are not used. */
struct job {
    const struct cycle *cycle;
    const struct sliders *sliders;
    struct series normal, tangent; /* y */
    struct series offsets[2];      /* O of the normal force and of the tangential */
    struct slope *pressing, *by_normal, *by_tangent; /* S of the first, and the two of the second */
    struct series box, slipping; /* 1 during a spell; the sum of those in which it slips */
    double *shapes, *lines[3];   /* room for the memories; for the depth, lo and hi */
    struct turn *turns;
    struct spell *spells;
    double excess, *shares;
    bool uniform;

    double side, depth; /* of the contact at hand, at rest */
    int first_memory;   /* of that contact */
};

static struct series series_in(double *room, int harmonics)
{
    return (struct series){harmonics, room, room + harmonics + 1};
}

static double *line_of(const struct cycle *cycle, int index)
{
    return cycle->scratch + index * (cycle->stride + 8);
}

/* Sets `box` to 1 between two angles, and returns its mean. */
static double make_box(const struct job *job, double from, double to)
{
    const int harmonics = job->box.harmonics;
    if (to - from >= 2 * PI) {
        series_clear(job->box);
        return job->box.re[0] = 1;
    }
    series_step(from, harmonics, false, job->box.re);
    series_step(to, harmonics, false, job->cycle->work);
    vector_add(2 * (harmonics + 1), -1, job->cycle->work, job->box.re);
    return job->box.re[0];
}

static struct slide slide_of(const struct job *job)
{
    return (struct slide){
        job->cycle, job->sliders, job->tangent, job->turns, {job->lines[1], job->lines[2]}};
}

/* ---- Spells ---- */

/* δw = δy − sense·δreach at the turn; where a contact closes, it is δy at an angle that moves. */
static double normal_gain(const struct job *job, const struct turn *turn, int sense)
{
    if (!turn->closes)
        return -sense * job->sliders->ratio * job->side;
    return -series_at(job->tangent, turn->angle, job->cycle->work).first /
           series_at(job->normal, turn->angle, job->cycle->work).first;
}

static void remember(const struct job *job, const struct spell *spell, double stiffness,
                     double stretch)
{
    const struct turn *turn = &job->turns[spell->turn];
    struct slope *slope = job->by_tangent;
    int at = job->first_memory;
    while (at < slope->memory_count && slope->memories[at].angle != turn->angle)
        at++;
    if (at == MOST_MEMORIES)
        return;
    if (at == slope->memory_count) {
        const struct series shape =
            series_in(job->shapes + at * job->cycle->stride, job->offsets[1].harmonics);
        series_clear(shape);
        slope->memories[slope->memory_count++] = (struct memory){turn->angle, -1, shape, 0};
        if (job->by_normal)
            job->by_normal->memories[job->by_normal->memory_count++] =
                (struct memory){turn->angle, -normal_gain(job, turn, spell->sense), shape, 0};
    }
    series_add(stiffness, job->box, slope->memories[at].shape);
    slope->memories[at].load += stiffness * stretch;
}

/* `rest` is the spring's stretch at rest, and `reach` its limit there. The excess is the mean of
 * the potential above rest's, less the work of the force at rest, less g·y/2; but for the terms of
 * second order in a normal strain. Returns the spell's part of the mean stretch above rest's. */
static double add_spell(struct job *job, const struct spell *spell, double stiffness, double rest,
                        double reach)
{
    const double share = make_box(job, spell->from, spell->to);
    const double mean = series_mean_product(job->box, job->tangent);
    if (spell->grip == GRIP_STUCK) {
        const double moved = spell->position + rest;
        series_add(stiffness, job->box, job->by_tangent->series);
        series_add(-stiffness * moved, job->box, job->offsets[1]);
        job->excess += stiffness * moved * ((moved / 2 - rest) * share - mean / 2);
        if (spell->turn >= 0)
            remember(job, spell, stiffness, mean - moved * share);
        return mean - moved * share;
    }
    const double stretch = spell->sense * reach;
    series_add(stiffness * (stretch - rest), job->box, job->offsets[1]);
    if (!job->by_normal)
        series_add(stiffness * (stretch - rest), job->box, job->by_tangent->unstored);
    job->excess +=
        stiffness / 2 * ((square(stretch) - square(rest)) * share - (stretch + rest) * mean);
    if (!job->by_normal || spell->grip == GRIP_OPEN)
        return (stretch - rest) * share;
    const double rise = job->sliders->ratio * job->side;
    const double grown = rise * series_mean_product(job->box, job->normal);
    series_add(spell->sense * stiffness * rise, job->box, job->by_normal->series);
    series_add(stiffness * square(rise), job->box, job->slipping);
    job->excess += stiffness * reach * grown;
    return (stretch - rest) * share + spell->sense * grown;
}

static void add_slider(struct job *job, const struct play *play, int slider, double origin,
                       double weight)
{
    const struct sliders *sliders = job->sliders;
    const double fixed = sliders->contacts ? 0 : sliders->reach[slider];
    const double reach = fixed + sliders->ratio * job->depth;
    const double rest = clamp(origin, -fmax(reach, 0), fmax(reach, 0));
    double relaxed = 0;
    int count = 1;
    if (play->count > 0)
        count = play_spells(play, fixed, -rest, job->spells);
    else
        job->spells[0] = (struct spell){0, 2 * PI, GRIP_OPEN, 0, 0, -1};
    job->uniform = job->uniform && count == 1;
    for (const struct spell *spell = job->spells; spell < job->spells + count; spell++) {
        relaxed += add_spell(job, spell, sliders->stiffness[slider], rest, reach);
        if (spell->grip == GRIP_SLIPPING)
            job->shares[0] += weight * (spell->to - spell->from) / (2 * PI);
    }
    /* What a slider gives up once, as it settles, is no energy of the vibration. */
    job->excess -=
        sliders->stiffness[slider] * (relaxed / 2 + rest) * (relaxed - job->tangent.re[0]);
}

/* Adds the normal force of a contact that is closed between two angles, times ±1. */
static void add_pressure(struct job *job, double from, double to, double sign)
{
    const double stiffness = sign * job->sliders->normal_stiffness;
    const double share = make_box(job, from, to);
    series_add(stiffness * job->side * job->depth, job->box, job->offsets[0]);
    job->excess += stiffness * job->depth / 2 *
                   (job->depth * share + job->side * series_mean_product(job->box, job->normal));
    if (sign > 0) {
        series_add(stiffness, job->box, job->pressing->series);
        job->shares[1] -= share;
    }
}

static void add_contact(struct job *job, const double origin[2])
{
    const struct series depth = series_in(job->lines[0], job->normal.harmonics);
    job->depth = job->side * origin[0] - job->sliders->gap;
    job->first_memory = job->by_tangent->memory_count;
    vector_scale(2 * (depth.harmonics + 1), job->side, job->normal.re, depth.re);
    depth.re[0] += job->depth;
    const struct slide slide = slide_of(job);
    const struct play play = pressed_play(&slide, depth);
    bool opens = false;
    for (int t = 0; t < play.count; t++) {
        int end = t + 1;
        while (job->turns[t].closes && !job->turns[end % play.count].open)
            end++;
        opens = opens || job->turns[t].open;
        if (job->turns[t].closes)
            add_pressure(job, job->turns[t].angle,
                         job->turns[end % play.count].angle + (end >= play.count) * 2 * PI, 1);
    }
    if (play.count > 0 && !opens)
        add_pressure(job, 0, 2 * PI, 1);
    if (job->depth > 0)
        add_pressure(job, 0, 2 * PI, -1);
    add_slider(job, &play, 0, origin[1], 1);
}

/* ---- The force ---- */

static struct job open_job(const struct cycle *cycle, const struct spring *spring,
                           const struct signals *strain)
{
    const struct sliders *sliders = spring->law->context;
    const int last = spring->law->width - 1;
    struct slope *slopes = cycle->slopes + spring->entry;
    struct memory *memories = (struct memory *)cycle->rooms[spring->port];
    struct turn *turns = (struct turn *)line_of(cycle, SERIES + 1);
    const struct job job = {
        .cycle = cycle,
        .sliders = sliders,
        .normal = signal_at(strain, spring->port),
        .tangent = signal_at(strain, spring->port + last),
        .offsets = {signal_at(&cycle->value, spring->port),
                    signal_at(&cycle->value, spring->port + last)},
        .pressing = slopes,
        .by_normal = last ? slopes + 2 : NULL,
        .by_tangent = slopes + 3 * (size_t)last,
        .box = series_in(line_of(cycle, 0), slopes->series.harmonics),
        .slipping = series_in(line_of(cycle, 1), slopes->series.harmonics),
        .shapes = cycle->rooms[spring->port] + MEMORY_NUMBERS,
        .lines = {line_of(cycle, 2), line_of(cycle, 3), line_of(cycle, 4)},
        .turns = turns,
        .spells = (struct spell *)(turns + TURNS_A_STRIDE * cycle->stride),
        .shares = cycle->shares[spring->port],
        .uniform = true,
    };
    for (int e = 0; e <= 3 * last; e++) {
        series_clear(slopes[e].series);
        slopes[e].memory_count = 0;
    }
    for (int i = 0; i <= last; i++)
        series_clear(job.offsets[i]);
    job.by_tangent->memories = memories;
    if (job.by_normal) {
        job.by_normal->memories = memories + MOST_MEMORIES;
        series_clear(job.slipping);
    } else {
        slopes->unstored =
            series_in(job.shapes + MOST_MEMORIES * cycle->stride, job.tangent.harmonics);
        series_clear(slopes->unstored);
    }
    job.shares[0] = 0;
    job.shares[1] = last;
    return job;
}

/* The mean of weight·a·b, from the samples of the last two. */
static double mean_of_three(const struct cycle *cycle, struct series weight, const double *a,
                            const double *b)
{
    const int size = transform_size(cycle->exact);
    transform_to_samples(cycle->exact, weight, cycle->force_samples);
    vector_multiply(size, cycle->force_samples, a, cycle->spare_samples);
    return vector_dot(size, cycle->spare_samples, b) / size;
}

/* From g′ to f′ = gain·g′ − linear. */
static void tune_slope(const struct job *job, struct slope *slope, double gain, double linear,
                       double greatest)
{
    vector_scale(2 * (slope->series.harmonics + 1), gain, slope->series.re, slope->series.re);
    slope->series.re[0] -= linear;
    slope->least = -linear;
    slope->greatest = gain * greatest - linear;
    slope->uniform = job->uniform;
    for (int m = 0; m < slope->memory_count; m++)
        slope->memories[m].gain *= gain;
    if (!job->uniform || job->by_normal)
        transform_to_samples(job->cycle->exact, slope->series, slope->samples);
}

/* A change of the strain at a turn shifts the slider that sticks there, against its force. */
static void finish_unstored(const struct job *job, double gain)
{
    const struct slope *slope = job->by_tangent;
    const struct series unstored = slope->unstored;
    const int length = unstored.harmonics + 1;
    const struct series impulse = series_in(job->cycle->work, unstored.harmonics);
    for (int m = 0; m < slope->memory_count; m++) {
        phasors(-slope->memories[m].angle, impulse.harmonics, impulse.re, impulse.im);
        impulse.re[0] = 0.5;
        series_add(2 * slope->memories[m].load, impulse, unstored);
    }
    vector_scale(2 * length, gain, unstored.re, unstored.re);
}

/* f = O + S·y, for one port. */
static void add_products(const struct job *job, const struct spring *spring, int port,
                         const struct signals *strain)
{
    const struct cycle *cycle = job->cycle;
    const int width = spring->law->width;
    const struct slope *slopes = cycle->slopes + spring->entry + (size_t)port * width;
    const struct series f = signal_at(&cycle->value, spring->port + port);
    const struct series product = series_in(cycle->work, f.harmonics);
    if (job->uniform) {
        series_add(slopes[port].series.re[0], signal_at(strain, spring->port + port), f);
        return;
    }
    vector_clear(transform_size(cycle->exact), cycle->force_samples);
    for (int j = 0; j <= port; j++)
        vector_add_product(transform_size(cycle->exact), slopes[j].samples,
                           cycle->strain_samples + j * cycle->stride, cycle->force_samples);
    transform_to_series(cycle->exact, cycle->force_samples, product);
    series_add(1, product, f);
}

static double evaluate(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes)
{
    (void)with_slopes;
    struct job job = open_job(cycle, spring, strain);
    const double give = cycle_give(setting, spring);
    double numbers[2 * MAX_STATES];
    const struct sliders acting = give > 0 ? bank_soften(job.sliders, give, numbers) : *job.sliders;
    const struct sliders *sliders = job.sliders = &acting;
    const int width = spring->law->width;
    const double *origin = setting->springs->origin + spring->port;
    const double gain = setting->blend * setting->epsilon;
    double total = 0;
    for (int i = 0; i < sliders->count; i++)
        total += sliders->stiffness[i];
    for (int c = 0; c < sliders->contacts; c++) {
        job.side = sliders->sides[c];
        add_contact(&job, origin);
    }
    const double stretched = *origin + give * setting->springs->preforce[spring->port];
    const struct slide slide = slide_of(&job);
    const struct play play = sliders->contacts ? (struct play){0} : fixed_play(&slide, stretched);
    for (int i = 0; play.count > 0 && i < sliders->count; i++)
        add_slider(&job, &play, i, stretched, sliders->stiffness[i] / total);
    job.shares[1] = fmax(job.shares[1], 0);

    const double *samples[] = {cycle->strain_samples, cycle->strain_samples + cycle->stride};
    for (int i = 0; !job.uniform && i < width; i++)
        transform_to_samples(cycle->exact, signal_at(strain, spring->port + i),
                             cycle->strain_samples + i * cycle->stride);
    if (job.by_normal && !job.uniform)
        job.excess += (mean_of_three(cycle, job.slipping, samples[0], samples[0]) -
                       mean_of_three(cycle, job.by_normal->series, samples[0], samples[1])) /
                      2;
    for (int e = 0; e < width * width; e++)
        tune_slope(&job, &cycle->slopes[spring->entry + e], gain,
                   setting->blend * setting->stiffness[spring->entry + e],
                   e + 1 == width * width ? total : sliders->normal_stiffness);
    if (!job.by_normal)
        finish_unstored(&job, gain);
    double excess = gain * job.excess;
    for (int i = 0; i < width; i++) {
        const struct series f = signal_at(&cycle->value, spring->port + i);
        const double unbalanced = (gain - setting->blend * setting->rest_epsilon) *
                                  setting->springs->preforce[spring->port + i];
        vector_scale(2 * (f.harmonics + 1), gain, f.re, f.re);
        f.re[0] += unbalanced;
        excess += unbalanced * signal_at(strain, spring->port + i).re[0] / 2;
        add_products(&job, spring, i, strain);
    }
    return excess;
}

const struct cycle_method slider_cycle = {
    .free_slopes = true,
    .room = room,
    .evaluate = evaluate,
    .differentiate = cycle_multiply_slopes,
    .loop_strain = bank_loop_strain,
};
