/* For each problem, receptance and kind of force: the derivative that Newton's method applies, and
 * the matrix that is factored, against differences of the residual itself. */
#include "balance/balance.h"
#include "balance/resolution.h"
#include "base/lu.h"
#include "base/vector.h"
#include "problem/kinds.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/random.h"

enum { HARMONICS = 7, ROOM = 128 };

#define CHAIN "mass: [1, 1.3, 0.8], stiffness: [[2, -1, 0], [-1, 2.4, -1.4], [0, -1.4, 1.4]]"
#define STOP "{law: unilateral, dof: 3, side: positive, gap: 0.5, stiffness: 3}"
#define BOTH "{law: unilateral, between: [1, 2], side: both, gap: 0.2, stiffness: 5}"

static const char *const MODELS[] = {
    "{" CHAIN ", springs: [" STOP ", " BOTH "], damping: {modal: 0.02}",
    "{" CHAIN ", springs: [" BOTH "], damping: {rayleigh: [0.01, 0.02]}",
    "{" CHAIN ", springs: [" STOP "], damping: [[0.3, 0, 0], [0, 0.01, 0], [0, 0, 0.02]]",
    /* Closed at rest, which couples Rayleigh's modes. */
    "{" CHAIN ", springs: [{law: unilateral, dof: 2, gap: -0.3, stiffness: 4}], "
    "damping: {rayleigh: [0, 0.05]}",
    "{" CHAIN ", springs: [{law: polynomial, dof: 1, coefficients: [0, 0.2, 0.5]}, "
    "{law: unilateral, dof: 3, gap: 0.5, stiffness: 3, exponent: 2.5}], damping: {modal: 0.02}",
    "{mass: [1, 1.3, 0], stiffness: [[2, -1, 0], [-1, 2.4, -1.4], [0, -1.4, 1.4]], "
    "springs: [" STOP "], damping: {modal: 0.02}",
    /* Enough modes for the far ones to be folded. */
    "{beam: {length: 1, elements: 12, supports: [clamped, free], young: 1, density: 1, area: 1, "
    "inertia: 0.05}, springs: [{law: unilateral, dof: {x: 1}, gap: 0.5, stiffness: 3}], "
    "damping: {modal: 0.02}",
    /* And for the receptance to be held, between two ports. */
    "{beam: {length: 1, elements: 8, supports: [clamped, free], young: 1, density: 1, area: 1, "
    "inertia: 0.05}, springs: [{law: unilateral, dof: {x: 1}, gap: 0.5, stiffness: 3}, "
    "{law: unilateral, dof: {x: 0.5}, gap: 0.1, stiffness: 5}], damping: {modal: 0.02}",
};

struct variant {
    const struct problem_kind *kind;
    double guide, cutoff;
    enum goal_kind goal;
    enum knob knob; /* that is free */
};

static const struct variant VARIANTS[] = {
    {&free_mode, 0, 0, GOAL_ENERGY, KNOB_NONE},
    {&free_mode, 0, 3, GOAL_AMPLITUDE, KNOB_EPSILON},
    {&free_mode, 1, 3, GOAL_ENERGY, KNOB_GUIDE},
    {&damped_mode, 0, 0, GOAL_ENERGY, KNOB_NONE},
    {&damped_mode, 1.6, 3, GOAL_OMEGA, KNOB_GUIDE},
    {&self_excited_mode, 0, 0, GOAL_ENERGY, KNOB_NONE},
    {&self_excited_mode, 0.7, 3, GOAL_ENERGY, KNOB_GUIDE},
    {&forced_response, 0, 3, GOAL_OMEGA, KNOB_LEVEL},
};

static void residual_at(struct equations *equations, const double *x, double step,
                        const double *direction, double *residual)
{
    double moved[ROOM];
    vector_copy(equations->size, x, moved);
    vector_add(equations->size, step, direction, moved);
    equations_evaluate(equations, moved, false);
    vector_copy(equations->size, equations->residual, residual);
}

/* No solution: a linear mode that presses on the springs, with every unknown disturbed. */
static void pose(struct balance *balance, const struct variant *variant, uint64_t *seed,
                 double *direction)
{
    struct equations *equations = &balance->equations;
    const double omega2 = 1.37 * equations->structure->basis->omega2[0];
    struct point *guess = balance_linear_point(balance, 0, omega2, 2, NULL);
    guess->tuning.knob[KNOB_GUIDE] = variant->guide;
    struct attempt attempt = {
        mix_of(guess),
        {{variant->goal, .value = variant->goal == GOAL_OMEGA ? sqrt(omega2) : 2},
         variant->knob,
         .knob_scale = 1},
        .resolution = economical_resolution(&equations->problem, HARMONICS, variant->guide > 0)};
    attempt.resolution.cutoff = variant->cutoff;
    attempt.resolution.samples = 4096;
    if (variant->knob != KNOB_NONE)
        attempt.conditions.second = (struct goal){GOAL_PLANE, .direction = mix_of(guess)};
    assert_int_equal(balance_pose(balance, &attempt), NNM_OK);
    assert_true(equations->size <= ROOM);
    point_free(guess);
    for (int i = 0; i < equations->size; i++) {
        const int k = i < equations->first_term ? i % (HARMONICS + 1) : 1;
        const bool sine = attempt.resolution.parts == 2 && i / (HARMONICS + 1) % 2;
        const bool idle = (attempt.resolution.odd && k % 2 == 0) || (k == 0 && sine);
        direction[i] = idle ? 0 : random_between(seed, -1, 1);
        balance->x[i] += idle ? 0 : random_between(seed, -0.02, 0.02) / (1 + k);
    }
}

