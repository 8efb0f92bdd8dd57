/* The force law σ(γ) of one element: a kind (kind.h) with its numbers filled in. */
#ifndef NNM_ELEMENT_LAW_H
#define NNM_ELEMENT_LAW_H

#include <stdbool.h>

#include "base/pool.h"
#include "nnm/nnm.h"

struct law {
    int width; /* strains that it reads */
    /* Sets force[width] and, unless it is NULL, slope[width][width] = ∂force/∂strain. */
    void (*evaluate)(const struct law *law, const double *strain, double *force, double *slope);
    const struct cycle_method *cycle; /* gives its force along a periodic strain */
    int degree;                       /* of a polynomial; 0 for any other law */
    double typical;                   /* a strain at which it bends; 0 if it has no scale */
    int kink_count;
    double *kinks; /* ascending strains at which it is not smooth */

    bool conservative; /* the force has a potential */
    /* Whether σ(origin + y) − σ(origin) is odd in y; NULL if it never is, or nobody knows. A
     * piecewise-linear law is not asked, since its pieces tell. */
    bool (*is_odd_about)(const struct law *law, const double *origin);

    /* The kind's own. */
    int parameter_count;
    double *parameters;
    nnm_field_function *function;
    void *context;
};

/* How many of the ascending `kinks` lie below `strain`: the number of the piece that holds it. */
int piece_at(const double *kinks, int count, double strain);

#endif
