#include "balance/frame.h"

#include "balance/band.h"
#include "base/complex_maths.h"
#include "base/maths.h"
#include "base/vector.h"

/* With fewer, an impact is broader than any step moves it. A long series that the estimator's band
 * may serve converges more slowly with a phase condition outside that band. */
enum { FEWEST_MOVING = 32, MOST_BESIDE_BAND = 256 };

bool frame_suits(const struct equations *equations, const struct point *like)
{
    const int harmonics = equations->resolution.harmonics;
    const struct springs *springs = &equations->structure->springs;
    return equations->problem.kind->forced && !springs->many && springs->states == 0 &&
           harmonics >= FEWEST_MOVING &&
           (harmonics <= MOST_BESIDE_BAND || !band_may_suit(equations)) &&
           vector_norm(signals_size(&like->force), like->force.data) > 0;
}

/* The row is the strains' rate. An impact's strain falls as 1/k², so with the weight k² besides,
 * its harmonics count alike. */
void frame_hold(const struct equations *equations, const double *x, double *row)
{
    const struct signals from = signals_like(&equations->strain, (double *)x);
    const struct signals to = signals_like(&equations->strain, row);
    double rate = 0;
    vector_clear(equations->size, row);
    for (int i = 0; i < from.count; i++) {
        const struct series strain = signal_at(&from, i);
        const struct series weights = signal_at(&to, i);
        for (int k = 1; strain.im && weights.im && k <= strain.harmonics; k++) {
            const double w = square(k) * k;
            weights.re[k] = -w * strain.im[k];
            weights.im[k] = w * strain.re[k];
            rate += w * k * (square(strain.re[k]) + square(strain.im[k]));
        }
    }
    vector_scale(equations->first_term, 1 / rate, row, row);
}

/* The condition is a series in the angle, with many roots. Newton's method keeps to the nearest by
 * taking in its harmonics an octave at a time. */
double frame_find_shift(const struct equations *equations, const double *x)
{
    const int harmonics = equations->resolution.harmonics;
    const struct signals strains = signals_like(&equations->strain, (double *)x);
    const struct signals row = signals_like(&strains, equations->rows[PHASE_ROW]);
    struct series miss = {harmonics, equations->samples, equations->samples + harmonics + 1};
    series_clear(miss);
    for (int i = 0; i < strains.count; i++) {
        const struct series w = signal_at(&strains, i);
        const struct series r = signal_at(&row, i);
        for (int k = 1; w.im && r.im && k <= harmonics; k++) {
            miss.re[k] += r.re[k] * w.re[k] + r.im[k] * w.im[k];
            miss.im[k] += r.re[k] * w.im[k] - r.im[k] * w.re[k];
        }
    }
    double angle = 0;
    for (int top = equations->start.lead; top < 4 * harmonics; top *= 2) {
        miss.harmonics = min_int(top, harmonics);
        const struct jet jet = series_at(miss, angle, equations->work);
        if (jet.first > 0)
            angle -= clamp(jet.value / jet.first, -1.0 / miss.harmonics, 1.0 / miss.harmonics);
    }
    return angle;
}

void frame_shift(const struct equations *equations, double angle, double *x)
{
    const struct signals strains = signals_like(&equations->strain, x);
    for (int i = 0; i < strains.count; i++)
        series_shift(signal_at(&strains, i), angle, equations->work);
    for (int t = 0; t < equations->term_count; t++) {
        double *term = x + equations->first_term + 2 * (size_t)t;
        const double complex shifted =
            complex_of(term[0], term[1]) * cexp(I * equations->terms[t].harmonic * angle);
        term[0] = creal(shifted);
        term[1] = cimag(shifted);
    }
}
