#include "model/place_name.h"

#include <string.h>

#include "base/text.h"

enum { MOST_TERMS = 3 };

struct term {
    int dof;
    double weight;
};

static void extend(struct place_name *name, const char *format, ...) PRINTF_LIKE(2);

static void extend(struct place_name *name, const char *format, ...)
{
    const size_t used = strlen(name->text);
    va_list arguments;
    va_start(arguments, format);
    text_format(name->text + used, sizeof name->text - used, format, arguments);
    va_end(arguments);
}

static void name_dof(const nnm_model *model, int dof, struct place_name *name)
{
    extend(name, "%s %s", model->labels ? "node" : "DOF", dof_name(model->labels, dof).text);
}

/* The faces of a shell's node make one term. Returns more than MOST_TERMS if there are. */
static int gather_terms(const nnm_model *model, const struct port *place, struct term *terms)
{
    int count = 0;
    for (int i = 0; i < place->count && count <= MOST_TERMS; i++) {
        const int dof = place->dofs[i];
        int at = 0;
        while (at < count &&
               !(model->labels && label_equals(model->labels[terms[at].dof], model->labels[dof]) &&
                 terms[at].weight * place->weights[i] > 0))
            at++;
        if (at == count)
            terms[count++] = (struct term){dof, 0};
        terms[at].weight += place->weights[i];
    }
    return count;
}

static void name_sum(const nnm_model *model, const struct port *place, struct place_name *name)
{
    struct term terms[MOST_TERMS + 1];
    const int count = gather_terms(model, place, terms);
    if (count == 2 && terms[0].weight < 0) {
        const struct term first = terms[0];
        terms[0] = terms[1];
        terms[1] = first;
    }
    if (count > MOST_TERMS)
        extend(name, "a sum of %d DOFs", place->count);
    for (int i = 0; count <= MOST_TERMS && i < count; i++) {
        const double size = fabs(terms[i].weight);
        extend(name, "%s", terms[i].weight < 0 ? (i ? " − " : "−") : i ? " + " : "");
        if (fabs(size - 1) > 1e-12)
            extend(name, "%.4g·", size);
        name_dof(model, terms[i].dof, name);
    }
}

struct place_name place_name(const nnm_model *model, int dof)
{
    struct place_name name = {""};
    if (dof >= model->dofs) {
        name_sum(model, model_place(model, dof), &name);
        return name;
    }
    name_dof(model, dof, &name);
    if (model->labels && model->element_length > 0)
        extend(&name, " at x = %.6g", (model->labels[dof].node - 1) * model->element_length);
    if (model->means && model->means[dof])
        extend(&name, ", DOF %d", dof + 1);
    return name;
}
