#include "path/onset.h"

#include "base/bounds.h"
#include "base/maths.h"
#include "base/vector.h"
#include "path/backlash.h"

/* Doublings enough to cross any choice of units. */
enum { MAX_DOUBLINGS = 400 };

struct probe {
    const struct structure *structure;
    const double *strain; /* of the mode */
    double *y, *g;
    double omega;
};

/* The modal stiffness that the springs have as a secant, at the modal amplitude q. */
static double secant(const struct probe *probe, double q, bool smooth_only)
{
    const struct springs *springs = &probe->structure->springs;
    for (int i = 0; i < springs->ports; i++)
        probe->y[i] = q * probe->strain[i];
    springs_force(springs, probe->y, probe->g, NULL);
    double sum = 0;
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        for (int i = 0; i < spring->law->width && !(smooth_only && spring->pieces); i++)
            sum += probe->strain[spring->port + i] * probe->g[spring->port + i];
    }
    return probe->structure->epsilon * sum / q;
}

/* The same of the laws that dissipate, with the speed at its peak too. A stop's drag is left out.
 */
static double lossy_secant(const struct probe *probe, double q)
{
    const struct springs *springs = &probe->structure->springs;
    double sum = 0;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        const struct law *law = spring->law;
        const double *shape = probe->strain + spring->port;
        double rate[MAX_FIELD_DOFS];
        if (law->conservative || (law->drag && law->typical > 0))
            continue;
        for (int i = 0; i < law->width; i++) {
            probe->y[i] = q * shape[i] + (law->drag ? springs->origin[spring->port + i] : 0);
            rate[i] = probe->omega * q * shape[i];
        }
        if (law->drag)
            law->drag(law, (struct moment){probe->y, rate}, probe->g);
        else
            spring_force(springs, spring, probe->y, probe->g, NULL);
        sum += vector_dot(law->width, shape, probe->g);
    }
    return probe->structure->epsilon * sum / q;
}

/* How much the smooth laws' secant has changed since `small`, or since a thousandth of q. */
static double bending(const struct probe *probe, double q, double small)
{
    const double before = 1e-3 * fmin(q, small);
    return fmax(fmax(fabs(secant(probe, q, true) - secant(probe, before, true)),
                     fabs(secant(probe, -q, true) - secant(probe, -before, true))),
                fabs(lossy_secant(probe, q) - lossy_secant(probe, before)));
}

/* The modal amplitude at which the laws with a scale of their own first reach it; or INFINITY. */
static double typical_amplitude(const struct probe *probe)
{
    const struct springs *springs = &probe->structure->springs;
    double least = INFINITY;
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        for (int i = 0; i < spring->law->width && spring->law->typical > 0; i++)
            least = fmin(least, spring->law->typical / fabs(probe->strain[spring->port + i]));
    }
    return least;
}

static double amplitude_of_bend(const struct probe *probe, double stiffness)
{
    const double typical = typical_amplitude(probe);
    double q = isfinite(typical) ? typical : 1;
    int doublings = 0;
    for (; doublings < MAX_DOUBLINGS && bending(probe, q, typical) <= stiffness; doublings++)
        q *= 2;
    if (doublings == MAX_DOUBLINGS)
        return INFINITY;
    for (int i = 0; i < MAX_DOUBLINGS && !(bending(probe, q, typical) <= stiffness); i++)
        q /= 2;
    return q;
}

/* A stiff joint holds next to none of a mode's energy while it sticks, and yet frees the structure
 * as it slips. This is the modal amplitude at which it has lost a tenth of its own stiffness. */
static double amplitude_of_slip(const struct probe *probe)
{
    const double typical = typical_amplitude(probe);
    const double stuck = isfinite(typical) ? lossy_secant(probe, 1e-3 * typical) : 0;
    return stuck > 0 ? amplitude_of_bend(probe, 0.1 * stuck) : INFINITY;
}

/* The modal amplitude, above q, at which friction has all but lost its hold; or 0 if it never does.
 */
