/* `mesh`, and its node sets where the model file names them. */
#include "io/interface/roll.h"
#include "io/mesh/mesh_file.h"
#include "io/model/reader.h"

nnm_status read_mesh(struct reader *reader, const struct node *node)
{
    nnm_model *model = reader->model;
    const char *path = NULL;
    TRY(model_file_path(reader->file, node, &reader->pool, &path, reader->error));
    return node_blame(node, mesh_file_read(path, &model->pool, &model->mesh, reader->error),
                      reader->error);
}

nnm_status read_node_set(struct reader *reader, const struct node *node,
                         const struct node_set **set)
{
    const struct mesh *mesh = &reader->model->mesh;
    if (mesh->node_count == 0)
        return BAD_NODE(node, reader->error, "a node set needs the key 'mesh', to name its deck");
    if (mesh->set_count == 0)
        return BAD_NODE(node, reader->error, "the mesh has no node sets: define them with *NSET");
    const char **names = TAKE(&reader->pool, const char *, mesh->set_count + 1);
    if (!names)
        return NO_MEMORY(reader->error);
    for (int i = 0; i < mesh->set_count; i++)
        names[i] = mesh->sets[i].name;
    int choice = 0;
    TRY(node_choice(node, "the node set", names, &choice, reader->error));
    *set = &mesh->sets[choice];
    if ((*set)->count == 0)
        return BAD_NODE(node, reader->error, "the set '%s' lists no nodes", (*set)->name);
    return NNM_OK;
}

nnm_status check_nodes(struct reader *reader, int count, const int *numbers)
{
    const nnm_model *model = reader->model;
    struct roll missing = {0};
    struct roll turned = {0};
    if (!model->labels)
        return BAD_INPUT(reader->error, "this model's DOFs have numbers only: name a file that "
                                        "maps them to nodes under 'dofs'");
    for (int i = 0; i < count; i++) {
        const struct mesh_node *node = mesh_find_node(&model->mesh, numbers[i]);
        if (!model_has_node(model, numbers[i]) && !(node && node->supported))
            roll_add(&missing, numbers[i]);
        if (node && node->turned)
            roll_add(&turned, numbers[i]);
    }
    if (missing.count > 0)
        return BAD_INPUT(reader->error,
                         "the matrices have no equation for %s, and no *BOUNDARY of a mesh "
                         "explains that: take the matrices from the same deck, and keep ties and "
                         "other constraints off these nodes",
                         missing.text);
    if (turned.count > 0)
        return BAD_INPUT(reader->error,
                         "*TRANSFORM, or the CD of a GRID, gives other axes to %s: export these in "
                         "global x, y and z",
                         turned.text);
    return NNM_OK;
}

nnm_status read_set_dofs(struct reader *reader, const struct node *map, const char *what,
                         struct shared_dofs *shared)
{
    const nnm_model *model = reader->model;
    nnm_error *error = reader->error;
    const struct node_set *set = NULL;
    const struct node *direction = NULL;
    struct dof_label label = {0};
    TRY(read_node_set(reader, node_get(map, "nodes"), &set));
    TRY(node_require(map, what, "direction", &direction, error));
    TRY(read_direction(direction, &label.direction, error));
    int *numbers = TAKE(&reader->pool, int, set->count);
    *shared = (struct shared_dofs){0, TAKE(&reader->pool, int, set->count), 1.0 / set->count};
    if (!numbers || !shared->dofs)
        return NO_MEMORY(error);
    for (int i = 0; i < set->count; i++) {
        label.node = numbers[i] = model->mesh.nodes[set->nodes[i]].number;
        shared->count +=
            model_find_label(model, label, &shared->dofs[shared->count], NULL) == NNM_OK;
    }
    TRY(node_blame(map, check_nodes(reader, set->count, numbers), error));
    if (shared->count == 0)
        return BAD_NODE(map, error, "no node of '%s' can move in the direction %s", set->name,
                        direction->text);
    return NNM_OK;
}
