/* The peaks of a point of harmonic balance. Where its own harmonics do not settle them, the
 * structure's response to the force beyond those is added. */
#include "orbit/peaks.h"

#include "base/vector.h"
#include "receptance/oscillator.h"

enum { SHORTEST_TAIL = 32 };

/* On the estimates of what an acceleration lacks. */
static const double MARGIN = 2;

void peak_finder_release(struct peak_finder *finder)
{
    force_release(&finder->tail);
    periodic_free(finder->periodic);
    pool_release(&finder->list_pool);
    pool_release(&finder->pool);
    pool_release(&finder->grid_pool);
}

double *peak_finder_grid(struct peak_finder *finder, size_t numbers)
{
    if (numbers > finder->grid_capacity) {
        pool_release(&finder->grid_pool);
        finder->grid = TAKE(&finder->grid_pool, double, numbers);
        finder->grid_capacity = finder->grid ? numbers : 0;
    }
    return finder->grid;
}

static bool reserve(struct peak_finder *finder, int harmonics)
{
    const size_t length = harmonics + 1;
    const size_t samples = 6 * length + 64;
    struct pool *pool = &finder->pool;
    if (harmonics <= finder->capacity)
        return true;
    pool_release(pool);
    response_init(&finder->response, pool, &finder->equations->receptance, harmonics);
    finder->samples = TAKE(pool, double, samples);
    finder->crossings = TAKE(pool, struct crossing, 2 * samples);
    finder->work = pool_doubles(pool, 2, length);
    finder->capacity = pool->failed ? 0 : harmonics;
    return !pool->failed;
}

static bool reserve_lists(struct peak_finder *finder)
{
    const struct springs *springs = &finder->equations->structure->springs;
    struct pool *pool = &finder->list_pool;
    if (!finder->strengths) {
        finder->peaks.by_spring = TAKE(pool, double, springs->count);
        finder->peaks.by_strain = TAKE(pool, double, springs->ports);
        finder->peaks.contact = TAKE(pool, double, springs->count);
        finder->strengths = TAKE(pool, double, springs->ports);
    }
    return !pool->failed;
}

/* On the grid that the solver had for the force, since a new plan costs more than all the rest. */
nnm_status peak_finder_scan(struct peak_finder *finder, const struct point *point,
                            struct series series, struct scan *scan)
{
    struct transform *transform =
        transforms_get(finder->equations->force.transforms,
                       2 * (point->strain.harmonics + series.harmonics) + (series.im != NULL));
    if (!transform)
        return NNM_NO_MEMORY;
    *scan = scan_series(transform, series, finder->samples, finder->work);
    return NNM_OK;
}

static void respond(struct peak_finder *finder, const struct point *point,
                    const struct signals *force)
{
    struct receptance receptance = finder->equations->receptance;
    struct drive drive = point_drive(point);
    drive.force = force;
    receptance_choose(&receptance, force->parts);
    receptance_respond(&receptance, &drive, &finder->response);
}

static void overwrite(const struct signals *start, const struct signals *signals)
{
    for (size_t row = 0; row < (size_t)start->count * start->parts; row++)
        vector_copy(start->harmonics + 1, start->data + row * (start->harmonics + 1),
                    signals->data + row * (signals->harmonics + 1));
}

static nnm_status respond_with_tail(struct peak_finder *finder, const struct point *point, int last)
{
    struct force *tail = &finder->tail;
    tail->structure = finder->equations->structure;
    tail->transforms = finder->equations->force.transforms;
    tail->lag = finder->equations->force.lag;
    tail->compliance = point->compliance;
    tail->softness = point->softness;
    if (!reserve(finder, last) || !force_prepare(tail, point_resolution(point), last))
        return NNM_NO_MEMORY;
    force_evaluate(tail, &point->tuning, &point->strain, false);
    overwrite(&point->force, &tail->value);
    respond(finder, point, &tail->value);
    overwrite(&point->strain, &finder->response.strain);
    return NNM_OK;
}

/* Turns the observed motion into its acceleration, as a sensor there would read it. */
static struct series accelerate(const struct peak_finder *finder, const struct point *point)
{
    const struct receptance *receptance = &finder->equations->receptance;
    const nnm_model *model = receptance->model;
    const struct series series = signal_at(&finder->response.observed, 0);
    for (int k = 0; k <= series.harmonics; k++)
        set_coefficient(series, k, -square(k) * point->tuning.omega2 * coefficient(series, k));
    for (int tone = 0; tone < receptance->tone_count; tone++) {
        const int load = tone_load(tone);
        const int k = tone_harmonic(receptance, &point->tuning, tone);
        if (!model->base[load] || k > series.harmonics)
            continue;
        const double factor =
            point->tuning.knob[KNOB_LEVEL] * tone_factor(model->tones[tone], point_omega(point));
        const double complex base =
            complex_of(model_displacement(model, receptance->observed, model->base[load]),
                       -model_displacement(model, receptance->observed, model->base[load + 1]));
        set_coefficient(series, k, coefficient(series, k) + factor * base);
    }
    return series;
}

