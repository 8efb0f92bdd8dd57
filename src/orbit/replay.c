#include "orbit/replay.h"

#include "base/error.h"
#include "base/maths.h"
#include "base/vector.h"
#include "element/loop.h"

enum { FEWEST_SAMPLES = 8192 };

nnm_status replay_orbit(const struct force *force, const struct tuning *tuning,
                        const struct signals *strain, int count, struct pool *pool,
                        struct replay *replay, nnm_error *error)
{
    const struct springs *springs = &force->structure->springs;
    const size_t ports = springs->ports;
    const size_t size = (size_t)count * ((FEWEST_SAMPLES - 1) / count + 1);
    double *work = pool_doubles(pool, 2, strain->harmonics + 1);
    const struct cycle_setting setting = force_setting(force, tuning);
    double *y = TAKE(pool, double, ports);
    *replay =
        (struct replay){(int)size, pool_doubles(pool, ports, size), pool_doubles(pool, ports, size),
                        pool_doubles(pool, ports, size), TAKE(pool, double, springs->states)};
    if (pool->failed)
        return NO_MEMORY(error);
    for (size_t n = 0; n < size; n++) {
        const double angle = 2 * PI * (double)n / (double)size;
        force_strains_at(force, tuning, strain, angle, work, y);
        for (size_t p = 0; p < ports; p++) {
            replay->strain[p * size + n] = y[p];
            if (springs->viscous)
                replay->rate[p * size + n] =
                    series_at(signal_at(strain, (int)p), angle, work).first;
        }
    }
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        const size_t first = spring->port * size;
        const struct loop loop = {
            springs, spring,    law_advance, replay->strain + first, replay->rate + first,
            size,    (int)size, 1,           sqrt(tuning->omega2)};
        if (spring->law->conservative)
            continue;
        if (spring->law->cycle->loop_strain && cycle_give(&setting, spring) > 0) {
            vector_copy((int)size, replay->strain + first, replay->force + first);
            spring->law->cycle->loop_strain(&setting, spring, (int)size, replay->force + first,
                                            replay->strain + first);
        }
        loop_enter(&loop, replay->states + spring->state);
        if (!loop_close(&loop, replay->states + spring->state, replay->force + first, NULL))
            return FAIL(error, NNM_NOT_CONVERGED, "the state of a spring does not become periodic");
    }
    return NNM_OK;
}
