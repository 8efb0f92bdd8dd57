/* Naming the internal resonances that a curve of orbits passes. */
#ifndef NNM_PATH_RESONANCE_H
#define NNM_PATH_RESONANCE_H

#include "path/curve.h"

enum { MAX_RESONANCES = 3 }; /* named on one station: its strongest */

struct resonance {
    int harmonic, mode;
    /* The spring force in that mode and harmonic, over the inertia force that the mode would have
     * with all the orbit's energy. */
    double strength;
};

/* The resonances to which station `at` is the nearest, strongest first, and with `entered` the
 * one whose tongue it has entered; returns how many. */
int find_resonances(const struct basis *basis, const struct curve *curve, int at, bool entered,
                    struct resonance resonances[MAX_RESONANCES]);

#endif
