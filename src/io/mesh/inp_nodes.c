/* *NODE, and the keywords that would put nodes elsewhere than it says. */
#include <stdlib.h>

#include "io/mesh/inp.h"
#include "io/mesh/keywords.h"

struct node_reader {
    struct pool *pool;
    struct mesh *mesh;
    enum { IN_OTHER, IN_NODES, IN_PLACEMENT } block;
};

static nnm_status not_flat(const struct source *source, const char *line, nnm_error *error)
{
    return BAD_TEXT(source, line, error,
                    "this generates or moves nodes or elements, which is not followed here: write "
                    "a flat deck, with every node in global x, y and z");
}

static nnm_status open_block(struct node_reader *reader, const struct source *source,
                             const char *line, nnm_error *error)
{
    static const char *const placing[] = {"instance", "system", "ngen",  "nfill",
                                          "ncopy",    "nmap",   "elgen", "elcopy"};
    struct cell system;
    reader->block = keyword_is(line, "node") ? IN_NODES : IN_OTHER;
    if (reader->block == IN_NODES && keyword_parameter(line, "system", &system) &&
        !cell_is(system, "r"))
        return not_flat(source, line, error);
    for (size_t i = 0; i < sizeof placing / sizeof *placing; i++)
        if (keyword_is(line, placing[i]))
            reader->block = IN_PLACEMENT;
    return NNM_OK;
}

static nnm_status add_node(struct node_reader *reader, const struct source *source,
                           const char *line, nnm_error *error)
{
    struct mesh *mesh = reader->mesh;
    struct mesh_node node = {0};
    struct cell cell;
    const char *at = line;
    bool sound = cell_next(&at, &cell) && cell_integer(cell, &node.number) && node.number > 0;
    int given = 0;
    for (; sound && given < 3 && cell_next(&at, &cell); given++)
        sound = cell.length == 0 || cell_number(cell, &node.position.at[given]);
    if (!sound || given == 0)
        return BAD_TEXT(source, line, error,
                        "expected a node's number and its x, y and z, as in '12, 0.5, 0, 1e-2'");
    struct mesh_node *nodes = pool_grow(reader->pool, mesh->nodes, mesh->node_count, sizeof node);
    if (!nodes)
        return NO_MEMORY(error);
    nodes[mesh->node_count++] = node;
    mesh->nodes = nodes;
    return NNM_OK;
}

static nnm_status visit(void *context, const struct source *source, const char *line,
                        nnm_error *error)
{
    struct node_reader *reader = context;
    if (*line == '*')
        return open_block(reader, source, line, error);
    if (reader->block == IN_PLACEMENT)
        return not_flat(source, line, error);
    return reader->block == IN_NODES ? add_node(reader, source, line, error) : NNM_OK;
}

static int by_number(const void *first, const void *second)
{
    return ((const struct mesh_node *)first)->number - ((const struct mesh_node *)second)->number;
}

nnm_status inp_read_nodes(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error)
{
    TRY(deck_visit(path, visit, &(struct node_reader){pool, mesh, IN_OTHER}, error));
    if (mesh->node_count == 0)
        return BAD_INPUT(error,
                         "%s has no nodes: a mesh is an Abaqus or CalculiX deck with *NODE, "
                         "or Nastran's bulk data with GRID",
                         path);
    qsort(mesh->nodes, mesh->node_count, sizeof *mesh->nodes, by_number);
    for (int i = 1; i < mesh->node_count; i++)
        if (mesh->nodes[i].number == mesh->nodes[i - 1].number)
            return BAD_INPUT(error,
                             "%s defines node %d twice: write a flat deck, without parts that "
                             "number their own nodes",
                             path, mesh->nodes[i].number);
    return NNM_OK;
}
