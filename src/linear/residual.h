/* The static response that a large model's lowest modes leave out. With many ports it stands for
 * all the higher modes, since a Krylov space would take many vectors for each port. */
#ifndef NNM_LINEAR_RESIDUAL_H
#define NNM_LINEAR_RESIDUAL_H

#include "linear/subspace.h"

/* The modes are the locked vectors of the subspace. */
struct residual {
    const struct subspace *subspace;
    const struct progress *progress;
};

/* Sets the basis's flexibility and static shapes, and the same of its loads. */
nnm_status residual_fill(const struct residual *residual, const struct tangent *tangent,
                         struct basis *basis, nnm_error *error);

#endif
