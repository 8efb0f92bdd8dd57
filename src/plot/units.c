/* The units of the axes. A model has none of its own, so the user names those that it is in, and
 * nothing is converted on a guess. */
#include <string.h>

#include "base/decimal.h"
#include "plot/figure.h"

static const double GRAVITY = 9.80665;

struct unit {
    const char *name;
    enum dimension dimension;
    double size; /* in SI */
};

static const struct unit UNITS[] = {
    {"m", LENGTH, 1},       {"cm", LENGTH, 1e-2},
    {"mm", LENGTH, 1e-3},   {"µm", LENGTH, 1e-6},
    {"in", LENGTH, 0.0254}, {"ft", LENGTH, 0.3048},
    {"N", FORCE, 1},        {"mN", FORCE, 1e-3},
    {"kN", FORCE, 1e3},     {"lbf", FORCE, 4.4482216152605},
};

struct choices {
    const struct unit *model[DIMENSIONS], *shown[DIMENSIONS]; /* of length and force, or NULL */
    bool in_g;
};

static nnm_status find_unit(const char *name, const struct unit **unit, nnm_error *error)
{
    const char *spelled = strcmp(name, "um") == 0 ? "µm" : name;
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++) {
        *unit = &UNITS[i];
        if (strcmp(spelled, UNITS[i].name) == 0)
            return NNM_OK;
    }
    return BAD_INPUT(error,
                     "the units are among m, cm, mm, um, in, ft, N, mN, kN, lbf and g, as in "
                     "m:mm,N,g, or COLUMN=UNIT for any other; not '%.100s'",
                     name);
}

/* MODEL or MODEL:SHOWN */
static nnm_status choose(struct choices *choices, char *entry, nnm_error *error)
{
    const struct unit *model = NULL;
    const struct unit *shown = NULL;
    char *colon = strchr(entry, ':');
    if (strcmp(entry, "g") == 0) {
        choices->in_g = true;
        return NNM_OK;
    }
    if (colon)
        *colon = '\0';
    TRY(find_unit(entry, &model, error));
    TRY(find_unit(colon ? colon + 1 : entry, &shown, error));
    if (model->dimension != shown->dimension)
        return BAD_INPUT(error, "the units cannot turn %s into %s", model->name, shown->name);
    if (choices->model[model->dimension])
        return BAD_INPUT(error,
                         "the units name both %s and %s for the model; write %s:%s to convert",
                         choices->model[model->dimension]->name, model->name,
                         choices->model[model->dimension]->name, model->name);
    choices->model[model->dimension] = model;
    choices->shown[model->dimension] = shown;
    return NNM_OK;
}

/* COLUMN=UNIT or COLUMN=UNIT*FACTOR. The axis is then out of the other entries' reach. */
static nnm_status set_own_unit(struct figure *figure, char *entry, nnm_error *error)
{
    char *unit = strchr(entry, '=');
    char *times = strrchr(unit, '*');
    const struct plot_axis *known = NULL;
    double factor = 1;
    *unit++ = '\0';
    TRY(figure_require_axis(figure, entry, &known, error));
    if (times && (!decimal_parse(times + 1, &factor) || factor <= 0))
        return BAD_INPUT(error, "the unit of %s needs a positive factor after '*', not '%.100s'",
                         entry, times + 1);
    if (times)
        *times = '\0';
    struct plot_axis *axis = figure_axis(figure, entry);
    axis->unit = *unit ? unit : NULL;
    axis->factor = factor;
    axis->dimension = NO_DIMENSION;
    return NNM_OK;
}

/* Energies and accelerations stay in the model's own units, but for g. */
static void apply(const struct choices *choices, struct plot_axis *axis, struct pool *pool)
{
    const struct unit *length = choices->model[LENGTH];
    const struct unit *force = choices->model[FORCE];
    const struct unit *shown = choices->shown[axis->dimension];
    char text[32];
    if (shown) {
        axis->unit = shown->name;
        axis->factor = choices->model[axis->dimension]->size / shown->size;
    } else if (axis->dimension == ACCELERATION && length) {
        axis->unit =
            choices->in_g ? "g" : pool_join(pool, length->name, strlen(length->name), "/s²");
        axis->factor = choices->in_g ? length->size / GRAVITY : 1;
    } else if (axis->dimension == ENERGY && length && force) {
        snprintf(text, sizeof text, "%s·%s", force->name, length->name);
        axis->unit = strcmp(text, "N·m") == 0 ? "J" : pool_join(pool, "", 0, text);
    }
}

nnm_status figure_take_units(struct figure *figure, const char *units, nnm_error *error)
{
    struct choices choices = {0};
    do {
        units += strspn(units, " ");
        const size_t length = strcspn(units, ",");
        char *entry = pool_join(&figure->pool, units, length, "");
        if (!entry)
            return NO_MEMORY(error);
        TRY(strchr(entry, '=') ? set_own_unit(figure, entry, error)
                               : choose(&choices, entry, error));
        units += length;
    } while (*units++);
    if (choices.in_g && !choices.model[LENGTH])
        return BAD_INPUT(error, "the unit g needs the model's unit of length too, as in m,g");
    for (int i = 0; i < figure->axis_count; i++)
        apply(&choices, &figure->axes[i], &figure->pool);
    return NNM_OK;
}
