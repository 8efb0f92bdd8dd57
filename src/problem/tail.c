#include "problem/tail.h"

#include "base/bounds.h"
#include "base/maths.h"
#include "base/vector.h"

/* With so many damped modes in it, the first octave of a long series' tail outweighs the rest. */
enum { ENOUGH_MODES = 3, LONG_SERIES = 128 };

/* Of the amplitude: a change of the motion that only unresolved impacts make. */
static const double RINGING = 3e-3;

static int modes_in_octave(const struct equations *equations)
{
    const struct receptance *receptance = &equations->receptance;
    const double lowest = square(equations->resolution.harmonics) * equations->tuning.omega2;
    int count = 0;
    for (int a = 0; a < receptance->active_count; a++) {
        const double omega2 = receptance->basis->omega2[receptance->active[a]];
        count += omega2 > lowest && omega2 < 4 * lowest;
    }
    return count;
}

int tail_end(const struct equations *equations)
{
    const struct receptance *receptance = &equations->receptance;
    const int harmonics = equations->resolution.harmonics;
    const bool damped = equations->problem.kind->damped;
    if (damped && harmonics >= LONG_SERIES && modes_in_octave(equations) >= ENOUGH_MODES)
        return 2 * harmonics;
    const double top = receptance->basis->omega2[receptance->active[receptance->active_count - 1]];
    const bool beyond = top > square(1.5 * harmonics) * equations->tuning.omega2;
    /* One spring takes all that has no mass in series with it. */
    const bool flexible =
        receptance->flexible && (equations->strain.count > 1 || equations->compliance[0] == 0);
    return max_int(32, (beyond || flexible ? TAIL_FACTOR : 2 + damped) * harmonics);
}

int trusted_harmonics(const struct equations *equations)
{
    const double ratio =
        equations->receptance.basis->trusted_omega / sqrt(equations->tuning.omega2);
    return (int)fmin(MAX_HARMONICS, ratio);
}

/* Solves ∂R/∂x · step = trial. With many ports each digit takes a dozen steps, and an estimate
 * needs only one. */
static nnm_status solve_roughly(struct balance *balance, double precision)
{
    struct equations *equations = &balance->equations;
    const double reduction = fmin(equations->structure->springs.many             ? 2e-2
                                  : balance->estimator.coupling == COUPLING_MANY ? 1e-3
                                                                                 : 3e-3,
                                  precision);
    if (!equations->force.has_slopes)
        force_evaluate(&equations->force, &equations->tuning, &equations->strain, true);
    if (solve_linearised(balance, balance->trial, reduction, balance->step) <= reduction)
        return NNM_OK;
    equations_linearise(equations, balance->x);
    TRY(estimator_build(&balance->estimator, equations, NAN, COUPLING_MANY));
    solve_linearised(balance, balance->trial, reduction, balance->step);
    return NNM_OK;
}

nnm_status find_tangent(struct balance *balance, double precision, struct tangent *tangent)
{
    struct equations *equations = &balance->equations;
    vector_clear(equations->size, balance->trial);
    balance->trial[equations->first_scalar] = 1;
    TRY(solve_roughly(balance, precision));
    tangent->step = equations_differentiate(equations, balance->x, balance->step, balance->trial);
    tangent->energy = (equations->probe_energy - equations->energy) / tangent->step;
    tangent->log_omega2 =
        -balance->step[equations->first_scalar] / balance->x[equations->first_scalar];
    tangent->log_amplitude = balance->trial[equations->first_scalar];
    return NNM_OK;
}

/* observed += factor · (the observed motion last probed − the solution's) */
static void add_probed(const struct equations *equations, double factor, struct series observed)
{
    series_add(factor, signal_at(&equations->probe.observed, 0), observed);
    series_add(-factor, signal_at(&equations->response.observed, 0), observed);
}

/* The most that a change of the observed motion does to its amplitude. Impacts that are softened or
 * barely resolved set off a ringing that changes wholly with the resolution, but hardly moves the
 * extremes; there it is their own change, unless that has all but vanished by chance. */
