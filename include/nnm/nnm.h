/* nnm: nonlinear normal modes of structures with bumpers, gaps and other non-smooth springs.
 *
 *     M ü + K u + ε Bᵀ σ(B u) = F
 *
 * DOFs, modes and springs count from 1, as in model files; rows and columns of a result count
 * from 0. Every `nnm_X_new` returns NULL when memory runs out, and every `nnm_X_free` accepts NULL.
 * Handles may be freed in any order. The library never prints and never exits. Different solvers
 * may run on different threads, on the same model too.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef NNM_H
#define NNM_H

#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define NNM_API __attribute__((visibility("default")))
#else
#define NNM_API
#endif

/* ---- Status ---- */

typedef enum nnm_status {
    NNM_OK = 0,
    NNM_NOT_CONVERGED = 1, /* not everything asked for was solved; the result holds what was */
    NNM_BAD_INPUT = 2,
    NNM_CANCELLED = 3, /* by the progress callback; the result holds what was done */
    NNM_NO_MEMORY = 4,
    NNM_WRITE_FAILED = 5
} nnm_status;

/* Filled in by a call that does not return NNM_OK. Pass NULL to do without the message. */
typedef struct nnm_error {
    char message[1024];
} nnm_error;

NNM_API const char *nnm_version(void);

/* The numerical libraries in use and their versions, one a line, cut to `size` bytes. */
NNM_API void nnm_library_versions(char *text, size_t size);

/* Sets the threads of OpenBLAS, for the whole process. Many springs are shared among as many. */
NNM_API void nnm_set_blas_threads(int threads);

/* ---- Model: fixed from the moment that a solver uses it ---- */

typedef struct nnm_model nnm_model;

typedef enum nnm_matrix { NNM_MASS = 0, NNM_STIFFNESS = 1, NNM_DAMPING = 2 } nnm_matrix;
typedef enum nnm_side { NNM_NEGATIVE = 0, NNM_POSITIVE = 1, NNM_BOTH = 2 } nnm_side;

/* A spring's strain, Σ weights[i]·u[dofs[i]]: one row of B. NULL weights are all 1. */
typedef struct nnm_strain {
    int count;
    const int *dofs;
    const double *weights;
} nnm_strain;

/* Callbacks must be Lipschitz and derive from a potential. Where one returns NaN, that point is
 * not solved. */
typedef double nnm_law_function(double strain, void *context);
typedef void nnm_field_function(const double *displacement, double *force, void *context);

NNM_API nnm_status nnm_model_read(const char *path, nnm_model **model, nnm_error *error);

/* Reads a model from YAML text. Paths in it are relative to `folder` (NULL: the current one). */
NNM_API nnm_status nnm_model_parse(const char *text, const char *folder, nnm_model **model,
                                   nnm_error *error);

/* Adds keys of a model file to a model that has its matrices: any but `mass`, `stiffness`, `dofs`,
 * `beam` and `damping`. After a failure the model may have some of them. */
NNM_API nnm_status nnm_model_amend(nnm_model *model, const char *text, const char *folder,
                                   nnm_error *error);

/* A DOF, and a vector with room for all DOFs, from any form that a model file takes for them. */
NNM_API nnm_status nnm_model_parse_dof(nnm_model *model, const char *text, int *dof,
                                       nnm_error *error);
NNM_API nnm_status nnm_model_parse_vector(nnm_model *model, const char *text, double *vector,
                                          nnm_error *error);

/* An empty model. The first matrix that is set fixes the number of DOFs. */
NNM_API nnm_model *nnm_model_new(void);
NNM_API void nnm_model_free(nnm_model *model);

NNM_API nnm_status nnm_model_set_name(nnm_model *model, const char *name, nnm_error *error);
NNM_API nnm_status nnm_model_set_diagonal(nnm_model *model, nnm_matrix which, int size,
                                          const double *diagonal, nnm_error *error);
