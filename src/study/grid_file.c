/* Reading a study file. */
#include <math.h>

#include "base/decimal.h"
#include "base/shortest.h"
#include "base/text.h"
#include "base/word.h"
#include "study/grid.h"

enum { FORMAT_VERSION = 1, MAX_OPTIONS = 128 };

static const char *const ANALYSIS_NAMES[] = {"backbone", "solve",  "response",
                                             "modes",    "static", NULL};
static nnm_analysis *const ANALYSES[] = {nnm_backbone, nnm_solve, nnm_response, nnm_modes,
                                         nnm_static};

/* Ends with NULL. A study keeps no orbits, so it has none to record. */
static void list_options(const struct grid *grid, const char *names[MAX_OPTIONS])
{
    int count = 0;
    for (int i = 0; i < nnm_option_count() && count < MAX_OPTIONS - 1; i++)
        if (nnm_option_applies(i, grid->analysis_name) &&
            strcmp(nnm_option_name(i), "record") != 0 &&
            strcmp(nnm_option_name(i), "saved-harmonics") != 0)
            names[count++] = nnm_option_name(i);
    names[count] = NULL;
}

static nnm_status set_option(struct nnm_options *options, const char *name, const char *value,
                             const struct node *place, nnm_error *error)
{
    return node_blame(place, nnm_options_set(options, name, value, error), error);
}

static nnm_status read_options(struct grid *grid, const struct node *map, nnm_error *error)
{
    const char *names[MAX_OPTIONS];
    list_options(grid, names);
    grid->option_map = map;
    TRY(node_check_keys(map, "'options'", names, error));
    for (int i = 0; i < map->count; i++) {
        const struct node *value = map->items[i];
        if (value->kind != NODE_SCALAR)
            return BAD_NODE(value, error,
                            "write '%s' as on the command line, such as 0.5:20 for a range; "
                            "to try several values, move it under 'vary'",
                            map->keys[i]->text);
        TRY(set_option(&grid->options, map->keys[i]->text, value->text, value, error));
    }
    return NNM_OK;
}

static nnm_status make_room(struct grid *grid, struct study_axis *axis, int count, nnm_error *error)
{
    if (count > MAX_STUDY_CASES / grid->cases)
        return BAD_NODE(axis->key, error, "a study may have %d cases at most", MAX_STUDY_CASES);
    grid->cases *= count;
    axis->count = count;
    axis->values = TAKE(&grid->pool, const char *, count);
    return axis->values ? NNM_OK : NO_MEMORY(error);
}

static nnm_status read_listed(struct grid *grid, struct study_axis *axis, const struct node *list,
                              nnm_error *error)
{
    TRY(node_check_list(list, "the values to try", 0, error));
    TRY(make_room(grid, axis, list->count, error));
    for (int i = 0; i < list->count; i++) {
        if (list->items[i]->kind != NODE_SCALAR || !*list->items[i]->text)
            return BAD_NODE(list->items[i], error,
                            "each value to try must be one number or word; a range is \"0.5:20\"");
        axis->values[i] = list->items[i]->text;
    }
    return NNM_OK;
}

/* Rounded to 13 digits of `scale`, so that the steps of a decimal range are short decimals. */
static const char *spell(struct pool *pool, double value, double scale)
{
    char text[SHORTEST_SIZE];
    const double digits = value == 0 ? -1 : 12 + floor(log10(fabs(value))) - floor(log10(scale));
    const locale_t previous = c_locale_enter();
    snprintf(text, sizeof text, "%.*e", (int)fmin(fmax(digits, 0), 16), digits < 0 ? 0 : value);
    c_locale_leave(previous);
    decimal_parse(text, &value);
    return pool_copy(pool, text, shortest_format(value, text) + 1, 1);
}

static nnm_status read_spaced(struct grid *grid, struct study_axis *axis, const struct node *map,
                              nnm_error *error)
{
    static const char *const keys[] = {"from", "to", "count", "spacing", NULL};
    static const char *const spacings[] = {"linear", "log", NULL};
    const struct node *size = NULL;
    double from = 0;
    double to = 0;
    int count = 0;
    int by_ratio = 0;
    TRY(node_check_keys(map, "a range", keys, error));
    TRY(node_required_number(map, "a range", "from", &from, error));
    TRY(node_required_number(map, "a range", "to", &to, error));
    TRY(node_require(map, "a range", "count", &size, error));
    TRY(node_integer(size, "'count'", &count, error));
    if (node_get(map, "spacing"))
        TRY(node_choice(node_get(map, "spacing"), "'spacing'", spacings, &by_ratio, error));
    if (count < 2 || from == to)
        return BAD_NODE(map, error, "a range needs two different ends and a count of 2 or more");
    if (by_ratio && (from <= 0 || to <= 0))
        return BAD_NODE(map, error, "log spacing needs two positive ends");
    TRY(make_room(grid, axis, count, error));
    axis->values[0] = node_get(map, "from")->text;
    axis->values[count - 1] = node_get(map, "to")->text;
    for (int i = 1; i < count - 1; i++) {
        const double share = (double)i / (count - 1);
        const double value =
            by_ratio ? pow(from, 1 - share) * pow(to, share) : from * (1 - share) + to * share;
        axis->values[i] = spell(&grid->pool, value, by_ratio ? value : fmax(fabs(from), fabs(to)));
    }
    return grid->pool.failed ? NO_MEMORY(error) : NNM_OK;
}

static enum column_kind kind_of_values(const struct study_axis *axis)
{
    enum column_kind kind = COLUMN_INTEGER;
    for (int i = 0; i < axis->count; i++) {
        double value = 0;
        if (!decimal_parse(axis->values[i], &value))
            return COLUMN_TEXT;
        kind = value == floor(value) && fabs(value) < 1e9 ? kind : COLUMN_REAL;
    }
    return kind;
}

