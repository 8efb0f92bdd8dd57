#include "io/matrix/user_element.h"

#include "base/bounds.h"
#include "base/decimal.h"
#include "base/maths.h"
#include "base/word.h"

#define GAPS " \t,"

enum { MOST_NODE_DOFS = 64 };

struct reading {
    const struct source *source;
    struct pool *pool;
    struct user_element *element;
    int node_count;
    int *nodes;
    nnm_error *error;
};

/* The directions of the nodes from one position in the element on. */
struct directions {
    int from; /* counts from 1 */
    int count;
    int values[MOST_NODE_DOFS];
};

static const char *after_letters(const char *at, const char *word)
{
    for (at = skip_blanks(at); *word; word++, at = skip_blanks(at + 1))
        if (lower_case(*at) != lower_case(*word))
            return NULL;
    return at;
}

const char *after_keyword(const char *line, const char *word)
{
    const char *rest = after_letters(line, word);
    return rest && (*rest == ',' || is_line_end(*rest)) ? rest : NULL;
}

const char *after_parameter(const char *line, const char *name)
{
    for (const char *at = line; *(at += strcspn(at, ",\n")) == ',';) {
        const char *rest = after_letters(++at, name);
        if (rest)
            return rest;
    }
    return NULL;
}

/* Whether the line opens with one star, and not with the two of a comment. */
static bool is_keyword_line(const char *line)
{
    const char *at = skip_blanks(line);
    return at[0] == '*' && at[1] != '*';
}

/* Moves past the next integer of a line, if there is one. */
static bool take_integer(const char **at, int *value)
{
    const char *end = decimal_scan_integer(*at + strspn(*at, GAPS), value);
    if (!end || !strchr(GAPS "\n", *end))
        return false;
    *at = end;
    return true;
}

/* The nodes stand in comments, under "** ELEMENT NODES". */
static nnm_status read_nodes(struct reading *reading, const char *heading)
{
    int found = 0;
    for (const char *line = next_line(heading); *line; line = next_line(line)) {
        const char *at = after_word(skip_blanks(line), "**");
        if (!at && !is_line_end(*skip_blanks(line)))
            break;
        for (int node = 0; at && take_integer(&at, &node); found++)
            if (found < reading->node_count)
                reading->nodes[found] = node;
    }
    if (found != reading->node_count)
        return BAD_TEXT(reading->source, heading, reading->error,
                        "%d nodes are listed, but the element has %d", found, reading->node_count);
    reading->element->names_nodes = true;
    return NNM_OK;
}

/* Nodes that the program has made for generalised DOFs may all have the label 0. */
static nnm_status name_internal_nodes(const struct reading *reading)
{
    int *lowest = &reading->element->lowest_node;
    for (int i = 0; i < reading->node_count; i++)
        *lowest = min_int(*lowest, reading->nodes[i]);
    if (*lowest < -(INT_MAX - 2 * MAX_DOFS))
        return BAD_INPUT(reading->error, "%s: node %d is out of range", reading->source->name,
                         *lowest);
    for (int i = 0; i < reading->node_count; i++)
        if (reading->nodes[i] == 0)
            reading->nodes[i] = --*lowest;
    return NNM_OK;
}

/* Gives the nodes before position `end` their DOFs. */
static nnm_status add_labels(const struct reading *reading, const struct directions *directions,
                             int end)
{
    struct user_element *element = reading->element;
    for (int position = directions->from; position < end; position++) {
        for (int i = 0; i < directions->count; i++) {
            /* Each has a row of values to come. */
            if (element->dofs == MAX_DOFS || (size_t)element->dofs > reading->source->size)
                return BAD_INPUT(reading->error, "%s is cut off: export it again",
                                 reading->source->name);
            element->labels =
                pool_grow(reading->pool, element->labels, element->dofs, sizeof *element->labels);
            if (!element->labels)
                return NO_MEMORY(reading->error);
            element->labels[element->dofs++] =
                (struct dof_label){reading->nodes[position - 1], directions->values[i]};
        }
    }
    return NNM_OK;
}

/* The first line lists directions alone. Each later one opens with the position they start at. */
static nnm_status read_directions(const struct reading *reading, const char *line, int before,
                                  struct directions *directions)
{
    const char *at = line;
    *directions = (struct directions){.from = 1};
    bool sound = before == 0 || take_integer(&at, &directions->from);
    for (int value = 0; directions->count < MOST_NODE_DOFS && take_integer(&at, &value);) {
        directions->values[directions->count++] = value;
        sound &= value >= 0;
    }
    if (sound && is_line_end(at[strspn(at, GAPS)]) && directions->from > before &&
        directions->from <= reading->node_count)
        return NNM_OK;
    return BAD_TEXT(reading->source, line, reading->error, "expected %s",
                    before == 0 ? "the DOFs of the element's first node"
                                : "a later position in the element, and the DOFs from there on");
}

static bool holds_no_data(const char *line)
{
    const char *at = skip_blanks(line);
    return *at == '*' || is_line_end(*at);
}

static nnm_status read_labels(const struct reading *reading, const char *first)
{
    struct directions present = {0};
    for (const char *line = first; *line && !is_keyword_line(line); line = next_line(line)) {
        struct directions next;
        if (holds_no_data(line))
            continue;
        TRY(read_directions(reading, line, present.from, &next));
        TRY(add_labels(reading, &present, next.from));
        present = next;
    }
    TRY(add_labels(reading, &present, reading->node_count + 1));
    if (reading->element->dofs == 0)
        return BAD_TEXT(reading->source, first, reading->error, "the element lists no DOFs");
    return NNM_OK;
}

nnm_status user_element_read(const struct source *source, const char *line, struct pool *pool,
                             struct user_element *element, nnm_error *error)
{
    struct reading reading = {source, pool, element, .error = error};
    const char *count = after_parameter(line, "NODES=");
    *element = (struct user_element){.unsymmetric = after_parameter(line, "UNSYM") != NULL};
    if (!count || !take_integer(&count, &reading.node_count) || reading.node_count < 1 ||
        reading.node_count > MAX_DOFS || (size_t)reading.node_count > source->size)
        return BAD_TEXT(source, line, error, "expected NODES= and the number of nodes that follow");
    reading.nodes = TAKE(pool, int, reading.node_count);
    if (!reading.nodes)
        return NO_MEMORY(error);
    for (int i = 0; i < reading.node_count; i++)
        reading.nodes[i] = i + 1;
    const char *first = next_line(line);
    for (const char *at = first; *at && !is_keyword_line(at) && !element->names_nodes;
         at = next_line(at))
        if (after_keyword(at, "**ELEMENTNODES"))
            TRY(read_nodes(&reading, at));
    TRY(name_internal_nodes(&reading));
    return read_labels(&reading, first);
}
