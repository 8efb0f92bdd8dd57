/* nnm_response. */
#include "path/response.h"

#include <stdlib.h>

#include "base/maths.h"
#include "base/vector.h"
#include "solver/job.h"

enum { FIRST_MODES = 10, FIRST_TRUSTED_HARMONIC = 128 };

/* Of a curve that serves only to find the solutions at chosen frequencies. */
static const double SCAFFOLD_TOLERANCE = 1e-5;

static nnm_status read_request(struct job *job)
{
    const nnm_model *model = job->solver->model;
    const struct request *request = &job->request;
    TRY(request_read(&job->request, job->options, model, REQUEST_RESPONSE, job->error));
    double excitation = 0;
    for (int load = LOAD_COSINE; load <= LOAD_SINE; load++)
        excitation += model->load[load] ? vector_norm(model->dofs, model->load[load]) : 0;
    if (excitation == 0)
        return BAD_INPUT(job->error, "a response needs an excitation: add, say, `excitation: "
                                     "[{dof: 1, amplitude: 1}]` to the model");
    if (model->damping.kind == DAMPING_NONE && isnan(job->options->modal_damping))
        return BAD_INPUT(job->error, "a response needs damping: give modal-damping, or add, say, "
                                     "`damping: {modal: 0.01}` to the model");
    for (int i = 0; i < job->options->at.count; i++) {
        const double omega = request->unit * job->options->at.values[i];
        if (omega < fmin(request->from, request->to) || omega > fmax(request->from, request->to))
            return BAD_INPUT(job->error, "at: %g is outside the range", job->options->at.values[i]);
    }
    return NNM_OK;
}

/* The mode nearest to the middle of the range chooses the observed DOF, if the model does not. */
static int nearest_mode(const struct basis *basis, double omega2)
{
    int nearest = 0;
    for (int j = 1; j < basis->exact; j++)
        if (basis->omega2[j] * basis->omega2[nearest] < square(omega2) &&
            basis->omega2[j] > basis->omega2[nearest])
            nearest = j;
    return nearest;
}

static nnm_status prepare(struct job *job)
{
    const struct request *request = &job->request;
    const double trusted = FIRST_TRUSTED_HARMONIC * fmax(request->from, request->to);
    TRY(job_linearise(job, job_demand(job, FIRST_MODES, trusted)));
    TRY(structure_check_mode(job->structure, 0, job->error));
    job->mode = nearest_mode(job->structure->basis, request->from * request->to);
    return NNM_OK;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Replaces a curve by its solutions at the chosen frequencies. Its folds come first, since two
 * solutions may lie between a fold and the stations beside it. */
static nnm_status pick(struct job *job, const struct follower *follower, struct curve *curve,
                       int *missed)
{
    struct number_list at = job->options->at;
    struct curve scaffold = *curve;
    *curve = (struct curve){0};
    vector_scale(at.count, job->request.unit, at.values, at.values);
    qsort(at.values, at.count, sizeof *at.values, ascending);
    nnm_status status = locate_folds(&follower->path, &scaffold);
    job->refiner.tolerance = job->options->tolerance;
    *missed = 0;
    if (status == NNM_OK)
        status = certify(follower, &scaffold, (struct selection){at.count, at.values, true, 0},
                         curve, missed);
    curve_release(&scaffold);
    return status;
}

static nnm_status note_gaps(struct job *job, double level, const struct omissions *omissions,
                            int missed)
{
    const struct request *request = &job->request;
    for (int i = 0; i < omissions->gap_count; i++) {
        const struct unsolved range = {job->branches, request->name,
                                       omissions->gaps[i][0] / request->unit,
                                       omissions->gaps[i][1] / request->unit, 0};
        TRY(result_add_unsolved(job->result, range, job->error));
        TRY(job_fall_short(job,
                           "level %g: no response was found over %s %.6g to %.6g; try more damping "
                           "or softer stops",
                           level, range.column, range.from, range.to));
    }
    for (int i = 0; i < omissions->dead_end_count; i++)
        TRY(job_fall_short(job,
                           "level %g: the curve could not be followed past %s %.6g; try more "
                           "damping, softer stops or a range that leaves that out",
                           level, request->name, omissions->dead_ends[i] / request->unit));
    if (missed > 0)
        TRY(job_fall_short(
            job,
            "level %g leaves out %d of its points, which did not converge; try a looser tolerance",
            level, missed));
    return NNM_OK;
}

static nnm_status add_level(struct job *job, double level, struct curve *traced,
                            struct curve *curve)
{
    const struct follower follower = job_follower(job);
    const bool picks = job->options->at.count > 0;
    struct omissions omissions;
    int missed = 0;
    nnm_status status = trace_response(&follower, job->request.from, level, traced, &omissions);
    job->refiner.tolerance =
        picks ? fmax(SCAFFOLD_TOLERANCE, job->options->tolerance) : job->options->tolerance;
    if (status == NNM_OK)
        status = certify(&follower, traced, (struct selection){2, follower.ends, false, 0}, curve,
                         &missed);
    if (status == NNM_OK && picks)
        status = pick(job, &follower, curve, &missed);
    else if (picks)
        curve_release(curve);
    TRY(publish_curve(job, &follower.path, curve, status));
    return note_gaps(job, level, &omissions, missed);
}

static nnm_status run(struct job *job)
{
    const struct number_list *levels = &job->options->levels;
    for (int i = 0; i < max_int(levels->count, 1); i++) {
        struct curve traced = {0};
        struct curve curve = {0};
        const nnm_status status =
            add_level(job, levels->count ? levels->values[i] : 1, &traced, &curve);
        curve_release(&traced);
        curve_release(&curve);
        TRY(status);
    }
    return NNM_OK;
}

const struct analysis response_analysis = {"response", true, read_request, prepare, run, NULL};

nnm_status nnm_response(nnm_solver *solver, const nnm_options *options, nnm_result **result,
                        nnm_error *error)
{
    return run_analysis(&response_analysis, solver, options, result, error);
}
