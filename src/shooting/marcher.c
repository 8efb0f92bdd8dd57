#include "shooting/marcher.h"

#include <lapacke.h>

#include "base/bounds.h"
#include "base/error.h"
#include "base/vector.h"

enum { MOST_ITERATIONS = 100, STEPS_A_REPORT = 256 };

/* Of the size of the strains. */
static const double SETTLED = 1e-14;
static const double DIFFERENCE = 1e-9;

void marcher_init(struct marcher *marcher, struct pool *pool, struct dynamics *dynamics,
                  const struct periodic_orbit *orbit, int steps)
{
    const int n = dynamics->modes;
    const size_t ports = dynamics->ports;
    const size_t stride = dynamics->structure->basis->modes;
    const double h = 2 * PI / orbit->omega / steps;
    *marcher = (struct marcher){
        .dynamics = dynamics,
        .orbit = orbit,
        .size = 2 * n + dynamics->springs->states,
        .steps = steps,
        .step = h,
        .decay = TAKE(pool, double, n),
        .yield = TAKE(pool, double, n),
        .flexibility = pool_copy(pool, dynamics->flexibility, ports * ports, sizeof(double)),
        .acceleration = TAKE(pool, double, n),
        .load = TAKE(pool, double, n),
        .guess = TAKE(pool, double, n),
        .strains = {TAKE(pool, double, ports), TAKE(pool, double, ports),
                    TAKE(pool, double, ports)},
        .rates = {TAKE(pool, double, ports), TAKE(pool, double, ports)},
        .free_strain = TAKE(pool, double, ports),
        .misfit = TAKE(pool, double, ports),
        .trial_states = TAKE(pool, double, dynamics->springs->states),
        .factors = pool_doubles(pool, ports, ports),
        .pivots = TAKE(pool, int, ports),
    };
    for (size_t j = 0; !pool->failed && j < (size_t)n; j++) {
        const double *strain = dynamics->strain + j * ports;
        for (size_t k = 0; orbit->damping && k < j; k++)
            marcher->coupled = marcher->coupled || orbit->damping[j * stride + k] != 0;
        marcher->decay[j] =
            (orbit->damping ? orbit->damping[j * stride + j] : 0) - orbit->self_excitation;
        marcher->yield[j] = 1 / (4 / (h * h) + 2 / h * marcher->decay[j] + dynamics->omega2[j]);
        for (size_t p = 0; p < ports; p++)
            vector_add((int)ports, marcher->yield[j] * strain[p], strain,
                       marcher->flexibility + p * ports);
    }
}

void marcher_start(const struct marcher *marcher, double *state)
{
    const int n = marcher->dynamics->modes;
    vector_copy(n, marcher->orbit->q, state);
    vector_copy(n, marcher->orbit->velocity, state + n);
    vector_copy(marcher->size - 2 * n, marcher->orbit->states, state + 2 * (size_t)n);
}

/* ---- The springs at the end of a step ---- */

/* A step of no length only finds the strains that go with the state, at the given rates. */
struct stride {
    double time;
    const double *flexibility;
    const double *states; /* before it */
};

/* Sets one spring's f for the strain in place, and its trial states. The rate is a backward
 * difference, since the trapezoidal one rings for ever after a kink. */
static void try_spring(struct marcher *marcher, const struct stride *stride,
                       const struct spring *spring, double *f)
{
    const struct dynamics *dynamics = marcher->dynamics;
    const struct springs *springs = dynamics->springs;
    const int width = spring->law->width;
    const int before = stride->time > 0;
    double *const *y = marcher->strains;
    double from[MAX_FIELD_DOFS];
    double to[MAX_FIELD_DOFS];
    for (int i = 0, p = spring->port; i < width; i++, p++) {
        from[i] = springs->origin[p] + y[before][p];
        to[i] = springs->origin[p] + y[0][p];
        if (before)
            marcher->rates[0][p] = (3 * y[0][p] - 4 * y[1][p] + y[2][p]) / (2 * stride->time);
    }
    double *states = marcher->trial_states + spring->state;
    for (int i = 0; i < spring->law->states; i++)
        states[i] = stride->states[spring->state + i];
    law_advance(spring->law, (struct moment){from, marcher->rates[before] + spring->port},
                (struct moment){to, marcher->rates[0] + spring->port}, stride->time, states, f);
    const double *linear = dynamics->structure->stiffness + spring->entry;
    for (int i = 0; i < width; i++) {
        f[i] = dynamics->epsilon * f[i] -
               dynamics->structure->epsilon * springs->preforce[spring->port + i];
        for (int j = 0; j < width; j++)
            f[i] -= *linear++ * y[0][spring->port + j];
    }
}

