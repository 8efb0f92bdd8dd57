/* A growing set of orthonormal vectors for the operator A of a sparse factor: first eigenvectors,
 * which are locked, and then a block Krylov space that is orthogonal to them. */
#ifndef NNM_LINEAR_SUBSPACE_H
#define NNM_LINEAR_SUBSPACE_H

#include "base/progress.h"
#include "linear/factor.h"

struct subspace {
    struct factor *factor;
    int size, threads;
    int locked;  /* eigenvectors, by descending μ */
    int exact;   /* of those, the first that have none missing, copies of the last included */
    bool spent;  /* no mode is left to lock */
    int applied; /* vectors whose image under A lies in the set: the locked ones and more */
    int count, capacity;
    int forces;      /* the ports and loads */
    int width;       /* of the Krylov space's start: the responses to those, then random vectors */
    double *vectors; /* [capacity][size] */
    double *values;  /* [capacity] μ of the locked vectors */
    double *band;    /* [capacity][width + 1] A's entries on and below the diagonal, past those */
    double *start;   /* [width][width] the start's coordinates in the first Krylov vectors */
    double *overlap; /* [width][capacity] */
};

static inline double *subspace_vector(const struct subspace *subspace, int index)
{
    return subspace->vectors + (size_t)index * subspace->size;
}

/* An empty one. */
struct subspace subspace_for(const nnm_model *model, struct factor *factor);
void subspace_free(struct subspace *subspace);

/* The most vectors that a subspace may hold. */
int subspace_limit(const struct subspace *subspace);
nnm_status subspace_reserve(struct subspace *subspace, int count, nnm_error *error);

/* Random vectors, which depend only on how many are locked. */
void subspace_random(const struct subspace *subspace, int count, double *block);

/* Takes the vectors from `from` up to `to` out of a block of at most `width` (or 1) others. Leaves
 * what it took in overlap[count][to − from]. */
void subspace_project(const struct subspace *subspace, int from, int to, int count, double *block);

/* Locks about `wanted` more eigenvectors of the largest μ, and discards the Krylov space. */
nnm_status subspace_lock(struct subspace *subspace, int wanted, const struct progress *progress,
                         nnm_error *error);

/* Starts the Krylov space from the static responses to the model's ports and loads. */
nnm_status krylov_start(struct subspace *subspace, const nnm_model *model, nnm_error *error);

/* Applies A to the newest block, and appends what is new in its image. */
nnm_status krylov_step(struct subspace *subspace, nnm_error *error);

/* The eigenpairs of A within the applied Krylov vectors. */
struct ritz {
    struct pool pool;
    int count;
    double *values;  /* [count] ascending */
    double *vectors; /* [count][count] */
    double trusted;  /* Ω² up to which they give the start's response; −1 if not even at rest */
};

/* `first` is the first elastic ω². The caller releases the pool, after a failure too. */
nnm_status ritz_solve(const struct subspace *subspace, double shift, double first,
                      struct ritz *ritz, nnm_error *error);

#endif
