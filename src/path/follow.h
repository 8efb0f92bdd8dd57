/* Following a family wherever it leads, and turning what was traced into true orbits. */
#ifndef NNM_PATH_FOLLOW_H
#define NNM_PATH_FOLLOW_H

#include "path/path.h"
#include "path/tracer.h"

enum ending {
    ENDING_NONE,
    ENDING_RANGE,      /* it has left the range */
    ENDING_LOOP,       /* it has closed on itself */
    ENDING_RETRACE,    /* it goes back over its own orbits, or their mirror images */
    ENDING_OTHER_MODE, /* the lead harmonic has vanished */
    ENDING_STALL,      /* no step succeeds */
    ENDING_SEPARATRIX, /* its period grows without bound */
    ENDING_LEVEL,      /* the energy runs away, and the axis stands still */
    ENDING_LIMIT,      /* of steps */
};

struct follower {
    struct path path;
    double ends[2]; /* of the range, ascending */
    int points;     /* about as many as a straight crossing of the range takes */
    /* Go on for a while outside the range, since a resonance that hangs over its end comes back. */
    bool roams;
};

/* A tracer for the family of a point, which is not added to it. */
struct tracer follower_tracer(const struct follower *follower, const struct point *like);

/* Traces on until the family ends. `toward` is as for tracer_step. */
nnm_status follow(const struct follower *follower, struct tracer *tracer, double toward,
                  enum ending *ending);

/* Which true orbits to make of a traced curve. */
struct selection {
    int mark_count;
    const double *marks; /* ascending values of the axis: one orbit wherever the curve has one */
    bool marks_only;     /* else each station inside the range too */
    int first;           /* the station to start at */
};

/* Appends them to `curve`, and adds those that could not be solved to `missed`. */
nnm_status certify(const struct follower *follower, const struct curve *traced,
                   struct selection selection, struct curve *curve, int *missed);

#endif
