/* What must hold of any structure, tried on seeded random ones. */
#include <stdlib.h>

#include "base/maths.h"
#include "model/model.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/recipe.h"

static struct recipe chain(int seed)
{
    return (struct recipe){seed, SHAPE_CHAIN, 3, 0.05, 10, .preload = true};
}

static double omega_at(struct recipe recipe, double energy)
{
    const struct specimen specimen = make_specimen(recipe);
    return solved(specimen.yaml, "omega", "mode=%d energy=%.17g", specimen.mode,
                  energy * specimen.energy);
}

static void units_and_order_change_nothing(void **state)
{
    (void)state;
    for (int seed = 0; seed < 12; seed++) {
        struct recipe recipe = chain(seed);
        recipe.shape = seed % 2 ? SHAPE_BEAM : SHAPE_CHAIN;
        const double omega = omega_at(recipe, 7);
        recipe.reversed = recipe.shape == SHAPE_CHAIN;
        recipe.length = seed % 3 ? 1e-6 : 1e3;
        recipe.mass = seed % 3 ? 1e-12 : 1e9;
        recipe.time = seed % 3 ? 1e-7 : 30;
        assert_relative(omega_at(recipe, 7) * recipe.time, omega, 2e-8);
    }
}

static void gapless_springs_ignore_the_amplitude(void **state)
{
    (void)state;
    for (int seed = 0; seed < 12; seed++) {
        struct recipe recipe = chain(seed);
        recipe.gapless = true;
        recipe.stiffest = 2;
        assert_relative(omega_at(recipe, 1e-9), omega_at(recipe, 1e7), 2e-8);
    }
}

static double cell(const nnm_result *history, int row, const char *quantity, int number)
{
    char name[32];
    snprintf(name, sizeof name, "%s_%d", quantity, number);
    return nnm_result_value(history, row, name);
}

static double half_form(const struct matrix *matrix, const double *vector)
{
    double product[16] = {0};
    double sum = 0;
    matrix_multiply(matrix, vector, product);
    for (int i = 0; i < matrix->size; i++)
        sum += vector[i] * product[i] / 2;
    return sum;
}

/* From the physical matrices; a stop of stiffness k that pushes with σ holds σ²/2k. */
static double energy_at(const nnm_model *model, const nnm_result *history, int row)
{
    double u[16] = {0};
    double v[16] = {0};
    for (int i = 0; i < model->dofs; i++) {
        u[i] = cell(history, row, "displacement", i + 1);
        v[i] = cell(history, row, "velocity", i + 1);
    }
    double energy = half_form(&model->stiffness, u) + half_form(&model->mass, v);
    for (int s = 0; s < model->law_count; s++)
        energy += square(cell(history, row, "force", s + 1)) / (2 * model->laws[s].parameters[1]);
    return energy;
}

static void energy_is_constant_along_an_orbit(void **state)
{
    (void)state;
    nnm_error error;
    const int dofs[] = {1, 2, 3, 4, 5, 6, 7, 8};
    for (int seed = 0; seed < 12; seed++) {
        struct recipe recipe = chain(seed);
        recipe.preload = false;
        const struct specimen specimen = make_specimen(recipe);
        nnm_model *model = parsed(specimen.yaml);
        nnm_result *result =
            analysed(nnm_solve, model, "mode=%d energy=20 harmonics=1024", specimen.mode);
        nnm_result *history = NULL;
        assert_ok(nnm_orbit_history(nnm_result_orbit(result, 0), 50, specimen.dofs, dofs, &history,
                                    &error));
        for (int row = 0; row <= 50; row++)
            assert_relative(energy_at(model, history, row), 20, 1e-5);
        nnm_result_free(history);
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

static void the_error_estimate_is_honest(void **state)
{
    (void)state;
    int points = 0;
    int covered = 0;
    int close = 0;
    for (int seed = 0; seed < 30; seed++) {
        const struct specimen specimen = make_specimen(chain(seed));
        nnm_model *model = parsed(specimen.yaml);
        nnm_result *rough =
            analysed(nnm_backbone, model, "mode=%d energy=3:300 points=8 tolerance=%g",
                     specimen.mode, seed % 2 ? 1e-6 : 1e-8);
        for (int row = 0; row < nnm_result_rows(rough); row++) {
            const int harmonics = (int)nnm_result_value(rough, row, "harmonics");
            const double estimate = nnm_result_value(rough, row, "error");
            if (estimate < 1e-11)
                continue;
            const double fine =
                solved(specimen.yaml, "omega", "mode=%d energy=%.17g harmonics=%d tolerance=1e-13",
                       specimen.mode, nnm_result_value(rough, row, "energy"), 8 * harmonics);
            const double actual = fabs(nnm_result_value(rough, row, "omega") / fine - 1);
            points++;
            covered += actual <= 3 * estimate;
            close += actual >= estimate / 30;
        }
        nnm_result_free(rough);
        nnm_model_free(model);
    }
    print_message("%d points: %d within 3 estimates, %d above a 30th of one\n", points, covered,
                  close);
    assert_true(points > 150);
    assert_true(covered >= 0.95 * points);
    assert_true(close >= 0.7 * points);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_and_order_change_nothing),
        cmocka_unit_test(gapless_springs_ignore_the_amplitude),
        cmocka_unit_test(energy_is_constant_along_an_orbit),
        cmocka_unit_test(the_error_estimate_is_honest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
