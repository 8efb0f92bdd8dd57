#include "path/refine.h"

#include "base/maths.h"
#include "linear/tangent.h"
#include "path/bracket.h"
#include "path/harden.h"

/* Shares of the tolerance. */
static const double ITERATION_SHARE = 0.05;
static const double ALIASING_SHARE = 0.25;
static const double BASIS_SHARE = 0.7;

/* The error that a resonance can cause which is too narrow to see. */
static const double NARROW_RESONANCE = 1e-5;

/* With a looser one, the error estimate and the next guess would suffer. */
static const double LOOSEST_ITERATION = 1e-7;

/* Enough to find a point that the tail can complete, and to tell how many it needs. */
enum { SEARCH_HARMONICS = 64 };

struct refiner refiner_new(struct balance *balance, const struct nnm_options *options,
                           enum basis_policy basis)
{
    const struct springs *springs = &balance->equations.structure->springs;
    const nnm_model *model = balance->equations.structure->model;
    const double size =
        fmax((is_wide(model) ? sqrt(model->port_count) : model->port_count) / FEW_SPRINGS, 1);
    const bool strict = options_given(options, "tolerance") || options->harmonics;
    return (struct refiner){
        balance,
        options->tolerance,
        strict ? INFINITY : size * POINT_OPERATIONS,
        .share = 1,
        .patience = 1,
        options->harmonics,
        options->harmonics ? options->harmonics : options->max_harmonics,
        .threads = 1,
        .basis = basis,
        .thrifty = (springs->many || springs->marched) && !options_given(options, "tolerance"),
    };
}

bool is_interface(const struct structure *structure)
{
    return is_wide(structure->model) || (structure->springs.many && structure->springs.states > 0);
}

void allow_search(struct balance *balance)
{
    balance_allow(balance, SEARCH_OPERATIONS, SEARCH_EVALUATIONS);
}

void refiner_open(const struct refiner *refiner, double generosity)
{
    const struct structure *structure = refiner_problem(refiner)->structure;
    const bool dear = structure->springs.sampled || is_wide(structure->model);
    refiner->balance->effort = (struct effort){0};
    if (refiner_is_strict(refiner))
        allow_search(refiner->balance);
    else
        balance_allow(refiner->balance, generosity * SEARCH_FACTOR * refiner->operations,
                      generosity * dear * DEAR_EVALUATIONS);
}

struct attempt refiner_attempt(const struct refiner *refiner, struct mix guess,
                               struct conditions conditions, struct resolution resolution)
{
    const int fewest = max_int(FEWEST_HARMONICS, excited_harmonics(refiner_problem(refiner)) *
                                                     guess.points[0]->tuning.lead);
    resolution.harmonics = refiner->fixed_harmonics ? refiner->fixed_harmonics
                                                    : min_int(max_int(resolution.harmonics, fewest),
                                                              refiner->most_harmonics);
    conditions.true_orbit = true;
    /* Whoever fixes the harmonics gets the plain truncated equations. */
    resolution.cutoff = 0;
    if (!refiner->fixed_harmonics)
        resolution = fit_cutoff(&refiner->balance->equations, resolution, guess.points[0]);
    /* What softness errs by falls slowly, so the guess tells how few digits are worth having. */
    const double coarse = 1e-3 * fmax(resolution.cutoff > 0 ? guess.points[0]->error : 0,
                                      refiner->thrifty ? refiner->latest_error : 0);
    return (struct attempt){
        guess, conditions, resolution,
        .tolerance = fmin(fmax(ITERATION_SHARE * refiner->tolerance, coarse), LOOSEST_ITERATION)};
}

/* At a given frequency the energy is what the user reads, and a flat backbone magnifies its error.
 */
static double aim(const struct refiner *refiner, const struct conditions *conditions,
                  const struct accuracy *accuracy)
{
    const bool by_omega = conditions->goal.kind == GOAL_OMEGA;
    return fmax(refiner->tolerance * (by_omega ? clamp(10 * fabs(accuracy->slope), 0.01, 1) : 1),
                fmin(refiner->tolerance, 1e-13));
}

