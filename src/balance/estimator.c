#include "balance/estimator.h"

#include "base/lu.h"
#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"
#include "receptance/oscillator.h"

/* Below this receptance times stiffness, the springs barely feel one another within a harmonic. */
static const double WEAK = 0.05;

/* A harmonic joins the lead block if its receptance times the variation of the slope is above
 * `strong`, until the block has `unknowns`: beyond that, more steps cost less than more factoring.
 */
static const struct {
    double strong;
    int unknowns, at_least;
} COUPLINGS[] = {[COUPLING_FEW] = {0.003, 12, 0}, [COUPLING_MANY] = {0.1, 128, 2}};

/* With many harmonics a step is dear, so the block grows until it costs about half of one. The
 * steps then correct little but the tail, and each gains a digit or two. */
static const double ENTRY_OPERATIONS = 150;

enum { MAX_FACTOR_ENTRIES = 1 << 24, LOW_HARMONICS = 16 };

/* An idle harmonic is held at 0. */
enum role { ROLE_DIAGONAL, ROLE_ALONE, ROLE_COUPLED, ROLE_IDLE };

void estimator_release(struct estimator *estimator)
{
    pool_release(&estimator->pool);
    pool_release(&estimator->store);
    pool_release(&estimator->band.pool);
    shared_release(&estimator->shared);
    *estimator = (struct estimator){0};
}

static bool is_shared(const struct estimator *estimator)
{
    return estimator->equations->structure->springs.many && estimator->coupling != COUPLING_ALL;
}

static bool reserve(struct estimator *estimator, struct equations *equations)
{
    const struct springs *springs = &equations->structure->springs;
    const size_t length = equations->capacity + 1;
    if (estimator->capacity >= equations->capacity)
        return true;
    struct pool *pool = &estimator->pool;
    pool_release(pool);
    estimator->equations = equations;
    estimator->stiffness = TAKE(pool, double, springs->entries);
    estimator->lambda = TAKE(pool, double, springs->ports);
    estimator->groups = TAKE(pool, struct group, length);
    estimator->diagonal.data = pool_doubles(pool, springs->ports, 2 * length);
    estimator->bound = pool_doubles(pool, springs->ports, length);
    estimator->strength = TAKE(pool, double, length);
    estimator->work = TAKE(pool, double, equations->most_unknowns + 2 * length);
    estimator->role = TAKE(pool, int, length);
    estimator->capacity = pool->failed ? 0 : equations->capacity;
    return !pool->failed;
}

static void choose_stiffness(struct estimator *estimator, double lambda)
{
    const struct springs *springs = &estimator->equations->structure->springs;
    for (int e = 0; e < springs->entries; e++) {
        const struct slope *slope = &estimator->equations->force.slopes[e];
        const double range = slope->greatest - slope->least;
        estimator->stiffness[e] =
            isnan(lambda) ? slope->series.re[0] : slope->least + lambda * range;
        if (springs->row[e] == springs->column[e])
            estimator->lambda[springs->row[e]] =
                !isnan(lambda) ? lambda
                : range > 0    ? clamp((estimator->stiffness[e] - slope->least) / range, 0, 1)
                               : 0;
    }
}

/* Receptance times the estimator's stiffness, or times the slope's variation about its mean. */
static void measure_strength(struct estimator *estimator, bool variation)
{
    const struct equations *equations = estimator->equations;
    const struct springs *springs = &equations->structure->springs;
    const int length = equations->resolution.harmonics + 1;
    vector_clear(length, estimator->strength);
    for (int e = 0; e < springs->entries; e++) {
        const struct series slope = equations->force.slopes[e].series;
        const double size =
            variation ? sqrt(fmax(0, series_mean_product(slope, slope) - square(slope.re[0])))
                      : fabs(estimator->stiffness[e]);
        vector_add(length, size, estimator->bound + (size_t)springs->row[e] * length,
                   estimator->strength);
        const struct series rate = equations->force.slopes[e].rate;
        const double viscosity = rate.re ? sqrt(series_mean_product(rate, rate)) : 0;
        for (int k = 0; viscosity > 0 && k < length; k++)
            estimator->strength[k] +=
                k * viscosity * estimator->bound[(size_t)springs->row[e] * length + k];
    }
}

