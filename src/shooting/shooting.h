/* Free modes by shooting. A motion that starts from rest and is at rest again after a time π/ω
 * retraces itself, so the unknowns are q(0) and ω, and the equations q̇(π/ω) = 0 and one target. */
#ifndef NNM_SHOOTING_SHOOTING_H
#define NNM_SHOOTING_SHOOTING_H

#include "linear/structure.h"

struct shooting_settings {
    bool runge_kutta; /* even for piecewise-linear laws */
    bool estimator;   /* the paper's iteration H(yᵏ⁺¹) = −E(yᵏ) instead of Newton's */
    double lambda;    /* its Λ; NaN: each spring's mean slope over the guess */
    double tolerance; /* on the relative error of ω */
    int observed;     /* the DOF (from 0) whose amplitude counts */
};

enum aim { AIM_ENERGY, AIM_AMPLITUDE, AIM_OMEGA };

struct shooting_target {
    enum aim aim; /* the estimator cannot aim at ω */
    double value;
    double epsilon;
    double rest_energy; /* structure_rest_energy at this ε */
};

struct shooting_guess {
    const double *q; /* [basis->modes] at a moment of rest */
    double omega;
};

/* Its arrays last until the next call. */
struct shooting_point {
    const double *q; /* [basis->modes] */
    double omega, energy, amplitude;
    /* The derivatives of q and then ω by the target's value; NULL from the estimator. */
    const double *tangent;
    /* Of ω, relative, leaving aside the basis's own. It exceeds the tolerance only where rounding
     * allows no better. */
    double error;
    double contraction; /* of the estimator's steps; NaN for Newton, or with too few steps */
    double departure;   /* from the guess or prediction, relative: large if the branch was lost */
    int iterations;
    double share; /* of the mean kinetic energy that is in the fundamental harmonic */
};

struct shooting;

/* Works in all the modes of the structure's basis. The structure must outlast it. */
nnm_status shooting_new(const struct structure *structure, const struct shooting_settings *settings,
                        struct shooting **shooting, nnm_error *error);
void shooting_free(struct shooting *shooting);

/* With a guess, success starts a new sweep. With NULL, the guess is predicted from the sweep's last
 * points, which must have had the same aim; either the value or ε may move. A failure
 * (NNM_NOT_CONVERGED) leaves the sweep as it was. */
nnm_status shooting_solve(struct shooting *shooting, const struct shooting_target *target,
                          const struct shooting_guess *guess, struct shooting_point *point,
                          nnm_error *error);

#endif
