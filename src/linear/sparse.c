#include "linear/sparse.h"

#include <cblas.h>
#include <stdlib.h>

#include "base/maths.h"
#include "base/parallel.h"
#include "base/vector.h"
#include "linear/pencil.h"
#include "linear/residual.h"

/* The first shift, as a share of the DOFs' own ω². Too large a one would crowd the lowest μ. */
static const double FIRST_SHIFT = 1e-12;
/* The share of the largest Ritz value below which there is no mass. */
static const double MASSLESS = 1e-14;
/* Of a wide model, whose other modes follow statically. */
enum { FEWEST_MODES = 24, MOST_MODES = 512 };
/* DOFs that one thread takes at a time. */
enum { STRIP = 8192 };
enum { SHIFT_TRIALS = 12, MAX_PASSES = 4, DENSE_AT_MOST = 6000 };

struct sparse {
    struct subspace subspace;
    double shift;
    bool wide;    /* the model is */
    bool settled; /* on a shift */
    bool crowded; /* too many modes are needed */
    int suspects; /* modes that may be rigid */
    double first; /* the first elastic ω² */
};

struct sparse *sparse_new(const nnm_model *model)
{
    struct sparse *sparse = calloc(1, sizeof *sparse);
    struct factor *factor = sparse ? factor_new(model) : NULL;
    if (!factor) {
        free(sparse);
        return NULL;
    }
    sparse->wide = is_wide(model);
    sparse->subspace = subspace_for(model, factor);
    return sparse;
}

void sparse_free(struct sparse *sparse)
{
    if (!sparse)
        return;
    factor_free(sparse->subspace.factor);
    subspace_free(&sparse->subspace);
    free(sparse);
}

struct job {
    struct sparse *sparse;
    struct subspace *subspace;
    const struct tangent *tangent;
    const struct progress *progress;
    struct pool pool;
    struct ritz ritz;
    double *vector; /* [dofs] */
    nnm_error *error;
};

/* Raises the shift until K_D + σM is positive definite. */
static nnm_status factor_shifted(const struct job *job)
{
    struct sparse *sparse = job->sparse;
    struct subspace *subspace = job->subspace;
    subspace->locked = subspace->exact = sparse->suspects = 0;
    subspace->spent = false;
    int failed = -1;
    for (int trial = 0; trial <= SHIFT_TRIALS; trial++) {
        TRY(progress_report(job->progress, "factorising", 1 - 0.5 / (trial + 1), job->error));
        TRY(factor_compute(subspace->factor, job->tangent, sparse->shift, &failed, job->error));
        if (failed < 0)
            return NNM_OK;
        sparse->shift = sparse->shift > 0
                            ? 100 * sparse->shift
                            : FIRST_SHIFT * tangent_typical_omega2(job->tangent, job->vector);
    }
    return fail_unheld(failed, job->error);
}

struct weighing {
    const double *shape;
    double sum;
};

static void weigh_term(int row, int column, double value, void *context)
{
    struct weighing *weighing = context;
    if (row <= column)
        weighing->sum +=
            (row < column ? 2 : 1) * fabs(weighing->shape[row] * value * weighing->shape[column]);
}

static double locked_omega2(const struct sparse *sparse, int mode)
{
    return 1 / sparse->subspace.values[mode] - sparse->shift;
}

static nnm_status count_suspects(const struct job *job)
{
    struct sparse *sparse = job->sparse;
    const struct subspace *subspace = job->subspace;
    const struct matrix *stiffness = &job->tangent->model->stiffness;
    for (; sparse->suspects < subspace->exact; sparse->suspects++) {
        const int mode = sparse->suspects;
        vector_scale(subspace->size, 1 / sqrt(subspace->values[mode]),
                     subspace_vector(subspace, mode), job->vector);
        TRY(factor_backward(subspace->factor, 1, job->vector, job->error));
        struct weighing data = {job->vector, 0};
        matrix_terms(stiffness, 1, weigh_term, &data);
        struct weighing all = {job->vector, data.sum + sparse->shift};
        tangent_spring_terms(job->tangent, weigh_term, &all);
        if (!within_noise(locked_omega2(sparse, mode), (struct noise){data.sum, all.sum},
                          job->tangent->model->precision))
            break;
    }
    return NNM_OK;
}

