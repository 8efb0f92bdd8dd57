/* The derivatives of the equations: exact in the force, and by differences in the structure. */
#include "balance/probe.h"
#include "base/maths.h"
#include "base/vector.h"

/* Once the force is linearised only ω enters nonlinearly, so differences are accurate to this. */
static const double DIFFERENCE = 3e-8;

/* The size of `probe_force`, as the work that it could do over the kinetic energy. A spring that is
 * engaged at rest is part of the structure, and takes the force up. */
static double force_size(const struct equations *equations)
{
    const struct springs *springs = &equations->structure->springs;
    const int length = equations->resolution.parts * (equations->resolution.harmonics + 1);
    double size = 0;
    for (int e = 0; e < springs->entries; e++) {
        const size_t port = springs->row[e];
        const double scale = equations->port_scale[port];
        if (springs->row[e] == springs->column[e])
            size += scale * vector_norm(length, equations->probe_force + port * length) /
                    (equations->kinetic + fabs(equations->structure->stiffness[e]) * square(scale));
    }
    return size;
}

double equations_differentiate_by_force(struct equations *equations, const double *x, double reach,
                                        double energy_rate, double *product)
{
    const double step = fmin(1, reach / force_size(equations));
    vector_copy(equations->size, x, equations->probe_x);
    equations_probe(equations, step, energy_rate, product);
    return step;
}

void equations_evaluate_anchored(struct equations *equations, const double *x)
{
    equations_evaluate_at_anchor(equations, x);
    vector_copy(equations->first_term, equations->force.value.data, equations->probe_force);
    vector_add(equations->first_term, -1, equations->anchor.data, equations->probe_force);
    equations_differentiate_by_force(equations, x, 1e-5, 0, equations->residual);
    vector_add(equations->size, 1, equations->anchored, equations->residual);
}

static void differentiate_by_knob(struct equations *equations)
{
    struct force *force = &equations->force;
    struct tuning turned = equations->tuning;
    vector_clear(equations->first_term, equations->knob_force);
    equations->knob_excess = 0;
    if (equations->knob != KNOB_EPSILON && equations->knob != KNOB_BLEND &&
        equations->knob != KNOB_SLACK)
        return;
    turned.knob[equations->knob] += DIFFERENCE * equations->knob_scale;
    for (int sign = 1; sign >= -1; sign -= 2) {
        equations_evaluate_force(equations, sign > 0 ? &turned : &equations->tuning, sign < 0);
        vector_add(equations->first_term, sign / DIFFERENCE, force->value.data,
                   equations->knob_force);
        equations->knob_excess += sign * force->excess / DIFFERENCE;
    }
}

static bool force_reads_period(const struct equations *equations)
{
    return equations->structure->springs.viscous || equations->force.lag != 0;
}

static void differentiate_by_period(struct equations *equations, const double *x)
{
    /* Such a force is sampled or marched, and noisier than rounding. */
    const double step = 1e-6;
    struct force *force = &equations->force;
    struct tuning slower = equations->tuning;
    if (!equations->structure->springs.viscous) {
        const struct signals rate = signals_like(&equations->strain, equations->period_force);
        vector_clear(equations->first_term, rate.data);
        add_lag(equations->structure, force->lag * force->omega / (2 * x[equations->first_scalar]),
                &equations->strain, &rate);
        return;
    }
    slower.omega2 /= 1 + step / x[equations->first_scalar];
    vector_scale(equations->first_term, -1 / step, force->value.data, equations->period_force);
    force_evaluate(force, &slower, &equations->strain, false);
    vector_add(equations->first_term, 1 / step, force->value.data, equations->period_force);
    force_evaluate(force, &equations->tuning, &equations->strain, true);
}

