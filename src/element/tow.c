#include "element/tow.h"

#include "base/maths.h"
#include "base/simd.h"
#include "element/law.h"

/* Shares of their size by which the stretch, and its rate, may fail to repeat. */
static const double CLOSED = 1e-13;
static const double RATE_CLOSED = 1e-9;

/* A place along the strain; or the rates of the same, as the strain changes. */
struct place {
    double depth, along[2];
    double stretch[2];
};

VECTOR_PART struct place place_at(const struct tow *tow, const double *rows, int n, double depth)
{
    return (struct place){
        depth + tow->side * rows[n], {rows[tow->stride + n], rows[2 * tow->stride + n]}, {0, 0}};
}

VECTOR_PART double dot(const double a[2], const double b[2])
{
    return a[0] * b[0] + a[1] * b[1];
}

/* Shortens the free stretch in `to` to the reach. The slider moves along the mean of the old and
 * the new direction, which makes the step one of second order; the old one's weight is bounded, so
 * that a step much longer than the reach does not ring. */
VECTOR_PART void slip(double ratio, const struct place *from, struct place *to,
                      const struct place *from_rate, struct place *to_rate)
{
    const double reach = ratio * to->depth;
    const double before = from->depth > 0 ? from->depth : 0;
    const double inverse = 1 / sqrt(dot(to->stretch, to->stretch));
    const double both = 1 / (to->depth + before);
    const double surplus = 1 - reach * inverse;
    const double weight = surplus * to->depth * both;
    const double aim[] = {to->stretch[0] - weight * from->stretch[0],
                          to->stretch[1] - weight * from->stretch[1]};
    const double unit = 1 / sqrt(dot(aim, aim));
    if (to_rate) {
        const double growth = ratio * to_rate->depth;
        const double surplus_rate =
            inverse * (reach * square(inverse) * dot(to->stretch, to_rate->stretch) - growth);
        const double shift =
            before > 0 ? to_rate->depth * before - to->depth * from_rate->depth : 0;
        const double weight_rate = both * (surplus_rate * to->depth + surplus * shift * both);
        double turn[2];
        for (int i = 0; i < 2; i++)
            turn[i] = to_rate->stretch[i] - weight * from_rate->stretch[i] -
                      weight_rate * from->stretch[i];
        const double outwards = growth - reach * square(unit) * dot(aim, turn);
        for (int i = 0; i < 2; i++)
            to_rate->stretch[i] = unit * (outwards * aim[i] + reach * turn[i]);
    }
    for (int i = 0; i < 2; i++)
        to->stretch[i] = reach * unit * aim[i];
}

/* Sets the stretch in `to`, which is zero so far, and its rate unless the rates are NULL. */
VECTOR_PART enum grip step(double ratio, const struct place *from, struct place *to,
                           const struct place *from_rate, struct place *to_rate)
{
    if (!(to->depth > 0))
        return GRIP_OPEN;
    double closed = 1;
    double closed_rate = 0;
    if (from->depth < 0) {
        const double rise = to->depth - from->depth;
        closed = to->depth / rise;
        if (to_rate)
            closed_rate = ((1 - closed) * to_rate->depth + closed * from_rate->depth) / rise;
    }
    for (int i = 0; i < 2; i++) {
        const double moved = to->along[i] - from->along[i];
        to->stretch[i] = from->stretch[i] + closed * moved;
        if (to_rate)
            to_rate->stretch[i] = from_rate->stretch[i] + closed_rate * moved +
                                  closed * (to_rate->along[i] - from_rate->along[i]);
    }
    if (dot(to->stretch, to->stretch) <= square(ratio * to->depth))
        return GRIP_STUCK;
    slip(ratio, from, to, from_rate, to_rate);
    return GRIP_SLIPPING;
}

/* A slipping slider yields along its way. Across it, it lags like a damper behind its spring, which
 * at the pace of the period leaves the share reach / (reach + speed). */
VECTOR_PART void note_slip(const struct tow *tow, const struct place *from, const struct place *to,
                           struct towing *towing)
{
    const double reach = tow->ratio * to->depth;
    const double speed =
        (fabs(to->along[0] - from->along[0]) + fabs(to->along[1] - from->along[1])) * tow->size /
        (2 * PI * tow->skip);
    for (int i = 0; reach > 0 && i < 2; i++)
        towing->hold[i] += square(to->stretch[1 - i]) / (reach * (reach + speed));
}

/* The slider at θ = 0, and its rate. */
struct state {
    struct place place, rate;
};

