/* The force law σ(γ) of one element: a kind (kind.h) with its numbers filled in. */
#ifndef NNM_ELEMENT_LAW_H
#define NNM_ELEMENT_LAW_H

#include <stdbool.h>

#include "base/pool.h"
#include "nnm/nnm.h"

struct law;

/* The strains at an instant, and their rates in time. */
struct moment {
    const double *strain, *rate;
};

enum grip { GRIP_STUCK, GRIP_SLIPPING, GRIP_OPEN };

/* Carries a law's state over a short time, and sets the force at the end of it. */
typedef enum grip law_step(const struct law *law, struct moment from, struct moment to, double time,
                           double *state, double *force);

struct law {
    int width; /* strains that it reads */
    /* Sets force[width] and, unless it is NULL, slope[width][width] = ∂force/∂strain. For a law
     * that dissipates, this is the force at rest, once the strain has grown steadily from zero. */
    void (*evaluate)(const struct law *law, const double *strain, double *force, double *slope);
    const struct cycle_method *cycle; /* gives its force along a periodic strain */
    int degree;                       /* of a polynomial; 0 for any other law */
    double typical;                   /* a strain at which it bends; 0 if it has no scale */
    int kink_count;
    double *kinks; /* ascending strains at which it is not smooth */

    bool rises;        /* its slope is known never to be negative */
    bool conservative; /* the force has a potential */
    /* Over any two periodic strains, the difference of the forces does no negative work on that of
     * the strains. So it is with sliders under a fixed load, but with no nonlinear spring. */
    bool monotone;
    /* Whether σ(origin + y) − σ(origin) is odd in y; NULL if it never is, or nobody knows. A
     * piecewise-linear law is not asked, since its pieces tell. */
    bool (*is_odd_about)(const struct law *law, const double *origin);

    /* A law that dissipates has one of these two groups. */
    /* Sets the force that the rates add to `evaluate`'s. */
    enum grip (*drag)(const struct law *law, struct moment at, double *force);

    int states;
    void (*start)(const struct law *law, const double *strain, double *state); /* NULL: zeros */
    law_step *step;
    /* The slope for small motions about rest, with the sliders held. */
    void (*hold)(const struct law *law, const double *strain, double *slope);
    bool timeless; /* its force does not depend on how fast the strain goes */

    /* The kind's own. */
    int parameter_count;
    double *parameters;
    nnm_field_function *function;
    void *context;
};

/* `step` for any law. */
law_step law_advance;

static inline bool law_reads_rate(const struct law *law)
{
    return law->drag || (law->step && !law->timeless);
}

/* How many of the ascending `kinks` lie below `strain`: the number of the piece that holds it. */
int piece_at(const double *kinks, int count, double strain);

#endif
