/* A small linear programme whose origin is feasible. With 17 rows and 13 columns it takes 5 µs,
 * and GLPK 48 µs; GLPK also ends the process when memory runs out. */
#ifndef NNM_BASE_SIMPLEX_H
#define NNM_BASE_SIMPLEX_H

/* Maximises c·x with A·x ≤ b and x ≥ 0, for b ≥ 0 and a bounded optimum. The tableau, which is
 * overwritten, is [rows + 1][columns + 1]: the rows of (A, b), and then (−c, 0). Its entries should
 * be of order 1. `labels` has room for rows + columns numbers. */
void simplex_maximise(int rows, int columns, double *tableau, int *labels, double *x);

#endif
