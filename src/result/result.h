/* Building the table that an analysis returns. */
#ifndef NNM_RESULT_RESULT_H
#define NNM_RESULT_RESULT_H

#include "base/options.h"
#include "model/model.h"

enum column_kind { COLUMN_REAL, COLUMN_INTEGER, COLUMN_TEXT };

struct column {
    const char *name;
    enum column_kind kind;
    bool detail; /* left out of the readable table, to keep it narrow */
};

/* What the result needs to know of an orbit, which starts with this: how to free it. */
struct orbit_handle {
    void (*release)(nnm_orbit *orbit);
};

/* `analysis` is the command's name. The result shares the model and copies the options and the
 * columns; options may be NULL. NULL if memory runs out. */
nnm_result *result_new(const char *analysis, nnm_model *model, const struct nnm_options *options,
                       int column_count, const struct column *columns);

/* Appends a row of NaN and empty texts. The result owns the orbit (or NULL), on failure too. */
nnm_status result_add_row(nnm_result *result, nnm_orbit *orbit, nnm_error *error);

/* Does nothing if the result has no such column. */
void result_set(nnm_result *result, int row, const char *column, double value);

/* Lets the readable table show a column that was a detail. */
void result_show(nnm_result *result, const char *column);

/* Adds to a cell of text; several entries are joined by ';'. */
nnm_status result_add_text(nnm_result *result, int row, const char *column, const char *text,
                           nnm_error *error);

nnm_status result_add_note(nnm_result *result, nnm_error *error, const char *format, ...)
    PRINTF_LIKE(3);

/* Values of a column that were asked for on a branch and not solved. */
struct unsolved {
    int branch;
    const char *column;
    double from, to;
    int part; /* the case, or else the mode, in a table of several; otherwise 0 */
};

nnm_status result_add_unsolved(nnm_result *result, struct unsolved range, nnm_error *error);

/* A point of a backbone's smooth trend, which stands in where no orbit was found. It is no row. */
struct trend_point {
    double energy, amplitude, omega, epsilon;
    int part;     /* as in struct unsolved */
    bool resumes; /* not joined to the point before */
};

nnm_status result_add_trend(nnm_result *result, struct trend_point point, nnm_error *error);

/* A number that belongs to the whole result, such as the observed DOF; JSON lists them. */
nnm_status result_add_fact(nnm_result *result, const char *name, double value, nnm_error *error);

nnm_status result_name_observed(nnm_result *result, const char *name, nnm_error *error);

/* Numbers that belong to one row, such as each spring's Λ; JSON holds them beside the columns. */
nnm_status result_add_list(nnm_result *result, int row, const char *name, int count,
                           const double *values, nnm_error *error);

#endif
