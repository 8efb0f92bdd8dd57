#include "path/track.h"

#include "base/maths.h"
#include "base/vector.h"

/* By which a change of resolution may shift a curve: 2% in size, or 0.1% in frequency. */
static const double SHIFT = 0.02;

/* A forced motion's phase tells the two flanks of a thin resonance apart. */
nnm_status sign(struct equations *equations, const struct point *point, double signature[SIGNATURE])
{
    struct extreme extremes[2];
    double swing = 0;
    if (!equations_reserve(equations, point_resolution(point)))
        return NNM_NO_MEMORY;
    for (int i = 0; i < point->strain.count; i++)
        swing += equations_amplitude(equations, signal_at(&point->strain, i), extremes);
    signature[0] = log(point->kinetic) / 2;
    signature[1] = 10 * log(point->tuning.omega2);
    signature[2] = swing > 0 ? log(swing) : 0;
    signature[3] = point->lead_share + log1p(point->tuning.knob[KNOB_EPSILON]);
    const double size =
        equations->problem.kind->forced ? hypot(point->observed_re, point->observed_im) : 0;
    signature[4] = size > 0 ? point->observed_re / size : 0;
    signature[5] = size > 0 ? point->observed_im / size : 0;
    return NNM_OK;
}

/* Where a signature lies beside a step. */
struct foot {
    double length;
    double share;  /* of the step, at which it is nearest to the step's line */
    double height; /* above that line */
};

static struct foot foot_on(struct track track, int step, const double *signature)
{
    const double *from = track.signatures[step];
    const double *to = track.signatures[step + 1];
    const double length = vector_distance(SIGNATURE, from, to);
    double along = 0;
    for (int i = 0; i < SIGNATURE; i++)
        along += (to[i] - from[i]) * (signature[i] - from[i]) / length;
    const double away = vector_distance(SIGNATURE, from, signature);
    return (struct foot){length, along / length, sqrt(fmax(square(away) - square(along), 0))};
}

static bool is_beside(struct foot foot, double height)
{
    return foot.share >= 0 && foot.share <= 1 && foot.height < height;
}

static int heading(struct track track, int step, int other)
{
    double sum = 0;
    for (int i = 0; i < SIGNATURE; i++)
        sum += (track.signatures[step + 1][i] - track.signatures[step][i]) *
               (track.signatures[other + 1][i] - track.signatures[other][i]);
    return sum > 0 ? 1 : -1;
}

struct repeat track_repeats(struct track track, bool either_way)
{
    const int last = track.count - 1;
    for (int step = 0; step < last - 2; step++) {
        const struct foot foot = foot_on(track, step, track.signatures[last]);
        if (!is_beside(foot, fmin(0.05 * foot.length, 2e-3)))
            continue;
        const int sense = heading(track, step, last - 1);
        if (sense > 0 || either_way)
            return (struct repeat){sense, step};
    }
    return (struct repeat){0, last};
}

bool track_closes(struct track track)
{
    const int step = track.count - 2;
    const struct foot foot = foot_on(track, step, track.signatures[0]);
    if (step < 4 || !is_beside(foot, SHIFT + 0.1 * foot.length) || heading(track, 0, step) < 0)
        return false;
    double size = 0;
    for (int at = 1; at < track.count; at++)
        size = fmax(size, vector_distance(SIGNATURE, track.signatures[0], track.signatures[at]));
    return foot.height < 0.1 * size && foot.length < 0.5 * size;
}

bool track_holds(struct track track, const double signature[SIGNATURE])
{
    for (int step = 0; step + 1 < track.count; step++) {
        const struct foot foot = foot_on(track, step, signature);
        if (is_beside(foot, SHIFT + 0.1 * foot.length) ||
            (step > 0 && vector_distance(SIGNATURE, track.signatures[step], signature) < SHIFT))
            return true;
    }
    return false;
}
