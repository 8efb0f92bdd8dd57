#include "path/backbone.h"

#include <limits.h>

#include "base/maths.h"
#include "path/routes.h"

enum { RECENT = 6, MOST_TRIES = 9, MOST_GUIDE_HARMONICS = 2048 };

/* The share of the energy in a resonance beyond which the next point is likely to be in it too. */
static const double BROAD = 0.02;

/* Harmonics times modes beyond which the careful routes cost more than moving the point. */
static const double DEAR = 1.5e4;

/* A guide that loses its way among broad resonances is traced again with 5 times the damping. In
 * the end it is little more than its fundamental. */
static const double HEAVIER = 1.5;
static const double HEAVIEST = 4;

struct backbone backbone_new(struct refiner *refiner, int mode, struct axis axis,
                             const struct onset *onset, const struct progress *progress)
{
    return (struct backbone){
        .guide = {refiner->balance, mode, axis, *onset, 1,
                  min_int(refiner->most_harmonics, MOST_GUIDE_HARMONICS), .progress = progress},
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

nnm_status backbone_locate(struct backbone *backbone, double value, struct bearing *bearing)
{
    for (;;) {
        backbone->setback = SETBACK_START;
        balance_allow(backbone->guide.balance);
        const nnm_status status = locate(backbone, value, bearing);
        if (status != NNM_NOT_CONVERGED || backbone->guide.levels_off ||
            backbone->guide.damping * HEAVIER > HEAVIEST)
            return status;
        guide_release(&backbone->guide);
        curve_release(&backbone->clear.curve);
        curve_release(&backbone->resonant.curve);
        backbone->guide.damping *= HEAVIER;
        backbone->started = false;
    }
}

/* Keeps the better of two points: the one within the tolerance, and then the less resonant. */
static void keep_better(const struct refiner *refiner, struct point **best, struct point *other)
{
    const double error = fmax(other->error, refiner->tolerance);
    const double best_error = *best ? fmax((*best)->error, refiner->tolerance) : INFINITY;
    if (error < best_error ||
        (*best && error == best_error && other->lead_share > (*best)->lead_share)) {
        point_free(*best);
        *best = other;
    } else {
        point_free(other);
    }
}

/* NNM_OK once a route has given a point that could be refined as far as is allowed. */
static nnm_status take(struct search *search, route *way, struct point **best)
{
    struct refiner *refiner = search->backbone->refiner;
    struct point *point = NULL;
    TRY(way(search, &point));
    const nnm_status status = refine(refiner, &search->conditions, &point);
    search->captor = is_resonant(point) ? point->captor : 0;
    if (isfinite(point->error))
        keep_better(refiner, best, point);
    else
        point_free(point);
    return status;
}

/* The overtone below `above` that holds a broad resonance's share of the energy, or 0. */
static int broad_overtone(const struct point *point, int above)
{
    int harmonic = 0;
    double most = BROAD / 4;
    for (int t = 0; t < point->term_count; t++) {
        const struct term *term = &point->terms[t];
        if (term->harmonic > 1 && term->harmonic < above && term_share(point, term) > most) {
            most = term_share(point, term);
            harmonic = term->harmonic;
        }
    }
    return harmonic;
}

/* A tongue may have caught the iteration, though the main backbone passes beside it; and a narrow
 * resonance on that tongue may hide it. */
static nnm_status leave_tongues(struct search *search, struct point **best)
{
    for (int above = INT_MAX; *best && search->captor > 0 && search->captor < above;) {
        above = search->captor;
        search->captured = *best;
        search->captor_share = harmonic_term_share(*best, above);
        if (search->backbone->refiner->wanted_omega > 0)
            break;
        const nnm_status status = take(search, route_off_tongue, best);
        if (status == NNM_NOT_CONVERGED)
            search->captor = search->captor_share < BROAD ? broad_overtone(*best, above) : 0;
        else
            TRY(status);
    }
    return NNM_OK;
}

static nnm_status find(struct search *search, struct point **best)
{
    struct refiner *refiner = search->backbone->refiner;
    nnm_status status = take(search, route_from_recent, best);
    if (status == NNM_NOT_CONVERGED)
        status = take(search, route_from_guide, best);
    if (status == NNM_NOT_CONVERGED)
        status = take(search, route_from_last, best);
    /* From the guide's own resolution up; each failure to refine leaves a higher one to try. */
    if (status == NNM_NOT_CONVERGED)
        refiner->next.harmonics = search->resolution.harmonics;
    static route *const CAREFUL[] = {route_from_near_hunt,   route_from_few_harmonics,
                                     route_from_guide_point, route_from_far_hunt,
                                     route_from_scattered,   route_along_family};
    enum { WAYS = sizeof CAREFUL / sizeof *CAREFUL };
    for (int way = 0, tries = 0; status == NNM_NOT_CONVERGED && way < WAYS && tries < MOST_TRIES;
         tries++) {
        const int harmonics = refiner->next.harmonics;
        if (search->backbone->hurried &&
            harmonics * (double)refiner->balance->equations.receptance.active_count > DEAR)
            break;
        balance_allow(refiner->balance);
        status = take(search, CAREFUL[way], best);
        way += refiner->next.harmonics <= harmonics;
    }
    /* A point that more harmonics could not be solved from may have no true orbit near it. */
    if (status == NNM_NOT_CONVERGED && *best && (*best)->error <= 10 * refiner->tolerance)
        return NNM_OK;
    return status == NNM_OK ? leave_tongues(search, best) : status;
}

/* The order that would have predicted the last solution best. */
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
}

static nnm_status remember(struct backbone *backbone, const struct search *search,
                           const struct point *point)
{
    const double coordinate = axis_coordinate_of(&backbone->guide.axis, search->value);
    const bool broad = is_resonant(point) && harmonic_term_share(point, point->captor) > BROAD;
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

nnm_status backbone_point(struct backbone *backbone, double value, struct point **point)
{
    struct balance *balance = backbone->refiner->balance;
    const struct resolution before = backbone->refiner->next;
    struct bearing bearing;
    *point = NULL;
    balance->effort = (struct effort){0};
    TRY(backbone_locate(backbone, value, &bearing));
    struct search search = {backbone,
                            value,
                            axis_conditions(&backbone->guide.axis, value),
                            bearing.resolution,
                            bearing.position,
                            .captor = 0};
    backbone->setback = SETBACK_SOLVE;
    balance_allow(balance);
    nnm_status status = find(&search, point);
    if (status == NNM_OK && *point) {
        (*point)->effort.iterations = balance->effort.iterations;
        (*point)->effort.newton_steps = balance->effort.newton_steps;
        status = remember(backbone, &search, *point);
    }
    if (status != NNM_OK || !*point || (*point)->error > backbone->refiner->tolerance)
        backbone->refiner->next = before;
    if (status != NNM_OK) {
        point_free(*point);
        *point = NULL;
    }
    return status;
}
