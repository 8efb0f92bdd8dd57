/* nnm_response. */
#include "path/response.h"

#include <string.h>

#include "base/maths.h"
#include "base/text.h"
#include "result/stable.h"
#include "solver/job.h"

enum { FIRST_MODES = 10 };

/* Of a curve that serves only to find the solutions at chosen frequencies. */
static const double SCAFFOLD_TOLERANCE = 1e-5;

static nnm_status read_request(struct job *job)
{
    const nnm_model *model = job->solver->model;
    const struct request *request = &job->request;
    TRY(request_read(&job->request, job->options, model, REQUEST_RESPONSE, job->error));
    if (!model_is_excited(model))
        return BAD_INPUT(job->error, "a response needs an excitation: add, say, `excitation: "
                                     "[{dof: 1, amplitude: 1}]` to the model");
    if (!model_dissipates(model) && isnan(job->options->modal_damping))
        return BAD_INPUT(job->error, "a response needs damping: give modal-damping, or add, say, "
                                     "`damping: {modal: 0.01}` to the model");
    if (job->options->single_mode && (job->options->stability || job->options->verify))
        return BAD_INPUT(job->error, "single-mode gives no orbits to examine: leave it out, or "
                                     "leave out stability, branches and verify");
    const int most =
        job->options->harmonics ? job->options->harmonics : job->options->max_harmonics;
    if (most < model_highest_tone(model))
        return BAD_INPUT(job->error, "the excitation has harmonic %d, so %d harmonics are too few",
                         model_highest_tone(model), most);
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
    const double trusted = job_first_reach(job) * fmax(request->from, request->to);
    const int single = job->options->single_mode;
    TRY(job_linearise(job, job_demand(job, max_int(FIRST_MODES, single), trusted)));
    TRY(structure_check_mode(job->structure, max_int(single - 1, 0), job->error));
    job->mode = nearest_mode(job->structure->basis, request->from * request->to);
    return NNM_OK;
}

/* Replaces a curve by its solutions at the chosen frequencies. Its folds come first, since two
 * solutions may lie between a fold and the stations beside it. */
static nnm_status pick(struct job *job, const struct follower *follower, struct curve *curve,
                       struct misses *misses)
{
    const struct number_list at = request_marks(&job->request, job->options);
    struct curve scaffold = *curve;
    *curve = (struct curve){0};
    nnm_status status = locate_folds(&follower->path, &scaffold);
    job->refiner.tolerance = job->options->tolerance;
    *misses = (struct misses){0};
    if (status == NNM_OK)
        status = certify(follower, &scaffold, (struct selection){at.count, at.values, true, 0},
                         curve, misses);
    curve_release(&scaffold);
    return status;
}

static nnm_status note_gaps(struct job *job, double level, int branch,
                            const struct traced_response *traced)
{
    const struct request *request = &job->request;
    for (int i = 0; i < traced->gap_count; i++) {
        const struct unsolved range = {branch, request->name, traced->gaps[i][0] / request->unit,
                                       traced->gaps[i][1] / request->unit, 0};
        TRY(result_add_unsolved(job->result, range, job->error));
        TRY(job_fall_short(job,
                           "level %g: no response was found over %s %.6g to %.6g; try more damping "
                           "or softer stops",
                           level, range.column, range.from, range.to));
    }
    for (int i = 0; i < traced->dead_end_count; i++)
        TRY(job_fall_short(job,
                           "level %g: the curve could not be followed past %s %.6g; try more "
                           "damping, softer stops or a range that leaves that out",
                           level, request->name, traced->dead_ends[i] / request->unit));
    if (traced->spent)
        TRY(result_add_note(job->result, job->error,
                            "level %g: chatter tangles the curve, and tracing it took all the work "
                            "that is allowed; a narrower range needs less, and more points allow "
                            "more",
                            level));
    if (traced->rests)
        TRY(result_add_note(job->result, job->error,
                            "level %g: no stop moves far enough to touch, so the structure can "
                            "stay at rest, which has no rows",
                            level));
    if (traced->crowded)
        TRY(job_fall_short(job, "level %g has more than %d curves; try a narrower range", level,
                           MOST_PIECES));
    return NNM_OK;
}

static nnm_status note_holes(struct job *job, double level, const struct misses *misses)
{
    const struct request *request = &job->request;
    for (int i = 0; i < misses->hole_count; i++)
        TRY(job_fall_short(job,
                           "level %g leaves out its points from %s %.6g to %.6g, which did not "
                           "converge; try a looser tolerance",
                           level, request->name, misses->holes[i][0] / request->unit,
                           misses->holes[i][1] / request->unit));
    return NNM_OK;
}

