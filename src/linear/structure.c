#include "linear/structure.h"

#include "base/maths.h"
#include "base/vector.h"
#include "linear/bare.h"
#include "linear/cache.h"
#include "linear/preload.h"
#include "linear/statics.h"
#include "linear/tangent.h"

/* A strain this near to a kink, as a share of the terms that it is the sum of, is on it. */
static const double KINK_SLACK = 32 * DBL_EPSILON;
static const double DEFAULT_LAMBDA = 0.5;

struct builder {
    struct lineariser *lineariser;
    const struct nnm_options *options;
    struct structure *structure;
    struct pool scratch;
    double *no_slope; /* [entries] */
};

static nnm_status basis_with(const struct builder *builder, const double *slope,
                             struct demand demand, struct basis **basis, nnm_error *error)
{
    const struct structure *structure = builder->structure;
    return cached_basis(builder->lineariser, structure->model, &structure->springs, slope, demand,
                        &builder->options->progress, basis, error);
}

/* The bare structure's basis; or, where only the springs make K stable or hold a massless DOF, one
 * with their nominal stiffness. */
static nnm_status basis_for_statics(struct builder *builder, struct statics *statics,
                                    nnm_error *error)
{
    const struct springs *springs = statics->springs;
    double *slope = TAKE(&builder->scratch, double, springs->entries);
    double *nominal = TAKE(&builder->scratch, double, springs->ports);
    if (builder->scratch.failed)
        return NO_MEMORY(error);
    struct basis *basis = NULL;
    nnm_status status = basis_with(builder, slope, (struct demand){0}, &basis, error);
    if (status == NNM_BAD_INPUT) {
        nominal_stiffness(springs, nominal);
        for (int e = 0; e < springs->entries; e++)
            if (springs->row[e] == springs->column[e])
                slope[e] = statics->epsilon * nominal[springs->row[e]];
        nnm_error second;
        status = basis_with(builder, slope, (struct demand){0}, &basis, &second);
        if (status != NNM_OK && status != NNM_BAD_INPUT)
            error_set(error, "%s", second.message);
    }
    statics->basis = basis;
    statics->basis_slope = slope;
    return status;
}

/* Solves from u = 0, on which the structure's springs are centred, and centres them anew. */
static nnm_status find_rest(struct builder *builder, nnm_error *error)
{
    struct structure *structure = builder->structure;
    struct statics statics = {
        .springs = &structure->springs, .epsilon = structure->epsilon, .loaded = true};
    TRY(basis_for_statics(builder, &statics, error));
    TRY(statics_prepare(&statics, &builder->scratch, error));
    TRY(statics_solve(&statics, &builder->scratch, builder->options, &structure->rest_report,
                      error));
    statics_displacement(&statics, structure->model, structure->rest);
    double *slack = statics.trial;
    for (int p = 0; p < statics.ports; p++)
        slack[p] = KINK_SLACK * statics_strain_scale(&statics, p);
    return springs_centre(&structure->springs, &structure->pool, structure->model->law_count,
                          structure->model->laws, statics.y, slack, error);
}

/* The same for a wide model, whose strains are good to this share of the largest. */
static const double PRELOAD_SLACK = 1e-11;

static nnm_status find_preload(struct builder *builder, nnm_error *error)
{
    struct structure *structure = builder->structure;
    const nnm_model *model = structure->model;
    const struct preload preload = {model, &structure->springs,      structure->epsilon,
                                    0,     model->load[LOAD_STATIC], &builder->options->progress};
    double *y = TAKE(&builder->scratch, double, model->port_count);
    double *slack = TAKE(&builder->scratch, double, model->port_count);
    if (builder->scratch.failed)
        return NO_MEMORY(error);
    TRY(cached_preload(builder->lineariser, structure->model, &preload, structure->rest,
                       &structure->rest_report, error));
    double largest = 0;
    for (int p = 0; p < model->port_count; p++) {
        y[p] = port_strain(&model->ports[p], structure->rest);
        largest = fmax(largest, fabs(y[p]));
    }
    for (int p = 0; p < model->port_count; p++)
        slack[p] = PRELOAD_SLACK * largest;
    return springs_centre(&structure->springs, &structure->pool, model->law_count, model->laws, y,
                          slack, error);
}

static bool rests_at_zero(const struct structure *structure)
{
    const double *load = structure->model->load[LOAD_STATIC];
    const struct springs *springs = &structure->springs;
    return (!load || vector_norm(structure->model->dofs, load) == 0) &&
           (structure->epsilon == 0 || vector_norm(springs->ports, springs->preforce) == 0);
}

static nnm_status find_stiffness(const struct structure *structure, nnm_error *error)
{
    const struct springs *springs = &structure->springs;
    springs_rest_slope(springs, structure->stiffness);
    vector_scale(springs->entries, structure->epsilon, structure->stiffness, structure->stiffness);
    for (int e = 0; e < springs->entries; e++)
        if (!isfinite(structure->stiffness[e]))
            return BAD_INPUT(error, "spring %d has no finite slope at the rest state",
                             springs->row[e] + 1);
    return NNM_OK;
}

static bool rests_on_kink(const struct springs *springs)
{
    for (int s = 0; s < springs->count; s++)
        for (int i = 0; i < springs->spring[s].kink_count; i++)
            if (springs->spring[s].kinks[i] == 0)
                return true;
    return false;
}

