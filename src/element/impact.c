/* While it pushes, σ = k·(y − kink)·(1 + c·side·ẏ). That is quadratic in the series, so its product
 * with the series of the located intervals does not alias. Softening lowers k and moves the kink.
 */
#include "element/impact.h"

#include "base/maths.h"
#include "base/vector.h"

enum { PUSHING, FORCE, OWN_ROWS };

static int samples(const struct spring *spring, int strain_harmonics, int force_harmonics)
{
    (void)spring;
    return 4 * strain_harmonics + 2 * force_harmonics + 2;
}

static void room(const struct spring *spring, size_t stride, size_t *own, size_t *shared)
{
    (void)spring;
    *own = 0;
    *shared = (OWN_ROWS + 2 * sizeof(struct crossing) / sizeof(double)) * stride;
}

/* Where one series is beyond a level, on a side. */
struct condition {
    bool holds; /* at the angle reached */
    int left;   /* of its crossings */
    const struct crossing *next;
};

static struct condition condition_of(const struct cycle *cycle, struct series series, double level,
                                     double side, struct crossing *crossings)
{
    const struct scan scan = scan_series(cycle->exact, series, cycle->force_samples, cycle->work);
    return (struct condition){(scan.samples[0] > level) == (side > 0),
                              scan_crossings(&scan, level, crossings), crossings};
}

/* Makes `box` 1 where both hold; false if they never do. */
static bool intersect(struct condition both[2], struct series box, double *work)
{
    bool on = both[0].holds && both[1].holds;
    bool ever = on;
    series_clear(box);
    box.re[0] = on;
    while (both[0].left + both[1].left > 0) {
        struct condition *first =
            &both[both[0].left == 0 ||
                  (both[1].left > 0 && both[1].next->angle < both[0].next->angle)];
        const double angle = first->next++->angle;
        first->left--;
        first->holds = !first->holds;
        if (on == (both[0].holds && both[1].holds))
            continue;
        on = !on;
        ever = true;
        series_step(angle, box.harmonics, false, work);
        vector_add(2 * (box.harmonics + 1), on ? 1 : -1, work, box.re);
    }
    return ever;
}

/* Sets the samples of where one side pushes, and returns their mean. */
static double find_pushing(const struct cycle *cycle, struct series y, double kink, double lag)
{
    const int harmonics = 2 * y.harmonics + cycle->value.harmonics;
    const struct series box = {harmonics, cycle->spare_samples,
                               cycle->spare_samples + harmonics + 1};
    struct condition both[] = {
        condition_of(cycle, y, kink, lag, cycle->crossings),
        condition_of(cycle, series_derivative(y, cycle->spare_samples), -1 / lag, lag,
                     (struct crossing *)(cycle->scratch + OWN_ROWS * cycle->stride))};
    if (!intersect(both, box, cycle->work))
        return 0;
    transform_to_samples(cycle->dense, box, cycle->scratch + PUSHING * cycle->stride);
    return box.re[0];
}

/* Adds one side's force and slopes, for the stiffness k. Returns the mean of its potential. */
static double add_side(const struct cycle *cycle, struct series y, double k, double kink,
                       double lag, struct slope *slope)
{
    const int size = transform_size(cycle->dense);
    const double *pushing = cycle->scratch + PUSHING * cycle->stride;
    double *force = cycle->scratch + FORCE * cycle->stride;
    double *rate = cycle->force_samples;
    double twice = 0;
    transform_to_samples(cycle->dense, y, cycle->strain_samples);
    cycle_rate_samples(cycle->dense, y, cycle->work, rate);
#pragma omp simd reduction(+ : twice)
    for (int n = 0; n < size; n++) {
        const double depth = cycle->strain_samples[n] - kink;
        const double elastic = k * pushing[n] * depth;
        force[n] += elastic * (1 + lag * rate[n]);
        slope->samples[n] += k * pushing[n] * (1 + lag * rate[n]);
        slope->rate_samples[n] += elastic * lag;
        twice += elastic * depth;
    }
    return twice / (2 * size);
}

static void resample(const struct cycle *cycle, struct series series, double *samples)
{
    transform_to_series(cycle->dense, samples, series);
    transform_to_samples(cycle->exact, series, samples);
}

static double kink_level(const struct cycle_setting *setting, const struct spring *spring, int kink)
{
    return spring->kinks[kink] -
           cycle_give(setting, spring) * setting->springs->preforce[spring->port];
}

static double evaluate(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes)
{
    const struct impact *impact = spring->law->context;
    const int size = transform_size(cycle->dense);
    const double gain = setting->blend * setting->epsilon;
    const double linear = setting->blend * setting->stiffness[spring->entry];
    const double preforce = setting->springs->preforce[spring->port];
    const double k = impact->stiffness / (1 + cycle_give(setting, spring) * impact->stiffness);
    const struct series y = signal_at(strain, spring->port);
    const struct series f = signal_at(&cycle->value, spring->port);
    struct slope *slope = &cycle->slopes[spring->entry];
    double *force = cycle->scratch + FORCE * cycle->stride;
    double *shares = cycle->shares[spring->port];
    double excess = -gain * square(preforce) / (2 * fmax(k, DBL_MIN));
    vector_clear(size, force);
    vector_clear(size, slope->rate_samples);
    for (int n = 0; n < size; n++)
        slope->samples[n] = -linear;
    shares[1] = 1;
    for (int c = 0; c < impact->contacts; c++) {
        const double kink = kink_level(setting, spring, min_int(c, spring->kink_count - 1));
        const double lag = impact->damping * setting->omega * impact->sides[c];
        const double share = find_pushing(cycle, y, kink, lag);
        shares[1] -= share;
        if (share != 0)
            excess += add_side(cycle, y, gain * k, kink, lag, slope);
    }
    transform_to_series(cycle->dense, force, f);
    f.re[0] -= setting->blend * setting->rest_epsilon * preforce;
    excess -=
        series_mean_product(f, y) / 2 + setting->blend * setting->rest_epsilon * preforce * y.re[0];
    series_add(-linear, y, f);
    if (with_slopes) {
        slope->least = -linear;
        slope->greatest = gain * k - linear;
        resample(cycle, slope->series, slope->samples);
        resample(cycle, slope->rate, slope->rate_samples);
    }
    return excess;
}

const struct cycle_method impact_cycle = {
    .piecewise_linear = true,
    .rates = true,
    .samples = samples,
    .room = room,
    .evaluate = evaluate,
    .differentiate = cycle_multiply_slopes,
    .kink = kink_level,
    .strain = sampled_strain,
};
