/* Time integration with laws that dissipate, by the trapezoidal rule in equal steps. It is
 * implicit, so a stiff slider or drag needs no short step, and it asks the laws for nothing but
 * their `step`.
 *
 * A *state* is q, then q̇, then the laws' own. */
#ifndef NNM_SHOOTING_MARCHER_H
#define NNM_SHOOTING_MARCHER_H

#include "shooting/dynamics.h"
#include "shooting/periodic.h"

struct marcher {
    struct dynamics *dynamics;
    const struct progress *progress; /* or NULL */
    const struct periodic_orbit *orbit;
    int size; /* of a state */
    int steps;
    double step;

    double *decay, *yield; /* [modes] C's diagonal less σ; the change of q for a unit force */
    bool coupled;          /* C has more than a diagonal */
    double *flexibility;   /* [ports]² within a step */
    double *acceleration, *load, *guess;
    double *strains[3], *rates[2]; /* y and ẏ now, and one and two steps before */
    double *free_strain, *misfit, *trial_states;
    double *factors;
    int *pivots;
    bool factored;
};

/* The dynamics are those of the orbit. Check the pool afterwards. */
void marcher_init(struct marcher *marcher, struct pool *pool, struct dynamics *dynamics,
                  const struct periodic_orbit *orbit, int steps);

/* The orbit's own. */
void marcher_start(const struct marcher *marcher, double *state);

/* Takes a state on from t = 0. */
nnm_status marcher_run(struct marcher *marcher, int steps, double *state, nnm_error *error);

/* The multipliers, from laps that start a little off the orbit. They are in the pool. */
nnm_status marcher_floquet(struct marcher *marcher, struct pool *pool, struct floquet *floquet,
                           nnm_error *error);

#endif
