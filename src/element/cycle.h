/* A spring's force f along a periodic strain, and the derivative of that, as Fourier series.
 *
 * A spring of one port may be softened, by a linear spring of compliance s in series with it. Its
 * own strain is then z, and the structure's is y = z + s·blend·ε·g(z).
 *
 * A spring on a massless DOF puts a kink into y, and a series for that converges slowly. So a
 * method may take the whole of f in series with a compliance c. The strain that it is given is w =
 * y + c·f(y), which is smoother; in w the slope is f′/(1 + c·f′) and the potential V + c·f²/2.
 * Where w does not rise with z the force is NaN. */
#ifndef NNM_ELEMENT_CYCLE_H
#define NNM_ELEMENT_CYCLE_H

#include "element/springs.h"
#include "fourier/scan.h"

/* What makes f of the centred law g: f = blend·(ε·g(z) − D·y + (ε − ε₀)·σ(γ₀)). The factors stay
 * apart so that f is exactly zero where the law is the one that was linearised. */
struct cycle_setting {
    const struct springs *springs;
    double epsilon, blend;
    double rest_epsilon;      /* ε₀ */
    const double *stiffness;  /* D [entries] */
    const double *compliance; /* c [ports]; 0 unless the method `bears` it */
    const double *softness;   /* s [ports]; 0 for a law of several ports */
    double omega;             /* dθ/dt */
};

/* y − z for each unit of g(z). */
static inline double cycle_give(const struct cycle_setting *setting, const struct spring *spring)
{
    return setting->softness[spring->port] * setting->blend * setting->epsilon;
}

/* A slider stays where the strain left it at an earlier angle, so there δf =
 * gain·shape(θ)·δw(angle).
 */
struct memory {
    double angle, gain;
    struct series shape;
    double load; /* the force that has stayed from there, as a mean over the period */
};

/* A slope forgets any more. Newton's method then converges more slowly, to the same solution. */
enum { MOST_MEMORIES = 32 };

/* From this angle on, a piecewise-linear law has this slope, which is `rise` more than before. */
struct change {
    double angle, slope, rise;
};

enum { MOST_CHANGES = 128 };

/* One entry of ∂f/∂w along the motion. */
struct slope {
    bool uniform;           /* constant over the period; then `samples` is not set */
    double least, greatest; /* that the law has; for a sampled law, along this motion */
    double *samples;        /* of the series, on the grid `exact` */
    struct series series;   /* up to the harmonics of strain and force together */
    /* For a law that reads the rate: ∂f/∂(dw/dθ), likewise. Else the samples are NULL. */
    double *rate_samples;
    struct series rate;
    /* The part of f whose work on a change of the strain is not stored; `re` is NULL if that is not
     * known. */
    struct series unstored;
    double forgotten; /* of the mean slope, by a shift of the mean strain, besides the memories */
    int memory_count;
    struct memory *memories; /* [MOST_MEMORIES], in the spring's own room */
    /* The first at 0, the others in no order, over a period or over the half of it that tells all.
     * There are none if the law is not piecewise linear, or has more than MOST_CHANGES. */
    int change_count;
    struct change *changes;
    bool halved;
};

/* The mean force's answer to a shift of the mean strain. */
double slope_of_mean(const struct slope *slope);

/* Where the results go, and room to work in. A method writes its own spring's part of each. */
struct cycle {
    struct signals value; /* f */
    double *aliasing;     /* [ports] a bound on the error of the coefficients */
    struct slope *slopes; /* [entries] */
    double (*shares)[2];  /* [ports] of the period, slipping and open, at a spring's first port */
    double **rooms;       /* [ports] a spring's own, which lasts until it is next evaluated */
    double *scratch;      /* shared by all */

    struct transform *exact;                /* for piecewise-linear laws, and all slopes */
    struct transform *half;                 /* of `exact`, if the harmonics are odd; or NULL */
    struct transform *dense;                /* for the others */
    size_t stride;                          /* between rows of samples */
    double *strain_samples, *force_samples; /* [widest law][stride] */
    double *spare_samples;                  /* [2][stride] */
    double *work;                           /* [stride] */
    struct crossing *crossings;             /* [2·stride] */
    struct piece *pieces;                   /* [most kinks + 1] */
    double *kinks;                          /* [most kinks] */
};

/* A way to find them. It keeps nothing that depends on the setting, but for the slopes. */
struct cycle_method {
    bool piecewise_linear; /* it takes laws that are straight between their kinks, as pieces */
    bool free_slopes;      /* `evaluate` sets the slopes whether they are asked for or not */
    bool rates;            /* its slopes have a `rate` */
    double surcharge;      /* operations for each sample, beyond those of a law that is sampled */

    /* The size of the grid `dense` that it needs at least; NULL if it does not use that grid. */
    int (*samples)(const struct spring *spring, int strain_harmonics, int force_harmonics);

    /* Sets how many numbers of `rooms` and of `scratch` it needs; NULL if none. */
    void (*room)(const struct spring *spring, size_t stride, size_t *own, size_t *shared);

    /* Sets f, its aliasing and its slopes. Returns the mean of (the potential in w) − f·w/2.
     * Unless slopes are asked for, the aliasing may stay as it was too. */
    double (*evaluate)(const struct cycle *cycle, const struct cycle_setting *setting,
                       const struct spring *spring, const struct signals *strain, bool with_slopes);

    /* change = ∂f/∂w · direction, at the strain last evaluated with slopes. */
    void (*differentiate)(const struct cycle *cycle, const struct spring *spring,
                          const struct signals *direction, const struct signals *change);

    /* w at one of the spring's kinks, and z where its first port is at w. NULL if w is z. */
    double (*kink)(const struct cycle_setting *setting, const struct spring *spring, int kink);
    double (*strain)(const struct cycle_setting *setting, const struct spring *spring, double w);

    /* z at the samples of a period, for a softened law whose z depends on the way that w has come.
     * NULL if a law with a state cannot be softened. */
    void (*loop_strain)(const struct cycle_setting *setting, const struct spring *spring, int size,
                        const double *w, double *z);

    /* Whether w rises with y at every strain, for this c; NULL if it takes no c. */
    bool (*bears)(const struct cycle_setting *setting, const struct spring *spring,
                  double compliance);
};

extern const struct cycle_method piecewise_cycle; /* exact; one port */
extern const struct cycle_method sampled_cycle;   /* for any law with a potential */
extern const struct cycle_method dragged_cycle;   /* for one with a `drag` besides */
extern const struct cycle_method marched_cycle;   /* for any law with a state */

/* Members of those that others share. */
void dragged_room(const struct spring *spring, size_t stride, size_t *own, size_t *shared);
int sampled_size(const struct spring *spring, int strain_harmonics, int force_harmonics);
double sampled_kink(const struct cycle_setting *setting, const struct spring *spring, int kink);
double sampled_strain(const struct cycle_setting *setting, const struct spring *spring, double w);

/* The samples of a series' derivative in θ. */
void cycle_rate_samples(struct transform *transform, struct series series, double *work,
                        double *samples);

/* Scans a strain into `strain_samples`, over half a period if that tells all. */
struct scan cycle_scan(const struct cycle *cycle, struct series strain);

/* From the grid `exact`, or from its first half if there is a transform for that. */
void cycle_to_series(const struct cycle *cycle, const double *samples, struct series series);

/* `differentiate` for a force that its slopes describe. */
void cycle_multiply_slopes(const struct cycle *cycle, const struct spring *spring,
                           const struct signals *direction, const struct signals *change);

#endif
