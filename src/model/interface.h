/* Two surfaces in contact, as pairs of nodes that each have a spring. */
#ifndef NNM_MODEL_INTERFACE_H
#define NNM_MODEL_INTERFACE_H

#include "base/space.h"
#include "element/kind.h"

enum { GROUND_NODE = 0 };

struct contact {
    int nodes[2];        /* by number; the second may be the ground */
    struct xyz position; /* of the first; NaN if nothing says */
    struct xyz normal;   /* of length 1, out of the first node's body */
    double area, gap;
    int law; /* among the model's; −1 if supports leave the pair no motion along its normal */
};

struct interface {
    const char *name;
    int count;
    struct contact *contacts;
};

/* A law's numbers, with its stiffnesses per area and a gap that adds to each contact's own. */
struct interface_law {
    const struct element_kind *kind;
    int count;
    nnm_value values[MAX_PARAMETERS];
};

/* The names of the kinds that an interface can have, ending with NULL. */
extern const char *const INTERFACE_LAWS[];

/* Copies the interface, and adds a spring for each contact. A direction that has no free DOF
 * stands still. */
nnm_status model_add_interface(nnm_model *model, struct interface interface,
                               const struct interface_law *law, nnm_error *error);

#endif
