#include "path/grazing.h"

#include "base/maths.h"
#include "linear/tangent.h"

/* An overshoot this small is a touch. */
static const double TOUCH = 1e-12;

struct watch {
    const struct path *path;
    struct goal touch;
};

static nnm_status overshoot(const struct watch *watch, const struct point *point, double *amount)
{
    struct equations *equations = &watch->path->refiner->balance->equations;
    if (!equations_reserve(equations, point_resolution(point)))
        return NNM_NO_MEMORY;
    *amount = equations_overshoot(equations, &point->tuning, &point->strain, watch->touch.spring,
                                  watch->touch.kink);
    return NNM_OK;
}

static struct conditions touching(const struct watch *watch, const struct point *near)
{
    struct conditions conditions = axis_plane(&watch->path->axis, mix_of(near));
    *(watch->path->axis.knob == KNOB_NONE ? &conditions.goal : &conditions.second) = watch->touch;
    return conditions;
}

static nnm_status solve_touch(const struct watch *watch, struct mix guess, bool from_touch,
                              struct point **point)
{
    const struct refiner *refiner = watch->path->refiner;
    struct resolution resolution = point_resolution(guess.points[0]);
    /* The strain is less accurate than ω, and the true orbit may already press on the stop. The
     * estimate cannot see that, so harmonics are added where other springs make the motion rough.
     * Another touch has them already. */
    if (!from_touch && !refiner_problem(refiner)->kind->damped &&
        guess.points[0]->lead_share < 1 - 1e-12)
        resolution.harmonics *= 2;
    const struct conditions conditions = touching(watch, guess.points[0]);
    return solve_on_path(watch->path, refiner_attempt(refiner, guess, conditions, resolution),
                         RELATED, point);
}

/* From the side that is clear: scaled up to the kink, which is exact for a linear mode. Failing
 * that, from between the two. */
static nnm_status find_touch(const struct watch *watch, const struct station pair[2],
                             const double amounts[2], struct point **point)
{
    const struct point *const ends[2] = {pair[0].point, pair[1].point};
    const int clear = amounts[0] < amounts[1] ? 0 : 1;
    struct point *scaled = point_copy(ends[clear]);
    if (!scaled)
        return NNM_NO_MEMORY;
    nnm_status status = NNM_NOT_CONVERGED;
    const bool forced = refiner_problem(watch->path->refiner)->kind->forced;
    if (!forced && watch->path->axis.knob == KNOB_NONE && amounts[clear] > -1) {
        point_scale(scaled, 1 / (1 + amounts[clear]));
        status = solve_touch(watch, mix_of(scaled), pair[clear].events & EVENT_GRAZING, point);
    }
    point_free(scaled);
    if (status != NNM_NOT_CONVERGED)
        return status;
    return solve_touch(watch, mix_through(2, ends, amounts, 0), pair[0].events & EVENT_GRAZING,
                       point);
}

static nnm_status watch_kink(const struct watch *watch, struct curve *curve)
{
    double amounts[2] = {0, 0};
    for (int at = 0; at < curve->count; at++) {
        amounts[0] = amounts[1];
        TRY(overshoot(watch, curve->stations[at].point, &amounts[1]));
        if (fabs(amounts[1]) < TOUCH)
            curve->stations[at].events |= EVENT_GRAZING;
        if (at == 0 || (curve->stations[at].resumes && watch->path->kind->continuous) ||
            amounts[0] * amounts[1] >= 0 || fmin(fabs(amounts[0]), fabs(amounts[1])) < TOUCH)
            continue;
        /* A curve that was saved has its contacts already, to the accuracy that it had then. */
        const int nearer = fabs(amounts[1]) < fabs(amounts[0]);
        if (curve->stations[at - 1 + nearer].events & EVENT_GRAZING && fabs(amounts[nearer]) < 1e-4)
            continue;
        struct point *point = NULL;
        const int count = curve->count;
        const nnm_status status = find_touch(watch, &curve->stations[at - 1], amounts, &point);
        if (status != NNM_NOT_CONVERGED)
            TRY(status);
        if (point)
            TRY(curve_place(curve, &watch->path->axis, at - 1, point, EVENT_GRAZING));
        if (!watch->path->kind->continuous)
            break;
        at += curve->count - count;
    }
    return NNM_OK;
}

nnm_status locate_grazing(const struct path *path, struct curve *curve)
{
    const struct structure *structure = refiner_problem(path->refiner)->structure;
    const struct springs *springs = &structure->springs;
    for (int s = 0; s < springs->count && !is_wide(structure->model); s++) {
        const struct first_kinks first = spring_first_kinks(&springs->spring[s]);
        for (int side = 0; side < 2; side++) {
            const struct watch watch = {path, {GOAL_TOUCH, .spring = s, .kink = first.index[side]}};
            if (watch.touch.kink >= 0)
                TRY(watch_kink(&watch, curve));
        }
    }
    return NNM_OK;
}
