/* More harmonics make a softened stop harder, which may move its impacts further than one solve can
 * follow. */
#ifndef NNM_PATH_HARDEN_H
#define NNM_PATH_HARDEN_H

#include "balance/balance.h"

/* Replaces a point by the one that it becomes at the attempt's resolution and conditions, unless
 * that is further off than `farthest`, relatively. */
nnm_status harden(struct balance *balance, struct attempt attempt, double farthest,
                  struct point **point);

#endif