/* Returns the size of the misfit in y + flexibility·f(y) = free strain. */
static double try_springs(struct marcher *marcher, const struct stride *stride)
{
    const struct dynamics *dynamics = marcher->dynamics;
    const struct springs *springs = dynamics->springs;
    const int ports = dynamics->ports;
    for (int s = 0; s < springs->count; s++)
        try_spring(marcher, stride, &springs->spring[s], dynamics->f + springs->spring[s].port);
    for (int p = 0; p < ports; p++)
        marcher->misfit[p] =
            marcher->free_strain[p] - marcher->strains[0][p] -
            vector_dot(ports, stride->flexibility + (size_t)p * ports, dynamics->f);
    return vector_norm(ports, marcher->misfit);
}

static bool factor(struct marcher *marcher, const struct stride *stride, double difference)
{
    const struct dynamics *dynamics = marcher->dynamics;
    const struct springs *springs = dynamics->springs;
    const int ports = dynamics->ports;
    vector_clear(ports * ports, marcher->factors);
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++)
        for (size_t p = spring->port; p < (size_t)spring->port + spring->law->width; p++) {
            const double y = marcher->strains[0][p];
            double f[MAX_FIELD_DOFS];
            marcher->strains[0][p] = y + difference;
            try_spring(marcher, stride, spring, f);
            marcher->strains[0][p] = y;
            marcher->factors[p * ports + p] = 1;
            for (size_t i = 0; i < (size_t)spring->law->width; i++)
                vector_add(ports, (f[i] - dynamics->f[spring->port + i]) / difference,
                           stride->flexibility + (spring->port + i) * ports,
                           marcher->factors + p * ports);
        }
    return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, ports, ports, marcher->factors, ports,
                               marcher->pivots) == 0;
}

/* Newton's method, which keeps its factors for as long as they serve, and halves a step with new
 * ones that does not help. */
static bool settle(struct marcher *marcher, const struct stride *stride)
{
    const struct dynamics *dynamics = marcher->dynamics;
    const int ports = dynamics->ports;
    double *y = marcher->strains[0];
    double *change = dynamics->step;
    const double size = vector_norm(ports, marcher->free_strain) + vector_norm(ports, y) +
                        vector_norm(ports, dynamics->springs->origin) +
                        vector_norm(ports, marcher->rates[0]) / dynamics->omega;
    double best = INFINITY;
    bool fresh = false;
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const double misfit = try_springs(marcher, stride);
        if (misfit <= SETTLED * size || (i > 0 && vector_norm(ports, change) <= SETTLED * size))
            return isfinite(misfit);
        if (fresh && !(misfit < best)) {
            vector_scale(ports, 0.5, change, change);
            vector_add(ports, -1, change, y);
            continue;
        }
        fresh = !marcher->factored || misfit > 0.01 * best;
        if (fresh && !(marcher->factored = factor(marcher, stride, DIFFERENCE * size)))
            return false;
        best = misfit;
        vector_copy(ports, marcher->misfit, change);
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', ports, 1, marcher->factors, ports,
                            marcher->pivots, change, ports);
        vector_add(ports, 1, change, y);
    }
    return false;
}

/* ---- The modes ---- */

/* The outer load, and the damping off the diagonal at this velocity. */
static void find_load(struct marcher *marcher, double time, const double *velocity)
{
    const struct dynamics *dynamics = marcher->dynamics;
    const int n = dynamics->modes;
    vector_clear(n, marcher->load);
    dynamics_add_load(dynamics, n, time, false, marcher->load);
    for (size_t j = 0; marcher->coupled && j < (size_t)n; j++) {
        const double *row = marcher->orbit->damping + j * dynamics->structure->basis->modes;
        marcher->load[j] += row[j] * velocity[j] - vector_dot(n, row, velocity);
    }
}

