/* Labelling internal resonances. A backbone can cross dozens, and those of low order matter most.
 */
#include <string.h>

#include "base/decimal.h"
#include "base/maths.h"
#include "base/word.h"
#include "plot/canvas.h"
#include "plot/markup.h"

enum { MOST_LABELS = 6, MOST_CANDIDATES = 24, CLEARANCE = 4 };

struct resonance {
    int order, mode;
    struct spot spot;
};

struct box {
    double left, top, right, bottom;
};

/* The order K of the lowest "resonance K:1 mode J" at a point, and its J; 0 if there is none. */
static int lowest_resonance(const struct line *line, int at, int *mode)
{
    int lowest = 0;
    for (const char *text = line_events(line, at); (text = strstr(text, "resonance ")); text++) {
        int order = 0;
        int other = 0;
        const char *rest = decimal_scan_integer(text + strlen("resonance "), &order);
        rest = rest ? after_word(rest, ":1 mode ") : NULL;
        if (rest && decimal_scan_integer(rest, &other) && order > 0 &&
            (!lowest || order < lowest)) {
            lowest = order;
            *mode = other;
        }
    }
    return lowest;
}

/* Keeps the list sorted by order, with each resonance once. */
static void consider(struct resonance list[MOST_CANDIDATES + 1], int *count, struct resonance found)
{
    for (int i = 0; i < *count; i++)
        if (list[i].order == found.order && list[i].mode == found.mode)
            return;
    int at = *count;
    for (; at > 0 && list[at - 1].order > found.order; at--)
        list[at] = list[at - 1];
    list[at] = found;
    *count = min_int(*count + 1, MOST_CANDIDATES);
}

static int list_candidates(const struct canvas *canvas, struct resonance list[MOST_CANDIDATES + 1])
{
    int count = 0;
    for (int i = 0; i < canvas->figure->line_count; i++) {
        const struct line *line = &canvas->figure->lines[i];
        for (int at = 0; at < line->count; at++) {
            int mode = 0;
            const int order = lowest_resonance(line, at, &mode);
            if (order > 0 && is_drawn(canvas->figure, line, at))
                consider(list, &count, (struct resonance){order, mode, spot_of(canvas, line, at)});
        }
    }
    return count;
}

/* They meet unless an axis or the segment's own line separates them. */
static bool crosses(struct box box, struct spot a, struct spot b)
{
    if (fmax(a.x, b.x) < box.left || fmin(a.x, b.x) > box.right || fmax(a.y, b.y) < box.top ||
        fmin(a.y, b.y) > box.bottom)
        return false;
    const double dx = b.x - a.x;
    const double dy = b.y - a.y;
    const double offset =
        dx * (box.top + box.bottom - 2 * a.y) - dy * (box.left + box.right - 2 * a.x);
    return fabs(offset) <= fabs(dx) * (box.bottom - box.top) + fabs(dy) * (box.right - box.left);
}

static bool covers_trend(const struct canvas *canvas, const struct line *line, struct box box)
{
    for (int at = 1; at < line->trend_count; at++)
        if (trend_link(canvas->figure, line, at) != LINK_NONE &&
            crosses(box, trend_spot(canvas, line, at - 1), trend_spot(canvas, line, at)))
            return true;
    return false;
}

static bool covers_curve(const struct canvas *canvas, struct box box)
{
    const struct figure *figure = canvas->figure;
    for (const struct line *line = figure->lines; line < figure->lines + figure->line_count;
         line++) {
        if (covers_trend(canvas, line, box))
            return true;
        for (int at = 0; at < line->count; at++)
            if (is_drawn(figure, line, at) &&
                crosses(box, spot_of(canvas, line, at),
                        spot_of(canvas, line, at - (drawn_link(figure, line, at) != LINK_NONE))))
                return true;
    }
    return false;
}

struct label {
    struct box box;       /* with clearance */
    struct spot from, to; /* its leader, from the curve to the text */
};

static bool collide(const struct label *a, const struct label *b)
{
    const bool overlap = a->box.left < b->box.right && b->box.left < a->box.right &&
                         a->box.top < b->box.bottom && b->box.top < a->box.bottom;
    return overlap || crosses(a->box, b->from, b->to) || crosses(b->box, a->from, a->to);
}

static bool is_free(const struct canvas *canvas, const struct label *labels, int count)
{
    const struct box box = labels[count].box;
    for (int i = 0; i < count; i++)
        if (collide(&labels[i], &labels[count]))
            return false;
    return box.left > canvas->x.start && box.right < canvas->x.end && box.top > canvas->y.end &&
           box.bottom < canvas->y.start && !covers_curve(canvas, box);
}

/* Sets labels[count] to the nearest free place around the spot. */
static bool find_place(const struct canvas *canvas, struct spot spot, double width,
                       struct label *labels, int count)
{
    static const struct spot WAYS[] = {{1, 1}, {-1, -1}, {1, -1}, {-1, 1},
                                       {0, 1}, {0, -1},  {1, 0},  {-1, 0}};
    const struct spot half = {width / 2 + CLEARANCE, SMALL_FONT / 2.0 + CLEARANCE / 2.0};
    for (int reach = 12; reach <= 36; reach += 12) {
        for (size_t i = 0; i < sizeof WAYS / sizeof *WAYS; i++) {
            const struct spot end = {spot.x + WAYS[i].x * reach, spot.y + WAYS[i].y * reach};
            const double x = end.x + WAYS[i].x * (half.x - CLEARANCE / 2.0);
            const double y = end.y + WAYS[i].y * half.y * (WAYS[i].x == 0 ? 1 : 0.5);
            labels[count] =
                (struct label){{x - half.x, y - half.y, x + half.x, y + half.y}, spot, end};
            if (is_free(canvas, labels, count))
                return true;
        }
    }
    return false;
}

void draw_resonance_labels(const struct canvas *canvas)
{
    struct resonance candidates[MOST_CANDIDATES + 1];
    struct label labels[MOST_LABELS];
    const int candidate_count = list_candidates(canvas, candidates);
    for (int i = 0, count = 0; i < candidate_count && count < MOST_LABELS; i++) {
        char text[48];
        snprintf(text, sizeof text, "%d:1 mode %d", candidates[i].order, candidates[i].mode);
        const double width = SMALL_FONT * text_width(text, sizeof text);
        if (!find_place(canvas, candidates[i].spot, width, labels, count))
            continue;
        const struct label *label = &labels[count++];
        fprintf(canvas->stream,
                "<path d='M%.2f %.2fL%.2f %.2f' stroke='#555' stroke-width='0.6'/>\n"
                "<text class='resonance' x='%.2f' y='%.2f' font-size='%d' text-anchor='middle'>"
                "%s</text>\n",
                label->from.x, label->from.y, label->to.x, label->to.y,
                (label->box.left + label->box.right) / 2,
                (label->box.top + label->box.bottom) / 2 + 0.35 * SMALL_FONT, SMALL_FONT, text);
    }
}
