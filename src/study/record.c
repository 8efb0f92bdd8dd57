/* After the head: the message, the columns, the rows (cells, then lists), the facts, the notes,
 * the unsolved ranges, the trend and what is observed. A sequence starts with its count, and text
 * ends in a NUL. */
#include "study/record.h"

#include <stdlib.h>

#include "study/fingerprint.h"

/* With NULL bytes it only measures. */
struct packer {
    char *bytes;
    size_t size;
};

static void put(struct packer *packer, const void *source, size_t size)
{
    if (packer->bytes)
        memcpy(packer->bytes + packer->size, source, size);
    packer->size += size;
}

static void put_count(struct packer *packer, int count)
{
    put(packer, &count, sizeof count);
}

static void put_text(struct packer *packer, const char *text)
{
    put(packer, text, strlen(text) + 1);
}

static void put_chain(struct packer *packer, const struct named_numbers *chain)
{
    int count = 0;
    for (const struct named_numbers *entry = chain; entry; entry = entry->next)
        count++;
    put_count(packer, count);
    for (; chain; chain = chain->next) {
        put_text(packer, chain->name);
        put_count(packer, chain->count);
        put(packer, chain->values, chain->count * sizeof *chain->values);
    }
}

static void put_trend(struct packer *packer, const nnm_result *result)
{
    put_count(packer, result->trend_count);
    for (int i = 0; i < result->trend_count; i++) {
        const struct trend_point *point = &result->trend[i];
        const double values[] = {point->energy, point->amplitude, point->omega, point->epsilon};
        put(packer, values, sizeof values);
        put(packer, &(char){(char)point->resumes}, 1);
    }
}

static void put_body(struct packer *packer, const char *message, const nnm_result *result)
{
    put_text(packer, message);
    put_count(packer, nnm_result_columns(result));
    if (!result)
        return;
    for (int i = 0; i < result->column_count; i++) {
        put_text(packer, result->columns[i].name);
        put_count(packer, (int)result->columns[i].kind);
        put_count(packer, result->columns[i].detail);
    }
    put_count(packer, result->row_count);
    for (int row = 0; row < result->row_count; row++) {
        const union cell *cells = result_cells(result, row);
        for (int i = 0; i < result->column_count; i++) {
            if (result->columns[i].kind == COLUMN_TEXT)
                put_text(packer, cells[i].text);
            else
                put(packer, &cells[i].number, sizeof(double));
        }
        put_chain(packer, result->rows[row].lists);
    }
    put_chain(packer, result->facts);
    put_count(packer, result->note_count);
    for (int i = 0; i < result->note_count; i++)
        put_text(packer, result->notes[i]);
    put_count(packer, result->unsolved_count);
    for (int i = 0; i < result->unsolved_count; i++) {
        const struct unsolved *range = &result->unsolved[i];
        put(packer, &range->branch, sizeof range->branch);
        put_text(packer, range->column);
        put(packer, (const double[]){range->from, range->to}, 2 * sizeof(double));
    }
    put_trend(packer, result);
    put_text(packer, result->observed);
}

static uint64_t checksum(const struct record_head *record)
{
    const size_t skipped = sizeof record->checksum;
    return hash_bytes(1, (const char *)record + skipped, record->size - skipped);
}

struct record_head *record_pack(uint64_t fingerprint, nnm_status status, const char *message,
                                const nnm_result *result)
{
    struct packer measure = {NULL, sizeof(struct record_head)};
    put_body(&measure, message, result);
    struct record_head *record = malloc(measure.size);
    if (!record)
        return NULL;
    *record = (struct record_head){0, measure.size, fingerprint, status};
    put_body(&(struct packer){(char *)record, sizeof *record}, message, result);
    record->checksum = checksum(record);
    return record;
}

struct record_head *record_copy(const void *bytes, size_t size)
{
    struct record_head *record = calloc(1, size + sizeof *record);
    return record && size > 0 ? memcpy(record, bytes, size) : record;
}

bool record_is_sound(const struct record_head *record, size_t size)
{
    return size > sizeof *record && record->size == size && record->checksum == checksum(record);
}

/* Past the end it gives zeros and empty texts, and is spoiled. */
struct unpacker {
    const char *at, *end;
    bool spoiled;
    struct pool pool;
    nnm_error *error;
};

static void take(struct unpacker *unpacker, void *target, size_t size)
{
    unpacker->spoiled |= size > (size_t)(unpacker->end - unpacker->at);
    if (unpacker->spoiled) {
        memset(target, 0, size);
        return;
    }
    memcpy(target, unpacker->at, size);
    unpacker->at += size;
}

