/* The stretches of a traced curve whose orbits could not be solved. */
#ifndef NNM_PATH_HOLES_H
#define NNM_PATH_HOLES_H

#include "path/refine.h"

/* A few misses in a row are bridged by their neighbours; more, or one at a mark, leave a hole. */
enum { MOST_HOLES = 8 };
struct misses {
    int count;
    int hole_count;
    double holes[MOST_HOLES][2]; /* the lowest and highest value in each; the last takes any more */
};

/* Misses in a row. All zero is none. */
struct streak {
    int count;
    double values[2], amplitudes[2]; /* the lowest and highest */
    bool is_hole;
};

struct miss {
    double value, amplitude;
    bool marked;
};

void streak_extend(struct streak *streak, const struct refiner *refiner, struct miss miss);

/* Extends the streak, and the holes with it. */
void misses_add(struct misses *misses, struct streak *streak, const struct refiner *refiner,
                struct miss miss);

#endif