static int times_held, times_nodal;

/* The same matrix on the contacts' nodes, whose rule is not exact for the highest harmonics. */
static void compare_nodes(struct balance *balance, const double *direction, double *product)
{
    struct equations *equations = &balance->equations;
    struct nodal nodal = {.top = HARMONICS};
    assert_int_equal(nodal_factor(&nodal, equations), NNM_OK);
    nodal_solve(&nodal, equations, product);
    assert_near(vector_distance(equations->size, product, direction) /
                    vector_norm(equations->size, direction),
                0, 1e-2);
    assert_int_equal(lu_sign(nodal.size, nodal.factors, nodal.pivots),
                     estimator_sign(&balance->estimator));
    times_nodal += nodal.count > 0;
    nodal_release(&nodal);
}

static void compare(struct balance *balance, const struct variant *variant, uint64_t *seed)
{
    struct equations *equations = &balance->equations;
    const double step = 1e-6;
    double direction[ROOM];
    double difference[ROOM];
    double product[ROOM];
    pose(balance, variant, seed, direction);
    const int size = equations->size;
    residual_at(equations, balance->x, step, direction, difference);
    residual_at(equations, balance->x, -step, direction, product);
    vector_add(size, -1, product, difference);
    vector_scale(size, 1 / (2 * step), difference, difference);

    equations_evaluate(equations, balance->x, true);
    assert_true(vector_norm(equations->first_term, equations->force.value.data) > 0.01);
    equations_linearise(equations, balance->x);
    equations_differentiate(equations, balance->x, direction, product);
    assert_near(vector_distance(size, product, difference) / vector_norm(size, difference), 0,
                2e-5);

    for (int products = 0; products < 8; products++) {
        assert_true(held_multiply(&balance->held, equations, balance->x, direction, product));
        assert_near(vector_distance(size, product, difference) / vector_norm(size, difference), 0,
                    2e-5);
    }
    times_held += balance->held.ready;

    /* The matrix has a rough row for the goal, and must undo all the others. */
    const int goal = equations->first_scalar;
    difference[goal] = vector_dot(goal, equations->rows[0], direction);
    for (int s = 0; s < equations->scalar_count; s++)
        difference[goal] += equations->columns[s][goal] * direction[goal + s];
    assert_int_equal(estimator_build(&balance->estimator, equations, NAN, COUPLING_ALL), NNM_OK);
    vector_copy(size, difference, product);
    if (has_nodes(equations))
        compare_nodes(balance, direction, product);
    estimator_solve(&balance->estimator, difference);
    assert_near(vector_distance(size, difference, direction) / vector_norm(size, direction), 0,
                2e-4);
}

static void try_variant(struct structure *structure, const struct variant *variant, uint64_t *seed)
{
    nnm_error error;
    const struct nnm_options options = options_default();
    struct problem problem = {variant->kind, structure, NULL, 0};
    struct transforms transforms = {0};
    struct balance balance;
    if (variant->kind->damped)
        assert_ok(
            modal_damping_new(structure, &structure->model->damping, &problem.damping, &error));
    assert_true(balance_init(&balance, &problem, &options, &transforms));
    compare(&balance, variant, seed);
    balance_release(&balance);
    transforms_release(&transforms);
    modal_damping_free(problem.damping);
}

static void derivatives_match_differences(void **state)
{
    (void)state;
    nnm_error error;
    const struct nnm_options options = options_default();
    uint64_t seed = 3;
    for (size_t m = 0; m < sizeof MODELS / sizeof *MODELS; m++) {
        char text[1024];
        snprintf(text, sizeof text, "%s, excitation: [{dof: 1, amplitude: 0.2}]}", MODELS[m]);
        nnm_model *model = parsed(text);
        struct lineariser *lineariser = lineariser_new();
        struct structure *structure = NULL;
        assert_ok(linearise(lineariser, model, 1, (struct demand){nnm_model_dofs(model), 0},
                            &options, &structure, &error));
        for (size_t v = 0; v < sizeof VARIANTS / sizeof *VARIANTS; v++)
            try_variant(structure, &VARIANTS[v], &seed);
        structure_free(structure);
        lineariser_free(lineariser);
        nnm_model_free(model);
    }
    assert_true(times_held >= 10);
    assert_true(times_nodal >= 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(derivatives_match_differences)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
