/* The modes above the harmonics in use, each of which matters only as a harmonic comes near it. */
#ifndef NNM_PROBLEM_SPIKES_H
#define NNM_PROBLEM_SPIKES_H

#include "problem/lagrangian.h"

/* Adds the modes beyond the tail to the error, and raises `enough` past each that exceeds the
 * tolerance. It does the same for the completion, which takes in the harmonic nearest to each. */
void add_spikes(const struct weighing *weighing, struct accuracy *accuracy);

#endif
