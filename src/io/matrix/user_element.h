/* Abaqus's and CalculiX's keyword lines, and the DOFs that a *USER ELEMENT lists. */
#ifndef NNM_IO_MATRIX_USER_ELEMENT_H
#define NNM_IO_MATRIX_USER_ELEMENT_H

#include "base/pool.h"
#include "io/source.h"
#include "model/label.h"

struct user_element {
    int dofs;
    struct dof_label *labels; /* [dofs], in the order of the matrices */
    bool names_nodes;         /* or else the labels hold positions in the element */
    bool unsymmetric;
    int lowest_node; /* 0 or less: those below it are free for generalised DOFs */
};

/* What follows the keyword that opens this line, or NULL. `word` is as in "*USERELEMENT": blanks
 * and letter case mean nothing. */
const char *after_keyword(const char *line, const char *word);

/* What follows that parameter's name, such as "TYPE=", on the keyword's line; or NULL. */
const char *after_parameter(const char *line, const char *name);

/* `line` holds the keyword. */
nnm_status user_element_read(const struct source *source, const char *line, struct pool *pool,
                             struct user_element *element, nnm_error *error);

#endif
