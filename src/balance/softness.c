/* How soft a cutoff makes the stops. */
#include "balance/resolution.h"
#include "base/maths.h"
#include "base/vector.h"

/* Times the structure's receptance. With less, the contacts chatter at the last harmonic. */
static const double SOFTNESS = 1.5;

/* Of the receptance. A beam's modes just above any cutoff have about three times as much. */
static const double RADIATING = 7e-4;

/* A relief makes a stop harder where it chatters, so it starts this much softer. */
static const double RELIEVED = 0.7;

/* And it lasts until the stop is this much softer than the structure, besides: one that is barely
 * resolved chatters at the last harmonic, with nothing to take the energy. A curved law sets in
 * gently, and does not. */
static const double LINGERING = 2;

/* A slider does not rebound, and so needs only this share of a stop's softness. */
static const double SLIDING = 0.2;

/* The compliance that a port has with its own spring taken out, given what it has with it. */
static double bare(const struct equations *equations, const struct spring *spring,
                   double compliance)
{
    return compliance /
           fmax(1 - compliance * equations->structure->stiffness[spring->entry], DBL_EPSILON);
}

/* Among many, a slider's own port says little of what it meets. */
static bool is_lone_slider(const struct equations *equations, const struct spring *spring)
{
    return spring->law->width == 1 && spring->law->cycle->loop_strain &&
           !equations->structure->springs.many;
}

/* The receptance that a contact meets at the cutoff, but for what is in series with it already. */
static double met(const struct equations *equations, const struct spring *spring, double cutoff)
{
    const double share =
        spring_is_contact(spring) ? 1 : is_lone_slider(equations, spring) * SLIDING;
    if (share == 0)
        return 0;
    const double level = receptance_level(&equations->receptance, spring->port, cutoff);
    return share * fmax(bare(equations, spring, level) -
                            bare(equations, spring, equations->compliance[spring->port]),
                        0);
}

/* From 0 for a mass, which rebounds in full, to 1 for a beam. A stop that is closed at rest is part
 * of the modes, and gets no relief. */
static double radiation(const struct equations *equations, const struct spring *spring,
                        double cutoff)
{
    if (!equations->problem.kind->damped || equations->structure->stiffness[spring->entry] != 0)
        return 0;
    return tanh(receptance_share_above(&equations->receptance, spring->port, cutoff) / RADIATING);
}

void set_cutoff(struct equations *equations, double cutoff)
{
    const struct springs *springs = &equations->structure->springs;
    equations->resolution.cutoff = cutoff;
    vector_clear(springs->ports, equations->softness);
    vector_clear(springs->ports, equations->relief);
    for (int s = 0; s < springs->count && cutoff > 0; s++) {
        const struct spring *spring = &springs->spring[s];
        const double share = radiation(equations, spring, cutoff);
        const double softness = SOFTNESS * met(equations, spring, cutoff) * (1 + RELIEVED * share);
        equations->softness[spring->port] = softness;
        equations->relief[spring->port] = share * softness;
    }
}

struct resolution fit_cutoff(struct equations *equations, struct resolution resolution,
                             const struct point *like)
{
    const struct springs *springs = &equations->structure->springs;
    const double cutoff = resolution.harmonics * sqrt(like->tuning.omega2);
    double surplus = 0; /* the largest share of a stop's stiffness that cannot be resolved */
    equations_measure_stiffness(equations, like, like->tuning.knob[KNOB_EPSILON]);
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        /* A slider that stays stuck is part of the modes. */
        if (is_lone_slider(equations, spring) && like->shares[spring->port][0] == 0)
            continue;
        const double own =
            1 / (like->tuning.knob[KNOB_BLEND] * equations->port_stiffness[spring->port]) +
            bare(equations, spring, equations->compliance[spring->port]);
        const double lingering =
            spring->pieces ? LINGERING * radiation(equations, spring, cutoff) : 0;
        surplus = fmax(surplus, 1 - own / (met(equations, spring, cutoff) * (1 + lingering)));
    }
    /* A beam's receptance falls as Ω^−3/2, so the softness goes to 0 with the surplus. */
    resolution.cutoff = surplus > 0 ? cutoff / cbrt(square(surplus)) : 0;
    return resolution;
}
