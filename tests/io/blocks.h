/* Writes the deck "m.inp" of two blocks that face each other, with the sets A and B on those faces,
 * and the files that BLOCKS names: a unit mass on a unit spring for each DOF of the faces. */
#ifndef NNM_TESTS_IO_BLOCKS_H
#define NNM_TESTS_IO_BLOCKS_H

#include "base/space.h"
#include "support/sandbox.h"

/* A cube's corner is x + 2y + 4z. The list ends with NULL. */
struct block_cell {
    const char *type;
    const char *elements[7];
    const char *edges; /* of a quadratic element, by its own corners from 0 */
};

/* Nodes lie on a grid of half cells, so that each edge has a middle. */
enum { CELLS_U = 6, CELLS_V = 2, ROW = 2 * CELLS_U + 1, LAYER = ROW * (2 * CELLS_V + 1) };
enum { BLOCK = 3 * LAYER };

struct blocks {
    const struct block_cell *cell;
    /* u and v run from 0 to 1 over the face, and w from −1 to 0 through A. */
    struct xyz (*place)(double u, double v, double w);
    double gap;             /* in w */
    const char *directions; /* that have DOFs; NULL: all */
    const char *more;       /* ends the deck */
};

static inline int corner_offset(char corner)
{
    const int bits = corner - '0';
    return 2 * ((bits & 1) + ROW * (bits >> 1 & 1) + LAYER * (bits >> 2));
}

static inline void write_element(const struct block_cell *cell, const char *corners, int origin,
                                 bool *used, FILE *deck)
{
    int nodes[20];
    int count = 0;
    for (; corners[count]; count++)
        nodes[count] = origin + corner_offset(corners[count]);
    for (const char *edge = cell->edges; edge && *edge; edge += 2)
        nodes[count++] = (nodes[edge[0] - '0'] + nodes[edge[1] - '0']) / 2;
    for (int i = 0; i < count; i++) {
        fprintf(deck, ",%s%d", i == 15 ? "\n" : "", nodes[i] + 1);
        used[nodes[i]] = true;
    }
    fputs("\n", deck);
}

static inline void write_solids(const struct blocks *blocks, bool *used, FILE *deck)
{
    fprintf(deck, "*ELEMENT, TYPE=%s\n", blocks->cell->type);
    for (int at = 0, number = 0; at < 2 * CELLS_U * CELLS_V; at++) {
        const int origin = 2 * (at % CELLS_U) + 2 * ROW * (at / CELLS_U % CELLS_V) +
                           BLOCK * (at / (CELLS_U * CELLS_V));
        for (const char *const *corners = blocks->cell->elements; *corners; corners++) {
            fprintf(deck, "%d", ++number);
            write_element(blocks->cell, *corners, origin, used, deck);
        }
    }
}

/* Returns the number of DOFs. */
static inline int write_nodes(const struct blocks *blocks, const bool *used, FILE *deck, FILE *dofs)
{
    int count = 0;
    for (int node = 0; node < 2 * BLOCK; node++) {
        const int layer = node / LAYER;
        const int row = node % LAYER / ROW;
        const double w = layer < 3 ? layer / 2.0 - 1 : blocks->gap + (layer - 3) / 2.0;
        const struct xyz at = blocks->place(node % ROW / (ROW - 1.0), row / (2.0 * CELLS_V), w);
        const char *set = layer == 2 ? "A" : layer == 3 ? "B" : "REST";
        if (!used[node])
            continue;
        fprintf(deck, "*NODE, NSET=%s\n%d, %.17g, %.17g, %.17g\n", set, node + 1, at.at[0],
                at.at[1], at.at[2]);
        for (const char *way = blocks->directions ? blocks->directions : "xyz"; !set[1] && *way;
             way++, count++)
            fprintf(dofs, "%d %c\n", node + 1, *way);
    }
    return count;
}

static inline void write_blocks(const struct blocks *blocks)
{
    bool used[2 * BLOCK] = {false};
    FILE *files[] = {fopen("m.inp", "w"), fopen("m.dof", "w"), fopen("unit.txt", "w")};
    assert_true(files[0] && files[1] && files[2]);
    write_solids(blocks, used, files[0]);
    for (int dofs = write_nodes(blocks, used, files[0], files[1]); dofs > 0; dofs--)
        fputs("1\n", files[2]);
    fputs(blocks->more ? blocks->more : "", files[0]);
    for (int i = 0; i < 3; i++)
        assert_int_equal(fclose(files[i]), 0);
}

#define BLOCKS "mass: unit.txt\nstiffness: unit.txt\ndofs: m.dof\nmesh: m.inp\n"

#endif
