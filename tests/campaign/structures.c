#include "campaign/structures.h"

#include <stdio.h>

#include "base/maths.h"
#include "support/random.h"

static const double YOUNG = 2.05e11, DENSITY = 7850;

const char *const FAMILY_NAMES[FAMILIES] = {"cantilever", "tube", "damper", "floating", "twins"};

/* At the tip, or in the middle of the span. */
static double own_stiffness(const struct design *design)
{
    static const double FACTORS[FAMILIES] = {3, 48, 3, 48, 24};
    return FACTORS[design->family] * YOUNG * design->inertia / pow(design->length, 3);
}

static void draw_section(uint64_t *state, struct design *design)
{
    design->length = random_log_between(state, 0.3, 3);
    const double depth = design->length / random_log_between(state, 30, 150);
    if (design->family == TUBE || design->family == FLOATING) {
        const double bore = depth * random_between(state, 0.7, 0.92);
        design->area = PI / 4 * (square(depth) - square(bore));
        design->inertia = PI / 64 * (pow(depth, 4) - pow(bore, 4));
    } else {
        design->area = random_log_between(state, 1, 5) * square(depth);
        design->inertia = design->area * square(depth) / 12;
    }
}

static void add_contact(uint64_t *state, struct design *design, int place, bool both_sides)
{
    const double gap = design->length * random_log_between(state, 1e-4, 1e-3);
    const double stiffness = design->ratio * own_stiffness(design);
    design->contacts[design->contact_count++] =
        (struct fitting){place, both_sides, gap, stiffness,
                         design->family == DAMPER ? gap * own_stiffness(design) : 0};
}

/* None is at a node of the mode that is asked for. */
static void draw_contacts(uint64_t *state, struct design *design)
{
    static const int SUPPORTS[MOST_CONTACTS][MOST_CONTACTS] = {{7}, {6, 13}, {4, 8, 14}};
    const int count = random_integer(state, 1, MOST_CONTACTS);
    const bool both_sides = random_integer(state, 0, 1);
    if (design->family == TUBE) {
        for (int c = 0; c < count; c++)
            add_contact(state, design, SUPPORTS[count - 1][c], true);
    } else if (design->family == FLOATING) {
        add_contact(state, design, random_integer(state, 0, 2), true);
        add_contact(state, design, PLACES - random_integer(state, 0, 2), true);
    } else if (design->family == DAMPER) {
        add_contact(state, design, random_integer(state, 4, 12), true);
    } else {
        add_contact(state, design,
                    PLACES - random_integer(state, 0, design->family == TWINS ? 1 : 2), both_sides);
    }
}

struct design draw_design(int seed, bool response)
{
    uint64_t state = 2 * (seed * 7919U + 13) + response;
    struct design design = {.family = seed % FAMILIES};
    const bool undamped = random_integer(&state, 0, 3) == 0 && design.family != DAMPER;
    design.question = response ? RESPONSE : undamped ? UNDAMPED_MODE : DAMPED_MODE;
    if (design.family == TUBE) {
        design.ends[0] = random_integer(&state, END_PINNED, END_CLAMPED);
        design.ends[1] = END_PINNED;
    } else if (design.family == CANTILEVER || design.family == DAMPER) {
        design.ends[0] = END_CLAMPED;
    }
    const bool fine = random_integer(&state, 0, 7) == 0;
    design.elements =
        PLACES * (fine ? random_integer(&state, 16, 20) : random_integer(&state, 1, 2));
    draw_section(&state, &design);
    design.ratio = random_log_between(&state, 1, 1e6);
    draw_contacts(&state, &design);
    design.damping = random_log_between(&state, 0.005, 0.02);
    const bool second = random_integer(&state, 0, 3) == 0 && design.family <= TUBE;
    design.mode = design.family == FLOATING ? 3 : 1 + second;
    design.shaken = design.family == TUBE ? 5 : PLACES;
    design.overdrive = random_log_between(&state, 2, 20);
    return design;
}

static int write_beam(const struct design *design, int elements, char text[MODEL_TEXT])
{
    static const char *const ENDS[] = {"free", "pinned", "clamped"};
    char middle[64] = "";
    if (design->family == TWINS)
        snprintf(middle, sizeof middle, ", {x: %.9g, kind: clamped}", design->length / 2);
    return snprintf(text, MODEL_TEXT,
                    "beam: {length: %.9g, elements: %d, supports: [%s, %s%s], young: %g,\n"
                    "       density: %g, area: %.9g, inertia: %.9g}\n",
                    design->length, elements, ENDS[design->ends[0]], ENDS[design->ends[1]], middle,
                    YOUNG, DENSITY, design->area, design->inertia);
}

void write_bare_model(const struct design *design, char text[MODEL_TEXT])
{
    write_beam(design, PLACES, text);
}

/* A ratio in every mode of the stuck beam would be a strong dashpot beside a stiff slider. So that
 * has Rayleigh's damping, with the ratio at its bare first frequency and at ten times that. */
static int write_damping(const struct design *design, char *text, int room)
{
    if (design->family != DAMPER)
        return snprintf(text, room, "damping: {modal: %.9g}\n", design->damping);
    const double omega =
        3.516 * sqrt(YOUNG * design->inertia / (DENSITY * design->area)) / square(design->length);
    return snprintf(text, room, "damping: {rayleigh: [%.9g, %.9g]}\n",
                    20 * design->damping * omega / 11, 2 * design->damping / (11 * omega));
}

void write_model(const struct design *design, double force, char text[MODEL_TEXT])
{
    const double step = design->length / PLACES;
    int at = write_beam(design, design->elements, text);
    at += write_damping(design, text + at, MODEL_TEXT - at);
    at += snprintf(text + at, MODEL_TEXT - at, "springs:\n");
    for (int c = 0; c < design->contact_count; c++) {
        const struct fitting *contact = &design->contacts[c];
        at += snprintf(text + at, MODEL_TEXT - at, "  - {dof: {x: %.9g}, stiffness: %.9g, ",
                       step * contact->place, contact->stiffness);
        if (contact->limit > 0)
            at += snprintf(text + at, MODEL_TEXT - at, "law: jenkins, limit: %.9g}\n",
                           contact->limit);
        else
            at += snprintf(text + at, MODEL_TEXT - at, "law: unilateral, side: %s, gap: %.9g}\n",
                           contact->both_sides ? "both" : "positive", contact->gap);
    }
    if (force > 0)
        snprintf(text + at, MODEL_TEXT - at,
                 "excitation: {dof: {x: %.9g}, amplitude: %.9g}\nobserve: {x: %.9g}\n",
                 step * design->shaken, force, step * design->shaken);
}

int dof_at(const struct design *design, int place)
{
    const int in_middle = design->family == TWINS && place > PLACES / 2 ? 2 : 0;
    return 2 * place - (int)design->ends[0] - in_middle;
}
