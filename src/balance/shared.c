#include "balance/shared.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/lu.h"
#include "base/maths.h"
#include "base/vector.h"
#include "receptance/oscillator.h"

/* A mode whose stiffness Λ changes by less than this share is solved for by itself. */
static const double WEAK = 0.05;
/* Of a harmonic's inertia. It is added to each mode's stiffness, since the scalars come after the
 * modes, and at a resonance those alone are singular. */
static const double TRACE = 1e-7;
enum { LARGEST_CLUSTER = 48 };

void shared_release(struct shared *shared)
{
    pool_release(&shared->swing.pool);
    pool_release(&shared->mean.pool);
    pool_release(&shared->store);
    *shared = (struct shared){0};
}

static double own_coupling(const struct condensed *condensed, size_t mode)
{
    return condensed->coupling[mode * (condensed->near + 1)];
}

/* Lists the modes of the given stiffness that Λ changes most. */
static int list_strong(const struct condensed *condensed, const double complex *stiffness,
                       int *modes)
{
    for (int doublings = 0;; doublings++) {
        int count = 0;
        for (int j = 0; j < condensed->near; j++)
            if (square(own_coupling(condensed, j)) >
                ldexp(square(WEAK), 2 * doublings) *
                    (square(creal(stiffness[j])) + square(cimag(stiffness[j]))))
                modes[count++] = j;
        if (count <= LARGEST_CLUSTER)
            return count;
    }
}

static nnm_status factor_harmonic(struct shared *shared, int harmonic, int *modes)
{
    const struct equations *equations = shared->equations;
    const struct condensed *condensed =
        harmonic == 0 && shared->has_mean ? &shared->mean : &shared->swing;
    const struct harmonic_law law =
        harmonic_law(&equations->receptance, &equations->tuning, harmonic);
    double complex *gains = shared->gains + (size_t)harmonic * shared->near;
    for (int j = 0; j < shared->near; j++)
        gains[j] = stiffness_by(&equations->receptance, &law, j) +
                   TRACE * fmax(law.inertia, equations->tuning.omega2);
    const int count = list_strong(condensed, gains, modes);
    const size_t size = count;
    struct cluster *cluster = &shared->clusters[harmonic];
    if (count > 0)
        *cluster = (struct cluster){count, pool_copy(&shared->store, modes, size, sizeof *modes),
                                    TAKE(&shared->store, int, size),
                                    TAKE(&shared->store, double complex, (size * size))};
    if (shared->store.failed)
        return NNM_NO_MEMORY;
    for (size_t b = 0; b < size; b++) {
        for (size_t a = 0; a < size; a++)
            cluster->factors[b * size + a] =
                condensed->coupling[(size_t)modes[a] * shared->near + modes[b]];
        cluster->factors[b * (size + 1)] += gains[modes[b]];
    }
    for (int j = 0; j < shared->near; j++)
        gains[j] = reciprocal(gains[j] + own_coupling(condensed, j));
    shared->equations->operations += square(count) * (60 + count) + 100.0 * shared->near;
    return count == 0 || LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, count, count, cluster->factors,
                                             count, cluster->pivots) == 0
               ? NNM_OK
               : NNM_NOT_CONVERGED;
}

/* From the forces on the modes to their motion, at one harmonic. */
static void move_modes(const struct shared *shared, int harmonic)
{
    const struct cluster *cluster = &shared->clusters[harmonic];
    const double complex *gains = shared->gains + (size_t)harmonic * shared->near;
    for (int a = 0; a < cluster->count; a++)
        shared->packed[a] = coefficient(signal_at(&shared->motion, cluster->modes[a]), harmonic);
    for (int j = 0; j < shared->near; j++) {
        const struct series q = signal_at(&shared->motion, j);
        set_coefficient(q, harmonic, gains[j] * coefficient(q, harmonic));
    }
    if (cluster->count > 0)
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', cluster->count, 1, cluster->factors,
                            cluster->count, cluster->pivots, shared->packed, cluster->count);
    for (int a = 0; a < cluster->count; a++)
        set_coefficient(signal_at(&shared->motion, cluster->modes[a]), harmonic, shared->packed[a]);
}

/* Adds the terms' equations to the forces on the modes; or sets the terms from their motion. */
static void exchange_terms(const struct shared *shared, bool solved, double *vector)
{
    const struct equations *equations = shared->equations;
    const int parts = equations->resolution.parts;
    for (int t = 0; t < equations->term_count; t++) {
        const struct term *term = &equations->terms[t];
        const struct series q = signal_at(&shared->motion, term->mode);
        const double weight =
            equations->term_weight[t] * equations->start.omega2 / equations->tuning.omega2;
        for (int part = 0; part < (q.im ? 2 : 1); part++) {
            double *own = vector + equations->first_term + (size_t)t * parts + part;
            double *modal = (part ? q.im : q.re) + term->harmonic;
            if (solved)
                *own = *modal / equations->term_scale[t];
            else
                *modal += *own / weight;
        }
    }
}

