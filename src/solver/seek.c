#include "solver/seek.h"

#include "base/maths.h"
#include "path/shot_backbone.h"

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

nnm_status seek(struct walk *walk, int index, struct finding *finding)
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
