/* The first steps along a branch that leaves a curve. Each function sets up a tracer with two
 * points on it; release its curve either way. */
#ifndef NNM_PATH_SPROUT_H
#define NNM_PATH_SPROUT_H

#include "path/follow.h"
#include "path/resonance.h"

/* From a station that is a branch point or a period doubling. The branch's other half is the mirror
 * image of this one, or the same orbits half a period later. */
nnm_status sprout_at_bifurcation(const struct follower *follower, const struct station *station,
                                 struct tracer *tracer);

/* Up a resonance's tongue, with the resonant mode in phase (`sense` 1) or against it (−1). */
nnm_status sprout_tongue(const struct follower *follower, const struct point *near,
                         struct resonance resonance, double sense, struct tracer *tracer);

#endif
