#include "problem/lagrangian.h"

#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"

static bool make_tail(struct balance *balance, int last, struct tail *tail)
{
    struct equations *equations = &balance->equations;
    const struct resolution resolution = equations->resolution;
    const size_t ports = equations->strain.count;
    const size_t length = (size_t)resolution.parts * (last + 1);
    const size_t needed = (ports + 4) * length;
    if (needed > balance->tail_capacity) {
        pool_release(&balance->tail_pool);
        balance->tail_numbers = TAKE(&balance->tail_pool, double, needed);
        balance->tail_capacity = balance->tail_numbers ? needed : 0;
    }
    if (!balance->tail_numbers || !force_prepare(&balance->tail, resolution, last))
        return false;

    double *numbers = balance->tail_numbers;
    vector_clear(2 * (int)length, numbers);
    *tail = (struct tail){resolution.harmonics + 1,
                          last,
                          balance->tail.value,
                          {(int)ports, last, resolution.parts, numbers + 4 * length},
                          {1, last, resolution.parts, numbers},
                          numbers + length,
                          numbers + 2 * length};
    const struct signals direction =
        equations_strain(equations, balance->step, equations->probe_strain);
    force_evaluate(&balance->tail, &equations->tuning, &equations->strain, true);
    force_differentiate(&balance->tail, &direction, &tail->rate);
    equations->operations += equations->cost * last / resolution.harmonics;
    return true;
}

double shifted_stiffness(const struct equations *equations, size_t mode)
{
    const struct springs *springs = &equations->structure->springs;
    const struct basis *basis = equations->structure->basis;
    const double *strain = basis->strain + mode * basis->ports;
    double shift = 0;
    for (int e = 0; e < springs->entries; e++)
        shift += strain[springs->row[e]] * strain[springs->column[e]] *
                 equations->force.slopes[e].series.re[0];
    return basis->omega2[mode] + (fabs(shift) < basis->omega2[mode] / 2 ? shift : 0);
}

/* One block of the tail: its force and the force's rate [ports][BLOCK], and its sums. */
struct slice {
    const struct block *block;
    double omega2, log_omega2_rate;
    const double *force, *rate;
    double terms[BLOCK], observed[BLOCK];
};

/* For a force f with rate df, and a receptance with this gain and slope by Ω². */
VECTOR_PART void add_terms(struct slice *slice, const double *gain, const double *slope,
                           const double *f, const double *other, const double *df)
{
#pragma omp simd
    for (int k = 0; k < BLOCK; k++) {
        const double frequency2 = square(slice->block->first + k) * slice->omega2;
        slice->terms[k] +=
            f[k] * (gain[k] * df[k] / 2 +
                    slice->log_omega2_rate * other[k] * (slope[k] * frequency2 / 4 - gain[k] / 8));
    }
}

VECTOR_PART void add_far(const struct blocks *blocks, struct slice *slice)
{
    const size_t ports = blocks->receptance->basis->ports;
    double gain[BLOCK];
    double slope[BLOCK];
    for (size_t from = 0; from < ports; from++) {
        const double *f = slice->force + from * BLOCK;
        for (size_t to = 0; to < ports; to++) {
            block_far_gain(blocks, slice->block, (int)to, (int)from, slice->omega2, gain, slope);
            add_terms(slice, gain, slope, f, slice->force + to * BLOCK, slice->rate + to * BLOCK);
        }
        block_far_gain(blocks, slice->block, (int)ports, (int)from, slice->omega2, gain, slope);
        for (int k = 0; k < BLOCK; k++)
            slice->observed[k] -= gain[k] * f[k];
    }
}

/* A pole beyond the trusted frequency is not a real one, so it is blurred over a harmonic. */
VECTOR_PART void add_near(const struct equations *equations, size_t mode, struct slice *slice)
{
    const struct basis *basis = equations->receptance.basis;
    const double stiffness = shifted_stiffness(equations, mode);
    const double blur =
        basis->omega2[mode] > square(basis->trusted_omega) ? 4 * stiffness * slice->omega2 : 0;
    const double shape = observed_shape(&equations->receptance, mode);
    double p[BLOCK] = {0};
    double dp[BLOCK] = {0};
    double gain[BLOCK];
    double slope[BLOCK];
    for (size_t i = 0; i < (size_t)basis->ports; i++) {
        const double strain = basis->strain[mode * basis->ports + i];
#pragma omp simd
        for (int k = 0; k < BLOCK; k++) {
            p[k] += strain * slice->force[i * BLOCK + k];
            dp[k] += strain * slice->rate[i * BLOCK + k];
        }
    }
#pragma omp simd
    for (int k = 0; k < BLOCK; k++) {
        const double distance = stiffness - square(slice->block->first + k) * slice->omega2;
        gain[k] = distance / (distance * distance + blur + DBL_MIN);
        slope[k] = gain[k] * gain[k];
        slice->observed[k] -= shape * gain[k] * p[k];
    }
    add_terms(slice, gain, slope, p, p, dp);
}

/* Adds the harmonics from `first` to the end of its block, and returns the next. */
VECTORISED static int add_block(const struct equations *equations, struct tail *tail, int first,
                                double log_omega2_rate)
{
    const struct blocks *blocks = &equations->receptance.blocks;
    const struct block *block = blocks_at(blocks, first, equations->tuning.omega2);
    const int count = min_int(block->first + BLOCK, tail->last + 1) - first;
    for (int part = 0; part < tail->force.parts; part++) {
        struct slice slice = {block, equations->tuning.omega2, log_omega2_rate, blocks->forces,
                              .rate = blocks->strains};
        block_load(block, &tail->force, part, blocks->forces);
        block_load(block, &tail->rate, part, blocks->strains);
        if (block->has_far)
            add_far(blocks, &slice);
        for (int a = block->near_first; a < block->near_end; a++)
            add_near(equations, equations->receptance.active[a], &slice);
        vector_add(count, 1, slice.terms + first - block->first, tail->terms + first);
        vector_add(count, 1, slice.observed + first - block->first,
                   tail->observed.data + (size_t)part * (tail->last + 1) + first);
    }
    return first + count;
}

static void add_flexibility(const struct equations *equations, struct tail *tail)
{
    const struct receptance *receptance = &equations->receptance;
    const struct basis *basis = receptance->basis;
    const int length = tail->last + 1;
    const int count = length - tail->first;
    for (int i = 0; i < basis->ports; i++) {
        const double shape = observed_static_shape(receptance, i);
        for (int part = 0; part < tail->force.parts; part++) {
            const size_t offset = (size_t)part * length + tail->first;
            const double *force = signal_at(&tail->force, i).re + offset;
            vector_add(count, -shape, force, tail->observed.data + offset);
            for (int j = 0; j < basis->ports; j++) {
                const double left_out = basis->flexibility[(size_t)i * basis->ports + j] -
                                        (i == j ? equations->compliance[i] : 0);
                if (left_out == 0)
                    continue;
                vector_scale(count, left_out / 2, signal_at(&tail->rate, j).re + offset,
                             tail->work);
                vector_add_product(count, force, tail->work, tail->terms + tail->first);
            }
        }
    }
}

bool weigh_tail(struct balance *balance, int last, double log_omega2_rate, struct tail *tail)
{
    if (!make_tail(balance, last, tail))
        return false;
    for (int k = tail->first; k <= tail->last;)
        k = add_block(&balance->equations, tail, k, log_omega2_rate);
    add_flexibility(&balance->equations, tail);
    return true;
}
