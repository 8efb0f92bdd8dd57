/* Triangular solves with a supernodal factor. CHOLMOD's own go through matrix products, which spend
 * most of their time on copying the factor: for four vectors of 108,900 DOFs they take 64 ms, and
 * these 26 on one thread. */
#ifndef NNM_LINEAR_SUPERNODAL_H
#define NNM_LINEAR_SUPERNODAL_H

#include "linear/sides.h"

/* One entry of each of the vectors that share a pass over the factor. */
enum { LANES = 4 };
typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

struct supernodal {
    const cholmod_factor *lower;
    unsigned char *sides; /* [supernodes] */
    lanes *work[2];       /* [n] each */
};

/* block[count][n] becomes L⁻¹·block, or L⁻ᵀ·block, with the same digits on one thread or two. */
void supernodal_solve(const struct supernodal *solver, bool transposed, int count, double *block,
                      int threads);

#endif
