#include "path/scout.h"

#include "base/maths.h"
#include "path/sibling.h"

/* Between the energies at which a mode is looked at, its *rungs*. */
static const double RUNG = 1.2;
/* A stiff stop may change the frequency by nearly this factor from one rung to the next. */
static const double NEAR = 1.5;
/* A force that is more than this share of the mode's own makes no resonance. */
static const double STRONGEST_PULL = 0.5;
/* The guide's motion is not quite the mode's, and neither is a forced one. */
static const double DOUBT = 1.1;
static const double MODE_TOLERANCE = 1e-3;
/* The share of a row's work for a mode that is only a guess. */
static const double MODE_WORK = 0.1;
enum { MOST_RUNGS = 160 };

/* The mode's harmonic `own` has the frequency of the excitation's harmonic `excited`. */
struct match {
    int own, excited;
};

struct rung {
    double energy, kinetic, omega, zeta;
    int mode;
    double pull[MOST_PERIODS + MAX_TONES]; /* at the level, of each match; 0 if it is too weak */
    bool sought;
    struct point *orbit; /* the mode itself, if it was sought and found */
};

struct scout {
    const struct follower *follower;
    const struct finder *finder;
    double level;
    bool grows;
    int match_count;
    struct match matches[MOST_PERIODS + MAX_TONES];
    struct resonator resonator;
    int rung_count;
    struct rung *rungs;
};

static void list_matches(struct scout *scout, const nnm_model *model)
{
    bool listed[MAX_TONE_HARMONIC + 1] = {false};
    for (int t = 0; t < model->tone_count; t++) {
        const int excited = model->tones[t].harmonic;
        for (int own = 1; !listed[excited] && own <= (excited == 1 ? MOST_PERIODS : 1); own++)
            scout->matches[scout->match_count++] = (struct match){own, excited};
        listed[excited] = true;
        scout->grows = scout->grows || model->tones[t].inertial || model->offset_count > 0;
    }
}

static double forcing_omega(struct match match, double omega)
{
    return omega * match.own / match.excited;
}

static double highest_omega(const struct scout *scout)
{
    return NEAR * scout->follower->ends[1] *
           model_highest_tone(scout->resonator.problem.structure->model);
}

/* Sets the rung from the guide's nearest station. `spare` is the factor by which a force of the
 * best shape would be too strong there; `most` is that force. */
static nnm_status look_at(struct scout *scout, double energy, struct rung *rung, double *spare,
                          double *most)
{
    struct bearing bearing;
    TRY(backbone_locate(&scout->resonator.backbone, energy, &bearing));
    *rung = (struct rung){energy,
                          0,
                          sqrt(mix_tuning(&bearing.guess).omega2),
                          0,
                          bearing.guess.points[0]->lead_mode,
                          .sought = false};
    double zeta = 0;
    *most = 0;
    for (int i = 0; i < bearing.guess.count; i++) {
        const struct point *point = bearing.guess.points[i];
        const double weight = bearing.guess.weights[i];
        double strongest = 0;
        rung->kinetic += weight * point->kinetic;
        zeta += weight * fundamental_zeta(point);
        for (int m = 0; m < scout->match_count; m++) {
            const struct supply supply = find_supply(
                &scout->resonator, point, scout->matches[m].own, scout->matches[m].excited);
            rung->pull[m] += weight * scout->level * cabs(supply.pull);
            strongest = fmax(strongest, scout->level * supply.most);
        }
        *most += weight * strongest;
    }
    rung->zeta = fmax(zeta, 0);
    for (int m = 0; m < scout->match_count; m++)
        rung->pull[m] = DOUBT * rung->pull[m] > 2 * rung->zeta ? rung->pull[m] : 0;
    /* A force that grows as ω² gains on the damping as the frequency rises. */
    const double gain = scout->grows ? fmax(highest_omega(scout) / rung->omega, 1) : 1;
    *spare = DOUBT * gain * *most / (2 * rung->zeta);
    return NNM_OK;
}

static bool is_near_range(const struct scout *scout, double omega)
{
    return omega > scout->follower->ends[0] / NEAR && omega < scout->follower->ends[1] * NEAR;
}

static bool is_near(const struct scout *scout, const struct rung *rung, int m)
{
    return rung->pull[m] > 0 && rung->pull[m] < STRONGEST_PULL &&
           is_near_range(scout, forcing_omega(scout->matches[m], rung->omega));
}

/* A mode that feels the springs at any energy is taken up where the force is as large as its own.
 */
