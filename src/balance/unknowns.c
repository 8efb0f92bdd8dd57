/* Choosing the unknowns of the equations, their scales and their room. */
#include <limits.h>

#include "balance/band.h"
#include "balance/frame.h"
#include "balance/resolution.h"
#include "base/maths.h"
#include "base/vector.h"

bool equations_init(struct equations *equations, const struct problem *problem,
                    struct transforms *transforms)
{
    const struct structure *structure = problem->structure;
    const struct springs *springs = &structure->springs;
    const int most_terms = structure->basis->modes + 1;
    *equations = (struct equations){*problem, structure, .rest_epsilon = structure->epsilon};
    struct pool *pool = &equations->pool;
    problem_receptance(problem, pool, &equations->receptance);
    if (!pool->failed && problem->kind->damped && !problem->kind->drives_overtones &&
        !problem->damping->coupled)
        panels_init(&equations->receptance.panels, pool, &equations->receptance);
    equations->softness = TAKE(pool, double, springs->ports);
    equations->relief = TAKE(pool, double, springs->ports);
    equations->compliance = TAKE(pool, double, springs->ports);
    equations->force = (struct force){structure, equations->compliance, equations->softness,
                                      transforms, .lag = problem_lag(problem)};
    equations->terms = TAKE(pool, struct term, most_terms);
    equations->probe_terms = TAKE(pool, struct term, most_terms);
    equations->term_scale = TAKE(pool, double, most_terms);
    equations->term_weight = TAKE(pool, double, most_terms);
    equations->port_scale = TAKE(pool, double, springs->ports);
    equations->port_stiffness = TAKE(pool, double, springs->ports);
    equations->port_work = TAKE(pool, double, 2 * springs->ports + springs->entries);
    /* What creeps under Rayleigh's β does not follow the force at once. */
    if (!pool->failed && !(problem->damping && problem->damping->relaxation > 0))
        force_compliance(structure, equations->compliance);
    return !pool->failed;
}

void equations_release(struct equations *equations)
{
    force_release(&equations->force);
    pool_release(&equations->arrays);
    pool_release(&equations->pool);
}

static bool allocate(struct equations *equations, int harmonics)
{
    const struct basis *basis = equations->structure->basis;
    const size_t length = 2 * ((size_t)harmonics + 1);
    const size_t size = basis->ports * length + 2 * ((size_t)basis->modes + 1) + MAX_SCALARS;
    struct pool *pool = &equations->arrays;
    pool_release(pool);
    equations->capacity = 0;
    if (size > INT_MAX / 2)
        return false;
    response_init(&equations->response, pool, &equations->receptance, harmonics);
    if (!equations->problem.kind->damped)
        blocks_init(&equations->receptance.blocks, pool, &equations->receptance,
                    TAIL_FACTOR * harmonics + BLOCK);
    response_init(&equations->probe, pool, &equations->receptance, harmonics);
    equations->strain.data = pool_doubles(pool, basis->ports, length);
    equations->probe_strain = pool_doubles(pool, basis->ports, length);
    equations->probe_force = pool_doubles(pool, basis->ports, length);
    equations->anchor.data = pool_doubles(pool, basis->ports, length);
    equations->knob_force = pool_doubles(pool, basis->ports, length);
    equations->period_force = pool_doubles(pool, basis->ports, length);
    equations->anchored = TAKE(pool, double, size);
    equations->residual = TAKE(pool, double, size);
    equations->slack = TAKE(pool, double, size);
    equations->probe_x = TAKE(pool, double, size);
    for (int s = 0; s < MAX_SCALARS; s++) {
        equations->rows[s] = TAKE(pool, double, size);
        equations->columns[s] = TAKE(pool, double, size);
    }
    equations->samples = TAKE(pool, double, 3 * length + 64);
    equations->observed_shift = TAKE(pool, double, length);
    equations->work = TAKE(pool, double, length);
    equations->capacity = pool->failed ? 0 : harmonics;
    equations->most_unknowns = (int)size;
    return !pool->failed;
}

