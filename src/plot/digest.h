/* What a report holds of a result, within a size that a browser opens at once. */
#ifndef NNM_PLOT_DIGEST_H
#define NNM_PLOT_DIGEST_H

#include "plot/figure.h"

/* Of all lines together; each takes some 300 bytes. */
enum { MOST_POINTS_IN_PAGE = 10000 };

/* JSON for page/results.js: the cells of the rows that the figure draws, and the lists and series
 * of as many as fit. */
nnm_status write_digest(const struct figure *figure, int source, FILE *file, nnm_error *error);

#endif
