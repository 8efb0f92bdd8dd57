#include "problem/completion.h"

#include "base/maths.h"
#include "base/vector.h"

/* These keep the tangent's precision within what differences can give. */
static const double LEAST_FEEDBACK = 1e-4;
static const double SHORTEST_CONTACT = 0.01;

/* Besides MARGIN, for what has no bound but only a typical size. */
static const double SMOOTH_MARGIN = 2;

/* The smooth part of what a completion leaves falls as this power of the harmonics. */
static const double ORDER = 5;

double completion_feedback(const struct equations *equations)
{
    const struct springs *springs = &equations->structure->springs;
    const struct resolution resolution = equations->resolution;
    if (equations->goals[0].kind != GOAL_ENERGY || resolution.cutoff > 0 || resolution.parts == 2 ||
        springs->many)
        return 1;
    const double frequency = resolution.harmonics * sqrt(equations->tuning.omega2);
    /* A sampled slope aliases, as a jump would at worst. */
    double feedback = springs->sampled ? 0.5 / (1 + TAIL_FACTOR) : 0;
    for (int e = 0; e < springs->entries; e++) {
        const int port = springs->row[e];
        feedback +=
            slope_range(equations, e) * (receptance_level(&equations->receptance, port, frequency) -
                                         equations->compliance[port]);
    }
    return clamp(feedback, LEAST_FEEDBACK, 1);
}

/* A contact's depth is about the share of the motion that its duration is of the period. */
double completion_precision(const struct balance *balance, double feedback)
{
    double briefest = 0.5;
    for (int port = 0; port < balance->equations.strain.count; port++) {
        const double share = balance->estimator.lambda[port];
        briefest = share > 0 && share < 1 ? fmin(briefest, fmin(share, 1 - share)) : briefest;
    }
    return 0.1 * feedback * fmax(briefest, SHORTEST_CONTACT);
}

struct sum {
    double whole, largest; /* of the partial sums from the end */
};

static struct sum sum_of(const double *terms, int first, int end)
{
    struct sum sum = {0, 0};
    for (int k = end - 1; k >= first; k--) {
        sum.whole += terms[k];
        sum.largest = fabs(sum.whole) <= sum.largest ? sum.largest : fabs(sum.whole);
    }
    return sum;
}

struct completion begin_completion(const struct weighing *weighing)
{
    const struct tail *tail = weighing->tail;
    const int solved = tail->first - 1;
    const int end = tail->last + 1;
    const struct sum all = sum_of(tail->terms, tail->first, end);
    /* For what lies beyond: a resonance seldom falls in both of the last eighths. */
    const double eighth = fmin(sum_of(tail->terms, 3 * end / 4, 7 * end / 8).largest,
                               sum_of(tail->terms, 7 * end / 8, end).largest);
    struct completion completion = {
        min_int(tail->last, trusted_harmonics(weighing->equations)),
        -all.whole / weighing->tangent->energy,
        SMOOTH_MARGIN * weighing->scale * (2 * eighth + weighing->feedback * all.largest), solved};
    while (completion.enough < 2 * tail->last &&
           completion.error > weighing->tolerance * pow((double)completion.enough / solved, ORDER))
        completion.enough = harmonics_above(completion.enough);
    return completion;
}

static void add_tail(struct balance *balance, const struct response *tail, struct point *point)
{
    struct equations *equations = &balance->equations;
    const int first = equations->resolution.harmonics + 1;
    struct series observed = signal_at(&tail->observed, 0);
    struct extreme extremes[2];
    for (int i = 0; i < point->strain.count; i++) {
        series_add(1, signal_at(&tail->strain, i), signal_at(&point->strain, i));
        vector_copy(point->force.harmonics + 1 - first,
                    signal_at(&balance->tail.value, i).re + first,
                    signal_at(&point->force, i).re + first);
    }
    observed.harmonics = point->strain.harmonics;
    equations_amplitude(equations, signal_at(&equations->response.observed, 0), extremes);
    point->amplitude += (series_at(observed, extremes[1].angle, tail->work).value -
                         series_at(observed, extremes[0].angle, tail->work).value) /
                        2;
}

nnm_status complete_point(struct balance *balance, const struct completion *completion,
                          struct point **point)
{
    struct pool pool = {0};
    struct response tail;
    const nnm_status status = respond_to_last_tail(balance, &pool, &tail);
    struct point *whole = status == NNM_OK ? point_lengthened(*point, completion->harmonics) : NULL;
    if (whole) {
        add_tail(balance, &tail, whole);
        whole->tuning.omega2 *= square(1 + completion->shift);
        whole->iterated = (*point)->strain.harmonics;
        point_free(*point);
        *point = whole;
    }
    pool_release(&pool);
    return whole ? NNM_OK : NNM_NO_MEMORY;
}
