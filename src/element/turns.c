#include "element/turns.h"

#include <stdlib.h>

#include "base/maths.h"
#include "base/vector.h"

static int by_angle(const void *a, const void *b)
{
    const double excess = ((const struct turn *)a)->angle - ((const struct turn *)b)->angle;
    return (excess > 0) - (excess < 0);
}

/* Adds a turn wherever a bound does, and gives what its roots are found on. */
static int add_extremes(const struct slide *slide, struct series bound, int count,
                        struct scan *scan)
{
    const struct cycle *cycle = slide->cycle;
    *scan = scan_series(cycle->exact, series_derivative(bound, cycle->spare_samples),
                        cycle->force_samples, cycle->work);
    const int found = scan_crossings(scan, 0, cycle->crossings);
    for (int c = 0; c < found; c++)
        slide->turns[count++] = (struct turn){.angle = cycle->crossings[c].angle, .reach = NAN};
    scan->series = bound;
    return count;
}

/* Whether a bound shows that none of them slips. */
static bool all_stick(const struct slide *slide, double origin)
{
    const double farthest = fabs(origin + slide->tangent.re[0]) + series_swing(slide->tangent);
    for (int i = 0; i < slide->sliders->count; i++)
        if (fmax(farthest, fabs(origin)) >= slide->sliders->reach[i])
            return false;
    return true;
}

struct play fixed_play(const struct slide *slide, double origin)
{
    struct play play = {.turns = slide->turns};
    if (!all_stick(slide, origin))
        play.count = add_extremes(slide, slide->tangent, 0, &play.bounds[0]);
    play.bounds[1] = play.bounds[0];
    if (play.count == 0)
        slide->turns[play.count++] = (struct turn){0};
    for (struct turn *turn = slide->turns; turn < slide->turns + play.count; turn++)
        *turn = (struct turn){turn->angle,
                              series_at(slide->tangent, turn->angle, slide->cycle->work).value,
                              .reach = 0};
    return play;
}

struct play pressed_play(const struct slide *slide, struct series depth)
{
    const struct cycle *cycle = slide->cycle;
    const double ratio = slide->sliders->ratio;
    struct play play = {.turns = slide->turns};
    const struct scan scan = scan_series(cycle->exact, depth, cycle->force_samples, cycle->work);
    bool open = !(scan.samples[0] > 0);
    play.count = scan_crossings(&scan, 0, cycle->crossings);
    if (play.count == 0 && open)
        return play;
    for (int c = 0; c < play.count; c++)
        slide->turns[c] = (struct turn){cycle->crossings[c].angle, 0, 0,
                                        !cycle->crossings[c].rising, cycle->crossings[c].rising};
    for (int side = 0; side < 2; side++) {
        const struct series bound = {depth.harmonics, slide->bounds[side],
                                     slide->bounds[side] + depth.harmonics + 1};
        vector_copy(2 * (depth.harmonics + 1), slide->tangent.re, bound.re);
        series_add(side ? ratio : -ratio, depth, bound);
        play.count = add_extremes(slide, bound, play.count, &play.bounds[side]);
    }
    if (play.count == 0)
        slide->turns[play.count++] = (struct turn){.reach = NAN};
    qsort(slide->turns, play.count, sizeof *slide->turns, by_angle);
    for (struct turn *turn = slide->turns; turn < slide->turns + play.count; turn++) {
        turn->y = series_at(slide->tangent, turn->angle, cycle->work).value;
        if (isnan(turn->reach)) {
            turn->reach = ratio * fmax(series_at(depth, turn->angle, cycle->work).value, 0);
            turn->open = open;
        }
        open = turn->open;
    }
    return play;
}
