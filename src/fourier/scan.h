/* Where a series crosses a level, and its extremes: samples bracket them, the series itself
 * polishes them. A cosine series is scanned over half a period. */
#ifndef NNM_FOURIER_SCAN_H
#define NNM_FOURIER_SCAN_H

#include <stdbool.h>

#include "fourier/transform.h"

struct scan {
    struct series series;
    const double *samples;
    int size;               /* samples in a period */
    int cells;              /* intervals between samples that are scanned */
    double wobble;          /* the most that the series strays from the chord of a cell */
    double lowest, highest; /* of the samples */
    double *work;
};

struct crossing {
    double angle;
    bool rising;
};

struct extreme {
    double angle, value;
};

/* `samples` holds the transform's size plus one, and `work` 2(H + 1) numbers. */
struct scan scan_series(struct transform *transform, struct series series, double *samples,
                        double *work);

/* The same for odd harmonics alone, over half a period. */
struct scan scan_odd_series(struct transform *half, struct series series, double *samples,
                            double *work);

/* Lists them in order, at most two a cell, visits shorter than a cell included. The series counts
 * as above a level where it exceeds it. */
int scan_crossings(const struct scan *scan, double level, struct crossing *crossings);

/* Where the series meets a level between two angles, whose values are the series' less the level
 * and differ in sign. */
double scan_root(const struct scan *scan, double level, struct extreme from, struct extreme to);

/* The maximum for sign 1, the minimum for −1. */
struct extreme scan_extreme(const struct scan *scan, double sign);

/* The local maximum or minimum that comes closest to a level; its value is NaN if there is none. */
struct extreme scan_nearest_peak(const struct scan *scan, double level);

#endif
