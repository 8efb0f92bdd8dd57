/* Looking for a request's points on the main backbone. */
#ifndef NNM_SOLVER_SEEK_H
#define NNM_SOLVER_SEEK_H

#include "solver/job.h"

/* In points. A damped mode with a wider gap has been lost, and more work seldom helps. */
enum { NARROW_GAP = 6 };

/* What came of one of the request's points. */
struct finding {
    bool sought;
    struct station station; /* with no point if it was not solved */
    struct gap gap;         /* and then why */
};

/* One pass over consecutive points. */
struct walk {
    const struct request *request;
    struct backbone *backbone;
    int failures;
    int gap;      /* the last points that have no orbit: too wide a range to step aside from */
    bool mending; /* it goes back to a narrow gap, with more work */
};

/* One point, or one beside it. */
nnm_status seek(struct walk *walk, int index, struct finding *finding);

/* Sets a finding for each point, or with `first_only` up to the first that is solved. */
nnm_status seek_all(struct walk *walk, bool first_only, struct finding *findings);

/* Looks again, with more work, for the points in a damped mode's narrow gaps. */
nnm_status mend_gaps(struct walk *walk, struct finding *findings);

#endif
