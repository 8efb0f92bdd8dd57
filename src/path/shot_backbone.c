#include "path/shot_backbone.h"

#include "base/maths.h"
#include "orbit/motion.h"

static const double GUESS_TOLERANCE = 1e-6;

/* Relative distances from a guess beyond which the orbit found may be another. */
static const double FROM_PREDICTION = 0.02;
static const double FROM_GUIDE = 0.1;
static const double FROM_BALANCE = 0.05;

static const struct equations *equations_of(const struct shot_backbone *shots)
{
    return &shots->backbone->refiner->balance->equations;
}

nnm_status shot_backbone_init(struct shot_backbone *shots, struct backbone *backbone,
                              const struct nnm_options *options, nnm_error *error)
{
    *shots = (struct shot_backbone){.backbone = backbone};
    const struct shooting_settings settings = {options->method == METHOD_RUNGE_KUTTA,
                                               options->plain, options->lambda, options->tolerance,
                                               equations_of(shots)->receptance.observed};
    backbone->refiner->tolerance = GUESS_TOLERANCE;
    backbone->refiner->basis = BASIS_FIXED;
    backbone->shots = shots;
    return shooting_new(equations_of(shots)->structure, &settings, &shots->shooting, error);
}

void shot_backbone_release(struct shot_backbone *shots)
{
    shooting_free(shots->shooting);
}

/* Whether a mode well above the orbit's frequency is gaining on the rest, as on a tongue. */
static bool is_captured(const struct basis *basis, const struct shooting_point *found)
{
    double gain = 0;
    double size = 0;
    double best_gain = 0;
    for (int j = 0; found->tangent && j < basis->modes; j++) {
        const double stiffness = fmax(basis->omega2[j], square(found->omega));
        const double own = stiffness * found->q[j] * found->tangent[j];
        gain += own;
        size += stiffness * square(found->q[j]);
        if (basis->omega2[j] > square(1.5 * found->omega) && fabs(own) > fabs(best_gain))
            best_gain = own;
    }
    return size > 0 && fabs(best_gain) > 0.4 * fabs(gain);
}

struct shot {
    struct shot_backbone *shots;
    struct shooting_target target;
    struct shooting_point found;
    int iterations;
    double generosity; /* for a guess by harmonic balance */
};

/* With a NULL guess, from the points before. */
static nnm_status shoot(struct shot *shot, const struct shooting_guess *guess, double farthest)
{
    TRY(shooting_solve(shot->shots->shooting, &shot->target, guess, &shot->found,
                       &shot->shots->cause));
    shot->iterations += shot->found.iterations;
    return shot->found.departure < farthest ? NNM_OK : NNM_NOT_CONVERGED;
}

static nnm_status shoot_from(struct shot *shot, const struct point *seed, double farthest)
{
    struct motion motion = {0};
    nnm_status status = motion_init(&motion, equations_of(shot->shots), seed);
    const struct shooting_guess guess = {motion.orbit.q, motion.orbit.omega};
    if (status == NNM_OK)
        status = shoot(shot, &guess, farthest);
    motion_release(&motion);
    return status;
}

static nnm_status shoot_from_guide(struct shot *shot, double value, struct point **near)
{
    struct point *guided = NULL;
    allow_search(shot->shots->backbone->refiner->balance);
    TRY(guide_solve(&shot->shots->backbone->guide, value, &guided));
    point_free(*near);
    *near = guided;
    point_make_even(*near, equations_of(shot->shots)->structure);
    return shoot_from(shot, *near, FROM_GUIDE);
}

static nnm_status shoot_from_balance(struct shot *shot, double value, struct point **near)
{
    struct point *balanced = NULL;
    TRY(backbone_point(shot->shots->backbone, value, shot->generosity, &balanced));
    point_free(*near);
    *near = balanced;
    shot->shots->backbone->setback = SETBACK_SHOT;
    return shoot_from(shot, *near, FROM_BALANCE);
}

