/* A mesh, in the format that the file's content shows. */
#ifndef NNM_IO_MESH_MESH_FILE_H
#define NNM_IO_MESH_MESH_FILE_H

#include "base/error.h"
#include "base/pool.h"
#include "model/mesh.h"

/* The mesh's arrays go into `pool`. */
nnm_status mesh_file_read(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error);

#endif
