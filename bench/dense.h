/* The estimator against Newton's method with the whole Jacobian factored, on the same equations. */
#ifndef NNM_BENCH_DENSE_H
#define NNM_BENCH_DENSE_H

#include "support.h"

/* The estimator's, then Newton's. A time is NaN unless both reached the same motion. */
struct duel {
    double seconds[2];
    int steps[2];
    double megabytes; /* of the Jacobian */
};

/* One point of a response, from the solution at a frequency 1% lower. */
struct duel time_duel(nnm_model *model, double omega, double level, int harmonics);

#endif
