/* Which periodic motions are looked for. The kinds are in problem/kinds.h. */
#ifndef NNM_BALANCE_PROBLEM_H
#define NNM_BALANCE_PROBLEM_H

#include "receptance/receptance.h"

struct accuracy;
struct balance;
struct point;

struct problem_kind {
    /* The structure's damping acts. Without it the receptance has poles, orbits are even in time,
     * and each pole has a tongue. */
    bool damped;
    /* The excitation fixes the phase. Without it there is a phase condition, and ζ is unknown. */
    bool forced;
    bool drives_overtones; /* as in struct surroundings */
    /* Of the motion just solved; see problem/accuracy.h. */
    nnm_status (*estimate)(struct balance *balance, struct point *point, double tolerance,
                           struct pool *scratch, struct accuracy *accuracy);
};

struct problem {
    const struct problem_kind *kind;
    struct structure *structure;
    struct modal_damping *damping; /* NULL unless the kind is damped */
    int mode; /* that the motion grows out of, or that chooses what to observe */
};

/* As in struct modal_damping. */
static inline double problem_lag(const struct problem *problem)
{
    return problem->damping ? problem->damping->lag : 0;
}

/* Check the pool afterwards. */
static inline void problem_receptance(const struct problem *problem, struct pool *pool,
                                      struct receptance *receptance)
{
    receptance_init(receptance, pool, problem->structure, problem->mode,
                    (struct surroundings){problem->damping, problem->kind->forced,
                                          problem->kind->drives_overtones});
}

#endif
