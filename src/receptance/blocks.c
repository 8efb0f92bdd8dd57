#include "receptance/blocks.h"

#include <limits.h>

#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"
#include "receptance/receptance.h"

/* A mode is far if it is at least FAR radii from the centre; FAR^−TERMS is then near rounding. */
enum { FAR = 4, TERMS = 24, SLACK = 4 };

static size_t series_size(const struct basis *basis)
{
    return ((size_t)basis->ports + 1) * basis->ports * TERMS;
}

/* The series cost about as much as this many modes. For many ports they would not fit. */
static int worth_from(const struct receptance *receptance)
{
    return receptance->many ? INT_MAX : 3 + 3 * receptance->basis->ports;
}

static double weight(const struct receptance *receptance, size_t mode, int to, int from)
{
    const struct basis *basis = receptance->basis;
    const double *strain = basis->strain + mode * basis->ports;
    return strain[from] * (to < basis->ports ? strain[to] : observed_shape(receptance, mode));
}

void blocks_init(struct blocks *blocks, struct pool *pool, const struct receptance *receptance,
                 int harmonics)
{
    const struct basis *basis = receptance->basis;
    const int count = harmonics / BLOCK + 1;
    const size_t size = receptance->active_count > worth_from(receptance) ? series_size(basis) : 0;
    double *series = pool_doubles(pool, count, size);
    *blocks = (struct blocks){
        receptance, TAKE(pool, struct block, count),
        pool_doubles(pool, receptance->many ? 0 : basis->ports + 1, basis->ports),
        pool_doubles(pool, basis->ports, BLOCK), pool_doubles(pool, basis->ports, BLOCK)};
    if (pool->failed)
        return;
    for (int b = 0; b < count; b++)
        blocks->block[b] = (struct block){.first = b * BLOCK + 1, .series = series + b * size};
    for (int a = 0; a < receptance->active_count && !receptance->many; a++) {
        const int mode = receptance->active[a];
        for (int to = 0; to <= basis->ports && mode >= basis->rigid; to++)
            for (int from = 0; from < basis->ports; from++)
                blocks->statics[to * basis->ports + from] +=
                    weight(receptance, mode, to, from) / basis->omega2[mode];
    }
}

/* 1 / (ω_j² − centre − radius·t), in powers of t */
VECTORISED static void add_far_mode(const struct receptance *receptance, int mode,
                                    struct block *block)
{
    const int ports = receptance->basis->ports;
    const double inverse = 1 / (receptance->basis->omega2[mode] - block->centre);
    double powers[TERMS] = {inverse};
    /* Stopping early also keeps the powers from becoming subnormal, and slow. */
    int terms = 1;
    for (; terms < TERMS && fabs(powers[terms - 1]) > 1e-15 * fabs(inverse); terms++)
        powers[terms] = powers[terms - 1] * block->radius * inverse;
    block->terms = max_int(block->terms, terms);
    for (int pair = 0; pair < (ports + 1) * ports; pair++) {
        const double factor = weight(receptance, mode, pair / ports, pair % ports);
#pragma omp simd
        for (int n = 0; n < TERMS; n++)
            block->series[pair * TERMS + n] += factor * powers[n];
    }
}

static void build(const struct receptance *receptance, struct block *block, double omega2)
{
    const struct basis *basis = receptance->basis;
    const double low = square(0.99 * fmax(block->first - SLACK, 0)) * omega2;
    const double high = square(1.01 * (block->first + BLOCK + SLACK)) * omega2;
    const int count = receptance->active_count;
    block->centre = (low + high) / 2;
    block->radius = (high - low) / 2;
    int first = 0;
    while (first < count &&
           basis->omega2[receptance->active[first]] < block->centre - FAR * block->radius)
        first++;
    int end = first;
    while (end < count &&
           basis->omega2[receptance->active[end]] < block->centre + FAR * block->radius)
        end++;
    block->has_far = count - (end - first) > worth_from(receptance);
    block->near_first = block->has_far ? first : 0;
    block->near_end = block->has_far ? end : count;
    if (!block->has_far)
        return;
    block->terms = 0;
    vector_clear((int)series_size(basis), block->series);
    for (int a = 0; a < count; a++)
        if (a < first || a >= end)
            add_far_mode(receptance, receptance->active[a], block);
}

const struct block *blocks_at(const struct blocks *blocks, int harmonic, double omega2)
{
    struct block *block = &blocks->block[(harmonic - 1) / BLOCK];
    const double low = square(block->first) * omega2;
    const double high = square(block->first + BLOCK - 1) * omega2;
    if (!(low >= block->centre - block->radius && high <= block->centre + block->radius &&
          high > block->centre))
        build(blocks->receptance, block, omega2);
    return block;
}

VECTORISED void block_far_gain(const struct blocks *blocks, const struct block *block, int to,
                               int from, double omega2, double gain[BLOCK], double slope[BLOCK])
{
    const double *series =
        block->series + ((size_t)to * blocks->receptance->basis->ports + from) * TERMS;
    const double inverse = 1 / block->radius;
    /* Horner's rule for the whole block at once, which the compiler keeps in registers. */
    double t[BLOCK];
    double value[BLOCK] = {0};
    double derivative[BLOCK] = {0};
    for (int k = 0; k < BLOCK; k++)
        t[k] = (square(block->first + k) * omega2 - block->centre) * inverse;
    for (int n = block->terms - 1; n >= 0; n--) {
#pragma omp simd
        for (int k = 0; k < BLOCK; k++) {
            derivative[k] = derivative[k] * t[k] + value[k];
            value[k] = value[k] * t[k] + series[n];
        }
    }
    for (int k = 0; k < BLOCK; k++) {
        gain[k] = value[k];
        slope[k] = derivative[k] * inverse;
    }
}

double block_far_gain_at(const struct block *block, int entry, double frequency2)
{
    const double t = (frequency2 - block->centre) / block->radius;
    double value = 0;
    for (int n = block->terms - 1; n >= 0; n--)
        value = value * t + block->series[entry * TERMS + n];
    return value;
}

void block_load(const struct block *block, const struct signals *signals, int part, double *rows)
{
    const int count = min_int(BLOCK, signals->harmonics + 1 - block->first);
    for (size_t i = 0; i < (size_t)signals->count; i++) {
        vector_copy(count,
                    signal_at(signals, (int)i).re + (size_t)part * (signals->harmonics + 1) +
                        block->first,
                    rows + i * BLOCK);
        vector_clear(BLOCK - count, rows + i * BLOCK + count);
    }
}
