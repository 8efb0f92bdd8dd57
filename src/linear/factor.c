#include "linear/factor.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/maths.h"
#include "base/pages.h"
#include "base/parallel.h"
#include "base/vector.h"
#include "linear/assembly.h"
#include "linear/pencil.h"
#include "linear/supernodal.h"

/* The share of its diagonal that must make M positive definite. */
static const double MASS_ALLOWANCE = 1e-5;
/* Up to this many operations a factorisation is repeated in extended precision. */
static const double WIDE_OPERATIONS = 2e8;
/* Vectors that go to CHOLMOD together; with fewer, its matrix products do not pay. */
enum { CHUNK = 64 };

typedef SuiteSparse_long position;

/* What one thread needs for CHOLMOD's solves, kept between them. */
struct desk {
    cholmod_common common;
    cholmod_dense *solution, *work, *more_work;
    bool failed;
};

struct factor {
    const nnm_model *model;
    int threads; /* 1 or 2 */
    cholmod_common common;
    cholmod_factor *lower; /* C, with its rows permuted */
    struct desk desks[2];
    struct supernodal supernodal;
    struct pool pool;
    double *spare; /* [2][dofs] */
};

static pthread_mutex_t library_lock = PTHREAD_MUTEX_INITIALIZER;

void sparse_libraries_lock(void)
{
    pthread_mutex_lock(&library_lock);
}

void sparse_libraries_unlock(void)
{
    pthread_mutex_unlock(&library_lock);
}

struct factor *factor_new(const nnm_model *model)
{
    struct factor *factor = calloc(1, sizeof *factor);
    if (!factor)
        return NULL;
    factor->model = model;
    factor->spare = pool_doubles(&factor->pool, 2, model->dofs);
    factor->supernodal.sides = TAKE(&factor->pool, unsigned char, model->dofs);
    for (int i = 0; i < 2; i++) {
        factor->supernodal.work[i] = TAKE(&factor->pool, lanes, model->dofs);
        cholmod_l_start(&factor->desks[i].common);
        factor->desks[i].common.print = 0;
    }
    cholmod_l_start(&factor->common);
    factor->common.print = 0;
    factor->common.final_ll = true;
    factor->common.quick_return_if_not_posdef = true;
    /* METIS's own dissection takes over SIGTERM while it runs. CHOLMOD's only borrows its cuts. */
    factor->common.default_nesdis = true;
    /* Every solve reads the zeros that are stored to make supernodes larger. */
    for (int i = 0; i < 3; i++) {
        factor->common.zrelax[i] /= 4;
        factor->common.nrelax[i] /= 2;
    }
    if (!factor->pool.failed)
        return factor;
    factor_free(factor);
    return NULL;
}

void factor_free(struct factor *factor)
{
    if (!factor)
        return;
    cholmod_l_free_factor(&factor->lower, &factor->common);
    for (struct desk *desk = factor->desks; desk < factor->desks + 2; desk++) {
        cholmod_l_free_dense(&desk->solution, &desk->common);
        cholmod_l_free_dense(&desk->work, &desk->common);
        cholmod_l_free_dense(&desk->more_work, &desk->common);
        cholmod_l_finish(&desk->common);
    }
    cholmod_l_finish(&factor->common);
    pool_release(&factor->pool);
    free(factor);
}

/* Present where CHOLMOD was built with OpenMP. */
int omp_get_max_active_levels(void) __attribute__((weak));
void omp_set_max_active_levels(int levels) __attribute__((weak));

/* CHOLMOD would start four threads for its copying loops, which cost more than they give. */
static bool factorise_alone(cholmod_sparse *matrix, cholmod_factor *lower, cholmod_common *common)
{
    const bool threaded = omp_get_max_active_levels && omp_set_max_active_levels;
    const int levels = threaded ? omp_get_max_active_levels() : 0;
    if (threaded)
        omp_set_max_active_levels(0);
    const bool done = cholmod_l_factorize(matrix, lower, common) && common->status >= CHOLMOD_OK;
    if (threaded)
        omp_set_max_active_levels(levels);
    return done;
}

/* Makes room for the entries. Where `extended`, a cheap factor is kept column by column. */
static bool lay_out(cholmod_factor *lower, bool extended, cholmod_common *common)
{
    if (!lower->is_super || (extended && common->fl <= WIDE_OPERATIONS))
        return cholmod_l_change_factor(CHOLMOD_PATTERN, true, false, true, true, lower, common);
    const bool done = cholmod_l_change_factor(CHOLMOD_REAL, true, true, true, true, lower, common);
    prefer_huge_pages(lower->x, lower->xsize * sizeof(double));
    return done;
}

