/* Each spring's peak is its law's own along the strain, whose series converges much faster than
 * that of the force. Forces here are σ, without ε. */
#include "base/bounds.h"
#include "base/vector.h"
#include "element/loop.h"
#include "orbit/peaks.h"

/* Samples for each harmonic of the point, and how often their number may double. */
enum { SAMPLES_A_HARMONIC = 4, FEWEST_SAMPLES = 64, MOST_DOUBLINGS = 5 };

/* On the estimates of what a strain lacks. */
static const double MARGIN = 2;

/* One point's springs, along its strains. */
struct course {
    struct peak_finder *finder;
    const struct point *point;
    const struct signals *strain;
    struct cycle_setting setting;
};

bool spring_is_monotone(const struct spring *spring)
{
    return spring->law->width == 1 && spring->law->conservative && spring->law->rises;
}

double spring_magnitude(const struct springs *springs, const struct spring *spring, double z)
{
    const double strain = springs->origin[spring->port] + z;
    double force = 0;
    spring->law->evaluate(spring->law, &strain, &force, NULL);
    return fabs(force);
}

static double own_strain(const struct course *course, const struct spring *spring, double w)
{
    const struct cycle_method *method = spring->law->cycle;
    return method->strain ? method->strain(&course->setting, spring, w) : w;
}

static double magnitude_at(const struct course *course, const struct spring *spring, double w)
{
    return spring_magnitude(course->setting.springs, spring, own_strain(course, spring, w));
}

/* What a strain may lack near an angle. A tail that was added acts back on the force, which is left
 * out, so it is in doubt as a whole. */
static double strain_doubt(const struct course *course, int port, double angle)
{
    const struct series w = signal_at(course->strain, port);
    const int solved = course->point->strain.harmonics;
    double *work = course->finder->work;
    return MARGIN * (series_ripple(w, angle, work).plain +
                     (w.harmonics > solved ? series_envelope(w, solved + 1, angle, work) : 0));
}

/* Between the instants at which it passes a kink, a law bears a force throughout or not at all. */
static double time_in_contact(const struct course *course, const struct spring *spring,
                              const struct scan *scan, const double range[2])
{
    struct crossing *crossings = course->finder->crossings;
    const double whole = scan->series.im ? 2 * PI : PI;
    double share = 0;
    double above_last = 1;
    double last = range[0];
    for (int kink = 0; kink <= spring->kink_count && last < range[1]; kink++) {
        const struct cycle_method *method = spring->law->cycle;
        const double level = kink == spring->kink_count ? INFINITY
                             : method->kink ? method->kink(&course->setting, spring, kink)
                                            : spring->kinks[kink];
        if (level <= range[0])
            continue;
        const int count = level < range[1] ? scan_crossings(scan, level, crossings) : 0;
        double above = level < range[1] && scan->samples[0] > level;
        for (int c = 0; c < count; c++)
            above += (crossings[c].rising ? 1 : -1) * (1 - crossings[c].angle / whole);
        if (magnitude_at(course, spring, (last + fmin(level, range[1])) / 2) > 0)
            share += above_last - above;
        above_last = above;
        last = level;
    }
    return range[0] < range[1] ? clamp(share, 0, 1) : magnitude_at(course, spring, range[0]) > 0;
}

static nnm_status at_extremes(const struct course *course, int s, struct crest *crest)
{
    struct peak_finder *finder = course->finder;
    const struct spring *spring = &course->setting.springs->spring[s];
    struct scan scan;
    TRY(peak_finder_scan(finder, course->point, signal_at(course->strain, spring->port), &scan));
    double range[2];
    *crest = (struct crest){0};
    for (int end = 0; end < 2; end++) {
        const double sign = end ? 1 : -1;
        const struct extreme extreme = scan_extreme(&scan, sign);
        const double doubt = strain_doubt(course, spring->port, extreme.angle);
        const double value = magnitude_at(course, spring, extreme.value);
        const double further = magnitude_at(course, spring, extreme.value + sign * doubt);
        *crest = crest_of_both(*crest, (struct crest){value, fabs(further - value)});
        range[end] = extreme.value;
    }
    finder->peaks.by_strain[spring->port] = crest->value;
    finder->peaks.contact[s] = time_in_contact(course, spring, &scan, range);
    return NNM_OK;
}

struct crest peaks_from_samples(const struct peak_finder *finder, const struct spring *spring,
                                int count, double *force, int *at)
{
    const int width = spring->law->width;
    double *magnitudes = force + (size_t)width * count;
    vector_clear(count, magnitudes);
    for (int i = 0; i < width; i++) {
        double *row = force + (size_t)i * count;
        vector_add_product(count, row, row, magnitudes);
        for (int n = 0; n < count; n++)
            row[n] = fabs(row[n]);
        finder->peaks.by_strain[spring->port + i] = crest_of_samples(count, row, 1, NULL).value;
    }
    for (int n = 0; n < count; n++)
        magnitudes[n] = sqrt(magnitudes[n]);
    finder->peaks.contact[spring - finder->equations->structure->springs.spring] =
        share_above_zero(count, magnitudes);
    return crest_of_samples(count, magnitudes, 1, at);
}

