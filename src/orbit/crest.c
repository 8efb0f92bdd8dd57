#include "orbit/crest.h"

static double sample_at(int count, const double *samples, int index)
{
    return samples[index < 0 ? index + count : index >= count ? index - count : index];
}

/* A parabola through the three samples at a local maximum. Its neighbours' curvature tells whether
 * the signal is that smooth. */
static struct crest crest_beside(int count, const double *samples, double sign, int at)
{
    double near[5];
    for (int i = 0; i < 5; i++)
        near[i] = sign * sample_at(count, samples, at + i - 2);
    const double flat = 64 * DBL_EPSILON * fabs(near[2]);
    if (near[2] - near[3] <= flat && (near[2] - near[4] <= flat || near[2] - near[1] <= flat))
        return (struct crest){near[2], 0};
    const double bend = 2 * near[2] - near[1] - near[3];
    const double before = 2 * near[1] - near[0] - near[2];
    const double after = 2 * near[3] - near[2] - near[4];
    return (struct crest){near[2] + square(near[3] - near[1]) / (8 * bend),
                          fmax(fabs(before - bend), fabs(after - bend)) / 4};
}

struct crest crest_of_samples(int count, const double *samples, double sign, int *at)
{
    int highest = 0;
    for (int i = 1; i < count; i++)
        highest = sign * samples[i] > sign * samples[highest] ? i : highest;
    struct crest crest = {sign * samples[highest], 0};
    for (int i = 0; i < count; i++) {
        const double here = sign * samples[i];
        if (here > sign * sample_at(count, samples, i - 1) &&
            here >= sign * sample_at(count, samples, i + 1))
            crest = crest_of_both(crest, crest_beside(count, samples, sign, i));
    }
    if (at)
        *at = highest;
    return crest;
}

/* How far beyond a sample, in steps, the line from the one before it reaches zero. */
static double run_out(double last, double before)
{
    return before > 2 * last ? last / (before - last) : before > last ? 1 : 0.5;
}

double share_above_zero(int count, const double *magnitudes)
{
    double steps = 0;
    for (int i = 0; i < count; i++) {
        const double before = sample_at(count, magnitudes, i - 1);
        const double after = sample_at(count, magnitudes, i + 1);
        if (magnitudes[i] > 0)
            steps += (before > 0 ? 0.5 : run_out(magnitudes[i], after)) +
                     (after > 0 ? 0.5 : run_out(magnitudes[i], before));
    }
    return fmin(steps / count, 1);
}

/* From 0 in the middle of the series to 1 just past its end. */
static double depth_of(int harmonic, int harmonics)
{
    return (2.0 * harmonic - harmonics) / (harmonics + 2);
}

static double faded_share(double depth)
{
    return square(depth) * (3 - 2 * depth);
}

void series_fade(struct series series)
{
    for (int k = series.harmonics / 2 + 1; k <= series.harmonics; k++) {
        const double kept = 1 - faded_share(depth_of(k, series.harmonics));
        series.re[k] *= kept;
        if (series.im)
            series.im[k] *= kept;
    }
}

/* Leaves the real and imaginary parts of each term at the angle in `work`. */
static void turn_terms(struct series series, int first, double angle, double *work)
{
    double *cosines = work;
    double *sines = work + series.harmonics + 1;
    phasors(angle, series.harmonics, cosines, sines);
    for (int k = first; k <= series.harmonics; k++) {
        const double im = series.im ? series.im[k] : 0;
        const double real = series.re[k] * cosines[k] - im * sines[k];
        sines[k] = series.re[k] * sines[k] + im * cosines[k];
        cosines[k] = real;
    }
}

struct ripple series_ripple(struct series series, double angle, double *work)
{
    const int first = series.harmonics / 2 + 1;
    double plain[2] = {0, 0};
    double faded[2] = {0, 0};
    turn_terms(series, first, angle, work);
    for (int k = first; k <= series.harmonics; k++) {
        const double depth = depth_of(k, series.harmonics);
        for (int part = 0; part < 2; part++) {
            const double term = work[part * (series.harmonics + 1) + k];
            plain[part] += faded_share(depth) * term;
            faded[part] += 16 * square(depth * (1 - depth)) * term;
        }
    }
    return (struct ripple){hypot(plain[0], plain[1]), hypot(faded[0], faded[1])};
}

double series_envelope(struct series series, int first, double angle, double *work)
{
    double sum[2] = {0, 0};
    turn_terms(series, first, angle, work);
    for (int part = 0; part < 2; part++)
        for (int k = first; k <= series.harmonics; k++)
            sum[part] += work[part * (series.harmonics + 1) + k];
    return hypot(sum[0], sum[1]);
}
