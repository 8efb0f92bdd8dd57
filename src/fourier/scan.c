#include "fourier/scan.h"

#include "base/maths.h"
#include "base/simd.h"

enum { MAX_POLISH = 60, CHUNK = 32 };

VECTORISED static void find_range(int count, const double *samples, double *lowest, double *highest)
{
    double low = samples[0];
    double high = samples[0];
#pragma omp simd reduction(min : low) reduction(max : high)
    for (int i = 0; i < count; i++) {
        low = samples[i] < low ? samples[i] : low;
        high = samples[i] > high ? samples[i] : high;
    }
    *lowest = low;
    *highest = high;
}

static double cell_width(const struct scan *scan)
{
    return 2 * PI / scan->size;
}

struct scan scan_series(struct transform *transform, struct series series, double *samples,
                        double *work)
{
    const int size = transform_size(transform);
    struct scan scan = {series, samples, size, series.im ? size : size / 2, .work = work};
    transform_to_samples(transform, series, samples);
    samples[size] = samples[0];
    scan.wobble = series_curvature(series) * square(cell_width(&scan)) / 8;
    find_range(scan.cells + 1, samples, &scan.lowest, &scan.highest);
    return scan;
}

struct scan scan_odd_series(struct transform *half, struct series series, double *samples,
                            double *work)
{
    const int cells = transform_size(half);
    struct scan scan = {series, samples, 2 * cells, cells, .work = work};
    transform_odd_to_samples(half, series, samples);
    /* The neighbours of the two ends. */
    samples[cells] = -samples[0];
    samples[cells + 1] = -samples[1];
    samples[2 * cells - 1] = -samples[cells - 1];
    scan.wobble = series_curvature(series) * square(cell_width(&scan)) / 8;
    find_range(scan.cells + 1, samples, &scan.lowest, &scan.highest);
    return scan;
}

/* Sample i, counted round the period. */
static double sample(const struct scan *scan, int i)
{
    return scan->samples[i < 0 ? i + scan->size : i > scan->size ? i - scan->size : i];
}

/* Each step solves the local parabola, which stays accurate where a contact barely closes. */
static double polish_root(const struct scan *scan, double level, struct extreme from,
                          struct extreme to, double share)
{
    const bool rising = to.value > from.value;
    double low = from.angle;
    double high = to.angle;
    double angle = low + (high - low) * share;
    for (int i = 0; i < MAX_POLISH; i++) {
        const struct jet jet = series_at(scan->series, angle, scan->work);
        const double value = jet.value - level;
        *((value > 0) == rising ? &high : &low) = angle;
        const double root = sqrt(square(jet.first) - 2 * value * jet.second);
        const double step = value == 0 ? 0 : -2 * value / (jet.first + (rising ? root : -root));
        const bool inside = angle + step >= low && angle + step <= high;
        angle = inside ? angle + step : (low + high) / 2;
        /* Convergence is cubic, and the force's error is the square of the angle's. */
        if ((inside && fabs(step) < 1e-3 * cell_width(scan)) || high - low < 1e-14)
            break;
    }
    return angle;
}

double scan_root(const struct scan *scan, double level, struct extreme from, struct extreme to)
{
    return polish_root(scan, level, from, to, from.value / (from.value - to.value));
}

/* The share of cell i at which it crosses, by one Newton step on the cubic through four samples.
 * That mostly leaves the series one step to take. */
static double guess_crossing(const struct scan *scan, int i, double before, double after)
{
    const double t = before / (before - after);
    const double rise = after - before;
    const double bends[] = {rise - (sample(scan, i) - sample(scan, i - 1)),
                            sample(scan, i + 2) - sample(scan, i + 1) - rise};
    const double bend = ((2 - t) * bends[0] + (1 + t) * bends[1]) / 6;
    const double better = t + t * (1 - t) * bend / (rise + (2 * t - 1) * bend);
    return better > 0 && better < 1 ? better : t;
}

/* The peak of sign·series in [low, high], from a start at which it curves downwards. */
static struct extreme polish_peak(const struct scan *scan, double sign, double low, double high,
                                  double angle)
{
    struct extreme peak = {angle, 0};
    for (int i = 0; i < MAX_POLISH; i++) {
        const struct jet jet = series_at(scan->series, peak.angle, scan->work);
        const double step = -jet.first / jet.second;
        peak.value = jet.value;
        if (sign * jet.second < 0 && fabs(step) < 1e-5 * cell_width(scan))
            return (struct extreme){peak.angle + step, jet.value + jet.first * step / 2};
        *(sign * jet.first > 0 ? &low : &high) = peak.angle;
        if (high - low < 1e-9 * cell_width(scan))
            break;
        const double next = peak.angle + step;
        peak.angle = sign * jet.second < 0 && next > low && next < high ? next : (low + high) / 2;
    }
    return peak;
}

/* The peak of sign·series beside sample i, which is at least as high as its neighbours. */
static struct extreme peak_beside(const struct scan *scan, double sign, int i)
{
    const double width = cell_width(scan);
    const double before = sample(scan, i - 1) - sample(scan, i);
    const double after = sample(scan, i + 1) - sample(scan, i);
    const double offset = before + after == 0 ? 0 : (before - after) / (2 * (before + after));
    const struct extreme peak =
        polish_peak(scan, sign, (i - 1) * width, (i + 1) * width, (i + offset) * width);
    return sign * peak.value >= sign * sample(scan, i)
               ? peak
               : (struct extreme){i * width, sample(scan, i)};
}

