#include "io/mesh/mesh_file.h"

#include "base/bounds.h"
#include "base/word.h"
#include "io/mesh/inp.h"
#include "io/mesh/keywords.h"
#include "io/mesh/nastran.h"

/* Either may have free text, and lines that start with a star; only one has these keywords. */
static bool is_bulk_data(const char *text)
{
    bool has_cards = false;
    for (const char *line = text; *line; line = next_line(line)) {
        line = skip_blanks(line);
        if (*line == '*' && (keyword_is(line, "node") || keyword_is(line, "include")))
            return false;
        has_cards = has_cards || after_word(line, "GRID") || after_word(line, "INCLUDE");
    }
    return has_cards;
}

nnm_status mesh_file_read(const char *path, struct pool *pool, struct mesh *mesh, nnm_error *error)
{
    struct source source;
    const nnm_status status = source_read(&source, path, (size_t)MAX_MATRIX_FILE_MB << 20, error);
    const bool bulk = status == NNM_OK && is_bulk_data(source.text);
    source_free(&source);
    TRY(status);
    return (bulk ? nastran_read : inp_read)(path, pool, mesh, error);
}
