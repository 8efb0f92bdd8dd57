#include "path/routes.h"

#include "base/maths.h"

enum { LOW_HARMONIC = 8, SHARP_GUIDE = 64 };

/* Relative distances: of a guess from the orbit that it may be trusted to have meant, and along
 * the guide as far as earlier points predict. */
static const double LARGEST_CORRECTION = 0.1;
static const double WIDE_CORRECTION = 0.3;
static const double LONGEST_PREDICTION = 0.1;

nnm_status search_from(const struct search *search, struct mix guess, bool persistent,
                       struct point **point)
{
    const struct refiner *refiner = search->backbone->refiner;
    struct attempt attempt =
        refiner_attempt(refiner, guess, search->conditions, search->resolution);
    attempt.persistent = persistent;
    TRY(balance_solve(refiner->balance, &attempt, point));
    /* Beside a broad resonance the guide has the frequency about right, but not the overtone. */
    const bool in_tune = guess.points[0]->tuning.knob[KNOB_GUIDE] > 0 &&
                         fabs(log((*point)->tuning.omega2 / mix_tuning(&guess).omega2)) < 0.02;
    if (balance_correction(refiner->balance) <
        (search->last_resort || in_tune ? WIDE_CORRECTION : LARGEST_CORRECTION))
        return NNM_OK;
    point_free(*point);
    *point = NULL;
    return NNM_NOT_CONVERGED;
}

nnm_status search_even_guide(const struct search *search, struct point **point)
{
    TRY(guide_solve(&search->backbone->guide, search->value, point));
    point_make_even(*point, search_structure(search));
    return NNM_OK;
}

/* From points of the guide, made even. */
static nnm_status search_from_damped(const struct search *search, struct mix guess, bool persistent,
                                     struct point **point)
{
    struct point *copies[MAX_MIX] = {0};
    nnm_status status = NNM_OK;
    for (int i = 0; i < guess.count && status == NNM_OK; i++) {
        guess.points[i] = copies[i] = point_copy(guess.points[i]);
        status = copies[i] ? NNM_OK : NNM_NO_MEMORY;
        if (copies[i])
            point_make_even(copies[i], search_structure(search));
    }
    if (status == NNM_OK)
        status = search_from(search, guess, persistent, point);
    for (int i = 0; i < guess.count; i++)
        point_free(copies[i]);
    return status;
}

static bool is_within_reach(const struct search *search, const struct trail *trail)
{
    return fabs(search->position - trail->position) <= LONGEST_PREDICTION;
}

static nnm_status extrapolate(const struct search *search, const struct trail *trail,
                              struct point **point)
{
    const struct curve *curve = &trail->curve;
    if (curve->count == 0 || !is_within_reach(search, trail))
        return NNM_NOT_CONVERGED;
    const double coordinate = axis_coordinate_of(&search->backbone->guide.axis, search->value);
    /* No order is used whose weights would blow up the points' own scatter. */
    for (int count = min_int(curve->count, trail->order); count >= trail->lowest_order; count--) {
        const struct mix guess = curve_mix(curve, curve->count - 1, -1, count, coordinate);
        if (fabs(guess.weights[0]) < 2.5 * count)
            return search_from(search, guess, false, point);
    }
    return NNM_NOT_CONVERGED;
}

/* In a broad resonance the points before are on its tongue, and the best guess for the next. */
nnm_status route_from_recent(const struct search *search, struct point **point)
{
    const struct backbone *backbone = search->backbone;
    return extrapolate(
        search, backbone->resonant.curve.count > 0 ? &backbone->resonant : &backbone->clear, point);
}

nnm_status route_from_guide(const struct search *search, struct point **point)
{
    struct bearing bearing;
    TRY(guide_locate(&search->backbone->guide, search->value, &bearing));
    return search_from_damped(search, bearing.guess, false, point);
}

nnm_status route_from_last(const struct search *search, struct point **point)
{
    const struct axis *axis = &search->backbone->guide.axis;
    const struct curve *curve = &search->backbone->clear.curve;
    if (curve->count == 0 || axis->knob != KNOB_NONE || axis->goal.kind == GOAL_OMEGA ||
        (curve->count > 1 && is_within_reach(search, &search->backbone->clear)))
        return NNM_NOT_CONVERGED;
    const struct station *last = curve_back(curve, 0);
    struct point *scaled = point_copy(last->point);
    if (!scaled)
        return NNM_NO_MEMORY;
    point_scale(scaled, axis_coordinate_of(axis, search->value) / last->position);
    const nnm_status status = search_from(search, mix_of(scaled), false, point);
    point_free(scaled);
    return status;
}

static nnm_status remove_damping(const struct search *search, const struct point *damped,
                                 struct point **point)
{
    const struct refiner *refiner = search->backbone->refiner;
    const struct axis axis = {search->conditions.goal, KNOB_GUIDE, 1};
    struct attempt attempt =
        refiner_attempt(refiner, mix_of(damped), search->conditions, search->resolution);
    attempt.conditions = axis_conditions(&axis, damped->tuning.knob[KNOB_GUIDE]);
    attempt.resolution.parts = 2;
    attempt.persistent = true;
    struct point *fine = NULL;
    struct point *undamped = NULL;
    nnm_status status = balance_solve(refiner->balance, &attempt, &fine);
    if (status == NNM_OK)
        status = continue_to(refiner->balance, fine, axis, 0, attempt.resolution, 0, &undamped);
    /* It may have ended on an orbit that is not even in time, beside the one that is. */
    struct search wider = *search;
    wider.last_resort = true;
    if (status == NNM_OK)
        status = search_from_damped(&wider, mix_of(undamped), true, point);
    point_free(fine);
    point_free(undamped);
    return status;
}

