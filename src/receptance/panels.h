/* The damped modes' receptance as a function of the frequency Ω. Damping keeps its poles off the
 * real axis, so on short enough panels it is a polynomial to rounding, and a harmonic then costs
 * the same with any number of modes. A panel is filled when it is first met. */
#ifndef NNM_RECEPTANCE_PANELS_H
#define NNM_RECEPTANCE_PANELS_H

#include <stdbool.h>

#include "base/pool.h"

struct receptance;

enum { PANEL_NODES = 12, MOST_PANEL_PORTS = 8, MOST_ENTRIES = 128 };

/* All zero is none. The entries are, for each port i: the real and imaginary receptance to the
 * observed place; and for each j ≤ i those of G_ij, and Σ s_i s_j |gain|², which gives the inertia.
 */
struct panels {
    const struct receptance *receptance;
    int count;
    int entries;          /* padded to whole vectors */
    double *edges;        /* [count + 1] */
    signed char *states;  /* [count] */
    double *coefficients; /* [count][nodes][entries] of Newton's form */
};

/* Leaves none if the modes are too few to repay them. Check the pool afterwards. */
void panels_init(struct panels *panels, struct pool *pool, const struct receptance *receptance);

/* The entries [count][entries] at ascending frequencies. False if one is beyond the panels, or on a
 * resonance that is too sharp for them. */
bool panels_evaluate(const struct panels *panels, int count, const double *frequencies,
                     double *entries);

#endif
