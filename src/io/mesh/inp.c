/* The keywords that refer to nodes: elements, sets, supports and local axes. */
#include "io/mesh/inp.h"

#include "base/decimal.h"
#include "base/word.h"
#include "io/mesh/keywords.h"

enum { FULL_LINE = 16 }; /* cells */

struct deck_reader {
    struct pool *pool;
    struct mesh *mesh;
    const struct source *source;
    const char *line;
    nnm_error *error;
    nnm_status (*read_data)(struct deck_reader *reader); /* NULL: the block is passed over */

    struct node_set *set;
    int opening;  /* counts the times that a set was opened */
    int *seen_in; /* [nodes]: the last opening in which each was a member */

    struct mesh_element kind; /* of this block; a count of 0 if the type does not tell */
    bool unfinished;          /* the last element goes on in the next line */
};

#define BAD_LINE(reader, ...)                                                                      \
    BAD_TEXT((reader)->source, (reader)->line, (reader)->error, __VA_ARGS__)

static nnm_status append(struct deck_reader *reader, int **list, int *count, int item)
{
    int *longer = *count < INT_MAX ? pool_grow(reader->pool, *list, *count, sizeof item) : NULL;
    if (!longer)
        return NO_MEMORY(reader->error);
    longer[(*count)++] = item;
    *list = longer;
    return NNM_OK;
}

static nnm_status find_node(struct deck_reader *reader, struct cell cell, int *index)
{
    int number = 0;
    if (!cell_integer(cell, &number))
        return BAD_LINE(reader, "'%.*s' is neither a node's number nor a set defined above",
                        cell.length, cell.text);
    const struct mesh_node *node = mesh_find_node(reader->mesh, number);
    if (!node)
        return BAD_LINE(reader, "there is no node %d under any *NODE", number);
    *index = (int)(node - reader->mesh->nodes);
    return NNM_OK;
}

/* ---- Sets ---- */

static struct node_set *find_set(const struct mesh *mesh, struct cell cell)
{
    char name[PATH_MAX + 1];
    snprintf(name, sizeof name, "%.*s", cell.length, cell.text);
    return mesh_find_set(mesh, name);
}

/* A set that is named again grows. */
static nnm_status open_set(struct deck_reader *reader, struct cell name)
{
    struct mesh *mesh = reader->mesh;
    reader->set = find_set(mesh, name);
    if (!reader->set) {
        struct node_set *sets = pool_grow(reader->pool, mesh->sets, mesh->set_count, sizeof *sets);
        const char *kept = pool_join(reader->pool, name.text, name.length, "");
        if (!sets || !kept)
            return NO_MEMORY(reader->error);
        mesh->sets = sets;
        reader->set = &sets[mesh->set_count++];
        reader->set->name = kept;
    }
    reader->opening++;
    for (int i = 0; i < reader->set->count; i++)
        reader->seen_in[reader->set->nodes[i]] = reader->opening;
    return NNM_OK;
}

static nnm_status add_member(struct deck_reader *reader, int node)
{
    if (reader->seen_in[node] == reader->opening)
        return NNM_OK;
    reader->seen_in[node] = reader->opening;
    return append(reader, &reader->set->nodes, &reader->set->count, node);
}

/* A cell is a node or a set. */
static nnm_status add_members(struct deck_reader *reader, struct cell cell)
{
    int node = 0;
    const struct node_set *other = cell_integer(cell, &node) ? NULL : find_set(reader->mesh, cell);
    for (int i = 0; other && i < other->count; i++)
        TRY(add_member(reader, other->nodes[i]));
    if (other || cell.length == 0)
        return NNM_OK;
    TRY(find_node(reader, cell, &node));
    return add_member(reader, node);
}

static nnm_status read_members(struct deck_reader *reader)
{
    struct cell cell;
    for (const char *at = reader->line; cell_next(&at, &cell);)
        TRY(add_members(reader, cell));
    return NNM_OK;
}

static nnm_status read_first_member(struct deck_reader *reader)
{
    struct cell cell;
    const char *at = reader->line;
    cell_next(&at, &cell);
    return add_members(reader, cell);
}

