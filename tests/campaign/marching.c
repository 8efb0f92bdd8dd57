#include "campaign/marching.h"

#include <complex.h>
#include <lapacke.h>
#include <stdlib.h>

#include "base/maths.h"
#include "support/analyse.h"

/* Enough damping to keep the impacts periodic, and too little to move the frequency. */
static const double DAMPING = 0.05;
static const double LEVEL_STEP = 1.25, ENERGY_WINDOW = 2;
enum { SETTLING_CYCLES = 24, MEASURED_CYCLES = 8 };

static double dot(int count, const double *a, const double *b)
{
    double sum = 0;
    for (int j = 0; j < count; j++)
        sum += a[j] * b[j];
    return sum;
}

static void normalise(int count, double *vector)
{
    const double norm = sqrt(dot(count, vector, vector));
    for (int j = 0; j < count; j++)
        vector[j] /= norm;
}

static void find_ceilings(const struct design *design, struct modal_model *model)
{
    const int count = model->count;
    double stiffness[MARCHED_MODES * MARCHED_MODES] = {0};
    double omega2[MARCHED_MODES];
    for (int i = 0; i < count; i++) {
        stiffness[i * count + i] = square(model->omega[i]);
        for (int j = 0; j < count; j++)
            for (int c = 0; c < design->contact_count; c++)
                stiffness[i * count + j] +=
                    model->stiffness[c] * model->at_contact[c][i] * model->at_contact[c][j];
    }
    if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', count, stiffness, count, omega2) != 0)
        abort();
    /* The twin that has no stop keeps the first frequency. */
    model->ceiling = sqrt(omega2[design->mode - (design->family != TWINS)]);
    model->lower_ceiling = design->mode > 1 ? sqrt(fmax(omega2[design->mode - 2], 0)) : 0;
}

struct modal_model modal_model_of(const struct design *design)
{
    char text[MODEL_TEXT];
    write_bare_model(design, text);
    nnm_model *bare = parsed(text);
    nnm_result *modes = analysed(nnm_modes, bare, "count=%d", nnm_model_dofs(bare));
    struct modal_model model = {
        .count = design->ends[1] == END_FREE && design->ends[0] == END_CLAMPED ? MARCHED_MODES / 2
                                                                               : MARCHED_MODES};
    double residual[MOST_CONTACTS] = {0};
    for (int j = 0; j < nnm_result_rows(modes); j++) {
        const double *shape = nnm_result_mode_shape(modes, j);
        const double omega = nnm_result_value(modes, j, "omega");
        for (int c = 0; c < design->contact_count; c++) {
            const double strain = shape[dof_at(design, design->contacts[c].place)];
            if (j < model.count)
                model.at_contact[c][j] = strain;
            else
                residual[c] += square(strain / omega);
        }
        if (j < model.count) {
            model.omega[j] = omega;
            model.at_force[j] = shape[dof_at(design, design->shaken)];
        }
    }
    for (int c = 0; c < design->contact_count; c++)
        model.stiffness[c] = 1 / (1 / design->contacts[c].stiffness + residual[c]);
    for (int j = 0; j < model.count; j++)
        if (fabs(model.omega[j] / model.omega[design->mode - 1] - 1) < 1e-6)
            model.start[j] = model.at_contact[0][j];
    normalise(model.count, model.start);
    find_ceilings(design, &model);
    nnm_result_free(modes);
    nnm_model_free(bare);
    return model;
}

struct march {
    const struct design *design;
    const struct modal_model *model;
    double longest_step;
    double q[MARCHED_MODES], v[MARCHED_MODES], slider[MOST_CONTACTS];
    /* The force is Re(level · shape · exp(iωt)), and the shape has the norm 1. */
    double complex shape[MARCHED_MODES];
    double level, omega;
    double energy; /* the mean of the last cycle */
};

static double stretch_of(struct march *march, int c)
{
    const struct fitting *contact = &march->design->contacts[c];
    const double strain = dot(march->model->count, march->model->at_contact[c], march->q);
    if (contact->limit == 0)
        return strain -
               clamp(strain, contact->both_sides ? -contact->gap : -INFINITY, contact->gap);
    const double reach = contact->limit / march->model->stiffness[c];
    march->slider[c] = clamp(march->slider[c], strain - reach, strain + reach);
    return strain - march->slider[c];
}

/* A leapfrog step. Returns the energy. */
static double advance(struct march *march, double step, double complex phase)
{
    const struct modal_model *model = march->model;
    double force[MARCHED_MODES];
    double energy = 0;
    for (int j = 0; j < model->count; j++) {
        const double omega = model->omega[j];
        /* Rigid motion is damped too, or the structure would drift from stop to stop. */
        force[j] = march->level * creal(march->shape[j] * phase) - square(omega) * march->q[j] -
                   2 * DAMPING * (omega > 0 ? omega : march->omega) * march->v[j];
        energy += square(omega * march->q[j]) + square(march->v[j]);
    }
    for (int c = 0; c < march->design->contact_count; c++) {
        const double stretch = stretch_of(march, c);
        for (int j = 0; j < model->count; j++)
            force[j] -= model->stiffness[c] * stretch * model->at_contact[c][j];
        energy += model->stiffness[c] * square(stretch);
    }
    for (int j = 0; j < model->count; j++) {
        march->v[j] += step * force[j];
        march->q[j] += step * march->v[j];
    }
    return energy / 2;
}

