/* The rows of periodic motions. */
#include "base/maths.h"
#include "model/place_name.h"
#include "orbit/motion.h"
#include "orbit/orbit.h"
#include "path/resonance.h"
#include "solver/job.h"

/* When a column is there, or when the readable table shows it. */
enum when {
    NEVER,
    ALWAYS,
    FREE,
    FORCED,
    STABILITY,
    VERIFY,
    BRANCHES,
    EPSILONS,
    LEVELS,
    BALANCE,
    DAMPED,
    UNDAMPED,
    SOLVED, /* not predicted from one mode */
    SHARES,
    PEAKS,
    LOSSY /* some spring dissipates */
};

static const struct {
    const char *name;
    enum column_kind kind;
    enum when present, shown;
} COLUMNS[] = {
    {"mode", COLUMN_INTEGER, FREE, NEVER},
    {"branch", COLUMN_INTEGER, ALWAYS, BRANCHES},
    {"level", COLUMN_REAL, FORCED, LEVELS},
    {"energy", COLUMN_REAL, FREE, ALWAYS},
    {"amplitude", COLUMN_REAL, FREE, ALWAYS},
    {"omega", COLUMN_REAL, ALWAYS, ALWAYS},
    {"frequency", COLUMN_REAL, ALWAYS, ALWAYS},
    {"amplitude", COLUMN_REAL, FORCED, ALWAYS},
    {"fundamental", COLUMN_REAL, FORCED, ALWAYS},
    {"phase", COLUMN_REAL, FORCED, ALWAYS},
    {"energy", COLUMN_REAL, FORCED, NEVER},
    {"epsilon", COLUMN_REAL, ALWAYS, EPSILONS},
    {"eta", COLUMN_REAL, FREE, NEVER},
    {"harmonics", COLUMN_INTEGER, ALWAYS, BALANCE},
    {"error", COLUMN_REAL, ALWAYS, SOLVED},
    {"iterations", COLUMN_INTEGER, ALWAYS, NEVER},
    {"newton_steps", COLUMN_INTEGER, ALWAYS, NEVER},
    {"lambda", COLUMN_REAL, ALWAYS, NEVER},
    {"contraction", COLUMN_REAL, ALWAYS, NEVER},
    {"periods", COLUMN_INTEGER, ALWAYS, NEVER},
    {"piece", COLUMN_INTEGER, ALWAYS, NEVER},
    {"stable", COLUMN_INTEGER, STABILITY, ALWAYS},
    {"multiplier", COLUMN_REAL, STABILITY, ALWAYS},
    {"stability_modes", COLUMN_INTEGER, STABILITY, NEVER},
    {"defect", COLUMN_REAL, VERIFY, ALWAYS},
    {"event", COLUMN_TEXT, ALWAYS, ALWAYS},
    /* New columns go last, since a program may count them. */
    {"damping_ratio", COLUMN_REAL, DAMPED, ALWAYS},
    {"share", COLUMN_REAL, ALWAYS, SHARES},
    {"trend", COLUMN_REAL, UNDAMPED, NEVER},
    {"cutoff", COLUMN_REAL, BALANCE, NEVER},
    {"isola", COLUMN_INTEGER, FORCED, NEVER},
    {"dissipated", COLUMN_REAL, LOSSY, NEVER},
    {"peak_force", COLUMN_REAL, PEAKS, ALWAYS},
    {"peak_force_error", COLUMN_REAL, PEAKS, NEVER},
    {"peak_acceleration", COLUMN_REAL, PEAKS, NEVER},
    {"peak_acceleration_error", COLUMN_REAL, PEAKS, NEVER},
    {"contact_share", COLUMN_REAL, PEAKS, NEVER},
};

enum { COLUMN_COUNT = sizeof COLUMNS / sizeof *COLUMNS };

