/* The strict estimator: the linear part P of the equations that stays on the left, so that
 * x ← x − P⁻¹R(x) is the paper's iteration.
 *
 * Each spring is replaced by a constant stiffness, a share Λ of the way from its least slope to its
 * greatest. Harmonics then do not couple, and P is one small block for each. The lead harmonic's
 * block holds the scalars too: the goal prescribes the resonant term, whose equation gives η.
 *
 * The lead block may be widened to the harmonics that the springs couple most
 * strongly, with their exact Toeplitz-plus-Hankel Jacobian, and the others may form a band
 * (band.h). For many ports no block is formed, and the harmonics share one factor: see shared.h. */
#ifndef NNM_BALANCE_ESTIMATOR_H
#define NNM_BALANCE_ESTIMATOR_H

#include "balance/band.h"
#include "balance/shared.h"

enum coupling {
    COUPLING_NONE, /* the paper's estimator */
    COUPLING_FEW,  /* a closer one that costs no more to apply */
    COUPLING_MANY, /* for Newton's method */
    COUPLING_ALL,  /* the Jacobian itself, but for the row of a goal that is not linear */
};

/* Harmonics that are solved for together. */
struct group {
    int harmonic_count;
    int *harmonics;
    int size;
    int *unknowns; /* their places in x */
    double *factors;
    int *pivots;
};

struct estimator {
    struct equations *equations;
    double *stiffness; /* [entries] */
    double *lambda;    /* [ports] */
    enum coupling coupling;
    bool built;
    struct shared shared; /* or else all that follows */

    int group_count;
    struct group *groups;    /* the first holds the scalars */
    struct signals diagonal; /* P⁻¹ at the harmonics that are in no group */
    bool banded;             /* then `band` is, and `diagonal` is G there */
    struct band_factor band;

    struct pool pool;
    int capacity; /* in harmonics */
    double *bound, *strength, *work;
    int *role;
    double complex *matrices; /* the receptance's blocks at one group's harmonics */
    struct pool store;        /* of the groups */
    size_t number_capacity, index_capacity, matrix_capacity;
    double *numbers;
    int *indices;
};

void estimator_release(struct estimator *estimator);

/* Groups the harmonics and factors P, for equations that have just been linearised. With a NaN
 * `lambda` each spring's stiffness is its mean slope. NNM_NOT_CONVERGED if P is singular. */
nnm_status estimator_build(struct estimator *estimator, struct equations *equations, double lambda,
                           enum coupling coupling);

/* Factors P again with the same groups. */
nnm_status estimator_refresh(struct estimator *estimator, double lambda);

/* vector ← P⁻¹ · vector */
void estimator_solve(const struct estimator *estimator, double *vector);

/* Fills a group's `factors` with its block of P. */
void estimator_assemble(const struct estimator *estimator, const struct group *group);

#endif
