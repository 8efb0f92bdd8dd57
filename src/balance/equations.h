/* Harmonic balance, condensed onto the springs, as a square system R(x) = 0.
 *
 *     x = [ strain coefficients | terms | scalars ]
 *
 * The scalars are 1/ω², which is η up to a constant factor and offset; 2ζ, for a mode with sines,
 * or the shift of an excitation; and a knob, if one is free. Their equations are the first goal,
 * the phase condition and the second goal. Unknowns and equations are scaled to be relative, so
 * that units drop out. */
#ifndef NNM_BALANCE_EQUATIONS_H
#define NNM_BALANCE_EQUATIONS_H

#include "balance/force.h"
#include "balance/problem.h"

enum goal_kind {
    GOAL_NONE,
    GOAL_ENERGY,
    GOAL_AMPLITUDE,
    GOAL_OMEGA,
    GOAL_TOUCH, /* a spring's strain just reaches one of its kinks */
    GOAL_PLANE, /* x stays on the plane through the guess that is normal to a direction */
};

struct goal {
    enum goal_kind kind;
    double value;
    int spring, kink;     /* of GOAL_TOUCH */
    struct mix direction; /* of GOAL_PLANE */
};

/* What picks one point out of the family. */
struct conditions {
    struct goal goal;
    enum knob knob;     /* KNOB_NONE, or the knob that the next two members are about */
    double knob_value;  /* where it is held, unless there is a second goal */
    struct goal second; /* frees the knob */
    double knob_scale;  /* a change of the free knob that counts as large */
    bool true_orbit;    /* without the guide's damping, though the guess may have it */
};

enum { MAX_SCALARS = 3, PHASE_ROW = 1, TAIL_FACTOR = 4 };

/* A trace of stiffness on the diagonal of a factored matrix leaves alone what nothing touches: a
 * floating structure, or a second mode of the same frequency. */
static const double DIAGONAL_TRACE = 1e-9;

struct equations {
    struct problem problem;
    const struct structure *structure;
    struct receptance receptance;
    struct force force;
    double *compliance;               /* c [ports] */
    double *softness, *relief;        /* at the present cutoff [ports] */
    double rest_epsilon, rest_energy; /* the energy of the rest state at the ε last asked for */

    /* Fixed for the length of an iteration. */
    struct resolution resolution;
    struct goal goals[MAX_SCALARS]; /* of each scalar equation; the phase condition is a plane */
    enum knob knob;
    int size, first_term, first_scalar, scalar_count;
    int zeta_at, shift_at, knob_at; /* in x, or −1 */
    bool moving;                    /* the origin of time is that of frame.h */
    double shifts[MAX_MIX];         /* of the guess's points */
    int term_count;
    struct term *terms;
    struct tuning start;
    double knob_scale;
    double *port_scale, *port_stiffness; /* [ports] */
    double *term_scale, *term_weight;    /* of the unknown, and on its equation */
    double *rows[MAX_SCALARS];           /* gradients of the scalar equations: exact for planes */
    double offsets[MAX_SCALARS];
    double *slack;         /* what KNOB_SLACK takes from the residual */
    double cutoff_ends[2]; /* 1/cutoff where that knob is 0 and 1 */

    /* At the x last evaluated. */
    struct tuning tuning;
    struct signals strain;
    struct signals anchor;    /* the force about which the structure's response is expanded */
    struct response response; /* to the anchor */
    double *residual;
    double *anchored; /* the residual if the force were the anchor */
    double kinetic, energy;
    double *columns[MAX_SCALARS]; /* ∂R/∂scalar, once linearised */

    /* At the x last probed for a derivative. */
    struct response probe;
    double probe_energy;

    double cost;        /* of an evaluation at the present resolution, in operations, roughly */
    double operations;  /* so far, factorisations included */
    double evaluations; /* so far */

    struct pool pool;   /* what depends on the structure alone */
    struct pool arrays; /* what grows with the harmonics */
    int capacity;       /* in harmonics */
    int most_unknowns;
    struct term *probe_terms;
    double *knob_force; /* ∂f/∂knob */
    double knob_excess;
    double *period_force;   /* ∂f/∂(1/ω²), if a force depends on the rate */
    double *observed_shift; /* room for one series */
    double *probe_x, *probe_strain, *probe_force, *samples, *work, *port_work;
};

