#include "balance/force.h"

#include "base/maths.h"
#include "base/parallel.h"
#include "base/vector.h"

/* Springs that a thread takes at a time, and that repay the start of one. */
enum { BATCH = 8, SPRINGS_A_WORKER = 48 };

static struct cycle_setting setting_of(const struct force *force, const struct tuning *tuning)
{
    const struct structure *structure = force->structure;
    return (struct cycle_setting){
        .springs = &structure->springs,
        .epsilon = tuning->knob[KNOB_EPSILON],
        .blend = tuning->knob[KNOB_BLEND],
        .rest_epsilon = structure->epsilon,
        .stiffness = structure->stiffness,
        .compliance = force->compliance,
        .softness = force->softness,
        .omega = sqrt(tuning->omega2),
    };
}

void force_compliance(const struct structure *structure, double *compliance)
{
    const struct springs *springs = &structure->springs;
    const struct tuning linearised = tuning_of(1, 1, structure->epsilon, 0);
    const struct cycle_setting setting =
        setting_of(&(struct force){.structure = structure}, &linearised);
    vector_clear(springs->ports, compliance);
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        const struct cycle_method *method = spring->law->cycle;
        const double own =
            structure->basis->flexibility[(size_t)spring->port * (springs->ports + 1)];
        if (method->bears && method->bears(&setting, spring, own))
            compliance[spring->port] = own;
    }
}

/* Enough samples that the slope's series, and its product with the strain, do not alias onto the
 * force's harmonics. A cosine series needs no phase for its last term, so one sample fewer. */
static int exact_samples(struct resolution resolution, int harmonics)
{
    return 2 * (resolution.harmonics + harmonics) + (resolution.parts == 2);
}

/* 0 if no law is sampled. */
static int dense_samples(const struct springs *springs, struct resolution resolution, int harmonics)
{
    const int fewest = max_int(resolution.samples, exact_samples(resolution, harmonics) + 2);
    int samples = 0;
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        const struct cycle_method *method = spring->law->cycle;
        if (method->samples)
            samples = max_int(max_int(samples, fewest),
                              method->samples(spring, resolution.harmonics, harmonics));
    }
    return samples;
}

/* Returns how much scratch they need. */
static size_t allocate_rooms(struct force *force, size_t stride)
{
    const struct springs *springs = &force->structure->springs;
    size_t most_shared = 0;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        const struct law *law = spring->law;
        size_t own = 0;
        size_t shared = 0;
        if (!law->cycle->room)
            continue;
        law->cycle->room(spring, stride, &own, &shared);
        force->rooms[spring->port] = TAKE(&force->pool, double, own);
        most_shared = shared > most_shared ? shared : most_shared;
        for (int e = 0; law->cycle->rates && e < law->width * law->width; e++)
            force->slopes[spring->entry + e].rate_samples = pool_doubles(&force->pool, 2, stride);
    }
    return most_shared;
}

static struct cycle allocate_cycle(struct force *force, size_t stride, size_t scratch)
{
    const struct springs *springs = &force->structure->springs;
    struct pool *pool = &force->pool;
    int widest = 1;
    int most_kinks = 0;
    for (int s = 0; s < springs->count; s++) {
        widest = max_int(widest, springs->spring[s].law->width);
        most_kinks = max_int(most_kinks, springs->spring[s].kink_count);
    }
    return (struct cycle){
        .aliasing = force->aliasing,
        .slopes = force->slopes,
        .shares = force->shares,
        .rooms = force->rooms,
        .scratch = TAKE(pool, double, scratch),
        .strain_samples = pool_doubles(pool, widest, stride),
        .force_samples = pool_doubles(pool, widest, stride),
        .spare_samples = pool_doubles(pool, 2, stride),
        .work = TAKE(pool, double, stride),
        .crossings = TAKE(pool, struct crossing, 2 * stride),
        .pieces = TAKE(pool, struct piece, most_kinks + 1),
        .kinks = TAKE(pool, double, most_kinks),
    };
}

