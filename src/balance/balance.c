#include "balance/balance.h"

#include "balance/resolution.h"
#include "base/gmres.h"
#include "base/maths.h"
#include "base/vector.h"

/* Steps of GMRES: where the estimator holds the strong couplings exactly, and where it holds none.
 */
enum { SHALLOW = 80, DEEP = 240 };

/* Operations, about half a second's, after which a solve reports that it is still going. */
static const double LONG_SILENCE = 5e9;

bool balance_init(struct balance *balance, const struct problem *problem,
                  const struct nnm_options *options, struct transforms *transforms)
{
    /* Shooting asks only for guesses. */
    const bool shoots = options_shoot(options);
    const struct balance settings = {
        .equations.problem = *problem,
        .method = shoots           ? METHOD_AUTO
                  : options->plain ? METHOD_ESTIMATOR
                                   : options->method,
        .plain = options->plain && !shoots,
        .lambda = shoots ? NAN : options->lambda,
        .depth = problem->structure->springs.many ? DEEP : SHALLOW,
    };
    return balance_init_like(balance, &settings, transforms, options->progress);
}

bool balance_init_like(struct balance *balance, const struct balance *other,
                       struct transforms *transforms, struct progress progress)
{
    *balance = (struct balance){
        .method = other->method,
        .plain = other->plain,
        .lambda = other->lambda,
        .depth = other->depth,
        .progress = progress,
        .allowed.limit = INFINITY,
    };
    const bool made = equations_init(&balance->equations, &other->equations.problem, transforms);
    balance->tail = balance->equations.force;
    return made;
}

void balance_release(struct balance *balance)
{
    equations_release(&balance->equations);
    estimator_release(&balance->estimator);
    held_release(&balance->held);
    force_release(&balance->tail);
    pool_release(&balance->tail_pool);
    pool_release(&balance->pool);
}

static bool reserve(struct balance *balance, struct resolution resolution)
{
    if (!equations_reserve(&balance->equations, resolution))
        return false;
    const int size = balance->equations.most_unknowns;
    if (size <= balance->capacity)
        return true;
    struct pool *pool = &balance->pool;
    pool_release(pool);
    anderson_init(&balance->anderson, pool, size);
    balance->x = TAKE(pool, double, size);
    balance->guess = TAKE(pool, double, size);
    balance->step = TAKE(pool, double, size);
    balance->trial = TAKE(pool, double, size);
    balance->krylov = TAKE(pool, double, gmres_room(size, balance->depth));
    balance->capacity = pool->failed ? 0 : size;
    return !pool->failed;
}

/* Where the estimator keeps failing, as at a stiff stop, it is tried ever less often. */
static bool estimator_goes_first(struct balance *balance, const struct attempt *attempt)
{
    if (balance->method == METHOD_ESTIMATOR || balance->method == METHOD_NEWTON)
        return balance->method == METHOD_ESTIMATOR;
    if (attempt->cautious || balance->rest == 0)
        return !attempt->cautious;
    balance->rest--;
    return false;
}

static nnm_status iterate(struct balance *balance, const struct attempt *attempt)
{
    if (!estimator_goes_first(balance, attempt))
        return iterate_newton(balance, attempt);
    nnm_status status = iterate_estimator(balance, attempt);
    if (status == NNM_OK)
        balance->failures = 0;
    if (status != NNM_NOT_CONVERGED || balance->method == METHOD_ESTIMATOR)
        return status;
    status = iterate_newton(balance, attempt);
    if (status == NNM_OK) {
        balance->rest = (1 << balance->failures) - 1;
        balance->failures = min_int(balance->failures + 1, 4);
    }
    return status;
}

void balance_allow(struct balance *balance, double operations, double evaluations)
{
    balance->allowed = (struct allowance){balance->equations.operations + operations, evaluations};
}

bool balance_is_exhausted(const struct balance *balance)
{
    return balance->equations.operations >
           balance->allowed.limit + balance->allowed.evaluations * balance->equations.cost;
}

bool balance_is_halted(struct balance *balance)
{
    const double operations = balance->equations.operations;
    if (balance->halted == NNM_OK &&
        operations > fmax(balance->heard_at, balance->posed_at) + LONG_SILENCE) {
        const double done = log(balance->effort.remainder) / log(DBL_EPSILON);
        balance->heard_at = operations;
        balance->halted =
            progress_report(&balance->progress, "iterating", fmin(fmax(done, 0), 1), NULL);
    }
    return balance->halted != NNM_OK;
}

nnm_status balance_pose(struct balance *balance, const struct attempt *attempt)
{
    struct equations *equations = &balance->equations;
    TRY(balance->halted);
    if (balance_is_exhausted(balance))
        return NNM_NOT_CONVERGED;
    balance->posed_at = equations->operations;
    if (!reserve(balance, attempt->resolution))
        return NNM_NO_MEMORY;
    TRY(equations_pose(equations, &attempt->guess, &attempt->conditions, balance->guess));
    vector_copy(equations->size, balance->guess, balance->x);
    return NNM_OK;
}

nnm_status balance_solve(struct balance *balance, const struct attempt *attempt,
                         struct point **point)
{
    struct equations *equations = &balance->equations;
    *point = NULL;
    TRY(balance_pose(balance, attempt));
    equations_evaluate(equations, balance->x, true);

