/* True orbits on the main backbone, one value of an axis after another. */
#ifndef NNM_PATH_BACKBONE_H
#define NNM_PATH_BACKBONE_H

#include "path/guide.h"
#include "path/refine.h"

enum setback {
    SETBACK_START, /* no nonlinear mode was found near the linear one */
    SETBACK_REACH, /* the guide does not get that far */
    SETBACK_SOLVE, /* no orbit that is this mode was found near the guide */
    SETBACK_SHOT,  /* shooting did not converge */
};

/* The last points, by coordinate, to predict from. */
struct trail {
    struct curve curve;
    double position;         /* of the newest, along the guide */
    int order, lowest_order; /* how many of them to use */
};

struct backbone {
    struct guide guide;
    struct refiner *refiner;
    struct shot_backbone *shots; /* NULL unless its points are found by shooting */
    bool cut_short;              /* the last search was hurried, and more might improve its point */
    int rough_in_a_row;          /* of the last points, those that could not be refined */
    bool started;
    bool guide_is_final;          /* more damping has been tried */
    enum setback setback;         /* why the last point failed */
    struct resolution advice;     /* of the last point that was solved */
    struct trail clear, resonant; /* outside resonances, and in the broad one that the last is in */
};

struct backbone backbone_new(struct refiner *refiner, struct axis axis, const struct onset *onset,
                             const struct progress *progress);
void backbone_release(struct backbone *backbone);

/* A backbone for another refiner, with a copy of the guide and no points to predict from. Release
 * it either way, and before the pool. */
nnm_status backbone_fork(const struct backbone *backbone, struct refiner *refiner,
                         struct pool *pool, struct backbone *fork);

/* Where the guide has a value; it is started, or traced again with more damping, as need be. */
nnm_status backbone_locate(struct backbone *backbone, double value, struct bearing *bearing);

/* Whether the value is the linear mode's own frequency, and so does not fix the energy. */
bool backbone_is_linear_at(const struct backbone *backbone, double value);

/* The point is solved and has an error estimate, as refiner_accepts wants it. The search for it may
 * take `generosity` times the usual work. */
nnm_status backbone_point(struct backbone *backbone, double value, double generosity,
                          struct point **point);

/* Sets a true orbit's `trend`. NNM_NOT_CONVERGED if the orbit is not this mode. */
nnm_status backbone_admit(struct backbone *backbone, struct point *point);

/* Whether it might, going by its share alone. */
bool backbone_may_admit(const struct backbone *backbone, const struct point *point);

/* Whether most of any energy that is added to the orbit goes to one overtone. */
static inline bool is_resonant(const struct point *point)
{
    return point->capture > 0.4;
}

#endif
