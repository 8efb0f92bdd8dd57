#include "linear/preload.h"

#include "base/maths.h"
#include "base/vector.h"
#include "linear/factor.h"

/* The error in the energy norm, relative, that ends the iteration; and one that does if rounding
 * keeps it from falling. */
static const double SETTLED = 1e-13;
static const double ACCEPTED = 1e-8;
/* The factor is kept while each step shrinks the error by this much. */
static const double QUICK = 0.3;
/* A pivot below this share of its diagonal entry belongs to a motion that nothing holds yet. Every
 * DOF is then tied to where it is by that share of its stiffness, or by more. */
static const double WEAK_PIVOT = 1e-11;
enum { MOST_STEPS = 200, TIE_TRIALS = 12, DOUBLINGS = 60, BISECTIONS = 30 };

struct newton {
    const struct preload *preload;
    struct factor *factor;
    struct mechanisms ties;
    double tie;                                        /* share */
    double *x, *gradient, *step, *product;             /* [dofs] */
    double *y, *strain_step, *trial, *force, *nominal; /* [ports] */
    double *slope;                                     /* [entries] */
};

static void find_strains(const nnm_model *model, const double *x, double *y)
{
    for (int p = 0; p < model->port_count; p++)
        y[p] = port_strain(&model->ports[p], x);
}

static void find_force(const struct newton *newton, const double *y, double *slope)
{
    const struct preload *preload = newton->preload;
    const struct springs *springs = preload->springs;
    springs_force(springs, y, newton->force, slope);
    vector_scale(springs->ports, preload->epsilon, newton->force, newton->force);
    vector_add(springs->ports, preload->epsilon - preload->rest_epsilon, springs->preforce,
               newton->force);
    if (slope)
        vector_scale(springs->entries, preload->epsilon, slope, slope);
}

/* Sets the gradient, and returns the work of the forces that it is the sum of. */
static double evaluate(const struct newton *newton)
{
    const nnm_model *model = newton->preload->model;
    find_strains(model, newton->x, newton->y);
    find_force(newton, newton->y, newton->slope);
    matrix_multiply(&model->stiffness, newton->x, newton->gradient);
    double work = fabs(vector_dot(model->dofs, newton->x, newton->gradient));
    if (newton->preload->load)
        vector_add(model->dofs, -1, newton->preload->load, newton->gradient);
    for (int p = 0; p < model->port_count; p++) {
        const struct port *port = &model->ports[p];
        for (int i = 0; i < port->count; i++)
            newton->gradient[port->dofs[i]] += port->weights[i] * newton->force[p];
        work += fabs(newton->force[p] * newton->y[p]);
    }
    return work;
}

/* An empty row is tied by 1, and a DOF that only open springs act on as if they were closed. */
static void set_ties(struct newton *newton)
{
    const nnm_model *model = newton->preload->model;
    double *ties = newton->ties.grounding;
    for (int i = 0; i < model->dofs; i++)
        ties[i] = fabs(matrix_diagonal(&model->stiffness, i));
    for (int p = 0; p < model->port_count; p++)
        for (int i = 0; i < model->ports[p].count; i++)
            ties[model->ports[p].dofs[i]] +=
                newton->nominal[p] * square(model->ports[p].weights[i]);
    for (int i = 0; i < model->dofs; i++)
        ties[i] = ties[i] > 0 ? newton->tie * ties[i] : 1;
}

static nnm_status refactor(struct newton *newton, nnm_error *error)
{
    const struct preload *preload = newton->preload;
    const struct tangent tangent = {preload->model, preload->springs, newton->slope,
                                    NULL,           &newton->ties,    1};
    const double weakest = WEAK_PIVOT + 10 * preload->model->precision;
    newton->tie = fmin(newton->tie, weakest);
    for (int trial = 0; trial < TIE_TRIALS; trial++) {
        int failed = -1;
        set_ties(newton);
        TRY(factor_compute(newton->factor, &tangent, 0, &failed, error));
        if (failed < 0 && (newton->tie > 0 || factor_least_pivot(newton->factor, &tangent, 0,
                                                                 newton->product) > WEAK_PIVOT))
            return NNM_OK;
        newton->tie = newton->tie > 0 ? 100 * newton->tie : weakest;
    }
    return FAIL(error, NNM_NOT_CONVERGED,
                "the stiffness could not be factored on the way to the rest state: check that the "
                "springs' slopes are finite");
}

/* Sets the step, and the error in the energy norm, squared. */
static nnm_status find_step(const struct newton *newton, double *error2, nnm_error *error)
{
    const int dofs = newton->preload->model->dofs;
    vector_scale(dofs, -1, newton->gradient, newton->step);
    TRY(factor_forward(newton->factor, 1, newton->step, error));
    *error2 = vector_dot(dofs, newton->step, newton->step);
    return factor_backward(newton->factor, 1, newton->step, error);
}

