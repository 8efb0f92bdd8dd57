#include "linear/cache.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "linear/sparse.h"

/* Up to this many DOFs all modes cost too little to be worth sparing: 3 ms. */
enum { DENSE_DOFS = 100 };

static const double WEAK_PIVOT = 1e-11;

/* One basis of a slot. Its last digits depend on the demands of the stages before it. */
struct stage {
    struct stage *next;
    struct demand demand;
    double *weight;
    struct basis *basis; /* NULL once passed, unless the lineariser keeps stages */
    bool dense;          /* the basis holds all modes */
    struct sparse_mark mark;
};

struct slot {
    struct pool pool;
    nnm_model *model;
    double *slope;
    struct stage *first;
    struct stage *current; /* NULL: before the first */
    bool searched;         /* for mechanisms */
    struct mechanisms mechanisms;
    struct sparse *sparse; /* as the last stage left it */
};

enum { BARE, STIFFENED, SLOTS };

struct kept_preload {
    struct pool pool;
    nnm_model *model;
    double epsilon;
    double *x;
    struct rest_report report;
};

struct lineariser {
    struct kept_preload preload;
    struct slot slot[SLOTS];
    int threads;
    bool keeps_stages; /* once it has been rewound */
};

static void drop_stages(struct stage **from)
{
    for (const struct stage *stage = *from; stage; stage = stage->next)
        basis_free(stage->basis);
    *from = NULL;
}

static void empty(struct slot *slot)
{
    drop_stages(&slot->first);
    sparse_free(slot->sparse);
    nnm_model_free(slot->model);
    pool_release(&slot->pool);
    *slot = (struct slot){0};
}

static void forget(struct kept_preload *kept)
{
    nnm_model_free(kept->model);
    pool_release(&kept->pool);
    *kept = (struct kept_preload){0};
}

struct lineariser *lineariser_new(void)
{
    return calloc(1, sizeof(struct lineariser));
}

void lineariser_free(struct lineariser *lineariser)
{
    if (!lineariser)
        return;
    for (int i = 0; i < SLOTS; i++)
        empty(&lineariser->slot[i]);
    forget(&lineariser->preload);
    free(lineariser);
}

void lineariser_set_threads(struct lineariser *lineariser, int threads)
{
    lineariser->threads = threads;
}

void lineariser_rewind(struct lineariser *lineariser)
{
    lineariser->keeps_stages = true;
    for (int i = 0; i < SLOTS; i++)
        lineariser->slot[i].current = NULL;
}

static bool same(const void *a, const void *b, size_t count, size_t size)
{
    return count == 0 || a == b || (a && b && memcmp(a, b, count * size) == 0);
}

static bool same_matrix(const struct matrix *a, const struct matrix *b)
{
    return same(a->start, b->start, a->size + 1, sizeof *a->start) &&
           same(a->row, b->row, a->start[a->size], sizeof *a->row) &&
           same(a->value, b->value, a->start[a->size], sizeof *a->value);
}

static bool same_port(const struct port *a, const struct port *b)
{
    return a->count == b->count && same(a->dofs, b->dofs, a->count, sizeof *a->dofs) &&
           same(a->weights, b->weights, a->count, sizeof *a->weights);
}

/* In M, K, B and the loads. */
static bool same_linear_part(const nnm_model *a, const nnm_model *b)
{
    bool equal = a->dofs == b->dofs && a->law_count == b->law_count &&
                 a->port_count == b->port_count && same_matrix(&a->mass, &b->mass) &&
                 same_matrix(&a->stiffness, &b->stiffness);
    for (int s = 0; equal && s < a->law_count; s++)
        equal = a->laws[s].width == b->laws[s].width;
    for (int p = 0; equal && p < a->port_count; p++)
        equal = same_port(&a->ports[p], &b->ports[p]);
    for (int kind = 0; equal && kind < LOADS; kind++)
        equal = same(a->load[kind], b->load[kind], a->dofs, sizeof(double));
    return equal && a->offset_count == b->offset_count &&
           same(a->offsets, b->offsets, a->offset_count, sizeof *a->offsets);
}

