/* Grids and their supports, and joining the cards into a mesh once all are read. */
#include "io/mesh/nastran.h"

#include <limits.h>
#include <stdlib.h>

#include "base/word.h"

enum { BLANK = INT_MIN };

struct span {
    int first, last;
};

struct bulk_reader {
    struct pool *pool, scratch;
    struct mesh *mesh;
    struct geometry geometry;
    struct grid defaults; /* of GRDSET */
    int support_count;
    struct span *supports;
};

static nnm_status read_settings(const struct card *card, struct grid *grid)
{
    TRY(card_integer(card, 1, &grid->placed_in));
    TRY(card_integer(card, 5, &grid->moves_in));
    return card_integer(card, 6, &grid->held);
}

static nnm_status read_defaults(struct bulk_reader *reader, const struct card *card)
{
    return read_settings(card, &reader->defaults);
}

static nnm_status read_grid(struct bulk_reader *reader, const struct card *card)
{
    struct geometry *geometry = &reader->geometry;
    struct grid grid = {.placed_in = BLANK, .moves_in = BLANK, .held = BLANK};
    TRY(card_identifier(card, 0, &grid.number));
    TRY(read_settings(card, &grid));
    for (int k = 0; k < 3; k++)
        TRY(card_number(card, 2 + k, &grid.coordinates.at[k]));
    geometry->grids =
        pool_grow(&reader->scratch, geometry->grids, geometry->grid_count, sizeof grid);
    if (!geometry->grids)
        return NO_MEMORY(card->error);
    geometry->grids[geometry->grid_count++] = grid;
    return NNM_OK;
}

static nnm_status read_system(struct bulk_reader *reader, const struct card *card)
{
    return nastran_add_systems(card, &reader->scratch, &reader->geometry);
}

/* SPC has a grid in every third field; SPC1 has a list of them, with THRU. */
static nnm_status read_supports(struct bulk_reader *reader, const struct card *card)
{
    const bool listed = same_word(card->name, "SPC1");
    for (int at = listed ? 2 : 1; at < (listed ? card->count : 5); at += listed ? 1 : 3) {
        struct span span = {0};
        TRY(card_integer(card, at, &span.first));
        span.last = span.first;
        if (listed && same_word(card_text(card, at + 1), "THRU")) {
            at += 2;
            TRY(card_identifier(card, at, &span.last));
        }
        reader->supports =
            pool_grow(&reader->scratch, reader->supports, reader->support_count, sizeof span);
        if (!reader->supports)
            return NO_MEMORY(card->error);
        reader->supports[reader->support_count++] = span;
    }
    return NNM_OK;
}

static const struct card_kind {
    const char *name;
    nnm_status (*read)(struct bulk_reader *reader, const struct card *card);
} KINDS[] = {
    {"GRID", read_grid},     {"GRDSET", read_defaults}, {"SPC", read_supports},
    {"SPC1", read_supports}, {"CORD1R", read_system},   {"CORD1C", read_system},
    {"CORD1S", read_system}, {"CORD2R", read_system},   {"CORD2C", read_system},
    {"CORD2S", read_system},
};

static const struct card_kind *find_kind(const char *name)
{
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++)
        if (same_word(name, KINDS[i].name))
            return &KINDS[i];
    return NULL;
}

static const char *wanted(const char *name)
{
    const struct card_kind *kind = find_kind(name);
    return kind ? kind->name : nastran_element_name(name);
}

static nnm_status visit(void *context, const struct card *card)
{
    struct bulk_reader *reader = context;
    const struct card_kind *kind = find_kind(card->name);
    return kind ? kind->read(reader, card) : nastran_add_element(card, reader->pool, reader->mesh);
}

/* ---- Joining ---- */

static bool same_points(int count, const struct xyz *a, const struct xyz *b)
{
    bool same = true;
    for (int i = 0; i < count; i++)
        same = same && xyz_length(xyz_add(a[i], -1, b[i])) == 0;
    return same;
}

