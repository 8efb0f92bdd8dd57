/* The mesh of an Abaqus or CalculiX deck. */
#ifndef NNM_IO_MESH_INP_H
#define NNM_IO_MESH_INP_H

#include "base/error.h"
#include "base/pool.h"
#include "model/mesh.h"

/* The mesh's arrays go into `pool`. */
nnm_status inp_read(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error);

/* Its first pass, since elements and sets may stand above their nodes. */
nnm_status inp_read_nodes(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error);

/* From its type and the number of its nodes. */
void inp_set_form(struct mesh_element *element);

#endif
