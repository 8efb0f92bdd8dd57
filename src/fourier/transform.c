/* N real samples are taken in pairs as M = N/2 complex ones, z_m = x_2m + i·x_2m+1. FFTW plans such
 * a transform in under a tenth of the time that it spends on a real one, which would be a third of
 * a sweep. With u_k = exp(iπk/M), the spectra X of x and Z of z are related by
 *
 *     2X_k = (Z_k + conj Z_M−k) − i·conj u_k·(Z_k − conj Z_M−k).
 */
#include "fourier/transform.h"

#include <cblas.h>
#include <fftw3.h>
#include <pthread.h>

#include "base/maths.h"
#include "base/pool.h"
#include "base/simd.h"
#include "base/vector.h"

enum { FEWEST_HALVED = 64 };

struct transform {
    struct pool pool;
    struct transform *older;
    int size;
    fftw_plan forward, backward;
    double *spectrum;        /* Z_0 … Z_M, real and imaginary parts in turn */
    double *cosines, *sines; /* u_0 … u_M */
    double *work;            /* [2M] */
    double *turns;           /* exp(iπn/2M), real parts and then imaginary; set when first used */
};

/* Of FFTW's functions only execution is thread-safe. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

/* A power of two times 4, 5 or 6, and a multiple of 8 so that rows of samples stay aligned. */
static int quick_size(int samples)
{
    int unit = 8;
    while (6 * unit < samples)
        unit *= 2;
    return unit * max_int(4, (samples + unit - 1) / unit);
}

/* Estimated plans, because measured ones cost more than a sweep and round differently each run. */
static void plan(struct transform *transform, double *example)
{
    const int half = transform->size / 2;
    fftw_complex *spectrum = (fftw_complex *)transform->spectrum;
    fftw_complex *samples = (fftw_complex *)example;
    pthread_mutex_lock(&planner_lock);
    transform->forward = fftw_plan_dft_1d(half, samples, spectrum, FFTW_FORWARD, FFTW_ESTIMATE);
    transform->backward = fftw_plan_dft_1d(half, spectrum, samples, FFTW_BACKWARD, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner_lock);
    for (int k = 0; k <= half / 2; k++) {
        transform->sines[k] = transform->sines[half - k] = sin(PI * k / half);
        transform->cosines[half - k] = -cos(PI * k / half);
        transform->cosines[k] = -transform->cosines[half - k];
    }
}

struct transform *transforms_get(struct transforms *transforms, int samples)
{
    const int size = quick_size(samples);
    for (struct transform *known = transforms->newest; known; known = known->older)
        if (known->size == size)
            return known;

    struct pool pool = {0};
    struct transform *transform = TAKE(&pool, struct transform, 1);
    double *spectrum = TAKE(&pool, double, size + 2);
    double *turns = TAKE(&pool, double, size + 2);
    double *work = TAKE(&pool, double, 2 * (size_t)size);
    if (pool.failed) {
        pool_release(&pool);
        return NULL;
    }
    *transform = (struct transform){pool,
                                    transforms->newest,
                                    size,
                                    .spectrum = spectrum,
                                    .cosines = turns,
                                    .sines = turns + size / 2 + 1,
                                    .work = work,
                                    .turns = work + size};
    plan(transform, turns);
    transforms->newest = transform;
    return transform;
}

void transforms_release(struct transforms *transforms)
{
    while (transforms->newest) {
        struct transform *transform = transforms->newest;
        transforms->newest = transform->older;
        pthread_mutex_lock(&planner_lock);
        fftw_destroy_plan(transform->forward);
        fftw_destroy_plan(transform->backward);
        pthread_mutex_unlock(&planner_lock);
        pool_release(&transform->pool);
    }
}

int transform_size(const struct transform *transform)
{
    return transform->size;
}

