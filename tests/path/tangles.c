/* Curves that chatter ties in knots: their loops, their holes, and the work that they may take. */
#include "base/options.h"
#include "orbit/orbit.h"
#include "path/response.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/steel.h"

static const char SHAKEN[] = HARD_CANTILEVER "excitation: {dof: {x: 0.7}, amplitude: 1}\n";

struct bench {
    nnm_model *model;
    nnm_result *result;
    struct nnm_options options;
    struct transforms transforms;
    struct balance balance;
    struct refiner refiner;
};

static int set_up(void **state)
{
    static struct bench bench;
    bench = (struct bench){parsed(SHAKEN), .options = options_default()};
    bench.result = analysed(nnm_response, bench.model, "omega=20:21 points=2");
    assert_true(balance_init(&bench.balance, &nnm_result_orbit(bench.result, 0)->problem,
                             &bench.options, &bench.transforms));
    bench.refiner = refiner_new(&bench.balance, &bench.options, BASIS_FIXED);
    *state = &bench;
    return 0;
}

static int tear_down(void **state)
{
    struct bench *bench = *state;
    balance_release(&bench->balance);
    transforms_release(&bench->transforms);
    nnm_result_free(bench->result);
    nnm_model_free(bench->model);
    return 0;
}

/* The last station lies on the first step, which went the other way, and on the second. */
static void a_loop_of_two_steps_is_seen(void **state)
{
    (void)state;
    double signatures[][SIGNATURE] = {{0}, {1}, {0.1}, {1.1}, {0.9}, {0.5}};
    const struct track track = {6, signatures, false};
    assert_int_equal(track_repeats(track, true).sense, -1);
    assert_int_equal(track_repeats(track, true).step, 0);
    assert_int_equal(track_repeats(track, false).sense, 1);
    assert_int_equal(track_repeats(track, false).step, 1);
    signatures[5][1] = 0.1;
    assert_int_equal(track_repeats(track, true).sense, 0);
}

static void misses_make_a_hole_once_they_are_many_and_wide(void **state)
{
    const struct refiner *refiner = &((struct bench *)*state)->refiner;
    struct misses misses = {0};
    struct streak streak = {0};
    for (int i = 0; i < 10; i++)
        misses_add(&misses, &streak, refiner, (struct miss){100 + 0.1 * i, 1, false});
    assert_int_equal(misses.hole_count, 0);
    misses_add(&misses, &streak, refiner, (struct miss){103, 1, false});
    misses_add(&misses, &streak, refiner, (struct miss){104, 1, false});
    assert_int_equal(misses.hole_count, 1);
    assert_true(misses.holes[0][0] == 100 && misses.holes[0][1] == 104);

    streak = (struct streak){0};
    misses_add(&misses, &streak, refiner, (struct miss){200, 1, false});
    misses_add(&misses, &streak, refiner, (struct miss){300, 1, false});
    assert_int_equal(misses.hole_count, 1);
    streak = (struct streak){0};
    misses_add(&misses, &streak, refiner, (struct miss){400, 1, true});
    assert_int_equal(misses.hole_count, 2);
    assert_int_equal(misses.count, 15);
}

static void a_trace_that_runs_out_of_work_says_where(void **state)
{
    struct bench *bench = *state;
    const struct follower follower = {{&path_by_arc,
                                       &bench->refiner,
                                       {{GOAL_OMEGA, .value = 0}, KNOB_NONE, 0},
                                       &bench->options.progress,
                                       NULL},
                                      {120, 160},
                                      100,
                                      .reach = {120, 160}};
    for (int starved = 0; starved < 2; starved++) {
        struct traced_response traced;
        bench->refiner.operations = starved ? 1e3 : POINT_OPERATIONS;
        assert_int_equal(trace_response(&follower, 120, 1, &traced), NNM_OK);
        assert_int_equal(traced.spent, starved);
        assert_int_equal(traced.dead_end_count > 0, starved);
        assert_true(traced.branches[0].curve.count > 10);
        traced_response_release(&traced);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loop_of_two_steps_is_seen),
        cmocka_unit_test(misses_make_a_hole_once_they_are_many_and_wide),
        cmocka_unit_test(a_trace_that_runs_out_of_work_says_where),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