/* Files that are included together often repeat the cards that they share. */
static nnm_status sort_grids(struct geometry *geometry, const struct grid *defaults)
{
    struct grid *grids = geometry->grids;
    const int listed = geometry->grid_count;
    qsort(grids, listed, sizeof *grids, compare_numbers);
    geometry->grid_count = 0;
    for (int i = 0; i < listed; i++) {
        struct grid grid = grids[i];
        grid.placed_in = grid.placed_in == BLANK ? defaults->placed_in : grid.placed_in;
        grid.moves_in = grid.moves_in == BLANK ? defaults->moves_in : grid.moves_in;
        grid.held = grid.held == BLANK ? defaults->held : grid.held;
        const struct grid *last = i > 0 ? &grids[geometry->grid_count - 1] : NULL;
        if (!last || last->number != grid.number)
            grids[geometry->grid_count++] = grid;
        else if (last->placed_in != grid.placed_in || last->moves_in != grid.moves_in ||
                 !same_points(1, &last->coordinates, &grid.coordinates))
            return BAD_INPUT(geometry->error, "two GRID cards with the number %d differ: keep one",
                             grid.number);
    }
    return NNM_OK;
}

static nnm_status sort_systems(const struct geometry *geometry)
{
    struct coordinate_system *systems = geometry->systems;
    if (geometry->system_count > 1)
        qsort(systems, geometry->system_count, sizeof *systems, compare_numbers);
    for (int i = 1; i < geometry->system_count; i++) {
        const struct coordinate_system *a = &systems[i - 1];
        const struct coordinate_system *b = &systems[i];
        if (a->number == b->number && (a->kind != b->kind || a->reference != b->reference ||
                                       memcmp(a->grids, b->grids, sizeof a->grids) != 0 ||
                                       !same_points(3, a->points, b->points)))
            return BAD_INPUT(geometry->error,
                             "two coordinate systems with the number %d differ: keep one",
                             a->number);
    }
    return NNM_OK;
}

static nnm_status make_node(struct bulk_reader *reader, const struct grid *grid,
                            struct mesh_node *node)
{
    /* A CD of −1 marks a grid of a fluid. */
    *node = (struct mesh_node){grid->number, grid->held != 0, .turned = grid->moves_in > 0};
    TRY(grid_position(&reader->geometry, grid, &node->position));
    if (!node->turned)
        return NNM_OK;
    struct xyz *axes = TAKE(reader->pool, struct xyz, 3);
    node->axes = axes;
    return axes ? grid_axes(&reader->geometry, grid, node->position, axes)
                : NO_MEMORY(reader->geometry.error);
}

static nnm_status connect_elements(struct mesh *mesh, nnm_error *error)
{
    for (int e = 0; e < mesh->element_count; e++) {
        const struct mesh_element *element = &mesh->elements[e];
        int *grids = mesh->connections + element->first;
        for (int i = 0; i < element->count; i++) {
            const struct mesh_node *node = mesh_find_node(mesh, grids[i]);
            if (!node)
                return BAD_INPUT(error, "%s %d names grid %d, which has no GRID", element->type,
                                 element->number, grids[i]);
            grids[i] = (int)(node - mesh->nodes);
        }
    }
    return NNM_OK;
}

static nnm_status join(struct bulk_reader *reader)
{
    struct geometry *geometry = &reader->geometry;
    struct mesh *mesh = reader->mesh;
    if (geometry->grid_count == 0)
        return BAD_INPUT(geometry->error, "there is no GRID card between BEGIN BULK and ENDDATA");
    TRY(sort_grids(geometry, &reader->defaults));
    TRY(sort_systems(geometry));
    mesh->nodes = TAKE(reader->pool, struct mesh_node, geometry->grid_count);
    if (!mesh->nodes)
        return NO_MEMORY(geometry->error);
    for (; mesh->node_count < geometry->grid_count; mesh->node_count++)
        TRY(make_node(reader, &geometry->grids[mesh->node_count], &mesh->nodes[mesh->node_count]));
    for (int s = 0; s < reader->support_count; s++)
        for (int i = mesh_node_from(mesh, reader->supports[s].first);
             i < mesh->node_count && mesh->nodes[i].number <= reader->supports[s].last; i++)
            mesh->nodes[i].supported = true;
    return connect_elements(mesh, geometry->error);
}

nnm_status nastran_read(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error)
{
    *mesh = (struct mesh){0};
    struct bulk_reader reader = {pool, .mesh = mesh, .geometry.error = error};
    nnm_status status = cards_visit(path, (struct card_visitor){wanted, visit, &reader}, error);
    if (status == NNM_OK) {
        status = join(&reader);
        if (status == NNM_BAD_INPUT)
            error_prefix(error, "%s: ", path);
    }
    pool_release(&reader.scratch);
    return status;
}
