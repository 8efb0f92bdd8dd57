/* nnm_reopen: a saved result's points are solved again from their coefficients, so that they can be
 * refined, examined and carried on. */
#include <string.h>

#include "base/maths.h"
#include "orbit/restore.h"
#include "path/scout.h"
#include "solver/job.h"
#include "solver/saved_request.h"

/* A point that moves by more than this, beyond its stated error, belongs to another model. */
static const double MISMATCH = 1e-6;

static double saved_value(const struct job *job, int row, const char *column, double otherwise)
{
    const double value = nnm_result_value(job->analysis->saved, row, column);
    return isnan(value) ? otherwise : value;
}

static nnm_status mismatch(const struct job *job, int row)
{
    return BAD_INPUT(
        job->error,
        "%s: point %d is not a motion of this model; give the model that it was computed for",
        job->analysis->saved->file, row + 1);
}

static nnm_status guess_row(struct job *job, int row, struct point **guess)
{
    const int periods = (int)clamp(saved_value(job, row, "periods", 1), 1, 2 * MOST_PERIODS);
    const double energy = saved_value(job, row, "energy", 0);
    struct tuning tuning = tuning_of(saved_value(job, row, "omega", 0), periods,
                                     saved_value(job, row, "epsilon", job->request.epsilon),
                                     saved_value(job, row, "level", 1));
    tuning.zeta = saved_value(job, row, "damping_ratio", 0);
    const nnm_status status = restore_point(
        &job->balance.equations, job->analysis->saved->rows[row].stored, tuning,
        (int)clamp(saved_value(job, row, "harmonics", 0), 0, job->refiner.most_harmonics),
        saved_value(job, row, "cutoff", 0), guess);
    if (status != NNM_OK)
        return status == NNM_BAD_INPUT ? mismatch(job, row) : status;
    const bool linear = !job->analysis->forced &&
                        fabs(tuning.omega2 / job->onset.omega2 - 1) < 1e-10 && !job->onset.kinked;
    if (linear) {
        point_free(*guess);
        *guess = balance_linear_point(&job->balance, job->mode, job->onset.omega2, energy,
                                      job->onset.drift);
    }
    if (*guess)
        (*guess)->tuning.knob[KNOB_EPSILON] = tuning.knob[KNOB_EPSILON];
    return *guess ? NNM_OK : NNM_NO_MEMORY;
}

static unsigned saved_events(const struct job *job, int row)
{
    const char *text = nnm_result_text(job->analysis->saved, row, "event");
    unsigned events = 0;
    for (int i = 0; text && event_name(i); i++)
        events |= (unsigned)(strstr(text, event_name(i)) != NULL) << i;
    return events;
}

/* The quantity that the row was asked for by stays as it is; but a fold cannot be held in its own.
 */
static struct axis held_axis(const struct job *job, int row, double *value)
{
    struct axis axis = {{job->request.axis.goal.kind, .value = 0}, KNOB_NONE, 0};
    if (saved_events(job, row) & EVENT_FOLD)
        axis.goal.kind = job->analysis->forced ? GOAL_AMPLITUDE : GOAL_OMEGA;
    else if (!job->analysis->forced &&
             (job->analysis->saved->options.follow || saved_value(job, row, "branch", 1) > 1 ||
              saved_events(job, row)))
        axis.goal.kind = GOAL_ENERGY;
    const enum goal_kind kind = axis.goal.kind;
    *value = saved_value(job, row,
                         kind == GOAL_ENERGY  ? "energy"
                         : kind == GOAL_OMEGA ? "omega"
                                              : "amplitude",
                         0);
    return axis;
}

static bool is_cut(const struct job *job, int row)
{
    const struct stored_orbit *stored = job->analysis->saved->rows[row].stored;
    return stored && stored->harmonics < saved_value(job, row, "harmonics", 0);
}

/* Until one nonlinear point has come back, a failure means that the model is the wrong one. */
static nnm_status lost(struct job *job, int row, const struct curve *curve)
{
    bool proven = job->branches > 0;
    for (int at = 0; at < curve->count; at++)
        proven = proven || curve->stations[at].point->effort.iterations > 1;
    if (is_cut(job, row))
        return proven
                   ? job_fall_short(
                         job,
                         "point %d could not be solved again from the harmonics that were saved",
                         row + 1)
                   : BAD_INPUT(
                         job->error,
                         "%s: point %d is not a motion of this model, or too few of its harmonics "
                         "were saved to find it again",
                         job->analysis->saved->file, row + 1);
    return proven ? job_fall_short(job, "point %d could not be solved again", row + 1)
                  : mismatch(job, row);
}

