/* Straight between given points, and beyond the ends. Parameters: the strains, then the forces. */
#include <math.h>

#include "base/error.h"
#include "element/cycle.h"
#include "element/kind.h"

enum { STRAIN, POINTS };

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    const int piece = piece_at(law->kinks, law->kink_count, *strain);
    const double *strains = law->parameters + piece;
    const double *forces = strains + law->parameter_count / 2;
    const double gradient = (forces[1] - forces[0]) / (strains[1] - strains[0]);
    /* From the nearer end, so that each given point is met exactly. */
    const int end = *strain - strains[0] > strains[1] - *strain;
    *force = forces[end] + gradient * (*strain - strains[end]);
    if (slope)
        *slope = gradient;
}

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    const int count = values[POINTS].count;
    if (count < 2)
        return BAD_INPUT(error, "a table needs at least two points");
    double *strains = pool_doubles(pool, 2, count);
    if (!strains)
        return NO_MEMORY(error);
    double *forces = strains + count;
    for (int i = 0; i < count; i++) {
        strains[i] = values[POINTS].numbers[2 * (size_t)i];
        forces[i] = values[POINTS].numbers[2 * (size_t)i + 1];
        if (!isfinite(strains[i]) || !isfinite(forces[i]))
            return BAD_INPUT(error, "point %d of the table is not finite", i + 1);
        if (i > 0 && strains[i] <= strains[i - 1])
            return BAD_INPUT(error, "the table's strains must rise, but point %d has %g after %g",
                             i + 1, strains[i], strains[i - 1]);
    }
    law->evaluate = evaluate;
    law->cycle = &piecewise_cycle;
    law->typical = strains[count - 1] - strains[0];
    law->kink_count = count - 2;
    law->kinks = strains + 1;
    law->conservative = true;
    law->parameter_count = 2 * count;
    law->parameters = strains;
    return NNM_OK;
}

const struct element_kind table_kind = {
    .name = "table",
    .help = "a force that is straight between the points, and on beyond the ends",
    .parameters =
        {
            [STRAIN] = PLAIN_STRAIN,
            [POINTS] = {"points", NNM_POINTS, "[strain, force]",
                        .help = "two or more, with rising strains"},
        },
    .build = build,
};