/* The energy's slope along the step: the structure's part, and how that grows. */
struct line {
    double start, growth;
};

static bool falls_at(const struct newton *newton, struct line line, double length)
{
    const int ports = newton->preload->model->port_count;
    vector_copy(ports, newton->y, newton->trial);
    vector_add(ports, length, newton->strain_step, newton->trial);
    find_force(newton, newton->trial, NULL);
    return line.start + length * line.growth +
               vector_dot(ports, newton->force, newton->strain_step) <
           0;
}

/* How many steps on the energy stops falling, from above so that a stop just met is closed. */
static double search(const struct newton *newton, double error2)
{
    const nnm_model *model = newton->preload->model;
    find_strains(model, newton->step, newton->strain_step);
    matrix_multiply(&model->stiffness, newton->step, newton->product);
    const struct line line = {-error2 -
                                  vector_dot(model->port_count, newton->force, newton->strain_step),
                              fmax(vector_dot(model->dofs, newton->step, newton->product), 0)};
    double high = 1;
    for (int i = 0; falls_at(newton, line, high); i++) {
        if (i == DOUBLINGS)
            return INFINITY;
        high *= 2;
    }
    for (int i = 0; i < DOUBLINGS && !falls_at(newton, line, high / 2); i++)
        high /= 2;
    double low = high / 2;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(falls_at(newton, line, middle) ? &low : &high) = middle;
    }
    return high;
}

static nnm_status iterate(struct newton *newton, struct rest_report *report, nnm_error *error)
{
    const struct preload *preload = newton->preload;
    double before = INFINITY;
    double done = 0;
    for (report->iterations = 0; report->iterations < MOST_STEPS; report->iterations++) {
        TRY(progress_report(preload->progress, "rest state", done, error));
        const double work = evaluate(newton);
        double error2 = INFINITY;
        if (report->iterations > 0)
            TRY(find_step(newton, &error2, error));
        const bool slow = !(error2 < square(QUICK) * before);
        const double left = sqrt(error2 / work);
        if (error2 == 0 || left <= SETTLED || (slow && left <= ACCEPTED && error2 >= before)) {
            report->contraction = pow(error2 > 0 ? left : 0, 1.0 / report->iterations);
            return NNM_OK;
        }
        if (slow && !(left <= ACCEPTED)) {
            TRY(refactor(newton, error));
            TRY(find_step(newton, &error2, error));
        }
        before = error2;
        done = fmax(done, log(left) / log(SETTLED));
        const double length = search(newton, error2);
        if (isinf(length))
            return fail_unsupported(error);
        vector_add(preload->model->dofs, length, newton->step, newton->x);
    }
    return FAIL(error, NNM_NOT_CONVERGED,
                "the rest state was not found: check that the springs can carry the load");
}

nnm_status preload_solve(const struct preload *preload, double *x, struct rest_report *report,
                         nnm_error *error)
{
    const nnm_model *model = preload->model;
    struct pool pool = {0};
    struct newton newton = {preload, factor_new(model), .x = x,
                            .slope = TAKE(&pool, double, preload->springs->entries)};
    double **of_dofs[] = {&newton.gradient, &newton.step, &newton.product, &newton.ties.grounding};
    double **of_ports[] = {&newton.y, &newton.strain_step, &newton.trial, &newton.force,
                           &newton.nominal};
    for (size_t i = 0; i < sizeof of_dofs / sizeof *of_dofs; i++)
        *of_dofs[i] = TAKE(&pool, double, model->dofs);
    for (size_t i = 0; i < sizeof of_ports / sizeof *of_ports; i++)
        *of_ports[i] = TAKE(&pool, double, model->port_count);
    nnm_status status = pool.failed || !newton.factor ? NO_MEMORY(error) : NNM_OK;
    if (status == NNM_OK) {
        vector_clear(model->dofs, x);
        nominal_stiffness(preload->springs, newton.nominal);
        status = iterate(&newton, report, error);
    }
    factor_free(newton.factor);
    pool_release(&pool);
    return status;
}

nnm_status preload_energy(const struct preload *preload, double *energy, nnm_error *error)
{
    const nnm_model *model = preload->model;
    struct pool pool = {0};
    struct rest_report report;
    double *x = TAKE(&pool, double, model->dofs);
    double *product = TAKE(&pool, double, model->dofs);
    double *y = TAKE(&pool, double, model->port_count);
    const nnm_status status =
        pool.failed ? NO_MEMORY(error) : preload_solve(preload, x, &report, error);
    if (status == NNM_OK) {
        matrix_multiply(&model->stiffness, x, product);
        find_strains(model, x, y);
        *energy = vector_dot(model->dofs, x, product) / 2 +
                  preload->epsilon * springs_potential(preload->springs, y) +
                  (preload->epsilon - preload->rest_epsilon) *
                      vector_dot(model->port_count, preload->springs->preforce, y);
    }
    pool_release(&pool);
    return status;
}
