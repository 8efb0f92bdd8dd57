/* The project's speed targets, each with what was measured. */
#include "sections.h"
#include "step.h"

static const double ERROR = 1e-8, CAP = 20;

enum bound { AT_LEAST, AT_MOST, NO_BOUND };

struct board {
    struct report *report;
    struct table table;
};

/* A time, or the reason that there is none. */
struct side {
    double seconds;
    char text[96];
};

static struct side side_of(double seconds, const char *label)
{
    struct side side = {seconds, ""};
    const char *unit = seconds < 1e-3 ? "µs" : seconds < 1 ? "ms" : "s";
    const double factor = seconds < 1e-3 ? 1e6 : seconds < 1 ? 1e3 : 1;
    if (isnan(seconds))
        snprintf(side.text, sizeof side.text, "%sfailed", label);
    else
        snprintf(side.text, sizeof side.text, "%s%.3g %s", label, factor * seconds, unit);
    return side;
}

static struct side record(struct board *board, const struct contest *contest, double target,
                          const struct entry *entry, const char *label)
{
    struct side side = side_of(entry->outcome == DONE ? entry->timing.point : NAN, label);
    report_entry(board->report, "targets", contest, target, entry);
    if (entry->outcome != DONE)
        snprintf(side.text, sizeof side.text, "%s%s", label, outcome_name(entry->outcome));
    return side;
}

static void add_verdict(struct table *table, double measured, enum bound bound, double target,
                        bool valid)
{
    const bool met = valid && (bound == AT_LEAST ? measured >= target : measured <= target);
    table_number(table, measured);
    if (bound == NO_BOUND)
        table_text(table, "none");
    else
        table_text(table, "%s %g", bound == AT_LEAST ? "≥" : "≤", target);
    table_text(table, "%s", bound == NO_BOUND ? "" : met ? "yes" : "no");
}

/* A lower bound is on how many times faster we are, an upper one on how many times dearer. */
static void add_row(struct board *board, const char *name, struct side ours, struct side baseline,
                    enum bound bound, double target)
{
    const double cost = ours.seconds / baseline.seconds;
    table_text(&board->table, "%s", name);
    table_text(&board->table, "%s", ours.text);
    table_text(&board->table, "%s", baseline.text);
    table_text(&board->table, "times %s", bound == AT_MOST ? "the cost" : "faster");
    add_verdict(&board->table, bound == AT_MOST ? cost : 1 / cost, bound, target, true);
}

static struct contest *open_contest(struct problem problem, double finest)
{
    problem.cap = CAP;
    return contest_new(problem, finest);
}

static struct side at_harmonics(struct board *board, struct problem problem, int harmonics,
                                const char *label)
{
    struct contest *contest = open_contest(problem, 0);
    const struct entry entry = contest_time(contest, (struct setting){DEFAULT, 0, harmonics, 0});
    const struct side side = record(board, contest, NAN, &entry, label);
    contest_free(contest);
    return side;
}

static struct side at_error(struct board *board, struct contest *contest, enum contender contender,
                            double error)
{
    char label[64] = "";
    const struct entry entry = report_meet(board->report, contest, contender, error);
    if (contender == REDUCED_SHOOTING)
        snprintf(label, sizeof label, "shooting with cutoff %g: ", entry.setting.cutoff);
    else if (contender != DEFAULT)
        snprintf(label, sizeof label, "%s: ", contender_name(contender));
    return record(board, contest, error, &entry, label);
}

static void against_quotes(struct board *board)
{
    const char *const label = "NLvib, quoted: ";
    add_row(board, "two masses, 64 harmonics", at_harmonics(board, two_mass_problem(), 64, ""),
            side_of(0.059, label), AT_LEAST, 1000);
    add_row(board, "beam, 32 harmonics", at_harmonics(board, beam_problem(20), 32, ""),
            side_of(4.72, label), AT_LEAST, 30000);
}

struct rivalry {
    const char *name;
    double error;
    enum contender rival;
    double target; /* NaN if there is none */
};

static void against_shooting(struct board *board, struct problem problem, int count,
                             const struct rivalry *rivalries)
{
    struct contest *contest = open_contest(problem, rivalries[count - 1].error);
    for (const struct rivalry *row = rivalries; row < rivalries + count; row++) {
        report_meet(board->report, contest, DEFAULT, row->error);
        report_meet(board->report, contest, row->rival, row->error);
    }
    report_race(board->report, contest);
    for (const struct rivalry *row = rivalries; row < rivalries + count; row++)
        add_row(board, row->name, at_error(board, contest, DEFAULT, row->error),
                at_error(board, contest, row->rival, row->error),
                isnan(row->target) ? NO_BOUND : AT_LEAST, row->target);
    contest_free(contest);
}

