/* The laws that dissipate: their series against small steps in time, and their derivatives against
 * differences. */
#include "element/rig.h"
#include "orbit/replay.h"

#define CONTACT                                                                                    \
    "law: friction, normal: {dof: 1}, stiffness: 3, tangent_stiffness: 2, coefficient: 0.4, "
#define PLANE "strains: [{dof: 1}, {dof: 2}], "

static const struct specimen SPECIMENS[] = {
    {"law: jenkins, stiffness: 2, limit: 0.5", 1, 0.2, .margin = 1e-7},
    {"law: jenkins, stiffness: 2, limit: 0.05", 1, 0.7, .margin = 1e-7},
    {"law: iwan, stiffness: 2, limit: 0.8, chi: -0.4, beta: 0.2, sliders: 20", 1, 0.2,
     .margin = 1e-7},
    {CONTACT "tangent: {dof: 2}, side: positive, gap: -2", 2, 0.1, .margin = 1e-7},
    {CONTACT "tangent: {dof: 2}, side: positive, gap: -0.3", 2, 0.1, .margin = 2e-5},
    {CONTACT "tangent: {dof: 2}, side: both, gap: 0.2", 2, 0, .margin = 2e-5},
    {CONTACT "tangent: [{dof: 2}, {dof: 3}], side: positive, gap: -2", 3, 0.1, .margin = 2e-5},
    {CONTACT "tangent: [{dof: 2}, {dof: 3}], side: negative, gap: -0.3", 3, 0.1, .margin = 2e-5},
    {"law: unilateral, side: both, gap: 0.4, stiffness: 2, damping: 0.2", 1, 0.7, .margin = 1e-7},
    {"law: unilateral, gap: -0.1, stiffness: 2, damping: 3", 1, 0, .margin = 1e-7},
    {"law: unilateral, gap: 0.1, stiffness: 2, damping: 0.3, exponent: 1.5", 1, 0, .margin = 1e-7},
    {"law: tanh, limit: 0.5, speed: 0.1", 1, 0.2, .margin = 1e-10},
    {"law: annular, " PLANE "stiffness: 2, gap: 0.5, coefficient: 0.3, speed: 0.2, "
     "surface_speed: 0.3",
     2, 0, .margin = 1e-7},
    {"law: multinomial, " PLANE "terms: [[1, 2, 1, 1, 0, 0], [2, 0.5, 1, 0, 0, 2]]", 2, 0.2,
     .margin = 1e-12},
};

static void compare_with_steps(struct rig *rig, double margin)
{
    nnm_error error;
    const struct springs *springs = &rig->structure->springs;
    struct pool pool = {0};
    struct replay replay;
    assert_ok(replay_orbit(&rig->force, &TUNING, &rig->strain, 1 << 17, &pool, &replay, &error));
    struct transform *transform = transforms_get(&rig->transforms, replay.size);
    double *aligned = TAKE(&pool, double, replay.size + 8);
    force_evaluate(&rig->force, &TUNING, &rig->strain, false);
    for (int p = 0; p < springs->ports; p++) {
        double numbers[2 * LENGTH];
        const struct series f = {HARMONICS, numbers, numbers + LENGTH};
        vector_scale(replay.size, TUNING.knob[KNOB_EPSILON], replay.force + (size_t)p * replay.size,
                     aligned);
        transform_to_series(transform, aligned, f);
        f.re[0] -= springs->preforce[p];
        for (int e = 0; e < springs->entries; e++)
            if (springs->row[e] == p)
                series_add(-rig->structure->stiffness[e],
                           signal_at(&rig->strain, springs->column[e]), f);
        for (int i = 0; i < 2 * LENGTH; i++)
            assert_near(signal_at(&rig->force.value, p).re[i], TUNING.knob[KNOB_BLEND] * numbers[i],
                        margin);
    }
    pool_release(&pool);
}

static void every_kind_agrees_with_its_steps_and_differences(void **state)
{
    (void)state;
    for (size_t s = 0; s < sizeof SPECIMENS / sizeof *SPECIMENS; s++) {
        struct rig rig;
        rig_init(&rig, &SPECIMENS[s], 2, SAMPLES);
        const struct law *law = rig.structure->springs.spring->law;
        assert_false(law->conservative);
        compare_with_steps(&rig, SPECIMENS[s].margin);
        /* A march takes its derivative in 128 steps, each wholly stuck or slipping. */
        compare_with_differences(&rig, law->cycle == &marched_cycle ? 2.0 / 128 : 1e-7);
        rig_release(&rig);
    }
}

/* A softened stop that is located, against the same one sampled. */
static void a_located_impact_softens_as_a_sampled_one(void **state)
{
    (void)state;
    const struct specimen stops[] = {
        {"law: unilateral, side: both, gap: 0.4, stiffness: 2, damping: 0.2", 1, .load = 0.7},
        {"law: unilateral, side: both, gap: 0.4, stiffness: 2, damping: 0.2, exponent: 1.000000001",
         1, .load = 0.7}};
    struct rig rigs[2];
    for (int i = 0; i < 2; i++) {
        rig_init(&rigs[i], &stops[i], 2, SAMPLES);
        rigs[i].softness[0] = 0.3;
        compare_with_differences(&rigs[i], 1e-7);
    }
    assert_near(vector_distance(2 * LENGTH, rigs[0].force.value.data, rigs[1].force.value.data), 0,
                1e-7);
    assert_near(rigs[0].force.excess, rigs[1].force.excess, 1e-7);
    rig_release(&rigs[0]);
    rig_release(&rigs[1]);
}

