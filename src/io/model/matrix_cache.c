/* The matrices that a model file has read. */
#include <sys/stat.h>

#include "base/parallel.h"
#include "io/model/model_file.h"

/* Bytes that repay a thread. */
enum { LONG_FILE = 1 << 22 };

static struct cached_matrix *find_cached(const struct model_file *file, const char *path,
                                         struct wanted wanted)
{
    struct cached_matrix *cached = file->matrices;
    while (cached && (strcmp(cached->path, path) != 0 || cached->role != wanted.role ||
                      strcmp(cached->name, wanted.name ? wanted.name : "") != 0))
        cached = cached->older;
    return cached;
}

/* Not yet in the list. NULL if memory runs out. */
static struct cached_matrix *new_cached(struct model_file *file, const char *path,
                                        struct wanted wanted)
{
    const struct cached_matrix fresh = {
        .path = pool_join(&file->pool, "", 0, path),
        .name = pool_join(&file->pool, "", 0, wanted.name ? wanted.name : ""),
        .role = wanted.role};
    return fresh.path && fresh.name ? pool_copy(&file->pool, &fresh, 1, sizeof fresh) : NULL;
}

static void keep_cached(struct model_file *file, struct cached_matrix *cached)
{
    cached->older = file->matrices;
    file->matrices = cached;
}

nnm_status model_file_matrix(struct model_file *file, const char *path, struct wanted wanted,
                             const struct file_matrix **matrix, nnm_error *error)
{
    struct cached_matrix *cached = find_cached(file, path, wanted);
    if (!cached) {
        cached = new_cached(file, path, wanted);
        TRY(cached ? file_matrix_read(&cached->content, path, wanted, error) : NO_MEMORY(error));
        keep_cached(file, cached);
    }
    *matrix = &cached->content;
    return NNM_OK;
}

static void read_one(void *context, int worker, int role)
{
    (void)worker;
    struct cached_matrix **cached = (struct cached_matrix **)context + role;
    nnm_error unheard;
    if (file_matrix_read(&(*cached)->content, (*cached)->path,
                         (struct wanted){NULL, (*cached)->role}, &unheard) != NNM_OK)
        *cached = NULL;
}

void model_file_read_ahead(struct model_file *file, const char *const paths[2])
{
    struct cached_matrix *pair[2];
    for (nnm_matrix role = NNM_MASS; role <= NNM_STIFFNESS; role++) {
        const struct wanted wanted = {NULL, role};
        struct stat facts;
        if (stat(paths[role], &facts) != 0 || facts.st_size < LONG_FILE ||
            find_cached(file, paths[role], wanted))
            return;
        pair[role] = new_cached(file, paths[role], wanted);
        if (!pair[role])
            return;
    }
    parallel_run(2, 2, read_one, (void *)pair);
    for (int i = 0; i < 2; i++)
        if (pair[i])
            keep_cached(file, pair[i]);
}
