#include "balance/equations.h"

#include <string.h>

#include "balance/probe.h"
#include "balance/resolution.h"
#include "base/maths.h"
#include "base/vector.h"

struct signals equations_strain(const struct equations *equations, const double *x, double *room)
{
    const struct signals strain = signals_like(&equations->strain, room);
    const int length = strain.parts * (strain.harmonics + 1);

    for (int i = 0; i < strain.count; i++)
        vector_scale(length, equations->port_scale[i], x + (size_t)i * length,
                     signal_at(&strain, i).re);
    return strain;
}

static struct tuning unpack(const struct equations *equations, const double *x, struct term *terms)
{
    const int parts = equations->resolution.parts;
    for (int t = 0; t < equations->term_count; t++) {
        const double *value = x + equations->first_term + (size_t)t * parts;
        terms[t] = equations->terms[t];
        terms[t].re = equations->term_scale[t] * value[0];
        terms[t].im = parts == 2 ? equations->term_scale[t] * value[1] : 0;
    }
    struct tuning tuning = equations->start;
    const double period2 = x[equations->first_scalar];
    tuning.omega2 = period2 > 0 ? tuning.omega2 / period2 : NAN;
    if (equations->zeta_at >= 0)
        tuning.zeta = x[equations->zeta_at] / 2;
    if (equations->shift_at >= 0)
        tuning.shift = x[equations->shift_at] / tuning.lead;
    if (equations->knob_at >= 0)
        tuning.knob[equations->knob] = equations->knob_scale * x[equations->knob_at];
    return tuning;
}

struct scan equations_scan(struct equations *equations, struct series series)
{
    return scan_series(equations->force.exact, series, equations->samples, equations->work);
}

double equations_amplitude(struct equations *equations, struct series series,
                           struct extreme extremes[2])
{
    const struct scan values = equations_scan(equations, series);
    extremes[0] = scan_extreme(&values, -1);
    extremes[1] = scan_extreme(&values, 1);
    return (extremes[1].value - extremes[0].value) / 2;
}

double equations_overshoot(struct equations *equations, const struct tuning *tuning,
                           const struct signals *strain, int spring, int kink)
{
    const struct spring *touched = &equations->structure->springs.spring[spring];
    const double level = force_kink(&equations->force, touched, tuning, kink);
    const struct scan values = equations_scan(equations, signal_at(strain, touched->port));
    const double side = touched->kinks[kink] > 0 ? 1 : -1;
    return (scan_extreme(&values, side).value - level) / touched->kinks[kink];
}

/* All that the residual depends on, but for x itself. */
struct state {
    struct drive drive;
    const struct signals *strain;
    double excess;
    struct response *response;
};

static double goal_residual(struct equations *equations, int s, const double *x,
                            const struct state *state, double energy)
{
    const struct goal *goal = &equations->goals[s];
    struct extreme extremes[2];
    switch (goal->kind) {
    case GOAL_ENERGY:
        return (energy / goal->value - 1) / 2;
    case GOAL_AMPLITUDE:
        return equations_amplitude(equations, signal_at(&state->response->observed, 0), extremes) /
                   goal->value -
               1;
    case GOAL_OMEGA:
        return x[equations->first_scalar] - 1;
    case GOAL_TOUCH:
        return equations_overshoot(equations, state->drive.tuning, state->strain, goal->spring,
                                   goal->kink);
    default:
        return vector_dot(equations->size, equations->rows[s], x) - equations->offsets[s];
    }
}

/* Sets the residual for a given force, and returns the energy. */
static double balance_force(struct equations *equations, const double *x, const struct state *state,
                            double *residual)
{
    equations->operations += equations->cost;
    const struct response *response = state->response;
    const int parts = equations->resolution.parts;
    const int length = parts * (equations->resolution.harmonics + 1);
    receptance_respond(&equations->receptance, &state->drive, state->response);
    vector_copy(equations->first_term, x, residual);
    for (int i = 0; i < response->strain.count; i++)
        vector_add(length, -1 / equations->port_scale[i], signal_at(&response->strain, i).re,
                   residual + (size_t)i * length);
    /* Divided by ω², as in the paper's time θ = ωt, a term's equation is linear in η. */
    for (int t = 0; t < equations->term_count; t++) {
        double *into = residual + equations->first_term + (size_t)t * parts;
        const double weight = equations->term_weight[t] * x[equations->first_scalar];
        into[0] = weight * creal(response->imbalance[t]);
        if (parts == 2)
            into[1] = weight * cimag(response->imbalance[t]);
    }
    const double energy = 2 * response_kinetic(response, state->drive.tuning->omega2) +
                          state->excess - equations->rest_energy;
    for (int s = 0; s < equations->scalar_count; s++)
        residual[equations->first_scalar + s] = goal_residual(equations, s, x, state, energy);
    if (equations->knob == KNOB_SLACK)
        vector_add(equations->size, -x[equations->knob_at], equations->slack, residual);
    return energy;
}

/* While KNOB_SLACK is free, the cutoff goes with it. */
static void follow_slack(struct equations *equations, const struct tuning *tuning)
{
    if (equations->knob != KNOB_SLACK)
        return;
    const double *ends = equations->cutoff_ends;
    const double period = fabs(ends[0] + tuning->knob[KNOB_SLACK] * (ends[1] - ends[0]));
    const double cutoff = period > 0 ? 1 / period : 0;
    if (cutoff != equations->resolution.cutoff)
        set_cutoff(equations, cutoff);
}

