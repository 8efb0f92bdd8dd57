/* Turning each part of a model file into calls on the model. */
#ifndef NNM_IO_MODEL_READER_H
#define NNM_IO_MODEL_READER_H

#include "io/model/model_file.h"
#include "model/model.h"

struct reader {
    struct model_file *file;
    nnm_model *model;
    struct pool pool; /* lasts while one model is built */
    double *vector;   /* [dofs], once the matrices are read */
    const bool *held; /* [dofs], or NULL: DOFs that are there only to keep the numbering */
    bool calculix;    /* the labels are written as CalculiX writes them */
    nnm_error *error;
};

/* A matrix as the model file gives it. All zero is "not given". */
struct given_matrix {
    const struct node *node;
    const char *path; /* NULL unless it is in a file */
    const struct file_matrix *content;
    struct file_matrix own; /* the content of one that is not in a file; the caller frees it */
};

/* `keys` are those allowed if the node is a map. */
nnm_status read_matrix(struct reader *reader, const struct node *node, const char *const *keys,
                       nnm_matrix role, struct given_matrix *given);

/* The matrices or the beam, with the damping and the DOF labels. */
nnm_status read_structure(struct reader *reader, const struct node *root);
nnm_status read_beam(struct reader *reader, const struct node *map);
nnm_status read_held(struct reader *reader, const struct node *root);
nnm_status read_springs(struct reader *reader, const struct node *springs);
nnm_status read_mesh(struct reader *reader, const struct node *node);
nnm_status read_interfaces(struct reader *reader, const struct node *interfaces);
nnm_status read_load(struct reader *reader, const struct node *load);
nnm_status read_excitation(struct reader *reader, const struct node *excitation);

/* Every key that adds to a structure which is there, with its supports. */
nnm_status read_parts(struct reader *reader, const struct node *root);

/* One item of `springs`, whose `law` names that kind. */
nnm_status read_element(struct reader *reader, const struct node *spring,
                        const struct element_kind *kind);

#define STRAIN_KEYS "dof", "between", "row"

/* From a map that has one of those keys, and maybe others. */
nnm_status read_strain(struct reader *reader, const struct node *map, const char *what,
                       nnm_strain *strain);

/* Sets `count` and `strains` from a map of one such key alone, or from a list of them. */
nnm_status read_strains(struct reader *reader, const struct node *node, const char *what,
                        nnm_value *value);

/* `dof` counts from 1. */
nnm_status read_dof(struct reader *reader, const struct node *node, int *dof);
nnm_status read_direction(const struct node *node, int *direction, nnm_error *error);

/* A set of the mesh that is not empty. */
nnm_status read_node_set(struct reader *reader, const struct node *node,
                         const struct node_set **set);

/* Fails unless each node has equations in global axes, or a support that took them away. */
nnm_status check_nodes(struct reader *reader, int count, const int *numbers);

/* The DOFs, from 1, that each take `share` of a force. Supports take what is left. */
struct shared_dofs {
    int count;
    int *dofs;
    double share;
};

#define SHARED_DOF_KEYS "dof", "nodes", "direction"

/* From a map that has `dof`, or `nodes` and `direction`; and the latter case alone. */
nnm_status read_shared_dofs(struct reader *reader, const struct node *map, const char *what,
                            struct shared_dofs *shared);
nnm_status read_set_dofs(struct reader *reader, const struct node *map, const char *what,
                         struct shared_dofs *shared);

/* Fills `reader->vector` from a number for each DOF, or from a list of such maps with `value`. */
nnm_status read_vector(struct reader *reader, const struct node *list, const char *what);

/* Calls `read` on each item of a list, or on a single map in its place. */
nnm_status read_each(struct reader *reader, const struct node *list, const char *what,
                     nnm_status (*read)(struct reader *reader, const struct node *item));

#endif