static bool is_for(const struct slot *slot, const struct tangent *tangent)
{
    return slot->model && same_linear_part(slot->model, tangent->model) &&
           vector_distance(tangent->springs->entries, slot->slope, tangent->slope) == 0;
}

static bool same_weights(const struct stage *stage, const struct tangent *tangent)
{
    return same(stage->weight, tangent->weight, tangent->springs->ports, sizeof(double));
}

static bool serves(const struct stage *stage, const struct tangent *tangent, struct demand demand)
{
    return stage && (stage->dense || sparse_meets(stage->mark, stage->basis, demand)) &&
           (same_weights(stage, tangent) || !basis_depends_on_weights(stage->basis));
}

/* Then the weights have chosen the directions among them, if only to the last digit. */
static bool has_repeated_modes(const struct basis *basis)
{
    for (int j = 1; j < basis->modes; j++)
        if (basis->omega2[j] == basis->omega2[j - 1])
            return true;
    return false;
}

static nnm_status assign(struct slot *slot, nnm_model *model, const struct tangent *tangent,
                         nnm_error *error)
{
    empty(slot);
    slot->model = model_retain(model);
    slot->slope = pool_copy(&slot->pool, tangent->slope, tangent->springs->entries, sizeof(double));
    return slot->slope ? NNM_OK : NO_MEMORY(error);
}

/* Starts the sparse work anew, and takes it through the stages that the slot has. */
static nnm_status replay(struct slot *slot, const struct tangent *tangent,
                         const struct progress *progress, nnm_error *error)
{
    sparse_free(slot->sparse);
    slot->sparse = sparse_new(slot->model);
    nnm_status status = slot->sparse ? NNM_OK : NO_MEMORY(error);
    for (const struct stage *stage = slot->first; stage && status == NNM_OK; stage = stage->next) {
        struct basis *unused = basis_new();
        status = unused ? sparse_fill(slot->sparse, tangent, stage->demand, progress, unused, error)
                        : NO_MEMORY(error);
        basis_free(unused);
    }
    return status;
}

/* `from` is the stage whose sparse work this one goes on from, or NULL. */
static nnm_status fill(struct slot *slot, const struct stage *from, struct stage *stage,
                       const struct tangent *tangent, const struct progress *progress,
                       nnm_error *error)
{
    if (slot->model->dofs > DENSE_DOFS && !(from && from->dense)) {
        if (!from || !slot->sparse || !sparse_rewind(slot->sparse, from->mark))
            TRY(replay(slot, tangent, progress, error));
        TRY(sparse_fill(slot->sparse, tangent, stage->demand, progress, stage->basis, error));
        stage->mark = sparse_mark(slot->sparse);
    }
    stage->dense = stage->basis->dofs == 0;
    if (!stage->dense)
        return NNM_OK;
    sparse_free(slot->sparse);
    slot->sparse = NULL;
    TRY(progress_report(progress, "linear modes", 0, error));
    return dense_fill(tangent, stage->basis, error);
}

/* A mechanism makes the factorisation fail, or leaves a pivot that is only rounding. */
static nnm_status fill_or_hold(struct slot *slot, const struct stage *from, struct stage *stage,
                               const struct tangent *tangent, const struct progress *progress,
                               nnm_error *error)
{
    const nnm_status status = fill(slot, from, stage, tangent, progress, error);
    const bool suspect = status == NNM_OK ? stage->basis->least_pivot < WEAK_PIVOT
                                          : status == NNM_BAD_INPUT || status == NNM_NOT_CONVERGED;
    if (!suspect || slot->searched)
        return status;
    slot->searched = true;
    TRY(find_mechanisms(tangent, &slot->pool, &slot->mechanisms, error));
    if (slot->mechanisms.count + slot->mechanisms.empty_rows == 0)
        return status;
    basis_free(stage->basis);
    stage->basis = basis_new();
    return stage->basis ? fill(slot, NULL, stage, tangent, progress, error) : NO_MEMORY(error);
}

