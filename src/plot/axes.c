/* The quantities that can be an axis, and which of them a figure shows. */
#include <math.h>
#include <string.h>

#include "base/word.h"
#include "plot/figure.h"

/* Units are the model's own; only time is taken to be in seconds. Users know the indices, so new
 * axes go last. */
static const struct plot_axis AXES[] = {
    {"energy", "Energy", .logarithmic = true},
    {"amplitude", .title = "Amplitude"},
    {"frequency", .title = "Frequency (Hz)"},
    {"omega", .title = "Angular frequency ω (rad/s)"},
    {"epsilon", .title = "Spring factor ε"},
    {"fundamental", .title = "Amplitude of harmonic 1"},
    {"phase", .title = "Phase (rad)"},
    {"multiplier", "Largest multiplier", .remedy = "ask for stability, or "},
    {"damping_ratio", "Damping ratio (%)", .per_cent = true,
     .remedy = "ask for a damped mode, or "},
    {"share", .title = "Share of harmonic 1 in kinetic energy"},
};

const struct plot_axis *plot_axis_at(int index)
{
    return index >= 0 && index < (int)(sizeof AXES / sizeof *AXES) ? &AXES[index] : NULL;
}

const char *nnm_plot_axis(int axis)
{
    return plot_axis_at(axis) ? AXES[axis].column : NULL;
}

static nnm_status find_axis(const char *column, const struct plot_axis **axis, nnm_error *error)
{
    char names[256];
    int used = 0;
    for (int i = 0; plot_axis_at(i); i++) {
        *axis = &AXES[i];
        if (same_word(column, AXES[i].column))
            return NNM_OK;
        used += snprintf(names + used, sizeof names - used, ", %s", AXES[i].column);
    }
    return BAD_INPUT(error, "an axis is one of%s; not '%s'", names + 1, column);
}

static bool is_frequency(const char *column)
{
    return same_word(column, "frequency") || same_word(column, "omega");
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
    if (x && !y)
        y = is_frequency(x) ? "amplitude" : frequency;
    if (!x)
        x = y && same_word(y, usual_x) ? usual_y : usual_x;
    TRY(find_axis(x, &figure->x, error));
    return find_axis(y ? y : usual_y, &figure->y, error);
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
    const struct plot_axis *damping = NULL;
    TRY(find_axis("damping_ratio", &damping, error));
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
