/* Walking through a request's points on the main backbone. */
#include "base/maths.h"
#include "path/shot_backbone.h"
#include "path/team.h"
#include "solver/job.h"

/* Once a sweep has taken this much work, the threads share the rest in runs of about RUN points.
 * Those go in waves of 2, 4, 8, … runs, so that what fails in one wave gets less work in the next.
 */
static const double LONG_SWEEP = 2e9;
enum { RUN = 6, MOST_RUNS = 64 };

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
        backbone->refiner->hurried = hurried;
        status = backbone->shots ? shot_backbone_point(backbone->shots, value, allowed, &point)
                                 : backbone_point(backbone, value, allowed, &point);
        backbone->refiner->hurried = false;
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

/* What came of one of the request's points. */
struct finding {
    bool sought;
    struct station station; /* with no point if it was not solved */
    struct gap gap;         /* and then why */
};

/* One pass over consecutive points. */
struct walk {
    const struct request *request;
    struct backbone *backbone;
    int failures;
    bool in_gap; /* a range that has no orbit is too wide to step aside from */
};

static nnm_status seek(struct walk *walk, int index, struct finding *finding)
{
    struct backbone *backbone = walk->backbone;
    struct station station = {0};
    TRY(progress_report(backbone->guide.progress, "backbone", (double)index / walk->request->points,
                        NULL));
    const nnm_status status =
        solve_near(walk->request, backbone, index, !walk->in_gap, &walk->failures, &station);
    if (status != NNM_OK) {
        point_free(station.point);
        station.point = NULL;
    }
    if (status != NNM_NOT_CONVERGED)
        TRY(status);
    walk->in_gap = !station.point;
    *finding =
        (struct finding){true, station, {index, 1, backbone->setback, backbone->guide.shortfall}};
    return NNM_OK;
}

/* What a run has learnt. */
struct lesson {
    int failures, rough_in_a_row;
    bool in_gap;
    struct resolution advice;
};

/* Each of its runs starts as the walk has left off. */
struct wave {
    struct walk *walk;
    int first, points, runs;
    struct finding *findings; /* of the whole sweep */
    struct lesson lessons[MOST_RUNS];
};

static nnm_status seek_run(void *context, struct refiner *refiner, int run)
{
    struct wave *wave = context;
    const int end = wave->first + team_first(wave->points, wave->runs, run + 1);
    struct pool pool = {0};
    struct backbone backbone;
    struct walk walk = *wave->walk;
    walk.backbone = &backbone;
    nnm_status status = backbone_fork(wave->walk->backbone, refiner, &pool, &backbone);
    for (int index = wave->first + team_first(wave->points, wave->runs, run);
         index < end && status == NNM_OK; index++)
        status = seek(&walk, index, &wave->findings[index]);
    wave->lessons[run] =
        (struct lesson){walk.failures, backbone.rough_in_a_row, walk.in_gap, backbone.advice};
    backbone_release(&backbone);
    pool_release(&pool);
    return status;
}

static nnm_status seek_wave(struct wave *wave)
{
    struct walk *walk = wave->walk;
    struct backbone *backbone = walk->backbone;
    const int failures = walk->failures;
    const int rough = backbone->rough_in_a_row;
    int done = 0;
    TRY(team_run(backbone->refiner, wave->runs, seek_run, wave, &done));
    for (const struct lesson *lesson = wave->lessons; lesson < wave->lessons + wave->runs;
         lesson++) {
        walk->failures += lesson->failures - failures;
        walk->in_gap = lesson->in_gap;
        backbone->advice = lesson->advice;
        backbone->rough_in_a_row =
            lesson->rough_in_a_row +
            (lesson->rough_in_a_row > rough ? backbone->rough_in_a_row - rough : 0);
    }
    return NNM_OK;
}

static nnm_status seek_in_waves(struct walk *walk, int first, struct finding *findings)
{
    for (int runs = 2; first < walk->request->points; runs = min_int(2 * runs, MOST_RUNS)) {
        const int left = walk->request->points - first;
        const int points = left < (runs + 2) * RUN ? left : runs * RUN;
        struct wave wave = {walk, first, points, min_int(points / RUN, MOST_RUNS),
                            .findings = findings};
        TRY(seek_wave(&wave));
        first += points;
    }
    return NNM_OK;
}

static nnm_status seek_all(struct walk *walk, bool first_only, struct finding *findings)
{
    const struct refiner *refiner = walk->backbone->refiner;
    const bool divisible =
        !first_only && !walk->backbone->shots && !refiner->thrifty && team_can_share(refiner);
    const int points = walk->request->points;
    const double limit = refiner->balance->equations.operations + LONG_SWEEP;
    for (int index = walk->request->skips_first; index < points; index++) {
        if (divisible && refiner->balance->equations.operations > limit &&
            points - index >= 2 * RUN)
            return seek_in_waves(walk, index, findings);
        TRY(seek(walk, index, &findings[index]));
        if (first_only && !walk->in_gap)
            break;
    }
    return NNM_OK;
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
    const nnm_status sought =
        seek_all(&(struct walk){request, backbone, 0, false}, first_only, findings);
    const nnm_status taken = take_findings(job, backbone, findings, curve);
    pool_release(&pool);
    TRY(sought);
    TRY(taken);
    return suggest_damping(job);
}
