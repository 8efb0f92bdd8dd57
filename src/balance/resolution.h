/* Choosing how finely a motion is resolved.
 *
 * A stop that is stiffer than the structure is at Hω makes impacts that H harmonics cannot resolve:
 * its force is a train of spikes, which no iteration can follow. But the motion hardly depends on
 * so great a stiffness. Such a stop is therefore softened, by a compliance in series that goes with
 * the structure's receptance at that *cutoff*. It hardens as H rises, until it needs none, and
 * what the softness changes is part of the error. See also receptance/relief.h. */
#ifndef NNM_BALANCE_RESOLUTION_H
#define NNM_BALANCE_RESOLUTION_H

#include "balance/equations.h"

enum { FEWEST_HARMONICS = 8, MOST_SAMPLES = 1 << 21 };

/* Harmonics go in the steps 8, 12, 16, 24, 32, … */
int harmonics_above(int harmonics);
int harmonics_below(int harmonics);

/* Those that the excitation needs, if it acts; else 1. */
int excited_harmonics(const struct problem *problem);

/* Leaves out what symmetry makes zero: the sines of an undamped orbit, unless it is `guided`, and
 * the even harmonics between odd springs. */
struct resolution economical_resolution(const struct problem *problem, int harmonics, bool guided);

/* The order of the whole Jacobian, but for the terms. */
static inline int dense_unknowns(const struct structure *structure, struct resolution resolution)
{
    return (resolution.odd ? 1 : 2) * resolution.harmonics * structure->springs.ports;
}

/* The first, with the harmonics and the samples of the second where those are more. */
struct resolution resolution_at_least(struct resolution resolution, struct resolution least);

/* The resolution with the cutoff that suits its harmonics, for motions like the given one. */
struct resolution fit_cutoff(struct equations *equations, struct resolution resolution,
                             const struct point *like);

/* Sets the equations' softness and relief too. */
void set_cutoff(struct equations *equations, double cutoff);

/* From the upper harmonics alone of the point just solved: the resolution at which its shape is
 * good enough to steer by. The springs may do that share of the kinetic energy as work there. */
struct resolution rough_resolution(struct equations *equations, const struct point *point,
                                   double roughness, int fewest_harmonics, int most_harmonics);

/* Σ aliasing × the largest value of a strain, or of its rate */
double aliased_work(const struct equations *equations, const struct signals *strain);

#endif