/* The receptance, the transforms and passes over the unknowns, the samples of a law, and a start.
 */
static double evaluation_cost(const struct equations *equations)
{
    const struct resolution resolution = equations->resolution;
    const struct force *force = &equations->force;
    const double samples = force->dense == force->exact ? 0 : transform_size(force->dense);
    const struct springs *springs = &equations->structure->springs;
    double marching = 0;
    for (int s = 0; s < springs->count; s++)
        marching += springs->spring[s].law->cycle->surcharge * samples;
    return equations->receptance.kind->cost(&equations->receptance, resolution.harmonics) +
           marching +
           springs->ports * (300.0 * resolution.parts * resolution.harmonics +
                             (resolution.cutoff > 0 ? 400 : 100) * samples) +
           1e4;
}

bool equations_reserve(struct equations *equations, struct resolution resolution)
{
    equations->resolution = resolution;
    if (resolution.harmonics > equations->capacity && !allocate(equations, resolution.harmonics))
        return false;
    if (!force_prepare(&equations->force, resolution, resolution.harmonics))
        return false;
    receptance_choose(&equations->receptance, resolution.parts);
    set_cutoff(equations, resolution.cutoff);
    equations->cost = evaluation_cost(equations);
    return true;
}

void equations_measure_stiffness(struct equations *equations, const struct point *like,
                                 double epsilon)
{
    const struct structure *structure = equations->structure;
    const struct springs *springs = &structure->springs;
    double *y = equations->port_work;
    double *slope = y + 2 * (size_t)springs->ports;
    vector_clear(springs->ports, equations->port_stiffness);
    for (int side = -1; side <= 1; side += 2) {
        for (int i = 0; i < springs->ports; i++) {
            const struct series strain = signal_at(&like->strain, i);
            y[i] = strain.re[0] + 1.5 * side * series_swing(strain);
        }
        springs_force(springs, y, y + springs->ports, slope);
        for (int e = 0; e < springs->entries; e++) {
            double *most = &equations->port_stiffness[springs->row[e]];
            *most = fmax(*most, fabs(epsilon * slope[e] - structure->stiffness[e]));
        }
    }
}

/* The harmonic at which a mode is too near its pole to be divided by it, or −1. */
static int resonant_harmonic(const struct equations *equations, int mode)
{
    const struct basis *basis = equations->structure->basis;
    const double omega2 = equations->start.omega2;
    const double ratio = sqrt(basis->omega2[mode] / omega2);
    const double k = round(ratio);
    if (ratio == 0)
        return 0;
    if (k < 1 || k > equations->resolution.harmonics || fabs(ratio - k) > 0.25)
        return -1;
    double coupling = 0;
    for (int i = 0; i < basis->ports; i++)
        coupling += square(basis->strain[(size_t)mode * basis->ports + i]) /
                    (1 / equations->port_stiffness[i] + equations->softness[i]);
    const bool near = fabs(ratio - k) < 0.01 + 1e-4 * k ||
                      coupling > 0.1 * fabs(basis->omega2[mode] - k * k * omega2);
    return near ? (int)k : -1;
}

/* `speed` is the velocity amplitude of a unit mass that holds all the kinetic energy. */
static void add_term(struct equations *equations, int mode, int harmonic, double speed)
{
    const int t = equations->term_count++;
    const double frequency2 = square(max_int(harmonic, 1)) * equations->start.omega2;
    const double stiffness = fmax(equations->structure->basis->omega2[mode], frequency2);
    equations->terms[t] = (struct term){mode, harmonic, 0, 0};
    equations->term_scale[t] = speed / sqrt(frequency2);
    equations->term_weight[t] = 1 / (stiffness * equations->term_scale[t]);
}

