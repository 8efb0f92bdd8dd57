/* The quantities that can be an axis, and which of them a figure shows. */
#include <math.h>
#include <string.h>

#include "base/word.h"
#include "plot/figure.h"

#define SOLVE_AGAIN "solve it again with peaks (a study with --fresh), or "

/* Time is taken to be in seconds. Users know the indices, so new axes go last. */
static const struct plot_axis AXES[] = {
    {"energy", "Energy", ENERGY, .logarithmic = true},
    {"amplitude", "Amplitude", LENGTH, .observed = true},
    {"frequency", "Frequency", .unit = "Hz"},
    {"omega", "Angular frequency ω", .unit = "rad/s"},
    {"epsilon", .name = "Spring factor ε"},
    {"fundamental", "Amplitude of harmonic 1", LENGTH, .observed = true},
    {"phase", "Phase", .unit = "rad", .observed = true},
    {"multiplier", "Largest multiplier", .remedy = "ask for stability, or "},
    {"damping_ratio", "Damping ratio", .unit = "%", .per_cent = true,
     .remedy = "ask for a damped mode, or "},
    {"share", .name = "Share of harmonic 1 in kinetic energy"},
    {"peak_force", "Peak spring force", FORCE, .remedy = SOLVE_AGAIN},
    {"peak_acceleration", "Peak acceleration", ACCELERATION, .observed = true,
     .remedy = SOLVE_AGAIN},
    {"contact_share", "Time in contact", .unit = "%", .per_cent = true, .remedy = SOLVE_AGAIN},
    {"dissipated", "Dissipated in a period", .dimension = ENERGY},
    {"level", .name = "Forcing level"},
};

enum { USUAL_AXES = sizeof AXES / sizeof *AXES };

const char *nnm_plot_axis(int axis)
{
    return axis >= 0 && axis < USUAL_AXES ? AXES[axis].column : NULL;
}

struct plot_axis *figure_axis(const struct figure *figure, const char *column)
{
    for (int i = 0; i < figure->axis_count; i++)
        if (same_word(column, figure->axes[i].column))
            return &figure->axes[i];
    return NULL;
}

static nnm_status add_axis(struct figure *figure, struct plot_axis axis, nnm_error *error)
{
    figure->axes = pool_grow(&figure->pool, figure->axes, figure->axis_count, sizeof axis);
    if (!figure->axes)
        return NO_MEMORY(error);
    axis.factor = axis.per_cent ? 100 : 1;
    figure->axes[figure->axis_count++] = axis;
    return NNM_OK;
}

/* By the last key of a place in the model, where that leaves no doubt. */
static enum dimension dimension_of(const char *column)
{
    static const char *const LENGTHS[] = {"gap", "length", "width", "height", "x"};
    const char *option = after_word(column, "options.");
    const char *key = strrchr(column, '.') ? strrchr(column, '.') + 1 : column;
    for (int i = 0; option && i < USUAL_AXES; i++)
        if (same_word(option, AXES[i].column))
            return AXES[i].dimension;
    for (size_t i = 0; i < sizeof LENGTHS / sizeof *LENGTHS; i++)
        if (same_word(key, LENGTHS[i]))
            return LENGTH;
    return NO_DIMENSION;
}

nnm_status figure_add_varied(struct figure *figure, const char *column, nnm_error *error)
{
    if (!figure_axis(figure, column))
        TRY(add_axis(figure, (struct plot_axis){column, column, .dimension = dimension_of(column)},
                     error));
    figure_axis(figure, column)->varied = true;
    return NNM_OK;
}

nnm_status figure_list_axes(struct figure *figure, nnm_error *error)
{
    for (int i = 0; i < USUAL_AXES; i++)
        TRY(add_axis(figure, AXES[i], error));
    for (int r = 0; r < figure->result_count; r++) {
        const nnm_result *result = figure->results[r];
        for (int i = 1; i < result_varied_end(result); i++) {
            const char *column = result->columns[i].name;
            if (!is_varied(result, column))
                continue;
            TRY(figure_add_varied(figure, column, error));
            figure_axis(figure, column)->logarithmic = goes_by_ratios(result, column);
        }
    }
    return NNM_OK;
}

