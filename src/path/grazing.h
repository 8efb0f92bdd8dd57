/* Locating where a spring first makes contact. */
#ifndef NNM_PATH_GRAZING_H
#define NNM_PATH_GRAZING_H

#include "path/segment.h"

/* Adds a station to a curve of true orbits wherever a spring's first kink on either side comes into
 * or goes out of its reach; with `first_only`, only where it first does. */
nnm_status locate_grazing(const struct locator *locator, bool first_only, struct curve *curve);

#endif