/* Every item takes a byte at least. */
static int take_count(struct unpacker *unpacker)
{
    int count = 0;
    take(unpacker, &count, sizeof count);
    unpacker->spoiled |= count < 0 || count > unpacker->end - unpacker->at;
    return unpacker->spoiled ? 0 : count;
}

static const char *take_text(struct unpacker *unpacker)
{
    const char *text = unpacker->at;
    const char *last = memchr(text, '\0', (size_t)(unpacker->end - text));
    unpacker->spoiled |= !last;
    unpacker->at = last ? last + 1 : unpacker->end;
    return last ? text : "";
}

/* The lists of a row, or with row −1 the facts. */
static nnm_status take_chain(struct unpacker *unpacker, nnm_result *result, int row)
{
    for (int left = take_count(unpacker); left > 0; left--) {
        const char *name = take_text(unpacker);
        const int count = take_count(unpacker);
        double *values = TAKE(&unpacker->pool, double, count + 1);
        if (!values)
            return NO_MEMORY(unpacker->error);
        take(unpacker, values, count * sizeof *values);
        TRY(row < 0 ? result_add_fact(result, name, values[0], unpacker->error)
                    : result_add_list(result, row, name, count, values, unpacker->error));
    }
    return NNM_OK;
}

static nnm_status take_row(struct unpacker *unpacker, nnm_result *result)
{
    const int row = result->row_count;
    TRY(result_add_row(result, NULL, unpacker->error));
    for (int i = 0; i < result->column_count; i++) {
        if (result->columns[i].kind == COLUMN_TEXT)
            TRY(result_add_text(result, row, result->columns[i].name, take_text(unpacker),
                                unpacker->error));
        else
            take(unpacker, &result_cells(result, row)[i].number, sizeof(double));
    }
    return take_chain(unpacker, result, row);
}

static nnm_status take_unsolved(struct unpacker *unpacker, nnm_result *result)
{
    struct unsolved range = {0};
    take(unpacker, &range.branch, sizeof range.branch);
    range.column = take_text(unpacker);
    take(unpacker, &range.from, sizeof range.from);
    take(unpacker, &range.to, sizeof range.to);
    return result_add_unsolved(result, range, unpacker->error);
}

/* A record of version 0.1 ends before its trend. */
static nnm_status take_trend(struct unpacker *unpacker, nnm_result *result)
{
    for (int left = unpacker->at < unpacker->end ? take_count(unpacker) : 0; left > 0; left--) {
        double values[4];
        char resumes = 0;
        take(unpacker, values, sizeof values);
        take(unpacker, &resumes, 1);
        const struct trend_point point = {values[0], values[1], values[2], values[3], 0, resumes};
        TRY(result_add_trend(result, point, unpacker->error));
    }
    return NNM_OK;
}

static nnm_status take_result(struct unpacker *unpacker, nnm_model *model, nnm_result **result)
{
    const int count = take_count(unpacker);
    if (count == 0)
        return NNM_OK;
    struct column *columns = TAKE(&unpacker->pool, struct column, count);
    for (int i = 0; columns && i < count; i++) {
        columns[i].name = take_text(unpacker);
        columns[i].kind = (enum column_kind)take_count(unpacker);
        columns[i].detail = take_count(unpacker);
    }
    *result = columns ? result_new("", model, NULL, count, columns) : NULL;
    if (!*result)
        return NO_MEMORY(unpacker->error);
    for (int left = take_count(unpacker); left > 0 && !unpacker->spoiled; left--)
        TRY(take_row(unpacker, *result));
    TRY(take_chain(unpacker, *result, -1));
    for (int left = take_count(unpacker); left > 0; left--)
        TRY(result_add_note(*result, unpacker->error, "%s", take_text(unpacker)));
    for (int left = take_count(unpacker); left > 0; left--)
        TRY(take_unsolved(unpacker, *result));
    TRY(take_trend(unpacker, *result));
    return result_name_observed(*result, unpacker->at < unpacker->end ? take_text(unpacker) : "",
                                unpacker->error);
}

nnm_status record_unpack(const struct record_head *record, nnm_model *model, struct part *part,
                         nnm_error *error)
{
    struct unpacker unpacker = {(const char *)(record + 1), (const char *)record + record->size,
                                .error = error};
    part->status = (nnm_status)record->status;
    part->message = take_text(&unpacker);
    const nnm_status status = take_result(&unpacker, model, &part->result);
    pool_release(&unpacker.pool);
    if (status == NNM_OK && unpacker.spoiled)
        return BAD_INPUT(error, "the journal holds a case that cannot be read: delete the journal");
    return status;
}
