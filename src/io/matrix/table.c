#include "io/matrix/table.h"

#include "base/decimal.h"
#include "base/word.h"

#define GAPS " \t,;\""

/* What a spreadsheet saves for a formula that failed: #N/A, #DIV/0!, #NAME? and their like. */
static bool is_failed_formula(const char *at)
{
    if (*at != '#')
        return false;
    const size_t letters = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const char *end = at + 1 + letters;
    return (letters >= 3 && (*end == '!' || *end == '?') && strchr(GAPS "\n", end[1])) ||
           after_word(at, "#N/A") == end;
}

static bool is_comment(const char *at)
{
    return (*at == '#' && !is_failed_formula(at)) || *at == '%' || *at == '!' ||
           (*at == '*' && at[1] == '*');
}

static bool ends_row(const char *at)
{
    return is_line_end(*at) || is_comment(at);
}

static bool is_gap(char c)
{
    return is_blank(c) || c == ',' || c == ';';
}

static const char *skip_gaps(const char *at)
{
    while (is_gap(*at))
        at++;
    return at;
}

/* ---- Finding the first row and the decimal mark ---- */

static bool is_numeric(const char *word, size_t length)
{
    const char *bare = word + (*word == '-' || *word == '+');
    return strspn(word, "0123456789+-.eEdD") >= length
               ? strcspn(word, "0123456789") < length
               : after_word(bare, "nan") == word + length ||
                     after_word(bare, "inf") == word + length;
}

/* A row with one bad cell must be reported, not passed over. */
static bool is_title(const char *line)
{
    const char *at = line + strspn(line, GAPS);

    int balance = 0;
    for (; !ends_row(at); at += strspn(at, GAPS)) {
        const size_t length = strcspn(at, GAPS "\n");
        balance += is_numeric(at, length) || is_failed_formula(at) ? 1 : -1;
        at += length;
    }
    return balance <= 0;
}

static bool parts_cells_without_commas(const char *line)
{
    for (const char *at = skip_gaps(line); !ends_row(at);) {
        const char *gap = at + strcspn(at, " \t,;\n");
        at = skip_gaps(gap);
        if (!ends_row(at) && !memchr(gap, ',', (size_t)(at - gap)))
            return true;
    }
    return false;
}

static bool has_comma_within_number(const char *rows)
{
    for (const char *at = strchr(rows + 1, ','); at; at = strchr(at + 1, ',')) {
        if (!is_digit(at[-1]) || !is_digit(at[1]))
            continue;
        const char *before = at;
        while (before > rows && *before != '\n' && !is_comment(before))
            before--;
        if (!is_comment(before))
            return true;
        at += strcspn(at, "\n") - 1;
    }
    return false;
}

struct table table_start(const struct source *source)
{
    const char *first = source->text;
    while (*first && is_title(first))
        first = next_line(first);
    const bool commas = parts_cells_without_commas(first) && has_comma_within_number(first);
    return (struct table){source, first, first, "", commas ? ',' : '.', 0};
}

/* ---- Reading rows ---- */

/* Spreadsheets quote a decimal comma among commas. "1,234" might be a thousand, so it fails. */
static const char *scan_quoted(const char *at, char point, double *value)
{
    const char *end = decimal_scan(at + 1, point, value);
    if (end && *end == ',' && strspn(end + 1, "0123456789") != 3)
        end = decimal_scan(at + 1, ',', value);
    return end && *end == '"' ? end + 1 : NULL;
}

static nnm_status bad_cell(const struct table *table, const char *at, nnm_error *error)
{
    if (is_gap(*at))
        return BAD_ROW(table, error, "a cell is empty: write 0 in it");
    if (is_failed_formula(at))
        return BAD_ROW(table, error, "a cell holds %.*s: mend its formula in the spreadsheet",
                       (int)strcspn(at, GAPS "\n"), at);
    const int length = shown_length(at);
    if (!at[length])
        return BAD_ROW(table, error, "'%.*s' is not a finite number: is the file cut off?", length,
                       at);
    return BAD_ROW(table, error,
                   "'%.*s' is not a finite number: write it like -1%c5e3, with the same decimal "
                   "mark throughout and no thousands separator",
                   length, at, table->point);
}

