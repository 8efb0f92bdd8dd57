/* Locating where a spring first makes contact. */
#ifndef NNM_PATH_GRAZING_H
#define NNM_PATH_GRAZING_H

#include "path/path.h"

/* Adds a station to a curve of true orbits wherever a spring's first kink on either side comes into
 * or goes out of its reach; on a path that is not continuous, only where it first does. Not in a
 * wide model, where some contact does so at every step. */
nnm_status locate_grazing(const struct path *path, struct curve *curve);

#endif
