/* True orbits between two neighbouring stations of a curve. */
#ifndef NNM_PATH_SEGMENT_H
#define NNM_PATH_SEGMENT_H

#include "path/refine.h"
#include "path/shot_backbone.h"

struct locator {
    struct refiner *refiner;
    struct shot_backbone *shots; /* NULL unless the curve was found by shooting */
    struct axis axis;
    const struct progress *progress;
};

/* Folds are turns in the energy or, where the frequency or ε is imposed, in that. */
struct axis fold_axis(const struct locator *locator);

/* Solves for a point and refines it; on failure the point is NULL. */
nnm_status solve_refined(struct refiner *refiner, struct mix guess,
                         const struct conditions *conditions, double largest_correction,
                         struct point **point);

/* The orbit a share of the way from one station to another. NNM_NOT_CONVERGED if none lies near
 * their chord, as where a main backbone jumps across a resonance. */
nnm_status solve_between(const struct locator *locator, const struct station *from,
                         const struct station *to, double share, struct station *between);

/* Adds a station at each fold. */
nnm_status locate_folds(const struct locator *locator, struct curve *curve);

#endif
