/* Nastran's coordinate systems, in which grids are placed and move. */
#include <stdlib.h>

#include "base/maths.h"
#include "io/mesh/nastran.h"

enum { DEEPEST_REFERENCE = 256 };

static const double DEGREE = PI / 180;

int compare_numbers(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

static nnm_status add_system(struct coordinate_system system, struct pool *pool,
                             struct geometry *geometry)
{
    geometry->systems = pool_grow(pool, geometry->systems, geometry->system_count, sizeof system);
    if (!geometry->systems)
        return NO_MEMORY(geometry->error);
    geometry->systems[geometry->system_count++] = system;
    return NNM_OK;
}

nnm_status nastran_add_systems(const struct card *card, struct pool *pool,
                               struct geometry *geometry)
{
    const char *suffix = card->name + strlen("CORD");
    struct coordinate_system system = {.kind = suffix[1]};
    if (*suffix == '2') {
        TRY(card_identifier(card, 0, &system.number));
        TRY(card_integer(card, 1, &system.reference));
        for (int i = 0; i < 9; i++)
            TRY(card_number(card, 2 + i, &system.points[i / 3].at[i % 3]));
        return add_system(system, pool, geometry);
    }
    for (int first = 0; first == 0 || (first == 4 && *card_text(card, first)); first += 4) {
        TRY(card_identifier(card, first, &system.number));
        for (int i = 0; i < 3; i++)
            TRY(card_identifier(card, first + 1 + i, &system.grids[i]));
        TRY(add_system(system, pool, geometry));
    }
    return NNM_OK;
}

static struct xyz combine(struct xyz start, const struct xyz axes[3], struct xyz parts)
{
    for (int k = 0; k < 3; k++)
        start = xyz_add(start, parts.at[k], axes[k]);
    return start;
}

static struct xyz as_rectangular(char kind, struct xyz given)
{
    const double r = given.at[0];
    const double theta = DEGREE * given.at[1];
    const double phi = DEGREE * given.at[2];
    if (kind == 'C')
        return (struct xyz){{r * cos(theta), r * sin(theta), given.at[2]}};
    if (kind == 'S')
        return (struct xyz){{r * sin(theta) * cos(phi), r * sin(theta) * sin(phi), r * cos(theta)}};
    return given;
}

static nnm_status find_system(const struct geometry *geometry, int number, int depth,
                              struct coordinate_system **system);

static nnm_status to_basic(const struct geometry *geometry, int number, int depth,
                           struct xyz *point)
{
    struct coordinate_system *system = NULL;
    if (number == 0)
        return NNM_OK;
    TRY(find_system(geometry, number, depth, &system));
    *point = combine(system->origin, system->axes, as_rectangular(system->kind, *point));
    return NNM_OK;
}

static nnm_status find_point(const struct geometry *geometry,
                             const struct coordinate_system *system, int which, int depth,
                             struct xyz *point)
{
    const int number = system->grids[which];
    const struct grid *grid =
        bsearch(&number, geometry->grids, geometry->grid_count, sizeof *grid, compare_numbers);
    if (number > 0 && !grid)
        return BAD_INPUT(geometry->error, "coordinate system %d names grid %d, which has no GRID",
                         system->number, number);
    *point = grid ? grid->coordinates : system->points[which];
    return to_basic(geometry, grid ? grid->placed_in : system->reference, depth + 1, point);
}

static nnm_status place_system(const struct geometry *geometry, struct coordinate_system *system,
                               int depth)
{
    struct xyz points[3];
    if (depth == DEEPEST_REFERENCE)
        return BAD_INPUT(geometry->error, "coordinate system %d is defined through itself",
                         system->number);
    for (int i = 0; i < 3; i++)
        TRY(find_point(geometry, system, i, depth, &points[i]));
    const struct xyz z = xyz_unit(xyz_add(points[1], -1, points[0]));
    const struct xyz y = xyz_cross(z, xyz_unit(xyz_add(points[2], -1, points[0])));
    if (!(xyz_length(y) > 1e-9))
        return BAD_INPUT(geometry->error, "the three points of coordinate system %d are in line",
                         system->number);
    system->origin = points[0];
    system->axes[2] = z;
    system->axes[1] = xyz_unit(y);
    system->axes[0] = xyz_cross(system->axes[1], z);
    system->placed = true;
    return NNM_OK;
}

static nnm_status find_system(const struct geometry *geometry, int number, int depth,
                              struct coordinate_system **system)
{
    *system = geometry->system_count == 0 || number < 0
                  ? NULL
                  : bsearch(&number, geometry->systems, geometry->system_count, sizeof **system,
                            compare_numbers);
    if (!*system)
        return BAD_INPUT(geometry->error,
                         "no CORD1R, CORD2R or their like with C or S defines coordinate system %d",
                         number);
    return (*system)->placed ? NNM_OK : place_system(geometry, *system, depth);
}

nnm_status grid_position(const struct geometry *geometry, const struct grid *grid,
                         struct xyz *position)
{
    *position = grid->coordinates;
    return to_basic(geometry, grid->placed_in, 0, position);
}

nnm_status grid_axes(const struct geometry *geometry, const struct grid *grid, struct xyz position,
                     struct xyz axes[3])
{
    struct coordinate_system *system = NULL;
    TRY(find_system(geometry, grid->moves_in, 0, &system));
    const struct xyz offset = xyz_add(position, -1, system->origin);
    const double x = xyz_dot(offset, system->axes[0]);
    const double y = xyz_dot(offset, system->axes[1]);
    const double z = xyz_dot(offset, system->axes[2]);
    /* On the axis, what is left of x and y is rounding, and the angle is 0. */
    const bool on_axis = hypot(x, y) <= 1e-12 * (xyz_length(position) + xyz_length(system->origin));
    const double around = system->kind == 'R' || on_axis ? 0 : atan2(y, x);
    const double down = atan2(hypot(x, y), z);
    const struct xyz zero = {{0}};
    const struct xyz ring[] = {
        combine(zero, system->axes, (struct xyz){{cos(around), sin(around), 0}}),
        combine(zero, system->axes, (struct xyz){{-sin(around), cos(around), 0}}),
        system->axes[2],
    };
    memcpy(axes, ring, sizeof ring);
    if (system->kind == 'S') {
        axes[0] = combine(zero, ring, (struct xyz){{sin(down), 0, cos(down)}});
        axes[1] = combine(zero, ring, (struct xyz){{cos(down), 0, -sin(down)}});
        axes[2] = ring[1];
    }
    return NNM_OK;
}
