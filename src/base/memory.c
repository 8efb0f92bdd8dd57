#include "base/memory.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* The number in a file; INFINITY if there is none. */
static double limit_in(const char *path)
{
    char text[32] = "";
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return INFINITY;
    const long long bytes = read(file, text, sizeof text - 1) > 0 ? strtoll(text, NULL, 10) : 0;
    close(file);
    return bytes > 0 ? (double)bytes : INFINITY;
}

static double limit_of(int resource)
{
    struct rlimit own;
    return getrlimit(resource, &own) == 0 && own.rlim_cur != RLIM_INFINITY ? (double)own.rlim_cur
                                                                           : INFINITY;
}

double memory_limit(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    double limit = pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
    limit = fmin(limit, fmin(limit_of(RLIMIT_AS), limit_of(RLIMIT_DATA)));
    return fmin(limit, fmin(limit_in("/sys/fs/cgroup/memory.max"),
                            limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes")));
}

nnm_status memory_check(double bytes, const char *what, const char *hint, nnm_error *error)
{
    const double limit = memory_limit();
    return bytes <= limit
               ? NNM_OK
               : BAD_INPUT(error, "%s would take %.3g GB of memory, and there are %.3g; %s", what,
                           bytes / 1e9, limit / 1e9, hint);
}
