#include "path/harden.h"

#include "path/limits.h"

nnm_status harden(struct balance *balance, struct attempt attempt, double farthest,
                  struct point **point)
{
    struct point *harder = NULL;
    attempt.guess = mix_of(*point);
    const bool soft = point_resolution(*point).cutoff > 0;
    TRY((soft ? balance_tighten : balance_solve)(balance, &attempt, &harder));
    const struct mix origin = mix_of(*point);
    const bool related = balance_distance(balance, &origin) < farthest;
    point_free(related ? *point : harder);
    *point = related ? harder : *point;
    return related ? NNM_OK : NNM_NOT_CONVERGED;
}
