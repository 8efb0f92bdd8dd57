/* The cost of one step of the estimator. */
#ifndef NNM_BENCH_STEP_H
#define NNM_BENCH_STEP_H

#include "support.h"

/* Seconds for a step of the accelerated estimator, and for the transforms in it. */
struct step_cost {
    double step, transforms;
    int samples;
};

/* `energy` must be near enough to first contact for the linear mode to be a good guess. */
struct step_cost time_step(nnm_model *model, double energy, int harmonics);

#endif
