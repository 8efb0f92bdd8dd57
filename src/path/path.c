#include "path/path.h"

#include "path/backbone.h"
#include "path/grazing.h"
#include "path/jumps.h"

nnm_status solve_on_path(const struct path *path, struct attempt attempt, double largest_correction,
                         struct point **point)
{
    TRY(solve_refined(path->refiner, attempt, largest_correction, point));
    const nnm_status status = path->backbone ? backbone_admit(path->backbone, *point) : NNM_OK;
    if (status != NNM_OK) {
        point_free(*point);
        *point = NULL;
    }
    return status;
}

nnm_status solve_between(const struct path *path, const struct station *from,
                         const struct station *to, double share, struct station *between)
{
    *between = (struct station){NULL, from->position + share * (to->position - from->position),
                                .events = 0};
    return path->kind->between(path, from->point, to->point, share, &between->point);
}

static nnm_status across_chord(const struct path *path, const struct point *from,
                               const struct point *to, double share, struct point **between)
{
    const struct mix guess = {2, {from, to}, {1 - share, share}};
    const struct conditions plane = axis_plane(&path->axis, mix_difference(from, to));
    const struct resolution finer =
        resolution_at_least(point_resolution(from), point_resolution(to));
    return solve_on_path(path, refiner_attempt(path->refiner, guess, plane, finer), ON_CURVE,
                         between);
}

static nnm_status add_contacts_and_jumps(const struct path *path, struct curve *curve)
{
    TRY(locate_grazing(path, curve));
    return mark_jumps(path, curve);
}

static nnm_status add_contacts_and_folds(const struct path *path, struct curve *curve)
{
    TRY(locate_grazing(path, curve));
    return locate_folds(path, curve);
}

const struct path_kind path_by_value = {false, across_chord, add_contacts_and_jumps};
const struct path_kind path_by_arc = {true, across_chord, add_contacts_and_folds};