/* Numbers in the range that are no nodes are passed over. */
static nnm_status read_range(struct deck_reader *reader)
{
    enum { FIRST, LAST, STEP };
    const struct mesh *mesh = reader->mesh;
    int range[] = {0, 0, 1};
    struct cell cell;
    const char *at = reader->line;
    bool sound = true;
    for (int i = 0; sound && cell_next(&at, &cell); i++)
        sound = cell.length == 0 || (i <= STEP && cell_integer(cell, &range[i]));
    if (!sound || range[FIRST] < 1 || range[LAST] < range[FIRST] || range[STEP] < 1)
        return BAD_LINE(reader, "expected the first node, the last and a step, as in '1, 9, 2'");
    for (int i = mesh_node_from(mesh, range[FIRST]);
         i < mesh->node_count && mesh->nodes[i].number <= range[LAST]; i++)
        if ((mesh->nodes[i].number - range[FIRST]) % range[STEP] == 0)
            TRY(add_member(reader, i));
    return NNM_OK;
}

/* ---- Elements ---- */

static struct mesh_element kind_of(const char *type)
{
    static const struct {
        int count;
        enum solid solid;
    } solids[] = {{4, SOLID_TET},    {10, SOLID_TET},  {6, SOLID_WEDGE},
                  {15, SOLID_WEDGE}, {8, SOLID_BRICK}, {20, SOLID_BRICK}};
    const char *digits = after_word(type, "C3D");
    int count = 0;
    const char *rest = digits ? decimal_scan_integer(digits, &count) : NULL;
    /* A type with V has a variable number of nodes. */
    for (size_t i = 0; rest && lower_case(*rest) != 'v' && i < sizeof solids / sizeof *solids; i++)
        if (solids[i].count == count)
            return (struct mesh_element){.type = type, .solid = solids[i].solid, .count = count};
    return (struct mesh_element){.type = type};
}

static nnm_status start_element(struct deck_reader *reader, const char **at)
{
    struct mesh *mesh = reader->mesh;
    struct mesh_element element = {
        .type = reader->kind.type, .solid = reader->kind.solid, .first = mesh->connection_count};
    struct cell cell;
    if (!cell_next(at, &cell) || !cell_integer(cell, &element.number))
        return BAD_LINE(reader, "expected an element's number and its nodes, between commas");
    struct mesh_element *elements =
        pool_grow(reader->pool, mesh->elements, mesh->element_count, sizeof element);
    if (!elements)
        return NO_MEMORY(reader->error);
    elements[mesh->element_count++] = element;
    mesh->elements = elements;
    return NNM_OK;
}

static nnm_status check_last_element(const struct deck_reader *reader)
{
    const struct mesh_element *element = &reader->mesh->elements[reader->mesh->element_count - 1];
    if (reader->kind.count == 0 || element->count == reader->kind.count)
        return NNM_OK;
    return BAD_INPUT(reader->error, "element %d has %d nodes, but a %s has %d", element->number,
                     element->count, element->type, reader->kind.count);
}

static nnm_status blame_line(const struct deck_reader *reader, nnm_status status)
{
    if (status != NNM_OK)
        error_prefix(reader->error, "%s:%zu: ", reader->source->name,
                     source_line(reader->source, reader->line));
    return status;
}

static nnm_status read_element(struct deck_reader *reader)
{
    struct mesh *mesh = reader->mesh;
    const char *at = reader->line;
    int cells = !reader->unfinished;
    if (!reader->unfinished)
        TRY(start_element(reader, &at));
    struct mesh_element *element = &mesh->elements[mesh->element_count - 1];
    for (struct cell cell; cell_next(&at, &cell); cells++) {
        int node = 0;
        if (cell.length == 0 || cell_is(cell, "0")) /* a node that is left out */
            continue;
        TRY(find_node(reader, cell, &node));
        TRY(append(reader, &mesh->connections, &mesh->connection_count, node));
        element->count++;
    }
    reader->unfinished = reader->kind.count > 0
                             ? element->count < reader->kind.count
                             : cells >= FULL_LINE && line_ends_in_comma(reader->line);
    return reader->unfinished ? NNM_OK : blame_line(reader, check_last_element(reader));
}

