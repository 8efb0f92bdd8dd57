#include "path/curve.h"

#include <stdlib.h>
#include <string.h>

#include "base/maths.h"
#include "path/limits.h"

const char *event_name(int bit)
{
    static const char *const NAMES[] = {"grazing",         "fold",  "branch-point",
                                        "period-doubling", "torus", NULL};
    return NAMES[bit];
}

nnm_status curve_insert(struct curve *curve, int at, struct station station)
{
    if (station.point && curve->count == curve->capacity) {
        const int capacity = 2 * curve->capacity + 16;
        struct station *stations = realloc(curve->stations, capacity * sizeof *stations);
        if (stations) {
            curve->stations = stations;
            curve->capacity = capacity;
        }
    }
    if (!station.point || curve->count == curve->capacity) {
        point_free(station.point);
        return NNM_NO_MEMORY;
    }
    memmove(curve->stations + at + 1, curve->stations + at, (curve->count - at) * sizeof station);
    curve->stations[at] = station;
    curve->count++;
    return NNM_OK;
}

nnm_status curve_append(struct curve *curve, struct station station)
{
    return curve_insert(curve, curve->count, station);
}

void curve_remove(struct curve *curve, int at)
{
    point_free(curve->stations[at].point);
    curve->count--;
    memmove(curve->stations + at, curve->stations + at + 1,
            (curve->count - at) * sizeof *curve->stations);
}

void curve_release(struct curve *curve)
{
    for (int i = 0; i < curve->count; i++)
        point_free(curve->stations[i].point);
    free(curve->stations);
    *curve = (struct curve){0};
}

struct mix curve_mix(const struct curve *curve, int first, int stride, int count, double position)
{
    const struct point *points[MAX_MIX] = {0};
    double positions[MAX_MIX] = {0};
    for (int i = 0; i < count; i++) {
        points[i] = curve->stations[first + i * stride].point;
        positions[i] = curve->stations[first + i * stride].position;
    }
    return mix_through(count, points, positions, position);
}

static bool runs_in_energy(const struct axis *axis)
{
    return axis->knob == KNOB_NONE && axis->goal.kind == GOAL_ENERGY;
}

double axis_coordinate(const struct axis *axis, const struct point *point)
{
    if (axis->knob != KNOB_NONE)
        return point->tuning.knob[axis->knob];
    if (axis->goal.kind == GOAL_OMEGA)
        return point_omega(point);
    return runs_in_energy(axis) ? sqrt(fmax(point->energy, 0)) : point->amplitude;
}

double axis_coordinate_of(const struct axis *axis, double value)
{
    return runs_in_energy(axis) ? sqrt(value) : value;
}

double axis_value_at(const struct axis *axis, double coordinate)
{
    return runs_in_energy(axis) ? square(coordinate) : coordinate;
}

struct conditions axis_conditions(const struct axis *axis, double value)
{
    struct conditions conditions = {axis->goal, axis->knob, .knob_value = value};
    if (axis->knob == KNOB_NONE)
        conditions.goal.value = value;
    return conditions;
}

nnm_status conditions_target(const struct conditions *conditions, const struct structure *structure,
                             struct shooting_target *target)
{
    const enum goal_kind kind = conditions->goal.kind;
    *target = (struct shooting_target){
        kind == GOAL_ENERGY      ? AIM_ENERGY
        : kind == GOAL_AMPLITUDE ? AIM_AMPLITUDE
                                 : AIM_OMEGA,
        conditions->goal.value,
        conditions->knob == KNOB_NONE ? structure->epsilon : conditions->knob_value, 0};
    if (target->epsilon == structure->epsilon)
        return NNM_OK;
    const nnm_status status =
        structure_rest_energy(structure, target->epsilon, &target->rest_energy, NULL);
    return status == NNM_BAD_INPUT ? NNM_NOT_CONVERGED : status;
}

struct conditions axis_plane(const struct axis *axis, struct mix normal)
{
    const struct goal plane = {GOAL_PLANE, .direction = normal};
    if (axis->knob == KNOB_NONE)
        return (struct conditions){plane, .knob = KNOB_NONE};
    const double size = fabs(normal.points[0]->tuning.knob[axis->knob]) + axis->knob_floor;
    return (struct conditions){axis->goal, axis->knob, .second = plane, .knob_scale = size};
}

bool curve_interpolate(const struct curve *curve, const struct axis *axis, int at,
                       double coordinate, struct mix *guess, double *position)
{
    const struct station *ends = curve->stations + at;
    const double from = axis_coordinate(axis, ends[0].point);
    const double to = axis_coordinate(axis, ends[1].point);
    if (coordinate < fmin(from, to) || coordinate > fmax(from, to))
        return false;
    const double share = from == to ? 0 : (coordinate - from) / (to - from);
    *position = ends[0].position + share * (ends[1].position - ends[0].position);
    *guess = share < 0.5 ? curve_mix(curve, at, 1, 2, *position)
                         : curve_mix(curve, at + 1, -1, 2, *position);
    return true;
}

bool curve_levels_off(const struct curve *curve, const struct axis *axis)
{
    const struct point *last = curve_back(curve, 0)->point;
    const struct point *earlier = curve_back(curve, min_int(curve->count - 1, 10))->point;
    return fabs(log(last->kinetic / curve->stations[0].point->kinetic)) > log(ENERGY_SPAN) &&
           fabs(log(axis_coordinate(axis, last) / axis_coordinate(axis, earlier))) <
               LEVEL_SLOPE * fabs(log(last->kinetic / earlier->kinetic));
}

void axis_pin(const struct axis *axis, double value, struct point *point)
{
    const double goal = axis->knob == KNOB_NONE ? value : axis->goal.value;
    if (axis->goal.kind == GOAL_OMEGA)
        point->tuning.omega2 = square(goal / point->tuning.lead);
    else
        *(axis->goal.kind == GOAL_ENERGY ? &point->energy : &point->amplitude) = goal;
}

/* Along the axis or in the energy, whichever changes more; but a fold of that one may lie between.
 */
static double share_between(const struct axis *axis, const struct station ends[2],
                            const struct point *point, double *span)
{
    const double from = axis_coordinate(axis, ends[0].point);
    const double change = axis_coordinate(axis, ends[1].point) - from;
    const double along = fabs(change) / (fabs(from) + axis->knob_floor);
    const double energetic = ends[1].point->energy / ends[0].point->energy - 1;
    const double shares[] = {(axis_coordinate(axis, point) - from) / change,
                             (point->energy / ends[0].point->energy - 1) / energetic};
    const int first = fabs(energetic) / 4 > along;
    *span = fmax(along, fabs(energetic) / 4);
    const bool other =
        fabs(shares[first] - 0.5) > 0.5 + 1e-9 / *span && fabs(shares[!first] - 0.5) < 0.5;
    return shares[first != other];
}

nnm_status curve_place(struct curve *curve, const struct axis *axis, int at, struct point *point,
                       enum event event)
{
    struct station *ends = curve->stations + at;
    double span = 0;
    const double share = share_between(axis, ends, point, &span);
    const int nearer = share > 0.5;
    const bool coincides = fabs(share - nearer) * span < 1e-9;
    if (share > 0 && share < 1 && !coincides) {
        const double position = ends[0].position + share * (ends[1].position - ends[0].position);
        return curve_insert(curve, at + 1, (struct station){point, position, .events = event});
    }
    if (coincides)
        ends[nearer].events |= event;
    point_free(point);
    return NNM_OK;
}
