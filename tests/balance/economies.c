/* What only saves time gives what the long way does: panels against the sum over the modes, half
 * a period against the whole, and the contacts' nodes against the Jacobian. */
#include "balance/balance.h"
#include "base/vector.h"
#include "problem/kinds.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/random.h"

enum { HARMONICS = 300 };

#define TUBE(law, damping)                                                                         \
    "{beam: {length: 1, elements: 30, supports: [clamped, pinned], young: 1, density: 1, "         \
    "area: 1, inertia: 0.01}, excitation: {dof: {x: 0.4}, amplitude: 1}, damping: " damping ", "   \
    "springs: [{law: unilateral, dof: {x: 0.3}, side: both, gap: 0.1, " law "}, "                  \
    "{law: unilateral, dof: {x: 0.7}, side: both, gap: 0.2, " law "}]}"

struct bench {
    struct structure *structure;
    struct problem problem;
    struct transforms transforms;
    struct balance balance;
    struct pool pool;
};

/* Odd harmonics that fall off as a motion's do. */
static void shake(const struct equations *equations, uint64_t seed, double *x)
{
    for (int i = 0; i < equations->first_term; i++) {
        const int k = i % (HARMONICS + 1);
        x[i] += k % 2 * random_between(&seed, -0.05, 0.05) / (1 + k * k);
    }
}

static void open_bench(struct bench *bench, const char *yaml)
{
    nnm_error error;
    const struct nnm_options options = options_default();
    nnm_model *model = parsed(yaml);
    struct lineariser *lineariser = lineariser_new();
    *bench = (struct bench){0};
    assert_ok(linearise(lineariser, model, 1, (struct demand){nnm_model_dofs(model), 0}, &options,
                        &bench->structure, &error));
    bench->problem = (struct problem){&forced_response, bench->structure, NULL, 0};
    assert_ok(modal_damping_new(bench->structure, &bench->structure->model->damping,
                                &bench->problem.damping, &error));
    assert_true(balance_init(&bench->balance, &bench->problem, &options, &bench->transforms));
    lineariser_free(lineariser);
    nnm_model_free(model);
}

static void close_bench(struct bench *bench)
{
    balance_release(&bench->balance);
    transforms_release(&bench->transforms);
    modal_damping_free(bench->problem.damping);
    structure_free(bench->structure);
    pool_release(&bench->pool);
}

/* The residual, a product with the Jacobian, the energy and the observed motion, in a row. */
static double *measure(struct bench *bench, bool odd, int *count)
{
    struct balance *balance = &bench->balance;
    struct equations *equations = &balance->equations;
    const double omega2 = 1.3 * bench->structure->basis->omega2[0];
    struct point *guess = balance_linear_point(balance, 0, omega2, 1, NULL);
    const struct attempt attempt = {mix_of(guess),
                                    {{GOAL_OMEGA, .value = sqrt(omega2)}, .knob = KNOB_NONE},
                                    .resolution = {HARMONICS, 2, .odd = true}};
    assert_int_equal(balance_pose(balance, &attempt), NNM_OK);
    point_free(guess);
    assert_true(equations->term_count > 2);
    assert_true(
        force_prepare(&equations->force, (struct resolution){HARMONICS, 2, .odd = odd}, HARMONICS));
    assert_true(odd == (equations->force.cycles->half != NULL));

    const size_t size = equations->size;
    *count = (int)(2 * size + 1 + 2 * (size_t)(HARMONICS + 1));
    double *numbers = TAKE(&bench->pool, double, *count);
    double *direction = TAKE(&bench->pool, double, size);
    shake(equations, 1, balance->x);
    shake(equations, 2, direction);
    equations_evaluate(equations, balance->x, true);
    assert_true(vector_norm(equations->first_term, equations->force.value.data) > 0.1);
    vector_copy((int)size, equations->residual, numbers);
    equations_differentiate_springs(equations, direction);
    vector_copy(equations->first_term, equations->probe_force, numbers + size);
    numbers[2 * size] = equations->energy;
    vector_copy(2 * (HARMONICS + 1), equations->response.observed.data, numbers + 2 * size + 1);
    return numbers;
}

static void assert_same(int count, const double *first, const double *second, double tolerance)
{
    for (int i = 0; i < count; i++)
        assert_near(first[i], second[i], tolerance * (1 + fabs(second[i])));
}

