#include "balance/condensed.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/maths.h"
#include "base/vector.h"

/* A mode above this many times the last harmonic's frequency follows it statically. */
static const double FAR = 3;
/* A factor whose Λ has moved is renewed once the work done with it is this many times its own. */
static const double RENEWAL = 4;

static int count_near(const struct equations *equations, double far)
{
    const struct basis *basis = equations->structure->basis;
    const double omega2 = square(far * equations->resolution.harmonics) * equations->start.omega2;
    int near = equations->term_count ? equations->terms[equations->term_count - 1].mode + 1 : 1;
    while (near < basis->modes && basis->omega2[near] < omega2)
        near++;
    return near;
}

static bool reserve(struct condensed *condensed, int near)
{
    const struct springs *springs = &condensed->equations->structure->springs;
    const size_t ports = springs->ports;
    struct pool *pool = &condensed->pool;
    pool_release(pool);
    condensed->flexible = condensed->equations->receptance.flexible ||
                          near < condensed->equations->structure->basis->modes;
    condensed->factors = pool_doubles(pool, condensed->flexible ? ports : 0, ports);
    condensed->pivots = TAKE(pool, int, ports);
    condensed->order = TAKE(pool, int, ports);
    condensed->spare = pool_doubles(pool, MAX_FIELD_DOFS, ports);
    condensed->active = 0;
    condensed->stiffness = TAKE(pool, double, springs->entries);
    condensed->shapes = pool_doubles(pool, ports, near);
    condensed->pull = pool_doubles(pool, near, ports);
    condensed->coupling = pool_doubles(pool, near, near);
    condensed->near = pool->failed ? 0 : near;
    return !pool->failed;
}

static bool acts(const struct spring *spring, const double *stiffness)
{
    return vector_norm(spring->law->width * spring->law->width, stiffness + spring->entry) != 0;
}

static int count_active(const struct springs *springs, const double *stiffness)
{
    int count = 0;
    for (int s = 0; s < springs->count; s++)
        count += acts(&springs->spring[s], stiffness) ? springs->spring[s].law->width : 0;
    return count;
}

static void order_ports(struct condensed *condensed)
{
    const struct springs *springs = &condensed->equations->structure->springs;
    int next[2] = {condensed->active = count_active(springs, condensed->stiffness), 0};
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        for (int i = 0; i < spring->law->width; i++)
            condensed->order[next[acts(spring, condensed->stiffness)]++] = spring->port + i;
    }
}

/* The active columns of R, less the compliance that is in series with the springs. */
static void fill_flexibility(const struct condensed *condensed)
{
    const struct basis *basis = condensed->equations->structure->basis;
    const size_t ports = basis->ports;
    const size_t active = condensed->active;
    double *work = condensed->pull;
    for (size_t a = 0; a < active; a++) {
        const size_t port = condensed->order[a];
        vector_copy(basis->ports, basis->flexibility + port * ports,
                    condensed->factors + a * ports);
        condensed->factors[a * ports + port] -= condensed->equations->compliance[port];
    }
    for (int first = condensed->near; first < basis->modes; first += condensed->near) {
        const int count = min_int(condensed->near, basis->modes - first);
        const double *strain = basis->strain + first * ports;
        for (size_t j = 0; j < (size_t)count; j++)
            for (size_t a = 0; a < active; a++)
                work[j * active + a] =
                    strain[j * ports + condensed->order[a]] / basis->omega2[first + j];
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, basis->ports, condensed->active, count,
                    1, strain, basis->ports, work, condensed->active, 1, condensed->factors,
                    basis->ports);
    }
}

/* R ← I + RΛ, one spring's columns at a time, with the rows put in order. */
static void multiply_by_stiffness(const struct condensed *condensed)
{
    const struct springs *springs = &condensed->equations->structure->springs;
    const size_t ports = springs->ports;
    double *old = condensed->spare;
    size_t first = 0;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        const size_t width = acts(spring, condensed->stiffness) ? spring->law->width : 0;
        double *columns = condensed->factors + first * ports;
        for (size_t i = 0; i < width; i++)
            for (size_t row = 0; row < ports; row++)
                old[i * ports + row] = columns[i * ports + condensed->order[row]];
        for (size_t j = 0; j < width; j++) {
            cblas_dgemv(CblasColMajor, CblasNoTrans, springs->ports, (int)width, 1, old,
                        springs->ports, condensed->stiffness + spring->entry + j, (int)width, 0,
                        columns + j * ports, 1);
            columns[j * ports + first + j] += 1;
        }
        first += width;
    }
}

/* Solves for the active rows of `work`, and takes them out of the others. */
static void substitute(const struct condensed *condensed, int columns, double *work)
{
    const int ports = condensed->equations->strain.count;
    const int active = condensed->active;
    const double *factors = condensed->factors;
    double *rest = work + (size_t)active * columns;
    if (columns == 1) {
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasUnit, active, factors, ports,
                    work, 1);
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, active, factors, ports,
                    work, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, ports - active, active, -1, factors + active,
                    ports, work, 1, 1, rest, 1);
        return;
    }
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasUnit, columns, active, 1,
                factors, ports, work, columns);
    cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasTrans, CblasNonUnit, columns, active, 1,
                factors, ports, work, columns);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, columns, ports - active, active, -1, work,
                columns, factors + active, ports, 1, rest, columns);
}

