#include "solver/seek.h"

#include "base/maths.h"
#include "path/shot_backbone.h"

/* Descents mostly get a chattering point's error below 1% within this many times the usual work. */
static const double MENDING_WORK = 4;

/* Whether another value of the sweep could not do better. */
static bool is_content(const struct refiner *refiner, const struct point *point)
{
    return point->error <= refiner->tolerance || !refiner_is_strict(refiner) ||
           refiner->basis == BASIS_SURVEYED || point->state ||
           point->strain.harmonics == refiner->most_harmonics;
}

/* An undamped mode that keeps failing is covered by tongues, and gets less work each time, so that
 * this is soon found out. A damped one has a solution at each value, unless it has been lost. */
static double generosity(const struct walk *walk, int tries)
{
    if (!refiner_problem(walk->backbone->refiner)->kind->damped)
        return tries / fmin(1 + walk->failures, SEARCH_FACTOR);
    return walk->mending ? MENDING_WORK
                         : tries / clamp((double)walk->gap / NARROW_GAP, 1, MENDING_WORK);
}

/* Only a sweep's ends are exact, so a point inside it may step aside from a resonance that it
 * cannot be solved in, or only with a larger basis. An end has the work of all those steps. */
static nnm_status solve_near(struct walk *walk, int index, struct station *station)
{
    static const double SIDESTEPS[] = {0, 0.2, -0.2, 0.4, -0.4, 0.1, -0.1, 0.3, -0.3};
    enum { STEPS = sizeof SIDESTEPS / sizeof *SIDESTEPS, FINE_SWEEP = 50 };
    const struct request *request = walk->request;
    struct backbone *backbone = walk->backbone;
    const bool may_move = walk->gap == 0 || walk->mending;
    const bool inside = index > 0 && index < request->points - 1;
    /* Without damping, what fails five times is covered by tongues. */
    const bool damped = refiner_problem(backbone->refiner)->kind->damped;
    const int steps = damped && !walk->mending ? STEPS : 5;
    nnm_status status = NNM_NOT_CONVERGED;
    for (int i = 0; i < (inside && may_move ? steps : 1); i++) {
        struct point *point = NULL;
        const double value = request_value(request, index + SIDESTEPS[i]);
        const double allowed = generosity(walk, inside || request->points == 1 ? 1 : steps);
        /* To step out of a narrow resonance is cheaper than to solve in it, and in a fine sweep it
         * hardly moves the point. */
        const bool hurried = inside && may_move && i == 0 && !damped && !backbone->shots &&
                             request->points >= FINE_SWEEP;
        backbone->refiner->hurried = hurried;
        status = backbone->shots ? shot_backbone_point(backbone->shots, value, allowed, &point)
                                 : backbone_point(backbone, value, allowed, &point);
        backbone->refiner->hurried = false;
        walk->failures += status == NNM_NOT_CONVERGED && !hurried;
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

nnm_status seek(struct walk *walk, int index, struct finding *finding)
{
    struct backbone *backbone = walk->backbone;
    struct station station = {0};
    TRY(progress_report(backbone->guide.progress, "backbone", (double)index / walk->request->points,
                        NULL));
    const nnm_status status = solve_near(walk, index, &station);
    if (status != NNM_OK) {
        point_free(station.point);
        station.point = NULL;
    }
    if (status != NNM_NOT_CONVERGED)
        TRY(status);
    walk->gap = station.point ? 0 : walk->gap + 1;
    *finding =
        (struct finding){true, station, {index, 1, backbone->setback, backbone->guide.shortfall}};
    return NNM_OK;
}

static bool is_missing(const struct finding *finding)
{
    return finding->sought && !finding->station.point && finding->gap.setback == SETBACK_SOLVE;
}

/* With other laws, or many springs, a search takes minutes as it is. */
static bool may_chatter(const struct refiner *refiner)
{
    const struct problem *problem = refiner_problem(refiner);
    return problem->kind->damped && problem->structure->springs.piecewise_linear &&
           !refiner->thrifty;
}

nnm_status mend_gaps(struct walk *walk, struct finding *findings)
{
    const struct refiner *refiner = walk->backbone->refiner;
    const int last = walk->request->points - 1;
    int missing = 0;
    for (int index = 0; index <= last; index++)
        missing += is_missing(&findings[index]);
    if (!may_chatter(refiner) || refiner_is_strict(refiner) || missing > 2 * NARROW_GAP)
        return NNM_OK;
    walk->mending = true;
    for (int index = 1; index < last; index++) {
        if (!is_missing(&findings[index]))
            continue;
        TRY(seek(walk, index, &findings[index]));
        /* The curve will not be whole, and each such failure takes seconds. */
        if (!findings[index].station.point)
            break;
    }
    return NNM_OK;
}
