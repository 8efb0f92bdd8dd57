#include "shape/body.h"

static nnm_status mesh_beam(const nnm_model *model, struct pool *pool, struct mesh *mesh,
                            nnm_error *error)
{
    const int count = model->elements;
    *mesh = (struct mesh){
        .node_count = count + 1,
        .element_count = count,
        .connection_count = count + 1,
        .nodes = TAKE(pool, struct mesh_node, count + 1),
        .elements = TAKE(pool, struct mesh_element, count),
        .connections = TAKE(pool, int, count + 1),
    };
    if (pool->failed)
        return NO_MEMORY(error);
    for (int i = 0; i <= count; i++) {
        mesh->nodes[i] = (struct mesh_node){i + 1, .supported = !model_has_node(model, i + 1),
                                            .position = {{i * model->element_length}}};
        mesh->connections[i] = i;
    }
    for (int i = 0; i < count; i++)
        mesh->elements[i] = (struct mesh_element){i + 1, .first = i, .count = 2, .form = FORM_LINE};
    return NNM_OK;
}

static nnm_status find_dofs(struct body *body, int index, nnm_error *error)
{
    const struct mesh_node *node = &body->mesh.nodes[index];
    bool moves = false;
    for (int k = 0; k < 6; k++) {
        int dof = 0;
        const struct dof_label label = {node->number, DIRECTION_X + k};
        const bool found = model_find_label(body->model, label, &dof, NULL) == NNM_OK;
        body->dofs[index][k] = found ? dof - 1 : NO_DOF;
        body->rotates |= found && k >= ROTATION;
        moves |= found;
    }
    if (moves && node->turned && !node->axes)
        return BAD_INPUT(error,
                         "*TRANSFORM gives other axes to node %d, so its motion cannot be drawn: "
                         "export the matrices in global x, y and z",
                         node->number);
    return NNM_OK;
}

static nnm_status match_nodes(struct body *body, nnm_error *error)
{
    const struct mesh *mesh = &body->mesh;
    bool any = false;
    for (int i = 0; i < mesh->node_count; i++) {
        const bool has_equations = model_has_node(body->model, mesh->nodes[i].number);
        TRY(find_dofs(body, i, error));
        body->known[i] = has_equations || mesh->nodes[i].supported;
        any |= has_equations;
    }
    for (int i = 0; i < mesh->connection_count; i++)
        body->connected[mesh->connections[i]] = true;
    if (!any)
        return BAD_INPUT(error,
                         "the mesh has the nodes %d to %d, and none of them has a DOF such as %s: "
                         "name the deck that the matrices were exported from",
                         mesh->nodes[0].number, mesh->nodes[mesh->node_count - 1].number,
                         label_name(body->model->labels[0]).text);
    return NNM_OK;
}

nnm_status body_init(struct body *body, const nnm_model *model, struct pool *pool, nnm_error *error)
{
    TRY(model_check_complete(model, error));
    *body = (struct body){model, .mesh = model->mesh};
    if (model->mesh.node_count == 0 && model->elements == 0)
        return BAD_INPUT(error, "a shape needs the places of the nodes: give the model a 'mesh', "
                                "which is its Abaqus, CalculiX or Nastran deck");
    if (!model->labels)
        return BAD_INPUT(error, "a shape needs the node of each DOF, and this model's have numbers "
                                "only: name a file that maps them to nodes under 'dofs'");
    if (model->mesh.node_count == 0)
        TRY(mesh_beam(model, pool, &body->mesh, error));
    body->dofs = pool_take(pool, body->mesh.node_count, sizeof *body->dofs);
    body->known = TAKE(pool, bool, body->mesh.node_count);
    body->connected = TAKE(pool, bool, body->mesh.node_count);
    return pool->failed ? NO_MEMORY(error) : match_nodes(body, error);
}

void body_move(const struct body *body, enum movement movement, const double *u, float *vectors)
{
    static const struct xyz global[] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    for (int i = 0; i < body->mesh.node_count; i++) {
        const struct xyz *axes = body->mesh.nodes[i].axes ? body->mesh.nodes[i].axes : global;
        struct xyz sum = {{0}};
        for (int k = 0; k < 3; k++) {
            const int dof = body->dofs[i][movement + k];
            if (dof != NO_DOF)
                sum = xyz_add(sum, model_displacement(body->model, dof, u), axes[k]);
        }
        for (int k = 0; k < 3; k++)
            *vectors++ = (float)sum.at[k];
    }
}

nnm_status nnm_shape_check(const nnm_model *model, int *unknown_nodes, nnm_error *error)
{
    struct pool pool = {0};
    struct body body;
    const nnm_status status = body_init(&body, model, &pool, error);
    int count = 0;
    for (int i = 0; status == NNM_OK && i < body.mesh.node_count; i++)
        count += body.connected[i] && !body.known[i];
    if (unknown_nodes)
        *unknown_nodes = count;
    pool_release(&pool);
    return status;
}
