/* Forced responses of random chains, swept up and down, with every solution checked in time.
 *
 *     path-forced [COUNT [FIRST_SEED]]
 *
 * A model that fails is described on standard output; with COUNT 1 its file is printed too. */
#include <stdlib.h>

#include "base/maths.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/random.h"
#include "support/recipe.h"

enum { QUICK_COUNT = 12, MARKS = 6 };

struct tally {
    int count, first_seed;
    int complete, disagree; /* models; the second among the first */
    int solutions, repeated, uncovered, open;
};

static struct specimen specimen_of(int seed)
{
    uint64_t state = seed * 7919U + 29;
    struct specimen specimen = make_specimen(
        (struct recipe){seed, seed % 2 ? SHAPE_CHAIN : SHAPE_UNIFORM, 2, 1, 100, .preload = true});
    const double ratio = random_log_between(&state, 0.01, 0.05);
    const size_t used = strlen(specimen.yaml);
    snprintf(specimen.yaml + used, sizeof specimen.yaml - used,
             "damping: {modal: %.3g}\nexcitation: [{dof: %d, amplitude: %.3g}]\n", ratio,
             random_integer(&state, 1, specimen.dofs), random_log_between(&state, 0.03, 0.15));
    return specimen;
}

static double first_omega(nnm_model *model)
{
    nnm_result *modes = analysed(nnm_modes, model, "count=1");
    const double omega = nnm_result_value(modes, 0, "omega");
    nnm_result_free(modes);
    return omega;
}

static bool is_repeated(const nnm_result *result, int row)
{
    for (int other = 0; other < row; other++)
        if (nnm_result_value(result, other, "omega") == nnm_result_value(result, row, "omega") &&
            fabs(nnm_result_value(result, other, "amplitude") /
                     nnm_result_value(result, row, "amplitude") -
                 1) < 1e-7 &&
            fabs(nnm_result_value(result, other, "phase") -
                 nnm_result_value(result, row, "phase")) < 1e-7)
            return true;
    return false;
}

/* An unstable orbit magnifies its own error over a period, by its largest multiplier. */
static void check_solutions(const nnm_result *result, const double *marks, struct tally *tally)
{
    bool met[MARKS] = {0};
    for (int row = 0; row < nnm_result_rows(result); row++) {
        tally->solutions++;
        tally->repeated += is_repeated(result, row);
        tally->open += !(nnm_result_value(result, row, "defect") <
                         1e-4 * fmax(1, nnm_result_value(result, row, "multiplier")));
        for (int m = 0; m < MARKS; m++)
            met[m] = met[m] || fabs(nnm_result_value(result, row, "omega") / marks[m] - 1) < 1e-12;
    }
    for (int m = 0; m < MARKS; m++)
        tally->uncovered += !met[m];
}

static void try_seed(int seed, struct tally *tally)
{
    const struct specimen specimen = specimen_of(seed);
    nnm_model *model = parsed(specimen.yaml);
    const double ends[] = {0.6 * first_omega(model), 1.6 * first_omega(model)};
    const struct tally before = *tally;
    double marks[MARKS];
    char list[MARKS * 32] = "";
    for (int m = 0; m < MARKS; m++) {
        marks[m] = ends[0] + (m + 0.5) * (ends[1] - ends[0]) / MARKS;
        snprintf(list + strlen(list), sizeof list - strlen(list), m ? ",%.17g" : "%.17g", marks[m]);
    }
    if (tally->count == 1)
        printf("# --omega %.17g:%.17g --at %s\n%s", ends[0], ends[1], list, specimen.yaml);
    int rows[2] = {-1, -1};
    for (int way = 0; way < 2; way++) {
        nnm_error error;
        nnm_result *result = NULL;
        if (try_analysis(nnm_response, model, &result, &error,
                         "omega=%.17g:%.17g at=%s verify stability", ends[way], ends[!way],
                         list) == NNM_OK) {
            rows[way] = nnm_result_rows(result);
            check_solutions(result, marks, tally);
        } else {
            print_message("seed %d, stops %.3g: %.110s\n", seed, specimen.stiffness, error.message);
        }
        nnm_result_free(result);
    }
    const bool complete = rows[0] >= 0 && rows[1] >= 0;
    tally->complete += complete;
    tally->disagree += complete && rows[0] != rows[1];
    if (tally->disagree + tally->repeated + tally->uncovered + tally->open >
        before.disagree + before.repeated + before.uncovered + before.open)
        print_message("seed %d: %d and %d solutions\n", seed, rows[0], rows[1]);
    nnm_model_free(model);
}

static void no_frequency_is_silently_missed(void **state)
{
    struct tally *tally = *state;
    for (int i = 0; i < tally->count; i++)
        try_seed(tally->first_seed + i, tally);
    print_message("of %d models, %d are complete both ways, and %d of those differ by the way\n",
                  tally->count, tally->complete, tally->disagree);
    print_message("%d solutions: %d repeated, %d do not close; %d frequencies have none\n",
                  tally->solutions, tally->repeated, tally->open, tally->uncovered);
    assert_int_equal(tally->uncovered, 0);
    assert_int_equal(tally->open, 0);
    assert_true(tally->repeated <= 0.01 * tally->solutions);
    assert_true(tally->complete - tally->disagree >= 0.95 * tally->count);
}

int main(int argc, char **argv)
{
    struct tally tally = {.count = argc > 1 ? (int)strtol(argv[1], NULL, 10) : QUICK_COUNT,
                          .first_seed = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 0};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(no_frequency_is_silently_missed, &tally)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
