/* Dense LU, by its own loops and by LAPACK, which takes over at 24 unknowns. */
#include "base/lu.h"
#include "support/check.h"
#include "support/random.h"

enum { LARGEST = 60 };

static const int SIZES[] = {2, 3, 23, 24, 25, LARGEST, 0};
static double matrix[LARGEST * LARGEST];
static int pivots[LARGEST];

static void fill(int size, double scale)
{
    uint64_t seed = size;
    for (int i = 0; i < size * size; i++)
        matrix[i] = scale * random_between(&seed, -1, 1);
}

/* The solution is 1, 2, 3, …; twice, since solving must leave the factors alone. */
static void check_solution(int size, double tolerance)
{
    double right[2][LARGEST] = {{0}};
    for (int column = 0; column < size; column++)
        for (int row = 0; row < size; row++)
            right[1][row] = right[0][row] += matrix[column * size + row] * (column + 1);
    assert_true(lu_factor(size, matrix, pivots));
    for (int turn = 0; turn < 2; turn++) {
        lu_solve(size, matrix, pivots, right[turn]);
        for (int i = 0; i < size; i++)
            assert_near(right[turn][i], i + 1, tolerance * size);
    }
}

static void random_systems_are_solved_at_any_scale(void **state)
{
    (void)state;
    fill(1, 1);
    check_solution(1, 1e-15);
    for (const int *size = SIZES; *size; size++) {
        for (int power = -100; power <= 100; power += 100) {
            fill(*size, pow(10, power));
            check_solution(*size, 1e-11);
        }
    }
}

/* The large entries lie one below the diagonal, which holds 10⁻²⁰ or 0. */
static void the_largest_entry_is_the_pivot(void **state)
{
    (void)state;
    for (const int *size = SIZES; *size; size++) {
        for (int zero = 0; zero < 2; zero++) {
            fill(*size, zero ? 0 : 1e-20);
            for (int j = 0; j < *size; j++)
                matrix[j * *size + (j + 1) % *size] = j % 2 ? 3 : -2;
            check_solution(*size, 1e-15);
            for (int j = 0; j + 1 < *size; j++)
                assert_int_equal(pivots[j], j + 2);
        }
    }
}

static void singular_matrices_are_refused(void **state)
{
    (void)state;
    for (const int *size = SIZES; *size; size++) {
        for (int column = 0; column < *size; column += *size - 1) {
            fill(*size, 1);
            memset(matrix + column * *size, 0, *size * sizeof *matrix);
            assert_false(lu_factor(*size, matrix, pivots));
        }
        /* Of rank one, with no zero entry, and exact in binary. */
        for (int i = 0; i < *size * *size; i++)
            matrix[i] = ldexp(1, i % *size - i / *size);
        assert_false(lu_factor(*size, matrix, pivots));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_systems_are_solved_at_any_scale),
        cmocka_unit_test(the_largest_entry_is_the_pivot),
        cmocka_unit_test(singular_matrices_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