nnm_status route_from_guide_point(const struct search *search, struct point **point)
{
    struct point *damped = NULL;
    TRY(guide_solve(&search->backbone->guide, search->value, &damped));
    nnm_status status = search_from_damped(search, mix_of(damped), true, point);
    if (status == NNM_NOT_CONVERGED)
        status = remove_damping(search, damped, point);
    point_free(damped);
    return status;
}

static nnm_status solve_coarsely(const struct search *search, const struct point *even,
                                 struct point **point)
{
    struct refiner *refiner = search->backbone->refiner;
    struct search coarse = *search;
    nnm_status status = NNM_NOT_CONVERGED;
    for (int harmonics = FEWEST_HARMONICS;
         status == NNM_NOT_CONVERGED && 2 * harmonics <= even->strain.harmonics; harmonics *= 2) {
        coarse.resolution.harmonics = refiner->next.harmonics = harmonics;
        status = search_from(&coarse, mix_of(even), true, point);
    }
    return status;
}

nnm_status route_from_few_harmonics(const struct search *search, struct point **point)
{
    struct refiner *refiner = search->backbone->refiner;
    const struct resolution before = refiner->next;
    struct point *even = NULL;
    if (search->resolution.harmonics < SHARP_GUIDE)
        return NNM_NOT_CONVERGED;
    TRY(search_even_guide(search, &even));
    const nnm_status status = solve_coarsely(search, even, point);
    refiner->next = before;
    point_free(even);
    return status;
}

/* A true orbit at a value nearer to the guide's start, where the resonance has not yet begun. */
static nnm_status step_back(const struct search *search, struct point **point)
{
    struct guide *guide = &search->backbone->guide;
    const double start = axis_coordinate(&guide->axis, guide->sides[0].curve.stations[0].point);
    const double coordinate = axis_coordinate_of(&guide->axis, search->value);
    struct search earlier = *search;
    nnm_status status = NNM_NOT_CONVERGED;
    for (int halvings = 5; halvings >= 0 && status == NNM_NOT_CONVERGED; halvings--) {
        struct point *damped = NULL;
        earlier.value =
            axis_value_at(&guide->axis, coordinate + ldexp(start - coordinate, -halvings));
        earlier.conditions = axis_conditions(&guide->axis, earlier.value);
        status = guide_solve(guide, earlier.value, &damped);
        if (status == NNM_OK)
            status = search_from_damped(&earlier, mix_of(damped), true, point);
        point_free(damped);
    }
    return status;
}

nnm_status route_along_family(const struct search *search, struct point **point)
{
    const struct refiner *refiner = search->backbone->refiner;
    struct point *earlier = NULL;
    struct point *reached = NULL;
    TRY(step_back(search, &earlier));
    nnm_status status =
        continue_to(refiner->balance, earlier, search->backbone->guide.axis, search->value,
                    point_resolution(earlier), refiner->most_harmonics, &reached);
    if (status == NNM_OK)
        status = search_from(search, mix_of(reached), true, point);
    point_free(earlier);
    point_free(reached);
    return status;
}

nnm_status search_roughly(const struct search *search, const struct point *guess, int harmonics,
                          struct point **point)
{
    const struct refiner *refiner = search->backbone->refiner;
    struct attempt attempt =
        refiner_attempt(refiner, mix_of(guess), search->conditions, search->resolution);
    attempt.resolution.harmonics = min_int(harmonics, attempt.resolution.harmonics);
    attempt.tolerance = 1e-7;
    attempt.cautious = harmonics >= search->captor;
    return balance_solve(refiner->balance, &attempt, point);
}

/* A motion that does not feel the resonance which has captured a point: the guide's for a low
 * harmonic, else one that lacks that harmonic. */
static nnm_status free_of_captor(const struct search *search, struct point **point)
{
    if (search->captor > LOW_HARMONIC)
        return search_roughly(search, search->captured, search->captor - 1, point);
    return search_even_guide(search, point);
}

/* There is often no orbit off the tongue, and few harmonics are enough to find that out. */
nnm_status route_off_tongue(const struct search *search, struct point **point)
{
    struct point *start = NULL;
    struct point *rough = NULL;
    TRY(free_of_captor(search, &start));
    nnm_status status = search_roughly(
        search, start, max_int(search->resolution.harmonics, search->captor + FEWEST_HARMONICS),
        &rough);
    if (status == NNM_OK)
        status = harmonic_term_share(rough, search->captor) < 0.8 * search->captor_share
                     ? search_from(search, mix_of(rough), false, point)
                     : NNM_NOT_CONVERGED;
    point_free(start);
    point_free(rough);
    return status;
}
