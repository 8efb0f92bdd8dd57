/* What time integration can tell of any periodic orbit: whether it closes, its history, and its
 * stability. The work is done in the lowest modes, the others following statically. */
#ifndef NNM_SHOOTING_PERIODIC_H
#define NNM_SHOOTING_PERIODIC_H

#include "linear/structure.h"

struct periodic_orbit {
    double omega, epsilon;
    const double *q, *velocity; /* [basis->modes] at t = 0; a NULL velocity is rest */
    double level;               /* of the model's excitation; 0 for a free orbit */
    const double *damping;      /* [basis->modes]² in the modes, or NULL */
    int cycles;                 /* of the excitation in a period; 0 is 1 */
    /* [2][basis->modes]: a modal force drive[0]·cos + drive[1]·sin at the excitation's frequency
     * (cycles·omega), or NULL */
    const double *drive;
    double self_excitation; /* the force self_excitation·q̇ on every mode; 0 for none */

    /* Only if some law dissipates. */
    const double *strain, *rate; /* y and ẏ [ports] at t = 0 */
    const double *states;        /* the laws' own, then */
    int harmonics;               /* that resolve the motion */
};

/* At θ = ωt a spring enters a piece, numbered as in `struct spring`. */
struct piece_change {
    double theta;
    int spring, piece;
};

/* An orbit as its springs see it, for when its state is too rough to integrate from. */
struct strain_history {
    void (*strain)(void *context, double theta, double *y); /* y[ports] */
    void *context;
    /* Every change of every piecewise-linear law in 0 ≤ θ ≤ 2π, ascending. */
    int change_count;
    const struct piece_change *changes;
    /* q̈(0) [basis->modes]. If NULL it comes from the equations, which multiply the error of a high
     * mode by its ω². */
    const double *acceleration;
};

/* Row i is at t = i·period/count. Any array may be NULL. */
struct periodic_samples {
    int count;
    double *q, *velocity; /* [count][basis->modes] */
    double *y, *f;        /* [count][ports], as in linear/structure.h */
    double *force;        /* [count][ports] ε·σ, preload included */
};

struct multiplier {
    double real, imaginary;
};

/* How a multiplier lies outside the unit circle. */
enum escape { ESCAPE_ABOVE_ONE, ESCAPE_BELOW_MINUS_ONE, ESCAPE_COMPLEX, ESCAPES };

struct floquet {
    int modes; /* worked in */
    /* [2·modes] by falling modulus, lasting until the next call. The trivial ones are exactly 1. */
    const struct multiplier *multipliers;
    int trivial;    /* from a shift in time or energy, or from a rigid drift */
    double largest; /* modulus */
    bool stable;    /* no modulus exceeds 1 + margin */
    double margin;
    int outside[ESCAPES]; /* beyond the margin; a complex pair counts twice */
    /* Negative on a stable orbit. The first two change sign whenever a multiplier passes +1 or −1,
     * and are linear there. The third is the largest complex modulus less 1 + margin. */
    double test[ESCAPES];
};

struct periodic_settings {
    int modes;        /* to work in; 0 chooses them for each orbit (see docs/shooting.md) */
    bool runge_kutta; /* even for piecewise-linear laws */
    const struct progress *progress; /* or NULL */
};

/* Keeps the contact states' modes and its work space from orbit to orbit. */
struct periodic;

/* NULL if memory runs out. The structure must outlast it. */
struct periodic *periodic_new(const struct structure *structure, struct periodic_settings settings);
void periodic_free(struct periodic *periodic);

/* How far the state is from its start after one period, relative, in the energy norm. `modes`
 * (or NULL) receives the number worked in. */
nnm_status periodic_defect(struct periodic *periodic, const struct periodic_orbit *orbit,
                           double *defect, int *modes, nnm_error *error);

nnm_status periodic_sample(struct periodic *periodic, const struct periodic_orbit *orbit,
                           const struct periodic_samples *samples, nnm_error *error);

/* With a history (else NULL) the state is not integrated, and only gives the flow's direction. */
nnm_status periodic_floquet(struct periodic *periodic, const struct periodic_orbit *orbit,
                            const struct strain_history *history, struct floquet *floquet,
                            nnm_error *error);

#endif
