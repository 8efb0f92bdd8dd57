/* Any law with a state, marched over samples until its loop closes. The steps are of second order,
 * so the force is extrapolated from all samples and from half; the same from half and a quarter
 * measures the error. The derivative is a difference of two loops on few samples. The slopes only
 * precondition, and are the loop's secant stiffness and viscosity.
 *
 * Its potential is taken as that of the secant. */
#include "base/bounds.h"
#include "base/maths.h"
#include "base/vector.h"
#include "element/cycle.h"
#include "element/loop.h"

static const double DIFFERENCE = 1e-7;

/* The fewest steps in a period: of the force, and of its derivative. */
enum { FEWEST_STEPS = 128, STEPS_A_HARMONIC = 8 };

/* A spring's own room: this, and then a row for each port in each block. */
struct header {
    struct cycle_setting setting;
    double size; /* of the motion */
    int skip;    /* of the derivative's march; 0 until BASE is set */
};

enum { HEADER = 16 };
_Static_assert(sizeof(struct header) <= HEADER * sizeof(double), "the rows stay aligned");

enum { STRAIN, RATE, BASE, BLOCKS };

static void room(const struct spring *spring, size_t stride, size_t *own, size_t *shared)
{
    *own = HEADER + BLOCKS * stride * spring->law->width;
    *shared = stride * spring->law->width;
}

static int samples(const struct spring *spring, int strain_harmonics, int force_harmonics)
{
    (void)spring;
    return max_int(4 * (strain_harmonics + force_harmonics), FEWEST_STEPS);
}

static double *row_of(const struct cycle *cycle, const struct spring *spring, int block, int port)
{
    return cycle->rooms[spring->port] + HEADER +
           ((size_t)block * spring->law->width + port) * cycle->stride;
}

static struct loop loop_of(const struct cycle *cycle, const struct spring *spring, int skip)
{
    const struct header *header = (const struct header *)cycle->rooms[spring->port];
    return (struct loop){header->setting.springs,
                         spring,
                         spring->law->step,
                         row_of(cycle, spring, STRAIN, 0),
                         row_of(cycle, spring, RATE, 0),
                         cycle->stride,
                         transform_size(cycle->dense),
                         skip,
                         header->setting.omega};
}

static bool march_from_rest(const struct loop *loop, double *force)
{
    double state[MAX_STATES];
    loop_enter(loop, state);
    return loop_close(loop, state, force, NULL);
}

/* Sets the force at every fourth sample, every second and each. A loop starts where the last
 * closed.
 */
static bool march_thrice(const struct cycle *cycle, const struct spring *spring,
                         double *const forces[3])
{
    double state[MAX_STATES];
    struct loop loop = loop_of(cycle, spring, 4);
    loop_enter(&loop, state);
    for (int level = 0; level < 3; level++, loop.skip /= 2)
        if (!loop_close(&loop, state, forces[level], cycle->shares[spring->port]))
            return false;
    return true;
}

/* f = gain·(what is there) − blend·D·y */
static void tune(const struct cycle_setting *setting, const struct spring *spring, double gain,
                 const struct signals *strain, const struct signals *force)
{
    const int width = spring->law->width;
    for (int i = 0; i < width; i++) {
        const struct series f = signal_at(force, spring->port + i);
        vector_scale(2 * (f.harmonics + 1), gain, f.re, f.re);
        for (int j = 0; j < width; j++)
            series_add(-setting->blend * setting->stiffness[spring->entry + i * width + j],
                       signal_at(strain, spring->port + j), f);
    }
}

static void set_secants(const struct cycle *cycle, const struct spring *spring,
                        const struct signals *strain)
{
    const int width = spring->law->width;
    for (int e = 0; e < width * width; e++) {
        struct slope *slope = &cycle->slopes[spring->entry + e];
        series_clear(slope->series);
        series_clear(slope->rate);
        if (e / width != e % width)
            continue;
        const struct series f = signal_at(&cycle->value, spring->port + e / width);
        const struct series y = signal_at(strain, spring->port + e / width);
        const struct series rate = series_derivative(y, cycle->work);
        const double size = series_mean_product(y, y) - square(y.re[0]);
        if (size > 0) {
            slope->series.re[0] = (series_mean_product(f, y) - f.re[0] * y.re[0]) / size;
            slope->rate.re[0] = series_mean_product(f, rate) / series_mean_product(rate, rate);
        }
        slope->least = slope->greatest = slope->series.re[0];
    }
}

