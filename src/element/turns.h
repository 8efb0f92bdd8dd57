/* Locating the turns of a periodic strain, at which a slider may stick. */
#ifndef NNM_ELEMENT_TURNS_H
#define NNM_ELEMENT_TURNS_H

#include "element/play.h"
#include "element/sliders.h"

struct slide {
    const struct cycle *cycle;
    const struct sliders *sliders;
    struct series tangent;
    struct turn *turns; /* room for the result */
    double *bounds[2];  /* and for the series of lo and hi */
};

/* Of sliders with fixed limits, whose strain at rest is `origin`. */
struct play fixed_play(const struct slide *slide, double origin);

/* Of one that a contact presses. Its count is 0 if the contact never closes. */
struct play pressed_play(const struct slide *slide, struct series depth);

#endif
