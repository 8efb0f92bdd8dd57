#include "path/excite.h"

#include "base/maths.h"
#include "base/vector.h"
#include "path/tracer.h"

/* The share of the excitation at which a response is still close to the linear one. */
static const double WEAK_LEVEL = 1e-4;

/* The first are enough to raise the level with; the tracer gives a start those that it needs. */
enum { RISING_HARMONICS = 32, MOST_HARMONICS = 2048 };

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

/* Where only open stops move, the linear response is rest, which has no scale. This gives it that
 * of a structure that follows them by a share. */
static void lend_scale(const struct basis *basis, double share, struct point *linear)
{
    linear->kinetic =
        linear->tuning.omega2 / 4 *
        square(share * vector_norm(signals_size(&linear->strain), linear->strain.data) /
               vector_norm(basis->modes * basis->ports, basis->strain));
}

static nnm_status start_linear(const struct refiner *refiner, const struct axis *axis, double level,
                               double blend, struct point **point)
{
    *point = NULL;
    allow_search(refiner->balance);
    struct point *linear = balance_linear_response(refiner->balance, axis->goal.value, level);
    if (!linear)
        return NNM_NO_MEMORY;
    if (linear->kinetic == 0)
        lend_scale(refiner_problem(refiner)->structure->basis, blend, linear);
    const struct resolution resolution = economical_resolution(
        refiner_problem(refiner), min_int(FEWEST_HARMONICS, refiner->most_harmonics), false);
    const struct attempt attempt = {mix_of(linear), axis_conditions(axis, blend), resolution,
                                    .tolerance = 1e-9};
    const nnm_status status = balance_solve(refiner->balance, &attempt, point);
    point_free(linear);
    return status;
}

static nnm_status grow(const struct refiner *refiner, const struct axis *blend, double level,
                       int harmonics, struct point **point)
{
    TRY(start_linear(refiner, blend, WEAK_LEVEL * level, 0, point));
    TRY(turn(refiner, *blend, 1, harmonics, point));
    return turn(refiner, (struct axis){blend->goal, KNOB_LEVEL, 0}, level,
                max_int(harmonics, RISING_HARMONICS), point);
}

/* Whether the linearised structure is still, and whether the springs then have no force either. */
static nnm_status find_stillness(const struct refiner *refiner, double omega, double level,
                                 bool *still, bool *rests)
{
    struct force *force = &refiner->balance->equations.force;
    struct point *linear = balance_linear_response(refiner->balance, omega, level);
    if (!linear)
        return NNM_NO_MEMORY;
    *still = linear->kinetic == 0;
    force_evaluate(force, &linear->tuning, &linear->strain, false);
    *rests = *still && vector_norm(signals_size(&force->value), force->value.data) == 0;
    point_free(linear);
    return NNM_OK;
}

nnm_status excite_leaves_at_rest(const struct refiner *refiner, double omega, double level,
                                 bool *rests)
{
    bool still = false;
    return find_stillness(refiner, omega, level, &still, rests);
}

/* A weak motion of a stop would not touch, so it is the springs that start weak. */
static nnm_status push(const struct refiner *refiner, double omega, double level,
                       struct point **point)
{
    const struct axis blend = {{GOAL_OMEGA, .value = omega}, KNOB_BLEND, 0};
    TRY(start_linear(refiner, &blend, level, square(WEAK_LEVEL), point));
    return turn(refiner, blend, 1, MOST_HARMONICS, point);
}

nnm_status excite(const struct refiner *refiner, double omega, double level, struct point **point)
{
    bool still = false;
    bool rests = false;
    TRY(find_stillness(refiner, omega, level, &still, &rests));
    if (still)
        return push(refiner, omega, level, point);
    const struct axis blend = {{GOAL_OMEGA, .value = omega}, KNOB_BLEND, 1};
    nnm_status status = start_linear(refiner, &blend, level, 1, point);
    if (status == NNM_OK ? balance_correction(refiner->balance) < 1e-3
                         : status != NNM_NOT_CONVERGED)
        return status;
    point_free(*point);
    /* Blending in a stop that rests on its kink sweeps the modes past the overtones. With few of
     * those, the path meets few resonances. */
    status = grow(refiner, &blend, level, FEWEST_HARMONICS, point);
    return status == NNM_NOT_CONVERGED ? grow(refiner, &blend, level, MOST_HARMONICS, point)
                                       : status;
}
