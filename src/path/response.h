/* The curves of a forced response over a range of frequencies. */
#ifndef NNM_PATH_RESPONSE_H
#define NNM_PATH_RESPONSE_H

#include "path/follow.h"

enum { MOST_PIECES = 48 };

struct traced_branch {
    struct curve curve;
    bool closed;
    double span[2]; /* its lowest and highest frequency */
};

/* The first branch is the main one, in the order in which the range is crossed. Each curve that is
 * closed, or repeats only after several periods, is one of its own. */
struct traced_response {
    int branch_count;
    struct traced_branch branches[MOST_PIECES + 1];
    bool rests;   /* the main response is no motion at all, and has no stations */
    bool crowded; /* there may be more */
    bool spent;   /* the work that is allowed for tracing */
    int dead_end_count, gap_count;
    double dead_ends[2 * MOST_PIECES]; /* frequencies in the range at which tracing gave up */
    double gaps[MOST_PIECES + 1][2];   /* those with no response at all, from and to */
};

/* Traces from the end `from` of the range to the other, and a way beyond both. Each end is entered
 * with the response that grows out of rest as the excitation is raised to `level`, and so are
 * frequencies that no curve has reached. Then the damped modes lead to the other curves. Release
 * the result either way. */
nnm_status trace_response(const struct follower *follower, double from, double level,
                          struct traced_response *traced);
void traced_response_release(struct traced_response *traced);

#endif