/* Sets f from one port's three marches, and returns a bound on its error. */
static double extrapolate(const struct cycle *cycle, const double *quarter, const double *half,
                          double *whole, struct series f)
{
    const size_t size = transform_size(cycle->dense);
    double difference = 0;
    for (size_t n = 0; n < size / 4; n++)
        difference += fabs(4 * whole[4 * n] - 5 * half[2 * n] + quarter[n]) / 3;
    transform_to_series(cycle->dense, whole, f);
    const double noise = transform_noise(cycle->dense);
    for (size_t n = 0; n < size / 2; n++)
        whole[2 * n] += 2 * (whole[2 * n] - half[n]) / 3;
    transform_to_series(cycle->dense, whole, f);
    return noise + 4 * difference / (3 * (double)size);
}

static double evaluate(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes)
{
    (void)with_slopes;
    const int width = spring->law->width;
    const double gain = setting->blend * setting->epsilon;
    struct header *header = (struct header *)cycle->rooms[spring->port];
    *header = (struct header){*setting, 0, 0};
    for (int i = 0; i < width; i++) {
        const struct series y = signal_at(strain, spring->port + i);
        transform_to_samples(cycle->dense, y, row_of(cycle, spring, STRAIN, i));
        cycle_rate_samples(cycle->dense, y, cycle->work, row_of(cycle, spring, RATE, i));
        header->size = fmax(header->size, series_swing(y));
    }
    double *const forces[] = {cycle->scratch, cycle->strain_samples, cycle->force_samples};
    const bool closes = march_thrice(cycle, spring, forces);
    for (int i = 0, port = spring->port; i < width; i++, port++) {
        const size_t row = i * cycle->stride;
        cycle->aliasing[port] =
            fabs(gain) * extrapolate(cycle, forces[0] + row, forces[1] + row, forces[2] + row,
                                     signal_at(&cycle->value, port));
    }
    tune(setting, spring, closes ? gain : NAN, strain, &cycle->value);
    for (int port = spring->port; port < spring->port + width; port++)
        signal_at(&cycle->value, port).re[0] -=
            setting->blend * setting->rest_epsilon * setting->springs->preforce[port];
    set_secants(cycle, spring, strain);
    return 0;
}

static bool find_base(const struct cycle *cycle, const struct spring *spring, int harmonics)
{
    struct header *header = (struct header *)cycle->rooms[spring->port];
    if (header->skip > 0)
        return true;
    const int size = transform_size(cycle->dense);
    int skip = max_int(size / max_int(FEWEST_STEPS, STEPS_A_HARMONIC * harmonics), 1);
    while (size % skip)
        skip--;
    const struct loop loop = loop_of(cycle, spring, skip);
    header->skip = march_from_rest(&loop, row_of(cycle, spring, BASE, 0)) ? skip : 0;
    return header->skip > 0;
}

static void differentiate(const struct cycle *cycle, const struct spring *spring,
                          const struct signals *direction, const struct signals *change)
{
    const struct header *header = (const struct header *)cycle->rooms[spring->port];
    const int width = spring->law->width;
    const int size = transform_size(cycle->dense);
    double length = 0;
    for (int port = spring->port; port < spring->port + width; port++)
        length += series_swing(signal_at(direction, port)) + fabs(signal_at(direction, port).re[0]);
    const double step = length > 0 && header->size > 0 ? DIFFERENCE * header->size / length : 1;
    for (int i = 0; i < width; i++) {
        const struct series along = signal_at(direction, spring->port + i);
        double *rows[] = {cycle->strain_samples + i * cycle->stride,
                          cycle->scratch + i * cycle->stride};
        transform_to_samples(cycle->dense, along, rows[0]);
        cycle_rate_samples(cycle->dense, along, cycle->work, rows[1]);
        for (int block = 0; block < 2; block++) {
            vector_scale(size, step, rows[block], rows[block]);
            vector_add(size, 1, row_of(cycle, spring, block, i), rows[block]);
        }
    }
    bool closes = find_base(cycle, spring, direction->harmonics);
    struct loop loop = loop_of(cycle, spring, header->skip);
    loop.strain = cycle->strain_samples;
    loop.rate = cycle->scratch;
    closes = closes && march_from_rest(&loop, cycle->force_samples);
    for (int i = 0; closes && i < width; i++) {
        const double *force = cycle->force_samples + i * cycle->stride;
        const double *base = row_of(cycle, spring, BASE, i);
        vector_clear(size, cycle->spare_samples);
        for (size_t n = 0; n < (size_t)(size / loop.skip); n++)
            cycle->spare_samples[n * loop.skip] = loop.skip * (force[n] - base[n]);
        transform_to_series(cycle->dense, cycle->spare_samples,
                            signal_at(change, spring->port + i));
    }
    const double gain = header->setting.blend * header->setting.epsilon;
    tune(&header->setting, spring, closes ? gain / step : NAN, direction, change);
}

const struct cycle_method marched_cycle = {
    .free_slopes = true,
    .rates = true,
    .surcharge = 4000,
    .samples = samples,
    .room = room,
    .evaluate = evaluate,
    .differentiate = differentiate,
};
