/* Raising a point's resolution until its estimated error meets the tolerance, or its work is done.
 */
#ifndef NNM_PATH_REFINE_H
#define NNM_PATH_REFINE_H

#include "balance/resolution.h"
#include "path/limits.h"
#include "problem/accuracy.h"

/* A status of this folder alone: the basis must be trusted up to the refiner's `wanted_omega`. */
#define BASIS_TOO_SMALL ((nnm_status)7)

/* What to do about a basis that is too small. */
enum basis_policy {
    BASIS_GROWS,
    BASIS_SURVEYED, /* only raise `wanted_omega` to what ordinary points want, and make do */
    BASIS_FIXED,
};

struct refiner {
    struct balance *balance;
    double tolerance;
    double operations;   /* for refining a point; INFINITY if the tolerance was given */
    double share;        /* of those that it may spend on a point that is a row already */
    double patience;     /* the share of a search's work that solve_refined may spend */
    int fixed_harmonics; /* 0 if the tolerance chooses */
    int most_harmonics;
    int threads; /* for team.h */
    enum basis_policy basis;
    double wanted_omega;
    bool hurried;        /* a point that is hard to solve is given up, for one beside it */
    bool thrifty;        /* evaluations are dear and no tolerance is given: no digits are spare */
    double latest_error; /* of those; 0 before the first */
    double worst_truncation; /* the largest error of those that the harmonics have caused */
};

struct refiner refiner_new(struct balance *balance, const struct nnm_options *options,
                           enum basis_policy basis);

/* Many contacts change their states at many instants, which smooths their sum: few harmonics are
 * enough to steer by. */
bool is_interface(const struct structure *structure);

static inline const struct problem *refiner_problem(const struct refiner *refiner)
{
    return &refiner->balance->equations.problem;
}

static inline bool refiner_is_strict(const struct refiner *refiner)
{
    return isinf(refiner->operations);
}

/* Allows the work of one step along a curve, or of one search at a strict tolerance. */
void allow_search(struct balance *balance);

/* Starts the count of a point's effort, and allows `generosity` times the usual search for it. */
void refiner_open(const struct refiner *refiner, double generosity);

/* An attempt at a true orbit, at no less than the resolution given. */
struct attempt refiner_attempt(const struct refiner *refiner, struct mix guess,
                               struct conditions conditions, struct resolution resolution);

/* Replaces the point just solved by better ones while it must and may. Whatever the status, the
 * point is the last that was solved; with NNM_NOT_CONVERGED its `advice` is what failed. */
nnm_status refine(struct refiner *refiner, const struct conditions *conditions,
                  struct point **point);

/* Whether a point may be a row, given the status that `refine` ended with. */
bool refiner_accepts(const struct refiner *refiner, const struct point *point, nnm_status refined);

/* Solves for a point near its guess at the resolution given, and estimates its error. */
nnm_status solve_as_resolved(struct refiner *refiner, struct attempt attempt, struct point **point);

/* Solves for a point and refines it; on failure the point is NULL. */
nnm_status solve_refined(struct refiner *refiner, struct attempt attempt, double largest_correction,
                         struct point **point);

#endif
