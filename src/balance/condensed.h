/* The part of the estimator for many ports (shared.h) that does not depend on the harmonic: the
 * factor of A = I + RΛ, and what it makes of the near modes. */
#ifndef NNM_BALANCE_CONDENSED_H
#define NNM_BALANCE_CONDENSED_H

#include "balance/equations.h"

/* All zero, but for the equations, is empty. */
struct condensed {
    struct equations *equations;
    struct pool pool;
    int near;      /* modes; 0 until there is a factor */
    bool flexible; /* R is not zero */
    /* Only the ports at which Λ is not zero are active: a contact that stays as it is at rest has a
     * column of the identity. */
    int active;
    int *order;      /* [ports] those first */
    double *factors; /* [active][ports] A's other columns, in that order; the square at their head
                        is factored */
    int *pivots;
    double *spare;      /* room for one spring's columns */
    double *stiffness;  /* [entries] the Λ in them */
    double factored_at; /* the equations' count of operations then */
    double *shapes;     /* [ports][near] W */
    double *pull;       /* [near][ports] SΛ, brought up to the present Λ */
    double *coupling;   /* [near][near] SΛW, likewise */
};

/* The modes that the present harmonics come near: `present`, if that is about right. */
int count_near_modes(const struct equations *equations, int present);

/* Takes a new Λ [entries], and factors again if that pays. NNM_NOT_CONVERGED if A is singular. */
nnm_status condensed_update(struct condensed *condensed, int near, const double *stiffness);

/* rows ← A⁻¹ · rows, which are [ports][columns]. `work` is as large. */
void condensed_divide(const struct condensed *condensed, int columns, double *rows, double *work);

/* The same, and then forces [near][columns] = −SΛ · rows. */
void condensed_reduce(const struct condensed *condensed, int columns, double *rows, double *work,
                      double *forces);

/* rows += W · motion [near][columns] */
void condensed_expand(const struct condensed *condensed, int columns, const double *motion,
                      double *rows);

#endif
