/* The faces of solid elements, and what each gives to its nodes. */
#ifndef NNM_IO_INTERFACE_FACE_H
#define NNM_IO_INTERFACE_FACE_H

#include "model/mesh.h"

enum { MOST_FACES = 6, MOST_FACE_NODES = 8 };

/* The corners in turn, and then the middle of the edge after each, if it is quadratic. */
struct face {
    int corners, count;
    int nodes[MOST_FACE_NODES];
    struct xyz inside; /* a point within its element */
};

/* Returns their number: 0 unless the element is a solid. */
int element_faces(const struct mesh *mesh, const struct mesh_element *element,
                  struct face faces[MOST_FACES]);

/* Shares out the face's area, all in positive parts, and gives the outward normal at each node. */
void face_share(const struct mesh *mesh, const struct face *face, double *areas,
                struct xyz *normals);

#endif
