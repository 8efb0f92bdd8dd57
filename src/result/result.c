#include "result/result.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/maths.h"
#include "base/text.h"
#include "result/storage.h"

static char *copy_text(struct pool *pool, const char *text)
{
    return pool_copy(pool, text, strlen(text) + 1, 1);
}

nnm_result *result_new(const char *analysis, nnm_model *model, const struct nnm_options *options,
                       int column_count, const struct column *columns)
{
    nnm_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    result->analysis = copy_text(&result->pool, analysis);
    result->observed = "";
    result->options = options ? *options : options_default();
    result->options.progress = (struct progress){0};
    result->column_count = column_count;
    result->columns = pool_copy(&result->pool, columns, column_count, sizeof *columns);
    for (int i = 0; result->columns && i < column_count; i++)
        result->columns[i].name = copy_text(&result->pool, columns[i].name);
    if (result->pool.failed) {
        nnm_result_free(result);
        return NULL;
    }
    result->model = model_retain(model);
    return result;
}

static void release_orbit(nnm_orbit *orbit)
{
    if (orbit)
        ((struct orbit_handle *)orbit)->release(orbit);
}

void nnm_result_free(nnm_result *result)
{
    if (!result)
        return;
    for (int i = 0; i < result->row_count; i++)
        release_orbit(result->rows[i].orbit);
    nnm_model_free(result->model);
    free(result->rows);
    free(result->cells);
    pool_release(&result->pool);
    free(result);
}

static bool make_room_for_row(nnm_result *result)
{
    if (result->row_count < result->row_room)
        return true;
    if (result->row_room > INT_MAX / 4)
        return false;
    const int room = 2 * result->row_room + 16;
    struct row *rows = realloc(result->rows, room * sizeof *rows);
    if (!rows)
        return false;
    result->rows = rows;
    union cell *cells = realloc(result->cells, (size_t)room * result->column_count * sizeof *cells);
    if (!cells)
        return false;
    result->cells = cells;
    result->row_room = room;
    return true;
}

nnm_status result_add_row(nnm_result *result, nnm_orbit *orbit, nnm_error *error)
{
    if (!make_room_for_row(result)) {
        release_orbit(orbit);
        return NO_MEMORY(error);
    }
    union cell *cells = result_cells(result, result->row_count);
    for (int i = 0; i < result->column_count; i++) {
        if (result->columns[i].kind == COLUMN_TEXT)
            cells[i].text = "";
        else
            cells[i].number = NAN;
    }
    result->rows[result->row_count++] = (struct row){.orbit = orbit};
    return NNM_OK;
}

int result_column(const nnm_result *result, const char *name)
{
    for (int i = 0; i < result->column_count; i++)
        if (*result->columns[i].name == *name && strcmp(result->columns[i].name, name) == 0)
            return i;
    return -1;
}

/* `mode` counts among them. The analysis's other columns start with `branch`, or else `omega`. */
int result_varied_end(const nnm_result *result)
{
    const int branch = result_column(result, "branch");
    if (result_column(result, "case") != 0)
        return 0;
    return branch > 0 ? branch : max_int(result_column(result, "omega"), 1);
}

/* NULL unless there is such a cell, of text or of a number as asked. */
static union cell *find_cell(const nnm_result *result, int row, const char *column, bool text)
{
    const int i = row >= 0 && row < nnm_result_rows(result) ? result_column(result, column) : -1;
    return i >= 0 && (result->columns[i].kind == COLUMN_TEXT) == text
               ? result_cells(result, row) + i
               : NULL;
}

void result_set(nnm_result *result, int row, const char *column, double value)
{
    union cell *cell = find_cell(result, row, column, false);
    if (cell)
        cell->number = value;
}

void result_show(nnm_result *result, const char *column)
{
    for (int i = 0; i < result->column_count; i++)
        if (strcmp(result->columns[i].name, column) == 0)
            result->columns[i].detail = false;
}

nnm_status result_add_text(nnm_result *result, int row, const char *column, const char *text,
                           nnm_error *error)
{
    union cell *cell = find_cell(result, row, column, true);
    if (!cell || !*text)
        return NNM_OK;
    const size_t size = strlen(cell->text) + strlen(text) + 2;
    char *joined = TAKE(&result->pool, char, size);
    if (!joined)
        return NO_MEMORY(error);
    snprintf(joined, size, "%s%s%s", cell->text, *cell->text ? ";" : "", text);
    cell->text = joined;
    return NNM_OK;
}

static bool make_room_for_note(nnm_result *result)
{
    if (result->note_count < result->note_room)
        return true;
    const int room = 2 * result->note_room + 4;
    const char **notes = TAKE(&result->pool, const char *, room);
    if (!notes)
        return false;
    for (int i = 0; i < result->note_count; i++)
        notes[i] = result->notes[i];
    result->notes = notes;
    result->note_room = room;
    return true;
}

