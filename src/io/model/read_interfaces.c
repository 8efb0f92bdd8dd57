/* `interfaces`. The keys of their laws come from the table of element kinds. */
#include "base/text.h"
#include "io/interface/contacts.h"
#include "io/model/reader.h"

static const char *const WHAT = "an interface";

static nnm_status check_keys(const struct node *map, const struct element_kind *kind,
                             nnm_error *error)
{
    enum { OWN_KEYS = 5 };
    const char *keys[OWN_KEYS + MAX_PARAMETERS + 1] = {"law", "between", "within", "pairs", "name"};
    for (int i = 0, count = OWN_KEYS; i < kind_parameter_count(kind); i++)
        if (kind->parameters[i].type == NNM_NUMBER)
            keys[count++] = kind->parameters[i].name;
    return node_check_keys(map, "this interface", keys, error);
}

static nnm_status read_law(const struct node *map, struct interface_law *law, nnm_error *error)
{
    const struct node *node = NULL;
    int choice = 0;
    TRY(node_require(map, WHAT, "law", &node, error));
    TRY(node_choice(node, "the 'law' of an interface", INTERFACE_LAWS, &choice, error));
    TRY(kind_find(INTERFACE_LAWS[choice], &law->kind, error));
    TRY(check_keys(map, law->kind, error));
    for (int i = 0; i < kind_parameter_count(law->kind); i++) {
        const struct parameter *parameter = &law->kind->parameters[i];
        if (parameter->type != NNM_NUMBER ||
            (parameter->initial && !node_get(map, parameter->name)))
            continue;
        nnm_value *value = &law->values[law->count++];
        value->name = parameter->name;
        TRY(node_required_number(map, WHAT, value->name, &value->number, error));
    }
    return NNM_OK;
}

static nnm_status read_between(struct reader *reader, const struct node *map,
                               struct interface *interface)
{
    nnm_error *error = reader->error;
    const struct node *between = node_get(map, "between");
    const struct node_set *sets[2] = {NULL, NULL};
    double within = 0;
    TRY(node_check_list(between, "'between'", 2, error));
    TRY(read_node_set(reader, between->items[0], &sets[0]));
    TRY(read_node_set(reader, between->items[1], &sets[1]));
    TRY(node_optional_number(map, "within", &within, error));
    if (node_get(map, "within") && within <= 0)
        return BAD_NODE(map, error, "'within' must be positive, not %g", within);
    char second[128];
    print_text(second, sizeof second, " against %s", sets[1]->name);
    interface->name = pool_join(&reader->pool, sets[0]->name, strlen(sets[0]->name), second);
    if (!interface->name)
        return NO_MEMORY(error);
    return node_blame(
        between,
        contacts_match(&reader->model->mesh, sets, within, &reader->pool, interface, error), error);
}

static nnm_status read_pairs(struct reader *reader, const struct node *map,
                             struct interface *interface)
{
    nnm_error *error = reader->error;
    const struct node *pairs = node_get(map, "pairs");
    const char *path = NULL;
    if (node_get(map, "within"))
        return BAD_NODE(map, error, "'within' is for matching the sets of 'between': remove it");
    TRY(model_file_path(reader->file, pairs, &reader->pool, &path, error));
    interface->name = pairs->text;
    struct source source;
    nnm_status status = source_read(&source, path, (size_t)MAX_YAML_FILE_MB << 20, error);
    if (status == NNM_OK)
        status = contacts_parse(&source, &reader->model->mesh, &reader->pool, interface, error);
    source_free(&source);
    return node_blame(pairs, status, error);
}

static nnm_status check_contacts(struct reader *reader, const struct interface *interface)
{
    int *numbers = TAKE(&reader->pool, int, (2 * (size_t)interface->count));
    if (!numbers)
        return NO_MEMORY(reader->error);
    int count = 0;
    for (int i = 0; i < interface->count; i++)
        for (int end = 0; end < 2 && interface->contacts[i].nodes[end] != GROUND_NODE; end++)
            numbers[count++] = interface->contacts[i].nodes[end];
    return check_nodes(reader, count, numbers);
}

static nnm_status read_interface(struct reader *reader, const struct node *map)
{
    nnm_error *error = reader->error;
    struct interface_law law = {0};
    struct interface interface = {0};
    TRY(read_law(map, &law, error));
    const struct node *name = node_get(map, "name");
    const bool listed = node_get(map, "pairs") != NULL;
    if (listed == (node_get(map, "between") != NULL))
        return BAD_NODE(map, error,
                        "an interface needs just one of 'between', with two node sets, and "
                        "'pairs', with a file");
    TRY((listed ? read_pairs : read_between)(reader, map, &interface));
    if (name && *name->text)
        interface.name = name->text;
    TRY(node_blame(map, check_contacts(reader, &interface), error));
    return node_blame(map, model_add_interface(reader->model, interface, &law, error), error);
}

nnm_status read_interfaces(struct reader *reader, const struct node *interfaces)
{
    return read_each(reader, interfaces, "'interfaces'", read_interface);
}