double equations_harden(struct equations *equations)
{
    /* A stiff stop's force is a small difference itself, so the step is long, and central. */
    const double step = 1e-3;
    struct force *force = &equations->force;
    double excess = 0;
    vector_clear(equations->first_term, equations->probe_force);
    force->softness = equations->port_work;
    for (int sign = -1; sign <= 1; sign += 2) {
        vector_scale(equations->strain.count, 1 - sign * step, equations->softness,
                     equations->port_work);
        force_evaluate(force, &equations->tuning, &equations->strain, false);
        vector_add(equations->first_term, sign / (2 * step), force->value.data,
                   equations->probe_force);
        excess += sign * force->excess / (2 * step);
    }
    force->softness = equations->softness;
    force_evaluate(force, &equations->tuning, &equations->strain, true);
    return excess;
}

void equations_linearise(struct equations *equations, const double *x)
{
    const bool viscous = force_reads_period(equations);
    if (viscous)
        differentiate_by_period(equations, x);
    if (equations->knob_at >= 0)
        differentiate_by_knob(equations);
    if (!equations->force.has_slopes)
        force_evaluate(&equations->force, &equations->tuning, &equations->strain, true);
    for (int at = equations->first_scalar; at < equations->size; at++) {
        const bool knob = at == equations->knob_at;
        vector_copy(equations->size, x, equations->probe_x);
        equations->probe_x[at] += DIFFERENCE;
        if (knob || (viscous && at == equations->first_scalar))
            vector_copy(equations->first_term,
                        knob ? equations->knob_force : equations->period_force,
                        equations->probe_force);
        else
            vector_clear(equations->first_term, equations->probe_force);
        equations_probe(equations, DIFFERENCE, knob ? equations->knob_excess : 0,
                        equations->columns[at - equations->first_scalar]);
    }
}

/* With a law that dissipates, and does not say what it leaves `unstored`, Newton's method converges
 * only linearly to an energy. */
double equations_differentiate_springs(struct equations *equations, const double *direction)
{
    const struct signals strain = equations_strain(equations, direction, equations->probe_strain);
    const struct signals force = signals_like(&strain, equations->probe_force);
    force_differentiate(&equations->force, &strain, &force);
    const struct springs *springs = &equations->structure->springs;
    double twice = 0;
    for (int i = 0; i < strain.count; i++)
        twice += series_mean_product(signal_at(&equations->force.value, i), signal_at(&strain, i)) -
                 series_mean_product(signal_at(&force, i), signal_at(&equations->strain, i));
    for (int e = 0; e < springs->entries; e++)
        if (equations->force.slopes[e].unstored.re)
            twice -= 2 * series_mean_product(equations->force.slopes[e].unstored,
                                             signal_at(&strain, springs->column[e]));
    return twice / 2;
}

/* The same, with the change of the scalars. */
static double differentiate_springs(struct equations *equations, const double *direction)
{
    const double excess_rate = equations_differentiate_springs(equations, direction);
    if (force_reads_period(equations))
        vector_add(equations->first_term, direction[equations->first_scalar],
                   equations->period_force, equations->probe_force);
    if (equations->knob_at < 0)
        return excess_rate;
    vector_add(equations->first_term, direction[equations->knob_at], equations->knob_force,
               equations->probe_force);
    return excess_rate + direction[equations->knob_at] * equations->knob_excess;
}

void equations_predict_force(struct equations *equations, const double *step, double *force)
{
    differentiate_springs(equations, step);
    vector_copy(equations->first_term, equations->force.value.data, force);
    vector_add(equations->first_term, 1, equations->probe_force, force);
}

double equations_differentiate(struct equations *equations, const double *x,
                               const double *direction, double *product)
{
    const double excess_rate = differentiate_springs(equations, direction);
    const double size = vector_norm(equations->size, direction) + 0.01 * force_size(equations);
    const double step = size > 0 ? DIFFERENCE / size : 1;
    vector_copy(equations->size, x, equations->probe_x);
    vector_add(equations->size, step, direction, equations->probe_x);
    equations_probe(equations, step, excess_rate, product);
    return step;
}