static nnm_status find_first_rung(struct scout *scout, double *energy)
{
    const struct onset *onset = &scout->resonator.onset;
    struct rung rung;
    double spare = 0;
    double most = 0;
    *energy = resonator_first_energy(&scout->resonator);
    if (isinf(*energy))
        return NNM_NOT_CONVERGED;
    if (!onset->kinked && onset->rigid_energy == 0)
        return NNM_OK;
    TRY(look_at(scout, *energy, &rung, &spare, &most));
    const double factor =
        onset->rigid_energy > 0 ? scout->follower->ends[0] / (NEAR * rung.omega) : most / 10;
    const bool free = isinf(onset->first_contact) && isinf(onset->bend);
    *energy *= square(free ? factor : fmin(factor, 1));
    return *energy > 0 ? NNM_OK : NNM_NOT_CONVERGED;
}

/* Past the last rung the force is too weak, or the mode has left the range for good. */
static nnm_status climb(struct scout *scout)
{
    double energy = 0;
    bool came_near = false;
    TRY(find_first_rung(scout, &energy));
    for (double spare = 1, most = 0; spare >= 1 && scout->rung_count < MOST_RUNGS;) {
        energy *= scout->rung_count > 0 ? RUNG : 1;
        struct rung *rung = &scout->rungs[scout->rung_count];
        TRY(look_at(scout, energy, rung, &spare, &most));
        for (int m = 0; m < scout->match_count; m++)
            came_near = came_near || is_near(scout, rung, m);
        if (scout->rung_count++ > 0 && !came_near && rung->omega > highest_omega(scout) &&
            rung->omega >= rung[-1].omega)
            break;
    }
    return NNM_OK;
}

/* The mode as a guess for a forced response, a phase later. */
static struct point *as_forced(const struct scout *scout, const struct point *mode,
                               struct match match, double phase)
{
    struct point *guess = point_repeated(mode, match.excited);
    if (!guess)
        return NULL;
    point_shift(guess, phase / (match.own * match.excited));
    guess->tuning.lead = match.own;
    guess->tuning.zeta = 0;
    guess->tuning.knob[KNOB_LEVEL] = scout->level;
    guess->resolution.odd =
        match.own % 2 &&
        economical_resolution(refiner_problem(scout->follower->path.refiner), 1, false).odd;
    return guess;
}

/* Whether a motion of several periods is no mere repetition of one. */
static bool needs_its_periods(const struct point *point)
{
    return point->tuning.lead == 1 || harmonic_term_share(point, 1) > 0.01;
}

