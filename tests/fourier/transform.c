/* Series to samples and back, against the sums written out. */
#include "fourier/transform.h"

#include "base/maths.h"
#include "base/pool.h"
#include "support/check.h"
#include "support/random.h"

static void check_size(int size, int harmonics, bool sines)
{
    uint64_t seed = size + harmonics;
    struct pool pool = {0};
    struct transforms transforms = {0};
    struct transform *transform = transforms_get(&transforms, size);
    double *samples = TAKE(&pool, double, size);
    double *numbers = pool_doubles(&pool, 4, harmonics + 1);
    const size_t length = harmonics + 1;
    const struct series series = {harmonics, numbers, sines ? numbers + length : NULL};
    const struct series back = {harmonics, numbers + 2 * length, numbers + 3 * length};
    assert_int_equal(transform_size(transform), size);
    for (size_t k = 0; k < 2 * length; k++)
        numbers[k] = k == length || (k > length && !sines) ? 0 : random_between(&seed, -1, 1);

    transform_to_samples(transform, series, samples);
    for (int n = 0; n < size; n += 1 + size / 50) {
        double sum = 0;
        for (long k = 0; k <= harmonics; k++) {
            const double angle = 2 * PI * (double)(k * n % size) / size;
            sum += numbers[k] * cos(angle) - numbers[length + k] * sin(angle);
        }
        assert_near(samples[n], sum, 1e-11);
    }
    transform_to_series(transform, samples, back);
    double integral = 0;
    double noise = 0;
    for (int k = 0; k <= harmonics; k++) {
        assert_near(back.re[k], numbers[k], 1e-13);
        assert_near(back.im[k], numbers[length + k], 1e-13);
        integral -= k > 0 ? numbers[length + k] / k : 0;
        if (8 * k >= 3 * size)
            noise = fmax(noise, fmax(fabs(numbers[k]), fabs(numbers[length + k])));
    }
    assert_near(transform_noise(transform), noise, 1e-13);
    assert_near(transform_mean_integral(transform, samples), integral, 1e-12);
    transforms_release(&transforms);
    pool_release(&pool);
}

static void short_and_long_transforms_give_the_sums(void **state)
{
    (void)state;
    static const int SIZES[] = {32, 40, 96, 8192, 10240};
    for (size_t i = 0; i < sizeof SIZES / sizeof *SIZES; i++)
        for (int sines = 0; sines < 2; sines++) {
            check_size(SIZES[i], 3, sines);
            check_size(SIZES[i], SIZES[i] / 2 - 1, sines);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(short_and_long_transforms_give_the_sums)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
