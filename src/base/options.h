/* The settings of an analysis. */
#ifndef NNM_BASE_OPTIONS_H
#define NNM_BASE_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/progress.h"

enum method { METHOD_AUTO, METHOD_ESTIMATOR, METHOD_NEWTON, METHOD_SHOOTING, METHOD_RUNGE_KUTTA };

enum drive_kind { DRIVE_FUNDAMENTAL, DRIVE_ALL };

/* `ends` is 0 if not given, 1 for a single value (then from == to), 2 for A:B with A ≠ B. */
struct range {
    int ends;
    double from, to;
};

enum { MAX_LIST = 256 };

struct number_list {
    int count;
    double values[MAX_LIST];
};

/* Plain data: a copy is an assignment. */
struct nnm_options {
    int mode;  /* from 1; default 1 */
    int count; /* of linear modes; 0: ten, or all if there are fewer */
    struct range energy, amplitude, omega, frequency; /* all positive */
    struct range epsilon;                             /* not negative */
    int points;                                       /* of a sweep; default 100 */
    enum method method;
    double tolerance;  /* default 1e-8 */
    int harmonics;     /* 0: the tolerance chooses */
    int max_harmonics; /* the most that the tolerance may choose; default 16384 */
    bool plain;        /* the estimator without acceleration, and without Newton */
    double lambda; /* the estimator's Λ in [0, 1]; NaN: each spring's share of time in contact */
    double cutoff; /* shooting works in the modes up to this many times ω; NaN: chosen */
    bool verify, stability;
    int stability_modes; /* 0: chosen for each orbit */
    bool follow, branches;
    struct number_list at;     /* frequencies, in the unit of the range */
    struct number_list levels; /* factors on the excitation */
    double to;                 /* where a reopened backbone is carried on to; NaN: nowhere */
    int row;                   /* the one row to reopen, from 1; 0: all */
    struct number_list record; /* DOFs whose Fourier coefficients JSON holds */
    bool damped;
    double modal_damping; /* NaN: the model's damping */
    enum drive_kind drive;
    int single_mode; /* that a response is predicted from, from 1; 0: the full response */
    bool no_peaks;
    int saved_harmonics; /* the most that JSON holds of a series; 0: what its size allows */
    uint64_t given;      /* bit i: line i of the table was set, and is not merely its default */
    struct progress progress;
};

struct nnm_options options_default(void);

bool options_given(const struct nnm_options *options, const char *name);

/* Marks an option as not given, default or none, for a result whose rows differ in it. */
void options_unset(struct nnm_options *options, const char *name);

static inline bool options_shoot(const struct nnm_options *options)
{
    return options->method == METHOD_SHOOTING || options->method == METHOD_RUNGE_KUTTA;
}

/* The type of an option's field. */
enum option_kind {
    OPTION_SWITCH,  /* bool */
    OPTION_INTEGER, /* int; 0 until set */
    OPTION_REAL,    /* double; NaN until set */
    OPTION_CHOICE,  /* an enum that counts the words of `value` from 0 */
    OPTION_RANGE,   /* struct range */
    OPTION_LIST,    /* struct number_list */
    OPTION_INTEGERS /* struct number_list of whole numbers */
};

struct option {
    const char *name;
    size_t offset; /* of its field */
    enum option_kind kind;
    const char *value;    /* its placeholder in the help; a choice's words, joined by '|' */
    const char *initial;  /* as a user would spell it, or NULL */
    double low, high;     /* both allowed; DBL_MIN stands for "positive" */
    const char *analyses; /* that it applies to, joined by ' ' */
    const char *help;
};

/* One line of the table in option_table.c, or NULL past its end. */
const struct option *option_at(int index);

enum { OPTION_WORD_SIZE = 32 };

/* Copies word `index` of a choice; false past the last. */
bool option_word(const struct option *option, int index, char word[OPTION_WORD_SIZE]);

#endif
