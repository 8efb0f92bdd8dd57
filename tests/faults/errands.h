/* Small whole uses of the library, from reading a file to writing one, to be run under faults. */
#ifndef NNM_TESTS_FAULTS_ERRANDS_H
#define NNM_TESTS_FAULTS_ERRANDS_H

#include "base/error.h"
#include "support/sandbox.h"

struct errand {
    const char *model;
    nnm_analysis *analysis;
    const char *options[9]; /* names and values in turn */
};

/* A beam that its weight presses on so many frictional contacts. */
static inline void put_bed(const char *path, int elements, int contacts)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file,
            "beam: {length: 1, elements: %d, supports: [clamped, free], young: 1, density: 1,\n"
            "       area: 1, inertia: 1}\ndamping: {rayleigh: [0.1, 0.001]}\n"
            "load: {dof: {x: 1}, value: -0.1}\nsprings:\n",
            elements);
    for (int i = 0; i < contacts; i++)
        fprintf(file,
                "- {law: friction, normal: {dof: %d}, tangent: {dof: %d}, gap: 0,\n"
                "   stiffness: 0.1, tangent_stiffness: 0.01, coefficient: 0.5}\n",
                2 * (elements - i % 8) - 1, 2 * (elements - i % 8));
    assert_int_equal(fclose(file), 0);
}

static inline int enter_with_models(void **state)
{
    const int failed = sandbox_enter(state);
    put_file("k.mtx", "%%MatrixMarket matrix coordinate real symmetric\n"
                      "2 2 3\n1 1 2.0\n2 1 -1.0\n2 2 2.25\n");
    put_file("stop.yaml",
             "name: Tr\xe4ger\nmass: [1.0, 1.25]\nstiffness: k.mtx\nload: [0.125, 0]\n"
             "springs: [{law: unilateral, dof: 1, side: positive, gap: 0.75, stiffness: 1.5}]\n"
             "damping: {rayleigh: [0.25, 0.01]}\nexcitation: [{dof: 1, amplitude: 0.3}]\n");
    put_file("cubic.yaml", "mass: [1.0, 1.25]\nstiffness: k.mtx\n"
                           "springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 0.5]}]\n");
    /* Stiff enough to be softened. */
    put_file("rattle.yaml", "mass: [1]\nstiffness: [1]\n"
                            "springs: [{law: unilateral, dof: 1, gap: -0.5, stiffness: 3000}]\n");
    /* Large enough for the sparse solvers. */
    put_file("beam.yaml", "beam: {length: 1.5, elements: 55, supports: [clamped, free], young: 1,\n"
                          "       density: 1, area: 1, inertia: 1}\n"
                          "springs: [{law: unilateral, dof: {x: 1.5}, gap: 1, stiffness: 0.5}]\n");
    /* A support, a multiplier, a mean, an empty row, and a pair that moves freely. */
    put_file("faces.dof", "1.3\n2.3\n2.3\n3.3\n4.3\n5.3\n6.3\n7.3\n");
    put_file("odd.yaml",
             "mass: [1, 1, 1, 1, 0, 0, 0, 0]\ndofs: faces.dof\nheld: [1]\nobserve: 2.z\n"
             "stiffness: [[1, 0, 0, 0, 0, 0, 0, 0], [0, 2, -1, 0, 0, 0, 0, 0],\n"
             "  [0, -1, 2, 0, 1, 0, 0, 0], [0, 0, 0, 1, -1, 0, 0, 0],\n"
             "  [0, 0, 1, -1, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0],\n"
             "  [0, 0, 0, 0, 0, 0, 1, -1], [0, 0, 0, 0, 0, 0, -1, 1]]\n");
    put_file(
        "slider.yaml",
        "mass: [1]\nstiffness: [1]\nsprings: [{law: jenkins, dof: 1, stiffness: 1, limit: 0.5},\n"
        "  {law: multinomial, strains: {dof: 1}, terms: [[1, 0.01, 0, 3]]}]\n");
    put_file("isola.yaml",
             "mass: [1]\nstiffness: [1]\ndamping: {modal: [0.05]}\n"
             "springs: [{law: unilateral, dof: 1, side: both, gap: 1, stiffness: 2}]\n"
             "excitation: {spring: 1, amplitude: 0.35}\n");
    /* Enough modes for panels, and a slope that suits a band. */
    put_file("crack.yaml",
             "beam: {length: 1, elements: 7, supports: [clamped, free], young: 1,\n"
             "       density: 1, area: 1, inertia: 1}\ndamping: {modal: 0.02}\n"
             "springs: [{law: unilateral, dof: {x: 1}, stiffness: 2, exponent: 1.5}]\n");
    put_bed("bed.yaml", 8, 33);
    /* A tet that stands on three nodes, and on the ground. */
    put_file("tet.inp", "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*NODE,NSET=FLOOR\n5,0,0,0\n"
                        "6,1,0,0\n7,0,1,0\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n*NSET,NSET=SOLE\n1,2,3\n"
                        "*BOUNDARY\nFLOOR,1,3\n");
    put_file("tet.dof", "1 z\n2 z\n3 z\n");
    put_file("pairs.csv", "node_a,nx,ny,nz,area,gap\n1,0,0,1,1,0.5\n");
    put_file("tet.yaml", "mass: [1, 1, 1]\nstiffness: [1, 30, 70]\ndofs: tet.dof\nmesh: tet.inp\n"
                         "interfaces: [{between: [SOLE, FLOOR], law: unilateral, stiffness: 1},\n"
                         "  {pairs: pairs.csv, law: unilateral, stiffness: 1}]\n"
                         "load: {nodes: SOLE, direction: z, value: -0.3}\n");
    put_file("study.yaml",
             "model: stop.yaml\nanalysis: solve\noptions: {energy: 1.5, harmonics: 4}\n"
             "vary: {springs.1.gap: {from: 0.25, to: 0.5, count: 3}}\n");
    return failed;
}