/* The harmonic at which the guess has a large term in a mode, as on a tongue; or −1. */
static int large_harmonic(const struct equations *equations, const struct point *like, int mode)
{
    for (int t = 0; t < like->term_count; t++) {
        const struct term *term = &like->terms[t];
        if (term->mode == mode && term->harmonic > like->tuning.lead &&
            term->harmonic <= equations->resolution.harmonics && term_share(like, term) > 5e-4)
            return term->harmonic;
    }
    return -1;
}

/* A damped mode's overtones have no poles to speak of, and the fewer unknowns the better. Nor has a
 * response where a resonance is half as wide as the harmonics are apart, and there a term would cut
 * the estimator's band. */
static bool is_worth_a_term(const struct equations *equations, int mode, int harmonic)
{
    const struct problem *problem = &equations->problem;
    if (harmonic < 0 || (harmonic % 2 == 0 && equations->resolution.odd))
        return false;
    if (harmonic <= equations->start.lead || !problem->kind->damped)
        return true;
    return problem->kind->forced &&
           !(band_may_suit(equations) &&
             problem->damping->diagonal[mode] > sqrt(equations->start.omega2) / 2);
}

static void choose_terms(struct equations *equations, const struct point *like, double speed)
{
    const struct receptance *receptance = &equations->receptance;
    equations->term_count = 0;
    for (int a = 0; a < receptance->active_count; a++) {
        const int mode = receptance->active[a];
        const int resonant = resonant_harmonic(equations, mode);
        const int harmonic = resonant >= 0 ? resonant : large_harmonic(equations, like, mode);
        if (is_worth_a_term(equations, mode, harmonic))
            add_term(equations, mode, harmonic, speed);
        if (mode == like->lead_mode && harmonic != equations->start.lead)
            add_term(equations, mode, equations->start.lead, speed);
    }
}

/* The largest strain that a port could have at this energy. */
static void choose_port_scales(struct equations *equations, const struct point *like, double speed)
{
    const struct basis *basis = equations->structure->basis;
    const double omega2 = square(equations->start.lead) * equations->start.omega2;
    for (int i = 0; i < basis->ports; i++) {
        double reach2 = basis->flexibility[(size_t)i * (basis->ports + 1)];
        for (int j = 0; j < basis->modes; j++)
            reach2 += square(basis->strain[(size_t)j * basis->ports + i]) /
                      fmax(basis->omega2[j], omega2);
        const double scale =
            fmax(speed * sqrt(reach2), series_swing(signal_at(&like->strain, i)) / 2);
        equations->port_scale[i] = scale > 0 ? scale * sqrt(basis->ports) : 1;
    }
}

void equations_ignore_drift(const struct equations *equations, double *change)
{
    if (equations->structure->basis->rigid == 0 && equations->structure->springs.states == 0)
        return;
    for (int at = 0; at < equations->first_term; at += equations->resolution.harmonics + 1)
        change[at] = 0;
    for (int t = 0; t < equations->term_count; t++)
        if (equations->terms[t].harmonic == 0)
            change[equations->first_term + t * equations->resolution.parts] = 0;
}

/* The phase is held by keeping the lead harmonic's terms from turning as a whole. The size of the
 * motion is taken to go with those terms too. */
static void set_lead_row(struct equations *equations, const double *x, bool turning, double *row)
{
    const int parts = equations->resolution.parts;
    vector_clear(equations->size, row);
    for (int t = 0; t < equations->term_count; t++) {
        const int at = equations->first_term + t * parts;
        if (equations->terms[t].harmonic != equations->start.lead)
            continue;
        row[at] = turning ? -x[at + 1] : x[at];
        if (parts == 2)
            row[at + 1] = turning ? x[at] : x[at + 1];
    }
    const double norm2 = vector_dot(equations->size, row, row);
    vector_scale(equations->size, norm2 > 0 ? 1 / norm2 : 0, row, row);
}

