#include "balance/held.h"

#include "base/simd.h"
#include "base/vector.h"
#include "receptance/oscillator.h"

void held_release(struct held *held)
{
    pool_release(&held->pool);
    *held = (struct held){0};
}

static bool needs_energy(const struct equations *equations)
{
    for (int s = 0; s < equations->scalar_count; s++)
        if (equations->goals[s].kind == GOAL_ENERGY)
            return true;
    return false;
}

/* With few modes for each port their sum is as quick. */
static bool can_hold(const struct equations *equations)
{
    const struct problem *problem = &equations->problem;
    for (int s = 0; s < equations->scalar_count; s++)
        if (equations->goals[s].kind == GOAL_AMPLITUDE || equations->goals[s].kind == GOAL_TOUCH)
            return false;
    return !equations->receptance.many && !(problem->damping && problem->damping->coupled) &&
           !(problem->kind->forced && needs_energy(equations)) &&
           equations->receptance.active_count > 4 * (equations->strain.count + 1);
}

/* In responses of the structure. It is done once as many products have been taken without it. */
static int measuring_cost(const struct equations *equations)
{
    const int ports = equations->strain.count;
    return equations->scalar_count + (needs_energy(equations) ? ports * (ports + 1) / 2 : ports);
}

static bool reserve(struct held *held, const struct equations *equations)
{
    const size_t ports = equations->strain.count;
    const size_t signals = equations->first_term;
    const size_t needed = (2 * ports + 1) * signals + (size_t)MAX_SCALARS * equations->size;
    if (needed > held->capacity) {
        pool_release(&held->pool);
        held->gains = TAKE(&held->pool, double, needed);
        held->capacity = held->gains ? needed : 0;
    }
    if (!held->gains)
        return false;
    held->inertias = held->gains + ports * signals;
    held->pull = held->inertias + ports * signals;
    held->columns = held->pull + signals;
    return true;
}

static void measure_pull(const struct held *held, struct equations *equations)
{
    const size_t ports = equations->strain.count;
    const size_t length = equations->resolution.harmonics + 1;
    const size_t parts = equations->resolution.parts;
    vector_clear(equations->first_term, held->pull);
    for (size_t i = 0; i < ports; i++)
        for (size_t j = 0; j <= i; j++) {
            double *form = held->inertias + (i * ports + j) * length;
            if (j < i) {
                vector_scale((int)length, 0.5,
                             equations_respond_to_units(equations, (int)i, (int)j)->inertia, form);
                vector_add((int)length, -0.5, held->inertias + i * (ports + 1) * length, form);
                vector_add((int)length, -0.5, held->inertias + j * (ports + 1) * length, form);
            }
            for (size_t at = 0; at < parts * length; at += length) {
                vector_add_product((int)length, form,
                                   equations->anchor.data + j * parts * length + at,
                                   held->pull + i * parts * length + at);
                if (j < i)
                    vector_add_product((int)length, form,
                                       equations->anchor.data + i * parts * length + at,
                                       held->pull + j * parts * length + at);
            }
        }
    for (size_t row = 0; row < ports * parts; row++)
        for (size_t k = 0; k < length; k++)
            held->pull[row * length + k] *= equations->tuning.omega2 * square((double)k) / 2;
}

/* `room` holds one vector of unknowns. */
static void measure(const struct held *held, struct equations *equations, const double *x,
                    double *room)
{
    const size_t ports = equations->strain.count;
    const int length = equations->resolution.harmonics + 1;
    for (size_t i = 0; i < ports; i++) {
        const struct response *response = equations_respond_to_units(equations, (int)i, (int)i);
        vector_copy(equations->first_term, response->strain.data,
                    held->gains + i * equations->first_term);
        vector_copy(length, response->inertia, held->inertias + i * (ports + 1) * length);
    }
    if (needs_energy(equations))
        measure_pull(held, equations);
    for (size_t s = 0; s < (size_t)equations->scalar_count; s++) {
        vector_clear(equations->size, room);
        room[equations->first_scalar + s] = 1;
        equations_differentiate(equations, x, room, held->columns + s * equations->size);
    }
}

