/* The peaks of an orbit found by shooting, from samples of one more period. */
#include "base/bounds.h"
#include "base/vector.h"
#include "orbit/motion.h"
#include "orbit/peaks.h"

enum { FEWEST_SAMPLES = 64, GRAZING_SAMPLES = 512, MOST_SAMPLES = 32768, MOST_NUMBERS = 1 << 22 };

/* The modes' own equations give their part. What has no mass follows the force. */
static struct crest find_acceleration(const struct peak_finder *finder,
                                      const struct periodic_samples *samples, double omega,
                                      double *room)
{
    const struct receptance *receptance = &finder->equations->receptance;
    const struct basis *basis = receptance->basis;
    const size_t count = samples->count;
    const size_t ports = basis->ports;
    double *acceleration = room;
    double *by_mode = room + count;
    double *by_port = by_mode + basis->modes;
    vector_clear(basis->ports, by_port);
    for (size_t j = 0; j < (size_t)basis->modes; j++) {
        by_mode[j] = observed_shape(receptance, j) * basis->omega2[j];
        vector_add(basis->ports, observed_shape(receptance, j), basis->strain + j * ports, by_port);
    }
    for (size_t n = 0; n < count; n++)
        acceleration[n] = -vector_dot(basis->modes, by_mode, samples->q + n * basis->modes) -
                          vector_dot(basis->ports, by_port, samples->f + n * ports);
    for (size_t i = 0; i < ports; i++) {
        const double *f = samples->f + i;
        const double gain =
            observed_static_shape(receptance, i) * square((double)count * omega / (2 * PI));
        for (size_t n = 0; gain != 0 && n < count; n++)
            acceleration[n] -= gain * (f[(n + 1) % count * ports] - 2 * f[n * ports] +
                                       f[(n + count - 1) % count * ports]);
    }
    return crest_of_both(crest_of_samples(samples->count, acceleration, 1, NULL),
                         crest_of_samples(samples->count, acceleration, -1, NULL));
}

/* The strain shows an impact that falls between two samples, which the force does not. */
static struct crest at_extremes(const struct springs *springs, const struct spring *spring,
                                const struct periodic_samples *samples, double *strain)
{
    struct crest crest = {0};
    for (size_t n = 0; n < (size_t)samples->count; n++)
        strain[n] = samples->y[n * springs->ports + spring->port];
    for (int sign = -1; sign <= 1; sign += 2) {
        const struct crest reach = crest_of_samples(samples->count, strain, sign, NULL);
        const double value = spring_magnitude(springs, spring, sign * reach.value);
        const double further =
            spring_magnitude(springs, spring, sign * (reach.value + reach.doubt));
        crest = crest_of_both(crest, (struct crest){value, fabs(further - value)});
    }
    return crest;
}

static void find_forces(struct peak_finder *finder, const struct periodic_samples *samples,
                        double *room)
{
    const struct springs *springs = &finder->equations->structure->springs;
    const size_t count = samples->count;
    struct peaks *peaks = &finder->peaks;
    peaks->force = (struct crest){0};
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        double g[MAX_FIELD_DOFS];
        double strain[MAX_FIELD_DOFS];
        for (size_t n = 0; n < count; n++) {
            for (int i = 0, p = spring->port; i < spring->law->width; i++, p++)
                strain[i] = springs->origin[p] + samples->y[n * springs->ports + p];
            spring->law->evaluate(spring->law, strain, g, NULL);
            for (int i = 0; i < spring->law->width; i++)
                room[i * count + n] = g[i];
        }
        struct crest crest = peaks_from_samples(finder, spring, samples->count, room, NULL);
        if (spring_is_monotone(spring)) {
            crest = at_extremes(springs, spring, samples, room);
            peaks->by_strain[spring->port] = crest.value;
        }
        peaks->by_spring[s] = crest.value;
        peaks->force = crest_of_both(peaks->force, crest);
    }
}

static void leave_blank(const struct springs *springs, struct peaks *peaks)
{
    peaks->force = peaks->acceleration = (struct crest){NAN, NAN};
    for (int s = 0; s < springs->count; s++)
        peaks->by_spring[s] = peaks->contact[s] = NAN;
    for (int i = 0; i < springs->ports; i++)
        peaks->by_strain[i] = NAN;
}

/* The highest modes of a mesh ring too fast for any grid, so only the force asks for a finer one.
 */
nnm_status find_shot_peaks(struct peak_finder *finder, const struct point *point)
{
    const struct structure *structure = finder->equations->structure;
    const size_t modes = structure->basis->modes;
    const size_t ports = structure->basis->ports;
    const struct periodic_orbit start = shot_orbit(point);
    if (!finder->periodic)
        finder->periodic = periodic_new(structure, (struct periodic_settings){.modes = (int)modes});
    for (size_t count = max_int(finder->shot_samples, FEWEST_SAMPLES);; count *= 2) {
        double *q = peak_finder_grid(finder, (count + 1) * (modes + 3 * ports + 1));
        if (!q || !finder->periodic)
            return NNM_NO_MEMORY;
        const struct periodic_samples samples = {(int)count, q, .y = q + count * modes,
                                                 .f = q + count * (modes + ports)};
        const nnm_status status = periodic_sample(finder->periodic, &start, &samples, NULL);
        if (status != NNM_OK) {
            leave_blank(&structure->springs, &finder->peaks);
            return status == NNM_NO_MEMORY ? status : NNM_OK;
        }
        double *room = samples.f + count * ports;
        find_forces(finder, &samples, room);
        const double error = crest_error(finder->peaks.force);
        /* At grazing no grid gives a force of zero a relative error. */
        const bool grazes = error > 0.5 && count >= GRAZING_SAMPLES;
        if (!grazes && error > PEAK_TOLERANCE / 2 && count < MOST_SAMPLES &&
            count * modes < MOST_NUMBERS)
            continue;
        finder->peaks.acceleration = find_acceleration(finder, &samples, start.omega, room);
        if (!grazes)
            finder->shot_samples = (int)(error < PEAK_TOLERANCE / 20 ? count / 2 : count);
        return NNM_OK;
    }
}
