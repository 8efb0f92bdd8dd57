#include "path/search.h"

#include <limits.h>

#include "base/maths.h"
#include "path/routes.h"

/* A damped orbit this close to the trend is not on a loop that another solution would cut short. */
static const double ON_TREND = 0.01;

/* A rough solution that more harmonics could not be solved from may have no orbit near it. It gives
 * way to one whose error is this share of its own. */
static const double FAR_FINER = 0.1;

/* Two solutions at one value whose frequencies are this close are one. */
static const double SAME_ORBIT = 1e-5;

/* Near a resonance the energy is a·δ + A/δ² in the detuning. That has a root beside the tongue only
 * once the overtone takes 8/9 of any added energy; this leaves room for what is not so simple. */
static const double UP_A_TONGUE = 0.75;

struct search search_new(struct backbone *backbone, double value, const struct bearing *bearing)
{
    struct resolution coarsest = economical_resolution(refiner_problem(backbone->refiner),
                                                       bearing->resolution.harmonics, false);
    coarsest.samples = bearing->resolution.samples;
    return (struct search){
        .backbone = backbone,
        .value = value,
        .conditions = axis_conditions(&backbone->guide.axis, value),
        .position = bearing->position,
        .coarsest = coarsest,
        .resolution = resolution_at_least(coarsest, backbone->advice),
        .started_at = backbone->refiner->balance->equations.operations,
    };
}

void search_drop_best(struct search *search)
{
    point_free(search->best);
    search->best = NULL;
}

static bool is_damped(const struct search *search)
{
    return refiner_problem(search->backbone->refiner)->kind->damped;
}

static bool has_row(const struct search *search)
{
    return search->best &&
           refiner_accepts(search->backbone->refiner, search->best, search->refined);
}

/* Whether a point is another solution than the best so far, and further from the trend. */
static bool strays_further(const struct search *search, const struct point *point)
{
    return trend_distance(point) > trend_distance(search->best) - ON_TREND / 2;
}

/* One that may be a row comes first. Then the more accurate and the less resonant; but of two
 * damped solutions that differ, the one nearer to the trend. */
static bool is_better(const struct search *search, const struct point *point, nnm_status refined)
{
    const struct refiner *refiner = search->backbone->refiner;
    const struct point *best = search->best;
    const bool accepted = refiner_accepts(refiner, point, refined);
    if (!best || accepted != has_row(search))
        return !best || accepted;
    if (is_damped(search) && accepted && (refined == NNM_OK) != (search->refined == NNM_OK) &&
        (refined == NNM_OK ? point->error / best->error : best->error / point->error) < FAR_FINER)
        return refined == NNM_OK;
    if (is_damped(search) && accepted && !refiner_is_strict(refiner) &&
        fabs(trend_distance(point) - trend_distance(best)) > point->error + best->error)
        return trend_distance(point) < trend_distance(best);
    if (refined == NNM_OK && search->refined == NNM_OK &&
        fabs(trend_distance(point) - trend_distance(best)) > OTHER_FAMILY)
        return trend_distance(point) < trend_distance(best);
    const double error = fmax(point->error, refiner->tolerance);
    const double best_error = fmax(best->error, refiner->tolerance);
    if (error != best_error)
        return error < best_error;
    return is_damped(search) ? trend_distance(point) < trend_distance(best)
                             : point->lead_share > best->lead_share;
}

/* Refines a point that a route has found, and keeps it if it is the best. */
static nnm_status consider(struct search *search, struct point **point)
{
    struct backbone *backbone = search->backbone;
    if (!backbone_may_admit(backbone, *point))
        return NNM_NOT_CONVERGED;
    if (is_damped(search) && has_row(search) && search->refined == NNM_OK) {
        (*point)->trend = search->best->trend;
        if (strays_further(search, *point))
            return NNM_OK;
    }
    const nnm_status refined = refine(backbone->refiner, &search->conditions, point);
    if (refined != NNM_OK && refined != NNM_NOT_CONVERGED)
        return refined;
    search->captor = is_resonant(*point) ? (*point)->captor : 0;
    search->resolution = refined == NNM_OK ? point_iterated_resolution(*point) : (*point)->advice;
    if (refined != NNM_OK)
        (*point)->advice = point_resolution(*point);
    TRY(isfinite((*point)->error) ? backbone_admit(backbone, *point) : NNM_NOT_CONVERGED);
    /* While no row is to be had, descents go on beyond the harmonics that keep leading here. */
    const double omega = point_omega(*point);
    if (search->descent > 0 && !has_row(search) &&
        fabs(omega / search->latest_omega - 1) < SAME_ORBIT)
        search->descent = max_int(search->descent, point_iterated_resolution(*point).harmonics);
    search->latest_omega = omega;
    if (is_better(search, *point, refined)) {
        search_drop_best(search);
        search->best = *point;
        search->refined = refined;
        *point = NULL;
    }
    return refined;
}

