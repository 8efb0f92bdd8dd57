#include "path/response.h"

#include "base/maths.h"
#include "path/excite.h"
#include "path/scout.h"
#include "path/thin.h"

enum { FEWEST_OWN = 3 };

/* Chatter can tangle a curve without end. So a level's strides on softened stops may take the work
 * of so many points for each that was asked for, and of no fewer than FEWEST_PAID. */
enum { TANGLE_WORK = 20, FEWEST_PAID = 100 };

/* One connected part of a curve, in the order in which the range is crossed. */
struct stretch {
    struct curve curve;
    int periods;            /* of the excitation in one of the motion */
    double span[2];         /* its lowest and highest frequency */
    enum ending endings[2]; /* at its first and last station */
};

struct survey {
    struct follower follower; /* which knows the pieces' tracks */
    int sense;                /* 1 if the range is crossed upwards */
    bool crowded;
    double spare_work;                  /* as a tracer's */
    struct stretch pieces[MOST_PIECES]; /* by their lowest frequency */
    struct track tracks[MOST_PIECES];
    struct pool pool;
};

static int piece_count(const struct survey *survey)
{
    return survey->follower.known_count;
}

static bool is_spent(const struct survey *survey)
{
    return survey->spare_work < 0;
}

static struct equations *equations_of(const struct survey *survey)
{
    return &survey->follower.path.refiner->balance->equations;
}

