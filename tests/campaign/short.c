/* A few of the campaign's structures, of each family and up to the stiffest. */
#include "campaign/marching.h"
#include "campaign/trial.h"
#include "support/check.h"

static void assert_sound(int seed, bool response)
{
    const struct design design = draw_design(seed, response);
    const struct verdict verdict = try_design(&design, false);
    print_message("seed %d: %s, ratio %.2g. %s\n", seed, FAMILY_NAMES[design.family], design.ratio,
                  verdict.complaint);
    assert_true(verdict.whole || design.question == UNDAMPED_MODE);
    assert_true(response || verdict.held > verdict.rows / 2);
    assert_int_equal(verdict.off_mode, 0);
    assert_int_equal(verdict.wrong, 0);
}

static void backbones_are_whole_and_on_their_modes(void **state)
{
    (void)state;
    static const int SEEDS[] = {0, 6, 10, 13, 17, 29, 45};
    for (size_t i = 0; i < sizeof SEEDS / sizeof *SEEDS; i++)
        assert_sound(SEEDS[i], false);
}

static void a_damped_mode_keeps_its_rows_where_an_overtone_has_most_of_the_energy(void **state)
{
    (void)state;
    assert_sound(54, false);
}

/* Its overtone has over two thirds of the energy on a shelf that lies 15% below the trend. */
static void a_damped_mode_keeps_its_rows_on_a_shelf(void **state)
{
    (void)state;
    assert_sound(244, false);
}

static void assert_whole(int seed, bool response)
{
    const struct design design = draw_design(seed, response);
    const struct verdict verdict = try_design(&design, false);
    print_message("seed %d. %s\n", seed, verdict.complaint);
    assert_true(verdict.whole);
}

/* One climbs as it sets off down; one lies on a closed curve beside another sheet of the guide; one
 * on a closed curve that only more damping leaves. */
static void descents_get_away_from_summits_that_lead_nowhere(void **state)
{
    (void)state;
    assert_whole(236, false);
    assert_whole(133, false);
    assert_sound(1116, false);
}

static void a_floating_mode_does_not_sink_to_a_lower_one(void **state)
{
    (void)state;
    const struct design design = draw_design(1078, false);
    const struct verdict verdict = try_design(&design, false);
    assert_true(verdict.rows > 50 && verdict.farthest < 0.3);
}

/* Its support is near a node of mode 3, which a heavy guide crosses. */
static void a_mode_veers_from_one_that_its_stop_barely_touches(void **state)
{
    (void)state;
    assert_sound(116, false);
}

static void a_guide_leaves_a_shelf_that_does_not_fold(void **state)
{
    (void)state;
    assert_sound(385, false);
}

static void a_stop_is_hardened_by_steps(void **state)
{
    (void)state;
    assert_sound(46, false);
    assert_sound(20, true);
}

/* The energy folds even with a descent's damping; and descents keep leading to one rough orbit. */
static void descents_get_past_folds_and_repeats(void **state)
{
    (void)state;
    assert_whole(198, false);
    assert_sound(274, false);
}

/* The first has rows on the sheet that only the way down comes to. The second has no motion near
 * its trend with a descent's damping. The third locks unless it is softened. */
static void a_stiff_slider_is_whole_and_on_its_mode(void **state)
{
    (void)state;
    assert_sound(7, false);
    assert_sound(37, false);
    assert_sound(397, false);
}

static void responses_are_whole(void **state)
{
    (void)state;
    static const int SEEDS[] = {4, 5, 6, 7};
    for (size_t i = 0; i < sizeof SEEDS / sizeof *SEEDS; i++)
        assert_sound(SEEDS[i], true);
}

/* A tube; twins whose coarse equations have a false overhang; and twins with rows that are too
 * rough, in wiggles too small to miss. */
static void a_response_that_chatters_is_whole(void **state)
{
    (void)state;
    assert_sound(21, true);
    assert_sound(14, true);
    assert_sound(54, true);
}

static void a_contact_that_begins_between_samples_does_not_stop_a_trace(void **state)
{
    (void)state;
    assert_sound(11, true);
}

/* The strides of the first come to an end, and those of the second jump to a tiny closed curve. */
static void a_trace_that_goes_astray_is_taken_back(void **state)
{
    (void)state;
    assert_whole(240, true);
    assert_whole(153, true);
}

static void a_narrow_gap_gets_more_work(void **state)
{
    (void)state;
    assert_whole(1166, false);
}

static void a_flat_backbone_is_off_the_mode(void **state)
{
    (void)state;
    const struct design design = draw_design(54, false);
    const struct modal_model model = modal_model_of(&design);
    const struct trend trend = march(&design, &model, 0.005, 1);
    assert_true(distance_from(&trend, 0.005, model.omega[0]) < 0.005);
    assert_true(distance_from(&trend, 1, model.omega[0]) > 2 * OFF_MODE);
    assert_true(distance_from(&trend, 100, model.omega[0] / 2) > 2 * OFF_MODE);
    assert_true(distance_from(&trend, 100, 2 * model.ceiling) > 2 * OFF_MODE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(backbones_are_whole_and_on_their_modes),
        cmocka_unit_test(a_damped_mode_keeps_its_rows_where_an_overtone_has_most_of_the_energy),
        cmocka_unit_test(a_damped_mode_keeps_its_rows_on_a_shelf),
        cmocka_unit_test(descents_get_away_from_summits_that_lead_nowhere),
        cmocka_unit_test(a_floating_mode_does_not_sink_to_a_lower_one),
        cmocka_unit_test(a_mode_veers_from_one_that_its_stop_barely_touches),
        cmocka_unit_test(a_guide_leaves_a_shelf_that_does_not_fold),
        cmocka_unit_test(a_stop_is_hardened_by_steps),
        cmocka_unit_test(descents_get_past_folds_and_repeats),
        cmocka_unit_test(a_stiff_slider_is_whole_and_on_its_mode),
        cmocka_unit_test(responses_are_whole),
        cmocka_unit_test(a_response_that_chatters_is_whole),
        cmocka_unit_test(a_contact_that_begins_between_samples_does_not_stop_a_trace),
        cmocka_unit_test(a_trace_that_goes_astray_is_taken_back),
        cmocka_unit_test(a_narrow_gap_gets_more_work),
        cmocka_unit_test(a_flat_backbone_is_off_the_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