/* Makes the point nearby stand for the orbit found, if that is the mode. */
static nnm_status record(const struct shot *shot, struct point *point)
{
    const struct shooting_point *found = &shot->found;
    point->tuning = tuning_of(found->omega, 1, shot->target.epsilon, 1);
    point->lead_share = found->share;
    point->energy = found->energy;
    point->amplitude = found->amplitude;
    point->error = found->error;
    point->effort = (struct effort){shot->iterations, found->tangent ? shot->iterations : 0,
                                    found->contraction, 0};
    if (!point_set_state(point, equations_of(shot->shots)->structure->basis->modes, found->q))
        return NNM_NO_MEMORY;
    const nnm_status status = backbone_admit(shot->shots->backbone, point);
    if (status == NNM_NOT_CONVERGED)
        shot->shots->backbone->setback = SETBACK_SOLVE;
    return status;
}

static nnm_status find(struct shot *shot, double value, struct point **point)
{
    struct shot_backbone *shots = shot->shots;
    const struct basis *basis = equations_of(shots)->structure->basis;
    nnm_status status = shots->under_way ? shoot(shot, NULL, FROM_PREDICTION) : NNM_NOT_CONVERGED;
    if (status == NNM_NOT_CONVERGED)
        status = shoot_from_guide(shot, value, point);
    if (status == NNM_OK)
        status = is_captured(basis, &shot->found) ? NNM_NOT_CONVERGED : record(shot, *point);
    if (status == NNM_NOT_CONVERGED) {
        status = shoot_from_balance(shot, value, point);
        if (status == NNM_OK)
            status = record(shot, *point);
    }
    shots->under_way = status == NNM_OK;
    return status;
}

nnm_status shot_backbone_point(struct shot_backbone *shots, double value, double generosity,
                               struct point **point)
{
    const struct conditions conditions = axis_conditions(&shots->backbone->guide.axis, value);
    struct shot shot = {.shots = shots, .generosity = generosity};
    struct bearing bearing;
    *point = NULL;
    TRY(backbone_locate(shots->backbone, value, &bearing));
    shots->backbone->setback = SETBACK_SHOT;
    TRY(conditions_target(&conditions, equations_of(shots)->structure, &shot.target));
    *point = point_copy(bearing.guess.points[0]);
    const nnm_status status = *point ? find(&shot, value, point) : NNM_NO_MEMORY;
    if (status != NNM_OK) {
        point_free(*point);
        *point = NULL;
    }
    return status;
}

static nnm_status shoot_between(const struct path *path, const struct point *from,
                                const struct point *to, double share, struct point **between)
{
    const double first = axis_coordinate(&path->axis, from);
    const double coordinate = first + share * (axis_coordinate(&path->axis, to) - first);
    return shot_backbone_point(path->backbone->shots, axis_value_at(&path->axis, coordinate), 1,
                               between);
}

/* Only if the mode is linear up to there. */
static nnm_status shoot_first_contact(const struct path *path, struct curve *curve)
{
    struct shot_backbone *shots = path->backbone->shots;
    const struct guide *guide = &shots->backbone->guide;
    const struct onset *onset = &guide->onset;
    const bool linear =
        !onset->kinked && onset->rigid_energy == 0 && onset->first_contact <= onset->bend;
    if (!linear || isinf(onset->first_contact) || guide->axis.knob != KNOB_NONE)
        return NNM_OK;
    struct shot shot = {shots, .target = {AIM_ENERGY, onset->first_contact,
                                          equations_of(shots)->structure->epsilon, 0}};
    struct point *point = balance_linear_point(guide->balance, guide->mode, onset->omega2,
                                               onset->first_contact, onset->drift);
    nnm_status status = point ? shoot_from(&shot, point, 1e-6) : NNM_NO_MEMORY;
    if (status == NNM_OK)
        status = record(&shot, point);
    for (int at = 0; status == NNM_OK && at + 1 < curve->count; at++)
        if ((curve->stations[at].point->energy < point->energy) !=
            (curve->stations[at + 1].point->energy < point->energy))
            return curve_place(curve, &guide->axis, at, point, EVENT_GRAZING);
    point_free(point);
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

const struct path_kind path_by_shooting = {false, shoot_between, shoot_first_contact};
