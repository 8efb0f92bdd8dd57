/* The nodes, elements and node sets of a finite-element model. Elements and sets name a node by its
 * index in `nodes`; labels and files name it by its number. */
#ifndef NNM_MODEL_MESH_H
#define NNM_MODEL_MESH_H

#include <stdbool.h>

#include "base/space.h"

struct mesh_node {
    int number;
    bool supported; /* the file holds it in some direction */
    bool turned;    /* its DOFs follow axes of its own */
    struct xyz position;
    const struct xyz *axes; /* [3]: those, where the file's reader knows them; else NULL */
};

/* Nodes are in Abaqus's order: the corners, and then the middles of the edges. */
enum solid { SOLID_NONE, SOLID_TET, SOLID_WEDGE, SOLID_BRICK };

/* What an element is drawn as. A line's middle node stands between its ends. */
enum form {
    FORM_POINTS,
    FORM_LINE,
    FORM_TRIANGLE,
    FORM_QUAD,
    FORM_TET,
    FORM_PYRAMID,
    FORM_WEDGE,
    FORM_BRICK
};

/* Its corners, and with `quadratic` the middles of its edges too. An element may have more. */
int form_nodes(enum form form, bool quadratic);

struct mesh_element {
    int number;
    const char *type; /* as the file spells it */
    enum solid solid; /* if its faces can make an interface */
    int first, count; /* its nodes in `connections` */
    enum form form;
    bool quadratic;
};

struct node_set {
    const char *name;
    int count;
    int *nodes; /* each once */
};

/* All zero is no mesh. */
struct mesh {
    int node_count, element_count, connection_count, set_count;
    struct mesh_node *nodes; /* by rising number */
    struct mesh_element *elements;
    int *connections;
    struct node_set *sets;
};

/* The index of the first node whose number is at least this; `node_count` if there is none. */
int mesh_node_from(const struct mesh *mesh, int number);

/* NULL if there is no such node, or no such set in any letter case. */
struct mesh_node *mesh_find_node(const struct mesh *mesh, int number);
struct node_set *mesh_find_set(const struct mesh *mesh, const char *name);

#endif
