#include "report.h"

void report_table(const struct report *report, const char *name, struct table *table,
                  struct plot plot)
{
    char path[PATH_SIZE];
    printf("\n## %s%s%s\n\n", plot.title, plot.y_label ? ": " : "",
           plot.y_label ? plot.y_label : "");
    table_write_markdown(table, stdout);
    fflush(stdout);
    join_path(path, report->folder, name, ".csv");
    table_write_csv(table, path);

    const bool drawn = plot.curves > 0 && plot_table(table, &plot, report->folder, name);
    if (plot.curves > 0 && !drawn)
        fprintf(stderr, "nnm-bench: no plot of %s: it needs gnuplot, and a result\n", name);
    join_path(path, report->folder, name, ".svg");
    if (report->page)
        page_update(report->page, name, table, plot.title, drawn ? path : NULL);
    table_release(table);
}

static bool is_of(const struct verdict *verdict, const struct problem *problem)
{
    return strcmp(verdict->problem, problem->name) == 0 && verdict->points == problem->points;
}

struct entry report_meet(struct report *report, struct contest *contest, enum contender contender,
                         double target)
{
    const struct problem *problem = &contest->problem;
    for (const struct verdict *known = report->verdicts;
         known < report->verdicts + report->verdict_count; known++)
        if (is_of(known, problem) && known->target == target &&
            known->entry.setting.contender == contender)
            return known->entry;
    struct verdict verdict = {"", problem->points, target,
                              contest_meet(contest, contender, target)};
    memcpy(verdict.problem, problem->name, sizeof verdict.problem);
    if (verdict.entry.outcome == DONE && report->verdict_count < MOST_VERDICTS)
        report->verdicts[report->verdict_count++] = verdict;
    return verdict.entry;
}

void report_race(struct report *report, const struct contest *contest)
{
    enum { ROUNDS = 9 };
    /* Seconds: a longer sweep evens the drift out by itself. */
    const double longest = 2;
    double points[MOST_VERDICTS][ROUNDS];
    for (int round = 0; round < ROUNDS; round++)
        for (int v = 0; v < report->verdict_count; v++) {
            struct entry *entry = &report->verdicts[v].entry;
            if (!is_of(&report->verdicts[v], &contest->problem) ||
                entry->timing.first_sweep > longest)
                continue;
            points[v][round] = contest_time(contest, entry->setting).timing.point;
            if (round == ROUNDS - 1)
                entry->timing.point = median(ROUNDS, points[v]);
        }
}

static void add_if_given(struct table *table, double number)
{
    table_number(table, number > 0 ? number : NAN);
}

static void add_measures(struct table *table, const struct entry *entry)
{
    const double measures[] = {
        entry->error,
        entry->compared,
        entry->other_orbit,
        entry->unsolved,
        entry->harmonics,
        entry->iterations,
        entry->mean_iterations,
        entry->timing.repeats,
        1e3 * entry->timing.setup,
        1e3 * entry->timing.first_sweep,
        1e6 * entry->timing.point,
    };
    for (int i = 0; i < COUNT(measures); i++)
        table_number(table, entry->timing.first_sweep > 0 ? measures[i] : NAN);
}

void report_entry(struct report *report, const char *name, const struct contest *contest,
                  double target, const struct entry *entry)
{
    const struct problem *problem = &contest->problem;
    const bool judged = contest->reference.outcome == DONE;
    struct table *table = &report->records;
    char path[PATH_SIZE];
    if (table->columns == 0)
        table_headings(table, "table|problem|dofs|springs|points|cap_s|reference|"
                              "reference_tolerance|target|method|outcome|tolerance|cutoff|"
                              "error|compared|other_orbit|unsolved|harmonics|iterations|"
                              "mean_iterations|repeats|setup_ms|first_sweep_ms|point_us");
    table_text(table, "%s", name);
    table_text(table, "%s", problem->name);
    table_number(table, nnm_model_dofs(problem->model));
    table_number(table, nnm_model_springs(problem->model));
    table_number(table, problem->points);
    table_number(table, problem->cap);
    table_text(table, "%s", judged ? contender_name(contest->referee.contender) : "");
    add_if_given(table, judged ? contest->referee.tolerance : 0);
    table_number(table, target);
    table_text(table, "%s", contender_name(entry->setting.contender));
    table_text(table, "%s", outcome_name(entry->outcome));
    add_if_given(table, entry->setting.tolerance);
    add_if_given(table, entry->setting.cutoff);
    add_measures(table, entry);
    join_path(path, report->folder, "sweeps", ".csv");
    table_write_csv(table, path);
}
