/* Telling the user where a sweep has no rows or jumps, and what to do about it. */
#include <string.h>

#include "base/maths.h"
#include "base/shortest.h"
#include "base/text.h"
#include "path/shot_backbone.h"
#include "solver/job.h"

enum { TEXT_SIZE = 700, MOST_NAMED = 8 };

static const char *advice(const struct job *job)
{
    if (job->options->plain)
        return "; the plain iteration contracts only for weak springs: try another lambda, or "
               "leave "
               "out plain";
    if (options_shoot(job->options))
        return "; try method auto";
    if (job->options->method == METHOD_ESTIMATOR)
        return "; try method auto, which falls back on Newton";
    if (job->problem.kind->drives_overtones)
        return "; drive all feeds the overtones too, and may turn to another mode: try drive "
               "fundamental";
    return job->problem.kind->damped ? "; try a value close by, more damping, or softer stops" : "";
}

static void explain_reach(const struct job *job, const struct guide *guide,
                          enum shortfall shortfall, char why[TEXT_SIZE])
{
    static const char *const ENDINGS[] = {
        [SHORTFALL_LOST] = "beyond which it was lost",
        [SHORTFALL_LEVELS_OFF] = "and comes no nearer at any energy: try values inside that range",
        [SHORTFALL_SEPARATRIX] =
            "where its period grows without bound: try values inside that range",
    };
    const struct request *request = &job->request;
    double extent[2];
    guide_extent(guide, extent);
    print_text(why, TEXT_SIZE, "the backbone was followed over %s %.6g to %.6g, %s%s",
               request->name, extent[0] / request->unit, extent[1] / request->unit,
               ENDINGS[shortfall], shortfall == SHORTFALL_LOST ? advice(job) : "");
}

static void explain(const struct job *job, const struct backbone *backbone, struct gap gap,
                    char why[TEXT_SIZE])
{
    if (gap.setback == SETBACK_START)
        print_text(why, TEXT_SIZE, "no periodic motion was found to grow out of linear mode %d%s",
                   job->mode + 1, advice(job));
    else if (gap.setback == SETBACK_REACH)
        explain_reach(job, &backbone->guide, gap.shortfall, why);
    else if (gap.setback == SETBACK_SHOT)
        print_text(why, TEXT_SIZE, "shooting failed (%.400s)%s",
                   backbone->shots->cause.message[0] ? backbone->shots->cause.message
                                                     : "it led to another orbit",
                   advice(job));
    else
        print_text(why, TEXT_SIZE, "no %sorbit of this mode was found near its trend%s",
                   job->problem.kind->damped ? "" : "undamped ", advice(job));
}

/* From the value before the gap to the one after it. */
static nnm_status add_trend(struct job *job, struct guide *guide, struct gap gap)
{
    const int last = min_int(gap.first + gap.count, job->request.points - 1);
    bool resumes = true;
    for (int index = max_int(gap.first - 1, 0); index <= last; index++) {
        struct bearing bearing;
        const nnm_status status =
            guide_locate(guide, request_value(&job->request, index), &bearing);
        if (status == NNM_NOT_CONVERGED)
            continue;
        TRY(status);
        const struct mix *mix = &bearing.guess;
        const struct tuning tuning = mix_tuning(mix);
        struct trend_point point = {
            .omega = sqrt(tuning.omega2), .epsilon = tuning.knob[KNOB_EPSILON], .resumes = resumes};
        for (int i = 0; i < mix->count; i++) {
            point.energy += mix->weights[i] * sqrt(mix->points[i]->energy);
            point.amplitude += mix->weights[i] * mix->points[i]->amplitude;
        }
        point.energy = square(point.energy);
        TRY(result_add_trend(job->result, point, job->error));
        resumes = false;
    }
    return NNM_OK;
}

nnm_status report_gap(struct job *job, struct backbone *backbone, struct gap gap)
{
    const struct request *request = &job->request;
    char where[128];
    char why[TEXT_SIZE];
    if (gap.count == 0)
        return NNM_OK;
    const struct unsolved range = {
        1, request->name, request_value(request, gap.first) / request->unit,
        request_value(request, gap.first + gap.count - 1) / request->unit, 0};
    TRY(result_add_unsolved(job->result, range, job->error));
    print_text(where, sizeof where, gap.count > 1 ? "%s %.6g to %.6g" : "%s %.6g", range.column,
               range.from, range.to);
    explain(job, backbone, gap, why);
    TRY(job_fall_short(job, "%s: not solved, as %s", where, why));
    if (gap.setback < SETBACK_SOLVE)
        return NNM_OK;
    job->wants_damping = !job->problem.kind->damped;
    return add_trend(job, &backbone->guide, gap);
}

static void append(char command[TEXT_SIZE], const char *first, const char *second)
{
    const size_t used = strlen(command);
    snprintf(command + used, TEXT_SIZE - used, "%s%s", first, second);
}

static void append_range(char command[TEXT_SIZE], const char *flag, struct range range)
{
    char number[SHORTEST_SIZE];
    if (range.ends > 0)
        append(command, " --", flag);
    for (int end = 0; end < range.ends; end++) {
        shortest_format(end ? range.to : range.from, number);
        append(command, end ? ":" : " ", number);
    }
}

nnm_status report_jumps(struct job *job, const struct curve *curve)
{
    const struct request *request = &job->request;
    char places[TEXT_SIZE] = "";
    int count = 0;
    for (int at = 0; at < curve->count; at++) {
        if (!curve->stations[at].jumps || ++count > MOST_NAMED)
            continue;
        char value[SHORTEST_SIZE];
        const double coordinate = axis_coordinate(&request->axis, curve->stations[at].point);
        print_text(value, sizeof value, "%.6g",
                   axis_value_at(&request->axis, coordinate) / request->unit);
        append(places, count > 1 ? ", " : "", value);
    }
    return count == 0
               ? NNM_OK
               : result_add_note(job->result, job->error,
                                 "the backbone steps across a resonance to another family of "
                                 "orbits, and to a new piece, at %s %s%s; --follow keeps to one",
                                 request->name, places, count > MOST_NAMED ? " and more" : "");
}

/* As a shell takes it. */
static void append_path(char command[TEXT_SIZE], const char *path)
{
    const bool plain = !path[strcspn(path, " \t\n!\"#$&'()*;<>?[\\]^`{|}~")];
    append(command, " ", plain ? "" : "'");
    for (; *path; path++)
        append(command, *path == '\'' ? "'\\''" : (const char[]){*path, '\0'}, "");
    append(command, plain ? "" : "'", "");
}

nnm_status suggest_damping(struct job *job)
{
    const struct nnm_options *options = job->options;
    const nnm_model *model = job->solver->model;
    char command[TEXT_SIZE] = "nnm ";
    if (!job->wants_damping)
        return NNM_OK;
    append(command, job->analysis->name, "");
    append_path(command, model->file ? model->file : "MODEL");
    append_range(command, "mode", (struct range){1, options->mode, 0});
    append_range(command, "energy", options->energy);
    append_range(command, "amplitude", options->amplitude);
    append_range(command, "omega", options->omega);
    append_range(command, "frequency", options->frequency);
    append_range(command, "epsilon", options->epsilon);
    append_range(command, "points",
                 (struct range){options_given(options, "points"), options->points, 0});
    append(command, " --damped",
           model->damping.kind == DAMPING_NONE ? " --modal-damping 0.01" : "");
    return result_add_note(job->result, job->error,
                           "without damping, the tongues of higher modes can cover a backbone; "
                           "for the damped mode, run: %s",
                           command);
}
