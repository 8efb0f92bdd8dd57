/* Setting options by name. */
#include "base/options.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/maths.h"
#include "base/shortest.h"
#include "base/word.h"

enum { MAX_OPTIONS = 64 };

_Static_assert(sizeof(enum method) == sizeof(int) && sizeof(enum drive_kind) == sizeof(int),
               "a choice is stored as an int");

static nnm_status check_bounds(const struct option *option, double value, nnm_error *error)
{
    if (value >= option->low && value <= option->high)
        return NNM_OK;
    if (option->low == DBL_MIN && value > option->high)
        return BAD_INPUT(error, "must be at most %g, not %.15g", option->high, value);
    if (option->low == DBL_MIN)
        return BAD_INPUT(error, "must be positive, not %.15g", value);
    if (option->high == DBL_MAX)
        return BAD_INPUT(error, "must be at least %g, not %.15g", option->low, value);
    return BAD_INPUT(error, "must be from %.15g to %.15g, not %.15g", option->low, option->high,
                     value);
}

/* Reads from 1 to `room` numbers with `separator` between them. */
static nnm_status read_numbers(const struct option *option, const char *text, char separator,
                               int room, struct number_list *list, nnm_error *error)
{
    const bool whole = option->kind == OPTION_INTEGER || option->kind == OPTION_INTEGERS;
    const char *several = separator == ':' ? " or a range A:B" : " or several, joined by commas";
    const char *next = text;
    for (list->count = 0; list->count < room;) {
        double value = 0;
        const char *end = decimal_scan(next + strspn(next, " "), '.', &value);
        if (end)
            end += strspn(end, " ");
        if (end && *end == ',' && is_digit(end[1]) && !whole && (room == 1 || separator != ','))
            return BAD_INPUT(error, "cannot be '%s': write numbers with a decimal point%s", text,
                             room == 1 ? "" : ", and a range as A:B");
        if (!end || (whole && value != floor(value)) || (*end && (room == 1 || *end != separator)))
            return BAD_INPUT(error, "takes a %snumber%s, not '%s'", whole ? "whole " : "",
                             room == 1 ? "" : several, text);
        TRY(check_bounds(option, value, error));
        list->values[list->count++] = value;
        if (!*end)
            return NNM_OK;
        next = end + 1;
    }
    return BAD_INPUT(error, "takes at most %d numbers, not '%s'", room, text);
}

static nnm_status read_switch(const char *text, bool *field, nnm_error *error)
{
    static const char *const WORDS[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++) {
        if (same_word(text, WORDS[i])) {
            *field = i % 2;
            return NNM_OK;
        }
    }
    return BAD_INPUT(error, "is true or false, not '%s'", text);
}

static nnm_status read_choice(const struct option *option, const char *text, int *field,
                              nnm_error *error)
{
    char word[OPTION_WORD_SIZE];
    for (int i = 0; option_word(option, i, word); i++) {
        if (same_word(text, word)) {
            *field = i;
            return NNM_OK;
        }
    }
    return BAD_INPUT(error, "is one of %s, not '%s'", option->value, text);
}

static nnm_status read_range(const struct option *option, const char *text, struct range *field,
                             nnm_error *error)
{
    struct number_list ends;
    TRY(read_numbers(option, text, ':', 2, &ends, error));
    if (ends.count == 2 && ends.values[0] == ends.values[1])
        return BAD_INPUT(error, "has the empty range %s; give two different ends", text);
    *field = (struct range){ends.count, ends.values[0], ends.values[ends.count - 1]};
    return NNM_OK;
}

