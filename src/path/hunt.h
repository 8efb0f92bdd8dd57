/* Where resonances overlap, or a stop is very stiff, harmonic balance converges only from close by.
 * A small model can be shot from hundreds of starts for the cost of one such failure. */
#ifndef NNM_PATH_HUNT_H
#define NNM_PATH_HUNT_H

#include "balance/equations.h"
#include "shooting/shooting.h"

enum hunt_reach {
    HUNT_NEAR, /* an orbit so like the guide that no other route would find a better one */
    HUNT_FAR,
};

enum { HUNTED_HARMONICS = 2048 };

bool hunt_is_affordable(const struct structure *structure, double omega, enum hunt_reach reach);

/* The series of the orbit at the target that is most like the guide's point, which must be even. It
 * is only a guess for harmonic balance. */
nnm_status hunt(const struct equations *equations, const struct point *even,
                const struct shooting_target *target, enum hunt_reach reach, struct point **guess);

#endif