nnm_status table_next(struct table *table, int room, double *cells, int *count, nnm_error *error)
{
    const char *at = skip_gaps(table->next);
    while (*at && ends_row(at))
        at = skip_gaps(next_line(at));
    table->row = at;
    const char *earlier = table->last_number;
    int found = 0;
    for (; !ends_row(at) && (table->width == 0 || found < table->width); found++) {
        double value = 0;
        const char *end = *at == '"' ? scan_quoted(at, table->point, &value)
                                     : decimal_scan(at, table->point, &value);
        if (!end || *end == table->point || !(is_gap(*end) || ends_row(end)))
            return bad_cell(table, at, error);
        if (!*end)
            TRY(source_check_last_number(table->source, earlier, at, error));
        if (found < room)
            cells[found] = value;
        table->last_number = at;
        at = skip_blanks(end);
        if (*at == ',' || *at == ';') {
            const char *rest = skip_gaps(at);
            at = ends_row(rest) ? rest : skip_blanks(at + 1);
        }
    }
    table->next = *at == '\n' ? at + 1 : next_line(at);
    *count = found;
    return NNM_OK;
}

nnm_status table_next_exactly(struct table *table, int width, double *cells, const char *layout,
                              bool *found, nnm_error *error)
{
    int count = 0;
    TRY(table_next(table, width, cells, &count, error));
    *found = count > 0;
    if (count == 0 || count == width)
        return NNM_OK;
    return BAD_ROW(table, error, "expected %d number%s (%s) but found %d%s", width,
                   width == 1 ? "" : "s", layout, count,
                   *table->next || count > width ? "" : ": is the file cut off?");
}

/* ---- Telling a list of entries from a small full matrix ---- */

enum { WIDEST_ENTRY = 5 };

static bool is_entry(const double *cells, int index_width)
{
    for (int i = 0; i < 2 * index_width; i++)
        if (!is_whole(cells[i], index_width == 2 && i % 2 == 0 ? -INT_MAX : 0, INT_MAX))
            return false;
    return true;
}

static bool is_diagonal_entry(const double *cells, int index_width)
{
    for (int i = 0; i < index_width; i++)
        if (cells[i] != cells[i + index_width] || cells[i] == 0)
            return false;
    return true;
}

bool table_lists_entries(const struct source *source, int index_width)
{
    const int width = 2 * index_width + 1;
    double cells[WIDEST_ENTRY + 1][WIDEST_ENTRY] = {{0}};
    struct table table = table_start(source);
    int rows = 0;
    for (int count = 0; rows <= width; rows++)
        if (table_next(&table, width, cells[rows], &count, NULL) != NNM_OK || count != width)
            break;
    if (rows == 0 || !is_entry(cells[0], index_width))
        return false;
    if (rows > width)
        return true;
    /* One row is a diagonal, unless it is written as programs write the one entry of a matrix. */
    if (rows == 1 && !*table.next)
        return is_diagonal_entry(cells[0], index_width) && strchr(table.last_number, '.') &&
               strchr(table_start(source).row, '.') >= table.last_number &&
               strpbrk(table.last_number, "eEdD");
    bool symmetric = rows == width;
    bool entries = true;
    bool has_diagonal = false;
    for (int i = 0; i < rows; i++) {
        entries &= is_entry(cells[i], index_width);
        has_diagonal |= is_diagonal_entry(cells[i], index_width);
        for (int j = 0; j < i; j++)
            symmetric &= cells[i][j] == cells[j][i];
    }
    return entries && has_diagonal && !symmetric;
}
