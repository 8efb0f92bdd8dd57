/* Between a series and its samples over a period, through FFTW. */
#ifndef NNM_FOURIER_TRANSFORM_H
#define NNM_FOURIER_TRANSFORM_H

#include "fourier/series.h"

struct transform;

/* The plans made so far, one for each size. All zero is empty. For one thread at a time. */
struct transforms {
    struct transform *newest;
};

/* The transform of the least quick size that is at least `samples`; NULL if memory runs out. */
struct transform *transforms_get(struct transforms *transforms, int samples);
void transforms_release(struct transforms *transforms);

int transform_size(const struct transform *transform);

/* Arrays of samples start a multiple of 64 bytes into a pool's allocation. */
void transform_to_samples(struct transform *transform, struct series series, double *samples);
void transform_to_series(struct transform *transform, const double *samples, struct series series);

/* The transform of half the size, for series with odd harmonics alone, whose first half period
 * tells all. NULL if that size has none, or if memory runs out, which sets `failed`. */
struct transform *transforms_get_half(struct transforms *transforms, const struct transform *whole,
                                      bool *failed);
void transform_odd_to_samples(struct transform *half, struct series series, double *samples);
void transform_odd_to_series(struct transform *half, const double *samples, struct series series);

/* The largest coefficient in the top quarter of the spectrum that `transform_to_series` last saw.
 */
double transform_noise(const struct transform *transform);

/* The mean over a period of the integral from θ = 0 of sampled values whose own mean is zero. */
double transform_mean_integral(struct transform *transform, const double *samples);

#endif
