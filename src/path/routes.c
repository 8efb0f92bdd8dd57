#include "path/routes.h"

#include "base/maths.h"
#include "path/harden.h"

enum { LOW_HARMONIC = 8, FIRST_DESCENT = 24 };

/* The distance along the guide as far as earlier points predict. */
static const double LONGEST_PREDICTION = 0.1;

/* The guide's knob from which a descent starts: with 20% damping a motion is unique. */
static const double DESCENT_FROM = 1.41;
static const double HEAVIEST_SUMMIT = 2.2;

/* The share of the usual cutoff that makes a beam's stop twice as soft. A descent then meets fewer
 * folds; with twice as much again, `error` is too small. */
static const double DESCENT_CUTOFF = 0.63;

static struct attempt attempt_from(const struct search *search, struct mix guess)
{
    return refiner_attempt(search->backbone->refiner, guess, search->conditions,
                           search->resolution);
}

/* An orbit no further than that from the attempt's guess. */
static nnm_status solve_near(const struct search *search, const struct attempt *attempt,
                             double farthest, struct point **point)
{
    struct balance *balance = search->backbone->refiner->balance;
    TRY(balance_solve(balance, attempt, point));
    if (balance_correction(balance) < farthest)
        return NNM_OK;
    point_free(*point);
    *point = NULL;
    return NNM_NOT_CONVERGED;
}

static nnm_status solve_from(const struct search *search, struct mix guess, bool persistent,
                             struct point **point)
{
    struct attempt attempt = attempt_from(search, guess);
    attempt.persistent = persistent;
    /* From the guide any orbit will do, since it is then held to the trend. */
    const bool guided = guess.points[0]->tuning.knob[KNOB_GUIDE] > 0;
    return solve_near(search, &attempt, guided ? INFINITY : NEARBY, point);
}

/* From points of the guide, which are first made even if the orbit is to be. */
static nnm_status solve_from_guided(const struct search *search, struct mix guess, bool persistent,
                                    struct point **point)
{
    struct point *copies[MAX_MIX] = {0};
    nnm_status status = NNM_OK;
    for (int i = 0; i < guess.count && search->resolution.parts == 1 && status == NNM_OK; i++) {
        guess.points[i] = copies[i] = point_copy(guess.points[i]);
        status = copies[i] ? NNM_OK : NNM_NO_MEMORY;
        if (copies[i])
            point_make_even(copies[i], refiner_problem(search->backbone->refiner)->structure);
    }
    if (status == NNM_OK)
        status = solve_from(search, guess, persistent, point);
    for (int i = 0; i < guess.count; i++)
        point_free(copies[i]);
    return status;
}

nnm_status route_from_guide_point(struct search *search, struct point **point)
{
    struct point *guided = NULL;
    TRY(guide_solve(&search->backbone->guide, search->value, &guided));
    const nnm_status status = solve_from_guided(search, mix_of(guided), true, point);
    point_free(guided);
    return status;
}

static nnm_status extrapolate(const struct search *search, const struct trail *trail,
                              struct point **point)
{
    const struct curve *curve = &trail->curve;
    const double coordinate = axis_coordinate_of(&search->backbone->guide.axis, search->value);
    /* No order is used whose weights would blow up the points' own scatter. */
    for (int count = min_int(curve->count, trail->order); count >= trail->lowest_order; count--) {
        const struct mix guess = curve_mix(curve, curve->count - 1, -1, count, coordinate);
        if (fabs(guess.weights[0]) < 2.5 * count)
            return solve_from(search, guess, false, point);
    }
    return NNM_NOT_CONVERGED;
}

/* In a broad resonance the points before are on its tongue, and the best guess for the next. */
nnm_status route_from_recent(struct search *search, struct point **point)
{
    const struct backbone *backbone = search->backbone;
    const struct trail *trail =
        backbone->resonant.curve.count > 0 ? &backbone->resonant : &backbone->clear;
    const double distance = fabs(search->position - trail->position);
    return distance <= LONGEST_PREDICTION ? extrapolate(search, trail, point) : NNM_NOT_CONVERGED;
}

nnm_status route_from_guide(struct search *search, struct point **point)
{
    struct bearing bearing;
    TRY(guide_locate(&search->backbone->guide, search->value, &bearing));
    return solve_from_guided(search, bearing.guess, false, point);
}

