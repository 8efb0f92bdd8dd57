#include "model/mesh.h"

#include "base/word.h"

int form_nodes(enum form form, bool quadratic)
{
    static const int counts[][2] = {
        [FORM_POINTS] = {1, 1}, [FORM_LINE] = {2, 3},   [FORM_TRIANGLE] = {3, 6},
        [FORM_QUAD] = {4, 8},   [FORM_TET] = {4, 10},   [FORM_PYRAMID] = {5, 13},
        [FORM_WEDGE] = {6, 15}, [FORM_BRICK] = {8, 20},
    };
    return counts[form][quadratic];
}

int mesh_node_from(const struct mesh *mesh, int number)
{
    int low = 0;
    for (int high = mesh->node_count; low < high;) {
        const int middle = low + (high - low) / 2;
        if (mesh->nodes[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct mesh_node *mesh_find_node(const struct mesh *mesh, int number)
{
    const int at = mesh_node_from(mesh, number);
    return at < mesh->node_count && mesh->nodes[at].number == number ? &mesh->nodes[at] : NULL;
}

struct node_set *mesh_find_set(const struct mesh *mesh, const char *name)
{
    for (int i = 0; i < mesh->set_count; i++)
        if (same_word(mesh->sets[i].name, name))
            return &mesh->sets[i];
    return NULL;
}
