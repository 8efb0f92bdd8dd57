#include "element/springs.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/maths.h"
#include "element/cycle.h"

/* Slopes or kinks that differ by less than this share are the same. */
static const double ROUNDING = 16 * DBL_EPSILON;

/* The slope of a piecewise-linear law on one of its own pieces. */
static double slope_on_piece(const struct law *law, int piece)
{
    const int count = law->kink_count;
    double inside = 0;
    if (count > 0 && piece == 0)
        inside = law->kinks[0] - fabs(law->kinks[0]) - 1;
    else if (count > 0 && piece == count)
        inside = law->kinks[count - 1] + fabs(law->kinks[count - 1]) + 1;
    else if (count > 0)
        inside = (law->kinks[piece - 1] + law->kinks[piece]) / 2;
    double force = 0;
    double slope = 0;
    law->evaluate(law, &inside, &force, &slope);
    return slope;
}

/* Continues force and potential across a kink. */
static void join(struct piece *piece, const struct piece *known, double kink)
{
    const double jump = piece->slope - known->slope;
    piece->offset = known->offset - jump * kink;
    piece->level = known->level + jump * kink * kink / 2;
}

/* Drops the kinks at which the slope does not change, and builds outwards from y = 0. */
static void make_pieces(struct spring *spring)
{
    struct piece *pieces = spring->pieces;
    int count = 0;
    pieces[0].slope = slope_on_piece(spring->law, 0);
    for (int i = 0; i < spring->kink_count; i++) {
        const double slope = slope_on_piece(spring->law, i + 1);
        if (fabs(slope - pieces[count].slope) <= ROUNDING * fabs(slope))
            continue;
        spring->kinks[count++] = spring->kinks[i];
        pieces[count].slope = slope;
    }
    spring->kink_count = count;
    const int home = piece_at(spring->kinks, count, 0);
    for (int i = home + 1; i <= count; i++)
        join(&pieces[i], &pieces[i - 1], spring->kinks[i - 1]);
    for (int i = home - 1; i >= 0; i--)
        join(&pieces[i], &pieces[i + 1], spring->kinks[i]);
}

static bool pieces_are_odd(const struct spring *spring, double origin)
{
    const int count = spring->kink_count;
    for (int i = 0; i < count; i++) {
        const double kink = spring->kinks[i];
        const double slope = spring->pieces[i].slope;
        if (fabs(kink + spring->kinks[count - 1 - i]) > ROUNDING * (fabs(kink) + fabs(origin)) ||
            fabs(slope - spring->pieces[count - i].slope) > ROUNDING * fabs(slope))
            return false;
    }
    return true;
}

static bool is_odd(const struct spring *spring, const double *origin)
{
    const struct law *law = spring->law;
    if (spring->pieces)
        return pieces_are_odd(spring, *origin);
    return law->is_odd_about && law->is_odd_about(law, origin);
}

static void centre_one(struct springs *springs, struct spring *spring, double slack)
{
    const struct law *law = spring->law;
    double *origin = springs->origin + spring->port;
    for (int i = 0; i < law->kink_count; i++)
        if (fabs(law->kinks[i] - *origin) <= slack)
            *origin = law->kinks[i];
    for (int i = 0; i < law->kink_count; i++)
        spring->kinks[i] = law->kinks[i] - *origin;
    law->evaluate(law, origin, springs->preforce + spring->port, NULL);
    if (spring->pieces)
        make_pieces(spring);
    springs->odd = springs->odd && is_odd(spring, origin);
    for (int e = 0; e < law->width * law->width; e++) {
        springs->row[spring->entry + e] = spring->port + e / law->width;
        springs->column[spring->entry + e] = spring->port + e % law->width;
    }
}

nnm_status springs_centre(struct springs *springs, struct pool *pool, int count,
                          const struct law *laws, const double *origin, const double *slack,
                          nnm_error *error)
{
    *springs = (struct springs){.count = count,
                                .piecewise_linear = true,
                                .conservative = true,
                                .monotone = true,
                                .odd = true};
    springs->spring = TAKE(pool, struct spring, springs->count);
    for (int s = 0; s < springs->count && !pool->failed; s++) {
        const struct law *law = &laws[s];
        const bool straight = law->cycle->piecewise_linear;
        springs->spring[s] = (struct spring){
            .law = law,
            .port = springs->ports,
            .entry = springs->entries,
            .state = springs->states,
            .kink_count = law->kink_count,
            .kinks = TAKE(pool, double, law->kink_count),
            .pieces = straight ? TAKE(pool, struct piece, law->kink_count + 1) : NULL,
        };
        springs->ports += law->width;
        springs->entries += law->width * law->width;
        springs->piecewise_linear = springs->piecewise_linear && straight;
        springs->states += law->states;
        springs->sampled = springs->sampled || (!straight && law->cycle->samples);
        springs->marched = springs->marched || (law->step && law->cycle->samples);
        springs->viscous = springs->viscous || law_reads_rate(law);
        springs->conservative = springs->conservative && law->conservative;
        springs->monotone = springs->monotone && law->monotone;
    }
    springs->many =
        springs->ports >= (springs->monotone && !springs->viscous ? MANY_SLIDERS : MANY_PORTS);
    springs->row = TAKE(pool, int, springs->entries);
    springs->column = TAKE(pool, int, springs->entries);
    springs->origin = TAKE(pool, double, springs->ports);
    springs->preforce = TAKE(pool, double, springs->ports);
    if (pool->failed)
        return NO_MEMORY(error);

    for (int p = 0; origin && p < springs->ports; p++)
        springs->origin[p] = origin[p];
    for (int s = 0; s < springs->count; s++)
        centre_one(springs, &springs->spring[s], slack ? slack[springs->spring[s].port] : 0);
    for (int p = 0; p < springs->ports; p++)
        if (!isfinite(springs->preforce[p]))
            return BAD_INPUT(error, "spring %d has no finite force at strain %g", p + 1,
                             springs->origin[p]);
    return NNM_OK;
}

