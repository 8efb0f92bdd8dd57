/* Giving a model its nonlinear springs. A spring that is refused leaves the model as it was. */
#include <math.h>

#include "base/bounds.h"
#include "base/error.h"
#include "model/model.h"

static nnm_status check_strain(const nnm_model *model, nnm_strain strain, nnm_error *error)
{
    if (strain.count < 1 || !strain.dofs)
        return BAD_INPUT(error, "a spring needs at least one DOF");
    for (int i = 0; i < strain.count; i++) {
        TRY(model_check_dof(model, strain.dofs[i], error));
        if (strain.weights && !isfinite(strain.weights[i]))
            return BAD_INPUT(error, "weight %d of the strain is not a finite number", i + 1);
    }
    return NNM_OK;
}

/* Each DOF once, and none of weight zero. */
static void gather(struct port *port, nnm_strain strain)
{
    int largest = -1;
    for (int i = 0; i < strain.count; i++) {
        const int dof = strain.dofs[i] - 1;
        int at = dof > largest ? port->count : 0;
        while (at < port->count && port->dofs[at] != dof)
            at++;
        port->count += at == port->count;
        port->dofs[at] = dof;
        port->weights[at] += strain.weights ? strain.weights[i] : 1;
        largest = dof > largest ? dof : largest;
    }
    const int gathered = port->count;
    port->count = 0;
    for (int at = 0; at < gathered; at++) {
        port->dofs[port->count] = port->dofs[at];
        port->weights[port->count] = port->weights[at];
        port->count += port->weights[at] != 0;
    }
}

static nnm_status add_port(nnm_model *model, nnm_strain strain, nnm_error *error)
{
    TRY(check_strain(model, strain, error));
    if (model->port_count == MAX_SPRINGS)
        return BAD_INPUT(error, "a model may have %d springs at most", MAX_SPRINGS);
    struct port *ports = pool_grow(&model->pool, model->ports, model->port_count, sizeof *ports);
    struct port port = {.dofs = TAKE(&model->pool, int, strain.count),
                        .weights = TAKE(&model->pool, double, strain.count)};
    if (!ports || !port.dofs || !port.weights)
        return NO_MEMORY(error);
    gather(&port, strain);
    if (port.count == 0)
        return BAD_INPUT(error, "the spring's strain is always zero: give it two different DOFs, "
                                "or a weight that is not zero");
    ports[model->port_count++] = port;
    model->ports = ports;
    return NNM_OK;
}

static nnm_status add_ports(nnm_model *model, const nnm_value *values, nnm_error *error)
{
    for (const nnm_value *value = values; value < values + MAX_PARAMETERS; value++)
        for (int i = 0; value->strains && i < value->count; i++)
            TRY(add_port(model, value->strains[i], error));
    return NNM_OK;
}

static nnm_status add_spring(nnm_model *model, const struct element_kind *kind,
                             const nnm_value *values, nnm_error *error)
{
    struct law law = {0};
    for (int i = 0; i < MAX_PARAMETERS; i++)
        law.width += values[i].strains ? values[i].count : 0;
    TRY(kind->build(&law, values, &model->pool, error));
    struct law *laws = pool_grow(&model->pool, model->laws, model->law_count, sizeof *laws);
    if (!laws)
        return NO_MEMORY(error);
    TRY(add_ports(model, values, error));
    laws[model->law_count++] = law;
    model->laws = laws;
    return NNM_OK;
}

nnm_status model_add_element(nnm_model *model, const struct element_kind *kind, int count,
                             const nnm_value *given, nnm_error *error)
{
    nnm_value values[MAX_PARAMETERS];
    TRY(model_check_open(model, error));
    TRY(kind_arrange(kind, count, given, values, error));
    const int ports_before = model->port_count;
    const nnm_status status = add_spring(model, kind, values, error);
    if (status != NNM_OK)
        model->port_count = ports_before;
    return status;
}

nnm_status nnm_model_add_element(nnm_model *model, const char *law, int count,
                                 const nnm_value *values, nnm_error *error)
{
    const struct element_kind *kind = NULL;
    TRY(kind_find(law, &kind, error));
    return model_add_element(model, kind, count, values, error);
}
