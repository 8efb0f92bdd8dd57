/* Design curves: lines across the cases of a study, along one of its varied values. */
#include <stdlib.h>
#include <string.h>

#include "base/word.h"
#include "plot/figure.h"

enum { MOST_VALUES = 256 };

bool is_varied(const nnm_result *result, const char *column)
{
    for (int i = 1; i < result_varied_end(result); i++)
        if (same_word(column, result->columns[i].name))
            return result->columns[i].kind != COLUMN_TEXT && !same_word(column, "mode");
    return false;
}

static bool cells_differ(const nnm_result *result, int column, int row, int other)
{
    const union cell a = result_cells(result, row)[column];
    const union cell b = result_cells(result, other)[column];
    return result->columns[column].kind == COLUMN_TEXT ? strcmp(a.text, b.text) != 0
                                                       : numbers_differ(a.number, b.number);
}

/* Ascending. */
static int list_values(const nnm_result *result, const char *column, double values[MOST_VALUES])
{
    int count = 0;
    for (int row = 0; row < result->row_count && count < MOST_VALUES; row++) {
        const double value = nnm_result_value(result, row, column);
        int at = 0;
        while (at < count && values[at] < value)
            at++;
        if (isnan(value) || (at < count && values[at] == value))
            continue;
        memmove(values + at + 1, values + at, (count++ - at) * sizeof *values);
        values[at] = value;
    }
    return count;
}

int count_values(const nnm_result *result, const char *column)
{
    double values[MOST_VALUES];
    return list_values(result, column, values);
}

bool goes_by_ratios(const nnm_result *result, const char *column)
{
    double values[MOST_VALUES];
    const int count = list_values(result, column, values);
    if (count < 3 || values[0] <= 0 || values[count - 1] < 10 * values[0])
        return false;
    const double middle = sqrt(values[(count - 1) / 2]) * sqrt(values[count / 2]);
    return log(middle / values[0]) / log(values[count - 1] / values[0]) - 0.5 <
           0.5 - (middle - values[0]) / (values[count - 1] - values[0]);
}

/* Rows of one curve agree in all that was asked for, but the value that it runs along. */
static bool belongs_to(const struct line *line, int row)
{
    const nnm_result *result = line->result;
    for (int i = result_varied_end(result) - 1; i > 0; i--)
        if (cells_differ(result, i, row, line->first) &&
            !same_word(result->columns[i].name, line->along->column))
            return false;
    return !numbers_differ(nnm_result_value(result, row, "level"), line->keys[KEY_LEVEL]) &&
           !(result->options.at.count > 1 && !result->reduced &&
             fabs(nnm_result_value(result, row, "omega") /
                      nnm_result_value(result, line->first, "omega") -
                  1) > 1e-12);
}

static struct line *line_for(struct figure *figure, int source, int first, int row,
                             const struct plot_axis *along)
{
    for (int i = figure->line_count - 1; i >= first; i--)
        if (belongs_to(&figure->lines[i], row))
            return &figure->lines[i];
    struct line *line = figure_add_line(figure, source, row);
    if (line) {
        line->along = along;
        line->keys[KEY_CASE] = line->keys[KEY_BRANCH] = NAN;
    }
    return line;
}

/* Of several rows of one case, the one stays in which the other axis is largest. */
static nnm_status add_point(struct figure *figure, struct line *line, int row, nnm_error *error)
{
    const struct plot_axis *other = line->along == figure->x ? figure->y : figure->x;
    const int last = line->count - 1;
    if (line_value(line, last, "case") == nnm_result_value(line->result, row, "case")) {
        const double held = line_value(line, last, other->column);
        figure->largest = other;
        if (isnan(held) || nnm_result_value(line->result, row, other->column) > held)
            line->rows[last] = row;
        return NNM_OK;
    }
    line->rows = pool_grow(&figure->pool, line->rows, line->count, sizeof row);
    if (!line->rows)
        return NO_MEMORY(error);
    line->rows[line->count++] = row;
    return NNM_OK;
}

struct ranked {
    double value;
    int row;
};

static int by_value(const void *first, const void *second)
{
    const struct ranked *a = first;
    const struct ranked *b = second;
    return a->value < b->value ? -1 : a->value > b->value ? 1 : a->row - b->row;
}

static nnm_status join_in_order(struct figure *figure, struct line *line, nnm_error *error)
{
    struct ranked *ranked = TAKE(&figure->pool, struct ranked, line->count);
    line->links = TAKE(&figure->pool, enum link, line->count);
    if (!ranked || !line->links)
        return NO_MEMORY(error);
    for (int at = 0; at < line->count; at++)
        ranked[at] = (struct ranked){line_value(line, at, line->along->column), line->rows[at]};
    qsort(ranked, line->count, sizeof *ranked, by_value);
    for (int at = 0; at < line->count; at++)
        line->rows[at] = ranked[at].row;
    for (int at = 1; at < line->count; at++)
        line->links[at] =
            line_value(line, at - 1, "stable") == 0 && line_value(line, at, "stable") == 0
                ? LINK_DASHED
                : LINK_SOLID;
    return NNM_OK;
}

nnm_status add_design_curves(struct figure *figure, int source, nnm_error *error)
{
    const nnm_result *result = figure->results[source];
    const struct plot_axis *along = is_varied(result, figure->x->column) ? figure->x : figure->y;
    const int first = figure->line_count;
    if (!is_varied(result, along->column))
        return NNM_OK;
    struct line *line = NULL;
    for (int row = 0; row < result->row_count; row++) {
        if (!line || !belongs_to(line, row))
            line = line_for(figure, source, first, row, along);
        TRY(line ? add_point(figure, line, row, error) : NO_MEMORY(error));
    }
    for (int i = first; i < figure->line_count; i++)
        TRY(join_in_order(figure, &figure->lines[i], error));
    if (result->reduced && !figure->largest)
        figure->largest = figure_axis(figure, result->reduced);
    return NNM_OK;
}
