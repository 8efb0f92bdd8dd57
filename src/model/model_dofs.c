/* Finding a model's DOFs by number, label or position. */
#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/error.h"
#include "base/word.h"
#include "model/beam.h"

nnm_status model_check_dof(const nnm_model *model, int dof, nnm_error *error)
{
    if (model->dofs == 0)
        return BAD_INPUT(error, "the model has no DOFs yet: set its mass or stiffness first");
    if (dof < 1 || dof > model->dofs + model->place_count)
        return BAD_INPUT(error, "DOF %d is out of range: DOFs run from 1 to %d", dof, model->dofs);
    return NNM_OK;
}

/* The label comes first, so that `label_compare` can sort these. */
struct listed {
    struct dof_label label;
    int dof;
};

static int by_label(const void *first, const void *second)
{
    const int order = label_compare(first, second);
    return order ? order
                 : ((const struct listed *)first)->dof - ((const struct listed *)second)->dof;
}

/* `place` brings the room for all the DOFs. */
static nnm_status add_means(nnm_model *model, const struct listed *sorted, struct port place,
                            nnm_error *error)
{
    for (int first = 0, end = 0; first < model->dofs; first = end) {
        int number = 0;
        while (end < model->dofs && label_equals(sorted[end].label, sorted[first].label))
            end++;
        if (end - first > 1)
            TRY(model_add_place(
                model, (struct port){end - first, place.dofs + first, place.weights + first},
                &number, error));
        for (int at = first; at < end; at++) {
            place.dofs[at] = sorted[at].dof;
            place.weights[at] = 1.0 / (end - first);
            model->means[sorted[at].dof] = number;
        }
    }
    return NNM_OK;
}

/* Labels repeat where CalculiX expands a shell or a beam into a solid, and lists a node once for
 * each face. */
static nnm_status sort_labels(nnm_model *model, nnm_error *error)
{
    struct pool pool = {0};
    struct listed *sorted = TAKE(&pool, struct listed, model->dofs);
    if (!sorted)
        return NO_MEMORY(error);
    for (int i = 0; i < model->dofs; i++)
        sorted[i] = (struct listed){model->labels[i], i};
    qsort(sorted, model->dofs, sizeof *sorted, by_label);
    bool repeats = false;
    for (int i = 0; i < model->dofs; i++) {
        model->by_label[i] = sorted[i].dof;
        repeats = repeats || (i > 0 && label_equals(sorted[i].label, sorted[i - 1].label));
    }
    nnm_status status = NNM_OK;
    if (repeats) {
        const struct port room = {0, TAKE(&model->pool, int, model->dofs),
                                  TAKE(&model->pool, double, model->dofs)};
        model->means = TAKE(&model->pool, int, model->dofs);
        status = room.dofs && room.weights && model->means ? add_means(model, sorted, room, error)
                                                           : NO_MEMORY(error);
    }
    pool_release(&pool);
    return status;
}

nnm_status model_set_labels(nnm_model *model, int dofs, const struct dof_label *labels,
                            nnm_error *error)
{
    model->dofs = dofs;
    model->labels = pool_copy(&model->pool, labels, model->dofs, sizeof *labels);
    model->by_label = TAKE(&model->pool, int, dofs);
    return model->labels && model->by_label ? sort_labels(model, error) : NO_MEMORY(error);
}

nnm_status model_set_role(nnm_model *model, int dof, enum dof_role role, nnm_error *error)
{
    if (!model->roles)
        model->roles = TAKE(&model->pool, unsigned char, model->dofs);
    if (!model->roles)
        return NO_MEMORY(error);
    model->roles[dof] = (unsigned char)role;
    return NNM_OK;
}

bool model_is_translation(const nnm_model *model, int dof)
{
    if (model_role(model, dof) != DOF_PLAIN)
        return false;
    if (!model->labels)
        return true;
    const struct dof_label label = model->labels[dof];
    return label.node >= 0 && label.direction >= DIRECTION_X && label.direction <= DIRECTION_Z;
}

/* Where the node's DOFs start in `by_label`. */
static int first_of_node(const nnm_model *model, int node)
{
    const struct dof_label lowest = {node, INT_MIN};
    int before = 0;
    for (int left = model->dofs; left > 0; left /= 2)
        if (label_compare(&model->labels[model->by_label[before + left / 2]], &lowest) < 0) {
            before += left / 2 + 1;
            left--;
        }
    return before;
}

static bool is_of_node(const nnm_model *model, int at, int node)
{
    return at < model->dofs && model->labels[model->by_label[at]].node == node;
}

bool model_has_node(const nnm_model *model, int node)
{
    return model->labels && is_of_node(model, first_of_node(model, node), node);
}

nnm_status model_find_label(const nnm_model *model, struct dof_label label, int *dof,
                            nnm_error *error)
{
    if (!model->labels)
        return BAD_INPUT(error, "this model's DOFs have numbers only: give a number, or name a "
                                "file that maps them to nodes under 'dofs'");
    int sibling = -1;
    for (int at = first_of_node(model, label.node); is_of_node(model, at, label.node); at++) {
        const int i = model->by_label[at];
        if (model_role(model, i) >= DOF_REMNANT)
            continue;
        if (model->labels[i].direction == label.direction) {
            *dof = 1 + (model->means && model->means[i] ? model->means[i] : i);
            return NNM_OK;
        }
        sibling = sibling < 0 ? i : sibling;
    }
    if (sibling < 0)
        return BAD_INPUT(error, "node %d has no free DOF: it is held, or is not in the model",
                         label.node);
    return BAD_INPUT(error, "DOF %s is held, or is not in the model; that node does have %s",
                     label_name(label).text, label_name(model->labels[sibling]).text);
}

nnm_status model_find_on_beam(const nnm_model *model, double x, int direction, int *dof,
                              nnm_error *error)
{
    const double step = model->element_length;
    if (step == 0)
        return BAD_INPUT(error, "only a beam's DOFs can be named by x: give a number, or a node "
                                "and a direction");
    struct dof_label label = {0, direction};
    TRY(beam_find_node(model->elements, step, x, &label.node, error));
    label.node++;
    const nnm_status status = model_find_label(model, label, dof, error);
    if (status != NNM_OK)
        error_prefix(error, "at x = %g, ", x);
    return status;
}

nnm_status nnm_model_find_dof(const nnm_model *model, const char *text, int *dof, nnm_error *error)
{
    if (!model || !text || !dof)
        return BAD_INPUT(error, "the model, the text or the place for the DOF is NULL");
    const char *position = after_word(text, "x=");
    double x = 0;
    if (position && decimal_parse(position, &x))
        return model_find_on_beam(model, x, DIRECTION_Y, dof, error);
    int number = 0;
    const char *rest = decimal_scan_integer(text, &number);
    if (rest && *rest == '\0') {
        TRY(model_check_dof(model, number, error));
        *dof = number;
        return NNM_OK;
    }
    const int direction = rest && *rest == '.' ? direction_parse(rest + 1) : -1;
    if (direction < 0)
        return BAD_INPUT(error,
                         "'%s' is not a DOF: give a number, NODE.DIRECTION such as 212.z, "
                         "or x=0.7 on a beam",
                         text);
    return model_find_label(model, (struct dof_label){number, direction}, dof, error);
}