static double amplitude_shift(struct equations *equations, struct series change)
{
    struct extreme extremes[2];
    const double amplitude =
        equations_amplitude(equations, signal_at(&equations->response.observed, 0), extremes);
    double shift = series_swing(change);
    if (equations->resolution.cutoff > 0 || shift > RINGING * amplitude) {
        const double low = series_at(change, extremes[0].angle, equations->work).value;
        const double high = series_at(change, extremes[1].angle, equations->work).value;
        shift = fmax(fabs(high - low) / 2, shift / 10);
    }
    return amplitude > 0 ? shift / amplitude : 0;
}

/* For the change of the force in `probe_force`, and a change of the energy besides. The shift of x
 * is −(guess + what is solved for); the guess may be NULL. */
static nnm_status find_shift(struct balance *balance, double energy, const double *guess,
                             struct shift *shift)
{
    struct equations *equations = &balance->equations;
    const struct series observed =
        signal_at(&(struct signals){1, equations->strain.harmonics, equations->strain.parts,
                                    equations->observed_shift},
                  0);
    const double step =
        equations_differentiate_by_force(equations, balance->x, 1e-7, energy, balance->trial);
    /* The relief goes with the softness. */
    for (int i = 0; guess && i < equations->strain.count; i++) {
        const struct signals residual = signals_like(&equations->strain, balance->trial);
        relief_add(equations_drive(equations).relief, i, sqrt(equations->tuning.omega2),
                   2 / equations->port_scale[i], signal_at(&equations->force.value, i),
                   signal_at(&residual, i));
    }
    const double direct = (equations->probe_energy - equations->energy) / step;
    series_clear(observed);
    add_probed(equations, 1 / step, observed);
    if (guess) {
        equations_differentiate(equations, balance->x, guess, balance->step);
        vector_add(equations->size, -1, balance->step, balance->trial);
    }
    TRY(solve_roughly(balance, 1));
    if (guess)
        vector_add(equations->size, 1, guess, balance->step);
    const double back =
        equations_differentiate(equations, balance->x, balance->step, balance->trial);
    add_probed(equations, -1 / back, observed);
    *shift = (struct shift){
        balance->step[equations->first_scalar] / (2 * balance->x[equations->first_scalar]),
        (direct - (equations->probe_energy - equations->energy) / back) / equations->energy,
        amplitude_shift(equations, observed),
    };
    return NNM_OK;
}

nnm_status find_tail_shift(struct balance *balance, const struct signals *strain, double energy,
                           struct shift *shift)
{
    struct equations *equations = &balance->equations;
    const struct signals force = signals_like(&equations->strain, equations->probe_force);
    force_differentiate(&balance->tail, strain, &force);
    for (int i = 0; i < force.count; i++)
        energy += (series_mean_product(signal_at(&balance->tail.value, i), signal_at(strain, i)) -
                   series_mean_product(signal_at(&force, i), signal_at(&equations->strain, i))) /
                  2;
    return find_shift(balance, energy, NULL, shift);
}

/* A contact lasts as the root of its compliance, so the change to none is up to twice the linear.
 */
nnm_status find_hardening_shift(struct balance *balance, struct shift *shift)
{
    struct equations *equations = &balance->equations;
    *shift = (struct shift){0};
    if (equations->resolution.cutoff == 0)
        return NNM_OK;
    const double energy = 2 * equations_harden(equations);
    vector_scale(equations->first_term, 2, equations->probe_force, equations->probe_force);
    /* Nearly all of the shift is that the stops give way less under the same force, f + D·w. */
    const struct springs *springs = &equations->structure->springs;
    const struct signals guess = signals_like(&equations->strain, balance->guess);
    vector_clear(equations->size, balance->guess);
    for (int s = 0; s < springs->count; s++) {
        const int port = springs->spring[s].port;
        const double give = 2 * equations->softness[port] / equations->port_scale[port];
        series_add(give, signal_at(&equations->force.value, port), signal_at(&guess, port));
        series_add(give * equations->structure->stiffness[springs->spring[s].entry],
                   signal_at(&equations->strain, port), signal_at(&guess, port));
    }
    return find_shift(balance, energy, balance->guess, shift);
}

