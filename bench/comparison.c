/* Every method at equal error, against the error, the DOFs and the springs; and harmonic balance
 * against its harmonics. */
#include "sections.h"

enum { SCALING_POINTS = 20 };

static const double SCALING_ERROR = 1e-6, DOFS_CAP = 4, SPRINGS_CAP = 15, EXAMPLE_CAP = 2;
static const char TIME_LABEL[] = "µs a point";

/* A row for each case, and a column for each method. */
struct league {
    struct report *report;
    const char *name;
    struct table times, setups;
    bool too_slow[CONTENDERS]; /* on an earlier case, which was easier */
};

static void add_headings(struct table *table, const char *x_label, int contenders, const char *rest)
{
    table_text(table, "%s", x_label);
    for (int c = 0; c < contenders; c++)
        table_text(table, "%s", contender_name((enum contender)c));
    table_headings(table, rest);
}

static struct league league_new(struct report *report, const char *name, const char *x_label)
{
    struct league league = {report, name, .too_slow = {false}};
    add_headings(&league.times, x_label, CONTENDERS, "fastest|left out");
    add_headings(&league.setups, x_label, CONTENDERS, "");
    return league;
}

static void add_time(struct table *table, const struct entry *entry, double value)
{
    if (entry->outcome == DONE)
        table_number(table, value);
    else
        table_text(table, "%s", outcome_name(entry->outcome));
}

static struct entry compete(struct league *league, struct contest *contest,
                            enum contender contender, double target)
{
    struct entry entry = {{contender, 0, 0, 0}, SKIPPED, .error = NAN};
    if (!league->too_slow[contender])
        entry = report_meet(league->report, contest, contender, target);
    league->too_slow[contender] |= entry.outcome == TOO_SLOW;
    report_entry(league->report, league->name, contest, target, &entry);
    add_time(&league->times, &entry, 1e6 * entry.timing.point);
    add_time(&league->setups, &entry, 1e3 * entry.timing.setup);
    return entry;
}

static void add_case(struct league *league, double x, struct contest *contest, double target)
{
    const char *fastest = "none";
    double least = INFINITY;
    int left_out = 0;
    table_number(&league->times, x);
    table_number(&league->setups, x);
    for (int c = 0; c < CONTENDERS; c++) {
        const enum contender contender = (enum contender)c;
        if (!contest_admits(contest, contender)) {
            table_number(&league->times, NAN);
            table_number(&league->setups, NAN);
            continue;
        }
        const struct entry entry = compete(league, contest, contender, target);
        if (entry.outcome != DONE)
            continue;
        if (contest->problem.points - entry.compared > left_out)
            left_out = contest->problem.points - entry.compared;
        if (entry.timing.point < least) {
            least = entry.timing.point;
            fastest = contender_name(contender);
        }
    }
    table_text(&league->times, "%s", fastest);
    table_number(&league->times, left_out);
}

static void close_league(struct league *league, const char *title, double x_base)
{
    char name[64];
    snprintf(name, sizeof name, "%s-setup", league->name);
    report_table(league->report, league->name, &league->times,
                 (struct plot){title, TIME_LABEL, CONTENDERS, x_base});
    report_table(league->report, name, &league->setups,
                 (struct plot){title, "ms of set-up", .curves = 0});
}

void report_comparison(struct report *report, const char *name, struct problem problem)
{
    static const double TARGETS[] = {1e-4, 1e-6, 1e-8, 1e-10, 1e-12};
    char title[256];
    struct contest *contest = contest_new(problem, TARGETS[COUNT(TARGETS) - 1]);
    struct league league = league_new(report, name, "error");
    for (int i = 0; i < COUNT(TARGETS); i++)
        add_case(&league, TARGETS[i], contest, TARGETS[i]);
    snprintf(title, sizeof title, "%s, mode %d, energy %g to %g", problem.name, problem.mode,
             problem.from, problem.to);
    close_league(&league, title, 10);
    contest_free(contest);
}

static struct problem capped(struct problem problem, int points, double cap)
{
    problem.points = points;
    problem.cap = cap;
    return problem;
}

void report_errors(struct report *report)
{
    report_comparison(report, "error-two-mass", capped(two_mass_problem(), 200, EXAMPLE_CAP));
    report_comparison(report, "error-soft", capped(soft_stop_problem(), 200, EXAMPLE_CAP));
    report_comparison(report, "error-beam", capped(beam_problem(20), 200, EXAMPLE_CAP));
}

static void add_size(struct league *league, int size, struct problem problem, double cap)
{
    struct contest *contest = contest_new(capped(problem, SCALING_POINTS, cap), SCALING_ERROR);
    add_case(league, size, contest, SCALING_ERROR);
    contest_free(contest);
}

void report_dofs(struct report *report)
{
    static const int ELEMENTS[] = {1, 2, 5, 10, 20, 50, 100, 200};
    struct league league = league_new(report, "dofs", "DOFs");
    add_size(&league, 1, tip_mass_problem(), DOFS_CAP);
    for (int i = 0; i < COUNT(ELEMENTS); i++)
        add_size(&league, 2 * ELEMENTS[i], beam_problem(ELEMENTS[i]), DOFS_CAP);
    close_league(&league, "Beam with one bumper, error 1e-6", 10);
}

void report_springs(struct report *report)
{
    struct league league = league_new(report, "springs", "springs");
    for (int springs = 1; springs <= 64; springs *= 2)
        add_size(&league, springs, bumpers_problem(springs), SPRINGS_CAP);
    close_league(&league, "Beam of 128 DOFs, error 1e-6", 2);
}

void report_harmonics(struct report *report)
{
    enum { BALANCERS = DEFAULT + 1 };
    struct table table = {0};
    struct contest *contest = contest_new(capped(soft_stop_problem(), 200, EXAMPLE_CAP), 1e-12);
    add_headings(&table, "harmonics", BALANCERS, "error of the default");
    for (int harmonics = 8; harmonics <= 4096; harmonics *= 2) {
        struct entry entry;
        table_number(&table, harmonics);
        for (int c = 0; c < BALANCERS; c++) {
            entry = contest_time(contest, (struct setting){(enum contender)c, 0, harmonics, 0});
            report_entry(report, "harmonics", contest, NAN, &entry);
            add_time(&table, &entry, 1e6 * entry.timing.point);
        }
        table_number(&table, entry.error);
    }
    report_table(
        report, "harmonics", &table,
        (struct plot){"Two masses at ε = 0.05, fixed harmonics", TIME_LABEL, BALANCERS, 2});
    contest_free(contest);
}