/* sum += factor · gain · force, at each harmonic */
VECTORISED static void add_answer(double factor, struct series gain, struct series force,
                                  struct series sum)
{
    if (!sum.im) {
#pragma omp simd
        for (int k = 0; k <= sum.harmonics; k++)
            sum.re[k] += factor * gain.re[k] * force.re[k];
        return;
    }
#pragma omp simd
    for (int k = 0; k <= sum.harmonics; k++) {
        sum.re[k] += factor * (gain.re[k] * force.re[k] - gain.im[k] * force.im[k]);
        sum.im[k] += factor * (gain.re[k] * force.im[k] + gain.im[k] * force.re[k]);
    }
}

/* Sets a term's rows, adds its strains, and returns its change of the kinetic energy. */
static double add_term(const struct equations *equations, int t, const double *x,
                       const double *direction, double *product)
{
    const struct basis *basis = equations->structure->basis;
    const struct term *term = &equations->terms[t];
    const struct signals force = signals_like(&equations->strain, equations->probe_force);
    const struct signals rows = signals_like(&equations->strain, product);
    const int at = equations->first_term + t * force.parts;
    const int k = term->harmonic;
    const double complex change =
        equations->term_scale[t] *
        complex_of(direction[at], force.parts == 2 ? direction[at + 1] : 0);
    double complex imbalance =
        modal_stiffness(&equations->receptance, &equations->tuning, term->mode, k) * change;
    for (int i = 0; i < basis->ports; i++) {
        const double strain = basis->strain[(size_t)term->mode * basis->ports + i];
        const struct series row = signal_at(&rows, i);
        imbalance += strain * coefficient(signal_at(&force, i), k);
        set_coefficient(row, k, coefficient(row, k) - strain / equations->port_scale[i] * change);
    }
    imbalance *= equations->term_weight[t] * x[equations->first_scalar];
    product[at] = creal(imbalance);
    if (force.parts == 2)
        product[at + 1] = cimag(imbalance);
    return equations->tuning.omega2 * square(k) / 2 *
           (term->re * creal(change) + term->im * cimag(change));
}

static void multiply(const struct held *held, struct equations *equations, const double *x,
                     const double *direction, double *product)
{
    const struct signals force = signals_like(&equations->strain, equations->probe_force);
    const struct signals rows = signals_like(&equations->strain, product);
    double energy = equations_differentiate_springs(equations, direction);
    vector_copy(equations->first_term, direction, product);
    for (size_t j = 0; j < (size_t)force.count; j++) {
        const struct signals gains = signals_like(&force, held->gains + j * equations->first_term);
        for (int i = 0; i < force.count; i++)
            add_answer(-1 / equations->port_scale[i], signal_at(&gains, i),
                       signal_at(&force, (int)j), signal_at(&rows, i));
    }
    for (int t = 0; t < equations->term_count; t++)
        energy += 2 * add_term(equations, t, x, direction, product);
    for (int s = 0; s < equations->scalar_count; s++) {
        const struct goal *goal = &equations->goals[s];
        product[equations->first_scalar + s] =
            goal->kind == GOAL_ENERGY
                ? (energy / 2 + vector_dot(equations->first_term, held->pull, force.data)) /
                      goal->value
                : vector_dot(equations->first_scalar, equations->rows[s], direction);
    }
    for (size_t s = 0; s < (size_t)equations->scalar_count; s++)
        vector_add(equations->size, direction[equations->first_scalar + s],
                   held->columns + s * equations->size, product);
    equations->operations += equations->cost;
}

bool held_multiply(struct held *held, struct equations *equations, const double *x,
                   const double *direction, double *product)
{
    if (held->evaluation != equations->evaluations) {
        held->evaluation = equations->evaluations;
        held->products = 0;
        held->ready = false;
    }
    if (held->products++ == measuring_cost(equations) && can_hold(equations)) {
        if (!reserve(held, equations))
            return false;
        measure(held, equations, x, product);
        held->ready = true;
    }
    if (held->ready)
        multiply(held, equations, x, direction, product);
    else
        equations_differentiate(equations, x, direction, product);
    return true;
}
