/* The ways to a point of the main backbone, from the cheapest to the dearest. Each leaves the
 * equations at the point that it gives. */
#ifndef NNM_PATH_ROUTES_H
#define NNM_PATH_ROUTES_H

#include "path/backbone.h"

/* One point that is being looked for. */
struct search {
    struct backbone *backbone;
    double value;
    struct conditions conditions;
    struct resolution resolution; /* of the guide there */
    double position;
    bool last_resort;             /* an orbit further from its guess will do */
    int captor;                   /* the overtone that captured the point last found, or 0 */
    double captor_share;          /* of its energy */
    const struct point *captured; /* the best so far, while one off the tongue is looked for */
};

static inline const struct structure *search_structure(const struct search *search)
{
    return search->backbone->refiner->balance->equations.structure;
}

/* The guide's point at the value, shifted to be even. */
nnm_status search_even_guide(const struct search *search, struct point **point);

/* An orbit close to a guess. */
nnm_status search_from(const struct search *search, struct mix guess, bool persistent,
                       struct point **point);

/* Any orbit that a guess leads to, loosely and with no more than these harmonics. */
nnm_status search_roughly(const struct search *search, const struct point *guess, int harmonics,
                          struct point **point);

typedef nnm_status route(const struct search *search, struct point **point);

route route_from_recent;
route route_from_guide;

/* From a last point too far off to predict from, scaled: exact without gaps, and close far past
 * them. */
route route_from_last;

/* From the guide's own point; failing that, by a continuation that takes its damping away, and
 * inside a resonance ends on the foot of the tongue. */
route route_from_guide_point;
route route_from_scattered;

/* From the guide's point cut to few harmonics, which cannot resolve an impact and so forgive a poor
 * guess of it. */
route route_from_few_harmonics;

/* The true family, followed from where it is still close to the guide. */
route route_along_family;

/* From an orbit that shooting finds; see hunt.h. The near hunt only saves time, and so only runs
 * once the routes between the two have failed at some point. */
route route_from_near_hunt;
route route_from_far_hunt;

/* From a point that a tongue has captured to the main backbone beside it, if there is one. */
route route_off_tongue;

#endif
