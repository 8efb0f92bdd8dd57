/* A contact that a scan finds late makes the force jump. */
#include "fourier/scan.h"

#include "base/maths.h"
#include "base/pool.h"
#include "support/check.h"
#include "support/random.h"

enum { HARMONICS = 8, LENGTH = HARMONICS + 1, SAMPLES = 4 * HARMONICS, FINE = 4096, SERIES = 500 };

struct tally {
    int peaks, found;
};

static bool shows_at(const struct scan *scan, int i)
{
    const double *samples = scan->samples;
    return samples[i % SAMPLES] >
           fmax(samples[(i + SAMPLES - 1) % SAMPLES], samples[(i + 1) % SAMPLES]);
}

/* A level just below the peak is crossed twice within its cell. */
static void try_peak(const struct scan *scan, struct extreme peak, struct tally tallies[2])
{
    const int cell = (int)(peak.angle * SAMPLES / (2 * PI));
    const double level = peak.value - 1e-7;
    if (fmax(scan->samples[cell], scan->samples[cell + 1]) > level)
        return;
    struct crossing crossings[2 * SAMPLES];
    int beside = 0;
    for (int c = scan_crossings(scan, level, crossings); c-- > 0;)
        beside += fabs(crossings[c].angle - peak.angle) < 0.01;
    struct tally *tally = &tallies[shows_at(scan, cell) || shows_at(scan, cell + 1)];
    tally->peaks++;
    tally->found += beside == 2;
}

static void peaks_between_samples_are_found(void **state)
{
    (void)state;
    struct transforms transforms = {0};
    struct transform *transform = transforms_get(&transforms, SAMPLES);
    assert_int_equal(transform_size(transform), SAMPLES);
    struct pool pool = {0};
    double *samples = TAKE(&pool, double, SAMPLES + 8);
    double numbers[2 * LENGTH] = {0};
    double work[2 * LENGTH];
    const struct series series = {HARMONICS, numbers, numbers + LENGTH};
    struct tally tallies[2] = {0};
    uint64_t seed = 5;
    for (int s = 0; s < SERIES; s++) {
        for (int i = 0; i < 2 * LENGTH; i++)
            numbers[i] = i % LENGTH ? random_between(&seed, -1, 1) / (i % LENGTH) : 0;
        const struct scan scan = scan_series(transform, series, samples, work);
        struct jet before = series_at(series, 0, work);
        for (int n = 1; n < FINE; n++) {
            const struct jet here = series_at(series, 2 * PI * n / FINE, work);
            const double step = -here.first / here.second;
            if (before.first > 0 && here.first <= 0)
                try_peak(
                    &scan,
                    (struct extreme){2 * PI * n / FINE + step, here.value + here.first * step / 2},
                    tallies);
            before = here;
        }
    }
    print_message("found: %d of %d on a slope, %d of %d others\n", tallies[0].found,
                  tallies[0].peaks, tallies[1].found, tallies[1].peaks);
    assert_true(tallies[0].peaks > 20 && tallies[0].found > tallies[0].peaks / 3);
    assert_true(tallies[1].found > 0.99 * tallies[1].peaks);
    pool_release(&pool);
    transforms_release(&transforms);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(peaks_between_samples_are_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
