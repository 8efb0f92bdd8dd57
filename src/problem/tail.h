/* What the error estimates share: they all weigh the harmonics that were left out. */
#ifndef NNM_PROBLEM_TAIL_H
#define NNM_PROBLEM_TAIL_H

#include "balance/resolution.h"
#include "problem/accuracy.h"
#include "problem/kinds.h"

/* For the terms of higher order, and for a tangent that is only roughly solved for. */
static const double MARGIN = 1.5;

/* Rates along the family, whose direction is left in balance->step and, as a probe of the length
 * `step`, in the equations. */
struct tangent {
    double energy, log_omega2, log_amplitude;
    double step;
};

/* To a few digits, or to the relative `precision` if that is finer. */
nnm_status find_tangent(struct balance *balance, double precision, struct tangent *tangent);

/* The relative changes of the solution, to first order, that come of what it leaves out. */
struct shift {
    double omega, energy;
    double amplitude; /* at most */
};

/* Of a strain in the tail that was last responded to, which adds `energy` by itself. */
nnm_status find_tail_shift(struct balance *balance, const struct signals *strain, double energy,
                           struct shift *shift);

/* Of taking the stops' softness away. */
nnm_status find_hardening_shift(struct balance *balance, struct shift *shift);

/* The error from a basis whose higher modes follow statically; after the tail has been weighed. */
nnm_status find_static_error(struct balance *balance, const struct point *point, double *error);

/* A shift as an error of a mode's ω. Unless the energy or the amplitude is given, that is the
 * distance from the curve of ln ω against ln E, which stays finite at folds and needs the tangent.
 */
double mode_miss(const struct equations *equations, const struct tangent *tangent,
                 struct shift shift);

/* The structure's response to the force beyond the harmonics in use, up to `last`. That force and
 * its slopes are left in balance->tail. */
nnm_status respond_to_tail(struct balance *balance, struct pool *pool, int last,
                           struct response *response);

/* The same for the force that is there already. */
nnm_status respond_to_last_tail(struct balance *balance, struct pool *pool,
                                struct response *response);

/* The last harmonic to look at: far enough to meet the next few modes, if any lie beyond. */
int tail_end(const struct equations *equations);

/* The last harmonic at which the basis is trusted. */
int trusted_harmonics(const struct equations *equations);

/* terms[k] ← the largest |sum of the terms from m on|, over all m ≥ k */
void take_envelope(double *terms, int first, int last);

/* errors[k] += weight × the relative change of the amplitude that the harmonics of `observed` from
 * k on could make, for k from `first`. `work` holds two such series. */
void add_amplitude_error(struct equations *equations, struct series observed, int first,
                         double weight, double *errors, double *work);

/* A bound on that change for all of a tail, where the frequency is given; else 0. */
double amplitude_error(const struct equations *equations, struct series observed);

/* The fewest harmonics, `present` or more, beyond which the errors are within the tolerance. */
int enough_harmonics(const double *errors, int present, int last, double tolerance);

#endif
