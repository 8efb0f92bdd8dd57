/* Sharing a long sweep among the threads. */
#include "base/maths.h"
#include "path/team.h"
#include "solver/seek.h"

/* Once a sweep has taken this much work, the threads share the rest in runs of about RUN points.
 * Those go in waves of 2, 4, 8, … runs, so that what fails in one wave gets less work in the next.
 */
static const double LONG_SWEEP = 2e9;
enum { RUN = 6, MOST_RUNS = 64 };

/* What a run has learnt. */
struct lesson {
    int failures, rough_in_a_row, gap;
    struct resolution advice;
};

/* Each of its runs starts as the walk has left off. */
struct wave {
    struct walk *walk;
    int first, points, runs;
    struct finding *findings; /* of the whole sweep */
    struct lesson lessons[MOST_RUNS];
};

static nnm_status seek_run(void *context, struct refiner *refiner, int run)
{
    struct wave *wave = context;
    const int end = wave->first + team_first(wave->points, wave->runs, run + 1);
    struct pool pool = {0};
    struct backbone backbone;
    struct walk walk = *wave->walk;
    walk.backbone = &backbone;
    nnm_status status = backbone_fork(wave->walk->backbone, refiner, &pool, &backbone);
    for (int index = wave->first + team_first(wave->points, wave->runs, run);
         index < end && status == NNM_OK; index++)
        status = seek(&walk, index, &wave->findings[index]);
    wave->lessons[run] =
        (struct lesson){walk.failures, backbone.rough_in_a_row, walk.gap, backbone.advice};
    backbone_release(&backbone);
    pool_release(&pool);
    return status;
}

static nnm_status seek_wave(struct wave *wave)
{
    struct walk *walk = wave->walk;
    struct backbone *backbone = walk->backbone;
    const int failures = walk->failures;
    const int rough = backbone->rough_in_a_row;
    int done = 0;
    TRY(team_run(backbone->refiner, wave->runs, seek_run, wave, &done));
    for (const struct lesson *lesson = wave->lessons; lesson < wave->lessons + wave->runs;
         lesson++) {
        walk->failures += lesson->failures - failures;
        walk->gap = lesson->gap;
        backbone->advice = lesson->advice;
        backbone->rough_in_a_row =
            lesson->rough_in_a_row +
            (lesson->rough_in_a_row > rough ? backbone->rough_in_a_row - rough : 0);
    }
    return NNM_OK;
}

static nnm_status seek_in_waves(struct walk *walk, int first, struct finding *findings)
{
    for (int runs = 2; first < walk->request->points; runs = min_int(2 * runs, MOST_RUNS)) {
        const int left = walk->request->points - first;
        const int points = left < (runs + 2) * RUN ? left : runs * RUN;
        struct wave wave = {walk, first, points, min_int(points / RUN, MOST_RUNS),
                            .findings = findings};
        TRY(seek_wave(&wave));
        first += points;
    }
    return NNM_OK;
}

nnm_status seek_all(struct walk *walk, bool first_only, struct finding *findings)
{
    const struct refiner *refiner = walk->backbone->refiner;
    const bool divisible =
        !first_only && !walk->backbone->shots && !refiner->thrifty && team_can_share(refiner);
    const int points = walk->request->points;
    const double limit = refiner->balance->equations.operations + LONG_SWEEP;
    for (int index = walk->request->skips_first; index < points; index++) {
        if (divisible && refiner->balance->equations.operations > limit &&
            points - index >= 2 * RUN)
            return seek_in_waves(walk, index, findings);
        TRY(seek(walk, index, &findings[index]));
        if (first_only && walk->gap == 0)
            break;
    }
    return NNM_OK;
}
