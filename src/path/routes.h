/* The ways to a point of the main backbone; search.c has their order and their conditions. Each
 * leaves the equations at the point that it gives. */
#ifndef NNM_PATH_ROUTES_H
#define NNM_PATH_ROUTES_H

#include "path/search.h"

typedef nnm_status route(struct search *search, struct point **point);

/* From a polynomial through the last points. */
route route_from_recent;

/* From between two points of the guide. */
route route_from_guide;

/* From the guide's own point at the value, with all the persistence that Newton's method has. */
route route_from_guide_point;

/* By taking the guide's damping away with all the harmonics that the point needs, which inside a
 * narrow resonance ends on the foot of its tongue. */
route route_by_fading;

/* The same with few harmonics and through every turn, as balance_descend does. Each call takes more
 * harmonics, and so another way. */
route route_by_descent;
bool descent_is_affordable(const struct search *search);

/* From a point that a tongue has captured to the main backbone beside it, if there is one. */
route route_off_tongue;

#endif
