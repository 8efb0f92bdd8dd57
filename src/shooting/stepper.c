#include "shooting/stepper.h"

#include <gsl/gsl_errno.h>

#include "base/error.h"
#include "base/vector.h"

/* GSL's allocator aborts the process when memory runs out, unless a global handler is changed.
 * The state of rk8pd is nothing but pointers to 15 scratch vectors, so it is supplied from here. */
void stepper_init(struct stepper *stepper, struct pool *pool, const struct dynamics *dynamics,
                  int rows)
{
    const size_t size = 2 * (size_t)dynamics->modes;
    stepper->dynamics = dynamics;
    for (int i = 0; i < STEPPER_VECTORS; i++)
        stepper->vectors[i] = pool_doubles(pool, rows, size);
    stepper->end = pool_doubles(pool, rows, size);
    stepper->errors = pool_doubles(pool, rows, size);
}

/* Steps resolve every mode, even one that hardly moves, or its variations would be wrong. */
void stepper_start(struct stepper *stepper)
{
    const struct dynamics *dynamics = stepper->dynamics;
    double speed = 2 * dynamics->omega;
    for (int j = 0; j < dynamics->modes; j++)
        speed = fmax(speed, mode_speed(dynamics->structure->basis, dynamics->forcing.damping, j));
    stepper->longest = 1.5 / speed;
    stepper->step = fmin(stepper->longest, 2 * pow(stepper->tolerance, 0.125) / dynamics->omega);
    stepper->steps = 0;
}

double stepper_try(struct stepper *stepper, rate_function *rate, void *context, int rows,
                   int judged, double time, double step, const double *start)
{
    const struct dynamics *dynamics = stepper->dynamics;
    const size_t size = 2 * (size_t)dynamics->modes;
    const gsl_odeiv2_system system = {rate, NULL, rows * size, context};
    gsl_odeiv2_step method = {gsl_odeiv2_step_rk8pd, rows * size, (void *)stepper->vectors};
    vector_copy((int)(rows * size), start, stepper->end);
    if (gsl_odeiv2_step_apply(&method, time, step, stepper->end, stepper->errors, NULL, NULL,
                              &system) != GSL_SUCCESS)
        return INFINITY;
    double worst = 0;
    for (int k = 0; k < judged; k++) {
        const double local = dynamics_size(dynamics, stepper->errors + k * size);
        if (!isfinite(local))
            return INFINITY;
        if (local > 0)
            worst = fmax(worst, local / dynamics_size(dynamics, stepper->end + k * size));
    }
    return worst;
}

nnm_status stepper_judge(struct stepper *stepper, double step, double local_error, bool *accepted,
                         nnm_error *error)
{
    const double shortest = 64 * DBL_EPSILON / stepper->dynamics->omega;
    const double factor = 0.85 * pow(stepper->tolerance / fmax(local_error, DBL_MIN), 0.125);
    *accepted = local_error <= stepper->tolerance;
    /* A step that was cut short for another reason says little about a longer one. */
    if (!*accepted || step >= stepper->step)
        stepper->step = fmin(step * clamp(factor, 0.1, 4), stepper->longest);
    if (stepper->step < shortest)
        return FAIL(error, NNM_NOT_CONVERGED,
                    "the motion runs away, or a spring's force is not finite along it");
    if (++stepper->steps > MAX_RUNGE_KUTTA_STEPS)
        return FAIL(error, NNM_NOT_CONVERGED,
                    "the motion is too stiff for %d Runge-Kutta steps; use fewer modes",
                    MAX_RUNGE_KUTTA_STEPS);
    return NNM_OK;
}