/* A slip keeps only what lies across it of a shift of the stretch, and that in the ratio by which
 * the stretch is shortened. `stay` holds that for a shift along each tangent. */
VECTOR_PART void forget(enum grip grip, const struct place *from, const struct place *to,
                        double stay[2][2])
{
    if (grip == GRIP_STUCK)
        return;
    const double *stretch = to->stretch;
    const double outwards = stretch[0] * (from->stretch[0] + to->along[0] - from->along[0]) +
                            stretch[1] * (from->stretch[1] + to->along[1] - from->along[1]);
    const double across[] = {-stretch[1], stretch[0]};
    for (int i = 0; i < 2; i++) {
        const double kept = outwards > 0 ? dot(across, stay[i]) / outwards : 0;
        stay[i][0] = kept * across[0];
        stay[i][1] = kept * across[1];
    }
}

/* Sets `out` to the rates if there is a `direction`, else to the stretches, and then counts the
 * steps in `towing`. Returns the largest square in `out`. */
VECTOR_PART double lap(const struct tow *tow, const double *direction, struct state *state,
                       double *out, struct towing *towing, double stay[2][2])
{
    struct state from = *state;
    double largest = 0;
    for (int n = tow->skip; n <= tow->size; n += tow->skip) {
        const int sample = n < tow->size ? n : 0;
        struct state to = {place_at(tow, tow->strain, sample, tow->depth), from.rate};
        if (direction)
            to.rate = place_at(tow, direction, sample, 0);
        const enum grip grip =
            step(tow->ratio, &from.place, &to.place, &from.rate, direction ? &to.rate : NULL);
        const double *kept = direction ? to.rate.stretch : to.place.stretch;
        out[sample] = kept[0];
        out[tow->stride + sample] = kept[1];
        largest = dot(kept, kept) > largest ? dot(kept, kept) : largest;
        if (!direction) {
            forget(grip, &from.place, &to.place, stay);
            towing->open += grip == GRIP_OPEN;
            towing->slipping += grip == GRIP_SLIPPING;
            if (grip == GRIP_SLIPPING)
                note_slip(tow, &from.place, &to.place, towing);
        }
        from = to;
    }
    *state = from;
    return largest;
}

static bool repeats(const struct place *before, const struct place *after, double bound2)
{
    return square(after->stretch[0] - before->stretch[0]) +
               square(after->stretch[1] - before->stretch[1]) <=
           bound2;
}

static int count_laps(const struct tow *tow)
{
    return (int)sqrt(tow->size) / (2 * tow->skip);
}

/* From rest to θ = 0 in one step, and then round. */
VECTOR_PART struct towing run(const struct tow *tow, const double *direction, double *out)
{
    const struct state rest = {.place = {tow->depth, {0, 0}, {tow->stretch[0], tow->stretch[1]}}};
    struct state state = {.place = place_at(tow, tow->strain, 0, tow->depth)};
    struct towing towing = {0};
    if (direction)
        state.rate = place_at(tow, direction, 0, 0);
    double stay[2][2] = {{1, 0}, {0, 1}};
    const enum grip entry =
        step(tow->ratio, &rest.place, &state.place, &rest.rate, direction ? &state.rate : NULL);
    forget(entry, &rest.place, &state.place, stay);
    for (int left = count_laps(tow); left > 0; left--) {
        const struct state before = state;
        towing = (struct towing){0};
        const double largest = lap(tow, direction, &state, out, &towing, stay);
        const double size = direction ? square(tow->ratio * state.place.depth) : largest;
        if (repeats(&before.place, &state.place, square(CLOSED) * size) &&
            repeats(&before.rate, &state.rate, square(RATE_CLOSED) * largest))
            break;
    }
    /* One that has settled at its limit gives way to one side only, and counts as stuck. */
    for (int i = 0; i < 2; i++)
        towing.stay[i] = towing.slipping + towing.open == 0 ? 1 : fmax(stay[i][i], 0);
    return towing;
}

VECTORISED struct towing tow_march(const struct tow *tow, double *stretch)
{
    const struct towing counts = run(tow, NULL, stretch);
    const double share = (double)tow->skip / tow->size;
    const double stuck = 1 - share * (counts.slipping + counts.open);
    return (struct towing){share * counts.slipping,
                           share * counts.open,
                           {stuck + share * counts.hold[0], stuck + share * counts.hold[1]},
                           {counts.stay[0], counts.stay[1]}};
}

VECTORISED void tow_differentiate(const struct tow *tow, const double *direction, double *change)
{
    run(tow, direction, change);
}
