/* Newton on the condensed energy, and its parts, which the estimator shares. */
#include "linear/descent.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/maths.h"
#include "base/vector.h"

/* Eigenvalues of a matrix with a unit diagonal that stand for no stiffness. */
static const double NO_STIFFNESS = 1e-14;
/* The share of the forces that may stay unbalanced along a motion without stiffness. */
static const double BALANCED = 1e-10;
/* The relative change of the strains that a result may still need. */
static const double ACCEPTED = 1e-11;
/* Along a shorter step, the rounding in a stiff stop's force can stall a line search. */
static const double SHORT = 1e-8;
enum { NEWTON_STEPS = 300, DOUBLINGS = 400 };

bool descent_diagonalise(const struct statics *statics, const double *slope)
{
    const struct springs *springs = statics->springs;
    const int size = statics->size;
    double *matrix = statics->vectors;
    vector_clear(size * size, matrix);
    for (int i = 0; i < size; i++)
        statics->unit[i] = matrix[i * size + i] = i < statics->elastic;
    for (int e = 0; e < springs->entries; e++) {
        const double stiffness = statics->epsilon * slope[e] - statics->basis_slope[e];
        const double *left = statics->map + springs->row[e];
        const double *right = statics->map + springs->column[e];
        cblas_dsyr2(CblasColMajor, CblasLower, size, stiffness / 2, left, statics->ports, right,
                    statics->ports, matrix, size);
        for (size_t i = 0; i < (size_t)size; i++)
            statics->unit[i] +=
                fabs(stiffness * left[i * statics->ports] * right[i * statics->ports]);
    }
    /* Rigid coordinates share a unit, so that the rounding in one of them is not magnified. */
    double rigid_unit = 0;
    for (int i = statics->elastic; i < size; i++)
        rigid_unit = fmax(rigid_unit, statics->unit[i]);
    for (int i = 0; i < size; i++)
        statics->unit[i] =
            sqrt(i < statics->elastic ? statics->unit[i]
                                      : (rigid_unit > 0 ? rigid_unit : statics->omega2));
    for (int i = 0; i < size; i++)
        for (int j = i; j < size; j++)
            matrix[i * size + j] /= statics->unit[i] * statics->unit[j];
    return LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', size, matrix, size, statics->values,
                              statics->scratch, 3 * size) == 0;
}

static bool is_stable(const struct statics *statics)
{
    return statics->values[0] >= -NO_STIFFNESS;
}

void descent_step(struct statics *statics, bool slack)
{
    const int size = statics->size;
    double *scaled = statics->scratch;
    for (int i = 0; i < size; i++)
        scaled[i] = statics->gradient[i] / statics->unit[i];
    vector_clear(size, statics->step);
    for (int k = 0; k < size; k++) {
        const double *vector = statics->vectors + (size_t)k * size;
        const double stiffness = fabs(statics->values[k]);
        if ((stiffness <= NO_STIFFNESS) == slack)
            vector_add(size, -vector_dot(size, vector, scaled) / (slack ? 1 : stiffness), vector,
                       statics->step);
    }
    for (int i = 0; i < size; i++)
        statics->step[i] /= statics->unit[i];
    statics_map_step(statics);
}

/* The size of the forces that a coordinate's gradient is the sum of. */
static double gross_force(const struct statics *statics, int i)
{
    double force = fabs(statics->pull[i]) + (i < statics->elastic ? fabs(statics->z[i]) : 0);
    for (int p = 0; p < statics->ports; p++)
        force += fabs(statics->map[i * statics->ports + p] * statics->force[p]);
    return force;
}

/* Where preloads cancel, the strains are rounding and no change of theirs is relatively small. */
static bool forces_cancel(const struct statics *statics)
{
    for (int i = 0; i < statics->size; i++)
        if (fabs(statics->gradient[i]) > SETTLED * gross_force(statics, i))
            return false;
    return true;
}

