/* Knowing before a large allocation whether it would fit. */
#ifndef NNM_BASE_MEMORY_H
#define NNM_BASE_MEMORY_H

#include "base/error.h"

/* The bytes that this process may have: the least of the machine's, its control group's and its own
 * limit. */
double memory_limit(void);

/* Bad input unless that many bytes are within the limit. The message is "WHAT would take …; HINT".
 */
nnm_status memory_check(double bytes, const char *what, const char *hint, nnm_error *error);

#endif
