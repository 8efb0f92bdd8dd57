#include "receptance/relief.h"

#include "receptance/oscillator.h"

void relief_add(struct relief relief, int port, double omega, double factor, struct series force,
                struct series strain)
{
    const int last = has_relief(relief, port) ? min_int(force.harmonics, strain.harmonics) : -1;
    for (int k = 0; k <= last && k * omega < RELIEF_END * relief.cutoff; k++)
        set_coefficient(strain, k,
                        coefficient(strain, k) + factor * times(relief_at(relief, port, k * omega),
                                                                coefficient(force, k)));
}
