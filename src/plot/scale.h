/* From values to places along an axis, and its ticks. */
#ifndef NNM_PLOT_SCALE_H
#define NNM_PLOT_SCALE_H

#include <stdbool.h>

enum { MAX_TICKS = 128 };

struct tick {
    double value;
    char label[40]; /* empty for a minor tick */
    char power[16]; /* raised after the label, or empty */
};

struct scale {
    bool logarithmic;
    double low, high;  /* values, or their logarithms */
    double start, end; /* their places */
    int tick_count;
    struct tick ticks[MAX_TICKS];
};

/* Covers the values from `least` to `most` with a margin, in up to `steps` even steps or in
 * decades. The caller sets the places, and must be in the C locale. */
void scale_init(struct scale *scale, bool logarithmic, double least, double most, int steps);
double scale_place(const struct scale *scale, double value);

#endif
