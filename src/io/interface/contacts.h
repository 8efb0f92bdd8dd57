/* The two ways to an interface's contacts. Both put them into `pool`. */
#ifndef NNM_IO_INTERFACE_CONTACTS_H
#define NNM_IO_INTERFACE_CONTACTS_H

#include "io/source.h"
#include "model/interface.h"
#include "model/mesh.h"

/* Pairs each node of the first set with the one of the second that faces it, no farther along its
 * normal than `within`, or if that is 0 than the size of its faces. */
nnm_status contacts_match(const struct mesh *mesh, const struct node_set *const sets[2],
                          double within, struct pool *pool, struct interface *interface,
                          nnm_error *error);

/* Reads a table of pairs. Where it has no positions, the mesh may. */
nnm_status contacts_parse(const struct source *source, const struct mesh *mesh, struct pool *pool,
                          struct interface *interface, nnm_error *error);

#endif
