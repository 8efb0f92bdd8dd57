/* The mesh in Nastran's bulk data. */
#ifndef NNM_IO_MESH_NASTRAN_H
#define NNM_IO_MESH_NASTRAN_H

#include "base/pool.h"
#include "io/mesh/nastran_cards.h"
#include "model/mesh.h"

/* The mesh's arrays go into `pool`. */
nnm_status nastran_read(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error);

/* ---- nastran_elements.c ---- */

/* The lasting copy of an element card's name; NULL for any other. */
const char *nastran_element_name(const char *name);

/* Its connections are the numbers of grids, which may not have been read yet. */
nnm_status nastran_add_element(const struct card *card, struct pool *pool, struct mesh *mesh);

/* ---- nastran_systems.c ---- */

/* The two that follow start with their numbers, for this. */
int compare_numbers(const void *first, const void *second);

struct grid {
    int number;
    int placed_in, moves_in, held; /* CP, CD and PS */
    struct xyz coordinates;
};

struct coordinate_system {
    int number;
    char kind; /* 'R', 'C' or 'S' */
    /* The origin, a point on the z axis and one in the xz plane: as grids, or else as coordinates
     * in the reference system. */
    int grids[3], reference;
    struct xyz points[3];
    bool placed;
    struct xyz origin, axes[3]; /* in the basic system, once it is placed */
};

/* Both by rising number. */
struct geometry {
    int grid_count, system_count;
    struct grid *grids;
    struct coordinate_system *systems;
    nnm_error *error;
};

/* From CORD1R, CORD2R and their cylindrical and spherical like. */
nnm_status nastran_add_systems(const struct card *card, struct pool *pool,
                               struct geometry *geometry);

/* In the basic system. */
nnm_status grid_position(const struct geometry *geometry, const struct grid *grid,
                         struct xyz *position);

/* The directions of the DOFs of a grid at that position. */
nnm_status grid_axes(const struct geometry *geometry, const struct grid *grid, struct xyz position,
                     struct xyz axes[3]);

#endif
