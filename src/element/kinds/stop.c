/* A stop: k·δᵖ at the depth δ, times Hunt and Crossley's 1 + c·δ̇ while that is positive. */
#include "base/error.h"
#include "base/maths.h"
#include "element/impact.h"
#include "element/kind.h"
#include "element/pressed.h"

enum { STRAIN, STIFFNESS, GAP, SIDE, EXPONENT, DAMPING, RESTITUTION, SPEED, PARAMETERS };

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

static enum grip drag(const struct law *law, struct moment at, double *force)
{
    const double *parameters = law->parameters;
    *force = 0;
    bool touches = false;
    for (int side = -1; side <= 1; side += 2) {
        const double depth = side * *at.strain - parameters[GAP];
        if (depth <= 0 || parameters[SIDE] == (side > 0 ? NNM_NEGATIVE : NNM_POSITIVE))
            continue;
        *force += side * secant(parameters, depth) * depth *
                  fmax(parameters[DAMPING] * side * *at.rate, -1);
        touches = true;
    }
    return touches ? GRIP_STUCK : GRIP_OPEN;
}

/* Whatever the stiffness and the exponent, a free impact at the speed v keeps x − ln(1 + x), with
 * x = c·δ̇. So x = c·v solves x − ln(1 + x) = −e·x − ln(1 − e·x). */
static double damping_for(double restitution, double speed)
{
    double low = 0;
    double high = 1 / restitution;
    for (int i = 0; i < DBL_MANT_DIG + 10; i++) {
        const double x = (low + high) / 2;
        *(x * (1 + restitution) > log1p(x) - log1p(-restitution * x) ? &low : &high) = x;
    }
    return low / speed;
}

static nnm_status find_damping(const nnm_value *values, double *damping, nnm_error *error)
{
    const double restitution = values[RESTITUTION].number;
    TRY(check_positive(values, DAMPING, true, error));
    *damping = values[DAMPING].number;
    if (!(restitution > 0 && restitution <= 1))
        return BAD_INPUT(error, "the restitution must be above 0 and at most 1, not %g",
                         restitution);
    if (restitution < 1 && *damping > 0)
        return BAD_INPUT(error, "give a stop a 'damping' or a 'restitution', not both");
    if (restitution < 1 && !(values[SPEED].number > 0 && isfinite(values[SPEED].number)))
        return BAD_INPUT(error,
                         "a restitution needs the positive 'speed' of impact that it holds at");
    if (restitution < 1)
        *damping = damping_for(restitution, values[SPEED].number);
    if (values[STIFFNESS].number < 0 && (*damping > 0 || values[EXPONENT].number != 1))
        return BAD_INPUT(error, "a stop of negative stiffness, for a crack, has no exponent and no "
                                "damping; any other's stiffness must be zero or more");
    return NNM_OK;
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
    double damping = 0;
    if (!isfinite(stiffness))
        return BAD_INPUT(error, "a stop's stiffness must be a finite number");
    if (!isfinite(gap))
        return BAD_INPUT(error, "the gap must be a finite number");
    if (!isfinite(exponent) || exponent < 1)
        return BAD_INPUT(error, "the exponent must be 1 or more, not %g: the law must be Lipschitz",
                         exponent);
    TRY(find_damping(values, &damping, error));

    const double parameters[PARAMETERS] = {[STIFFNESS] = stiffness,
                                           [GAP] = gap,
                                           [SIDE] = side,
                                           [EXPONENT] = exponent,
                                           [DAMPING] = damping};
    const double first = side == NNM_BOTH ? -fabs(gap) : side == NNM_POSITIVE ? gap : -gap;
    const double kinks[] = {first, fabs(gap)};
    law->evaluate = evaluate;
    law->drag = damping > 0 ? drag : NULL;
    law->cycle = damping > 0 ? &dragged_cycle : exponent == 1 ? &piecewise_cycle : &sampled_cycle;
    law->typical = fabs(gap);
    law->kink_count = side == NNM_BOTH && gap != 0 ? 2 : 1;
    law->kinks = pool_copy(pool, kinks, 2, sizeof *kinks);
    law->rises = stiffness >= 0;
    law->conservative = damping == 0;
    law->is_odd_about = is_odd_about;
    law->parameter_count = PARAMETERS;
    law->parameters = pool_copy(pool, parameters, PARAMETERS, sizeof *parameters);
    if (damping > 0 && exponent == 1 && (side != NNM_BOTH || gap >= 0)) {
        const struct impact impact = {
            stiffness, damping, side == NNM_BOTH ? 2 : 1, {side == NNM_POSITIVE ? 1 : -1, 1}};
        law->cycle = &impact_cycle;
        law->context = pool_copy(pool, &impact, 1, sizeof impact);
    } else if (exponent != 1 && (side != NNM_BOTH || gap >= 0)) {
        const struct pressed pressed = {exponent, damping};
        law->cycle = damping > 0 ? &lossy_pressed_cycle : &pressed_cycle;
        law->context = pool_copy(pool, &pressed, 1, sizeof pressed);
    }
    return pool->failed ? NO_MEMORY(error) : NNM_OK;
}

const struct element_kind stop_kind = {
    .name = "unilateral",
    .help = "a stop, which pushes back with k * depth^p once the strain passes the gap",
    .parameters =
        {
            [STRAIN] = PLAIN_STRAIN,
            [STIFFNESS] = {"stiffness", NNM_NUMBER, "k",
                           .help = "a negative one makes a crack that opens"},
            [GAP] = {"gap", NNM_NUMBER, "d", "0", .help = "a negative one is a preload"},
            [SIDE] = {"side", NNM_WORD, NULL, "negative", .help = "where the stop is",
                      .words = SIDE_WORDS},
            [EXPONENT] = {"exponent", NNM_NUMBER, "p", "1", .help = "1 or more; 1.5 is Hertzian"},
            [DAMPING] = {"damping", NNM_NUMBER, "c", "0",
                         .help = "the force is times 1 + c * rate of depth"},
            [RESTITUTION] = {"restitution", NNM_NUMBER, "e", "1", .help = "in place of damping"},
            [SPEED] = {"speed", NNM_NUMBER, "v", "0",
                       .help = "of the impact that the restitution holds at"},
        },
    .build = build,
};
