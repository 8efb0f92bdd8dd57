/* A law with a potential and a drag. The first is sampled as ever, and the drag is added to it.
 *
 * A softened stop's drag has the stop's own strain but the whole rate, so that an impact loses the
 * same share of its energy however soft it is made. */
#include "base/bounds.h"
#include "base/maths.h"
#include "base/vector.h"
#include "element/cycle.h"
#include "element/softening.h"

/* Of the motion, for central differences. */
static const double DIFFERENCE = 1e-7;

struct sampler {
    const struct law *law;
    double omega;
    double at[2][MAX_FIELD_DOFS];    /* the strains, and their rates in time */
    double steps[2][MAX_FIELD_DOFS]; /* of the differences in each */
};

void dragged_room(const struct spring *spring, size_t stride, size_t *own, size_t *shared)
{
    *own = 0;
    *shared = spring->law->width * stride;
}

static enum grip drag(const struct sampler *sampler, double *force)
{
    return sampler->law->drag(sampler->law, (struct moment){sampler->at[0], sampler->at[1]}, force);
}

/* `yield` is dz/dy. The samples of a slope that are on the grid `exact` are made anew afterwards.
 */
static void sample_slopes(struct sampler *sampler, double yield, int n, struct slope *slopes)
{
    const int width = sampler->law->width;
    double above[MAX_FIELD_DOFS];
    double below[MAX_FIELD_DOFS];
    for (int by_rate = 0; by_rate < 2; by_rate++)
        for (int j = 0; j < width; j++) {
            const double middle = sampler->at[by_rate][j];
            const double step = sampler->steps[by_rate][j];
            sampler->at[by_rate][j] = middle + step;
            drag(sampler, above);
            sampler->at[by_rate][j] = middle - step;
            drag(sampler, below);
            sampler->at[by_rate][j] = middle;
            for (int i = 0; i < width; i++) {
                const struct slope *slope = &slopes[i * width + j];
                (by_rate ? slope->rate_samples : slope->samples)[n] =
                    (above[i] - below[i]) / (2 * step) * (by_rate ? sampler->omega : yield);
            }
        }
}

/* From the strain's samples, and the rate's in `scratch`. */
static void sample_drag(const struct cycle *cycle, const struct softened *softened,
                        struct sampler *sampler, struct slope *slopes)
{
    const struct spring *spring = softened->spring;
    const int size = transform_size(cycle->dense);
    struct instant instant = softened->give > 0 ? instant_at(softened, 0) : (struct instant){0};
    double force[MAX_FIELD_DOFS];
    double *shares = cycle->shares[spring->port];
    shares[0] = shares[1] = 0;
    for (int n = 0; n < size; n++) {
        if (softened->give > 0)
            instant = instant_solve(softened, cycle->strain_samples[n], instant);
        for (int i = 0; i < spring->law->width; i++) {
            sampler->at[0][i] =
                softened->springs->origin[spring->port + i] +
                (softened->give > 0 ? instant.z : cycle->strain_samples[i * cycle->stride + n]);
            sampler->at[1][i] = sampler->omega * cycle->scratch[i * cycle->stride + n];
        }
        const enum grip grip = drag(sampler, force);
        if (grip != GRIP_STUCK)
            shares[grip == GRIP_OPEN] += 1.0 / size;
        for (int i = 0; i < spring->law->width; i++)
            cycle->force_samples[i * cycle->stride + n] = force[i];
        if (slopes)
            sample_slopes(sampler, 1 / (1 + softened->give * instant.slope), n, slopes);
    }
}

static struct series in_work(const struct cycle *cycle, int harmonics)
{
    return (struct series){harmonics, cycle->work, cycle->work + harmonics + 1};
}

static void add_slope(const struct cycle *cycle, double gain, struct slope *slope)
{
    const struct series added = in_work(cycle, slope->series.harmonics);
    transform_to_series(cycle->dense, slope->samples, added);
    series_add(gain, added, slope->series);
    transform_to_samples(cycle->exact, slope->series, slope->samples);
    vector_scale(transform_size(cycle->dense), gain, slope->rate_samples, slope->rate_samples);
    transform_to_series(cycle->dense, slope->rate_samples, slope->rate);
    transform_to_samples(cycle->exact, slope->rate, slope->rate_samples);
}

static double evaluate(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes)
{
    const int width = spring->law->width;
    const double gain = setting->blend * setting->epsilon;
    const struct softened softened = {setting->springs, spring, cycle_give(setting, spring)};
    struct slope *slopes = with_slopes ? cycle->slopes + spring->entry : NULL;
    struct sampler sampler = {.law = spring->law, .omega = setting->omega};
    double excess = sampled_cycle.evaluate(cycle, setting, spring, strain, with_slopes);
    double size = DBL_MIN / DBL_EPSILON;
    for (int i = 0; i < width; i++)
        size = fmax(size, series_swing(signal_at(strain, spring->port + i)));
    for (int i = 0; i < width; i++) {
        cycle_rate_samples(cycle->dense, signal_at(strain, spring->port + i), cycle->work,
                           cycle->scratch + i * cycle->stride);
        sampler.steps[0][i] =
            DIFFERENCE * fmax(size, fabs(setting->springs->origin[spring->port + i]));
        sampler.steps[1][i] = DIFFERENCE * size * setting->omega;
    }
    sample_drag(cycle, &softened, &sampler, slopes);
    for (int e = 0; slopes && e < width * width; e++)
        add_slope(cycle, gain, &slopes[e]);
    for (int i = 0; i < width; i++) {
        const int port = spring->port + i;
        const struct series added = in_work(cycle, cycle->value.harmonics);
        transform_to_series(cycle->dense, cycle->force_samples + i * cycle->stride, added);
        cycle->aliasing[port] +=
            spring->law->degree ? 0 : fabs(gain) * transform_noise(cycle->dense);
        series_add(gain, added, signal_at(&cycle->value, port));
        excess -= gain * series_mean_product(added, signal_at(strain, port)) / 2;
    }
    return excess;
}

const struct cycle_method dragged_cycle = {
    .rates = true,
    .samples = sampled_size,
    .room = dragged_room,
    .evaluate = evaluate,
    .differentiate = cycle_multiply_slopes,
    .kink = sampled_kink,
    .strain = sampled_strain,
};
