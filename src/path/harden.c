#include "path/harden.h"

nnm_status harden(struct balance *balance, struct attempt attempt, double farthest,
                  struct point **point)
{
    struct point *harder = NULL;
    attempt.guess = mix_of(*point);
    const bool can_tighten = balance_can_tighten(balance, &attempt);
    nnm_status status = can_tighten && point_resolution(*point).cutoff > 0
                            ? NNM_NOT_CONVERGED
                            : balance_solve(balance, &attempt, &harder);
    if (status == NNM_NOT_CONVERGED && can_tighten)
        status = balance_tighten(balance, &attempt, &harder);
    TRY(status);
    const struct mix origin = mix_of(*point);
    const bool related = balance_distance(balance, &origin) < farthest;
    point_free(related ? *point : harder);
    *point = related ? harder : *point;
    return related ? NNM_OK : NNM_NOT_CONVERGED;
}
