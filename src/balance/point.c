#include "balance/point.h"

#include "base/maths.h"
#include "base/vector.h"

struct point *point_new(int ports, struct resolution resolution, int term_count)
{
    struct pool pool = {0};
    struct signals signals = {ports, resolution.harmonics, resolution.parts, NULL};
    const size_t size = signals_size(&signals);
    /* In one piece, since points come and go at a great rate. */
    const size_t bytes = sizeof(struct point) + (2 * size + 6 * (size_t)ports) * sizeof(double) +
                         term_count * sizeof(struct term);
    struct point *point = pool_take(&pool, 1, bytes);
    if (!point)
        return NULL;
    double *numbers = (double *)(point + 1);
    struct term *terms = (struct term *)(numbers + 2 * size + 6 * (size_t)ports);
    *point = (struct point){.pool = pool,
                            .resolution = resolution,
                            .advice = resolution,
                            .compliance = numbers + 2 * size + ports,
                            .softness = numbers + 2 * (size + ports),
                            .relief = numbers + 2 * size + 5 * (size_t)ports,
                            .shares = (double(*)[2])(numbers + 2 * size + 3 * (size_t)ports),
                            .strain = signals,
                            .force = signals,
                            .term_count = term_count,
                            .terms = terms,
                            .lambda = numbers + 2 * size,
                            .error = NAN,
                            .trend = NAN};
    point->strain.data = numbers;
    point->force.data = numbers + size;
    return point;
}

static struct point *copy_but_series(const struct point *point, int harmonics)
{
    struct resolution resolution = point->resolution;
    resolution.harmonics = harmonics;
    struct point *copy = point_new(point->strain.count, resolution, point->term_count);
    if (!copy)
        return NULL;
    const struct point own = *copy;
    *copy = *point;
    copy->pool = own.pool;
    copy->strain = own.strain;
    copy->force = own.force;
    copy->terms = own.terms;
    copy->lambda = own.lambda;
    copy->compliance = own.compliance;
    copy->softness = own.softness;
    copy->relief = own.relief;
    copy->shares = own.shares;
    copy->resolution = resolution;
    copy->iterated = harmonics == point->strain.harmonics ? point->iterated : 0;
    copy->state = NULL;
    vector_copy(own.strain.count, point->lambda, own.lambda);
    vector_copy(own.strain.count, point->compliance, own.compliance);
    vector_copy(own.strain.count, point->softness, own.softness);
    vector_copy(own.strain.count, point->relief, own.relief);
    vector_copy(2 * own.strain.count, *point->shares, *own.shares);
    for (int t = 0; t < own.term_count; t++)
        own.terms[t] = point->terms[t];
    return copy;
}

struct point *point_copy(const struct point *point)
{
    struct point *copy = copy_but_series(point, point->strain.harmonics);
    if (!copy)
        return NULL;
    vector_copy(signals_size(&point->strain), point->strain.data, copy->strain.data);
    vector_copy(signals_size(&point->force), point->force.data, copy->force.data);
    if (!point->state || point_set_state(copy, point->state_size, point->state))
        return copy;
    point_free(copy);
    return NULL;
}

bool point_set_state(struct point *point, int size, const double *state)
{
    point->state_size = size;
    point->state = pool_copy(&point->pool, state, size, sizeof *state);
    return point->state != NULL;
}

void point_free(struct point *point)
{
    if (point)
        pool_release(&point->pool);
}

struct point *point_with_term(const struct point *point, struct term term)
{
    struct point *copy = point_copy(point);
    struct term *terms = copy ? TAKE(&copy->pool, struct term, point->term_count + 1) : NULL;
    if (!terms) {
        point_free(copy);
        return NULL;
    }
    int count = 0;
    int t = 0;
    for (; t < point->term_count && point->terms[t].mode < term.mode; t++)
        terms[count++] = point->terms[t];
    terms[count++] = term;
    for (; t < point->term_count; t++)
        if (point->terms[t].mode != term.mode || point->terms[t].harmonic != term.harmonic)
            terms[count++] = point->terms[t];
    copy->terms = terms;
    copy->term_count = count;
    return copy;
}

void point_add_give(const struct point *point, int port, double factor, struct series sum)
{
    const struct series force = signal_at(&point->force, port);
    series_add(factor * point->compliance[port], force, sum);
    relief_add(point_drive(point).relief, port, sqrt(point->tuning.omega2), factor, force, sum);
}

double point_omega(const struct point *point)
{
    return point->tuning.lead * sqrt(point->tuning.omega2);
}

double term_share(const struct point *point, const struct term *term)
{
    return (square(term->re) + square(term->im)) * square(term->harmonic) * point->tuning.omega2 /
           (4 * point->kinetic);
}

double harmonic_term_share(const struct point *point, int harmonic)
{
    double share = 0;
    for (int t = 0; t < point->term_count; t++)
        share += point->terms[t].harmonic == harmonic ? term_share(point, &point->terms[t]) : 0;
    return share;
}

static void spread(const struct signals *from, size_t times, const struct signals *to)
{
    const size_t length = from->harmonics + 1;
    for (size_t row = 0; row < (size_t)from->count * from->parts; row++)
        for (size_t k = 0; k < length; k++)
            to->data[row * (to->harmonics + 1) + times * k] = from->data[row * length + k];
}