/* There the amplitude is read too, which converges more slowly than the frequency does. */
static bool lacks_amplitude(const struct refiner *refiner, const struct accuracy *accuracy)
{
    return accuracy->amplitude > fmax(50 * refiner->tolerance, 5e-7);
}

/* Where samples are dear, they need not err by less than the harmonics do. */
static double dominant(const struct refiner *refiner, const struct accuracy *accuracy)
{
    return refiner->thrifty ? accuracy->harmonics : 0;
}

/* The resolution that should meet the aim; the present one if nothing can be gained. */
static struct resolution improve(const struct refiner *refiner, const struct point *point,
                                 const struct accuracy *accuracy, double wanted)
{
    const struct equations *equations = &refiner->balance->equations;
    struct resolution resolution = point_resolution(point);
    const int present = resolution.harmonics;
    /* While a stop is softened, that errs by more than the samples need to. */
    const double allowed =
        fmax(ALIASING_SHARE * fmax(wanted, accuracy->softness), dominant(refiner, accuracy));
    if (accuracy->aliasing > allowed) {
        /* Aliasing falls at least as the square of the number of samples. */
        const double factor = clamp(pow(accuracy->aliasing / allowed, 0.45), 1.5, 16);
        resolution.samples =
            (int)fmin(factor * transform_size(equations->force.dense), MOST_SAMPLES);
    }
    /* An impact that is not resolved changes its shape with each rise, so the rise is a small one.
     */
    const int enough = resolution.cutoff > 0 ? present : accuracy->enough;
    if (accuracy->harmonics + accuracy->softness >
            (wanted - fmin(accuracy->basis, BASIS_SHARE * wanted)) / 2 ||
        lacks_amplitude(refiner, accuracy))
        resolution.harmonics =
            min_int(max_int(enough, harmonics_above(present)), refiner->most_harmonics);
    return resolution;
}

/* The part of a better resolution that can be paid for, if the cost goes with harmonics and
 * samples. `times` is the work that is left over that of the last solve. */
static struct resolution affordable(const struct equations *equations, struct resolution better,
                                    double times)
{
    const struct resolution present = equations->resolution;
    while (better.harmonics > fmax(times, 1) * present.harmonics)
        better.harmonics = max_int(harmonics_below(better.harmonics), present.harmonics);
    const double most_samples = times * transform_size(equations->force.dense);
    if (better.samples > most_samples)
        better.samples = times < 1.5 ? present.samples : (int)most_samples;
    return better;
}

/* As in a plate, the vectors are taken to go with the frequency. */
static double affordable_omega(const struct basis *basis)
{
    return basis->trusted_omega * fmin(MOST_VECTORS, sqrt(BASIS_OPERATIONS / basis->dofs)) /
           basis->modes;
}

/* Keeps the harmonics of a mode below the frequency to which the basis is trusted, beyond which its
 * poles are not real ones, and asks for a larger basis if only that would help. */
static nnm_status respect_basis(struct refiner *refiner, const struct point *point,
                                const struct accuracy *accuracy, double wanted,
                                struct resolution *better)
{
    const struct problem *problem = refiner_problem(refiner);
    const double trusted = problem->structure->basis->trusted_omega;
    const double allowed = floor(trusted / sqrt(point->tuning.omega2));
    const int present = point->strain.harmonics;
    if (!refiner->fixed_harmonics && !problem->kind->forced && better->harmonics > allowed)
        better->harmonics = max_int((int)allowed, present);
    const bool stuck = refiner->basis == BASIS_GROWS && better->harmonics == present &&
                       allowed < harmonics_above(present) && present < refiner->most_harmonics &&
                       accuracy->aliasing < wanted / 2;
    const double error = accuracy->basis + (stuck ? accuracy->harmonics + accuracy->softness : 0);
    /* A larger basis means tracing all again, in vain if other rows err by more. */
    const double borne = refiner->thrifty && !stuck ? refiner->worst_truncation : 0;
    const double excess = error / (BASIS_SHARE * fmax(wanted, borne));
    if (excess <= 1 || better->harmonics != present)
        return NNM_OK;
    /* The error falls about as the 2.5th power of the trusted frequency. */
    double wanted_omega = trusted * clamp(1.1 * pow(excess, 0.4), 1.25, 10);
    if (!refiner_is_strict(refiner) && point->error <= ROUGHEST)
        wanted_omega = fmin(wanted_omega, affordable_omega(problem->structure->basis));
    if (wanted_omega < 1.25 * trusted)
        return NNM_OK;
    if (refiner->basis == BASIS_SURVEYED) {
        refiner->wanted_omega =
            fmax(refiner->wanted_omega, point->capture < 0.2 ? wanted_omega : 0);
        return NNM_OK;
    }
    refiner->wanted_omega = wanted_omega;
    return BASIS_TOO_SMALL;
}

