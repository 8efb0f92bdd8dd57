/* The error of a basis whose higher modes follow statically. Their displacement v has an inertia
 * (k²ω² + σ)·Mv that the equations lack. Its energy lowers a mode's frequency as in Rayleigh's
 * quotient, and its strain shifts a forced response. */
#include <cblas.h>

#include "base/maths.h"
#include "base/vector.h"
#include "problem/tail.h"
#include "receptance/oscillator.h"

/* The most by which a mode that is left out is taken to answer more than statically. */
static const double MOST_GAIN = 10;

/* v [columns][dofs], for the columns of the force. */
static void find_displacement(const struct equations *equations, double *v)
{
    const struct receptance *receptance = &equations->receptance;
    const struct basis *basis = receptance->basis;
    const struct signals *force = &equations->anchor;
    const size_t length = force->harmonics + 1;
    const int columns = force->parts * (int)length;
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, columns, basis->dofs, basis->ports, -1,
                force->data, columns, basis->static_shape, basis->dofs, 0, v, basis->dofs);
    for (int tone = 0; tone < receptance->tone_count; tone++) {
        const size_t k = tone_harmonic(receptance, &equations->tuning, tone);
        for (int i = 0; k < length && i < basis->dofs; i++) {
            const double complex load =
                excitation(receptance, &equations->tuning, basis->load_shape, tone, i);
            v[k * basis->dofs + i] += creal(load);
            v[(length + k) * basis->dofs + i] += cimag(load);
        }
    }
}

struct neglect {
    double kinetic;  /* energy */
    double observed; /* a bound on what the inertia adds to the observed motion */
};

/* Turns each v into its inertia. */
static struct neglect weigh(const struct equations *equations, double *v, double *product)
{
    const struct receptance *receptance = &equations->receptance;
    const struct basis *basis = receptance->basis;
    const int length = equations->anchor.harmonics + 1;
    struct neglect neglect = {0, 0};
    for (int column = 0; column < equations->anchor.parts * length; column++, v += basis->dofs) {
        const double inertia = square(column % length) * equations->tuning.omega2 + basis->shift;
        const double share = inertia / square(basis->trusted_omega);
        const double gain = 1 / fmax(1 - share, 1 / MOST_GAIN);
        matrix_multiply(&receptance->model->mass, v, product);
        neglect.kinetic += gain * inertia * vector_dot(basis->dofs, v, product) / 4;
        neglect.observed += gain * fmin(share, 1) *
                            fabs(model_displacement(receptance->model, receptance->observed, v));
        vector_scale(basis->dofs, gain * inertia, product, v);
    }
    return neglect;
}

static nnm_status estimate(struct balance *balance, const struct point *point, struct pool *pool,
                           double *error)
{
    struct equations *equations = &balance->equations;
    const struct basis *basis = equations->structure->basis;
    const int columns = equations->anchor.parts * (equations->anchor.harmonics + 1);
    double *v = pool_doubles(pool, columns, basis->dofs);
    double *product = TAKE(pool, double, basis->dofs);
    const struct signals strain =
        signals_like(&equations->anchor, TAKE(pool, double, equations->first_term));
    if (pool->failed)
        return NNM_NO_MEMORY;
    find_displacement(equations, v);
    const struct neglect neglect = weigh(equations, v, product);
    *error = neglect.kinetic / (2 * equations->kinetic);
    if (!equations->problem.kind->forced)
        return NNM_OK;
    struct shift shift;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, basis->ports, columns, basis->dofs, 1,
                basis->static_shape, basis->dofs, v, basis->dofs, 0, strain.data, columns);
    TRY(find_tail_shift(balance, &strain, 0, &shift));
    *error = fabs(shift.omega) + shift.amplitude +
             (point->amplitude > 0 ? neglect.observed / point->amplitude : 0);
    return NNM_OK;
}

nnm_status find_static_error(struct balance *balance, const struct point *point, double *error)
{
    struct pool pool = {0};
    const nnm_status status = estimate(balance, point, &pool, error);
    *error *= MARGIN;
    pool_release(&pool);
    return status;
}