/* The change of the force that the doubt on the strains makes, at a sample of the loop. */
static double carried_doubt(const struct course *course, const struct loop *loop, int at)
{
    const struct spring *spring = loop->spring;
    const struct law *law = spring->law;
    double strain[MAX_FIELD_DOFS];
    double force[MAX_FIELD_DOFS];
    double slope[MAX_FIELD_DOFS * MAX_FIELD_DOFS];
    for (int i = 0; i < law->width; i++)
        strain[i] = loop->springs->origin[spring->port + i] + loop->strain[i * loop->stride + at];
    if (law->hold)
        law->hold(law, strain, slope);
    else
        law->evaluate(law, strain, force, slope);
    double doubt = 0;
    for (int j = 0; j < law->width; j++) {
        const double stiffness = vector_norm(law->width, slope + (size_t)j * law->width);
        doubt += strain_doubt(course, spring->port + j, 2 * PI * at / loop->size) * stiffness /
                 (1 + cycle_give(&course->setting, spring) * stiffness);
    }
    return doubt;
}

static void sample_strains(const struct course *course, const struct spring *spring,
                           struct transform *transform, double *strain, double *rate)
{
    const size_t size = transform_size(transform);
    for (int i = 0; i < spring->law->width; i++) {
        const struct series w = signal_at(course->strain, spring->port + i);
        transform_to_samples(transform, w, strain + i * size);
        if (law_reads_rate(spring->law))
            cycle_rate_samples(transform, w, course->finder->work, rate + i * size);
        else
            vector_clear((int)size, rate + i * size);
    }
    for (size_t n = 0; spring->law->cycle->strain && n < size; n++)
        strain[n] = own_strain(course, spring, strain[n]);
    /* Such a law reads no rate, so that row is free. */
    if (spring->law->cycle->loop_strain && cycle_give(&course->setting, spring) > 0) {
        vector_copy((int)size, strain, rate);
        spring->law->cycle->loop_strain(&course->setting, spring, (int)size, rate, strain);
    }
}

/* Steps the law round its loop, on finer grids while the grid is what errs. */
static nnm_status along_loop(const struct course *course, int s, struct crest *crest)
{
    struct peak_finder *finder = course->finder;
    const struct springs *springs = course->setting.springs;
    const struct spring *spring = &springs->spring[s];
    const size_t width = spring->law->width;
    const int fewest = max_int(max_int(SAMPLES_A_HARMONIC * course->point->strain.harmonics,
                                       2 * course->strain->harmonics + 2),
                               FEWEST_SAMPLES);
    for (int doublings = 0;; doublings++) {
        struct transform *transform =
            transforms_get(finder->equations->force.transforms, fewest << doublings);
        const size_t size = transform ? transform_size(transform) : 0;
        double *strain = peak_finder_grid(finder, (3 * width + 1) * size + spring->law->states);
        if (!transform || !strain)
            return NNM_NO_MEMORY;
        double *rate = strain + width * size;
        double *force = rate + width * size;
        double *state = force + (width + 1) * size;
        const struct loop loop = {springs,   spring, law_advance,          strain, rate, size,
                                  (int)size, 1,      course->setting.omega};
        int at = 0;
        sample_strains(course, spring, transform, strain, rate);
        loop_enter(&loop, state);
        if (!loop_close(&loop, state, force, NULL)) {
            *crest = (struct crest){NAN, NAN};
            finder->peaks.contact[s] = NAN;
            for (size_t i = 0; i < width; i++)
                finder->peaks.by_strain[spring->port + i] = NAN;
            return NNM_OK;
        }
        *crest = peaks_from_samples(finder, spring, (int)size, force, &at);
        /* A force that stays at its limit does not feel the strain. */
        const double carried = crest->doubt > 0 ? carried_doubt(course, &loop, at) : 0;
        const bool coarse = crest->doubt > fmax(PEAK_TOLERANCE / 3 * crest->value, carried);
        crest->doubt += carried;
        if (!coarse || doublings == MOST_DOUBLINGS)
            return NNM_OK;
    }
}

nnm_status find_spring_peaks(struct peak_finder *finder, const struct point *point,
                             const struct signals *strain)
{
    const struct structure *structure = finder->equations->structure;
    const struct force force = {structure, point->compliance, .softness = point->softness};
    const struct course course = {finder, point, strain, force_setting(&force, &point->tuning)};
    struct peaks *peaks = &finder->peaks;
    peaks->force = (struct crest){0};
    for (int s = 0; s < structure->springs.count; s++) {
        const struct spring *spring = &structure->springs.spring[s];
        struct crest crest;
        TRY((spring_is_monotone(spring) ? at_extremes : along_loop)(&course, s, &crest));
        peaks->by_spring[s] = crest.value;
        peaks->force = crest_of_both(peaks->force, crest);
        /* The solver has located where these open. */
        if (!spring->law->conservative)
            peaks->contact[s] = 1 - point->shares[spring->port][1];
    }
    return NNM_OK;
}
