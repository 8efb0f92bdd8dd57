/* The estimator for many ports. With Λ its stiffness, S the strains of the modes that the harmonics
 * come near, Z_k their stiffness, and R the flexibility of all the rest, harmonic k of P is
 *
 *     (I + RΛ) y − Sᵀq = b,     SΛ y + Z_k q = c.
 *
 * One real factor of A = I + RΛ serves every harmonic. With W = A⁻¹Sᵀ there remains
 * (Z_k + SΛW) q = c − SΛA⁻¹b, in which only the modes that Λ couples strongly are solved for
 * together. The scalars border the whole. */
#ifndef NNM_BALANCE_SHARED_H
#define NNM_BALANCE_SHARED_H

#include "balance/condensed.h"

/* The modes that one harmonic solves for together. */
struct cluster {
    int count;
    int *modes, *pivots;
    double complex *factors;
};

/* All zero is empty. */
struct shared {
    struct equations *equations;

    int near;
    struct condensed swing; /* of all harmonics */
    struct condensed mean;  /* but the 0th, if sliders give way to it */
    bool has_mean;

    struct pool store; /* what lasts for one P */
    struct cluster *clusters;
    double complex *gains;  /* [harmonics + 1][near] of each mode by itself */
    double complex *packed; /* room for a cluster's motion */
    struct signals motion;
    double *mean_strain, *mean_motion; /* [ports], [near] */
    double *work;                      /* room for the strains */
    double *borders; /* [scalars][size] the other unknowns' answer to each scalar */
    double corner[MAX_SCALARS * MAX_SCALARS];
    int corner_pivots[MAX_SCALARS];
};

/* For equations that have just been linearised, and the stiffness Λ [entries]. NNM_NOT_CONVERGED if
 * P is singular. */
nnm_status shared_build(struct shared *shared, struct equations *equations,
                        const double *stiffness);
void shared_release(struct shared *shared);

/* vector ← P⁻¹ · vector */
void shared_solve(const struct shared *shared, double *vector);

#endif
