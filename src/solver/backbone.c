/* nnm_solve and nnm_backbone. */
#include <cblas.h>

#include "base/maths.h"
#include "path/shot_backbone.h"
#include "solver/job.h"

enum { MODES_BEYOND = 5, SHOOTING_CUTOFF = 512 };

static nnm_status check_mode(const struct job *job)
{
    const struct basis *basis = job->structure->basis;
    const int observed = structure_observed(job->structure, job->mode);
    const double *shape = basis->shape + (size_t)job->mode * basis->dofs;
    const double moving = fabs(shape[cblas_idamax(basis->dofs, shape, 1)]);
    char hint[48] = "the model has no elastic mode";
    if (basis->rigid < basis->modes)
        snprintf(hint, sizeof hint, "the first elastic mode is %d", basis->rigid + 1);
    if (job->onset.omega2 == 0)
        return BAD_INPUT(job->error,
                         "mode %d is a rigid-body motion that no spring turns back on both "
                         "sides, so it does not vibrate; %s",
                         job->mode + 1, hint);
    if (job->request.axis.goal.kind == GOAL_AMPLITUDE &&
        fabs(model_displacement(job->structure->model, observed, shape)) < 1e-12 * moving)
        return BAD_INPUT(job->error,
                         "the observed DOF %d stands still in mode %d: observe another, "
                         "or give an energy",
                         observed + 1, job->mode + 1);
    return NNM_OK;
}

static nnm_status find_mode(struct job *job)
{
    TRY(job_linearise(job, job_demand(job, job->mode + 1 + MODES_BEYOND, 0)));
    TRY(structure_check_mode(job->structure, job->mode, job->error));
    TRY(find_onset(job->structure, job->mode, &job->pool, &job->onset));
    return check_mode(job);
}

static nnm_status prepare(struct job *job)
{
    const struct nnm_options *options = job->options;
    struct request *request = &job->request;
    nnm_status status = find_mode(job);
    /* A structure that only its springs hold has no mode at ε = 0; a sweep from there starts above.
     */
    if (status == NNM_BAD_INPUT && request->axis.knob == KNOB_EPSILON && request->epsilon == 0) {
        request->epsilon = fmax(request->from, request->to) / (request->points - 1);
        status = find_mode(job);
    }
    TRY(status);
    const struct basis *basis = job->structure->basis;
    double harmonics = options_shoot(options) ? SHOOTING_CUTOFF : job_first_reach(job);
    if (!isnan(options->cutoff))
        harmonics = options->cutoff;
    const struct demand demand = {basis->exact, harmonics * sqrt(job->onset.omega2)};
    return isinf(basis->trusted_omega) ? NNM_OK : job_linearise(job, demand);
}

/* A range that the user did not choose stops short of where the mode ends. */
static nnm_status choose_range(struct job *job, struct backbone *backbone)
{
    struct request *request = &job->request;
    struct bearing bearing;
    double extent[2];
    if (!request_choose_range(request, &job->onset))
        TRY(result_add_note(job->result, job->error,
                            "this mode's frequency does not depend on its energy"));
    const nnm_status status = backbone_locate(backbone, request->to, &bearing);
    if (status != NNM_NOT_CONVERGED)
        return status;
    guide_extent(&backbone->guide, extent);
    if (!(0.9 * extent[1] > request->from))
        return NNM_OK;
    const double wanted = request->to;
    request->to = 0.9 * extent[1];
    if (backbone->guide.shortfall != SHORTFALL_LOST)
        return NNM_OK;
    return result_add_note(job->result, job->error,
                           "the range ends short of energy %g, since the mode's trend could not be "
                           "traced so far",
                           wanted);
}

