/* All DOFs at once, against the history of each, which is recovered another way. */
#include <stdio.h>
#include <stdlib.h>

#include "support/analyse.h"
#include "support/check.h"

#define BEAM(elements)                                                                             \
    "beam: {length: 1, elements: " #elements ", supports: [clamped, free], young: 1, density: 1,"  \
    " area: 1, inertia: 1}\nload: [{dof: {x: 0.5}, value: 0.3}]\n"
#define STOP(stiffness)                                                                            \
    "springs: [{law: unilateral, dof: {x: 1}, gap: 0.05, stiffness: " #stiffness "}]\n"
#define SHAKEN                                                                                     \
    "excitation: [{base: {displacement: 0.02}}, {spring: 1, amplitude: 0.01, phase: 1},\n"         \
    "  {dof: {x: 0.5}, amplitude: 0.4, harmonic: 2, phase: 0.3}]\n"

static void assert_agree(nnm_analysis *analysis, const char *text, const char *options)
{
    enum { SAMPLES = 7 };
    nnm_error error;
    nnm_model *model = parsed(text);
    nnm_result *result = analysed(analysis, model, "%s", options);
    const nnm_orbit *orbit = nnm_result_orbit(result, 0);
    const int dofs = nnm_model_dofs(model);
    double *all = calloc(dofs, (SAMPLES + 1) * sizeof *all);
    assert_ok(nnm_orbit_displacements(orbit, SAMPLES, all, &error));
    for (int dof = 1; dof <= dofs; dof += 1 + dofs / 20) {
        nnm_result *history = NULL;
        char column[32];
        snprintf(column, sizeof column, "displacement_%d", dof);
        assert_ok(nnm_orbit_history(orbit, SAMPLES, 1, &dof, &history, &error));
        for (int n = 0; n <= SAMPLES; n++)
            assert_near(all[n * dofs + dof - 1], nnm_result_value(history, n, column), 1e-9);
        nnm_result_free(history);
    }
    assert_fails(nnm_orbit_displacements(orbit, 0, all, &error), NNM_BAD_INPUT, "samples");
    assert_null(nnm_result_mode_shape(result, 0));
    free(all);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void free_modes_agree(void **state)
{
    (void)state;
    assert_agree(nnm_solve, BEAM(4) STOP(5), "amplitude=0.2");
    assert_agree(nnm_solve, BEAM(4) STOP(5), "amplitude=0.2 method=shooting");
    assert_agree(nnm_solve, BEAM(400) STOP(5), "amplitude=0.2 harmonics=16");
    assert_agree(nnm_solve, BEAM(4) STOP(5) "held: [{x: 0.25}]", "amplitude=0.2");
}

static void damped_modes_agree(void **state)
{
    (void)state;
    assert_agree(nnm_solve, BEAM(4) STOP(1e7), "amplitude=0.1 modal-damping=0.02");
    assert_agree(nnm_solve, BEAM(4) "springs: {law: jenkins, dof: 7, stiffness: 1, limit: 0.1}",
                 "amplitude=0.3");
}

static void responses_agree_under_each_damping(void **state)
{
    (void)state;
    const char *options = "omega=3:3.2 at=3.1 harmonics=24 points=4";
    assert_agree(nnm_response, BEAM(4) STOP(5) SHAKEN "damping: {modal: 0.05}", options);
    assert_agree(nnm_response, BEAM(400) STOP(5) SHAKEN "damping: {rayleigh: [0.1, 0.01]}",
                 options);
    assert_agree(nnm_response, BEAM(2) STOP(5) SHAKEN "damping: [0.1, 0, 0.3, 0.01]", options);
}

/* The largest entry is positive, and the held DOF stands still. */
static void linear_modes_have_unit_mass(void **state)
{
    (void)state;
    nnm_model *model = parsed("mass: [1, 4, 1]\nstiffness: [[2, 0, -1], [0, 1, 0], [-1, 0, 9]]\n"
                              "held: [3]");
    nnm_result *modes = analysed(nnm_modes, model, "count=2");
    const double expected[2][3] = {{0, 0.5, 0}, {1, 0, 0}};
    for (int row = 0; row < 2; row++)
        for (int dof = 0; dof < 3; dof++)
            assert_near(nnm_result_mode_shape(modes, row)[dof], expected[row][dof], 1e-14);
    assert_null(nnm_result_mode_shape(modes, 2));
    nnm_result_free(modes);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(free_modes_agree),
        cmocka_unit_test(damped_modes_agree),
        cmocka_unit_test(responses_agree_under_each_damping),
        cmocka_unit_test(linear_modes_have_unit_mass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