static void reduce(const struct shared *shared, int columns, double *strains)
{
    if (shared->has_mean)
        cblas_dcopy(shared->equations->strain.count, strains, columns, shared->mean_strain, 1);
    condensed_reduce(&shared->swing, columns, strains, shared->work, shared->motion.data);
    if (!shared->has_mean)
        return;
    condensed_reduce(&shared->mean, 1, shared->mean_strain, shared->work, shared->mean_motion);
    cblas_dcopy(shared->near, shared->mean_motion, 1, shared->motion.data, columns);
}

static void expand(const struct shared *shared, int columns, double *strains)
{
    condensed_expand(&shared->swing, columns, shared->motion.data, strains);
    if (!shared->has_mean)
        return;
    cblas_dcopy(shared->near, shared->motion.data, columns, shared->mean_motion, 1);
    condensed_expand(&shared->mean, 1, shared->mean_motion, shared->mean_strain);
    cblas_dcopy(shared->equations->strain.count, shared->mean_strain, 1, strains, columns);
}

/* With the scalars held. */
static void solve_within(const struct shared *shared, double *vector)
{
    struct equations *equations = shared->equations;
    const struct resolution resolution = equations->resolution;
    const int ports = equations->strain.count;
    const int columns = resolution.parts * (resolution.harmonics + 1);
    equations_strain(equations, vector, vector);
    for (int row = 0; resolution.odd && row < ports * resolution.parts; row++)
        for (int k = 0; k <= resolution.harmonics; k += 2)
            vector[(size_t)row * (resolution.harmonics + 1) + k] = 0;
    reduce(shared, columns, vector);
    exchange_terms(shared, false, vector);
    for (int k = resolution.odd; k <= resolution.harmonics; k += 1 + resolution.odd)
        move_modes(shared, k);
    exchange_terms(shared, true, vector);
    expand(shared, columns, vector);
    for (size_t p = 0; p < (size_t)ports; p++)
        vector_scale(columns, 1 / equations->port_scale[p], vector + p * columns,
                     vector + p * columns);
}

static double *border_of(const struct shared *shared, int scalar)
{
    return shared->borders + (size_t)scalar * shared->equations->first_scalar;
}

static bool factor_corner(struct shared *shared)
{
    const struct equations *equations = shared->equations;
    const int count = equations->scalar_count;
    const int first = equations->first_scalar;
    for (int s = 0; s < count; s++) {
        vector_copy(first, equations->columns[s], border_of(shared, s));
        solve_within(shared, border_of(shared, s));
        for (int row = 0; row < count; row++)
            shared->corner[s * count + row] =
                equations->columns[s][first + row] -
                vector_dot(first, equations->rows[row], border_of(shared, s));
    }
    return lu_factor(count, shared->corner, shared->corner_pivots);
}

nnm_status shared_build(struct shared *shared, struct equations *equations, const double *stiffness)
{
    const struct resolution resolution = equations->resolution;
    const struct springs *springs = &equations->structure->springs;
    const size_t length = resolution.harmonics + 1;
    struct pool *store = &shared->store;
    shared->equations = shared->swing.equations = shared->mean.equations = equations;
    shared->near = count_near_modes(equations, shared->near);
    shared->has_mean = springs->states > 0 && !resolution.odd;
    pool_release(store);
    shared->work = TAKE(store, double, equations->first_term);
    shared->mean_strain = TAKE(store, double, springs->ports);
    shared->mean_motion = TAKE(store, double, shared->near);
    double *steady = TAKE(store, double, springs->entries);
    shared->clusters = TAKE(store, struct cluster, length);
    shared->gains = TAKE(store, double complex, (length * shared->near));
    shared->packed = TAKE(store, double complex, LARGEST_CLUSTER);
    shared->motion = (struct signals){shared->near, resolution.harmonics, resolution.parts,
                                      pool_doubles(store, shared->near, 2 * length)};
    shared->borders = pool_doubles(store, equations->scalar_count, equations->first_scalar);
    int *modes = TAKE(store, int, shared->near);
    if (store->failed)
        return NNM_NO_MEMORY;
    TRY(condensed_update(&shared->swing, shared->near, stiffness));
    for (int e = 0; shared->has_mean && e < springs->entries; e++)
        steady[e] = stiffness[e] + slope_of_mean(&equations->force.slopes[e]) -
                    equations->force.slopes[e].series.re[0];
    if (shared->has_mean)
        TRY(condensed_update(&shared->mean, shared->near, steady));
    for (int k = resolution.odd; k <= resolution.harmonics; k += 1 + resolution.odd)
        TRY(factor_harmonic(shared, k, modes));
    return factor_corner(shared) ? NNM_OK : NNM_NOT_CONVERGED;
}

void shared_solve(const struct shared *shared, double *vector)
{
    const struct equations *equations = shared->equations;
    const int first = equations->first_scalar;
    solve_within(shared, vector);
    for (int s = 0; s < equations->scalar_count; s++)
        vector[first + s] -= vector_dot(first, equations->rows[s], vector);
    lu_solve(equations->scalar_count, shared->corner, shared->corner_pivots, vector + first);
    for (int s = 0; s < equations->scalar_count; s++)
        vector_add(first, -vector[first + s], border_of(shared, s), vector);
}
