/* The ways along a family of motions, for any problem, as those who locate events see them. */
#ifndef NNM_PATH_PATH_H
#define NNM_PATH_PATH_H

#include "path/curve.h"
#include "path/refine.h"

struct backbone;
struct path;

struct path_kind {
    /* Its curves are connected and may turn back, so that they have folds, and no tongue is jumped.
     */
    bool continuous;
    /* The orbit a share of the way from one to another. NNM_NOT_CONVERGED if none lies near their
     * chord, as where a main backbone jumps across a resonance. */
    nnm_status (*between)(const struct path *path, const struct point *from, const struct point *to,
                          double share, struct point **between);
    /* Adds a station where a spring makes contact, and marks the curve's turns or its jumps. */
    nnm_status (*add_events)(const struct path *path, struct curve *curve);
};

extern const struct path_kind path_by_value;    /* backbone.h */
extern const struct path_kind path_by_shooting; /* shot_backbone.h */
extern const struct path_kind path_by_arc;      /* follow.h */

struct path {
    const struct path_kind *kind;
    struct refiner *refiner;
    struct axis axis;
    const struct progress *progress;
    struct backbone *backbone; /* that the orbits must lie on, or NULL */
};

/* `between`, as a station. */
nnm_status solve_between(const struct path *path, const struct station *from,
                         const struct station *to, double share, struct station *between);

/* solve_refined, for a point that must be on the path. */
nnm_status solve_on_path(const struct path *path, struct attempt attempt, double largest_correction,
                         struct point **point);

/* folds.c */

/* Folds are turns in the energy or, where the frequency or ε is imposed, in that. */
struct axis fold_axis(const struct path *path);

/* Adds a station at each fold. */
nnm_status locate_folds(const struct path *path, struct curve *curve);

#endif
