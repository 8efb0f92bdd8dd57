/* The Jacobian of the harmonics up to `top`, factored on the contacts alone.
 *
 * A stop's slope S is zero but for a small part of the period. With a quadrature over that part,
 * S = Eᵀ W E, where E takes coefficients to values at the nodes, and
 *
 *     (1 + G S)⁻¹ = 1 − G Eᵀ W (1 + E G Eᵀ W)⁻¹ E.
 *
 * The matrix in brackets is the structure's periodic impulse response from node to node. Its order
 * is the number of unknowns times about 1.8 times the share of time in contact, so the stiffer a
 * stop, the more harmonics it can hold. The terms and the scalars border it. */
#ifndef NNM_BALANCE_NODAL_H
#define NNM_BALANCE_NODAL_H

#include "balance/nodes.h"

/* All zero is empty. */
struct nodal {
    int top;
    int columns;     /* coefficients of one port: the real parts, then the imaginary ones */
    int count, size; /* of the nodes, and of the matrix */
    int *first;      /* each port's first node [ports + 1] */
    int *border;     /* the places in x of the unknowns that follow the nodes */
    struct node *nodes;
    double *phasors; /* E [count][columns] */
    double *gains;   /* −G in the unknowns' scales [from][to][columns] */
    double *factors;
    int *pivots;
    double *answers, *work;

    struct gauss_rules *rules;
    struct pool pool, store;
    size_t number_capacity, index_capacity;
};

void nodal_release(struct nodal *nodal);

/* The operations that a factor takes; infinite if the slopes have no nodes. */
double nodal_cost(const struct equations *equations, int top);

/* For equations that have just been linearised. It uses up their probe. */
nnm_status nodal_factor(struct nodal *nodal, struct equations *equations);

/* Solves for those harmonics and the scalars, and takes the scalars' share out of the other rows.
 */
void nodal_solve(const struct nodal *nodal, struct equations *equations, double *vector);

#endif
