/* What the analyses of one model share. */
#ifndef NNM_SOLVER_SOLVER_H
#define NNM_SOLVER_SOLVER_H

#include "fourier/transform.h"
#include "linear/structure.h"

struct nnm_solver {
    nnm_model *model;
    struct lineariser *lineariser;
    struct transforms transforms;
    int threads;
};

/* Fills a result from the structure. It may leave *result set when it fails. */
typedef nnm_status structure_table(const struct structure *structure,
                                   const struct nnm_options *options, nnm_result **result,
                                   nnm_error *error);

/* Adds what was assumed of the matrices to a result's notes. */
nnm_status note_structure(const struct structure *structure, nnm_result *result, nnm_error *error);

/* Runs an analysis that needs only the rest state and that many modes, at the options' ε. */
nnm_status solver_tabulate(nnm_solver *solver, const struct nnm_options *options, int modes,
                           structure_table *table, nnm_result **result, nnm_error *error);

#endif
