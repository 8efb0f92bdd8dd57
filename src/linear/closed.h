/* The structure with its stops closed, whose modes are where backbones end. */
#ifndef NNM_LINEAR_CLOSED_H
#define NNM_LINEAR_CLOSED_H

#include "linear/structure.h"

/* Whether every spring is a piecewise-linear stop that is open at rest. */
bool has_open_stops(const struct structure *structure);

/* Whether ω is more than 2% above the closed structure's mode of the same number. Modes that no
 * stop touches are not counted. False unless there are a few open stops and nothing else. */
bool is_past_closed_mode(const struct structure *structure, int mode, double omega);

#endif
