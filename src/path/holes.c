#include "path/holes.h"

#include "base/maths.h"

/* With more stations missing in a row, what lies between their neighbours is unknown. */
enum { MOST_BRIDGED = 2 };

/* But a chattering response has any number of them in a wiggle no larger than a row may err by. */
static double smallest_hole(const struct refiner *refiner)
{
    return refiner_problem(refiner)->kind->forced && !refiner_is_strict(refiner) ? 2 * ROUGHEST : 0;
}

static void widen(double range[2], bool afresh, double value)
{
    range[0] = afresh ? value : fmin(range[0], value);
    range[1] = afresh ? value : fmax(range[1], value);
}

void streak_extend(struct streak *streak, const struct refiner *refiner, struct miss miss)
{
    const double ratio = 1 + smallest_hole(refiner);
    widen(streak->values, streak->count == 0, miss.value);
    widen(streak->amplitudes, streak->count == 0, miss.amplitude);
    streak->count++;
    const bool small = streak->values[1] < ratio * streak->values[0] &&
                       streak->amplitudes[1] < ratio * streak->amplitudes[0];
    streak->is_hole = streak->is_hole || miss.marked || (streak->count > MOST_BRIDGED && !small);
}

void misses_add(struct misses *misses, struct streak *streak, const struct refiner *refiner,
                struct miss miss)
{
    const bool opens = !streak->is_hole && misses->hole_count < MOST_HOLES;
    misses->count++;
    streak_extend(streak, refiner, miss);
    if (!streak->is_hole)
        return;
    misses->hole_count += opens;
    widen(misses->holes[misses->hole_count - 1], opens, streak->values[0]);
    widen(misses->holes[misses->hole_count - 1], false, streak->values[1]);
}