void condensed_divide(const struct condensed *condensed, int columns, double *rows, double *work)
{
    const size_t ports = condensed->equations->strain.count;
    if (condensed->active == 0)
        return;
    for (size_t p = 0; p < ports; p++)
        vector_copy(columns, rows + (size_t)condensed->order[p] * columns, work + p * columns);
    for (size_t a = 0; a < (size_t)condensed->active; a++)
        if ((size_t)condensed->pivots[a] != a + 1)
            cblas_dswap(columns, work + a * columns, 1,
                        work + (size_t)(condensed->pivots[a] - 1) * columns, 1);
    substitute(condensed, columns, work);
    for (size_t p = 0; p < ports; p++)
        vector_copy(columns, work + p * columns, rows + (size_t)condensed->order[p] * columns);
    condensed->equations->operations += (double)ports * condensed->active * (columns + 16) / 2;
}

/* As in the batched receptance, a product's operations count a quarter. */
static double factor_cost(const struct condensed *condensed, int active)
{
    const struct basis *basis = condensed->equations->structure->basis;
    return condensed->flexible * (double)active *
           (square(active) / 6 + basis->ports * (40 + basis->modes / 2.0));
}

static bool factor(struct condensed *condensed, const double *stiffness)
{
    const struct structure *structure = condensed->equations->structure;
    const int ports = structure->springs.ports;
    vector_copy(structure->springs.entries, stiffness, condensed->stiffness);
    if (condensed->flexible)
        order_ports(condensed);
    if (condensed->active > 0) {
        fill_flexibility(condensed);
        multiply_by_stiffness(condensed);
        if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, condensed->active, condensed->active,
                                condensed->factors, ports, condensed->pivots) != 0)
            return false;
    }
    for (size_t j = 0; j < (size_t)condensed->near; j++)
        cblas_dcopy(ports, structure->basis->strain + j * ports, 1, condensed->shapes + j,
                    condensed->near);
    condensed_divide(condensed, condensed->near, condensed->shapes, condensed->pull);
    condensed->factored_at = condensed->equations->operations +=
        factor_cost(condensed, condensed->active);
    return true;
}

/* The modes feel a change of Λ at once: to first order, SΛW changes by Wᵀ·ΔΛ·W. */
static void couple_modes(const struct condensed *condensed, const double *stiffness)
{
    const struct structure *structure = condensed->equations->structure;
    const struct springs *springs = &structure->springs;
    const size_t ports = springs->ports;
    for (size_t j = 0; j < (size_t)condensed->near; j++) {
        const double *strain = structure->basis->strain + j * ports;
        double *pull = condensed->pull + j * ports;
        vector_clear(springs->ports, pull);
        for (int e = 0; e < springs->entries; e++)
            pull[springs->column[e]] +=
                strain[springs->row[e]] * condensed->stiffness[e] +
                condensed->shapes[(size_t)springs->row[e] * condensed->near + j] *
                    (stiffness[e] - condensed->stiffness[e]);
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, condensed->near, condensed->near,
                springs->ports, 1, condensed->pull, springs->ports, condensed->shapes,
                condensed->near, 0, condensed->coupling, condensed->near);
    condensed->equations->operations += square(condensed->near) * springs->ports / 2;
}

int count_near_modes(const struct equations *equations, int present)
{
    const bool fits =
        present >= count_near(equations, FAR / 1.5) && present <= count_near(equations, FAR * 1.5);
    return fits ? present : count_near(equations, FAR);
}

nnm_status condensed_update(struct condensed *condensed, int near, const double *stiffness)
{
    const struct equations *equations = condensed->equations;
    const int entries = equations->structure->springs.entries;
    const bool fits = condensed->near == near;
    if (!fits && !reserve(condensed, near))
        return NNM_NO_MEMORY;
    const bool due =
        equations->operations - condensed->factored_at >=
            RENEWAL *
                factor_cost(condensed, count_active(&equations->structure->springs, stiffness)) &&
        vector_distance(entries, stiffness, condensed->stiffness) != 0;
    if ((!fits || due) && !factor(condensed, stiffness)) {
        condensed->near = 0;
        return NNM_NOT_CONVERGED;
    }
    couple_modes(condensed, stiffness);
    return NNM_OK;
}

void condensed_reduce(const struct condensed *condensed, int columns, double *rows, double *work,
                      double *forces)
{
    const int ports = condensed->equations->strain.count;
    condensed_divide(condensed, columns, rows, work);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, condensed->near, columns, ports, -1,
                condensed->pull, ports, rows, columns, 0, forces, columns);
    condensed->equations->operations += (double)ports * condensed->near * (columns + 16);
}

void condensed_expand(const struct condensed *condensed, int columns, const double *motion,
                      double *rows)
{
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, condensed->equations->strain.count,
                columns, condensed->near, 1, condensed->shapes, condensed->near, motion, columns, 1,
                rows, columns);
}
