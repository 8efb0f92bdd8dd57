/* How much of each row's series a JSON document holds. */
#ifndef NNM_OUTPUT_ABRIDGE_H
#define NNM_OUTPUT_ABRIDGE_H

#include "result/storage.h"

enum { PEAK_ROWS = 2 };

/* A few harmonics are enough to solve a point again, but not to show its impacts. So unless the
 * user sets a limit, some rows keep all of theirs. */
struct abridgement {
    const nnm_result *result;
    int harmonics;        /* of the other rows */
    int stride;           /* between whole rows, a power of two; 0: there are none */
    int peaks[PEAK_ROWS]; /* are whole as well */
    char note[200];       /* empty unless the user should know */
};

struct abridgement abridge(const nnm_result *result);
int abridged_harmonics(const struct abridgement *abridgement, int row);

/* Those of the largest amplitude and force; −1 for a column that is not there. */
void find_peak_rows(const nnm_result *result, int rows[PEAK_ROWS]);

#endif
