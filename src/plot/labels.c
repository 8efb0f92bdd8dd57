/* Lines are named by their file if there are several, and by what tells them apart within it. */
#include <string.h>

#include "base/text.h"
#include "base/word.h"
#include "plot/figure.h"

static void extend(char *label, const char *format, ...) PRINTF_LIKE(2);

static void extend(char *label, const char *format, ...)
{
    size_t used = strlen(label);
    if (used > 0 && used + sizeof ", " < LABEL_SIZE)
        used += snprintf(label + used, LABEL_SIZE - used, ", ");
    va_list arguments;
    va_start(arguments, format);
    text_format(label + used, LABEL_SIZE - used, format, arguments);
    va_end(arguments);
}

/* Whether a neighbour differs from the line in its branch alone. */
static bool shares_family(const struct figure *figure, const struct line *line)
{
    const int own = (int)(line - figure->lines);
    for (int other = own - 1; other <= own + 1; other += 2) {
        bool same =
            other >= 0 && other < figure->line_count && figure->lines[other].source == line->source;
        for (int k = 0; same && k < KEY_BRANCH; k++)
            same = !numbers_differ(line->keys[k], figure->lines[other].keys[k]);
        if (same)
            return true;
    }
    return false;
}

/* Without the folders that the files of all results have in common. */
static const char *own_part_of_path(const struct figure *figure, const nnm_result *result)
{
    const char *own = result->file;
    for (const char *slash = strchr(own, '/'); slash; slash = strchr(own, '/')) {
        for (int i = 0; i < figure->result_count; i++) {
            const char *other = figure->results[i]->file;
            if (other && strncmp(other, result->file, slash + 1 - result->file) != 0)
                return own;
        }
        own = slash + 1;
    }
    return own;
}

static void name_source(const struct figure *figure, const nnm_result *result, char *label)
{
    const char *name = *figure->title ? "" : result->model->name;
    if (result->file)
        name = own_part_of_path(figure, result);
    const char *dot = strrchr(name, '.');
    const int length = dot && same_word(dot, ".json") ? (int)(dot - name) : (int)strlen(name);
    extend(label, "%.*s", min_int(length, LABEL_SIZE / 2), name);
}

static bool is_left_out(const char *column, const char *but)
{
    return but && same_word(column, but);
}

static bool lines_differ_in(const struct figure *figure, const struct line *line, int key)
{
    for (int i = 0; i < figure->line_count; i++)
        if (figure->lines[i].source == line->source &&
            numbers_differ(figure->lines[i].keys[key], line->keys[key]))
            return true;
    return false;
}

static void name_value(const struct figure *figure, const struct line *line, const char *column,
                       char *label)
{
    const struct plot_axis *axis = figure_axis(figure, column);
    const char *text = nnm_result_text(line->result, line->first, column);
    if (text || !axis)
        extend(label, "%s = %s", column, text ? text : "");
    else
        extend(label, "%s = %g%s%s", column,
               axis->factor * nnm_result_value(line->result, line->first, column),
               axis->unit ? " " : "", axis->unit ? axis->unit : "");
}

/* A case that has only a trend has no row to give its values. */
static void name_case(const struct figure *figure, const struct line *line, const char *but,
                      char *label)
{
    const nnm_result *result = line->result;
    if (line->count == 0)
        extend(label, "case %g", line->keys[KEY_CASE]);
    for (int i = 1; line->count > 0 && i < result_varied_end(result); i++) {
        const char *column = result->columns[i].name;
        if (!same_word(column, "mode") && !is_left_out(column, but) &&
            !(line->along && same_word(column, line->along->column)))
            name_value(figure, line, column, label);
    }
    for (int k = KEY_MODE; k <= KEY_LEVEL; k++)
        if (!isnan(line->keys[k]) && !is_left_out(LINE_KEYS[k], but) &&
            (lines_differ_in(figure, line, k) || (k == KEY_MODE && !*label && !but)))
            extend(label, "%s %g", LINE_KEYS[k], line->keys[k]);
    if (line->along && result->options.at.count > 0 && !result->reduced)
        name_value(figure, line, result->options.omega.ends ? "omega" : "frequency", label);
}

static void name_branch(const struct figure *figure, const struct line *line, const char *but,
                        char *label)
{
    bool named = false;
    for (int k = KEY_MODE; k < KEY_COUNT; k++) {
        if (isnan(line->keys[k]) || (k == KEY_BRANCH && named && !shares_family(figure, line)))
            continue;
        if (!is_left_out(LINE_KEYS[k], but) && !(but && k == KEY_BRANCH))
            extend(label, "%s %g", LINE_KEYS[k], line->keys[k]);
        named = true;
    }
    if (!but && line_value(line, 0, "isola") == 1)
        extend(label, "isola");
    if (!but && line_value(line, 0, "periods") > 1)
        extend(label, "%g periods", line_value(line, 0, "periods"));
}

void label_line(const struct figure *figure, const struct line *line, const char *but,
                char label[LABEL_SIZE])
{
    *label = '\0';
    if (figure->result_count > 1)
        name_source(figure, line->result, label);
    (result_varied_end(line->result) ? name_case : name_branch)(figure, line, but, label);
    if (line->result->options.single_mode)
        extend(label, "approximation");
}
