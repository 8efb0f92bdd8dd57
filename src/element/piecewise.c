/* A piecewise-linear force without aliasing: f = S(θ)·w + O(θ), where the slope S and the offset O
 * are constant between the located contact instants, and so have closed-form coefficients. */
#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"
#include "element/cycle.h"

/* A piece in series with a compliance. */
static struct piece in_series(struct piece piece, double compliance)
{
    const double stretch = 1 + compliance * piece.slope;
    const double share = stretch > 0 ? 1 / stretch : NAN;
    return (struct piece){share * piece.slope, share * piece.offset,
                          piece.level - share * compliance * square(piece.offset) / 2};
}

/* The strain across both, and back to the piece's own. */
static double outer_strain(struct piece piece, double compliance, double inner)
{
    return inner + compliance * (piece.offset + piece.slope * inner);
}

static double inner_strain(struct piece piece, double compliance, double outer)
{
    return (outer - compliance * piece.offset) / (1 + compliance * piece.slope);
}

/* The piece of f in y. */
static struct piece tuned_piece(const struct cycle_setting *setting, const struct spring *spring,
                                int index)
{
    const struct piece piece = in_series(spring->pieces[index], cycle_give(setting, spring));
    const double epsilon = setting->epsilon;
    const double blend = setting->blend;
    const double unbalanced =
        (epsilon - setting->rest_epsilon) * setting->springs->preforce[spring->port];
    return (struct piece){
        .slope = blend * (epsilon * piece.slope - setting->stiffness[spring->entry]),
        .offset = blend * (epsilon * piece.offset + unbalanced),
        .level = blend * epsilon * piece.level,
    };
}

static double kink_level(const struct cycle_setting *setting, const struct spring *spring, int kink)
{
    const double y =
        outer_strain(spring->pieces[kink], cycle_give(setting, spring), spring->kinks[kink]);
    return outer_strain(tuned_piece(setting, spring, kink), setting->compliance[spring->port], y);
}

static double strain_of(const struct cycle_setting *setting, const struct spring *spring, double w)
{
    const double compliance = setting->compliance[spring->port];
    int at = 0;
    while (at < spring->kink_count && kink_level(setting, spring, at) < w)
        at++;
    const double y = inner_strain(tuned_piece(setting, spring, at), compliance, w);
    return inner_strain(spring->pieces[at], cycle_give(setting, spring), y);
}

/* w does not rise with y if nothing else holds the massless DOF. */
static bool rises_throughout(const struct cycle_setting *setting, const struct spring *spring,
                             double compliance)
{
    for (int p = 0; p <= spring->kink_count; p++) {
        const double slope = setting->epsilon * spring->pieces[p].slope;
        if (1 + compliance * (fmin(slope, 0) - setting->stiffness[spring->entry]) < 1e-10)
            return false;
    }
    return true;
}

/* Sets the pieces and kinks of f in w = y + c·f. */
static void make_pieces(const struct cycle *cycle, const struct cycle_setting *setting,
                        const struct spring *spring, struct slope *slope)
{
    const double compliance = setting->compliance[spring->port];
    slope->least = INFINITY;
    slope->greatest = -INFINITY;
    for (int p = 0; p <= spring->kink_count; p++) {
        cycle->pieces[p] = in_series(tuned_piece(setting, spring, p), compliance);
        slope->least = fmin(slope->least, cycle->pieces[p].slope);
        slope->greatest = fmax(slope->greatest, cycle->pieces[p].slope);
        if (p < spring->kink_count)
            cycle->kinks[p] = kink_level(setting, spring, p);
    }
}

/* S and O while they are gathered, in steps of `stride` harmonics. With odd harmonics alone in the
 * strain, S has only even ones and O only odd, and the stride is 2. */
struct steps {
    int stride;
    double images; /* that each jump stands for: 2 if half a period is scanned */
    struct series slope, offset;
    double slope_mean, offset_mean, level;
};

VECTORISED static void add_turned(double re, double im, const double *restrict cosines,
                                  const double *restrict sines, struct series sum)
{
#pragma omp simd
    for (int m = 0; m <= sum.harmonics; m++)
        sum.re[m] += re * sines[m] + im * cosines[m];
    if (!sum.im)
        return;
#pragma omp simd
    for (int m = 0; m <= sum.harmonics; m++)
        sum.im[m] += re * cosines[m] - im * sines[m];
}

/* A unit step at θ has the coefficients −(sin kθ + i·cos kθ)/πk. This sums the brackets. */
static void add_jump(struct steps *steps, double angle, struct piece jump, double *work)
{
    double *sines = work + steps->slope.harmonics + 1;
    const double after = 1 - steps->images * angle / (2 * PI);
    const bool odd = steps->stride == 2;
    phasors(steps->stride * angle, steps->slope.harmonics, work, sines);
    add_turned(jump.slope, 0, work, sines, steps->slope);
    add_turned(odd ? jump.offset * cos(angle) : jump.offset, odd ? jump.offset * sin(angle) : 0,
               work, sines, steps->offset);
    steps->slope_mean += after * jump.slope;
    steps->offset_mean += after * jump.offset;
    steps->level += after * jump.level;
}

/* Divides by −πk, where entry m is harmonic `first` + stride·m. */
VECTORISED static void finish(const struct steps *steps, int first, struct series series)
{
    const double height = -steps->images / PI;
    const int stride = steps->stride;
    for (int part = 0; part < (series.im ? 2 : 1); part++) {
        double *values = part ? series.im : series.re;
#pragma omp simd
        for (int m = first == 0; m <= series.harmonics; m++)
            values[m] *= height / (first + stride * m);
        values[0] *= first != 0;
    }
}

