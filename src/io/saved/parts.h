/* The parts of a saved result. Messages leave it to the caller to name the file. */
#ifndef NNM_IO_SAVED_PARTS_H
#define NNM_IO_SAVED_PARTS_H

#include <jansson.h>
#include <limits.h>
#include <math.h>

#include "base/error.h"
#include "result/storage.h"

/* Makes the result, with all but its rows. Free it after a failure too. */
nnm_status read_saved_head(json_t *document, nnm_result **result, nnm_error *error);
nnm_status read_saved_points(json_t *points, nnm_result *result, nnm_error *error);
nnm_status read_saved_sketch(const json_t *saved, nnm_result *result, nnm_error *error);

/* A number, or null for NaN. */
static inline bool read_number(const json_t *value, double *number)
{
    *number = json_is_number(value) ? json_number_value(value) : NAN;
    return json_is_number(value) || json_is_null(value);
}

/* A whole number that is not negative. */
static inline bool read_index(const json_t *value, int *index)
{
    double number = NAN;
    read_number(value, &number);
    const bool whole = number >= 0 && number <= INT_MAX && number == floor(number);
    *index = whole ? (int)number : 0;
    return whole;
}

#endif
