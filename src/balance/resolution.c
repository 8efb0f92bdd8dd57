#include "balance/resolution.h"

#include "base/maths.h"
#include "base/vector.h"

/* A traced curve keeps its cutoff until the frequency has moved by this factor. */
static const double CUTOFF_SLACK = 1.3;

/* For each harmonic of a traced curve. With more, the harmonics are what errs. */
enum { MARCHED_SAMPLES = 32 };

int harmonics_above(int harmonics)
{
    int power = FEWEST_HARMONICS;
    while (3 * power / 2 <= harmonics)
        power *= 2;
    return power > harmonics ? power : 3 * power / 2;
}

int harmonics_below(int harmonics)
{
    int below = FEWEST_HARMONICS;
    while (harmonics_above(below) < harmonics)
        below = harmonics_above(below);
    return below;
}

int excited_harmonics(const struct problem *problem)
{
    return problem->kind->forced ? model_highest_tone(problem->structure->model) : 1;
}

struct resolution economical_resolution(const struct problem *problem, int harmonics, bool guided)
{
    const struct structure *structure = problem->structure;
    const struct springs *springs = &structure->springs;
    const bool even = springs->conservative && !problem->kind->damped && !guided;
    /* A change of ε moves a preloaded structure. A floating one is taken to be centred. */
    const bool odd = springs->odd && vector_norm(springs->ports, springs->preforce) == 0 &&
                     (!problem->kind->forced || model_has_odd_tones(structure->model));
    return (struct resolution){max_int(harmonics, excited_harmonics(problem)), even ? 1 : 2,
                               .odd = odd};
}

struct resolution resolution_at_least(struct resolution resolution, struct resolution least)
{
    resolution.harmonics = max_int(resolution.harmonics, least.harmonics);
    resolution.samples = max_int(resolution.samples, least.samples);
    return resolution;
}

static double upper_work(const struct point *point)
{
    const int harmonics = point->strain.harmonics;
    double work = 0;
    for (int row = 0; row < point->strain.count * point->strain.parts; row++) {
        const double *w = point->strain.data + (size_t)row * (harmonics + 1);
        const double *f = point->force.data + (size_t)row * (harmonics + 1);
        for (int k = harmonics / 2 + 1; k <= harmonics; k++)
            work += fabs((w[k] - point->compliance[row / point->strain.parts] * f[k]) * f[k]);
    }
    return work;
}

struct resolution rough_resolution(struct equations *equations, const struct point *point,
                                   double roughness, int fewest_harmonics, int most_harmonics)
{
    const struct resolution present = point_resolution(point);
    const double work = upper_work(point) / (roughness * point->kinetic);
    struct resolution wanted = present;
    if (work > 1)
        wanted.harmonics = min_int(2 * present.harmonics, most_harmonics);
    if (work < 1e-3 && present.harmonics >= 4 * FEWEST_HARMONICS)
        wanted.harmonics = max_int(present.harmonics / 2, fewest_harmonics);
    const double aliased =
        aliased_work(equations, &equations->strain) / (roughness * point->kinetic);
    const int most =
        equations->structure->springs.marched ? MARCHED_SAMPLES * wanted.harmonics : MOST_SAMPLES;
    if (aliased > 0.3)
        wanted.samples = min_int(2 * transform_size(equations->force.dense), most);
    if (aliased < 0.01 && present.samples >= transform_size(equations->force.dense))
        wanted.samples /= 2;
    wanted = fit_cutoff(equations, wanted, point);
    if (wanted.harmonics == present.harmonics && wanted.cutoff < CUTOFF_SLACK * present.cutoff &&
        present.cutoff < CUTOFF_SLACK * wanted.cutoff)
        wanted.cutoff = present.cutoff;
    return wanted;
}

double aliased_work(const struct equations *equations, const struct signals *strain)
{
    /* How far a slider has crept says nothing of the vibration's size. */
    const bool creeps = equations->structure->springs.states > 0;
    double sum = 0;
    for (int i = 0; i < strain->count; i++) {
        const struct series series = signal_at(strain, i);
        if (equations->force.aliasing[i] > 0)
            sum += equations->force.aliasing[i] *
                   (!creeps * fabs(series.re[0]) + series_swing(series));
    }
    return sum;
}
