/* VTK's XML file of an unstructured grid. Arrays are packed once, and may go into several files. */
#ifndef NNM_SHAPE_VTU_H
#define NNM_SHAPE_VTU_H

#include "shape/body.h"

enum vtu_type { VTU_BYTE, VTU_INT, VTU_FLOAT, VTU_DOUBLE };

struct vtu_array {
    char name[48];
    enum vtu_type type;
    int components;
    size_t tuples;
    const char *packed;
};

/* Sets `packed`, in the pool; check that afterwards. */
void vtu_pack(struct vtu_array *array, const void *values, struct pool *pool);

struct vtu_grid {
    struct vtu_array points, connectivity, offsets, types;
    struct vtu_array node, known, element;
};

nnm_status vtu_grid_init(struct vtu_grid *grid, const struct body *body, struct pool *pool,
                         nnm_error *error);

struct vtu {
    const struct vtu_grid *grid;
    int vector_count, fact_count;
    const struct vtu_array *vectors; /* at the points; the first is the active one */
    const struct vtu_array *facts;   /* of the whole */
};

nnm_status vtu_save(const struct vtu *vtu, const char *path, nnm_error *error);

#endif
