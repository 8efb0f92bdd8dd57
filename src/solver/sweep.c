/* Walking through a request's points on the main backbone. */
#include "base/maths.h"
#include "path/shot_backbone.h"
#include "solver/job.h"

struct path sweep_path(struct job *job, struct backbone *backbone)
{
    return (struct path){backbone->shots ? &path_by_shooting : &path_by_value, &job->refiner,
                         job->request.axis, &job->options->progress, backbone};
}

/* Whether another value of the sweep could not do better. */
static bool is_content(const struct refiner *refiner, const struct point *point)
{
    return point->error <= refiner->tolerance || !refiner_is_strict(refiner) ||
           refiner->basis == BASIS_SURVEYED || point->state ||
           point->strain.harmonics == refiner->most_harmonics;
}

/* A damped mode has a solution at each value. An undamped one that keeps failing is covered by
 * tongues, and gets less work each time, so that this is soon found out. */
static double generosity(const struct backbone *backbone, int tries, int failures)
{
    return refiner_problem(backbone->refiner)->kind->damped
               ? tries
               : tries / fmin(1 + failures, SEARCH_FACTOR);
}

/* Only a sweep's ends are exact, so a point inside it may step aside from a resonance that it
 * cannot be solved in, or only with a larger basis. An end has the work of all those steps. */
static nnm_status solve_near(const struct request *request, struct backbone *backbone, int index,
                             bool may_move, int *failures, struct station *station)
{
    static const double SIDESTEPS[] = {0, 0.2, -0.2, 0.4, -0.4, 0.1, -0.1, 0.3, -0.3};
    enum { STEPS = sizeof SIDESTEPS / sizeof *SIDESTEPS, FINE_SWEEP = 50 };
    const bool inside = index > 0 && index < request->points - 1;
    /* Without damping, what fails five times is covered by tongues. */
    const bool damped = refiner_problem(backbone->refiner)->kind->damped;
    const int steps = damped ? STEPS : 5;
    nnm_status status = NNM_NOT_CONVERGED;
    for (int i = 0; i < (inside && may_move ? steps : 1); i++) {
        struct point *point = NULL;
        const double value = request_value(request, index + SIDESTEPS[i]);
        const double allowed =
            generosity(backbone, inside || request->points == 1 ? 1 : steps, *failures);
        /* To step out of a narrow resonance is cheaper than to solve in it, and in a fine sweep it
         * hardly moves the point. */
        const bool hurried = inside && may_move && i == 0 && !damped && !backbone->shots &&
                             request->points >= FINE_SWEEP;
        backbone->hurried = hurried;
        status = backbone->shots ? shot_backbone_point(backbone->shots, value, allowed, &point)
                                 : backbone_point(backbone, value, allowed, &point);
        backbone->hurried = false;
        *failures += status == NNM_NOT_CONVERGED && !hurried;
        if (status == NNM_NOT_CONVERGED && backbone->setback < SETBACK_SOLVE)
            break;
        if (status != NNM_NOT_CONVERGED && status != BASIS_TOO_SMALL)
            TRY(status);
        if (!point || (station->point && station->point->error < point->error)) {
            point_free(point);
            continue;
        }
        point_free(station->point);
        *station = (struct station){point, value, .events = 0};
        if (is_content(backbone->refiner, point) && !(hurried && backbone->cut_short))
            break;
    }
    return station->point && status != BASIS_TOO_SMALL ? NNM_OK : status;
}

static nnm_status add_station(struct job *job, struct backbone *backbone, struct station station,
                              struct gap *gap, struct curve *curve)
{
    const struct gap ended = *gap;
    gap->count = 0;
    axis_pin(&job->request.axis, station.position, station.point);
    station.resumes = ended.count > 0 && curve->count > 0;
    TRY(curve_append(curve, station));
    return report_gap(job, backbone, ended);
}

static nnm_status widen_gap(struct job *job, struct backbone *backbone, int index, struct gap *gap)
{
    const struct gap own = {index, 1, backbone->setback, backbone->guide.shortfall};
    const struct gap before = *gap;
    if (gap->count > 0 && own.setback == gap->setback) {
        gap->count++;
        return NNM_OK;
    }
    *gap = own;
    return report_gap(job, backbone, before);
}

nnm_status sweep_backbone(struct job *job, struct backbone *backbone, bool first_only,
                          struct curve *curve)
{
    const struct request *request = &job->request;
    struct gap gap = {0};
    int failures = 0;
    struct bearing bearing;
    /* The far end first, so that one guide serves the whole range. */
    const nnm_status located =
        first_only ? NNM_OK : backbone_locate(backbone, fmax(request->from, request->to), &bearing);
    if (located != NNM_NOT_CONVERGED)
        TRY(located);
    for (int index = request->skips_first;
         index < request->points && !(first_only && curve->count > 0); index++) {
        struct station station = {0};
        TRY(progress_report(&job->options->progress, "backbone", (double)index / request->points,
                            NULL));
        /* A range that has no orbit is too wide to step aside from. */
        const bool may_move = gap.count == 0;
        const nnm_status status =
            solve_near(request, backbone, index, may_move, &failures, &station);
        if (status == NNM_OK) {
            TRY(add_station(job, backbone, station, &gap, curve));
            continue;
        }
        point_free(station.point);
        TRY(status == NNM_NOT_CONVERGED ? widen_gap(job, backbone, index, &gap) : status);
    }
    TRY(report_gap(job, backbone, gap));
    return suggest_damping(job);
}