nnm_result *table_new(const struct job *job)
{
    const struct nnm_options *options = job->options;
    const bool holds[] = {
        [ALWAYS] = true,
        [FREE] = !job->analysis->forced,
        [FORCED] = job->analysis->forced,
        [STABILITY] = options->stability,
        [VERIFY] = options->verify,
        [BRANCHES] = options->branches,
        [EPSILONS] = options->epsilon.ends == 2,
        [LEVELS] = options->levels.count > 1,
        [DAMPED] = job->problem.kind->damped && !job->problem.kind->forced,
        [UNDAMPED] = !job->problem.kind->damped,
        [BALANCE] = !options_shoot(options) && !options->single_mode,
        [SOLVED] = !options->single_mode,
        [SHARES] = !job->analysis->forced || options->single_mode,
        [PEAKS] = !options->single_mode && !options->no_peaks,
        [LOSSY] = !model_has_potential(job->solver->model),
    };
    struct column columns[COLUMN_COUNT];
    int count = 0;
    for (int i = 0; i < COLUMN_COUNT; i++)
        if (holds[COLUMNS[i].present])
            columns[count++] =
                (struct column){COLUMNS[i].name, COLUMNS[i].kind, !holds[COLUMNS[i].shown]};
    nnm_result *result =
        result_new(job->analysis->name, job->solver->model, options, count, columns);
    const struct place_name observed =
        place_name(job->solver->model, structure_observed(job->structure, job->mode));
    if (!result || result_name_observed(result, observed.text, NULL) == NNM_OK)
        return result;
    nnm_result_free(result);
    return NULL;
}

/* At ε = 0 the resonant term's equation still gives η: the springs' first harmonic in the mode,
 * over the structure's own force. */
static nnm_status find_eta_at_zero(struct job *job, const struct point *point, double *eta)
{
    const double tiny = 0x1p-200;
    const struct basis *basis = job->structure->basis;
    struct equations *equations = &job->balance.equations;
    struct tuning tuning = point->tuning;
    tuning.knob[KNOB_EPSILON] = tiny;
    if (!equations_reserve(equations, point_resolution(point)))
        return NO_MEMORY(job->error);
    force_evaluate(&equations->force, &tuning, &point->strain, false);
    double force = 0;
    for (int i = 0; i < basis->ports; i++)
        force += basis->strain[(size_t)job->mode * basis->ports + i] *
                 signal_at(&equations->force.value, i).re[1] / tiny;
    const struct drive drive = point_drive(point);
    *eta = force / (tuning.omega2 *
                    creal(receptance_coefficient(&equations->receptance, &drive, job->mode, 1)));
    return NNM_OK;
}

static nnm_status add_events(const struct job *job, const struct curve *curve, int at, int row)
{
    struct resonance resonances[MAX_RESONANCES];
    for (int i = 0; event_name(i); i++)
        if (curve->stations[at].events & 1U << i)
            TRY(result_add_text(job->result, row, "event", event_name(i), job->error));
    const int count = job->problem.kind->damped
                          ? 0
                          : find_resonances(job->structure->basis, curve, at, true, resonances);
    for (int i = 0; i < count; i++) {
        char text[64];
        snprintf(text, sizeof text, "resonance %d:1 mode %d", resonances[i].harmonic,
                 resonances[i].mode + 1);
        TRY(result_add_text(job->result, row, "event", text, job->error));
    }
    return NNM_OK;
}

/* What each spring dissipates in a period, ∮ f·dy, and how it spends that. */
static nnm_status add_losses(struct job *job, const struct point *point, int row)
{
    static const char *const NAMES[] = {"dissipated_by_spring", "stuck", "slipping", "open"};
    const struct springs *springs = &job->structure->springs;
    const size_t count = springs->count;
    struct pool pool = {0};
    double *lists = pool_doubles(&pool, 4, count);
    double *work = pool_doubles(&pool, 2, point->strain.harmonics + 1);
    const struct signals force =
        signals_like(&point->force, pool_copy(&pool, point->force.data, signals_size(&point->force),
                                              sizeof(double)));
    nnm_status status = pool.failed ? NO_MEMORY(job->error) : NNM_OK;
    double total = 0;
    if (status == NNM_OK)
        add_lag(job->structure, problem_lag(&job->problem) * sqrt(point->tuning.omega2),
                &point->strain, &force);
    for (size_t s = 0; status == NNM_OK && s < count; s++) {
        const struct spring *spring = &springs->spring[s];
        const bool lossy = !spring->law->conservative;
        const double *shares = point->shares[spring->port];
        for (int p = spring->port; lossy && p < spring->port + spring->law->width; p++)
            lists[s] += 2 * PI *
                        series_mean_product(signal_at(&force, p),
                                            series_derivative(signal_at(&point->strain, p), work));
        total += lists[s];
        lists[count + s] = lossy ? fmax(1 - shares[0] - shares[1], 0) : NAN;
        lists[2 * count + s] = lossy ? shares[0] : NAN;
        lists[3 * count + s] = lossy ? shares[1] : NAN;
    }
    result_set(job->result, row, "dissipated", total);
    for (size_t i = 0; status == NNM_OK && i < 4; i++)
        status = result_add_list(job->result, row, NAMES[i], springs->count, lists + i * count,
                                 job->error);
    pool_release(&pool);
    return status;
}