static bool is_peak(const struct scan *scan, double sign, int i)
{
    const double here = sign * sample(scan, i);
    return here > sign * sample(scan, i - 1) && here >= sign * sample(scan, i + 1);
}

/* On a slope a peak need not show in the samples. This is where the cubic through four of them has
 * one in cell i that comes near the level, as a share of the cell; or NaN. */
static double shoulder_in(const struct scan *scan, double level, double sign, int i)
{
    double y[4];
    for (int n = 0; n < 4; n++)
        y[n] = sign * (sample(scan, i + n - 1) - level);
    const double bends[] = {y[0] - 2 * y[1] + y[2], y[1] - 2 * y[2] + y[3]};
    const double slope = y[2] - y[1] - (2 * bends[0] + bends[1]) / 6;
    const double twist = bends[1] - bends[0];
    const double t = 2 * slope / (sqrt(square(bends[0]) - 2 * slope * twist) - bends[0]);
    const double height = y[1] + t * (slope + t * (bends[0] / 2 + t * twist / 6));
    return t > 0 && t < 1 && height > -(fabs(bends[0]) + fabs(bends[1])) / 16 ? t : NAN;
}

/* Both ends of cell i are on one side of the level, and close to it: is there a visit between? */
static int hidden_visit(const struct scan *scan, double level, int i, struct extreme from,
                        struct extreme to, struct crossing *crossings)
{
    const double sign = from.value > 0 ? -1 : 1;
    const int nearer = sign * to.value > sign * from.value ? i + 1 : i;
    const bool shows = is_peak(scan, sign, nearer);
    const double share = shows ? 0 : shoulder_in(scan, level, sign, i);
    if (isnan(share))
        return 0;
    struct extreme peak = shows ? peak_beside(scan, sign, nearer)
                                : polish_peak(scan, sign, from.angle, to.angle,
                                              from.angle + share * cell_width(scan));
    peak.value -= level;
    if (!(sign * peak.value > 0 && peak.angle > from.angle && peak.angle < to.angle))
        return 0;
    crossings[0] = (struct crossing){scan_root(scan, level, from, peak), sign > 0};
    crossings[1] = (struct crossing){scan_root(scan, level, peak, to), sign < 0};
    return 2;
}

static int cross_cell(const struct scan *scan, double level, int i, struct crossing *crossings)
{
    const double before = scan->samples[i] - level;
    const double after = scan->samples[i + 1] - level;
    const bool crosses = (before > 0) != (after > 0);
    if (!crosses && fabs(before) >= scan->wobble && fabs(after) >= scan->wobble)
        return 0;
    const struct extreme from = {i * cell_width(scan), before};
    const struct extreme to = {(i + 1) * cell_width(scan), after};
    if (!crosses)
        return hidden_visit(scan, level, i, from, to, crossings);
    const double share = guess_crossing(scan, i, before, after);
    crossings[0] = (struct crossing){polish_root(scan, level, from, to, share), after > 0};
    return 1;
}

/* Whether all the samples are on one side of a level, by more than a margin. */
static inline bool keeps_clear(int count, const double *samples, double level, double margin)
{
    const double side = samples[0] > level ? 1 : -1;
    long near = 0;
    for (int i = 0; i < count; i++)
        near |= side * (samples[i] - level) <= margin;
    return near == 0;
}

VECTORISED int scan_crossings(const struct scan *scan, double level, struct crossing *crossings)
{
    int count = 0;
    for (int first = 0; first < scan->cells; first += CHUNK) {
        const int end = min_int(first + CHUNK, scan->cells);
        if (keeps_clear(end - first + 1, scan->samples + first, level, scan->wobble))
            continue;
        for (int i = first; i < end; i++)
            count += cross_cell(scan, level, i, crossings + count);
    }
    return count;
}

struct extreme scan_extreme(const struct scan *scan, double sign)
{
    const double threshold = (sign > 0 ? scan->highest : -scan->lowest) - scan->wobble;
    struct extreme best = {0, scan->samples[0]};
    for (int i = 0; i <= scan->cells; i++) {
        if (sign * scan->samples[i] < threshold || !is_peak(scan, sign, i))
            continue;
        const struct extreme peak = peak_beside(scan, sign, i);
        if (sign * peak.value > sign * best.value)
            best = peak;
    }
    return best;
}

struct extreme scan_nearest_peak(const struct scan *scan, double level)
{
    struct extreme nearest = {0, NAN};
    for (int i = 0; i <= scan->cells; i++) {
        const double sign = scan->samples[i] > sample(scan, i - 1) ? 1 : -1;
        const double distance = fabs(nearest.value - level);
        if (!is_peak(scan, sign, i) || fabs(scan->samples[i] - level) > distance + scan->wobble)
            continue;
        const struct extreme peak = peak_beside(scan, sign, i);
        nearest = fabs(peak.value - level) > distance ? nearest : peak;
    }
    return nearest;
}
