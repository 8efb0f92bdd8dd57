/* Damped nonlinear modes: against closed forms and time integration, and at real stiffness. */
#include "base/maths.h"
#include "structures.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/sandbox.h"

#define CHAIN "{mass: [1, 1.3, 0.8], stiffness: [[2, -1, 0], [-1, 2.4, -1.4], [0, -1.4, 1.4]], "
#define STOP "springs: [{law: unilateral, dof: 3, side: positive, gap: 1, stiffness: 3}]"
#define DASHPOT "damping: [[0.1, 0, 0], [0, 0.01, 0], [0, 0, 0.02]]"

static const char RAYLEIGH_BAR[] = BAR ", damping: {rayleigh: [0, 1.35e-4]}}";

/* The drive cancels the damping of one mass exactly, so the orbit is the undamped one. */
static void one_mass_driven_in_all_harmonics_keeps_its_frequency(void **state)
{
    (void)state;
    const char *yaml = "{mass: [1], stiffness: [1], springs: [{law: unilateral, dof: 1, "
                       "stiffness: 3}], damping: [[0.1]]}";
    assert_relative(solved(yaml, "omega", "energy=2 drive=all"), 4.0 / 3, 1e-8);
    assert_relative(solved(yaml, "damping_ratio", "energy=2 drive=all"), 0.05 * 3 / 4, 1e-7);
}

