/* The marks of events. page/marks.js thins them by the same rule. */
#include "plot/canvas.h"

const struct symbol SYMBOLS[MARKS] = {
    [MARK_RESONANCE] = {"resonance", "internal resonance", "m0-3v6"},
    [MARK_GRAZING] = {"grazing", "grazing", "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z"},
    [MARK_FOLD] = {"fold", "fold", "m-2.7-2.7h5.4v5.4h-5.4z"},
    [MARK_BRANCH_POINT] = {"branch-point", "branch-point", "m0-4l4 4l-4 4l-4-4z"},
    [MARK_PERIOD_DOUBLING] = {"period-doubling", "period-doubling", "m0-4.2l3.8 6.5h-7.6z"},
    [MARK_TORUS] = {"torus", "torus",
                    "m0-5.5l1.3 3.7h3.9l-3.1 2.5l1.1 3.7l-3.2-2.2l-3.2 2.2l1.1-3.7l-3.1-2.5h3.9z"},
};

void draw_mark(int mark, struct spot spot, FILE *stream)
{
    fprintf(stream,
            "<path class='%s' d='M%.2f %.2f%s' fill='#fff' stroke='#000' stroke-width='0.8'/>\n",
            SYMBOLS[mark].name, spot.x, spot.y, SYMBOLS[mark].outline);
}

static bool has_mark(const struct figure *figure, const struct line *line, int at, int mark)
{
    return !figure->hidden[mark] && line_has_event(line, at, mark) && is_drawn(figure, line, at);
}

/* The marks that stay, by kind from the most important down. */
struct chosen {
    int count;
    struct spot spots[MOST_MARKS + 1];
    int marks[MOST_MARKS + 1];
};

/* No mark covers another, and those of a kind keep their spacing. */
static bool has_room(const struct chosen *chosen, int mark, struct spot spot, double spacing)
{
    for (int i = 0; i < chosen->count; i++)
        if (hypot(spot.x - chosen->spots[i].x, spot.y - chosen->spots[i].y) <
            (chosen->marks[i] == mark ? spacing : MARK_SPACING))
            return false;
    return true;
}

/* False as soon as there are more than `most`. */
static bool choose_spaced(const struct canvas *canvas, int mark, double spacing, int most,
                          struct chosen *chosen)
{
    const struct figure *figure = canvas->figure;
    for (const struct line *line = figure->lines; line < figure->lines + figure->line_count;
         line++) {
        for (int at = 0; at < line->count; at++) {
            if (!has_mark(figure, line, at, mark) ||
                !has_room(chosen, mark, spot_of(canvas, line, at), spacing))
                continue;
            chosen->spots[chosen->count] = spot_of(canvas, line, at);
            chosen->marks[chosen->count++] = mark;
            if (most-- == 0)
                return false;
        }
    }
    return true;
}

/* Each kind may take its share of the marks that are left. */
static void draw_thinned(const struct canvas *canvas, struct tally *tally, FILE *stream)
{
    struct chosen chosen = {0};
    int kinds = 0;
    for (int mark = 0; mark < MARKS; mark++)
        kinds += tally->events[mark] > 0;
    for (int mark = MARKS - 1; mark >= 0; mark--) {
        const int before = chosen.count;
        if (tally->events[mark] == 0)
            continue;
        const int most = min_int(MOST_OF_A_MARK, (MOST_MARKS - before) / kinds--);
        double spacing = 2 * MARK_SPACING;
        while (!choose_spaced(canvas, mark, spacing, most, &chosen)) {
            chosen.count = before;
            spacing *= 1.25;
        }
        tally->marked[mark] = chosen.count - before;
    }
    for (int i = chosen.count - 1; stream && i >= 0; i--)
        draw_mark(chosen.marks[i], chosen.spots[i], stream);
}

struct tally draw_marks(const struct canvas *canvas, FILE *stream)
{
    const struct figure *figure = canvas->figure;
    struct tally tally = {0};
    for (int mark = 0; mark < MARKS; mark++) {
        for (const struct line *line = figure->lines; line < figure->lines + figure->line_count;
             line++) {
            for (int at = 0; at < line->count; at++) {
                const bool marked = has_mark(figure, line, at, mark);
                tally.events[mark] += marked;
                if (marked && stream && !figure->thinned)
                    draw_mark(mark, spot_of(canvas, line, at), stream);
            }
        }
        tally.marked[mark] = tally.events[mark];
    }
    if (figure->thinned)
        draw_thinned(canvas, &tally, stream);
    return tally;
}