/* Until that many modes are exact, and one that cannot be rigid. */
static nnm_status lock_modes(const struct job *job, int modes)
{
    struct sparse *sparse = job->sparse;
    struct subspace *subspace = job->subspace;
    for (int least = 1; !subspace->spent && subspace->exact < max_int(modes, sparse->suspects + 1);
         least = min_int(2 * least, subspace->locked)) {
        const int wanted = max_int(min_int(modes, subspace->size) - subspace->locked, least);
        const int total = subspace->locked + wanted;
        sparse->crowded = total > subspace->size / 4 && subspace->size <= DENSE_AT_MOST;
        if (sparse->crowded)
            break;
        if (total > subspace_limit(subspace) / 4)
            return BAD_INPUT(job->error, "of a model this large, at most %d modes can be found",
                             subspace_limit(subspace) / 4);
        TRY(subspace_lock(subspace, wanted, job->progress, job->error));
        TRY(count_suspects(job));
    }
    return NNM_OK;
}

/* Sets the first elastic ω², and the shift that would serve best. */
static nnm_status review_shift(struct job *job, double *best)
{
    struct sparse *sparse = job->sparse;
    struct spectrum known = {.modes = job->subspace->exact};
    known.omega2 = TAKE(&job->pool, double, known.modes);
    if (!known.omega2)
        return NO_MEMORY(job->error);
    for (int j = 0; j < known.modes; j++)
        known.omega2[j] = locked_omega2(sparse, j);
    spectrum_mark_rigid(&known, sparse->suspects);
    sparse->first = known.rigid < known.modes ? fabs(known.omega2[known.rigid]) : 1;
    *best = spectrum_best_shift(&known, sparse->shift);
    return NNM_OK;
}

/* The first factorisation, and the check of M beside it. */
struct opening {
    const struct job *job;
    nnm_status statuses[2];
    nnm_error errors[2];
};

static void open_one(void *context, int worker, int task)
{
    struct opening *opening = context;
    struct job job = *opening->job;
    job.error = &opening->errors[task];
    job.progress = worker == 0 ? job.progress : NULL;
    opening->statuses[task] =
        task == 0 ? factor_shifted(&job) : factor_check_mass(job.tangent->model, job.error);
}

static nnm_status open_factor(const struct job *job)
{
    struct opening opening = {job, .statuses = {NNM_OK, NNM_OK}};
    TRY(progress_report(job->progress, "factorising", 0, job->error));
    parallel_run(job->subspace->threads, 2, open_one, &opening);
    const int blamed = opening.statuses[1] != NNM_OK;
    if (opening.statuses[blamed] != NNM_OK && job->error)
        *job->error = opening.errors[blamed];
    return opening.statuses[blamed];
}

static nnm_status settle(struct job *job, int modes)
{
    struct sparse *sparse = job->sparse;
    for (int pass = 1; !sparse->settled; pass++) {
        double best = 0;
        TRY(pass == 1 ? open_factor(job) : factor_shifted(job));
        /* A shift that had to be guessed is only good for finding a better one. */
        TRY(lock_modes(job, pass == 1 && sparse->shift > 0 ? 1 : modes));
        TRY(review_shift(job, &best));
        sparse->settled = best == sparse->shift || pass == MAX_PASSES || sparse->crowded;
        sparse->shift = sparse->settled ? sparse->shift : best;
    }
    return NNM_OK;
}

static bool can_grow(const struct subspace *subspace)
{
    return subspace->applied < subspace->count && subspace->count < subspace_limit(subspace);
}