NNM_API nnm_status nnm_model_set_dense(nnm_model *model, nnm_matrix which, int size,
                                       const double *entries, nnm_error *error);

/* Both triangles, in any order, counting from 1; repeated entries add up. */
NNM_API nnm_status nnm_model_set_sparse(nnm_model *model, nnm_matrix which, int size, size_t count,
                                        const int *rows, const int *columns, const double *values,
                                        nnm_error *error);

/* Holds these DOFs as supports, and keeps the constraints of any Lagrange multipliers among the
 * rows. Every DOF keeps its number. Call it once, after mass and stiffness and before springs and
 * loads. */
NNM_API nnm_status nnm_model_constrain(nnm_model *model, int count, const int *held,
                                       nnm_error *error);

NNM_API nnm_status nnm_model_set_epsilon(nnm_model *model, double epsilon, nnm_error *error);
NNM_API nnm_status nnm_model_set_observed(nnm_model *model, int dof, nnm_error *error);
NNM_API nnm_status nnm_model_observe_strain(nnm_model *model, nnm_strain strain, nnm_error *error);
NNM_API nnm_status nnm_model_add_load(nnm_model *model, int dof, double force, nnm_error *error);

/* The field of an `nnm_value` that a parameter is read from. */
typedef enum nnm_value_type {
    NNM_NUMBER = 0,   /* `number` */
    NNM_WORD = 1,     /* `word`; if that is NULL, its position from 0 in `number` */
    NNM_NUMBERS = 2,  /* `count` of them in `numbers` */
    NNM_POINTS = 3,   /* `count` pairs in `numbers`, one pair after another */
    NNM_STRAINS = 4,  /* `count` of them in `strains` */
    NNM_FUNCTION = 5, /* `function`, from the strains to their forces, and its `context` */
    NNM_ROWS = 6      /* `count` rows in `numbers`, each as long as `number` says */
} nnm_value_type;

/* One parameter of an element, as in {"gap", .number = 0.5}. The other fields stay zero. */
typedef struct nnm_value {
    const char *name;
    double number;
    const char *word;
    int count;
    const double *numbers;
    const nnm_strain *strains;
    nnm_field_function *function;
    void *context;
} nnm_value;

/* Adds an element of any kind, by the `law` and the keys that it has in a model file; there the
 * parameter "strain" is `dof`, `between` or `row`. Each of its strains counts as a spring. The
 * values are copied, and those left out take their defaults. */
NNM_API nnm_status nnm_model_add_element(nnm_model *model, const char *law, int count,
                                         const nnm_value *values, nnm_error *error);

/* The kinds of element and their parameters, counting from 0, for help texts and bindings. Past
 * the last, these return NULL or 0. */
NNM_API int nnm_element_count(void);
NNM_API const char *nnm_element_name(int element);
NNM_API const char *nnm_element_help(int element);
NNM_API int nnm_element_fits_a_file(int element); /* 0 if it takes a function */
NNM_API int nnm_parameter_count(int element);
NNM_API const char *nnm_parameter_name(int element, int parameter);
NNM_API nnm_value_type nnm_parameter_type(int element, int parameter);
NNM_API const char *nnm_parameter_default(int element, int parameter); /* NULL if required */
NNM_API const char *nnm_parameter_help(int element, int parameter);
NNM_API const char *nnm_parameter_word(int element, int parameter, int word); /* that it may be */

/* Such as "k"; of a list, its first item; NULL for a word, strains or a function. */
NNM_API const char *nnm_parameter_placeholder(int element, int parameter);

/* Shorthands for `nnm_model_add_element`. */
NNM_API nnm_status nnm_model_add_unilateral(nnm_model *model, nnm_strain strain, nnm_side side,
                                            double stiffness, double gap, double exponent,
                                            nnm_error *error);

/* σ = coefficients[0]·γ + coefficients[1]·γ² + … */
NNM_API nnm_status nnm_model_add_polynomial(nnm_model *model, nnm_strain strain, int count,
                                            const double *coefficients, nnm_error *error);
