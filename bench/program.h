/* Running another program. */
#ifndef NNM_BENCH_PROGRAM_H
#define NNM_BENCH_PROGRAM_H

#include "support.h"

struct usage {
    int status;
    double seconds;   /* by the clock */
    double megabytes; /* at the peak */
};

/* `words` ends with NULL. It runs in `folder`, and its standard output goes to a file there. */
struct usage run_program(const char *const *words, const char *folder, const char *output);
void run_or_quit(const char *const *words, const char *folder, const char *output);

/* Seconds over several runs, and the most memory. The median is NaN if any failed. */
struct spread {
    double median, least, most;
    double megabytes;
    bool partial; /* exit status 1: some points are named as unsolved */
};

enum { MOST_RUNS = 9 };
struct spread repeat_program(const char *const *words, const char *folder, const char *output,
                             int repeats);

/* Deletes the matrices that CalculiX wrote for a job, which are large. */
void remove_export(const char *folder, const char *job);

#endif
