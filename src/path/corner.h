/* Where a peak of a strain grazes a kink, a curve can turn back so sharply that a plane normal to
 * its heading misses it, or meets the part already traced. The height of that peak, though, passes
 * steadily through the kink, so planes of constant height lead round the corner. */
#ifndef NNM_PATH_CORNER_H
#define NNM_PATH_CORNER_H

#include "balance/equations.h"

/* If a step from the guess's first point to the guess is at such a corner, `marker` less that point
 * is the normal of those planes. Otherwise `marker` is NULL. */
nnm_status mark_corner(struct equations *equations, const struct mix *guess, struct point **marker);

#endif
