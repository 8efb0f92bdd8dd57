/* A structure that floats between its stops gives way to a one-sided contact, and so goes on in
 * its linear mode until it is caught on both sides. */
#ifndef NNM_PATH_BACKLASH_H
#define NNM_PATH_BACKLASH_H

#include "linear/structure.h"

/* `amplitude` is the modal amplitude at which an elastic mode, centred on the rest state, first
 * reaches a kink. It becomes the largest that clears all kinks, perhaps INFINITY, when each
 * rigid-body mode is shifted by drift[basis->rigid] times the amplitude. */
nnm_status use_backlash(const struct structure *structure, int mode, double *amplitude,
                        double *drift);

#endif
