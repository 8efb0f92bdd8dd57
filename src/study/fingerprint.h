/* Numbers that change when the input of a case does, to tell whether a kept result still holds. */
#ifndef NNM_STUDY_FINGERPRINT_H
#define NNM_STUDY_FINGERPRINT_H

#include <stdint.h>

#include "study/grid.h"

/* Against accidents, not against forgery. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);

/* One for each case, of a version of the program, the analysis, the options, the model file as it
 * was read, the files that it names and the case's values: not of its place in the grid. */
void fingerprint_cases(const struct grid *grid, const char *version, uint64_t *fingerprints);

#endif
