/* The guide: the damped mode with more damping in its overtones, at few harmonics. It passes
 * smoothly through internal resonances, where the true family turns off into tongues or loops, and
 * so is the trend of the main backbone. A guide point is never a result. */
#ifndef NNM_PATH_GUIDE_H
#define NNM_PATH_GUIDE_H

#include "path/onset.h"
#include "path/tracer.h"

/* The knob from which a fold is taken to be the mode's own, and not a resonance's: 20% damping. */
static const double SMOOTH_FROM = 1.4;

/* On KNOB_GUIDE, for twice the damping. */
static const double HEAVIER = 1.19;

/* Why a guide does not have a value. */
enum shortfall {
    SHORTFALL_LOST,       /* it could not be traced on */
    SHORTFALL_LEVELS_OFF, /* the energy runs away, and the value does not come nearer */
    SHORTFALL_SEPARATRIX, /* the period grows without bound */
};

/* Its sides. */
enum { UP, DOWN };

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
    bool vetted;              /* against a faithful one, which is done only once */
    bool faithful;            /* it has little more than the true damping, and all its folds */
    enum shortfall shortfall; /* at the value last missed */
    struct point *scaled;     /* the guess that was last made by scaling the start */
};

/* Where the guide has a value of its axis. */
struct bearing {
    struct mix guess; /* valid until the guide is next used */
    double position;
    struct resolution resolution;
};

static inline const struct structure *guide_structure(const struct guide *guide)
{
    return guide->balance->equations.structure;
}

static inline bool guide_is_rigid(const struct guide *guide)
{
    return guide->mode < guide_structure(guide)->basis->rigid;
}

/* Set the members above `sides` first. `near` is a value of the axis that will be asked for. */
nnm_status guide_start(struct guide *guide, double near);
void guide_release(struct guide *guide);

/* Adds a point to one side, or ends it. */
nnm_status guide_step(struct guide *guide, int side, double toward);

/* If the guide has climbed past its mode of the closed structure, and a faithful one does not, puts
 * that in its place. */
nnm_status guide_avoid_swap(struct guide *guide);

/* Puts a faithful guide in its place, if that gets to the value and has crossed no mode. */
nnm_status guide_try_faithful(struct guide *guide, double value);

/* For another balance, through which it reports its progress. Release the copy either way. */
nnm_status guide_copy(const struct guide *guide, struct balance *balance, struct pool *pool,
                      struct guide *copy);

/* NNM_NOT_CONVERGED if the guide does not get there. */
nnm_status guide_locate(struct guide *guide, double value, struct bearing *bearing);

/* The guide's ω at a true orbit's energy, or at its ε; NaN if it has none. */
nnm_status guide_trend(struct guide *guide, const struct point *point, double *omega);

/* The guide's own point at a value of the axis. */
nnm_status guide_solve(struct guide *guide, double value, struct point **point);

/* Whether the guide would be smoother, or get further, with more damping. */
bool guide_wants_damping(const struct guide *guide, nnm_status located);

/* The least and the greatest value of the axis that the guide has reached. */
void guide_extent(const struct guide *guide, double extent[2]);

/* How often a guide that folds has a value, and the guess on one of those sheets, counted from 0.
 */
int guide_sheets(const struct guide *guide, double value);
struct mix guide_sheet(const struct guide *guide, double value, int sheet);

#endif
