/* One periodic motion, condensed onto the springs. */
#ifndef NNM_BALANCE_POINT_H
#define NNM_BALANCE_POINT_H

#include <stdbool.h>

#include "base/pool.h"
#include "linear/structure.h"
#include "receptance/drive.h"

struct resolution {
    int harmonics;
    int parts;
    int samples;   /* at least, for laws that are sampled */
    bool odd;      /* the even harmonics are held at 0 */
    double cutoff; /* the frequency that stiff stops are softened for; 0: none. See resolution.h */
};

/* How an iteration went. */
struct effort {
    int iterations; /* estimator and Newton steps, failed attempts included */
    int newton_steps;
    double contraction; /* the mean factor by which the last attempt's steps shrank */
    double remainder;   /* its estimated distance from the fixed point, relative */
};

struct point {
    struct pool pool;
    struct tuning tuning;
    struct resolution resolution;
    int iterated;          /* harmonics, if it was completed with more; else 0 */
    struct signals strain; /* w = y + c·f */
    struct signals force;  /* f */
    double *compliance;    /* c [ports] */
    double *softness;      /* s [ports]; both as in element/cycle.h */
    double *relief;        /* [ports] as in receptance/relief.h */
    int term_count;
    struct term *terms;
    int lead_mode;       /* the mode with the most motion in the lead harmonic */
    double (*shares)[2]; /* [ports] as in element/cycle.h */
    double *lambda;      /* the estimator's Λ [ports] */

    double energy;
    double kinetic;    /* its mean */
    double lead_share; /* of the kinetic energy, in the lead harmonic */
    double amplitude;
    double observed_re, observed_im; /* the observed DOF's lead harmonic */
    struct effort effort;
    /* An orbit found by shooting is its modes at a moment of rest. Its series are then only those
     * of the guide nearby. */
    int state_size;
    double *state;

    double error;             /* relative; NaN until estimated */
    double capture;           /* the largest share of added energy that goes to one overtone */
    double spill;             /* the share that goes to all of them */
    int captor;               /* that overtone */
    struct resolution advice; /* to start a neighbour with, or to try this one again with */
    double trend;             /* ω of the guide at this energy; NaN off a main backbone */
};

struct point *point_new(int ports, struct resolution resolution, int term_count);
struct point *point_copy(const struct point *point);
bool point_set_state(struct point *point, int size, const double *state);
void point_free(struct point *point);

static inline struct resolution point_resolution(const struct point *point)
{
    return point->resolution;
}

/* That the point was solved at, and so a neighbour would be. */
static inline struct resolution point_iterated_resolution(const struct point *point)
{
    struct resolution resolution = point->resolution;
    resolution.harmonics = point->iterated ? point->iterated : resolution.harmonics;
    return resolution;
}

static inline struct drive point_drive(const struct point *point)
{
    return (struct drive){&point->tuning,
                          &point->force,
                          point->compliance,
                          point->term_count,
                          point->terms,
                          point->resolution.odd,
                          {point->resolution.cutoff, point->relief}};
}

/* sum += factor · (w − y) */
void point_add_give(const struct point *point, int port, double factor, struct series sum);

/* The angular frequency of the lead harmonic, which is the one that users see. */
double point_omega(const struct point *point);

/* The share of the kinetic energy in a term, and in all terms of one harmonic. */
double term_share(const struct point *point, const struct term *term);
double harmonic_term_share(const struct point *point, int harmonic);

/* The same motion, taken to have that many times the period; NULL if memory runs out. */
struct point *point_repeated(const struct point *point, int times);

/* A copy with more harmonics, which are 0; NULL if memory runs out. */
struct point *point_lengthened(const struct point *point, int harmonics);

/* A copy in which a term is added or replaced; NULL if memory runs out. */
struct point *point_with_term(const struct point *point, struct term term);

/* Multiplies the motion, as is exact for a linear or gapless structure. */
void point_scale(struct point *point, double factor);

/* u(θ) ← u(θ + angle), for a point with sines. */
void point_shift(struct point *point, double angle);

/* Shifts time so that the motion is as nearly even in θ as it can be. */
void point_make_even(struct point *point, const struct structure *structure);

enum { MAX_MIX = 6 };

/* A weighted sum of points: a prediction, or a direction. The first is the most like it. */
struct mix {
    int count;
    const struct point *points[MAX_MIX];
    double weights[MAX_MIX];
};

static inline struct mix mix_of(const struct point *point)
{
    return (struct mix){1, {point}, {1}};
}

static inline struct mix mix_difference(const struct point *to, const struct point *from)
{
    return (struct mix){2, {to, from}, {1, -1}};
}

/* The polynomial through `count` points at the abscissae `at`, evaluated at x. */
struct mix mix_through(int count, const struct point *const *points, const double *at, double x);

struct tuning mix_tuning(const struct mix *mix);

#endif
