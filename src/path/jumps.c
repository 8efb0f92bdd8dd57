/* Two orbits of unlike shape are joined if one lies between them that is joined to both. */
#include "path/jumps.h"

#include "base/maths.h"

/* A relative change of shape that is no jump to speak of. */
static const double ALIKE = 0.05;

/* A resonance above MOST_HARMONICS is too narrow to change a shape by degrees. */
enum { MOST_HALVINGS = 6, MOST_HARMONICS = 64 };

static struct attempt halfway(const struct path *path, const struct point *from,
                              const struct point *to)
{
    struct resolution resolution =
        resolution_at_least(point_resolution(from), point_resolution(to));
    resolution.harmonics = min_int(resolution.harmonics, MOST_HARMONICS);
    struct attempt attempt =
        refiner_attempt(path->refiner, (struct mix){2, {from, to}, {0.5, 0.5}},
                        axis_plane(&path->axis, mix_difference(from, to)), resolution);
    attempt.tolerance = 1e-5;
    return attempt;
}

/* The relative change of the strains, with the motions scaled to one size. */
static double shape_change(const struct point *from, const struct point *to)
{
    const double scale =
        sqrt(to->kinetic * from->tuning.omega2 / (from->kinetic * to->tuning.omega2));
    double size = 0;
    double overlap = 0;
    for (int i = 0; i < to->strain.count; i++) {
        const struct series a = signal_at(&from->strain, i);
        const struct series b = signal_at(&to->strain, i);
        size += square(scale) * series_mean_product(a, a) + series_mean_product(b, b);
        overlap += 2 * scale * series_mean_product(a, b);
    }
    return size > 0 ? sqrt(2 * fmax(1 - overlap / size, 0)) : 0;
}

/* NNM_NOT_CONVERGED if they are not joined. */
static nnm_status join(const struct path *path, const struct point *from, const struct point *to,
                       int halvings)
{
    if (shape_change(from, to) <= ALIKE)
        return NNM_OK;
    if (halvings == MOST_HALVINGS)
        return NNM_NOT_CONVERGED;
    const struct attempt attempt = halfway(path, from, to);
    struct point *middle = NULL;
    TRY(balance_solve(path->refiner->balance, &attempt, &middle));
    const double here = axis_coordinate(&path->axis, middle);
    const bool between =
        (here - axis_coordinate(&path->axis, from)) * (here - axis_coordinate(&path->axis, to)) <=
        0;
    nnm_status status = between ? join(path, from, middle, halvings + 1) : NNM_NOT_CONVERGED;
    if (status == NNM_OK)
        status = join(path, middle, to, halvings + 1);
    point_free(middle);
    return status;
}

nnm_status mark_jumps(const struct path *path, struct curve *curve)
{
    for (int at = 1; at < curve->count && !refiner_problem(path->refiner)->kind->damped; at++) {
        struct station *station = &curve->stations[at];
        if (station->resumes)
            continue;
        allow_search(path->refiner->balance);
        const nnm_status status = join(path, station[-1].point, station->point, 0);
        station->jumps = status == NNM_NOT_CONVERGED;
        if (!station->jumps)
            TRY(status);
    }
    return NNM_OK;
}