/* Whether a new piece of a main backbone follows the last with no unsolved range between. */
static bool is_jump(const struct job *job, int row)
{
    const nnm_result *saved = job->analysis->saved;
    for (const struct unsolved *range = saved->unsolved;
         range && range < saved->unsolved + saved->unsolved_count; range++)
        if ((saved_value(job, row - 1, range->column, 0) - range->from) *
                (saved_value(job, row, range->column, 0) - range->from) <=
            0)
            return false;
    return job->branches == 0 && !job->analysis->forced && !job->options->follow;
}

/* The saved series may lack their upper harmonics, which `lender` then gives, unless it is NULL. */
static nnm_status solve_row(struct job *job, int row, const struct point *lender,
                            struct point **point)
{
    double value = 0;
    const struct axis axis = held_axis(job, row, &value);
    const struct conditions conditions = axis_conditions(&axis, value);
    struct point *guess = NULL;
    TRY(guess_row(job, row, &guess));
    if (lender)
        borrow_harmonics(guess, job->analysis->saved->rows[row].stored->harmonics + 1, lender);
    struct attempt attempt =
        refiner_attempt(&job->refiner, mix_of(guess), conditions, point_resolution(guess));
    if (attempt.resolution.harmonics == guess->strain.harmonics)
        attempt.resolution.cutoff = guess->resolution.cutoff;
    /* Beside a bifurcation the estimator might slip onto the other branch. */
    attempt.cautious = saved_value(job, row, "branch", 1) > 1;
    const nnm_status status = solve_refined(&job->refiner, attempt, INFINITY, point);
    point_free(guess);
    TRY(status);

    const char *judged = job->analysis->forced ? "amplitude" : "omega";
    const double now = job->analysis->forced ? (*point)->amplitude : point_omega(*point);
    if (fabs(now / saved_value(job, row, judged, 0) - 1) >
        MISMATCH + 1e3 * (saved_value(job, row, "error", 0) + (*point)->error)) {
        point_free(*point);
        return NNM_NOT_CONVERGED;
    }
    axis_pin(&axis, value, *point);
    return NNM_OK;
}

/* Appends the row's point to the curve, or notes that it could not be solved. */
static nnm_status add_row(struct job *job, int row, struct curve *curve)
{
    struct point *point = NULL;
    nnm_status status = curve->count > 0 && is_cut(job, row)
                            ? solve_row(job, row, curve_back(curve, 0)->point, &point)
                            : NNM_NOT_CONVERGED;
    if (status == NNM_NOT_CONVERGED)
        status = solve_row(job, row, NULL, &point);
    if (status == NNM_NOT_CONVERGED)
        return lost(job, row, curve);
    TRY(status);
    point->trend = saved_value(job, row, "trend", NAN);
    struct station station = {point, 0, .events = saved_events(job, row)};
    if (curve->count > 0) {
        const struct mix before = mix_of(curve_back(curve, 0)->point);
        station.position =
            curve_back(curve, 0)->position + balance_distance(&job->balance, &before);
        station.resumes =
            saved_value(job, row, "piece", 1) != saved_value(job, row - 1, "piece", 1) &&
            !is_jump(job, row);
    }
    return curve_append(curve, station);
}

static nnm_status follow_on(struct job *job, double to, struct curve *curve)
{
    const struct follower follower = job_follower(job);
    struct tracer tracer = follower_tracer(&follower, curve_back(curve, 0)->point);
    const struct station start = {point_copy(curve_back(curve, 0)->point),
                                  curve_back(curve, 0)->position, .events = 0};
    nnm_status status = curve_append(&tracer.curve, start);
    if (status == NNM_OK)
        status = publish_followed(job, &tracer, to, curve);
    curve_release(&tracer.curve);
    return status;
}

