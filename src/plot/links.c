/* Which neighbouring points lie on one curve, and whether it is stable between them. */
#include <math.h>
#include <string.h>

#include "plot/figure.h"
#include "result/stable.h"

/* A jump is this many times the steps around it, and this share of the line's whole extent. */
static const double JUMP_FACTOR = 2.5, JUMP_SHARE = 0.01;

bool line_has_event(const struct line *line, int at, int mark)
{
    return strstr(line_events(line, at), SYMBOLS[mark].event);
}

static void cut_unsolved(struct line *line, const struct unsolved *range)
{
    if (line->keys[KEY_BRANCH] != range->branch || !line_is_in_part(line, range->part))
        return;
    const double low = fmin(range->from, range->to);
    const double high = fmax(range->from, range->to);
    for (int at = 1; at < line->count; at++) {
        const double a = line_value(line, at - 1, range->column);
        const double b = line_value(line, at, range->column);
        if (fmin(a, b) < high && fmax(a, b) > low)
            line->links[at] = LINK_NONE;
    }
}

/* The relative change up to point `at`; 0 beyond the line's ends. */
static double step_size(const struct line *line, int at, const char *column)
{
    if (at < 1 || at >= line->count)
        return 0;
    return fabs(log(line_value(line, at, column) / line_value(line, at - 1, column)));
}

/* The second largest of four neighbours, since a stray point makes two long steps in a row. */
static double usual_step(const struct line *line, int at, const char *column)
{
    double largest = 0;
    double second = 0;
    for (int other = at - 2; other <= at + 2; other++) {
        const double size = other == at ? 0 : step_size(line, other, column);
        second = fmax(second, fmin(largest, size));
        largest = fmax(largest, size);
    }
    return second;
}

/* A curve may rightly turn steep where a contact begins. */
static bool is_near_grazing(const struct line *line, int at)
{
    for (int other = at - 2; other <= at + 1; other++)
        if (line_has_event(line, other, MARK_GRAZING))
            return true;
    return false;
}

/* A step of this size may be the solver's error alone. A row's own is above the tolerance where
 * the harmonics ran out. */
static double noise_level(const struct line *line, int at)
{
    const double error = fmax(line_value(line, at - 1, "error"), line_value(line, at, "error"));
    return fmax(100 * line->result->options.tolerance, 10 * error);
}

/* A sweep steps from one side of a resonance's tongue to the other. */
static void cut_jumps(struct line *line, const char *column)
{
    double low = INFINITY;
    double high = 0;
    for (int at = 0; at < line->count; at++) {
        low = fmin(low, line_value(line, at, column));
        high = fmax(high, line_value(line, at, column));
    }
    const double least = JUMP_SHARE * log(high / low);
    for (int at = 2; at < line->count - 1; at++) {
        const double usual =
            fmax(noise_level(line, at), JUMP_FACTOR * usual_step(line, at, column));
        if (step_size(line, at, column) > fmax(least, usual) && !is_near_grazing(line, at))
            line->links[at] = LINK_NONE;
    }
}

static bool is_damped(const struct line *line)
{
    for (int at = 0; at < line->count; at++)
        if (!isnan(line_value(line, at, "damping_ratio")))
            return true;
    return false;
}

void line_find_links(struct line *line)
{
    const nnm_result *result = line->result;
    for (int at = 1; at < line->count; at++) {
        const bool resumes = line_value(line, at, "piece") > line_value(line, at - 1, "piece");
        if (!resumes)
            line->links[at] =
                result_step_is_unstable(result, line->rows[at]) ? LINK_DASHED : LINK_SOLID;
    }
    for (int i = 0; i < result->unsolved_count; i++)
        cut_unsolved(line, &result->unsolved[i]);
    /* Continuation, which makes all other lines, does not jump, and its steps vary freely. */
    if (strcmp(result->analysis, "response") == 0 || result->options.follow ||
        line->keys[KEY_BRANCH] > 1)
        return;
    /* At a stiff stop a damped mode scatters about its trend, which would pass for jumps. */
    if (is_damped(line))
        return;
    cut_jumps(line, "omega");
    cut_jumps(line, "amplitude");
    cut_jumps(line, "energy");
}

void line_thin(struct line *line, int stride, const char *column)
{
    int highest = 0;
    int kept = 0;
    for (int at = 1; at < line->count; at++)
        highest = line_value(line, at, column) > line_value(line, highest, column) ? at : highest;
    for (int at = 0; at < line->count; at++) {
        if (at % stride == 0 || at == highest || at + 1 == line->count ||
            line->links[at] != line->links[at + 1]) {
            line->rows[kept] = line->rows[at];
            line->links[kept++] = line->links[at];
        }
    }
    line->count = kept;
}
