/* A point as time integration takes it, to check that it closes and to judge its stability. */
#ifndef NNM_ORBIT_MOTION_H
#define NNM_ORBIT_MOTION_H

#include "balance/equations.h"
#include "shooting/periodic.h"

/* Its arrays are in the pool. */
struct motion {
    struct pool pool;
    struct periodic_orbit orbit;
    struct strain_history history; /* `strain` is NULL if the state must be integrated instead */

    const struct point *point;
    struct signals strain;
    struct force force;
    double *work;
};

/* The equations lend their receptance and FFT plans. Release the motion either way. */
nnm_status motion_init(struct motion *motion, const struct equations *equations,
                       const struct point *point);

/* Adds the history of the strains. The motion must then stay where it is in memory. */
nnm_status motion_trace(struct motion *motion);
void motion_release(struct motion *motion);

/* The orbit of a point found by shooting. */
struct periodic_orbit shot_orbit(const struct point *point);

#endif
