/* Peak forces, accelerations and times in contact, against closed forms and each other. */
#include "base/maths.h"
#include "support/analyse.h"
#include "support/check.h"

#define BEAM(REST)                                                                                 \
    "beam: {length: 0.7, elements: 6, supports: [clamped, free], young: 2e11, density: 7800, "     \
    "width: 0.014, height: 0.014}\n"                                                               \
    "springs: [{law: unilateral, dof: {x: 0.7}, gap: 1e-3, stiffness: 2e4}]\n" REST

static double listed(const nnm_result *result, const char *name, int index, int length)
{
    int count = 0;
    const double *values = nnm_result_list(result, 0, name, &count);
    assert_int_equal(count, length);
    return values[index];
}

/* With the stop closed, the mass swings at √(1 + k) about k/(1 + k). */
static void a_mass_at_a_stop_has_its_closed_form(void **state)
{
    (void)state;
    static const char *const METHODS[] = {"auto", "shooting", "runge-kutta"};
    const double k = 0.5 * 200;
    const double energy = 3;
    const double centre = k / (1 + k);
    const double swing = sqrt(square(1 - centre) + (2 * energy - 1) / (1 + k));
    const double closed = 2 * acos((1 - centre) / swing) / sqrt(1 + k);
    const double open = PI + 2 * asin(1 / sqrt(2 * energy));
    nnm_model *model = parsed("{mass: [1], stiffness: [1], epsilon: 0.5, springs: ["
                              "{law: unilateral, dof: 1, gap: 9, stiffness: 1},"
                              "{law: unilateral, dof: 1, gap: 1, stiffness: 200}]}");
    for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
        nnm_result *result = analysed(nnm_solve, model, "energy=%g method=%s", energy, METHODS[i]);
        const double force = nnm_result_value(result, 0, "peak_force");
        assert_relative(force, k * (centre + swing - 1), 1e-3);
        assert_true(nnm_result_value(result, 0, "peak_force_error") <= 1e-3);
        assert_relative(nnm_result_value(result, 0, "peak_acceleration"), (1 + k) * swing, 1e-3);
        assert_relative(nnm_result_value(result, 0, "contact_share"), closed / (closed + open),
                        i == 0 ? 1e-4 : 1e-2);
        assert_true(listed(result, "peak_force_by_spring", 0, 2) == 0);
        assert_true(listed(result, "peak_force_by_spring", 1, 2) == force);
        assert_true(listed(result, "contact_share_by_spring", 0, 2) == 0);
        nnm_result_free(result);
    }
    nnm_model_free(model);
}

static void a_slider_bears_its_limit_and_no_more(void **state)
{
    (void)state;
    const char *yaml = "{mass: [1], stiffness: [1], "
                       "springs: [{law: jenkins, dof: 1, stiffness: 2, limit: 0.3}]}";
    assert_relative(solved(yaml, "peak_force", "amplitude=0.1"), 0.2, 1e-3);
    assert_relative(solved(yaml, "peak_force", "amplitude=1"), 0.3, 1e-9);
}

static void a_preload_counts(void **state)
{
    (void)state;
    const char *yaml =
        "{mass: [1], stiffness: [1], load: [8], "
        "springs: [{law: unilateral, dof: 1, side: positive, gap: 0, stiffness: 3}]}";
    assert_relative(solved(yaml, "peak_force", "amplitude=0.5"), 3 * (2 + 0.5), 1e-9);
    assert_relative(solved(yaml, "contact_share", "amplitude=0.5"), 1, 1e-12);
}

/* The transmissibility of an oscillator that never reaches its stop. */
static void a_sensor_reads_the_base_too(void **state)
{
    (void)state;
    nnm_model *model = parsed("{mass: [1], stiffness: [1], damping: {modal: 0.1}, springs: [{law: "
                              "unilateral, dof: 1, gap: 99, stiffness: 1}], excitation: {base: "
                              "{acceleration: 3}}}");
    nnm_result *result = analysed(nnm_response, model, "omega=1.5:2.5 at=2");
    assert_relative(nnm_result_value(result, 0, "peak_acceleration"),
                    3 * hypot(1, 0.4) / hypot(1 - 4, 0.4), 1e-9);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void assert_errors_are_honest(const char *yaml, nnm_analysis *analysis, const char *request,
                                     double worst_acceleration)
{
    nnm_model *model = parsed(yaml);
    nnm_result *usual = analysed(analysis, model, "%s", request);
    nnm_result *fine = analysed(analysis, model, "%s harmonics=4096", request);
    assert_int_equal(nnm_result_rows(usual), nnm_result_rows(fine));
    assert_true(nnm_result_value(fine, nnm_result_rows(fine) - 1, "peak_force") > 0);
    for (int row = 0; row < nnm_result_rows(usual); row++) {
        const double error = nnm_result_value(usual, row, "peak_acceleration_error");
        assert_true(nnm_result_value(usual, row, "peak_force_error") <= 1e-3);
        assert_true(error <= worst_acceleration);
        assert_relative(nnm_result_value(usual, row, "peak_force"),
                        nnm_result_value(fine, row, "peak_force"),
                        1e-5 + 3 * nnm_result_value(usual, row, "peak_force_error"));
        assert_relative(nnm_result_value(usual, row, "peak_acceleration"),
                        nnm_result_value(fine, row, "peak_acceleration"), 1e-5 + 3 * error);
    }
    nnm_result_free(fine);
    nnm_result_free(usual);
    nnm_model_free(model);
}

static void stated_errors_cover_the_true_ones_on_a_beam(void **state)
{
    (void)state;
    assert_errors_are_honest(BEAM(""), nnm_backbone, "energy=0.01:0.04 points=4", 0.5);
    assert_errors_are_honest(
        BEAM("damping: {modal: 0.02}\nexcitation: {dof: {x: 0.7}, amplitude: 1}"), nnm_response,
        "frequency=20:24 at=23,24", 1e-3);
}

static void peaks_can_be_left_out(void **state)
{
    (void)state;
    assert_true(isnan(solved(BEAM(""), "peak_force", "energy=0.01 no-peaks")));
    assert_true(solved(BEAM(""), "omega", "energy=0.01 no-peaks") ==
                solved(BEAM(""), "omega", "energy=0.01"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mass_at_a_stop_has_its_closed_form),
        cmocka_unit_test(a_slider_bears_its_limit_and_no_more),
        cmocka_unit_test(a_preload_counts),
        cmocka_unit_test(a_sensor_reads_the_base_too),
        cmocka_unit_test(stated_errors_cover_the_true_ones_on_a_beam),
        cmocka_unit_test(peaks_can_be_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
