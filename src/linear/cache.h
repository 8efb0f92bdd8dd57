/* The bases that a lineariser has built: as a rule, the bare structure's and the last other one. */
#ifndef NNM_LINEAR_CACHE_H
#define NNM_LINEAR_CACHE_H

#include "linear/preload.h"

/* A basis of the model with the stiffness D = slope at its springs. The lineariser owns it, at
 * least until the next call. */
nnm_status cached_basis(struct lineariser *lineariser, nnm_model *model,
                        const struct springs *springs, const double *slope, struct demand demand,
                        const struct progress *progress, struct basis **basis, nnm_error *error);

/* `preload_solve`, unless the last call was for this very model and ε. */
nnm_status cached_preload(struct lineariser *lineariser, nnm_model *model,
                          const struct preload *preload, double *x, struct rest_report *report,
                          nnm_error *error);

#endif
