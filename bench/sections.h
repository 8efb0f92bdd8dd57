/* The parts of the benchmark. */
#ifndef NNM_BENCH_SECTIONS_H
#define NNM_BENCH_SECTIONS_H

#include "report.h"

void report_machine(struct report *report);
void report_targets(struct report *report);
void report_errors(struct report *report);
void report_dofs(struct report *report);
void report_springs(struct report *report);
void report_harmonics(struct report *report);
void report_iterations(struct report *report);
void report_large(struct report *report);
void report_contacts(struct report *report);
void report_waits(struct report *report);
void report_dense_newton(struct report *report);

/* Time against error, for every method. It takes the problem over. */
void report_comparison(struct report *report, const char *name, struct problem problem);

/* `settings` lists options and their values in turn, and ends with NULL. */
double time_a_row(nnm_analysis *analysis, const char *example, const char *const *settings);

/* Seconds by the clock for several modes, on one thread and on two. */
struct thread_cost {
    double one, two;
    int modes;
    bool same_digits;
};

struct thread_cost time_threads(void);

#endif
