#include "linear/closed.h"

#include <lapacke.h>

#include "base/maths.h"

/* What damping and softness may add to a frequency. */
static const double MARGIN = 1.02;

/* Of its own stiffness, what the stops add to a mode that they touch by more than rounding. */
static const double TOUCHED = 1e-6;

bool has_open_stops(const struct structure *structure)
{
    const struct springs *springs = &structure->springs;
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++)
        if (!spring->pieces || !spring_is_contact(spring) ||
            structure->stiffness[spring->entry] != 0)
            return false;
    return true;
}

static double closed_stiffness(const struct structure *structure, int port)
{
    const struct spring *spring = &structure->springs.spring[port];
    double steepest = 0;
    for (int p = 0; p <= spring->kink_count; p++)
        steepest = fmax(steepest, spring->pieces[p].slope);
    return structure->epsilon * steepest;
}

static bool is_touched(const struct structure *structure, size_t mode)
{
    const struct basis *basis = structure->basis;
    double added = 0;
    for (int i = 0; i < basis->ports; i++)
        added += closed_stiffness(structure, i) * square(basis->strain[mode * basis->ports + i]);
    return added > TOUCHED * basis->omega2[mode];
}

/* By Sylvester's law of inertia, closing the stops takes as many modes past ω as 1/k + G(ω) has
 * negative eigenvalues. */
static int modes_raised_past(const struct structure *structure, double omega2)
{
    const struct basis *basis = structure->basis;
    const int ports = basis->ports;
    double matrix[MANY_PORTS * MANY_PORTS];
    double values[MANY_PORTS];
    double work[3 * MANY_PORTS];
    for (int i = 0; i < ports * ports; i++) {
        matrix[i] = basis->flexibility[i];
        if (i % (ports + 1) == 0)
            matrix[i] += 1 / fmax(closed_stiffness(structure, i / ports), DBL_MIN / DBL_EPSILON);
        for (size_t j = 0; j < (size_t)basis->modes; j++)
            matrix[i] += basis->strain[j * ports + i / ports] *
                         basis->strain[j * ports + i % ports] / (basis->omega2[j] - omega2);
    }
    if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'U', ports, matrix, ports, values, work,
                           3 * MANY_PORTS) != 0)
        return ports;
    int count = 0;
    while (count < ports && values[count] < 0)
        count++;
    return count;
}

/* The mode itself must be raised past ω, and so must each that lies between. Of modes that share a
 * frequency, any may be the one that the stops raise. */
bool is_past_closed_mode(const struct structure *structure, int mode, double omega)
{
    const struct basis *basis = structure->basis;
    const double omega2 = square(omega / MARGIN);
    const double shared = square(MARGIN) * basis->omega2[mode];
    if (structure->springs.many || structure->springs.count == 0 || mode < basis->rigid ||
        omega2 <= shared || !has_open_stops(structure))
        return false;
    int between = 0;
    for (int j = mode + 1; j < basis->modes && basis->omega2[j] < omega2; j++)
        between += basis->omega2[j] > shared && is_touched(structure, j);
    return modes_raised_past(structure, omega2) <= between;
}
