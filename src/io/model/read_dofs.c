/* DOFs, and vectors over them. */
#include <math.h>

#include "base/decimal.h"
#include "base/vector.h"
#include "io/model/reader.h"

nnm_status read_direction(const struct node *node, int *direction, nnm_error *error)
{
    *direction = direction_parse(node->text);
    if (*direction < 0)
        return BAD_NODE(node, error, "the direction must be x, y, z, rx, ry, rz or 1 to 6");
    return NNM_OK;
}

static nnm_status read_place(struct reader *reader, const struct node *map, int *dof)
{
    static const char *const keys[] = {"node", "direction", "x", NULL};
    nnm_error *error = reader->error;
    TRY(node_check_keys(map, "a DOF", keys, error));
    const struct node *node = node_get(map, "node");
    const struct node *direction = node_get(map, "direction");
    const struct node *position = node_get(map, "x");
    if (!node == !position)
        return BAD_NODE(map, error, "a DOF is a number, {node, direction}, or on a beam {x}");
    struct dof_label label = {.direction = DIRECTION_Y};
    if (node && reader->model->elements == 0)
        TRY(node_require(map, "a DOF with a node", "direction", &direction, error));
    if (direction)
        TRY(read_direction(direction, &label.direction, error));
    if (node) {
        TRY(node_integer(node, "'node'", &label.node, error));
        return node_blame(map, model_find_label(reader->model, label, dof, error), error);
    }
    double x = 0;
    TRY(node_number(position, "'x'", &x, error));
    return node_blame(map, model_find_on_beam(reader->model, x, label.direction, dof, error),
                      error);
}

static nnm_status read_any_dof(struct reader *reader, const struct node *node, int *dof)
{
    nnm_error *error = reader->error;
    double number = 0;
    if (node->kind != NODE_SCALAR)
        return read_place(reader, node, dof);
    if (!decimal_parse(node->text, &number) || number != floor(number))
        return node_blame(node, nnm_model_find_dof(reader->model, node->text, dof, error), error);
    TRY(node_integer(node, "a DOF", dof, error));
    return node_blame(node, model_check_dof(reader->model, *dof, error), error);
}

nnm_status read_dof(struct reader *reader, const struct node *node, int *dof)
{
    TRY(read_any_dof(reader, node, dof));
    if (model_role(reader->model, *dof - 1) == DOF_HELD)
        return BAD_NODE(node, reader->error, "DOF %d is held: choose one that moves", *dof);
    if (reader->held && *dof <= reader->model->dofs && reader->held[*dof - 1])
        return BAD_NODE(
            node, reader->error,
            "DOF %d is held by a constraint in the stiffness matrix: choose one that moves", *dof);
    return NNM_OK;
}

/* All the directions of a node, or one DOF. */
static nnm_status list_held(struct reader *reader, const struct node *item, int *held, int *count)
{
    const nnm_model *model = reader->model;
    const struct node *node = node_get(item, "node");
    if (!node || item->count > 1 || !model->labels)
        return read_any_dof(reader, item, &held[(*count)++]);
    const int before = *count;
    struct dof_label label = {0};
    TRY(node_integer(node, "'node'", &label.node, reader->error));
    for (label.direction = DIRECTION_RZ; label.direction >= DIRECTION_X; label.direction--)
        *count += model_find_label(model, label, &held[*count], reader->error) == NNM_OK;
    return node_blame(item, *count > before ? NNM_OK : NNM_BAD_INPUT, reader->error);
}

nnm_status read_held(struct reader *reader, const struct node *root)
{
    const struct node *list = node_get(root, "held");
    const int items = !list ? 0 : list->kind == NODE_LIST ? list->count : 1;
    int *held = TAKE(&reader->pool, int, (DIRECTION_RZ * (size_t)items));
    int count = 0;
    if (!held)
        return NO_MEMORY(reader->error);
    for (int i = 0; i < items; i++)
        TRY(list_held(reader, list->kind == NODE_LIST ? list->items[i] : list, held, &count));
    return node_blame(list ? list : root,
                      nnm_model_constrain(reader->model, count, held, reader->error),
                      reader->error);
}

nnm_status read_each(struct reader *reader, const struct node *list, const char *what,
                     nnm_status (*read)(struct reader *reader, const struct node *item))
{
    if (list->kind == NODE_MAP)
        return read(reader, list);
    if (list->kind != NODE_LIST)
        return node_check_list(list, what, 0, reader->error);
    for (int i = 0; i < list->count; i++)
        TRY(read(reader, list->items[i]));
    return NNM_OK;
}

nnm_status read_shared_dofs(struct reader *reader, const struct node *map, const char *what,
                            struct shared_dofs *shared)
{
    const struct node *node = node_get(map, "dof");
    if (node && (node_get(map, "nodes") || node_get(map, "direction")))
        return BAD_NODE(map, reader->error, "give %s a 'dof', or 'nodes' and a 'direction'", what);
    if (node_get(map, "nodes"))
        return read_set_dofs(reader, map, what, shared);
    TRY(node_require(map, what, "dof", &node, reader->error));
    *shared = (struct shared_dofs){1, TAKE(&reader->pool, int, 1), 1};
    return shared->dofs ? read_dof(reader, node, shared->dofs) : NO_MEMORY(reader->error);
}

static nnm_status read_component(struct reader *reader, const struct node *map)
{
    static const char *const keys[] = {SHARED_DOF_KEYS, "value", NULL};
    const char *what = "an item of a vector";
    struct shared_dofs shared = {0};
    double value = 0;
    TRY(node_check_keys(map, what, keys, reader->error));
    TRY(read_shared_dofs(reader, map, what, &shared));
    TRY(node_required_number(map, what, "value", &value, reader->error));
    for (int i = 0; i < shared.count; i++)
        model_spread(reader->model, shared.dofs[i] - 1, shared.share * value, reader->vector);
    return NNM_OK;
}

nnm_status read_vector(struct reader *reader, const struct node *list, const char *what)
{
    if (list->kind != NODE_LIST || list->count == 0 || list->items[0]->kind == NODE_MAP) {
        vector_clear(reader->model->dofs, reader->vector);
        return read_each(reader, list, what, read_component);
    }
    TRY(node_numbers(list, what, reader->model->dofs, reader->vector, reader->error));
    for (int i = 0; reader->held && i < reader->model->dofs; i++)
        if (reader->held[i])
            reader->vector[i] = 0;
    return NNM_OK;
}
