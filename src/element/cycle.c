#include "element/cycle.h"

#include "base/vector.h"

void cycle_multiply_slopes(const struct cycle *cycle, const struct spring *spring,
                           const struct signals *direction, const struct signals *change)
{
    const int width = spring->law->width;
    const struct slope *slope = &cycle->slopes[spring->entry];
    if (slope->uniform) {
        series_clear(signal_at(change, spring->port));
        series_add(slope->series.re[0], signal_at(direction, spring->port),
                   signal_at(change, spring->port));
        return;
    }
    struct transform *transform = cycle->exact;
    const int size = transform_size(transform);
    for (int j = 0; j < width; j++)
        transform_to_samples(transform, signal_at(direction, spring->port + j),
                             cycle->strain_samples + j * cycle->stride);
    for (int i = 0; i < width; i++) {
        vector_clear(size, cycle->force_samples);
        for (int j = 0; j < width; j++)
            vector_add_product(size, slope[i * width + j].samples,
                               cycle->strain_samples + j * cycle->stride, cycle->force_samples);
        transform_to_series(transform, cycle->force_samples, signal_at(change, spring->port + i));
    }
}
