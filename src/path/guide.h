/* The guide: the mode with its overtones damped, and as much energy fed back into its fundamental.
 * It passes smoothly through internal resonances, where the true family turns off into tongues, and
 * so marks out the main backbone. A guide point is never a result. */
#ifndef NNM_PATH_GUIDE_H
#define NNM_PATH_GUIDE_H

#include "path/onset.h"
#include "path/tracer.h"

struct guide {
    struct balance *balance;
    int mode;
    struct axis axis;
    struct onset onset;
    double damping; /* its KNOB_GUIDE */
    int most_harmonics;
    const struct progress *progress;

    /* Traced on demand from one start: to more energy or ε, and to less. */
    struct tracer sides[2];
    bool ended[2];
    bool levels_off;      /* a side has ended because the mode does, and not because it was lost */
    struct point *scaled; /* the guess that was last made by scaling the start */
};

/* Where the guide has a value of its axis. */
struct bearing {
    struct mix guess; /* valid until the guide is next used */
    double position;
    struct resolution resolution;
};

/* Set the members above `sides` first. `near` is a value of the axis that will be asked for. */
nnm_status guide_start(struct guide *guide, double near);
void guide_release(struct guide *guide);

/* NNM_NOT_CONVERGED if the guide does not get there. */
nnm_status guide_locate(struct guide *guide, double value, struct bearing *bearing);

/* The guide's own point at a value of the axis. */
nnm_status guide_solve(struct guide *guide, double value, struct point **point);

/* The least and the greatest value of the axis that the guide has reached. */
void guide_extent(const struct guide *guide, double extent[2]);

#endif
