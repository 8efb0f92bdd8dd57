/* Newton's method on z + give·g(z) − y, kept within a bracket by bisection. */
#include "element/softening.h"

#include "base/maths.h"

/* Enough to bisect an overshoot by 10⁴⁰ down to the last digit. */
enum { MOST_STEPS = 200 };

struct instant instant_at(const struct softened *law, double z)
{
    struct instant at = {.z = z};
    spring_force(law->springs, law->spring, &z, &at.force, &at.slope);
    return at;
}

/* What rounding leaves of the residual: that of its terms, and of the strain γ₀ + z in them. */
static double rounding(const struct softened *law, struct instant at)
{
    const int port = law->spring->port;
    const double strain = fabs(law->springs->origin[port]) + fabs(at.z);
    const double force =
        fabs(at.force) + fabs(law->springs->preforce[port]) + fabs(at.slope) * strain;
    return 4 * DBL_EPSILON * (fabs(at.z) + law->give * force);
}

/* Below the root and above it. An end that is not `sound` is only a place not to go beyond. */
struct bracket {
    double end[2];
    bool sound[2];
    double last_step, last_residual; /* their sizes */
    bool slow;                       /* some step has failed to halve the residual */
};

/* Between two ends: Newton's step if it stays within and is at most half the last; else bisection.
 * Before that, steps double once progress is slow, since a slope that is found by differences is
 * far too steep beside a stiff kink. */
static double safeguard(const struct bracket *bracket, double z, double step)
{
    const double middle = (bracket->end[0] + bracket->end[1]) / 2;
    if (isinf(middle))
        return z +
               (bracket->slow ? copysign(fmax(fabs(step), 2 * bracket->last_step), step) : step);
    const bool within = z + step > bracket->end[0] && z + step < bracket->end[1];
    return within && fabs(step) <= bracket->last_step / 2 ? z + step : middle;
}

struct instant instant_solve(const struct softened *law, double y, struct instant start)
{
    /* Most samples of a stop are as far out of contact as the last. */
    if (start.slope == 0) {
        const struct instant level = instant_at(law, y - law->give * start.force);
        if (level.force == start.force)
            return level;
    }
    struct bracket bracket = {
        {-INFINITY, INFINITY}, .last_step = INFINITY, .last_residual = INFINITY};
    struct instant at = start;
    for (int i = 0; i < MOST_STEPS; i++) {
        const double residual = at.z + law->give * at.force - y;
        const double stretch = 1 + law->give * at.slope;
        const bool sound = isfinite(residual) && isfinite(stretch) && stretch > 0;
        const double step = sound ? -residual / stretch : NAN;
        /* Taking the last step in g too divides the rounding error of g by the stretch. */
        if (sound && fabs(residual) <= rounding(law, at))
            return (struct instant){at.z + step, at.force + at.slope * step, at.slope};
        const int side = sound ? residual > 0 : at.z > start.z;
        bracket.end[side] = at.z;
        bracket.sound[side] = sound;
        bracket.slow = bracket.slow || fabs(residual) > bracket.last_residual / 2;
        const double next = safeguard(&bracket, at.z, step);
        if (!(next > bracket.end[0] && next < bracket.end[1]))
            break;
        bracket.last_step = fabs(next - at.z);
        bracket.last_residual = fabs(residual);
        at = instant_at(law, next);
    }
    /* A law that is noisier than rounding has its root between two neighbouring numbers. */
    if (bracket.sound[0] && bracket.sound[1])
        return (struct instant){at.z, (y - at.z) / law->give, at.slope};
    return (struct instant){NAN, NAN, NAN};
}
