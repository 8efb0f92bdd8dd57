/* Timing a whole nnm command from a cold start, and reading what it gave. */
#ifndef NNM_BENCH_COMMAND_H
#define NNM_BENCH_COMMAND_H

#include "program.h"
#include "table.h"

struct command_cost {
    struct spread time;
    int rows;
    double median_error, worst_error;
};

/* `arguments` are separated by single spaces. */
struct command_cost time_command(const char *arguments, const char *folder, int repeats);

/* The cells under these headings. */
#define COMMAND_HEADINGS "s|spread, s|MB|rows|median error|worst error"
void add_command(struct table *table, struct command_cost cost);

#endif
