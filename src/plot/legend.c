/* The legend of the lines and marks. It lies below the frame, where it covers nothing. */
#include "base/text.h"
#include "plot/canvas.h"
#include "plot/markup.h"

enum { BELOW_FRAME = 60, LEGEND_ROW = 18, SAMPLE = 24, LONGEST_LABEL = 76, MOST_NAMED_LINES = 14 };
enum { BAR_WIDTH = 280, BAR_HEIGHT = 10, BAR_SLICES = 56, BAR_ROW = 38, MOST_REMARKS = 8 };

/* With neither a colour nor a mark, it is a remark. */
struct legend_entry {
    const char *colour; /* of a line */
    double width;
    const char *style; /* more attributes of its stroke, or NULL */
    bool marked;
    int mark;
    char text[LABEL_SIZE];
    struct spot spot;
};

struct legend {
    const struct canvas *canvas;
    int count;
    struct legend_entry entries[MOST_NAMED_LINES + MARKS + MOST_REMARKS];
    struct spot next;
};

static double sample_width(const struct legend_entry *entry)
{
    return entry->colour ? SAMPLE + 5 : entry->marked ? 15 : 0;
}

static void add_entry(struct legend *legend, struct legend_entry entry, const char *format, ...)
    PRINTF_LIKE(3);

static void add_entry(struct legend *legend, struct legend_entry entry, const char *format, ...)
{
    const struct scale *x = &legend->canvas->x;
    va_list arguments;
    va_start(arguments, format);
    text_format(entry.text, sizeof entry.text, format, arguments);
    va_end(arguments);
    const double width =
        sample_width(&entry) + (SMALL_FONT + 1) * text_width(entry.text, LONGEST_LABEL);
    if (legend->next.x + width > x->end && legend->next.x > x->start)
        legend->next = (struct spot){x->start, legend->next.y + LEGEND_ROW};
    entry.spot = legend->next;
    legend->entries[legend->count++] = entry;
    legend->next.x += width + (sample_width(&entry) > 0 ? FONT : 2 * FONT);
}

static struct legend_entry stroke(const char *colour, double width, const char *style)
{
    return (struct legend_entry){colour, width, .style = style};
}

static void name_lines(struct legend *legend, const struct figure *figure)
{
    const struct colour_scale *colours = &figure->colours;
    int named = 0;
    for (int i = 0; i < colours->width_count; i++)
        add_entry(legend, stroke("#555", colours->widths[i], NULL), "%s", colours->width_labels[i]);
    if (colours->ambiguous)
        add_entry(legend, (struct legend_entry){0}, "lines of one colour differ in other values");
    for (const struct line *line = figure->lines;
         !colours->axis && line < figure->lines + figure->line_count; line++)
        if (!line->follows && *line->label && named++ < MOST_NAMED_LINES)
            add_entry(legend, stroke(line->colour, line->width, NULL), "%s", line->label);
    if (named > MOST_NAMED_LINES)
        add_entry(legend, (struct legend_entry){0}, "and %d more", named - MOST_NAMED_LINES);
}

static void explain_strokes(struct legend *legend, const struct figure *figure)
{
    bool dashed = false;
    bool trend = false;
    for (const struct line *line = figure->lines; line < figure->lines + figure->line_count;
         line++) {
        trend |= shows_trend(figure, line);
        for (int at = 0; at < line->count; at++)
            dashed |= line->links[at] == LINK_DASHED;
    }
    if (dashed)
        add_entry(legend, stroke("#555", LINE_WIDTH, DASHES), "unstable");
    if (has_unstable_bands(figure))
        add_entry(legend, stroke("#555", 10, " stroke-opacity='0.15'"), "no stable response found");
    if (trend)
        add_entry(legend, stroke("#555", TREND_WIDTH, NULL), "trend (no orbit found)");
}