static nnm_status add_row(struct job *job, const struct point *point, double bare_omega2, int row)
{
    nnm_result *result = job->result;
    const int ports = point->strain.count;
    const double epsilon = point->tuning.knob[KNOB_EPSILON];
    const double omega = point_omega(point);
    double eta = (1 - bare_omega2 / square(omega)) / epsilon;
    if (epsilon == 0 && !job->analysis->forced)
        TRY(find_eta_at_zero(job, point, &eta));
    nnm_orbit *orbit = orbit_new(&job->problem, point);
    if (!orbit)
        return NO_MEMORY(job->error);
    TRY(result_add_row(result, orbit, job->error));
    double lambda = 0;
    for (int i = 0; i < ports; i++)
        lambda += point->lambda[i] / ports;
    result_set(result, row, "mode", job->mode + 1);
    result_set(result, row, "energy", point->energy);
    result_set(result, row, "amplitude", point->amplitude);
    result_set(result, row, "omega", omega);
    result_set(result, row, "frequency", omega / (2 * PI));
    result_set(result, row, "epsilon", epsilon);
    result_set(result, row, "eta", eta);
    result_set(result, row, "harmonics", point->state ? 0 : point->strain.harmonics);
    result_set(result, row, "level", point->tuning.knob[KNOB_LEVEL]);
    result_set(result, row, "fundamental", hypot(point->observed_re, point->observed_im));
    result_set(result, row, "phase", atan2(point->observed_im, point->observed_re));
    result_set(result, row, "damping_ratio", point->tuning.zeta);
    result_set(result, row, "share", point->lead_share);
    result_set(result, row, "trend", point->trend);
    result_set(result, row, "cutoff",
               point->resolution.cutoff > 0 ? point->resolution.cutoff : NAN);
    result_set(result, row, "periods", point->tuning.lead);
    result_set(result, row, "isola", 0);
    result_set(result, row, "error", point->error);
    result_set(result, row, "iterations", point->effort.iterations);
    result_set(result, row, "newton_steps", point->effort.newton_steps);
    result_set(result, row, "lambda", point->state ? job->options->lambda : lambda);
    result_set(result, row, "contraction", point->effort.contraction);
    if (!job->structure->springs.conservative)
        TRY(add_losses(job, point, row));
    return result_add_list(result, row, "lambdas", point->state ? 0 : ports, point->lambda,
                           job->error);
}

static nnm_status add_stability(struct job *job, const struct floquet *floquet, int row)
{
    struct pool pool = {0};
    const int count = 2 * floquet->modes;
    double *parts = pool_doubles(&pool, 2, count);
    if (!parts)
        return NNM_NO_MEMORY;
    for (int i = 0; i < count; i++) {
        parts[i] = floquet->multipliers[i].real;
        parts[count + i] = floquet->multipliers[i].imaginary;
    }
    result_set(job->result, row, "stable", floquet->stable);
    result_set(job->result, row, "multiplier", floquet->largest);
    result_set(job->result, row, "stability_modes", floquet->modes);
    nnm_status status =
        result_add_list(job->result, row, "multipliers_real", count, parts, job->error);
    if (status == NNM_OK)
        status = result_add_list(job->result, row, "multipliers_imaginary", count, parts + count,
                                 job->error);
    pool_release(&pool);
    return status;
}

/* Leaves the cell empty if the orbit cannot be integrated. */
static nnm_status add_defect(struct job *job, const struct point *point, int row)
{
    struct motion motion;
    double defect = NAN;
    nnm_status status = motion_init(&motion, &job->balance.equations, point);
    if (status == NNM_OK)
        status = periodic_defect(job->periodic, &motion.orbit, &defect, NULL, NULL);
    motion_release(&motion);
    result_set(job->result, row, "defect", status == NNM_OK ? defect : NAN);
    return status == NNM_NO_MEMORY || status == NNM_CANCELLED ? status : NNM_OK;
}