static int unknowns_at(const struct equations *equations, int harmonic)
{
    const struct drive drive = equations_drive(equations);
    return (equations->strain.count + drive_terms_at(&drive, harmonic)) *
           equations->resolution.parts;
}

/* Where a spring opens, its harmonics couple through the receptance G / (1 + G·slope) that the
 * structure then has, which may be far greater than G. */
static void widen_bounds(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    const struct springs *springs = &equations->structure->springs;
    for (int e = 0; e < springs->entries; e++) {
        const double least = equations->force.slopes[e].least;
        if (springs->row[e] != springs->column[e] || !(least < 0))
            continue;
        const struct series gain = signal_at(&estimator->diagonal, springs->row[e]);
        double *bound = estimator->bound + (size_t)springs->row[e] * (gain.harmonics + 1);
        for (int k = 0; k <= gain.harmonics; k++) {
            const double im = gain.im ? gain.im[k] : 0;
            const double loop2 = square(1 + least * gain.re[k]) + square(least * im);
            bound[k] =
                fmax(bound[k], sqrt((square(gain.re[k]) + square(im)) / (loop2 + DBL_EPSILON)));
        }
    }
}

static void couple_strongest(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    const double strong = COUPLINGS[estimator->coupling].strong;
    const double room =
        clamp(sqrt(equations->cost / ENTRY_OPERATIONS), COUPLINGS[estimator->coupling].unknowns,
              COUPLINGS[COUPLING_MANY].unknowns);
    /* The band must not be cut where it holds a resonance. */
    const int highest = estimator->banded ? LOW_HARMONICS : equations->resolution.harmonics;
    widen_bounds(estimator);
    measure_strength(estimator, true);
    for (int t = 0; t < equations->term_count; t++) {
        const int harmonic = equations->terms[t].harmonic;
        estimator->strength[harmonic] += harmonic == 0 ? INFINITY : 2 * strong;
    }
    for (int size = equations->strain.count, taken = 0;
         size < room || taken < COUPLINGS[estimator->coupling].at_least; taken++) {
        int best = -1;
        double most = strong;
        for (int k = 0; k <= highest; k++)
            if (estimator->role[k] < ROLE_COUPLED && estimator->strength[k] > most) {
                most = estimator->strength[k];
                best = k;
            }
        if (best < 0)
            return;
        estimator->role[best] = ROLE_COUPLED;
        size += unknowns_at(equations, best);
    }
}

static void choose_roles(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    const int ports = equations->strain.count;
    double room = ports > 1 ? MAX_FACTOR_ENTRIES / square(2.0 * ports) : 0;
    const bool all = estimator->coupling == COUPLING_ALL;
    measure_strength(estimator, false);
    for (int k = 0; k <= equations->resolution.harmonics; k++)
        estimator->role[k] = equations->resolution.odd && k % 2 == 0        ? ROLE_IDLE
                             : all                                          ? ROLE_COUPLED
                             : estimator->strength[k] > WEAK && --room >= 0 ? ROLE_ALONE
                                                                            : ROLE_DIAGONAL;
    if (all)
        return;
    for (int t = 0; t < equations->term_count; t++)
        estimator->role[equations->terms[t].harmonic] = ROLE_ALONE;
    estimator->role[equations->start.lead] = ROLE_COUPLED;
    if (estimator->coupling != COUPLING_NONE)
        couple_strongest(estimator);
}

/* Lists each harmonic's strains and then its terms; a coefficient's parts are adjacent. */
static void list_unknowns(const struct equations *equations, struct group *group, bool scalars)
{
    const int parts = equations->resolution.parts;
    const int length = equations->resolution.harmonics + 1;
    int *next = group->unknowns;
    for (int h = 0; h < group->harmonic_count; h++) {
        const int k = group->harmonics[h];
        for (int row = 0; row < equations->strain.count * parts; row++)
            *next++ = row * length + k;
        for (int t = 0; t < equations->term_count; t++)
            for (int part = 0; equations->terms[t].harmonic == k && part < parts; part++)
                *next++ = equations->first_term + t * parts + part;
    }
    for (int s = 0; scalars && s < equations->scalar_count; s++)
        *next++ = equations->first_scalar + s;
}

