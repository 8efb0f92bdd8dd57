/* The variations over one period along a given history of the strains. */
#ifndef NNM_SHOOTING_MONODROMY_H
#define NNM_SHOOTING_MONODROMY_H

#include "shooting/flow.h"
#include "shooting/periodic.h"

/* Leaves the monodromy matrix, by columns, in the flow's 2·modes variations. An exact flow may have
 * any forcing here. `work` holds three such matrices. */
nnm_status monodromy_along(struct flow *flow, const struct strain_history *history, double *work,
                           nnm_error *error);

#endif
