/* An orbit at equal steps in time: from its series, or by integrating from its state. */
#include "base/maths.h"
#include "base/vector.h"
#include "orbit/motion.h"
#include "orbit/orbit.h"
#include "orbit/replay.h"

/* The force is the law's at each instant, so that it is exactly zero out of contact. Takes y, which
 * becomes γ, and room for as many forces. */
static void set_springs(const nnm_orbit *orbit, const struct sampling *sampling, int n, double *y,
                        double *force)
{
    const struct springs *springs = &orbit->structure->springs;
    vector_add(springs->ports, 1, springs->origin, y);
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        spring->law->evaluate(spring->law, y + spring->port, force + spring->port, NULL);
    }
    for (size_t i = 0; i < (size_t)springs->ports; i++) {
        sampling->strain[i * sampling->count + n] = y[i];
        sampling->force[i * sampling->count + n] =
            orbit->point->tuning.knob[KNOB_EPSILON] * force[i] + 0.0;
    }
}

static nnm_status set_lossy_forces(const nnm_orbit *orbit, const struct force *force,
                                   const struct sampling *sampling, struct pool *pool,
                                   nnm_error *error)
{
    const struct springs *springs = &orbit->structure->springs;
    const struct tuning *tuning = &orbit->point->tuning;
    const size_t count = sampling->count;
    struct replay replay;
    TRY(replay_orbit(force, tuning, &orbit->point->strain, sampling->count, pool, &replay, error));
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++)
        for (size_t at = spring->port * count;
             !spring->law->conservative && at < (spring->port + spring->law->width) * count; at++) {
            const size_t sample = at * (replay.size / count);
            sampling->strain[at] = springs->origin[at / count] + replay.strain[sample];
            sampling->force[at] = tuning->knob[KNOB_EPSILON] * replay.force[sample] + 0.0;
        }
    return NNM_OK;
}

static nnm_status sample_series(const nnm_orbit *orbit, const struct sampling *sampling,
                                struct pool *pool, nnm_error *error)
{
    const struct point *point = orbit->point;
    struct recovery recovery;
    double *work = pool_doubles(pool, 2, point->strain.harmonics + 1);
    double *y = pool_doubles(pool, 2, point->strain.count);
    TRY(recovery_init(&recovery, orbit, pool, error));
    const struct force force = {orbit->structure, point->compliance, .softness = point->softness};
    for (int n = 0; n < sampling->count; n++) {
        force_strains_at(&force, &point->tuning, &point->strain, 2 * PI * n / sampling->count, work,
                         y);
        set_springs(orbit, sampling, n, y, y + point->strain.count);
    }
    if (!orbit->structure->springs.conservative)
        TRY(set_lossy_forces(orbit, &force, sampling, pool, error));
    for (size_t d = 0; d < (size_t)sampling->dof_count; d++) {
        const struct series u = recover_displacement(&recovery, orbit, sampling->dofs[d] - 1);
        for (int n = 0; n < sampling->count; n++) {
            const struct jet jet = series_at(u, 2 * PI * n / sampling->count, work);
            sampling->displacement[d * sampling->count + n] = jet.value;
            sampling->velocity[d * sampling->count + n] =
                sqrt(point->tuning.omega2) * jet.first + 0.0;
        }
    }
    return NNM_OK;
}

static void recover_dof(const nnm_orbit *orbit, const struct periodic_samples *samples, int dof,
                        double *u, double *v)
{
    const struct basis *basis = orbit->structure->basis;
    const nnm_model *model = orbit->structure->model;
    const int count = samples->count;
    for (size_t n = 0; n < (size_t)count; n++) {
        u[n] = model_displacement(model, dof, orbit->structure->rest);
        for (size_t j = 0; j < (size_t)basis->modes; j++) {
            const double shape = model_displacement(model, dof, basis->shape + j * basis->dofs);
            u[n] += shape * samples->q[n * basis->modes + j];
            v[n] += shape * samples->velocity[n * basis->modes + j];
        }
        /* A massless DOF follows the force, whose rate is a difference of its neighbours. */
        for (size_t i = 0; i < (size_t)basis->ports; i++) {
            const double shape =
                model_displacement(model, dof, basis->static_shape + i * basis->dofs);
            const double *f = samples->f + i;
            const double change =
                f[(n + 1) % count * basis->ports] - f[(n + count - 1) % count * basis->ports];
            u[n] -= shape * f[n * basis->ports];
            v[n] -= shape * change * count * sqrt(orbit->point->tuning.omega2) / (4 * PI);
        }
    }
}

static nnm_status sample_flow(const nnm_orbit *orbit, const struct sampling *sampling,
                              struct pool *pool, nnm_error *error)
{
    const struct basis *basis = orbit->structure->basis;
    const size_t count = sampling->count;
    const struct periodic_orbit start = shot_orbit(orbit->point);
    const struct periodic_samples samples = {sampling->count,
                                             pool_doubles(pool, count, basis->modes),
                                             pool_doubles(pool, count, basis->modes),
                                             pool_doubles(pool, count, basis->ports),
                                             pool_doubles(pool, count, basis->ports),
                                             NULL};
    double *force = TAKE(pool, double, basis->ports);
    struct periodic *periodic =
        pool->failed
            ? NULL
            : periodic_new(orbit->structure, (struct periodic_settings){.modes = basis->modes});
    if (!periodic)
        return NO_MEMORY(error);
    const nnm_status status = periodic_sample(periodic, &start, &samples, error);
    periodic_free(periodic);
    TRY(status);
    for (size_t n = 0; n < count; n++)
        set_springs(orbit, sampling, (int)n, samples.y + n * basis->ports, force);
    for (size_t d = 0; d < (size_t)sampling->dof_count; d++)
        recover_dof(orbit, &samples, sampling->dofs[d] - 1, sampling->displacement + d * count,
                    sampling->velocity + d * count);
    return NNM_OK;
}

nnm_status orbit_sample(const nnm_orbit *orbit, struct sampling *sampling, struct pool *pool,
                        nnm_error *error)
{
    const int ports = orbit->structure->springs.ports;
    sampling->displacement = pool_doubles(pool, sampling->dof_count, sampling->count);
    sampling->velocity = pool_doubles(pool, sampling->dof_count, sampling->count);
    sampling->strain = pool_doubles(pool, ports, sampling->count);
    sampling->force = pool_doubles(pool, ports, sampling->count);
    if (pool->failed)
        return NO_MEMORY(error);
    return (orbit->point->state ? sample_flow : sample_series)(orbit, sampling, pool, error);
}
