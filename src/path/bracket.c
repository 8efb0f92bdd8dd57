#include "path/bracket.h"

#include "base/maths.h"

/* Neither's error is less than the change, and the finer's is no more than that and the other's. */
static void bracket_errors(const struct refiner *refiner, struct point *softer, struct point *point)
{
    const bool forced = refiner_problem(refiner)->kind->forced;
    const double change = hypot(point_omega(point) / point_omega(softer) - 1,
                                forced ? point->amplitude / softer->amplitude - 1 : 0);
    point->error =
        clamp(point->error, point->resolution.cutoff > 0 ? change : 0, softer->error + change);
    softer->error = fmax(softer->error, change);
}

nnm_status compare_with_softer(const struct refiner *refiner, struct point **softer,
                               struct point **point, bool *restored)
{
    if (*softer)
        bracket_errors(refiner, *softer, *point);
    *restored = *softer && (*point)->error > ROUGHEST && (*softer)->error <= ROUGHEST &&
                !refiner_is_strict(refiner);
    const bool soft = refiner_problem(refiner)->kind->damped && (*point)->resolution.cutoff > 0;
    point_free(*restored ? *point : *softer);
    *point = *restored ? *softer : *point;
    *softer = soft && !*restored ? point_copy(*point) : NULL;
    return soft && !*restored && !*softer ? NNM_NO_MEMORY : NNM_OK;
}