    /* A linear mode is exact as it comes, though P is singular there if frequencies coincide. */
    const double residual = vector_norm(equations->size, equations->residual);
    const bool linear = vector_norm(equations->first_term, equations->force.value.data) == 0;
    balance->estimator.built = false;
    balance->effort.contraction = 0;
    balance->effort.remainder = residual;
    const nnm_status status =
        linear && residual < 64 * DBL_EPSILON ? NNM_OK : iterate(balance, attempt);
    TRY(balance->halted);
    TRY(status);
    if (!(equations->kinetic > 0))
        return NNM_NOT_CONVERGED;

    *point = equations_point(equations);
    if (!*point)
        return NNM_NO_MEMORY;
    (*point)->effort = balance->effort;
    if (balance->estimator.built)
        vector_copy(equations->strain.count, balance->estimator.lambda, (*point)->lambda);
    return NNM_OK;
}

/* From x to what is in `trial`, which is used up. */
static double distance_to_trial(const struct balance *balance)
{
    vector_add(balance->equations.size, -1, balance->x, balance->trial);
    equations_ignore_drift(&balance->equations, balance->trial);
    return vector_norm(balance->equations.size, balance->trial);
}

double balance_correction(const struct balance *balance)
{
    vector_copy(balance->equations.size, balance->guess, balance->trial);
    return distance_to_trial(balance);
}

double balance_distance(struct balance *balance, const struct mix *mix)
{
    equations_pack(&balance->equations, mix, balance->trial);
    return distance_to_trial(balance);
}

struct point *balance_linear_point(const struct balance *balance, int mode, double omega2,
                                   double energy, const double *drift)
{
    const struct problem *problem = &balance->equations.problem;
    const struct structure *structure = problem->structure;
    const struct basis *basis = structure->basis;
    const double q = sqrt(2 * energy / omega2);
    struct point *point =
        point_new(basis->ports, economical_resolution(problem, 1, false), basis->rigid + 1);
    if (!point)
        return NULL;
    point->tuning = tuning_of(1, 1, structure->epsilon, 1);
    point->tuning.omega2 = omega2;
    if (problem->damping)
        point->tuning.zeta = problem->damping->diagonal[mode] / (2 * sqrt(omega2));
    point->lead_mode = mode;
    for (int t = 0; t <= basis->rigid; t++) {
        const struct term term =
            t < basis->rigid ? (struct term){t, 0, q * drift[t], 0} : (struct term){mode, 1, q, 0};
        point->terms[t] = term;
        for (int i = 0; i < basis->ports; i++)
            signal_at(&point->strain, i).re[term.harmonic] +=
                term.re * basis->strain[(size_t)term.mode * basis->ports + i];
    }
    point->energy = energy;
    point->kinetic = energy / 2;
    point->lead_share = 1;
    point->observed_re = q * observed_shape(&balance->equations.receptance, mode);
    point->amplitude = fabs(point->observed_re);
    return point;
}

struct point *balance_linear_response(struct balance *balance, double omega, double level)
{
    struct equations *equations = &balance->equations;
    const struct basis *basis = equations->structure->basis;
    const struct resolution resolution = economical_resolution(&equations->problem, 1, false);
    struct point *point = point_new(basis->ports, resolution, 0);
    if (!point || !reserve(balance, resolution)) {
        point_free(point);
        return NULL;
    }
    point->tuning = tuning_of(omega, 1, equations->structure->epsilon, level);
    const struct drive drive = point_drive(point);
    receptance_respond(&equations->receptance, &drive, &equations->response);
    /* A rigid-body mode's mean comes out as 0 / 0, and is left at 0. */
    for (int i = 0; i < signals_size(&point->strain); i++)
        point->strain.data[i] =
            i % (resolution.harmonics + 1) ? equations->response.strain.data[i] : 0;
    point->lead_mode = receptance_main_mode(&equations->receptance, &drive, 1);
    point->kinetic = response_kinetic(&equations->response, square(omega));
    return point;
}

/* Inverse iteration, from a start that has a share of every direction. */
nnm_status balance_side_step(struct balance *balance, double distance, struct point **point)
{
    struct equations *equations = &balance->equations;
    const int length = equations->resolution.harmonics + 1;
    equations_linearise(equations, balance->x);
    TRY(estimator_build(&balance->estimator, equations, NAN, COUPLING_MANY));
    vector_clear(equations->size, balance->step);
    for (int i = 0; i < equations->first_term; i++)
        balance->step[i] = i % length ? sin(1.0 + i * (double)i) / square(i % length) : 0;
    for (int pass = 0; pass < 3; pass++) {
        vector_scale(equations->size, 1 / vector_norm(equations->size, balance->step),
                     balance->step, balance->trial);
        solve_linearised(balance, balance->trial, 1e-7, balance->step);
    }
    const double norm = vector_norm(equations->size, balance->step);
    if (!isfinite(norm))
        return NNM_NOT_CONVERGED;
    vector_scale(equations->size, distance / norm, balance->step, balance->step);
    equations_predict_force(equations, balance->step, equations->anchor.data);
    vector_add(equations->size, 1, balance->step, balance->x);
    equations_evaluate_anchored(equations, balance->x);
    *point = equations_point(equations);
    return *point ? NNM_OK : NNM_NO_MEMORY;
}
