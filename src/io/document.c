/* Building the tree from libyaml's events, which lets each bound act before it is passed. */
#include "io/document.h"

#include <yaml.h>

#include "base/bounds.h"
#include "base/decimal.h"
#include "base/word.h"

/* Longer text counts as several values, so that aliases cannot multiply it without bound. */
enum { LONGEST_KEY = 200 };

struct anchor {
    const char *name;
    struct node *node;
    long long weight; /* the nodes that it expands to */
};

struct builder {
    yaml_parser_t parser;
    yaml_event_t event;
    size_t previous_end; /* of the event before */
    const struct source *source;
    const char *file;
    struct pool *pool;
    long long weight; /* the nodes so far, with aliases expanded */
    int anchor_count;
    struct anchor *anchors;
    nnm_error *error;
};

static const char *syntax_hint(const yaml_parser_t *parser, const struct source *source)
{
    const char *line = source->text;
    for (size_t passed = 0; passed < parser->problem_mark.line; passed++)
        line = next_line(line);
    if (line[strspn(line, " ")] == '\t')
        return "indent with spaces, not tabs";
    if (strstr(parser->problem, "escape") || strstr(parser->problem, "hexdecimal"))
        return "write paths with '/', or in single quotes";
    if (!*line)
        return "a bracket or quote is left open, or the file is cut off";
    return "check the indentation and brackets, and quote any text that has a colon";
}

static nnm_status advance(struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    const struct source *source = builder->source;
    builder->previous_end = builder->event.end_mark.index;
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(&builder->parser, &builder->event))
        return NNM_OK;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
        return NO_MEMORY(builder->error);
    if (parser->error == YAML_READER_ERROR)
        return BAD_TEXT(source, source->text + parser->problem_offset, builder->error,
                        "%s: save the file as plain text", parser->problem);
    /* libyaml puts the end of the file on a line of its own. */
    const size_t last = source_line(source, source->text + source->size);
    const size_t line = parser->problem_mark.line < last ? parser->problem_mark.line + 1 : last;
    if (parser->context && parser->context_mark.line + 1 < line)
        return BAD_INPUT(builder->error, "%s:%zu: not valid YAML: %s %s from line %zu; %s",
                         source->name, line, parser->problem, parser->context,
                         parser->context_mark.line + 1, syntax_hint(parser, source));
    return BAD_INPUT(builder->error, "%s:%zu: not valid YAML: %s; %s", source->name, line,
                     parser->problem, syntax_hint(parser, source));
}

static const char *keep(struct builder *builder, const yaml_char_t *text)
{
    return pool_copy(builder->pool, text, strlen((const char *)text) + 1, 1);
}

static const struct node *repeated_key(const struct node *map, const struct node *key)
{
    for (int i = 0; map->keys && i < map->count; i++)
        if (same_word(map->keys[i]->text, key->text))
            return map->keys[i];
    return NULL;
}

static nnm_status check_key(const struct node *map, const struct node *key, nnm_error *error)
{
    if (key->kind != NODE_SCALAR || strlen(key->text) > LONGEST_KEY)
        return BAD_NODE(key, error, "a key must be a word");
    const struct node *first = repeated_key(map, key);
    if (first)
        return BAD_NODE(key, error, "duplicate key '%s', first given on line %d: keep one",
                        key->text, first->line);
    if (map->count == MAX_YAML_KEYS)
        return BAD_NODE(key, error, "a map may have %d keys at most", MAX_YAML_KEYS);
    return NNM_OK;
}

/* `<<: *other` lends a map the keys that it does not have itself. */
static nnm_status merge(struct builder *builder, struct node *map, const struct node *other)
{
    if (other->kind != NODE_MAP)
        return BAD_NODE(other, builder->error, "'<<' takes the alias of one map");
    for (int i = 0; i < other->count; i++) {
        if (repeated_key(map, other->keys[i]))
            continue;
        TRY(check_key(map, other->keys[i], builder->error));
        TRY(node_append(map, builder->pool, other->keys[i], other->items[i], builder->error));
    }
    return NNM_OK;
}

/* A map or list that is being read. */
struct level {
    struct node *node;
    const char *anchor;
    long long weight_before;
    const struct node *key, *lender;
    /* What tells [1,5, 2,5] from [1,5,2,5] and from [1, 5, 2, 5]. */
    int touching_run, longest_run;
    bool spaced, has_point;
};

static void note_spacing(struct level *level, const struct node *item, size_t gap)
{
    if (level->node->count > 0) {
        level->touching_run = gap == 1 && is_digit(*item->text) ? level->touching_run + 1 : 0;
        level->spaced |= gap > 1;
    }
    if (level->touching_run > level->longest_run)
        level->longest_run = level->touching_run;
    level->has_point |= item->kind != NODE_SCALAR || strchr(item->text, '.');
}

static nnm_status attach(struct builder *builder, struct level *level, struct node *item)
{
    const struct node *key = level->key;
    level->key = NULL;
    if (level->node->kind == NODE_LIST)
        note_spacing(level, item, builder->event.start_mark.index - builder->previous_end);
    if (level->node->kind == NODE_MAP && !key) {
        level->key = item;
        return check_key(level->node, item, builder->error);
    }
    if (key && same_word(key->text, "<<")) {
        if (level->lender)
            return BAD_NODE(key, builder->error, "duplicate key '<<': keep one");
        level->lender = item;
        return NNM_OK;
    }
    return node_append(level->node, builder->pool, key, item, builder->error);
}

