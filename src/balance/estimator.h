/* The strict estimator: the linear part P of the equations that stays on the left, so that
 * x ← x − P⁻¹R(x) is the paper's iteration.
 *
 * Each spring is replaced by a constant stiffness, a share Λ of the way from its least slope to its
 * greatest. Harmonics then do not couple, and P is one small block for each. The lead harmonic's
 * block holds the scalars too: the goal prescribes the resonant term, whose equation gives η.
 *
 * The lead block may be widened to the harmonics that the springs couple most
 * strongly, with their exact Toeplitz-plus-Hankel Jacobian, or where contacts are short to many
 * more (nodal.h). The others may form a band (band.h). For many ports no block is formed, and the
 * harmonics share one factor: see shared.h. */
#ifndef NNM_BALANCE_ESTIMATOR_H
#define NNM_BALANCE_ESTIMATOR_H

#include "balance/band.h"
#include "balance/nodal.h"
#include "balance/shared.h"

enum coupling {
    COUPLING_NONE, /* the paper's estimator */
    COUPLING_FEW,  /* a closer one that costs no more to apply */
    COUPLING_MANY, /* for Newton's method */
    COUPLING_ALL,  /* the Jacobian itself, but for the row of a goal that is not linear */
};

/* Of a harmonic. An idle one is held at 0. */
enum role { ROLE_DIAGONAL, ROLE_ALONE, ROLE_COUPLED, ROLE_NODAL, ROLE_IDLE };

/* Harmonics that are solved for together. */
struct group {
    int harmonic_count;
    int *harmonics;
    int size;
    int *unknowns; /* their places in x */
    double *factors;
    int *pivots;
};

/* Where one harmonic lies in its group's block, and what belongs to it. */
struct slot {
    int harmonic;
    int first, end;        /* rows */
    int size;              /* its ports and terms */
    double complex *block; /* the receptance's */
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
    struct nodal nodal;      /* in place of the first, if its `top` is not 0 */
    struct signals diagonal; /* P⁻¹ at the harmonics that are in no group */
    bool banded;             /* then `band` is, and `diagonal` is G there */
    struct band_factor band;

    struct pool pool;
    int capacity; /* in harmonics */
    double *bound, *strength, *work;
    int *role;
    struct slot *slots;       /* of one group */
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

/* Of the determinant, with COUPLING_ALL. */
int estimator_sign(const struct estimator *estimator);

/* Sets `role` and the nodal part's `top`, from `diagonal` and `bound`. */
void estimator_choose_roles(struct estimator *estimator);

/* The strains and terms of one harmonic. */
int unknowns_at(const struct equations *equations, int harmonic);

/* The operations that write out and factor a group. */
static inline double block_cost(double size)
{
    return square(size) * (60 + size / 5);
}

/* Fills a group's `factors` with its block of P. */
void estimator_assemble(const struct estimator *estimator, const struct group *group);

#endif