/* Solves from the end of a descent or a fade, which it takes. That may be an orbit that is not even
 * in time, beside the one that is. */
static nnm_status land(const struct search *search, struct point *end, struct point **point)
{
    if (search->resolution.parts == 1)
        point_make_even(end, refiner_problem(search->backbone->refiner)->structure);
    struct attempt attempt = attempt_from(search, mix_of(end));
    if (!search->backbone->refiner->fixed_harmonics) {
        attempt.resolution = point_resolution(end);
        attempt.resolution.parts = search->resolution.parts;
    }
    attempt.persistent = attempt.cautious = true;
    const nnm_status status = balance_solve(search->backbone->refiner->balance, &attempt, point);
    point_free(end);
    return status;
}

nnm_status route_by_fading(struct search *search, struct point **point)
{
    struct guide *guide = &search->backbone->guide;
    const struct axis axis = {search->conditions.goal, KNOB_GUIDE, 1};
    struct point *guided = NULL;
    struct point *fine = NULL;
    struct point *end = NULL;
    TRY(guide_solve(guide, search->value, &guided));
    struct attempt attempt = attempt_from(search, mix_of(guided));
    attempt.conditions = axis_conditions(&axis, guide->damping);
    attempt.resolution.parts = 2;
    attempt.persistent = true;
    nnm_status status = balance_solve(guide->balance, &attempt, &fine);
    if (status == NNM_OK)
        status = continue_to(guide->balance, fine, axis, 0, attempt.resolution, 0, &end);
    point_free(guided);
    point_free(fine);
    return status == NNM_OK ? land(search, end, point) : status;
}

static int next_descent(const struct search *search)
{
    const int most = search->backbone->refiner->most_harmonics;
    return min_int(search->descent ? search->descent * 9 / 8 : FIRST_DESCENT, most);
}

bool descent_is_affordable(const struct search *search)
{
    const int ports = refiner_problem(search->backbone->refiner)->structure->springs.ports;
    const int harmonics = next_descent(search);
    return harmonics > search->descent &&
           !balance_is_exhausted(search->backbone->refiner->balance) &&
           (search->coarsest.odd ? 1.0 : 2.0) * harmonics * ports <= LARGEST_WALK;
}

/* From the nearest point of the guide to one at the value with the descent's damping. The damping
 * comes first, since the guide itself may be rough between its points. */
static nnm_status reach_descent(const struct search *search, struct point **point)
{
    struct guide *guide = &search->backbone->guide;
    const struct axis *axis = &guide->axis;
    struct bearing bearing;
    TRY(guide_locate(guide, search->value, &bearing));
    const struct point *near = bearing.guess.points[0];
    const double there = axis_value_at(axis, axis_coordinate(axis, near));
    const struct axis damping = {axis_conditions(axis, there).goal, KNOB_GUIDE, 1};
    struct point *heavy = NULL;
    TRY(continue_to(guide->balance, near, damping, DESCENT_FROM, bearing.resolution, 0, &heavy));
    const nnm_status status =
        solve_or_continue(guide->balance, mix_of(heavy), *axis, search->value, 0, point);
    point_free(heavy);
    return status;
}

/* Where descents start, with the guide's harmonics. Sliders damp more than a descent would, and
 * added damping only folds their curve. */
static nnm_status find_summit(struct search *search)
{
    struct guide *guide = &search->backbone->guide;
    const bool rubs = guide->balance->equations.structure->springs.states > 0;
    nnm_status status = guide->damping < DESCENT_FROM && !rubs
                            ? reach_descent(search, &search->summit)
                            : NNM_NOT_CONVERGED;
    /* A mass that bounces may have no motion at all with so much damping. */
    if (status == NNM_NOT_CONVERGED)
        status = guide_solve(guide, search->value, &search->summit);
    if (status != NNM_NOT_CONVERGED)
        return status;
    /* It need only be near, since it is solved again as it gets its harmonics. */
    struct bearing bearing;
    TRY(guide_locate(guide, search->value, &bearing));
    search->summit = point_copy(bearing.guess.points[0]);
    if (search->summit && guide->axis.knob != KNOB_NONE)
        search->summit->tuning.knob[guide->axis.knob] = search->conditions.knob_value;
    return search->summit ? NNM_OK : NNM_NO_MEMORY;
}

