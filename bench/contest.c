#include "contest.h"

#include <stdlib.h>

enum { STRIDE = 4, LEAST_CUTOFF = 8, GREATEST_CUTOFF = 1 << 14 };

/* As in the solver: shooting has all modes up to the second size, and a cutoff above the first. */
enum { MOST_DOFS_WITHOUT_CUTOFF = 100, MOST_DOFS_FOR_ALL_MODES = 600 };

/* Frequencies belong to different orbits if they differ by more than rounding could explain, and by
 * this many times what both sides estimate as their error. */
static const double BEYOND_ROUNDING = 1e-7, BEYOND_ESTIMATES = 100;

/* The share of the reference's points that a method may leave unsolved or put on another orbit, and
 * the share of the energies that may lie in resonances, where the main backbone has no row. */
static const double EXCUSED_SHARE = 0.05, RESONANT_SHARE = 0.25;

/* The caps that a reference by shooting may take, and the one that stands in for it. */
static const double SHOOTING_CAPS = 3, LAST_CAPS = 60;

static bool is_complete(int count, int of)
{
    return count >= (1 - EXCUSED_SHARE) * of;
}

static bool try_referee(struct contest *contest, struct setting referee)
{
    struct problem problem = contest->problem;
    problem.cap *= referee.contender == DEFAULT ? LAST_CAPS : SHOOTING_CAPS;
    contest->referee = referee;
    contest->reference = run_sweep(&problem, referee, false);
    if (contest->reference.outcome == DONE &&
        contest->reference.solved < (1 - RESONANT_SHARE) * problem.points)
        contest->reference.outcome = INCOMPLETE;
    return contest->reference.outcome == DONE;
}

struct contest *contest_new(struct problem problem, double finest)
{
    struct contest *contest = require_memory(calloc(1, sizeof *contest));
    contest->problem = problem;
    contest->reference.outcome = UNJUDGED;
    if (finest == 0)
        return contest;
    /* Shooting in all modes truncates nothing, so it is the better judge where it can be had. */
    if (nnm_model_dofs(problem.model) > MOST_DOFS_FOR_ALL_MODES ||
        !try_referee(contest, (struct setting){EXACT_SHOOTING, fmax(finest / 100, 1e-13), 0, 0}))
        try_referee(contest, (struct setting){DEFAULT, finest / 30, 0, 0});
    return contest;
}

void contest_free(struct contest *contest)
{
    nnm_model_free(contest->problem.model);
    free(contest);
}

bool contest_admits(const struct contest *contest, enum contender contender)
{
    return contender != REDUCED_SHOOTING ||
           nnm_model_dofs(contest->problem.model) > MOST_DOFS_WITHOUT_CUTOFF;
}

static void compare(const struct contest *contest, const struct sweep *sweep, struct entry *entry)
{
    const struct sweep *reference = &contest->reference;
    for (int i = 0; i < contest->problem.points; i++) {
        const double error = fabs(sweep->omega[i] / reference->omega[i] - 1);
        const double estimates = sweep->estimate[i] + reference->estimate[i];
        if (error > BEYOND_ROUNDING && error > BEYOND_ESTIMATES * estimates) {
            entry->other_orbit++;
        } else if (!isnan(error)) {
            entry->compared++;
            entry->error = fmax(entry->error, error);
        }
    }
}

static struct entry judge(const struct contest *contest, struct setting setting, bool repeat)
{
    const struct sweep sweep = run_sweep(&contest->problem, setting, repeat);
    struct entry entry = {setting,          sweep.outcome,         sweep.timing, sweep.harmonics,
                          sweep.iterations, sweep.mean_iterations, .error = NAN};
    if (sweep.outcome != DONE)
        return entry;
    entry.unsolved = contest->problem.points - sweep.solved;
    const bool judged = contest->reference.outcome == DONE;
    if (judged)
        compare(contest, &sweep, &entry);
    if (!is_complete(sweep.solved - entry.other_orbit,
                     judged ? contest->reference.solved : contest->problem.points))
        entry.outcome = INCOMPLETE;
    return entry;
}

