/* From the points of a sweep to its curve and its gaps. */
#include "base/maths.h"
#include "linear/closed.h"
#include "path/shot_backbone.h"
#include "solver/seek.h"

struct path sweep_path(struct job *job, struct backbone *backbone)
{
    return (struct path){backbone->shots ? &path_by_shooting : &path_by_value, &job->refiner,
                         job->request.axis, &job->options->progress, backbone};
}

/* Takes the finding's point. `gap` is the one that the points before it end in. */
static nnm_status take_finding(struct job *job, struct backbone *backbone, struct finding finding,
                               struct gap *gap, struct curve *curve)
{
    const struct gap before = *gap;
    struct station station = finding.station;
    if (!station.point && gap->count > 0 && finding.gap.setback == gap->setback) {
        gap->count++;
        return NNM_OK;
    }
    *gap = station.point ? (struct gap){0} : finding.gap;
    if (station.point) {
        axis_pin(&job->request.axis, station.position, station.point);
        station.resumes = before.count > 0 && curve->count > 0;
        TRY(curve_append(curve, station));
    }
    return report_gap(job, backbone, before);
}

/* Up to the first point that was not sought. It takes or frees them all. */
static nnm_status take_findings(struct job *job, struct backbone *backbone,
                                const struct finding *findings, struct curve *curve)
{
    struct gap gap = {0};
    nnm_status status = NNM_OK;
    bool unbroken = true;
    for (int index = job->request.skips_first; index < job->request.points; index++) {
        unbroken = unbroken && findings[index].sought;
        if (unbroken && status == NNM_OK)
            status = take_finding(job, backbone, findings[index], &gap, curve);
        else
            point_free(findings[index].station.point);
    }
    return status == NNM_OK ? report_gap(job, backbone, gap) : status;
}

static nnm_status note_crossing(struct job *job, const struct curve *curve)
{
    double lowest = INFINITY;
    for (int at = 0; at < curve->count && job->request.axis.knob == KNOB_NONE; at++) {
        const struct point *point = curve->stations[at].point;
        if (is_past_closed_mode(job->structure, job->mode, point_omega(point)))
            lowest = fmin(lowest, point->energy);
    }
    if (isinf(lowest))
        return NNM_OK;
    return result_add_note(
        job->result, job->error,
        "from energy %.3g on, omega is above that of mode %d with the stops closed: "
        "the family has crossed another mode, so look at its shape there",
        lowest, job->mode + 1);
}

nnm_status sweep_backbone(struct job *job, struct backbone *backbone, bool first_only,
                          struct curve *curve)
{
    const struct request *request = &job->request;
    struct bearing bearing;
    /* The far end first, so that one guide serves the whole range. */
    const nnm_status located =
        first_only ? NNM_OK : backbone_locate(backbone, fmax(request->from, request->to), &bearing);
    if (located != NNM_NOT_CONVERGED)
        TRY(located);
    struct pool pool = {0};
    struct finding *findings = TAKE(&pool, struct finding, request->points);
    if (!findings)
        return NNM_NO_MEMORY;
    struct walk walk = {request, backbone, .failures = 0};
    nnm_status sought = seek_all(&walk, first_only, findings);
    if (sought == NNM_OK && !first_only)
        sought = mend_gaps(&walk, findings);
    const nnm_status taken = take_findings(job, backbone, findings, curve);
    pool_release(&pool);
    TRY(sought);
    TRY(taken);
    TRY(note_crossing(job, curve));
    return suggest_damping(job);
}