static nnm_status factorise(struct factor *factor, term_source *terms, const void *source,
                            bool extended, int *failed, nnm_error *error)
{
    cholmod_common *common = &factor->common;
    cholmod_l_free_factor(&factor->lower, common);
    cholmod_sparse *matrix = assemble_terms(factor->model->dofs, terms, source, common);
    sparse_libraries_lock();
    factor->lower = matrix ? cholmod_l_analyze(matrix, common) : NULL;
    sparse_libraries_unlock();
    cholmod_factor *lower = factor->lower;
    const bool done =
        lower && lay_out(lower, extended, common) && factorise_alone(matrix, lower, common);
    cholmod_l_free_sparse(&matrix, common);
    if (!done)
        return NO_MEMORY(error);
    *failed = lower->minor < lower->n ? (int)((position *)lower->Perm)[lower->minor] : -1;
    return NNM_OK;
}

static void mass_with_allowance(const void *source, term_function *add, void *context)
{
    const struct matrix *mass = source;
    matrix_terms(mass, 1, add, context);
    for (int i = 0; i < mass->size; i++)
        add(i, i, fmax(MASS_ALLOWANCE * matrix_diagonal(mass, i), DBL_MIN), context);
}

nnm_status factor_check_mass(const nnm_model *model, nnm_error *error)
{
    int failed = -1;
    struct factor *factor = factor_new(model);
    const nnm_status status =
        factor ? factorise(factor, mass_with_allowance, &model->mass, false, &failed, error)
               : NO_MEMORY(error);
    factor_free(factor);
    return failed < 0 ? status : fail_indefinite_mass(failed, error);
}

/* The entries of a factor that is stored by columns, in extended precision. */
struct wide {
    const position *start, *row, *length;
    int *place; /* [dofs] in the factor's order */
    long double *value;
};

static void add_wide(int row, int column, double value, void *context)
{
    const struct wide *wide = context;
    if (row > column)
        return;
    position at = wide->start[min_int(wide->place[row], wide->place[column])];
    while (wide->row[at] != max_int(wide->place[row], wide->place[column]))
        at++;
    wide->value[at] += value;
}

/* Finishes a column, whose pivot is positive, and takes it from the later ones. */
static void eliminate(const struct wide *wide, position column)
{
    const position first = wide->start[column];
    const position end = first + wide->length[column];
    const long double root = sqrtl(wide->value[first]);
    for (position a = first; a < end; a++)
        wide->value[a] /= root;
    for (position a = first + 1; a < end; a++) {
        position at = wide->start[wide->row[a]];
        for (position b = a; b < end; b++) {
            while (wide->row[at] != wide->row[b])
                at++;
            wide->value[at] -= wide->value[a] * wide->value[b];
        }
    }
}

/* For the reason that the dense factorisation has: a fine beam would lose half its digits. */
static nnm_status repeat_wide(const struct factor *factor, const struct tangent *tangent,
                              double shift, int *failed, nnm_error *error)
{
    const cholmod_factor *lower = factor->lower;
    const position *order = lower->Perm;
    struct pool pool = {0};
    struct wide wide = {lower->p, lower->i, lower->nz, TAKE(&pool, int, lower->n),
                        TAKE(&pool, long double, lower->nzmax)};
    const nnm_status status = pool.failed ? NO_MEMORY(error) : NNM_OK;
    if (status == NNM_OK) {
        for (size_t k = 0; k < lower->n; k++)
            wide.place[order[k]] = (int)k;
        tangent_terms(tangent, shift, add_wide, &wide);
        for (size_t k = 0; k < lower->n; k++)
            factor->spare[k] = (double)wide.value[wide.start[k]];
        for (size_t k = 0; k < lower->n && *failed < 0; k++)
            if (wide.value[wide.start[k]] > STIFFNESS_PIVOT * fabs(factor->spare[k]))
                eliminate(&wide, (position)k);
            else
                *failed = (int)order[k];
        for (size_t at = 0; at < lower->nzmax; at++)
            ((double *)lower->x)[at] = (double)wide.value[at];
    }
    pool_release(&pool);
    return status;
}

struct shifted {
    const struct tangent *tangent;
    double shift;
};

static void shifted_terms(const void *source, term_function *add, void *context)
{
    const struct shifted *shifted = source;
    tangent_terms(shifted->tangent, shifted->shift, add, context);
}

nnm_status factor_compute(struct factor *factor, const struct tangent *tangent, double shift,
                          int *failed, nnm_error *error)
{
    TRY(factorise(factor, shifted_terms, &(struct shifted){tangent, shift}, true, failed, error));
    factor->threads = tangent_threads(tangent);
    factor->supernodal.lower = factor->lower;
    if (*failed >= 0)
        return NNM_OK;
    if (!factor->lower->is_super)
        return repeat_wide(factor, tangent, shift, failed, error);
    return choose_sides(factor->lower, factor->supernodal.sides) ? NNM_OK : NO_MEMORY(error);
}