static struct point *copy_spread(const struct point *point, int times, int harmonics)
{
    struct point *copy = copy_but_series(point, harmonics);
    if (copy) {
        spread(&point->strain, times, &copy->strain);
        spread(&point->force, times, &copy->force);
    }
    return copy;
}

struct point *point_lengthened(const struct point *point, int harmonics)
{
    return copy_spread(point, 1, harmonics);
}

struct point *point_repeated(const struct point *point, int times)
{
    struct point *copy = copy_spread(point, times, times * point->strain.harmonics);
    if (!copy)
        return NULL;
    for (int t = 0; t < point->term_count; t++)
        copy->terms[t].harmonic *= times;
    copy->tuning.omega2 /= square(times);
    copy->tuning.lead *= times;
    copy->resolution.samples *= times;
    copy->resolution.odd = point->resolution.odd && times % 2;
    copy->advice = copy->resolution;
    return copy;
}

void point_scale(struct point *point, double factor)
{
    vector_scale(signals_size(&point->strain), factor, point->strain.data, point->strain.data);
    vector_scale(signals_size(&point->force), factor, point->force.data, point->force.data);
    for (int t = 0; t < point->term_count; t++) {
        point->terms[t].re *= factor;
        point->terms[t].im *= factor;
    }
    point->energy *= square(factor);
    point->kinetic *= square(factor);
    point->amplitude *= factor;
    point->observed_re *= factor;
    point->observed_im *= factor;
}

static void turn(double *re, double *im, double cosine, double sine)
{
    const double turned = *re * cosine - *im * sine;
    *im = *im * cosine + *re * sine;
    *re = turned;
}

static void shift_signals(const struct signals *signals, double angle)
{
    const double step_cos = cos(angle);
    const double step_sin = sin(angle);
    for (int i = 0; i < signals->count; i++) {
        const struct series series = signal_at(signals, i);
        double cosine = 1;
        double sine = 0;
        for (int k = 1; series.im && k <= series.harmonics; k++) {
            turn(&cosine, &sine, step_cos, step_sin);
            turn(&series.re[k], &series.im[k], cosine, sine);
        }
    }
}

void point_shift(struct point *point, double angle)
{
    shift_signals(&point->strain, angle);
    shift_signals(&point->force, angle);
    const double lead = point->tuning.lead * angle;
    turn(&point->observed_re, &point->observed_im, cos(lead), sin(lead));
    for (int t = 0; t < point->term_count; t++) {
        struct term *term = &point->terms[t];
        turn(&term->re, &term->im, cos(term->harmonic * angle), sin(term->harmonic * angle));
    }
}

/* The shift that lessens the odd part of the springs' whole forces f + Dy, each weighed by its
 * strain. Of a stop that is closed at rest, f alone is the flight and not the impact. */
static double centring_shift(const struct point *point, const struct structure *structure)
{
    const struct springs *springs = &structure->springs;
    double gradient = 0;
    double curvature = 0;
    for (int e = 0; e < springs->entries; e++) {
        if (springs->row[e] != springs->column[e])
            continue;
        const struct series force = signal_at(&point->force, springs->row[e]);
        const struct series strain = signal_at(&point->strain, springs->row[e]);
        const double weight = square(series_swing(strain));
        for (int k = 1; force.im && strain.im && k <= force.harmonics; k++) {
            const double re = force.re[k] + structure->stiffness[e] * strain.re[k];
            const double im = force.im[k] + structure->stiffness[e] * strain.im[k];
            gradient += weight * k * re * im;
            curvature += weight * k * k * (square(re) + square(im));
        }
    }
    return curvature > 0 ? -gradient / curvature : 0;
}

/* The lead term fixes the phase roughly. The forces refine it, because a stiff contact is so short
 * that a small error in phase would lose it when the sines are dropped. */
void point_make_even(struct point *point, const struct structure *structure)
{
    if (point->strain.parts == 1)
        return;
    for (int t = 0; t < point->term_count; t++) {
        const struct term term = point->terms[t];
        if (term.mode == point->lead_mode && term.harmonic == point->tuning.lead && term.re != 0)
            point_shift(point, -atan(term.im / term.re) / term.harmonic);
    }
    for (int pass = 0; pass < 8; pass++) {
        const double angle = centring_shift(point, structure);
        point_shift(point, angle);
        if (fabs(angle) * point->force.harmonics < 1e-2)
            break;
    }
}

struct mix mix_through(int count, const struct point *const *points, const double *at, double x)
{
    struct mix mix = {.count = count};
    for (int i = 0; i < count; i++) {
        mix.points[i] = points[i];
        mix.weights[i] = 1;
        for (int j = 0; j < count; j++)
            if (j != i)
                mix.weights[i] *= (x - at[j]) / (at[i] - at[j]);
    }
    return mix;
}

/* Summed as changes from the first point, so that a knob that all share keeps its exact value. */
struct tuning mix_tuning(const struct mix *mix)
{
    const struct tuning *first = &mix->points[0]->tuning;
    struct tuning sum = *first;
    for (int i = 1; i < mix->count; i++) {
        const struct tuning *tuning = &mix->points[i]->tuning;
        sum.omega2 += mix->weights[i] * (tuning->omega2 - first->omega2);
        sum.zeta += mix->weights[i] * (tuning->zeta - first->zeta);
        for (int knob = 0; knob < KNOBS; knob++)
            sum.knob[knob] += mix->weights[i] * (tuning->knob[knob] - first->knob[knob]);
    }
    return sum;
}
