/* The lines' colours: one each while they are few, and else by a scale. */
#include <string.h>

#include "base/text.h"
#include "plot/canvas.h"

/* From Okabe and Ito's palette, which colour-blind readers can tell apart. */
static const char *const PALETTE[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};

enum { PALETTE_SIZE = sizeof PALETTE / sizeof *PALETTE, SCALE_STEPS = 5 };

/* It grows lighter throughout, so that it reads in grey too, and stops short of the paper. */
void ramp_colour(double place, char colour[sizeof "#rrggbb"])
{
    static const double STOPS[][3] = {
        {24, 16, 84}, {40, 84, 172}, {20, 148, 152}, {110, 184, 72}, {240, 184, 20}};
    const double along = 4 * clamp(place, 0, 1);
    const int stop = min_int((int)along, 3);
    unsigned char parts[3];
    for (int i = 0; i < 3; i++)
        parts[i] = (unsigned char)lround(STOPS[stop][i] +
                                         (along - stop) * (STOPS[stop + 1][i] - STOPS[stop][i]));
    snprintf(colour, sizeof "#rrggbb", "#%02x%02x%02x", parts[0], parts[1], parts[2]);
}

static double key_of(const struct line *line, const struct plot_axis *axis)
{
    return axis->factor * nnm_result_value(line->result, line->first, axis->column);
}

/* Of the numbers that every line keeps to, the one with most values. */
static const struct plot_axis *choose_key(const struct figure *figure, int fewest)
{
    const struct plot_axis *best = NULL;
    for (const struct plot_axis *axis = figure->axes; axis < figure->axes + figure->axis_count;
         axis++) {
        bool suits = axis->varied || strcmp(axis->column, "level") == 0;
        for (int i = 0; suits && i < figure->line_count; i++)
            suits =
                figure->lines[i].along != axis &&
                (figure->lines[i].count == 0 || fits_axis(axis, key_of(&figure->lines[i], axis)));
        const int count = suits ? count_values(figure->results[0], axis->column) : 0;
        best = count >= fewest ? axis : best;
        fewest = max_int(fewest, count + 1);
    }
    return best;
}

static void set_widths(struct figure *figure)
{
    static const double WIDTHS[MOST_WIDTHS] = {1, 2, 3.2};
    struct colour_scale *colours = &figure->colours;
    for (int i = 0; i < figure->line_count && !colours->ambiguous; i++) {
        char rest[LABEL_SIZE];
        int kind = 0;
        if (figure->lines[i].count == 0)
            continue;
        label_line(figure, &figure->lines[i], colours->axis->column, rest);
        while (kind < colours->width_count && strcmp(rest, colours->width_labels[kind]) != 0)
            kind++;
        colours->ambiguous = kind == MOST_WIDTHS;
        if (!colours->ambiguous) {
            memcpy(colours->width_labels[kind], rest, sizeof rest);
            colours->widths[kind] = figure->lines[i].width = WIDTHS[kind];
            colours->width_count = max_int(colours->width_count, kind + 1);
        }
    }
    if (colours->ambiguous || colours->width_count == 1)
        colours->width_count = 0;
    for (int i = 0; i < figure->line_count && colours->width_count == 0; i++)
        figure->lines[i].width = LINE_WIDTH;
}

static void colour_by_scale(struct figure *figure)
{
    const struct plot_axis *axis = figure->colours.axis;
    struct scale *scale = &figure->colours.scale;
    double least = INFINITY;
    double most = -INFINITY;
    for (int i = 0; i < figure->line_count; i++) {
        least = fmin(least, key_of(&figure->lines[i], axis));
        most = fmax(most, key_of(&figure->lines[i], axis));
    }
    const locale_t previous = c_locale_enter();
    scale_init(scale, least > 0 && goes_by_ratios(figure->results[0], axis->column), least, most,
               SCALE_STEPS);
    c_locale_leave(previous);
    scale->start = 0;
    scale->end = 1;
    for (struct line *line = figure->lines; line < figure->lines + figure->line_count; line++) {
        if (line->count > 0)
            ramp_colour(scale_place(scale, key_of(line, axis)), line->colour);
        else
            snprintf(line->colour, sizeof line->colour, "#999999");
    }
    set_widths(figure);
}

void figure_colour(struct figure *figure)
{
    int named = 0;
    for (struct line *line = figure->lines; line < figure->lines + figure->line_count; line++) {
        named += named == 0 || !line->follows;
        snprintf(line->colour, sizeof line->colour, "%s", PALETTE[(named - 1) % PALETTE_SIZE]);
        line->width = LINE_WIDTH;
    }
    /* A few levels with many branches are told apart better by name. */
    const int fewest = result_varied_end(figure->results[0]) ? 2 : PALETTE_SIZE + 1;
    figure->colours.axis = named > PALETTE_SIZE ? choose_key(figure, fewest) : NULL;
    if (figure->colours.axis)
        colour_by_scale(figure);
}
