/* A stop: stiffness times the penetration, raised to an exponent. */
#include "base/error.h"
#include "base/maths.h"
#include "element/cycle.h"
#include "element/kind.h"

enum { STRAIN, STIFFNESS, GAP, SIDE, EXPONENT, PARAMETERS };

/* The force over the penetration. */
static double secant(const double *parameters, double penetration)
{
    const double exponent = parameters[EXPONENT];
    if (penetration <= 0)
        return 0;
    if (exponent == 1)
        return parameters[STIFFNESS];
    return parameters[STIFFNESS] *
           (exponent == 1.5 ? sqrt(penetration) : pow(penetration, exponent - 1));
}

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    const double *parameters = law->parameters;
    const double above = *strain - parameters[GAP];
    const double below = -*strain - parameters[GAP];
    const double upper = parameters[SIDE] == NNM_NEGATIVE ? 0 : secant(parameters, above);
    const double lower = parameters[SIDE] == NNM_POSITIVE ? 0 : secant(parameters, below);
    *force = upper * above - lower * below;
    if (slope)
        *slope = parameters[EXPONENT] * (upper + lower);
}

static bool is_odd_about(const struct law *law, const double *origin)
{
    return law->parameters[STIFFNESS] == 0 || (law->parameters[SIDE] == NNM_BOTH && *origin == 0);
}

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    const double stiffness = values[STIFFNESS].number;
    const double gap = values[GAP].number;
    const double side = values[SIDE].number;
    const double exponent = values[EXPONENT].number;
    if (!isfinite(stiffness) || stiffness < 0)
        return BAD_INPUT(error, "a stop's stiffness must be zero or more, not %g", stiffness);
    if (!isfinite(gap))
        return BAD_INPUT(error, "the gap must be a finite number");
    if (!isfinite(exponent) || exponent < 1)
        return BAD_INPUT(error, "the exponent must be 1 or more, not %g: the law must be Lipschitz",
                         exponent);

    const double parameters[PARAMETERS] = {
        [STIFFNESS] = stiffness, [GAP] = gap, [SIDE] = side, [EXPONENT] = exponent};
    const double first = side == NNM_BOTH ? -fabs(gap) : side == NNM_POSITIVE ? gap : -gap;
    const double kinks[] = {first, fabs(gap)};
    law->evaluate = evaluate;
    law->cycle = exponent == 1 ? &piecewise_cycle : &sampled_cycle;
    law->typical = fabs(gap);
    law->kink_count = side == NNM_BOTH && gap != 0 ? 2 : 1;
    law->kinks = pool_copy(pool, kinks, 2, sizeof *kinks);
    law->conservative = true;
    law->is_odd_about = is_odd_about;
    law->parameter_count = PARAMETERS;
    law->parameters = pool_copy(pool, parameters, PARAMETERS, sizeof *parameters);
    return pool->failed ? NO_MEMORY(error) : NNM_OK;
}

static const char *const SIDES[] = {
    [NNM_NEGATIVE] = "negative", [NNM_POSITIVE] = "positive", [NNM_BOTH] = "both", NULL};

const struct element_kind stop_kind = {
    .name = "unilateral",
    .help = "a stop, which pushes back with k * depth^p once the strain passes the gap",
    .parameters =
        {
            [STRAIN] = PLAIN_STRAIN,
            [STIFFNESS] = {"stiffness", NNM_NUMBER, "k", .help = "zero or more"},
            [GAP] = {"gap", NNM_NUMBER, "d", "0", .help = "a negative one is a preload"},
            [SIDE] = {"side", NNM_WORD, NULL, "negative", .help = "where the stop is",
                      .words = SIDES},
            [EXPONENT] = {"exponent", NNM_NUMBER, "p", "1", .help = "1 or more; 1.5 is Hertzian"},
        },
    .build = build,
};
