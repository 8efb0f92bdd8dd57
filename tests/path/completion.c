/* Undamped modes that their tail completes, against exact shooting. */
#include "base/maths.h"
#include "orbit/orbit.h"
#include "support/analyse.h"
#include "support/check.h"

#define BEAM(spring)                                                                               \
    "{beam: {supports: [clamped, free], length: 0.7, width: 0.014, height: 0.014, "                \
    "young: 2.05e11, density: 7800, elements: 20}, observe: {x: 0.7}, "                            \
    "springs: [{law: unilateral, dof: {x: 0.7}, gap: 1e-3, " spring "}]}"

static const char ONE_STOP[] = BEAM("side: positive, stiffness: 2e4");

static int iterated(const nnm_result *result, int row)
{
    return point_iterated_resolution(nnm_result_orbit(result, row)->point).harmonics;
}

static void assert_agree(const nnm_result *result, const nnm_result *exact, int row)
{
    assert_relative(nnm_result_value(result, row, "omega"), nnm_result_value(exact, row, "omega"),
                    2 * nnm_result_value(result, row, "error") +
                        nnm_result_value(exact, row, "error"));
    assert_relative(nnm_result_value(result, row, "amplitude"),
                    nnm_result_value(exact, row, "amplitude"), 1e-5);
}

static void few_harmonics_meet_the_tolerance(void **state)
{
    (void)state;
    static const char *const MODELS[] = {ONE_STOP, BEAM("side: both, stiffness: 1e4")};
    enum { POINTS = 24 };
    for (size_t m = 0; m < sizeof MODELS / sizeof *MODELS; m++) {
        nnm_model *model = parsed(MODELS[m]);
        nnm_result *result =
            analysed(nnm_backbone, model, "energy=0.02:0.029 points=%d tolerance=1e-8", POINTS);
        nnm_result *exact =
            analysed(nnm_backbone, model,
                     "energy=0.02:0.029 points=%d tolerance=1e-12 method=shooting", POINTS);
        int few = 0;
        for (int row = 0; row < POINTS; row++) {
            /* One of them has stepped aside from a resonance. */
            if (nnm_result_value(result, row, "energy") != nnm_result_value(exact, row, "energy"))
                continue;
            assert_agree(result, exact, row);
            few += iterated(result, row) <= 96;
        }
        assert_true(few >= 3 * POINTS / 4);
        nnm_result_free(exact);
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

/* Harmonic 2,238 is on mode 28 here, and moves ω by more than the tolerance. */
static void a_far_resonance_needs_no_harmonics_below_it(void **state)
{
    (void)state;
    const double energy = 0.002 * pow(40, 36.0 / 199);
    nnm_model *model = parsed(ONE_STOP);
    nnm_result *result = analysed(nnm_solve, model, "energy=%.17g tolerance=1e-8", energy);
    nnm_result *plain = analysed(nnm_solve, model, "energy=%.17g harmonics=2048", energy);
    nnm_result *exact =
        analysed(nnm_solve, model, "energy=%.17g tolerance=1e-12 method=shooting", energy);
    assert_agree(result, exact, 0);
    assert_true(iterated(result, 0) <= 256);
    assert_true(
        fabs(nnm_result_value(plain, 0, "omega") / nnm_result_value(exact, 0, "omega") - 1) > 1e-8);
    nnm_result_free(exact);
    nnm_result_free(plain);
    nnm_result_free(result);
    nnm_model_free(model);
}

/* The reference has no tail, and many harmonics. */
static void a_hertzian_stop_is_completed_too(void **state)
{
    (void)state;
    nnm_model *model = parsed(BEAM("side: positive, stiffness: 1e6, exponent: 1.5"));
    nnm_result *result = analysed(nnm_backbone, model, "energy=0.02:0.03 points=8 tolerance=1e-8");
    nnm_result *fine =
        analysed(nnm_backbone, model, "energy=0.02:0.03 points=8 harmonics=1024 tolerance=1e-11");
    int completed = 0;
    for (int row = 0; row < nnm_result_rows(result); row++) {
        assert_agree(result, fine, row);
        completed += iterated(result, row) < nnm_result_value(result, row, "harmonics");
    }
    assert_true(completed >= 4);
    nnm_result_free(fine);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void harmonics_that_are_given_get_no_tail(void **state)
{
    (void)state;
    assert_near(solved(ONE_STOP, "harmonics", "energy=0.02 harmonics=64"), 64, 0);
    assert_true(solved(ONE_STOP, "harmonics", "energy=0.02 max-harmonics=200 tolerance=1e-7") <=
                200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(few_harmonics_meet_the_tolerance),
        cmocka_unit_test(a_far_resonance_needs_no_harmonics_below_it),
        cmocka_unit_test(a_hertzian_stop_is_completed_too),
        cmocka_unit_test(harmonics_that_are_given_get_no_tail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
