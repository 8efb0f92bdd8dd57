/* How far a solution of the truncated equations is from the true orbit, and what would do better.
 */
#ifndef NNM_PROBLEM_ACCURACY_H
#define NNM_PROBLEM_ACCURACY_H

#include "balance/balance.h"

/* Relative errors by cause: of ω for a mode, and of the amplitude for a forced motion. */
struct accuracy {
    double harmonics, aliasing;
    double softness;  /* of the stops */
    double basis;     /* from the modes beyond the frequency to which the basis is trusted */
    double slope;     /* d ln ω / d ln energy */
    double amplitude; /* of a mode at a given frequency; no part of `error` */
    int enough;       /* the harmonics expected to meet the tolerance asked about */
};

/* For the motion just solved, whose `error` it sets; for a free mode, `capture` and `captor` too.
 */
nnm_status estimate_accuracy(struct balance *balance, struct point *point, double tolerance,
                             struct accuracy *accuracy);

#endif