/* `ringing` is what lies beyond the response, and `feedback` the share of its tail in doubt. */
static nnm_status find_acceleration(struct peak_finder *finder, const struct point *point,
                                    double ringing, double feedback)
{
    const struct series series = accelerate(finder, point);
    const int solved = point->strain.harmonics;
    const size_t length = series.harmonics + 1;
    const struct signals *shape = &finder->response.observed;
    double *room = peak_finder_grid(finder, 2 * length);
    if (!room)
        return NNM_NO_MEMORY;
    vector_copy(signals_size(shape), shape->data, room);
    const struct series faded = {series.harmonics, room, series.im ? room + length : NULL};
    series_fade(faded);
    struct scan scan;
    TRY(peak_finder_scan(finder, point, faded, &scan));
    finder->peaks.acceleration = (struct crest){0};
    for (int sign = -1; sign <= 1; sign += 2) {
        const struct extreme extreme = scan_extreme(&scan, sign);
        double doubt = series_ripple(series, extreme.angle, finder->work).faded;
        if (series.harmonics > solved)
            doubt += feedback * series_envelope(faded, solved + 1, extreme.angle, finder->work);
        finder->peaks.acceleration =
            crest_of_both(finder->peaks.acceleration,
                          (struct crest){fabs(extreme.value), MARGIN * doubt + ringing});
    }
    return NNM_OK;
}

/* An acceleration that is nearly good enough needs only a short one. */
static int tail_end(const struct peaks *peaks, int harmonics)
{
    const bool nearly = crest_error(peaks->force) <= PEAK_TOLERANCE &&
                        crest_error(peaks->acceleration) <= 6 * PEAK_TOLERANCE;
    return max_int((nearly ? 2 : TAIL_FACTOR) * harmonics, SHORTEST_TAIL);
}

static nnm_status find_by_series(struct peak_finder *finder, const struct point *point)
{
    /* Among many contacts the tail is mostly resisted by the others, which is left out here. */
    const bool many = finder->equations->structure->springs.many;
    const int harmonics = point->strain.harmonics;
    const struct peaks *peaks = &finder->peaks;
    respond(finder, point, &point->force);
    TRY(find_spring_peaks(finder, point, &point->strain));
    TRY(find_acceleration(finder, point, many ? 0 : ringing_beyond(finder, point, harmonics), 1));
    const bool for_force = crest_error(peaks->force) > PEAK_TOLERANCE;
    if (many || (!for_force && !(crest_error(peaks->acceleration) > PEAK_TOLERANCE)))
        return NNM_OK;
    const int last = tail_end(peaks, harmonics);
    const double ringing = ringing_beyond(finder, point, last);
    /* Without damping the modes beyond the tail may ring as much, and it is not worth its time. */
    if (!for_force && !finder->equations->receptance.surroundings.damping &&
        ringing > PEAK_TOLERANCE * peaks->acceleration.value)
        return NNM_OK;
    TRY(respond_with_tail(finder, point, last));
    if (for_force)
        TRY(find_spring_peaks(finder, point, &finder->response.strain));
    return find_acceleration(finder, point, ringing, tail_feedback(finder, point));
}

/* An impact's force rises with the stop's stiffness, by at most its root, as it does for a mass. */
static void doubt_softness(struct peak_finder *finder, const struct point *point)
{
    struct equations *equations = finder->equations;
    const struct springs *springs = &equations->structure->springs;
    struct peaks *peaks = &finder->peaks;
    double hardest = peaks->force.value;
    equations_measure_stiffness(equations, point, point->tuning.knob[KNOB_EPSILON]);
    for (int s = 0; s < springs->count; s++) {
        const int port = springs->spring[s].port;
        if (!spring_is_contact(&springs->spring[s]))
            continue;
        hardest =
            fmax(hardest, peaks->by_spring[s] *
                              sqrt(1 + point->softness[port] * equations->port_stiffness[port]));
    }
    if (!(hardest > peaks->force.value))
        return;
    peaks->force.doubt += hardest - peaks->force.value;
    peaks->acceleration.doubt += (hardest / peaks->force.value - 1) * peaks->acceleration.value;
}

nnm_status peaks_find(struct peak_finder *finder, const struct point *point)
{
    const struct springs *springs = &finder->equations->structure->springs;
    const double epsilon = point->tuning.knob[KNOB_EPSILON];
    struct peaks *peaks = &finder->peaks;
    if (!reserve_lists(finder) || !reserve(finder, point->state ? 1 : point->strain.harmonics))
        return NNM_NO_MEMORY;
    TRY((point->state ? find_shot_peaks : find_by_series)(finder, point));
    if (point->resolution.cutoff > 0 && !point->state)
        doubt_softness(finder, point);
    const double own_error = isnan(point->error) ? 0 : point->error;
    peaks->force.doubt += own_error * peaks->force.value;
    peaks->acceleration.doubt += own_error * peaks->acceleration.value;
    peaks->force = (struct crest){epsilon * peaks->force.value, epsilon * peaks->force.doubt};
    vector_scale(springs->count, epsilon, peaks->by_spring, peaks->by_spring);
    vector_scale(springs->ports, epsilon, peaks->by_strain, peaks->by_strain);
    return NNM_OK;
}
