/* The histories of all the rows of a result, in one table. */
#include "result/storage.h"

enum { LABELS = 4 };

static const struct column LABEL_COLUMNS[LABELS] = {{"row", COLUMN_INTEGER, false},
                                                    {"level", COLUMN_REAL, false},
                                                    {"omega", COLUMN_REAL, false},
                                                    {"frequency", COLUMN_REAL, false}};

static nnm_result *new_table(const nnm_result *one)
{
    struct pool pool = {0};
    const int count = one->column_count + LABELS;
    struct column *columns = TAKE(&pool, struct column, count);
    for (int i = 0; columns && i < count; i++)
        columns[i] = i < one->column_count ? one->columns[i] : LABEL_COLUMNS[i - one->column_count];
    nnm_result *table =
        columns ? result_new(one->analysis, one->model, NULL, count, columns) : NULL;
    pool_release(&pool);
    return table;
}

static nnm_status append(const nnm_result *result, int row, const nnm_result *one,
                         nnm_result **table, nnm_error *error)
{
    if (!*table && !(*table = new_table(one)))
        return NO_MEMORY(error);
    for (int sample = 0; sample < one->row_count; sample++) {
        TRY(result_add_row(*table, NULL, error));
        union cell *cells = result_cells(*table, (*table)->row_count - 1);
        for (int i = 0; i < one->column_count; i++)
            cells[i] = result_cells(one, sample)[i];
        for (int i = 0; i < LABELS; i++)
            cells[one->column_count + i].number =
                i == 0 ? row + 1 : nnm_result_value(result, row, LABEL_COLUMNS[i].name);
    }
    return result_name_observed(*table, result->observed, error);
}

nnm_status nnm_result_history(const nnm_result *result, int samples, int dof_count, const int *dofs,
                              nnm_result **history, nnm_error *error)
{
    if (!history)
        return BAD_INPUT(error, "the place for the history is NULL");
    *history = NULL;
    if (!nnm_result_orbit(result, 0))
        return BAD_INPUT(error, "the result has no periodic motion to give the history of");
    if (dof_count == 0 && result_column(result, "observed") >= 0)
        return BAD_INPUT(error, "the rows observe different DOFs: list those that are wanted");
    nnm_status status = NNM_OK;
    for (int row = 0; row < result->row_count && status == NNM_OK; row++) {
        nnm_result *one = NULL;
        status =
            nnm_orbit_history(nnm_result_orbit(result, row), samples, dof_count, dofs, &one, error);
        if (status == NNM_OK)
            status = append(result, row, one, history, error);
        nnm_result_free(one);
    }
    if (status != NNM_OK) {
        nnm_result_free(*history);
        *history = NULL;
    }
    return status;
}
