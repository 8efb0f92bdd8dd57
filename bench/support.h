/* Clocks, medians, and leaving with a message. */
#ifndef NNM_BENCH_SUPPORT_H
#define NNM_BENCH_SUPPORT_H

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "nnm/nnm.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define FORMAT_AT(index) __attribute__((format(printf, (index), (index) + 1)))

enum { PATH_SIZE = 4096 };
enum { EXIT_BAD_INPUT = 2, EXIT_BROKEN = 3 };

_Noreturn void quit(int status, const char *format, ...) FORMAT_AT(2);

/* Quits with the error's message unless all went well. */
void require(nnm_status status, const nnm_error *error);
void *require_memory(void *memory);

void join_path(char path[PATH_SIZE], const char *folder, const char *name, const char *ending);
void make_folder(const char *path);
FILE *create_file(const char *path);
void close_file(FILE *file, const char *path);

double wall_seconds(void);

/* The processor time of the calling thread, which other programs disturb less than the clock's. */
double thread_seconds(void);

/* Sorts the values. NaN if there are none. */
double median(int count, double *values);

/* The defaults, without the peak forces: those would cost cheap shooting several times its point.
 */
nnm_options *timed_options(void);

#endif
