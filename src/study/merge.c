#include "study/merge.h"

#include <math.h>
#include <string.h>

static const char OBSERVED_NAME[] = "observed_name";

struct layout {
    struct pool pool;
    int count;
    struct column *columns;
};

/* The readable table shows a column if that of any part would. */
static void add_column(struct layout *layout, struct column column)
{
    for (int i = 0; i < layout->count; i++) {
        if (strcmp(layout->columns[i].name, column.name) == 0) {
            layout->columns[i].detail &= column.detail;
            return;
        }
    }
    struct column *columns =
        pool_grow(&layout->pool, layout->columns, layout->count, sizeof column);
    if (columns) {
        columns[layout->count++] = column;
        layout->columns = columns;
    }
}

/* Only parts with rows have a say in the columns and facts. */
static const nnm_result *filled(const struct part *part)
{
    return nnm_result_rows(part->result) > 0 ? part->result : NULL;
}

static void add_differing_facts(struct layout *layout, const nnm_result *a, const nnm_result *b)
{
    for (const struct named_numbers *fact = a->facts; fact; fact = fact->next)
        if (nnm_result_fact(b, fact->name) != fact->values[0])
            add_column(layout, (struct column){fact->name, COLUMN_REAL, true});
}

static void lay_out(const struct merger *merger, struct layout *layout)
{
    for (int i = 0; i < merger->label_count; i++)
        add_column(layout, merger->labels[i]);
    const nnm_result *first = NULL;
    for (int p = 0; p < merger->part_count; p++) {
        const nnm_result *result = filled(&merger->parts[p]);
        first = first ? first : result;
        for (int i = 0; result && i < result->column_count; i++)
            add_column(layout, result->columns[i]);
    }
    for (int p = 0; first && p < merger->part_count; p++) {
        const nnm_result *result = filled(&merger->parts[p]);
        if (result) {
            add_differing_facts(layout, result, first);
            add_differing_facts(layout, first, result);
        }
        if (result && strcmp(result->observed, first->observed) != 0)
            add_column(layout, (struct column){OBSERVED_NAME, COLUMN_TEXT, false});
    }
}

static nnm_status put_cell(nnm_result *table, int row, int column, union cell cell,
                           nnm_error *error)
{
    if (table->columns[column].kind == COLUMN_TEXT)
        return result_add_text(table, row, table->columns[column].name, cell.text, error);
    result_cells(table, row)[column] = cell;
    return NNM_OK;
}

static union cell cell_of(const nnm_result *result, int row, const struct column *column)
{
    const int own = result_column(result, column->name);
    if (own >= 0 && (result->columns[own].kind == COLUMN_TEXT) == (column->kind == COLUMN_TEXT))
        return result_cells(result, row)[own];
    if (column->kind == COLUMN_TEXT)
        return (union cell){.text = strcmp(column->name, OBSERVED_NAME) ? "" : result->observed};
    return (union cell){.number = nnm_result_fact(result, column->name)};
}

static nnm_status add_row(nnm_result *table, int label_count, const struct part *part, int from,
                          nnm_error *error)
{
    struct row *source = &part->result->rows[from];
    nnm_orbit *orbit = source->orbit;
    source->orbit = NULL;
    const int row = table->row_count;
    TRY(result_add_row(table, orbit, error));
    for (int i = 0; i < table->column_count; i++)
        TRY(put_cell(table, row, i,
                     i < label_count ? part->labels[i]
                                     : cell_of(part->result, from, &table->columns[i]),
                     error));
    for (const struct named_numbers *list = source->lists; list; list = list->next)
        TRY(result_add_list(table, row, list->name, list->count, list->values, error));
    return NNM_OK;
}

/* A failure's message may be one of the notes already. */
static nnm_status add_notes(nnm_result *table, const struct part *part, nnm_error *error)
{
    bool told = part->status == NNM_OK || part->status == NNM_CANCELLED;
    for (int i = 0; i < nnm_result_notes(part->result); i++) {
        const char *note = nnm_result_note(part->result, i);
        told = told || strcmp(note, part->message) == 0;
        TRY(result_add_note(table, error, "%s: %s", part->title, note));
    }
    return told ? NNM_OK : result_add_note(table, error, "%s: %s", part->title, part->message);
}

/* The unsolved ranges, and the trend through them. */
static nnm_status add_gaps(nnm_result *table, const nnm_result *result, int part, nnm_error *error)
{
    for (int i = 0; i < result->unsolved_count; i++) {
        struct unsolved range = result->unsolved[i];
        range.part = part;
        TRY(result_add_unsolved(table, range, error));
    }
    for (int i = 0; i < result->trend_count; i++) {
        struct trend_point point = result->trend[i];
        point.part = part;
        point.resumes |= i == 0;
        TRY(result_add_trend(table, point, error));
    }
    return NNM_OK;
}

static nnm_status add_part(nnm_result *table, int label_count, const struct part *part,
                           nnm_error *error)
{
    const nnm_result *result = filled(part);
    const bool first = table->row_count == 0;
    for (const struct named_numbers *fact = result && first ? result->facts : NULL; fact;
         fact = fact->next)
        if (result_column(table, fact->name) < 0)
            TRY(result_add_fact(table, fact->name, fact->values[0], error));
    if (result && first && result_column(table, OBSERVED_NAME) < 0)
        TRY(result_name_observed(table, result->observed, error));
    for (int row = 0; row < nnm_result_rows(result); row++)
        TRY(add_row(table, label_count, part, row, error));
    if (part->result)
        TRY(add_gaps(table, part->result, (int)part->labels[0].number, error));
    return add_notes(table, part, error);
}

static nnm_status build(const struct merger *merger, nnm_result **table, nnm_error *error)
{
    struct layout layout = {0};
    lay_out(merger, &layout);
    if (!layout.pool.failed)
        *table = result_new(merger->analysis, merger->model, merger->options, layout.count,
                            layout.columns);
    pool_release(&layout.pool);
    if (!*table)
        return NO_MEMORY(error);
    for (int p = 0; p < merger->part_count; p++)
        TRY(add_part(*table, merger->label_count, &merger->parts[p], error));
    return NNM_OK;
}

nnm_status merge_parts(const struct merger *merger, nnm_result **table, nnm_error *error)
{
    int failed = 0;
    int refused = 0;
    for (int p = 0; p < merger->part_count; p++) {
        failed += merger->parts[p].status != NNM_OK;
        refused += merger->parts[p].status == NNM_BAD_INPUT;
    }
    *table = NULL;
    if (refused > 0 && refused == merger->part_count)
        return BAD_INPUT(error, "%s: %s", merger->parts[0].title, merger->parts[0].message);
    const nnm_status status = build(merger, table, error);
    if (status != NNM_OK) {
        nnm_result_free(*table);
        *table = NULL;
        return status;
    }
    if (failed > 0)
        return FAIL(error, NNM_NOT_CONVERGED, "%d of %d %s failed or are incomplete", failed,
                    merger->part_count, merger->noun);
    return NNM_OK;
}
