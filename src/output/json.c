/* The JSON document of docs/commands.md. */
#include <math.h>

#include "output/abridge.h"
#include "output/formats.h"
#include "output/json_orbit.h"
#include "output/json_sketch.h"

static void put_range(struct stream *stream, const char *name, const struct range *range)
{
    if (range->ends == 2)
        stream_numbers(stream, name, 2, (const double[]){range->from, range->to});
    else
        stream_number(stream, name, range->ends ? range->from : NAN);
}

static void put_setting(struct stream *stream, const struct option *option, const void *field)
{
    const int *integer = field;
    const struct number_list *list = field;
    char word[OPTION_WORD_SIZE];
    switch (option->kind) {
    case OPTION_SWITCH:
        stream_boolean(stream, option->name, *(const bool *)field);
        break;
    case OPTION_INTEGER:
        stream_number(stream, option->name, *integer < option->low ? NAN : (double)*integer);
        break;
    case OPTION_REAL:
        stream_number(stream, option->name, *(const double *)field);
        break;
    case OPTION_CHOICE:
        stream_text(stream, option->name, option_word(option, *integer, word) ? word : NULL);
        break;
    case OPTION_RANGE:
        put_range(stream, option->name, field);
        break;
    case OPTION_LIST:
    case OPTION_INTEGERS:
        stream_numbers(stream, option->name, list->count, list->values);
        break;
    }
}

static void put_settings(struct stream *stream, const nnm_result *result)
{
    stream_open(stream, "settings", '{');
    for (int i = 0; i < nnm_option_count(); i++)
        if (nnm_option_applies(i, result->analysis))
            put_setting(stream, option_at(i),
                        (const char *)&result->options + option_at(i)->offset);
    stream_close(stream, '}');
}

static void put_unsolved(struct stream *stream, const nnm_result *result)
{
    stream_open(stream, "unsolved", '[');
    for (int i = 0; i < result->unsolved_count; i++) {
        stream_open(stream, NULL, '{');
        stream_number(stream, "branch", result->unsolved[i].branch);
        stream_text(stream, "column", result->unsolved[i].column);
        stream_number(stream, "from", result->unsolved[i].from);
        stream_number(stream, "to", result->unsolved[i].to);
        if (result->unsolved[i].part > 0)
            stream_number(stream, "part", result->unsolved[i].part);
        stream_close(stream, '}');
    }
    stream_close(stream, ']');
}

void put_trend(struct stream *stream, const nnm_result *result)
{
    static const char *const KEYS[] = {"energy", "amplitude", "omega", "frequency", "epsilon"};
    stream_open(stream, "trend", '[');
    for (int i = 0; i < result->trend_count; i++) {
        const struct trend_point *point = &result->trend[i];
        stream_open(stream, NULL, '{');
        for (size_t k = 0; k < sizeof KEYS / sizeof *KEYS; k++)
            stream_number(stream, KEYS[k], trend_value(point, KEYS[k]));
        stream_boolean(stream, "resumes", point->resumes);
        if (point->part > 0)
            stream_number(stream, "part", point->part);
        stream_close(stream, '}');
    }
    stream_close(stream, ']');
}

void put_columns(struct stream *stream, const nnm_result *result)
{
    stream_open(stream, "columns", '[');
    for (int i = 0; i < result->column_count; i++)
        stream_text(stream, NULL, result->columns[i].name);
    stream_close(stream, ']');
}

static void put_head(struct stream *stream, const nnm_result *result,
                     const struct abridgement *abridgement)
{
    stream_number(stream, "format", JSON_FORMAT);
    stream_text(stream, "nnm_version", nnm_version());
    stream_text(stream, "analysis", result->analysis);
    stream_text(stream, "model", result->model->name);
    if (*result->observed)
        stream_text(stream, "observed_name", result->observed);
    if (result->reduced)
        stream_text(stream, "reduced", result->reduced);
    put_settings(stream, result);
    stream_open(stream, "facts", '{');
    for (const struct named_numbers *fact = result->facts; fact; fact = fact->next)
        stream_number(stream, fact->name, fact->values[0]);
    stream_close(stream, '}');
    stream_open(stream, "notes", '[');
    for (int i = 0; i < result->note_count; i++)
        stream_text(stream, NULL, result->notes[i]);
    if (*abridgement->note)
        stream_text(stream, NULL, abridgement->note);
    stream_close(stream, ']');
    put_unsolved(stream, result);
    put_trend(stream, result);
    put_columns(stream, result);
}

static nnm_status put_point(struct stream *stream, const nnm_result *result, int row,
                            const struct abridgement *abridgement, nnm_error *error)
{
    stream_open(stream, NULL, '{');
    const union cell *cells = result_cells(result, row);
    for (int i = 0; i < result->column_count; i++) {
        if (result->columns[i].kind == COLUMN_TEXT)
            stream_text(stream, result->columns[i].name, cells[i].text);
        else
            stream_number(stream, result->columns[i].name, cells[i].number);
    }
    for (const struct named_numbers *list = result->rows[row].lists; list; list = list->next)
        stream_numbers(stream, list->name, list->count, list->values);
    TRY(put_coefficients(stream, result, row, abridged_harmonics(abridgement, row), error));
    stream_close(stream, '}');
    return stream->out_of_memory ? NO_MEMORY(error) : NNM_OK;
}

nnm_status write_json(const nnm_result *result, FILE *stream, nnm_error *error)
{
    TRY(check_recorded(result, error));
    const struct abridgement abridgement = abridge(result);
    struct stream document = {.file = stream};
    stream_open(&document, NULL, '{');
    put_head(&document, result, &abridgement);
    TRY(put_sketch(&document, result, error));
    stream_open(&document, "points", '[');
    for (int row = 0; row < result->row_count && !ferror(stream); row++)
        TRY(put_point(&document, result, row, &abridgement, error));
    stream_close(&document, ']');
    stream_close(&document, '}');
    return document.out_of_memory ? NO_MEMORY(error) : NNM_OK;
}
