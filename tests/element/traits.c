/* What the springs are known to be, about their origin. */
#include "element/springs.h"
#include "model/model.h"
#include "support/analyse.h"
#include "support/check.h"

#define STOP(keys) "{law: unilateral, dof: 1, stiffness: 3, " keys "}"
#define POLYNOMIAL(list) "{law: polynomial, dof: 1, coefficients: [" list "]}"
#define TABLE(list) "{law: table, dof: 1, points: [" list "]}"

static nnm_model *with_springs(const char *springs)
{
    char text[512];
    snprintf(text, sizeof text, "{mass: [1], stiffness: [1], springs: [%s]}", springs);
    return parsed(text);
}

/* Only the traits outlive the call. */
static struct springs centred(const nnm_model *model, double origin)
{
    nnm_error error;
    struct pool pool = {0};
    struct springs springs;
    assert_ok(springs_centre(&springs, &pool, model->law_count, model->laws,
                             (const double[]){origin, origin}, NULL, &error));
    pool_release(&pool);
    return springs;
}

static void oddness_is_judged_about_the_origin(void **state)
{
    (void)state;
    const struct {
        const char *springs;
        double origin;
        bool odd;
    } cases[] = {
        {STOP("side: both, gap: 1"), 0, true},
        {STOP("side: both, gap: -1"), 0, true},
        {STOP("side: both, gap: 1"), 1e-9, false},
        {STOP("side: both, gap: 0"), 0.3, true},
        {STOP("gap: 1"), 0, false},
        {STOP("gap: 0"), 0, false},
        {STOP("side: both, gap: 1, exponent: 1.5"), 0, true},
        {STOP("side: both, gap: 1, exponent: 1.5"), 0.1, false},
        {STOP("side: positive, exponent: 1.5"), 0, false},
        {POLYNOMIAL("2"), 5, true},
        {POLYNOMIAL("1, 0, 2, 0, -1"), 0, true},
        {POLYNOMIAL("1, 0, 2"), 0.1, false},
        {POLYNOMIAL("1, 0, 2, 1e-30"), 0, false},
        {POLYNOMIAL("0.03, -0.3, 1"), 0.1, true},
        {POLYNOMIAL("5, -10, 10, -5, 1"), 1, true},
        {TABLE("[-2, -5], [-1, -1], [0.5, 0.5], [1, 1], [3, 9]"), 0, true},
        {TABLE("[-1.7, 2], [-0.7, 6], [1.3, 8], [2.3, 12]"), 0.3, true},
        {TABLE("[-2, -5], [-1, -1], [1, 1], [2, 6]"), 0, false},
        {TABLE("[-2, -5], [-1, -1], [2, 2], [3, 6]"), 0, false},
        {STOP("side: both, gap: 1") "," POLYNOMIAL("0, 0, 1"), 0, true},
        {STOP("gap: 1") "," POLYNOMIAL("0, 0, 1"), 0, false},
        {STOP("side: both, gap: 1") "," POLYNOMIAL("0, 1"), 0, false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        nnm_model *model = with_springs(cases[i].springs);
        const struct springs springs = centred(model, cases[i].origin);
        if (springs.odd != cases[i].odd)
            fail_msg("%s is misjudged about %g", cases[i].springs, cases[i].origin);
        assert_true(springs.conservative);
        nnm_model_free(model);
    }
}

static double cube(double strain, void *context)
{
    (void)context;
    return strain * strain * strain;
}

static void a_callback_is_conservative_but_not_known_to_be_odd(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = with_springs(POLYNOMIAL("0, 0, 1"));
    assert_ok(
        nnm_model_add_law(model, (nnm_strain){1, (const int[]){1}, NULL}, cube, NULL, 1, &error));
    assert_true(centred(model, 0).conservative);
    assert_false(centred(model, 0).odd);
    nnm_model_free(model);
}

static void one_law_without_a_potential_speaks_for_all(void **state)
{
    (void)state;
    nnm_model *model = with_springs(STOP("gap: 1") "," STOP("gap: 2"));
    model->laws[0].conservative = false;
    assert_false(centred(model, 0).conservative);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(oddness_is_judged_about_the_origin),
        cmocka_unit_test(a_callback_is_conservative_but_not_known_to_be_odd),
        cmocka_unit_test(one_law_without_a_potential_speaks_for_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
