/* From contacts to springs. Along a direction d a contact's strain is d·(u₂ − u₁), so it closes as
 * the normal strain falls to −gap. */
#include "model/interface.h"

#include <string.h>

#include "base/word.h"
#include "model/model.h"

const char *const INTERFACE_LAWS[] = {"friction", "unilateral", NULL};

/* A smaller part of a unit vector is rounding, and would only tie in another DOF. */
static const double NEGLIGIBLE = 1e-10;

struct relative_motion {
    int dofs[6];
    double weights[6];
};

static nnm_strain strain_along(const nnm_model *model, const struct contact *contact,
                               struct xyz direction, struct relative_motion *room)
{
    int count = 0;
    for (int end = 0; end < 2 && contact->nodes[end] != GROUND_NODE; end++)
        for (int k = 0; k < 3; k++) {
            const struct dof_label label = {contact->nodes[end], DIRECTION_X + k};
            if (fabs(direction.at[k]) > NEGLIGIBLE &&
                model_find_label(model, label, &room->dofs[count], NULL) == NNM_OK)
                room->weights[count++] = end ? direction.at[k] : -direction.at[k];
        }
    return (nnm_strain){count, room->dofs, room->weights};
}

/* Lists the normal strain and then the tangential ones that can move; none if the normal cannot. */
static int find_strains(const nnm_model *model, const struct contact *contact,
                        struct relative_motion room[3], nnm_strain strains[3])
{
    struct xyz directions[3] = {contact->normal};
    xyz_tangents(contact->normal, directions + 1);
    int count = 0;
    for (int k = 0; k < 3 && (k == 0 || count > 0); k++) {
        strains[count] = strain_along(model, contact, directions[k], &room[k]);
        count += strains[count].count > 0;
    }
    return count;
}

static bool is_per_area(const char *name)
{
    return strstr(name, "stiffness") != NULL;
}

static bool has_parameter(const struct element_kind *kind, const char *name)
{
    for (int i = 0; i < kind_parameter_count(kind); i++)
        if (same_word(kind->parameters[i].name, name))
            return true;
    return false;
}

/* Those of the law's numbers that the kind takes, for one contact. */
static int scale_values(const struct interface_law *law, const struct element_kind *kind,
                        const struct contact *contact, nnm_value *values)
{
    int count = 0;
    values[count++] = (nnm_value){"gap", .number = contact->gap};
    for (const nnm_value *value = law->values; value < law->values + law->count; value++) {
        const double factor = is_per_area(value->name) ? contact->area : 1;
        if (same_word(value->name, "gap"))
            values[0].number += value->number;
        else if (has_parameter(kind, value->name))
            values[count++] = (nnm_value){value->name, .number = factor * value->number};
    }
    return count;
}

static nnm_status add_contact(nnm_model *model, struct contact *contact,
                              const struct interface_law *law, nnm_error *error)
{
    struct relative_motion room[3];
    nnm_strain strains[3];
    const int moving = find_strains(model, contact, room, strains);
    contact->law = moving > 0 ? model->law_count : -1;
    if (moving == 0)
        return NNM_OK;
    const struct element_kind *kind = law->kind;
    if (moving == 1) /* it cannot slide */
        TRY(kind_find("unilateral", &kind, error));
    nnm_value values[MAX_PARAMETERS];
    int count = scale_values(law, kind, contact, values);
    contact->gap = values[0].number;
    const bool slides = has_parameter(kind, "tangent");
    values[count++] =
        (nnm_value){slides ? "normal" : PLAIN_STRAIN_NAME, .count = 1, .strains = strains};
    if (slides)
        values[count++] = (nnm_value){"tangent", .count = moving - 1, .strains = strains + 1};
    return model_add_element(model, kind, count, values, error);
}

static nnm_status report_held(nnm_model *model, const struct interface *interface, nnm_error *error)
{
    int held = 0;
    int first = 0;
    for (int i = 0; i < interface->count; i++)
        if (interface->contacts[i].law < 0 && held++ == 0)
            first = interface->contacts[i].nodes[0];
    if (held == interface->count)
        return BAD_INPUT(error, "no pair of the interface can move along its normal: check the "
                                "supports, and that the DOFs have the directions x, y and z");
    if (held == 0)
        return NNM_OK;
    return model_add_note(model, error,
                          "%d of the %d pairs of '%s', from node %d on, are held along their "
                          "normals, and have no spring",
                          held, interface->count, interface->name, first);
}

nnm_status model_add_interface(nnm_model *model, struct interface interface,
                               const struct interface_law *law, nnm_error *error)
{
    for (int i = 0; i < law->count; i++)
        if (is_per_area(law->values[i].name))
            TRY(check_positive(law->values, i, false, error));
    struct pool *pool = &model->pool;
    struct interface *list =
        pool_grow(pool, model->interfaces, model->interface_count, sizeof *list);
    interface.name = pool_join(pool, "", 0, interface.name);
    interface.contacts =
        pool_copy(pool, interface.contacts, interface.count, sizeof *interface.contacts);
    if (!list || !interface.name || !interface.contacts)
        return NO_MEMORY(error);
    for (int i = 0; i < interface.count; i++)
        TRY(add_contact(model, &interface.contacts[i], law, error));
    list[model->interface_count++] = interface;
    model->interfaces = list;
    return report_held(model, &interface, error);
}
