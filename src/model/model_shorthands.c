/* The functions that add one kind of element each, as calls of `nnm_model_add_element`. */
#include "base/bounds.h"
#include "base/error.h"
#include "base/maths.h"
#include "model/model.h"

#define ADD(model, law, values, error)                                                             \
    nnm_model_add_element(model, law, sizeof(values) / sizeof *(values), values, error)

nnm_status nnm_model_add_unilateral(nnm_model *model, nnm_strain strain, nnm_side side,
                                    double stiffness, double gap, double exponent, nnm_error *error)
{
    const nnm_value values[] = {
        {"strain", .count = 1, .strains = &strain}, {"side", .number = side},
        {"stiffness", .number = stiffness},         {"gap", .number = gap},
        {"exponent", .number = exponent},
    };
    return ADD(model, "unilateral", values, error);
}

nnm_status nnm_model_add_polynomial(nnm_model *model, nnm_strain strain, int count,
                                    const double *coefficients, nnm_error *error)
{
    const nnm_value values[] = {
        {"strain", .count = 1, .strains = &strain},
        {"coefficients", .count = count, .numbers = coefficients},
    };
    return ADD(model, "polynomial", values, error);
}

nnm_status nnm_model_add_table(nnm_model *model, nnm_strain strain, int count,
                               const double *strains, const double *forces, nnm_error *error)
{
    const size_t length = strains && forces ? max_int(count, 0) : 0;
    struct pool pool = {0};
    double *points = pool_doubles(&pool, length, 2);
    if (!points)
        return NO_MEMORY(error);
    for (size_t i = 0; i < length; i++) {
        points[2 * i] = strains[i];
        points[2 * i + 1] = forces[i];
    }
    const nnm_value values[] = {
        {"strain", .count = 1, .strains = &strain},
        {"points", .count = (int)length, .numbers = points},
    };
    const nnm_status status = ADD(model, "table", values, error);
    pool_release(&pool);
    return status;
}

static nnm_status add_callback(nnm_model *model, int count, const nnm_strain *strains,
                               nnm_field_function *function, void *context, double typical,
                               nnm_error *error)
{
    const nnm_value values[] = {
        {"strains", .count = count, .strains = strains},
        {"force", .function = function, .context = context},
        {"typical", .number = typical},
    };
    return ADD(model, "callback", values, error);
}

struct scalar_law {
    nnm_law_function *function;
    void *context;
};

static void call_scalar_law(const double *strain, double *force, void *context)
{
    const struct scalar_law *law = context;
    *force = law->function(*strain, law->context);
}

nnm_status nnm_model_add_law(nnm_model *model, nnm_strain strain, nnm_law_function *law,
                             void *context, double typical, nnm_error *error)
{
    TRY(model_check_open(model, error));
    struct scalar_law *kept = TAKE(&model->pool, struct scalar_law, 1);
    if (!kept)
        return NO_MEMORY(error);
    *kept = (struct scalar_law){law, context};
    return add_callback(model, 1, &strain, law ? call_scalar_law : NULL, kept, typical, error);
}

nnm_status nnm_model_add_field(nnm_model *model, int count, const int *dofs,
                               nnm_field_function *field, void *context, double typical,
                               nnm_error *error)
{
    if (count < 1 || count > MAX_FIELD_DOFS)
        return BAD_INPUT(error, "a general force acts on 1 to %d DOFs, not %d", MAX_FIELD_DOFS,
                         count);
    int numbers[MAX_FIELD_DOFS];
    nnm_strain strains[MAX_FIELD_DOFS] = {{0}};
    for (int i = 0; i < count; i++) {
        numbers[i] = dofs ? dofs[i] : i + 1;
        strains[i] = (nnm_strain){1, &numbers[i], NULL};
    }
    return add_callback(model, count, strains, field, context, typical, error);
}