double mode_miss(const struct equations *equations, const struct tangent *tangent,
                 struct shift shift)
{
    if (equations->goals[0].kind == GOAL_ENERGY || equations->goals[0].kind == GOAL_AMPLITUDE)
        return fabs(shift.omega);
    const double omega = tangent->log_omega2 / 2;
    const double energy = tangent->energy / equations->energy;
    return fabs(shift.omega * energy - shift.energy * omega) / hypot(omega, energy);
}

static void clear_up_to(const struct signals *signals, int harmonic)
{
    for (int first = 0; first < signals_size(signals); first += signals->harmonics + 1)
        vector_clear(harmonic + 1, signals->data + first);
}

/* A contact that closes may be far stiffer than what lies behind it, and then leaves little of the
 * strain that the tail's force would make without it. */
static nnm_status let_springs_resist(const struct balance *balance, struct pool *pool,
                                     const struct signals *strain)
{
    const int size = signals_size(strain);
    const int columns = size / strain->count;
    double *work = TAKE(pool, double, size);
    double *resisted = pool_copy(pool, strain->data, size, sizeof *resisted);
    if (pool->failed)
        return NNM_NO_MEMORY;
    condensed_divide(&balance->estimator.shared.swing, columns, resisted, work);
    if (vector_norm(size, resisted) < vector_norm(size, strain->data))
        vector_copy(size, resisted, strain->data);
    return NNM_OK;
}

nnm_status respond_to_tail(struct balance *balance, struct pool *pool, int last,
                           struct response *response)
{
    struct equations *equations = &balance->equations;
    if (!force_prepare(&balance->tail, equations->resolution, last))
        return NNM_NO_MEMORY;
    force_evaluate(&balance->tail, &equations->tuning, &equations->strain, true);
    equations->operations += equations->cost * last / equations->resolution.harmonics;
    return respond_to_last_tail(balance, pool, response);
}

nnm_status respond_to_last_tail(struct balance *balance, struct pool *pool,
                                struct response *response)
{
    struct equations *equations = &balance->equations;
    const int harmonics = equations->resolution.harmonics;
    const struct drive drive = {&equations->tuning, &balance->tail.value, equations->compliance,
                                .odd = equations->resolution.odd};
    response_init(response, pool, &equations->receptance, balance->tail.value.harmonics);
    if (pool->failed)
        return NNM_NO_MEMORY;
    receptance_respond(&equations->receptance, &drive, response);
    clear_up_to(&response->strain, harmonics);
    clear_up_to(&response->observed, harmonics);
    vector_clear(harmonics + 1, response->inertia);
    return equations->structure->springs.many ? let_springs_resist(balance, pool, &response->strain)
                                              : NNM_OK;
}

void take_envelope(double *terms, int first, int last)
{
    double sum = 0;
    double largest = 0;
    for (int k = last; k >= first; k--) {
        sum += terms[k];
        largest = fabs(sum) <= largest ? largest : fabs(sum);
        terms[k] = largest;
    }
}

void add_amplitude_error(struct equations *equations, struct series observed, int first,
                         double weight, double *errors, double *work)
{
    const int last = observed.harmonics;
    double *cosines = work;
    double *sines = work + last + 1;
    struct extreme extremes[2];
    const double amplitude =
        equations_amplitude(equations, signal_at(&equations->response.observed, 0), extremes);
    for (int end = 0; end < 2 && amplitude > 0; end++) {
        phasors(extremes[end].angle, last, cosines, sines);
        for (int k = first; k <= last; k++)
            cosines[k] *= observed.re[k];
        for (int k = first; observed.im && k <= last; k++)
            cosines[k] -= observed.im[k] * sines[k];
        take_envelope(cosines, first, last);
        vector_add(last + 1 - first, weight / (2 * amplitude), cosines + first, errors + first);
    }
}

double amplitude_error(const struct equations *equations, struct series observed)
{
    if (equations->goals[0].kind != GOAL_OMEGA)
        return 0;
    const double swing = series_swing(signal_at(&equations->response.observed, 0));
    return swing > 0 ? series_swing(observed) / swing : 0;
}

int enough_harmonics(const double *errors, int present, int last, double tolerance)
{
    while (present < last && !(errors[present + 1] <= tolerance))
        present = harmonics_above(present);
    return present;
}
