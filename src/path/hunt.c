#include "path/hunt.h"

#include "base/maths.h"
#include "base/vector.h"
#include "orbit/motion.h"

enum { SAMPLES_A_HARMONIC = 8, FEWEST_STARTS = 8 };

/* A distance of 1 is this much in ln ω, or this angle between two shapes. */
static const double UNIT_DETUNING = 0.15;
static const double UNIT_TURN = 0.8;
static const double NEAR_ENOUGH = 0.1;

static const struct {
    int most_modes, starts;
    double farthest;
} REACHES[] = {[HUNT_NEAR] = {12, 40, 0.25}, [HUNT_FAR] = {24, 400, 1}};

/* Runge-Kutta steps must resolve the fastest mode, which may be at most this many times ω. */
static const double FASTEST_STEPPED = 50;

/* An orbit is at rest twice in a period. A start must miss a stiff stop by little, so one of the
 * two may serve far better. */
struct hunter {
    const struct equations *equations;
    const struct point *even;
    const struct shooting_target *target;
    struct shooting *shooting;
    double *rests[2], *start, *best; /* [modes] */
    int best_rest;
    double omega, distance; /* of the best */
};

bool hunt_is_affordable(const struct structure *structure, double omega, enum hunt_reach reach)
{
    const struct basis *basis = structure->basis;
    return basis->modes <= REACHES[reach].most_modes && isinf(basis->trusted_omega) &&
           (structure->springs.piecewise_linear ||
            basis->omega2[basis->modes - 1] < square(FASTEST_STEPPED * omega));
}

/* Uniform on −1 to 1, by the fractional parts of a quadratic. */
static double noise(int trial, int index)
{
    const double value = (trial + 0.618034 * index) * (0.754878 * trial + 1.324718 * index + 1);
    return 2 * (value - floor(value)) - 1;
}

/* Each mode is moved by about the same energy. */
static struct shooting_guess choose_start(const struct hunter *hunter, int trial)
{
    const struct basis *basis = hunter->equations->structure->basis;
    const double omega2 = hunter->even->tuning.omega2;
    const double spread = ldexp(1, -(trial / 2 % 4));
    const double speed = spread * sqrt(4 * hunter->even->kinetic / basis->modes);
    for (int j = 0; j < basis->modes; j++)
        hunter->start[j] = hunter->rests[trial % 2][j] +
                           noise(trial, j + 1) * speed / sqrt(fmax(basis->omega2[j], omega2));
    return (struct shooting_guess){hunter->start,
                                   sqrt(omega2) * (1 + 0.08 * spread * noise(trial, 0))};
}

static void keep_if_nearer(struct hunter *hunter, const struct shooting_point *found, int rest)
{
    const int modes = hunter->equations->structure->basis->modes;
    const double *centre = hunter->rests[rest];
    const double detuning = fabs(log(found->omega / sqrt(hunter->even->tuning.omega2)));
    const double cosine = vector_dot(modes, found->q, centre) /
                          (vector_norm(modes, found->q) * vector_norm(modes, centre));
    const double distance = hypot(detuning / UNIT_DETUNING, acos(fmin(1, cosine)) / UNIT_TURN);
    if (distance < hunter->distance) {
        vector_copy(modes, found->q, hunter->best);
        hunter->best_rest = rest;
        hunter->omega = found->omega;
        hunter->distance = distance;
    }
}

static nnm_status shoot_about(struct hunter *hunter, enum hunt_reach reach)
{
    hunter->distance = REACHES[reach].farthest;
    for (int trial = 0;
         trial < (hunter->distance < NEAR_ENOUGH ? FEWEST_STARTS : REACHES[reach].starts);
         trial++) {
        const struct shooting_guess guess = choose_start(hunter, trial);
        struct shooting_point found;
        const nnm_status status =
            shooting_solve(hunter->shooting, hunter->target, &guess, &found, NULL);
        if (status == NNM_NO_MEMORY)
            return status;
        if (status == NNM_OK)
            keep_if_nearer(hunter, &found, trial % 2);
    }
    return hunter->omega > 0 ? NNM_OK : NNM_NOT_CONVERGED;
}

static void analyse(struct transform *transform, const double *column, int stride, double *samples,
                    struct series series)
{
    for (size_t n = 0; n < (size_t)transform_size(transform); n++)
        samples[n] = column[n * stride];
    transform_to_series(transform, samples, series);
}

