/* The undamped nonlinear normal mode.
 *
 * An orbit makes the mean Lagrangian L stationary, and its period is d/dE of the action. Harmonics
 * that are left out would add δL = ¼ Σ f_kᵀ G_k f_k, so that at a given energy
 *
 *     |δω/ω| = |ω · d(δL/ω)/dE|.
 *
 * The derivative is taken along the family's tangent. Terms alternate in sign, and their sum may
 * vanish by chance; the estimate is the largest of the sums from H on, from H + 1 on, and so on. */
#include "problem/tail.h"

#include "base/bounds.h"
#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"

static void find_captor(const struct equations *equations, double step, double energy_rate,
                        struct point *point)
{
    point->capture = 0;
    for (int k = 1; k <= equations->resolution.harmonics; k++) {
        const double growth = (equations->probe.inertia[k] - equations->response.inertia[k]) / step;
        const double capture = fabs(growth * k * k * equations->tuning.omega2 / (2 * energy_rate));
        if (k != equations->tuning.lead && capture > point->capture) {
            point->capture = capture;
            point->captor = k;
        }
    }
}

/* The force and its rate at the harmonics that are left out, and sums over the modes there. */
struct tail {
    int first, last; /* harmonics */
    struct signals force, rate;
    struct signals observed; /* its response */
    double *terms;           /* of ω·d(δL/ω) */
    double *work;
};