void equations_evaluate_force(struct equations *equations, const struct tuning *tuning,
                              bool with_slopes)
{
    follow_slack(equations, tuning);
    force_evaluate(&equations->force, tuning, &equations->strain, with_slopes);
}

static void evaluate_springs(struct equations *equations, const double *x, bool with_slopes)
{
    equations->evaluations++;
    equations->tuning = unpack(equations, x, equations->terms);
    equations_strain(equations, x, equations->strain.data);
    equations_evaluate_force(equations, &equations->tuning, with_slopes);
}

static void respond_to_anchor(struct equations *equations, const double *x)
{
    const struct state state = {equations_drive(equations), &equations->strain,
                                equations->force.excess, &equations->response};
    equations->energy = balance_force(equations, x, &state, equations->anchored);
    equations->kinetic = response_kinetic(&equations->response, equations->tuning.omega2);
    vector_copy(equations->size, equations->anchored, equations->residual);
}

void equations_evaluate(struct equations *equations, const double *x, bool with_slopes)
{
    evaluate_springs(equations, x, with_slopes);
    vector_copy(equations->first_term, equations->force.value.data, equations->anchor.data);
    respond_to_anchor(equations, x);
}

void equations_evaluate_at_anchor(struct equations *equations, const double *x)
{
    evaluate_springs(equations, x, true);
    respond_to_anchor(equations, x);
}

bool equations_meet_goals(const struct equations *equations, double tolerance)
{
    return vector_norm(equations->scalar_count, equations->residual + equations->first_scalar) <=
           10 * tolerance + 1e-10;
}

void equations_probe(struct equations *equations, double step, double excess_rate, double *quotient)
{
    const struct tuning tuning = unpack(equations, equations->probe_x, equations->probe_terms);
    const struct signals strain =
        equations_strain(equations, equations->probe_x, equations->probe_strain);
    const struct signals force = signals_like(&strain, equations->probe_force);
    vector_scale(equations->first_term, step, force.data, force.data);
    vector_add(equations->first_term, 1, equations->anchor.data, force.data);
    follow_slack(equations, &tuning);
    struct state state = {equations_drive(equations), &strain,
                          equations->force.excess + step * excess_rate, &equations->probe};
    state.drive.tuning = &tuning;
    state.drive.force = &force;
    state.drive.terms = equations->probe_terms;
    equations->probe_energy = balance_force(equations, equations->probe_x, &state, quotient);
    follow_slack(equations, &equations->tuning);
    vector_add(equations->size, -1, equations->anchored, quotient);
    vector_scale(equations->size, 1 / step, quotient, quotient);
}

const struct response *equations_respond_to_units(struct equations *equations, int port, int other)
{
    const struct signals force = signals_like(&equations->strain, equations->probe_force);
    struct tuning tuning = equations->tuning;
    tuning.knob[KNOB_LEVEL] = 0;
    vector_clear(equations->first_term, force.data);
    for (int k = 0; k <= force.harmonics; k++)
        signal_at(&force, port).re[k] = signal_at(&force, other).re[k] = 1;
    for (int t = 0; t < equations->term_count; t++)
        equations->probe_terms[t] =
            (struct term){equations->terms[t].mode, equations->terms[t].harmonic, 0, 0};
    struct drive drive = equations_drive(equations);
    drive.tuning = &tuning;
    drive.force = &force;
    drive.terms = equations->probe_terms;
    receptance_respond(&equations->receptance, &drive, &equations->probe);
    equations->operations += equations->cost;
    return &equations->probe;
}

struct point *equations_point(struct equations *equations)
{
    struct point *point =
        point_new(equations->strain.count, equations->resolution, equations->term_count);
    if (!point)
        return NULL;
    const struct response *response = &equations->response;
    const struct series observed = signal_at(&response->observed, 0);
    const int lead = equations->tuning.lead;
    struct extreme extremes[2];
    vector_copy(equations->first_term, equations->strain.data, point->strain.data);
    vector_copy(equations->first_term, equations->anchor.data, point->force.data);
    memcpy(point->terms, equations->terms, equations->term_count * sizeof *point->terms);
    vector_copy(point->strain.count, equations->compliance, point->compliance);
    vector_copy(point->strain.count, equations->softness, point->softness);
    vector_copy(point->strain.count, equations->relief, point->relief);
    vector_copy(2 * point->strain.count, *equations->force.shares, *point->shares);
    point->tuning = equations->tuning;
    const struct drive drive = equations_drive(equations);
    point->lead_mode = receptance_main_mode(&equations->receptance, &drive, lead);
    point->energy = equations->energy;
    point->kinetic = equations->kinetic;
    point->lead_share =
        square(lead) * point->tuning.omega2 * response->inertia[lead] / (4 * point->kinetic);
    point->amplitude = equations_amplitude(equations, observed, extremes);
    point->observed_re = observed.re[lead];
    point->observed_im = observed.im ? observed.im[lead] : 0;
    if (point->tuning.shift != 0)
        point_shift(point, -point->tuning.shift);
    point->tuning.shift = 0;
    return point;
}
