/* Contacts between two node sets whose meshes match. */
#include <stdlib.h>

#include "io/interface/contacts.h"
#include "io/interface/roll.h"
#include "io/interface/surface.h"

/* How far a partner may lie off a node's normal, as a share of the way to its nearest neighbour. */
static const double SIDEWAYS = 0.1;

/* Candidates are sorted along a unit vector that no plane of a real mesh is at right angles to. */
static const struct xyz SWEEP = {{0.48, 0.6, 0.64}};

struct candidate {
    double along;
    const struct mesh_node *node;
    bool taken;
};

struct candidates {
    int count;
    struct candidate *list;
};

static int by_sweep(const void *first, const void *second)
{
    const struct candidate *a = first;
    const struct candidate *b = second;
    if (a->along != b->along)
        return a->along < b->along ? -1 : 1;
    return a->node->number - b->node->number;
}

static int first_from(struct candidates candidates, double along)
{
    int skipped = 0;
    for (int step = 1 << 30; step > 0; step /= 2)
        if (step <= candidates.count - skipped && candidates.list[skipped + step - 1].along < along)
            skipped += step;
    return skipped;
}

static struct candidate *find_partner(struct candidates candidates, struct xyz position,
                                      const struct patch *patch, double within)
{
    const double depth = within > 0 ? within : patch->farthest;
    const double width = SIDEWAYS * patch->nearest;
    const double along = xyz_dot(position, SWEEP);
    struct candidate *best = NULL;
    double shortest = INFINITY;
    for (int i = first_from(candidates, along - depth - width);
         i < candidates.count && candidates.list[i].along <= along + depth + width; i++) {
        const struct xyz offset = xyz_add(candidates.list[i].node->position, -1, position);
        const double gap = xyz_dot(offset, patch->normal);
        const struct xyz aside = xyz_add(offset, -gap, patch->normal);
        if (fabs(gap) <= depth && xyz_dot(aside, aside) <= width * width && fabs(gap) < shortest) {
            best = &candidates.list[i];
            shortest = fabs(gap);
        }
    }
    return best;
}

static nnm_status check_apart(const struct mesh *mesh, const struct node_set *const sets[2],
                              struct pool *pool, nnm_error *error)
{
    bool *in_first = TAKE(pool, bool, mesh->node_count);
    if (!in_first)
        return NO_MEMORY(error);
    struct roll shared = {0};
    for (int i = 0; i < sets[0]->count; i++)
        in_first[sets[0]->nodes[i]] = true;
    for (int i = 0; i < sets[1]->count; i++)
        if (in_first[sets[1]->nodes[i]])
            roll_add(&shared, mesh->nodes[sets[1]->nodes[i]].number);
    if (shared.count == 0)
        return NNM_OK;
    return BAD_INPUT(error, "'%s' and '%s' share %s: each side of an interface needs its own nodes",
                     sets[0]->name, sets[1]->name, shared.text);
}

static nnm_status report_lonely(const struct node_set *const sets[2], const struct roll lonely[2],
                                nnm_error *error)
{
    if (lonely[0].count + lonely[1].count == 0)
        return NNM_OK;
    error_set(error, "the two meshes must match node for node. If they do, but lie more than an "
                     "element apart, give that distance as 'within'");
    for (int side = 1; side >= 0; side--)
        if (lonely[side].count > 0)
            error_prefix(error, "nothing in '%.60s' faces %s of '%.60s'; ", sets[!side]->name,
                         lonely[side].text, sets[side]->name);
    return NNM_BAD_INPUT;
}

static struct contact contact_between(const struct mesh_node *node, const struct mesh_node *partner,
                                      const struct patch *patch)
{
    return (struct contact){
        .nodes = {node->number, partner->number},
        .position = node->position,
        .normal = patch->normal,
        .area = patch->area,
        .gap = xyz_dot(xyz_add(partner->position, -1, node->position), patch->normal)};
}

nnm_status contacts_match(const struct mesh *mesh, const struct node_set *const sets[2],
                          double within, struct pool *pool, struct interface *interface,
                          nnm_error *error)
{
    struct patch *patches = NULL;
    TRY(check_apart(mesh, sets, pool, error));
    TRY(surface_measure(mesh, sets[0], pool, &patches, error));
    const struct candidates others = {sets[1]->count, TAKE(pool, struct candidate, sets[1]->count)};
    interface->count = sets[0]->count;
    interface->contacts = TAKE(pool, struct contact, interface->count);
    if (!others.list || !interface->contacts)
        return NO_MEMORY(error);
    for (int i = 0; i < others.count; i++) {
        const struct mesh_node *node = &mesh->nodes[sets[1]->nodes[i]];
        others.list[i] = (struct candidate){xyz_dot(node->position, SWEEP), node, false};
    }
    qsort(others.list, others.count, sizeof *others.list, by_sweep);
    struct roll lonely[2] = {{0}};
    for (int i = 0; i < interface->count; i++) {
        const struct mesh_node *node = &mesh->nodes[sets[0]->nodes[i]];
        struct candidate *partner = find_partner(others, node->position, &patches[i], within);
        if (!partner || partner->taken) {
            roll_add(&lonely[0], node->number);
            continue;
        }
        partner->taken = true;
        interface->contacts[i] = contact_between(node, partner->node, &patches[i]);
    }
    for (int i = 0; i < others.count; i++)
        if (!others.list[i].taken)
            roll_add(&lonely[1], others.list[i].node->number);
    return report_lonely(sets, lonely, error);
}