NNM_API nnm_status nnm_model_add_table(nnm_model *model, nnm_strain strain, int count,
                                       const double *strains, const double *forces,
                                       nnm_error *error);

/* The caller's own law. `typical` is a strain of the size at which the law bends. */
NNM_API nnm_status nnm_model_add_law(nnm_model *model, nnm_strain strain, nnm_law_function *law,
                                     void *context, double typical, nnm_error *error);

/* A general force ε·G(u) that reads and loads `count` DOFs, in the order of `dofs` (NULL: the
 * first `count`). It counts as `count` springs. `typical` is a displacement at which G bends. */
NNM_API nnm_status nnm_model_add_field(nnm_model *model, int count, const int *dofs,
                                       nnm_field_function *field, void *context, double typical,
                                       nnm_error *error);

/* Damping acts in `nnm_response` and in damped modes, the excitation in `nnm_response` alone. */
NNM_API nnm_status nnm_model_set_rayleigh(nnm_model *model, double alpha, double beta,
                                          nnm_error *error);
NNM_API nnm_status nnm_model_set_modal_damping(nnm_model *model, double ratio, nnm_error *error);

/* A ratio for each of the lowest modes. The last holds for all the others. */
NNM_API nnm_status nnm_model_set_modal_ratios(nnm_model *model, int count, const double *ratios,
                                              nnm_error *error);

/* Adds the force amplitude·cos(ωt + phase), with the phase in radians. */
NNM_API nnm_status nnm_model_add_excitation(nnm_model *model, int dof, double amplitude,
                                            double phase, nnm_error *error);

/* What s(t) = amplitude·cos(harmonic·ωt + phase) stands for. */
typedef enum nnm_source {
    NNM_HARMONIC = 0, /* a force on the DOF `place` */
    NNM_UNBALANCE = 1, /* the force (harmonic·ω)²·s on it; the amplitude is a mass times a radius */
    NNM_MOVING_GAP = 2 /* a motion of the stop: the spring `place` has the strain B u − s */
} nnm_source;

NNM_API nnm_status nnm_model_add_source(nnm_model *model, nnm_source source, int place,
                                        int harmonic, double amplitude, double phase,
                                        nnm_error *error);

NNM_API const char *nnm_model_name(const nnm_model *model);
NNM_API int nnm_model_dofs(const nnm_model *model);
NNM_API int nnm_model_springs(const nnm_model *model);

/* What suits it in `nnm_set_blas_threads`: one for each core if it has many springs, else 1. */
NNM_API int nnm_model_threads(const nnm_model *model);

/* The DOF that text names: a number, NODE.DIRECTION such as 212.z, or x=0.7 on a beam. A label
 * that stands for several equations names their mean, which has a number beyond the last DOF's. */
NNM_API nnm_status nnm_model_find_dof(const nnm_model *model, const char *text, int *dof,
                                      nnm_error *error);

/* ---- Options: named as the command's flags, without the dashes ---- */

typedef struct nnm_options nnm_options;

/* `done` runs from 0 to 1 in each phase. Non-zero cancels. */
typedef int nnm_progress_function(const char *phase, double done, void *context);

NNM_API nnm_options *nnm_options_new(void);
NNM_API void nnm_options_free(nnm_options *options);

/* Values are spelled as on the command line: "2", "0.5:100", "1,4", "newton", "true". NULL restores
 * the default. A value that is refused changes nothing. */
NNM_API nnm_status nnm_options_set(nnm_options *options, const char *name, const char *value,
                                   nnm_error *error);
NNM_API nnm_status nnm_options_set_number(nnm_options *options, const char *name, double value,
                                          nnm_error *error);
NNM_API nnm_status nnm_options_set_range(nnm_options *options, const char *name, double from,
                                         double to, nnm_error *error);
