#include "linear/subspace.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

#include "base/maths.h"
#include "base/pages.h"
#include "base/vector.h"
#include "linear/projection.h"
#include "linear/supernodal.h"

/* An image with less than this share outside the subspace adds only rounding to it. */
static const double NOTHING_NEW = 1e-14;
enum {
    MOST_NUMBERS = 1 << 29,
    MOST_VECTORS = 4096,
    FEWEST_BLOCKS = 32,
    MOST_PASSES = 3,
    GROWTH = 8
};
/* From this size on a step costs the reading of the factor and of the set, which is the same for a
 * few vectors as for one. Random ones then fill the start, so that fewer steps find the poles. */
enum { PADDED_FROM = 5000 };

void subspace_free(struct subspace *subspace)
{
    free(subspace->vectors);
    free(subspace->values);
    free(subspace->band);
    free(subspace->start);
    free(subspace->overlap);
}

int subspace_limit(const struct subspace *subspace)
{
    return max_int(min_int(MOST_NUMBERS / subspace->size, MOST_VECTORS),
                   FEWEST_BLOCKS * (subspace->width + 1));
}

/* Not realloc, which would break the huge pages up. */
static bool resize(double **array, size_t kept, size_t rows, size_t columns)
{
    const size_t bytes = (rows * columns + 1) * sizeof **array;
    double *resized = malloc(bytes);
    if (!resized)
        return false;
    prefer_huge_pages(resized, bytes);
    if (*array)
        memcpy(resized, *array, kept * columns * sizeof *resized);
    free(*array);
    *array = resized;
    return true;
}

/* Room costs nothing until it is used, and moving does, so it grows in large steps. */
nnm_status subspace_reserve(struct subspace *subspace, int count, nnm_error *error)
{
    if (count <= subspace->capacity)
        return NNM_OK;
    const int width = subspace->width;
    const int capacity = max_int(count, min_int(GROWTH * count, subspace_limit(subspace) + width));
    const int kept = subspace->count;
    if (!resize(&subspace->vectors, kept, capacity, subspace->size) ||
        !resize(&subspace->values, kept, capacity, 1) ||
        !resize(&subspace->band, kept, capacity, width + 1) ||
        !resize(&subspace->start, width, width, width) ||
        !resize(&subspace->overlap, 0, capacity, width + 1))
        return NO_MEMORY(error);
    subspace->capacity = capacity;
    return NNM_OK;
}

void subspace_project(const struct subspace *subspace, int from, int to, int count, double *block)
{
    project_out(subspace->size, to - from, subspace_vector(subspace, from), count, block,
                subspace->overlap, subspace->threads);
}

/* The coordinates of a block of new vectors, from a first index on that moves with the vector. */
struct record {
    double *coordinates; /* [vectors][length] */
    int length, first, drift;
};

static void note(const struct record *record, int vector, int index, double coordinate)
{
    const int at = index - record->first - vector * record->drift;
    if (at >= 0 && at < record->length)
        record->coordinates[(size_t)vector * record->length + at] += coordinate;
}

static void take_out(const struct subspace *subspace, int from, const struct record *record,
                     int first, int count, double *block)
{
    const int known = subspace->count - from;
    subspace_project(subspace, from, subspace->count, count, block);
    for (int c = 0; c < count; c++)
        for (int k = 0; k < known; k++)
            note(record, first + c, from + k, subspace->overlap[c * known + k]);
}

/* Orthonormalises the `count` vectors that lie behind the set, and keeps those that add to it. In
 * exact arithmetic they overlap only with the vectors from `near` on. */
