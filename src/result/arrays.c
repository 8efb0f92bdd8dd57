/* A result's numbers, many at a time. */
#include "result/storage.h"

int nnm_result_column_values(const nnm_result *result, int column, double *values)
{
    if (!result || !values || column < 0 || column >= result->column_count ||
        result->columns[column].kind == COLUMN_TEXT)
        return 0;
    for (int row = 0; row < result->row_count; row++)
        values[row] = result_cells(result, row)[column].number;
    return 1;
}

const double *nnm_result_mode_shape(const nnm_result *result, int row)
{
    return result && result->mode_shapes && row >= 0 && row < result->row_count
               ? result->mode_shapes + (size_t)row * result->model->dofs
               : NULL;
}
