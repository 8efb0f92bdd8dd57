/* A contact that presses a slider, in one tangential direction or two. The states are the stretches
 * of the tangential spring, for each side. */
#include "base/error.h"
#include "base/maths.h"
#include "element/kind.h"
#include "element/sliders.h"

enum { NORMAL, TANGENT, STIFFNESS, GAP, SIDE, TANGENT_STIFFNESS, COEFFICIENT };

static double depth_at(const struct sliders *contact, int c, const double *strain)
{
    return fmax(contact->sides[c] * strain[0] - contact->gap, 0);
}

static double length_of(int count, const double *vector)
{
    return count == 1 ? fabs(vector[0]) : sqrt(square(vector[0]) + square(vector[1]));
}

/* Shortens a stretch to the reach; true if it had to. */
static bool confine(int count, double reach, double *stretch)
{
    const double length = length_of(count, stretch);
    for (int i = 0; length > reach && i < count; i++)
        stretch[i] *= reach / length;
    return length > reach;
}

static void start(const struct law *law, const double *strain, double *state)
{
    const struct sliders *contact = law->context;
    const int tangents = law->width - 1;
    for (int c = 0; c < contact->contacts; c++, state += tangents) {
        for (int i = 0; i < tangents; i++)
            state[i] = strain[1 + i];
        confine(tangents, contact->ratio * depth_at(contact, c, strain), state);
    }
}

static void find_force(const struct law *law, const double *strain, const double *state,
                       double *force)
{
    const struct sliders *contact = law->context;
    for (int i = 0; i < law->width; i++)
        force[i] = 0;
    for (int c = 0; c < contact->contacts; c++) {
        force[0] += contact->sides[c] * contact->normal_stiffness * depth_at(contact, c, strain);
        for (int i = 1; i < law->width; i++)
            force[i] += *contact->stiffness * *state++;
    }
}

/* With `held`, a slider that is at its limit counts as stuck; else only a move across its stretch
 * meets stiffness. One on the verge of touching counts half, as a stop does. The slope stays
 * symmetric by leaving out how the limit goes with the depth. */
static void find_slope(const struct law *law, const double *strain, bool held, double *slope)
{
    const struct sliders *contact = law->context;
    const int width = law->width;
    for (int e = 0; e < width * width; e++)
        slope[e] = 0;
    for (int c = 0; c < contact->contacts; c++) {
        const double depth = contact->sides[c] * strain[0] - contact->gap;
        const double closed = depth > 0 ? 1 : depth == 0 ? 0.5 : 0;
        const double length = length_of(width - 1, strain + 1);
        const bool sticks = held || length <= contact->ratio * depth;
        slope[0] += closed * contact->normal_stiffness;
        const double share = sticks ? closed : depth > 0 ? contact->ratio * depth / length : 0;
        for (int i = 1; i < width && share > 0; i++)
            for (int j = 1; j < width; j++)
                slope[i * width + j] +=
                    share * *contact->stiffness *
                    ((i == j) - (sticks ? 0 : strain[i] / length * (strain[j] / length)));
    }
}

static void hold(const struct law *law, const double *strain, double *slope)
{
    find_slope(law, strain, true, slope);
}

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    double state[4] = {0};
    start(law, strain, state);
    find_force(law, strain, state, force);
    if (slope)
        find_slope(law, strain, false, slope);
}

static enum grip firmer(enum grip grip, double depth, bool slips)
{
    const enum grip own = depth == 0 ? GRIP_OPEN : slips ? GRIP_SLIPPING : GRIP_STUCK;
    return own < grip ? own : grip;
}

/* The stretch follows the strain, and is then pulled straight back to the limit. */
static enum grip step(const struct law *law, struct moment from, struct moment to, double time,
                      double *state, double *force)
{
    const struct sliders *contact = law->context;
    const int tangents = law->width - 1;
    enum grip grip = GRIP_OPEN;
    (void)time;
    for (int c = 0; c < contact->contacts; c++) {
        double *stretch = state + (size_t)c * tangents;
        const double depth = depth_at(contact, c, to.strain);
        for (int i = 0; i < tangents; i++)
            stretch[i] += to.strain[1 + i] - from.strain[1 + i];
        grip = firmer(grip, depth, confine(tangents, contact->ratio * depth, stretch));
    }
    find_force(law, to.strain, state, force);
    return grip;
}

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    TRY(check_positive(values, STIFFNESS, false, error));
    TRY(check_positive(values, TANGENT_STIFFNESS, false, error));
    TRY(check_positive(values, COEFFICIENT, true, error));
    const double gap = values[GAP].number;
    const double side = values[SIDE].number;
    if (!isfinite(gap))
        return BAD_INPUT(error, "the gap must be a finite number");
    TRY(keep_numbers(law, values, COEFFICIENT + 1, pool, error));
    const struct sliders contact = {
        .count = 1,
        .stiffness = law->parameters + TANGENT_STIFFNESS,
        .contacts = side == NNM_BOTH ? 2 : 1,
        .sides = {side == NNM_NEGATIVE ? -1 : 1, -1},
        .gap = gap,
        .normal_stiffness = values[STIFFNESS].number,
        .ratio = values[COEFFICIENT].number * values[STIFFNESS].number /
                 values[TANGENT_STIFFNESS].number,
    };
    law->evaluate = evaluate;
    law->cycle = law->width == 2 ? &slider_cycle : &towed_cycle;
    law->typical = fabs(gap);
    law->kink_count = side == NNM_BOTH && gap != 0 ? 2 : 1;
    law->kinks = pool_copy(
        pool, (const double[]){side == NNM_BOTH ? -fabs(gap) : contact.sides[0] * gap, fabs(gap)},
        2, sizeof gap);
    law->states = contact.contacts * (law->width - 1);
    law->start = start;
    law->step = step;
    law->hold = hold;
    law->timeless = law->rises = true;
    law->context = pool_copy(pool, &contact, 1, sizeof contact);
    return pool->failed ? NO_MEMORY(error) : NNM_OK;
}

const struct element_kind friction_kind = {
    .name = "friction",
    .help = "a stop with the normal force N, and a slider with the limit coefficient * N",
    .parameters =
        {
            [NORMAL] = {"normal", NNM_STRAINS, .help = "across the contact", .fewest = 1,
                        .most = 1},
            [TANGENT] = {"tangent", NNM_STRAINS, .help = "along it: one, or two at right angles",
                         .fewest = 1, .most = 2},
            [STIFFNESS] = {"stiffness", NNM_NUMBER, "k", .help = "in the normal direction"},
            [GAP] = {"gap", NNM_NUMBER, "d", "0", .help = "a negative one is a preload"},
            [SIDE] = {"side", NNM_WORD, NULL, "negative", .help = "where the stop is",
                      .words = SIDE_WORDS},
            [TANGENT_STIFFNESS] = {"tangent_stiffness", NNM_NUMBER, "kt",
                                   .help = "while it is stuck"},
            [COEFFICIENT] = {"coefficient", NNM_NUMBER, "mu", .help = "of friction"},
        },
    .build = build,
};
