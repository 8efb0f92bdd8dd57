#include "linear/projection.h"

#include <stdbool.h>
#include <stddef.h>

#include "base/maths.h"
#include "base/parallel.h"
#include "base/simd.h"
#include "base/vector.h"

/* Vectors of the set that are read side by side, over rows that stay in the nearest cache. */
enum { GROUP = 4, SLAB = 1024 };
/* An overlap below this share of a vector's length is not worth a second reading of the set. */
static const double NEGLIGIBLE = 2e-14;

VECTORISED static void measure_group(int rows, const double *group, size_t stride,
                                     const double *part, double *overlap)
{
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
#pragma omp simd reduction(+ : first, second, third, fourth)
    for (int i = 0; i < rows; i++) {
        first += group[i] * part[i];
        second += group[stride + i] * part[i];
        third += group[2 * stride + i] * part[i];
        fourth += group[3 * stride + i] * part[i];
    }
    overlap[0] += first;
    overlap[1] += second;
    overlap[2] += third;
    overlap[3] += fourth;
}

VECTORISED static void subtract_group(int rows, const double *group, size_t stride,
                                      const double *restrict overlap, double *restrict part)
{
#pragma omp simd
    for (int i = 0; i < rows; i++)
        part[i] -= overlap[0] * group[i] + overlap[1] * group[stride + i] +
                   overlap[2] * group[2 * stride + i] + overlap[3] * group[3 * stride + i];
}

struct projection {
    int size, known, count;
    const double *set;
    double *block, *overlap;
    double negligible;
};

static void measure(void *context, int worker, int group)
{
    (void)worker;
    const struct projection *job = context;
    const size_t size = job->size;
    const size_t first = (size_t)group * GROUP;
    const int members = min_int(GROUP, job->known - (int)first);
    for (int row = 0; row < job->size; row += SLAB)
        for (size_t c = 0; c < (size_t)job->count; c++) {
            const int rows = min_int(SLAB, job->size - row);
            const double *vectors = job->set + first * size + row;
            double *overlap = job->overlap + c * job->known + first;
            if (members == GROUP)
                measure_group(rows, vectors, size, job->block + c * size + row, overlap);
            for (int k = 0; members < GROUP && k < members; k++)
                overlap[k] += vector_dot(rows, vectors + k * size, job->block + c * size + row);
        }
    bool matters = members < GROUP;
    for (size_t c = 0; c < (size_t)job->count && !matters; c++)
        matters = vector_norm(GROUP, job->overlap + c * job->known + first) > job->negligible;
    for (size_t c = 0; c < (size_t)job->count && !matters; c++)
        vector_clear(GROUP, job->overlap + c * job->known + first);
}

static void subtract(void *context, int worker, int slab)
{
    (void)worker;
    const struct projection *job = context;
    const size_t size = job->size;
    const size_t row = (size_t)slab * SLAB;
    const int rows = min_int(SLAB, job->size - (int)row);
    for (size_t first = 0; first < (size_t)job->known; first += GROUP)
        for (size_t c = 0; c < (size_t)job->count; c++) {
            const int members = min_int(GROUP, job->known - (int)first);
            const double *vectors = job->set + first * size + row;
            const double *overlap = job->overlap + c * job->known + first;
            if (members == GROUP && vector_norm(GROUP, overlap) != 0)
                subtract_group(rows, vectors, size, overlap, job->block + c * size + row);
            for (int k = 0; members < GROUP && k < members; k++)
                vector_add(rows, -overlap[k], vectors + k * size, job->block + c * size + row);
        }
}

void project_out(int size, int known, const double *set, int count, double *block, double *overlap,
                 int threads)
{
    struct projection job = {size, known, count, set, block, overlap, INFINITY};
    for (size_t c = 0; c < (size_t)count; c++)
        job.negligible = fmin(job.negligible, NEGLIGIBLE * vector_norm(size, block + c * size));
    vector_clear(count * known, overlap);
    parallel_run(threads, (known + GROUP - 1) / GROUP, measure, &job);
    parallel_run(known > GROUP ? threads : 1, (size + SLAB - 1) / SLAB, subtract, &job);
}
