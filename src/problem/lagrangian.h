/* The terms of ω·d(δL/ω) along the family of an undamped mode, harmonic by harmonic: see
 * free_mode.c. */
#ifndef NNM_PROBLEM_LAGRANGIAN_H
#define NNM_PROBLEM_LAGRANGIAN_H

#include "problem/tail.h"

/* The force and its rate at the harmonics that are left out, and sums over the modes there. */
struct tail {
    int first, last; /* harmonics */
    struct signals force, rate;
    struct signals observed; /* its response */
    double *terms;
    double *work;
};

/* For the tangent in balance->step. The tail lasts until the next. False if memory runs out. */
bool weigh_tail(struct balance *balance, int last, double log_omega2_rate, struct tail *tail);

/* A tail, with what turns its terms into errors. */
struct weighing {
    const struct equations *equations;
    const struct tail *tail;
    const struct tangent *tangent;
    const struct signals *direction; /* the tangent's strains */
    double scale;                    /* from a term to a relative error */
    double tolerance;
    double feedback; /* see completion.h */
};

/* A mode's ω², moved by the springs' mean slope where that is weak enough to be added. */
double shifted_stiffness(const struct equations *equations, size_t mode);

static inline double slope_range(const struct equations *equations, int entry)
{
    return equations->force.slopes[entry].greatest - equations->force.slopes[entry].least;
}

#endif
