/* Tasks that need nothing of one another, on the solver's threads. Each has a refiner of its own,
 * made afresh, so the digits do not depend on how many threads there are. */
#ifndef NNM_PATH_TEAM_H
#define NNM_PATH_TEAM_H

#include "path/refine.h"

/* It reports its progress through the refiner's balance. */
typedef nnm_status team_task(void *context, struct refiner *refiner, int task);

/* Whether tasks may have refiners of their own. */
bool team_can_share(const struct refiner *refiner);

/* The runs into which that many stations are divided, and the first station of one. */
int team_runs(const struct refiner *refiner, int stations);

static inline int team_first(int stations, int runs, int run)
{
    return (int)((long long)stations * run / runs);
}

/* Gives the status of the first task that fails, and sets `done` to its number; those after it may
 * not have run. A single task runs on the refiner itself. */
nnm_status team_run(struct refiner *refiner, int tasks, team_task *run, void *context, int *done);

#endif
