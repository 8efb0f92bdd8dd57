/* Gram-Schmidt for a few long vectors against many. Its cost is that of reading the many, which a
 * matrix product with so few columns would also copy. */
#ifndef NNM_LINEAR_PROJECTION_H
#define NNM_LINEAR_PROJECTION_H

/* Takes the orthonormal set[known][size] out of block[count][size]. Leaves what it took in
 * overlap[count][known]. */
void project_out(int size, int known, const double *set, int count, double *block, double *overlap,
                 int threads);

#endif
