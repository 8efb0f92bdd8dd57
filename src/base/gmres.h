/* GMRES without restarts, for operators that are already preconditioned. */
#ifndef NNM_BASE_GMRES_H
#define NNM_BASE_GMRES_H

#include <stddef.h>

struct linear_operator {
    int size;
    void (*apply)(void *context, const double *vector, double *product);
    void *context;
};

/* How many numbers of room a solve of at most `depth` steps takes. */
size_t gmres_room(int size, int depth);

/* Solves A·solution = right until the residual has shrunk by `reduction`, and returns how far it
 * did shrink. A product that is NaN ends it. The room may start with `right`. */
double gmres_solve(const struct linear_operator *matrix, const double *right, double reduction,
                   int most_depth, double *room, double *solution);

#endif
