/* Newton on the same equations. LAPACK factors the strongly coupled harmonics, and GMRES
 * accounts for the weak coupling of the others. */
#include "balance/balance.h"
#include "base/gmres.h"
#include "base/maths.h"
#include "base/vector.h"

/* Where rounding stops the steps from shrinking, a step this small is still convergence. */
static const double ROUNDING_LIMIT = 1e-10;
static const double LONGEST_STEP = 0.3;
enum { MOST_HALVINGS = 10 };

static void apply(void *context, const double *vector, double *product)
{
    struct balance *balance = context;
    if (!held_multiply(&balance->held, &balance->equations, balance->x, vector, product))
        balance->halted = NNM_NO_MEMORY;
    estimator_solve(&balance->estimator, product);
    if (balance_is_halted(balance))
        *product = NAN;
}

double solve_linearised(struct balance *balance, const double *right, double reduction,
                        double *solution)
{
    const struct linear_operator jacobian = {balance->equations.size, apply, balance};
    vector_copy(jacobian.size, right, balance->krylov);
    estimator_solve(&balance->estimator, balance->krylov);
    return gmres_solve(&jacobian, balance->krylov, reduction, balance->depth, balance->krylov,
                       solution);
}

/* ‖P⁻¹R‖, which measures the error far better than ‖R‖. */
static double merit(struct balance *balance)
{
    const int size = balance->equations.size;
    vector_copy(size, balance->equations.residual, balance->krylov);
    estimator_solve(&balance->estimator, balance->krylov);
    return vector_norm(size, balance->krylov);
}

/* The share of the step that keeps each resonant overtone within reach. Such a term z obeys a
 * cubic, force + (detuning − z²)·z = 0, at whose turning points Newton's step is unbounded, though
 * the root is no further off than about the cube root of the force. */
static double trusted_share(const struct balance *balance)
{
    const struct equations *equations = &balance->equations;
    const struct drive drive = {&equations->tuning, &equations->force.value, .term_count = 0};
    const int parts = equations->resolution.parts;
    double share = 1;
    for (int t = 0; t < equations->term_count && !equations->problem.kind->damped; t++) {
        const struct term *term = &equations->terms[t];
        const int at = equations->first_term + t * parts;
        if (term->harmonic <= equations->tuning.lead)
            continue;
        const double force =
            equations->term_weight[t] *
            cabs(receptance_force(&equations->receptance, &drive, term->mode, term->harmonic));
        const double reach = fmax(2 * vector_norm(parts, balance->x + at), cbrt(4 * force) + 1e-5);
        share = fmin(share, reach / vector_norm(parts, balance->step + at));
    }
    return share;
}

/* The place in x of the resonant overtone that makes up most of the step, or −1. */
static int leading_overtone(const struct balance *balance, double length)
{
    const struct equations *equations = &balance->equations;
    for (int t = 0; t < equations->term_count && !equations->problem.kind->damped; t++) {
        const int at = equations->first_term + t * equations->resolution.parts;
        if (equations->terms[t].harmonic > equations->tuning.lead &&
            fabs(balance->step[at]) > 0.6 * length)
            return at;
    }
    return -1;
}

/* One Newton step, left in balance->step. */
struct direction {
    double merit, length;
    double share; /* of it that may be taken */
    bool solved;  /* GMRES got far enough for the length to measure the error */
};

static struct direction find_direction(struct balance *balance, double tolerance)
{
    const int size = balance->equations.size;
    const double before = merit(balance);
    const double reduction = clamp(fmax(before, 0.01 * tolerance / before), 1e-7, 1e-3);
    balance->effort.iterations++;
    balance->effort.newton_steps++;
    vector_scale(size, -1, balance->equations.residual, balance->trial);
    const double left = solve_linearised(balance, balance->trial, reduction, balance->step);
    const double length = vector_norm(size, balance->step);
    return (struct direction){before, length, fmin(trusted_share(balance), LONGEST_STEP / length),
                              left < 0.1};
}

/* Takes the step, if `halving` until the merit falls. Returns the factor by which the merit
 * changed; NaN if no step would do. */
