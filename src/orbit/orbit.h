/* A periodic motion as a result keeps it: enough to recover any DOF on demand. */
#ifndef NNM_ORBIT_ORBIT_H
#define NNM_ORBIT_ORBIT_H

#include "balance/point.h"
#include "balance/problem.h"
#include "result/result.h"

struct nnm_orbit {
    struct orbit_handle handle;
    struct problem problem;
    struct structure *structure; /* the problem's */
    struct point *point;
};

/* Copies the point and shares the rest. NULL if memory runs out. */
nnm_orbit *orbit_new(const struct problem *problem, const struct point *point);

/* An orbit's signals at equal steps of one period, which leave out its end. */
struct sampling {
    int count;
    int dof_count;
    const int *dofs;                 /* from 1 */
    double *displacement, *velocity; /* [dof_count][count] */
    double *strain, *force;          /* [ports][count]; γ and εσ */
};

/* Set the first three members; the arrays come from the pool. */
nnm_status orbit_sample(const nnm_orbit *orbit, struct sampling *sampling, struct pool *pool,
                        nnm_error *error);

/* Room in which the series of an orbit found by harmonic balance are recovered. */
struct recovery {
    struct receptance receptance;
    struct response response;
};

nnm_status recovery_init(struct recovery *recovery, const nnm_orbit *orbit, struct pool *pool,
                         nnm_error *error);

/* A DOF's displacement, rest state included; valid until the next call. */
struct series recover_displacement(struct recovery *recovery, const nnm_orbit *orbit, int dof);

#endif
