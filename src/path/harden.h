/* More harmonics make a softened stop harder, which may move its impacts further than one solve can
 * follow. */
#ifndef NNM_PATH_HARDEN_H
#define NNM_PATH_HARDEN_H

#include "balance/balance.h"

/* Takes a point to the attempt's resolution and conditions, raising the cutoff by steps if it must.
 * Whatever the status, the point is the last that was solved. */
nnm_status harden(struct balance *balance, struct attempt attempt, struct point **point);

#endif
