/* The sparse factor K_D + σM = CCᵀ, and the operator A = C⁻¹MC⁻ᵀ, whose eigenvalues are
 * μ = 1/(ω² + σ). Blocks of vectors are [count][dofs]. */
#ifndef NNM_LINEAR_FACTOR_H
#define NNM_LINEAR_FACTOR_H

#include "linear/tangent.h"

struct factor;

/* The model must outlive the factor. NULL if memory runs out. */
struct factor *factor_new(const nnm_model *model);
void factor_free(struct factor *factor);

/* Bad input unless M is positive semidefinite. */
nnm_status factor_check_mass(const nnm_model *model, nnm_error *error);

/* Sets *failed to a DOF at which K_D + σM is not positive definite, or to −1. */
nnm_status factor_compute(struct factor *factor, const struct tangent *tangent, double shift,
                          int *failed, nnm_error *error);

/* Each DOF's pivot as a share of its diagonal entry, for what was last computed. */
void factor_pivots(const struct factor *factor, const struct tangent *tangent, double shift,
                   double *shares);

/* The least of those, and at most 1. */
double factor_least_pivot(const struct factor *factor, const struct tangent *tangent, double shift,
                          double *shares);

/* In place: forces to C⁻¹·forces, vectors to the displacements C⁻ᵀ·vectors, and to A·vectors. */
nnm_status factor_forward(struct factor *factor, int count, double *block, nnm_error *error);
nnm_status factor_backward(struct factor *factor, int count, double *block, nnm_error *error);
nnm_status factor_apply(struct factor *factor, int count, double *block, nnm_error *error);

/* ARPACK and METIS keep static state, so one thread at a time may be in either. */
void sparse_libraries_lock(void);
void sparse_libraries_unlock(void);

#endif
