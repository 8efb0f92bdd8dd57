/* The caller's own force on one strain or several. Slopes are central differences: half at a
 * kink. */
#include <math.h>
#include <string.h>

#include "base/bounds.h"
#include "base/error.h"
#include "element/cycle.h"
#include "element/kind.h"

enum { STRAINS, FORCE, TYPICAL };

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    law->function(strain, force, law->context);
    if (!slope)
        return;
    const int width = law->width;
    double moved[MAX_FIELD_DOFS];
    double above[MAX_FIELD_DOFS] = {0};
    double below[MAX_FIELD_DOFS] = {0};
    memcpy(moved, strain, width * sizeof *moved);
    for (int j = 0; j < width; j++) {
        const double step = 1e-6 * fmax(fabs(strain[j]), law->typical);
        moved[j] = strain[j] + step;
        law->function(moved, above, law->context);
        moved[j] = strain[j] - step;
        law->function(moved, below, law->context);
        moved[j] = strain[j];
        for (int i = 0; i < width; i++)
            slope[i * width + j] = (above[i] - below[i]) / (2 * step);
    }
}

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    (void)pool;
    const double typical = values[TYPICAL].number;
    if (!values[FORCE].function)
        return BAD_INPUT(error, "the callback is NULL");
    if (!isfinite(typical) || typical <= 0)
        return BAD_INPUT(error, "the typical strain must be positive, not %g", typical);
    law->evaluate = evaluate;
    law->cycle = &sampled_cycle;
    law->typical = typical;
    law->conservative = true;
    law->function = values[FORCE].function;
    law->context = values[FORCE].context;
    return NNM_OK;
}

const struct element_kind callback_kind = {
    .name = "callback",
    .help = "your own forces, which are Lipschitz and derive from a potential",
    .parameters =
        {
            [STRAINS] = {"strains", NNM_STRAINS, .help = "what it acts on", .fewest = 1,
                         .most = MAX_FIELD_DOFS},
            [FORCE] = {"force", NNM_FUNCTION, .help = "from the strains to the force on each"},
            [TYPICAL] = {"typical", NNM_NUMBER, "s", NULL, .help = "a strain at which it bends"},
        },
    .build = build,
};
