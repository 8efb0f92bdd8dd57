/* One structure, analysed with default options and judged as its user would. */
#ifndef NNM_TESTS_CAMPAIGN_TRIAL_H
#define NNM_TESTS_CAMPAIGN_TRIAL_H

#include "campaign/structures.h"

struct verdict {
    bool whole;
    double seconds; /* of the processor, for the analysis alone */
    int rows;
    int held, off_mode;  /* rows that met the marched trend's energies, and those far from it */
    double farthest;     /* from that trend */
    int checked, wrong;  /* rows solved again more finely, and those off by over 10 times `error` */
    int unchecked;       /* that could not be */
    double understated;  /* the largest true error over the stated one */
    char complaint[160]; /* nnm's, if the curve is not whole */
};

/* If `verbose`, prints the model file, and the rows that fail. */
struct verdict try_design(const struct design *design, bool verbose);

#endif