static nnm_status note_blanks(struct job *job, int first_row, bool asked, const char *column)
{
    int count = 0;
    for (int row = first_row; asked && row < nnm_result_rows(job->result); row++)
        count += isnan(nnm_result_value(job->result, row, column)) != 0;
    return count == 0
               ? NNM_OK
               : job_fall_short(
                     job,
                     "%d points have no %s, as time integration along them failed or was cut short",
                     count, column);
}

static nnm_status note_reduction(struct job *job, const struct curve *curve)
{
    const struct basis *basis = job->structure->basis;
    const struct floquet *floquet = curve->count > 0 ? curve->stations[0].floquet : NULL;
    int softened = 0;
    for (int at = 0; at < curve->count; at++)
        softened += curve->stations[at].floquet && !curve->stations[at].point->state &&
                    curve->stations[at].point->resolution.cutoff > 0;
    if (softened > 0)
        TRY(result_add_note(job->result, job->error,
                            "%d points have softened stops, and the multipliers of the true motion "
                            "that starts from them: trust those only where the defect is small",
                            softened));
    if (!floquet || (floquet->modes == basis->modes && isinf(basis->trusted_omega)))
        return NNM_OK;
    return result_add_note(
        job->result, job->error,
        "the multipliers are those of a reduced basis of %d modes; the others follow statically",
        floquet->modes);
}

nnm_status table_note_errors(struct job *job)
{
    const int rows = nnm_result_rows(job->result);
    bool asked = refiner_is_strict(&job->refiner);
    int count = 0;
    double worst = 0;
    TRY(table_note_peaks(job));
    for (int row = 0; row < rows; row++) {
        const double error = nnm_result_value(job->result, row, "error");
        const bool misses = error > job->options->tolerance;
        count += misses;
        worst = fmax(worst, error);
        asked = asked ||
                (misses && options_given(job->options, "max-harmonics") &&
                 nnm_result_value(job->result, row, "harmonics") == job->options->max_harmonics);
    }
    if (count == 0 || job->options->harmonics)
        return NNM_OK;
    if (asked)
        return job_fall_short(
            job,
            "%d of %d points miss the tolerance, with errors up to %.2g, as their "
            "rows say; try more max-harmonics or a looser tolerance",
            count, rows, worst);
    return result_add_note(job->result, job->error,
                           "the work on %d of %d points was bounded, which leaves errors up to "
                           "%.2g, as their rows say; --tolerance asks for more",
                           count, rows, worst);
}

nnm_status table_add_curve(struct job *job, const struct curve *curve, int branch)
{
    const int first_row = nnm_result_rows(job->result);
    const bool verifies = job->options->verify;
    bool cancelled = false;
    double bare_omega2 = 0;
    if (!job->analysis->forced)
        TRY(structure_bare_omega2(job->structure, job->mode, &bare_omega2, job->error));
    for (int at = 0, piece = 0; at < curve->count; at++) {
        const struct station *station = &curve->stations[at];
        const int row = first_row + at;
        TRY(add_row(job, station->point, bare_omega2, row));
        result_set(job->result, row, "branch", branch);
        piece += at == 0 || station->resumes || station->jumps;
        result_set(job->result, row, "piece", piece);
        TRY(add_events(job, curve, at, row));
        if (station->floquet)
            TRY(add_stability(job, station->floquet, row));
        cancelled =
            cancelled || (verifies && progress_report(&job->options->progress, "verifying",
                                                      (double)at / curve->count, NULL) != NNM_OK);
        const nnm_status verified =
            verifies && !cancelled ? add_defect(job, station->point, row) : NNM_OK;
        cancelled = cancelled || verified == NNM_CANCELLED;
        TRY(cancelled ? NNM_OK : verified);
    }
    if (!job->options->no_peaks)
        TRY(table_add_peaks(job, curve, first_row));
    if (branch == 1)
        TRY(note_reduction(job, curve));
    TRY(note_blanks(job, first_row, job->options->stability, "multiplier"));
    TRY(note_blanks(job, first_row, verifies, "defect"));
    return cancelled ? NNM_CANCELLED : NNM_OK;
}