/* Anchors count from when their node is complete, so no node can contain itself. */
static nnm_status close_level(struct builder *builder, const struct level *level)
{
    if (level->lender)
        TRY(merge(builder, level->node, level->lender));
    if (level->longest_run == 1 && level->spaced && !level->has_point)
        return BAD_NODE(level->node, builder->error,
                        "this list may have decimal commas: write 1.5 for 1,5, or put a space "
                        "after every comma");
    if (!level->anchor)
        return NNM_OK;
    if (builder->anchor_count == MAX_YAML_ANCHORS)
        return BAD_NODE(level->node, builder->error, "a file may have %d anchors at most",
                        MAX_YAML_ANCHORS);
    builder->anchors[builder->anchor_count++] =
        (struct anchor){level->anchor, level->node, builder->weight - level->weight_before};
    return NNM_OK;
}

static nnm_status follow_alias(struct builder *builder, const struct node *here,
                               struct level *level)
{
    const char *name = (const char *)builder->event.data.alias.anchor;
    for (int i = builder->anchor_count - 1; i >= 0; i--) {
        if (strcmp(builder->anchors[i].name, name) == 0) {
            level->node = builder->anchors[i].node;
            builder->weight += builder->anchors[i].weight;
            return NNM_OK;
        }
    }
    return BAD_NODE(here, builder->error, "the alias *%s needs an anchor &%s that ends before it",
                    name, name);
}

static nnm_status create_node(struct builder *builder, struct node node, struct level *level)
{
    const yaml_event_t *event = &builder->event;
    const yaml_char_t *anchor = NULL;
    size_t length = 0;
    if (event->type == YAML_SCALAR_EVENT) {
        anchor = event->data.scalar.anchor;
        length = event->data.scalar.length;
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        anchor = event->data.sequence_start.anchor;
        node.kind = NODE_LIST;
    } else {
        anchor = event->data.mapping_start.anchor;
        node.kind = NODE_MAP;
    }
    level->anchor = anchor ? keep(builder, anchor) : NULL;
    /* The text shares the node's block, which halves the memory of a long file. */
    level->node = pool_take(builder->pool, sizeof node + length + 1, 1);
    if (!level->node || builder->pool->failed)
        return NO_MEMORY(builder->error);
    if (length > 0)
        node.text = memcpy(level->node + 1, event->data.scalar.value, length);
    *level->node = node;
    builder->weight += 1 + (long long)(length / LONGEST_KEY);
    return NNM_OK;
}

static nnm_status open_level(struct builder *builder, int depth, struct level *level)
{
    const struct node here = {NODE_SCALAR, (int)builder->event.start_mark.line + 1, builder->file,
                              .text = ""};
    if (depth == MAX_YAML_DEPTH)
        return BAD_NODE(&here, builder->error, "lists and maps may be nested %d deep at most",
                        MAX_YAML_DEPTH);
    *level = (struct level){.weight_before = builder->weight};
    TRY(builder->event.type == YAML_ALIAS_EVENT ? follow_alias(builder, &here, level)
                                                : create_node(builder, here, level));
    if (builder->weight > MAX_YAML_VALUES)
        return BAD_NODE(&here, builder->error,
                        "a file may have %d values at most, with its aliases expanded: keep large "
                        "matrices in files of their own",
                        MAX_YAML_VALUES);
    return NNM_OK;
}

static nnm_status build_tree(struct builder *builder, struct node **root)
{
    struct level levels[MAX_YAML_DEPTH + 1];
    for (int depth = 0;;) {
        TRY(advance(builder));
        const yaml_event_type_t type = builder->event.type;
        if (depth > 0 && (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT))
            depth--;
        else
            TRY(open_level(builder, depth, &levels[depth]));
        if (type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT) {
            depth++;
            continue;
        }
        TRY(close_level(builder, &levels[depth]));
        if (depth == 0) {
            *root = levels[0].node;
            return NNM_OK;
        }
        TRY(attach(builder, &levels[depth - 1], levels[depth].node));
    }
}

/* A last `---` opens an empty document, which is harmless. */
static nnm_status build_only_document(struct builder *builder, struct node **root)
{
    *root = NULL;
    do {
        TRY(advance(builder));
        struct node *node = NULL;
        if (builder->event.type == YAML_DOCUMENT_START_EVENT)
            TRY(build_tree(builder, &node));
        if (!node || (node->kind == NODE_SCALAR && !*node->text))
            continue;
        if (*root)
            return BAD_NODE(node, builder->error,
                            "a second document starts here: remove the '---'");
        *root = node;
    } while (builder->event.type != YAML_STREAM_END_EVENT);
    return *root ? NNM_OK : BAD_INPUT(builder->error, "%s: the file is empty", builder->file);
}

nnm_status document_parse(const struct source *source, struct pool *pool, struct node **root,
                          nnm_error *error)
{
    struct builder builder = {
        .source = source,
        .file = pool_copy(pool, source->name, strlen(source->name) + 1, 1),
        .pool = pool,
        .anchors = TAKE(pool, struct anchor, MAX_YAML_ANCHORS),
        .error = error,
    };
    if (pool->failed || !yaml_parser_initialize(&builder.parser))
        return NO_MEMORY(error);
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)source->text,
                                 source->size);
    const nnm_status status = build_only_document(&builder, root);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    return status;
}
