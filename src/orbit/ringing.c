/* What the harmonics beyond a point's own add to an acceleration. Each kink of a force sets the
 * high modes ringing, which a displacement hardly shows and an acceleration shows in full. */
#include "base/vector.h"
#include "orbit/peaks.h"
#include "receptance/oscillator.h"

/* The angle from a kink to the peak, as a rule, over which a damped mode dies down. */
static const double DELAY = 0.1;

/* A force with kinks falls as S/k². This is S², from the upper half of its harmonics. */
static double kink_strength(struct series force, bool odd)
{
    const int first = force.harmonics / 2 + 1;
    double sum = 0;
    for (int k = first; k <= force.harmonics; k++)
        sum += square(square(k)) * (square(force.re[k]) + (force.im ? square(force.im[k]) : 0));
    return (odd ? 2 : 1) * sum / (force.harmonics + 1 - first);
}

/* For a mode at x times the frequency, Σ f_k k²/(x² − k²) over the k near x is π x f_x/|1 − z| in
 * size, where z is what a period makes of its free motion. Odd harmonics change sign in half. */
static double ringing_gain(double x, double decay, bool odd)
{
    const double span = odd ? PI : 2 * PI;
    const double left = (odd ? -1 : 1) * exp(-span * decay);
    return exp(-DELAY * decay) * span /
           (2 * x * sqrt(fmax(1 - 2 * left * cos(span * x) + square(left), DBL_EPSILON)));
}

double ringing_beyond(const struct peak_finder *finder, const struct point *point, int harmonic)
{
    const struct receptance *receptance = &finder->equations->receptance;
    const struct basis *basis = receptance->basis;
    const double omega = sqrt(point->tuning.omega2);
    const bool odd = point->resolution.odd;
    double *strengths = finder->strengths;
    for (int i = 0; i < basis->ports; i++)
        strengths[i] = kink_strength(signal_at(&point->force, i), odd);
    double ringing = 0;
    for (int j = basis->modes - 1; j >= 0; j--) {
        const double x = sqrt(basis->omega2[j]) / omega;
        if (!(x > harmonic))
            break;
        double push = 0;
        for (int i = 0; i < basis->ports; i++)
            push += square(basis->strain[(size_t)j * basis->ports + i]) * strengths[i];
        ringing += fabs(observed_shape(receptance, j)) * sqrt(push) *
                   ringing_gain(x, viscosity(receptance, j) / (2 * omega), odd);
    }
    return ringing;
}

static double size_from(struct series series, int first)
{
    const int count = series.harmonics + 1 - first;
    return hypot(vector_norm(count, series.re + first),
                 series.im ? vector_norm(count, series.im + first) : 0);
}

double tail_feedback(const struct peak_finder *finder, const struct point *point)
{
    const struct springs *springs = &finder->equations->structure->springs;
    const int first = point->strain.harmonics + 1;
    double change = 0;
    double force = 0;
    if (!springs->piecewise_linear || !springs->conservative || point->resolution.cutoff > 0)
        return 1;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        double steepest = 0;
        for (int i = 0; i <= spring->kink_count; i++)
            steepest = fmax(steepest, fabs(spring->pieces[i].slope));
        change += steepest * size_from(signal_at(&finder->response.strain, spring->port), first);
        force += size_from(signal_at(&finder->tail.value, spring->port), first);
    }
    return fmin(point->tuning.knob[KNOB_EPSILON] * change / force, 1);
}
