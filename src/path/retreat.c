#include "path/retreat.h"

/* In stations. Each retreat goes back further than the last. */
enum { BACK = 3, BEYOND = 4, MOST_RETREATS = 3 };

static const double FIRST_STEP = 0.005;

void retreat_record(struct retreat *retreat, struct tracer *tracer)
{
    retreat->orientations[tracer->curve.count - 1] = tracer->stride.orientation;
    tracer->stride.careful = tracer->curve.count < retreat->careful_until;
}

bool retreat_from(struct retreat *retreat, struct tracer *tracer, int astray)
{
    struct curve *curve = &tracer->curve;
    const int kept = astray - BACK * (retreat->count + 1);
    /* A loop that is most of the trace is an isola, whose start lay beside it. */
    if (retreat->count == MOST_RETREATS || 2 * kept <= curve->count ||
        tracer->stride.orientation == 0 || retreat->orientations[kept - 1] == 0)
        return false;
    while (curve->count > kept)
        curve_remove(curve, curve->count - 1);
    tracer->resolution = point_resolution(curve_back(curve, 0)->point);
    tracer->step = FIRST_STEP;
    tracer->stride = (struct stride){
        .step = FIRST_STEP, .orientation = retreat->orientations[kept - 1], .careful = true};
    retreat->count++;
    retreat->careful_until = astray + BEYOND;
    return true;
}
