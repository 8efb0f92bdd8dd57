/* The command `nnm`. A new command is one file, a line below and a line in main.c; a new flag of
 * its own is a line in flags.c. The library's options become flags by themselves. */
#ifndef NNM_CLI_CLI_H
#define NNM_CLI_CLI_H

#include <limits.h>
#include <stdbool.h>

#include "nnm/nnm.h"

#define CHECK(call)                                                                                \
    do {                                                                                           \
        const nnm_status checked = (call);                                                         \
        if (checked != NNM_OK)                                                                     \
            return checked;                                                                        \
    } while (0)

#define REFUSE(error, ...)                                                                         \
    (snprintf((error)->message, sizeof(error)->message, __VA_ARGS__), NNM_BAD_INPUT)
#define OUT_OF_MEMORY(error) ((void)REFUSE(error, "out of memory"), NNM_NO_MEMORY)

enum { MAX_FLAGS = 128, MAX_THREADS = 1024 };

struct flag {
    const char *name;
    const char *value; /* its placeholder; NULL for a switch */
    const char *initial;
    const char *help;
    bool applies; /* to the command that was called */
    bool library; /* an option of the library, not a flag of the command's own */
    const char *given;
};

/* One call of the program. */
struct call {
    const struct command *command;
    int operand_count;
    char **operands;
    int flag_count;
    struct flag flags[MAX_FLAGS];
};

struct command {
    const char *name;
    const char *summary;
    const char *usage; /* what follows the name */
    const char *description;
    const char *example;
    nnm_status (*run)(const struct call *call, nnm_error *error);
};

extern const struct command modes_command;
extern const struct command static_command;
extern const struct command solve_command;
extern const struct command backbone_command;
extern const struct command response_command;
extern const struct command reopen_command;
extern const struct command report_command;
extern const struct command study_command;

/* flags.c */

/* Fills in the flags that exist, none of them given. */
void flags_list(struct call *call);

/* As the user gave it, "true" for a switch, or NULL. */
const char *flag_text(const struct call *call, const char *name);

/* The value, or the default, of a flag that counts from 1 to `most`. */
nnm_status flag_count(const struct call *call, const char *name, int most, int *count,
                      nnm_error *error);

/* For work that is shared among threads: --threads, or else 0 for one a core. */
nnm_status flag_threads(const struct call *call, int *threads, nnm_error *error);

/* arguments.c */

/* Sorts the words after the command into flags and operands; the operands stay in `words`. */
nnm_status arguments_read(struct call *call, int count, char **words, nnm_error *error);

/* The flag's short form, or '\0'. */
char flag_letter(const char *name);

/* laws.c */

extern const char LAWS_PREFACE[];

struct law_key {
    char form[128]; /* as in "gap: d" */
    const char *help, *initial;
};

struct law_key law_key(int law, int index);

/* help.c */

void help_on_program(int count, const struct command *const *commands, FILE *stream);
void help_on_command(const struct call *call);
void help_on_laws(void);

/* manual.c */

void help_as_manual(int count, const struct command *const *commands);

/* destination.c */

/* The folder of `path`, with its last slash; returns the name within it. */
const char *split_path(const char *path, char folder[PATH_MAX]);

/* The file need not exist yet. */
bool are_one_file(const char *a, const char *b);

struct destination {
    const char *path; /* NULL: standard output */
    const char *format;
};

/* Both refuse at once what could not be written after the work, and what would replace an input.
 * `usual_format` is NULL for a file that is no table. */
nnm_status destination_of_result(const struct call *call, struct destination *destination,
                                 nnm_error *error);
nnm_status destination_of_flag(const struct call *call, const char *flag, const char *usual_format,
                               struct destination *destination, nnm_error *error);

nnm_status destination_write(const struct destination *destination, const nnm_result *result,
                             nnm_error *error);

/* plot.c */

/* Each is NULL unless its flag is given. */
struct plot {
    const char *path, *map;
    nnm_plot_style style;
};

/* Refuses before the work what could not be drawn after it. `axes_alone` allows a style without a
 * figure. */
nnm_status plot_prepare(const struct call *call, bool axes_alone, struct plot *plot,
                        nnm_error *error);

/* The axes, units and markers, once it is known what a study varies; `study` may be NULL. */
nnm_status plot_check_style(const struct plot *plot, const nnm_study *study, nnm_error *error);

/* Draws what was asked for of a result that came with this status; returns that of the whole. */
nnm_status plot_draw(const struct plot *plot, nnm_result *result, nnm_status status,
                     nnm_error *error);

/* Refuses standard output, and a name whose ending promises another format. */
nnm_status plot_check_ending(const char *flag, const char *path, const char *ending,
                             nnm_error *error);

/* reduce.c */

nnm_status reduce_check(const struct call *call, nnm_error *error);

/* Replaces the result by its peaks if those were asked for, and by NULL on failure. */
nnm_status reduce_result(const struct call *call, nnm_result **result, nnm_error *error);

/* progress.c */

struct watch {
    bool quiet, terminal, on_screen;
    double next_time; /* in seconds; nothing is shown before it */
};

/* From here on, long phases show on standard error, and Ctrl-C cancels the analysis. */
void progress_begin(struct watch *watch, bool quiet, nnm_options *options);
void progress_end(struct watch *watch);

/* What `progress_begin` gives the options, unless they are NULL. Its context is the watch. */
nnm_progress_function watch_report;

/* job.c: the common course of a command that analyses one model */

enum { MAX_RECORDED = 256, MAX_MODES = 256 };

struct job {
    const struct call *call;
    struct destination destination, history;
    int samples; /* of the history; 0: none is wanted */
    struct plot plot;
    nnm_model *model;
    nnm_options *options;
    nnm_solver *solver;
    nnm_result *saved; /* the second operand, when it is reopened */
    nnm_result *result;
    int recorded_count;
    int recorded[MAX_RECORDED]; /* the DOFs of --record */
    int mode_count;             /* 0 unless --mode lists several */
    int modes[MAX_MODES];
    int threads;
};

/* Writes a result that came with this status, and its notes; returns the status of the whole. */
nnm_status deliver(const struct call *call, const struct destination *destination,
                   const nnm_result *result, nnm_status status, nnm_error *error);

/* A NULL `analysis` reopens a saved result. */
nnm_status job_run(const struct call *call, nnm_analysis *analysis, nnm_error *error);

/* history.c */

nnm_status history_prepare(struct job *job, nnm_error *error);

/* Writes what was asked for of a result that came with this status; returns that of the whole. */
nnm_status history_write(const struct job *job, nnm_status status, nnm_error *error);

/* shape.c: the first two refuse before the work; the last is as `plot_draw` */

nnm_status shape_prepare(const struct call *call, nnm_error *error);
nnm_status shape_check_model(const struct job *job, nnm_error *error);
nnm_status shape_draw(const struct job *job, nnm_status status, nnm_error *error);

#endif