static void size_groups(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    struct group *groups = estimator->groups;
    groups[0] = (struct group){.size = equations->scalar_count};
    estimator->group_count = 1;
    for (int k = 0; k <= equations->resolution.harmonics; k++) {
        if (estimator->role[k] == ROLE_ALONE)
            groups[estimator->group_count++] = (struct group){1, .size = unknowns_at(equations, k)};
        if (estimator->role[k] == ROLE_COUPLED) {
            groups[0].harmonic_count++;
            groups[0].size += unknowns_at(equations, k);
        }
    }
}

static bool reserve_groups(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    size_t blocks = 0;
    size_t numbers = 0;
    size_t indices = 0;
    for (int k = 0; k <= equations->resolution.harmonics; k++)
        if (estimator->role[k] == ROLE_COUPLED)
            blocks += (size_t)square(unknowns_at(equations, k)) / square(equations->strain.parts);
    for (int g = 0; g < estimator->group_count; g++) {
        const size_t size = estimator->groups[g].size;
        numbers += size * size;
        indices += 2 * size + estimator->groups[g].harmonic_count;
        blocks = g > 0 && size * size > blocks ? size * size : blocks;
    }
    if (numbers <= estimator->number_capacity && indices <= estimator->index_capacity &&
        blocks <= estimator->matrix_capacity)
        return true;
    struct pool *store = &estimator->store;
    pool_release(store);
    estimator->number_capacity += numbers;
    estimator->index_capacity += indices;
    estimator->matrix_capacity += blocks;
    estimator->numbers = TAKE(store, double, estimator->number_capacity);
    estimator->indices = TAKE(store, int, estimator->index_capacity);
    estimator->matrices = TAKE(store, double complex, estimator->matrix_capacity);
    if (store->failed)
        estimator->number_capacity = 0;
    return !store->failed;
}

static void fill_groups(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    double *numbers = estimator->numbers;
    int *indices = estimator->indices;
    for (int g = 0; g < estimator->group_count; g++) {
        struct group *group = &estimator->groups[g];
        group->factors = numbers;
        group->unknowns = indices;
        group->pivots = group->unknowns + group->size;
        group->harmonics = group->pivots + group->size;
        numbers += (size_t)group->size * group->size;
        indices = group->harmonics + group->harmonic_count;
    }
    for (int k = 0, alone = 1, coupled = 0; k <= equations->resolution.harmonics; k++) {
        if (estimator->role[k] == ROLE_ALONE)
            estimator->groups[alone++].harmonics[0] = k;
        if (estimator->role[k] == ROLE_COUPLED)
            estimator->groups[0].harmonics[coupled++] = k;
    }
    for (int g = 0; g < estimator->group_count; g++)
        list_unknowns(equations, &estimator->groups[g], g == 0);
}

/* G ← 1 / (1 + G·(stiffness + ik·viscosity)); 1 where a group takes over, and 0 at an idle
 * harmonic. */
VECTORISED static void invert(struct series gain, double stiffness, double viscosity,
                              const int *role)
{
    for (int k = 0; k <= gain.harmonics; k++) {
        const double lag = gain.im ? gain.im[k] : 0;
        const bool own = role[k] == ROLE_DIAGONAL;
        const double re = own ? 1 + stiffness * gain.re[k] - k * viscosity * lag : 1;
        const double im = own ? stiffness * lag + k * viscosity * gain.re[k] : 0;
        const double inverse = (role[k] != ROLE_IDLE) / (re * re + im * im);
        gain.re[k] = re * inverse;
        if (gain.im)
            gain.im[k] = -im * inverse;
    }
}

static void find_diagonal(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    const struct drive drive = equations_drive(equations);
    double *data = estimator->diagonal.data;
    estimator->diagonal = equations->strain;
    estimator->diagonal.data = data;
    if (estimator->coupling != COUPLING_ALL)
        equations->receptance.kind->diagonal(&equations->receptance, &drive, &estimator->diagonal,
                                             estimator->bound);
}

static bool factor_band(struct estimator *estimator)
{
    const struct series gain = signal_at(&estimator->diagonal, 0);
    for (int k = 0; k <= gain.harmonics; k++)
        if (estimator->role[k] != ROLE_DIAGONAL)
            set_coefficient(gain, k, 0);
    estimator->equations->operations += estimator->equations->cost;
    return band_build(&estimator->band, gain, estimator->equations->force.slopes->series);
}