/* The share of a frequency that is trusted; −1 if none is asked for. */
static double share_trusted(const struct ritz *ritz, double omega)
{
    return omega > 0 ? fmin(sqrt(fmax(ritz->trusted, 0)) / omega, 1) : -1;
}

/* Rayleigh-Ritz costs more than a step, so the space grows by a tenth between two of them, or by
 * half the share that is missing. */
static nnm_status grow_krylov(struct job *job, double omega)
{
    const struct sparse *sparse = job->sparse;
    struct subspace *subspace = job->subspace;
    if (subspace->count == subspace->locked)
        TRY(krylov_start(subspace, job->tangent->model, job->error));
    int target = max_int(subspace->applied, subspace->locked + 1);
    do {
        while (subspace->applied < target && can_grow(subspace)) {
            TRY(progress_report(job->progress, "response at the springs",
                                fmax(share_trusted(&job->ritz, omega), 0), job->error));
            TRY(krylov_step(subspace, job->error));
        }
        TRY(ritz_solve(subspace, sparse->shift, sparse->first, &job->ritz, job->error));
        const double growth = fmin(0.1, (1 - share_trusted(&job->ritz, omega)) / 2);
        target = subspace->applied + 1 + (int)(growth * job->ritz.count);
    } while ((job->ritz.trusted < 0 || sqrt(job->ritz.trusted) < omega) && can_grow(subspace));
    if (job->ritz.trusted < 0)
        return FAIL(job->error, NNM_NOT_CONVERGED, "the static response did not converge");
    return NNM_OK;
}

/* Merges the locked vectors and the Ritz pairs by frequency. Row j of `mix` gives direction j, with
 * its scale, in the subspace's vectors. */
static void merge(const struct job *job, struct spectrum *spectrum, double *mix)
{
    const struct subspace *subspace = job->subspace;
    const struct ritz *ritz = &job->ritz;
    int locked = 0;
    int pair = ritz->count - 1;
    for (int j = 0; j < subspace->applied; j++) {
        double *row = mix + (size_t)j * subspace->applied;
        const bool is_locked =
            locked < subspace->exact || pair < 0 ||
            (locked < subspace->locked && subspace->values[locked] >= ritz->values[pair]);
        const double mu = is_locked ? subspace->values[locked] : ritz->values[pair];
        const bool has_mass =
            is_locked || (!subspace->spent && mu > MASSLESS * ritz->values[ritz->count - 1]);
        const double scale = has_mass ? 1 / sqrt(mu) : 1;
        if (is_locked)
            row[locked++] = scale;
        else
            vector_scale(ritz->count, scale, ritz->vectors + (size_t)ritz->count * pair--,
                         row + subspace->locked);
        if (has_mass)
            spectrum->omega2[spectrum->modes++] = 1 / mu - job->sparse->shift;
    }
    spectrum_mark_rigid(spectrum, job->sparse->suspects);
}

struct mixing {
    const struct subspace *subspace;
    const double *mix;
    double *shapes; /* zeros */
};

static void mix_strip(void *context, int worker, int strip)
{
    (void)worker;
    const struct mixing *mixing = context;
    const int size = mixing->subspace->size;
    const int count = mixing->subspace->applied;
    const int first = strip * STRIP;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, min_int(STRIP, size - first),
                count, 1, mixing->mix, max_int(count, 1), mixing->subspace->vectors + first, size,
                1, mixing->shapes + first, size);
}

static nnm_status gather(struct job *job, const struct residual *residual, struct basis *basis)
{
    const struct subspace *subspace = job->subspace;
    const int size = subspace->size;
    const int count = subspace->applied;
    struct spectrum spectrum = {
        .size = size,
        .directions = count,
        .least_pivot =
            factor_least_pivot(subspace->factor, job->tangent, job->sparse->shift, job->vector),
        .omega2 = TAKE(&basis->pool, double, count),
        .shape = pool_doubles(&basis->pool, count, size),
    };
    double *mix = pool_doubles(&job->pool, count, count);
    if (basis->pool.failed || !mix)
        return NO_MEMORY(job->error);
    merge(job, &spectrum, mix);
    parallel_run(subspace->threads, (size + STRIP - 1) / STRIP, mix_strip,
                 &(struct mixing){subspace, mix, spectrum.shape});
    if (!basis->truncated)
        TRY(progress_report(job->progress, "response at the springs", 1, job->error));
    TRY(factor_backward(subspace->factor, count, spectrum.shape, job->error));
    basis->exact = subspace->exact;
    basis->trusted_omega = sqrt(job->ritz.trusted);
    return basis_fill(basis, job->tangent, &spectrum, residual, job->error);
}