void spring_force(const struct springs *springs, const struct spring *spring, const double *y,
                  double *g, double *slope)
{
    if (spring->pieces) {
        const int at = piece_at(spring->kinks, spring->kink_count, *y);
        const struct piece *piece = &spring->pieces[at];
        const bool on_kink = at < spring->kink_count && spring->kinks[at] == *y;
        *g = piece->offset + piece->slope * *y;
        if (slope)
            *slope = on_kink ? (piece[0].slope + piece[1].slope) / 2 : piece->slope;
        return;
    }
    const struct law *law = spring->law;
    double strain[MAX_FIELD_DOFS];
    strain[0] = springs->origin[spring->port] + y[0];
    for (int i = 1; i < law->width; i++)
        strain[i] = springs->origin[spring->port + i] + y[i];
    law->evaluate(law, strain, g, slope);
    for (int i = 0; i < law->width; i++)
        g[i] -= springs->preforce[spring->port + i];
}

void springs_rest_slope(const struct springs *springs, double *slope)
{
    const double y[MAX_FIELD_DOFS] = {0};
    double g[MAX_FIELD_DOFS];
    for (const struct spring *spring = springs->spring; spring < springs->spring + springs->count;
         spring++)
        if (spring->law->hold)
            spring->law->hold(spring->law, springs->origin + spring->port, slope + spring->entry);
        else
            spring_force(springs, spring, y, g, slope + spring->entry);
}

bool spring_is_contact(const struct spring *spring)
{
    for (int p = 0; spring->pieces && p <= spring->kink_count; p++)
        if (spring->pieces[p].slope < 0)
            return false;
    return spring->law->width == 1 && spring->kink_count > 0 && !spring->law->step;
}

struct first_kinks spring_first_kinks(const struct spring *spring)
{
    const int above = piece_at(spring->kinks, spring->kink_count, DBL_MIN);
    return (struct first_kinks){{piece_at(spring->kinks, spring->kink_count, 0) - 1,
                                 above < spring->kink_count ? above : -1}};
}

/* The straight path t·y, 0 ≤ t ≤ 1. */
struct ray {
    const struct springs *springs;
    const struct spring *spring;
    const double *y;
};

static double work_rate(const struct ray *ray, double t)
{
    const int width = ray->spring->law->width;
    double y[MAX_FIELD_DOFS] = {0};
    double g[MAX_FIELD_DOFS] = {0};
    for (int i = 0; i < width; i++)
        y[i] = t * ray->y[i];
    spring_force(ray->springs, ray->spring, y, g, NULL);
    double rate = 0;
    for (int i = 0; i < width; i++)
        rate += g[i] * ray->y[i];
    return rate;
}

/* Five-point Gauss-Lobatto: it samples the ends, so a kink just inside one is seen. */
static double lobatto(const struct ray *ray, double from, double to)
{
    const double middle = (from + to) / 2;
    const double inner = sqrt(3.0 / 7) * (to - from) / 2;
    const double ends = work_rate(ray, from) + work_rate(ray, to);
    const double pair = work_rate(ray, middle - inner) + work_rate(ray, middle + inner);
    return (to - from) * (9 * ends + 49 * pair + 64 * work_rate(ray, middle)) / 180;
}

/* Marches along the ray, halving the step where two halves disagree with the whole. */
static double integrate(const struct ray *ray)
{
    double noise = fabs(work_rate(ray, 0.5)) + fabs(work_rate(ray, 1));
    for (int i = 0; i < ray->spring->law->width; i++)
        noise += fabs(ray->springs->preforce[ray->spring->port + i] * ray->y[i]);
    noise *= 8 * DBL_EPSILON;
    double sum = 0;
    double step = 1;
    for (double done = 0; done < 1;) {
        const double end = fmin(done + step, 1);
        const double middle = (done + end) / 2;
        const double halves = lobatto(ray, done, middle) + lobatto(ray, middle, end);
        if (step > 1e-6 && fabs(halves - lobatto(ray, done, end)) > noise) {
            step /= 2;
        } else {
            sum += halves;
            done = end;
            step *= 2;
        }
    }
    return sum;
}

double spring_potential(const struct springs *springs, const struct spring *spring, const double *y)
{
    if (!spring->pieces)
        return integrate(&(struct ray){springs, spring, y});
    const struct piece *piece = &spring->pieces[piece_at(spring->kinks, spring->kink_count, *y)];
    return piece->level + (piece->offset + piece->slope * *y / 2) * *y;
}

void springs_force(const struct springs *springs, const double *y, double *g, double *slope)
{
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        spring_force(springs, spring, y + spring->port, g + spring->port,
                     slope ? slope + spring->entry : NULL);
    }
}

double springs_potential(const struct springs *springs, const double *y)
{
    double sum = 0;
    for (int s = 0; s < springs->count; s++)
        sum += spring_potential(springs, &springs->spring[s], y + springs->spring[s].port);
    return sum;
}
