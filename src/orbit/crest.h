/* The highest value of a periodic signal, and how sure that is. */
#ifndef NNM_ORBIT_CREST_H
#define NNM_ORBIT_CREST_H

#include "base/maths.h"
#include "fourier/series.h"

/* The true value is within `doubt` of it. */
struct crest {
    double value, doubt;
};

/* Of the two signals together. The lower may be the higher in truth. */
static inline struct crest crest_of_both(struct crest a, struct crest b)
{
    const struct crest high = b.value > a.value || isnan(b.value) ? b : a;
    return (struct crest){
        high.value, fmax(fmax(a.value + a.doubt, b.value + b.doubt) - high.value, high.doubt)};
}

/* Relative to the most that the value may be, so that it stays below 1 where a contact grazes. */
static inline double crest_error(struct crest crest)
{
    return crest.doubt == 0 ? 0 : crest.doubt / (crest.value + crest.doubt);
}

/* Of sign·samples, between the samples too. `at` (or NULL) receives the highest sample's index. */
struct crest crest_of_samples(int count, const double *samples, double sign, int *at);

/* The share of the period in which a sampled magnitude is not zero. */
double share_above_zero(int count, const double *magnitudes);

/* Fades the upper half of the harmonics out, which stops a kink from ringing elsewhere. */
void series_fade(struct series series);

/* The sizes of two parts of a series near an angle: of what fading takes away, and of the middle of
 * the upper half. They gauge what the series lacks, as it stands and once faded. */
struct ripple {
    double plain, faded;
};

/* `work` holds 2(H + 1) numbers. */
struct ripple series_ripple(struct series series, double angle, double *work);

/* The size near an angle of the harmonics from `first` on. It is
 * that of their envelope, which does not pass through zero as their sum does. */
double series_envelope(struct series series, int first, double angle, double *work);

#endif
