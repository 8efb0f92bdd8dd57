/* Many contacts. A spring that is cut into equal parts is the same spring, so the solver for few
 * strains is the reference of that for many. */
#include <stdlib.h>
#include <string.h>

#include "support/analyse.h"
#include "support/check.h"

#define BEAM(elements)                                                                             \
    "beam: {length: 1, elements: " #elements ", supports: [clamped, free], young: 1,\n"            \
    "       density: 1, area: 1, inertia: 1}\n"                                                    \
    "excitation: {dof: {x: 0.5}, amplitude: 0.5}\nobserve: {x: 1}\n"
#define MODAL "damping: {modal: 0.02}\n"
#define RAYLEIGH "damping: {rayleigh: [0.1, 0.002]}\n"
#define WEIGHT "load: {dof: {x: 1}, value: -0.6}\n"

/* Every number in them is a stiffness or a force, and is divided among the parts. */
static const char STOP[] = "- {law: unilateral, dof: {x: 1}, gap: 0.1, stiffness: %.17g}\n";
static const char SLIDER[] = "- {law: jenkins, dof: {x: 1}, stiffness: %.17g, limit: %.17g}\n";

static nnm_model *cut_into(int parts, const char *structure, const char *spring)
{
    const size_t size = 1000 + 200 * (size_t)parts;
    char *text = malloc(size);
    assert_non_null(text);
    size_t used = (size_t)snprintf(text, size, "%ssprings:\n", structure);
    for (int i = 0; i < parts; i++)
        used += (size_t)(spring == STOP ? snprintf(text + used, size - used, STOP, 4.0 / parts)
                                        : snprintf(text + used, size - used, SLIDER, 4.0 / parts,
                                                   0.3 / parts));
    nnm_model *model = parsed(text);
    free(text);
    return model;
}

static void assert_same_column(nnm_analysis *analysis, const char *options, const char *structure,
                               const char *spring, int parts, const char *column, double tolerance)
{
    nnm_model *models[] = {cut_into(1, structure, spring), cut_into(parts, structure, spring)};
    nnm_result *whole = analysed(analysis, models[0], "%s", options);
    nnm_result *cut = analysed(analysis, models[1], "%s", options);
    assert_int_equal(nnm_result_rows(cut), nnm_result_rows(whole));
    assert_true(nnm_result_rows(whole) > 0);
    for (int row = 0; row < nnm_result_rows(whole); row++)
        assert_near(nnm_result_value(cut, row, column) / nnm_result_value(whole, row, column), 1,
                    tolerance);
    nnm_result_free(whole);
    nnm_result_free(cut);
    nnm_model_free(models[0]);
    nnm_model_free(models[1]);
}

static void the_shared_estimator_finds_the_same_motions(void **state)
{
    (void)state;
    const char *mode = "amplitude=0.4 harmonics=8";
    const char *response = "omega=3.5:4.5 at=4.2 harmonics=8";
    assert_same_column(nnm_solve, mode, BEAM(10), STOP, 40, "omega", 1e-8);
    assert_same_column(nnm_solve, mode, BEAM(10) MODAL, SLIDER, 40, "damping_ratio", 1e-7);
    assert_same_column(nnm_response, response, BEAM(10) RAYLEIGH, STOP, 40, "amplitude", 1e-7);
    assert_same_column(nnm_response, response, BEAM(10) MODAL, SLIDER, 40, "amplitude", 1e-7);
}

/* Beyond 600 DOFs the modes above the basis follow statically, and lag under Rayleigh's β. */
static void a_wide_basis_serves_a_large_model(void **state)
{
    (void)state;
    const char *response = "omega=3.5:4.5 at=4.2 harmonics=8";
    assert_same_column(nnm_solve, "amplitude=0.4 harmonics=8", BEAM(320) WEIGHT, STOP, 70, "omega",
                       1e-7);
    assert_same_column(nnm_solve, "amplitude=0.4 harmonics=8", BEAM(320) WEIGHT, STOP, 70, "eta",
                       1e-6);
    assert_same_column(nnm_response, response, BEAM(320) RAYLEIGH, SLIDER, 70, "amplitude", 1e-6);
}

static void the_preload_is_that_of_the_whole_spring(void **state)
{
    (void)state;
    assert_same_column(nnm_modes, "count=3", BEAM(320) WEIGHT, STOP, 70, "omega", 1e-8);
}

static void assert_refused(nnm_model *model, const char *options, const char *words)
{
    nnm_result *result = NULL;
    nnm_error error;
    assert_int_equal(try_analysis(nnm_backbone, model, &result, &error, "%s", options),
                     NNM_BAD_INPUT);
    assert_non_null(strstr(error.message, words));
    nnm_result_free(result);
}

static void what_cannot_be_had_is_refused(void **state)
{
    (void)state;
    nnm_model *model = cut_into(401, BEAM(10), STOP);
    assert_refused(model, "stability", "stability cannot be had for springs with 401 strains");
    assert_refused(model, "method=shooting", "only up to 128");
    assert_refused(model, "verify", "only up to 400");
    assert_refused(model, "harmonics=60000 points=1000000", "GB of memory");
    nnm_model_free(model);
}

static int stop_at(const char *phase, double done, void *calls_left)
{
    (void)phase;
    (void)done;
    return --*(int *)calls_left < 0;
}

/* Each call that reports progress, from the preload on, can be the last. */
static void every_phase_can_be_cancelled(void **state)
{
    (void)state;
    nnm_model *model = cut_into(70, BEAM(320) WEIGHT, STOP);
    nnm_options *options = nnm_options_new();
    nnm_error error;
    assert_ok(nnm_options_set(options, "amplitude", "0.4", &error));
    assert_ok(nnm_options_set(options, "harmonics", "4", &error));
    int cancelled = 0;
    for (int calls = 0, left = -1; left < 0; calls += 1 + calls / 4, cancelled += left < 0) {
        nnm_solver *solver = nnm_solver_new(model);
        nnm_result *result = NULL;
        left = calls;
        nnm_options_set_progress(options, stop_at, &left);
        const nnm_status status = nnm_solve(solver, options, &result, &error);
        assert_int_equal(status, left < 0 ? NNM_CANCELLED : NNM_OK);
        nnm_result_free(result);
        nnm_solver_free(solver);
    }
    assert_true(cancelled >= 5);
    nnm_options_free(options);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shared_estimator_finds_the_same_motions),
        cmocka_unit_test(a_wide_basis_serves_a_large_model),
        cmocka_unit_test(the_preload_is_that_of_the_whole_spring),
        cmocka_unit_test(what_cannot_be_had_is_refused),
        cmocka_unit_test(every_phase_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
