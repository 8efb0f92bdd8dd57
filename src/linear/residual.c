#include "linear/residual.h"

#include <cblas.h>

#include "base/maths.h"
#include "base/vector.h"

/* Forces that are solved for together. */
enum { BLOCK_WIDTH = 64 };

/* Takes orthonormal vectors out of a block. */
static void take_out(int size, int known, const double *set, int count, double *block,
                     double *overlap)
{
    if (known == 0)
        return;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, known, size, 1, block, size, set,
                size, 0, overlap, known);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, size, known, -1, overlap, known,
                set, size, 1, block, size);
}

struct work {
    const struct subspace *subspace;
    const struct tangent *tangent;
    double *overlap;
};

/* Turns forces into displacements, in place, and sets their strains. */
static nnm_status respond(const struct work *work, int count, double *block, double *strains,
                          nnm_error *error)
{
    const struct subspace *subspace = work->subspace;
    const struct mechanisms *mechanisms = work->tangent->mechanisms;
    const nnm_model *model = work->tangent->model;
    TRY(factor_forward(subspace->factor, count, block, error));
    take_out(model->dofs, subspace->locked, subspace->vectors, count, block, work->overlap);
    TRY(factor_backward(subspace->factor, count, block, error));
    take_out(model->dofs, mechanisms->count, mechanisms->shapes, count, block, work->overlap);
    for (size_t c = 0; c < (size_t)count; c++)
        for (int p = 0; p < model->port_count; p++)
            strains[c * model->port_count + p] =
                port_strain(&model->ports[p], block + c * model->dofs);
    return NNM_OK;
}

static nnm_status fill(const struct work *work, const struct progress *progress,
                       struct basis *basis, nnm_error *error)
{
    const nnm_model *model = work->tangent->model;
    const size_t ports = basis->ports;
    for (size_t first = 0; first < ports; first += BLOCK_WIDTH) {
        const int count = min_int(BLOCK_WIDTH, (int)(ports - first));
        TRY(progress_report(progress, "response at the springs", (double)first / basis->ports,
                            error));
        for (size_t p = first; p < first + count; p++)
            for (int i = 0; i < model->ports[p].count; i++)
                basis->static_shape[p * basis->dofs + model->ports[p].dofs[i]] +=
                    model->ports[p].weights[i];
        TRY(respond(work, count, basis->static_shape + first * basis->dofs,
                    basis->flexibility + first * ports, error));
    }
    for (int kind = 0; kind < LOADS; kind++) {
        if (!model->load[kind])
            continue;
        vector_copy(basis->dofs, model->load[kind], basis->load_shape[kind]);
        TRY(respond(work, 1, basis->load_shape[kind], basis->load_strain[kind], error));
    }
    return NNM_OK;
}

nnm_status residual_fill(const struct residual *residual, const struct tangent *tangent,
                         struct basis *basis, nnm_error *error)
{
    struct pool pool = {0};
    const struct work work = {
        residual->subspace, tangent,
        pool_doubles(&pool, BLOCK_WIDTH,
                     max_int(residual->subspace->locked, tangent->mechanisms->count))};
    const nnm_status status =
        pool.failed ? NO_MEMORY(error) : fill(&work, residual->progress, basis, error);
    pool_release(&pool);
    return status;
}