static void append(struct subspace *subspace, int near, int count, const struct record *record,
                   double *norms)
{
    const int size = subspace->size;
    const int old = subspace->count;
    double *block = subspace_vector(subspace, old);
    vector_clear(count * record->length, record->coordinates);
    for (int c = 0; c < count; c++)
        norms[c] = vector_norm(size, subspace_vector(subspace, old + c));
    take_out(subspace, near, record, 0, count, block);
    for (int c = 0; c < count; c++)
        norms[count + c] = vector_norm(size, subspace_vector(subspace, old + c));
    take_out(subspace, 0, record, 0, count, block);
    for (int c = 0; c < count; c++) {
        double *vector = subspace_vector(subspace, old + c);
        double before = norms[count + c];
        take_out(subspace, old, record, c, 1, vector);
        double norm = vector_norm(size, vector);
        for (int pass = 0; pass < MOST_PASSES && norm < before / 8; pass++) {
            before = norm;
            take_out(subspace, 0, record, c, 1, vector);
            norm = vector_norm(size, vector);
        }
        if (norm > NOTHING_NEW * norms[c] && subspace->count < size) {
            note(record, c, subspace->count, norm);
            vector_scale(size, 1 / norm, vector, subspace_vector(subspace, subspace->count++));
        }
    }
}

static nnm_status append_block(struct subspace *subspace, int near, int count,
                               const struct record *record, nnm_error *error)
{
    struct pool pool = {0};
    double *norms = pool_doubles(&pool, 2, count);
    if (!norms)
        return NO_MEMORY(error);
    append(subspace, near, count, record, norms);
    pool_release(&pool);
    return NNM_OK;
}

struct subspace subspace_for(const nnm_model *model, struct factor *factor)
{
    if (is_wide(model))
        return (struct subspace){.factor = factor, .size = model->dofs};
    int forces = model->port_count;
    for (int kind = 0; kind < LOADS; kind++)
        forces += model->load[kind] != NULL;
    const int width = forces > 0 && model->dofs >= PADDED_FROM ? max_int(forces, LANES) : forces;
    return (struct subspace){
        .factor = factor, .size = model->dofs, .forces = forces, .width = width};
}

void subspace_random(const struct subspace *subspace, int count, double *block)
{
    lapack_int seed[] = {1, 2, subspace->locked % 4096, 5};
    LAPACKE_dlarnv_work(2, seed, count * subspace->size, block);
}

nnm_status krylov_start(struct subspace *subspace, const nnm_model *model, nnm_error *error)
{
    const int width = subspace->width;
    subspace->count = subspace->applied = subspace->locked;
    TRY(subspace_reserve(subspace, subspace->locked + width, error));
    int next = subspace->locked;
    for (int p = 0; p < model->port_count; p++) {
        double *force = subspace_vector(subspace, next++);
        vector_clear(subspace->size, force);
        for (int i = 0; i < model->ports[p].count; i++)
            force[model->ports[p].dofs[i]] += model->ports[p].weights[i];
    }
    for (int kind = 0; kind < LOADS; kind++)
        if (model->load[kind])
            vector_copy(subspace->size, model->load[kind], subspace_vector(subspace, next++));
    TRY(factor_forward(subspace->factor, subspace->forces,
                       subspace_vector(subspace, subspace->locked), error));
    /* A takes what has no mass out of the padding. */
    const int padding = width - subspace->forces;
    subspace_random(subspace, padding, subspace_vector(subspace, next));
    TRY(factor_apply(subspace->factor, padding, subspace_vector(subspace, next), error));
    const struct record record = {subspace->start, width, subspace->locked, 0};
    return append_block(subspace, 0, width, &record, error);
}

nnm_status krylov_step(struct subspace *subspace, nnm_error *error)
{
    const int first = subspace->applied;
    const int count = subspace->count - first;
    const int length = subspace->width + 1;
    TRY(subspace_reserve(subspace, subspace->count + count, error));
    for (int c = 0; c < count; c++)
        vector_copy(subspace->size, subspace_vector(subspace, first + c),
                    subspace_vector(subspace, subspace->count + c));
    TRY(factor_apply(subspace->factor, count, subspace_vector(subspace, subspace->count), error));
    subspace->applied = subspace->count;
    const struct record record = {subspace->band + (size_t)first * length, length, first, 1};
    return append_block(subspace, max_int(first - subspace->width, 0), count, &record, error);
}