static nnm_status factor(struct estimator *estimator)
{
    const struct springs *springs = &estimator->equations->structure->springs;
    for (int e = 0; e < springs->entries && !estimator->banded; e++) {
        const struct series rate = estimator->equations->force.slopes[e].rate;
        if (springs->row[e] == springs->column[e])
            invert(signal_at(&estimator->diagonal, springs->row[e]), estimator->stiffness[e],
                   rate.re ? rate.re[0] : 0, estimator->role);
    }
    for (int g = 0; g < estimator->group_count; g++) {
        const struct group *group = &estimator->groups[g];
        estimator_assemble(estimator, group);
        estimator->equations->operations += square(group->size) * (60 + group->size / 5.0);
        if (!lu_factor(group->size, group->factors, group->pivots))
            return NNM_NOT_CONVERGED;
    }
    return !estimator->banded || factor_band(estimator) ? NNM_OK : NNM_NO_MEMORY;
}

nnm_status estimator_build(struct estimator *estimator, struct equations *equations, double lambda,
                           enum coupling coupling)
{
    if (!reserve(estimator, equations))
        return NNM_NO_MEMORY;
    estimator->coupling = coupling;
    estimator->built = true;
    if (is_shared(estimator))
        return estimator_refresh(estimator, lambda);
    choose_stiffness(estimator, lambda);
    find_diagonal(estimator);
    estimator->banded =
        (coupling == COUPLING_FEW || coupling == COUPLING_MANY) && band_suits(equations);
    choose_roles(estimator);
    size_groups(estimator);
    if (!reserve_groups(estimator))
        return NNM_NO_MEMORY;
    fill_groups(estimator);
    return factor(estimator);
}

nnm_status estimator_refresh(struct estimator *estimator, double lambda)
{
    choose_stiffness(estimator, lambda);
    if (is_shared(estimator))
        return shared_build(&estimator->shared, estimator->equations, estimator->stiffness);
    find_diagonal(estimator);
    return factor(estimator);
}

static void solve_group(const struct group *group, double *vector, double *work)
{
    for (int i = 0; i < group->size; i++)
        work[i] = vector[group->unknowns[i]];
    lu_solve(group->size, group->factors, group->pivots, work);
}

static void scatter(const struct group *group, const double *work, double *vector)
{
    for (int i = 0; i < group->size; i++)
        vector[group->unknowns[i]] = work[i];
}

VECTORISED static void multiply(struct series factor, struct series series)
{
    if (!series.im) {
#pragma omp simd
        for (int k = 0; k <= series.harmonics; k++)
            series.re[k] *= factor.re[k];
        return;
    }
#pragma omp simd
    for (int k = 0; k <= series.harmonics; k++) {
        const double re = series.re[k] * factor.re[k] - series.im[k] * factor.im[k];
        series.im[k] = series.im[k] * factor.re[k] + series.re[k] * factor.im[k];
        series.re[k] = re;
    }
}

/* The scalars come first, so that the other harmonics are solved with the new η. */
static void solve_groups(const struct estimator *estimator, double *vector)
{
    const struct equations *equations = estimator->equations;
    const struct group *first = &estimator->groups[0];
    const double *scalars = estimator->work + first->size - equations->scalar_count;
    solve_group(first, vector, estimator->work);
    for (int s = 0; s < equations->scalar_count; s++)
        vector_add(equations->first_scalar, -scalars[s], equations->columns[s], vector);
    scatter(first, estimator->work, vector);

    for (int g = 1; g < estimator->group_count; g++) {
        solve_group(&estimator->groups[g], vector, estimator->work);
        scatter(&estimator->groups[g], estimator->work, vector);
    }
    struct signals strain = estimator->diagonal;
    strain.data = vector;
    if (estimator->banded) {
        band_solve(&estimator->band, signal_at(&strain, 0));
        estimator->equations->operations += estimator->equations->cost / 4;
    }
    for (int i = 0; i < strain.count && !estimator->banded; i++)
        multiply(signal_at(&estimator->diagonal, i), signal_at(&strain, i));
}

void estimator_solve(const struct estimator *estimator, double *vector)
{
    if (is_shared(estimator))
        shared_solve(&estimator->shared, vector);
    else
        solve_groups(estimator, vector);
}