static void against_transforms(struct board *board, const char *name, struct problem problem,
                               double energy)
{
    char label[64];
    const struct step_cost cost = time_step(problem.model, energy, 256);
    snprintf(label, sizeof label, "its FFTs of %d points: ", cost.samples);
    add_row(board, name, side_of(cost.step, ""), side_of(cost.transforms, label), AT_MOST, 3);
    nnm_model_free(problem.model);
}

static void count_steps(struct board *board, const char *name, struct problem problem)
{
    struct contest *contest = open_contest(problem, 0);
    const struct entry entry = contest_time(contest, (struct setting){DEFAULT, ERROR, 0, 0});
    report_entry(board->report, "targets", contest, NAN, &entry);
    table_text(&board->table, "%s", name);
    table_text(&board->table, "mean %.3g", entry.mean_iterations);
    table_text(&board->table, "%s", "");
    table_text(&board->table, "median");
    add_verdict(&board->table, entry.iterations, AT_MOST, 12, entry.outcome == DONE);
    contest_free(contest);
}

static void against_smaller(struct board *board)
{
    const struct side few = at_harmonics(board, bumpers_problem(8), 128, "8 springs: ");
    add_row(board, "64 springs, 128 harmonics", at_harmonics(board, bumpers_problem(64), 128, ""),
            few, AT_MOST, 20);
    const struct side coarse = at_harmonics(board, beam_problem(20), 256, "256 harmonics: ");
    add_row(board, "beam, 4096 harmonics", at_harmonics(board, beam_problem(20), 4096, ""), coarse,
            AT_MOST, 30);
}

static void against_one_thread(struct board *board)
{
    const struct thread_cost cost = time_threads();
    table_text(&board->table, "%d modes of the beam, two threads", cost.modes);
    table_text(&board->table, "%s, %s digits", side_of(cost.two, "").text,
               cost.same_digits ? "same" : "other");
    table_text(&board->table, "%s", side_of(cost.one, "one thread: ").text);
    table_text(&board->table, "times faster");
    add_verdict(&board->table, cost.one / cost.two, AT_LEAST, 1.8, cost.same_digits);
}

static void with_friction(struct board *board)
{
    static const char *const MODE[] = {"harmonics", "21", NULL};
    static const char *const RESPONSE[] = {"harmonics", "21",   "omega", "0.5:2.5",
                                           "levels",    "0.15", NULL};
    add_row(board, "slider, mode, 21 harmonics",
            side_of(time_a_row(nnm_backbone, "two-mass-slider", MODE), ""),
            side_of(0.125, "NLvib, quoted: "), AT_LEAST, 1000);
    add_row(board, "slider, response, 21 harmonics",
            side_of(time_a_row(nnm_response, "two-mass-slider", RESPONSE), ""),
            side_of(0.153, "NLvib, quoted: "), AT_LEAST, 1000);
}

static void with_shooting(struct board *board)
{
    static const struct rivalry TWO_MASSES[] = {{"two masses, 1e-8", 1e-8, RUNGE_KUTTA, 2},
                                                {"two masses, 1e-8", 1e-8, EXACT_SHOOTING, NAN}};
    static const struct rivalry BEAM[] = {{"beam, 1e-8", 1e-8, EXACT_SHOOTING, 10},
                                          {"beam, 1e-12", 1e-12, EXACT_SHOOTING, 1}};
    static const struct rivalry FINE[] = {{"200 elements, 1e-8", 1e-8, EXACT_SHOOTING, 300},
                                          {"200 elements, 1e-8", 1e-8, REDUCED_SHOOTING, 10}};
    against_shooting(board, two_mass_problem(), COUNT(TWO_MASSES), TWO_MASSES);
    against_shooting(board, beam_problem(20), COUNT(BEAM), BEAM);
    against_shooting(board, beam_problem(200), COUNT(FINE), FINE);
}

static void with_quotes(struct board *board)
{
    against_quotes(board);
    with_friction(board);
}

static void with_itself(struct board *board)
{
    against_transforms(board, "two masses, a step at 256 harmonics", two_mass_problem(), 1.5);
    against_transforms(board, "beam, a step at 256 harmonics", beam_problem(20), 0.0034);
    count_steps(board, "two masses, steps a point", two_mass_problem());
    count_steps(board, "beam, steps a point", beam_problem(20));
    against_smaller(board);
    against_one_thread(board);
}

void report_targets(struct report *report)
{
    static const struct {
        const char *name, *title;
        void (*fill)(struct board *board);
    } BOARDS[] = {{"targets", "Against shooting", with_shooting},
                  {"quoted", "Against quoted times", with_quotes},
                  {"economy", "Steps and scaling", with_itself}};
    for (int i = 0; i < COUNT(BOARDS); i++) {
        struct board board = {report, {0}};
        table_headings(&board.table, "case|nnm|baseline|figure|measured|target|met");
        BOARDS[i].fill(&board);
        report_table(report, BOARDS[i].name, &board.table, (struct plot){.title = BOARDS[i].title});
    }
}