static void lay_out_legend(struct legend *legend, const struct canvas *canvas, double foot)
{
    const struct figure *figure = canvas->figure;
    const struct tally tally = draw_marks(canvas, NULL);
    *legend = (struct legend){
        canvas,
        .next = {canvas->x.start, foot + BELOW_FRAME + (figure->colours.axis ? BAR_ROW : 0)}};
    name_lines(legend, figure);
    explain_strokes(legend, figure);
    for (int mark = MARKS - 1; mark >= 0; mark--) {
        const struct legend_entry entry = {.marked = true, .mark = mark};
        if (tally.marked[mark] < tally.events[mark])
            add_entry(legend, entry, "%s (%d of %d)", SYMBOLS[mark].name, tally.marked[mark],
                      tally.events[mark]);
        else if (tally.events[mark] > 0)
            add_entry(legend, entry, "%s", SYMBOLS[mark].name);
    }
    if (figure->largest)
        add_entry(legend, (struct legend_entry){0}, "each case at its largest %s",
                  figure->largest->column);
    const double error =
        fmax(figure_visible_error(figure, figure->x), figure_visible_error(figure, figure->y));
    if (error > 0)
        add_entry(legend, (struct legend_entry){0}, "errors of up to %.0f%% of the highest peak",
                  100 * error);
    if (figure_lacks_stability(figure))
        add_entry(legend, (struct legend_entry){0}, "stability not computed");
}

int legend_bottom(const struct canvas *canvas, double foot)
{
    struct legend legend;
    lay_out_legend(&legend, canvas, foot);
    return (int)legend.next.y + LEGEND_ROW;
}

static void draw_colour_bar(const struct canvas *canvas, double middle)
{
    const struct colour_scale *colours = &canvas->figure->colours;
    const struct scale *scale = &colours->scale;
    const double left = canvas->x.end - BAR_WIDTH;
    const double bottom = middle + BAR_HEIGHT / 2.0;
    FILE *stream = canvas->stream;
    fprintf(stream, "<text class='colours' x='%.2f' y='%.2f' text-anchor='end'>", left - 10,
            middle + 4);
    put_markup_text(colours->axis->title, LONGEST_LABEL / 2, stream);
    fputs("</text>\n", stream);
    /* Each slice runs on under the next, so that no seam shows. */
    for (int i = 0; i < BAR_SLICES; i++) {
        char colour[sizeof "#rrggbb"];
        ramp_colour((i + 0.5) / BAR_SLICES, colour);
        fprintf(stream, "<path d='M%.2f %.2fH%.2f' stroke='%s' stroke-width='%d'/>\n",
                left + (double)BAR_WIDTH * i / BAR_SLICES, middle,
                left + (double)BAR_WIDTH * min_int(i + 2, BAR_SLICES) / BAR_SLICES, colour,
                BAR_HEIGHT);
    }
    for (const struct tick *tick = scale->ticks; tick < scale->ticks + scale->tick_count; tick++) {
        const double x = left + BAR_WIDTH * scale_place(scale, tick->value);
        if (!*tick->label)
            continue;
        fprintf(stream, "<path d='M%.2f %.2fv3' stroke='#000' stroke-width='0.8'/>\n", x, bottom);
        put_tick_label(tick, (struct spot){x, bottom + FONT + 3}, "middle", stream);
    }
}

void draw_legend(const struct canvas *canvas, double foot)
{
    FILE *stream = canvas->stream;
    struct legend legend;
    lay_out_legend(&legend, canvas, foot);
    fprintf(stream, "<g class='legend' font-size='%d'>\n", SMALL_FONT + 1);
    if (canvas->figure->colours.axis)
        draw_colour_bar(canvas, foot + BELOW_FRAME);
    for (int i = 0; i < legend.count; i++) {
        const struct legend_entry *entry = &legend.entries[i];
        const struct spot spot = entry->spot;
        if (entry->colour)
            fprintf(stream, "<path d='M%.2f %.2fh%d' stroke='%s' stroke-width='%g'%s/>\n", spot.x,
                    spot.y, SAMPLE, entry->colour, entry->width, entry->style ? entry->style : "");
        if (entry->marked)
            draw_mark(entry->mark, (struct spot){spot.x + 5, spot.y}, stream);
        fprintf(stream, "<text x='%.2f' y='%.2f'%s>", spot.x + sample_width(entry), spot.y + 4,
                sample_width(entry) > 0 ? "" : " fill='#555' font-style='italic'");
        put_markup_text(entry->text, LONGEST_LABEL, stream);
        fputs("</text>\n", stream);
    }
    fputs("</g>\n", stream);
}