/* The energy is held, since along a flank the frequency says little. */
static nnm_status offer(const struct scout *scout, const struct point *mode, struct match match,
                        double phase, const double reach[2])
{
    struct balance *balance = scout->follower->path.refiner->balance;
    struct point *guess = as_forced(scout, mode, match, phase);
    if (!guess)
        return NNM_NO_MEMORY;
    const struct attempt attempt = {mix_of(guess),
                                    {{GOAL_ENERGY, .value = mode->energy}, .knob = KNOB_NONE},
                                    follower_tracer(scout->follower, guess).resolution,
                                    1e-7,
                                    .persistent = true};
    struct point *start = NULL;
    allow_search(balance);
    nnm_status status = balance_solve(balance, &attempt, &start);
    point_free(guess);
    if (status == NNM_OK)
        status = follower_resolve(scout->follower, attempt, &start);
    if (status == NNM_OK && needs_its_periods(start))
        return scout->finder->take(scout->finder->context, start, reach);
    point_free(start);
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

/* The force leads or lags by as much as makes its work the mode's. */
static nnm_status offer_flanks(struct scout *scout, const struct point *mode, struct match match,
                               const double reach[2])
{
    const double complex pull =
        scout->level * find_supply(&scout->resonator, mode, match.own, match.excited).pull;
    const double sine = 2 * mode->tuning.zeta / cabs(pull);
    /* At the very tip the two flanks are one, and the equations singular. */
    const double turn = acos(fmin(sine, 0.97));
    for (int side = -1; side <= 1 && sine < DOUBT; side += 2)
        TRY(offer(scout, mode, match, side * turn - PI / 2 - carg(pull), reach));
    return NNM_OK;
}

static nnm_status try_rung(struct scout *scout, struct rung *rung, struct match match,
                           const double reach[2])
{
    nnm_status status =
        rung->sought ? NNM_OK
                     : backbone_point(&scout->resonator.backbone, rung->energy, 1, &rung->orbit);
    rung->sought = true;
    if (rung->orbit)
        status = offer_flanks(scout, rung->orbit, match, reach);
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

static nnm_status try_sibling(struct scout *scout, const struct rung *rung)
{
    const double *ends = scout->follower->ends;
    struct bearing bearing;
    struct point *sibling = NULL;
    nnm_status status = backbone_locate(&scout->resonator.backbone, rung->energy, &bearing);
    if (status == NNM_OK)
        status = find_sibling(&scout->resonator, bearing.guess.points[0], &sibling);
    for (int m = 0; m < scout->match_count && status == NNM_OK; m++) {
        const double omega = forcing_omega(scout->matches[m], point_omega(sibling));
        const double reach[] = {fmin(ends[0], omega), fmax(ends[1], omega)};
        if (is_near_range(scout, omega))
            status = offer_flanks(scout, sibling, scout->matches[m], reach);
    }
    point_free(sibling);
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

/* They lie at ω² = Ω²(1 ± √(pull² − 4ζ²)), if the guide is the mode. */
static bool has_flanks(const struct scout *scout, const struct rung *rung, int m)
{
    const struct match match = scout->matches[m];
    const double detuning = sqrt(fmax(square(rung->pull[m]) - square(2 * rung->zeta), 0));
    const double slack = 1 + 0.01 + detuning / 8;
    for (int side = -1; side <= 1; side += 2) {
        const double omega = forcing_omega(match, rung->omega) * sqrt(1 + side * detuning);
        const struct prospect prospect = {match.own == match.excited ? rung->mode : -1,
                                          match.own,
                                          rung->kinetic,
                                          {omega / slack, omega * slack}};
        if (!scout->finder->has(scout->finder->context, &prospect))
            return false;
    }
    return true;
}

static nnm_status search_match(struct scout *scout, int m)
{
    const struct match match = scout->matches[m];
    double reach[2] = {scout->follower->ends[0], scout->follower->ends[1]};
    for (const struct rung *rung = scout->rungs; rung < scout->rungs + scout->rung_count; rung++)
        if (rung->pull[m] > 0) {
            reach[0] = fmin(reach[0], forcing_omega(match, rung->omega));
            reach[1] = fmax(reach[1], forcing_omega(match, rung->omega));
        }
    for (struct rung *rung = scout->rungs; rung < scout->rungs + scout->rung_count; rung++)
        if (is_near(scout, rung, m) && !has_flanks(scout, rung, m))
            TRY(try_rung(scout, rung, match, reach));
    return NNM_OK;
}

static nnm_status scout_mode(struct scout *scout, int mode)
{
    scout->rung_count = 0;
    nnm_status status = resonator_init(&scout->resonator, scout->follower->path.refiner, mode,
                                       MODE_TOLERANCE, scout->follower->path.progress);
    scout->resonator.refiner.operations *= MODE_WORK;
    if (status == NNM_OK)
        status = climb(scout);
    /* What lies below the place where a guide ends is still of use. */
    status = status == NNM_NOT_CONVERGED ? NNM_OK : status;
    for (int m = 0; m < scout->match_count && status == NNM_OK; m++)
        status = search_match(scout, m);
    for (int at = 0; at < scout->rung_count && status == NNM_OK; at++)
        status = try_sibling(scout, &scout->rungs[at]);
    for (int at = 0; at < scout->rung_count; at++)
        point_free(scout->rungs[at].orbit);
    resonator_release(&scout->resonator);
    return status;
}

/* For a law that is not piecewise linear, whether it may fall below 0. */
static bool may_fall_below(const struct structure *structure, const struct spring *spring,
                           double bound)
{
    for (int p = 0; spring->pieces && p <= spring->kink_count; p++)
        if (structure->epsilon * spring->pieces[p].slope < bound)
            return true;
    return !spring->pieces && !spring->law->rises;
}

/* The modes that may come down below a frequency. Each port that grows softer than it is at rest
 * can bring one more; but none comes lower than it is without the springs, unless one of them has
 * a negative slope. */
static nnm_status count_modes(const struct structure *structure, double omega2, int *count)
{
    const struct springs *springs = &structure->springs;
    const struct basis *basis = structure->basis;
    int sprung = 0;
    int bare = 0;
    TRY(structure_bare_count(structure, omega2, &bare, NULL));
    while (sprung < basis->modes && basis->omega2[sprung] < omega2)
        sprung++;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        const int width = spring->law->width;
        sprung += !spring->pieces ||
                          may_fall_below(structure, spring, structure->stiffness[spring->entry])
                      ? width
                      : 0;
        bare += may_fall_below(structure, spring, 0) ? width : 0;
    }
    *count = min_int(min_int(sprung, bare), basis->modes);
    return NNM_OK;
}

nnm_status scout_modes(const struct follower *follower, double level, const struct finder *finder)
{
    struct structure *structure = refiner_problem(follower->path.refiner)->structure;
    struct pool pool = {0};
    struct scout scout = {follower, finder, level, .resonator.problem.structure = structure,
                          .rungs = TAKE(&pool, struct rung, MOST_RUNGS)};
    list_matches(&scout, structure->model);
    int modes = 0;
    nnm_status status =
        pool.failed ? NNM_NO_MEMORY : count_modes(structure, square(highest_omega(&scout)), &modes);
    for (int mode = 0; mode < modes && status == NNM_OK; mode++)
        status = scout_mode(&scout, mode);
    pool_release(&pool);
    return status;
}
