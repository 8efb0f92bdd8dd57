/* Harmonic balance against the time domain, through the analyses. */
#include "base/maths.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/recipe.h"

#define MATRICES "mass: [1, 1], stiffness: [[2, -1], [-1, 2]]"
static const char STOP[] =
    "{" MATRICES ", springs: [{law: unilateral, dof: 1, side: positive, gap: 1, stiffness: 10}]}";
static const char CUBIC[] =
    "{" MATRICES ", springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 0.5]}]}";

static void the_methods_agree_on_random_models(void **state)
{
    (void)state;
    for (int seed = 0; seed < 16; seed++) {
        const struct specimen specimen = make_specimen((struct recipe){
            seed, seed % 2 ? SHAPE_BEAM : SHAPE_CHAIN, 3, 0.05, 5, .preload = true});
        nnm_model *model = parsed(specimen.yaml);
        nnm_result *shot =
            analysed(nnm_backbone, model, "mode=%d points=12 method=shooting tolerance=1e-10",
                     specimen.mode);
        for (int row = 0; row < nnm_result_rows(shot); row++)
            assert_relative(solved(specimen.yaml, "omega", "mode=%d energy=%.17g", specimen.mode,
                                   nnm_result_value(shot, row, "energy")),
                            nnm_result_value(shot, row, "omega"), 2e-8);
        nnm_result_free(shot);
        nnm_model_free(model);
    }
}

static void every_way_of_shooting_finds_the_same_orbit(void **state)
{
    (void)state;
    const double omega = solved(STOP, "omega", "energy=10 epsilon=0.02 tolerance=1e-12");
    assert_relative(solved(STOP, "omega", "energy=10 epsilon=0.02 method=shooting"), omega, 1e-8);
    assert_relative(solved(STOP, "omega", "energy=10 epsilon=0.02 method=runge-kutta"), omega,
                    1e-8);
    assert_relative(solved(STOP, "omega", "energy=10 epsilon=0.02 method=shooting plain"), omega,
                    1e-8);
    assert_relative(solved(STOP, "energy", "omega=%.17g epsilon=0.02 method=shooting", omega), 10,
                    1e-5);
    assert_relative(solved(CUBIC, "omega", "amplitude=2 method=shooting"),
                    solved(CUBIC, "omega", "amplitude=2"), 2e-8);
}

static void a_shot_orbit_has_the_same_series_and_history(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed(STOP);
    nnm_result *results[] = {analysed(nnm_solve, model, "energy=10 harmonics=128"),
                             analysed(nnm_solve, model, "energy=10 method=shooting")};
    double cosines[2][129];
    double sines[129];
    nnm_result *histories[2];
    for (int i = 0; i < 2; i++) {
        const nnm_orbit *orbit = nnm_result_orbit(results[i], 0);
        assert_int_equal(nnm_orbit_harmonics(orbit), 128);
        assert_ok(nnm_orbit_coefficients(orbit, NNM_DISPLACEMENT, 2, cosines[i], sines, &error));
        assert_ok(nnm_orbit_history(orbit, 16, 0, NULL, &histories[i], &error));
    }
    for (int k = 0; k <= 128; k++)
        assert_near(cosines[1][k], cosines[0][k], 1e-7);
    assert_true(nnm_result_value(histories[0], 0, "force_1") +
                    nnm_result_value(histories[0], 8, "force_1") >
                1);
    for (int row = 0; row <= 16; row++)
        for (int c = 0; c < nnm_result_columns(histories[0]); c++) {
            const char *column = nnm_result_column_name(histories[0], c);
            assert_near(nnm_result_value(histories[1], row, column),
                        nnm_result_value(histories[0], row, column), 1e-3);
        }
    for (int i = 0; i < 2; i++) {
        nnm_result_free(histories[i]);
        nnm_result_free(results[i]);
    }
    nnm_model_free(model);
}

static void the_defect_tells_a_rough_orbit_from_a_good_one(void **state)
{
    (void)state;
    assert_true(solved(STOP, "defect", "energy=10 verify") < 1e-6);
    assert_true(solved(CUBIC, "defect", "energy=10 verify") < 1e-6);
    assert_true(solved(STOP, "defect", "energy=10 verify harmonics=2") > 1e-3);
}

static void multipliers_come_in_reciprocal_pairs(void **state)
{
    (void)state;
    int unstable = 0;
    for (int seed = 0; seed < 20; seed++) {
        const struct specimen specimen =
            make_specimen((struct recipe){seed, SHAPE_CHAIN, 2, 1, 10, .preload = false});
        nnm_model *model = parsed(specimen.yaml);
        nnm_result *result =
            analysed(nnm_solve, model, "mode=%d energy=10 stability", specimen.mode);
        int count = 0;
        const double *real = nnm_result_list(result, 0, "multipliers_real", &count);
        const double *imaginary = nnm_result_list(result, 0, "multipliers_imaginary", &count);
        assert_int_equal(count, 2 * specimen.dofs);
        for (int i = 0; i < count; i++)
            assert_relative(hypot(real[i], imaginary[i]) *
                                hypot(real[count - 1 - i], imaginary[count - 1 - i]),
                            1, 1e-6);
        assert_int_equal(nnm_result_value(result, 0, "stable"),
                         nnm_result_value(result, 0, "multiplier") < 1 + 1e-6);
        unstable += nnm_result_value(result, 0, "stable") == 0;
        nnm_result_free(result);
        nnm_model_free(model);
    }
    assert_true(unstable > 0 && unstable < 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_methods_agree_on_random_models),
        cmocka_unit_test(every_way_of_shooting_finds_the_same_orbit),
        cmocka_unit_test(a_shot_orbit_has_the_same_series_and_history),
        cmocka_unit_test(the_defect_tells_a_rough_orbit_from_a_good_one),
        cmocka_unit_test(multipliers_come_in_reciprocal_pairs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
