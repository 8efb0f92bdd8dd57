/* The estimator's part for the high harmonics of a single port whose slope varies slowly, as a
 * crack's does. Each high mode then swings between two frequencies, which couples its neighbouring
 * harmonics strongly, and the matrix 1 + G_k·S_{k−l} is nearly banded. */
#ifndef NNM_BALANCE_BAND_H
#define NNM_BALANCE_BAND_H

#include "balance/equations.h"

/* All zero is empty. */
struct band_factor {
    struct pool pool;
    int capacity, harmonics;
    double *re, *im; /* L and U by rows, with the inverse of U's diagonal */
};

/* By the resolution alone; and for equations that have their slopes. */
bool band_may_suit(const struct equations *equations);
bool band_suits(const struct equations *equations);

/* A harmonic whose gain G_k is 0 is left as it is. False if memory runs out. */
bool band_build(struct band_factor *band, struct series gain, struct series slope);
void band_solve(const struct band_factor *band, struct series vector);

#endif
