#include "support.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

void quit(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("nnm-bench: ", stderr);
    vdprintf(fileno(stderr), format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(status);
}

void require(nnm_status status, const nnm_error *error)
{
    if (status != NNM_OK)
        quit(status == NNM_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_BROKEN, "%s", error->message);
}

void *require_memory(void *memory)
{
    if (!memory)
        quit(EXIT_BROKEN, "out of memory");
    return memory;
}

void join_path(char path[PATH_SIZE], const char *folder, const char *name, const char *ending)
{
    if (snprintf(path, PATH_SIZE, "%s/%s%s", folder, name, ending) >= PATH_SIZE)
        quit(EXIT_BAD_INPUT, "this folder's name is too long: %s", folder);
}

void make_folder(const char *path)
{
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        quit(EXIT_BROKEN, "cannot make the folder %s: %s", path, strerror(errno));
}

FILE *create_file(const char *path)
{
    FILE *file = fopen(path, "w");
    if (!file)
        quit(EXIT_BROKEN, "cannot write %s: %s", path, strerror(errno));
    return file;
}

void close_file(FILE *file, const char *path)
{
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        quit(EXIT_BROKEN, "cannot write all of %s", path);
}

static double seconds_on(clockid_t clock)
{
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double wall_seconds(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

double thread_seconds(void)
{
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

static int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

double median(int count, double *values)
{
    if (count == 0)
        return NAN;
    qsort(values, count, sizeof *values, ascending);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

nnm_options *timed_options(void)
{
    nnm_options *options = require_memory(nnm_options_new());
    nnm_error error;
    require(nnm_options_set(options, "no-peaks", "true", &error), &error);
    return options;
}