static int count_workers(const struct springs *springs)
{
    return springs_call_user(springs)
               ? 1
               : max_int(min_int(parallel_workers(), springs->count / SPRINGS_A_WORKER), 1);
}

/* Everything is sized by the stride: no series is longer than half of it. */
static bool allocate(struct force *force, size_t stride)
{
    const struct springs *springs = &force->structure->springs;
    struct pool *pool = &force->pool;
    const int workers = count_workers(springs);
    force_release(force);
    force->value.data = pool_doubles(pool, springs->ports, stride);
    force->aliasing = TAKE(pool, double, springs->ports);
    force->excesses = TAKE(pool, double, springs->count);
    force->slopes = TAKE(pool, struct slope, springs->entries);
    double *slope_numbers = pool_doubles(pool, springs->entries, 2 * stride);
    force->shares = pool_take(pool, springs->ports, sizeof *force->shares);
    force->rooms = TAKE(pool, double *, springs->ports);
    force->cycles = TAKE(pool, struct cycle, workers);
    force->copies = TAKE(pool, struct transforms, workers);
    const size_t scratch = pool->failed ? 0 : allocate_rooms(force, stride);
    for (int w = 0; w < workers && !pool->failed; w++)
        force->cycles[w] = allocate_cycle(force, stride, scratch);
    if (pool->failed)
        return false;
    for (int e = 0; e < springs->entries; e++)
        force->slopes[e].samples = slope_numbers + 2 * stride * e;
    force->capacity = stride;
    force->workers = workers;
    return true;
}

static bool lend(struct force *force, size_t stride, bool odd)
{
    bool failed = false;
    for (int w = 0; w < force->workers; w++) {
        struct cycle *cycle = &force->cycles[w];
        struct transforms *own = w > 0 ? &force->copies[w] : force->transforms;
        cycle->value = force->value;
        cycle->stride = stride;
        cycle->exact = transforms_get(own, transform_size(force->exact));
        cycle->dense = transforms_get(own, transform_size(force->dense));
        if (!cycle->exact || !cycle->dense)
            return false;
        cycle->half = odd ? transforms_get_half(own, cycle->exact, &failed) : NULL;
    }
    return !failed;
}

bool force_prepare(struct force *force, struct resolution resolution, int harmonics)
{
    const struct springs *springs = &force->structure->springs;
    const int dense = dense_samples(springs, resolution, harmonics);
    force->exact = transforms_get(force->transforms, exact_samples(resolution, harmonics));
    force->dense = dense ? transforms_get(force->transforms, dense) : force->exact;
    if (!force->exact || !force->dense)
        return false;
    const size_t stride = transform_size(force->dense) + 8;
    if (stride > force->capacity && !allocate(force, stride))
        return false;

    force->strain_harmonics = resolution.harmonics;
    force->value = (struct signals){springs->ports, harmonics, resolution.parts, force->value.data};
    const int slope_harmonics = resolution.harmonics + harmonics;
    for (int e = 0; e < springs->entries; e++) {
        double *re = force->slopes[e].samples + stride;
        double *im = resolution.parts == 2 ? re + slope_harmonics + 1 : NULL;
        force->slopes[e].series = (struct series){slope_harmonics, re, im};
        double *rate = force->slopes[e].rate_samples;
        if (rate)
            force->slopes[e].rate = (struct series){slope_harmonics, rate + stride,
                                                    rate + stride + slope_harmonics + 1};
    }
    return lend(force, stride, resolution.odd);
}

void force_release(struct force *force)
{
    for (int w = 1; w < force->workers; w++)
        transforms_release(&force->copies[w]);
    pool_release(&force->pool);
    force->capacity = 0;
    force->workers = 0;
}

/* One pass over the springs: the force if `change` is NULL, else its derivative. */
struct pass {
    const struct force *force;
    struct cycle_setting setting;
    const struct signals *strain, *change;
    bool with_slopes;
};

