#include "solver/job.h"

#include <stdarg.h>

#include "base/maths.h"
#include "base/text.h"
#include "linear/tangent.h"
#include "problem/kinds.h"

enum { FIRST_TRUSTED_HARMONIC = 128 };
enum { MAX_ROUNDS = 12, SURVEY_POINTS = 12, MOST_DOFS_FOR_ALL_MODES = 600 };

nnm_status job_fall_short(struct job *job, const char *format, ...)
{
    nnm_error note;
    va_list arguments;
    va_start(arguments, format);
    text_format(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    if (!job->incomplete && job->error)
        *job->error = note;
    job->incomplete = true;
    return result_add_note(job->result, job->error, "%s", note.message);
}

nnm_status job_linearise(struct job *job, struct demand demand)
{
    structure_free(job->structure);
    job->structure = NULL;
    return linearise(job->solver->lineariser, job->solver->model, job->request.epsilon, demand,
                     job->options, &job->structure, job->error);
}

struct demand job_demand(const struct job *job, int modes, double omega)
{
    const int dofs = job->solver->model->dofs;
    if (job->problem.kind->damped)
        modes = max_int(modes, job->solver->model->damping.ratio_count);
    return (struct demand){
        dofs <= MOST_DOFS_FOR_ALL_MODES && isnan(job->options->cutoff) ? dofs : modes, omega};
}

/* Ritz pairs are cheap, and a wide model's modes are not. */
double job_first_reach(const struct job *job)
{
    const int harmonics = job->options->harmonics ? job->options->harmonics : FEWEST_HARMONICS;
    return is_wide(job->solver->model) ? 2 * harmonics : FIRST_TRUSTED_HARMONIC;
}

struct follower job_follower(struct job *job)
{
    const struct request *request = &job->request;
    return (struct follower){
        {&path_by_arc, &job->refiner, request->axis, &job->options->progress, NULL},
        {fmin(request->from, request->to), fmax(request->from, request->to)},
        request->points,
        job->analysis->forced && !job->structure->springs.monotone,
        .reach = {fmin(request->from, request->to), fmax(request->from, request->to)},
    };
}

/* The kind of problem that an analysis solves with these options. */
static const struct problem_kind *problem_kind_for(bool forced, const struct nnm_options *options,
                                                   const nnm_model *model)
{
    const bool damped = options->damped || !isnan(options->modal_damping) ||
                        options_given(options, "drive") || !model_has_potential(model);
    return forced                        ? &forced_response
           : !damped                     ? &free_mode
           : options->drive == DRIVE_ALL ? &self_excited_mode
                                         : &damped_mode;
}

/* Time integration takes what has no mass to yield at once, though β makes it creep. */
static bool creep_matters(const struct job *job)
{
    const struct structure *structure = job->structure;
    const struct springs *springs = &structure->springs;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++)
        if (structure->basis->flexibility[(size_t)spring->port * (springs->ports + 1)] > 0)
            return job->problem.damping->relaxation > 0 && isinf(structure->basis->trusted_omega);
    return false;
}

static nnm_status find_damping(struct job *job)
{
    const struct damping modal = {DAMPING_MODAL, .ratio_count = 1,
                                  .ratios = &job->options->modal_damping};
    const struct damping *given = isnan(*modal.ratios) ? &job->solver->model->damping : &modal;
    TRY(modal_damping_new(job->structure, given, &job->problem.damping, job->error));
    if ((job->options->verify || job->options->stability) && creep_matters(job))
        TRY(result_add_note(job->result, job->error,
                            "a spring bears on a DOF with damping but no mass; the defect and the "
                            "multipliers leave that DOF's damping out, so give it a small mass"));
    if (job->problem.damping->coupled && given->kind == DAMPING_MATRIX &&
        isfinite(job->structure->basis->trusted_omega))
        TRY(result_add_note(
            job->result, job->error,
            "the damping matrix is projected on %d vectors; the error leaves out what that loses",
            job->structure->basis->modes));
    return NNM_OK;
}

static double share_of_work(const struct job *job)
{
    const struct nnm_options *options = job->options;
    if (job->request.points == 1 || options->row)
        return LONE_POINT;
    return options->follow || (job->analysis->forced && options->at.count == 0) ? TRACED_POINT : 1;
}