/* For the rows from `first` on, which are the branch and its offshoots. */
static nnm_status note_apart(struct job *job, double level, const struct traced_branch *traced,
                             int first)
{
    const int branch = (int)nnm_result_value(job->result, first, "branch");
    const int periods = traced->curve.stations[0].point->tuning.lead;
    char repeats[64] = "";
    for (int row = first; nnm_result_value(job->result, row, "branch") == branch; row++)
        result_set(job->result, row, "isola", traced->closed);
    result_show(job->result, "branch");
    if (periods > 1) {
        snprintf(repeats, sizeof repeats, ", and repeats after %d periods of the excitation",
                 periods);
        result_show(job->result, "periods");
    }
    return result_add_note(
        job->result, job->error, "level %g: branch %d is %s, from %s %.6g to %.6g%s", level, branch,
        traced->closed ? "an isola, which no sweep leads to" : "subharmonic", job->request.name,
        traced->span[0] / job->request.unit, traced->span[1] / job->request.unit, repeats);
}

static nnm_status add_branch(struct job *job, double level, const struct traced_branch *traced,
                             bool apart, struct curve *curve)
{
    const struct follower follower = job_follower(job);
    const bool picks = job->options->at.count > 0;
    const int first = nnm_result_rows(job->result);
    struct misses misses = {0};
    /* A response that is unique has no folds, so its trace is scaffold enough. */
    if (picks && !follower.roams) {
        const struct number_list at = request_marks(&job->request, job->options);
        TRY(publish_curve(job, &follower.path, curve,
                          certify(&follower, &traced->curve,
                                  (struct selection){at.count, at.values, true, 0}, curve,
                                  &misses)));
        return note_holes(job, level, &misses);
    }
    job->refiner.tolerance =
        picks ? fmax(SCAFFOLD_TOLERANCE, job->options->tolerance) : job->options->tolerance;
    nnm_status status = certify(&follower, &traced->curve,
                                (struct selection){2, follower.ends, false, 0}, curve, &misses);
    if (status == NNM_OK && apart && 2 * misses.count > traced->curve.count)
        return result_add_note(job->result, job->error,
                               "level %g: a small curve from %s %.6g to %.6g is left out, as it "
                               "vanishes with more harmonics",
                               level, job->request.name, traced->span[0] / job->request.unit,
                               traced->span[1] / job->request.unit);
    if (status == NNM_OK && picks)
        status = pick(job, &follower, curve, &misses);
    else if (picks)
        curve_release(curve);
    if (!apart || curve->count > 0 || status != NNM_OK)
        TRY(publish_curve(job, &follower.path, curve, status));
    if (apart && curve->count > 0)
        TRY(note_apart(job, level, traced, first));
    return note_holes(job, level, &misses);
}

static nnm_status add_level(struct job *job, double level, struct traced_response *traced)
{
    const struct follower follower = job_follower(job);
    const int main = job->branches + 1;
    TRY(trace_response(&follower, job->request.from, level, traced));
    TRY(note_gaps(job, level, main, traced));
    for (int i = 0; i < traced->branch_count; i++) {
        struct curve curve = {0};
        const nnm_status status = add_branch(job, level, &traced->branches[i], i > 0, &curve);
        curve_release(&curve);
        TRY(status);
    }
    return NNM_OK;
}

nnm_status note_unstable_ranges(struct job *job)
{
    enum { LONGEST = 700, ONE_RANGE = 40 };
    const char *column = job->request.name;
    for (int first = 0, end = 0; first < nnm_result_rows(job->result); first = end) {
        char list[LONGEST + ONE_RANGE] = "";
        double range[2] = {0, 0};
        end = result_level_end(job->result, first);
        for (size_t used = 0; result_next_unstable(job->result, first, end, column, range);
             used = strlen(list)) {
            if (used > LONGEST) {
                char *last = strrchr(list, ',');
                snprintf(last, sizeof list - (last - list), " and more");
                break;
            }
            print_text(list + used, ONE_RANGE, range[0] < range[1] ? "%s%.5g to %.5g" : "%s%.6g",
                       used ? ", " : "", range[0], range[1]);
        }
        if (*list)
            TRY(result_add_note(job->result, job->error,
                                "level %g: no response that was found is stable at %s %s; the real "
                                "motion there is another, and may hit harder",
                                nnm_result_value(job->result, first, "level"), column, list));
    }
    return NNM_OK;
}

static nnm_status run(struct job *job)
{
    if (job->options->single_mode)
        return synthesise(job);
    const struct number_list *levels = &job->options->levels;
    for (int i = 0; i < max_int(levels->count, 1); i++) {
        struct traced_response traced;
        const nnm_status status = add_level(job, levels->count ? levels->values[i] : 1, &traced);
        traced_response_release(&traced);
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
