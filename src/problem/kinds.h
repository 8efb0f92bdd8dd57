/* The kinds of problem. Each has a file of its own, which also estimates its error. */
#ifndef NNM_PROBLEM_KINDS_H
#define NNM_PROBLEM_KINDS_H

#include "balance/problem.h"

extern const struct problem_kind free_mode;
extern const struct problem_kind damped_mode;       /* driven in its fundamental */
extern const struct problem_kind self_excited_mode; /* driven in all harmonics */
extern const struct problem_kind forced_response;

#endif
