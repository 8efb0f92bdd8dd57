/* From a traced curve to true orbits within the tolerance. */
#include "base/maths.h"
#include "path/follow.h"
#include "path/team.h"

/* A station this close to a mark, relatively, is on it. */
static const double ON_MARK = 1e-9;

/* A tangled curve has no more work for refining than one of so many stations. */
static const double ORDINARY_STATIONS = 600;

/* What came of one station or mark. With no point and no miss it is a break in the curve. */
struct outcome {
    struct point *point;
    double position;
    bool missed;
    struct miss miss;
};

/* One run of stations, each solved with the resolution that the last advises. */
struct work {
    const struct follower *follower;
    const struct curve *traced;
    struct selection selection;
    int first, end;
    struct refiner *refiner;
    struct resolution advice; /* of the last orbit */
    struct streak streak;
    struct pool pool;
    int count;
    struct outcome *outcomes;
};

static double value_at(const struct work *work, int at)
{
    const struct axis *axis = &work->follower->path.axis;
    return axis_value_at(axis, axis_coordinate(axis, work->traced->stations[at].point));
}

static nnm_status solve(const struct work *work, struct mix guess, struct conditions conditions,
                        struct point **point)
{
    struct refiner *refiner = work->refiner;
    /* A softened stop can be hardened only by steps. */
    const struct resolution own = point_resolution(guess.points[0]);
    const struct resolution resolution =
        own.cutoff > 0 ? own : resolution_at_least(own, work->advice);
    struct attempt attempt = refiner_attempt(refiner, guess, conditions, resolution);
    if (attempt.resolution.harmonics == own.harmonics)
        attempt.resolution.cutoff = own.cutoff;
    /* A miss takes all the work that is allowed, and in a hole the next is likely to miss too. */
    const bool doubtful = work->streak.is_hole && !work->selection.marks_only;
    refiner->patience = doubtful ? 1 / fmin(work->streak.count, SEARCH_FACTOR) : 1;
    const nnm_status status = solve_refined(refiner, attempt, ON_CURVE, point);
    refiner->patience = 1;
    return status;
}

static nnm_status record(struct work *work, struct outcome outcome)
{
    struct outcome *outcomes = pool_grow(&work->pool, work->outcomes, work->count, sizeof outcome);
    if (!outcomes) {
        point_free(outcome.point);
        return NNM_NO_MEMORY;
    }
    outcomes[work->count++] = outcome;
    work->outcomes = outcomes;
    return NNM_OK;
}

static nnm_status add(struct work *work, nnm_status solved, struct outcome outcome)
{
    work->advice = outcome.point ? outcome.point->advice : (struct resolution){0};
    outcome.missed = solved == NNM_NOT_CONVERGED;
    if (outcome.missed)
        streak_extend(&work->streak, work->refiner, outcome.miss);
    else
        work->streak = (struct streak){0};
    return solved == NNM_OK || outcome.missed ? record(work, outcome) : solved;
}

static nnm_status add_mark(struct work *work, double mark, struct mix guess, double position)
{
    const struct path *path = &work->follower->path;
    const struct conditions conditions = axis_conditions(&path->axis, mark);
    const struct point *near = guess.points[0];
    struct point *point = NULL;
    nnm_status status = solve(work, guess, conditions, &point);
    if (status == NNM_NOT_CONVERGED) {
        struct point *closer = NULL;
        refiner_open(work->refiner, 1);
        status = continue_to(work->refiner->balance, near, path->axis, mark, point_resolution(near),
                             0, &closer);
        if (status == NNM_OK)
            status = solve(work, mix_of(closer), conditions, &point);
        point_free(closer);
    }
    if (point)
        axis_pin(&path->axis, mark, point);
    return add(work, status, (struct outcome){point, position, .miss = {mark, .marked = true}});
}

static bool is_on(double value, double mark)
{
    return fabs(value - mark) <= ON_MARK * fabs(mark);
}

