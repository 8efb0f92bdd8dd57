/* Finding a file that a deck includes. */
#ifndef NNM_IO_MESH_INCLUDE_H
#define NNM_IO_MESH_INCLUDE_H

#include <limits.h>

#include "io/mesh/keywords.h"

/* `line` of `source` names it, and `source` is itself included `depth` deep in `deck`. */
nnm_status include_find(const char *deck, const struct source *source, const char *line,
                        struct cell name, int depth, char path[PATH_MAX], nnm_error *error);

#endif
