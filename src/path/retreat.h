/* At one resolution a curve neither ends nor runs into itself. Strides that do so have lost it, or
 * jumped to another, so they are taken back and go over that place again with more care. */
#ifndef NNM_PATH_RETREAT_H
#define NNM_PATH_RETREAT_H

#include "path/tracer.h"

struct retreat {
    int *orientations; /* of the stride that led to each station; 0 for a step */
    int count;
    int careful_until; /* the station */
};

/* Call it after each step. */
void retreat_record(struct retreat *retreat, struct tracer *tracer);

/* Goes back to before the station at which the trace went astray. False, and nothing has changed,
 * if that cannot help. */
bool retreat_from(struct retreat *retreat, struct tracer *tracer, int astray);

#endif
