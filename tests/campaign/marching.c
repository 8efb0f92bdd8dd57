#include "campaign/marching.h"

#include "base/maths.h"
#include "support/analyse.h"

/* Enough damping to keep the impacts periodic, and too little to move the frequency. */
static const double DAMPING = 0.08;
static const double LEVEL_STEP = 1.25, ENERGY_WINDOW = 1.5;
enum { SETTLING_CYCLES = 14, MEASURED_CYCLES = 6, LONGEST_CYCLE = 4 };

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

struct modal_model modal_model_of(const struct design *design)
{
    char text[MODEL_TEXT];
    write_bare_model(design, text);
    nnm_model *bare = parsed(text);
    nnm_result *modes = analysed(nnm_modes, bare, "count=%d", nnm_model_dofs(bare));
    struct modal_model model = {
        .count = design->family == TWINS || design->family == FLOATING ? MARCHED_MODES : 6};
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
    nnm_result_free(modes);
    nnm_model_free(bare);
    return model;
}

struct march {
    const struct design *design;
    const struct modal_model *model;
    double step, linear_omega;
    double q[MARCHED_MODES], v[MARCHED_MODES], slider[MOST_CONTACTS];
    double shape[MARCHED_MODES]; /* along which the force gain·(shape·v) acts */
    double gain;
    double energy, period; /* of the last cycle; the energy is its mean */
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
static double advance(struct march *march)
{
    const struct modal_model *model = march->model;
    const double drive = march->gain * dot(model->count, march->shape, march->v);
    double force[MARCHED_MODES];
    double energy = 0;
    for (int j = 0; j < model->count; j++) {
        const double omega = model->omega[j];
        /* Rigid motion is damped too, or the structure would drift from stop to stop. */
        force[j] = drive * march->shape[j] - square(omega) * march->q[j] -
                   2 * DAMPING * (omega > 0 ? omega : march->linear_omega) * march->v[j];
        energy += square(omega * march->q[j]) + square(march->v[j]);
    }
    for (int c = 0; c < march->design->contact_count; c++) {
        const double stretch = stretch_of(march, c);
        for (int j = 0; j < model->count; j++)
            force[j] -= model->stiffness[c] * stretch * model->at_contact[c][j];
        energy += model->stiffness[c] * square(stretch);
    }
    for (int j = 0; j < model->count; j++) {
        march->v[j] += march->step * force[j];
        march->q[j] += march->step * march->v[j];
    }
    return energy / 2;
}

/* From one rise through zero to the next. Then the shape turns towards the motion's principal
 * direction, and the gain steers the energy to its aim. */
static void cycle(struct march *march, double aim)
{
    const int count = march->model->count;
    const int most = (int)(LONGEST_CYCLE * 2 * PI / (march->linear_omega * march->step));
    double principal[MARCHED_MODES] = {0};
    double energy = 0;
    double top = 0;
    bool fallen = false;
    int steps = 0;
    for (double along = 0; steps < most && !(fallen && along > 0); steps++) {
        energy += advance(march);
        along = dot(count, march->shape, march->q);
        top = fmax(top, along);
        fallen =
            fallen || (top > 0 && along < -0.1 * top && steps * march->step > march->period / 4);
        const double speed = dot(count, march->shape, march->v);
        for (int j = 0; j < count; j++)
            principal[j] += speed * march->v[j];
    }
    energy /= steps;
    march->period = steps * march->step;
    march->gain += (0.15 * log(aim / energy) + 0.5 * log(march->energy / energy)) / march->period;
    march->energy = energy;
    normalise(count, principal);
    for (int j = 0; j < count; j++)
        march->shape[j] += 0.5 * (principal[j] - march->shape[j]);
    normalise(count, march->shape);
}

static double highest_omega(const struct design *design, const struct modal_model *model)
{
    double omega2 = square(model->omega[model->count - 1]);
    for (int c = 0; c < design->contact_count; c++)
        omega2 +=
            model->stiffness[c] * dot(model->count, model->at_contact[c], model->at_contact[c]);
    return sqrt(omega2);
}

struct trend march(const struct design *design, const struct modal_model *model, double lowest,
                   double highest)
{
    const double omega = model->omega[design->mode - 1];
    double aim = lowest / ENERGY_WINDOW;
    struct march march = {
        design,       model, 0.7 / highest_omega(design, model), omega, .gain = 2 * DAMPING * omega,
        .energy = aim};
    for (int j = 0; j < model->count; j++) {
        march.shape[j] = model->start[j];
        march.v[j] = sqrt(2 * aim) * model->start[j];
    }
    for (int i = 0; i < 3 * SETTLING_CYCLES; i++)
        cycle(&march, aim);
    struct trend trend = {0};
    for (; trend.count < MOST_LEVELS && aim < LEVEL_STEP * ENERGY_WINDOW * highest; trend.count++) {
        double time = 0;
        for (int i = -SETTLING_CYCLES; i < MEASURED_CYCLES; i++) {
            cycle(&march, aim);
            time += i < 0 ? 0 : march.period;
            trend.energy[trend.count] += i < 0 ? 0 : march.energy / MEASURED_CYCLES;
        }
        trend.omega[trend.count] = 2 * PI * MEASURED_CYCLES / time;
        aim *= LEVEL_STEP;
    }
    return trend;
}

double distance_from(const struct trend *trend, double energy, double omega)
{
    double low = INFINITY;
    double high = 0;
    for (int i = 0; i < trend->count; i++) {
        if (fabs(log(trend->energy[i] / energy)) <= log(ENERGY_WINDOW)) {
            low = fmin(low, trend->omega[i]);
            high = fmax(high, trend->omega[i]);
        }
    }
    return high > 0 ? fabs(omega / clamp(omega, low, high) - 1) : NAN;
}
