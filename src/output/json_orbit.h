/* An orbit's Fourier coefficients in JSON. */
#ifndef NNM_OUTPUT_JSON_ORBIT_H
#define NNM_OUTPUT_JSON_ORBIT_H

#include "output/json_stream.h"
#include "result/storage.h"

/* Fails if `record` lists a DOF that the model lacks: better known before anything is written. */
nnm_status check_recorded(const nnm_result *result, nnm_error *error);

/* The member "coefficients" of the open object, if the row has an orbit. */
nnm_status put_coefficients(struct stream *stream, const nnm_result *result, int row,
                            int most_harmonics, nnm_error *error);

/* Of what that writes in full; zeros for a row without a motion. */
struct series_shape {
    int signals, harmonics;
};

struct series_shape row_series_shape(const nnm_result *result, int row);

/* Those series themselves, in the pool or in the result. */
nnm_status row_series(const nnm_result *result, int row, struct pool *pool,
                      struct stored_orbit *stored, nnm_error *error);

#endif
