#include "shooting/periodic.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/vector.h"
#include "shooting/floquet.h"
#include "shooting/marcher.h"
#include "shooting/monodromy.h"

/* How many modes are worth working in, and up to what multiple of ω if each must be stepped. */
struct allowance {
    int modes;
    double speed;
    double tolerance;
    int fewest_steps, steps_a_harmonic; /* of the marcher */
};

static const struct allowance for_motion = {400, 2000, 1e-13, 32768, 128};
static const struct allowance for_stability = {100, 64, 1e-11, 4096, 16};

/* Modes up to this multiple of ω are always kept: they do not follow statically. */
#define ALWAYS_DYNAMIC 4

struct periodic {
    const struct structure *structure;
    struct periodic_settings settings;
    struct flow motion, stability;
    struct floquet_work spectrum; /* in the pool of `stability` */
    struct pool marching;         /* for one orbit, if some law dissipates */
};

struct periodic *periodic_new(const struct structure *structure, struct periodic_settings settings)
{
    struct periodic *periodic = calloc(1, sizeof *periodic);
    if (periodic) {
        periodic->structure = structure;
        periodic->settings = settings;
    }
    return periodic;
}

void periodic_free(struct periodic *periodic)
{
    if (!periodic)
        return;
    flow_release(&periodic->motion);
    flow_release(&periodic->stability);
    pool_release(&periodic->marching);
    free(periodic);
}

static int choose_modes(const struct periodic *periodic, const struct periodic_orbit *orbit,
                        const struct allowance *allowance, bool stepped)
{
    const struct basis *basis = periodic->structure->basis;
    const int asked = periodic->settings.modes;
    const int most = asked > 0 ? asked : allowance->modes;
    const double fastest = asked == 0 && stepped ? allowance->speed * orbit->omega : INFINITY;
    int modes = 1;
    while (modes < basis->modes &&
           (basis->omega2[modes] <= square(ALWAYS_DYNAMIC * orbit->omega) ||
            (modes < most && mode_speed(basis, orbit->damping, modes) <= fastest)))
        modes++;
    return modes;
}

static bool has_closed_form(const struct periodic *periodic)
{
    return periodic->structure->springs.piecewise_linear && !periodic->settings.runge_kutta;
}

static struct forcing forcing_of(const struct periodic_orbit *orbit)
{
    return (struct forcing){orbit->level, orbit->drive, orbit->damping, orbit->self_excitation};
}

/* Rebuilds a flow that is not of the kind needed. One that failed has no state. */
static nnm_status fit_flow(struct periodic *periodic, struct flow *flow, int modes, bool exact,
                           nnm_error *error)
{
    if (flow->state && flow->dynamics.modes == modes && flow->exact == exact)
        return NNM_OK;
    const bool varied = flow == &periodic->stability;
    flow_release(flow);
    nnm_status status =
        flow_init(flow, periodic->structure, modes, varied ? 2 * modes : 0, exact, error);
    if (status == NNM_OK && varied)
        floquet_work_init(&periodic->spectrum, &flow->pool, &flow->dynamics);
    if (flow->pool.failed)
        status = NO_MEMORY(error);
    if (status != NNM_OK)
        flow_release(flow);
    return status;
}

static void tune(struct dynamics *dynamics, const struct periodic_orbit *orbit)
{
    dynamics->epsilon = orbit->epsilon;
    dynamics->omega = orbit->omega;
    dynamics->load_omega = max_int(orbit->cycles, 1) * orbit->omega;
    dynamics_set_forcing(dynamics, forcing_of(orbit));
}

static nnm_status launch_marcher(struct periodic *periodic, const struct periodic_orbit *orbit,
                                 const struct allowance *allowance, struct marcher *marcher,
                                 nnm_error *error)
{
    struct pool *pool = &periodic->marching;
    pool_release(pool);
    struct dynamics *dynamics = TAKE(pool, struct dynamics, 1);
    if (dynamics)
        dynamics_init(dynamics, pool, periodic->structure,
                      choose_modes(periodic, orbit, allowance, true));
    if (pool->failed)
        return NO_MEMORY(error);
    tune(dynamics, orbit);
    marcher_init(marcher, pool, dynamics, orbit,
                 max_int(allowance->fewest_steps, allowance->steps_a_harmonic * orbit->harmonics));
    if (periodic->structure->springs.many)
        marcher->progress = periodic->settings.progress;
    return pool->failed ? NO_MEMORY(error) : NNM_OK;
}

static void launch(struct flow *flow, const struct periodic_orbit *orbit, double tolerance)
{
    const int n = flow->dynamics.modes;
    tune(&flow->dynamics, orbit);
    flow->stepper.tolerance = tolerance;
    vector_copy(n, orbit->q, flow->state);
    for (int j = 0; j < n; j++)
        flow->state[n + j] = orbit->velocity ? orbit->velocity[j] : 0;
}

static nnm_status launch_motion(struct periodic *periodic, const struct periodic_orbit *orbit,
                                nnm_error *error)
{
    const struct forcing forcing = forcing_of(orbit);
    const bool exact = has_closed_form(periodic) && is_free(&forcing);
    const int modes = choose_modes(periodic, orbit, &for_motion, !exact);
    TRY(fit_flow(periodic, &periodic->motion, modes, exact, error));
    launch(&periodic->motion, orbit, for_motion.tolerance);
    return NNM_OK;
}