struct entry contest_time(const struct contest *contest, struct setting setting)
{
    return judge(contest, setting, true);
}

static bool meets(const struct entry *entry, double target)
{
    return entry->outcome == DONE && entry->error <= target;
}

/* Whether a tighter setting could help. Loose ones can put points on other orbits, or lose them;
 * but the plain iteration loses points because it does not contract. */
static bool falls_short(const struct entry *entry, double target)
{
    if (entry->outcome == INCOMPLETE)
        return entry->setting.contender != PLAIN && entry->setting.tolerance > target &&
               entry->unsolved < entry->compared / 4;
    return entry->outcome == DONE && !meets(entry, target);
}

static const struct entry *trial(struct contest *contest, struct setting setting, int rung)
{
    struct entry *entry = &contest->trials[setting.contender][rung];
    setting.tolerance = pow(10, -rung / 2.0);
    if (entry->setting.tolerance == 0 || entry->setting.cutoff != setting.cutoff)
        *entry = judge(contest, setting, false);
    return entry;
}

/* Strides from loose to tight, so that the cheap trials come first, and then bisects. */
static struct entry loosest_tolerance(struct contest *contest, struct setting setting,
                                      double target)
{
    int rung = LOOSEST_RUNG;
    while (rung < TIGHTEST_RUNG && falls_short(trial(contest, setting, rung), target))
        rung += STRIDE;
    struct entry best = *trial(contest, setting, rung);
    for (int step = STRIDE / 2; rung > LOOSEST_RUNG && step > 0; step /= 2) {
        const struct entry *looser = trial(contest, setting, rung - step);
        if (falls_short(looser, target))
            continue;
        rung -= step;
        if (meets(looser, target) || !meets(&best, target))
            best = *looser;
    }
    return best;
}

/* The least power of two that meets the target when the iteration's own error is well below it. */
static struct entry least_cutoff(const struct contest *contest, double target)
{
    struct setting setting = {REDUCED_SHOOTING, target / 3, 0, LEAST_CUTOFF};
    struct entry entry = judge(contest, setting, false);
    while ((entry.outcome == DONE || entry.outcome == INCOMPLETE) && !meets(&entry, target) &&
           setting.cutoff < GREATEST_CUTOFF) {
        setting.cutoff *= 2;
        entry = judge(contest, setting, false);
    }
    return entry;
}

static struct entry best_reduced(struct contest *contest, double target)
{
    if (contest->reduced_target == target)
        return contest->reduced;
    contest->reduced_target = target;
    contest->reduced = least_cutoff(contest, target);
    if (meets(&contest->reduced, target)) {
        const struct entry loose = loosest_tolerance(contest, contest->reduced.setting, target);
        if (meets(&loose, target))
            contest->reduced = loose;
    }
    return contest->reduced;
}

static struct entry search(struct contest *contest, enum contender contender, double target)
{
    struct setting setting = {contender, 0, 0, 0};
    if (contender == REDUCED_SHOOTING)
        return best_reduced(contest, target);
    /* In all modes the iteration goes as it does with a cutoff, where the search costs far less. */
    if (contender == EXACT_SHOOTING && contest_admits(contest, REDUCED_SHOOTING)) {
        const struct entry reduced = best_reduced(contest, target);
        setting.tolerance = reduced.setting.tolerance;
        if (meets(&reduced, target)) {
            const struct entry entry = judge(contest, setting, false);
            if (meets(&entry, target) || entry.outcome == TOO_SLOW)
                return entry;
        }
    }
    return loosest_tolerance(contest, setting, target);
}

struct entry contest_meet(struct contest *contest, enum contender contender, double target)
{
    if (contest->reference.outcome != DONE)
        return (struct entry){{contender, 0, 0, 0}, UNJUDGED, .error = NAN};
    struct entry entry = search(contest, contender, target);
    if (entry.outcome == DONE && !meets(&entry, target))
        entry.outcome = INACCURATE;
    if (entry.outcome == DONE && worth_repeating(&contest->problem, &entry.timing))
        return contest_time(contest, entry.setting);
    return entry;
}
