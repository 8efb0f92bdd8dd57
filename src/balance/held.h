/* Products with the Jacobian at one x, as GMRES takes many of them. The frequency is then held, so
 * G_k is measured once, and the modes are not summed again. */
#ifndef NNM_BALANCE_HELD_H
#define NNM_BALANCE_HELD_H

#include "balance/equations.h"

/* All zero is empty. */
struct held {
    double evaluation; /* the equations' count of them, when `products` began */
    int products;
    bool ready;

    struct pool pool;
    size_t capacity;
    double *gains;    /* the strains' answer to a unit force at each port [ports] × signals */
    double *inertias; /* the quadratic form of Σ|q|² in the forces [ports][ports][H + 1] */
    double *pull;     /* ∂(kinetic energy)/∂f, as signals */
    double *columns;  /* ∂R/∂scalar [scalars][size] */
};

void held_release(struct held *held);

/* product = ∂R/∂x · direction, at the x last evaluated. It uses up the equations' probe. False if
 * memory runs out. */
bool held_multiply(struct held *held, struct equations *equations, const double *x,
                   const double *direction, double *product);

#endif