NNM_API void nnm_options_set_progress(nnm_options *options, nnm_progress_function *progress,
                                      void *context);

/* The options that exist, counting from 0, for help texts and bindings. */
NNM_API int nnm_option_count(void);
NNM_API const char *nnm_option_name(int option);
NNM_API const char *nnm_option_placeholder(int option); /* such as "N"; NULL for a switch */
NNM_API const char *nnm_option_default(int option);     /* NULL if it has no fixed one */
NNM_API const char *nnm_option_help(int option);
NNM_API int nnm_option_applies(int option, const char *analysis); /* such as "backbone" */

/* The one of `words` that `word` is likely a slip for, or NULL. */
NNM_API const char *nnm_nearest_word(const char *word, int count, const char *const *words);

/* ---- Solver: keeps the linear set-up and the FFT plans between calls ---- */

typedef struct nnm_solver nnm_solver;
typedef struct nnm_result nnm_result;

NNM_API nnm_solver *nnm_solver_new(nnm_model *model);
NNM_API void nnm_solver_free(nnm_solver *solver);

/* Turns to another model. The linear set-up is reused where the matrices, the springs' places and
 * the loads are the same, and results have the very digits that a new solver would give. */
NNM_API nnm_status nnm_solver_set_model(nnm_solver *solver, nnm_model *model, nnm_error *error);

/* Lets the solver refine the points of a traced curve on that many threads; 0 is one a core, and
 * the default is 1. The digits do not depend on it. Callbacks stay on the caller's thread. */
NNM_API void nnm_solver_set_threads(nnm_solver *solver, int threads);

/* Each analysis sets *result, to NULL if there is nothing to show. NULL options are defaults. */
typedef nnm_status nnm_analysis(nnm_solver *solver, const nnm_options *options, nnm_result **result,
                                nnm_error *error);

NNM_API nnm_analysis nnm_modes;    /* linear modes about the rest state */
NNM_API nnm_analysis nnm_static;   /* the rest state */
NNM_API nnm_analysis nnm_solve;    /* one point of a main backbone */
NNM_API nnm_analysis nnm_backbone; /* a sweep along it */
NNM_API nnm_analysis nnm_response; /* the response to the excitation, over a range of frequencies */

/* Runs an analysis for each of `count` modes, on that many threads at once (0: one a core), into
 * one result. Callback laws are then called from several threads. */
NNM_API nnm_status nnm_each_mode(nnm_analysis *analysis, nnm_model *model,
                                 const nnm_options *options, int count, const int *modes,
                                 int threads, nnm_result **result, nnm_error *error);

/* ---- Result: a table with named columns ---- */

typedef struct nnm_orbit nnm_orbit;

NNM_API void nnm_result_free(nnm_result *result);
NNM_API int nnm_result_rows(const nnm_result *result);
NNM_API int nnm_result_columns(const nnm_result *result);
NNM_API const char *nnm_result_column_name(const nnm_result *result, int column);
NNM_API int nnm_result_column_is_integer(const nnm_result *result, int column);

/* NaN where there is no such cell, or it holds no number. */
NNM_API double nnm_result_value(const nnm_result *result, int row, const char *column);

/* Copies a number for each row. Returns 0 instead if there is no such column, or it holds text. */
NNM_API int nnm_result_column_values(const nnm_result *result, int column, double *values);

/* The cell of a column of text, such as "event"; NULL for any other. */
NNM_API const char *nnm_result_text(const nnm_result *result, int row, const char *column);

/* A number that belongs to the whole result, such as "observed"; NaN if there is none. */
NNM_API double nnm_result_fact(const nnm_result *result, const char *name);

/* What `amplitude` and `peak_acceleration` are of, such as "node 212.z". Empty if that is not
 * known, or if the rows differ in it, which then have it as the column "observed_name". */
NNM_API const char *nnm_result_observed(const nnm_result *result);

