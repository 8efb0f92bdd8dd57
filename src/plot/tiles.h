/* An interface laid flat, as a tile for each contact, in the model's own lengths. */
#ifndef NNM_PLOT_TILES_H
#define NNM_PLOT_TILES_H

#include "model/interface.h"
#include "plot/canvas.h"

enum { MOST_CORNERS = 48 };

/* Convex. */
struct tile {
    int count;
    struct spot corners[MOST_CORNERS];
};

/* Here y is upwards, and x is the longer way. */
struct flat_view {
    const char *directions[2]; /* of x and y in the model, such as "along z"; or "" */
    struct spot *centres;      /* [contacts] */
    struct tile *tiles;        /* [contacts] */
    struct spot low, high;     /* the box around them */
};

/* flatten.c: sets the directions and the centres. An interface that curves too far to be seen from
 * one side is unrolled as a cylinder. */
void flatten(const struct interface *interface, struct flat_view *view);

/* tiles.c: sets the rest. */
void lay_tiles(const struct interface *interface, struct flat_view *view);

#endif