/* The saved points of a main backbone, and any that are to be added. */
static nnm_status publish_sweep(struct job *job, struct curve *curve)
{
    const struct request whole = job->request;
    struct backbone backbone =
        backbone_new(&job->refiner, whole.axis, &job->onset, &job->options->progress);
    const struct path path = sweep_path(job, &backbone);
    nnm_status status = NNM_OK;
    if (!isnan(job->options->to) && curve->count > 0) {
        job->request.from =
            axis_value_at(&whole.axis, axis_coordinate(&whole.axis, curve_back(curve, 0)->point));
        job->request.to = whole.unit * job->options->to;
        job->request.skips_first = true;
        status = sweep_backbone(job, &backbone, false, curve);
    }
    status = publish_curve(job, &path, curve, status);
    job->request = whole;
    backbone_release(&backbone);
    return status;
}

static nnm_status publish_branch(struct job *job, struct curve *curve)
{
    const struct follower follower = job_follower(job);
    const bool first = job->branches == 0;
    if (first && !job->analysis->forced && !job->options->follow)
        return publish_sweep(job, curve);
    if (first && !isnan(job->options->to) && curve->count > 0)
        return follow_on(job, job->request.unit * job->options->to, curve);
    return publish_curve(job, &follower.path, curve, NNM_OK);
}

/* What the saved sweep did not solve stays so. */
static nnm_status keep_gaps(struct job *job)
{
    const nnm_result *saved = job->analysis->saved;
    for (int i = 0; i < saved->unsolved_count && !job->options->row; i++)
        TRY(result_add_unsolved(job->result, saved->unsolved[i], job->error));
    for (int i = 0; i < saved->trend_count && !job->options->row; i++)
        TRY(result_add_trend(job->result, saved->trend[i], job->error));
    return NNM_OK;
}

static nnm_status run(struct job *job)
{
    const unsigned relocated = job->options->stability && !job->options->row
                                   ? EVENT_BRANCH_POINT | EVENT_PERIOD_DOUBLING | EVENT_TORUS
                                   : 0;
    const int end = job->options->row ? job->options->row : nnm_result_rows(job->analysis->saved);
    struct curve curve = {0};
    nnm_status status = keep_gaps(job);
    for (int row = max_int(job->options->row - 1, 0); row < end && status == NNM_OK; row++) {
        status = progress_report(&job->options->progress, "reopening", (double)row / end, NULL);
        if (status == NNM_OK && !(saved_events(job, row) & relocated))
            status = add_row(job, row, &curve);
        if (status == NNM_OK && (row + 1 == end || saved_value(job, row + 1, "branch", 1) !=
                                                       saved_value(job, row, "branch", 1))) {
            const int first = nnm_result_rows(job->result);
            status = publish_branch(job, &curve);
            for (int added = first; added < nnm_result_rows(job->result); added++)
                result_set(job->result, added, "isola", saved_value(job, row, "isola", 0));
            curve_release(&curve);
        }
    }
    curve_release(&curve);
    return status;
}

static nnm_status solve_anew(nnm_solver *solver, const nnm_result *saved, struct analysis analysis,
                             struct nnm_options *merged, nnm_result **result, nnm_error *error)
{
    const char *column = NULL;
    struct range *range = swept_range(merged, &column);
    if (!options_given(merged, "points"))
        merged->points = saved->options.points;
    if (merged->row) {
        const double value = nnm_result_value(saved, merged->row - 1, column);
        if (analysis.forced)
            merged->at = (struct number_list){1, {value}};
        else
            *range = (struct range){1, value, value};
    }
    return run_analysis(merged->row && !analysis.forced ? &solve_analysis : &analysis, solver,
                        merged, result, error);
}

nnm_status nnm_reopen(nnm_solver *solver, const nnm_result *saved, const nnm_options *options,
                      nnm_result **result, nnm_error *error)
{
    const struct nnm_options asked = options ? *options : options_default();
    struct nnm_options merged;
    *result = NULL;
    TRY(check_saved(saved, &asked, error));
    TRY(merge_options(saved, &asked, &merged, error));
    const bool single = strcmp(saved->analysis, "solve") == 0 && isnan(asked.to);
    struct analysis analysis = strcmp(saved->analysis, "response") == 0 ? response_analysis
                               : single                                 ? solve_analysis
                                                                        : backbone_analysis;
    if (changes_problem(saved, &merged))
        return solve_anew(solver, saved, analysis, &merged, result, error);
    analysis.run = run;
    analysis.saved = saved;
    return run_analysis(&analysis, solver, &merged, result, error);
}
