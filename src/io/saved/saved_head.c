/* What a saved result says of itself: its columns, settings, facts, notes and trend. */
#include <string.h>

#include "base/bounds.h"
#include "base/shortest.h"
#include "io/saved/parts.h"

static nnm_status check_members(const json_t *document, nnm_error *error)
{
    static const struct {
        const char *key;
        json_type type;
        bool required;
    } MEMBERS[] = {{"analysis", JSON_STRING, true},  {"columns", JSON_ARRAY, true},
                   {"points", JSON_ARRAY, true},     {"model", JSON_STRING, false},
                   {"settings", JSON_OBJECT, false}, {"facts", JSON_OBJECT, false},
                   {"notes", JSON_ARRAY, false},     {"unsolved", JSON_ARRAY, false},
                   {"trend", JSON_ARRAY, false},     {"observed_name", JSON_STRING, false},
                   {"reduced", JSON_STRING, false}};
    for (size_t i = 0; i < sizeof MEMBERS / sizeof *MEMBERS; i++) {
        const json_t *value = json_object_get(document, MEMBERS[i].key);
        const json_type type = MEMBERS[i].type;
        if (!value && MEMBERS[i].required)
            return BAD_INPUT(error, "the result has no '%s'", MEMBERS[i].key);
        if (value && json_typeof(value) != type)
            return BAD_INPUT(error, "'%s' must be %s", MEMBERS[i].key,
                             type == JSON_STRING  ? "text"
                             : type == JSON_ARRAY ? "a list"
                                                  : "an object");
    }
    return NNM_OK;
}

/* JSON does not tell whole numbers from others, so the cells do. */
static enum column_kind kind_of(const json_t *points, const char *name)
{
    for (size_t row = 0; row < json_array_size(points); row++) {
        const json_t *cell = json_object_get(json_array_get(points, row), name);
        int whole = 0;
        if (json_is_string(cell))
            return COLUMN_TEXT;
        if (!read_index(cell, &whole))
            return COLUMN_REAL;
    }
    return COLUMN_INTEGER;
}

static nnm_status read_columns(const json_t *document, struct column *columns, int *count,
                               nnm_error *error)
{
    const json_t *names = json_object_get(document, "columns");
    if (json_array_size(names) < 1 || json_array_size(names) > MAX_RESULT_NAMES)
        return BAD_INPUT(error, "'columns' must hold from 1 to %d names", MAX_RESULT_NAMES);
    *count = (int)json_array_size(names);
    for (int i = 0; i < *count; i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (!name || strcmp(name, "coefficients") == 0)
            return BAD_INPUT(error, "entry %d of 'columns' is not the name of a column", i + 1);
        for (int j = 0; j < i; j++)
            if (strcmp(name, columns[j].name) == 0)
                return BAD_INPUT(error, "'columns' has '%s' twice", name);
        columns[i] =
            (struct column){name, kind_of(json_object_get(document, "points"), name), false};
    }
    return NNM_OK;
}

enum { SETTING_SIZE = (MAX_LIST + 1) * SHORTEST_SIZE };

/* As on the command line, so that the option's own checks apply. NULL if it cannot be a setting. */
static const char *spell(const json_t *value, char separator, char text[SETTING_SIZE])
{
    if (json_is_string(value))
        return json_string_value(value);
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    const size_t count = json_is_array(value) ? json_array_size(value) : 1;
    int used = 0;
    for (size_t i = 0; i < count; i++) {
        const json_t *number = json_is_array(value) ? json_array_get(value, i) : value;
        if (!json_is_number(number) || i == MAX_LIST)
            return NULL;
        if (i > 0)
            text[used++] = separator;
        used += shortest_format(json_number_value(number), text + used);
    }
    return text;
}

static nnm_status read_settings(const json_t *settings, nnm_options *options, nnm_error *error)
{
    for (int i = 0; i < nnm_option_count(); i++) {
        const struct option *option = option_at(i);
        const json_t *value = json_object_get(settings, option->name);
        if (!value || json_is_null(value) || (json_is_array(value) && json_array_size(value) == 0))
            continue;
        char room[SETTING_SIZE];
        const char *text = spell(value, option->kind == OPTION_RANGE ? ':' : ',', room);
        if (!text)
            return BAD_INPUT(error, "the setting %s is not a value that it can have", option->name);
        const nnm_status status = nnm_options_set(options, option->name, text, error);
        if (status != NNM_OK) {
            error_prefix(error, "the setting ");
            return status;
        }
    }
    return NNM_OK;
}