/* Numbers that belong to a row, such as "lambdas", owned by the result; NULL if there are none. */
NNM_API const double *nnm_result_list(const nnm_result *result, int row, const char *name,
                                      int *count);

/* What the user should be told: warnings, and each range that was not solved, with the reason. */
NNM_API int nnm_result_notes(const nnm_result *result);
NNM_API const char *nnm_result_note(const nnm_result *result, int note);

/* The row's periodic motion, owned by the result; NULL if the row has none. */
NNM_API const nnm_orbit *nnm_result_orbit(const nnm_result *result, int row);

/* A table without orbits that has, for each case, mode and level, the row in which a column is
 * largest. */
NNM_API nnm_status nnm_result_reduce(const nnm_result *result, const char *column,
                                     nnm_result **reduced, nnm_error *error);

/* `format` is "table", "csv" or "json". */
NNM_API nnm_status nnm_result_write(const nnm_result *result, const char *format, FILE *stream,
                                    nnm_error *error);

/* The same into a file, which is replaced whole or not at all. */
NNM_API nnm_status nnm_result_save(const nnm_result *result, const char *format, const char *path,
                                   nnm_error *error);

/* Reads a result that was saved as JSON. Its rows have no orbits, but keep their Fourier
 * coefficients for `nnm_report` and for being written again. */
NNM_API nnm_status nnm_result_read(const char *path, nnm_result **result, nnm_error *error);

/* Solves the points of a result that was read again, from their coefficients: to a tighter
 * tolerance, with stability, or with the option "to" as the start of a longer backbone. The option
 * "row" counts from 1, as on the command line. */
NNM_API nnm_status nnm_reopen(nnm_solver *solver, const nnm_result *saved,
                              const nnm_options *options, nnm_result **result, nnm_error *error);

/* ---- Plots of backbones and forced responses; each file is replaced whole or not at all ---- */

/* The columns that can be an axis, counting from 0; NULL past the last. So can a study's values. */
NNM_API const char *nnm_plot_axis(int axis);

/* An SVG figure of column `y` against column `x`. NULL picks the one that suits the results. */
NNM_API nnm_status nnm_plot(int count, nnm_result *const *results, const char *x, const char *y,
                            const char *path, nnm_error *error);

/* An HTML page that needs no network. It opens on those axes, and shows each point's motion. */
NNM_API nnm_status nnm_report(int count, nnm_result *const *results, const char *x, const char *y,
                              const char *path, nnm_error *error);

/* Spelled as the command's flags --plot-x and so on. NULL members take their defaults. */
typedef struct nnm_plot_style {
    const char *x, *y;
    const char *units;   /* such as "m:mm,N,g" */
    const char *markers; /* "thinned", "all", "none", or events such as "fold,torus" */
} nnm_plot_style;

NNM_API nnm_status nnm_plot_styled(int count, nnm_result *const *results,
                                   const nnm_plot_style *style, const char *path, nnm_error *error);
NNM_API nnm_status nnm_report_styled(int count, nnm_result *const *results,
                                     const nnm_plot_style *style, const char *path,
                                     nnm_error *error);

/* Finds a style's mistakes before the work. `varied` names the `count` axes that a study adds. */
NNM_API nnm_status nnm_plot_check(const nnm_plot_style *style, int count, const char *const *varied,
                                  nnm_error *error);

/* An SVG map of where the model's interfaces stick, slip and open in these rows, which count from
 * 0. A `count` of 0 picks a few along the curve. The check tells beforehand if a model has one. */
NNM_API nnm_status nnm_map(const nnm_result *result, int count, const int *rows, const char *path,
                           nnm_error *error);
NNM_API nnm_status nnm_map_check(const nnm_model *model, nnm_error *error);

/* ---- Orbit ---- */

typedef enum nnm_signal {
    NNM_DISPLACEMENT = 0, /* of a DOF, rest state included */
    NNM_STRAIN = 1,       /* of a spring */
    NNM_FORCE = 2         /* ε·σ of a spring */
} nnm_signal;

