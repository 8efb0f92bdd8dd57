/* True orbits on the main backbone, one value of an axis after another. */
#ifndef NNM_PATH_BACKBONE_H
#define NNM_PATH_BACKBONE_H

#include "path/guide.h"
#include "path/refine.h"

enum setback {
    SETBACK_START, /* no nonlinear mode was found near the linear one */
    SETBACK_REACH, /* the guide does not get that far */
    SETBACK_SOLVE, /* no orbit was found near the guide */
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
    bool started;
    bool hurried;                 /* set while another value would do as well */
    bool tangled;                 /* set once a point has needed a far hunt */
    enum setback setback;         /* why the last point failed */
    struct trail clear, resonant; /* outside resonances, and in the broad one that the last is in */
};

struct backbone backbone_new(struct refiner *refiner, int mode, struct axis axis,
                             const struct onset *onset, const struct progress *progress);
void backbone_release(struct backbone *backbone);

/* Where the guide has a value; it is started, or traced again with more damping, as need be. */
nnm_status backbone_locate(struct backbone *backbone, double value, struct bearing *bearing);

/* The point is solved and has an error estimate, which exceeds the tolerance only if no higher
 * resolution is allowed, or slightly if none could be solved. */
nnm_status backbone_point(struct backbone *backbone, double value, struct point **point);

/* Whether most of any energy that is added to the orbit goes to one overtone. */
static inline bool is_resonant(const struct point *point)
{
    return point->capture > 0.4;
}

#endif
