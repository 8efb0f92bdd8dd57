#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/pages.h"

enum { ALIGNMENT = 64 };

struct pool_block {
    struct pool_block *older;
};

void *pool_take(struct pool *pool, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct pool_block) + ALIGNMENT;
    struct pool_block *block = NULL;
    if (size == 0 || count <= (SIZE_MAX - overhead) / size)
        block = calloc(1, overhead + count * size);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    prefer_huge_pages(block, count * size);
    block->older = pool->newest;
    pool->newest = block;
    char *start = (char *)(block + 1);
    return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
}

void *pool_copy(struct pool *pool, const void *source, size_t count, size_t size)
{
    void *copy = pool_take(pool, count, size);
    if (copy && count > 0)
        memcpy(copy, source, count * size);
    return copy;
}

char *pool_join(struct pool *pool, const char *first, size_t length, const char *second)
{
    const size_t rest = strlen(second) + 1;
    char *both = pool_take(pool, length + rest, 1);
    if (both) {
        memcpy(both, first, length);
        memcpy(both + length, second, rest);
    }
    return both;
}

void *pool_grow(struct pool *pool, void *list, int count, size_t size)
{
    /* Room comes in powers of two, so the count tells when the list is full. */
    enum { FIRST_ROOM = 4 };
    if (count > 0 && (count < FIRST_ROOM || (count & (count - 1)) != 0))
        return list;
    void *longer = pool_take(pool, count == 0 ? FIRST_ROOM : 2 * (size_t)count, size);
    if (longer && count > 0)
        memcpy(longer, list, count * size);
    return longer;
}

void pool_release(struct pool *pool)
{
    /* The pool may itself lie in one of its blocks. */
    struct pool_block *block = pool->newest;
    *pool = (struct pool){0};
    while (block) {
        struct pool_block *older = block->older;
        free(block);
        block = older;
    }
}
