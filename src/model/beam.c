#include "model/beam.h"

#include <math.h>

#include "base/bounds.h"
#include "model/triplets.h"

enum { ELEMENT_DOFS = 4, HELD = -1 };

/* For an element of length 1, in (w₁, w₁′, w₂, w₂′): ∫ N″ᵀN″ and 420·∫ NᵀN. */
static const double unit_stiffness[ELEMENT_DOFS][ELEMENT_DOFS] = {
    {12, 6, -12, 6}, {6, 4, -6, 2}, {-12, -6, 12, -6}, {6, 2, -6, 4}};
static const double unit_mass[ELEMENT_DOFS][ELEMENT_DOFS] = {
    {156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}};

struct beam_mesh {
    int elements, dofs;
    double step;
    int *dof; /* of each node's deflection and slope, or HELD */
    struct dof_label *labels;
    enum support *supports; /* of each node */
    double *grounding;      /* the stiffness of its elastic supports */
};

static nnm_status check(const struct beam *beam, nnm_error *error)
{
    const char *const names[] = {"length", "young", "density", "area", "inertia"};
    const double values[] = {beam->length, beam->young, beam->density, beam->area, beam->inertia};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        if (!isfinite(values[i]) || values[i] <= 0)
            return BAD_INPUT(error, "the beam's '%s' must be positive, not %g", names[i],
                             values[i]);
    if (beam->elements < 1 || beam->elements > MAX_BEAM_ELEMENTS)
        return BAD_INPUT(error, "a beam has 1 to %d elements, not %d", MAX_BEAM_ELEMENTS,
                         beam->elements);
    return NNM_OK;
}

nnm_status beam_find_node(int elements, double step, double x, int *node, nnm_error *error)
{
    const double place = x / step;
    const double nearest = round(place);
    if (place < -1e-3 || place > elements + 1e-3)
        return BAD_INPUT(error, "x = %g is off the beam, which runs from 0 to %g", x,
                         elements * step);
    if (fabs(place - nearest) > 1e-3)
        return BAD_INPUT(error,
                         "there is no node at x = %g; the nearest are at %.9g and %.9g: move "
                         "there, or change the number of elements",
                         x, floor(place) * step, ceil(place) * step);
    *node = (int)nearest;
    return NNM_OK;
}

static nnm_status place_supports(struct beam_mesh *mesh, const struct beam *beam, nnm_error *error)
{
    mesh->supports[0] = beam->supports[0];
    mesh->supports[mesh->elements] = beam->supports[1];
    for (int i = 0; i < beam->prop_count; i++) {
        const struct prop prop = beam->props[i];
        int node = 0;
        TRY(beam_find_node(mesh->elements, mesh->step, prop.x, &node, error));
        mesh->supports[node] = prop.kind > mesh->supports[node] ? prop.kind : mesh->supports[node];
        mesh->grounding[node] += prop.stiffness;
    }
    return NNM_OK;
}

static void number_dofs(struct beam_mesh *mesh)
{
    for (int node = 0; node <= mesh->elements; node++) {
        for (int slope = 0; slope < 2; slope++) {
            const bool held = slope < (int)mesh->supports[node];
            mesh->dof[2 * node + slope] = held ? HELD : mesh->dofs;
            if (!held)
                mesh->labels[mesh->dofs++] =
                    (struct dof_label){node + 1, slope ? DIRECTION_RZ : DIRECTION_Y};
        }
    }
}

static nnm_status list_entries(const struct beam_mesh *mesh, const double (*unit)[ELEMENT_DOFS],
                               double factor, struct triplets *triplets, nnm_error *error)
{
    const double scale[] = {factor, factor * mesh->step, factor * mesh->step * mesh->step};
    for (size_t element = 0; element < (size_t)mesh->elements; element++) {
        const int *dof = mesh->dof + 2 * element;
        for (int i = 0; i < ELEMENT_DOFS; i++)
            for (int j = i; j < ELEMENT_DOFS; j++)
                if (dof[i] != HELD && dof[j] != HELD)
                    TRY(triplets_add(triplets, dof[i], dof[j], unit[i][j] * scale[i % 2 + j % 2],
                                     error));
    }
    return NNM_OK;
}

static nnm_status assemble(nnm_model *model, nnm_matrix which, const struct beam_mesh *mesh,
                           double factor, nnm_error *error)
{
    struct triplets triplets = {.mirrored = true};
    struct matrix matrix = {0};
    nnm_status status = list_entries(mesh, which == NNM_MASS ? unit_mass : unit_stiffness, factor,
                                     &triplets, error);
    for (size_t node = 0; which == NNM_STIFFNESS && node <= (size_t)mesh->elements; node++) {
        const int dof = mesh->dof[2 * node];
        if (status == NNM_OK && dof != HELD && mesh->grounding[node] > 0)
            status = triplets_add(&triplets, dof, dof, mesh->grounding[node], error);
    }
    if (status == NNM_OK)
        status = triplets_assemble(&triplets, mesh->dofs, mesh->labels, &matrix, error);
    triplets_free(&triplets);
    return status == NNM_OK ? model_set_matrix(model, which, &matrix, error) : status;
}

static nnm_status build(nnm_model *model, const struct beam *beam, struct pool *pool,
                        nnm_error *error)
{
    struct beam_mesh mesh = {
        .elements = beam->elements,
        .step = beam->length / beam->elements,
        .dof = TAKE(pool, int, 2 * beam->elements + 2),
        .labels = TAKE(pool, struct dof_label, 2 * beam->elements + 2),
        .supports = TAKE(pool, enum support, beam->elements + 1),
        .grounding = TAKE(pool, double, beam->elements + 1),
    };
    if (pool->failed)
        return NO_MEMORY(error);
    TRY(place_supports(&mesh, beam, error));
    number_dofs(&mesh);
    if (mesh.dofs == 0)
        return BAD_INPUT(error, "a beam clamped at every node cannot move: use more elements");
    const double h = mesh.step;
    TRY(assemble(model, NNM_MASS, &mesh, beam->density * beam->area * h / 420, error));
    TRY(assemble(model, NNM_STIFFNESS, &mesh, beam->young * beam->inertia / (h * h * h), error));
    TRY(model_set_labels(model, mesh.dofs, mesh.labels, error));
    model->precision = 0; /* its entries may be short numbers, but none was rounded */
    model->elements = beam->elements;
    model->element_length = h;
    return NNM_OK;
}

nnm_status model_set_beam(nnm_model *model, const struct beam *beam, nnm_error *error)
{
    TRY(check(beam, error));
    struct pool pool = {0};
    const nnm_status status = build(model, beam, &pool, error);
    pool_release(&pool);
    return status;
}
