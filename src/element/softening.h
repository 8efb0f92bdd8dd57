/* Any law of one port in series with a linear spring, at one instant: y = z + give·g(z). */
#ifndef NNM_ELEMENT_SOFTENING_H
#define NNM_ELEMENT_SOFTENING_H

#include "element/springs.h"

struct softened {
    const struct springs *springs;
    const struct spring *spring;
    double give;
};

/* A point on the graph of g(z). */
struct instant {
    double z, force, slope;
};

struct instant instant_at(const struct softened *law, double z);

/* The point at y, sought from z = 0 or from an earlier result. All NaN if y stops rising with z,
 * or the law stops being finite, before it gets there. */
struct instant instant_solve(const struct softened *law, double y, struct instant start);

#endif