static bool can_lock(const struct subspace *subspace)
{
    return !subspace->spent && subspace->locked < min_int(MOST_MODES, subspace_limit(subspace) / 8);
}

static double highest_omega2(const struct sparse *sparse)
{
    return sparse->subspace.exact ? fmax(locked_omega2(sparse, sparse->subspace.exact - 1), 0) : 0;
}

/* As in a plate, the modes are taken to go with the frequency. */
static nnm_status truncate_at(struct job *job, double omega, struct basis *basis)
{
    const struct sparse *sparse = job->sparse;
    const struct subspace *subspace = job->subspace;
    while (omega > 0 && can_lock(subspace) && !sparse->crowded &&
           (subspace->exact < FEWEST_MODES || highest_omega2(sparse) < square(omega))) {
        const double growth = clamp(omega / sqrt(highest_omega2(sparse)), 1.2, 2);
        TRY(lock_modes(job, max_int((int)(growth * subspace->locked) + 1, FEWEST_MODES)));
    }
    if (sparse->crowded)
        return NNM_OK;
    basis->truncated = !subspace->spent || omega == 0;
    basis->shift = sparse->shift;
    job->ritz.trusted = omega == 0 ? 0 : subspace->spent ? INFINITY : highest_omega2(sparse);
    return gather(job, omega > 0 ? &(struct residual){subspace, job->progress} : NULL, basis);
}

static nnm_status run(struct job *job, struct demand demand, struct basis *basis)
{
    job->vector = TAKE(&job->pool, double, job->subspace->size);
    if (!job->vector)
        return NO_MEMORY(job->error);
    if (!job->sparse->settled)
        TRY(settle(job, demand.modes));
    TRY(lock_modes(job, demand.modes));
    if (job->sparse->crowded)
        return NNM_OK;
    if (job->sparse->wide)
        return truncate_at(job, demand.omega, basis);
    TRY(grow_krylov(job, demand.omega));
    return gather(job, NULL, basis);
}

nnm_status sparse_fill(struct sparse *sparse, const struct tangent *tangent, struct demand demand,
                       const struct progress *progress, struct basis *basis, nnm_error *error)
{
    struct job job = {sparse, &sparse->subspace, tangent, progress, .error = error};
    sparse->subspace.threads = tangent_threads(tangent);
    const nnm_status status = run(&job, demand, basis);
    pool_release(&job.ritz.pool);
    pool_release(&job.pool);
    return status;
}

struct sparse_mark sparse_mark(const struct sparse *sparse)
{
    const struct subspace *subspace = &sparse->subspace;
    return (struct sparse_mark){subspace->locked, subspace->applied, subspace->count,
                                subspace->spent,
                                sparse->wide ? can_lock(subspace) : can_grow(subspace)};
}

/* A Krylov step only appends to what is there. */
bool sparse_rewind(struct sparse *sparse, struct sparse_mark mark)
{
    struct subspace *subspace = &sparse->subspace;
    if (subspace->locked != mark.locked || subspace->spent != mark.spent)
        return false;
    subspace->applied = mark.applied;
    subspace->count = mark.count;
    return true;
}

bool sparse_meets(struct sparse_mark mark, const struct basis *basis, struct demand demand)
{
    return (basis->exact >= demand.modes || mark.spent) &&
           (basis->trusted_omega >= demand.omega || (!mark.can_grow && basis->flexibility));
}
