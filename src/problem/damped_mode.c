/* The damped nonlinear mode: M ü + C u̇ + K u + f = 2ζω M v̇, where v is u or its fundamental.
 *
 * The strain that the harmonics left out would have changes the force in those that are kept, and
 * the energy. One linear solve gives the shift of the solution. That may vanish by chance, so it is
 * combined with the shift for the same strain a quarter of each harmonic's cycle later. */
#include "base/maths.h"
#include "base/vector.h"
#include "problem/tail.h"

static void turn_by_quarter(const struct signals *signals)
{
    for (int i = 0; i < signals->count; i++) {
        const struct series series = signal_at(signals, i);
        for (int k = 0; series.im && k <= series.harmonics; k++) {
            const double re = series.re[k];
            series.re[k] = -series.im[k];
            series.im[k] = re;
        }
    }
}

/* errors[k] = the part of an error that is due to the harmonics from k on, going by their work. */
static void share_out(const struct signals *force, const struct signals *strain, int first,
                      double error, double *errors)
{
    const int length = force->harmonics + 1;
    for (int i = 0; i < force->count; i++) {
        const double *f = force->data + 2 * (size_t)i * length;
        const double *w = strain->data + 2 * (size_t)i * length;
        for (int k = first; k < length; k++)
            errors[k] += sqrt((square(f[k]) + square(f[length + k])) *
                              (square(w[k]) + square(w[length + k])));
    }
    take_envelope(errors, first, length - 1);
    vector_scale(length, errors[first] > 0 ? error / errors[first] : 0, errors, errors);
}

static nnm_status estimate(struct balance *balance, struct point *point, double tolerance,
                           struct pool *pool, struct accuracy *accuracy)
{
    (void)point;
    struct equations *equations = &balance->equations;
    const int harmonics = equations->resolution.harmonics;
    const int last = tail_end(equations);
    struct tangent tangent = {.energy = 1};
    struct response tail;
    struct shift own;
    struct shift turned;
    struct shift hardened;
    double *errors = TAKE(pool, double, last + 1);
    if (equations->goals[0].kind != GOAL_ENERGY)
        TRY(find_tangent(balance, 1, &tangent));
    TRY(find_hardening_shift(balance, &hardened));
    TRY(respond_to_tail(balance, pool, last, &tail));
    TRY(find_tail_shift(balance, &tail.strain,
                        2 * response_kinetic(&tail, equations->tuning.omega2), &own));
    turn_by_quarter(&tail.strain);
    TRY(find_tail_shift(balance, &tail.strain, 0, &turned));

    const double error =
        MARGIN * hypot(mode_miss(equations, &tangent, own), mode_miss(equations, &tangent, turned));
    share_out(&balance->tail.value, &tail.strain, harmonics + 1, error, errors);
    /* At a given amplitude, the amplitude's own truncation moves the point along the curve. */
    if (equations->goals[0].kind == GOAL_AMPLITUDE)
        add_amplitude_error(equations, signal_at(&tail.observed, 0), harmonics + 1,
                            fabs(tangent.log_omega2 / (2 * tangent.log_amplitude)), errors,
                            tail.work);
    accuracy->softness = mode_miss(equations, &tangent, hardened);
    accuracy->harmonics = errors[harmonics + 1];
    accuracy->amplitude = amplitude_error(equations, signal_at(&tail.observed, 0));
    accuracy->enough = enough_harmonics(errors, harmonics, last, tolerance);
    accuracy->aliasing = aliased_work(equations, &equations->strain) / equations->kinetic;
    accuracy->slope = tangent.log_omega2 * equations->energy / (2 * tangent.energy);
    return NNM_OK;
}

const struct problem_kind damped_mode = {.damped = true, .estimate = estimate};
const struct problem_kind self_excited_mode = {
    .damped = true, .drives_overtones = true, .estimate = estimate};
