/* The rest state of a model with an interface: Newton's method on all its DOFs, with a sparse
 * factor. Condensed onto the springs, each step would cost the cube of their number. */
#ifndef NNM_LINEAR_PRELOAD_H
#define NNM_LINEAR_PRELOAD_H

#include "linear/structure.h"

/* For x = u − u₀, where the springs are centred on u₀:
 *
 *     K x + Bᵀ(ε g(Bx) + (ε − ε₀) σ(γ₀)) = load. */
struct preload {
    const nnm_model *model;
    const struct springs *springs;
    double epsilon, rest_epsilon;
    const double *load;              /* or NULL */
    const struct progress *progress; /* or NULL */
};

/* Sets x [dofs], and the report's iterations and contraction. */
nnm_status preload_solve(const struct preload *preload, double *x, struct rest_report *report,
                         nnm_error *error);

/* The potential energy of the solution without a load, less that of u₀. */
nnm_status preload_energy(const struct preload *preload, double *energy, nnm_error *error);

#endif
