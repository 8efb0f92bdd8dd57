/* Sorting rows and trends into named lines. */
#include "plot/figure.h"

#include <string.h>

const char *const LINE_KEYS[KEY_COUNT] = {"case", "mode", "level", "branch"};

static bool starts_line(const nnm_result *result, int row)
{
    for (int i = 0; i < KEY_COUNT; i++)
        if (numbers_differ(nnm_result_value(result, row, LINE_KEYS[i]),
                           nnm_result_value(result, row - 1, LINE_KEYS[i])))
            return true;
    return false;
}

struct line *figure_add_line(struct figure *figure, int source, int row)
{
    figure->lines =
        pool_grow(&figure->pool, figure->lines, figure->line_count, sizeof *figure->lines);
    if (!figure->lines)
        return NULL;
    struct line *line = &figure->lines[figure->line_count++];
    *line = (struct line){figure->results[source], source, .first = row};
    for (int k = 0; k < KEY_COUNT; k++)
        line->keys[k] = nnm_result_value(line->result, row, LINE_KEYS[k]);
    return line;
}

static nnm_status add_rows(struct figure *figure, int source, nnm_error *error)
{
    const nnm_result *result = figure->results[source];
    for (int row = 0; row < result->row_count;) {
        struct line *line = figure_add_line(figure, source, row);
        if (!line)
            return NO_MEMORY(error);
        for (row++; row < result->row_count && !starts_line(result, row);)
            row++;
        line->count = row - line->first;
        line->links = TAKE(&figure->pool, enum link, line->count);
        line->rows = TAKE(&figure->pool, int, line->count);
        if (!line->links || !line->rows)
            return NO_MEMORY(error);
        for (int at = 0; at < line->count; at++)
            line->rows[at] = line->first + at;
        line_find_links(line);
    }
    return NNM_OK;
}

/* The main backbone of a part, among the lines from `first` on; a new line if it has no rows. */
static struct line *line_for_trend(struct figure *figure, int source, int first, int part)
{
    for (int i = first; i < figure->line_count; i++) {
        struct line *line = &figure->lines[i];
        if (line->trend_count == 0 && !(line->keys[KEY_BRANCH] > 1) && line_is_in_part(line, part))
            return line;
    }
    const nnm_result *result = figure->results[source];
    struct line *line = figure_add_line(figure, source, result->row_count);
    if (line) {
        line->keys[result_varied_end(result) ? KEY_CASE : KEY_MODE] =
            part ? part : result->options.mode;
        line->keys[KEY_BRANCH] = 1;
    }
    return line;
}

static nnm_status add_trends(struct figure *figure, int source, int first, nnm_error *error)
{
    const nnm_result *result = figure->results[source];
    struct line *line = NULL;
    for (int i = 0; i < result->trend_count; i++) {
        if (!line || result->trend[i].part != result->trend[i - 1].part) {
            line = line_for_trend(figure, source, first, result->trend[i].part);
            if (!line)
                return NO_MEMORY(error);
            line->trend_first = i;
        }
        line->trend_count++;
    }
    return NNM_OK;
}

static nnm_status add_lines(struct figure *figure, int source, nnm_error *error)
{
    const int first = figure->line_count;
    TRY(add_design_curves(figure, source, error));
    if (figure->line_count > first)
        return NNM_OK;
    TRY(add_rows(figure, source, error));
    TRY(add_trends(figure, source, first, error));
    for (struct line *line = figure->lines + first + 1; line < figure->lines + figure->line_count;
         line++) {
        line->follows = !isnan(line->keys[KEY_CASE]);
        for (int k = 0; k < KEY_BRANCH; k++)
            line->follows = line->follows && !numbers_differ(line->keys[k], line[-1].keys[k]);
    }
    return NNM_OK;
}

static nnm_status figure_init(struct figure *figure, int count, nnm_result *const *results,
                              const nnm_plot_style *style, nnm_error *error)
{
    *figure = (struct figure){.result_count = count, .results = results};
    if (count < 1 || !results)
        return BAD_INPUT(error, "there is no result to plot");
    for (int i = 0; i < count; i++) {
        if (!results[i])
            return BAD_INPUT(error, "result %d of those to plot is NULL", i + 1);
        const char *name = results[i]->model->name;
        figure->title = i == 0 || strcmp(name, figure->title) == 0 ? name : "";
    }
    TRY(figure_list_axes(figure, error));
    TRY(figure_find_axes(figure, style->x, style->y, error));
    TRY(figure_take_style(figure, style, error));
    for (int i = 0; i < count; i++)
        TRY(add_lines(figure, i, error));
    for (int i = 0; i < figure->line_count; i++)
        label_line(figure, &figure->lines[i], NULL, figure->lines[i].label);
    figure_colour(figure);
    return figure_find_bands(figure, error);
}

static void thin_lines(struct figure *figure, int most_points)
{
    double points = 0;
    for (int i = 0; i < figure->line_count; i++)
        points += figure->lines[i].count;
    for (int i = 0; points > most_points && i < figure->line_count; i++)
        line_thin(&figure->lines[i], (int)ceil(points / most_points), figure->y->column);
}

double figure_visible_error(const struct figure *figure, const struct plot_axis *axis)
{
    char column[64];
    double largest = 0;
    double doubt = 0;
    snprintf(column, sizeof column, "%s_error", axis->column);
    for (int i = 0; strncmp(column, "peak_", strlen("peak_")) == 0 && i < figure->line_count; i++) {
        const struct line *line = &figure->lines[i];
        for (int at = 0; at < line->count; at++) {
            largest = fmax(largest, line_value(line, at, axis->column));
            doubt = fmax(doubt, line_value(line, at, axis->column) * line_value(line, at, column));
        }
    }
    return doubt > 0.01 * largest ? doubt / largest : 0;
}

bool figure_lacks_stability(const struct figure *figure)
{
    for (int i = 0; i < figure->line_count; i++) {
        const struct line *line = &figure->lines[i];
        if (!isnan(line->keys[KEY_LEVEL]) && !line->result->options.stability)
            return true;
    }
    return false;
}

nnm_status figure_save(file_writer *write, int count, nnm_result *const *results,
                       const nnm_plot_style *style, int most_points, const char *path,
                       nnm_error *error)
{
    if (!path)
        return BAD_INPUT(error, "the path is NULL");
    struct figure figure;
    nnm_status status =
        figure_init(&figure, count, results, style ? style : &(nnm_plot_style){0}, error);
    if (status == NNM_OK) {
        thin_lines(&figure, most_points);
        status = file_save(write, &figure, path, error);
    }
    pool_release(&figure.pool);
    return status;
}
