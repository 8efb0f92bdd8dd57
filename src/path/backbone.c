#include "path/backbone.h"

#include "base/maths.h"
#include "path/search.h"

/* A trend needs no more harmonics, and with more it would resolve the chatter of a stiff stop. */
enum { RECENT = 6, MOST_GUIDE_HARMONICS = 32 };

/* A guide that folds or loses its way is traced again with twice the damping. In the end it is
 * little more than its fundamental. */
static const double HEAVIEST = 3.5;

/* Beyond this, a guide's descents seldom come down on the mode, so a faithful one is tried first.
 */
static const double HEAVIEST_TRUSTED = 1.6;

/* Sliders damp the overtones themselves, and more of that may join branches which are apart. */
static const double LIGHTEST = 0.4;

struct backbone backbone_new(struct refiner *refiner, struct axis axis, const struct onset *onset,
                             const struct progress *progress)
{
    const struct problem *problem = refiner_problem(refiner);
    const int most = is_interface(problem->structure) ? FEWEST_HARMONICS : MOST_GUIDE_HARMONICS;
    return (struct backbone){
        .guide = {refiner->balance, problem->mode, axis, *onset,
                  problem->structure->springs.states > 0 ? LIGHTEST : 1,
                  min_int(refiner->most_harmonics, most), .progress = progress},
        .refiner = refiner,
        .clear = {.order = 3, .lowest_order = 2},
        .resonant = {.order = 2, .lowest_order = 1},
    };
}

void backbone_release(struct backbone *backbone)
{
    guide_release(&backbone->guide);
    curve_release(&backbone->clear.curve);
    curve_release(&backbone->resonant.curve);
}

nnm_status backbone_fork(const struct backbone *backbone, struct refiner *refiner,
                         struct pool *pool, struct backbone *fork)
{
    *fork = *backbone;
    fork->refiner = refiner;
    fork->clear.curve = fork->resonant.curve = (struct curve){0};
    return guide_copy(&backbone->guide, refiner->balance, pool, &fork->guide);
}

static nnm_status locate(struct backbone *backbone, double value, struct bearing *bearing)
{
    struct guide *guide = &backbone->guide;
    if (!backbone->started) {
        backbone->started = true;
        TRY(guide_start(guide, value));
    }
    if (guide->sides[0].curve.count == 0)
        return NNM_NOT_CONVERGED;
    backbone->setback = SETBACK_REACH;
    return guide_locate(guide, value, bearing);
}

static void change_guide(struct backbone *backbone, double damping)
{
    guide_release(&backbone->guide);
    curve_release(&backbone->clear.curve);
    curve_release(&backbone->resonant.curve);
    backbone->guide.damping = damping;
    backbone->started = false;
}

/* If none gets to the value, the guide that has got furthest is kept for good. */
nnm_status backbone_locate(struct backbone *backbone, double value, struct bearing *bearing)
{
    struct guide *guide = &backbone->guide;
    double furthest = -INFINITY;
    double best = guide->damping;
    for (;;) {
        backbone->setback = SETBACK_START;
        allow_search(guide->balance);
        const nnm_status status = locate(backbone, value, bearing);
        if (!guide_wants_damping(guide, status) || backbone->guide_is_final)
            return status;
        if (guide->damping > HEAVIEST_TRUSTED)
            TRY(guide_try_faithful(guide, value));
        if (guide->faithful)
            continue;
        double extent[2];
        guide_extent(guide, extent);
        best = extent[1] >= furthest || guide->damping < SMOOTH_FROM ? guide->damping : best;
        furthest = guide->damping < SMOOTH_FROM ? furthest : fmax(furthest, extent[1]);
        backbone->guide_is_final = guide->damping * HEAVIER > HEAVIEST;
        if (backbone->guide_is_final && (status == NNM_OK || best == guide->damping))
            return status;
        change_guide(backbone, backbone->guide_is_final ? best : fmax(guide->damping * HEAVIER, 1));
    }
}

/* Overtones that are damped and not driven live on the fundamental, however large they are. */
bool backbone_may_admit(const struct backbone *backbone, const struct point *point)
{
    const struct problem_kind *kind = refiner_problem(backbone->refiner)->kind;
    return point->lead_share >= LEAST_SHARE || (kind->damped && !kind->drives_overtones);
}

