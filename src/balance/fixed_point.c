/* The strict-estimator iteration x ← x − P⁻¹R(x), plain or with Anderson's acceleration. */
#include "balance/balance.h"
#include "base/maths.h"
#include "base/vector.h"

static int step_limit(const struct balance *balance, const struct attempt *attempt)
{
    if (balance->plain)
        return attempt->persistent ? 1000 : 200;
    if (balance->method == METHOD_ESTIMATOR)
        return attempt->persistent ? 200 : 60;
    return 30;
}

/* Moves on, and returns how far the fixed point lies for each unit of step: by the secant model's
 * move, or for the plain iteration by summing a geometric series. Negative if it has failed. */
static double advance(struct balance *balance, double norm, double last_norm)
{
    if (!balance->plain)
        return anderson_advance(&balance->anderson, balance->x, balance->step) / norm;
    vector_add(balance->equations.size, 1, balance->step, balance->x);
    return !(norm < 10) ? -1 : norm < last_norm ? 1 / (1 - norm / last_norm) : INFINITY;
}

nnm_status iterate_estimator(struct balance *balance, const struct attempt *attempt)
{
    struct equations *equations = &balance->equations;
    const int size = equations->size;
    const int limit = step_limit(balance, attempt);
    equations_linearise(equations, balance->x);
    const bool own_choice = balance->method == METHOD_AUTO && isnan(balance->lambda);
    TRY(estimator_build(&balance->estimator, equations, balance->lambda,
                        own_choice ? COUPLING_FEW : COUPLING_NONE));
    anderson_restart(&balance->anderson, size);

    double first_norm = 0;
    double last_norm = INFINITY;
    double reach = 10;
    for (int steps = 0; steps < limit; steps++) {
        vector_scale(size, -1, equations->residual, balance->step);
        estimator_solve(&balance->estimator, balance->step);
        balance->effort.iterations++;
        const double norm = vector_norm(size, balance->step);
        first_norm = steps == 0 ? norm : first_norm;
        const bool small = norm * fmin(reach, 1e3) <= attempt->tolerance || norm < 4 * DBL_EPSILON;
        if (small && equations_meet_goals(equations, attempt->tolerance)) {
            balance->effort.contraction = steps > 0 ? pow(norm / first_norm, 1.0 / steps) : 0;
            balance->effort.remainder = norm * fmin(reach, 1e3);
            return NNM_OK;
        }
        /* Newton is at hand, so give up early on an iteration that is getting nowhere. */
        if (balance->method != METHOD_ESTIMATOR && steps == limit / 2 &&
            !(norm < 0.03 * first_norm))
            break;
        reach = advance(balance, norm, last_norm);
        if (reach < 0 || balance_is_halted(balance))
            break;
        last_norm = norm;
        equations_evaluate(equations, balance->x, false);
        /* The paper's estimator is taken at the present η; Anderson needs one fixed map instead. */
        if (balance->plain) {
            equations_linearise(equations, balance->x);
            TRY(estimator_refresh(&balance->estimator, balance->lambda));
        }
    }
    return NNM_NOT_CONVERGED;
}