/* X_k gives Z_k the share (1 + i·u_k)·X_k, and Z_M−k the conjugate of (1 − i·u_k)·X_k. */
VECTOR_PART void pack_parts(const struct transform *transform, struct series series, bool odd)
{
    const long half = transform->size / 2;
    const long last = series.harmonics < half ? series.harmonics : half - 1;
    const double *restrict cosines = transform->cosines;
    const double *restrict sines = transform->sines;
    const double *re = series.re;
    const double *im = series.im;
    double *restrict z = transform->spectrum;
#pragma omp simd
    for (long k = 0; k <= last; k++) {
        z[2 * k] = 0.5 * (re[k] * (1 - sines[k]) - (odd ? im[k] * cosines[k] : 0));
        z[2 * k + 1] = 0.5 * (re[k] * cosines[k] - (odd ? im[k] * (sines[k] - 1) : 0));
    }
    const double highest = series.harmonics < half ? 0 : 0.5 * re[half];
    vector_clear(2 * (int)(half - last), z + 2 * (last + 1));
#pragma omp simd
    for (long j = half - last; j < half; j++) {
        const long k = half - j;
        z[2 * j] += 0.5 * (re[k] * (1 + sines[j]) - (odd ? im[k] * cosines[j] : 0));
        z[2 * j + 1] -= 0.5 * (re[k] * cosines[j] - (odd ? -im[k] * (1 + sines[j]) : 0));
    }
    z[0] = re[0] + highest;
    z[1] = re[0] - highest;
}

VECTORISED static void pack(const struct transform *transform, struct series series)
{
    if (series.im)
        pack_parts(transform, series, true);
    else
        pack_parts(transform, series, false);
}

void transform_to_samples(struct transform *transform, struct series series, double *samples)
{
    fftw_complex *spectrum = (fftw_complex *)transform->spectrum;
    pack(transform, series);
    fftw_execute_dft(transform->backward, spectrum, (fftw_complex *)samples);
}

static void analyse(struct transform *transform, const double *samples)
{
    fftw_complex *spectrum = (fftw_complex *)transform->spectrum;
    /* It leaves its input alone. */
    fftw_execute_dft(transform->forward, (fftw_complex *)samples, spectrum);
    vector_copy(2, transform->spectrum, transform->spectrum + transform->size);
}

/* values[k − first] = the real part of X_k·2/N up to k = last, or for `part` 1 the imaginary. Z_k
 * and Z_M−k are read in separate loops, so that each runs forwards and becomes vector code. */
VECTORISED static void unpack(const struct transform *transform, int part, long first, long last,
                              double *restrict values)
{
    const long half = transform->size / 2;
    const double *restrict cosines = transform->cosines;
    const double *restrict sines = transform->sines;
    const double *restrict z = transform->spectrum;
    const double factor = 1.0 / transform->size;
    const double real = part == 0 ? factor : 0;
    const double imaginary = factor - real;
#pragma omp simd
    for (long k = first; k <= last; k++)
        values[k - first] = z[2 * k] * (real * (1 - sines[k]) - imaginary * cosines[k]) +
                            z[2 * k + 1] * (imaginary * (1 - sines[k]) + real * cosines[k]);
#pragma omp simd
    for (long j = half - last; j <= half - first; j++)
        values[half - first - j] += z[2 * j] * (real * (1 + sines[j]) - imaginary * cosines[j]) -
                                    z[2 * j + 1] * (imaginary * (1 + sines[j]) + real * cosines[j]);
}

void transform_to_series(struct transform *transform, const double *samples, struct series series)
{
    analyse(transform, samples);
    unpack(transform, 0, 0, series.harmonics, series.re);
    series.re[0] /= 2;
    if (series.im)
        unpack(transform, 1, 0, series.harmonics, series.im);
}