/* With c·M as damping, the fundamental must supply what all the harmonics lose. */
static void the_fundamental_supplies_all_that_is_lost(void **state)
{
    (void)state;
    nnm_model *model = parsed(CHAIN STOP ", damping: {rayleigh: [0.04, 0]}}");
    nnm_result *result = analysed(nnm_backbone, model, "damped energy=0.05:30 points=8");
    for (int row = 0; row < nnm_result_rows(result); row++)
        assert_relative(2 * nnm_result_value(result, row, "damping_ratio") *
                            nnm_result_value(result, row, "omega") *
                            nnm_result_value(result, row, "share"),
                        0.04, 1e-7);
    assert_true(last_value(result, "share") < 0.95);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void every_law_and_damping_closes_in_time(void **state)
{
    (void)state;
    static const char *const MODELS[] = {
        CHAIN STOP ", " DASHPOT "}",
        CHAIN "springs: [{law: unilateral, dof: 2, gap: -0.3, stiffness: 4}], "
              "damping: {rayleigh: [0, 0.05]}}",
        CHAIN "springs: [{law: unilateral, dof: 3, side: both, gap: 1, stiffness: 3, "
              "exponent: 1.5}], damping: {modal: 0.02}}",
        CHAIN "springs: [{law: polynomial, dof: 1, coefficients: [0, 0.1, 0.3]}], " DASHPOT "}",
        CHAIN "springs: [{law: table, dof: 3, points: [[-1, -0.5], [0.5, 0], [1, 1]]}], "
              "damping: {modal: 0.02}}",
    };
    for (size_t i = 0; i < 2 * sizeof MODELS / sizeof *MODELS; i++) {
        nnm_model *model = parsed(MODELS[i / 2]);
        nnm_result *result = analysed(nnm_solve, model, "energy=1.5 verify stability drive=%s",
                                      i % 2 ? "all" : "fundamental");
        assert_true(last_value(result, "share") < 1 - 1e-4);
        assert_near(last_value(result, "defect"), 0, 1e-6);
        assert_true(last_value(result, "multiplier") > 0);
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

/* Below contact, the response to a harmonic force decays as the slowest mode does. */
static void stability_is_that_of_the_forced_response(void **state)
{
    (void)state;
    assert_relative(
        solved(CHAIN STOP "}", "multiplier", "energy=0.01 modal-damping=0.02 stability"),
        exp(-2 * PI * 0.02), 1e-9);
}

static void the_error_covers_a_softened_stop(void **state)
{
    (void)state;
    const double exact = solved(RAYLEIGH_BAR, "omega", "damped energy=0.03 tolerance=1e-8");
    nnm_model *model = parsed(RAYLEIGH_BAR);
    for (int digits = 2; digits <= 6; digits++) {
        nnm_result *result =
            analysed(nnm_solve, model, "damped energy=0.03 tolerance=1e-%d", digits);
        assert_relative(last_value(result, "omega"), exact, 2 * last_value(result, "error"));
        assert_true(digits > 2 || last_value(result, "cutoff") > 0);
        nnm_result_free(result);
    }
    nnm_model_free(model);
}

/* The stiffer sweep stays as close to the softer as the loops of their damping allow. */
static void check_sweeps(const char *yaml, const char *options, double epsilon, double band,
                         double rise)
{
    nnm_model *model = parsed(yaml);
    nnm_result *soft = analysed(nnm_backbone, model, "points=8 epsilon=0.3 %s", options);
    nnm_result *stiff = analysed(nnm_backbone, model, "points=8 epsilon=%g %s", epsilon, options);
    assert_true(nnm_result_rows(stiff) >= 8);
    for (int row = 0; row < nnm_result_rows(stiff); row++) {
        assert_true(nnm_result_value(stiff, row, "error") <= 0.01);
        assert_true(nnm_result_value(stiff, row, "share") >= 1.0 / 3);
        assert_true(nnm_result_value(stiff, row, "damping_ratio") > 0);
    }
    assert_relative(last_value(stiff, "omega"), last_value(soft, "omega"), band);
    assert_true(last_value(stiff, "omega") > rise * nnm_result_value(stiff, 0, "omega"));
    nnm_result_free(soft);
    nnm_result_free(stiff);
    nnm_model_free(model);
}

static void stiff_stops_give_whole_backbones(void **state)
{
    (void)state;
    check_sweeps(RAYLEIGH_BAR, "damped", 100, 0.01, 1.5);
    check_sweeps(BAR "}", "modal-damping=0.01", 100, 0.03, 1.5);
    check_sweeps(TUBE "}", "modal-damping=0.01", 3, 0.15, 4);
    check_sweeps(TUBE "}", "modal-damping=0.01 mode=2", 10, 0.03, 1.8);
}

static void a_reduced_basis_gives_the_mode_of_all_the_modes(void **state)
{
    (void)state;
    static const char BEAM[] =
        "{beam: {length: 1, elements: %d, supports: [clamped, free], young: 1, density: 1, area: "
        "1, "
        "inertia: 1}, springs: [{law: unilateral, dof: {x: 1}, gap: 1, stiffness: 100}]}";
    double omegas[2];
    for (int fine = 0; fine < 2; fine++) {
        char text[sizeof BEAM + 8];
        snprintf(text, sizeof text, BEAM, fine ? 320 : 60);
        omegas[fine] = solved(text, "omega", "energy=10 modal-damping=0.03");
    }
    assert_true(omegas[0] > 4);
    assert_relative(omegas[1], omegas[0], 1e-5);
}

static nnm_result *reopened(nnm_model *model, const char *name, const char *value)
{
    nnm_error error;
    nnm_result *saved = NULL;
    nnm_result *result = NULL;
    nnm_solver *solver = nnm_solver_new(model);
    nnm_options *options = nnm_options_new();
    assert_ok(nnm_options_set(options, name, value, &error));
    assert_ok(nnm_result_read("saved.json", &saved, &error));
    assert_ok(nnm_reopen(solver, saved, options, &result, &error));
    nnm_options_free(options);
    nnm_solver_free(solver);
    nnm_result_free(saved);
    return result;
}

static void a_saved_mode_keeps_its_damping_or_takes_another(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed(BAR "}");
    nnm_result *first =
        analysed(nnm_backbone, model, "epsilon=100 energy=0.1:0.2 points=3 modal-damping=0.02");
    assert_ok(nnm_result_save(first, "json", "saved.json", &error));
    nnm_result *again = reopened(model, "verify", "false");
    nnm_result *heavier = reopened(model, "modal-damping", "0.1");
    assert_true(last_value(first, "cutoff") > 0);
    assert_int_equal(nnm_result_rows(again), 3);
    assert_relative(last_value(again, "omega"), last_value(first, "omega"),
                    3 * last_value(first, "error"));
    assert_true(last_value(heavier, "energy") == 0.2);
    assert_true(last_value(heavier, "damping_ratio") > 1.5 * last_value(first, "damping_ratio"));
    nnm_result_free(first);
    nnm_result_free(again);
    nnm_result_free(heavier);
    nnm_model_free(model);
}

static void a_study_varies_the_damping(void **state)
{
    (void)state;
    nnm_error error;
    nnm_study *study = NULL;
    nnm_result *result = NULL;
    put_file("chain.yaml", CHAIN STOP "}");
    put_file("study.yaml", "model: chain.yaml\nanalysis: solve\noptions: {energy: 0.01}\n"
                           "vary: {modal-damping: [0.01, 0.03]}\n");
    assert_ok(nnm_study_read("study.yaml", &study, &error));
    assert_ok(nnm_study_run(study, 1, NULL, NULL, &result, &error));
    assert_relative(nnm_result_value(result, 0, "damping_ratio"), 0.01, 1e-12);
    assert_relative(nnm_result_value(result, 1, "damping_ratio"), 0.03, 1e-12);
    nnm_result_free(result);
    nnm_study_free(study);
}

/* With little damping the 6:1 resonance is a loop, which only `follow` goes round. */
static void following_goes_round_a_loop(void **state)
{
    (void)state;
    nnm_model *model = parsed(BAR "}");
    const char *options = "epsilon=0.01 energy=0.003:0.01 points=20 modal-damping=0.002";
    nnm_result *swept = analysed(nnm_backbone, model, "%s", options);
    nnm_result *followed = analysed(nnm_backbone, model, "%s follow", options);
    assert_true(row_of_event(swept, "fold") < 0 && row_of_event(followed, "fold") > 0);
    assert_true(last_value(followed, "energy") == 0.01);
    nnm_result_free(swept);
    nnm_result_free(followed);
    nnm_model_free(model);
}

static void a_response_takes_modal_damping_for_the_models(void **state)
{
    (void)state;
    nnm_model *model = parsed("{mass: [1], stiffness: [1], excitation: {dof: 1, amplitude: 0.01}, "
                              "springs: [{law: unilateral, dof: 1, gap: 1, stiffness: 3}]}");
    nnm_result *result = analysed(nnm_response, model, "omega=0.9:1.1 at=1 modal-damping=0.05");
    assert_relative(last_value(result, "amplitude"), 0.1, 1e-9);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void what_cannot_be_damped_is_explained(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = NULL;
    nnm_model *model = parsed(CHAIN STOP "}");
    assert_fails(try_analysis(nnm_solve, model, &result, &error, "energy=1 damped"), NNM_BAD_INPUT,
                 "needs damping");
    assert_fails(try_analysis(nnm_solve, model, &result, &error,
                              "energy=1 modal-damping=0.1 method=shooting"),
                 NNM_BAD_INPUT, "undamped modes only");
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_mass_driven_in_all_harmonics_keeps_its_frequency),
        cmocka_unit_test(the_fundamental_supplies_all_that_is_lost),
        cmocka_unit_test(every_law_and_damping_closes_in_time),
        cmocka_unit_test(stability_is_that_of_the_forced_response),
        cmocka_unit_test(the_error_covers_a_softened_stop),
        cmocka_unit_test(stiff_stops_give_whole_backbones),
        cmocka_unit_test(a_reduced_basis_gives_the_mode_of_all_the_modes),
        cmocka_unit_test_setup_teardown(a_saved_mode_keeps_its_damping_or_takes_another,
                                        sandbox_enter, sandbox_leave),
        cmocka_unit_test_setup_teardown(a_study_varies_the_damping, sandbox_enter, sandbox_leave),
        cmocka_unit_test(following_goes_round_a_loop),
        cmocka_unit_test(a_response_takes_modal_damping_for_the_models),
        cmocka_unit_test(what_cannot_be_damped_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
