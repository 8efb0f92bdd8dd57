/* The key "sketch" of a result in JSON. */
#ifndef NNM_OUTPUT_JSON_SKETCH_H
#define NNM_OUTPUT_JSON_SKETCH_H

#include "output/json_stream.h"
#include "result/storage.h"

/* The one that was read with the result, or else one of its orbits; nothing if it can have none. */
nnm_status put_sketch(struct stream *stream, const nnm_result *result, nnm_error *error);

#endif
