#include "balance/band.h"

#include "base/simd.h"
#include "receptance/oscillator.h"

/* Diagonals on each side. */
enum { REACH = 8, ROW = 2 * REACH + 1 };

/* With fewer harmonics the estimator's dense block holds most of them. */
enum { FEWEST = 192 };

/* Of the slope's variance, what the band must hold. */
static const double HELD_SHARE = 0.8;

bool band_may_suit(const struct equations *equations)
{
    return equations->structure->springs.ports == 1 && equations->problem.kind->damped &&
           !equations->resolution.odd && equations->resolution.harmonics >= FEWEST;
}

bool band_suits(const struct equations *equations)
{
    if (!band_may_suit(equations) || equations->force.slopes->rate.re)
        return false;
    const struct series slope = equations->force.slopes->series;
    const struct series slow = {REACH, slope.re, slope.im};
    const double mean2 = square(slope.re[0]);
    return series_mean_product(slow, slow) - mean2 >
           HELD_SHARE * (series_mean_product(slope, slope) - mean2);
}

/* Without pivots: damping keeps the diagonal from zero, and this only preconditions. */
VECTORISED static void eliminate(const struct band_factor *band, long k)
{
    double *restrict re = band->re + k * ROW;
    double *restrict im = band->im + k * ROW;
    for (long j = k < REACH ? REACH - k : 0; j < REACH; j++) {
        const double *pivot_re = band->re + (k + j - REACH) * ROW + REACH;
        const double *pivot_im = band->im + (k + j - REACH) * ROW + REACH;
        const double factor_re = re[j] * *pivot_re - im[j] * *pivot_im;
        const double factor_im = re[j] * *pivot_im + im[j] * *pivot_re;
        re[j] = factor_re;
        im[j] = factor_im;
#pragma omp simd
        for (long m = 1; m <= REACH; m++) {
            re[j + m] -= factor_re * pivot_re[m] - factor_im * pivot_im[m];
            im[j + m] -= factor_re * pivot_im[m] + factor_im * pivot_re[m];
        }
    }
    const double complex inverse = reciprocal(complex_of(re[REACH], im[REACH]));
    re[REACH] = creal(inverse);
    im[REACH] = cimag(inverse);
}

bool band_build(struct band_factor *band, struct series gain, struct series slope)
{
    if (gain.harmonics > band->capacity) {
        pool_release(&band->pool);
        band->re = pool_doubles(&band->pool, gain.harmonics + 1, ROW);
        band->im = pool_doubles(&band->pool, gain.harmonics + 1, ROW);
        band->capacity = band->pool.failed ? 0 : gain.harmonics;
    }
    band->harmonics = gain.harmonics;
    for (long k = 0; k <= gain.harmonics && band->capacity > 0; k++) {
        for (int j = 0; j < ROW; j++) {
            const int m = j < REACH ? REACH - j : j - REACH;
            const double re = m == 0 ? slope.re[0] : slope.re[m] / 2;
            const double im = m == 0 ? 0 : (j < REACH ? 0.5 : -0.5) * slope.im[m];
            band->re[k * ROW + j] = (m == 0) + gain.re[k] * re - gain.im[k] * im;
            band->im[k * ROW + j] = gain.re[k] * im + gain.im[k] * re;
        }
        eliminate(band, k);
    }
    return band->capacity > 0;
}

/* Entry k of the vector, less row k's products with the entries `first` to `last` from it. */
VECTOR_PART double complex remainder_at(const struct band_factor *band, struct series vector,
                                        long k, long first, long last, int way)
{
    const double *re = band->re + k * ROW + REACH;
    const double *im = band->im + k * ROW + REACH;
    double sum[2] = {vector.re[k], vector.im[k]};
    for (long m = first; m != last + way; m += way) {
        sum[0] -= re[m] * vector.re[k + m] - im[m] * vector.im[k + m];
        sum[1] -= re[m] * vector.im[k + m] + im[m] * vector.re[k + m];
    }
    return complex_of(sum[0], sum[1]);
}

/* The nearest neighbour comes last, since it has only just been found. */
VECTORISED void band_solve(const struct band_factor *band, struct series vector)
{
    for (long k = 1; k <= band->harmonics; k++)
        set_coefficient(vector, (int)k,
                        k < REACH ? remainder_at(band, vector, k, -k, -1, 1)
                                  : remainder_at(band, vector, k, -REACH, -1, 1));
    for (long k = band->harmonics; k >= 0; k--) {
        const double complex sum = band->harmonics - k < REACH
                                       ? remainder_at(band, vector, k, band->harmonics - k, 1, -1)
                                       : remainder_at(band, vector, k, REACH, 1, -1);
        const double re = band->re[k * ROW + REACH];
        const double im = band->im[k * ROW + REACH];
        vector.re[k] = creal(sum) * re - cimag(sum) * im;
        vector.im[k] = creal(sum) * im + cimag(sum) * re;
    }
}