/* False if memory runs out; release either way. */
bool equations_init(struct equations *equations, const struct problem *problem,
                    struct transforms *transforms);
void equations_release(struct equations *equations);

/* Makes room for a resolution, and sets `most_unknowns`. False if memory runs out. */
bool equations_reserve(struct equations *equations, struct resolution resolution);

/* Sets `port_stiffness`: how steep f gets at both ends of the strains' range. */
void equations_measure_stiffness(struct equations *equations, const struct point *like,
                                 double epsilon);

/* Chooses the unknowns and their scales for motions near a guess, and sets x to the guess. */
nnm_status equations_pose(struct equations *equations, const struct mix *guess,
                          const struct conditions *conditions, double *x);

/* A sum of points in the present unknowns. */
void equations_pack(const struct equations *equations, const struct mix *mix, double *x);

/* The same for the guess, whose first point sets the origin of time. */
void equations_pack_guess(struct equations *equations, const struct mix *guess, double *x);

/* Clears the means from a change of x if the structure floats: a drift that nothing resists says
 * nothing about which way a curve is going. */
void equations_ignore_drift(const struct equations *equations, double *change);

void equations_evaluate(struct equations *equations, const double *x, bool with_slopes);

/* The same, with the response expanded to first order about a force that is given in `anchor`. Off
 * the solution a stiff stop's own force is wild, and would spoil the derivatives by ω and of the
 * energy; so Newton's method carries the force along as an unknown of its own. */
void equations_evaluate_anchored(struct equations *equations, const double *x);

/* Whether the scalar equations hold. Near a pole a short step does not prove that they do. */
bool equations_meet_goals(const struct equations *equations, double tolerance);

/* The force of the guess, in the present shape. */
void equations_pack_force(const struct equations *equations, const struct mix *mix, double *room);

/* force = the springs' force to first order at x + step, for the x last linearised. */
void equations_predict_force(struct equations *equations, const double *step, double *force);

/* Prepares derivatives at the x last evaluated. */
void equations_linearise(struct equations *equations, const double *x);

/* Sets `probe_force` to the force's rate along the strains of a direction, and returns the
 * excess's. */
double equations_differentiate_springs(struct equations *equations, const double *direction);

/* product = ∂R/∂x · direction. Returns the step h for which `probe` holds x + h·direction. */
double equations_differentiate(struct equations *equations, const double *x,
                               const double *direction, double *product);

/* Sets `probe_force` to −s·∂f/∂s, by which the force changes as the softness is taken away, and
 * returns the same for the energy. */
double equations_harden(struct equations *equations);

/* product = the rate of R as the force changes by `probe_force`, which is used up, and the energy
 * by `energy_rate` besides. Returns the step of the difference, which changes the force by no more
 * than `reach`, relatively. */
double equations_differentiate_by_force(struct equations *equations, const double *x, double reach,
                                        double energy_rate, double *product);

/* The response to a force of 1 at every harmonic of two ports, or of one, with no excitation and
 * the terms at 0. It uses up the probe. */
const struct response *equations_respond_to_units(struct equations *equations, int port, int other);

/* The strain that a vector of unknowns stands for. */
struct signals equations_strain(const struct equations *equations, const double *x, double *room);

/* The motion last evaluated; NULL if memory runs out. */
struct point *equations_point(struct equations *equations);

/* Samples a series of the present resolution. The scan lasts until the next. */
struct scan equations_scan(struct equations *equations, struct series series);

/* Half the distance from the lowest to the highest value, and where those are. */
double equations_amplitude(struct equations *equations, struct series series,
                           struct extreme extremes[2]);

/* How far a strain goes past a spring's kink, relative to the kink; negative if it stops short. */
double equations_overshoot(struct equations *equations, const struct tuning *tuning,
                           const struct signals *strain, int spring, int kink);

static inline struct drive equations_drive(const struct equations *equations)
{
    return (struct drive){&equations->tuning,
                          &equations->anchor,
                          equations->compliance,
                          equations->term_count,
                          equations->terms,
                          equations->resolution.odd,
                          {equations->resolution.cutoff, equations->relief}};
}

#endif