static double amplitude_of_release(const struct probe *probe, double q)
{
    enum { FAR = 50 };
    const double last = lossy_secant(probe, ldexp(q, FAR));
    double most = 0;
    for (int doublings = 0; doublings < FAR / 2; doublings++) {
        const double hold = fabs(lossy_secant(probe, ldexp(q, doublings)) - last);
        most = fmax(most, hold);
        if (hold < 0.05 * fmin(most, square(probe->omega)))
            return ldexp(q, doublings);
    }
    return 0;
}

/* Sets the contacts as modal amplitudes. */
static void find_contacts(const struct probe *probe, struct onset *onset)
{
    const struct springs *springs = &probe->structure->springs;
    double last = 0;
    for (int s = 0; s < springs->count && probe->structure->epsilon > 0; s++) {
        const struct spring *spring = &springs->spring[s];
        const double strain = fabs(probe->strain[spring->port]);
        double nearest = INFINITY;
        for (int k = 0; k < spring->kink_count && strain > 0; k++) {
            if (spring->kinks[k] != 0)
                nearest = fmin(nearest, fabs(spring->kinks[k]) / strain);
            onset->kinked = onset->kinked || spring->kinks[k] == 0;
        }
        onset->first_contact = fmin(onset->first_contact, nearest);
        last = isfinite(nearest) ? fmax(last, nearest) : last;
    }
    onset->last_contact = last > 0 ? last : INFINITY;
}

/* For laws with no scale of their own: where a rigid-body mode is still well below the elastic. */
static double slow_amplitude(const struct probe *probe)
{
    const struct basis *basis = probe->structure->basis;
    const double q = basis->rigid < basis->modes
                         ? amplitude_of_bend(probe, 0.1 * basis->omega2[basis->rigid])
                         : INFINITY;
    return isfinite(q) ? q : 1;
}

static void describe_rigid(const struct probe *probe, struct onset *onset)
{
    const double scale =
        isfinite(onset->last_contact) ? onset->last_contact : typical_amplitude(probe);
    const double q = isfinite(scale) ? 3 * scale : slow_amplitude(probe);
    /* It must be turned back on both sides, and spends half a swing on each. */
    const double one = secant(probe, q, false);
    const double other = secant(probe, -q, false);
    onset->omega2 = one > 0 && other > 0 ? square(2 / (1 / sqrt(one) + 1 / sqrt(other))) : 0;
    onset->rigid_energy = onset->omega2 * q * q / 2;
}

nnm_status find_onset(const struct structure *structure, int mode, struct pool *pool,
                      struct onset *onset)
{
    const struct basis *basis = structure->basis;
    const double omega2 = basis->omega2[mode];
    const struct probe probe = {structure, basis->strain + (size_t)mode * basis->ports,
                                TAKE(pool, double, basis->ports), TAKE(pool, double, basis->ports),
                                sqrt(omega2)};
    *onset = (struct onset){INFINITY, INFINITY,         INFINITY,
                            INFINITY, .omega2 = omega2, .drift = TAKE(pool, double, basis->rigid)};
    if (pool->failed)
        return NNM_NO_MEMORY;
    find_contacts(&probe, onset);
    if (omega2 == 0) {
        describe_rigid(&probe, onset);
        return NNM_OK;
    }
    if (basis->rigid > 0 && isfinite(onset->first_contact))
        TRY(use_backlash(structure, mode, &onset->first_contact, onset->drift));
    onset->first_contact = omega2 * square(onset->first_contact) / 2;
    onset->last_contact = fmax(onset->first_contact, omega2 * square(onset->last_contact) / 2);
    if (!structure->springs.piecewise_linear) {
        double bend = amplitude_of_bend(&probe, 0.01 * omega2);
        if (isinf(bend) && isinf(onset->first_contact) && structure->springs.states > 0)
            bend = amplitude_of_slip(&probe);
        onset->bend = omega2 * square(bend) / 2;
        onset->release =
            isfinite(bend) ? omega2 * square(amplitude_of_release(&probe, bend)) / 2 : 0;
        onset->strong_bend = omega2 * square(amplitude_of_bend(&probe, omega2)) / 2;
    }
    return NNM_OK;
}
