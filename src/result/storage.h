/* How a result is stored, for its getters and its writers. */
#ifndef NNM_RESULT_STORAGE_H
#define NNM_RESULT_STORAGE_H

#include "result/result.h"

/* A fact or a row's list, in the order in which they were added. */
struct named_numbers {
    struct named_numbers *next;
    const char *name;
    int count;
    double values[];
};

union cell {
    double number;
    const char *text; /* never NULL */
};

enum { JSON_FORMAT = 1, SIGNAL_KINDS = NNM_FORCE + 1 };

struct stored_signal {
    int index; /* of its DOF or spring, from 1 */
    const double *cosines, *sines;
};

/* What a file keeps of an orbit: the series of some signals, each with harmonics + 1 terms. */
struct stored_orbit {
    int harmonics;
    int counts[SIGNAL_KINDS]; /* by nnm_signal */
    struct stored_signal *signals[SIGNAL_KINDS];
};

/* A kind of signal in JSON, and what its index counts. */
static inline const char *signal_key(int kind)
{
    return kind == NNM_DISPLACEMENT ? "displacement" : kind == NNM_STRAIN ? "strain" : "force";
}

static inline const char *signal_owner(int kind)
{
    return kind == NNM_DISPLACEMENT ? "dof" : "spring";
}

struct row {
    nnm_orbit *orbit;
    const struct stored_orbit *stored; /* in place of the orbit, in a row read from a file */
    struct named_numbers *lists;
};

struct nnm_result {
    struct pool pool;
    const char *analysis;
    nnm_model *model;
    struct nnm_options options;
    int column_count;
    struct column *columns;
    int row_count, row_room;
    struct row *rows;
    union cell *cells;   /* [row][column] */
    double *mode_shapes; /* [row][dof] of linear modes; else NULL */
    int note_count, note_room;
    const char **notes;
    struct named_numbers *facts;
    int unsolved_count;
    struct unsolved *unsolved;
    int trend_count;
    struct trend_point *trend;
    const struct sketch *sketch; /* that was read with it, or NULL */
    const char *observed;        /* its name; never NULL */
    const char *reduced; /* the column of whose largest values these are the rows, or NULL */
    const char *file;    /* that the result was read from, or NULL */
};

static inline union cell *result_cells(const nnm_result *result, int row)
{
    return result->cells + (size_t)row * result->column_count;
}

/* A study's varied values are the columns from 1 up to this one; 0 in any other result. */
int result_varied_end(const nnm_result *result);

/* −1 if there is none. */
int result_column(const nnm_result *result, const char *name);

/* Among the rows from `first` up to `end`; −1 if none has a value. */
int result_largest_row(const nnm_result *result, const char *column, int first, int end);

/* What a row would have in that column; NaN if a trend has no such quantity. */
double trend_value(const struct trend_point *point, const char *column);

#endif
