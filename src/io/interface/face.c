#include "io/interface/face.h"

#include "base/maths.h"

/* ---- Topology ---- */

/* Corners count from 1, as in the programs' manuals. Edges are in the order of their middles. */
static const struct topology {
    int corners;
    const char *faces[MOST_FACES];
    const char *edges;
} TOPOLOGIES[] = {
    [SOLID_TET] = {4, {"123", "124", "234", "134"}, "12 23 31 14 24 34"},
    [SOLID_WEDGE] = {6, {"123", "456", "1254", "2365", "3146"}, "12 23 31 45 56 64 14 25 36"},
    [SOLID_BRICK] = {8,
                     {"1234", "5678", "1265", "2376", "3487", "4158"},
                     "12 23 34 41 56 67 78 85 15 26 37 48"},
};

static int middle_of(const struct topology *topology, char from, char to)
{
    int middle = topology->corners;
    for (const char *edge = topology->edges;
         !(edge[0] == from && edge[1] == to) && !(edge[0] == to && edge[1] == from); edge += 3)
        middle++;
    return middle;
}

int element_faces(const struct mesh *mesh, const struct mesh_element *element,
                  struct face faces[MOST_FACES])
{
    const struct topology *topology = &TOPOLOGIES[element->solid];
    struct xyz centre = {{0}};
    for (int i = 0; i < topology->corners; i++)
        centre = xyz_add(centre, 1.0 / topology->corners,
                         mesh->nodes[mesh->connections[element->first + i]].position);
    int count = 0;
    for (; count < MOST_FACES && topology->faces[count]; count++) {
        const int *nodes = mesh->connections + element->first;
        const char *ring = topology->faces[count];
        const int corners = ring[3] ? 4 : 3;
        const bool quadratic = element->count > topology->corners;
        struct face *face = &faces[count];
        *face = (struct face){corners, quadratic ? 2 * corners : corners, .inside = centre};
        for (int i = 0; i < corners; i++) {
            face->nodes[i] = nodes[ring[i] - '1'];
            if (quadratic)
                face->nodes[corners + i] =
                    nodes[middle_of(topology, ring[i], ring[(i + 1) % corners])];
        }
    }
    return count;
}

/* ---- Geometry, over the unit triangle or the unit square ---- */

static const double NODE_PLACES[2][MOST_FACE_NODES][2] = {
    {{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}},
    {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}},
};

/* A middle node has its edge's parabola, and takes half of that from the corners beside it. */
static void shape_functions(const struct face *face, double r, double s, double *shape)
{
    const double triangle[] = {1 - r - s,           r,         s,
                               4 * (1 - r - s) * r, 4 * r * s, 4 * s * (1 - r - s)};
    const double across[] = {4 * r * (1 - r), 4 * s * (1 - s)};
    const double quad[] = {(1 - r) * (1 - s),   r * (1 - s),   r * s,         (1 - r) * s,
                           across[0] * (1 - s), across[1] * r, across[0] * s, across[1] * (1 - r)};
    const int corners = face->corners == 3 ? 3 : 4;
    for (int i = 0; i < 2 * corners; i++)
        shape[i] = corners == 3 ? triangle[i] : quad[i];
    for (int i = 0; face->count > corners && i < corners; i++) {
        shape[i] -= shape[corners + i] / 2;
        shape[(i + 1) % corners] -= shape[corners + i] / 2;
    }
}

/* From the first node, so that a face at right angles to an axis has no rounding along it. */
static struct xyz point_at(const struct mesh *mesh, const struct face *face, double r, double s)
{
    const struct xyz origin = mesh->nodes[face->nodes[0]].position;
    double shape[MOST_FACE_NODES] = {0};
    struct xyz point = {{0}};
    shape_functions(face, r, s, shape);
    for (int i = 1; i < face->count; i++)
        point = xyz_add(point, shape[i], xyz_add(mesh->nodes[face->nodes[i]].position, -1, origin));
    return point;
}

/* ∂x/∂r × ∂x/∂s. Central differences are exact, as x is at most quadratic in each. */
static struct xyz area_vector(const struct mesh *mesh, const struct face *face, double r, double s)
{
    return xyz_cross(
        xyz_add(point_at(mesh, face, r + 0.5, s), -1, point_at(mesh, face, r - 0.5, s)),
        xyz_add(point_at(mesh, face, r, s + 0.5), -1, point_at(mesh, face, r, s - 0.5)));
}

/* A linear face gives ∫N dA. That is zero or negative at a quadratic face's corners, so there the
 * area is shared in proportion to ∫N² dA, as in Hinton, Rock and Zienkiewicz's lumped mass. */
static void share_area(const struct mesh *mesh, const struct face *face, double *areas)
{
    const double points[] = {0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)}; /* Gauss's */
    const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    double whole = 0;
    double sum = 0;
    for (int i = 0; i < face->count; i++)
        areas[i] = 0;
    for (int at = 0; at < 9; at++) {
        const double r = points[at / 3];
        const double height = face->corners == 3 ? 1 - r : 1;
        const double s = height * points[at % 3];
        const double piece =
            height * weights[at / 3] * weights[at % 3] * xyz_length(area_vector(mesh, face, r, s));
        double shape[MOST_FACE_NODES] = {0};
        shape_functions(face, r, s, shape);
        whole += piece;
        for (int i = 0; i < face->count; i++) {
            const double part = piece * (face->count > face->corners ? square(shape[i]) : shape[i]);
            areas[i] += part;
            sum += part;
        }
    }
    for (int i = 0; sum > 0 && i < face->count; i++)
        areas[i] *= whole / sum;
}

void face_share(const struct mesh *mesh, const struct face *face, double *areas,
                struct xyz *normals)
{
    const double middle = face->corners == 3 ? 1.0 / 3 : 0.5;
    const struct xyz mean = area_vector(mesh, face, middle, middle);
    struct xyz outward = {{0}};
    for (int i = 0; i < face->corners; i++)
        outward =
            xyz_add(outward, 1, xyz_add(mesh->nodes[face->nodes[i]].position, -1, face->inside));
    const double sign = xyz_dot(mean, outward) < 0 ? -1 : 1;
    share_area(mesh, face, areas);
    for (int i = 0; i < face->count; i++) {
        const double *place = NODE_PLACES[face->corners == 4][i];
        const struct xyz own = area_vector(mesh, face, place[0], place[1]);
        const bool collapsed = xyz_dot(own, mean) <= 1e-6 * xyz_dot(mean, mean);
        normals[i] = xyz_add((struct xyz){{0}}, sign, xyz_unit(collapsed ? mean : own));
    }
}
