/* Following a family wherever it leads, and turning what was traced into true orbits. */
#ifndef NNM_PATH_FOLLOW_H
#define NNM_PATH_FOLLOW_H

#include "path/holes.h"
#include "path/path.h"
#include "path/tracer.h"
#include "path/track.h"

enum ending {
    ENDING_NONE,
    ENDING_RANGE,      /* it has left the range */
    ENDING_CLOSED,     /* it has come round to its start */
    ENDING_LOOP,       /* it has come round to its own orbits */
    ENDING_JOINS,      /* it runs along a curve that is known */
    ENDING_RETRACE,    /* it goes back over its own orbits, or their mirror images */
    ENDING_OTHER_MODE, /* the fundamental has vanished */
    ENDING_STALL,      /* no step succeeds */
    ENDING_SEPARATRIX, /* its period grows without bound */
    ENDING_LEVEL,      /* the energy runs away, and the axis stands still */
    ENDING_LIMIT,      /* of steps, or of work */
};

struct follower {
    struct path path;
    double ends[2]; /* of the range, ascending */
    int points;     /* about as many as a straight crossing of the range takes */
    /* Go on for a while outside the range, since a resonance that hangs over its end comes back.
     * A response that is known to be unique does not, and has no other curves to scout for. */
    bool roams;
    double reach[2]; /* the range that it must leave: `ends`, or more */
    int known_count;
    const struct track *known;
};

/* A tracer for the family of a point, which is not added to it. */
struct tracer follower_tracer(const struct follower *follower, const struct point *like);

/* Gives the point just solved the harmonics that its curve would be traced with. Fewer leave out
 * what a stiff stop's impacts dissipate, and so have curves that the structure has not. On failure
 * the point is the finest that was solved. */
nnm_status follower_resolve(const struct follower *follower, struct attempt attempt,
                            struct point **point);

/* Traces on until the family ends. `toward` is as for tracer_step. Only a forced curve is found to
 * be closed, and then ends with a copy of its start. */
nnm_status follow(const struct follower *follower, struct tracer *tracer, double toward,
                  enum ending *ending);

/* Which true orbits to make of a traced curve. */
struct selection {
    int mark_count;
    const double *marks; /* ascending values of the axis: one orbit wherever the curve has one */
    bool marks_only;     /* else each station inside the range too */
    int first;           /* the station to start at */
};

/* Appends the orbits to `curve`, and adds to `misses`. */
nnm_status certify(const struct follower *follower, const struct curve *traced,
                   struct selection selection, struct curve *curve, struct misses *misses);

#endif
