/* Stiff stops, and structures that rattle, where the guide alone is a poor guess. */
#include <stdio.h>

#include "base/maths.h"
#include "support/analyse.h"
#include "support/check.h"

/* Two arcs of harmonic motion about the rest states with the stop open and closed. */
static void one_mass_lifts_off_a_preloaded_stop(void **state)
{
    (void)state;
    const double stiffness = 1 + 1e4;
    const double lift_off = 0.5;
    const double depth = lift_off / stiffness;
    nnm_model *model = parsed("{mass: [1], stiffness: [1], springs: [{law: unilateral, dof: 1, "
                              "gap: -0.5, stiffness: 1e4}]}");
    nnm_result *result = analysed(nnm_backbone, model, "energy=0.3:300 points=6");
    assert_int_equal(nnm_result_rows(result), 6);
    for (int row = 0; row < 6; row++) {
        const double speed =
            sqrt(2 * nnm_result_value(result, row, "energy") - stiffness * square(depth));
        const double flight = 2 * atan2(speed, lift_off);
        const double contact = 2 * atan2(speed / sqrt(stiffness), -depth) / sqrt(stiffness);
        assert_relative(nnm_result_value(result, row, "omega"), 2 * PI / (flight + contact), 2e-8);
    }
    nnm_result_free(result);
    nnm_model_free(model);
}

static void check_last_point(const char *yaml, const char *swept, const char *alone)
{
    nnm_model *model = parsed(yaml);
    nnm_result *sweep = analysed(nnm_backbone, model, "%s", swept);
    assert_relative(solved(yaml, "omega", "%s", alone),
                    nnm_result_value(sweep, nnm_result_rows(sweep) - 1, "omega"), 2e-8);
    nnm_result_free(sweep);
    nnm_model_free(model);
}

static void a_gapless_stop_gives_the_mode_that_a_softer_one_leads_to(void **state)
{
    (void)state;
    static const char MODEL[] = "{mass: [1, 1], stiffness: [[2, -1], [-1, 2]], "
                                "springs: [{law: unilateral, dof: 1, stiffness: 1}]}";
    check_last_point(MODEL, "energy=1 epsilon=100:1000 points=20", "energy=1 epsilon=1000");
}

static void every_point_closes(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"{mass: [1, 1.5, 0.7], stiffness: [[2, -1, 0], [-1, 2.3, -1.3], [0, -1.3, 1.3]], "
         "springs: [{law: unilateral, dof: 1, stiffness: 1000}]}",
         "energy=0.3:300"},
        {"{mass: [1.4, 1.4, 1.3], stiffness: [[1.12, -0.56, 0], [-0.56, 1.86, -1.3], [0, -1.3, "
         "1.3]], "
         "load: [0, 0, -0.47], springs: [{law: unilateral, dof: 1, gap: 0.3, stiffness: 60}]}",
         "energy=0.3:2"},
        /* An absorber that only a cubic spring holds, over the range that nnm chooses. */
        {"{mass: [1, 0.05], stiffness: [1, 0], "
         "springs: [{law: polynomial, between: [1, 2], coefficients: [0, 0, 1]}]}",
         ""},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        nnm_model *model = parsed(CASES[i][0]);
        nnm_result *result = analysed(nnm_backbone, model, "points=5 verify %s", CASES[i][1]);
        assert_true(nnm_result_rows(result) >= 5);
        for (int row = 0; row < nnm_result_rows(result); row++)
            assert_true(nnm_result_value(result, row, "defect") < 1e-4);
        nnm_result_free(result);
        nnm_model_free(model);
    }
}

/* Through its 3:1 resonance the backbone is S-shaped, and has this energy three times. */
static void a_point_alone_lies_on_the_swept_backbone(void **state)
{
    (void)state;
    static const char MODEL[] =
        "{beam: {length: 1, elements: 20, supports: [clamped, clamped], young: 2.1e11, "
        "density: 7850, width: 0.02, height: 0.005}, "
        "springs: [{law: unilateral, dof: {x: 0.5}, side: both, gap: 5e-4, stiffness: 1e5}]}";
    check_last_point(MODEL, "energy=0.1:0.0231864 points=5", "energy=0.0231864");
}

/* In gross slip the slider's own spring hardly matters. */
static void a_slider_may_be_a_million_times_as_stiff_as_its_beam(void **state)
{
    (void)state;
    static const char MODEL[] =
        "{beam: {length: 1.14, elements: 10, supports: [clamped, free], young: 2.05e11, "
        "density: 7850, area: 1.24e-4, inertia: 6.7e-10}, damping: {rayleigh: [0.67, 6.5e-5]}, "
        "springs: [{law: jenkins, dof: {x: 0.684}, stiffness: %g, limit: 0.27}]}";
    char stiff[512];
    char softer[512];
    snprintf(stiff, sizeof stiff, MODEL, 2e8);
    snprintf(softer, sizeof softer, MODEL, 2e6);
    assert_relative(solved(stiff, "omega", "energy=1e-4 harmonics=32"),
                    solved(softer, "omega", "energy=1e-4"), 5e-3);
}

/* A dashpot couples the modes, the rigid one too. */
static void a_floating_chain_rattles_about_the_middle_of_its_gap(void **state)
{
    (void)state;
    static const char MODEL[] =
        "{mass: [1, 2, 1], stiffness: [[1, -1, 0], [-1, 2, -1], [0, -1, 1]], "
        "damping: [[0.05, 0, 0], [0, 0, 0], [0, 0, 0.02]], "
        "springs: [{law: unilateral, dof: 1, side: both, gap: 1, stiffness: 2}]}";
    assert_true(solved(MODEL, "omega", "mode=2 energy=2 damped") > 1.05);
    assert_true(solved(MODEL, "defect", "mode=2 energy=2 damped verify") < 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_mass_lifts_off_a_preloaded_stop),
        cmocka_unit_test(a_gapless_stop_gives_the_mode_that_a_softer_one_leads_to),
        cmocka_unit_test(every_point_closes),
        cmocka_unit_test(a_point_alone_lies_on_the_swept_backbone),
        cmocka_unit_test(a_slider_may_be_a_million_times_as_stiff_as_its_beam),
        cmocka_unit_test(a_floating_chain_rattles_about_the_middle_of_its_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
