/* Rows of numbers as programs and spreadsheets write them: between blanks, commas or semicolons,
 * with decimal points or commas, under title lines and among comments and empty rows. */
#ifndef NNM_IO_MATRIX_TABLE_H
#define NNM_IO_MATRIX_TABLE_H

#include "io/source.h"

/* Plain data: a copy can look ahead. */
struct table {
    const struct source *source;
    const char *row, *next;
    const char *last_number;
    char point;
    int width; /* unless it is 0, what follows that many cells is passed over */
};

/* Starts at the first row of numbers. */
struct table table_start(const struct source *source);

/* Counts the cells of the next row, 0 past the last, and stores the first `room` of them. */
nnm_status table_next(struct table *table, int room, double *cells, int *count, nnm_error *error);

/* The same for a row that must have `width` cells, laid out as `layout` says. */
nnm_status table_next_exactly(struct table *table, int width, double *cells, const char *layout,
                              bool *found, nnm_error *error);

/* Whether the rows are a row index, a column index and a value, and not those of a full matrix.
 * Each index takes `index_width` cells: 1, or 2 for a node and a direction. */
bool table_lists_entries(const struct source *source, int index_width);

/* Whether a cell holds a whole number from `low` to `high`. */
static inline bool is_whole(double cell, int low, int high)
{
    return cell >= low && cell <= high && cell == (int)cell;
}

#define BAD_ROW(table, error, ...) BAD_TEXT((table)->source, (table)->row, error, __VA_ARGS__)

#endif