/* A result's own `mode` and `epsilon` repeat what was asked; its `energy`, say, does not. */
static nnm_status vary_option(struct grid *grid, struct study_axis *axis, nnm_error *error)
{
    const char *name = axis->option;
    if (grid->option_map && node_get(grid->option_map, name))
        return BAD_NODE(axis->key, error, "'%s' is under 'options' too: keep one", name);
    struct nnm_options trial = grid->options;
    for (int i = 0; i < axis->count; i++)
        TRY(set_option(&trial, name, axis->values[i], axis->key, error));
    const bool bare = (strcmp(name, "mode") == 0 && strcmp(grid->analysis_name, "modes") != 0) ||
                      (strcmp(name, "epsilon") == 0 && axis->column.kind != COLUMN_TEXT);
    axis->column.name = bare ? name : pool_join(&grid->pool, "options.", strlen("options."), name);
    return axis->column.name ? NNM_OK : NO_MEMORY(error);
}

static nnm_status vary_places(struct grid *grid, struct study_axis *axis, nnm_error *error)
{
    static const char BETWEEN[] = ", ";
    const char *at = axis->key->text + strspn(axis->key->text, BETWEEN);
    axis->places = TAKE(&grid->pool, const char *, strlen(at));
    while (axis->places && *at) {
        const size_t length = strcspn(at, BETWEEN);
        axis->places[axis->place_count++] = pool_join(&grid->pool, at, length, "");
        at += length + strspn(at + length, BETWEEN);
    }
    if (grid->pool.failed || !axis->places)
        return NO_MEMORY(error);
    if (axis->place_count == 0)
        return BAD_NODE(axis->key, error, "name what to vary, as in springs.1.gap");
    axis->column.name = axis->places[0];
    return NNM_OK;
}

/* A single word that the model file lacks is more likely a slip for an option. */
static nnm_status find_option(const struct grid *grid, struct study_axis *axis, nnm_error *error)
{
    const char *names[MAX_OPTIONS];
    const char *key = axis->key->text;
    list_options(grid, names);
    if (strpbrk(key, ".,") || same_word(key, "observe") ||
        (node_get(grid->file.root, key) && !same_word(key, "epsilon")))
        return NNM_OK;
    int choice = 0;
    const char *what = "a key of 'vary' that is no place in the model, such as springs.1.gap,";
    TRY(node_choice(axis->key, what, names, &choice, error));
    axis->option = names[choice];
    return NNM_OK;
}

static nnm_status read_axes(struct grid *grid, const struct node *map, nnm_error *error)
{
    if (map->kind != NODE_MAP || map->count == 0 || map->count > MAX_STUDY_AXES)
        return BAD_NODE(map, error, "'vary' takes 1 to %d lines such as 'springs.1.gap: [1, 2]'",
                        MAX_STUDY_AXES);
    for (; grid->axis_count < map->count; grid->axis_count++) {
        struct study_axis *axis = &grid->axes[grid->axis_count];
        const struct node *values = map->items[grid->axis_count];
        axis->key = map->keys[grid->axis_count];
        TRY(find_option(grid, axis, error));
        TRY((values->kind == NODE_MAP ? read_spaced : read_listed)(grid, axis, values, error));
        axis->column.kind = kind_of_values(axis);
        TRY((axis->option ? vary_option : vary_places)(grid, axis, error));
    }
    for (int i = 0, stride = grid->cases; i < grid->axis_count; i++)
        grid->axes[i].stride = stride /= grid->axes[i].count;
    return NNM_OK;
}

static nnm_status read_model(struct grid *grid, const struct model_file *study,
                             const struct node *name, nnm_error *error)
{
    const char *path = NULL;
    TRY(model_file_path(study, name, &grid->pool, &path, error));
    TRY(node_blame(name, model_file_open(&grid->file, path, error), error));
    return model_file_build(&grid->file, &grid->model, error);
}

static nnm_status read_root(struct grid *grid, const struct model_file *study, nnm_error *error)
{
    static const char *const keys[] = {"nnm", "model", "analysis", "options", "vary", NULL};
    const struct node *root = study->root;
    const struct node *model = NULL;
    const struct node *vary = NULL;
    double version = FORMAT_VERSION;
    int analysis = 0;
    TRY(node_optional_number(root, "nnm", &version, error));
    if (version != FORMAT_VERSION)
        return BAD_NODE(root, error, "this nnm reads studies of format version %d alone",
                        FORMAT_VERSION);
    if (!node_get(root, "model") && (node_get(root, "mass") || node_get(root, "beam")))
        return BAD_NODE(root, error, "this is a model file; a study names one under 'model'");
    TRY(node_check_keys(root, "the study", keys, error));
    TRY(node_require(root, "the study", "model", &model, error));
    TRY(node_require(root, "the study", "vary", &vary, error));
    if (node_get(root, "analysis"))
        TRY(node_choice(node_get(root, "analysis"), "'analysis'", ANALYSIS_NAMES, &analysis,
                        error));
    grid->analysis_name = ANALYSIS_NAMES[analysis];
    grid->analysis = ANALYSES[analysis];
    if (node_get(root, "options"))
        TRY(read_options(grid, node_get(root, "options"), error));
    TRY(read_model(grid, study, model, error));
    return read_axes(grid, vary, error);
}

/* The study file is opened as a model file is, for the tree and the folder. */
nnm_status grid_read(struct grid *grid, const char *path, nnm_error *error)
{
    *grid = (struct grid){.options = options_default(), .cases = 1};
    TRY(model_file_open(&grid->study, path, error));
    return read_root(grid, &grid->study, error);
}