/* Gives the state after one period, and the dynamics that it belongs to. */
static nnm_status run_period(struct periodic *periodic, const struct periodic_orbit *orbit,
                             const struct dynamics **dynamics, double **state, nnm_error *error)
{
    if (periodic->structure->springs.conservative) {
        TRY(launch_motion(periodic, orbit, error));
        *dynamics = &periodic->motion.dynamics;
        *state = periodic->motion.state;
        return flow_advance(&periodic->motion, (struct leg){.to = 2 * PI / orbit->omega}, error);
    }
    struct marcher marcher;
    TRY(launch_marcher(periodic, orbit, &for_motion, &marcher, error));
    *dynamics = marcher.dynamics;
    *state = TAKE(&periodic->marching, double, marcher.size);
    if (!*state)
        return NO_MEMORY(error);
    marcher_start(&marcher, *state);
    return marcher_run(&marcher, marcher.steps, *state, error);
}

nnm_status periodic_defect(struct periodic *periodic, const struct periodic_orbit *orbit,
                           double *defect, int *modes, nnm_error *error)
{
    const struct dynamics *dynamics = NULL;
    double *state = NULL;
    TRY(run_period(periodic, orbit, &dynamics, &state, error));
    const int n = dynamics->modes;
    double gap = 0;
    double size = 0;
    for (int j = 0; j < n; j++) {
        const double pace = dynamics_pace(dynamics, j);
        const double velocity = orbit->velocity ? orbit->velocity[j] : 0;
        gap += square(pace * (state[j] - orbit->q[j])) + square(state[n + j] - velocity);
        size += square(pace * orbit->q[j]) + square(velocity);
    }
    *defect = gap == 0 ? 0 : sqrt(gap / size);
    if (modes)
        *modes = n;
    return NNM_OK;
}

/* One row of q or, if `rate`, of q̇; the modes left out follow the springs and the load. */
static void write_modes(const struct flow *flow, double time, bool rate, double *row)
{
    const struct dynamics *dynamics = &flow->dynamics;
    const struct basis *basis = dynamics->structure->basis;
    const int n = dynamics->modes;
    vector_clear(basis->modes, row);
    dynamics_add_load(dynamics, basis->modes, time, rate, row);
    vector_copy(n, flow->state + (rate ? n : 0), row);
    for (size_t j = n; j < (size_t)basis->modes; j++) {
        const double *strain = basis->strain + j * basis->ports;
        row[j] -= vector_dot(basis->ports, strain, rate ? dynamics->df : dynamics->f);
        row[j] /= basis->omega2[j];
    }
}

static void write_sample(struct flow *flow, double time, const struct periodic_samples *samples,
                         size_t i)
{
    struct dynamics *dynamics = &flow->dynamics;
    const int modes = dynamics->structure->basis->modes;
    const int ports = dynamics->ports;
    dynamics_port_rates(dynamics, time, flow->state);
    if (samples->q)
        write_modes(flow, time, false, samples->q + i * modes);
    if (samples->velocity)
        write_modes(flow, time, true, samples->velocity + i * modes);
    if (samples->y)
        vector_copy(ports, dynamics->y, samples->y + i * ports);
    if (samples->f)
        vector_copy(ports, dynamics->f, samples->f + i * ports);
    if (samples->force) {
        double *force = samples->force + i * ports;
        springs_force(dynamics->springs, dynamics->y, force, NULL);
        vector_add(ports, 1, dynamics->springs->preforce, force);
        vector_scale(ports, dynamics->epsilon, force, force);
    }
}

nnm_status periodic_sample(struct periodic *periodic, const struct periodic_orbit *orbit,
                           const struct periodic_samples *samples, nnm_error *error)
{
    struct flow *flow = &periodic->motion;
    const double step = 2 * PI / orbit->omega / samples->count;
    TRY(launch_motion(periodic, orbit, error));
    for (int i = 0; i < samples->count; i++) {
        if (i > 0)
            TRY(flow_advance(flow, (struct leg){.from = (i - 1) * step, .to = i * step}, error));
        TRY(flow_settle(flow, i * step, error));
        write_sample(flow, i * step, samples, i);
    }
    return NNM_OK;
}

nnm_status periodic_floquet(struct periodic *periodic, const struct periodic_orbit *orbit,
                            const struct strain_history *history, struct floquet *floquet,
                            nnm_error *error)
{
    if (!periodic->structure->springs.conservative) {
        struct marcher marcher;
        TRY(launch_marcher(periodic, orbit, &for_stability, &marcher, error));
        return marcher_floquet(&marcher, &periodic->marching, floquet, error);
    }
    struct flow *flow = &periodic->stability;
    const struct forcing forcing = forcing_of(orbit);
    const bool exact = has_closed_form(periodic) && (history || is_free(&forcing));
    const int n = choose_modes(periodic, orbit, &for_stability, !exact);
    TRY(fit_flow(periodic, flow, n, exact, error));
    launch(flow, orbit, for_stability.tolerance);
    double *direction = periodic->spectrum.direction;
    TRY(flow_settle(flow, 0, error));
    dynamics_state_rate(&flow->dynamics, 0, flow->state, direction);
    if (history && history->acceleration)
        vector_copy(n, history->acceleration, direction + n);
    const struct leg period = {
        .to = 2 * PI / orbit->omega, .variations = 2 * n, .restart = true, .strict = true};
    TRY(history ? monodromy_along(flow, history, periodic->spectrum.work, error)
                : flow_advance(flow, period, error));
    return floquet_find(&periodic->spectrum, flow->variations, floquet, error);
}