/* A spring on its kink holds a rigid motion in the linearisation, but may do so one way only. */
static nnm_status judge_uniqueness(const struct builder *builder, nnm_error *error)
{
    struct structure *structure = builder->structure;
    struct basis *bare = NULL;
    bool floats = false;
    if (is_wide(structure->model))
        floats = rests_on_kink(&structure->springs);
    else
        TRY(bare_may_float(structure, &floats, error));
    if (floats) {
        const nnm_status status =
            basis_with(builder, builder->no_slope, (struct demand){0}, &bare, error);
        if (status != NNM_OK && status != NNM_BAD_INPUT)
            return status;
    }
    return rest_is_unique(bare ? bare : structure->basis, &structure->springs, structure->epsilon,
                          &structure->rest_report.unique, error);
}

static nnm_status build(struct builder *builder, struct demand demand, nnm_error *error)
{
    struct structure *structure = builder->structure;
    TRY(springs_centre(&structure->springs, &structure->pool, structure->model->law_count,
                       structure->model->laws, NULL, NULL, error));
    structure->rest = TAKE(&structure->pool, double, structure->model->dofs);
    structure->stiffness = TAKE(&structure->pool, double, structure->springs.entries);
    builder->no_slope = TAKE(&builder->scratch, double, structure->springs.entries);
    if (structure->pool.failed || builder->scratch.failed)
        return NO_MEMORY(error);
    if (!rests_at_zero(structure))
        TRY((is_wide(structure->model) ? find_preload : find_rest)(builder, error));
    TRY(find_stiffness(structure, error));
    struct basis *basis = NULL;
    TRY(basis_with(builder, structure->stiffness, demand, &basis, error));
    structure->basis = basis_retain(basis);
    return judge_uniqueness(builder, error);
}

nnm_status linearise(struct lineariser *lineariser, nnm_model *model, double epsilon,
                     struct demand demand, const struct nnm_options *options,
                     struct structure **structure, nnm_error *error)
{
    *structure = NULL;
    TRY(model_check_complete(model, error));
    struct pool pool = {0};
    struct structure *made = TAKE(&pool, struct structure, 1);
    if (!made)
        return NO_MEMORY(error);
    atomic_init(&made->references, 1);
    made->pool = pool;
    made->model = model_retain(model);
    made->epsilon = epsilon;
    made->rest_report.lambda = isnan(options->lambda) ? DEFAULT_LAMBDA : options->lambda;

    struct builder builder = {.lineariser = lineariser, .options = options, .structure = made};
    const nnm_status status = build(&builder, demand, error);
    pool_release(&builder.scratch);
    if (status == NNM_OK)
        *structure = made;
    else
        structure_free(made);
    return status;
}

struct structure *structure_retain(struct structure *structure)
{
    atomic_fetch_add(&structure->references, 1);
    return structure;
}

void structure_free(struct structure *structure)
{
    if (!structure || atomic_fetch_sub(&structure->references, 1) > 1)
        return;
    basis_free(structure->basis);
    nnm_model_free(structure->model);
    pool_release(&structure->pool);
}

nnm_status structure_check_mode(const struct structure *structure, int mode, nnm_error *error)
{
    const struct basis *basis = structure->basis;
    if (mode < basis->exact)
        return NNM_OK;
    return BAD_INPUT(error, "there is no mode %d: the model has %d%s; choose one from 1 to %d",
                     mode + 1, basis->exact,
                     basis->exact < basis->dofs ? ", and its other DOFs carry no mass" : "",
                     basis->exact);
}

nnm_status structure_rest_energy(const struct structure *structure, double epsilon, double *energy,
                                 nnm_error *error)
{
    const struct nnm_options options = {.method = METHOD_NEWTON};
    struct rest_report report = {0};
    struct pool pool = {0};
    struct statics statics = {
        .basis = structure->basis,
        .springs = &structure->springs,
        .basis_slope = structure->stiffness,
        .basis_epsilon = structure->epsilon,
        .epsilon = epsilon,
    };
    *energy = 0;
    if (epsilon == structure->epsilon ||
        vector_norm(structure->springs.ports, structure->springs.preforce) == 0)
        return NNM_OK;
    if (is_wide(structure->model))
        return preload_energy(&(struct preload){structure->model, &structure->springs, epsilon,
                                                structure->epsilon, NULL, NULL},
                              energy, error);
    nnm_status status = statics_prepare(&statics, &pool, error);
    if (status == NNM_OK)
        status = statics_solve(&statics, &pool, &options, &report, error);
    if (status == NNM_OK)
        *energy = fmin(statics_energy(&statics), 0);
    pool_release(&pool);
    return status;
}

int structure_observed(const struct structure *structure, int mode)
{
    const nnm_model *model = structure->model;
    if (model->observed >= 0)
        return model->observed;
    const double *shape = structure->basis->shape + (size_t)mode * model->dofs;
    int leader = 0;
    double most = -1;
    for (int i = 0; i < model->dofs; i++) {
        /* A rotation leads only in a mode whose translations are rounding, such as pure torsion. */
        const double motion = fabs(model_displacement(model, i, shape)) *
                              (model_is_translation(model, i) ? 1 : 1e-11);
        if (motion > most * (1 + 1e-9)) {
            leader = i;
            most = motion;
        }
    }
    return leader;
}