/* Gives the summit the descent's harmonics, no more than twice its own at a time. */
static nnm_status raise_summit(struct search *search, struct attempt *attempt)
{
    struct balance *balance = search->backbone->guide.balance;
    const struct axis damping = {search->conditions.goal, KNOB_GUIDE, 1};
    do {
        struct resolution wanted = point_resolution(search->summit);
        wanted.harmonics = min_int(search->descent, max_int(2 * wanted.harmonics, FIRST_DESCENT));
        *attempt = (struct attempt){
            .conditions = axis_conditions(&damping, search->summit->tuning.knob[KNOB_GUIDE]),
            fit_cutoff(&balance->equations, wanted, search->summit),
            1e-6,
            .persistent = true};
        attempt->resolution.cutoff *= DESCENT_CUTOFF;
        TRY(harden(balance, *attempt, INFINITY, &search->summit));
    } while (attempt->resolution.harmonics < search->descent);
    attempt->guess = mix_of(search->summit);
    return NNM_OK;
}

/* A summit that is not the only solution may lie on a curve that leads nowhere. So the next is on
 * the guide's next sheet, or else has more damping. */
static nnm_status change_summit(struct search *search)
{
    struct guide *guide = &search->backbone->guide;
    const int sheets = guide_sheets(guide, search->value);
    double *damping = &search->summit->tuning.knob[KNOB_GUIDE];
    struct point *other = NULL;
    if (sheets < 2 || search->sheet == sheets) {
        *damping *= *damping < HEAVIEST_SUMMIT ? HEAVIER : 1;
        return NNM_OK;
    }
    TRY(solve_or_continue(guide->balance, guide_sheet(guide, search->value, search->sheet++),
                          guide->axis, search->value, guide->most_harmonics, &other));
    point_free(search->summit);
    search->summit = other;
    return NNM_OK;
}

nnm_status route_by_descent(struct search *search, struct point **point)
{
    struct attempt attempt;
    struct point *end = NULL;
    if (!search->summit)
        TRY(find_summit(search));
    search->descent = next_descent(search);
    nnm_status status = raise_summit(search, &attempt);
    if (status == NNM_OK)
        status = balance_descend(search->backbone->refiner->balance, &attempt, &end);
    if (status == NNM_NOT_CONVERGED)
        TRY(change_summit(search));
    TRY(status);
    return land(search, end, point);
}

/* Any orbit that a guess leads to, loosely and with no more than these harmonics. */
static nnm_status solve_roughly(const struct search *search, const struct point *guess,
                                int harmonics, struct point **point)
{
    const struct refiner *refiner = search->backbone->refiner;
    struct attempt attempt = attempt_from(search, mix_of(guess));
    attempt.resolution.harmonics = min_int(harmonics, attempt.resolution.harmonics);
    attempt.resolution = fit_cutoff(&refiner->balance->equations, attempt.resolution, guess);
    attempt.tolerance = 1e-7;
    attempt.cautious = harmonics >= search->captor;
    return balance_solve(refiner->balance, &attempt, point);
}

/* A motion that lacks the harmonic which has captured a point. A low one has bent the point's whole
 * shape, so the guide's is the better start. */
static nnm_status free_of_captor(const struct search *search, struct point **point)
{
    if (search->captor > LOW_HARMONIC)
        return solve_roughly(search, search->best, search->captor - 1, point);
    struct point *guided = NULL;
    TRY(guide_solve(&search->backbone->guide, search->value, &guided));
    point_make_even(guided, refiner_problem(search->backbone->refiner)->structure);
    const nnm_status status = solve_roughly(search, guided, max_int(search->captor - 1, 1), point);
    point_free(guided);
    return status;
}

/* There is often no orbit off the tongue, and few harmonics are enough to find that out. */
nnm_status route_off_tongue(struct search *search, struct point **point)
{
    struct point *start = NULL;
    struct point *rough = NULL;
    TRY(free_of_captor(search, &start));
    nnm_status status = solve_roughly(
        search, start, max_int(search->coarsest.harmonics, search->captor + FEWEST_HARMONICS),
        &rough);
    if (status == NNM_OK)
        status = harmonic_term_share(rough, search->captor) <
                         0.8 * harmonic_term_share(search->best, search->captor)
                     ? solve_from(search, mix_of(rough), false, point)
                     : NNM_NOT_CONVERGED;
    point_free(start);
    point_free(rough);
    return status;
}