/* Moves on to a stage for this demand: the next one if it fits, or else a new one in its place. */
static nnm_status advance(struct slot *slot, const struct tangent *tangent, struct demand demand,
                          const struct progress *progress, nnm_error *error)
{
    struct stage **link = slot->current ? &slot->current->next : &slot->first;
    struct stage *next = *link;
    const bool repeats =
        next && next->demand.modes == demand.modes && next->demand.omega == demand.omega;
    if (repeats && next->basis &&
        (same_weights(next, tangent) || !has_repeated_modes(next->basis))) {
        slot->current = next;
        return NNM_OK;
    }
    drop_stages(link);
    struct stage *stage = TAKE(&slot->pool, struct stage, 1);
    double *weight =
        pool_copy(&slot->pool, tangent->weight, tangent->springs->ports, sizeof(double));
    if (!stage || !weight)
        return NO_MEMORY(error);
    *stage = (struct stage){.demand = demand, .weight = weight, .basis = basis_new()};
    const nnm_status status = stage->basis ? fill_or_hold(slot, repeats ? next : slot->current,
                                                          stage, tangent, progress, error)
                                           : NO_MEMORY(error);
    slot->current = *link = stage;
    return status;
}

static nnm_status update(struct slot *slot, bool keep_stages, nnm_model *model,
                         const struct tangent *tangent, struct demand demand,
                         const struct progress *progress, nnm_error *error)
{
    if (!is_for(slot, tangent))
        TRY(assign(slot, model, tangent, error));
    if (serves(slot->current, tangent, demand))
        return NNM_OK;
    if (slot->current && !keep_stages) {
        basis_free(slot->current->basis);
        slot->current->basis = NULL;
    }
    /* A small model's basis is the same whatever is asked of it. */
    return advance(slot, tangent, model->dofs > DENSE_DOFS ? demand : (struct demand){0}, progress,
                   error);
}

nnm_status cached_basis(struct lineariser *lineariser, nnm_model *model,
                        const struct springs *springs, const double *slope, struct demand demand,
                        const struct progress *progress, struct basis **basis, nnm_error *error)
{
    struct pool pool = {0};
    double *weight = TAKE(&pool, double, springs->ports);
    if (!weight)
        return NO_MEMORY(error);
    nominal_stiffness(springs, weight);
    struct slot *slot =
        &lineariser->slot[vector_norm(springs->entries, slope) == 0 ? BARE : STIFFENED];
    const struct tangent tangent = {model,  springs,           slope,
                                    weight, &slot->mechanisms, lineariser->threads};
    const nnm_status status =
        update(slot, lineariser->keeps_stages, model, &tangent, demand, progress, error);
    if (status != NNM_OK)
        empty(slot);
    *basis = slot->current ? slot->current->basis : NULL;
    pool_release(&pool);
    return status;
}

nnm_status cached_preload(struct lineariser *lineariser, nnm_model *model,
                          const struct preload *preload, double *x, struct rest_report *report,
                          nnm_error *error)
{
    struct kept_preload *kept = &lineariser->preload;
    if (kept->model != model || kept->epsilon != preload->epsilon) {
        forget(kept);
        kept->x = TAKE(&kept->pool, double, model->dofs);
        TRY(kept->x ? preload_solve(preload, kept->x, &kept->report, error) : NO_MEMORY(error));
        kept->model = model_retain(model);
        kept->epsilon = preload->epsilon;
    }
    vector_copy(model->dofs, kept->x, x);
    report->iterations = kept->report.iterations;
    report->contraction = kept->report.contraction;
    return NNM_OK;
}
