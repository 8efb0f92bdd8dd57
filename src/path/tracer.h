/* Pseudo-arc-length continuation along an axis, through its folds. Points are resolved well
 * enough to steer by; they are not results until solved again to the tolerance. */
#ifndef NNM_PATH_TRACER_H
#define NNM_PATH_TRACER_H

#include "balance/balance.h"
#include "path/curve.h"

/* In unknowns, whose Jacobian then takes a few milliseconds to factor. */
enum { LARGEST_STRIDE = 512 };

/* They are Newton's steps, and the determinant's sign needs a true Jacobian, which a slider's
 * memories are not. */
static inline bool allows_strides(const struct balance *balance)
{
    const struct springs *springs = &balance->equations.structure->springs;
    return balance->method != METHOD_ESTIMATOR && !springs->many && springs->states == 0;
}

struct tracer {
    struct balance *balance;
    struct axis axis;
    struct curve curve;
    struct resolution resolution;
    int fewest_harmonics, most_harmonics;
    bool plain;           /* stiff stops are not softened */
    double step, longest; /* relative changes of the motion */
    double deviation;     /* from the prediction, that steps aim at */
    double roughness;     /* see rough_resolution */
    double longest_along; /* the most that a step may change the axis's coordinate, relatively */
    /* Of the step before the last, measured like the last: lengths change with the unknowns. */
    double earlier_length;
    int strides_from;     /* harmonics from which it takes strides in place of steps; 0: never */
    struct stride stride; /* the next; its orientation is 0 unless the last step was one */
    double spare_work;    /* what is left for strides on softened stops */
    int smooth;           /* how many of the last stations a prediction may use */
};

/* A tracer with no points yet; append the first to its curve. */
struct tracer tracer_new(struct balance *balance, struct axis axis, struct resolution resolution,
                         int most_harmonics);

static inline bool tracer_is_spent(const struct tracer *tracer)
{
    return tracer->spare_work < 0 && tracer->resolution.cutoff > 0 &&
           tracer->stride.orientation != 0;
}

/* The resolution to go on with from the point just solved, which may be given its error. */
nnm_status tracer_resolution(const struct tracer *tracer, struct point *point, int fewest_harmonics,
                             struct resolution *wanted);

/* Adds a point. The first step goes along the axis, at most as far as the value `toward`; later
 * ones carry on the way that the curve is going. NNM_NOT_CONVERGED if no step succeeds. */
nnm_status tracer_step(struct tracer *tracer, double toward);

/* Continues from a point, which is left alone, to a value of an axis. */
nnm_status continue_to(struct balance *balance, const struct point *from, struct axis axis,
                       double value, struct resolution resolution, int most_harmonics,
                       struct point **point);

/* Solves at the value from a guess, or else continues there from the guess's first point. */
nnm_status solve_or_continue(struct balance *balance, struct mix guess, struct axis axis,
                             double value, int most_harmonics, struct point **point);

#endif
