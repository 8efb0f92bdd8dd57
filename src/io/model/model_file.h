/* A model file that stays open, to build variants of a model without reading its matrices again. */
#ifndef NNM_IO_MODEL_FILE_H
#define NNM_IO_MODEL_FILE_H

#include "io/document.h"
#include "io/matrix/matrix_file.h"

struct cached_matrix {
    struct cached_matrix *older;
    const char *path, *name;
    nnm_matrix role;
    struct file_matrix content;
};

/* All zero is closed. One thread at a time may use it; the models that it builds stand alone. */
struct model_file {
    struct pool pool;
    struct node *root;  /* `node_set` changes the next model that is built */
    const char *folder; /* "", or ends in '/' */
    struct cached_matrix *matrices;
};

/* Close the file after a failure too. */
nnm_status model_file_open(struct model_file *file, const char *path, nnm_error *error);
nnm_status model_file_parse(struct model_file *file, const char *text, const char *folder,
                            nnm_error *error);
nnm_status model_file_build(struct model_file *file, nnm_model **model, nnm_error *error);
void model_file_close(struct model_file *file);

/* The path that a scalar names, seen from the model file's folder. */
nnm_status model_file_path(const struct model_file *file, const struct node *node,
                           struct pool *pool, const char **path, nnm_error *error);

/* Reads a matrix on first use, and keeps it. */
nnm_status model_file_matrix(struct model_file *file, const char *path, struct wanted wanted,
                             const struct file_matrix **matrix, nnm_error *error);

/* Reads the mass and the stiffness at once, if both files are long. What fails is left to
 * `model_file_matrix`, which says why. */
void model_file_read_ahead(struct model_file *file, const char *const paths[2]);

#endif