#define errand_test(test) cmocka_unit_test_setup_teardown(test, enter_with_models, sandbox_leave)

static inline nnm_status set_options(nnm_options *options, const char *const *words,
                                     nnm_error *error)
{
    if (!options)
        return NO_MEMORY(error);
    for (; *words; words += 2)
        TRY(nnm_options_set(options, words[0], words[1], error));
    return NNM_OK;
}

/* Saves a result that came with the given status as JSON, and frees it. */
static inline nnm_status save_and_free(nnm_result *result, nnm_status status, const char *path,
                                       nnm_error *error)
{
    if (status == NNM_OK)
        status = nnm_result_save(result, "json", path, error);
    nnm_result_free(result);
    return status;
}

/* A map if the path ends with .svg, a shape if with .vtu, or else JSON. */
static inline nnm_status analyse_into(const struct errand *errand, nnm_model *model,
                                      const char *path, nnm_error *error)
{
    nnm_result *result = NULL;
    nnm_solver *solver = nnm_solver_new(model);
    nnm_options *options = nnm_options_new();
    nnm_status status = solver ? set_options(options, errand->options, error) : NO_MEMORY(error);
    if (status == NNM_OK)
        status = errand->analysis(solver, options, &result, error);
    nnm_options_free(options);
    nnm_solver_free(solver);
    if (status != NNM_OK || !(strstr(path, ".svg") || strstr(path, ".vtu")))
        return save_and_free(result, status, path, error);
    status = strstr(path, ".svg") ? nnm_map(result, 0, NULL, path, error)
                                  : nnm_shape(result, 0, NULL, 2, path, error);
    nnm_result_free(result);
    return status;
}

/* The kind of the three below, each of which ends by writing the file `path`. */
typedef nnm_status errand_function(const void *what, const char *path, nnm_error *error);

static inline nnm_status run_errand(const void *what, const char *path, nnm_error *error)
{
    const struct errand *errand = what;
    nnm_model *model = NULL;
    TRY(nnm_model_read(errand->model, &model, error));
    const nnm_status status = analyse_into(errand, model, path, error);
    nnm_model_free(model);
    return status;
}

static inline nnm_status run_study(const void *file, const char *path, nnm_error *error)
{
    nnm_study *study = NULL;
    nnm_result *result = NULL;
    TRY(nnm_study_read(file, &study, error));
    nnm_status status = nnm_study_open_journal(study, "journal", 1, error);
    if (status == NNM_OK)
        status = nnm_study_run(study, 1, NULL, NULL, &result, error);
    nnm_study_free(study);
    return save_and_free(result, status, path, error);
}

/* A figure if the path ends with .svg, or else a report. */
static inline nnm_status draw_saved(const void *file, const char *path, nnm_error *error)
{
    nnm_result *result = NULL;
    TRY(nnm_result_read(file, &result, error));
    const nnm_status status =
        (strstr(path, ".svg") ? nnm_plot : nnm_report)(1, &result, NULL, NULL, path, error);
    nnm_result_free(result);
    return status;
}

#endif
