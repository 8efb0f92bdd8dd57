/* Every kind's force along a period, with and without springs in series: against bisection and
 * quadrature, and its derivative against differences. */
#include "element/rig.h"

static void rubber(const double *strain, double *force, void *context)
{
    (void)context;
    *force = sinh(2 * *strain);
}

static void radial(const double *strain, double *force, void *context)
{
    (void)context;
    for (int i = 0; i < 2; i++)
        force[i] = strain[i] * (square(strain[0]) + square(strain[1]));
}

static const struct specimen SPECIMENS[] = {
    {"law: unilateral, side: both, gap: 0.4, stiffness: 2", 1, 0.7, .margin = 1e-7},
    {"law: table, points: [[-1, -3], [-0.2, -0.1], [0.5, 0.4], [1, 2]]", 1, 0.2, .margin = 1e-7},
    {"law: unilateral, side: both, gap: 0.4, stiffness: 2, exponent: 1.5", 1, 0.7, .margin = 1e-8},
    {"law: unilateral, side: positive, stiffness: 2, exponent: 2.5", 1, 0, .margin = 1e-10},
    {"law: polynomial, coefficients: [0.1, 0.3, 2]", 1, 0.3, .margin = 1e-11},
    {NULL, 1, 0.3, 1e-11, rubber},
    {NULL, 2, 0.3, 1e-11, radial},
};

/* All that follows from the spring's own strain z, by the law itself. */
struct instant {
    double z, w, force, potential;
};

static struct instant instant_at(const struct rig *rig, double z, bool with_potential)
{
    const struct springs *springs = &rig->structure->springs;
    const struct law *law = springs->spring->law;
    const double epsilon = TUNING.knob[KNOB_EPSILON];
    const double linear = rig->structure->stiffness[0];
    const double unbalanced = (epsilon - 1) * springs->preforce[0];
    const double give = rig->softness[0] * TUNING.knob[KNOB_BLEND];
    double own = 0;
    law->evaluate(law, &(double){springs->origin[0] + z}, &own, NULL);
    own = epsilon * (own - springs->preforce[0]);
    const double y = z + give * own;
    const double f = TUNING.knob[KNOB_BLEND] * (own + unbalanced - linear * y);
    const double potential =
        (with_potential ? epsilon * spring_potential(springs, springs->spring, &z) : 0) +
        give * own * own / 2 + (unbalanced - linear * y / 2) * y;
    return (struct instant){z, y + rig->compliance[0] * f, f,
                            TUNING.knob[KNOB_BLEND] * potential + rig->compliance[0] * f * f / 2};
}

static struct instant bisect(const struct rig *rig, double w)
{
    double ends[] = {-8, 8};
    for (int i = 0; i < 60; i++) {
        const double z = (ends[0] + ends[1]) / 2;
        ends[instant_at(rig, z, false).w > w] = z;
    }
    return instant_at(rig, ends[0], false);
}

static void compare_with_quadrature(struct rig *rig, double margin)
{
    double sums[2 * LENGTH] = {0};
    double phasor[2 * LENGTH];
    double excess = 0;
    for (int n = 0; n < STEPS; n++) {
        const double w = series_at(signal_at(&rig->strain, 0), 2 * PI * n / STEPS, phasor).value;
        phasors(2 * PI * n / STEPS, HARMONICS, phasor, phasor + LENGTH);
        const struct instant at = instant_at(rig, bisect(rig, w).z, true);
        const double f = at.force;
        for (int k = 0; k < LENGTH; k++) {
            sums[k] += f * phasor[k] * (k ? 2 : 1) / STEPS;
            sums[LENGTH + k] -= f * phasor[LENGTH + k] * 2 / STEPS;
        }
        excess += (at.potential - f * w / 2) / STEPS;
    }
    force_evaluate(&rig->force, &TUNING, &rig->strain, false);
    assert_true(fmin(fabs(sums[1]), fabs(excess)) > 1e3 * margin);
    for (int i = 0; i < signals_size(&rig->strain); i++)
        assert_near(rig->force.value.data[i], sums[i], margin);
    assert_near(rig->force.excess, excess, margin);
}

static void compare_strains_and_kinks(struct rig *rig, double margin)
{
    const struct spring *spring = rig->structure->springs.spring;
    double work[2 * LENGTH];
    for (int angle = 0; angle < 6; angle++) {
        double y = 0;
        force_strains_at(&rig->force, &TUNING, &rig->strain, angle, work, &y);
        assert_near(y, bisect(rig, series_at(signal_at(&rig->strain, 0), angle, work).value).z,
                    margin);
    }
    for (int kink = 0; kink < spring->kink_count; kink++)
        assert_near(bisect(rig, force_kink(&rig->force, spring, &TUNING, kink)).z,
                    spring->kinks[kink], margin);
}

/* What is in series changes under a force that was prepared once. */
static void every_kind_with_and_without_springs_in_series(void **state)
{
    (void)state;
    const double compliances[] = {0.3, 0, 0.1, 0};
    const double softnesses[] = {0, 0.3, 0.1, 0};
    for (size_t s = 0; s < sizeof SPECIMENS / sizeof *SPECIMENS; s++) {
        const struct specimen *specimen = &SPECIMENS[s];
        for (int parts = 1; parts <= 2; parts++) {
            struct rig rig;
            rig_init(&rig, specimen, parts, SAMPLES);
            for (int c = 0; c < 4 && specimen->width == 1; c++) {
                rig.compliance[0] = rig.structure->springs.piecewise_linear ? compliances[c] : 0;
                rig.softness[0] = softnesses[c];
                compare_with_quadrature(&rig, specimen->margin);
                compare_with_differences(&rig, 1e-7);
                compare_strains_and_kinks(&rig, 1e-14);
            }
            if (specimen->width > 1)
                compare_with_differences(&rig, 1e-7);
            rig_release(&rig);
        }
    }
}