static nnm_status read_facts(json_t *facts, nnm_result *result, nnm_error *error)
{
    if (json_object_size(facts) > MAX_RESULT_NAMES)
        return BAD_INPUT(error, "there are more than %d facts", MAX_RESULT_NAMES);
    for (void *at = json_object_iter(facts); at; at = json_object_iter_next(facts, at)) {
        double number = NAN;
        if (!read_number(json_object_iter_value(at), &number))
            return BAD_INPUT(error, "the fact '%s' must be a number", json_object_iter_key(at));
        TRY(result_add_fact(result, json_object_iter_key(at), number, error));
    }
    return NNM_OK;
}

static nnm_status read_notes(const json_t *notes, nnm_result *result, nnm_error *error)
{
    for (size_t i = 0; i < json_array_size(notes); i++) {
        const char *note = json_string_value(json_array_get(notes, i));
        if (!note)
            return BAD_INPUT(error, "note %zu must be text", i + 1);
        TRY(result_add_note(result, error, "%s", note));
    }
    return NNM_OK;
}

static nnm_status read_part(const json_t *saved, const char *list, size_t entry, int *part,
                            nnm_error *error)
{
    const json_t *value = json_object_get(saved, "part");
    if (value && !read_index(value, part))
        return BAD_INPUT(error, "the part of entry %zu of '%s' must count from 1", entry + 1, list);
    return NNM_OK;
}

static nnm_status read_unsolved(const json_t *ranges, nnm_result *result, nnm_error *error)
{
    for (size_t i = 0; i < json_array_size(ranges); i++) {
        const json_t *saved = json_array_get(ranges, i);
        struct unsolved range = {.column = json_string_value(json_object_get(saved, "column"))};
        if (!range.column || !read_index(json_object_get(saved, "branch"), &range.branch) ||
            !read_number(json_object_get(saved, "from"), &range.from) ||
            !read_number(json_object_get(saved, "to"), &range.to))
            return BAD_INPUT(error, "entry %zu of 'unsolved' needs branch, column, from and to",
                             i + 1);
        TRY(read_part(saved, "unsolved", i, &range.part, error));
        TRY(result_add_unsolved(result, range, error));
    }
    return NNM_OK;
}

static nnm_status read_trend(const json_t *points, nnm_result *result, nnm_error *error)
{
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *saved = json_array_get(points, i);
        const json_t *resumes = json_object_get(saved, "resumes");
        struct trend_point point = {.resumes = json_is_true(resumes)};
        if (!read_number(json_object_get(saved, "energy"), &point.energy) ||
            !read_number(json_object_get(saved, "amplitude"), &point.amplitude) ||
            !read_number(json_object_get(saved, "omega"), &point.omega) ||
            !read_number(json_object_get(saved, "epsilon"), &point.epsilon) ||
            !json_is_boolean(resumes))
            return BAD_INPUT(
                error, "entry %zu of 'trend' needs energy, amplitude, omega, epsilon and resumes",
                i + 1);
        TRY(read_part(saved, "trend", i, &point.part, error));
        TRY(result_add_trend(result, point, error));
    }
    return NNM_OK;
}

static nnm_status make_result(const json_t *document, nnm_result **result, nnm_error *error)
{
    struct column columns[MAX_RESULT_NAMES];
    int count = 0;
    TRY(read_columns(document, columns, &count, error));
    nnm_model *model = nnm_model_new();
    const char *name = json_string_value(json_object_get(document, "model"));
    const char *analysis = json_string_value(json_object_get(document, "analysis"));
    if (model && nnm_model_set_name(model, name, error) == NNM_OK)
        *result = result_new(analysis, model, NULL, count, columns);
    nnm_model_free(model);
    return *result ? NNM_OK : NO_MEMORY(error);
}

static nnm_status read_names(const json_t *document, nnm_result *result, nnm_error *error)
{
    const char *observed = json_string_value(json_object_get(document, "observed_name"));
    const char *reduced = json_string_value(json_object_get(document, "reduced"));
    if (reduced && result_column(result, reduced) < 0)
        return BAD_INPUT(error, "'reduced' must name one of the columns");
    result->reduced = reduced ? result->columns[result_column(result, reduced)].name : NULL;
    return observed ? result_name_observed(result, observed, error) : NNM_OK;
}

nnm_status read_saved_head(json_t *document, nnm_result **result, nnm_error *error)
{
    TRY(check_members(document, error));
    TRY(make_result(document, result, error));
    TRY(read_names(document, *result, error));
    TRY(read_settings(json_object_get(document, "settings"), &(*result)->options, error));
    TRY(read_facts(json_object_get(document, "facts"), *result, error));
    TRY(read_notes(json_object_get(document, "notes"), *result, error));
    TRY(read_unsolved(json_object_get(document, "unsolved"), *result, error));
    return read_trend(json_object_get(document, "trend"), *result, error);
}
