/* The undamped nonlinear normal mode.
 *
 * An orbit makes the mean Lagrangian L stationary, and its period is d/dE of the action. Harmonics
 * that are left out would add δL = ¼ Σ f_kᵀ G_k f_k, so that at a given energy
 *
 *     |δω/ω| = |ω · d(δL/ω)/dE|.
 *
 * The derivative is taken along the family's tangent. Terms alternate in sign, and their sum may
 * vanish by chance; the estimate is the largest of the sums from H on, from H + 1 on, and so on.
 * With its sign the sum completes ω: see completion.h. */
#include "base/maths.h"
#include "base/vector.h"
#include "problem/completion.h"
#include "problem/spikes.h"

static void find_captor(const struct equations *equations, double step, double energy_rate,
                        struct point *point)
{
    point->capture = point->spill = 0;
    for (int k = 1; k <= equations->resolution.harmonics; k++) {
        const double growth = (equations->probe.inertia[k] - equations->response.inertia[k]) / step;
        const double capture = fabs(growth * k * k * equations->tuning.omega2 / (2 * energy_rate));
        point->spill += k != equations->tuning.lead ? capture : 0;
        if (k != equations->tuning.lead && capture > point->capture) {
            point->capture = capture;
            point->captor = k;
        }
    }
}

/* Unless the energy or the amplitude is given, the error is the distance from the curve of ln ω
 * against ln E, which stays finite at folds. */
static double energy_rate(const struct equations *equations, const struct tangent *tangent)
{
    if (equations->goals[0].kind == GOAL_ENERGY)
        return fabs(tangent->energy);
    if (equations->goals[0].kind == GOAL_AMPLITUDE)
        return fmin(fabs(tangent->energy), 2 * equations->energy * fabs(tangent->log_amplitude));
    return hypot(tangent->energy, equations->energy * tangent->log_omega2 / 2);
}

static nnm_status estimate(struct balance *balance, struct point *point, double tolerance,
                           struct pool *scratch, struct accuracy *accuracy)
{
    (void)scratch;
    struct equations *equations = &balance->equations;
    const double feedback = completion_feedback(equations);
    const int last = max_int(tail_end(equations),
                             feedback < 1 ? TAIL_FACTOR * equations->resolution.harmonics : 0);
    struct tangent tangent;
    struct tail tail;
    TRY(find_tangent(balance, feedback < 1 ? completion_precision(balance, feedback) : 1,
                     &tangent));
    find_captor(equations, tangent.step, tangent.energy, point);
    if (!weigh_tail(balance, last, tangent.log_omega2, &tail))
        return NNM_NO_MEMORY;

    const struct signals direction =
        equations_strain(equations, balance->step, equations->probe_strain);
    const struct weighing weighing = {
        equations, &tail,   &tangent, &direction, MARGIN / energy_rate(equations, &tangent),
        tolerance, feedback};
    if (feedback < 1)
        accuracy->completion = begin_completion(&weighing);
    vector_scale(tail.last + 1, weighing.scale, tail.terms, tail.terms);
    take_envelope(tail.terms, tail.first, tail.last);
    /* At a given amplitude, the amplitude's own truncation moves the point along the curve. */
    if (equations->goals[0].kind == GOAL_AMPLITUDE)
        add_amplitude_error(equations, signal_at(&tail.observed, 0), tail.first,
                            fabs(tangent.log_omega2 / (2 * tangent.log_amplitude)), tail.terms,
                            tail.work);

    accuracy->enough = enough_harmonics(tail.terms, tail.first - 1, tail.last, tolerance);
    accuracy->harmonics = tail.terms[tail.first];
    add_spikes(&weighing, accuracy);
    accuracy->aliasing = aliased_work(equations, &direction) * weighing.scale / MARGIN;
    accuracy->slope = tangent.log_omega2 * equations->energy / (2 * tangent.energy);
    accuracy->amplitude = amplitude_error(equations, signal_at(&tail.observed, 0));
    struct shift hardened;
    TRY(find_hardening_shift(balance, &hardened));
    accuracy->softness = mode_miss(equations, &tangent, hardened);
    return NNM_OK;
}

const struct problem_kind free_mode = {.estimate = estimate};
