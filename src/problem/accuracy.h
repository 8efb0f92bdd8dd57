/* How far a solution of the truncated equations is from the true orbit, and what would do better.
 */
#ifndef NNM_PROBLEM_ACCURACY_H
#define NNM_PROBLEM_ACCURACY_H

#include "balance/balance.h"

/* What the tail would make of a point, without a further iteration. */
struct completion {
    int harmonics; /* that it would then have; 0 if it cannot be completed */
    double shift;  /* of ω, relative */
    double error;  /* in place of that of the harmonics */
    int enough;    /* to iterate on */
};

/* Relative errors by cause: of ω for a mode, and of the amplitude for a forced motion. */
struct accuracy {
    double harmonics, aliasing;
    double softness;  /* of the stops */
    double basis;     /* from the modes beyond the frequency to which the basis is trusted */
    double slope;     /* d ln ω / d ln energy */
    double amplitude; /* of a mode at a given frequency; no part of `error` */
    int enough;       /* the harmonics expected to meet the tolerance asked about */
    struct completion completion;
};

/* For the motion just solved, whose `error` it sets; for a free mode, `capture` and `captor` too.
 */
nnm_status estimate_accuracy(struct balance *balance, struct point *point, double tolerance,
                             struct accuracy *accuracy);

/* Replaces the point just estimated by the completed one, which keeps its `error`. */
nnm_status complete_point(struct balance *balance, const struct completion *completion,
                          struct point **point);

#endif