static struct resolution advise(const struct refiner *refiner, const struct point *point,
                                const struct accuracy *accuracy, double wanted, bool dear)
{
    struct resolution advice = point_resolution(point);
    if ((dear ||
         (accuracy->harmonics + accuracy->softness < wanted / 20 && accuracy->amplitude == 0)) &&
        advice.harmonics > FEWEST_HARMONICS)
        advice.harmonics = harmonics_below(advice.harmonics);
    if (dear || accuracy->aliasing < wanted / 100 + dominant(refiner, accuracy) / 5)
        advice.samples /= 2;
    return advice;
}

/* Where the tail completes a point, the search for the next starts with few harmonics, as long as
 * the stops are then far from needing to be softened. */
static void lower_advice(struct equations *equations, struct point *point)
{
    for (struct resolution third = point->advice; point->advice.harmonics > SEARCH_HARMONICS;
         point->advice.harmonics = harmonics_below(point->advice.harmonics)) {
        third.harmonics = point->advice.harmonics / 3;
        if (fit_cutoff(equations, third, point).cutoff > 0)
            return;
    }
}

static nnm_status solve_again(const struct refiner *refiner, const struct conditions *conditions,
                              struct point **point)
{
    struct attempt attempt =
        refiner_attempt(refiner, mix_of(*point), *conditions, (*point)->advice);
    struct point *better = NULL;
    attempt.persistent = attempt.resolution.cutoff == 0 && !refiner->hurried;
    /* A response has many rows, and a sampled law no quick Jacobian: there only a point that is too
     * rough is worth a homotopy. A mode's may end on another sheet, if its own is not there with
     * the harder stop. */
    const struct problem_kind *kind = refiner_problem(refiner)->kind;
    if (kind->damped && point_resolution(*point).cutoff > 0 &&
        ((!kind->forced && !refiner_problem(refiner)->structure->springs.sampled) ||
         (*point)->error > ROUGHEST))
        return harden(refiner->balance, attempt, kind->forced ? RELATED : INFINITY, point);
    TRY(balance_solve(refiner->balance, &attempt, &better));
    if (balance_correction(refiner->balance) > NEARBY) {
        point_free(better);
        return NNM_NOT_CONVERGED;
    }
    point_free(*point);
    *point = better;
    return NNM_OK;
}

/* Whether the point is better for its tail. Its error and its accuracy are then those that it would
 * have with that. */
static bool count_on_tail(const struct refiner *refiner, struct point *point,
                          struct accuracy *accuracy)
{
    const struct completion *completion = &accuracy->completion;
    if (completion->harmonics <= point->strain.harmonics ||
        completion->harmonics > refiner->most_harmonics)
        return false;
    if (!(completion->error < accuracy->harmonics)) {
        accuracy->enough = min_int(accuracy->enough, completion->enough);
        return false;
    }
    accuracy->enough = completion->enough;
    point->error += completion->error - accuracy->harmonics;
    accuracy->harmonics = completion->error;
    return true;
}

