/* One half period from rest, and the iterations that make it end at rest. */
#ifndef NNM_SHOOTING_SHOT_H
#define NNM_SHOOTING_SHOT_H

#include "shooting/drift.h"
#include "shooting/flow.h"
#include "shooting/shooting.h"

struct shot {
    struct flow flow;
    struct watch watch;
    struct kinetic kinetic; /* of the last run that was measured */
    struct shooting_settings settings;
    struct shooting_target target;
    double *x; /* q(0), then ω */

    /* Of the last run. */
    double energy, amplitude; /* NaN where not measured */
    double *gradient;         /* of the energy */

    /* Of the last solve. */
    int iterations;
    double error, contraction;
    double first_step;
};

/* Starts the flow at x. The energy is measured if it is the target, or if `measure` is set. */
nnm_status shot_launch(struct shot *shot, bool measure, nnm_error *error);

/* Launches and runs to the half period. The same holds for the amplitude, and the kinetic energy is
 * taken in only if `measure` is set. */
nnm_status shot_run(struct shot *shot, bool measure, int variations, nnm_error *error);

/* The last run's share of the target, in a measure that grows as the motion does. */
double shot_reach(const struct shot *shot);

/* Takes a relative step as the error, and says whether the last run ends the solve. If its
 * integration was too coarse, the next will be finer. */
bool shot_concludes(struct shot *shot, double step);

struct shot_newton {
    struct drift drift;
    double *jacobian; /* by columns, then its factors */
    int *pivots;
    double *steps;   /* [MAX_BROYDEN + 1][modes + 1] since the last Jacobian */
    double *base;    /* x before the last step */
    double *tangent; /* dx/d(target's value) */
};

/* Check the pool afterwards. */
void shot_newton_init(struct shot_newton *newton, struct pool *pool, const struct basis *basis);
nnm_status shot_by_newton(struct shot *shot, struct shot_newton *newton, nnm_error *error);

struct shot_estimator {
    struct regime regime;
    struct regime_work work;
    double *slopes;  /* [3][entries] */
    double *strain;  /* [2][ports] */
    double *vectors; /* [3][modes] */
};

/* Check the pool afterwards. */
void shot_estimator_init(struct shot_estimator *estimator, struct pool *pool,
                         const struct dynamics *dynamics);
nnm_status shot_by_estimator(struct shot *shot, struct shot_estimator *estimator, nnm_error *error);

#endif
