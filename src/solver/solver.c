#include "solver/solver.h"

#include <cblas.h>
#include <stdlib.h>

nnm_solver *nnm_solver_new(nnm_model *model)
{
    nnm_solver *solver = model ? calloc(1, sizeof *solver) : NULL;
    if (!solver)
        return NULL;
    solver->model = model_retain(model);
    solver->threads = 1;
    solver->lineariser = lineariser_new();
    if (!solver->lineariser) {
        nnm_solver_free(solver);
        return NULL;
    }
    return solver;
}

void nnm_solver_set_threads(nnm_solver *solver, int threads)
{
    if (!solver)
        return;
    solver->threads = threads > 0 ? threads : openblas_get_num_procs();
    lineariser_set_threads(solver->lineariser, solver->threads);
}

void nnm_solver_free(nnm_solver *solver)
{
    if (!solver)
        return;
    transforms_release(&solver->transforms);
    lineariser_free(solver->lineariser);
    nnm_model_free(solver->model);
    free(solver);
}

nnm_status nnm_solver_set_model(nnm_solver *solver, nnm_model *model, nnm_error *error)
{
    if (!solver || !model)
        return BAD_INPUT(error, "the solver or the model is NULL");
    nnm_model *previous = solver->model;
    solver->model = model_retain(model);
    nnm_model_free(previous);
    lineariser_rewind(solver->lineariser);
    return NNM_OK;
}

nnm_status solver_tabulate(nnm_solver *solver, const struct nnm_options *options, int modes,
                           structure_table *table, nnm_result **result, nnm_error *error)
{
    *result = NULL;
    if (!solver)
        return BAD_INPUT(error, "the solver is NULL");
    if (options->epsilon.ends > 1)
        return BAD_INPUT(error, "this analysis takes one value of epsilon, not a range");
    const double epsilon = options->epsilon.ends ? options->epsilon.from : solver->model->epsilon;
    struct structure *structure = NULL;
    TRY(linearise(solver->lineariser, solver->model, epsilon, (struct demand){.modes = modes},
                  options, &structure, error));
    nnm_status status = table(structure, options, result, error);
    if (status == NNM_OK)
        status = note_structure(structure, *result, error);
    structure_free(structure);
    if (status != NNM_OK) {
        nnm_result_free(*result);
        *result = NULL;
    }
    return status;
}
