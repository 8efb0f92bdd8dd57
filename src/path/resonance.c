#include "path/resonance.h"

#include "base/maths.h"
#include "path/backbone.h"

/* A weaker resonance bends the backbone over less than about a thousandth of its energy. */
static const double WEAKEST = 2e-5;
static const double FAINTEST_CAPTOR = 1e-3;

struct list {
    int count;
    struct resonance *entries;
};

static double strength(const struct basis *basis, const struct point *point, int mode, int harmonic)
{
    if (harmonic > point->force.harmonics)
        return 0;
    double re = 0;
    double im = 0;
    for (int i = 0; i < basis->ports; i++) {
        const struct series force = signal_at(&point->force, i);
        const double strain = basis->strain[(size_t)mode * basis->ports + i];
        re += strain * force.re[harmonic];
        im += force.im ? strain * force.im[harmonic] : 0;
    }
    return sqrt((square(re) + square(im)) / (4 * point->kinetic * point->tuning.omega2)) / harmonic;
}

static void add(struct list *list, struct resonance resonance)
{
    for (int i = 0; i < list->count; i++)
        if (list->entries[i].mode == resonance.mode &&
            list->entries[i].harmonic == resonance.harmonic)
            return;
    int at = list->count;
    for (; at > 0 && list->entries[at - 1].strength < resonance.strength; at--)
        if (at < MAX_RESONANCES)
            list->entries[at] = list->entries[at - 1];
    if (at < MAX_RESONANCES)
        list->entries[at] = resonance;
    list->count = min_int(list->count + 1, MAX_RESONANCES);
}

/* Those at which kω meets a linear mode's frequency on the near half of the way to a neighbour. */
static void add_crossed(const struct basis *basis, const struct point *point,
                        const struct point *neighbour, struct list *list)
{
    const double here = sqrt(point->tuning.omega2);
    const double halfway = (here + sqrt(neighbour->tuning.omega2)) / 2;
    const int most = max_int(point->force.harmonics, neighbour->force.harmonics);
    for (int mode = basis->rigid; mode < basis->exact; mode++) {
        const double omega = sqrt(basis->omega2[mode]);
        const double lowest = fmax(2, ceil(omega / fmax(here, halfway)));
        if (lowest > most)
            break;
        for (int k = (int)lowest; k <= most && k * fmin(here, halfway) < omega; k++) {
            const double size =
                fmax(strength(basis, point, mode, k), strength(basis, neighbour, mode, k));
            if (size > WEAKEST && mode != point->lead_mode)
                add(list, (struct resonance){k, mode, size});
        }
    }
}

/* The one that the orbit is inside, wherever the springs have moved it. */
static void add_captor(const struct basis *basis, const struct point *point, struct list *list)
{
    const struct term *largest = NULL;
    for (int t = 0; t < point->term_count; t++) {
        const struct term *term = &point->terms[t];
        if (term->harmonic == point->captor && term->mode < basis->exact &&
            (!largest || hypot(term->re, term->im) > hypot(largest->re, largest->im)))
            largest = term;
    }
    if (largest && largest->mode != point->lead_mode &&
        term_share(point, largest) > FAINTEST_CAPTOR)
        add(list, (struct resonance){largest->harmonic, largest->mode, INFINITY});
}

int find_resonances(const struct basis *basis, const struct curve *curve, int at, bool entered,
                    struct resonance resonances[MAX_RESONANCES])
{
    const struct point *point = curve->stations[at].point;
    const struct point *before =
        at > 0 && !curve->stations[at].resumes ? curve->stations[at - 1].point : NULL;
    struct list list = {0, resonances};
    if (point->tuning.lead > 1)
        return 0;
    if (entered && is_resonant(point) &&
        !(before && is_resonant(before) && before->captor == point->captor))
        add_captor(basis, point, &list);
    if (before)
        add_crossed(basis, point, before, &list);
    if (at + 1 < curve->count && !curve->stations[at + 1].resumes)
        add_crossed(basis, point, curve->stations[at + 1].point, &list);
    return list.count;
}
