#include "path/corner.h"

#include "base/maths.h"

/* A peak is at a corner if it is within this many steps of its kink. */
static const double STEPS_AWAY = 4;

struct peak {
    int port;
    double angle, steps_away;
};

static double height_at(const struct equations *equations, const struct mix *mix, int port,
                        double angle)
{
    double height = 0;
    for (int i = 0; i < mix->count; i++)
        height += mix->weights[i] *
                  series_at(signal_at(&mix->points[i]->strain, port), angle, equations->work).value;
    return height;
}

static struct peak nearest_peak(struct equations *equations, const struct mix *guess)
{
    const struct springs *springs = &equations->structure->springs;
    const struct point *last = guess->points[0];
    struct peak nearest = {-1, 0, STEPS_AWAY};
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++) {
        const struct scan scan = equations_scan(equations, signal_at(&last->strain, spring->port));
        for (int kink = 0; kink < spring->kink_count; kink++) {
            const double level = force_kink(&equations->force, spring, &last->tuning, kink);
            const struct extreme peak = scan_nearest_peak(&scan, level);
            const double rise = height_at(equations, guess, spring->port, peak.angle) - peak.value;
            const double steps_away = fabs((peak.value - level) / rise);
            if (steps_away < nearest.steps_away)
                nearest = (struct peak){spring->port, peak.angle, steps_away};
        }
    }
    return nearest;
}

nnm_status mark_corner(struct equations *equations, const struct mix *guess, struct point **marker)
{
    const struct point *last = guess->points[0];
    *marker = NULL;
    /* Planes leave out a floating structure's mean strain, which is part of the height unless
     * symmetry holds it at 0. */
    if (equations->structure->basis->rigid > 0 && !last->resolution.odd)
        return NNM_OK;
    if (!equations_reserve(equations, point_resolution(last)))
        return NNM_NO_MEMORY;
    const struct peak peak = nearest_peak(equations, guess);
    if (peak.port < 0)
        return NNM_OK;
    *marker = point_copy(last);
    if (!*marker)
        return NNM_NO_MEMORY;
    const struct series strain = signal_at(&(*marker)->strain, peak.port);
    const double size = series_swing(strain);
    for (int k = 0; k <= strain.harmonics; k++) {
        strain.re[k] += size * cos(k * peak.angle);
        if (strain.im)
            strain.im[k] -= size * sin(k * peak.angle);
    }
    return NNM_OK;
}
