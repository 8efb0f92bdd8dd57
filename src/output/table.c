/* The table for people: aligned, rounded, and without the columns of detail. */
#include <stdlib.h>
#include <string.h>

#include "base/maths.h"
#include "base/word.h"
#include "output/formats.h"

enum { HEADING = -1, GUTTER = 2, CELL_SIZE = 32, DIGITS = 9, PEAK_DIGITS = 5 };

/* Only the size of these means anything. */
static bool is_estimate(const char *column)
{
    return strcmp(column, "error") == 0 || strcmp(column, "peak_force_error") == 0 ||
           strcmp(column, "defect") == 0;
}

static const char *cell_text(const nnm_result *result, int row, int index, char number[CELL_SIZE])
{
    const struct column *column = &result->columns[index];
    if (row == HEADING)
        return column->name;
    const union cell cell = result_cells(result, row)[index];
    if (column->kind == COLUMN_TEXT)
        return cell.text;
    if (isnan(cell.number))
        return "";
    if (cell.number == 0)
        return "0";
    if (column->kind == COLUMN_INTEGER)
        snprintf(number, CELL_SIZE, "%.15g", cell.number);
    else if (is_estimate(column->name))
        snprintf(number, CELL_SIZE, "%.1e", cell.number);
    else
        snprintf(number, CELL_SIZE, "%#.*g",
                 after_word(column->name, "peak_") ? PEAK_DIGITS : DIGITS, cell.number);
    return number;
}

static int column_width(const nnm_result *result, int index)
{
    int width = 0;
    char number[CELL_SIZE];
    for (int row = HEADING; row < result->row_count; row++)
        width = max_int(width, (int)strlen(cell_text(result, row, index, number)));
    return width;
}

/* Numbers stand to the right and text to the left; blanks are put off, so that none ends a line.
 * Events are long, and come last. */
static void put_row(const nnm_result *result, int row, const int *widths, FILE *stream)
{
    int blanks = 0;
    char number[CELL_SIZE];
    for (int turn = 0; turn < 2 * result->column_count; turn++) {
        const int i = turn % result->column_count;
        const bool is_event = strcmp(result->columns[i].name, "event") == 0;
        if (result->columns[i].detail || is_event != (turn >= result->column_count))
            continue;
        const char *text = cell_text(result, row, i, number);
        const int spare = widths[i] - (int)strlen(text);
        const int before = result->columns[i].kind == COLUMN_TEXT ? 0 : spare;
        blanks += before;
        if (*text) {
            fprintf(stream, "%*s%s", blanks, "", text);
            blanks = 0;
        }
        blanks += spare - before + GUTTER;
    }
    putc('\n', stream);
}

nnm_status write_table(const nnm_result *result, FILE *stream, nnm_error *error)
{
    int *widths = calloc(result->column_count, sizeof *widths);
    if (!widths)
        return NO_MEMORY(error);
    for (int i = 0; i < result->column_count; i++)
        widths[i] = result->columns[i].detail ? 0 : column_width(result, i);
    for (int row = HEADING; row < result->row_count && !ferror(stream); row++)
        put_row(result, row, widths, stream);
    free(widths);
    return NNM_OK;
}