/* sum += the strain of a motion of the modes, times a factor */
static void add_strain(const struct dynamics *dynamics, double factor, const double *q, double *sum)
{
    for (size_t j = 0; j < (size_t)dynamics->modes; j++)
        for (size_t p = 0; p < (size_t)dynamics->ports; p++)
            sum[p] += factor * q[j] * dynamics->strain[j * dynamics->ports + p];
}

static bool settle_at(struct marcher *marcher, double time, const double *q, struct stride stride,
                      double *states)
{
    const struct dynamics *dynamics = marcher->dynamics;
    vector_clear(dynamics->ports, marcher->free_strain);
    add_strain(dynamics, 1, q, marcher->free_strain);
    dynamics_add_load_strain(dynamics, time, false, marcher->free_strain);
    stride.states = states;
    if (!settle(marcher, &stride))
        return false;
    vector_copy(dynamics->springs->states, marcher->trial_states, states);
    return true;
}

static double spring_load(const struct dynamics *dynamics, size_t mode)
{
    double sum = 0;
    for (size_t p = 0; p < (size_t)dynamics->ports; p++)
        sum -= dynamics->strain[mode * dynamics->ports + p] * dynamics->f[p];
    return sum;
}

static bool begin(struct marcher *marcher, double *state)
{
    const struct dynamics *dynamics = marcher->dynamics;
    const int n = dynamics->modes;
    const int ports = dynamics->ports;
    const double *velocity = state + n;
    vector_copy(ports, marcher->orbit->strain, marcher->strains[0]);
    vector_copy(ports, marcher->orbit->rate, marcher->rates[0]);
    add_strain(dynamics, 1, velocity, marcher->rates[0]);
    add_strain(dynamics, -1, marcher->orbit->velocity, marcher->rates[0]);
    marcher->factored = false;
    if (!settle_at(marcher, 0, state, (struct stride){.flexibility = dynamics->flexibility},
                   state + 2 * (size_t)n))
        return false;
    marcher->factored = false;
    vector_copy(ports, marcher->strains[0], marcher->strains[1]);
    vector_add(ports, -marcher->step, marcher->rates[0], marcher->strains[1]);
    find_load(marcher, 0, velocity);
    for (int j = 0; j < n; j++)
        marcher->acceleration[j] = marcher->load[j] + spring_load(dynamics, j) -
                                   marcher->decay[j] * velocity[j] - dynamics->omega2[j] * state[j];
    return true;
}

static bool advance(struct marcher *marcher, double time, double *state)
{
    const struct dynamics *dynamics = marcher->dynamics;
    const int n = dynamics->modes;
    const double h = marcher->step;
    double *q = state;
    double *v = state + n;
    double *a = marcher->acceleration;
    double *moved = marcher->load;
    double **y = marcher->strains;
    for (int p = 0; p < dynamics->ports; p++) {
        y[2][p] = y[1][p];
        y[1][p] = y[0][p];
        y[0][p] = 2 * y[1][p] - y[2][p];
        marcher->rates[1][p] = marcher->rates[0][p];
    }
    for (int j = 0; j < n; j++)
        marcher->guess[j] = v[j] + h * a[j];
    find_load(marcher, time, marcher->guess);
    for (int j = 0; j < n; j++) {
        moved[j] =
            marcher->yield[j] * (marcher->load[j] + a[j] + (4 / h + marcher->decay[j]) * v[j] -
                                 dynamics->omega2[j] * q[j]);
        marcher->guess[j] = q[j] + moved[j];
    }
    if (!settle_at(marcher, time, marcher->guess, (struct stride){h, marcher->flexibility, NULL},
                   v + n))
        return false;
    for (int j = 0; j < n; j++) {
        const double change = moved[j] + marcher->yield[j] * spring_load(dynamics, j);
        const double gain = 2 * (change / h - v[j]);
        q[j] += change;
        v[j] += gain;
        a[j] = 2 * gain / h - a[j];
    }
    return true;
}

nnm_status marcher_run(struct marcher *marcher, int steps, double *state, nnm_error *error)
{
    bool going = begin(marcher, state);
    for (int i = 1; going && i <= steps; i++) {
        if (i % STEPS_A_REPORT == 0)
            TRY(progress_report(marcher->progress, "integrating", (double)i / steps, error));
        going = advance(marcher, i * marcher->step, state);
    }
    return going ? NNM_OK
                 : FAIL(error, NNM_NOT_CONVERGED, "time integration could not balance the springs");
}