static nnm_status open_round(struct job *job, enum basis_policy policy)
{
    const struct nnm_options *options = job->options;
    nnm_result_free(job->result);
    job->result = table_new(job);
    job->branches = 0;
    job->incomplete = job->wants_damping = false;
    job->problem.structure = job->structure;
    job->problem.mode = job->mode;
    job->periodic = periodic_new(job->structure,
                                 (struct periodic_settings){options->stability_modes,
                                                            options->method == METHOD_RUNGE_KUTTA,
                                                            &options->progress});
    if (!job->result || !job->periodic)
        return NNM_NO_MEMORY;
    TRY(note_structure(job->structure, job->result, job->error));
    if (job->problem.kind->damped)
        TRY(find_damping(job));
    if (!balance_init(&job->balance, &job->problem, options, &job->solver->transforms))
        return NNM_NO_MEMORY;
    job->refiner = refiner_new(&job->balance, options, policy);
    job->refiner.most_harmonics = min_int(job->refiner.most_harmonics, job_most_harmonics(job));
    job->refiner.operations *= share_of_work(job);
    job->refiner.threads = job->solver->threads;
    TRY(result_add_fact(job->result, "strict", refiner_is_strict(&job->refiner), job->error));
    return result_add_fact(job->result, "observed", job->balance.equations.receptance.observed + 1,
                           job->error);
}

static nnm_status run_round(struct job *job, enum basis_policy policy)
{
    nnm_status status = open_round(job, policy);
    if (status == NNM_OK)
        status = job->analysis->run(job);
    if (status == NNM_OK)
        status = table_note_errors(job);
    if (status == NNM_OK && job->analysis->forced && job->options->stability)
        status = note_unstable_ranges(job);
    balance_release(&job->balance);
    periodic_free(job->periodic);
    modal_damping_free(job->problem.damping);
    job->balance = (struct balance){0};
    job->problem.damping = NULL;
    return status;
}

/* Each larger basis is dear, so a short sweep first finds how large the real one needs it. A
 * response has no short form, and is surveyed only where the basis may grow without bound. */
static nnm_status survey(struct job *job)
{
    const struct nnm_options *options = job->options;
    const struct request request = job->request;
    struct nnm_options bare = *options;
    bare.stability = bare.verify = bare.follow = bare.branches = false;
    job->options = &bare;
    job->request.points = SURVEY_POINTS;
    const nnm_status status = run_round(job, BASIS_SURVEYED);
    job->options = options;
    job->request = request;
    nnm_result_free(job->result);
    job->result = NULL;
    TRY(status);
    const struct demand demand = {job->structure->basis->exact, job->refiner.wanted_omega};
    return demand.omega > 0 ? job_linearise(job, demand) : NNM_OK;
}

static nnm_status run_until_trusted(struct job *job)
{
    TRY(job->analysis->read(job));
    TRY(job_check_size(job));
    TRY(job->analysis->prepare(job));
    if (isfinite(job->structure->basis->trusted_omega) && !job->structure->basis->truncated &&
        job->request.points > 2 * SURVEY_POINTS && !options_shoot(job->options) &&
        !job->analysis->saved && !job->options->single_mode &&
        (!job->analysis->forced || options_given(job->options, "tolerance")))
        TRY(survey(job));
    enum basis_policy policy = BASIS_GROWS;
    for (int rounds = 1;; rounds++) {
        const nnm_status status = run_round(job, policy);
        if (status != BASIS_TOO_SMALL)
            return status == NNM_OK && job->incomplete ? NNM_NOT_CONVERGED : status;
        const struct demand demand = {job->structure->basis->exact, job->refiner.wanted_omega};
        TRY(job_linearise(job, demand));
        if (rounds == MAX_ROUNDS || job->structure->basis->trusted_omega < demand.omega)
            policy = BASIS_FIXED;
    }
}

nnm_status run_analysis(const struct analysis *analysis, nnm_solver *solver,
                        const nnm_options *options, nnm_result **result, nnm_error *error)
{
    struct nnm_options settings = options ? *options : options_default();
    struct job job = {analysis, solver, &settings, error, .mode = settings.mode - 1};
    settings.stability = settings.stability || settings.branches || settings.stability_modes > 0;
    *result = NULL;
    if (!solver)
        return BAD_INPUT(error, "the solver is NULL");
    job.problem.kind = problem_kind_for(analysis->forced, &settings, solver->model);
    settings.damped = job.problem.kind->damped && !analysis->forced;
    const nnm_status status = run_until_trusted(&job);
    structure_free(job.structure);
    pool_release(&job.pool);
    if (status == NNM_OK || status == NNM_NOT_CONVERGED || status == NNM_CANCELLED)
        *result = job.result;
    else
        nnm_result_free(job.result);
    if (status == NNM_CANCELLED)
        return FAIL(error, NNM_CANCELLED, "cancelled");
    return status == NNM_NO_MEMORY ? NO_MEMORY(error) : status;
}