NNM_API int nnm_orbit_harmonics(const nnm_orbit *orbit);

/* signal(t) = Σ cosines[k]·cos kωt + sines[k]·sin kωt, for k from 0 to the orbit's harmonics.
 * Here ω is the row's omega over its periods, which is 2 after a period doubling. */
NNM_API nnm_status nnm_orbit_coefficients(const nnm_orbit *orbit, nnm_signal signal, int index,
                                          double *cosines, double *sines, nnm_error *error);

/* One period in `samples` equal steps, both ends included: time, the displacement and velocity of
 * each listed DOF (none listed: the observed one), and each spring's strain and force. */
NNM_API nnm_status nnm_orbit_history(const nnm_orbit *orbit, int samples, int dof_count,
                                     const int *dofs, nnm_result **history, nnm_error *error);

/* The same for every row of a result, one after another, with the columns `row` (from 1), `level`,
 * `omega` and `frequency` added. */
NNM_API nnm_status nnm_result_history(const nnm_result *result, int samples, int dof_count,
                                      const int *dofs, nnm_result **history, nnm_error *error);

/* ---- The whole shape ---- */

/* All DOFs of a row of `nnm_modes`, at unit modal mass, owned by the result; else NULL. */
NNM_API const double *nnm_result_mode_shape(const nnm_result *result, int row);

/* All DOFs at the times of `nnm_orbit_history`, rest state included: [samples + 1][DOFs]. */
NNM_API nnm_status nnm_orbit_displacements(const nnm_orbit *orbit, int samples,
                                           double *displacements, nnm_error *error);

/* Writes these rows (a `count` of 0: all) for ParaView, as NAME.vtu. A periodic motion has that
 * many `frames`, which also go into NAME.pvd and the folder NAME.frames. The check tells beforehand
 * if a model has a shape, and how many nodes have neither equation nor support (may be NULL). */
NNM_API nnm_status nnm_shape(const nnm_result *result, int count, const int *rows, int frames,
                             const char *path, nnm_error *error);
NNM_API nnm_status nnm_shape_check(const nnm_model *model, int *unknown_nodes, nnm_error *error);

/* ---- Study: the grid of cases of a study file ---- */

typedef struct nnm_study nnm_study;

NNM_API nnm_status nnm_study_read(const char *path, nnm_study **study, nnm_error *error);
NNM_API void nnm_study_free(nnm_study *study);
NNM_API int nnm_study_cases(const nnm_study *study);
NNM_API int nnm_study_cases_done(nnm_study *study);

/* The columns of the varied values that are numbers, counting from 0; NULL past the last. */
NNM_API const char *nnm_study_axis(const nnm_study *study, int axis);

/* Takes over the finished cases in a journal file, or with `fresh` empties it, and from now on adds
 * each case to it as it ends. The file is made if it is not there. */
NNM_API nnm_status nnm_study_open_journal(nnm_study *study, const char *path, int fresh,
                                          nnm_error *error);

/* Solves the missing cases on that many threads (0: one a core), and gives the table of all. Only
 * the calling thread calls `progress`, which may be NULL. */
NNM_API nnm_status nnm_study_run(nnm_study *study, int threads, nnm_progress_function *progress,
                                 void *context, nnm_result **result, nnm_error *error);

/* For sharing a study between processes that have each read it. One hands out cases (from 0; −1
 * when none is left) and accepts their records, from any thread; its `nnm_study_run` waits for
 * them, and ends if one is refused. The others solve them; a record lasts until the next call. */
NNM_API int nnm_study_hand_out(nnm_study *study);
NNM_API nnm_status nnm_study_solve(nnm_study *study, int index, const void **record, size_t *size,
                                   nnm_error *error);
NNM_API nnm_status nnm_study_accept(nnm_study *study, int index, const void *record, size_t size,
                                    nnm_error *error);

#ifdef __cplusplus
}
#endif

#endif
