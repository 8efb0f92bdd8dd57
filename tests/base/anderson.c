/* Anderson acceleration: known fixed points, and each of its safeguards by scripted steps. */
#include "base/anderson.h"
#include "base/vector.h"
#include "support/check.h"

enum { LARGEST = 100 };

static struct pool pool;
static struct anderson anderson;
static double x[LARGEST];

static int set_up(void **state)
{
    (void)state;
    anderson_init(&anderson, &pool, LARGEST);
    return pool.failed;
}

static int tear_down(void **state)
{
    (void)state;
    pool_release(&pool);
    return 0;
}

static void start(int size)
{
    anderson_restart(&anderson, size);
    vector_clear(LARGEST, x);
}

static double advance(double first, double second)
{
    return anderson_advance(&anderson, x, (const double[]){first, second});
}

/* One step towards xᵢ = 1/rateᵢ, with the rates spread evenly from `slowest` to `fastest`. Returns
 * the largest relative error after it. */
static double relax(double slowest, double fastest)
{
    const int size = anderson.size;
    const double spacing = (fastest - slowest) / (size - 1);
    double step[LARGEST] = {0};
    for (int i = 0; i < size; i++)
        step[i] = 1 - (slowest + i * spacing) * x[i];
    assert_true(anderson_advance(&anderson, x, step) >= 0);
    double error = 0;
    for (int i = 0; i < size; i++)
        error = fmax(error, fabs(1 - (slowest + i * spacing) * x[i]));
    return error;
}

/* Like GMRES, and although the plain iteration diverges at rates above 2. */
static void a_linear_map_takes_one_step_more_than_its_size(void **state)
{
    (void)state;
    for (int size = 2; size <= 6; size++) {
        start(size);
        for (int i = 0; i < size; i++)
            assert_true(relax(0.3, 3) > 1e-3);
        assert_near(relax(0.3, 3), 0, 1e-11);
    }
}

/* The plain iteration would still be 0.98¹⁵⁰ = 5% off. */
static void a_full_history_is_renewed_and_stays_orthonormal(void **state)
{
    (void)state;
    start(LARGEST);
    int steps = 0;
    while (relax(0.02, 1) > 1e-9)
        assert_true(++steps < 150);
    assert_true(steps > 2 * ANDERSON_DEPTH);
    assert_int_equal(anderson.stored, ANDERSON_DEPTH);
    for (int i = 0; i < ANDERSON_DEPTH; i++)
        for (int j = 0; j <= i; j++)
            assert_near(vector_dot(LARGEST, anderson.step_changes[i], anderson.step_changes[j]),
                        i == j, 1e-9);
}

/* With one unknown, every second change is a multiple of the history. */
static void the_cosine_reaches_its_fixed_point(void **state)
{
    (void)state;
    start(1);
    for (int i = 0; i < 12; i++)
        assert_true(advance(cos(x[0]) - x[0], 0) >= 0);
    assert_near(x[0], cos(x[0]), 1e-14);
}

static void the_distance_bounds_the_move(void **state)
{
    (void)state;
    start(2);
    assert_near(advance(3, 4), 5, 0);
    /* Steps that halve add up to twice the first. */
    assert_near(advance(1.5, 2), 5, 1e-14);
    assert_near(x[0], 6, 1e-14);
    assert_near(x[1], 8, 1e-14);
}

static void a_change_within_the_history_empties_it(void **state)
{
    (void)state;
    const double outside[] = {0, 1e-9, 1e-5};
    for (int i = 0; i < 3; i++) {
        start(2);
        advance(1, 0);
        advance(0.5, 0);
        assert_int_equal(anderson.stored, 1);
        const double before = x[0];
        advance(0.25, outside[i]);
        assert_int_equal(anderson.stored, i < 2 ? 0 : 2);
        if (i < 2)
            assert_near(x[0], before + 0.25, 0);
    }
}

/* The secant would put the fixed point a million steps away. */
static void a_wild_extrapolation_gives_way_to_the_plain_step(void **state)
{
    (void)state;
    start(1);
    advance(1, 0);
    assert_true(advance(1 - 1e-6, 0) == INFINITY);
    assert_near(x[0], 2 - 1e-6, 1e-15);
    assert_int_equal(anderson.stored, 0);
}

static void it_rolls_back_twice_and_then_gives_up(void **state)
{
    (void)state;
    const double bad[] = {1e3, NAN, INFINITY};
    for (int i = 0; i < 3; i++) {
        start(2);
        advance(1, 0);
        for (int setback = 0; setback < 2; setback++) {
            advance(0, 2);
            advance(-3, 1);
            assert_true(advance(bad[i], 0) == INFINITY);
            assert_near(vector_distance(2, x, (const double[]){1, 0}), 0, 0);
            assert_int_equal(anderson.stored, 0);
        }
        advance(0, 2);
        advance(-3, 1);
        assert_true(advance(bad[i], 0) < 0);
    }
}

/* It is the second step that gives the first secant, which may cure the growth. */
static void the_second_step_may_be_long(void **state)
{
    (void)state;
    start(1);
    for (int i = 0; i < 2; i++)
        assert_true(isfinite(advance(1 - 1000 * x[0], 0)));
    assert_near(x[0], 1e-3, 1e-12);
}

static void a_first_step_that_is_not_finite_ends_it(void **state)
{
    (void)state;
    start(2);
    assert_true(advance(NAN, 0) < 0);
    assert_near(x[0], 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_map_takes_one_step_more_than_its_size),
        cmocka_unit_test(a_full_history_is_renewed_and_stays_orthonormal),
        cmocka_unit_test(the_cosine_reaches_its_fixed_point),
        cmocka_unit_test(the_distance_bounds_the_move),
        cmocka_unit_test(a_change_within_the_history_empties_it),
        cmocka_unit_test(a_wild_extrapolation_gives_way_to_the_plain_step),
        cmocka_unit_test(it_rolls_back_twice_and_then_gives_up),
        cmocka_unit_test(the_second_step_may_be_long),
        cmocka_unit_test(a_first_step_that_is_not_finite_ends_it),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
