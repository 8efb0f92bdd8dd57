/* Where a sweep steps from one family of orbits to another. */
#ifndef NNM_PATH_JUMPS_H
#define NNM_PATH_JUMPS_H

#include "path/path.h"

/* Sets `jumps` on each undamped orbit that no curve along the axis joins to the one before. */
nnm_status mark_jumps(const struct path *path, struct curve *curve);

#endif
