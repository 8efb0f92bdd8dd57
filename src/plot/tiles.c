/* A contact's tile is the part of the outline that is nearer to it than to any other contact. It is
 * trimmed to about the contact's own area, which leaves holes and bays empty. */
#include "plot/tiles.h"

enum { OUTLINE_SIDES = 32, TRIM_SIDES = 12, MOST_TRIMS = 200 };

/* The corner of a quadratic face is nearest to 1.6 times the area that it gets. */
static const double SLACK = 1.7;

static double along(struct spot direction, struct spot spot)
{
    return direction.x * spot.x + direction.y * spot.y;
}

static struct spot compass(int side, int sides)
{
    return (struct spot){cos(2 * PI * side / sides), sin(2 * PI * side / sides)};
}

/* Keeps the part where direction · spot ≤ limit. */
static void cut(struct tile *tile, struct spot direction, double limit)
{
    bool touched = false;
    for (int i = 0; i < tile->count; i++)
        touched = touched || along(direction, tile->corners[i]) > limit;
    if (!touched)
        return;
    const struct tile whole = *tile;
    tile->count = 0;
    for (int i = 0; i < whole.count && tile->count + 2 <= MOST_CORNERS; i++) {
        const struct spot a = whole.corners[i];
        const struct spot b = whole.corners[(i + 1) % whole.count];
        const double over[] = {along(direction, a) - limit, along(direction, b) - limit};
        if (over[0] <= 0)
            tile->corners[tile->count++] = a;
        if ((over[0] < 0 && over[1] > 0) || (over[0] > 0 && over[1] < 0)) {
            const double t = over[0] / (over[0] - over[1]);
            tile->corners[tile->count++] =
                (struct spot){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
        }
    }
}

static double area_of(const struct tile *tile)
{
    const struct spot *at = tile->corners;
    double twice = 0;
    for (int i = 2; i < tile->count; i++)
        twice += (at[i - 1].x - at[0].x) * (at[i].y - at[0].y) -
                 (at[i].x - at[0].x) * (at[i - 1].y - at[0].y);
    return twice / 2;
}

static struct tile square_around(struct spot centre, double half)
{
    return (struct tile){4,
                         {{centre.x - half, centre.y - half},
                          {centre.x + half, centre.y - half},
                          {centre.x + half, centre.y + half},
                          {centre.x - half, centre.y + half}}};
}

static double reach_of(int count, const struct spot *spots, struct spot centre)
{
    double reach = 0;
    for (int i = 0; i < count; i++)
        reach = fmax(reach, hypot(spots[i].x - centre.x, spots[i].y - centre.y));
    return reach;
}

/* Nearly the convex hull. */
static struct tile outline_of(int count, const struct spot *centres)
{
    const double size = reach_of(count, centres, centres[0]);
    struct tile outline = square_around(centres[0], 2 * size);
    for (int side = 0; side < OUTLINE_SIDES; side++) {
        const struct spot direction = compass(side, OUTLINE_SIDES);
        double limit = -INFINITY;
        for (int i = 0; i < count; i++)
            limit = fmax(limit, along(direction, centres[i]));
        cut(&outline, direction, limit + 1e-9 * size);
    }
    return outline;
}

static void yield_to_neighbours(struct tile *tile, struct spot own, int count,
                                const struct spot *centres)
{
    for (int i = 0; i < count; i++) {
        const struct spot towards = {centres[i].x - own.x, centres[i].y - own.y};
        cut(tile, towards, along(towards, own) + along(towards, towards) / 2);
    }
}

static void trim(struct tile *tile, struct spot centre, double area)
{
    double radius = reach_of(tile->count, tile->corners, centre);
    for (int round = 0; round < MOST_TRIMS && area_of(tile) > area; round++) {
        radius *= 0.95;
        for (int side = 0; side < TRIM_SIDES; side++) {
            const struct spot direction = compass(side, TRIM_SIDES);
            cut(tile, direction, along(direction, centre) + radius);
        }
    }
}

static void widen_box(struct flat_view *view, const struct tile *tile)
{
    for (const struct spot *at = tile->corners; at < tile->corners + tile->count; at++) {
        view->low = (struct spot){fmin(view->low.x, at->x), fmin(view->low.y, at->y)};
        view->high = (struct spot){fmax(view->high.x, at->x), fmax(view->high.y, at->y)};
    }
}

void lay_tiles(const struct interface *interface, struct flat_view *view)
{
    const int count = interface->count;
    const struct tile outline = outline_of(count, view->centres);
    double total = 0;
    for (int i = 0; i < count; i++)
        total += interface->contacts[i].area;
    const bool spread = area_of(&outline) > total / 2; /* not along a line */
    view->low = view->high = view->centres[0];
    for (int i = 0; i < count; i++) {
        const double area = interface->contacts[i].area;
        struct tile *tile = &view->tiles[i];
        *tile = spread ? outline : square_around(view->centres[i], sqrt(area) / 2);
        yield_to_neighbours(tile, view->centres[i], count, view->centres);
        trim(tile, view->centres[i], SLACK * area);
        widen_box(view, tile);
    }
}
