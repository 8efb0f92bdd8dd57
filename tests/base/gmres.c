/* GMRES on operators whose Krylov spaces are known. */
#include <stdlib.h>

#include "base/gmres.h"
#include "base/vector.h"
#include "support/check.h"
#include "support/random.h"

enum { LARGEST = 200, DEPTH = 80 };

/* (A·x)ᵢ = diagonalᵢ·xᵢ + shift·xᵢ₋₁, with the index taken round. */
struct problem {
    int size;
    double shift;
    double diagonal[LARGEST], right[LARGEST], solution[LARGEST];
    int products;
};

static double *krylov;

static void apply(void *context, const double *vector, double *product)
{
    struct problem *problem = context;
    for (int i = 0; i < problem->size; i++)
        product[i] =
            problem->diagonal[i] * vector[i] + problem->shift * vector[(i ? i : problem->size) - 1];
    problem->products++;
}

static struct problem with_levels(int levels, double shift)
{
    struct problem problem = {LARGEST, .shift = shift};
    uint64_t seed = 3;
    for (int i = 0; i < LARGEST; i++) {
        problem.diagonal[i] = 1 + i % levels;
        problem.right[i] = random_between(&seed, -50, 50);
    }
    return problem;
}

/* Checks that the reduction that comes back is the true one. */
static double solve(struct problem *problem, const double *right, double reduction)
{
    const int size = problem->size;
    problem->products = 0;
    const double reached = gmres_solve(&(struct linear_operator){size, apply, problem}, right,
                                       reduction, DEPTH, krylov, problem->solution);
    double product[LARGEST];
    struct problem copy = *problem;
    apply(&copy, problem->solution, product);
    assert_near(vector_distance(size, product, problem->right) / vector_norm(size, problem->right),
                reached, 1e-13);
    return reached;
}

static void it_takes_a_step_for_each_distinct_eigenvalue(void **state)
{
    (void)state;
    for (int levels = 1; levels <= 6; levels++) {
        struct problem problem = with_levels(levels, 0);
        assert_true(solve(&problem, problem.right, 1e-12) <= 1e-12);
        assert_int_equal(problem.products, levels);
        for (int i = 0; i < LARGEST; i++)
            assert_near(problem.solution[i], problem.right[i] / problem.diagonal[i], 1e-11);
    }
}

static void it_stops_at_the_first_step_that_is_enough(void **state)
{
    (void)state;
    struct problem problem = with_levels(10, 0.9);
    for (int digits = 1; digits <= 10; digits += 3) {
        const double reached = solve(&problem, problem.right, pow(10, -digits));
        const int products = problem.products;
        assert_true(reached <= pow(10, -digits));
        assert_true(solve(&problem, problem.right, 0.999 * reached) < reached);
        assert_int_equal(problem.products, products + 1);
        assert_near(solve(&problem, problem.right, 1.001 * reached), reached, 0);
        assert_int_equal(problem.products, products);
    }
}

/* On a cyclic shift the residual stays as it is until the very last step, where it vanishes. */
static void a_cycle_is_solved_only_within_the_depth(void **state)
{
    (void)state;
    struct problem problem = {DEPTH, .shift = 2, .right = {6}};
    assert_near(solve(&problem, problem.right, 0), 0, 0);
    assert_int_equal(problem.products, DEPTH);
    assert_near(problem.solution[DEPTH - 1], 3, 0);
    problem.size++;
    assert_near(solve(&problem, problem.right, 0.5), 1, 0);
    assert_int_equal(problem.products, DEPTH);
}

static void the_right_side_may_start_the_work_space(void **state)
{
    (void)state;
    struct problem problem = with_levels(10, 0.9);
    vector_copy(LARGEST, problem.right, krylov);
    assert_true(solve(&problem, krylov, 1e-9) <= 1e-9);
}

static void a_zero_right_side_takes_no_product(void **state)
{
    (void)state;
    struct problem problem = {2, .diagonal = {1, 1}, .solution = {7, 7}};
    const struct linear_operator matrix = {2, apply, &problem};
    assert_near(gmres_solve(&matrix, problem.right, 1e-9, DEPTH, krylov, problem.solution), 0, 0);
    assert_near(vector_norm(2, problem.solution), 0, 0);
    assert_int_equal(problem.products, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_takes_a_step_for_each_distinct_eigenvalue),
        cmocka_unit_test(it_stops_at_the_first_step_that_is_enough),
        cmocka_unit_test(a_cycle_is_solved_only_within_the_depth),
        cmocka_unit_test(the_right_side_may_start_the_work_space),
        cmocka_unit_test(a_zero_right_side_takes_no_product),
    };
    krylov = calloc(gmres_room(LARGEST, DEPTH), sizeof *krylov);
    const int failures = krylov ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
    free(krylov);
    return failures;
}