nnm_status backbone_admit(struct backbone *backbone, struct point *point)
{
    if (!backbone_may_admit(backbone, point))
        return NNM_NOT_CONVERGED;
    struct bearing bearing;
    const struct axis *axis = &backbone->guide.axis;
    const double value = axis_value_at(axis, axis_coordinate(axis, point));
    if (!backbone->started)
        TRY(backbone_locate(backbone, value, &bearing));
    TRY(guide_trend(&backbone->guide, point, &point->trend));
    if (!refiner_problem(backbone->refiner)->kind->damped)
        return trend_distance(point) <= FARTHEST_FROM_TREND ? NNM_OK : NNM_NOT_CONVERGED;
    for (int sheet = guide_sheets(&backbone->guide, value);
         sheet-- > 0 && trend_distance(point) > FARTHEST_DAMPED;) {
        const struct mix guess = guide_sheet(&backbone->guide, value, sheet);
        point->trend = sqrt(mix_tuning(&guess).omega2);
    }
    return trend_distance(point) > FARTHEST_DAMPED ? NNM_NOT_CONVERGED : NNM_OK;
}

/* The order that would have predicted the last solution best. If none comes near, the points before
 * are of another family, and would mislead. */
static void choose_order(struct balance *balance, struct trail *trail, double coordinate)
{
    const struct curve *curve = &trail->curve;
    const int highest = min_int(curve->count, trail->order + 1);
    double best = INFINITY;
    for (int count = max_int(2, trail->order - 1); count <= highest; count++) {
        const struct mix guess = curve_mix(curve, curve->count - 1, -1, count, coordinate);
        const double miss = balance_distance(balance, &guess);
        trail->order = miss < best ? count : trail->order;
        best = fmin(best, miss);
    }
    if (isfinite(best) && best > NEARBY)
        curve_release(&trail->curve);
}

static nnm_status remember(struct backbone *backbone, const struct search *search,
                           const struct point *point)
{
    const double coordinate = axis_coordinate_of(&backbone->guide.axis, search->value);
    const bool broad =
        is_resonant(point) && harmonic_term_share(point, point->captor) > BROAD_RESONANCE;
    struct trail *trail = broad ? &backbone->resonant : &backbone->clear;
    if (!broad ||
        (trail->curve.count > 0 && curve_back(&trail->curve, 0)->point->captor != point->captor))
        curve_release(&backbone->resonant.curve);
    if (is_resonant(point) && !broad)
        return NNM_OK;
    choose_order(backbone->refiner->balance, trail, coordinate);
    if (trail->curve.count == RECENT)
        curve_remove(&trail->curve, 0);
    trail->position = search->position;
    return curve_append(&trail->curve,
                        (struct station){point_copy(point), coordinate, .events = 0});
}

bool backbone_is_linear_at(const struct backbone *backbone, double value)
{
    const struct guide *guide = &backbone->guide;
    return guide->axis.knob == KNOB_NONE && guide->axis.goal.kind == GOAL_OMEGA &&
           !guide->onset.kinked && guide->onset.rigid_energy == 0 &&
           fabs(value / sqrt(guide->onset.omega2) - 1) <= backbone->refiner->tolerance / 2;
}

/* Every small motion has the linear frequency. This is the largest that has it to the tolerance. */
static nnm_status linear_point(struct backbone *backbone, double value, struct point **point)
{
    struct refiner *refiner = backbone->refiner;
    const struct onset *onset = &backbone->guide.onset;
    const double largest = fmin(onset->first_contact, 50 * refiner->tolerance * onset->bend);
    const struct conditions conditions = {{GOAL_ENERGY, .value = isinf(largest) ? 1 : largest},
                                          .knob = KNOB_NONE};
    struct point *linear = balance_linear_point(refiner->balance, backbone->guide.mode,
                                                onset->omega2, conditions.goal.value, onset->drift);
    if (!linear)
        return NNM_NO_MEMORY;
    const struct attempt attempt =
        refiner_attempt(refiner, mix_of(linear), conditions, point_resolution(linear));
    const nnm_status status = solve_refined(refiner, attempt, NEARBY, point);
    point_free(linear);
    TRY(status);
    (*point)->trend = sqrt(onset->omega2);
    (*point)->error += fabs(point_omega(*point) / value - 1);
    return NNM_OK;
}

nnm_status backbone_point(struct backbone *backbone, double value, double generosity,
                          struct point **point)
{
    const struct effort *effort = &backbone->refiner->balance->effort;
    struct bearing bearing;
    *point = NULL;
    backbone->setback = SETBACK_SOLVE;
    if (backbone_is_linear_at(backbone, value))
        return linear_point(backbone, value, point);
    TRY(backbone_locate(backbone, value, &bearing));
    struct search search = search_new(backbone, value, &bearing);
    backbone->setback = SETBACK_SOLVE;
    refiner_open(backbone->refiner, generosity);
    nnm_status status = search_run(&search);
    if (status == NNM_OK) {
        search.best->effort.iterations = effort->iterations;
        search.best->effort.newton_steps = effort->newton_steps;
        backbone->advice = search.best->advice;
        status = remember(backbone, &search, search.best);
    }
    if (status == NNM_OK)
        *point = search.best;
    else
        search_drop_best(&search);
    return status;
}
