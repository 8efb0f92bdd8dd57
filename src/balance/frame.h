/* The origin of time, which moves with the impacts.
 *
 * An impact that comes δ later turns harmonic k by kδ, which neither a prediction nor Newton's step
 * can follow once that is a radian. So a guess is a sum of points that are each shifted until their
 * impacts coincide, and a phase condition holds those in place. The phase of an excitation is then
 * an unknown, and a solution is shifted back to where that is 0. */
#ifndef NNM_BALANCE_FRAME_H
#define NNM_BALANCE_FRAME_H

#include "balance/equations.h"

/* For motions like the given one, at the present resolution. */
bool frame_suits(const struct equations *equations, const struct point *like);

/* The phase condition that holds the strains of x in place. */
void frame_hold(const struct equations *equations, const double *x, double *row);

/* The shift that makes x meet the phase condition. */
double frame_find_shift(const struct equations *equations, const double *x);

/* u(θ) ← u(θ + angle), for the strains and the terms of x. */
void frame_shift(const struct equations *equations, double angle, double *x);

#endif
