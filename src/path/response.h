/* The curve of a forced response over a range of frequencies. */
#ifndef NNM_PATH_RESPONSE_H
#define NNM_PATH_RESPONSE_H

#include "path/follow.h"

enum { MOST_PIECES = 6 };

/* What the traced curve lacks inside the range. */
struct omissions {
    int dead_end_count, gap_count;
    double dead_ends[2 * MOST_PIECES]; /* frequencies at which tracing had to give up */
    double gaps[MOST_PIECES + 1][2];   /* those with no response at all, from and to */
};

/* Traces from the end `from` of the range to the other, and a way beyond both. Each end is entered
 * with the response that grows out of rest as the excitation is raised to `level`. Frequencies that
 * no curve has reached are entered likewise, and give further pieces. */
nnm_status trace_response(const struct follower *follower, double from, double level,
                          struct curve *traced, struct omissions *omissions);

#endif
