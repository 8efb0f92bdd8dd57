/* A sequence of points, and the quantities by which one of them is asked for. */
#ifndef NNM_PATH_CURVE_H
#define NNM_PATH_CURVE_H

#include "balance/equations.h"
#include "shooting/periodic.h"
#include "shooting/shooting.h"

enum event {
    EVENT_GRAZING = 1,
    EVENT_FOLD = 2,
    EVENT_BRANCH_POINT = 4,
    EVENT_PERIOD_DOUBLING = 8,
    EVENT_TORUS = 16,
};

/* Of the event 1 << bit; NULL past the last. */
const char *event_name(int bit);

struct station {
    struct point *point;
    double position; /* the length along a traced curve; the coordinate in a sweep */
    unsigned events;
    bool resumes;                  /* the station before it is not its neighbour on the curve */
    bool jumps;                    /* it is, but lies on another family */
    const struct floquet *floquet; /* NULL until examined; kept in the point's pool */
};

/* Owns its points. All zero is empty. */
struct curve {
    int count, capacity;
    struct station *stations;
};

/* The curve takes the point, on failure too. */
nnm_status curve_insert(struct curve *curve, int at, struct station station);
nnm_status curve_append(struct curve *curve, struct station station);
void curve_remove(struct curve *curve, int at);
void curve_release(struct curve *curve);

/* Counting back from the end: 0 is the last. */
static inline struct station *curve_back(const struct curve *curve, int back)
{
    return &curve->stations[curve->count - 1 - back];
}

/* The polynomial in position through `count` stations, from `first` on in steps of `stride`. */
struct mix curve_mix(const struct curve *curve, int first, int stride, int count, double position);

/* A family of motions and the quantity that runs along it: a goal's, or with that goal held, a
 * knob. */
struct axis {
    struct goal goal;
    enum knob knob;
    double knob_floor; /* steps in the knob are relative to its size plus this */
};

/* Energy enters as its root, in which a linear or gapless mode is a straight line. */
double axis_coordinate(const struct axis *axis, const struct point *point);
double axis_coordinate_of(const struct axis *axis, double value);
double axis_value_at(const struct axis *axis, double coordinate);

/* The conditions for the point at a value of the axis. */
struct conditions axis_conditions(const struct axis *axis, double value);

/* The same, as shooting takes them. */
nnm_status conditions_target(const struct conditions *conditions, const struct structure *structure,
                             struct shooting_target *target);

/* The conditions for the point of the family on a plane through the guess. */
struct conditions axis_plane(const struct axis *axis, struct mix normal);

/* Whether a coordinate lies between stations `at` and `at + 1`, and if so the guess there. */
bool curve_interpolate(const struct curve *curve, const struct axis *axis, int at,
                       double coordinate, struct mix *guess, double *position);

/* Whether the energy has run far from its start while the axis all but stands still. */
bool curve_levels_off(const struct curve *curve, const struct axis *axis);

/* The solver met a value to its tolerance; this gives the point the very number. */
void axis_pin(const struct axis *axis, double value, struct point *point);

/* Puts an event's point between stations `at` and `at + 1`, or marks the one that it coincides
 * with. The point is taken, and dropped if it lies elsewhere. */
nnm_status curve_place(struct curve *curve, const struct axis *axis, int at, struct point *point,
                       enum event event);

#endif