/* The steps take the law as it is, along the strain that is left when the softness has given way.
 */
static void sliders_soften_as_behind_a_spring(void **state)
{
    (void)state;
    for (size_t s = 0; s < 3; s++) {
        struct rig rig;
        rig_init(&rig, &SPECIMENS[s], 2, SAMPLES);
        force_evaluate(&rig.force, &TUNING, &rig.strain, false);
        const double hard = rig.force.value.data[1];
        rig.softness[0] = 0.3;
        compare_with_steps(&rig, SPECIMENS[s].margin);
        assert_true(fabs(rig.force.value.data[1] - hard) > 1e4 * SPECIMENS[s].margin);
        compare_with_differences(&rig, 1e-7);
        rig_release(&rig);
    }
}

/* The mean of the potential, which is the excess and half the force's work. */
static double stored_at(struct rig *rig, double step, const struct signals *direction)
{
    double numbers[ROOM];
    const struct signals moved = signals_like(&rig->strain, numbers);
    vector_copy(ROOM, rig->coefficients, numbers);
    vector_add(signals_size(direction), step, direction->data, numbers);
    force_evaluate(&rig->force, &TUNING, &moved, true);
    return rig->force.excess +
           series_mean_product(signal_at(&rig->force.value, 0), signal_at(&moved, 0)) / 2;
}

static void sliders_say_what_work_they_do_not_store(void **state)
{
    (void)state;
    for (size_t s = 0; s < 3; s++) {
        struct rig rig;
        double numbers[ROOM];
        rig_init(&rig, &(struct specimen){SPECIMENS[s].spring, .width = 1}, 2, SAMPLES);
        const struct signals direction = signals_like(&rig.strain, numbers);
        fill(&direction, 11);
        for (int i = 0; i < 2 * LENGTH; i += 2)
            numbers[i] = rig.coefficients[i] = 0;
        const double rate =
            (stored_at(&rig, 1e-6, &direction) - stored_at(&rig, -1e-6, &direction)) / 2e-6;
        stored_at(&rig, 0, &direction);
        const struct series change = signal_at(&direction, 0);
        const double unstored = series_mean_product(rig.force.slopes->unstored, change);
        assert_true(fabs(unstored) > 1e-3);
        assert_near(series_mean_product(signal_at(&rig.force.value, 0), change) - unstored, rate,
                    1e-7);
        rig_release(&rig);
    }
}

/* On y = a·cos θ it slips from cos θ = 1 − 2·reach/a on, and the loop is a parallelogram. */
static void a_jenkins_loop_has_its_area(void **state)
{
    (void)state;
    struct rig rig;
    rig_init(&rig, &(struct specimen){"law: jenkins, stiffness: 2, limit: 0.5", .width = 1}, 2, 0);
    vector_clear(ROOM, rig.coefficients);
    rig.coefficients[1] = 0.8;
    force_evaluate(&rig.force, &TUNING, &rig.strain, false);
    const double gain = TUNING.knob[KNOB_EPSILON] * TUNING.knob[KNOB_BLEND];
    assert_relative(PI * 0.8 * rig.force.value.data[LENGTH + 1], gain * 4 * 0.5 * (0.8 - 0.25),
                    1e-13);
    assert_relative(rig.force.shares[0][0], 1 - acos(1 - 2 * 0.25 / 0.8) / PI, 1e-13);
    rig_release(&rig);
}

/* On a circle of radius a the slider trails on one of radius √(a² − reach²). */
static void a_slider_is_towed_round_a_circle(void **state)
{
    (void)state;
    struct rig rig;
    rig_init(&rig, &SPECIMENS[6], 2, 1024);
    vector_clear(ROOM, rig.coefficients);
    signal_at(&rig.strain, 1).re[1] = 1.5;
    rig.coefficients[5 * LENGTH + 1] = -1.5;
    force_evaluate(&rig.force, &TUNING, &rig.strain, true);
    const double limit = 0.4 * rig.structure->springs.preforce[0];
    const double gain = TUNING.knob[KNOB_EPSILON] * TUNING.knob[KNOB_BLEND];
    const double along = gain * limit * sqrt(1 - square(limit / 2 / 1.5));
    assert_near(rig.force.value.data[3 * LENGTH + 1], along, rig.force.aliasing[1]);
    assert_true(rig.force.aliasing[1] < 1e-4 * along);
    assert_near(rig.force.shares[0][0], 1, 1e-12);
    rig_release(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_agrees_with_its_steps_and_differences),
        cmocka_unit_test(a_located_impact_softens_as_a_sampled_one),
        cmocka_unit_test(sliders_soften_as_behind_a_spring),
        cmocka_unit_test(sliders_say_what_work_they_do_not_store),
        cmocka_unit_test(a_jenkins_loop_has_its_area),
        cmocka_unit_test(a_slider_is_towed_round_a_circle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
