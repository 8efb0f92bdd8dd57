#include "path/response.h"

#include "base/maths.h"
#include "path/excite.h"

/* One connected part of the curve, in the order in which the range is crossed. */
struct stretch {
    struct curve curve;
    struct point *start;
    double span[2]; /* its lowest and highest frequency */
    bool stalls[2]; /* at its first and last station */
};

struct survey {
    const struct follower *follower;
    int sense; /* 1 if the range is crossed upwards */
    int count;
    struct stretch pieces[MOST_PIECES];
};

static void release_piece(struct stretch *piece)
{
    curve_release(&piece->curve);
    point_free(piece->start);
}

/* Moves the stations of a trace onto the end of a curve: last first if `sense` is −1. */
static nnm_status splice(struct curve *trace, int sense, bool resumes, struct curve *curve)
{
    const int count = trace->count;
    const double base = curve->count ? curve_back(curve, 0)->position : 0;
    const double origin = sense > 0 ? trace->stations[0].position : curve_back(trace, 0)->position;
    for (int i = resumes ? 0 : 1; i < count; i++) {
        struct station *station = &trace->stations[sense > 0 ? i : count - 1 - i];
        const struct station moved = {station->point, base + sense * (station->position - origin),
                                      .resumes = i == 0};
        station->point = NULL;
        TRY(curve_append(curve, moved));
    }
    return NNM_OK;
}

/* Both ways from its start, unless the first comes round to it. */
static nnm_status trace_piece(const struct survey *survey, struct stretch *piece)
{
    enum ending ending = ENDING_NONE;
    for (int way = -1; way <= 1 && ending != ENDING_LOOP; way += 2) {
        struct tracer tracer = follower_tracer(survey->follower, piece->start);
        nnm_status status =
            curve_append(&tracer.curve, (struct station){point_copy(piece->start), 0, .events = 0});
        if (status == NNM_OK)
            status =
                follow(survey->follower, &tracer, way * survey->sense > 0 ? INFINITY : 0, &ending);
        piece->stalls[way > 0] = ending != ENDING_RANGE && ending != ENDING_LOOP;
        if (status == NNM_OK)
            status = splice(&tracer.curve, way, way < 0, &piece->curve);
        curve_release(&tracer.curve);
        TRY(status);
    }
    for (int at = 0; at < piece->curve.count; at++) {
        piece->span[0] = fmin(piece->span[0], point_omega(piece->curve.stations[at].point));
        piece->span[1] = fmax(piece->span[1], point_omega(piece->curve.stations[at].point));
    }
    return NNM_OK;
}

/* Whether a piece passes through a point, as far as a traced curve can tell. */
static bool passes_through(const struct survey *survey, const struct stretch *piece,
                           const struct point *point)
{
    for (int at = 0; at + 1 < piece->curve.count; at++) {
        const struct station *ends = piece->curve.stations + at;
        struct mix guess;
        double position = 0;
        if (curve_interpolate(&piece->curve, &survey->follower->path.axis, at, point_omega(point),
                              &guess, &position) &&
            point->kinetic > 0.9 * fmin(ends[0].point->kinetic, ends[1].point->kinetic) &&
            point->kinetic < 1.1 * fmax(ends[0].point->kinetic, ends[1].point->kinetic))
            return true;
    }
    return false;
}

/* A new piece replaces those that it has run through: they had stalled where it did not. */
static void keep(struct survey *survey, struct stretch piece)
{
    int kept = 0;
    for (int i = 0; i < survey->count; i++)
        if (passes_through(survey, &piece, survey->pieces[i].start))
            release_piece(&survey->pieces[i]);
        else
            survey->pieces[kept++] = survey->pieces[i];
    survey->count = kept + 1;
    for (; kept > 0 && survey->pieces[kept - 1].span[0] > piece.span[0]; kept--)
        survey->pieces[kept] = survey->pieces[kept - 1];
    survey->pieces[kept] = piece;
}

