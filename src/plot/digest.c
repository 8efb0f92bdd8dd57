#include "plot/digest.h"

#include <string.h>

#include "output/abridge.h"
#include "output/formats.h"
#include "output/json_orbit.h"
#include "output/json_sketch.h"

/* In bytes: for the lists and series of all results, and the most that a number takes. */
static const double ROOM = 4.5e6, EXACT_SIZE = 25, ROUNDED_SIZE = 13, TERM_SIZE = 7;

enum { DIGITS = 7, MOST_SPRINGS = 12, LONGEST_LIST = 24, MOST_NOTES = 200 };

struct digest {
    struct stream stream;
    const nnm_result *result;
    bool exact;       /* all fits as it is */
    bool all_springs; /* fit, once rounded */
    double room;      /* that is left, in bytes */
    bool *pending;    /* [rows] drawn, and its details not yet written */
};

static void put_number(struct digest *digest, double value)
{
    const double unit = pow(10, DIGITS - 1 - floor(log10(fabs(value))));
    /* Only a power of ten that a double holds exactly gives the short decimal. */
    const bool rounds = !digest->exact && unit >= 1 && unit <= 1e22;
    stream_number(&digest->stream, NULL, rounds ? round(value * unit) / unit : value);
}

static void put_cells(struct digest *digest, int row)
{
    const nnm_result *result = digest->result;
    stream_open(&digest->stream, NULL, '[');
    stream_number(&digest->stream, NULL, row);
    for (int i = 0; i < result->column_count; i++) {
        if (result->columns[i].kind == COLUMN_TEXT)
            stream_text(&digest->stream, NULL, result_cells(result, row)[i].text);
        else
            put_number(digest, result_cells(result, row)[i].number);
    }
    stream_close(&digest->stream, ']');
}

static bool is_shown(const struct named_numbers *list)
{
    return strncmp(list->name, "multipliers_", strlen("multipliers_")) == 0 ||
           (strstr(list->name, "_by_spring") && list->count <= LONGEST_LIST);
}

static void put_lists(struct digest *digest, int row)
{
    for (const struct named_numbers *list = digest->result->rows[row].lists; list;
         list = list->next) {
        if (!is_shown(list))
            continue;
        stream_open(&digest->stream, list->name, '[');
        for (int i = 0; i < list->count; i++)
            put_number(digest, list->values[i]);
        stream_close(&digest->stream, ']');
        digest->room -= 32 + ROUNDED_SIZE * list->count;
    }
}

static double largest_harmonic(const struct stored_signal *signal, int harmonics)
{
    double largest = 0;
    for (int k = 1; k <= harmonics; k++)
        largest = fmax(largest, fmax(fabs(signal->cosines[k]), fabs(signal->sines[k])));
    return largest;
}

/* As whole multiples of the scale, which take a few characters where a double takes twenty. */
static void put_terms(struct digest *digest, const char *key, int count, const double *terms,
                      double scale, double *work)
{
    for (int k = 0; k < count; k++) {
        work[k] = digest->exact ? terms[k] : round(terms[k] / scale) + 0.0;
        digest->room -= 2 + (work[k] < 0) + floor(log10(fmax(fabs(work[k]), 1)));
    }
    stream_numbers(&digest->stream, key, count, work);
}

/* A displacement is differentiated, and so needs more digits. */
static void put_signal(struct digest *digest, int kind, const struct stored_signal *signal,
                       int harmonics, double *work)
{
    const double size = fmax(largest_harmonic(signal, harmonics), 1e-6 * fabs(*signal->cosines));
    const double scale =
        digest->exact || size < 1e-290 ? 1 : size * (kind == NNM_DISPLACEMENT ? 1e-7 : 1e-5);
    stream_open(&digest->stream, NULL, '{');
    stream_number(&digest->stream, signal_owner(kind), signal->index);
    stream_number(&digest->stream, "scale", scale);
    put_terms(digest, "cos", harmonics + 1, signal->cosines, scale, work);
    put_terms(digest, "sin", harmonics + 1, signal->sines, scale, work);
    stream_close(&digest->stream, '}');
    digest->room -= 72;
}

/* The swing of force below which a spring is left out, so that only the busiest few stay. */
static double least_swing(const struct stored_orbit *orbit)
{
    double top[MOST_SPRINGS + 1] = {0};
    if (orbit->counts[NNM_FORCE] <= MOST_SPRINGS)
        return 0;
    for (int i = 0; i < orbit->counts[NNM_FORCE]; i++) {
        const double swing = largest_harmonic(&orbit->signals[NNM_FORCE][i], orbit->harmonics);
        int at = MOST_SPRINGS;
        for (; at > 0 && top[at - 1] < swing; at--)
            top[at] = top[at - 1];
        top[at] = swing;
    }
    return top[MOST_SPRINGS - 1];
}