void factor_pivots(const struct factor *factor, const struct tangent *tangent, double shift,
                   double *shares)
{
    const cholmod_factor *lower = factor->lower;
    const position *columns = lower->super;
    const position *rows = lower->pi;
    tangent_diagonal(tangent, shares);
    for (position k = 0, node = 0; k < (position)lower->n; k++) {
        const position dof = ((const position *)lower->Perm)[k];
        node += lower->is_super && k == columns[node + 1];
        const position at = lower->is_super
                                ? ((const position *)lower->px)[node] +
                                      (k - columns[node]) * (rows[node + 1] - rows[node] + 1)
                                : ((const position *)lower->p)[k];
        shares[dof] = square(((const double *)lower->x)[at]) /
                      (shares[dof] + shift * matrix_diagonal(&factor->model->mass, (int)dof));
    }
}

double factor_least_pivot(const struct factor *factor, const struct tangent *tangent, double shift,
                          double *shares)
{
    double least = 1;
    factor_pivots(factor, tangent, shift, shares);
    for (int i = 0; i < factor->model->dofs; i++)
        least = fmin(least, shares[i]);
    return least;
}

/* Something that is done to each vector of a block, or to each chunk of them. */
struct loop {
    struct factor *factor;
    int system, count;
    double *block;
};

static int chunks_of(int count)
{
    return count < CHUNK ? 1 : 2 * ((count + 2 * CHUNK - 1) / (2 * CHUNK));
}

static void solve_chunk(void *context, int worker, int chunk)
{
    const struct loop *loop = context;
    struct desk *desk = &loop->factor->desks[worker];
    const size_t size = loop->factor->model->dofs;
    const size_t first = (size_t)loop->count * chunk / chunks_of(loop->count);
    const size_t width = (size_t)loop->count * (chunk + 1) / chunks_of(loop->count) - first;
    cholmod_dense part = {.nrow = size,
                          .ncol = width,
                          .nzmax = size * width,
                          .d = size,
                          .x = loop->block + first * size,
                          .xtype = CHOLMOD_REAL,
                          .dtype = CHOLMOD_DOUBLE};
    if (cholmod_l_solve2(loop->system, loop->factor->lower, &part, NULL, &desk->solution, NULL,
                         &desk->work, &desk->more_work, &desk->common))
        vector_copy((int)(size * width), desk->solution->x, part.x);
    else
        desk->failed = true;
}

static nnm_status solve(struct loop *loop, nnm_error *error)
{
    struct factor *factor = loop->factor;
    factor->desks[0].failed = factor->desks[1].failed = false;
    if (factor->lower->is_super && loop->count < CHUNK)
        supernodal_solve(&factor->supernodal, loop->system == CHOLMOD_Lt, loop->count, loop->block,
                         factor->threads);
    else if (loop->count > 0)
        parallel_run(factor->threads, chunks_of(loop->count), solve_chunk, loop);
    return factor->desks[0].failed || factor->desks[1].failed ? NO_MEMORY(error) : NNM_OK;
}

/* Copies a vector to the worker's spare one, which it returns. */
static const double *set_aside(const struct loop *loop, int worker, int index, double **vector)
{
    const size_t size = loop->factor->model->dofs;
    *vector = loop->block + index * size;
    vector_copy((int)size, *vector, loop->factor->spare + worker * size);
    return loop->factor->spare + worker * size;
}

static void permute(void *context, int worker, int index)
{
    const struct loop *loop = context;
    const position *order = loop->factor->lower->Perm;
    double *vector = NULL;
    const double *old = set_aside(loop, worker, index, &vector);
    for (size_t k = 0; k < loop->factor->lower->n; k++)
        if (loop->system == CHOLMOD_L)
            vector[k] = old[order[k]];
        else
            vector[order[k]] = old[k];
}

static void multiply_by_mass(void *context, int worker, int index)
{
    const struct loop *loop = context;
    double *vector = NULL;
    const double *old = set_aside(loop, worker, index, &vector);
    matrix_multiply(&loop->factor->model->mass, old, vector);
}

nnm_status factor_forward(struct factor *factor, int count, double *block, nnm_error *error)
{
    struct loop loop = {factor, CHOLMOD_L, count, block};
    parallel_run(factor->threads, count, permute, &loop);
    return solve(&loop, error);
}

nnm_status factor_backward(struct factor *factor, int count, double *block, nnm_error *error)
{
    struct loop loop = {factor, CHOLMOD_Lt, count, block};
    TRY(solve(&loop, error));
    parallel_run(factor->threads, count, permute, &loop);
    return NNM_OK;
}

nnm_status factor_apply(struct factor *factor, int count, double *block, nnm_error *error)
{
    TRY(factor_backward(factor, count, block, error));
    parallel_run(factor->threads, count, multiply_by_mass, &(struct loop){factor, .block = block});
    return factor_forward(factor, count, block, error);
}