static void run_batch(void *context, int worker, int batch)
{
    const struct pass *pass = context;
    const struct springs *springs = &pass->force->structure->springs;
    const struct cycle *cycle = &pass->force->cycles[worker];
    for (int s = batch * BATCH; s < min_int((batch + 1) * BATCH, springs->count); s++) {
        const struct spring *spring = &springs->spring[s];
        const struct cycle_method *method = spring->law->cycle;
        if (pass->change)
            method->differentiate(cycle, spring, pass->strain, pass->change);
        else
            pass->force->excesses[s] =
                method->evaluate(cycle, &pass->setting, spring, pass->strain, pass->with_slopes);
    }
}

static void run_pass(struct pass *pass, const struct signals *result)
{
    const struct force *force = pass->force;
    parallel_run(force->workers, (force->structure->springs.count + BATCH - 1) / BATCH, run_batch,
                 pass);
    if (force->lag != 0)
        add_lag(force->structure, -force->lag * force->omega, pass->strain, result);
}

/* The excesses are summed in order, so that the threads do not change a digit. */
void force_evaluate(struct force *force, const struct tuning *tuning, const struct signals *strain,
                    bool with_slopes)
{
    const struct springs *springs = &force->structure->springs;
    struct pass pass = {force, setting_of(force, tuning), strain, NULL, with_slopes};
    force->omega = pass.setting.omega;
    run_pass(&pass, &force->value);
    force->excess = 0;
    force->has_slopes = true;
    for (int s = 0; s < springs->count; s++) {
        force->excess += force->excesses[s];
        force->has_slopes =
            force->has_slopes && (with_slopes || springs->spring[s].law->cycle->free_slopes);
    }
}

void force_differentiate(struct force *force, const struct signals *direction,
                         const struct signals *change)
{
    run_pass(&(struct pass){force, .strain = direction, .change = change}, change);
}

static void add_rate(double factor, struct series series, struct series sum)
{
    if (factor == 0 || !series.im || !sum.im)
        return;
    for (int k = 1; k <= min_int(series.harmonics, sum.harmonics); k++) {
        sum.re[k] -= factor * k * series.im[k];
        sum.im[k] += factor * k * series.re[k];
    }
}

void add_lag_at(const struct structure *structure, int port, double factor,
                const struct signals *strain, struct series sum)
{
    const struct springs *springs = &structure->springs;
    for (int e = 0; e < springs->entries; e++)
        if (springs->row[e] == port)
            add_rate(factor * structure->stiffness[e], signal_at(strain, springs->column[e]), sum);
}

void add_lag(const struct structure *structure, double factor, const struct signals *strain,
             const struct signals *sum)
{
    const struct springs *springs = &structure->springs;
    for (int e = 0; e < springs->entries; e++)
        add_rate(factor * structure->stiffness[e], signal_at(strain, springs->column[e]),
                 signal_at(sum, springs->row[e]));
}

struct cycle_setting force_setting(const struct force *force, const struct tuning *tuning)
{
    return setting_of(force, tuning);
}

double force_kink(const struct force *force, const struct spring *spring,
                  const struct tuning *tuning, int kink)
{
    const struct cycle_setting setting = setting_of(force, tuning);
    const struct cycle_method *method = spring->law->cycle;
    return method->kink ? method->kink(&setting, spring, kink) : spring->kinks[kink];
}

void force_strains_at(const struct force *force, const struct tuning *tuning,
                      const struct signals *strain, double angle, double *work, double *y)
{
    const struct cycle_setting setting = setting_of(force, tuning);
    for (int i = 0; i < setting.springs->ports; i++)
        y[i] = series_at(signal_at(strain, i), angle, work).value;
    for (int s = 0; s < setting.springs->count; s++) {
        const struct spring *spring = &setting.springs->spring[s];
        if (spring->law->cycle->strain)
            y[spring->port] = spring->law->cycle->strain(&setting, spring, y[spring->port]);
    }
}
