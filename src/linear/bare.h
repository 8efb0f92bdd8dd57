/* The structure without its springs' stiffness D. */
#ifndef NNM_LINEAR_BARE_H
#define NNM_LINEAR_BARE_H

#include "linear/structure.h"
#include "linear/tangent.h"

/* Whether taking D away may leave more rigid modes than the structure's basis has. */
nnm_status bare_may_float(const struct structure *structure, bool *floats, nnm_error *error);

/* Whether each rigid motion of the basis changes some spring's force. */
nnm_status rest_is_unique(const struct basis *bare, const struct springs *springs, double epsilon,
                          bool *unique, nnm_error *error);

/* For a wide model: its modes without the springs, as far as its basis holds them. */
nnm_status unsprung_spectrum(const struct structure *structure, struct pool *pool,
                             struct spectrum *spectrum, nnm_error *error);

nnm_status fail_bare(nnm_error *error);

#endif
