#include "io/mesh/keywords.h"

#include "base/bounds.h"
#include "base/decimal.h"
#include "base/word.h"
#include "io/mesh/include.h"

static struct cell trimmed(const char *start, const char *end)
{
    while (start < end && (is_blank(*start) || *start == '"'))
        start++;
    while (end > start && (is_blank(end[-1]) || end[-1] == '"'))
        end--;
    return (struct cell){start, end - start < PATH_MAX ? (int)(end - start) : PATH_MAX};
}

bool cell_next(const char **at, struct cell *cell)
{
    const char *start = skip_blanks(*at);
    const char *end = start;
    for (bool quoted = false; !is_line_end(*end) && (quoted || *end != ','); end++)
        quoted ^= *end == '"';
    *cell = trimmed(start, end);
    *at = end + (*end == ',');
    return !is_line_end(*start);
}

bool cell_is(struct cell cell, const char *word)
{
    for (int i = 0; i < cell.length; i++)
        if (!is_blank(cell.text[i]) && lower_case(cell.text[i]) != lower_case(*word++))
            return false;
    return *word == '\0';
}

bool cell_integer(struct cell cell, int *value)
{
    return decimal_scan_integer(cell.text, value) == cell.text + cell.length;
}

bool cell_number(struct cell cell, double *value)
{
    return decimal_scan(cell.text, '.', value) == cell.text + cell.length;
}

bool line_ends_in_comma(const char *line)
{
    const struct cell all = trimmed(line, line + strcspn(line, "\n"));
    return all.length > 0 && all.text[all.length - 1] == ',';
}

/* Decks often have a stray comma after the last parameter, so the next line must look the part. */
static bool is_continued(const char *line)
{
    const char *next = skip_blanks(next_line(line));
    const struct cell all = trimmed(next, next + strcspn(next, "\n"));
    return line_ends_in_comma(line) && *next != '*' &&
           (memchr(all.text, '=', all.length) || cell_is(all, "generate"));
}

bool keyword_is(const char *line, const char *word)
{
    struct cell cell;
    line++;
    return cell_next(&line, &cell) && cell_is(cell, word);
}

bool keyword_parameter(const char *line, const char *name, struct cell *value)
{
    struct cell cell;
    for (const char *at = line; cell_next(&at, &cell);) {
        const char *end = cell.text + cell.length;
        const char *equals = memchr(cell.text, '=', cell.length);
        if (cell_is(trimmed(cell.text, equals ? equals : end), name)) {
            *value = trimmed(equals ? equals + 1 : end, end);
            return true;
        }
        if (is_line_end(*skip_blanks(at)) && is_continued(line))
            at = line = next_line(line);
    }
    return false;
}

/* ---- Included files ---- */

struct walk {
    const char *deck;
    deck_visitor *visit;
    void *context;
    nnm_error *error;
};

static nnm_status walk_file(const struct walk *walk, const char *path, int depth);

static nnm_status include(const struct walk *walk, const struct source *source, const char *line,
                          int depth)
{
    struct cell name;
    char path[PATH_MAX];
    if (!keyword_parameter(line, "input", &name) || name.length == 0)
        return BAD_TEXT(source, line, walk->error,
                        "name the file to include, as in INPUT=mesh.inp");
    TRY(include_find(walk->deck, source, line, name, depth, path, walk->error));
    return walk_file(walk, path, depth + 1);
}

static bool has_data_elsewhere(const char *line)
{
    struct cell name;
    return (keyword_is(line, "node") || keyword_is(line, "element")) &&
           keyword_parameter(line, "input", &name);
}

static nnm_status walk_lines(const struct walk *walk, const struct source *source, int depth)
{
    for (const char *line = source->text; *line; line = next_line(line)) {
        line = skip_blanks(line);
        if (is_line_end(line[strspn(line, ", \t")]) || after_word(line, "**"))
            continue;
        const bool keyword = *line == '*';
        const bool includes = keyword && keyword_is(line, "include");
        if (!includes)
            TRY(walk->visit(walk->context, source, line, walk->error));
        if (includes || (keyword && has_data_elsewhere(line)))
            TRY(include(walk, source, line, depth));
        while (keyword && is_continued(line))
            line = next_line(line);
    }
    return NNM_OK;
}

static nnm_status walk_file(const struct walk *walk, const char *path, int depth)
{
    struct source source;
    nnm_status status = source_read(&source, path, (size_t)MAX_MATRIX_FILE_MB << 20, walk->error);
    if (status == NNM_OK)
        status = walk_lines(walk, &source, depth);
    source_free(&source);
    return status;
}

nnm_status deck_visit(const char *path, deck_visitor *visit, void *context, nnm_error *error)
{
    return walk_file(&(struct walk){path, visit, context, error}, path, 0);
}
