/* The campaign on realistic structures, at any length, with a process on each core.
 *
 *     campaign BACKBONES RESPONSES [FIRST_SEED]
 *
 * Prints a line for each structure, and then the tables of docs/reliability.md. A single structure
 * is printed as a model file. The exit status is 1 if a bar is missed. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "campaign/trial.h"

enum { BANDS = 3, SLOW_SECONDS = 30, STOPPED_SECONDS = 60, MOST_PROCESSES = 64 };

static const char *const QUESTION_NAMES[QUESTIONS] = {"undamped backbone", "damped backbone",
                                                      "response"};
static const char *const BAND_NAMES[BANDS] = {"1 to 100", "100 to 10⁴", "10⁴ to 10⁶"};

struct tally {
    int curves, whole, slow, lost;
    int held, off_mode, checked, wrong, unchecked;
    double seconds;
};

struct process {
    pid_t id;
    int pipe, seed;
    struct design design;
};

static struct process start(int seed, bool response, bool verbose)
{
    struct process process = {.seed = seed, .design = draw_design(seed, response)};
    int ends[2];
    fflush(stdout);
    process.id = pipe(ends) == 0 ? fork() : -1;
    if (process.id < 0) {
        perror("campaign");
        exit(2);
    }
    if (process.id == 0) {
        alarm(STOPPED_SECONDS);
        const struct verdict verdict = try_design(&process.design, verbose);
        fflush(stdout);
        _exit(write(ends[1], &verdict, sizeof verdict) != sizeof verdict);
    }
    close(ends[1]);
    process.pipe = ends[0];
    return process;
}

static void finish(const struct process *process, int status,
                   struct tally tallies[QUESTIONS][BANDS])
{
    const struct design *design = &process->design;
    struct verdict verdict;
    const bool lost = read(process->pipe, &verdict, sizeof verdict) != sizeof verdict;
    close(process->pipe);
    if (lost) {
        verdict = (struct verdict){.seconds = WTERMSIG(status) == SIGALRM ? STOPPED_SECONDS : 0};
        snprintf(verdict.complaint, sizeof verdict.complaint, "ended by signal %d",
                 WTERMSIG(status));
    }
    printf("# seed %d, %s, %s, mode %d, %d elements, ratio %.2g: %.2f s, %d rows, %d of %d off "
           "(%.3f), "
           "%d wrong (%.2g), %d unchecked; %s\n",
           process->seed, QUESTION_NAMES[design->question], FAMILY_NAMES[design->family],
           design->mode, design->elements, design->ratio, verdict.seconds, verdict.rows,
           verdict.off_mode, verdict.held, verdict.farthest, verdict.wrong, verdict.understated,
           verdict.unchecked, verdict.whole ? "whole" : verdict.complaint);
    struct tally *tally =
        &tallies[design->question][(int)fmin(log10(design->ratio) / 2, BANDS - 1)];
    tally->curves++;
    tally->whole += verdict.whole;
    tally->slow += verdict.seconds > SLOW_SECONDS;
    tally->lost += lost;
    tally->held += verdict.held;
    tally->off_mode += verdict.off_mode;
    tally->checked += verdict.checked;
    tally->wrong += verdict.wrong;
    tally->unchecked += verdict.unchecked;
    tally->seconds += verdict.seconds;
}

static bool report(struct tally tallies[QUESTIONS][BANDS])
{
    bool met = true;
    printf("\n| analysis | stiffness ratio | curves | whole | rows off the mode | rows wrong | "
           "unchecked | mean s | over %d s | stopped |\n"
           "|---|---|---|---|---|---|---|---|---|---|\n",
           SLOW_SECONDS);
    for (int question = 0; question < QUESTIONS; question++) {
        for (int band = 0; band < BANDS; band++) {
            const struct tally *tally = &tallies[question][band];
            if (tally->curves == 0)
                continue;
            printf("| %s | %s | %d | %d (%.1f%%) | %d of %d | %d of %d | %d | %.1f | %d | %d |\n",
                   QUESTION_NAMES[question], BAND_NAMES[band], tally->curves, tally->whole,
                   100.0 * tally->whole / tally->curves, tally->off_mode, tally->held, tally->wrong,
                   tally->checked, tally->unchecked, tally->seconds / tally->curves, tally->slow,
                   tally->lost);
            met = met && tally->off_mode + tally->wrong + tally->slow + tally->lost == 0 &&
                  (question == UNDAMPED_MODE || tally->whole >= 0.99 * tally->curves);
        }
    }
    return met;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: campaign BACKBONES RESPONSES [FIRST_SEED]\n", stderr);
        return 2;
    }
    const int backbones = (int)strtol(argv[1], NULL, 10);
    const int total = backbones + (int)strtol(argv[2], NULL, 10);
    const int first = argc > 3 ? (int)strtol(argv[3], NULL, 10) : 0;
    const int cores = (int)fmin((double)sysconf(_SC_NPROCESSORS_ONLN), MOST_PROCESSES);
    struct tally tallies[QUESTIONS][BANDS] = {0};
    struct process processes[MOST_PROCESSES];
    for (int next = 0, running = 0; next < total || running > 0;) {
        if (next < total && running < cores) {
            const bool response = next >= backbones;
            processes[running++] =
                start(first + next - (response ? backbones : 0), response, total == 1);
            next++;
            continue;
        }
        int status = 0;
        const pid_t ended = wait(&status);
        for (int i = 0; i < running; i++) {
            if (processes[i].id == ended) {
                finish(&processes[i], status, tallies);
                processes[i] = processes[--running];
            }
        }
    }
    return total > 1 && !report(tallies);
}