static nnm_status read_value(const struct option *option, const char *text, void *field,
                             nnm_error *error)
{
    struct number_list list = {0};
    switch (option->kind) {
    case OPTION_SWITCH:
        return read_switch(text, field, error);
    case OPTION_CHOICE:
        return read_choice(option, text, field, error);
    case OPTION_RANGE:
        return read_range(option, text, field, error);
    case OPTION_INTEGER:
        TRY(read_numbers(option, text, ',', 1, &list, error));
        *(int *)field = (int)list.values[0];
        break;
    case OPTION_REAL:
        TRY(read_numbers(option, text, ',', 1, &list, error));
        *(double *)field = list.values[0];
        break;
    case OPTION_LIST:
    case OPTION_INTEGERS:
        TRY(read_numbers(option, text, ',', MAX_LIST, &list, error));
        *(struct number_list *)field = list;
        break;
    }
    return NNM_OK;
}

static void unset(enum option_kind kind, void *field)
{
    if (kind == OPTION_SWITCH)
        *(bool *)field = false;
    else if (kind == OPTION_REAL)
        *(double *)field = NAN;
    else if (kind == OPTION_RANGE)
        *(struct range *)field = (struct range){0};
    else if (kind == OPTION_INTEGER || kind == OPTION_CHOICE)
        *(int *)field = 0;
    else
        *(struct number_list *)field = (struct number_list){0};
}

void options_unset(struct nnm_options *options, const char *name)
{
    for (int i = 0; i < nnm_option_count(); i++)
        if (strcmp(nnm_option_name(i), name) == 0)
            unset(option_at(i)->kind, (char *)options + option_at(i)->offset);
}

bool options_given(const struct nnm_options *options, const char *name)
{
    for (int i = 0; i < nnm_option_count(); i++)
        if (strcmp(nnm_option_name(i), name) == 0)
            return options->given >> i & 1;
    return false;
}

static nnm_status assign(nnm_options *options, const struct option *option, const char *text,
                         nnm_error *error)
{
    void *field = (char *)options + option->offset;
    if (!text && !option->initial) {
        unset(option->kind, field);
        return NNM_OK;
    }
    const nnm_status status = read_value(option, text ? text : option->initial, field, error);
    if (status != NNM_OK)
        error_prefix(error, "%s ", option->name);
    return status;
}

struct nnm_options options_default(void)
{
    struct nnm_options options = {0};
    for (int i = 0; i < nnm_option_count(); i++)
        assign(&options, option_at(i), NULL, NULL);
    return options;
}

nnm_options *nnm_options_new(void)
{
    nnm_options *options = malloc(sizeof *options);
    if (options)
        *options = options_default();
    return options;
}

void nnm_options_free(nnm_options *options)
{
    free(options);
}

nnm_status nnm_options_set(nnm_options *options, const char *name, const char *value,
                           nnm_error *error)
{
    if (!options)
        return NO_MEMORY(error);
    const char *names[MAX_OPTIONS];
    const int count = min_int(nnm_option_count(), MAX_OPTIONS);
    for (int i = 0; i < count; i++) {
        names[i] = nnm_option_name(i);
        if (!same_word(name, names[i]))
            continue;
        TRY(assign(options, option_at(i), value, error));
        const uint64_t bit = (uint64_t)1 << i;
        options->given = value ? options->given | bit : options->given & ~bit;
        return NNM_OK;
    }
    const char *nearest = nnm_nearest_word(name, count, names);
    if (nearest)
        return BAD_INPUT(error, "unknown option '%s'; did you mean '%s'?", name, nearest);
    return BAD_INPUT(error, "unknown option '%s'", name);
}

nnm_status nnm_options_set_number(nnm_options *options, const char *name, double value,
                                  nnm_error *error)
{
    char text[SHORTEST_SIZE];
    shortest_format(value, text);
    return nnm_options_set(options, name, text, error);
}

nnm_status nnm_options_set_range(nnm_options *options, const char *name, double from, double to,
                                 nnm_error *error)
{
    char text[2 * SHORTEST_SIZE];
    const int length = shortest_format(from, text);
    text[length] = ':';
    shortest_format(to, text + length + 1);
    return nnm_options_set(options, name, text, error);
}

void nnm_options_set_progress(nnm_options *options, nnm_progress_function *progress, void *context)
{
    if (options)
        options->progress = (struct progress){progress, context};
}
