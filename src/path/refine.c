#include "path/refine.h"

#include "base/maths.h"

/* Shares of the tolerance. */
static const double ITERATION_SHARE = 0.05;
static const double ALIASING_SHARE = 0.25;
static const double BASIS_SHARE = 0.7;

/* Beyond this a change of resolution has led to another orbit. */
static const double LARGEST_CORRECTION = 0.1;

struct refiner refiner_new(struct balance *balance, const struct nnm_options *options, int parts)
{
    const int most = options->harmonics ? options->harmonics : options->max_harmonics;
    return (struct refiner){balance, options->tolerance, options->harmonics, most,
                            .next = {min_int(FEWEST_HARMONICS, most), parts, 0}};
}

struct attempt refiner_attempt(const struct refiner *refiner, struct mix guess,
                               struct conditions conditions, struct resolution at_least)
{
    struct resolution resolution = refiner->next;
    resolution.harmonics = refiner->fixed_harmonics
                               ? refiner->fixed_harmonics
                               : max_int(resolution.harmonics, at_least.harmonics);
    resolution.samples = max_int(resolution.samples, at_least.samples);
    return (struct attempt){guess, conditions, resolution,
                            .tolerance = fmin(ITERATION_SHARE * refiner->tolerance, 1e-7),
                            .cautious = refiner->cautious};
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

/* The resolution that should meet the aim; the present one if nothing can be gained. */
static struct resolution improve(struct refiner *refiner, const struct point *point,
                                 const struct accuracy *accuracy, double wanted)
{
    const struct equations *equations = &refiner->balance->equations;
    struct resolution resolution = point_resolution(point);
    if (accuracy->aliasing > ALIASING_SHARE * wanted) {
        /* Aliasing falls at least as the square of the number of samples. */
        const double factor =
            clamp(pow(accuracy->aliasing / (ALIASING_SHARE * wanted), 0.45), 1.5, 16);
        resolution.samples =
            (int)fmin(factor * transform_size(equations->force.dense), MOST_SAMPLES);
    }
    if (accuracy->harmonics > (wanted - fmin(accuracy->basis, BASIS_SHARE * wanted)) / 2)
        resolution.harmonics =
            min_int(max_int(accuracy->enough, harmonics_above(resolution.harmonics)),
                    refiner->most_harmonics);
    if (refiner->fixed_basis && !refiner->surveys)
        return resolution;

    /* Harmonics beyond the trusted frequency would meet poles that are not real. */
    const double trusted = equations->structure->basis->trusted_omega;
    const double allowed = floor(trusted / sqrt(point->tuning.omega2));
    if (!refiner->fixed_harmonics && !equations->receptance.damping &&
        resolution.harmonics > allowed)
        resolution.harmonics = max_int((int)allowed, point->strain.harmonics);
    const bool stuck = !refiner->surveys && resolution.harmonics == point->strain.harmonics &&
                       allowed < harmonics_above(resolution.harmonics) &&
                       resolution.harmonics < refiner->most_harmonics &&
                       accuracy->aliasing < wanted / 2;
    const double excess =
        (accuracy->basis + (stuck ? accuracy->harmonics : 0)) / (BASIS_SHARE * wanted);
    if (excess <= 1 || resolution.harmonics != point->strain.harmonics)
        return resolution;
    /* The error falls about as the 2.5th power of the trusted frequency. */
    const double wanted_omega = trusted * clamp(1.1 * pow(excess, 0.4), 1.25, 10);
    if (!refiner->surveys)
        refiner->wanted_omega = wanted_omega;
    else if (point->capture < 0.2)
        refiner->foreseen_omega = fmax(refiner->foreseen_omega, wanted_omega);
    return resolution;
}

static void plan_next(struct refiner *refiner, const struct point *point,
                      const struct accuracy *accuracy, double wanted)
{
    refiner->next = point_resolution(point);
    if (accuracy->harmonics < wanted / 20 && refiner->next.harmonics > FEWEST_HARMONICS)
        refiner->next.harmonics = harmonics_below(refiner->next.harmonics);
    if (accuracy->aliasing < wanted / 100)
        refiner->next.samples /= 2;
}

static nnm_status solve_again(struct refiner *refiner, const struct conditions *conditions,
                              struct point **point)
{
    struct attempt attempt = refiner_attempt(refiner, mix_of(*point), *conditions, refiner->next);
    struct point *better = NULL;
    attempt.persistent = true;
    TRY(balance_solve(refiner->balance, &attempt, &better));
    if (balance_correction(refiner->balance) > LARGEST_CORRECTION) {
        point_free(better);
        return NNM_NOT_CONVERGED;
    }
    point_free(*point);
    *point = better;
    return NNM_OK;
}

nnm_status refine(struct refiner *refiner, const struct conditions *conditions,
                  struct point **point)
{
    for (;;) {
        struct accuracy accuracy;
        const struct resolution present = point_resolution(*point);
        refiner->next = present;
        TRY(estimate_accuracy(refiner->balance, *point, refiner->tolerance / 2, &accuracy));
        const double wanted = aim(refiner, conditions, &accuracy);
        if ((*point)->error > wanted)
            refiner->next = improve(refiner, *point, &accuracy, wanted);
        if (refiner->wanted_omega > 0)
            return NNM_OK;
        if (refiner->next.harmonics == present.harmonics &&
            refiner->next.samples <= present.samples) {
            plan_next(refiner, *point, &accuracy, wanted);
            return NNM_OK;
        }
        TRY(solve_again(refiner, conditions, point));
    }
}
