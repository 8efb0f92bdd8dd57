/* Sketching the motions of a result. */
#ifndef NNM_ORBIT_SKETCH_H
#define NNM_ORBIT_SKETCH_H

#include "result/result.h"
#include "result/sketch.h"

/* It has no periods unless the result holds orbits of a beam or of a small model. */
nnm_status sketch_make(const nnm_result *result, struct pool *pool, struct sketch *sketch,
                       nnm_error *error);

#endif
