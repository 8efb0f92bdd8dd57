/* One mode as an oscillator at each harmonic: the arithmetic that the sums over modes share. */
#ifndef NNM_RECEPTANCE_OSCILLATOR_H
#define NNM_RECEPTANCE_OSCILLATOR_H

#include "receptance/receptance.h"

/* A guide with more damping than this has the surplus in the other modes' fundamentals too, so that
 * it passes where two modes of nearly one frequency exchange their energy. */
static const double SURPLUS_FROM = 0.22;

/* At one harmonic, mode j has the stiffness
 *
 *     ω_j² − inertia + i(rate·c_j + loss·min(ω_j, rate) − drive),
 *
 * and any but the chosen mode i·surplus more. The guide's loss is in full only at a resonance: far
 * above one it would make every impact a lossy one, and far below it damp a stop that has opened.
 */
struct harmonic_law {
    double inertia, rate, loss, drive, surplus;
};

/* The drive of the overtones fades as the guide's damping comes in: both drives have one guide. */
static inline struct harmonic_law harmonic_law(const struct receptance *receptance,
                                               const struct tuning *tuning, int harmonic)
{
    const double knob = tuning->knob[KNOB_GUIDE];
    const double inertia = square(harmonic) * tuning->omega2;
    const double rate = harmonic * sqrt(tuning->omega2);
    if (harmonic == tuning->lead)
        return (struct harmonic_law){inertia, rate, 0, 2 * tuning->zeta * inertia,
                                     2 * fmax(guide_ratio(knob) - SURPLUS_FROM, 0) * inertia};
    const double driven = receptance->surroundings.drives_overtones
                              ? square(fmax(1 - square(square(knob)), 0)) * tuning->lead * harmonic
                              : 0;
    return (struct harmonic_law){inertia, rate, 2 * guide_ratio(knob) * rate,
                                 2 * driven * tuning->zeta * tuning->omega2, 0};
}

static inline double viscosity(const struct receptance *receptance, int mode)
{
    const struct modal_damping *damping = receptance->surroundings.damping;
    return damping ? damping->diagonal[mode] : 0;
}

static inline double complex stiffness_by(const struct receptance *receptance,
                                          const struct harmonic_law *law, int mode)
{
    const double omega2 = receptance->basis->omega2[mode];
    const double least = law->loss != 0 && omega2 < law->inertia ? sqrt(omega2) : law->rate;
    return complex_of(omega2 - law->inertia, law->rate * viscosity(receptance, mode) +
                                                 law->loss * least - law->drive +
                                                 (mode == receptance->mode ? 0 : law->surplus));
}

static inline double complex modal_stiffness(const struct receptance *receptance,
                                             const struct tuning *tuning, int mode, int harmonic)
{
    const struct harmonic_law law = harmonic_law(receptance, tuning, harmonic);
    return stiffness_by(receptance, &law, mode);
}

static inline double complex coefficient(struct series series, int k)
{
    return complex_of(series.re[k], series.im ? series.im[k] : 0);
}

static inline void set_coefficient(struct series series, int k, double complex value)
{
    series.re[k] = creal(value);
    if (series.im)
        series.im[k] = cimag(value);
}

/* Adds one harmonic of a mode to q, dq/dθ and d²q/dθ² at θ = 0, which are `stride` apart. */
static inline void add_to_state(double complex q, int harmonic, size_t stride, double *state)
{
    state[0] += creal(q);
    state[stride] -= harmonic * cimag(q);
    state[2 * stride] -= square(harmonic) * creal(q);
}

static inline int tone_harmonic(const struct receptance *receptance, const struct tuning *tuning,
                                int tone)
{
    return receptance->tones[tone].harmonic * tuning->lead;
}

/* An entry of one tone of the excitation, as a coefficient of its harmonic. */
static inline double complex excitation(const struct receptance *receptance,
                                        const struct tuning *tuning, double *const loads[LOADS],
                                        int tone, int index)
{
    double *const *parts = loads + tone_load(tone);
    const double angle = tone_harmonic(receptance, tuning, tone) * tuning->shift;
    return tuning->knob[KNOB_LEVEL] * (angle == 0 ? 1 : complex_of(cos(angle), sin(angle))) *
           tone_factor(receptance->tones[tone], tuning->lead * sqrt(tuning->omega2)) *
           complex_of(parts[0][index], -parts[1][index]);
}

/* series += factor · an entry of the whole excitation */
static inline void add_excitation(const struct receptance *receptance, const struct tuning *tuning,
                                  double factor, double *const loads[LOADS], int index,
                                  struct series series)
{
    for (int tone = 0; tone < receptance->tone_count; tone++) {
        const int k = tone_harmonic(receptance, tuning, tone);
        if (k <= series.harmonics)
            set_coefficient(series, k,
                            coefficient(series, k) +
                                factor * excitation(receptance, tuning, loads, tone, index));
    }
}

/* The factor by which Rayleigh's β slows what the modes leave out. */
static inline double complex relaxation(const struct receptance *receptance,
                                        const struct tuning *tuning, int harmonic)
{
    const struct modal_damping *damping = receptance->surroundings.damping;
    const double time = damping ? damping->relaxation : 0;
    return time == 0 ? 1 : reciprocal(complex_of(1, harmonic * sqrt(tuning->omega2) * time));
}

static inline void relax(const struct receptance *receptance, const struct tuning *tuning,
                         const struct signals *signals)
{
    if (!receptance->flexible || relaxation(receptance, tuning, 1) == 1)
        return;
    for (int k = 1; k <= signals->harmonics; k++) {
        const double complex factor = relaxation(receptance, tuning, k);
        for (int i = 0; i < signals->count; i++)
            set_coefficient(signal_at(signals, i), k,
                            factor * coefficient(signal_at(signals, i), k));
    }
}

#endif