/* One cycle of the force. It then turns towards the velocity's fundamental, its frequency follows
 * that turn as in a phase-locked loop, and its level steers the energy to the aim. */
static void cycle(struct march *march, double aim)
{
    const int count = march->model->count;
    const int steps = (int)ceil(2 * PI / (march->omega * march->longest_step));
    const double complex turn = cexp(2 * PI * I / steps);
    double complex velocity[MARCHED_MODES] = {0};
    double complex phase = 1;
    march->energy = 0;
    for (int i = 0; i < steps; i++) {
        march->energy += advance(march, 2 * PI / (march->omega * steps), phase) / steps;
        for (int j = 0; j < count; j++)
            velocity[j] += march->v[j] * conj(phase);
        phase *= turn;
    }
    double complex power = 0;
    double norm2 = 0;
    for (int j = 0; j < count; j++) {
        power += conj(march->shape[j]) * velocity[j];
        norm2 += square(cabs(velocity[j]));
    }
    for (int j = 0; j < count; j++)
        march->shape[j] = velocity[j] / sqrt(norm2);
    march->omega *= 1 + 0.3 * carg(power) / (2 * PI);
    march->level *= pow(aim / march->energy, 0.06);
}

static double highest_omega(const struct design *design, const struct modal_model *model)
{
    double omega2 = square(model->omega[model->count - 1]);
    for (int c = 0; c < design->contact_count; c++)
        omega2 +=
            model->stiffness[c] * dot(model->count, model->at_contact[c], model->at_contact[c]);
    return sqrt(omega2);
}

/* Stops can only raise a mode's frequency, and it cannot rest at that of another linear mode. */
static bool has_left_mode(const struct march *march, double highest, double omega)
{
    const struct modal_model *model = march->model;
    bool left = march->design->family != DAMPER && omega < 0.9 * highest;
    for (int j = 0; j < model->count; j++)
        left = left || (model->start[j] == 0 && cabs(march->shape[j]) > 0.98 &&
                        fabs(omega / model->omega[j] - 1) < 0.02);
    return left || !isfinite(omega);
}

/* Sets the trend's next entry. */
static void measure_level(struct march *march, double aim, struct trend *trend)
{
    for (int i = -SETTLING_CYCLES; i < MEASURED_CYCLES; i++) {
        cycle(march, aim);
        trend->omega[trend->count] += i < 0 ? 0 : march->omega / MEASURED_CYCLES;
        trend->energy[trend->count] += i < 0 ? 0 : march->energy / MEASURED_CYCLES;
    }
}

struct trend march(const struct design *design, const struct modal_model *model, double lowest,
                   double highest)
{
    const double omega = model->omega[design->mode - 1];
    double aim = lowest / ENERGY_WINDOW;
    struct march march = {design, model, 0.7 / highest_omega(design, model),
                          .level = 2 * DAMPING * omega * sqrt(2 * aim), .omega = omega};
    for (int j = 0; j < model->count; j++) {
        march.shape[j] = model->start[j];
        march.v[j] = sqrt(2 * aim) * model->start[j];
    }
    for (int i = 0; i < 3 * SETTLING_CYCLES; i++)
        cycle(&march, aim);
    struct trend trend = {design->family == DAMPER ? 0 : omega, model->ceiling,
                          model->lower_ceiling, .count = 0};
    double top = omega;
    for (; trend.count < MOST_LEVELS && aim < LEVEL_STEP * ENERGY_WINDOW * highest; trend.count++) {
        measure_level(&march, aim, &trend);
        if (has_left_mode(&march, top, trend.omega[trend.count]))
            return trend;
        top = fmax(top, trend.omega[trend.count]);
        aim *= LEVEL_STEP;
    }
    /* As a slider lets go, the curve folds back in energy, and the way up leaps over the fold. */
    for (; design->family == DAMPER && trend.count < 2 * MOST_LEVELS && aim > lowest;
         trend.count++) {
        aim /= LEVEL_STEP;
        measure_level(&march, aim, &trend);
        if (has_left_mode(&march, top, trend.omega[trend.count]))
            break;
    }
    return trend;
}

double distance_from(const struct trend *trend, double energy, double omega)
{
    double low = INFINITY;
    double high = 0;
    bool reaches = false;
    /* By segments, since the trend may jump across the window. */
    for (int i = 1; i < trend->count; i++) {
        const double *energies = trend->energy + i - 1;
        const double upper = fmax(energies[0], energies[1]);
        reaches = reaches || upper >= energy * ENERGY_WINDOW / LEVEL_STEP;
        if (fmin(energies[0], energies[1]) <= energy * ENERGY_WINDOW &&
            upper >= energy / ENERGY_WINDOW) {
            low = fmin(low, fmin(trend->omega[i - 1], trend->omega[i]));
            high = fmax(high, fmax(trend->omega[i - 1], trend->omega[i]));
        }
    }
    const double outside = fabs(omega / clamp(omega, trend->floor, trend->ceiling) - 1);
    if (outside > OFF_MODE)
        return outside;
    if (omega > (1 + OFF_MODE) * high && omega > trend->lower_ceiling &&
        high < 1.02 * trend->lower_ceiling)
        return NAN;
    return reaches && high > 0 ? fabs(omega / clamp(omega, low, high) - 1) : NAN;
}
