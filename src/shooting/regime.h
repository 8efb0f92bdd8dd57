/* The undamped, unloaded structure with linear springs, f = offset + slope·y, in its own modes:
 *
 *     z̈ + λ z = push,     q = shapeᵀ z,     y = strain·z + strain_at_zero. */
#ifndef NNM_SHOOTING_REGIME_H
#define NNM_SHOOTING_REGIME_H

#include "shooting/dynamics.h"

struct regime {
    int modes;
    bool bare;              /* the slope is zero, so that z is q */
    double *shape;          /* [modes][modes] */
    double *lambda, *push;  /* λ may be zero or negative */
    double *root;           /* √|λ| */
    double growth;          /* the largest root of a negative λ, or 0 */
    double *strain, *force; /* [ports][modes] ∂y/∂z and ∂f/∂z */
    double *strain_at_zero, *force_at_zero;
    double *reach; /* [ports] the norm of each row of `strain` */
};

/* Room for building regimes and moving in them. */
struct regime_work {
    double *matrix, *strain, *force, *lapack;
    int *integers;
    double *sine, *versine; /* [modes] sin(√λ t)/√λ and (1 − cos √λ t)/λ at the time last set */
};

/* Check the pool afterwards. */
void regime_init(struct regime *regime, struct pool *pool, int modes, int ports);
void regime_work_init(struct regime_work *work, struct pool *pool, int modes, int ports);

/* Builds the regime that is tangent to the springs as `dynamics` last looked at them. */
nnm_status regime_build(struct regime *regime, struct regime_work *work, struct dynamics *dynamics,
                        nnm_error *error);

/* Changes `count` vectors from q to z, and back. Input and output are different arrays. */
void regime_enter(const struct regime *regime, int count, const double *q, double *z);
void regime_leave(const struct regime *regime, int count, const double *z, double *q);

void regime_set_time(const struct regime *regime, struct regime_work *work, double time);

/* Carry a state or variations over the time last set, in the regime's modes; in place too. */
void regime_carry_state(const struct regime *regime, const struct regime_work *work,
                        const double *start, double *end);
void regime_carry_variations(const struct regime *regime, const struct regime_work *work, int count,
                             double *variations);

#endif
