#include "fourier/series.h"

#include "base/complex_maths.h"
#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"

/* Up to this many harmonics, turning one phasor on and on is quicker than any vector code. */
enum { SHORT = 16 };

void series_clear(struct series series)
{
    vector_clear(series.harmonics + 1, series.re);
    if (series.im)
        vector_clear(series.harmonics + 1, series.im);
}

void series_add(double factor, struct series series, struct series sum)
{
    const int length = min_int(series.harmonics, sum.harmonics) + 1;
    vector_add(length, factor, series.re, sum.re);
    if (series.im && sum.im)
        vector_add(length, factor, series.im, sum.im);
}

double series_mean_product(struct series a, struct series b)
{
    const int harmonics = min_int(a.harmonics, b.harmonics);
    double sum = vector_dot(harmonics, a.re + 1, b.re + 1);
    if (a.im && b.im)
        sum += vector_dot(harmonics, a.im + 1, b.im + 1);
    return a.re[0] * b.re[0] + sum / 2;
}

/* Σ |coefficient_k|·(flat + rising·k²) from harmonic 1 up */
VECTORISED static double magnitude(int harmonics, const double *coefficients, double flat,
                                   double rising)
{
    double sum = 0;
    if (!coefficients)
        return 0;
#pragma omp simd reduction(+ : sum)
    for (int k = 1; k <= harmonics; k++)
        sum += fabs(coefficients[k]) * (flat + rising * k * k);
    return sum;
}

double series_swing(struct series series)
{
    return magnitude(series.harmonics, series.re, 1, 0) +
           magnitude(series.harmonics, series.im, 1, 0);
}

double series_curvature(struct series series)
{
    return magnitude(series.harmonics, series.re, 0, 1) +
           magnitude(series.harmonics, series.im, 0, 1);
}

/* Each pass doubles the table by turning what is known of it through the angle that it spans. */
VECTORISED void phasors(double angle, int highest, double *cosines, double *sines)
{
    double turn_cos = cos(angle);
    double turn_sin = sin(angle);
    cosines[0] = 1;
    sines[0] = 0;
    if (highest <= SHORT) {
        double cosine = 1;
        double sine = 0;
        for (int k = 1; k <= highest; k++) {
            sines[k] = sine * turn_cos + cosine * turn_sin;
            cosines[k] = cosine = cosine * turn_cos - sine * turn_sin;
            sine = sines[k];
        }
        return;
    }
    for (int known = 1; known <= highest; known *= 2) {
        const int count = min_int(known, highest + 1 - known);
#pragma omp simd
        for (int k = 0; k < count; k++) {
            cosines[known + k] = cosines[k] * turn_cos - sines[k] * turn_sin;
            sines[known + k] = sines[k] * turn_cos + cosines[k] * turn_sin;
        }
        const double doubled_sin = 2 * turn_sin * turn_cos;
        turn_cos = (turn_cos - turn_sin) * (turn_cos + turn_sin);
        turn_sin = doubled_sin;
    }
}

/* Σ weight_k·(even_k, −k·odd_k, −k²·even_k) */
VECTORISED static struct jet weigh(int harmonics, const double *weights, const double *even,
                                   const double *odd)
{
    double value = 0;
    double first = 0;
    double second = 0;
#pragma omp simd reduction(+ : value, first, second)
    for (int k = 0; k <= harmonics; k++) {
        const double term = weights[k] * even[k];
        value += term;
        first -= k * weights[k] * odd[k];
        second -= (double)k * k * term;
    }
    return (struct jet){value, first, second};
}

/* Horner's rule in z = exp(iθ). */
VECTORISED static struct jet short_series_at(struct series series, double angle)
{
    const double complex z = complex_of(cos(angle), sin(angle));
    double complex sums[3] = {0, 0, 0};
    for (int k = series.harmonics; k >= 0; k--) {
        const double complex own = complex_of(series.re[k], series.im ? series.im[k] : 0);
        sums[0] = times(sums[0], z) + own;
        sums[1] = times(sums[1], z) + k * own;
        sums[2] = times(sums[2], z) + k * k * own;
    }
    return (struct jet){creal(sums[0]), -cimag(sums[1]), -creal(sums[2])};
}

struct jet series_at(struct series series, double angle, double *work)
{
    if (series.harmonics <= SHORT)
        return short_series_at(series, angle);
    double *cosines = work;
    double *sines = work + series.harmonics + 1;
    phasors(angle, series.harmonics, cosines, sines);
    struct jet jet = weigh(series.harmonics, series.re, cosines, sines);
    if (series.im) {
        const struct jet other = weigh(series.harmonics, series.im, sines, cosines);
        jet.value -= other.value;
        jet.first += other.first;
        jet.second -= other.second;
    }
    return jet;
}

VECTORISED void series_step(double angle, int harmonics, bool mirrored, double *work)
{
    double *sines = work;
    double *cosines = work + harmonics + 1;
    const double height = mirrored ? 2 / PI : 1 / PI;
    phasors(angle, harmonics, cosines, sines);
#pragma omp simd
    for (int k = 1; k <= harmonics; k++) {
        const double factor = -height / k;
        sines[k] *= factor;
        cosines[k] *= factor;
    }
    sines[0] = 1 - angle * height / 2;
    cosines[0] = 0;
}

struct series series_derivative(struct series series, double *work)
{
    const struct series derivative = {series.harmonics, work, work + series.harmonics + 1};
    for (int k = 0; k <= series.harmonics; k++) {
        derivative.re[k] = series.im ? -k * series.im[k] : 0;
        derivative.im[k] = k * series.re[k];
    }
    return derivative;
}

void series_shift(struct series series, double angle, double *work)
{
    double *cosines = work;
    double *sines = work + series.harmonics + 1;
    phasors(angle, series.harmonics, cosines, sines);
    for (int k = 1; series.im && k <= series.harmonics; k++) {
        const double re = series.re[k] * cosines[k] - series.im[k] * sines[k];
        series.im[k] = series.im[k] * cosines[k] + series.re[k] * sines[k];
        series.re[k] = re;
    }
}
