/* Dense LU with partial pivoting, by columns. Small systems skip LAPACK's call overhead: with 4 and
 * 12 unknowns a factor takes 0.05 and 0.7 µs here, and 0.3 and 1.9 in OpenBLAS. A solve takes about
 * half its time at those sizes, and nearly the same at 128. */
#ifndef NNM_BASE_LU_H
#define NNM_BASE_LU_H

#include <stdbool.h>

/* False if the matrix is singular. */
bool lu_factor(int size, double *matrix, int *pivots);
void lu_solve(int size, const double *factors, const int *pivots, double *vector);

/* 1 or −1: the sign of the determinant. */
int lu_sign(int size, const double *factors, const int *pivots);

#endif
