#include "io/interface/surface.h"

#include <stdlib.h>

#include "io/interface/face.h"
#include "io/interface/roll.h"

/* Normals that cancel to less than this share belong to opposite sides of a body. */
static const double CANCELLED = 1e-3;

struct listed_face {
    int key[4]; /* its corners, sorted */
    struct face face;
};

struct surface {
    const struct mesh *mesh;
    struct patch **patch_of; /* [nodes]; NULL outside the set */
    int count;
    struct listed_face *faces;
};

static int by_value(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

static int by_key(const void *first, const void *second)
{
    int order = 0;
    for (int i = 0; i < 4 && order == 0; i++)
        order = by_value((const int *)first + i, (const int *)second + i);
    return order;
}

static nnm_status list_if_covered(struct surface *surface, const struct face *face,
                                  struct pool *pool, nnm_error *error)
{
    for (int i = 0; i < face->count; i++)
        if (!surface->patch_of[face->nodes[i]])
            return NNM_OK;
    struct listed_face listed = {{-1, -1, -1, -1}, *face};
    memcpy(listed.key, face->nodes, face->corners * sizeof(int));
    qsort(listed.key, 4, sizeof(int), by_value);
    surface->faces = pool_grow(pool, surface->faces, surface->count, sizeof listed);
    if (!surface->faces)
        return NO_MEMORY(error);
    surface->faces[surface->count++] = listed;
    return NNM_OK;
}

static nnm_status list_faces(struct surface *surface, struct pool *pool, nnm_error *error)
{
    const struct mesh *mesh = surface->mesh;
    for (int e = 0; e < mesh->element_count; e++) {
        struct face faces[MOST_FACES];
        const int count = element_faces(mesh, &mesh->elements[e], faces);
        for (int f = 0; f < count; f++)
            TRY(list_if_covered(surface, &faces[f], pool, error));
    }
    if (surface->count > 0)
        qsort(surface->faces, surface->count, sizeof *surface->faces, by_key);
    return NNM_OK;
}

static void add_face(const struct surface *surface, const struct face *face)
{
    const struct mesh_node *nodes = surface->mesh->nodes;
    double areas[MOST_FACE_NODES];
    struct xyz normals[MOST_FACE_NODES];
    face_share(surface->mesh, face, areas, normals);
    for (int i = 0; i < face->count; i++) {
        struct patch *patch = surface->patch_of[face->nodes[i]];
        patch->area += areas[i];
        patch->normal = xyz_add(patch->normal, areas[i], normals[i]);
        for (int j = 0; j < face->count; j++) {
            const double distance = xyz_length(
                xyz_add(nodes[face->nodes[j]].position, -1, nodes[face->nodes[i]].position));
            patch->nearest = distance > 0 ? fmin(patch->nearest, distance) : patch->nearest;
            patch->farthest = fmax(patch->farthest, distance);
        }
    }
}

/* A face that two elements share is inside the body. */
static void add_free_faces(const struct surface *surface)
{
    const struct listed_face *faces = surface->faces;
    for (int f = 0; f < surface->count; f++)
        if ((f == 0 || by_key(&faces[f - 1], &faces[f]) != 0) &&
            (f + 1 == surface->count || by_key(&faces[f], &faces[f + 1]) != 0))
            add_face(surface, &faces[f].face);
}

nnm_status surface_measure(const struct mesh *mesh, const struct node_set *set, struct pool *pool,
                           struct patch **patches, nnm_error *error)
{
    struct surface surface = {mesh, .patch_of = TAKE(pool, struct patch *, mesh->node_count)};
    *patches = TAKE(pool, struct patch, set->count);
    if (!surface.patch_of || !*patches)
        return NO_MEMORY(error);
    for (int i = 0; i < set->count; i++) {
        (*patches)[i].nearest = INFINITY;
        surface.patch_of[set->nodes[i]] = &(*patches)[i];
    }
    TRY(list_faces(&surface, pool, error));
    add_free_faces(&surface);
    struct roll bare = {0};
    for (int i = 0; i < set->count; i++) {
        struct patch *patch = &(*patches)[i];
        if (!(xyz_length(patch->normal) > CANCELLED * patch->area))
            roll_add(&bare, mesh->nodes[set->nodes[i]].number);
        patch->normal = xyz_unit(patch->normal);
    }
    if (bare.count == 0)
        return NNM_OK;
    return BAD_INPUT(error,
                     "'%s' gives no area or normal to %s: the first set must be whole faces on the "
                     "outside of bricks, wedges or tets, with their mid-side nodes. For other "
                     "elements, give 'pairs'",
                     set->name, bare.text);
}
