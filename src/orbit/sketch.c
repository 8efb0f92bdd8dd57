#include "orbit/sketch.h"

#include "orbit/orbit.h"
#include "result/storage.h"

enum {
    BEAM_STATIONS = 37, /* so that some lie at the halves, thirds and quarters */
    MOST_MASSES = 64,
    FRAMES_A_CYCLE = 32,
    MOST_CYCLES = 4,
    MOST_CHARACTERS = 1000000, /* beyond that, rows are left out evenly */
};

static double beam_value(const nnm_model *model, int node, int direction, const double *u)
{
    int dof = 0;
    const struct dof_label label = {node + 1, direction};
    return model_find_label(model, label, &dof, NULL) == NNM_OK ? u[dof - 1] : 0;
}

/* The element's own cubic, so that a coarse beam is smooth too. */
static double deflection(const nnm_model *model, double share, const double *u)
{
    const int node = min_int((int)(share * model->elements), model->elements - 1);
    const double s = share * model->elements - node;
    const double r = 1 - s;
    return r * r * (1 + 2 * s) * beam_value(model, node, DIRECTION_Y, u) +
           s * s * (1 + 2 * r) * beam_value(model, node + 1, DIRECTION_Y, u) +
           model->element_length * r * s *
               (r * beam_value(model, node, DIRECTION_RZ, u) -
                s * beam_value(model, node + 1, DIRECTION_RZ, u));
}

static double place_of(const nnm_model *model, int dof)
{
    return model->elements > 0 ? (model->labels[dof].node - 1) * model->element_length : dof + 1;
}

static void append(struct sketch_list *list, double value, struct pool *pool)
{
    double *values = pool_grow(pool, (double *)list->values, list->count, sizeof value);
    if (!values)
        return;
    values[list->count++] = value;
    list->values = values;
}

static void list_supports(const nnm_model *model, struct pool *pool, struct sketch *sketch)
{
    for (int node = 0; model->elements > 0 && node <= model->elements; node++) {
        int dof = 0;
        if (model_find_label(model, (struct dof_label){node + 1, DIRECTION_Y}, &dof, NULL) !=
            NNM_OK)
            append(&sketch->supports, node * model->element_length, pool);
    }
    for (int dof = 0; model->elements == 0 && dof < model->dofs; dof++)
        if (model_role(model, dof) == DOF_HELD)
            append(&sketch->supports, place_of(model, dof), pool);
}

static bool is_grounded(const nnm_model *model, int index)
{
    const struct port *port = &model->ports[index];
    for (int i = 0; i < model->offset_count; i++)
        if (model->offsets[i].port == index)
            return false;
    return port->count == 1 && model_is_translation(model, port->dofs[0]);
}

/* The kinks of the springs between one DOF and a ground that stands still. */
static void list_stops(const nnm_model *model, struct pool *pool, struct sketch *sketch)
{
    int first = 0;
    for (int i = 0; i < model->law_count; first += model->laws[i++].width) {
        const struct law *law = &model->laws[i];
        const struct port *port = &model->ports[first];
        const bool shown = law->width == 1 && law->states == 0 && is_grounded(model, first);
        for (int k = 0; shown && k < law->kink_count; k++) {
            append(&sketch->stops, place_of(model, port->dofs[0]), pool);
            append(&sketch->stops, law->kinks[k] / port->weights[0], pool);
        }
    }
}

static void encode(int count, const double *values, struct sketch_period *period, char *text)
{
    for (int i = 0; i < count; i++)
        period->scale = fmax(period->scale, fabs(values[i]));
    period->levels = text;
    for (int i = 0; i < count; i++) {
        const double share = values[i] / period->scale;
        const long level = SKETCH_ZERO + (isfinite(share) ? lround(SKETCH_ZERO * share) : 0);
        *text++ = SKETCH_DIGITS[level / SKETCH_BASE];
        *text++ = SKETCH_DIGITS[level % SKETCH_BASE];
    }
}

static int frames_of(const nnm_result *result, int row)
{
    return FRAMES_A_CYCLE *
           (int)fmin(fmax(nnm_result_value(result, row, "periods"), 1), MOST_CYCLES);
}

/* `u` has room for the most frames of all DOFs, and `values` of all stations. */
static nnm_status add_period(const nnm_result *result, int row, double *u, double *values,
                             struct pool *pool, struct sketch *sketch, nnm_error *error)
{
    const nnm_model *model = result->model;
    const int frames = frames_of(result, row);
    const int count = frames * sketch->stations;
    char *text = TAKE(pool, char, 2 * (size_t)count + 1);
    if (!text)
        return NO_MEMORY(error);
    const nnm_status status =
        nnm_orbit_displacements(nnm_result_orbit(result, row), frames, u, error);
    if (status == NNM_NOT_CONVERGED) /* a picture must not cost the result */
        return NNM_OK;
    TRY(status);
    for (int i = 0; model->elements > 0 && i < count; i++)
        values[i] = deflection(model, (double)(i % BEAM_STATIONS) / (BEAM_STATIONS - 1),
                               u + (size_t)(i / BEAM_STATIONS) * model->dofs);
    struct sketch_period *period = &sketch->periods[sketch->period_count++];
    period->row = row;
    encode(count, model->elements > 0 ? values : u, period, text);
    return NNM_OK;
}

/* The cases of a study have models of their own. */
static bool has_own_orbit(const nnm_result *result, int row)
{
    const nnm_orbit *orbit = nnm_result_orbit(result, row);
    return orbit && orbit->structure->model == result->model;
}

nnm_status sketch_make(const nnm_result *result, struct pool *pool, struct sketch *sketch,
                       nnm_error *error)
{
    const nnm_model *model = result->model;
    const bool beam = model->elements > 0;
    *sketch = (struct sketch){.length = model->elements * model->element_length,
                              .stations = beam ? BEAM_STATIONS : model->dofs};
    if (!has_own_orbit(result, 0) || (!beam && model->dofs > MOST_MASSES))
        return NNM_OK;
    list_supports(model, pool, sketch);
    list_stops(model, pool, sketch);
    double characters = 0;
    for (int row = 0; row < result->row_count; row++)
        characters += 2.0 * frames_of(result, row) * sketch->stations;
    const int stride = (int)ceil(characters / MOST_CHARACTERS);
    double *u = pool_doubles(pool, FRAMES_A_CYCLE * MOST_CYCLES + 1, model->dofs);
    double *values = pool_doubles(pool, (size_t)FRAMES_A_CYCLE * MOST_CYCLES, sketch->stations);
    sketch->periods = TAKE(pool, struct sketch_period, result->row_count / stride + 1);
    if (pool->failed)
        return NO_MEMORY(error);
    for (int row = 0; row < result->row_count; row += stride)
        if (has_own_orbit(result, row))
            TRY(add_period(result, row, u, values, pool, sketch, error));
    return NNM_OK;
}
