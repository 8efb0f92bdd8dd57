/* The caller's own element. Its function takes the strains, their rates and its states, one list
 * after another, to the forces and the states' rates. The states are zero at rest. */
#include "base/bounds.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/vector.h"
#include "element/cycle.h"
#include "element/kind.h"

enum { STRAINS, FUNCTION, STATES, TYPICAL };
enum { MOST_STATES = 64, ROOM = 2 * MAX_FIELD_DOFS + MOST_STATES };

static void call(const struct law *law, struct moment at, const double *state, double *out)
{
    double in[ROOM];
    vector_copy(law->width, at.strain, in);
    vector_copy(law->width, at.rate, in + law->width);
    vector_copy(law->states, state, in + 2 * (size_t)law->width);
    law->function(in, out, law->context);
}

/* By Heun's method. */
static enum grip step(const struct law *law, struct moment from, struct moment to, double time,
                      double *state, double *force)
{
    double out[ROOM] = {0};
    double ahead[MOST_STATES];
    const double *rates = out + law->width;
    if (law->states > 0) {
        call(law, from, state, out);
        vector_add(law->states, time / 2, rates, state);
        vector_copy(law->states, state, ahead);
        vector_add(law->states, time / 2, rates, ahead);
        call(law, to, ahead, out);
        vector_add(law->states, time / 2, rates, state);
    }
    call(law, to, state, out);
    vector_copy(law->width, out, force);
    return GRIP_STUCK;
}

/* The force after strain j has moved from rest; if `held`, so fast that the states only follow it.
 */
static void nudge(const struct law *law, const double *strain, int j, double by, bool held,
                  double *out)
{
    double moved[MAX_FIELD_DOFS];
    double rate[MAX_FIELD_DOFS] = {0};
    double state[MOST_STATES] = {0};
    vector_copy(law->width, strain, moved);
    for (int sign = 1; held && sign >= 0; sign--) {
        rate[j] = sign * by;
        call(law, (struct moment){strain, rate}, (const double[MOST_STATES]){0}, out);
        vector_add(law->states, sign ? 1 : -1, out + law->width, state);
    }
    moved[j] += by;
    call(law, (struct moment){moved, rate}, state, out);
}

static void find_slope(const struct law *law, const double *strain, bool held, double *slope)
{
    double above[ROOM] = {0};
    double below[ROOM] = {0};
    for (int j = 0; j < law->width; j++) {
        const double by = 1e-6 * fmax(fabs(strain[j]), law->typical);
        nudge(law, strain, j, by, held, above);
        nudge(law, strain, j, -by, held, below);
        for (int i = 0; i < law->width; i++)
            slope[i * law->width + j] = (above[i] - below[i]) / (2 * by);
    }
}

static void hold(const struct law *law, const double *strain, double *slope)
{
    find_slope(law, strain, true, slope);
}

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    double out[ROOM] = {0};
    nudge(law, strain, 0, 0, false, out);
    vector_copy(law->width, out, force);
    if (slope)
        find_slope(law, strain, false, slope);
}

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    const double states = values[STATES].number;
    (void)pool;
    if (!values[FUNCTION].function)
        return BAD_INPUT(error, "the callback is NULL");
    if (!(states >= 0 && states <= MOST_STATES && states == floor(states)))
        return BAD_INPUT(error, "'states' must be a whole number from 0 to %d", MOST_STATES);
    TRY(check_positive(values, TYPICAL, false, error));
    law->evaluate = evaluate;
    law->cycle = &marched_cycle;
    law->typical = values[TYPICAL].number;
    law->states = (int)states;
    law->step = step;
    law->hold = hold;
    law->function = values[FUNCTION].function;
    law->context = values[FUNCTION].context;
    return NNM_OK;
}

const struct element_kind stateful_kind = {
    .name = "stateful",
    .help = "your own forces, which may depend on the rates and on states",
    .parameters =
        {
            [STRAINS] = {"strains", NNM_STRAINS, .help = "what it acts on", .fewest = 1,
                         .most = MAX_FIELD_DOFS},
            [FUNCTION] = {"function", NNM_FUNCTION,
                          .help = "from [strains, rates, states] to [forces, rates of the states]"},
            [STATES] = {"states", NNM_NUMBER, "n", "0", .help = "how many it has"},
            [TYPICAL] = {"typical", NNM_NUMBER, "s", NULL, .help = "a strain at which it bends"},
        },
    .build = build,
};
