/* Looking for a request's points on the main backbone. */
#ifndef NNM_SOLVER_SEEK_H
#define NNM_SOLVER_SEEK_H

#include "solver/job.h"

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
    bool in_gap; /* a range that has no orbit is too wide to step aside from */
};

/* One point, or one beside it. */
nnm_status seek(struct walk *walk, int index, struct finding *finding);

/* Sets a finding for each point, or with `first_only` up to the first that is solved. */
nnm_status seek_all(struct walk *walk, bool first_only, struct finding *findings);

#endif