static double move(struct balance *balance, struct direction direction, bool halving)
{
    struct equations *equations = &balance->equations;
    double *force_step = balance->krylov + equations->size;
    double fraction = direction.share;
    double taken = 0;
    equations_predict_force(equations, balance->step, force_step);
    vector_add(equations->first_term, -1, equations->anchor.data, force_step);
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        vector_add(equations->size, fraction - taken, balance->step, balance->x);
        vector_add(equations->first_term, fraction - taken, force_step, equations->anchor.data);
        equations_evaluate_anchored(equations, balance->x);
        const double ratio = direction.merit > 0 ? merit(balance) / direction.merit : 0;
        if (ratio < 1 - fraction / 10 ||
            (isfinite(ratio) && (!halving || direction.length < ROUNDING_LIMIT)))
            return ratio;
        taken = fraction;
        fraction /= 2;
    }
    return NAN;
}

/* Counts the steps that do not shrink. Tiny ones are working through a narrow resonance, and are
 * not held against the iteration. */
struct patience {
    double shortest;
    int stalls, hovers, leaps;
};

/* Where an overtone's cubic just misses a root, Newton's steps hover about the turning point. The
 * one real root is then about twice as far out on the other side, or further if that fails. */
static void watch(const struct balance *balance, struct patience *patience,
                  struct direction *direction, bool halving)
{
    const bool longer =
        direction->length > 0.8 * patience->shortest && direction->length > ROUNDING_LIMIT;
    const int at = longer && !halving ? leading_overtone(balance, direction->length) : -1;
    patience->stalls +=
        direction->length > patience->shortest && direction->share * direction->length > 0.01;
    patience->shortest = fmin(patience->shortest, direction->length);
    if (at < 0 || balance->x[at] * balance->step[at] <= 0 || ++patience->hovers < 2)
        return;
    direction->share = -fmin(ldexp(3, patience->leaps) * fabs(balance->x[at]), LONGEST_STEP) /
                       fabs(balance->step[at]);
    *patience = (struct patience){INFINITY, patience->stalls, 0, patience->leaps + 2};
}

static nnm_status take_steps(struct balance *balance, const struct attempt *attempt, bool halving)
{
    struct effort *effort = &balance->effort;
    const double tolerance = attempt->tolerance;
    const int limit = attempt->persistent ? 40 : 20;
    const bool many = balance->equations.structure->springs.many;
    vector_copy(balance->equations.size, balance->guess, balance->x);
    equations_pack_force(&balance->equations, &attempt->guess, balance->equations.anchor.data);
    equations_evaluate_anchored(&balance->equations, balance->x);
    equations_linearise(&balance->equations, balance->x);
    TRY(estimator_build(&balance->estimator, &balance->equations, NAN, COUPLING_MANY));
    double shrinkage = 1;
    struct patience patience = {.shortest = INFINITY};
    for (int steps = 1; steps <= limit && (halving || patience.stalls < limit / 4) &&
                        !balance_is_exhausted(balance);
         steps++) {
        struct direction direction = find_direction(balance, tolerance);
        watch(balance, &patience, &direction, halving);
        const double ratio = isfinite(direction.length) ? move(balance, direction, halving) : NAN;
        /* Where GMRES stalls, so do the steps. */
        if (isnan(ratio) || (many && !direction.solved && ratio > 0.8))
            break;
        shrinkage *= ratio;
        effort->contraction = pow(shrinkage, 1.0 / steps);
        effort->remainder = fmax(direction.length, direction.merit) * ratio;
        const bool at_rounding =
            ratio > 0.8 && direction.length < ROUNDING_LIMIT && effort->remainder < ROUNDING_LIMIT;
        if (direction.solved && (effort->remainder <= tolerance || at_rounding)) {
            equations_evaluate(&balance->equations, balance->x, true);
            if (equations_meet_goals(&balance->equations, tolerance))
                return NNM_OK;
        }
        equations_linearise(&balance->equations, balance->x);
        TRY(estimator_refresh(&balance->estimator, NAN));
    }
    return NNM_NOT_CONVERGED;
}

/* A full step is exact for the contact instants that it assumes, and the next corrects those. That
 * converges even while the residual of a stiff stop leaps about, so halving is the second choice.
 * With sliders it is the only one, unless they are softened: full steps throw a mean across the
 * range where it sticks, and back. */
nnm_status iterate_newton(struct balance *balance, const struct attempt *attempt)
{
    const bool halving =
        balance->equations.structure->springs.states > 0 && attempt->resolution.cutoff == 0;
    const nnm_status status = take_steps(balance, attempt, halving);
    return status == NNM_NOT_CONVERGED && attempt->persistent && !halving
               ? take_steps(balance, attempt, true)
               : status;
}
