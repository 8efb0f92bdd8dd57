/* Finding what K and M both leave free. With a shift among the DOFs' own ω², K + σM is singular
 * only there; padded a little it can be factored, and has a tiny pivot for each such motion. */
#include "base/vector.h"
#include "linear/factor.h"
#include "linear/pencil.h"
#include "linear/projection.h"

/* The least share of its diagonal that the matrix is padded by; more if the file is coarse. */
static const double PADDING = 1e-11;
/* Of a unit shape: a smaller strain or work is rounding. */
static const double UNTOUCHED = 1e-5;
enum { MOST_NUMBERS = 1 << 27 };

struct search {
    struct tangent tangent; /* with the mechanisms so far */
    struct mechanisms *found;
    struct factor *factor;
    double shift, padding;
    double *diagonal, *shares; /* [dofs] */
    int *pins;                 /* [count] */
    nnm_error *error;
};

static bool is_loaded(const nnm_model *model, int dof)
{
    for (int load = 0; load < LOADS; load++)
        if (model->load[load] && model->load[load][dof] != 0)
            return true;
    return model_has_spring_at(model, dof);
}

static nnm_status ground_empty_rows(const struct search *search)
{
    const nnm_model *model = search->tangent.model;
    double typical = 0;
    for (int i = 0; i < model->dofs; i++) {
        search->diagonal[i] += search->shift * matrix_diagonal(&model->mass, i);
        typical = typical > 0 ? typical : search->diagonal[i];
    }
    for (int i = 0; i < model->dofs; i++) {
        if (search->diagonal[i] != 0 || matrix_diagonal(&model->mass, i) != 0)
            continue;
        if (is_loaded(model, i))
            return fail_unheld(i, search->error);
        search->found->grounding[i] = typical;
        search->found->empty_rows++;
    }
    return NNM_OK;
}

static nnm_status factor_grounded(const struct search *search)
{
    int failed = -1;
    TRY(factor_compute(search->factor, &search->tangent, search->shift, &failed, search->error));
    return failed < 0 ? NNM_OK : NNM_NOT_CONVERGED;
}

static nnm_status pin_weak_pivots(const struct search *search)
{
    struct mechanisms *found = search->found;
    const int dofs = search->tangent.model->dofs;
    vector_add(dofs, search->padding, search->diagonal, found->grounding);
    TRY(factor_grounded(search));
    factor_pivots(search->factor, &search->tangent, search->shift, search->shares);
    for (int i = 0; i < dofs; i++) {
        const bool weak = search->shares[i] < sqrt(search->padding);
        if (search->diagonal[i] != 0)
            found->grounding[i] = weak ? search->diagonal[i] : 0;
        if (weak)
            search->pins[found->count++] = i;
    }
    return NNM_OK;
}

/* A force at a mechanism's pin is borne by the pin alone. Pins that hold something stiff are taken
 * out, and then the rest are tried again. */
static nnm_status find_shapes(const struct search *search)
{
    struct mechanisms *found = search->found;
    const size_t dofs = search->tangent.model->dofs;
    for (int pinned = 0; found->count > 0 && found->count != pinned;) {
        pinned = found->count;
        TRY(factor_grounded(search));
        vector_clear(pinned * (int)dofs, found->shapes);
        for (int p = 0; p < pinned; p++)
            found->shapes[p * dofs + search->pins[p]] = found->grounding[search->pins[p]];
        TRY(factor_forward(search->factor, pinned, found->shapes, search->error));
        TRY(factor_backward(search->factor, pinned, found->shapes, search->error));
        found->count = 0;
        for (int p = 0; p < pinned; p++) {
            const double *shape = found->shapes + p * dofs;
            const int pin = search->pins[p];
            double size = 0;
            for (size_t i = 0; i < dofs; i++)
                size += search->diagonal[i] * square(shape[i]);
            if (fabs(1 - shape[pin]) * search->diagonal[pin] < 0.02 * search->padding * size)
                search->pins[found->count++] = pin;
            else
                found->grounding[pin] = 0;
        }
    }
    return NNM_OK;
}

static nnm_status check_untouched(const nnm_model *model, const double *shape, nnm_error *error)
{
    const char *remedy = "an hourglass mode, with neither mass nor stiffness: use another place, "
                         "more elements across, or fully integrated ones";
    for (int p = 0; p < model->port_count; p++)
        if (fabs(port_strain(&model->ports[p], shape)) >
            UNTOUCHED * vector_norm(model->ports[p].count, model->ports[p].weights))
            return BAD_INPUT(error, "spring %d bears on %s", p + 1, remedy);
    for (int load = 0; load < LOADS; load++)
        if (model->load[load] && fabs(vector_dot(model->dofs, model->load[load], shape)) >
                                     UNTOUCHED * vector_norm(model->dofs, model->load[load]))
            return BAD_INPUT(error, "the %s bears on %s", load ? "excitation" : "load", remedy);
    return NNM_OK;
}

static nnm_status run(struct search *search, struct pool *pool)
{
    const nnm_model *model = search->tangent.model;
    struct mechanisms *found = search->found;
    TRY(ground_empty_rows(search));
    TRY(pin_weak_pivots(search));
    if ((double)found->count * model->dofs > MOST_NUMBERS)
        return fail_unheld(search->pins[0], search->error);
    found->shapes = pool_doubles(pool, found->count, model->dofs);
    if (!found->shapes)
        return NO_MEMORY(search->error);
    TRY(find_shapes(search));
    for (int m = 0; m < found->count; m++) {
        double *shape = found->shapes + (size_t)m * model->dofs;
        for (int pass = 0; pass < 2; pass++)
            project_out(model->dofs, m, found->shapes, 1, shape, search->shares, 1);
        vector_scale(model->dofs, 1 / vector_norm(model->dofs, shape), shape, shape);
        TRY(check_untouched(model, shape, search->error));
    }
    return NNM_OK;
}

nnm_status find_mechanisms(const struct tangent *tangent, struct pool *pool,
                           struct mechanisms *mechanisms, nnm_error *error)
{
    const nnm_model *model = tangent->model;
    struct pool scratch = {0};
    struct mechanisms found = {.grounding = TAKE(pool, double, model->dofs)};
    struct search search = {
        *tangent,
        &found,
        factor_new(model),
        .padding = fmax(PADDING, 100 * fmin(model->precision, 1e-9)),
        .diagonal = TAKE(&scratch, double, model->dofs),
        .shares = TAKE(&scratch, double, model->dofs),
        .pins = TAKE(&scratch, int, model->dofs),
        .error = error,
    };
    search.tangent.mechanisms = &found;
    nnm_status status =
        found.grounding && search.factor && !scratch.failed ? NNM_OK : NO_MEMORY(error);
    if (status == NNM_OK) {
        search.shift = tangent_typical_omega2(tangent, search.diagonal);
        status = run(&search, pool);
    }
    if (status == NNM_OK)
        *mechanisms = found;
    factor_free(search.factor);
    pool_release(&scratch);
    /* Some stiffness is negative, which is another fault. */
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}
