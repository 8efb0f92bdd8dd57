#include "orbit/orbit.h"

#include <stdlib.h>

#include "balance/force.h"
#include "fourier/transform.h"

/* An orbit found by shooting has no series of its own: one is taken from its samples. */
enum { SHOT_HARMONICS = 128, SHOT_SAMPLES = 1024 };

static void orbit_free(nnm_orbit *orbit)
{
    structure_free(orbit->structure);
    modal_damping_free(orbit->problem.damping);
    point_free(orbit->point);
    free(orbit);
}

nnm_orbit *orbit_new(const struct problem *problem, const struct point *point)
{
    nnm_orbit *orbit = malloc(sizeof *orbit);
    if (!orbit)
        return NULL;
    modal_damping_retain(problem->damping);
    *orbit = (nnm_orbit){
        {orbit_free}, *problem, structure_retain(problem->structure), point_copy(point)};
    if (orbit->point)
        return orbit;
    orbit_free(orbit);
    return NULL;
}

int nnm_orbit_harmonics(const nnm_orbit *orbit)
{
    return !orbit ? 0 : orbit->point->state ? SHOT_HARMONICS : orbit->point->strain.harmonics;
}

nnm_status recovery_init(struct recovery *recovery, const nnm_orbit *orbit, struct pool *pool,
                         nnm_error *error)
{
    problem_receptance(&orbit->problem, pool, &recovery->receptance);
    response_init(&recovery->response, pool, &recovery->receptance, nnm_orbit_harmonics(orbit));
    return pool->failed ? NO_MEMORY(error) : NNM_OK;
}

struct series recover_displacement(struct recovery *recovery, const nnm_orbit *orbit, int dof)
{
    const struct drive drive = point_drive(orbit->point);
    receptance_observe(&recovery->receptance, dof);
    receptance_respond(&recovery->receptance, &drive, &recovery->response);
    const struct series displacement = signal_at(&recovery->response.observed, 0);
    displacement.re[0] += model_displacement(orbit->structure->model, dof, orbit->structure->rest);
    return displacement;
}

/* sum += factor · y */
static void add_strain(const struct point *point, int port, double factor, struct series sum)
{
    series_add(factor, signal_at(&point->strain, port), sum);
    point_add_give(point, port, -factor, sum);
}

/* εσ = f + D·y + ε₀σ(γ₀) */
static void add_force(const nnm_orbit *orbit, int port, struct series sum)
{
    const struct structure *structure = orbit->structure;
    const struct springs *springs = &structure->springs;
    series_add(1, signal_at(&orbit->point->force, port), sum);
    for (int e = 0; e < springs->entries; e++)
        if (springs->row[e] == port)
            add_strain(orbit->point, springs->column[e], structure->stiffness[e], sum);
    if (problem_lag(&orbit->problem) != 0)
        add_lag_at(structure, port,
                   problem_lag(&orbit->problem) * sqrt(orbit->point->tuning.omega2),
                   &orbit->point->strain, sum);
    sum.re[0] += structure->epsilon * springs->preforce[port];
}

static nnm_status recover(const nnm_orbit *orbit, nnm_signal signal, int index,
                          struct series series, struct pool *pool, nnm_error *error)
{
    struct recovery recovery;
    TRY(recovery_init(&recovery, orbit, pool, error));
    series_clear(series);
    if (signal == NNM_DISPLACEMENT) {
        series_add(1, recover_displacement(&recovery, orbit, index), series);
    } else if (signal == NNM_STRAIN) {
        add_strain(orbit->point, index, 1, series);
        series.re[0] += orbit->structure->springs.origin[index];
    } else {
        add_force(orbit, index, series);
    }
    return NNM_OK;
}

static nnm_status analyse(const nnm_orbit *orbit, nnm_signal signal, int index,
                          struct series series, struct pool *pool, nnm_error *error)
{
    const int dof = index + 1;
    struct sampling sampling = {SHOT_SAMPLES, signal == NNM_DISPLACEMENT, .dofs = &dof};
    struct transforms transforms = {0};
    TRY(orbit_sample(orbit, &sampling, pool, error));
    struct transform *transform = transforms_get(&transforms, SHOT_SAMPLES);
    if (!transform)
        return NO_MEMORY(error);
    const double *springs = signal == NNM_STRAIN ? sampling.strain : sampling.force;
    transform_to_series(transform,
                        sampling.dof_count ? sampling.displacement
                                           : springs + (size_t)index * SHOT_SAMPLES,
                        series);
    transforms_release(&transforms);
    return NNM_OK;
}

nnm_status nnm_orbit_coefficients(const nnm_orbit *orbit, nnm_signal signal, int index,
                                  double *cosines, double *sines, nnm_error *error)
{
    if (!orbit || !cosines || !sines)
        return BAD_INPUT(error, "the orbit and both arrays are needed");
    if (signal != NNM_DISPLACEMENT && signal != NNM_STRAIN && signal != NNM_FORCE)
        return BAD_INPUT(error, "there is no signal %d", signal);
    const struct basis *basis = orbit->structure->basis;
    const int count = signal == NNM_DISPLACEMENT ? basis->dofs : basis->ports;
    if (index < 1 ||
        index > count + (signal == NNM_DISPLACEMENT) * orbit->structure->model->place_count)
        return BAD_INPUT(error, "there is no %s %d: the model has %d",
                         signal == NNM_DISPLACEMENT ? "DOF" : "spring", index, count);
    struct pool pool = {0};
    const struct series series = {nnm_orbit_harmonics(orbit), cosines, sines};
    const nnm_status status =
        (orbit->point->state ? analyse : recover)(orbit, signal, index - 1, series, &pool, error);
    pool_release(&pool);
    for (int k = 0; status == NNM_OK && k <= series.harmonics; k++)
        sines[k] = 0 - sines[k];
    return status;
}
