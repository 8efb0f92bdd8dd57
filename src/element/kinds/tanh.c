/* Coulomb's friction made smooth: limit·tanh(rate / speed). */
#include "base/error.h"
#include "base/maths.h"
#include "element/cycle.h"
#include "element/kind.h"

enum { STRAIN, LIMIT, SPEED, PARAMETERS };

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    (void)law;
    (void)strain;
    *force = 0;
    if (slope)
        *slope = 0;
}

static enum grip drag(const struct law *law, struct moment at, double *force)
{
    const double pace = *at.rate / law->parameters[SPEED];
    *force = law->parameters[LIMIT] * tanh(pace);
    return fabs(pace) < 1 ? GRIP_STUCK : GRIP_SLIPPING;
}

static bool is_odd_about(const struct law *law, const double *origin)
{
    (void)law;
    (void)origin;
    return true;
}

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    TRY(check_positive(values, LIMIT, true, error));
    TRY(check_positive(values, SPEED, false, error));
    law->evaluate = evaluate;
    law->drag = drag;
    law->monotone = true;
    law->cycle = &dragged_cycle;
    law->is_odd_about = is_odd_about;
    return keep_numbers(law, values, PARAMETERS, pool, error);
}

const struct element_kind tanh_kind = {
    .name = "tanh",
    .help = "smooth dry friction, with the force limit * tanh(rate of strain / speed)",
    .parameters =
        {
            [STRAIN] = PLAIN_STRAIN,
            [LIMIT] = {"limit", NNM_NUMBER, "F", .help = "the force of fast sliding"},
            [SPEED] = {"speed", NNM_NUMBER, "v", .help = "below which it creeps"},
        },
    .build = build,
};
