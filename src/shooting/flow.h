/* Carries a state and its variations through time: exactly between contact events if the laws are
 * piecewise linear and the motion is free, and otherwise by Runge-Kutta. */
#ifndef NNM_SHOOTING_FLOW_H
#define NNM_SHOOTING_FLOW_H

#include "shooting/kinetic.h"
#include "shooting/regime_cache.h"
#include "shooting/stepper.h"
#include "shooting/watch.h"

/* The force is continuous, so passing a kink by this share of the motion errs by its square. */
#define KINK_MARGIN 1e-11

struct flow {
    struct pool pool;
    struct dynamics dynamics; /* the owner sets its ε, ω and forcing */
    bool exact;
    double *state;      /* followed by... */
    double *variations; /* ...[count][2·modes] */
    double error;       /* estimated and relative; grows until the owner clears it */

    struct regime_cache cache; /* if exact */
    struct stepper stepper;    /* if not; the owner sets its tolerance */
    int *pieces;
    double *rows, *scratch; /* as large as the state with its variations; three states */
    double *port_scratch;   /* [5][ports] */
};

struct leg {
    double from, to;
    int variations;          /* how many are carried */
    bool restart;            /* they start as the rows of the identity */
    bool strict;             /* they too are held to the tolerance */
    struct watch *watch;     /* or NULL */
    struct kinetic *kinetic; /* or NULL; only beside a watch */
};

/* Room for up to `variations`. The structure must outlast the flow. Release it even on failure. */
nnm_status flow_init(struct flow *flow, const struct structure *structure, int modes,
                     int variations, bool exact, nnm_error *error);
void flow_release(struct flow *flow);

/* The work is bounded: a motion that needs more gives NNM_NOT_CONVERGED. */
nnm_status flow_advance(struct flow *flow, struct leg leg, nnm_error *error);

/* Makes the dynamics look at the flow's state. */
nnm_status flow_settle(struct flow *flow, double time, nnm_error *error);

void flow_restart_variations(struct flow *flow, int count);

/* The two ways to advance, once `pieces` is set. */
nnm_status flow_exactly(struct flow *flow, struct leg leg, nnm_error *error);
nnm_status flow_by_steps(struct flow *flow, struct leg leg, nnm_error *error);

#endif
