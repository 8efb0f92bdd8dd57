/* The panels of the SVG figure: their ranges, places, ticks and axis titles. */
#include "plot/canvas.h"
#include "plot/markup.h"

enum { FRAME_HEIGHT = 310, UPPER_HEIGHT = 260, LOWER_HEIGHT = 130, BETWEEN = 14, RIGHT = 22 };
enum { STEPS = 8, LOWER_STEPS = 6 };

/* A ratio below this, in per cent, is the solver's error on zero. */
static const double NEGLIGIBLE = 1e-7;

struct extent {
    double least, most;
};

static void include(struct extent *extent, double value)
{
    *extent = (struct extent){fmin(extent->least, value), fmax(extent->most, value)};
}

static struct extent extent_of(const struct figure *figure, const struct plot_axis *axis)
{
    struct extent extent = {INFINITY, -INFINITY};
    for (int i = 0; i < figure->line_count; i++) {
        const struct line *line = &figure->lines[i];
        for (int at = 0; at < line->count; at++)
            if (is_drawn(figure, line, at))
                include(&extent, shown_value(axis, line, at));
        for (int at = 0; at < line->trend_count; at++)
            if (is_trend_drawn(figure, line, at))
                include(&extent, shown_trend(axis, line, at));
    }
    return extent.least <= extent.most ? extent : (struct extent){1, 1};
}

/* From zero, a ratio that is all but constant looks so. */
static struct extent from_zero(struct extent extent)
{
    return (struct extent){extent.least < -NEGLIGIBLE ? extent.least : 0,
                           extent.most > NEGLIGIBLE ? 1.1 * extent.most : 1};
}

static void fit_scale(const struct figure *figure, const struct plot_axis *axis, int steps,
                      struct scale *scale)
{
    struct extent extent = extent_of(figure, axis);
    if (axis->per_cent)
        extent = from_zero(extent);
    scale_init(scale, axis->logarithmic, extent.least, extent.most, steps);
}

static double tick_width(const struct tick *tick)
{
    return FONT * text_width(tick->label, sizeof tick->label) +
           (*tick->power ? SMALL_FONT * 0.6 * strlen(tick->power) * 0.7 : 0);
}

void lay_out_panels(struct canvas *panels, int count)
{
    const int upper_height = count > 1 ? UPPER_HEIGHT : FRAME_HEIGHT;
    double top = *panels->figure->title ? 32 : 12;
    double widest = 0;
    for (int i = 0; i < count; i++) {
        struct scale *y = &panels[i].y;
        fit_scale(panels[i].figure, panels[i].figure->y, i > 0 ? LOWER_STEPS : STEPS, y);
        for (int tick = 0; tick < y->tick_count; tick++)
            widest = fmax(widest, tick_width(&y->ticks[tick]));
        y->end = top;
        y->start = top + (i > 0 ? LOWER_HEIGHT : upper_height);
        top = y->start + BETWEEN;
    }
    fit_scale(panels->figure, panels->figure->x, STEPS, &panels->x);
    panels->x.start = ceil(widest) + 2.8 * FONT;
    panels->x.end = WIDTH - RIGHT;
    for (int i = 1; i < count; i++)
        panels[i].x = panels->x;
}

void put_tick_label(const struct tick *tick, struct spot spot, const char *anchor, FILE *stream)
{
    fprintf(stream, "<text x='%.2f' y='%.2f' text-anchor='%s'>%s", spot.x, spot.y, anchor,
            tick->label);
    if (*tick->power)
        fprintf(stream, "<tspan dy='-5' font-size='%d'>%s</tspan>", SMALL_FONT - 1, tick->power);
    fputs("</text>\n", stream);
}

static void draw_ticks(const struct canvas *canvas, const struct scale *scale, bool labelled)
{
    const bool upright = scale == &canvas->y;
    const struct scale *other = upright ? &canvas->x : &canvas->y;
    double free_from = 0;
    for (const struct tick *tick = scale->ticks; tick < scale->ticks + scale->tick_count; tick++) {
        const double place = scale_place(scale, tick->value);
        const struct spot foot = {upright ? other->start : place, upright ? place : other->start};
        const char across = upright ? 'h' : 'v';
        if (*tick->label)
            fprintf(canvas->stream,
                    "<path d='M%.2f %.2f%c%.2f' stroke='#e4e4e4' stroke-width='0.6'/>\n", foot.x,
                    foot.y, across, other->end - other->start);
        fprintf(canvas->stream, "<path d='M%.2f %.2f%c%d' stroke='#000' stroke-width='0.8'/>\n",
                foot.x, foot.y, across, (*tick->label ? 5 : 3) * (upright ? 1 : -1));
        if (!labelled || !*tick->label)
            continue;
        const double half = tick_width(tick) / 2;
        if (upright) {
            put_tick_label(tick, (struct spot){foot.x - 6, place + 0.35 * FONT}, "end",
                           canvas->stream);
        } else if (place - half > free_from && place + half < WIDTH) {
            put_tick_label(tick, (struct spot){place, foot.y + FONT + 6}, "middle", canvas->stream);
            free_from = place + half + FONT / 2.0;
        }
    }
}

/* A title that is longer than its room gets smaller letters. */
static void finish_title(const char *title, double room, FILE *stream)
{
    const double size = room / text_width(title, LABEL_SIZE);
    if (size < FONT)
        fprintf(stream, " font-size='%.1f'", size);
    fputs(" text-anchor='middle'>", stream);
    put_markup_text(title, LABEL_SIZE, stream);
    fputs("</text>\n", stream);
}

void draw_frame(const struct canvas *canvas, bool lowest)
{
    draw_ticks(canvas, &canvas->x, lowest);
    draw_ticks(canvas, &canvas->y, true);
    fprintf(canvas->stream,
            "<path d='M%.2f %.2fH%.2fV%.2fH%.2fz' fill='none' stroke='#000' stroke-width='0.8'/>\n",
            canvas->x.start, canvas->y.start, canvas->x.end, canvas->y.end, canvas->x.start);
    if (lowest) {
        fprintf(canvas->stream, "<text class='x' x='%.2f' y='%.2f'",
                (canvas->x.start + canvas->x.end) / 2, canvas->y.start + 3 * FONT + 1);
        finish_title(canvas->figure->x->title, canvas->x.end - canvas->x.start, canvas->stream);
    }
    fprintf(canvas->stream, "<text class='y' transform='translate(%d %.2f) rotate(-90)'", FONT + 4,
            (canvas->y.start + canvas->y.end) / 2);
    finish_title(canvas->figure->y->title, canvas->y.start - canvas->y.end + 2 * BETWEEN,
                 canvas->stream);
}
