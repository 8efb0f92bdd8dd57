#include "path/excite.h"

#include "base/maths.h"
#include "path/tracer.h"

/* The share of the excitation at which a response is still close to the linear one. */
static const double WEAK_LEVEL = 1e-4;
enum { MOST_HARMONICS = 2048 };

static nnm_status turn(const struct refiner *refiner, struct axis axis, double value,
                       int most_harmonics, struct point **point)
{
    struct point *from = *point;
    const nnm_status status =
        continue_to(refiner->balance, from, axis, value, point_resolution(from),
                    min_int(refiner->most_harmonics, most_harmonics), point);
    point_free(from);
    return status;
}

static nnm_status start_linear(const struct refiner *refiner, const struct axis *axis, double level,
                               double blend, struct point **point)
{
    *point = NULL;
    allow_search(refiner->balance);
    struct point *linear = balance_linear_response(refiner->balance, axis->goal.value, level);
    if (!linear)
        return NNM_NO_MEMORY;
    const struct resolution resolution = economical_resolution(
        refiner_problem(refiner), min_int(FEWEST_HARMONICS, refiner->most_harmonics), false);
    const struct attempt attempt = {mix_of(linear), axis_conditions(axis, blend), resolution,
                                    .tolerance = 1e-9};
    const nnm_status status = balance_solve(refiner->balance, &attempt, point);
    point_free(linear);
    return status;
}

static nnm_status grow(const struct refiner *refiner, const struct axis *blend, double level,
                       int blend_harmonics, struct point **point)
{
    TRY(start_linear(refiner, blend, WEAK_LEVEL * level, 0, point));
    TRY(turn(refiner, *blend, 1, blend_harmonics, point));
    return turn(refiner, (struct axis){blend->goal, KNOB_LEVEL, 0}, level, MOST_HARMONICS, point);
}

nnm_status excite(const struct refiner *refiner, double omega, double level, struct point **point)
{
    const struct axis blend = {{GOAL_OMEGA, .value = omega}, KNOB_BLEND, 1};
    nnm_status status = start_linear(refiner, &blend, level, 1, point);
    if (status == NNM_NO_MEMORY ||
        (status == NNM_OK && balance_correction(refiner->balance) < 1e-3))
        return status;
    point_free(*point);
    /* Blending in a stop that rests on its kink sweeps the modes past the overtones. With few of
     * those, the path meets few resonances. */
    status = grow(refiner, &blend, level, FEWEST_HARMONICS, point);
    return status == NNM_NOT_CONVERGED ? grow(refiner, &blend, level, MOST_HARMONICS, point)
                                       : status;
}
