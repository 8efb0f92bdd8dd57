/* Backbones that meet other modes, or whose trend is hard to trace. */
#include "base/maths.h"
#include "linear/closed.h"
#include "orbit/orbit.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/steel.h"

static const char CROSSED[] = "has crossed another mode";

static double last_of(const nnm_result *result, const char *column)
{
    return nnm_result_value(result, nnm_result_rows(result) - 1, column);
}

static double closed_omega(int mode)
{
    nnm_model *model = parsed(TUBE_ON("law: polynomial, coefficients: [7e6]"));
    nnm_result *modes = analysed(nnm_modes, model, "count=%d", mode);
    const double omega = last_of(modes, "omega");
    nnm_result_free(modes);
    nnm_model_free(model);
    return omega;
}

static void a_mode_ends_as_the_closed_structure_s(void **state)
{
    (void)state;
    nnm_model *model = parsed(VEERING_TUBE);
    nnm_result *result = analysed(nnm_backbone, model, "mode=2 damped points=10");
    assert_relative(last_of(result, "omega"), 0.98 * closed_omega(2), 0.02);
    assert_false(has_note(result, CROSSED));
    const struct structure *structure = nnm_result_orbit(result, 0)->structure;
    for (int mode = 1; mode <= 4; mode++) {
        assert_false(is_past_closed_mode(structure, mode - 1, 1.019 * closed_omega(mode)));
        assert_true(is_past_closed_mode(structure, mode - 1, 1.021 * closed_omega(mode)));
    }
    nnm_result_free(result);
    nnm_model_free(model);
}

/* The stop touches mode 2 by a hundredth of what it touches mode 1, which passes straight through.
 */
static void a_crossing_is_noted(void **state)
{
    (void)state;
    nnm_model *model =
        parsed("{mass: [1, 1], stiffness: [[1, 0.01], [0.01, 1.5]], damping: {modal: 0.05},"
               " springs: [{law: unilateral, dof: 1, side: both, gap: 1, stiffness: 3}]}");
    nnm_result *result = analysed(nnm_backbone, model, "damped energy=0.4:0.6 points=3");
    assert_false(has_note(result, CROSSED));
    nnm_result_free(result);
    result = analysed(nnm_backbone, model, "damped energy=0.4:100 points=5");
    assert_true(last_of(result, "omega") > 1.8 && has_note(result, CROSSED));
    nnm_result_free(result);
    nnm_model_free(model);
}

/* The heavy guides of this floating tube are lost, or sink and end at the closed structure's
 * mode 2. Its mode 3 has ω = 277 with the stops open, and 1,422 with them closed. */
static void a_faithful_guide_serves_where_heavy_ones_fail(void **state)
{
    (void)state;
    nnm_model *model = parsed(
        "beam: {length: 1.74814235, elements: 20, supports: [free, free], young: 2.05e11,\n"
        "       density: 7850, area: 1.44392788e-4, inertia: 7.91510975e-9}\n"
        "damping: {modal: 0.00501772239}\nsprings:\n"
        "- {dof: 5, stiffness: 2.38691261e9, law: unilateral, side: both, gap: 6.59823045e-4}\n"
        "- {dof: 39, stiffness: 2.38691261e9, law: unilateral, side: both, gap: 6.56457147e-4}\n");
    nnm_result *result = analysed(nnm_backbone, model, "mode=3 damped points=2");
    assert_true(last_of(result, "omega") > 1000 && last_of(result, "omega") < 1422);
    nnm_result_free(result);
    nnm_model_free(model);
}

/* While it sticks it holds under 1% of the mode's energy. */
static void a_stiff_joint_s_range_goes_from_stuck_to_free(void **state)
{
    (void)state;
    nnm_model *model = parsed(STIFF_JOINT);
    nnm_result *result = analysed(nnm_backbone, model, "damped points=4");
    const double free = 3.516 * sqrt(2.05e11 * 2.3e-9 / (7850 * 3.4e-4)) / square(0.4);
    assert_true(nnm_result_value(result, 0, "omega") > 2 * free);
    assert_relative(last_of(result, "omega"), free, 0.01);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void a_slider_is_softened_only_once_it_slips(void **state)
{
    (void)state;
    nnm_model *model = parsed(STIFF_SLIDER);
    nnm_result *result = analysed(nnm_backbone, model, "damped energy=1e-6:2e-4 points=2");
    assert_true(nnm_result_value(result, 0, "error") < 1e-8);
    assert_true(isnan(nnm_result_value(result, 0, "cutoff")) && last_of(result, "cutoff") > 0);
    assert_relative(last_of(result, "peak_force"), 4, 1e-9);
    assert_true(last_of(result, "peak_force_error") < 0.01);
    nnm_result_free(result);
    nnm_model_free(model);
}

/* A hardening law that has no value beyond a strain of 1. */
static void breaks(const double *strain, double *force, void *context)
{
    (void)context;
    *force = fabs(*strain) < 1 ? 0.3 * *strain * *strain * *strain : NAN;
}

static void a_range_that_is_cut_short_says_so(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = parsed("{mass: [1], stiffness: [1]}");
    assert_ok(nnm_model_add_field(model, 1, (int[]){1}, breaks, NULL, 0.1, &error));
    nnm_result *result = analysed(nnm_backbone, model, "points=3");
    assert_true(last_of(result, "amplitude") < 1 && has_note(result, "the range ends short"));
    nnm_result_free(result);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mode_ends_as_the_closed_structure_s),
        cmocka_unit_test(a_crossing_is_noted),
        cmocka_unit_test(a_faithful_guide_serves_where_heavy_ones_fail),
        cmocka_unit_test(a_stiff_joint_s_range_goes_from_stuck_to_free),
        cmocka_unit_test(a_slider_is_softened_only_once_it_slips),
        cmocka_unit_test(a_range_that_is_cut_short_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
