/* How the kinetic energy of half a period, from rest at t = 0 to rest at π/ω, is shared between the
 * fundamental harmonic and the others. The velocity is odd in time, so it has only sines. */
#ifndef NNM_SHOOTING_KINETIC_H
#define NNM_SHOOTING_KINETIC_H

#include "shooting/regime.h"

struct kinetic {
    int modes;
    double omega;
    double total;        /* ∫ |q̇|² dt so far */
    double *fundamental; /* [modes] ∫ q̇ sin ωt dt so far */
    double *work;        /* [2][modes] */
};

/* Check the pool afterwards. */
void kinetic_init(struct kinetic *kinetic, struct pool *pool, int modes);
void kinetic_begin(struct kinetic *kinetic, double omega);

/* Takes in a motion within one regime, in closed form from its end states in the regime's modes. */
void kinetic_add_arc(struct kinetic *kinetic, const struct regime *regime, const double times[2],
                     const double *const states[2]);

/* Takes in a step that resolves the motion, by quadrature from its end states and their q̈. */
void kinetic_add_step(struct kinetic *kinetic, const double times[2], const double *const states[2],
                      const double *const accelerations[2]);

/* The fundamental's share of the mean, once the half period is complete. */
double kinetic_share(const struct kinetic *kinetic);

#endif