nnm_status figure_require_axis(const struct figure *figure, const char *column,
                               const struct plot_axis **axis, nnm_error *error)
{
    char names[800];
    size_t used = 0;
    *axis = figure_axis(figure, column);
    if (*axis)
        return NNM_OK;
    for (int i = 0; i < figure->axis_count && used < sizeof names; i++)
        used += snprintf(names + used, sizeof names - used, ", %s", figure->axes[i].column);
    return BAD_INPUT(error, "an axis is one of%s; not '%.100s'", names + 1, column);
}

static bool is_frequency(const char *column)
{
    return same_word(column, "frequency") || same_word(column, "omega");
}

/* A study with one point for each case is drawn along its varied value of most steps. */
static const char *usual_varied(const struct figure *figure)
{
    const nnm_result *result = figure->results[0];
    const char *best = NULL;
    int most = 1;
    if (!result->reduced && strcmp(result->analysis, "solve") != 0 &&
        strcmp(result->analysis, "modes") != 0)
        return NULL;
    for (int i = 1; i < result_varied_end(result); i++) {
        const char *column = result->columns[i].name;
        bool everywhere = true;
        for (int r = 0; r < figure->result_count; r++)
            everywhere = everywhere && is_varied(figure->results[r], column);
        const int count = everywhere ? count_values(result, column) : 0;
        best = count > most ? column : best;
        most = max_int(most, count);
    }
    return best;
}

/* Frequency goes along a forced response and up a backbone, in the unit that the user chose. */
static nnm_status choose_axes(struct figure *figure, const char *x, const char *y, nnm_error *error)
{
    bool forced = false;
    bool in_radians = false;
    bool along_epsilon = true;
    for (int i = 0; i < figure->result_count; i++) {
        const nnm_result *result = figure->results[i];
        forced |= strcmp(result->analysis, "response") == 0;
        in_radians |= result->options.omega.ends > 0;
        along_epsilon &= result->options.epsilon.ends == 2;
    }
    const char *frequency = in_radians ? "omega" : "frequency";
    const char *usual_x = forced ? frequency : along_epsilon ? "epsilon" : "energy";
    const char *usual_y = forced ? "amplitude" : frequency;
    const char *reduced = figure->results[0]->reduced;
    if (!x && !(y && is_varied(figure->results[0], y)))
        x = usual_varied(figure);
    if (x && !y && is_varied(figure->results[0], x))
        y = reduced && figure_axis(figure, reduced) ? reduced : usual_y;
    if (x && !y)
        y = is_frequency(x) ? "amplitude" : frequency;
    if (!x)
        x = y && same_word(y, usual_x) ? usual_y : usual_x;
    TRY(figure_require_axis(figure, x, &figure->x, error));
    return figure_require_axis(figure, y ? y : usual_y, &figure->y, error);
}

static bool is_usable(const struct plot_axis *axis, double value)
{
    return isfinite(value) && (value > 0 || !axis->logarithmic);
}

static bool has_values(const nnm_result *result, const struct plot_axis *axis)
{
    for (int row = 0; row < result->row_count; row++)
        if (is_usable(axis, nnm_result_value(result, row, axis->column)))
            return true;
    for (int i = 0; i < result->trend_count; i++)
        if (is_usable(axis, trend_value(&result->trend[i], axis->column)))
            return true;
    return false;
}

static nnm_status check_drawable(const nnm_result *result, const struct plot_axis *axis,
                                 nnm_error *error)
{
    const char *name = result->file ? result->file : "the result";
    if (has_values(result, axis))
        return NNM_OK;
    if (result->trend_count == 0 && result->row_count == 0)
        return BAD_INPUT(error, "%s has no points to plot", name);
    if (result->trend_count == 0 && isnan(nnm_result_value(result, 0, "amplitude")))
        return BAD_INPUT(error, "%s comes from '%s'; plots show solve, backbone and response", name,
                         result->analysis);
    return BAD_INPUT(error, "%s has no %s to plot; %schoose another axis", name, axis->column,
                     axis->remedy ? axis->remedy : "");
}

nnm_status figure_find_axes(struct figure *figure, const char *x, const char *y, nnm_error *error)
{
    const struct plot_axis *damping = figure_axis(figure, "damping_ratio");
    TRY(choose_axes(figure, x, y, error));
    for (int i = 0; i < figure->result_count; i++) {
        const nnm_result *result = figure->results[i];
        TRY(check_drawable(result, figure->x, error));
        TRY(check_drawable(result, figure->y, error));
        if (is_frequency(figure->y->column) && figure->x != damping && has_values(result, damping))
            figure->below = damping;
    }
    return NNM_OK;
}
