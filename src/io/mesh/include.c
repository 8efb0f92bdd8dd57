#include "io/mesh/include.h"

#include <unistd.h>

enum { DEEPEST_INCLUDE = 16 };

static bool find_beside(const char *file, struct cell name, char path[PATH_MAX])
{
    const char *slash = strrchr(file, '/');
    const int folder = slash && *name.text != '/' ? (int)(slash + 1 - file) : 0;
    snprintf(path, PATH_MAX, "%.*s%.*s", folder, file, name.length, name.text);
    if (access(path, F_OK) != 0) /* it may have been written on Windows */
        for (char *at = strchr(path, '\\'); at; at = strchr(at, '\\'))
            *at = '/';
    return access(path, F_OK) == 0;
}

/* The programs look in the folder of the job, which is that of the deck. */
nnm_status include_find(const char *deck, const struct source *source, const char *line,
                        struct cell name, int depth, char path[PATH_MAX], nnm_error *error)
{
    if (depth == DEEPEST_INCLUDE)
        return BAD_TEXT(source, line, error, "files are included %d deep: does one include itself?",
                        depth);
    if (!find_beside(deck, name, path) && !find_beside(source->name, name, path))
        return BAD_TEXT(source, line, error, "cannot find the included file '%.*s'", name.length,
                        name.text);
    return NNM_OK;
}
