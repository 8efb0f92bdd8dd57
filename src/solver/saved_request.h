/* What a saved result asked for, and whether it can be asked again. */
#ifndef NNM_SOLVER_SAVED_REQUEST_H
#define NNM_SOLVER_SAVED_REQUEST_H

#include "solver/job.h"

/* The range of the quantity that the result ran along. */
struct range *swept_range(struct nnm_options *options, const char **column);

/* The saved request, widened by `to`, with the new accuracy and outputs. */
nnm_status merge_options(const nnm_result *saved, const struct nnm_options *asked,
                         struct nnm_options *merged, nnm_error *error);

nnm_status check_saved(const nnm_result *saved, const struct nnm_options *asked, nnm_error *error);

/* With other damping the saved motions are not solutions, and only say where to solve. */
bool changes_problem(const nnm_result *saved, const struct nnm_options *merged);

#endif