/* The force tells every mode's motion but for the rigid modes' means, and the lead term. */
static void fill_guess(const struct hunter *hunter, struct transform *transform,
                       const struct periodic_samples *samples, double *work, struct point *guess)
{
    const struct basis *basis = hunter->equations->structure->basis;
    double lowest[2];
    for (int i = 0; i < basis->ports; i++) {
        const struct series strain = signal_at(&guess->strain, i);
        analyse(transform, samples->y + i, basis->ports, work, strain);
        analyse(transform, samples->f + i, basis->ports, work, signal_at(&guess->force, i));
        series_add(hunter->equations->receptance.compliance[i], signal_at(&guess->force, i),
                   strain);
    }
    guess->lead_mode = hunter->even->lead_mode;
    for (int t = 0; t < guess->term_count; t++) {
        const int harmonic = t == basis->rigid;
        const int mode = harmonic ? guess->lead_mode : t;
        analyse(transform, samples->q + mode, basis->modes, work, (struct series){1, lowest, NULL});
        guess->terms[t] = (struct term){mode, harmonic, lowest[harmonic], 0};
    }
    guess->tuning =
        (struct tuning){square(hunter->omega), 0, 1, {hunter->target->epsilon, 1, 0, 1}};
    guess->kinetic = hunter->even->kinetic;
    guess->energy = hunter->even->energy;
    if (hunter->best_rest == 1)
        point_shift_by_half(guess);
}

static nnm_status transcribe(const struct hunter *hunter, struct pool *pool, struct point *guess)
{
    const struct structure *structure = hunter->equations->structure;
    const struct basis *basis = structure->basis;
    struct transform *transform = transforms_get(hunter->equations->force.transforms,
                                                 SAMPLES_A_HARMONIC * guess->strain.harmonics);
    if (!transform)
        return NNM_NO_MEMORY;
    const int count = transform_size(transform);
    const struct periodic_orbit orbit = {hunter->omega, hunter->target->epsilon, .q = hunter->best};
    const struct periodic_samples samples = {count, pool_doubles(pool, count, basis->modes),
                                             .y = pool_doubles(pool, count, basis->ports),
                                             .f = pool_doubles(pool, count, basis->ports)};
    double *work = TAKE(pool, double, count);
    struct periodic *periodic =
        periodic_new(structure, (struct periodic_settings){.modes = basis->modes});
    const nnm_status status = pool->failed || !periodic
                                  ? NNM_NO_MEMORY
                                  : periodic_sample(periodic, &orbit, &samples, NULL);
    periodic_free(periodic);
    TRY(status);
    fill_guess(hunter, transform, &samples, work, guess);
    return NNM_OK;
}

static nnm_status find_rest(struct hunter *hunter, const struct point *point, int rest)
{
    struct motion motion;
    const nnm_status status = motion_init(&motion, hunter->equations, point);
    if (status == NNM_OK)
        vector_copy(hunter->equations->structure->basis->modes, motion.orbit.q,
                    hunter->rests[rest]);
    motion_release(&motion);
    return status;
}

static nnm_status prepare(struct hunter *hunter, struct pool *pool)
{
    const struct equations *equations = hunter->equations;
    const int modes = equations->structure->basis->modes;
    const struct shooting_settings settings = {
        .lambda = NAN, .tolerance = 1e-7, .observed = equations->receptance.observed};
    hunter->rests[0] = TAKE(pool, double, modes);
    hunter->rests[1] = TAKE(pool, double, modes);
    hunter->start = TAKE(pool, double, modes);
    hunter->best = TAKE(pool, double, modes);
    struct point *shifted = pool->failed ? NULL : point_copy(hunter->even);
    if (!shifted)
        return NNM_NO_MEMORY;
    point_shift_by_half(shifted);
    const nnm_status status = find_rest(hunter, shifted, 1);
    point_free(shifted);
    TRY(status);
    TRY(find_rest(hunter, hunter->even, 0));
    return shooting_new(equations->structure, &settings, &hunter->shooting, NULL);
}

nnm_status hunt(const struct equations *equations, const struct point *even,
                const struct shooting_target *target, enum hunt_reach reach, struct point **guess)
{
    const struct basis *basis = equations->structure->basis;
    struct hunter hunter = {equations, even, target, .shooting = NULL};
    struct pool pool = {0};
    *guess = NULL;
    nnm_status status = prepare(&hunter, &pool);
    if (status == NNM_OK)
        status = shoot_about(&hunter, reach);
    if (status == NNM_OK) {
        *guess =
            point_new(basis->ports, (struct resolution){HUNTED_HARMONICS, 1, 0}, basis->rigid + 1);
        status = *guess ? transcribe(&hunter, &pool, *guess) : NNM_NO_MEMORY;
    }
    shooting_free(hunter.shooting);
    pool_release(&pool);
    if (status != NNM_OK) {
        point_free(*guess);
        *guess = NULL;
    }
    return status == NNM_BAD_INPUT ? NNM_NOT_CONVERGED : status;
}
