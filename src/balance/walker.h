/* Following a curve of solutions through its sharpest turns, with the whole Jacobian factored.
 *
 * Where a further impact begins the curve turns so sharply that its past says nothing of where it
 * goes next. So each corrector step is the shortest one that solves the linearised equations, the
 * tangent is the Jacobian's null vector, and its sense is the one that keeps the sign of the
 * determinant of the Jacobian bordered by that tangent. */
#ifndef NNM_BALANCE_WALKER_H
#define NNM_BALANCE_WALKER_H

#include "balance/balance.h"

enum { KEPT_WAYPOINTS = 8 };

struct waypoint {
    double *x, *tangent;
    double remainder; /* its last correction */
    double step;      /* to take from it */
};

struct walker {
    struct balance *balance;
    int size;
    int border; /* the scalar equation, a plane, whose place the tangent takes */
    /* The determinant also changes sign where a symmetry breaks. That is taken to be so if it does
     * along a step as short as this. */
    double crossing;
    double *weights; /* of the squares in a length */
    double *correction, *goal_column, *scratch;
    double pivot;    /* the goal's true row times its column of the inverse */
    int orientation; /* the determinant's sign that is kept */
    /* The newest of a ring, and how many before it are known. One that proves not to lie on the
     * curve is given up for the one before. */
    struct waypoint ring[KEPT_WAYPOINTS];
    int newest, earlier;
    bool factored_here; /* at the newest, and not at a step that failed */
};

/* Starts from the guess as posed, with a step of that length. It heads about the way given, unless
 * the orientation is set. */
nnm_status walker_start(struct walker *walker, struct pool *pool, const double *heading,
                        double step);

static inline struct waypoint *walker_here(struct walker *walker)
{
    return &walker->ring[walker->newest];
}

/* Takes a step, or shortens the next. False once there is no way on. */
bool walker_advance(struct walker *walker);

/* Corrects the newest waypoint until it is known that closely. False if it is not on the curve. */
bool walker_settle(struct walker *walker, double tolerance);

#endif
