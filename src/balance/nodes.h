/* A quadrature over the contacts alone: where the springs' slope is not zero. */
#ifndef NNM_BALANCE_NODES_H
#define NNM_BALANCE_NODES_H

#include "balance/equations.h"

enum { LONGEST_RULE = 32 };

/* The slope acts as an impulse of this strength at this angle. */
struct node {
    double angle, strength;
};

/* Gauss's rules on [−1, 1], as they are first needed. All zero is empty. */
struct gauss_rules {
    struct node nodes[LONGEST_RULE + 1][LONGEST_RULE];
};

/* Whether the slopes last found can be given as nodes. */
bool has_nodes(const struct equations *equations);

/* How many nodes a spring needs for the products of harmonics up to `top`. It lists them too,
 * unless `nodes` is NULL. */
int place_nodes(const struct equations *equations, const struct spring *spring, int top,
                struct gauss_rules *rules, struct node *nodes);

#endif