static double omega_at(const struct curve *curve, int at)
{
    return point_omega(curve->stations[at].point);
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

/* A fold is seen only between two stations, so a closed curve must not be cut at one. */
static nnm_status move_seam(struct curve *curve)
{
    const double seam = omega_at(curve, 0);
    if ((omega_at(curve, 1) - seam) * (omega_at(curve, curve->count - 2) - seam) < 0)
        return NNM_OK;
    const struct station *first = curve->stations;
    const double position = curve_back(curve, 0)->position + first[1].position - first[0].position;
    TRY(curve_append(curve, (struct station){point_copy(first[1].point), position, .events = 0}));
    curve_remove(curve, 0);
    return NNM_OK;
}

/* Both ways from its start, unless the first comes round to it. */
static nnm_status trace_piece(struct survey *survey, const struct point *start,
                              struct stretch *piece)
{
    enum ending *endings = piece->endings;
    for (int way = -1; way <= 1; way += 2) {
        struct tracer tracer = follower_tracer(&survey->follower, start);
        tracer.spare_work = survey->spare_work;
        nnm_status status =
            curve_append(&tracer.curve, (struct station){point_copy(start), 0, .events = 0});
        if (status == NNM_OK)
            status = follow(&survey->follower, &tracer, way * survey->sense > 0 ? INFINITY : 0,
                            &endings[way > 0]);
        survey->spare_work = tracer.spare_work;
        const bool round = endings[way > 0] == ENDING_CLOSED || endings[0] == ENDING_LOOP;
        if (round)
            curve_release(&piece->curve);
        if (status == NNM_OK)
            status = splice(&tracer.curve, way, piece->curve.count == 0, &piece->curve);
        curve_release(&tracer.curve);
        TRY(status);
        if (round) {
            endings[way < 0] = endings[way > 0];
            return endings[0] == ENDING_CLOSED ? move_seam(&piece->curve) : NNM_OK;
        }
    }
    return NNM_OK;
}

/* A curve that the modes led to may have been traced against the range's way. */
static nnm_status orient(const struct survey *survey, struct stretch *piece)
{
    struct curve traced = piece->curve;
    if (survey->sense * (omega_at(&traced, traced.count - 1) - omega_at(&traced, 0)) >= 0)
        return NNM_OK;
    *piece = (struct stretch){.endings = {piece->endings[1], piece->endings[0]}};
    const nnm_status status = splice(&traced, -1, true, &piece->curve);
    curve_release(&traced);
    return status;
}

static bool stalls(const struct stretch *piece, int end)
{
    const enum ending ending = piece->endings[end];
    return ending != ENDING_RANGE && ending != ENDING_CLOSED && ending != ENDING_LOOP &&
           ending != ENDING_JOINS && ending != ENDING_OTHER_MODE;
}

/* On any piece but the one excepted. */
static bool is_known(const struct survey *survey, const double signature[SIGNATURE], int except)
{
    for (int i = 0; i < piece_count(survey); i++)
        if (i != except && track_holds(survey->tracks[i], signature))
            return true;
    return false;
}

/* Whether all of a piece but a few stations lies on the others. */
static bool is_superfluous(const struct survey *survey, int i)
{
    const struct track track = survey->tracks[i];
    int own = 0;
    for (int at = 0; at < track.count && own < FEWEST_OWN; at++)
        own += !is_known(survey, track.signatures[at], i);
    return own < FEWEST_OWN;
}

static void drop(struct survey *survey, int i)
{
    curve_release(&survey->pieces[i].curve);
    for (survey->follower.known_count--; i < piece_count(survey); i++) {
        survey->pieces[i] = survey->pieces[i + 1];
        survey->tracks[i] = survey->tracks[i + 1];
    }
}

/* Takes the piece's curve. It replaces those that it has run through, which had stalled. */
static nnm_status keep(struct survey *survey, struct stretch *piece)
{
    TRY(orient(survey, piece));
    const struct curve *curve = &piece->curve;
    const struct track track = {curve->count,
                                pool_take(&survey->pool, curve->count, sizeof *track.signatures),
                                stalls(piece, 0) || stalls(piece, 1)};
    if (!track.signatures)
        return NNM_NO_MEMORY;
    piece->periods = curve->stations[0].point->tuning.lead;
    piece->span[0] = piece->span[1] = omega_at(curve, 0);
    for (int at = 0; at < curve->count; at++) {
        TRY(sign(equations_of(survey), curve->stations[at].point, track.signatures[at]));
        piece->span[0] = fmin(piece->span[0], omega_at(curve, at));
        piece->span[1] = fmax(piece->span[1], omega_at(curve, at));
    }
    int at = survey->follower.known_count++;
    for (; at > 0 && survey->pieces[at - 1].span[0] > piece->span[0]; at--) {
        survey->pieces[at] = survey->pieces[at - 1];
        survey->tracks[at] = survey->tracks[at - 1];
    }
    survey->pieces[at] = *piece;
    survey->tracks[at] = track;
    piece->curve = (struct curve){0};
    for (int i = piece_count(survey) - 1; i >= 0; i--)
        if (i != at && survey->tracks[i].stalled && is_superfluous(survey, i)) {
            drop(survey, i);
            at -= i < at;
        }
    if (is_superfluous(survey, at))
        drop(survey, at);
    return NNM_OK;
}

static nnm_status take_start(void *context, struct point *start, const double reach[2])
{
    struct survey *survey = context;
    struct stretch piece = {0};
    double signature[SIGNATURE];
    survey->follower.reach[0] = reach[0];
    survey->follower.reach[1] = reach[1];
    nnm_status status = sign(equations_of(survey), start, signature);
    if (status == NNM_OK && !is_known(survey, signature, -1)) {
        survey->crowded = piece_count(survey) == MOST_PIECES;
        status = survey->crowded ? NNM_OK : trace_piece(survey, start, &piece);
    }
    if (status == NNM_OK && piece.curve.count > 0)
        status = keep(survey, &piece);
    curve_release(&piece.curve);
    point_free(start);
    return status;
}

static bool has_flank(void *context, const struct prospect *prospect)
{
    const struct survey *survey = context;
    int flanks = 0;
    for (int i = 0; i < piece_count(survey); i++) {
        const struct curve *curve = &survey->pieces[i].curve;
        for (int at = 1; at < curve->count; at++) {
            const struct point *point = curve->stations[at].point;
            flanks += point->tuning.lead == prospect->periods &&
                      (prospect->mode < 0 || point->lead_mode == prospect->mode) &&
                      (point->kinetic < prospect->kinetic) !=
                          (curve->stations[at - 1].point->kinetic < prospect->kinetic) &&
                      point_omega(point) > prospect->omega[0] &&
                      point_omega(point) < prospect->omega[1];
        }
    }
    return flanks > 0 || survey->crowded || is_spent(survey);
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
    nnm_status status = balance_solve(refiner->balance, &attempt, start);
    point_free(rough);
    TRY(status);
    status = follower_resolve(follower, attempt, start);
    if (status == NNM_OK || status == NNM_NOT_CONVERGED)
        return NNM_OK;
    point_free(*start);
    return status;
}

static nnm_status enter_at(struct survey *survey, double omega, double level)
{
    struct point *start = NULL;
    const nnm_status status = find_start(&survey->follower, omega, level, &start);
    if (status != NNM_OK)
        return status == NNM_NOT_CONVERGED ? NNM_OK : status;
    return take_start(survey, start, survey->follower.ends);
}

static void find_gaps(const struct survey *survey, struct traced_response *traced)
{
    const double *ends = survey->follower.ends;
    double reached = ends[0];
    traced->gap_count = 0;
    for (int i = 0; i <= piece_count(survey); i++) {
        const struct stretch *piece = i < piece_count(survey) ? &survey->pieces[i] : NULL;
        if (piece && piece->periods > 1)
            continue;
        const double next = piece ? fmin(piece->span[0], ends[1]) : ends[1];
        if (next > reached * (1 + 1e-9)) {
            traced->gaps[traced->gap_count][0] = reached;
            traced->gaps[traced->gap_count++][1] = next;
        }
        reached = piece ? fmax(reached, piece->span[1]) : reached;
    }
}

static nnm_status cover_range(struct survey *survey, double level, struct traced_response *traced)
{
    /* Where to enter the widest gap, one try after another. */
    static const double SHARES[] = {0.5, 0.8, 0.25, 0.65};
    const double *ends = survey->follower.ends;
    TRY(enter_at(survey, ends[survey->sense < 0], level));
    TRY(enter_at(survey, ends[survey->sense > 0], level));
    find_gaps(survey, traced);
    for (size_t i = 0;
         i < sizeof SHARES / sizeof *SHARES && traced->gap_count > 0 && !is_spent(survey); i++) {
        const double *widest = traced->gaps[0];
        for (int g = 1; g < traced->gap_count; g++)
            if (traced->gaps[g][1] - traced->gaps[g][0] > widest[1] - widest[0])
                widest = traced->gaps[g];
        TRY(enter_at(survey, widest[0] + SHARES[i] * (widest[1] - widest[0]), level));
        find_gaps(survey, traced);
    }
    return NNM_OK;
}

static nnm_status find_pieces(struct survey *survey, double level, struct traced_response *traced)
{
    const struct follower *follower = &survey->follower;
    TRY(excite_leaves_at_rest(follower->path.refiner, follower->ends[0], level, &traced->rests));
    if (!traced->rests)
        TRY(cover_range(survey, level, traced));
    if (follower->roams && !is_spent(survey))
        TRY(scout_modes(follower, level, &(struct finder){has_flank, take_start, survey}));
    if (!traced->rests)
        find_gaps(survey, traced);
    return NNM_OK;
}

static nnm_status hand_over(struct survey *survey, int i, struct traced_response *traced)
{
    struct stretch *piece = &survey->pieces[i];
    const double *ends = survey->follower.ends;
    if (piece->curve.count == 0 || piece->span[1] < ends[0] || piece->span[0] > ends[1])
        return NNM_OK;
    for (int end = 0; end < 2; end++) {
        const int at = end ? piece->curve.count - 1 : 0;
        const double omega = omega_at(&piece->curve, at);
        if (omega > ends[0] && omega < ends[1] && stalls(piece, end) &&
            !is_known(survey, survey->tracks[i].signatures[at], i))
            traced->dead_ends[traced->dead_end_count++] = omega;
    }
    const bool closed = piece->endings[0] == ENDING_CLOSED;
    struct traced_branch *branch = &traced->branches[0];
    if (closed || piece->periods > 1) {
        branch = &traced->branches[traced->branch_count++];
        *branch = (struct traced_branch){.closed = closed, {piece->span[0], piece->span[1]}};
    }
    thin_out(&survey->follower, &piece->curve);
    return splice(&piece->curve, 1, true, &branch->curve);
}

nnm_status trace_response(const struct follower *follower, double from, double level,
                          struct traced_response *traced)
{
    struct survey survey = {*follower, from == follower->ends[0] ? 1 : -1, .crowded = false};
    survey.follower.known = survey.tracks;
    survey.spare_work =
        TANGLE_WORK * follower->path.refiner->operations * max_int(follower->points, FEWEST_PAID);
    *traced = (struct traced_response){.branch_count = 1};
    nnm_status status = find_pieces(&survey, level, traced);
    traced->crowded = survey.crowded;
    traced->spent = is_spent(&survey);
    const int count = piece_count(&survey);
    for (int n = 0; n < count; n++) {
        const int i = survey.sense > 0 ? n : count - 1 - n;
        if (status == NNM_OK)
            status = hand_over(&survey, i, traced);
        curve_release(&survey.pieces[i].curve);
    }
    pool_release(&survey.pool);
    return status;
}

void traced_response_release(struct traced_response *traced)
{
    for (int i = 0; i < traced->branch_count; i++)
        curve_release(&traced->branches[i].curve);
}
