/* The SVG figure. It uses attributes and no style sheet, which some editors would drop. */
#include <limits.h>
#include <string.h>

#include "base/maths.h"
#include "plot/canvas.h"
#include "plot/markup.h"

enum { LONGEST_TITLE = 70 };

/* Each run of like links is one path, and a point that has none is a dot, or with no `fill` a
 * small ring. */
static void draw_point(struct spot spot, enum link before, enum link after, const char *fill,
                       FILE *stream)
{
    if (before != LINK_NONE)
        fprintf(stream, " %.2f,%.2f%s", spot.x, spot.y, after != before ? "'/>\n" : "");
    if (after != LINK_NONE && after != before)
        fprintf(stream, "<polyline%s points='%.2f,%.2f", after == LINK_DASHED ? DASHES : "", spot.x,
                spot.y);
    if (before == LINK_NONE && after == LINK_NONE)
        fprintf(stream, "<circle cx='%.2f' cy='%.2f' r='%d' stroke-width='1' fill='%s'/>\n", spot.x,
                spot.y, fill ? 2 : 1, fill ? fill : "none");
}

static void open_group(const char *name, const char *colour, double width, FILE *stream)
{
    fprintf(stream,
            "<g class='%s' fill='none' stroke='%s' stroke-width='%g' stroke-linejoin='round'>\n",
            name, colour, width);
}

static const char *dot_fill(const struct line *line, int at)
{
    return line_value(line, at, "stable") == 0 ? "#fff" : line->colour;
}

static void draw_line(const struct canvas *canvas, const struct line *line)
{
    const struct figure *figure = canvas->figure;
    open_group("line", line->colour, line->width, canvas->stream);
    for (int at = 0; at < line->count; at++)
        if (is_drawn(figure, line, at))
            draw_point(spot_of(canvas, line, at), drawn_link(figure, line, at),
                       drawn_link(figure, line, at + 1), dot_fill(line, at), canvas->stream);
    for (int at = 0; line_has_dots(line) && at < line->count; at++)
        if (is_drawn(figure, line, at))
            draw_point(spot_of(canvas, line, at), LINK_NONE, LINK_NONE, dot_fill(line, at),
                       canvas->stream);
    fputs("</g>\n", canvas->stream);
}

static void draw_trend(const struct canvas *canvas, const struct line *line)
{
    const struct figure *figure = canvas->figure;
    if (!shows_trend(figure, line))
        return;
    open_group("trend", line->colour, TREND_WIDTH, canvas->stream);
    for (int at = 0; at < line->trend_count; at++)
        if (is_trend_drawn(figure, line, at))
            draw_point(trend_spot(canvas, line, at), trend_link(figure, line, at),
                       trend_link(figure, line, at + 1), NULL, canvas->stream);
    fputs("</g>\n", canvas->stream);
}

static void draw_curves(const struct canvas *canvas, bool labelled)
{
    const struct figure *figure = canvas->figure;
    draw_unstable_bands(canvas);
    for (int i = 0; i < figure->line_count; i++)
        draw_trend(canvas, &figure->lines[i]);
    for (int i = 0; i < figure->line_count; i++)
        draw_line(canvas, &figure->lines[i]);
    if (labelled && !figure->hidden[MARK_RESONANCE])
        draw_resonance_labels(canvas);
    draw_marks(canvas, canvas->stream);
}

void open_svg(const char *title, double middle, int height, FILE *stream)
{
    fprintf(stream,
            "<?xml version='1.0' encoding='UTF-8'?>\n"
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='Helvetica, Arial, sans-serif' font-size='%d'>\n"
            "<rect width='%d' height='%d' fill='#fff'/>\n"
            "<text class='name' x='%.2f' y='20' text-anchor='middle'>",
            WIDTH, height, WIDTH, height, FONT, WIDTH, height, middle);
    put_markup_text(title, LONGEST_TITLE, stream);
    fputs("</text>\n", stream);
}

static nnm_status write_svg(const void *content, FILE *stream, nnm_error *error)
{
    (void)error;
    const struct figure *figure = content;
    struct figure lower = *figure;
    lower.y = figure->below;
    struct canvas panels[] = {{figure, .stream = stream}, {&lower, .stream = stream}};
    const int count = figure->below ? 2 : 1;
    lay_out_panels(panels, count);
    const double foot = panels[count - 1].y.start;
    open_svg(figure->title, (panels->x.start + panels->x.end) / 2, legend_bottom(panels, foot),
             stream);
    for (int i = 0; i < count; i++) {
        draw_frame(&panels[i], i == count - 1);
        draw_curves(&panels[i], i == 0);
    }
    draw_legend(panels, foot);
    fputs("</svg>\n", stream);
    return NNM_OK;
}

nnm_status nnm_plot_styled(int count, nnm_result *const *results, const nnm_plot_style *style,
                           const char *path, nnm_error *error)
{
    return figure_save(write_svg, count, results, style, INT_MAX, path, error);
}

nnm_status nnm_plot(int count, nnm_result *const *results, const char *x, const char *y,
                    const char *path, nnm_error *error)
{
    return nnm_plot_styled(count, results, &(nnm_plot_style){.x = x, .y = y}, path, error);
}