/* Sets the step to a motion that the forces drive and nothing resists yet, if there is one. */
static bool find_slide(struct statics *statics)
{
    const double rounding = BALANCED + 10 * statics->basis->rigid_error;
    descent_step(statics, true);
    double forces = 0;
    double length = 0;
    for (int i = 0; i < statics->size; i++) {
        forces += square(gross_force(statics, i) / statics->unit[i]);
        length += square(statics->step[i] * statics->unit[i]);
    }
    if (length <= square(rounding) * forces)
        return false;
    /* Far along the slide, the rounding in a strain that should stay would pass for a support. */
    for (int p = 0; p < statics->ports; p++) {
        double reach = 0;
        for (int i = 0; i < statics->size; i++)
            reach += fabs(statics->map[i * statics->ports + p]) / statics->unit[i];
        if (fabs(statics->strain_step[p]) <= rounding * reach * sqrt(length))
            statics->strain_step[p] = 0;
    }
    for (int i = 0; i < statics->elastic; i++)
        if (fabs(statics->step[i] * statics->unit[i]) <= rounding * sqrt(length))
            statics->step[i] = 0;
    return true;
}

double descent_change(const struct statics *statics, double length)
{
    double largest = 0;
    for (int p = 0; p < statics->ports; p++) {
        const double moved = length * statics_strain_terms(statics, statics->step, p);
        if (moved > 0)
            largest = fmax(largest, moved / (moved + statics_strain_scale(statics, p)));
    }
    return largest;
}

/* How many steps on the energy stops falling, from above so that a stop just met is closed. At most
 * 1 unless `extend`, and then INFINITY if it falls without end. */
static double line_search(struct statics *statics, bool extend)
{
    double high = 1;
    for (int i = 0; statics_descent(statics, high) < 0; i++) {
        if (!extend)
            return 1;
        if (i == DOUBLINGS || statics_descent(statics, high) == -INFINITY)
            return INFINITY;
        high *= 2;
    }
    for (int i = 0; i < DOUBLINGS && !(statics_descent(statics, high / 2) < 0); i++)
        high /= 2;
    double low = high / 2;
    for (int i = 0; i < DBL_MANT_DIG; i++) {
        const double middle = (low + high) / 2;
        *(statics_descent(statics, middle) < 0 ? &low : &high) = middle;
    }
    return high;
}

static nnm_status linearise_here(struct statics *statics, nnm_error *error)
{
    if (!statics_evaluate(statics))
        return FAIL(error, NNM_NOT_CONVERGED,
                    "a spring's force was not a finite number on the way to the rest state");
    if (!descent_diagonalise(statics, statics->slope))
        return FAIL(error, NNM_NOT_CONVERGED,
                    "the stiffness could not be diagonalised on the way to the rest state: check "
                    "that the springs' slopes are finite");
    return NNM_OK;
}

nnm_status fail_unsupported(nnm_error *error)
{
    return BAD_INPUT(error,
                     "nothing can carry the load: it moves the structure without end, and no "
                     "spring holds it back; add a support or a stop on that side, or balance "
                     "the load");
}

nnm_status descent_search(struct statics *statics, bool extend, double *moved, nnm_error *error)
{
    const double length = line_search(statics, extend);
    if (isinf(length))
        return fail_unsupported(error);
    *moved = descent_change(statics, length);
    statics_move(statics, length);
    return NNM_OK;
}

nnm_status descent_take_up_backlash(struct statics *statics, nnm_error *error)
{
    double moved = 1;
    for (int i = 0; i < NEWTON_STEPS && moved > SETTLED; i++) {
        TRY(linearise_here(statics, error));
        if (!find_slide(statics))
            break;
        TRY(descent_search(statics, true, &moved, error));
    }
    return NNM_OK;
}

nnm_status descent_newton(struct statics *statics, struct rest_report *report, nnm_error *error)
{
    double before = INFINITY;
    for (int i = 0; i < NEWTON_STEPS + 4 * statics->ports; i++) {
        TRY(descent_take_up_backlash(statics, error));
        TRY(linearise_here(statics, error));
        descent_step(statics, false);
        const double needed = descent_change(statics, 1);
        if (needed <= SETTLED ||
            (needed > before / 2 && (needed <= ACCEPTED || forces_cancel(statics)))) {
            statics_move(statics, 1);
            return NNM_OK;
        }
        before = needed;
        double moved = 0;
        TRY(descent_search(statics, !is_stable(statics), &moved, error));
        if (needed <= SHORT && moved < needed / 8)
            statics_move(statics, 1 - moved / needed);
        report->iterations++;
    }
    return FAIL(error, NNM_NOT_CONVERGED,
                "the rest state was not found: check that the springs can carry the load");
}

bool descent_has_arrived(struct statics *statics)
{
    if (linearise_here(statics, NULL) != NNM_OK || !is_stable(statics) || find_slide(statics))
        return false;
    descent_step(statics, false);
    return descent_change(statics, 1) <= ACCEPTED || forces_cancel(statics);
}
