#include "element/cycle.h"

#include "base/vector.h"

void cycle_rate_samples(struct transform *transform, struct series series, double *work,
                        double *samples)
{
    transform_to_samples(transform, series_derivative(series, work), samples);
}

double slope_of_mean(const struct slope *slope)
{
    double sum = slope->series.re[0] - slope->forgotten;
    for (int m = 0; m < slope->memory_count; m++)
        sum += slope->memories[m].gain * slope->memories[m].shape.re[0];
    return sum;
}

static void add_memories(const struct cycle *cycle, const struct slope *slope,
                         struct series direction, struct series change)
{
    for (const struct memory *memory = slope->memories;
         memory && memory < slope->memories + slope->memory_count; memory++)
        series_add(memory->gain * series_at(direction, memory->angle, cycle->work).value,
                   memory->shape, change);
}

static void to_samples(const struct cycle *cycle, struct series series, double *samples)
{
    if (cycle->half)
        transform_odd_to_samples(cycle->half, series, samples);
    else
        transform_to_samples(cycle->exact, series, samples);
}

struct scan cycle_scan(const struct cycle *cycle, struct series strain)
{
    return cycle->half ? scan_odd_series(cycle->half, strain, cycle->strain_samples, cycle->work)
                       : scan_series(cycle->exact, strain, cycle->strain_samples, cycle->work);
}

void cycle_to_series(const struct cycle *cycle, const double *samples, struct series series)
{
    if (cycle->half)
        transform_odd_to_series(cycle->half, samples, series);
    else
        transform_to_series(cycle->exact, samples, series);
}

static void multiply(const struct cycle *cycle, const struct spring *spring,
                     const struct signals *direction, const struct signals *change)
{
    const int width = spring->law->width;
    const struct slope *slope = &cycle->slopes[spring->entry];
    if (slope->uniform && width == 1) {
        series_clear(signal_at(change, spring->port));
        series_add(slope->series.re[0], signal_at(direction, spring->port),
                   signal_at(change, spring->port));
        return;
    }
    struct transform *transform = cycle->exact;
    const int size = transform_size(cycle->half ? cycle->half : transform);
    for (int j = 0; j < width; j++)
        to_samples(cycle, signal_at(direction, spring->port + j),
                   cycle->strain_samples + j * cycle->stride);
    for (int i = 0; i < width; i++) {
        vector_clear(size, cycle->force_samples);
        for (int j = 0; j < width; j++)
            vector_add_product(size, slope[i * width + j].samples,
                               cycle->strain_samples + j * cycle->stride, cycle->force_samples);
        for (int j = 0; slope->rate_samples && j < width; j++) {
            cycle_rate_samples(transform, signal_at(direction, spring->port + j), cycle->work,
                               cycle->spare_samples);
            vector_add_product(size, slope[i * width + j].rate_samples, cycle->spare_samples,
                               cycle->force_samples);
        }
        cycle_to_series(cycle, cycle->force_samples, signal_at(change, spring->port + i));
    }
}

void cycle_multiply_slopes(const struct cycle *cycle, const struct spring *spring,
                           const struct signals *direction, const struct signals *change)
{
    const int width = spring->law->width;
    multiply(cycle, spring, direction, change);
    for (int e = 0; spring->law->step && e < width * width; e++)
        add_memories(cycle, &cycle->slopes[spring->entry + e],
                     signal_at(direction, spring->port + e % width),
                     signal_at(change, spring->port + e / width));
}
