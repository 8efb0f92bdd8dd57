/* Completing an undamped mode with its tail, in place of iterating on more harmonics.
 *
 * The terms that estimate the error of ω also correct it, and the structure's response to the
 * tail's force joins the series. What remains is of second order: the tail's strain acts on the
 * springs, and moves the contacts and the resonances. The modes one by one are in spikes.h. */
#ifndef NNM_PROBLEM_COMPLETION_H
#define NNM_PROBLEM_COMPLETION_H

#include "problem/lagrangian.h"

/* The share of the tail's effect that stays in doubt, apart from resonances; 1 if the point just
 * solved cannot be completed. */
double completion_feedback(const struct equations *equations);

/* To which the tangent must then be known. */
double completion_precision(const struct balance *balance, double feedback);

/* From the tail's terms, with their signs. */
struct completion begin_completion(const struct weighing *weighing);

#endif