/* Strains serve only the loops of springs that dissipate. */
static void put_series(struct digest *digest, const struct stored_orbit *orbit, double *work)
{
    const double least = digest->all_springs ? 0 : least_swing(orbit);
    const bool loops = result_column(digest->result, "dissipated") >= 0 &&
                       orbit->counts[NNM_STRAIN] == orbit->counts[NNM_FORCE];
    stream_open(&digest->stream, "coefficients", '{');
    for (int kind = 0; kind < SIGNAL_KINDS; kind++) {
        stream_open(&digest->stream, signal_key(kind), '[');
        for (int i = 0, kept = 0; i < orbit->counts[kind] && (loops || kind != NNM_STRAIN); i++)
            if (kind == NNM_DISPLACEMENT || digest->all_springs ||
                (largest_harmonic(&orbit->signals[NNM_FORCE][i], orbit->harmonics) >= least &&
                 kept++ < MOST_SPRINGS))
                put_signal(digest, kind, &orbit->signals[kind][i], orbit->harmonics, work);
        stream_close(&digest->stream, ']');
    }
    stream_close(&digest->stream, '}');
}

/* A series that was cut short would blur the impacts, so it is shown only if the user cut it. */
static bool has_series_to_show(const nnm_result *result, int row)
{
    const struct series_shape shape = row_series_shape(result, row);
    return shape.signals > 0 && (result->options.saved_harmonics > 0 ||
                                 !(shape.harmonics < nnm_result_value(result, row, "harmonics")));
}

static nnm_status put_details(struct digest *digest, int row, nnm_error *error)
{
    if (row < 0 || !digest->pending[row] || (!digest->exact && digest->room <= 0))
        return NNM_OK;
    digest->pending[row] = false;
    const bool moves = has_series_to_show(digest->result, row);
    if (!moves && row_series_shape(digest->result, row).signals > 0)
        return NNM_OK;
    struct pool pool = {0};
    struct stored_orbit orbit = {0};
    nnm_status status = moves ? row_series(digest->result, row, &pool, &orbit, error) : NNM_OK;
    double *work = TAKE(&pool, double, orbit.harmonics + 1);
    if (status == NNM_OK && work) {
        stream_open(&digest->stream, NULL, '{');
        stream_number(&digest->stream, "row", row);
        put_lists(digest, row);
        if (moves)
            put_series(digest, &orbit, work);
        stream_close(&digest->stream, '}');
    }
    pool_release(&pool);
    return work ? status : NO_MEMORY(error);
}

/* The peaks come first, and then ever closer rows, so that those which fit are spread evenly. */
static nnm_status put_all_details(struct digest *digest, nnm_error *error)
{
    const int rows = digest->result->row_count;
    int peaks[PEAK_ROWS];
    find_peak_rows(digest->result, peaks);
    for (int i = 0; i < PEAK_ROWS; i++)
        TRY(put_details(digest, peaks[i], error));
    int bits = 0;
    while (1 << bits < rows)
        bits++;
    for (int turn = 0; turn < 1 << bits; turn++) {
        int row = 0;
        for (int bit = 0; bit < bits; bit++)
            row |= (turn >> bit & 1) << (bits - 1 - bit);
        TRY(put_details(digest, row < rows ? row : -1, error));
    }
    return NNM_OK;
}

static double count_numbers(const struct figure *figure)
{
    double numbers = 0;
    for (int i = 0; i < figure->result_count; i++) {
        const nnm_result *result = figure->results[i];
        for (int row = 0; row < result->row_count; row++) {
            const struct series_shape shape = row_series_shape(result, row);
            numbers += result->column_count + 2.0 * shape.signals * (shape.harmonics + 2);
            for (const struct named_numbers *list = result->rows[row].lists; list;
                 list = list->next)
                numbers += is_shown(list) ? list->count + 1 : 0;
        }
    }
    return numbers;
}

static void put_head(struct stream *stream, const nnm_result *result)
{
    stream_number(stream, "observed", nnm_result_fact(result, "observed"));
    stream_text(stream, "observed_name", result->observed);
    stream_number(stream, "unlisted_notes", max_int(result->note_count - MOST_NOTES, 0));
    stream_open(stream, "notes", '[');
    for (int i = 0; i < min_int(result->note_count, MOST_NOTES); i++)
        stream_text(stream, NULL, result->notes[i]);
    stream_close(stream, ']');
    put_columns(stream, result);
    put_trend(stream, result);
}

nnm_status write_digest(const struct figure *figure, int source, FILE *file, nnm_error *error)
{
    const nnm_result *result = figure->results[source];
    TRY(check_recorded(result, error));
    struct pool pool = {0};
    const double numbers = count_numbers(figure);
    struct digest digest = {{.file = file},
                            result,
                            numbers * EXACT_SIZE <= ROOM,
                            numbers * TERM_SIZE <= ROOM,
                            ROOM / figure->result_count,
                            TAKE(&pool, bool, result->row_count)};
    if (!digest.pending)
        return NO_MEMORY(error);
    stream_open(&digest.stream, NULL, '{');
    put_head(&digest.stream, result);
    stream_open(&digest.stream, "cells", '[');
    for (const struct line *line = figure->lines; line < figure->lines + figure->line_count;
         line++) {
        for (int at = 0; line->source == source && at < line->count; at++) {
            digest.pending[line->rows[at]] = true;
            put_cells(&digest, line->rows[at]);
        }
    }
    stream_close(&digest.stream, ']');
    stream_open(&digest.stream, "details", '[');
    nnm_status status = put_all_details(&digest, error);
    stream_close(&digest.stream, ']');
    if (status == NNM_OK)
        status = put_sketch(&digest.stream, result, error);
    stream_close(&digest.stream, '}');
    pool_release(&pool);
    return digest.stream.out_of_memory ? NO_MEMORY(error) : status;
}