static nnm_status add_station(struct work *work, int at)
{
    const struct follower *follower = work->follower;
    const struct station *stations = work->traced->stations;
    const double value = value_at(work, at);
    const struct mix guess = mix_of(stations[at].point);
    for (int m = 0; m < work->selection.mark_count; m++)
        if (is_on(value, work->selection.marks[m]) &&
            !(at > 0 && is_on(value_at(work, at - 1), work->selection.marks[m])))
            return add_mark(work, work->selection.marks[m], guess, stations[at].position);
    if (value < follower->ends[0] || value > follower->ends[1] || work->selection.marks_only ||
        work->traced->count < 2)
        return record(work, (struct outcome){0});
    const struct mix heading =
        mix_difference(stations[min_int(at + 1, work->traced->count - 1)].point,
                       stations[max_int(at - 1, 0)].point);
    const struct conditions plane = axis_plane(&follower->path.axis, heading);
    struct point *point = NULL;
    const nnm_status status = solve(work, guess, plane, &point);
    const double reached =
        point ? axis_value_at(&follower->path.axis, axis_coordinate(&follower->path.axis, point))
              : value;
    if (reached >= follower->ends[0] && reached <= follower->ends[1])
        return add(work, status,
                   (struct outcome){point, stations[at].position,
                                    .miss = {value, stations[at].point->amplitude, false}});
    point_free(point);
    return NNM_OK;
}

static nnm_status add_crossings(struct work *work, int at)
{
    const struct axis *axis = &work->follower->path.axis;
    const double from = value_at(work, at);
    const double to = value_at(work, at + 1);
    const int count = work->selection.mark_count;
    for (int m = 0; m < count; m++) {
        const double mark = work->selection.marks[from < to ? m : count - 1 - m];
        struct mix guess;
        double position = 0;
        if (!is_on(from, mark) && !is_on(to, mark) &&
            curve_interpolate(work->traced, axis, at, axis_coordinate_of(axis, mark), &guess,
                              &position))
            TRY(add_mark(work, mark, guess, position));
    }
    return NNM_OK;
}

static nnm_status solve_run(void *works, struct refiner *refiner, int run)
{
    struct work *work = (struct work *)works + run;
    const struct curve *traced = work->traced;
    work->refiner = refiner;
    for (int at = work->first; at < work->end; at++) {
        TRY(progress_report(&refiner->balance->progress, "refining", (double)at / traced->count,
                            NULL));
        if (traced->stations[at].resumes)
            TRY(record(work, (struct outcome){0}));
        TRY(add_station(work, at));
        if (at + 1 < traced->count && !traced->stations[at + 1].resumes)
            TRY(add_crossings(work, at));
    }
    return NNM_OK;
}

/* The outcomes so far, in order. */
struct tally {
    struct curve *curve;
    struct misses *misses;
    bool marks_only;
    bool resumes; /* the next orbit is no neighbour of the last */
    const struct refiner *refiner;
    struct streak streak;
};

/* Takes the outcome's point. */
static nnm_status count_in(struct tally *tally, struct outcome outcome)
{
    if (outcome.point || tally->marks_only)
        tally->streak = (struct streak){0};
    if (outcome.missed)
        misses_add(tally->misses, &tally->streak, tally->refiner, outcome.miss);
    if (!outcome.point) {
        tally->resumes = tally->resumes || !outcome.missed || tally->streak.is_hole;
        return NNM_OK;
    }
    const struct station station = {outcome.point, outcome.position, .resumes = tally->resumes};
    tally->resumes = tally->marks_only;
    return curve_append(tally->curve, station);
}

nnm_status certify(const struct follower *follower, const struct curve *traced,
                   struct selection selection, struct curve *curve, struct misses *misses)
{
    struct refiner *refiner = follower->path.refiner;
    const int count = traced->count - selection.first;
    const int runs = team_runs(refiner, count);
    struct pool pool = {0};
    struct work *works = TAKE(&pool, struct work, runs);
    if (!works)
        return NNM_NO_MEMORY;
    for (int run = 0; run < runs; run++)
        works[run] = (struct work){follower, traced, selection,
                                   selection.first + team_first(count, runs, run),
                                   .end = selection.first + team_first(count, runs, run + 1)};
    int done = 0;
    refiner->share = fmin(ORDINARY_STATIONS / max_int(count, 1), 1);
    const nnm_status solved = team_run(refiner, runs, solve_run, works, &done);
    refiner->share = 1;
    struct tally tally = {curve, misses, selection.marks_only, .resumes = selection.first == 0,
                          .refiner = refiner};
    nnm_status status = NNM_OK;
    for (int run = 0; run < runs; run++) {
        for (int i = 0; i < works[run].count; i++)
            if (status == NNM_OK && run <= done)
                status = count_in(&tally, works[run].outcomes[i]);
            else
                point_free(works[run].outcomes[i].point);
        pool_release(&works[run].pool);
    }
    pool_release(&pool);
    return status == NNM_OK ? solved : status;
}
