/* Where an interface's contacts lie in a plane. */
#include "plot/tiles.h"

/* The cosine of the most that a normal may lean from the direction of view. */
static const double FACING = 0.7;

/* Normals that point both ways, as from a table, count alike if they are all parallel. */
static struct xyz mean_normal(const struct interface *interface, bool *parallel)
{
    const struct xyz first = interface->contacts[0].normal;
    struct xyz sum = {{0}};
    *parallel = true;
    for (int i = 0; i < interface->count; i++) {
        const struct contact *contact = &interface->contacts[i];
        sum = xyz_add(sum, contact->area, contact->normal);
        *parallel = *parallel && xyz_length(xyz_cross(first, contact->normal)) < 1e-3;
    }
    return *parallel || xyz_length(sum) == 0 ? first : xyz_unit(sum);
}

/* Points the vector along its largest part, and names it if that is all of it. */
static const char *orient(struct xyz *direction)
{
    static const char *const names[] = {" along x", " along y", " along z"};
    int largest = 0;
    for (int k = 1; k < 3; k++)
        if (fabs(direction->at[k]) > fabs(direction->at[largest]))
            largest = k;
    if (direction->at[largest] < 0)
        *direction = xyz_add(*direction, -2, *direction);
    return direction->at[largest] > 0.999 ? names[largest] : "";
}

static void project(const struct interface *interface, struct xyz normal, struct flat_view *view)
{
    struct xyz axes[2];
    xyz_tangents(normal, axes);
    for (int k = 0; k < 2; k++)
        view->directions[k] = orient(&axes[k]);
    for (int i = 0; i < interface->count; i++) {
        const struct xyz position = interface->contacts[i].position;
        view->centres[i] = (struct spot){xyz_dot(position, axes[0]), xyz_dot(position, axes[1])};
    }
}

/* The direction that the normals turn about. */
static struct xyz find_axis(const struct interface *interface)
{
    struct xyz axis = {{0}};
    for (int i = 0; i < interface->count; i++) {
        const struct xyz turn =
            xyz_cross(interface->contacts[0].normal, interface->contacts[i].normal);
        axis = xyz_add(axis, xyz_dot(axis, turn) < 0 ? -1 : 1, turn);
    }
    return xyz_unit(axis);
}

/* Least squares for position = centre + radius · normal. The radius of a bore is negative. */
static double fit_radius(const struct interface *interface, struct xyz *centre)
{
    struct xyz normal = {{0}};
    *centre = normal;
    for (int i = 0; i < interface->count; i++) {
        normal = xyz_add(normal, 1.0 / interface->count, interface->contacts[i].normal);
        *centre = xyz_add(*centre, 1.0 / interface->count, interface->contacts[i].position);
    }
    double product = 0;
    double norm = 0;
    for (int i = 0; i < interface->count; i++) {
        const struct xyz lean = xyz_add(interface->contacts[i].normal, -1, normal);
        product += xyz_dot(lean, xyz_add(interface->contacts[i].position, -1, *centre));
        norm += xyz_dot(lean, lean);
    }
    *centre = xyz_add(*centre, -product / norm, normal);
    return product / norm;
}

/* The cut is opposite the mean normal. */
static void unroll(const struct interface *interface, struct xyz normal, struct flat_view *view)
{
    struct xyz centre;
    struct xyz axis = find_axis(interface);
    const double radius = fit_radius(interface, &centre);
    view->directions[0] = " unrolled";
    view->directions[1] = orient(&axis);
    struct xyz side = xyz_unit(xyz_cross(axis, normal));
    if (xyz_length(side) == 0)
        side = xyz_unit(xyz_cross(axis, interface->contacts[0].normal));
    const struct xyz front = xyz_cross(side, axis);
    for (int i = 0; i < interface->count; i++) {
        const struct xyz arm = xyz_add(interface->contacts[i].position, -1, centre);
        const double angle = atan2(radius * xyz_dot(arm, side), radius * xyz_dot(arm, front));
        view->centres[i] = (struct spot){fabs(radius) * angle, xyz_dot(arm, axis)};
    }
}

static void put_longer_way_first(int count, struct flat_view *view)
{
    struct spot reach = {0, 0};
    struct spot back = {0, 0};
    for (int i = 0; i < count; i++) {
        const struct spot offset = {view->centres[i].x - view->centres[0].x,
                                    view->centres[i].y - view->centres[0].y};
        reach = (struct spot){fmax(reach.x, offset.x), fmax(reach.y, offset.y)};
        back = (struct spot){fmax(back.x, -offset.x), fmax(back.y, -offset.y)};
    }
    if (reach.y + back.y <= 1.01 * (reach.x + back.x))
        return;
    const char *first = view->directions[0];
    view->directions[0] = view->directions[1];
    view->directions[1] = first;
    for (int i = 0; i < count; i++)
        view->centres[i] = (struct spot){view->centres[i].y, view->centres[i].x};
}

void flatten(const struct interface *interface, struct flat_view *view)
{
    bool parallel = false;
    const struct xyz normal = mean_normal(interface, &parallel);
    bool facing = true;
    for (int i = 0; i < interface->count; i++)
        facing = facing && xyz_dot(normal, interface->contacts[i].normal) >= FACING;
    (facing || parallel ? project : unroll)(interface, normal, view);
    put_longer_way_first(interface->count, view);
}
