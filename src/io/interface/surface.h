/* The part of a mesh's surface that a node set covers. */
#ifndef NNM_IO_INTERFACE_SURFACE_H
#define NNM_IO_INTERFACE_SURFACE_H

#include "base/error.h"
#include "base/pool.h"
#include "model/mesh.h"

/* What the faces around a node give to it. */
struct patch {
    double area;
    struct xyz normal;        /* outward, of length 1 */
    double nearest, farthest; /* of the other nodes of those faces */
};

/* Sets a patch for each node of the set, from the free faces whose nodes are all in it. Fails if a
 * node has none. */
nnm_status surface_measure(const struct mesh *mesh, const struct node_set *set, struct pool *pool,
                           struct patch **patches, nnm_error *error);

#endif
