/* The response to the model's excitation.
 *
 * The harmonics that are left out change its amplitude in two ways: they add to the observed
 * motion, and through the springs' slope they drive the harmonics that are kept. */
#include "base/maths.h"
#include "base/vector.h"
#include "problem/tail.h"

static nnm_status estimate(struct balance *balance, struct point *point, double tolerance,
                           struct pool *pool, struct accuracy *accuracy)
{
    (void)point;
    struct equations *equations = &balance->equations;
    const int harmonics = equations->resolution.harmonics;
    const int last = tail_end(equations);
    struct response tail;
    double *errors = TAKE(pool, double, last + 1);
    TRY(respond_to_tail(balance, pool, last, &tail));

    struct shift shift;
    TRY(find_hardening_shift(balance, &shift));
    accuracy->softness = hypot(shift.omega, shift.amplitude);
    TRY(find_tail_shift(balance, &tail.strain, 0, &shift));
    const double indirect = hypot(shift.omega, shift.amplitude);
    add_amplitude_error(equations, signal_at(&tail.observed, 0), harmonics + 1, MARGIN, errors,
                        tail.work);
    for (int k = harmonics + 1; k <= last; k++)
        errors[k] += MARGIN * indirect * square(square((harmonics + 1.0) / k));
    accuracy->harmonics = errors[harmonics + 1];
    accuracy->enough = enough_harmonics(errors, harmonics, last, tolerance);

    const int trusted = trusted_harmonics(equations);
    if (trusted < harmonics) {
        add_amplitude_error(equations, signal_at(&equations->response.observed, 0), trusted + 1, 1,
                            errors, tail.work);
        accuracy->basis = errors[trusted + 1];
    }
    accuracy->aliasing = aliased_work(equations, &equations->strain) / equations->kinetic;
    accuracy->slope = 1;
    return NNM_OK;
}

const struct problem_kind forced_response = {.damped = true, .forced = true, .estimate = estimate};
