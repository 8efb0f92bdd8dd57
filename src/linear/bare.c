/* The frequencies of (K, M) from the modes of (K + BᵀDB, M), with nothing large factored. Write
 * D = T S Tᵀ, where S holds signs. By Sylvester's law of inertia, taking D away adds as many ω²
 * below λ as S − TᵀG(λ)T has more negative eigenvalues than S, where G is the receptance. */
#include "linear/bare.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/maths.h"
#include "base/vector.h"

/* Shares of the ω² with springs: what may be a rigid mode's, and what is one's for sure. */
static const double SUSPECT = 1e-6;
static const double ROUNDING = 1e-12;
enum { WIDENINGS = 60, BISECTIONS = 200 };

struct counter {
    struct pool pool;
    const struct basis *basis;
    struct spectrum known; /* the answer, if the rank is 0 or the model is wide */
    int rank;
    double *root;     /* [rank][ports] Tᵀ */
    double *sign;     /* [rank] */
    double *strain;   /* [modes][rank] TᵀBφ */
    double *constant; /* [rank][rank] S − Tᵀ·flexibility·T */
    double *matrix, *values, *scratch;
    bool failed; /* to find eigenvalues, at some time: no count can then be trusted */
};

static void diagonalise(struct counter *counter, char vectors, int size)
{
    counter->failed |= LAPACKE_dsyev_work(LAPACK_COL_MAJOR, vectors, 'L', size, counter->matrix,
                                          size, counter->values, counter->scratch, 3 * size) != 0;
}

nnm_status fail_bare(nnm_error *error)
{
    return FAIL(error, NNM_NOT_CONVERGED,
                "the modes without the springs could not be found: check that the springs' "
                "stiffnesses are of a sensible size");
}

/* Ends the use of a counter that came with the given status. */
static nnm_status finish(struct counter *counter, nnm_status status, nnm_error *error)
{
    pool_release(&counter->pool);
    return status == NNM_OK && counter->failed ? fail_bare(error) : status;
}

static void add_roots(struct counter *counter, const struct spring *spring, const double *slope)
{
    const int width = spring->law->width;
    for (int i = 0; i < width; i++)
        for (int j = 0; j < width; j++)
            counter->matrix[i * width + j] = (slope[i * width + j] + slope[j * width + i]) / 2;
    diagonalise(counter, 'V', width);
    for (size_t k = 0; k < (size_t)width; k++) {
        if (counter->values[k] == 0)
            continue;
        vector_scale(width, sqrt(fabs(counter->values[k])), counter->matrix + k * width,
                     counter->root + (size_t)counter->rank * counter->basis->ports + spring->port);
        counter->sign[counter->rank++] = copysign(1, counter->values[k]);
    }
}

/* The caller finishes the counter. */
static nnm_status prepare(struct counter *counter, const struct structure *structure,
                          nnm_error *error)
{
    const struct basis *basis = structure->basis;
    const int ports = basis->ports;
    struct pool *pool = &counter->pool;
    counter->basis = basis;
    if (is_wide(structure->model))
        return unsprung_spectrum(structure, pool, &counter->known, error);
    counter->root = pool_doubles(pool, ports, ports);
    counter->sign = TAKE(pool, double, ports);
    counter->strain = pool_doubles(pool, basis->modes, ports);
    counter->constant = pool_doubles(pool, ports, ports);
    counter->matrix = pool_doubles(pool, ports, ports);
    counter->values = TAKE(pool, double, ports);
    counter->scratch = pool_doubles(pool, 3, ports);
    if (pool->failed)
        return NO_MEMORY(error);
    for (int s = 0; s < structure->springs.count; s++) {
        const struct spring *spring = &structure->springs.spring[s];
        add_roots(counter, spring, structure->stiffness + spring->entry);
    }
    const int rank = counter->rank;
    counter->known = (struct spectrum){.modes = basis->modes, .omega2 = basis->omega2};
    if (rank == 0)
        return NNM_OK;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, basis->modes, rank, ports, 1,
                basis->strain, ports, counter->root, ports, 0, counter->strain, rank);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rank, ports, ports, 1, counter->root,
                ports, basis->flexibility, ports, 0, counter->matrix, ports);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rank, rank, ports, -1, counter->matrix,
                ports, counter->root, ports, 0, counter->constant, rank);
    cblas_daxpy(rank, 1, counter->sign, 1, counter->constant, rank + 1);
    return NNM_OK;
}

static int count_below(struct counter *counter, double lambda)
{
    const int rank = counter->rank;
    int count = 0;
    if (rank == 0) {
        while (count < counter->known.modes && counter->known.omega2[count] < lambda)
            count++;
        return count;
    }
    vector_copy(rank * rank, counter->constant, counter->matrix);
    for (int j = counter->basis->modes - 1; j >= 0; j--) {
        const double distance = counter->basis->omega2[j] - lambda;
        count += distance < 0;
        cblas_dsyr(CblasColMajor, CblasLower, rank,
                   -1 / (distance != 0 ? distance : DBL_EPSILON * fabs(lambda)),
                   counter->strain + (size_t)j * rank, 1, counter->matrix, rank);
    }
    diagonalise(counter, 'N', rank);
    for (int k = 0; k < rank; k++)
        count += (counter->values[k] < 0) - (counter->sign[k] < 0);
    return count;
}

static double bisect(struct counter *counter, int mode)
{
    const struct basis *basis = counter->basis;
    const double scale = basis->omega2[min_int(max_int(mode, basis->rigid), basis->modes - 1)];
    /* Uneven ends keep the midpoints off 0, where rigid modes have their pole. */
    double high = 1.1 * (scale > 0 ? scale : 1);
    double low = -high / PI;
    for (int i = 0; i < WIDENINGS && count_below(counter, high) <= mode; i++)
        high *= 2;
    for (int i = 0; i < WIDENINGS && count_below(counter, low) > mode; i++)
        low *= 2;
    for (int i = 0; i < BISECTIONS && high - low > DBL_EPSILON * fabs(high); i++) {
        const double middle = (low + high) / 2;
        *(count_below(counter, middle) > mode ? &high : &low) = middle;
        if (fmax(-low, high) < ROUNDING * scale)
            return 0;
    }
    return (low + high) / 2;
}

nnm_status structure_bare_omega2(const struct structure *structure, int mode, double *omega2,
                                 nnm_error *error)
{
    TRY(structure_check_mode(structure, mode, error));
    struct counter counter = {0};
    const nnm_status status = prepare(&counter, structure, error);
    if (status == NNM_OK)
        *omega2 = counter.rank > 0 ? bisect(&counter, mode)
                                   : counter.known.omega2[min_int(mode, counter.known.modes - 1)];
    return finish(&counter, status, error);
}

nnm_status structure_bare_count(const struct structure *structure, double omega2, int *count,
                                nnm_error *error)
{
    struct counter counter = {0};
    const nnm_status status = prepare(&counter, structure, error);
    *count = status == NNM_OK ? count_below(&counter, omega2) : 0;
    return finish(&counter, status, error);
}

nnm_status bare_may_float(const struct structure *structure, bool *floats, nnm_error *error)
{
    const struct basis *basis = structure->basis;
    struct counter counter = {0};
    const nnm_status status = prepare(&counter, structure, error);
    *floats = status == NNM_OK && counter.rank > 0 && basis->rigid < basis->modes &&
              count_below(&counter, SUSPECT * basis->omega2[basis->rigid]) > basis->rigid;
    return finish(&counter, status, error);
}
