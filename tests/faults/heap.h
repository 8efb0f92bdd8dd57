/* A malloc that can be made to fail, in front of the C library's or of a sanitizer's. It is for a
 * program of one file, which defines _GNU_SOURCE. */
#ifndef NNM_TESTS_FAULTS_HEAP_H
#define NNM_TESTS_FAULTS_HEAP_H

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* These run before a sanitizer is ready. */
#define EARLY __attribute__((no_sanitize("address", "undefined", "thread")))

enum { MAX_LIVE = 1 << 16 };

static struct {
    bool watching;
    long until_failure;    /* negative once one has failed */
    bool (*decides)(void); /* in place of that count, unless NULL */
    int live_count;
    void *live[MAX_LIVE];
} heap;

static pthread_mutex_t heap_lock = PTHREAD_MUTEX_INITIALIZER;

/* These end the process when they get no memory, as docs/limits.md says. */
static bool cannot_survive(const void *caller)
{
    static const char *const NAMES[] = {
        "fftw",    "blas", "gfortran", "gomp",
#ifdef __SANITIZE_ADDRESS__
        "libc.so", /* ASan cannot start a thread without what the C library allocates for it */
#endif
    };
    Dl_info place;
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++)
        if (dladdr(caller, &place) && strstr(basename(place.dli_fname), NAMES[i]))
            return true;
    return false;
}

EARLY static bool fails(const void *caller)
{
    if (!heap.watching)
        return false;
    if (heap.decides)
        return !cannot_survive(caller) && heap.decides();
    pthread_mutex_lock(&heap_lock);
    const bool due = heap.until_failure == 0;
    const bool failing = due && !cannot_survive(caller);
    heap.until_failure -= !due || failing;
    pthread_mutex_unlock(&heap_lock);
    if (failing)
        errno = ENOMEM;
    return failing;
}

EARLY static void *track(const void *old, void *fresh)
{
    if (!heap.watching)
        return fresh;
    pthread_mutex_lock(&heap_lock);
    int at = old ? heap.live_count - 1 : -1;
    while (at >= 0 && heap.live[at] != old)
        at--;
    if (at >= 0)
        heap.live[at] = heap.live[--heap.live_count];
    if (fresh && heap.live_count < MAX_LIVE)
        heap.live[heap.live_count++] = fresh;
    pthread_mutex_unlock(&heap_lock);
    return fresh;
}

/* NULL while dlsym itself is at work. */
EARLY static void *look_up(const char *name, void **known)
{
    static volatile bool busy;
    if (!*known && !busy) {
        busy = true;
        *known = dlsym(RTLD_NEXT, name);
        busy = false;
    }
    return *known;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */
EARLY void *malloc(size_t size)
{
    static void *(*next)(size_t);
    if (!look_up("malloc", (void **)&next) || fails(__builtin_return_address(0)))
        return NULL;
    return track(NULL, next(size));
}

EARLY void *calloc(size_t count, size_t size)
{
    static void *(*next)(size_t, size_t);
    if (!look_up("calloc", (void **)&next) || fails(__builtin_return_address(0)))
        return NULL;
    return track(NULL, next(count, size));
}

EARLY void *realloc(void *block, size_t size)
{
    static void *(*next)(void *, size_t);
    if (!look_up("realloc", (void **)&next) || fails(__builtin_return_address(0)))
        return NULL;
    void *moved = next(block, size);
    return moved ? track(block, moved) : NULL;
}

EARLY void free(void *block)
{
    static void (*next)(void *);
    track(block, NULL);
    if (look_up("free", (void **)&next))
        next(block);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

#endif
