#include "dense.h"

#include "base/vector.h"
#include "path/excite.h"
#include "problem/kinds.h"

static const double TOLERANCE = 1e-8;
enum { MOST_STEPS = 20 };

/* Leaves the solution in balance->x. 0 if it fails. */
static int take_newton_steps(struct balance *balance, const struct attempt *attempt)
{
    struct equations *equations = &balance->equations;
    if (balance_pose(balance, attempt) != NNM_OK)
        return 0;
    for (int steps = 1; steps <= MOST_STEPS; steps++) {
        equations_evaluate(equations, balance->x, true);
        equations_linearise(equations, balance->x);
        if (estimator_build(&balance->estimator, equations, NAN, COUPLING_ALL) != NNM_OK)
            return 0;
        vector_copy(equations->size, equations->residual, balance->step);
        estimator_solve(&balance->estimator, balance->step);
        vector_add(equations->size, -1, balance->step, balance->x);
        /* The next step would be about the square of this one. */
        if (vector_norm(equations->size, balance->step) < sqrt(TOLERANCE))
            return steps;
    }
    return 0;
}

static struct duel fight(struct balance *balance, const struct attempt *attempt)
{
    struct duel duel = {{NAN, NAN}, .megabytes = NAN};
    struct point *point = NULL;
    balance->effort = (struct effort){0};
    balance_allow(balance, INFINITY, 0);
    const double start = thread_seconds();
    if (balance_solve(balance, attempt, &point) != NNM_OK)
        return duel;
    const double between = thread_seconds();
    duel.steps[0] = balance->effort.iterations;
    duel.steps[1] = take_newton_steps(balance, attempt);
    const double end = thread_seconds();
    const struct mix found = mix_of(point);
    if (duel.steps[1] > 0 && balance_distance(balance, &found) < 100 * TOLERANCE) {
        duel.seconds[0] = between - start;
        duel.seconds[1] = end - between;
        duel.megabytes = 1e-6 * sizeof(double) * square(balance->estimator.groups[0].size);
    }
    point_free(point);
    return duel;
}

struct duel time_duel(nnm_model *model, double omega, double level, int harmonics)
{
    struct nnm_options options = options_default();
    struct lineariser *lineariser = require_memory(lineariser_new());
    struct problem problem = {.kind = &forced_response};
    struct transforms transforms = {0};
    struct balance balance;
    struct point *before = NULL;
    nnm_error error = {.message = "the point before was not found"};
    options.harmonics = harmonics;
    require(linearise(lineariser, model, 1, (struct demand){1, 2 * harmonics * omega}, &options,
                      &problem.structure, &error),
            &error);
    require(modal_damping_new(problem.structure, &model->damping, &problem.damping, &error),
            &error);
    if (!balance_init(&balance, &problem, &options, &transforms))
        require_memory(NULL);
    const struct refiner refiner = refiner_new(&balance, &options, BASIS_FIXED);
    require(excite(&refiner, omega / 1.01, level, &before), &error);
    const struct attempt attempt = {mix_of(before),
                                    {{GOAL_OMEGA, .value = omega}, .knob = KNOB_NONE},
                                    point_resolution(before),
                                    .tolerance = TOLERANCE};
    const struct duel duel = fight(&balance, &attempt);
    point_free(before);
    balance_release(&balance);
    transforms_release(&transforms);
    modal_damping_free(problem.damping);
    structure_free(problem.structure);
    lineariser_free(lineariser);
    return duel;
}
