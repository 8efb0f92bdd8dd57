/* Backbones of hard random models, with every point checked by shooting from it.
 *
 *     path-campaign [COUNT [FIRST_SEED [STIFFEST]]]
 *
 * A model that fails is described on standard output; with COUNT 1 its file is printed too. */
#include <stdlib.h>

#include "base/maths.h"
#include "orbit/motion.h"
#include "orbit/orbit.h"
#include "shooting/shooting.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/random.h"
#include "support/recipe.h"

enum { QUICK_COUNT = 25, POINTS = 12 };
static const double TOLERANCE = 1e-8;
static const double MODERATE = 100; /* times the structure's stiffness */

struct tally {
    int count, first_seed;
    double stiffest;
    int backbones[2], reached[2], complete[2]; /* with moderate stops, and with stiffer ones */
    int points, unchecked, understated, wrong;
};

static struct specimen specimen_of(int seed, double top)
{
    uint64_t state = seed * 7919U + 13;
    const double stiffest = random_log_between(&state, 0.1, top);
    const double length = random_log_between(&state, 1e-6, 1e3);
    const double mass = random_log_between(&state, 1e-12, 1e12);
    const double time = random_log_between(&state, 1e-6, 1e2);
    return make_specimen(
        (struct recipe){seed, seed % SHAPES, 8, fmax(0.01, stiffest / 100), stiffest, false, true,
                        seed % 2 && seed % SHAPES != SHAPE_BEAM, length, mass, time});
}

/* The frequency of the orbit that shooting finds from a point at its energy; NaN if it finds none.
 */
static double shoot_from(const nnm_orbit *orbit, struct shooting *shooting,
                         struct equations *equations, double *error)
{
    struct motion motion;
    struct shooting_point found;
    const struct shooting_target target = {AIM_ENERGY, orbit->point->energy,
                                           orbit->structure->epsilon, 0};
    assert_int_equal(motion_init(&motion, equations, orbit->point), NNM_OK);
    const struct shooting_guess guess = {motion.orbit.q, motion.orbit.omega};
    const nnm_status status = shooting_solve(shooting, &target, &guess, &found, NULL);
    motion_release(&motion);
    *error = status == NNM_OK ? found.error : NAN;
    return status == NNM_OK ? found.omega : NAN;
}

static void check_points(const nnm_result *result, int seed, struct tally *tally)
{
    nnm_error error;
    const nnm_orbit *first = nnm_result_orbit(result, 0);
    const struct shooting_settings settings = {.lambda = NAN, .tolerance = 1e-11};
    struct shooting *shooting = NULL;
    struct transforms transforms = {0};
    struct equations equations;
    assert_ok(shooting_new(first->structure, &settings, &shooting, &error));
    assert_true(equations_init(&equations, &first->problem, &transforms));
    for (int row = 0; row < nnm_result_rows(result); row++) {
        double own_error = 0;
        const double exact =
            shoot_from(nnm_result_orbit(result, row), shooting, &equations, &own_error);
        const double actual = fabs(nnm_result_value(result, row, "omega") / exact - 1) - own_error;
        const double stated = nnm_result_value(result, row, "error");
        const bool understated = actual > fmax(3 * stated, 1e-11);
        const bool wrong = understated && actual > 10 * TOLERANCE;
        tally->points++;
        tally->unchecked += isnan(exact) != 0;
        tally->understated += understated;
        tally->wrong += wrong;
        if (understated || isnan(exact))
            print_message("seed %d, energy %.17g: error %.2g, stated as %.2g\n", seed,
                          nnm_result_value(result, row, "energy"), actual, stated);
    }
    equations_release(&equations);
    transforms_release(&transforms);
    shooting_free(shooting);
}

static void try_seed(int seed, struct tally *tally)
{
    nnm_error error;
    const struct specimen specimen = specimen_of(seed, tally->stiffest);
    const int stiff = specimen.stiffness > MODERATE;
    const double last = 300 * specimen.energy;
    if (tally->count == 1)
        printf("# --mode %d --energy %.17g:%.17g --points %d\n%s", specimen.mode, last / 1000, last,
               POINTS, specimen.yaml);
    fflush(stdout);
    nnm_model *model = parsed(specimen.yaml);
    nnm_result *result = NULL;
    const nnm_status status =
        try_analysis(nnm_backbone, model, &result, &error, "mode=%d energy=%.17g:%.17g points=%d",
                     specimen.mode, last / 1000, last, POINTS);
    const int rows = nnm_result_rows(result);
    tally->backbones[stiff]++;
    tally->complete[stiff] += status == NNM_OK;
    tally->reached[stiff] += nnm_result_value(result, rows - 1, "energy") == last;
    if (status != NNM_OK)
        print_message("seed %d, stops %.3g: %.110s\n", seed, specimen.stiffness, error.message);
    if (rows > 0)
        check_points(result, seed, tally);
    nnm_result_free(result);
    nnm_model_free(model);
}

static void no_point_is_silently_wrong(void **state)
{
    struct tally *tally = *state;
    for (int i = 0; i < tally->count; i++)
        try_seed(tally->first_seed + i, tally);
    for (int stiff = 0; stiff < 2; stiff++)
        print_message("stops %s %g: of %d backbones, %d reach the end and %d have every point to "
                      "the tolerance\n",
                      stiff ? "above" : "up to", MODERATE, tally->backbones[stiff],
                      tally->reached[stiff], tally->complete[stiff]);
    print_message(
        "%d points: %d beyond 3 times their error, %d of them wrong; shooting failed at %d\n",
        tally->points, tally->understated, tally->wrong, tally->unchecked);
    assert_int_equal(tally->wrong, 0);
    assert_true(tally->unchecked <= 0.02 * tally->points);
    assert_true(tally->reached[0] >= 0.99 * tally->backbones[0]);
}

/* Each has a point that only one route reaches: from the guide's own point, and by a descent. */
static void the_dearer_routes_are_needed(void **state)
{
    (void)state;
    struct tally tally = {.count = 2, .stiffest = 300};
    try_seed(345, &tally);
    tally.stiffest = 200;
    try_seed(16, &tally);
    assert_int_equal(tally.complete[0] + tally.complete[1], 2);
    assert_int_equal(tally.wrong, 0);
}

int main(int argc, char **argv)
{
    struct tally tally = {.count = argc > 1 ? (int)strtol(argv[1], NULL, 10) : QUICK_COUNT,
                          .first_seed = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 0,
                          .stiffest = argc > 3   ? strtod(argv[3], NULL)
                                      : argc > 1 ? 1e4
                                                 : MODERATE};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(no_point_is_silently_wrong, &tally),
        cmocka_unit_test(the_dearer_routes_are_needed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
