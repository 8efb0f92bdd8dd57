/* Choosing which harmonics the estimator couples. */
#include "balance/estimator.h"
#include "base/maths.h"
#include "base/vector.h"

/* Below this receptance times stiffness, the springs barely feel one another within a harmonic. */
static const double WEAK = 0.05;

/* A harmonic joins the lead block if its receptance times the variation of the slope is above
 * `strong`, until the block has `unknowns`: beyond that, more steps cost less than more factoring.
 * Nodes spare Newton's method most of GMRES, and so may take the work of `evaluations` more. */
static const struct {
    double strong;
    int unknowns, at_least, evaluations;
} COUPLINGS[] = {[COUPLING_FEW] = {0.003, 12, 0, 0}, [COUPLING_MANY] = {0.1, 128, 2, 10}};

/* With many harmonics a step is dear, so the block grows until it costs about half of one. The
 * steps then correct little but the tail, and each gains a digit or two. */
static const double ENTRY_OPERATIONS = 150;

enum { MAX_FACTOR_ENTRIES = 1 << 24, LOW_HARMONICS = 16 };

/* Receptance times the estimator's stiffness, or times the slope's variation about its mean. */
static void measure_strength(struct estimator *estimator, bool variation)
{
    const struct equations *equations = estimator->equations;
    const struct springs *springs = &equations->structure->springs;
    const int length = equations->resolution.harmonics + 1;
    vector_clear(length, estimator->strength);
    for (int e = 0; e < springs->entries; e++) {
        const struct series slope = equations->force.slopes[e].series;
        const double size =
            variation ? sqrt(fmax(0, series_mean_product(slope, slope) - square(slope.re[0])))
                      : fabs(estimator->stiffness[e]);
        vector_add(length, size, estimator->bound + (size_t)springs->row[e] * length,
                   estimator->strength);
        const struct series rate = equations->force.slopes[e].rate;
        const double viscosity = rate.re ? sqrt(series_mean_product(rate, rate)) : 0;
        for (int k = 0; viscosity > 0 && k < length; k++)
            estimator->strength[k] +=
                k * viscosity * estimator->bound[(size_t)springs->row[e] * length + k];
    }
}

int unknowns_at(const struct equations *equations, int harmonic)
{
    const struct drive drive = equations_drive(equations);
    return (equations->strain.count + drive_terms_at(&drive, harmonic)) *
           equations->resolution.parts;
}

/* Where a spring opens, its harmonics couple through the receptance G / (1 + G·slope) that the
 * structure then has, which may be far greater than G. */
static void widen_bounds(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    const struct springs *springs = &equations->structure->springs;
    for (int e = 0; e < springs->entries; e++) {
        const double least = equations->force.slopes[e].least;
        if (springs->row[e] != springs->column[e] || !(least < 0))
            continue;
        const struct series gain = signal_at(&estimator->diagonal, springs->row[e]);
        double *bound = estimator->bound + (size_t)springs->row[e] * (gain.harmonics + 1);
        for (int k = 0; k <= gain.harmonics; k++) {
            const double im = gain.im ? gain.im[k] : 0;
            const double loop2 = square(1 + least * gain.re[k]) + square(least * im);
            bound[k] =
                fmax(bound[k], sqrt((square(gain.re[k]) + square(im)) / (loop2 + DBL_EPSILON)));
        }
    }
}

static void couple_by_nodes(struct estimator *estimator, int top)
{
    estimator->nodal.top = top;
    for (int k = 0; k <= top; k++)
        estimator->role[k] = estimator->role[k] == ROLE_IDLE ? ROLE_IDLE : ROLE_NODAL;
}

/* The last harmonic that nodes can couple for about the work of a block with that many unknowns; 0
 * if the block would do nearly as well. */
static int nodal_reach(const struct estimator *estimator, double room)
{
    const struct equations *equations = estimator->equations;
    const double allowed =
        block_cost(room) + COUPLINGS[estimator->coupling].evaluations * equations->cost;
    const int each = equations->strain.count * equations->strain.parts;
    int top = 0;
    int wanted = 0;
    for (int k = 1; k <= equations->resolution.harmonics; k++)
        if (estimator->role[k] != ROLE_IDLE &&
            estimator->strength[k] > COUPLINGS[estimator->coupling].strong) {
            top = k;
            wanted += each;
        }
    if (wanted <= room || estimator->banded || !has_nodes(equations))
        return 0;
    while (top > 0 && nodal_cost(equations, top) > allowed)
        top = top * 7 / 8;
    const int held = (each * top) >> equations->resolution.odd;
    return held > 2 * room || top == equations->resolution.harmonics ? top : 0;
}

static void couple_strongest(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    const double strong = COUPLINGS[estimator->coupling].strong;
    const double room =
        clamp(sqrt(equations->cost / ENTRY_OPERATIONS), COUPLINGS[estimator->coupling].unknowns,
              COUPLINGS[COUPLING_MANY].unknowns);
    /* The band must not be cut where it holds a resonance. */
    const int highest = estimator->banded ? LOW_HARMONICS : equations->resolution.harmonics;
    widen_bounds(estimator);
    measure_strength(estimator, true);
    const int top = nodal_reach(estimator, room);
    if (top > 0) {
        couple_by_nodes(estimator, top);
        return;
    }
    for (int t = 0; t < equations->term_count; t++) {
        const int harmonic = equations->terms[t].harmonic;
        estimator->strength[harmonic] += harmonic == 0 ? INFINITY : 2 * strong;
    }
    for (int size = equations->strain.count, taken = 0;
         size < room || taken < COUPLINGS[estimator->coupling].at_least; taken++) {
        int best = -1;
        double most = strong;
        for (int k = 0; k <= highest; k++)
            if (estimator->role[k] < ROLE_COUPLED && estimator->strength[k] > most) {
                most = estimator->strength[k];
                best = k;
            }
        if (best < 0)
            return;
        estimator->role[best] = ROLE_COUPLED;
        size += unknowns_at(equations, best);
    }
}

void estimator_choose_roles(struct estimator *estimator)
{
    const struct equations *equations = estimator->equations;
    const int ports = equations->strain.count;
    double room = ports > 1 ? MAX_FACTOR_ENTRIES / square(2.0 * ports) : 0;
    const bool all = estimator->coupling == COUPLING_ALL;
    if (!all)
        measure_strength(estimator, false);
    for (int k = 0; k <= equations->resolution.harmonics; k++)
        estimator->role[k] = equations->resolution.odd && k % 2 == 0        ? ROLE_IDLE
                             : all                                          ? ROLE_COUPLED
                             : estimator->strength[k] > WEAK && --room >= 0 ? ROLE_ALONE
                                                                            : ROLE_DIAGONAL;
    const int harmonics = equations->resolution.harmonics;
    if (all && nodal_cost(equations, harmonics) <
                   block_cost(equations->first_term >> equations->resolution.odd))
        couple_by_nodes(estimator, harmonics);
    if (all)
        return;
    for (int t = 0; t < equations->term_count; t++)
        estimator->role[equations->terms[t].harmonic] = ROLE_ALONE;
    estimator->role[equations->start.lead] = ROLE_COUPLED;
    if (estimator->coupling != COUPLING_NONE)
        couple_strongest(estimator);
}