/* s·g′ reaches 10⁶ or more, and the slope in y comes that near to 1/s. */
static void very_stiff_laws_yield_to_the_softness(void **state)
{
    (void)state;
    const struct specimen stiff[] = {
        {"law: unilateral, side: both, gap: 0.4, stiffness: 1e10, exponent: 1.5", 1, 0,
         .margin = 1e-7},
        {"law: unilateral, side: both, gap: 0.4, stiffness: 1e200, exponent: 31", 1, 0,
         .margin = 1e-7},
        {"law: polynomial, coefficients: [0, 0, 1e19]", 1, 0, .margin = 1e-10},
    };
    for (size_t s = 0; s < sizeof stiff / sizeof *stiff; s++) {
        struct rig rig;
        rig_init(&rig, &stiff[s], 2, SAMPLES);
        rig.softness[0] = 0.5;
        compare_with_quadrature(&rig, stiff[s].margin);
        compare_with_differences(&rig, 1e-7);
        compare_strains_and_kinks(&rig, 1e-14);
        assert_true(rig.force.slopes->greatest < 2 && rig.force.slopes->greatest > 2 - 3e-6);
        rig_release(&rig);
    }
}

static void rounded_cubic(const double *strain, double *force, void *context)
{
    (void)context;
    *force = 1e-10 * round(1e10 * pow(*strain, 3));
}

static void stiff_stop(const double *strain, double *force, void *context)
{
    (void)context;
    *force = 2e6 * fmax(*strain - 0.4, 0);
}

/* Neither lets Newton's method finish alone: one is noisy, and the other's slope is smeared. */
static void rough_callbacks_are_solved_too(void **state)
{
    (void)state;
    nnm_field_function *const functions[] = {rounded_cubic, stiff_stop};
    for (int i = 0; i < 2; i++) {
        struct rig rig;
        rig_init(&rig, &(struct specimen){.width = 1, .function = functions[i]}, 2, SAMPLES);
        rig.softness[0] = 0.5;
        compare_strains_and_kinks(&rig, 1e-10);
        force_evaluate(&rig.force, &TUNING, &rig.strain, false);
        double mean = 0;
        for (int n = 0; n < STEPS; n++) {
            const double w =
                series_at(signal_at(&rig.strain, 0), 2 * PI * n / STEPS, (double[2 * LENGTH]){0})
                    .value;
            mean += bisect(&rig, w).force / STEPS;
        }
        assert_near(rig.force.value.data[0], mean, 1e-7);
        rig_release(&rig);
    }
}

static void a_polynomial_aliases_only_if_softened(void **state)
{
    (void)state;
    const struct specimen cubic = {"law: polynomial, coefficients: [0, 0, 20]", .width = 1};
    struct rig coarse;
    struct rig fine;
    rig_init(&coarse, &cubic, 1, 0);
    rig_init(&fine, &cubic, 1, SAMPLES);
    coarse.softness[0] = fine.softness[0] = 0.5;
    force_evaluate(&coarse.force, &TUNING, &coarse.strain, false);
    force_evaluate(&fine.force, &TUNING, &fine.strain, false);
    assert_true(vector_distance(LENGTH, coarse.force.value.data, fine.force.value.data) > 1e-5);
    for (int k = 0; k < LENGTH; k++)
        assert_near(coarse.force.value.data[k], fine.force.value.data[k], coarse.force.aliasing[0]);
    assert_true(fine.force.aliasing[0] < 1e-14);
    coarse.softness[0] = 0;
    force_evaluate(&coarse.force, &TUNING, &coarse.strain, false);
    assert_near(coarse.force.aliasing[0], 0, 0);
    rig_release(&coarse);
    rig_release(&fine);
}

/* y = z − 1.04·s·z³ has its greatest value 0.377/√s, and beyond it only roots on other branches. */
static void there_is_no_force_beyond_a_fold(void **state)
{
    (void)state;
    struct rig rig;
    rig_init(&rig, &(struct specimen){"law: polynomial, coefficients: [0, 0, -1]", .width = 1}, 1,
             64);
    vector_clear(ROOM, rig.coefficients);
    rig.coefficients[1] = 0.377;
    rig.softness[0] = 1;
    double y = 0;
    force_strains_at(&rig.force, &TUNING, &rig.strain, 0, (double[2 * LENGTH]){0}, &y);
    assert_near(y - 1.04 * y * y * y, 0.377, 1e-15);
    assert_true(y > 0 && 3 * 1.04 * y * y < 1);
    force_evaluate(&rig.force, &TUNING, &rig.strain, false);
    assert_true(isfinite(rig.force.value.data[1]));
    rig.coefficients[1] = 0.378;
    force_evaluate(&rig.force, &TUNING, &rig.strain, false);
    assert_true(isnan(rig.force.value.data[1]));
    rig_release(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_with_and_without_springs_in_series),
        cmocka_unit_test(very_stiff_laws_yield_to_the_softness),
        cmocka_unit_test(rough_callbacks_are_solved_too),
        cmocka_unit_test(a_polynomial_aliases_only_if_softened),
        cmocka_unit_test(there_is_no_force_beyond_a_fold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
