/* Points and directions in three dimensions. */
#ifndef NNM_BASE_SPACE_H
#define NNM_BASE_SPACE_H

#include <math.h>

struct xyz {
    double at[3];
};

static inline double xyz_dot(struct xyz a, struct xyz b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline double xyz_length(struct xyz a)
{
    return hypot(hypot(a.at[0], a.at[1]), a.at[2]);
}

/* a + factor · b */
static inline struct xyz xyz_add(struct xyz a, double factor, struct xyz b)
{
    for (int k = 0; k < 3; k++)
        a.at[k] += factor * b.at[k];
    return a;
}

static inline struct xyz xyz_cross(struct xyz a, struct xyz b)
{
    return (struct xyz){{a.at[1] * b.at[2] - a.at[2] * b.at[1],
                         a.at[2] * b.at[0] - a.at[0] * b.at[2],
                         a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

/* Zero stays zero. */
static inline struct xyz xyz_unit(struct xyz a)
{
    const double length = xyz_length(a);
    for (int k = 0; length > 0 && k < 3; k++)
        a.at[k] /= length;
    return a;
}

/* Two unit vectors at right angles to a unit normal and to each other. The first lies along the
 * global axis that is most nearly in their plane. */
static inline void xyz_tangents(struct xyz normal, struct xyz tangents[2])
{
    int flattest = 0;
    for (int k = 1; k < 3; k++)
        if (fabs(normal.at[k]) < fabs(normal.at[flattest]))
            flattest = k;
    struct xyz axis = {{0}};
    axis.at[flattest] = 1;
    tangents[0] = xyz_unit(xyz_add(axis, -normal.at[flattest], normal));
    tangents[1] = xyz_cross(normal, tangents[0]);
}

#endif
