/* Stops that are too stiff for the harmonics, against motions that are resolved. */
#include "base/maths.h"
#include "structures.h"
#include "support/analyse.h"
#include "support/check.h"

enum { FEW = 32, TIP = 39 };

static const char SNUBBED[] =
    "{beam: {length: 0.7, elements: 20, supports: [clamped, free], young: 2.05e11, density: 7800, "
    "width: 0.014, height: 0.014}, damping: {modal: 0.02}, "
    "springs: [{law: unilateral, dof: {x: 0.7}, side: both, gap: 1e-3, stiffness: 2e7}]}";

/* They miss the tolerance, and are given all the same. */
static nnm_result *with_few_harmonics(nnm_model *model)
{
    nnm_error error;
    nnm_result *result = NULL;
    assert_fails(
        try_analysis(nnm_solve, model, &result, &error, "damped energy=0.05 max-harmonics=%d", FEW),
        NNM_NOT_CONVERGED, "miss the tolerance");
    assert_int_equal(nnm_result_rows(result), 1);
    return result;
}

/* Most of the loss is in modes that these harmonics do not reach. */
static void a_beam_loses_what_its_impacts_radiate(void **state)
{
    (void)state;
    nnm_model *model = parsed(SNUBBED);
    nnm_result *exact = analysed(nnm_solve, model, "damped energy=0.05 tolerance=1e-6");
    nnm_result *rough = with_few_harmonics(model);
    assert_false(last_value(exact, "cutoff") > 0);
    assert_true(last_value(rough, "cutoff") > 0);
    assert_relative(last_value(rough, "damping_ratio"), last_value(exact, "damping_ratio"), 0.1);
    assert_relative(last_value(rough, "omega"), last_value(exact, "omega"),
                    last_value(rough, "error"));
    nnm_result_free(exact);
    nnm_result_free(rough);
    nnm_model_free(model);
}

static void the_peak_forces_error_counts_the_softness(void **state)
{
    (void)state;
    nnm_model *model = parsed(SNUBBED);
    nnm_result *rough = with_few_harmonics(model);
    const double miss = 1 - last_value(rough, "peak_force") /
                                solved(SNUBBED, "peak_force", "damped energy=0.05 tolerance=1e-6");
    assert_true(miss > 0.3);
    assert_true(last_value(rough, "peak_force_error") > miss);
    assert_true(last_value(rough, "peak_force_error") < 2 * miss);
    nnm_result_free(rough);
    nnm_model_free(model);
}

/* Its damper is all that takes energy, and the fundamental supplies that: 2ζω·share = c. */
static void a_mass_rebounds_in_full(void **state)
{
    (void)state;
    nnm_model *model = parsed("{mass: [1], stiffness: [1], damping: [[0.04]], "
                              "springs: [{law: unilateral, dof: 1, gap: 1, stiffness: 1e6}]}");
    nnm_result *result = analysed(nnm_solve, model, "damped energy=1 tolerance=1e-2");
    assert_true(last_value(result, "cutoff") > 0);
    assert_relative(2 * last_value(result, "damping_ratio") * last_value(result, "omega") *
                        last_value(result, "share"),
                    0.04, 1e-6);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void the_strain_is_that_of_the_structure(void **state)
{
    (void)state;
    nnm_error error;
    double strain[2][FEW + 1];
    double motion[2][FEW + 1];
    nnm_model *model = parsed(SNUBBED);
    nnm_result *result = with_few_harmonics(model);
    const nnm_orbit *orbit = nnm_result_orbit(result, 0);
    assert_int_equal(nnm_orbit_harmonics(orbit), FEW);
    assert_ok(nnm_orbit_coefficients(orbit, NNM_STRAIN, 1, strain[0], strain[1], &error));
    assert_ok(nnm_orbit_coefficients(orbit, NNM_DISPLACEMENT, TIP, motion[0], motion[1], &error));
    assert_true(hypot(motion[0][1], motion[1][1]) > 5e-4);
    for (int k = 0; k <= FEW; k++)
        assert_near(hypot(strain[0][k] - motion[0][k], strain[1][k] - motion[1][k]), 0, 1e-9);
    nnm_result_free(result);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_beam_loses_what_its_impacts_radiate),
        cmocka_unit_test(the_peak_forces_error_counts_the_softness),
        cmocka_unit_test(a_mass_rebounds_in_full),
        cmocka_unit_test(the_strain_is_that_of_the_structure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
