/* The model's damping in the modes of a structure. It never changes once built, and is shared by
 * counting references. */
#ifndef NNM_LINEAR_DAMPING_H
#define NNM_LINEAR_DAMPING_H

#include "base/complex_maths.h"
#include "linear/structure.h"

enum { MOST_RANK = 6 };

struct modal_damping {
    atomic_int references;
    struct pool pool;
    double *matrix;    /* ΦᵀCΦ [modes][modes] */
    double *diagonal;  /* [modes] */
    double relaxation; /* β: what the modes leave out yields as 1 / (1 + iΩβ) */
    /* With many ports, β may act on all of K + BᵀDB, which keeps the modes apart. This is then β,
     * and the springs' force takes the surplus back, as −βDẏ. `matrix` stays the true one. */
    double lag;

    bool coupled; /* the matrix is not diagonal, and has one of the two forms below */

    /* If `rank` is not 0, matrix = α + βω² + left · rightᵀ. */
    int rank;
    double alpha;
    double *omega2;       /* [modes] */
    double *left, *right; /* [modes][rank] */

    /* Otherwise its first-order form in Schur vectors, by rows, so that
     * q = output · (iΩ − triangle)⁻¹ · input · force. */
    double complex *triangle, *input, *output;
};

/* `given` is the model's, or stands in its place. */
nnm_status modal_damping_new(const struct structure *structure, const struct damping *given,
                             struct modal_damping **damping, nnm_error *error);
struct modal_damping *modal_damping_retain(struct modal_damping *damping);
void modal_damping_free(struct modal_damping *damping);

/* Gives a coupled matrix its form. */
nnm_status modal_damping_factor(const struct structure *structure, const struct damping *given,
                                struct modal_damping *damping, struct pool *scratch,
                                nnm_error *error);

/* The frequencies k·ω, for k = 1, 1 + step, … */
struct overtones {
    double complex omega;
    int count, step;
};

/* Turns forces [modes][count] into the modes' motion. `work` is twice as large. Only for a matrix
 * that is not diagonal. */
void modal_damping_solve(const struct modal_damping *damping, int modes, struct overtones tones,
                         double complex *forces, double complex *work);

#endif
