/* Every DOF of an orbit at once: the few coordinates of linear/basis.h are found in time, and one
 * product with their shapes gives u = u₀ + Σ shape_j q_j − static_shapeᵀ f + load_shape. */
#include <cblas.h>

#include "base/vector.h"
#include "orbit/motion.h"
#include "orbit/orbit.h"
#include "receptance/oscillator.h"

enum { MAX_SAMPLES = 1000000 };

/* At each of `samples` steps: [samples][modes], [samples][ports] and [samples][loads]. */
struct coordinates {
    int samples, loads;
    double *q, *f, *load;
};

/* One harmonic of the modes, the springs' forces and the loads, one after another. */
static void find_harmonic(const struct receptance *receptance, const struct drive *drive, int k,
                          double complex *values)
{
    const struct basis *basis = receptance->basis;
    const struct tuning *tuning = drive->tuning;
    const double complex slowed = relaxation(receptance, tuning, k);
    if (k > 0)
        receptance_motion(receptance, drive, k, values);
    for (int j = 0; k == 0 && j < basis->modes; j++)
        values[j] = receptance_coefficient(receptance, drive, j, 0);
    values += basis->modes;
    for (int i = 0; i < basis->ports; i++)
        *values++ = slowed * coefficient(signal_at(drive->force, i), k);
    for (int tone = 0; tone < receptance->tone_count; tone++) {
        const double size =
            tuning->knob[KNOB_LEVEL] * (k == tone_harmonic(receptance, tuning, tone)) *
            tone_factor(receptance->tones[tone], tuning->lead * sqrt(tuning->omega2));
        *values++ = slowed * size;
        *values++ = slowed * complex_of(0, -size);
    }
}

/* Harmonics that differ by a multiple of the steps agree at every step, and are summed first. */
static nnm_status sum_series(const nnm_orbit *orbit, struct coordinates *at, struct pool *pool,
                             nnm_error *error)
{
    const struct basis *basis = orbit->structure->basis;
    const struct drive drive = point_drive(orbit->point);
    struct receptance receptance;
    problem_receptance(&orbit->problem, pool, &receptance);
    at->loads = 2 * receptance.tone_count;
    at->load = pool_doubles(pool, at->samples, at->loads);
    const size_t width = basis->modes + basis->ports + at->loads;
    const size_t bins = min_int(drive.force->harmonics + 1, at->samples);
    double complex *values = TAKE(pool, double complex, width);
    double *folded = pool_doubles(pool, 2 * bins, width);
    double *turns = pool_doubles(pool, 2, bins);
    double *now = TAKE(pool, double, width);
    if (pool->failed)
        return NO_MEMORY(error);
    for (int k = drive.odd; k <= drive.force->harmonics; k += 1 + drive.odd) {
        find_harmonic(&receptance, &drive, k, values);
        for (size_t i = 0; i < width; i++) {
            folded[k % bins * width + i] += creal(values[i]);
            folded[(bins + k % bins) * width + i] -= cimag(values[i]);
        }
    }
    for (size_t n = 0; n < (size_t)at->samples; n++) {
        phasors(2 * PI * n / at->samples, (int)bins - 1, turns, turns + bins);
        cblas_dgemv(CblasRowMajor, CblasTrans, 2 * (int)bins, (int)width, 1, folded, (int)width,
                    turns, 1, 0, now, 1);
        vector_copy(basis->modes, now, at->q + n * basis->modes);
        vector_copy(basis->ports, now + basis->modes, at->f + n * basis->ports);
        vector_copy(at->loads, now + basis->modes + basis->ports, at->load + n * at->loads);
    }
    return NNM_OK;
}

static nnm_status integrate(const nnm_orbit *orbit, const struct coordinates *at, struct pool *pool,
                            nnm_error *error)
{
    const struct basis *basis = orbit->structure->basis;
    const struct periodic_orbit start = shot_orbit(orbit->point);
    const struct periodic_samples samples = {
        .count = at->samples,
        .q = at->q,
        .velocity = pool_doubles(pool, at->samples, basis->modes),
        .y = pool_doubles(pool, at->samples, basis->ports),
        .f = at->f,
    };
    struct periodic *periodic =
        periodic_new(orbit->structure, (struct periodic_settings){.modes = basis->modes});
    const nnm_status status = periodic && !pool->failed
                                  ? periodic_sample(periodic, &start, &samples, error)
                                  : NO_MEMORY(error);
    periodic_free(periodic);
    return status;
}

static void expand(const struct structure *structure, const struct coordinates *at, double *u)
{
    const struct basis *basis = structure->basis;
    const int dofs = basis->dofs;
    for (size_t n = 0; n < (size_t)at->samples; n++) {
        vector_copy(dofs, structure->rest, u + n * dofs);
        for (int load = 0; load < at->loads; load++)
            vector_add(dofs, at->load[n * at->loads + load], basis->load_shape[tone_load(0) + load],
                       u + n * dofs);
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, at->samples, dofs, basis->modes, 1,
                at->q, basis->modes, basis->shape, dofs, 1, u, dofs);
    if (basis->ports > 0)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, at->samples, dofs, basis->ports, -1,
                    at->f, basis->ports, basis->static_shape, dofs, 1, u, dofs);
    for (size_t n = 0; n < (size_t)at->samples; n++)
        model_fill_dependent(structure->model, u + n * dofs);
    vector_copy(dofs, u, u + (size_t)at->samples * dofs);
}

nnm_status nnm_orbit_displacements(const nnm_orbit *orbit, int samples, double *displacements,
                                   nnm_error *error)
{
    if (!orbit || !displacements)
        return BAD_INPUT(error, "the orbit and the array are needed");
    if (samples < 1 || samples > MAX_SAMPLES)
        return BAD_INPUT(error, "samples must be from 1 to %d, not %d", MAX_SAMPLES, samples);
    const struct basis *basis = orbit->structure->basis;
    struct pool pool = {0};
    struct coordinates at = {samples, .q = pool_doubles(&pool, samples, basis->modes),
                             .f = pool_doubles(&pool, samples, basis->ports)};
    const nnm_status status = orbit->point->state ? integrate(orbit, &at, &pool, error)
                                                  : sum_series(orbit, &at, &pool, error);
    if (status == NNM_OK)
        expand(orbit->structure, &at, displacements);
    pool_release(&pool);
    return status;
}
