/* Putting a faithful guide, with little more than the true damping, in the place of a damped mode's
 * heavy one. It has all the family's folds, so it is taken only where added damping misleads.
 *
 * A mode that its stops raise veers away from another that they barely touch, and ends as the
 * closed structure's mode of the same number. Impacts that lose much energy, as a heavy guide's do,
 * may make the two cross instead, or lead down to a lower mode. */
#include "linear/closed.h"
#include "path/guide.h"
#include "path/refine.h"

/* The knob of a faithful guide, which adds 1% of damping: with less, its tongues are too sharp to
 * trace. */
static const double FAITHFUL = 0.7;

/* A curve has veered if it still lies just below the heavy guide's ω at this multiple of the
 * energy. Further below, it is on a tongue. */
static const double VEERED = 4;
static const double JUST_BELOW = 0.9;

static const struct point *last_point(const struct guide *guide)
{
    return curve_back(&guide->sides[UP].curve, 0)->point;
}

static bool overshoots(const struct guide *guide)
{
    return is_past_closed_mode(guide_structure(guide), guide->mode, point_omega(last_point(guide)));
}

static bool may_vet(const struct guide *guide)
{
    return !guide->vetted && guide->axis.knob == KNOB_NONE && !guide_is_rigid(guide) &&
           guide->balance->equations.problem.kind->damped && allows_strides(guide->balance) &&
           has_open_stops(guide_structure(guide));
}

static struct guide faithful_like(const struct guide *guide)
{
    return (struct guide){guide->balance,  guide->mode,    guide->axis,
                          guide->onset,    FAITHFUL,       guide->most_harmonics,
                          guide->progress, .vetted = true, .faithful = true};
}

/* Keeps the faithful one if its trial has succeeded. */
static nnm_status choose(struct guide *guide, struct guide *faithful, nnm_status trial)
{
    guide->vetted = true;
    guide_release(trial == NNM_OK ? guide : faithful);
    if (trial == NNM_OK)
        *guide = *faithful;
    return trial == NNM_NOT_CONVERGED ? NNM_OK : trial;
}

/* NNM_NOT_CONVERGED unless it veers away below a point of the heavy guide. */
static nnm_status trace_past(struct guide *faithful, const struct point *over)
{
    TRY(guide_start(faithful, over->energy));
    while (!faithful->ended[UP] && !overshoots(faithful)) {
        const struct point *last = last_point(faithful);
        if (last->energy > VEERED * over->energy &&
            point_omega(last) > JUST_BELOW * point_omega(over))
            return NNM_OK;
        TRY(guide_step(faithful, UP, INFINITY));
    }
    return NNM_NOT_CONVERGED;
}

nnm_status guide_avoid_swap(struct guide *guide)
{
    if (!may_vet(guide) || !overshoots(guide))
        return NNM_OK;
    struct guide faithful = faithful_like(guide);
    return choose(guide, &faithful, trace_past(&faithful, last_point(guide)));
}

static nnm_status trace_to(struct guide *faithful, double value)
{
    struct bearing bearing;
    allow_search(faithful->balance);
    TRY(guide_start(faithful, value));
    TRY(guide_locate(faithful, value, &bearing));
    return overshoots(faithful) ? NNM_NOT_CONVERGED : NNM_OK;
}

nnm_status guide_try_faithful(struct guide *guide, double value)
{
    if (!may_vet(guide))
        return NNM_OK;
    struct guide faithful = faithful_like(guide);
    return choose(guide, &faithful, trace_to(&faithful, value));
}
