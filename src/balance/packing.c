/* Sums of points, in the unknowns of the equations as they are laid out. */
#include "balance/frame.h"
#include "base/vector.h"

/* A stop that is softer than the point's must be pressed further for the same force,
 * f + D·w. */
static void soften_guess(const struct equations *equations, const struct point *point,
                         double weight, const struct signals *strain)
{
    const struct springs *springs = &equations->structure->springs;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        const int i = spring->port;
        const double softer = equations->softness[i] - point->softness[i];
        const double factor = softer * weight / equations->port_scale[i];
        if (softer == 0)
            continue;
        series_add(factor, signal_at(&point->force, i), signal_at(strain, i));
        series_add(factor * equations->structure->stiffness[spring->entry] *
                       point->tuning.knob[KNOB_BLEND],
                   signal_at(&point->strain, i), signal_at(strain, i));
    }
}

static void pack_point(const struct equations *equations, const struct point *point, double weight,
                       double *x)
{
    const struct resolution resolution = equations->resolution;
    const struct signals strain = {point->strain.count, resolution.harmonics, resolution.parts, x};
    const struct drive drive = point_drive(point);
    for (int i = 0; i < strain.count; i++)
        series_add(weight / equations->port_scale[i], signal_at(&point->strain, i),
                   signal_at(&strain, i));
    soften_guess(equations, point, weight, &strain);
    for (int t = 0; t < equations->term_count; t++) {
        const struct term *term = &equations->terms[t];
        const double complex value =
            receptance_coefficient(&equations->receptance, &drive, term->mode, term->harmonic);
        double *into = x + equations->first_term + (size_t)t * resolution.parts;
        into[0] += weight * creal(value) / equations->term_scale[t];
        if (resolution.parts == 2)
            into[1] += weight * cimag(value) / equations->term_scale[t];
    }
    x[equations->first_scalar] += weight * equations->start.omega2 / point->tuning.omega2;
    if (equations->zeta_at >= 0)
        x[equations->zeta_at] += weight * 2 * point->tuning.zeta;
    if (equations->knob_at >= 0)
        x[equations->knob_at] +=
            weight * point->tuning.knob[equations->knob] / equations->knob_scale;
}

/* Sets the angle by which each point is shifted. */
static void pack_mix(const struct equations *equations, const struct mix *mix, double *shifts,
                     double *x)
{
    double *own = equations->probe_x;
    vector_clear(equations->size, x);
    for (int i = 0; i < mix->count; i++) {
        shifts[i] = 0;
        if (!equations->moving) {
            pack_point(equations, mix->points[i], mix->weights[i], x);
            continue;
        }
        vector_clear(equations->size, own);
        pack_point(equations, mix->points[i], 1, own);
        shifts[i] = frame_find_shift(equations, own);
        frame_shift(equations, shifts[i], own);
        if (equations->shift_at >= 0)
            own[equations->shift_at] = shifts[i] * equations->start.lead;
        vector_add(equations->size, mix->weights[i], own, x);
    }
}

void equations_pack(const struct equations *equations, const struct mix *mix, double *x)
{
    double shifts[MAX_MIX];
    pack_mix(equations, mix, shifts, x);
}

void equations_pack_force(const struct equations *equations, const struct mix *mix, double *room)
{
    const struct signals force = signals_like(&equations->strain, room);
    const struct series own =
        signal_at(&(struct signals){1, force.harmonics, force.parts, equations->samples}, 0);
    vector_clear(equations->first_term, room);
    for (int p = 0; p < mix->count; p++)
        for (int i = 0; i < force.count; i++) {
            series_clear(own);
            series_add(1, signal_at(&mix->points[p]->force, i), own);
            if (equations->shifts[p] != 0)
                series_shift(own, equations->shifts[p], equations->work);
            series_add(mix->weights[p], own, signal_at(&force, i));
        }
}

void equations_pack_guess(struct equations *equations, const struct mix *guess, double *x)
{
    if (equations->moving) {
        vector_clear(equations->size, x);
        pack_point(equations, guess->points[0], 1, x);
        frame_hold(equations, x, equations->rows[PHASE_ROW]);
    }
    pack_mix(equations, guess, equations->shifts, x);
}