static void panels_give_the_sum_over_the_modes(void **state)
{
    (void)state;
    /* The last has resonances that are too sharp for them. */
    static const char *const MODELS[] = {TUBE("stiffness: 50", "{modal: 0.01}"),
                                         TUBE("stiffness: 50", "{rayleigh: [0.01, 0.003]}"),
                                         TUBE("stiffness: 50", "{modal: 1e-7}")};
    for (size_t m = 0; m < sizeof MODELS / sizeof *MODELS; m++) {
        struct bench bench;
        int count = 0;
        open_bench(&bench, MODELS[m]);
        struct panels *panels = &bench.balance.equations.receptance.panels;
        const double *tabulated = measure(&bench, true, &count);
        int filled = 0;
        for (int p = 0; p < panels->count; p++)
            filled += panels->coefficients[(size_t)p * PANEL_NODES * panels->entries] != 0;
        assert_true(filled > 10);
        panels->count = 0;
        assert_same(count, tabulated, measure(&bench, true, &count), 1e-12);
        close_bench(&bench);
    }
}

static void half_a_period_gives_the_whole(void **state)
{
    (void)state;
    static const char *const MODELS[] = {
        TUBE("stiffness: 50", "{modal: 0.01}"),
        TUBE("stiffness: 50, exponent: 1.5", "{modal: 0.01}"),
        TUBE("stiffness: 50, exponent: 1.5, damping: 0.1", "{modal: 0.01}"),
    };
    for (size_t m = 0; m < sizeof MODELS / sizeof *MODELS; m++) {
        struct bench bench;
        int count = 0;
        open_bench(&bench, MODELS[m]);
        const double *half = measure(&bench, true, &count);
        assert_same(count, half, measure(&bench, false, &count), 1e-10);
        close_bench(&bench);
    }
}

static void short_contacts_are_factored_on_their_nodes(void **state)
{
    (void)state;
    struct bench bench;
    int count = 0;
    open_bench(&bench, TUBE("stiffness: 50", "{modal: 0.01}"));
    struct balance *balance = &bench.balance;
    struct equations *equations = &balance->equations;
    measure(&bench, true, &count);
    /* Shrinks the motion until it barely reaches the stops. */
    while (fmax(equations->force.slopes[0].series.re[0], equations->force.slopes[1].series.re[0]) >
           0.15 * 50) {
        vector_scale(equations->first_scalar, 0.995, balance->x, balance->x);
        equations_evaluate(equations, balance->x, true);
    }
    equations_linearise(equations, balance->x);
    assert_int_equal(estimator_build(&balance->estimator, equations, NAN, COUPLING_ALL), NNM_OK);
    assert_int_equal(balance->estimator.nodal.top, HARMONICS);
    assert_in_range(balance->estimator.nodal.count, 1, 2 * HARMONICS / 4);

    double *direction = TAKE(&bench.pool, double, equations->size);
    shake(equations, 3, direction);
    equations_differentiate(equations, balance->x, direction, balance->step);
    estimator_solve(&balance->estimator, balance->step);
    assert_near(vector_distance(equations->size, balance->step, direction), 0,
                1e-5 * vector_norm(equations->size, direction));
    close_bench(&bench);
}

/* The paper's estimator has no band. */
static void a_band_saves_steps_on_a_crack(void **state)
{
    (void)state;
    nnm_model *model = parsed(
        "{beam: {length: 1, elements: 20, supports: [clamped, free], young: 1, density: 1, area: "
        "1, "
        "inertia: 1}, damping: {modal: 0.005}, springs: [{law: table, points: [[-1, 0], [0, 0], "
        "[1, -10]], between: [{x: 0.1, direction: rz}, {x: 0.15, direction: rz}]}]}");
    nnm_result *results[2];
    for (int i = 0; i < 2; i++)
        results[i] = analysed(nnm_solve, model, "damped amplitude=1 harmonics=1024 method=%s",
                              i ? "estimator" : "auto");
    assert_relative(nnm_result_value(results[0], 0, "omega"),
                    nnm_result_value(results[1], 0, "omega"), 1e-9);
    assert_true(nnm_result_value(results[0], 0, "newton_steps") == 0);
    assert_true(3 * nnm_result_value(results[0], 0, "iterations") <
                nnm_result_value(results[1], 0, "iterations"));
    for (int i = 0; i < 2; i++)
        nnm_result_free(results[i]);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(panels_give_the_sum_over_the_modes),
        cmocka_unit_test(short_contacts_are_factored_on_their_nodes),
        cmocka_unit_test(a_band_saves_steps_on_a_crack),
        cmocka_unit_test(half_a_period_gives_the_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
