/* Raising a point's resolution until its estimated error meets the tolerance. */
#ifndef NNM_PATH_REFINE_H
#define NNM_PATH_REFINE_H

#include "balance/accuracy.h"

struct refiner {
    struct balance *balance;
    double tolerance;
    int fixed_harmonics; /* 0 if the tolerance chooses */
    int most_harmonics;
    struct resolution next; /* where to start the next point of the same curve */
    bool fixed_basis;
    bool cautious; /* as in struct attempt */
    bool surveys;  /* only records, as `foreseen_omega`, what ordinary points want of the basis */
    double foreseen_omega;
    double wanted_omega; /* set once the basis proves too small: how far it must be trusted */
};

struct refiner refiner_new(struct balance *balance, const struct nnm_options *options, int parts);

/* An attempt at a true orbit, at no less than the resolution given. */
struct attempt refiner_attempt(const struct refiner *refiner, struct mix guess,
                               struct conditions conditions, struct resolution at_least);

/* Replaces the point just solved by better ones while it must and can. If it returns
 * NNM_NOT_CONVERGED, the point is the last that was solved, and `next` the resolution that failed.
 */
nnm_status refine(struct refiner *refiner, const struct conditions *conditions,
                  struct point **point);

/* Whether a point is as good as was asked for, or as is allowed. */
static inline bool refiner_is_content(const struct refiner *refiner, const struct point *point)
{
    return point->error <= refiner->tolerance || refiner->surveys ||
           point->strain.harmonics == refiner->most_harmonics;
}

#endif