/* With the harmonics that a tracer would take, so that its first step is one along the curve. */
static nnm_status find_start(const struct follower *follower, double omega, double level,
                             struct point **start)
{
    const struct refiner *refiner = follower->path.refiner;
    struct point *rough = NULL;
    TRY(excite(refiner, omega, level, &rough));
    const struct attempt attempt = {mix_of(rough), axis_conditions(&follower->path.axis, omega),
                                    follower_tracer(follower, rough).resolution, 1e-9,
                                    .persistent = true};
    allow_search(refiner->balance);
    const nnm_status status = balance_solve(refiner->balance, &attempt, start);
    point_free(rough);
    return status;
}

static nnm_status enter_at(struct survey *survey, double omega, double level)
{
    struct stretch piece = {.span = {omega, omega}};
    nnm_status status = find_start(survey->follower, omega, level, &piece.start);
    for (int i = 0; status == NNM_OK && i < survey->count; i++)
        if (passes_through(survey, &survey->pieces[i], piece.start))
            status = NNM_NOT_CONVERGED;
    if (status == NNM_OK)
        status = trace_piece(survey, &piece);
    if (status == NNM_OK && piece.curve.count > 1) {
        keep(survey, piece);
        return NNM_OK;
    }
    release_piece(&piece);
    return status == NNM_NOT_CONVERGED ? NNM_OK : status;
}

static void find_gaps(const struct survey *survey, struct omissions *omissions)
{
    const double *ends = survey->follower->ends;
    double reached = ends[0];
    omissions->gap_count = 0;
    for (int i = 0; i <= survey->count; i++) {
        const double next = i < survey->count ? fmin(survey->pieces[i].span[0], ends[1]) : ends[1];
        if (next > reached * (1 + 1e-9)) {
            omissions->gaps[omissions->gap_count][0] = reached;
            omissions->gaps[omissions->gap_count++][1] = next;
        }
        reached = i < survey->count ? fmax(reached, survey->pieces[i].span[1]) : reached;
    }
}

static nnm_status cover_range(struct survey *survey, double level, struct omissions *omissions)
{
    /* Where to enter the widest gap, one try after another. */
    static const double SHARES[MOST_PIECES - 2] = {0.5, 0.8, 0.25, 0.65};
    const double *ends = survey->follower->ends;
    TRY(enter_at(survey, ends[survey->sense < 0], level));
    TRY(enter_at(survey, ends[survey->sense > 0], level));
    find_gaps(survey, omissions);
    for (int i = 0; i < MOST_PIECES - 2 && omissions->gap_count > 0; i++) {
        const double *widest = omissions->gaps[0];
        for (int g = 1; g < omissions->gap_count; g++)
            if (omissions->gaps[g][1] - omissions->gaps[g][0] > widest[1] - widest[0])
                widest = omissions->gaps[g];
        TRY(enter_at(survey, widest[0] + SHARES[i] * (widest[1] - widest[0]), level));
        find_gaps(survey, omissions);
    }
    return NNM_OK;
}

static void note_dead_ends(const struct follower *follower, const struct stretch *piece,
                           struct omissions *omissions)
{
    for (int end = 0; end < 2; end++) {
        const double omega =
            point_omega(piece->curve.stations[end ? piece->curve.count - 1 : 0].point);
        if (piece->stalls[end] && omega > follower->ends[0] && omega < follower->ends[1])
            omissions->dead_ends[omissions->dead_end_count++] = omega;
    }
}

nnm_status trace_response(const struct follower *follower, double from, double level,
                          struct curve *traced, struct omissions *omissions)
{
    struct survey survey = {follower, from == follower->ends[0] ? 1 : -1, .count = 0};
    *omissions = (struct omissions){0};
    nnm_status status = cover_range(&survey, level, omissions);
    for (int i = 0; i < survey.count; i++) {
        struct stretch *piece = &survey.pieces[survey.sense > 0 ? i : survey.count - 1 - i];
        note_dead_ends(follower, piece, omissions);
        if (status == NNM_OK)
            status = splice(&piece->curve, 1, true, traced);
        release_piece(piece);
    }
    return status;
}
