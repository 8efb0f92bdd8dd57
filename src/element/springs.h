/* Laws seen from an origin γ₀, usually the rest state: g(y) = σ(γ₀ + y) − σ(γ₀), without
 * ε. Working in y keeps small motions about a large preload accurate. */
#ifndef NNM_ELEMENT_SPRINGS_H
#define NNM_ELEMENT_SPRINGS_H

#include "element/law.h"

/* Here g = offset + slope·y, and its potential is level + offset·y + slope·y²/2. */
struct piece {
    double slope, offset, level;
};

struct spring {
    const struct law *law;
    int port;  /* its first */
    int entry; /* the first of its width² entries of ∂g/∂y */
    int state; /* its first */
    int kink_count;
    double *kinks;        /* in y, ascending; exactly 0 for a spring that rests on its kink */
    struct piece *pieces; /* [kink_count + 1] for a piecewise-linear law, else NULL */
};

/* From this many ports on, nothing is done whose cost goes with their cube for each harmonic.
 * Sliders alone couple the harmonics so little that this pays sooner. */
enum { MANY_PORTS = 32, MANY_SLIDERS = 12 };

/* ∂g/∂y is block diagonal. It is kept as a list of entries: entry e lies at (row[e], column[e]). */
struct springs {
    int count, ports, entries;
    bool many;             /* ports */
    bool piecewise_linear; /* all of them */
    bool conservative; /* each has a potential, so free motion can be periodic and even in time */
    bool monotone; /* each is; two responses to one force then lose their difference to the damping
                    */
    bool viscous;  /* some force depends on the rate of a strain */
    bool sampled;  /* some law's force is not located, but taken on a grid */
    bool marched;  /* some law's loop is closed by marching */
    int states;
    bool odd; /* g(−y) = −g(y) for each, to rounding */
    struct spring *spring;
    int *row, *column;
    double *origin;   /* γ₀ [ports] */
    double *preforce; /* σ(γ₀) [ports] */
};

/* A NULL origin is zero. A kink within slack[port] of the origin (NULL: none) is moved onto it. */
nnm_status springs_centre(struct springs *springs, struct pool *pool, int count,
                          const struct law *laws, const double *origin, const double *slack,
                          nnm_error *error);

/* One spring: y and g point at its first port, and slope (or NULL) at its first entry. A spring
 * exactly on a kink has the mean of the two slopes. */
void spring_force(const struct springs *springs, const struct spring *spring, const double *y,
                  double *g, double *slope);

/* slope[entries] for small motions about the origin. */
void springs_rest_slope(const struct springs *springs, double *slope);

/* Whether it has one port and kinks, and its force never falls as the strain grows. */
bool spring_is_contact(const struct spring *spring);

/* The nearest kink below the origin and the nearest above it; −1 where there is none. */
struct first_kinks {
    int index[2];
};

struct first_kinks spring_first_kinks(const struct spring *spring);

/* ∫ g·dy from 0 to y, for one spring. */
double spring_potential(const struct springs *springs, const struct spring *spring,
                        const double *y);

/* The same over all springs: y[ports], g[ports], slope[entries] or NULL. */
void springs_force(const struct springs *springs, const double *y, double *g, double *slope);
double springs_potential(const struct springs *springs, const double *y);

/* A user's own law is called from the user's thread alone. */
static inline bool springs_call_user(const struct springs *springs)
{
    for (int s = 0; s < springs->count; s++)
        if (springs->spring[s].law->function)
            return true;
    return false;
}

#endif
