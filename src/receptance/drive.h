/* What moves the linear structure. */
#ifndef NNM_RECEPTANCE_DRIVE_H
#define NNM_RECEPTANCE_DRIVE_H

#include "base/maths.h"
#include "receptance/relief.h"

/* The parameters that a continuation may turn. */
enum knob {
    KNOB_EPSILON,
    KNOB_BLEND, /* on f: 0 is the linearised structure, 1 the real one */
    KNOB_GUIDE, /* added damping of the overtones: 0 for a true orbit; see guide_ratio */
    KNOB_LEVEL, /* on the excitation */
    KNOB_SLACK, /* from a softer guess at 1 to the equations asked for at 0; see balance_tighten */
    KNOBS,
    KNOB_NONE = KNOBS
};

/* All that the equations depend on besides the coefficients. */
struct tuning {
    double omega2;
    /* ζ of the force 2ζω M v̇ that keeps a free motion going. It is an unknown wherever there are
     * sines, and comes out as 0 on a true undamped orbit. */
    double zeta;
    int lead; /* the harmonic that carries the mode or the excitation: 2 after a period doubling */
    double knob[KNOBS];
    double shift; /* of the excitation, in θ; 0 but while a point is solved. See balance/frame.h */
};

/* Of a true orbit, at the angular frequency of its lead harmonic. */
static inline struct tuning tuning_of(double omega, int lead, double epsilon, double level)
{
    return (struct tuning){square(omega / lead), 0, lead, {epsilon, 1, 0, level, 0}, 0};
}

/* The damping ratio that is added to each overtone: 5% at 1. The fourth power lets a continuation
 * to 0 pass through narrow resonances, which feel very little damping, in steps of ordinary size.
 */
static inline double guide_ratio(double knob)
{
    return 0.05 * square(square(knob));
}

/* A modal coefficient that is an unknown of its own, because kω is near that mode's frequency. */
struct term {
    int mode, harmonic;
    double re, im;
};

/* Terms are in order of mode. */
struct drive {
    const struct tuning *tuning;
    const struct signals *force;
    const double *compliance; /* c [ports]: the strains that come back are w = y + c·f */
    int term_count;
    const struct term *terms;
    bool odd;             /* the force has no even harmonics, and they need no response */
    struct relief relief; /* which adds to c */
};

static inline int drive_terms_at(const struct drive *drive, int harmonic)
{
    int count = 0;
    for (int t = 0; t < drive->term_count; t++)
        count += drive->terms[t].harmonic == harmonic;
    return count;
}

#endif
