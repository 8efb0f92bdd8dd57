/* A slider with two tangents, towed along samples of a periodic strain. Its spring's stretch stays
 * within a circle whose radius, the reach, goes with the contact's depth.
 *
 * A slider that barely slips creeps sideways for many periods, and where it ends up depends on the
 * strain with an infinite slope. So the laps are bounded, by a number that grows with the samples.
 * The stretch is then a Lipschitz function of the strain, and has an exact derivative. */
#ifndef NNM_ELEMENT_TOW_H
#define NNM_ELEMENT_TOW_H

#include <stddef.h>

/* Rows of samples are `stride` apart: the normal strain, and then the two tangential ones. */
struct tow {
    const double *strain; /* y */
    size_t stride;
    int size, skip; /* samples in a period, and from one step to the next */
    double side, ratio;
    double depth, stretch[2]; /* at rest */
};

/* Means over the period. */
struct towing {
    double slipping, open;
    double hold[2]; /* the share of its spring's stiffness that each tangent meets */
    double
        stay[2]; /* the same for a shift of its mean, which a slider that has moved gives way to */
};

/* Sets two rows of the stretch, at each step's sample, over the last lap. */
struct towing tow_march(const struct tow *tow, double *stretch);

/* Sets two rows of the stretch's rate, as the strain changes by three rows of `direction`. */
void tow_differentiate(const struct tow *tow, const double *direction, double *change);

#endif
