/* The linear modes about the rest state. */
#include "base/maths.h"
#include "base/vector.h"
#include "result/storage.h"
#include "solver/solver.h"

enum { DEFAULT_COUNT = 10 };

static const struct column COLUMNS[] = {
    {"mode", COLUMN_INTEGER, false},
    {"omega", COLUMN_REAL, false},
    {"frequency", COLUMN_REAL, false},
};

static int count_asked(const struct nnm_options *options)
{
    return options->count > 0 ? options->count : DEFAULT_COUNT;
}

/* An eigenvector's sign is chance, so the translation that moves most is made positive. */
static nnm_status keep_shapes(const struct structure *structure, nnm_result *result,
                              nnm_error *error)
{
    const nnm_model *model = structure->model;
    result->mode_shapes = pool_copy(&result->pool, structure->basis->shape,
                                    (size_t)result->row_count * model->dofs, sizeof(double));
    if (!result->mode_shapes)
        return NO_MEMORY(error);
    for (size_t j = 0; j < (size_t)result->row_count; j++) {
        double *shape = result->mode_shapes + j * model->dofs;
        double largest = 0;
        model_fill_dependent(model, shape);
        /* Of two that mirror each other, the first wins. */
        for (int dof = 0; dof < model->dofs; dof++)
            if (model_is_translation(model, dof) && fabs(shape[dof]) > 1.000001 * fabs(largest))
                largest = shape[dof];
        vector_scale(model->dofs, largest < 0 ? -1 : 1, shape, shape);
    }
    return NNM_OK;
}

static nnm_status tabulate(const struct structure *structure, const struct nnm_options *options,
                           nnm_result **result, nnm_error *error)
{
    const struct basis *basis = structure->basis;
    TRY(structure_check_mode(structure, 0, error));
    *result =
        result_new("modes", structure->model, options, sizeof COLUMNS / sizeof *COLUMNS, COLUMNS);
    if (!*result)
        return NO_MEMORY(error);
    for (int j = 0; j < min_int(count_asked(options), basis->exact); j++) {
        TRY(result_add_row(*result, NULL, error));
        result_set(*result, j, "mode", j + 1);
        result_set(*result, j, "omega", sqrt(basis->omega2[j]));
        result_set(*result, j, "frequency", sqrt(basis->omega2[j]) / (2 * PI));
    }
    TRY(keep_shapes(structure, *result, error));
    if (options->count > basis->exact)
        TRY(result_add_note(*result, error, "the model has only %d of the %d modes asked for",
                            basis->exact, options->count));
    return result_add_fact(*result, "rigid_modes", basis->rigid, error);
}

nnm_status nnm_modes(nnm_solver *solver, const nnm_options *options, nnm_result **result,
                     nnm_error *error)
{
    const struct nnm_options settings = options ? *options : options_default();
    return solver_tabulate(solver, &settings, count_asked(&settings), tabulate, result, error);
}
