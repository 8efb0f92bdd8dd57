#include "plot/scale.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/maths.h"

static const double MARGIN = 0.04;

/* Below this share of their size, differences are rounding or solver error, not worth an axis. */
static const double FLAT = 1e-7;

static struct tick *add_tick(struct scale *scale, double value)
{
    const double coordinate = scale->logarithmic ? log10(value) : value;
    if (!(coordinate >= scale->low && coordinate <= scale->high) || scale->tick_count == MAX_TICKS)
        return NULL;
    scale->ticks[scale->tick_count] = (struct tick){.value = value};
    return &scale->ticks[scale->tick_count++];
}

/* Steps of 1, 2 or 5 times a power of ten, all labelled with the same digits. */
static void add_even_ticks(struct scale *scale, double low, double high, int steps)
{
    const double rough = (high - low) / steps;
    const double decade = pow(10, floor(log10(rough)));
    const double step = decade * (rough <= decade       ? 1
                                  : rough <= 2 * decade ? 2
                                  : rough <= 5 * decade ? 5
                                                        : 10);
    const int size = (int)floor(log10(fmax(fabs(low), fabs(high))));
    const int power = size < -3 || size > 4 ? size : 0;
    const int decimals = max_int(0, power - (int)floor(log10(step) + 0.01));
    for (int i = 0; i <= steps + 1; i++) {
        const double value = (floor(low / step) + i) * step;
        struct tick *tick = add_tick(scale, value);
        if (!tick)
            continue;
        const bool raised = power != 0 && value != 0;
        snprintf(tick->label, sizeof tick->label, "%s%.*f%s", value < 0 ? "−" : "",
                 value == 0 ? 0 : decimals, fabs(value) / pow(10, power), raised ? "×10" : "");
        if (raised)
            snprintf(tick->power, sizeof tick->power, "%s%d", power < 0 ? "−" : "", abs(power));
    }
}

static void add_decade_ticks(struct scale *scale)
{
    const double decades = scale->high - scale->low;
    const int stride = (int)ceil(decades / 9);
    for (int power = (int)floor(scale->low); power <= scale->high; power++) {
        for (int digit = 1; power % stride == 0 && digit <= (stride == 1 ? 9 : 1); digit++) {
            struct tick *tick = add_tick(scale, digit * pow(10, power));
            if (!tick || !(digit == 1 || (decades < 2 && (digit == 2 || digit == 5))))
                continue;
            if (decades < 2 && abs(power) <= 3) {
                snprintf(tick->label, sizeof tick->label, "%g", tick->value);
                continue;
            }
            snprintf(tick->label, sizeof tick->label, digit > 1 ? "%d×10" : "%d0", digit);
            snprintf(tick->power, sizeof tick->power, "%s%d", power < 0 ? "−" : "", abs(power));
        }
    }
}

void scale_init(struct scale *scale, bool logarithmic, double least, double most, int steps)
{
    if (most - least <= FLAT * fmax(fabs(least), fabs(most))) {
        const double half = most == 0 ? 1 : 0.01 * fabs(most);
        least -= half;
        most += half;
    }
    const double low = logarithmic ? log10(least) : least;
    const double high = logarithmic ? log10(most) : most;
    scale->logarithmic = logarithmic;
    scale->low = low - MARGIN * (high - low);
    scale->high = high + MARGIN * (high - low);
    scale->tick_count = 0;
    if (!logarithmic && least >= 0 && least < 2 * MARGIN * most)
        scale->low = 0;
    if (!logarithmic)
        add_even_ticks(scale, scale->low, scale->high, steps);
    else if (high - low < 1)
        add_even_ticks(scale, pow(10, scale->low), pow(10, scale->high), steps);
    else
        add_decade_ticks(scale);
}

double scale_place(const struct scale *scale, double value)
{
    const double coordinate = scale->logarithmic ? log10(value) : value;
    const double share = (coordinate - scale->low) / (scale->high - scale->low);
    return scale->start + share * (scale->end - scale->start);
}
