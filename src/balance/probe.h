/* The steps of an evaluation that derivatives are made of. */
#ifndef NNM_BALANCE_PROBE_H
#define NNM_BALANCE_PROBE_H

#include "balance/equations.h"

/* The springs' force on the present strain, with another tuning. */
void equations_evaluate_force(struct equations *equations, const struct tuning *tuning,
                              bool with_slopes);

/* The springs at x with their slopes, and the residual if their force were the anchor. */
void equations_evaluate_at_anchor(struct equations *equations, const double *x);

/* The change of the residual per unit step, when x moves to `probe_x`, the force by
 * step·probe_force (which is used up) and the excess by step·excess_rate. */
void equations_probe(struct equations *equations, double step, double excess_rate,
                     double *quotient);

#endif