static bool make_tail(struct balance *balance, struct tail *tail)
{
    struct equations *equations = &balance->equations;
    const struct resolution resolution = equations->resolution;
    const size_t ports = equations->strain.count;
    const int last = tail_end(equations);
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

/* The springs' mean slope moves a mode's pole, where it is weak enough to be added. */
static double shifted_stiffness(const struct equations *equations, size_t mode)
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

/* The largest of |coefficient_k|·k^power in the upper half of a series. */
static double decay_constant(struct series series, int power)
{
    double largest = 0;
    for (int k = series.harmonics / 2; k <= series.harmonics; k++) {
        const double size =
            (fabs(series.re[k]) + (series.im ? fabs(series.im[k]) : 0)) * k * (power == 2 ? k : 1);
        largest = size > largest ? size : largest;
    }
    return largest;
}

/* A mode's term is linear / δ + quadratic / δ², when the nearest harmonic is δ·ω from it. */
struct spike {
    double linear, quadratic;
};

/* A kinked force falls as sizes[port] / k², and its rate as rates[port] / k. The terms have half of
 * each bound: the mean of a squared cosine. */
static struct spike spike_of(const struct equations *equations, size_t mode, double k,
                             double log_omega2_rate)
{
    const struct basis *basis = equations->receptance.basis;
    const double *sizes = equations->port_work;
    const double *rates = sizes + basis->ports;
    double force = 0;
    double rate = 0;
    for (int i = 0; i < basis->ports; i++) {
        force += square(basis->strain[mode * basis->ports + i] * sizes[i]);
        rate += square(basis->strain[mode * basis->ports + i] * rates[i]);
    }
    const double q = sqrt(force) / (2 * k * k * k * equations->tuning.omega2);
    return (struct spike){q * sqrt(rate) / (4 * k),
                          square(q * k) * equations->tuning.omega2 * fabs(log_omega2_rate) / 8};
}

/* Beyond the tail only a mode that a harmonic happens to hit matters: this adds those to the error,
 * and raises `enough` past each that exceeds the tolerance. Where the poles are not to be trusted,
 * nobody can say which are hit; the basis's error is the level that they exceed at one frequency in
 * ten, which three times that exceed at about one in twenty. */
static void add_spikes(const struct equations *equations, const struct tail *tail,
                       double log_omega2_rate, double scale, double tolerance,
                       struct accuracy *accuracy)
{
    const double chance = 0.1;
    const struct receptance *receptance = &equations->receptance;
    const struct basis *basis = receptance->basis;
    const double omega2 = equations->tuning.omega2;
    const double lowest = fmin(square(tail->last) * omega2, square(basis->trusted_omega));
    /* Until ω is nearly right, it cannot be said which are hit. */
    const bool sharp = accuracy->harmonics * tail->last < 1e-4;
    struct spike doubtful = {0, 0};
    int a = receptance->active_count - 1;
    for (int i = 0; i < basis->ports && basis->omega2[receptance->active[a]] > lowest; i++) {
        equations->port_work[i] = decay_constant(signal_at(&tail->force, i), 2);
        equations->port_work[basis->ports + i] = decay_constant(signal_at(&tail->rate, i), 1);
    }
    for (; a >= 0 && basis->omega2[receptance->active[a]] > lowest; a--) {
        const size_t mode = receptance->active[a];
        const double ratio = sqrt(shifted_stiffness(equations, mode) / omega2);
        const double detuning = fabs(ratio - round(ratio));
        const struct spike spike = spike_of(equations, mode, ratio, log_omega2_rate);
        if (basis->omega2[mode] > square(basis->trusted_omega)) {
            doubtful.linear += 2 * spike.linear / chance;
            doubtful.quadratic += 2 * sqrt(spike.quadratic) / chance;
            continue;
        }
        const double term = scale * (spike.linear + spike.quadratic / detuning) / detuning;
        accuracy->harmonics += term;
        if (term > tolerance / 2 && sharp)
            accuracy->enough =
                max_int(accuracy->enough, harmonics_above((int)fmin(ratio + 1, MAX_HARMONICS)));
    }
    accuracy->basis = scale / MARGIN * (doubtful.linear + square(doubtful.quadratic));
}

/* Unless the energy or the amplitude is given, the error is the distance from the curve of ln ω
 * against ln E, which stays finite at folds. */
static double energy_rate(const struct equations *equations, const struct tangent *tangent)
{
    if (equations->goals[0].kind == GOAL_ENERGY)
        return fabs(tangent->energy);
    if (equations->goals[0].kind == GOAL_AMPLITUDE)
        return fmin(fabs(tangent->energy), 2 * equations->energy * fabs(tangent->log_amplitude));
    return hypot(tangent->energy, equations->energy * tangent->log_omega2 / 2);
}

static nnm_status estimate(struct balance *balance, struct point *point, double tolerance,
                           struct pool *scratch, struct accuracy *accuracy)
{
    (void)scratch;
    struct equations *equations = &balance->equations;
    struct tangent tangent;
    struct tail tail;
    TRY(find_tangent(balance, &tangent));
    find_captor(equations, tangent.step, tangent.energy, point);
    if (!make_tail(balance, &tail))
        return NNM_NO_MEMORY;
    for (int k = tail.first; k <= tail.last;)
        k = add_block(equations, &tail, k, tangent.log_omega2);
    add_flexibility(equations, &tail);

    const double scale = MARGIN / energy_rate(equations, &tangent);
    vector_scale(tail.last + 1, scale, tail.terms, tail.terms);
    take_envelope(tail.terms, tail.first, tail.last);
    /* At a given amplitude, the amplitude's own truncation moves the point along the curve. */
    if (equations->goals[0].kind == GOAL_AMPLITUDE)
        add_amplitude_error(equations, signal_at(&tail.observed, 0), tail.first,
                            fabs(tangent.log_omega2 / (2 * tangent.log_amplitude)), tail.terms,
                            tail.work);

    const struct signals direction =
        equations_strain(equations, balance->step, equations->probe_strain);
    accuracy->enough = enough_harmonics(tail.terms, tail.first - 1, tail.last, tolerance);
    accuracy->harmonics = tail.terms[tail.first];
    add_spikes(equations, &tail, tangent.log_omega2, scale, tolerance, accuracy);
    accuracy->aliasing = aliased_work(equations, &direction) * scale / MARGIN;
    accuracy->slope = tangent.log_omega2 * equations->energy / (2 * tangent.energy);
    accuracy->amplitude = amplitude_error(equations, signal_at(&tail.observed, 0));
    struct shift hardened;
    TRY(find_hardening_shift(balance, &hardened));
    accuracy->softness = mode_miss(equations, &tangent, hardened);
    return NNM_OK;
}

const struct problem_kind free_mode = {.estimate = estimate};
