/* The caller's own laws give what the built-in ones give. */
#include "support/analyse.h"
#include "support/check.h"

#define MATRICES "mass: [1, 1], stiffness: [[2, -1], [-1, 2]]"

static double stop(double strain, void *context)
{
    return *(const double *)context * fmax(strain - 1, 0);
}

static void cubic_link(const double *u, double *force, void *context)
{
    (void)context;
    force[1] = 0.5 * pow(u[1] - u[0], 3);
    force[0] = 0.3 * pow(u[0], 3) - force[1];
}

static double breaks_down(double strain, void *context)
{
    (void)context;
    return fabs(strain) < 1 ? pow(strain, 3) : NAN;
}

static void check_against(nnm_model *model, const char *yaml, const char *options)
{
    nnm_result *result = analysed(nnm_solve, model, "%s", options);
    assert_relative(nnm_result_value(result, 0, "omega"),
                    solved(yaml, "omega", "%s tolerance=1e-11", options), 1e-8);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void a_law_with_a_kink(void **state)
{
    (void)state;
    nnm_error error;
    double stiffness = 10;
    nnm_model *model = parsed("{" MATRICES "}");
    assert_ok(nnm_model_add_law(model, (nnm_strain){1, (const int[]){1}, NULL}, stop, &stiffness, 1,
                                &error));
    check_against(model,
                  "{" MATRICES
                  ", springs: [{law: unilateral, dof: 1, side: positive, gap: 1, stiffness: 10}]}",
                  "energy=10");
}

static void a_general_force(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed("{" MATRICES "}");
    assert_ok(nnm_model_add_field(model, 2, NULL, cubic_link, NULL, 1, &error));
    check_against(model,
                  "{" MATRICES ", springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 0.3]}, "
                  "{law: polynomial, between: [1, 2], coefficients: [0, 0, 0.5]}]}",
                  "mode=2 energy=10");
}

static void a_law_that_returns_nan_gives_no_point(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed("{" MATRICES "}");
    nnm_result *result = NULL;
    assert_ok(nnm_model_add_law(model, (nnm_strain){1, (const int[]){1}, NULL}, breaks_down, NULL,
                                0.5, &error));
    assert_fails(try_analysis(nnm_solve, model, &result, &error, "energy=50"), NNM_NOT_CONVERGED,
                 "not solved");
    assert_int_equal(nnm_result_rows(result), 0);
    nnm_result_free(result);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_law_with_a_kink),
        cmocka_unit_test(a_general_force),
        cmocka_unit_test(a_law_that_returns_nan_gives_no_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
