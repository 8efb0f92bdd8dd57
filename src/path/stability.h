/* The stability of a curve's orbits, and the bifurcations at which it changes. */
#ifndef NNM_PATH_STABILITY_H
#define NNM_PATH_STABILITY_H

#include "path/path.h"

/* Sets the station's `floquet`; that stays NULL if the multipliers cannot be found. */
nnm_status examine(struct periodic *periodic, const struct equations *equations,
                   struct station *station);

/* Examines every station, and adds one wherever a multiplier crosses the unit circle between two.
 * Folds must be in place already. */
nnm_status locate_bifurcations(const struct path *path, struct periodic *periodic,
                               struct curve *curve);

#endif
