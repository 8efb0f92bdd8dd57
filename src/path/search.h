/* Looking for one point of the main backbone, by one route after another. */
#ifndef NNM_PATH_SEARCH_H
#define NNM_PATH_SEARCH_H

#include "path/backbone.h"

/* The share of the energy in a resonance beyond which the next point is likely to be in it too. */
static const double BROAD_RESONANCE = 0.02;

struct search {
    struct backbone *backbone;
    double value;
    struct conditions conditions;
    double position;              /* along the guide */
    struct resolution coarsest;   /* of a true orbit with the guide's harmonics */
    struct resolution resolution; /* that routes solve at */
    double started_at;            /* the count of operations */

    struct point *best;   /* or NULL */
    nnm_status refined;   /* how refining it ended */
    int captor;           /* the overtone that captured the point last found, or 0 */
    struct point *summit; /* the heavily damped motion that the last descent started from */
    int sheet;            /* of the guide, to take the next from */
    int descent;          /* the harmonics of the last descent, or 0 */
    double latest_omega;  /* of the point last refined */
};

struct search search_new(struct backbone *backbone, double value, const struct bearing *bearing);

/* NNM_OK if `best` may be a row. */
nnm_status search_run(struct search *search);
void search_drop_best(struct search *search);

static inline double trend_distance(const struct point *point)
{
    return fabs(point_omega(point) / point->trend - 1);
}

#endif
