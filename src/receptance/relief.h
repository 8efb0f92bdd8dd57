/* What a softened stop owes to the modes above its cutoff.
 *
 * An impact on a beam sheds the energy of the mass near the stop into waves, whatever the stop's
 * stiffness. A softened stop would give that energy back, and what it misses falls only as the root
 * of the cutoff. So in a damped motion its compliance s is not one number. It is s·φ(Ω), which is 0
 * at rest, lossy where the contact would ring, and s from the cutoff on. The law keeps s, and the
 * *relief* s·(1 − φ) is taken from the structure's receptance. */
#ifndef NNM_RECEPTANCE_RELIEF_H
#define NNM_RECEPTANCE_RELIEF_H

#include "base/complex_maths.h"
#include "fourier/series.h"

struct relief {
    double cutoff;      /* 0 if there is none */
    const double *size; /* at rest [ports] */
};

/* The share of the cutoff at which it ends. The harmonics above give the force room to fall off. */
static const double RELIEF_END = 0.8;

static inline bool has_relief(struct relief relief, int port)
{
    return relief.cutoff > 0 && relief.size[port] > 0;
}

/* φ = t³(4 − 3t) − 29i·t³(1 − t)² up to the end, where it has no kink for a homotopy to stick at.
 * The loss peaks at s, so that an impact hardly rebounds. */
static inline double complex relief_at(struct relief relief, int port, double frequency)
{
    const double t = has_relief(relief, port) ? frequency / (RELIEF_END * relief.cutoff) : 1;
    const double cube = t * t * t;
    return t < 1 ? relief.size[port] *
                       complex_of(1 - cube * (4 - 3 * t), 29 * cube * (1 - t) * (1 - t))
                 : 0;
}

/* strain += factor · relief · force, at the harmonics of ω */
void relief_add(struct relief relief, int port, double omega, double factor, struct series force,
                struct series strain);

#endif
