#include "shooting/shot.h"

#include "base/error.h"
#include "base/vector.h"

nnm_status shot_launch(struct shot *shot, bool measure, nnm_error *error)
{
    struct flow *flow = &shot->flow;
    struct dynamics *dynamics = &flow->dynamics;
    const int n = dynamics->modes;
    dynamics->omega = shot->x[n];
    vector_copy(n, shot->x, flow->state);
    vector_clear(n, flow->state + n);
    flow->error = 0;
    shot->energy = NAN;
    if (!measure && shot->target.aim != AIM_ENERGY)
        return NNM_OK;
    TRY(flow_settle(flow, 0, error));
    shot->energy = dynamics_potential(dynamics, shot->x) - shot->target.rest_energy;
    dynamics_state_rate(dynamics, 0, flow->state, flow->scratch);
    vector_scale(n, -1, flow->scratch + n, shot->gradient);
    return NNM_OK;
}

nnm_status shot_run(struct shot *shot, bool measure, int variations, nnm_error *error)
{
    TRY(shot_launch(shot, measure, error));
    struct leg leg = {
        .to = PI / shot->flow.dynamics.omega, .variations = variations, .restart = true};
    if (measure || shot->target.aim == AIM_AMPLITUDE) {
        leg.watch = &shot->watch;
        watch_begin(leg.watch, leg.to);
    }
    if (measure) {
        leg.kinetic = &shot->kinetic;
        kinetic_begin(leg.kinetic, shot->flow.dynamics.omega);
    }
    TRY(flow_advance(&shot->flow, leg, error));
    shot->amplitude = leg.watch ? (leg.watch->high.value - leg.watch->low.value) / 2 : NAN;
    return NNM_OK;
}

double shot_reach(const struct shot *shot)
{
    const struct shooting_target *target = &shot->target;
    if (target->aim == AIM_ENERGY)
        return sqrt(shot->energy / target->value);
    return (target->aim == AIM_OMEGA ? shot->flow.dynamics.omega : shot->amplitude) / target->value;
}

bool shot_concludes(struct shot *shot, double step)
{
    struct flow *flow = &shot->flow;
    const double allowed = shot->settings.tolerance / 2;
    shot->error = step + flow->error;
    if (!flow->exact && flow->error > allowed && flow->stepper.tolerance > DBL_EPSILON) {
        const double factor = fmin(allowed / flow->error, 0.5) / 2;
        flow->stepper.tolerance = fmax(flow->stepper.tolerance * factor, DBL_EPSILON);
        return false;
    }
    return !isnan(shot->energy) && !isnan(shot->amplitude);
}