/* The frequency hardly moves at first, so the step away from the linear mode is one in energy. */
static nnm_status leave_linear_mode(struct tracer *tracer)
{
    const struct axis axis = tracer->axis;
    tracer->axis.goal.kind = GOAL_ENERGY;
    allow_search(tracer->balance);
    const nnm_status status = tracer_step(tracer, INFINITY);
    tracer->axis = axis;
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

static nnm_status follow_family(struct job *job, struct backbone *backbone, struct curve *curve)
{
    TRY(sweep_backbone(job, backbone, true, curve));
    if (curve->count == 0)
        return NNM_OK;
    const struct follower follower = job_follower(job);
    struct tracer tracer = follower_tracer(&follower, curve->stations[0].point);
    const bool linear = backbone_is_linear_at(backbone, curve->stations[0].position);
    curve->stations[0].position = 0;
    curve->stations[0].point->trend = NAN;
    nnm_status status = curve_append(
        &tracer.curve, (struct station){point_copy(curve->stations[0].point), 0, .events = 0});
    if (status == NNM_OK && linear)
        status = leave_linear_mode(&tracer);
    if (status == NNM_OK)
        status = publish_followed(job, &tracer, job->request.to, curve);
    curve_release(&tracer.curve);
    return status;
}

static nnm_status sweep(struct job *job, struct backbone *backbone, struct curve *curve)
{
    const struct path path = sweep_path(job, backbone);
    return publish_curve(job, &path, curve, sweep_backbone(job, backbone, false, curve));
}

static nnm_status sweep_by_shooting(struct job *job, struct backbone *backbone, struct curve *curve)
{
    const struct basis *basis = job->structure->basis;
    struct shot_backbone shots;
    nnm_status status = shot_backbone_init(&shots, backbone, job->options, job->error);
    if (status == NNM_OK && isfinite(basis->trusted_omega))
        status =
            result_add_note(job->result, job->error,
                            "shooting works in %d vectors, which hold the modes up to omega %.3g; "
                            "its error leaves out the modes above",
                            basis->modes, basis->trusted_omega);
    if (status == NNM_OK)
        status = sweep(job, backbone, curve);
    shot_backbone_release(&shots);
    return status;
}

static nnm_status run(struct job *job)
{
    const struct request *request = &job->request;
    struct backbone backbone =
        backbone_new(&job->refiner, request->axis, &job->onset, &job->options->progress);
    struct curve curve = {0};
    nnm_status status = job->options->energy.ends == 0 && request->axis.goal.kind == GOAL_ENERGY
                            ? choose_range(job, &backbone)
                            : NNM_OK;
    if (status == NNM_OK && options_shoot(job->options))
        status = sweep_by_shooting(job, &backbone, &curve);
    else if (status == NNM_OK && job->options->follow && request->points > 1)
        status = follow_family(job, &backbone, &curve);
    else if (status == NNM_OK)
        status = sweep(job, &backbone, &curve);
    curve_release(&curve);
    backbone_release(&backbone);
    return status;
}

static nnm_status check_damping(const struct job *job)
{
    const nnm_model *model = job->solver->model;
    if (!job->problem.kind->damped)
        return NNM_OK;
    if (options_shoot(job->options))
        return BAD_INPUT(job->error, "shooting finds undamped modes only: leave out method, and "
                                     "check the orbits with verify");
    const bool dissipates = model_dissipates(model) || !isnan(job->options->modal_damping);
    return dissipates ? NNM_OK
                      : BAD_INPUT(job->error, "a damped mode needs damping: give modal-damping, or "
                                              "add, say, `damping: {modal: 0.01}` to the model");
}

static nnm_status read_point(struct job *job)
{
    TRY(check_damping(job));
    return request_read(&job->request, job->options, job->solver->model, REQUEST_POINT, job->error);
}

static nnm_status read_sweep(struct job *job)
{
    TRY(check_damping(job));
    return request_read(&job->request, job->options, job->solver->model, REQUEST_SWEEP, job->error);
}

const struct analysis solve_analysis = {"solve", false, read_point, prepare, run, NULL};
const struct analysis backbone_analysis = {"backbone", false, read_sweep, prepare, run, NULL};

nnm_status nnm_solve(nnm_solver *solver, const nnm_options *options, nnm_result **result,
                     nnm_error *error)
{
    return run_analysis(&solve_analysis, solver, options, result, error);
}

nnm_status nnm_backbone(nnm_solver *solver, const nnm_options *options, nnm_result **result,
                        nnm_error *error)
{
    return run_analysis(&backbone_analysis, solver, options, result, error);
}
