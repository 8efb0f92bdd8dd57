/* What a rise of the resolution says of the errors of a damped point with softened springs. Among
 * impacts a first-order estimate scatters widely, and what a rise has changed is known. */
#ifndef NNM_PATH_BRACKET_H
#define NNM_PATH_BRACKET_H

#include "path/refine.h"

/* Corrects the errors of a point and of the `softer` one before it, which is NULL at first, and
 * keeps a copy there for the next. If the point is too rough for a row, as it is near one of their
 * many folds, and yet bears the softer one out, that is `restored` to its place. */
nnm_status compare_with_softer(const struct refiner *refiner, struct point **softer,
                               struct point **point, bool *restored);

#endif