static nnm_status open_elements(struct deck_reader *reader)
{
    struct cell cell;
    if (!keyword_parameter(reader->line, "type", &cell))
        return BAD_LINE(reader, "*ELEMENT needs its type, as in TYPE=C3D8");
    const char *type = pool_join(reader->pool, cell.text, cell.length, "");
    if (!type)
        return NO_MEMORY(reader->error);
    reader->kind = kind_of(type);
    reader->read_data = read_element;
    return NNM_OK;
}

/* ---- Supports and local axes ---- */

/* A name that is not known here, such as that of an instance's node, marks nothing. */
static nnm_status read_support(struct deck_reader *reader)
{
    struct cell cell;
    const char *at = reader->line;
    int number = 0;
    cell_next(&at, &cell);
    const struct node_set *set = find_set(reader->mesh, cell);
    struct mesh_node *node =
        cell_integer(cell, &number) ? mesh_find_node(reader->mesh, number) : NULL;
    if (node)
        node->supported = true;
    for (int i = 0; set && i < set->count; i++)
        reader->mesh->nodes[set->nodes[i]].supported = true;
    return NNM_OK;
}

static nnm_status turn_nodes(struct deck_reader *reader, struct cell name)
{
    const struct node_set *set = find_set(reader->mesh, name);
    if (!set)
        return BAD_LINE(reader, "there is no node set '%.*s' above", name.length, name.text);
    for (int i = 0; i < set->count; i++)
        reader->mesh->nodes[set->nodes[i]].turned = true;
    return NNM_OK;
}

/* ---- The deck ---- */

static nnm_status open_block(struct deck_reader *reader)
{
    const char *line = reader->line;
    struct cell name;
    struct cell flag;
    const bool named = keyword_parameter(line, "nset", &name) && name.length > 0;
    reader->read_data = keyword_is(line, "boundary") ? read_support : NULL;
    if (keyword_is(line, "element"))
        return open_elements(reader);
    if (keyword_is(line, "transform") && named)
        return turn_nodes(reader, name);
    if (keyword_is(line, "node") && named) {
        reader->read_data = read_first_member;
        return open_set(reader, name);
    }
    if (!keyword_is(line, "nset"))
        return NNM_OK;
    if (!named)
        return BAD_LINE(reader, "*NSET needs a name, as in NSET=TOP");
    if (!keyword_parameter(line, "elset", &flag))
        reader->read_data = keyword_parameter(line, "generate", &flag) ? read_range : read_members;
    return open_set(reader, name);
}

static nnm_status visit(void *context, const struct source *source, const char *line,
                        nnm_error *error)
{
    struct deck_reader *reader = context;
    reader->source = source;
    reader->line = line;
    reader->error = error;
    if (*line != '*')
        return reader->read_data ? reader->read_data(reader) : NNM_OK;
    if (reader->unfinished)
        TRY(blame_line(reader, check_last_element(reader)));
    reader->unfinished = false;
    return open_block(reader);
}

static nnm_status read_references(const char *path, struct deck_reader *reader)
{
    TRY(deck_visit(path, visit, reader, reader->error));
    const nnm_status status = reader->unfinished ? check_last_element(reader) : NNM_OK;
    if (status != NNM_OK)
        error_prefix(reader->error, "%s seems cut off: ", path);
    return status;
}

nnm_status inp_read(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error)
{
    *mesh = (struct mesh){0};
    TRY(inp_read_nodes(path, pool, mesh, error));
    struct pool scratch = {0};
    struct deck_reader reader = {pool, mesh, .error = error,
                                 .seen_in = TAKE(&scratch, int, mesh->node_count)};
    const nnm_status status = reader.seen_in ? read_references(path, &reader) : NO_MEMORY(error);
    pool_release(&scratch);
    for (int i = 0; i < mesh->element_count; i++)
        inp_set_form(&mesh->elements[i]);
    return status;
}