static nnm_status refine_until(struct refiner *refiner, const struct conditions *conditions,
                               double bound, struct point **softer, struct point **point)
{
    struct balance *balance = refiner->balance;
    const struct allowance whole = balance->allowed;
    for (int rises = 0;; rises++) {
        struct accuracy accuracy;
        const struct resolution present = point_resolution(*point);
        TRY(estimate_accuracy(balance, *point, refiner->tolerance / 2, &accuracy));
        bool restored = false;
        TRY(compare_with_softer(refiner, softer, point, &restored));
        if (restored)
            return NNM_OK;
        const double own_error = refiner->latest_error = (*point)->error;
        const bool completes = count_on_tail(refiner, *point, &accuracy);
        const double wanted = aim(refiner, conditions, &accuracy);
        const bool bounded = (*point)->error <= ROUGHEST && !refiner_is_strict(refiner);
        const double last = balance->equations.operations - balance->posed_at;
        const double left = bound - balance->equations.operations;
        struct resolution better = present;
        if ((*point)->error > wanted || lacks_amplitude(refiner, &accuracy))
            better = improve(refiner, *point, &accuracy, wanted);
        if (better.harmonics == present.harmonics)
            refiner->worst_truncation = fmax(refiner->worst_truncation, accuracy.harmonics);
        if ((*point)->error > wanted && refiner->basis != BASIS_FIXED)
            TRY(respect_basis(refiner, *point, &accuracy, wanted, &better));
        if (bounded)
            better = affordable(&balance->equations, better, left / last);
        if (better.harmonics == present.harmonics && better.samples <= present.samples) {
            (*point)->advice =
                advise(refiner, *point, &accuracy, wanted, last > refiner->operations);
            if (accuracy.completion.harmonics > 0)
                lower_advice(&balance->equations, *point);
            return completes ? complete_point(balance, &accuracy.completion, point) : NNM_OK;
        }
        (*point)->error = own_error;
        (*point)->advice = better;
        /* A solve that goes badly is given up at twice what was left. */
        balance->allowed = bounded ? (struct allowance){bound + left, 0} : whole;
        const nnm_status status = solve_again(refiner, conditions, point);
        if (status == NNM_NOT_CONVERGED && bounded && rises > 0 && balance_is_exhausted(balance)) {
            (*point)->advice = present;
            return NNM_OK;
        }
        TRY(status);
    }
}

nnm_status refine(struct refiner *refiner, const struct conditions *conditions,
                  struct point **point)
{
    struct balance *balance = refiner->balance;
    const struct allowance whole = balance->allowed;
    struct point *softer = NULL;
    const nnm_status status =
        refine_until(refiner, conditions, balance->posed_at + refiner->share * refiner->operations,
                     &softer, point);
    point_free(softer);
    balance->allowed = whole;
    return status;
}

/* Among undamped resonances, a point that more harmonics could not be solved from may have no true
 * orbit near it, whatever its estimate. */
bool refiner_accepts(const struct refiner *refiner, const struct point *point, nnm_status refined)
{
    const bool strict = refiner_is_strict(refiner);
    if (point->error <= 10 * refiner->tolerance || (strict && refined == NNM_OK))
        return true;
    if (refiner_problem(refiner)->kind->damped || refined == NNM_OK)
        return point->error <= ROUGHEST;
    return !strict && point->error <= NARROW_RESONANCE;
}

nnm_status solve_as_resolved(struct refiner *refiner, struct attempt attempt, struct point **point)
{
    struct refiner fixed = *refiner;
    fixed.most_harmonics = attempt.resolution.harmonics;
    fixed.basis = BASIS_FIXED;
    return solve_refined(&fixed, attempt, ON_CURVE, point);
}

nnm_status solve_refined(struct refiner *refiner, struct attempt attempt, double largest_correction,
                         struct point **point)
{
    attempt.persistent = true;
    refiner_open(refiner, refiner->patience);
    TRY(balance_solve(refiner->balance, &attempt, point));
    nnm_status status = NNM_NOT_CONVERGED;
    if (balance_correction(refiner->balance) < largest_correction) {
        status = refine(refiner, &attempt.conditions, point);
        if (status == NNM_OK || status == NNM_NOT_CONVERGED)
            status = refiner_accepts(refiner, *point, status) ? NNM_OK : NNM_NOT_CONVERGED;
    }
    if (status != NNM_OK) {
        point_free(*point);
        *point = NULL;
    } else if ((*point)->advice.harmonics > (*point)->strain.harmonics) {
        (*point)->advice = point_resolution(*point);
    }
    return status;
}
