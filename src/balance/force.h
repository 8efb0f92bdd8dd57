/* The springs' force f along a periodic strain, by alternating between frequency and time.
 *
 * A spring on a massless DOF puts a kink into its own strain, and a series for that converges
 * slowly. So each piecewise-linear spring is taken in series with the compliance c that the basis
 * leaves out at its port. Its strain here is w = y + c·f(y), which is smoother, and in which the
 * law is still piecewise linear. */
#ifndef NNM_BALANCE_FORCE_H
#define NNM_BALANCE_FORCE_H

#include "balance/point.h"
#include "fourier/scan.h"
#include "linear/structure.h"

/* One entry of ∂f/∂y along the motion. */
struct slope {
    bool uniform;           /* constant over the period; then `samples` is not set */
    double least, greatest; /* that the law has; for a sampled law, along this motion */
    double *samples;        /* of the series, on the grid `exact` */
    struct series series;   /* up to the harmonics of strain and force together */
};

struct force {
    const struct structure *structure;
    const double *compliance; /* c [ports] */
    struct transforms *transforms;

    int strain_harmonics;
    struct signals value; /* f */
    /* The mean of V(y) − f·y/2, for the potential V of f. By the virial theorem an orbit's energy
     * is this plus twice its mean kinetic energy. */
    double excess;
    double *aliasing;     /* a bound on the error of each port's coefficients */
    struct slope *slopes; /* [entries] */
    bool has_slopes;

    struct pool pool;
    size_t capacity;
    struct transform *exact;                /* for piecewise-linear laws, and all slopes */
    struct transform *dense;                /* for the others */
    size_t stride;                          /* between rows of samples */
    double *strain_samples, *force_samples; /* [widest law][stride] */
    double *spare_samples;
    double *work;
    struct crossing *crossings;
    struct piece *pieces;
    double *kinks;
};

/* Sets c for each port. */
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

/* The two ways to evaluate one spring. Each sets its rows of `value` and its slopes, and returns
 * its share of `excess`. */
double force_of_piecewise(struct force *force, const struct spring *spring,
                          const struct tuning *tuning, const struct signals *strain);
double force_of_sampled(struct force *force, const struct spring *spring,
                        const struct tuning *tuning, const struct signals *strain,
                        bool with_slopes);

/* Kink `kink` of a spring, as a level of its strain w. */
double force_kink(const struct force *force, const struct spring *spring,
                  const struct tuning *tuning, int kink);

/* The strains y at one instant. `work` holds 2(H + 1) numbers. */
void force_strains_at(const struct force *force, const struct tuning *tuning,
                      const struct signals *strain, double angle, double *work, double *y);

#endif
