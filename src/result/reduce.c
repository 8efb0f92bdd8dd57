/* Each case's peak. */
#include <math.h>
#include <string.h>

#include "result/storage.h"

static bool starts_group(const nnm_result *result, int row)
{
    static const char *const KEYS[] = {"case", "mode", "level"};
    for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++)
        if (islessgreater(nnm_result_value(result, row, KEYS[i]),
                          nnm_result_value(result, row - 1, KEYS[i])))
            return true;
    return false;
}

int result_largest_row(const nnm_result *result, const char *column, int first, int end)
{
    int best = -1;
    double largest = -INFINITY;
    for (int row = first; row < end; row++) {
        const double value = nnm_result_value(result, row, column);
        best = value > largest ? row : best;
        largest = fmax(largest, value);
    }
    return best;
}

static nnm_status copy_row(const nnm_result *result, int from, nnm_result *reduced,
                           nnm_error *error)
{
    const int row = reduced->row_count;
    TRY(result_add_row(reduced, NULL, error));
    for (int i = 0; i < result->column_count; i++) {
        const union cell cell = result_cells(result, from)[i];
        if (result->columns[i].kind == COLUMN_TEXT)
            TRY(result_add_text(reduced, row, result->columns[i].name, cell.text, error));
        else
            result_cells(reduced, row)[i] = cell;
    }
    for (const struct named_numbers *list = result->rows[from].lists; list; list = list->next)
        TRY(result_add_list(reduced, row, list->name, list->count, list->values, error));
    return NNM_OK;
}

/* A response that is largest where it leaves the range has its true peak outside. */
static bool is_at_end_of_range(const nnm_result *result, int row)
{
    const bool in_radians = result->options.omega.ends == 2;
    const struct range *range = in_radians ? &result->options.omega : &result->options.frequency;
    const double value = nnm_result_value(result, row, in_radians ? "omega" : "frequency");
    return strcmp(result->analysis, "response") == 0 && result->options.at.count == 0 &&
           fmin(fabs(value - range->from), fabs(value - range->to)) <= 1e-9 * value &&
           nnm_result_value(result, row, result->reduced) > 0;
}

static nnm_status copy_head(const nnm_result *result, nnm_result *reduced, nnm_error *error)
{
    for (const struct named_numbers *fact = result->facts; fact; fact = fact->next)
        TRY(result_add_fact(reduced, fact->name, fact->values[0], error));
    for (int i = 0; i < result->note_count; i++)
        TRY(result_add_note(reduced, error, "%s", result->notes[i]));
    for (int i = 0; i < result->unsolved_count; i++)
        TRY(result_add_unsolved(reduced, result->unsolved[i], error));
    if (result->file && !(reduced->file = pool_join(&reduced->pool, "", 0, result->file)))
        return NO_MEMORY(error);
    return result_name_observed(reduced, result->observed, error);
}

static nnm_status fill(const nnm_result *result, nnm_result *reduced, nnm_error *error)
{
    const char *column = reduced->reduced;
    int at_ends = 0;
    int blank = 0;
    TRY(copy_head(result, reduced, error));
    for (int first = 0, end = 1; first < result->row_count; first = end++) {
        while (end < result->row_count && !starts_group(result, end))
            end++;
        const int row = result_largest_row(result, column, first, end);
        blank += row < 0;
        if (row >= 0) {
            TRY(copy_row(result, row, reduced, error));
            at_ends += is_at_end_of_range(reduced, reduced->row_count - 1);
        }
    }
    if (blank > 0)
        TRY(result_add_note(reduced, error, "%d curves have no %s, and are left out", blank,
                            column));
    if (at_ends > 0)
        TRY(result_add_note(reduced, error,
                            "%d of %d curves have their largest %s at an end of the range; a "
                            "wider one may hold a higher peak",
                            at_ends, reduced->row_count, column));
    return NNM_OK;
}

nnm_status nnm_result_reduce(const nnm_result *result, const char *column, nnm_result **reduced,
                             nnm_error *error)
{
    if (!result || !column || !reduced)
        return BAD_INPUT(error, "the result, the column or the place for the new result is NULL");
    *reduced = NULL;
    const int index = result_column(result, column);
    if (index < 0 || result->columns[index].kind == COLUMN_TEXT)
        return BAD_INPUT(error, "%s has no column of numbers named '%s' to reduce by",
                         result->file ? result->file : "the result", column);
    nnm_result *made = result_new(result->analysis, result->model, &result->options,
                                  result->column_count, result->columns);
    if (!made)
        return NO_MEMORY(error);
    made->reduced = made->columns[index].name;
    result_show(made, column);
    const nnm_status status = fill(result, made, error);
    if (status == NNM_OK)
        *reduced = made;
    else
        nnm_result_free(made);
    return status;
}
