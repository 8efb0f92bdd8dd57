/* `springs`. The laws and their keys come from the table of element kinds. */
#include "base/bounds.h"
#include "io/model/reader.h"

struct phrase {
    char text[128];
};

static bool is_plain_strain(const struct parameter *parameter)
{
    return strcmp(parameter->name, PLAIN_STRAIN_NAME) == 0;
}

static nnm_status check_keys(const struct node *spring, const struct element_kind *kind,
                             nnm_error *error)
{
    static const char *const strain_keys[] = {STRAIN_KEYS};
    enum { WAYS = sizeof strain_keys / sizeof *strain_keys };
    const char *keys[1 + WAYS + MAX_PARAMETERS] = {"law"};
    int count = 1;
    for (int i = 0; i < kind_parameter_count(kind); i++) {
        if (!is_plain_strain(&kind->parameters[i]))
            keys[count++] = kind->parameters[i].name;
        else
            for (int way = 0; way < WAYS; way++)
                keys[count++] = strain_keys[way];
    }
    return node_check_keys(spring, "this spring", keys, error);
}

static nnm_status read_word(const struct node *node, const char *what, const char *const *words,
                            nnm_value *value, nnm_error *error)
{
    int choice = 0;
    TRY(node_choice(node, what, words, &choice, error));
    value->word = words[choice];
    return NNM_OK;
}

static nnm_status read_list(struct reader *reader, const struct node *list, const char *what,
                            const struct parameter *parameter, nnm_value *value)
{
    const bool pairs = parameter->type == NNM_POINTS;
    double *numbers = pool_doubles(&reader->pool, list->count, pairs ? 2 : 1);
    if (!numbers)
        return NO_MEMORY(reader->error);
    value->count = list->count;
    value->numbers = numbers;
    if (!pairs)
        return node_numbers(list, what, list->count, numbers, reader->error);
    struct phrase point;
    snprintf(point.text, sizeof point.text, "a point %s", parameter->placeholder);
    TRY(node_check_list(list, what, 0, reader->error));
    for (int i = 0; i < list->count; i++)
        TRY(node_numbers(list->items[i], point.text, 2, numbers + 2 * (size_t)i, reader->error));
    return NNM_OK;
}

static nnm_status read_rows(struct reader *reader, const struct node *list, const char *what,
                            nnm_value *value)
{
    TRY(node_check_list(list, what, 0, reader->error));
    TRY(node_check_list(list->items[0], "a row", 0, reader->error));
    const int width = list->items[0]->count;
    double *numbers = pool_doubles(&reader->pool, list->count, width);
    if (!numbers)
        return NO_MEMORY(reader->error);
    *value = (nnm_value){value->name, width, .count = list->count, .numbers = numbers};
    for (int i = 0; i < list->count; i++)
        TRY(node_numbers(list->items[i], "a row", width, numbers + (size_t)i * width,
                         reader->error));
    return NNM_OK;
}

static nnm_status read_value(struct reader *reader, const struct node *node,
                             const struct parameter *parameter, nnm_value *value)
{
    struct phrase what;
    snprintf(what.text, sizeof what.text, "'%s'", parameter->name);
    value->name = parameter->name;
    switch (parameter->type) {
    case NNM_NUMBER:
        return node_number(node, what.text, &value->number, reader->error);
    case NNM_WORD:
        return read_word(node, what.text, parameter->words, value, reader->error);
    case NNM_STRAINS:
        return read_strains(reader, node, what.text, value);
    case NNM_ROWS:
        return read_rows(reader, node, what.text, value);
    default:
        return read_list(reader, node, what.text, parameter, value);
    }
}

/* A spring's values as they are read. */
struct draft {
    int count;
    nnm_value values[MAX_PARAMETERS];
    nnm_strain plain_strain;
    const struct node *last_list;
};

static nnm_status read_parameter(struct reader *reader, const struct node *spring, const char *what,
                                 const struct parameter *parameter, struct draft *draft)
{
    if (is_plain_strain(parameter)) {
        draft->values[draft->count++] =
            (nnm_value){parameter->name, .count = 1, .strains = &draft->plain_strain};
        return read_strain(reader, spring, "a spring", &draft->plain_strain);
    }
    const struct node *node = node_get(spring, parameter->name);
    if (!node && parameter->initial)
        return NNM_OK;
    TRY(node_require(spring, what, parameter->name, &node, reader->error));
    if (node->kind == NODE_LIST)
        draft->last_list = node;
    return read_value(reader, node, parameter, &draft->values[draft->count++]);
}

nnm_status read_element(struct reader *reader, const struct node *spring,
                        const struct element_kind *kind)
{
    nnm_error *error = reader->error;
    struct draft draft = {0};
    struct phrase what;
    snprintf(what.text, sizeof what.text, "%s %s spring", kind_article(kind), kind->name);
    TRY(check_keys(spring, kind, error));
    for (int i = 0; i < kind_parameter_count(kind); i++)
        TRY(read_parameter(reader, spring, what.text, &kind->parameters[i], &draft));
    /* Where a list is all that there is besides the strain, its line is the one to look at. */
    const bool only_a_list = draft.last_list && draft.plain_strain.dofs && draft.count == 2;
    return node_blame(only_a_list ? draft.last_list : spring,
                      model_add_element(reader->model, kind, draft.count, draft.values, error),
                      error);
}

static nnm_status read_kind(struct reader *reader, const struct node *node,
                            const struct element_kind **kind)
{
    const char **names = TAKE(&reader->pool, const char *, nnm_element_count() + 1);
    if (!names)
        return NO_MEMORY(reader->error);
    int count = 0;
    for (int i = 0; i < nnm_element_count(); i++)
        if (nnm_element_fits_a_file(i))
            names[count++] = nnm_element_name(i);
    int choice = 0;
    TRY(node_choice(node, "'law'", names, &choice, reader->error));
    return kind_find(names[choice], kind, reader->error);
}

static nnm_status read_spring(struct reader *reader, const struct node *spring)
{
    const struct node *node = node_get(spring, "law");
    if (!node)
        return BAD_NODE(
            spring, reader->error,
            "a spring needs the key 'law', as in {law: unilateral, dof: 1, stiffness: 10}");
    const struct element_kind *kind = NULL;
    TRY(read_kind(reader, node, &kind));
    return read_element(reader, spring, kind);
}

nnm_status read_springs(struct reader *reader, const struct node *springs)
{
    if (springs->count > MAX_SPRINGS)
        return BAD_NODE(springs, reader->error, "a model may have %d springs at most", MAX_SPRINGS);
    return read_each(reader, springs, "'springs'", read_spring);
}
