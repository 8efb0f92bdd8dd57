#include "balance/estimator.h"

#include "base/lu.h"
#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"
#include "receptance/oscillator.h"

void estimator_release(struct estimator *estimator)
{
    pool_release(&estimator->pool);
    pool_release(&estimator->store);
    pool_release(&estimator->band.pool);
    nodal_release(&estimator->nodal);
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
    estimator->slots = TAKE(pool, struct slot, length);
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
    if (estimator->nodal.top > 0)
        TRY(nodal_factor(&estimator->nodal, estimator->equations));
    for (int g = estimator->nodal.top > 0; g < estimator->group_count; g++) {
        const struct group *group = &estimator->groups[g];
        estimator_assemble(estimator, group);
        estimator->equations->operations += block_cost(group->size);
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
    estimator->nodal.top = 0;
    if (is_shared(estimator))
        return estimator_refresh(estimator, lambda);
    choose_stiffness(estimator, lambda);
    find_diagonal(estimator);
    estimator->banded =
        (coupling == COUPLING_FEW || coupling == COUPLING_MANY) && band_suits(equations);
    estimator_choose_roles(estimator);
    size_groups(estimator);
    if (!reserve_groups(estimator))
        return NNM_NO_MEMORY;
    fill_groups(estimator);
    return factor(estimator);
}

nnm_status estimator_refresh(struct estimator *estimator, double lambda)
{
    /* The contacts may have changed which is the cheaper. */
    if (estimator->nodal.top > 0 || estimator->coupling == COUPLING_ALL)
        return estimator_build(estimator, estimator->equations, lambda, estimator->coupling);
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

static void solve_first_group(const struct estimator *estimator, double *vector)
{
    const struct equations *equations = estimator->equations;
    const struct group *first = &estimator->groups[0];
    const double *scalars = estimator->work + first->size - equations->scalar_count;
    solve_group(first, vector, estimator->work);
    for (int s = 0; s < equations->scalar_count; s++)
        vector_add(equations->first_scalar, -scalars[s], equations->columns[s], vector);
    scatter(first, estimator->work, vector);
}

/* The scalars come first, so that the other harmonics are solved with the new η. */
static void solve_groups(const struct estimator *estimator, double *vector)
{
    if (estimator->nodal.top > 0)
        nodal_solve(&estimator->nodal, estimator->equations, vector);
    else
        solve_first_group(estimator, vector);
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

int estimator_sign(const struct estimator *estimator)
{
    const struct nodal *nodal = &estimator->nodal;
    const struct group *all = estimator->groups;
    return nodal->top > 0 ? lu_sign(nodal->size, nodal->factors, nodal->pivots)
                          : lu_sign(all->size, all->factors, all->pivots);
}