static nnm_status take(struct search *search, route *way)
{
    struct balance *balance = search->backbone->refiner->balance;
    struct point *point = NULL;
    if (refiner_is_strict(search->backbone->refiner))
        allow_search(balance);
    const double spent = balance->equations.operations - search->started_at;
    if (spent > SEARCH_OPERATIONS)
        TRY(progress_report(search->backbone->guide.progress, "searching",
                            fmin(spent / (balance->allowed.limit - search->started_at), 1), NULL));
    TRY(way(search, &point));
    const nnm_status status = consider(search, &point);
    point_free(point);
    return status;
}

/* Whether nothing better is to be had for the work that is allowed. The search goes on from a rough
 * damped solution, but for less long each time that this has been in vain. */
static bool is_settled(const struct search *search)
{
    const struct refiner *refiner = search->backbone->refiner;
    const double spent = refiner->balance->equations.operations - search->started_at;
    const double patience = fmax(SEARCH_FACTOR / (1 + search->backbone->rough_in_a_row), 1);
    return has_row(search) && (search->refined == NNM_OK ||
                               (is_damped(search) && spent > patience * refiner->operations));
}

/* The conditions of the routes. */

static bool is_open(const struct search *search)
{
    return !is_settled(search);
}

static bool is_hurried(const struct search *search)
{
    return search->backbone->refiner->hurried;
}

/* Where an orbit could not be refined, another start mostly leads to the same one. */
static bool lacks_orbit(const struct search *search)
{
    return is_open(search) && !(is_hurried(search) && search->best);
}

static bool lacks_undamped(const struct search *search)
{
    return !is_damped(search) && lacks_orbit(search);
}

/* The guide's own point lies too far from a damped orbit between stops. */
static bool lacks_start(const struct search *search)
{
    const struct springs *springs = &refiner_problem(search->backbone->refiner)->structure->springs;
    return lacks_orbit(search) && (!is_damped(search) || springs->states > 0);
}

/* An orbit was found, but not with more harmonics. */
static bool lacks_finer(const struct search *search)
{
    return lacks_undamped(search) && search->best;
}

/* A point off the trend may be on a loop or another family, and a descent gives the one that the
 * trend leads to. An undamped point on a tongue has a route of its own. */
static bool wants_descent(const struct search *search)
{
    const bool damped = is_damped(search);
    const bool off_trend = search->descent == 0 && search->best &&
                           (damped || search->captor == 0) &&
                           !(trend_distance(search->best) <= (damped ? ON_TREND : OTHER_FAMILY));
    const bool lacking = is_open(search) && !is_hurried(search);
    return (off_trend || lacking) && descent_is_affordable(search);
}

/* From the cheapest to the dearest. Each is taken while its condition holds, at most so often. */
static const struct {
    route *way;
    bool (*applies)(const struct search *search);
    int most_tries;
    bool afresh; /* from the guide's resolution, and not from the last point's */
} ROUTES[] = {
    {route_from_recent, is_open, 1, false},         {route_from_guide, lacks_orbit, 1, false},
    {route_from_guide_point, lacks_start, 1, true}, {route_by_fading, lacks_finer, 4, false},
    {route_by_descent, wants_descent, 20, false},
};

static nnm_status take_routes(struct search *search)
{
    for (size_t r = 0; r < sizeof ROUTES / sizeof *ROUTES; r++) {
        if (ROUTES[r].afresh && ROUTES[r].applies(search))
            search->resolution = search->coarsest;
        for (int tries = 0; tries < ROUTES[r].most_tries && ROUTES[r].applies(search); tries++) {
            const int before = search->resolution.harmonics + search->descent;
            const nnm_status status = take(search, ROUTES[r].way);
            if (status != NNM_NOT_CONVERGED)
                TRY(status);
            /* A failure to refine leaves a higher resolution to try; else it would be the same. */
            if (search->resolution.harmonics + search->descent == before)
                break;
        }
    }
    return has_row(search) ? NNM_OK : NNM_NOT_CONVERGED;
}

/* The overtone below `above` that holds a broad resonance's share of the energy, or 0. */
static int broad_overtone(const struct point *point, int above)
{
    int harmonic = 0;
    double most = BROAD_RESONANCE / 4;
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
static nnm_status leave_tongues(struct search *search)
{
    for (int above = INT_MAX;
         search->captor > 0 && search->captor < above && search->best->spill > UP_A_TONGUE;) {
        above = search->captor;
        const bool narrow = harmonic_term_share(search->best, above) < BROAD_RESONANCE;
        const nnm_status status = take(search, route_off_tongue);
        if (status == NNM_NOT_CONVERGED)
            search->captor = narrow ? broad_overtone(search->best, above) : 0;
        else
            TRY(status);
    }
    return NNM_OK;
}

nnm_status search_run(struct search *search)
{
    const nnm_status status = take_routes(search);
    point_free(search->summit);
    search->summit = NULL;
    TRY(status);
    struct backbone *backbone = search->backbone;
    backbone->cut_short = is_open(search);
    backbone->rough_in_a_row = search->refined == NNM_OK ? 0 : backbone->rough_in_a_row + 1;
    return leave_tongues(search);
}
