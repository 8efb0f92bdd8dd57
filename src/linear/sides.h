/* Cutting the elimination tree of a supernodal factor into a trunk and two sides. The sides share
 * no rows but the trunk's, so two threads can solve with them at once. */
#ifndef NNM_LINEAR_SIDES_H
#define NNM_LINEAR_SIDES_H

#include <stdbool.h>
#include <suitesparse/cholmod.h>

enum side { LEFT, RIGHT, TRUNK };

/* Sets sides [supernodes]. False if memory runs out. */
bool choose_sides(const cholmod_factor *lower, unsigned char *sides);

#endif
