/* An SVG figure being drawn. Lengths are in its own units, with y downwards. */
#ifndef NNM_PLOT_CANVAS_H
#define NNM_PLOT_CANVAS_H

#include <string.h>

#include "base/maths.h"
#include "plot/figure.h"
#include "plot/scale.h"

enum { WIDTH = 560, FONT = 13, SMALL_FONT = 11 };

#define DASHES " stroke-dasharray='5 3'"

static const double LINE_WIDTH = 1.6, TREND_WIDTH = 0.7;

struct spot {
    double x, y;
};

/* One panel. Its figure's `y` is the panel's own vertical axis. */
struct canvas {
    const struct figure *figure;
    FILE *stream;
    struct scale x, y;
};

/* Beyond these, the arithmetic of an axis would overflow. */
static inline bool fits_axis(const struct plot_axis *axis, double value)
{
    const bool in_range = fabs(value) > 1e-290 && fabs(value) < 1e290;
    return axis->logarithmic ? in_range && value > 0 : in_range || value == 0;
}

/* In the axis's own unit. */
static inline double shown_value(const struct plot_axis *axis, const struct line *line, int at)
{
    return axis->factor * line_value(line, at, axis->column);
}

static inline bool is_drawn(const struct figure *figure, const struct line *line, int at)
{
    return fits_axis(figure->x, shown_value(figure->x, line, at)) &&
           fits_axis(figure->y, shown_value(figure->y, line, at));
}

static inline bool wraps_around(const struct plot_axis *axis, const struct line *line, int at)
{
    return strcmp(axis->column, "phase") == 0 &&
           fabs(line_value(line, at, "phase") - line_value(line, at - 1, "phase")) > PI;
}

/* The line's own link, unless these axes cannot show it. */
static inline enum link drawn_link(const struct figure *figure, const struct line *line, int at)
{
    if (at < 1 || at >= line->count || !is_drawn(figure, line, at - 1) ||
        !is_drawn(figure, line, at))
        return LINK_NONE;
    return wraps_around(figure->x, line, at) || wraps_around(figure->y, line, at) ? LINK_NONE
                                                                                  : line->links[at];
}

static inline struct spot spot_of(const struct canvas *canvas, const struct line *line, int at)
{
    return (struct spot){scale_place(&canvas->x, shown_value(canvas->figure->x, line, at)),
                         scale_place(&canvas->y, shown_value(canvas->figure->y, line, at))};
}

static inline const struct trend_point *trend_at(const struct line *line, int at)
{
    return &line->result->trend[line->trend_first + at];
}

static inline double shown_trend(const struct plot_axis *axis, const struct line *line, int at)
{
    return axis->factor * trend_value(trend_at(line, at), axis->column);
}

static inline bool is_trend_drawn(const struct figure *figure, const struct line *line, int at)
{
    return fits_axis(figure->x, shown_trend(figure->x, line, at)) &&
           fits_axis(figure->y, shown_trend(figure->y, line, at));
}

static inline bool shows_trend(const struct figure *figure, const struct line *line)
{
    for (int at = 0; at < line->trend_count; at++)
        if (is_trend_drawn(figure, line, at))
            return true;
    return false;
}

static inline enum link trend_link(const struct figure *figure, const struct line *line, int at)
{
    const bool joined = at > 0 && at < line->trend_count && !trend_at(line, at)->resumes &&
                        is_trend_drawn(figure, line, at - 1) && is_trend_drawn(figure, line, at);
    return joined ? LINK_SOLID : LINK_NONE;
}

static inline struct spot trend_spot(const struct canvas *canvas, const struct line *line, int at)
{
    return (struct spot){scale_place(&canvas->x, shown_trend(canvas->figure->x, line, at)),
                         scale_place(&canvas->y, shown_trend(canvas->figure->y, line, at))};
}

/* svg.c */

/* Starts the file, with its title centred on `middle`. */
void open_svg(const char *title, double middle, int height, FILE *stream);

/* frame.c */

/* Fits and places the panels, from the top down; they share the first one's horizontal axis. */
void lay_out_panels(struct canvas *panels, int count);

/* Only the lowest panel labels the horizontal axis. */
void draw_frame(const struct canvas *canvas, bool lowest);

void put_tick_label(const struct tick *tick, struct spot spot, const char *anchor, FILE *stream);

/* marks.c */

/* Of each kind, how many events there are, and how many of them have a mark. */
struct tally {
    int events[MARKS], marked[MARKS];
};

/* With a NULL stream it only counts. */
struct tally draw_marks(const struct canvas *canvas, FILE *stream);
void draw_mark(int mark, struct spot spot, FILE *stream);

/* legend.c */

/* The legend of the top panel, below a frame that ends at the height `foot`. */
void draw_legend(const struct canvas *canvas, double foot);
int legend_bottom(const struct canvas *canvas, double foot);

/* resonances.c */

/* Labels those of lowest order, each where it covers nothing. */
void draw_resonance_labels(const struct canvas *canvas);

/* bands.c */

bool has_unstable_bands(const struct figure *figure);
void draw_unstable_bands(const struct canvas *canvas);

#endif