/* sum += the harmonics `first`, `first` + 2, … that `packed` holds */
static void spread(struct series packed, int first, struct series sum)
{
    for (int m = 0; m <= packed.harmonics; m++)
        sum.re[first + 2 * m] += packed.re[m];
    for (int m = 0; packed.im && m <= packed.harmonics; m++)
        sum.im[first + 2 * m] += packed.im[m];
}

static struct series packed_like(struct series series, int first, int stride, double *room)
{
    const int last = (series.harmonics - first) / stride;
    return (struct series){last, room, series.im ? room + last + 1 : NULL};
}

static struct steps open_steps(const struct cycle *cycle, const struct scan *scan,
                               struct piece first, struct series slope, struct series f)
{
    const int stride = cycle->half ? 2 : 1;
    const struct steps steps = {
        stride,
        scan->cells < scan->size ? 2 : 1,
        cycle->half ? packed_like(slope, 0, 2, cycle->spare_samples) : slope,
        packed_like(f, stride - 1, stride, cycle->spare_samples + cycle->stride),
        first.slope,
        first.offset,
        first.level,
    };
    series_clear(steps.slope);
    series_clear(steps.offset);
    return steps;
}

/* Returns how many jumps there are at one kink. */
static int add_jumps(const struct cycle *cycle, const struct scan *scan, int kink,
                     struct steps *steps, struct slope *slope)
{
    const struct piece *below = &cycle->pieces[kink];
    const int count = scan_crossings(scan, cycle->kinks[kink], cycle->crossings);
    for (int c = 0; c < count; c++) {
        const double sign = cycle->crossings[c].rising ? 1 : -1;
        const struct piece jump = {sign * (below[1].slope - below[0].slope),
                                   sign * (below[1].offset - below[0].offset),
                                   sign * (below[1].level - below[0].level)};
        add_jump(steps, cycle->crossings[c].angle, jump, cycle->work);
        if (slope->change_count < MOST_CHANGES)
            slope->changes[slope->change_count++] = (struct change){
                cycle->crossings[c].angle, below[cycle->crossings[c].rising].slope, jump.slope};
    }
    return count;
}

/* Sets f = S·w + O and the slope's series and samples, and returns the mean of O·w. */
static double close_steps(const struct cycle *cycle, const struct scan *scan,
                          const struct steps *steps, struct slope *slope, struct series f)
{
    struct transform *transform = cycle->half ? cycle->half : cycle->exact;
    finish(steps, 0, steps->slope);
    finish(steps, steps->stride - 1, steps->offset);
    steps->slope.re[0] = steps->slope_mean;
    transform_to_samples(transform, steps->slope, slope->samples);
    vector_multiply(transform_size(transform), slope->samples, scan->samples, cycle->force_samples);
    cycle_to_series(cycle, cycle->force_samples, f);
    const double without = series_mean_product(f, scan->series);
    if (cycle->half) {
        series_clear(slope->series);
        spread(steps->slope, 0, slope->series);
        spread(steps->offset, 1, f);
    } else {
        steps->offset.re[0] = steps->offset_mean;
        series_add(1, steps->offset, f);
    }
    return series_mean_product(f, scan->series) - without;
}

static double evaluate(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes)
{
    (void)with_slopes;
    const struct series w = signal_at(strain, spring->port);
    const struct series f = signal_at(&cycle->value, spring->port);
    struct slope *slope = &cycle->slopes[spring->entry];
    make_pieces(cycle, setting, spring, slope);

    const struct scan scan = cycle_scan(cycle, w);
    const int kinks = spring->kink_count;
    const struct piece first = cycle->pieces[piece_at(cycle->kinks, kinks, scan.samples[0])];
    struct steps steps = open_steps(cycle, &scan, first, slope->series, f);
    int jumps = 0;
    slope->changes = (struct change *)cycle->rooms[spring->port];
    slope->changes[0] = (struct change){0, first.slope, 0};
    slope->change_count = 1;
    slope->halved = scan.cells < scan.size;
    for (int kink = piece_at(cycle->kinks, kinks, scan.lowest - scan.wobble);
         kink < kinks && cycle->kinks[kink] <= scan.highest + scan.wobble; kink++)
        jumps += add_jumps(cycle, &scan, kink, &steps, slope);
    slope->change_count = jumps < MOST_CHANGES ? slope->change_count : 0;
    slope->uniform = jumps == 0;
    if (!slope->uniform)
        return steps.level + close_steps(cycle, &scan, &steps, slope, f) / 2;
    series_clear(slope->series);
    series_clear(f);
    slope->series.re[0] = first.slope;
    f.re[0] = first.offset;
    series_add(first.slope, w, f);
    return first.level + first.offset * w.re[0] / 2;
}

static void room(const struct spring *spring, size_t stride, size_t *own, size_t *shared)
{
    (void)spring;
    (void)stride;
    *own = MOST_CHANGES * sizeof(struct change) / sizeof(double);
    *shared = 0;
}

const struct cycle_method piecewise_cycle = {
    .piecewise_linear = true,
    .free_slopes = true,
    .room = room,
    .evaluate = evaluate,
    .differentiate = cycle_multiply_slopes,
    .kink = kink_level,
    .strain = strain_of,
    .bears = rises_throughout,
};
