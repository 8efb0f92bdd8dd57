#include "study/fingerprint.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/decimal.h"
#include "io/matrix/dof_file.h"

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93U;
    return hash ^ hash >> 29;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    uint64_t word = 0;
    size_t at = 0;
    for (; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, (const char *)bytes + at, sizeof word);
        hash = mix(hash, word);
    }
    word = 0;
    memcpy(&word, (const char *)bytes + at, size - at);
    return mix(mix(hash, word), size);
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text));
}

/* Adds nothing unless there is such a file. */
static uint64_t hash_contents(uint64_t hash, const char *path)
{
    struct stat file;
    FILE *stream = stat(path, &file) == 0 && S_ISREG(file.st_mode) ? fopen(path, "rbe") : NULL;
    if (!stream)
        return hash;
    char block[1 << 15];
    for (size_t size = 1; size > 0; hash = hash_bytes(hash, block, size))
        size = fread(block, 1, sizeof block, stream);
    fclose(stream);
    return hash;
}

/* The file that the text may name, and the map of DOFs that is read with it. */
static uint64_t hash_file(uint64_t hash, const struct grid *grid, const char *text)
{
    char path[PATH_MAX];
    char beside[PATH_MAX];
    snprintf(path, sizeof path, "%s%s", *text == '/' ? "" : grid->file.folder, text);
    if (access(path, F_OK) != 0)
        for (char *at = strchr(path, '\\'); at; at = strchr(at, '\\'))
            *at = '/';
    hash = hash_contents(hash, path);
    return dof_file_beside(path, beside) ? hash_contents(hash, beside) : hash;
}

/* A number counts by its value, however it is spelled. */
static uint64_t hash_value(uint64_t hash, const struct grid *grid, const char *text)
{
    double number = 0;
    if (decimal_parse(text, &number))
        return hash_bytes(hash, &number, sizeof number);
    return hash_file(hash_text(hash, text), grid, text);
}

static uint64_t hash_node(uint64_t hash, const struct grid *grid, const struct node *node)
{
    if (node->kind == NODE_SCALAR)
        return hash_value(hash, grid, node->text);
    for (int i = 0; i < node->count; i++)
        hash = hash_node(node->keys ? hash_text(hash, node->keys[i]->text) : hash, grid,
                         node->items[i]);
    return mix(hash, (uint64_t)node->count);
}

/* The axes add up, so that their order does not matter. */
void fingerprint_cases(const struct grid *grid, const char *version, uint64_t *fingerprints)
{
    uint64_t shared = hash_text(hash_text(0, version), grid->analysis_name);
    shared = hash_node(shared, grid, grid->file.root);
    if (grid->option_map)
        shared = hash_node(shared, grid, grid->option_map);
    memset(fingerprints, 0, grid->cases * sizeof *fingerprints);
    for (const struct study_axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        for (int i = 0; i < axis->count; i++) {
            const uint64_t share =
                hash_value(hash_text(shared, axis->key->text), grid, axis->values[i]);
            for (int run = i * axis->stride; run < grid->cases; run += axis->count * axis->stride)
                for (int index = run; index < run + axis->stride; index++)
                    fingerprints[index] += share;
        }
    }
}
