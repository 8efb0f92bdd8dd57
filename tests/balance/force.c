/* The contact force's coefficients against brute-force quadrature. */
#include "balance/force.h"
#include "base/maths.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/random.h"

enum { HARMONICS = 8, LENGTH = HARMONICS + 1, STEPS = 200000 };

static void compare(double *coefficients, int parts, double margin)
{
    nnm_error error;
    nnm_model *model = parsed("{mass: [1], stiffness: [1], springs: [{law: unilateral, dof: 1, "
                              "side: both, gap: 1, stiffness: 1}]}");
    const struct nnm_options options = options_default();
    struct lineariser *lineariser = lineariser_new();
    struct structure *structure = NULL;
    assert_ok(linearise(lineariser, model, 1, (struct demand){1, 0}, &options, &structure, &error));
    struct transforms transforms = {0};
    struct force force = {structure, (const double[]){0}, (const double[]){0},
                          .transforms = &transforms};
    const struct signals strain = {1, HARMONICS, parts, coefficients};
    assert_true(force_prepare(&force, (struct resolution){HARMONICS, .parts = parts}, HARMONICS));
    force_evaluate(&force, &(struct tuning){1, 0, 1, {1, 1, 0, 0}, 0}, &strain, true);

    double sums[2 * LENGTH] = {0};
    double work[2 * LENGTH];
    for (int n = 0; n < STEPS; n++) {
        const double y = series_at(signal_at(&strain, 0), 2 * PI * n / STEPS, work).value;
        phasors(2 * PI * n / STEPS, HARMONICS, work, work + LENGTH);
        for (int k = 0; k < LENGTH; k++) {
            const double share = (y - clamp(y, -1, 1)) * (k ? 2 : 1) / STEPS;
            sums[k] += share * work[k];
            sums[LENGTH + k] -= share * work[LENGTH + k];
        }
    }
    assert_true(fabs(sums[1]) + fabs(sums[LENGTH + 1]) > 100 * margin);
    for (int i = 0; i < parts * LENGTH; i++)
        assert_near(force.value.data[i], sums[i], margin);
    force_release(&force);
    transforms_release(&transforms);
    structure_free(structure);
    lineariser_free(lineariser);
    nnm_model_free(model);
}

static void rough_series_do_not_alias(void **state)
{
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 6; trial++) {
        double coefficients[2 * LENGTH] = {0};
        for (int i = 0; i < 2 * LENGTH; i++)
            coefficients[i] = i == LENGTH ? 0 : random_between(&seed, -0.6, 0.6);
        compare(coefficients, 1 + trial % 2, 3e-9);
    }
}

/* The contact lasts a fifth of a sample, and lies between two. */
static void a_contact_shorter_than_a_sample(void **state)
{
    (void)state;
    double coefficients[2 * LENGTH] = {0.5};
    coefficients[1] = 0.50005 * cos(0.07);
    coefficients[LENGTH + 1] = -0.50005 * sin(0.07);
    compare(coefficients, 2, 1e-11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rough_series_do_not_alias),
        cmocka_unit_test(a_contact_shorter_than_a_sample),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
