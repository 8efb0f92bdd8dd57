/* The force f of all the springs along a periodic strain, each by its own element's method. With a
 * compliance c at a port, the strain there is w = y + c·f(y): see element/cycle.h. */
#ifndef NNM_BALANCE_FORCE_H
#define NNM_BALANCE_FORCE_H

#include "balance/point.h"
#include "element/cycle.h"
#include "linear/structure.h"

struct force {
    const struct structure *structure;
    const double *compliance, *softness; /* c and s [ports] */
    struct transforms *transforms;
    double lag; /* f includes −lag·D·ẏ; see linear/damping.h */

    int strain_harmonics;
    double omega;
    struct signals value; /* f */
    /* The mean of V − f·w/2, for the potential V of f in w. By the virial theorem an orbit's energy
     * is this plus twice its mean kinetic energy. */
    double excess;
    double *aliasing;     /* a bound on the error of each port's coefficients */
    struct slope *slopes; /* [entries] */
    bool has_slopes;
    double (*shares)[2]; /* as in struct cycle */

    double *excesses; /* [springs] */

    struct pool pool;
    size_t capacity;
    struct transform *exact, *dense;
    double **rooms;
    int workers;
    struct cycle *cycles;      /* [workers] each with its own room to work in */
    struct transforms *copies; /* [workers] for all but the first */
};

/* Sets c to what the basis leaves out at each port whose spring is known to bear it, else 0. */
void force_compliance(const struct structure *structure, double *compliance);

/* Makes room for strains at `resolution`, and forces of `harmonics`. False if memory runs out. */
bool force_prepare(struct force *force, struct resolution resolution, int harmonics);
void force_release(struct force *force);

/* Slopes come free with piecewise-linear laws; for others they are found only if asked for. */
void force_evaluate(struct force *force, const struct tuning *tuning, const struct signals *strain,
                    bool with_slopes);

/* change = ∂f/∂y · direction, at the strain last evaluated with slopes. */
void force_differentiate(struct force *force, const struct signals *direction,
                         const struct signals *change);

/* sum += factor · D·dy/dθ, at one port or at all. */
void add_lag_at(const struct structure *structure, int port, double factor,
                const struct signals *strain, struct series sum);
void add_lag(const struct structure *structure, double factor, const struct signals *strain,
             const struct signals *sum);

struct cycle_setting force_setting(const struct force *force, const struct tuning *tuning);

/* Kink `kink` of a spring, as a level of its strain w. */
double force_kink(const struct force *force, const struct spring *spring,
                  const struct tuning *tuning, int kink);

/* The springs' own strains z at one instant. `work` holds 2(H + 1) numbers. */
void force_strains_at(const struct force *force, const struct tuning *tuning,
                      const struct signals *strain, double angle, double *work, double *y);

#endif
