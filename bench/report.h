/* Where results go: standard output, a folder of CSV files and plots, and a page of the docs. */
#ifndef NNM_BENCH_REPORT_H
#define NNM_BENCH_REPORT_H

#include "contest.h"
#include "plot.h"

/* A case that has been timed. */
struct verdict {
    char problem[sizeof((struct problem *)0)->name];
    int points;
    double target;
    struct entry entry;
};

enum { MOST_VERDICTS = 256 };

struct report {
    const char *folder;
    const char *page;     /* or NULL */
    struct table records; /* of every timed sweep */
    int verdict_count;
    struct verdict verdicts[MOST_VERDICTS];
};

/* `contest_meet`, but a case that two tables share is timed once. */
struct entry report_meet(struct report *report, struct contest *contest, enum contender contender,
                         double target);

/* Times again, in turn, the cases of this contest that have been met, and keeps each one's median.
 * The machine's speed drifts, and a ratio must not depend on which side was timed when. */
void report_race(struct report *report, const struct contest *contest);

/* Prints the table under its title, saves it, and releases it. With `plot.curves` it is drawn. */
void report_table(const struct report *report, const char *name, struct table *table,
                  struct plot plot);

/* Adds a row to the records, and saves them. `target` is NaN where no error was asked for. */
void report_entry(struct report *report, const char *name, const struct contest *contest,
                  double target, const struct entry *entry);

/* Puts a table in the place of what the page has between <!-- NAME --> and <!-- end -->. The
 * figure, unless it is NULL, is copied to the folder `figures` beside the page. */
void page_update(const char *page, const char *name, const struct table *table, const char *title,
                 const char *figure);

#endif
