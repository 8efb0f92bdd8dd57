/* From the linear mode to a guide's first point. */
#include "balance/resolution.h"
#include "base/maths.h"
#include "base/vector.h"
#include "path/guide.h"

static struct resolution coarsest(const struct guide *guide)
{
    return economical_resolution(&guide->balance->equations.problem,
                                 min_int(FEWEST_HARMONICS, guide->most_harmonics), true);
}

/* The blend at which a rigid-body mode is slow enough to stay rigid. */
static double weak_blend(const struct guide *guide)
{
    const struct basis *basis = guide_structure(guide)->basis;
    const double elastic = basis->rigid < basis->modes ? basis->omega2[basis->rigid] : INFINITY;
    return fmin(0.5, 1e-2 * elastic / guide->onset.omega2);
}

/* As much energy as the linear mode can have, and still be a good guess. */
static double start_energy(const struct guide *guide, double near)
{
    const struct onset *onset = &guide->onset;
    const double shape = observed_shape(&guide->balance->equations.receptance, guide->mode);
    const enum goal_kind kind = guide->axis.goal.kind;
    /* A smooth law has the stiffness that the onset found at one amplitude only. */
    if (guide_is_rigid(guide) && !guide_structure(guide)->springs.piecewise_linear)
        return weak_blend(guide) * onset->rigid_energy;
    if (guide_is_rigid(guide))
        return kind == GOAL_ENERGY ? near : onset->rigid_energy;
    const double linear =
        fmin(onset->first_contact * (onset->kinked ? 1.0 / 16 : 1 - 1e-12), onset->bend);
    if (isfinite(linear))
        return linear;
    return kind == GOAL_ENERGY      ? near
           : kind == GOAL_AMPLITUDE ? onset->omega2 * square(near / shape) / 2
                                    : 1;
}

static nnm_status solve_from_linear(const struct guide *guide, struct conditions conditions,
                                    double omega2, struct point **point)
{
    struct point *linear = balance_linear_point(guide->balance, guide->mode, omega2,
                                                conditions.goal.value, guide->onset.drift);
    if (!linear)
        return NNM_NO_MEMORY;
    linear->tuning.knob[KNOB_GUIDE] = guide->damping;
    linear->tuning.knob[KNOB_BLEND] = conditions.knob_value;
    const struct attempt attempt = {mix_of(linear), conditions,
                                    fit_cutoff(&guide->balance->equations, coarsest(guide), linear),
                                    1e-9, .persistent = true};
    const nnm_status status = balance_solve(guide->balance, &attempt, point);
    point_free(linear);
    return status;
}

/* Blends the springs in at a fixed energy. An elastic mode starts as the linearised structure's.
 * A rigid-body mode starts on springs so weak that it stays rigid, and goes so far past their gaps
 * that they are nearly linear. */
static nnm_status first_point(const struct guide *guide, double energy, struct point **point)
{
    const struct goal goal = {GOAL_ENERGY, .value = energy};
    const struct axis axis = {goal, KNOB_BLEND, guide_is_rigid(guide) ? 0 : 1};
    double blend = 0;
    double omega2 = guide->onset.omega2;
    if (guide_is_rigid(guide)) {
        blend = fmin(weak_blend(guide), energy / guide->onset.rigid_energy);
        omega2 *= blend;
    }
    /* Unequal stops hold a rigid-body mode off centre. */
    static const double OFFSETS[] = {0, 0.5, -0.5, 0.8, -0.8};
    struct point *weak = NULL;
    nnm_status status = NNM_NOT_CONVERGED;
    for (size_t i = 0; i < (guide_is_rigid(guide) ? sizeof OFFSETS / sizeof *OFFSETS : 1) &&
                       status == NNM_NOT_CONVERGED;
         i++) {
        if (guide_is_rigid(guide))
            guide->onset.drift[guide->mode] = OFFSETS[i];
        status = solve_from_linear(guide, axis_conditions(&axis, blend), omega2, &weak);
    }
    if (status == NNM_OK)
        status = continue_to(guide->balance, weak, axis, 1, coarsest(guide), guide->most_harmonics,
                             point);
    point_free(weak);
    return status;
}

/* Takes the point. */
static nnm_status start_at(struct guide *guide, struct point *start)
{
    struct axis axis = guide->axis;
    if (axis.knob == KNOB_NONE)
        axis.goal.kind = GOAL_ENERGY;
    for (int side = UP; side <= DOWN; side++) {
        guide->sides[side] =
            tracer_new(guide->balance, axis, point_resolution(start), guide->most_harmonics);
        guide->sides[side].fewest_harmonics = coarsest(guide).harmonics;
        /* Lighter guides have failed, and more damping would falsify the trend. */
        if ((guide->damping >= SMOOTH_FROM || guide->faithful) && axis.knob == KNOB_NONE &&
            allows_strides(guide->balance))
            guide->sides[side].strides_from = 1;
    }
    /* A linear start is a solution at any softness, and the first step needs the right one. */
    for (int side = UP;
         side <= DOWN && vector_norm(signals_size(&start->force), start->force.data) == 0; side++)
        guide->sides[side].resolution =
            fit_cutoff(&guide->balance->equations, point_resolution(start), start);
    TRY(curve_append(&guide->sides[UP].curve, (struct station){start, 0, .events = 0}));
    return curve_append(&guide->sides[DOWN].curve,
                        (struct station){point_copy(start), 0, .events = 0});
}

static nnm_status start_from_linear(struct guide *guide, double near)
{
    struct point *start = NULL;
    TRY(first_point(guide, start_energy(guide, near), &start));
    return start_at(guide, start);
}

nnm_status guide_start(struct guide *guide, double near)
{
    if (guide->axis.knob == KNOB_NONE)
        return start_from_linear(guide, near);
    /* A sweep of ε sets off from the structure's own ε, at the goal that is held. */
    struct guide approach = *guide;
    struct point *start = NULL;
    approach.axis.knob = KNOB_NONE;
    nnm_status status = start_from_linear(&approach, guide->axis.goal.value);
    if (status == NNM_OK)
        status = guide_solve(&approach, guide->axis.goal.value, &start);
    guide_release(&approach);
    return status == NNM_OK ? start_at(guide, start) : status;
}