nnm_status result_add_note(nnm_result *result, nnm_error *error, const char *format, ...)
{
    char text[2 * sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    text_format(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *note = copy_text(&result->pool, text);
    if (!note || !make_room_for_note(result))
        return NO_MEMORY(error);
    result->notes[result->note_count++] = note;
    return NNM_OK;
}

nnm_status result_add_unsolved(nnm_result *result, struct unsolved range, nnm_error *error)
{
    struct unsolved *ranges =
        pool_grow(&result->pool, result->unsolved, result->unsolved_count, sizeof range);
    range.column = copy_text(&result->pool, range.column);
    if (!ranges || !range.column)
        return NO_MEMORY(error);
    result->unsolved = ranges;
    ranges[result->unsolved_count++] = range;
    return NNM_OK;
}

nnm_status result_add_trend(nnm_result *result, struct trend_point point, nnm_error *error)
{
    struct trend_point *points =
        pool_grow(&result->pool, result->trend, result->trend_count, sizeof point);
    if (!points)
        return NO_MEMORY(error);
    result->trend = points;
    points[result->trend_count++] = point;
    return NNM_OK;
}

double trend_value(const struct trend_point *point, const char *column)
{
    const struct {
        const char *column;
        double value;
    } quantities[] = {{"energy", point->energy},
                      {"amplitude", point->amplitude},
                      {"omega", point->omega},
                      {"frequency", point->omega / (2 * PI)},
                      {"epsilon", point->epsilon}};
    for (size_t i = 0; i < sizeof quantities / sizeof *quantities; i++)
        if (strcmp(column, quantities[i].column) == 0)
            return quantities[i].value;
    return NAN;
}

/* Appends to the chain, or takes the place of its entry of the same name. */
static nnm_status put_numbers(struct pool *pool, struct named_numbers **chain, const char *name,
                              int count, const double *values, nnm_error *error)
{
    const size_t head = sizeof(struct named_numbers) + count * sizeof *values;
    const size_t name_size = strlen(name) + 1;
    struct named_numbers *entry = pool_take(pool, 1, head + name_size);
    if (!entry)
        return NO_MEMORY(error);
    entry->name = memcpy((char *)entry + head, name, name_size);
    entry->count = count;
    for (int i = 0; i < count; i++)
        entry->values[i] = values[i];
    while (*chain && strcmp((*chain)->name, name) != 0)
        chain = &(*chain)->next;
    entry->next = *chain ? (*chain)->next : NULL;
    *chain = entry;
    return NNM_OK;
}

nnm_status result_add_fact(nnm_result *result, const char *name, double value, nnm_error *error)
{
    return put_numbers(&result->pool, &result->facts, name, 1, &value, error);
}

nnm_status result_name_observed(nnm_result *result, const char *name, nnm_error *error)
{
    const char *copy = copy_text(&result->pool, name);
    if (!copy)
        return NO_MEMORY(error);
    result->observed = copy;
    return NNM_OK;
}

const char *nnm_result_observed(const nnm_result *result)
{
    return result ? result->observed : "";
}

nnm_status result_add_list(nnm_result *result, int row, const char *name, int count,
                           const double *values, nnm_error *error)
{
    return put_numbers(&result->pool, &result->rows[row].lists, name, count, values, error);
}

int nnm_result_rows(const nnm_result *result)
{
    return result ? result->row_count : 0;
}

int nnm_result_columns(const nnm_result *result)
{
    return result ? result->column_count : 0;
}

const char *nnm_result_column_name(const nnm_result *result, int column)
{
    return column >= 0 && column < nnm_result_columns(result) ? result->columns[column].name : NULL;
}

int nnm_result_column_is_integer(const nnm_result *result, int column)
{
    return nnm_result_column_name(result, column) && result->columns[column].kind == COLUMN_INTEGER;
}

double nnm_result_value(const nnm_result *result, int row, const char *column)
{
    const union cell *cell = find_cell(result, row, column, false);
    return cell ? cell->number : NAN;
}

const char *nnm_result_text(const nnm_result *result, int row, const char *column)
{
    const union cell *cell = find_cell(result, row, column, true);
    return cell ? cell->text : NULL;
}

static const struct named_numbers *find_numbers(const struct named_numbers *chain, const char *name)
{
    while (chain && strcmp(chain->name, name) != 0)
        chain = chain->next;
    return chain;
}

double nnm_result_fact(const nnm_result *result, const char *name)
{
    const struct named_numbers *fact = result ? find_numbers(result->facts, name) : NULL;
    return fact ? fact->values[0] : NAN;
}

const double *nnm_result_list(const nnm_result *result, int row, const char *name, int *count)
{
    const bool exists = row >= 0 && row < nnm_result_rows(result);
    const struct named_numbers *list = exists ? find_numbers(result->rows[row].lists, name) : NULL;
    *count = list ? list->count : 0;
    return list ? list->values : NULL;
}

int nnm_result_notes(const nnm_result *result)
{
    return result ? result->note_count : 0;
}

const char *nnm_result_note(const nnm_result *result, int note)
{
    return note >= 0 && note < nnm_result_notes(result) ? result->notes[note] : NULL;
}

const nnm_orbit *nnm_result_orbit(const nnm_result *result, int row)
{
    return row >= 0 && row < nnm_result_rows(result) ? result->rows[row].orbit : NULL;
}