struct transform *transforms_get_half(struct transforms *transforms, const struct transform *whole,
                                      bool *failed)
{
    if (whole->size < FEWEST_HALVED)
        return NULL;
    struct transform *half = transforms_get(transforms, whole->size / 2);
    *failed = *failed || !half;
    for (int n = half ? half->size / 2 - 1 : -1; n >= 0 && half->turns[0] == 0; n--) {
        half->turns[n] = cos(PI * n / half->size);
        half->turns[half->size / 2 + n] = sin(PI * n / half->size);
    }
    return half;
}

/* With odd harmonics alone, z(θ) = y(θ) − i·y(θ + π/2) has only the harmonics 4m + 1, of either
 * sign. So exp(−iθ)·z has the period π/2, and one complex transform of M points gives it. */
VECTORISED void transform_odd_to_samples(struct transform *half, struct series series,
                                         double *restrict samples)
{
    const size_t count = half->size / 2;
    const double *restrict cosines = half->turns;
    const double *restrict sines = half->turns + count;
    double *restrict d = half->spectrum;
    vector_clear(half->size, d);
    for (size_t m = 0; 4 * m + 1 <= (size_t)series.harmonics; m++) {
        d[2 * m] = series.re[4 * m + 1];
        d[2 * m + 1] = series.im ? series.im[4 * m + 1] : 0;
    }
    for (size_t m = 1; 4 * m - 1 <= (size_t)series.harmonics; m++) {
        d[2 * (count - m)] = series.re[4 * m - 1];
        d[2 * (count - m) + 1] = series.im ? -series.im[4 * m - 1] : 0;
    }
    fftw_execute_dft(half->backward, (fftw_complex *)half->spectrum, (fftw_complex *)half->work);
    const double *restrict z = half->work;
#pragma omp simd
    for (size_t n = 0; n < count; n++) {
        samples[n] = z[2 * n] * cosines[n] - z[2 * n + 1] * sines[n];
        samples[count + n] = -z[2 * n] * sines[n] - z[2 * n + 1] * cosines[n];
    }
}

VECTORISED void transform_odd_to_series(struct transform *half, const double *restrict samples,
                                        struct series series)
{
    const size_t count = half->size / 2;
    const double *restrict cosines = half->turns;
    const double *restrict sines = half->turns + count;
    const double scale = 1.0 / (double)count;
    double *z = half->work;
#pragma omp simd
    for (size_t n = 0; n < count; n++) {
        z[2 * n] = scale * (samples[n] * cosines[n] - samples[count + n] * sines[n]);
        z[2 * n + 1] = -scale * (samples[n] * sines[n] + samples[count + n] * cosines[n]);
    }
    fftw_execute_dft(half->forward, (fftw_complex *)z, (fftw_complex *)half->spectrum);
    const double *restrict d = half->spectrum;
    for (size_t part = 0; part < (series.im ? 2 : 1); part++) {
        double *restrict values = part ? series.im : series.re;
        vector_clear(series.harmonics + 1, values);
        for (size_t m = 0; 4 * m + 1 <= (size_t)series.harmonics; m++)
            values[4 * m + 1] = d[2 * m + part];
        for (size_t m = 1; 4 * m - 1 <= (size_t)series.harmonics; m++)
            values[4 * m - 1] = part ? -d[2 * (count - m) + 1] : d[2 * (count - m)];
    }
}

double transform_noise(const struct transform *transform)
{
    const int first = 3 * transform->size / 8;
    const int count = transform->size / 8;
    double largest = 0;
    for (int part = 0; part < 2; part++) {
        unpack(transform, part, first, first + count - 1, transform->work);
        largest = fmax(largest, fabs(transform->work[cblas_idamax(count, transform->work, 1)]));
    }
    return largest;
}

double transform_mean_integral(struct transform *transform, const double *samples)
{
    const int last = transform->size / 2 - 1;
    analyse(transform, samples);
    unpack(transform, 1, 0, last, transform->work);
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int k = 1; k <= last; k++)
        sum -= transform->work[k] / k;
    return sum;
}