static void set_rows(struct equations *equations, const double *x)
{
    for (int s = 0; s < equations->scalar_count; s++) {
        const struct goal *goal = &equations->goals[s];
        double *row = equations->rows[s];
        if (equations->first_scalar + s == equations->zeta_at) {
            set_lead_row(equations, x, true, row);
        } else if (equations->first_scalar + s == equations->shift_at) {
            /* Set with the guess. */
        } else if (goal->kind == GOAL_PLANE) {
            equations_pack(equations, &goal->direction, row);
            equations_ignore_drift(equations, row);
            vector_scale(equations->size, 1 / vector_norm(equations->size, row), row, row);
        } else if (goal->kind == GOAL_OMEGA) {
            vector_clear(equations->size, row);
        } else {
            set_lead_row(equations, x, false, row);
        }
        equations->offsets[s] = vector_dot(equations->size, row, x);
    }
}

static void lay_out(struct equations *equations, const struct conditions *conditions)
{
    const struct resolution resolution = equations->resolution;
    equations->strain = (struct signals){equations->structure->springs.ports, resolution.harmonics,
                                         resolution.parts, equations->strain.data};
    equations->anchor = signals_like(&equations->strain, equations->anchor.data);
    equations->first_term = signals_size(&equations->strain);
    equations->first_scalar = equations->first_term + equations->term_count * resolution.parts;
    equations->zeta_at = equations->shift_at = equations->knob_at = -1;
    int count = 0;
    equations->goals[count++] = conditions->goal;
    const bool forced = equations->problem.kind->forced;
    if (resolution.parts == 2 && (!forced || equations->moving)) {
        *(forced ? &equations->shift_at : &equations->zeta_at) = equations->first_scalar + count;
        equations->goals[count++] = (struct goal){.kind = GOAL_PLANE};
    }
    if (conditions->second.kind != GOAL_NONE) {
        equations->knob_at = equations->first_scalar + count;
        equations->goals[count++] = conditions->second;
    }
    equations->scalar_count = count;
    equations->size = equations->first_scalar + count;
    equations->knob = conditions->knob;
    equations->knob_scale = conditions->knob_scale;
}

static nnm_status find_rest_energy(struct equations *equations)
{
    const struct structure *structure = equations->structure;
    const double epsilon = equations->start.knob[KNOB_EPSILON];
    if (epsilon == equations->rest_epsilon ||
        vector_norm(structure->springs.ports, structure->springs.preforce) == 0)
        return NNM_OK;
    const nnm_status status =
        structure_rest_energy(structure, epsilon, &equations->rest_energy, NULL);
    equations->rest_epsilon = status == NNM_OK ? epsilon : NAN;
    return status == NNM_BAD_INPUT ? NNM_NOT_CONVERGED : status;
}

nnm_status equations_pose(struct equations *equations, const struct mix *guess,
                          const struct conditions *conditions, double *x)
{
    const struct point *like = guess->points[0];
    struct tuning *start = &equations->start;
    *start = mix_tuning(guess);
    if (conditions->knob != KNOB_NONE && conditions->second.kind == GOAL_NONE)
        start->knob[conditions->knob] = conditions->knob_value;
    if (conditions->goal.kind == GOAL_OMEGA)
        start->omega2 = square(conditions->goal.value / start->lead);
    if (conditions->true_orbit)
        start->knob[KNOB_GUIDE] = 0;
    if (equations->resolution.parts == 1)
        start->zeta = 0;
    if (!(start->omega2 > 0 && like->kinetic > 0))
        return NNM_NOT_CONVERGED;
    TRY(find_rest_energy(equations));

    double speed = 0;
    for (int i = 0; i < guess->count; i++)
        speed += guess->weights[i] * 2 * sqrt(guess->points[i]->kinetic);
    speed = speed > 0 ? speed : 2 * sqrt(like->kinetic);
    equations_measure_stiffness(equations, like, start->knob[KNOB_EPSILON]);
    choose_terms(equations, like, speed);
    choose_port_scales(equations, like, speed);
    equations->moving = frame_suits(equations, like);
    lay_out(equations, conditions);
    equations_pack_guess(equations, guess, x);
    x[equations->first_scalar] = 1;
    set_rows(equations, x);
    return NNM_OK;
}
