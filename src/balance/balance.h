/* Solving the harmonic-balance equations for one point, from a guess. */
#ifndef NNM_BALANCE_BALANCE_H
#define NNM_BALANCE_BALANCE_H

#include "balance/estimator.h"
#include "balance/held.h"
#include "base/anderson.h"

/* The equations' count of operations may reach `limit`, and so many evaluations more. */
struct allowance {
    double limit, evaluations;
};

/* Functions of this folder return NNM_OK, NNM_NOT_CONVERGED, NNM_NO_MEMORY or NNM_CANCELLED, with
 * no message. */
struct balance {
    struct equations equations;
    struct estimator estimator;
    struct held held;
    enum method method;
    bool plain;
    double lambda;
    int depth; /* of GMRES */
    struct progress progress;
    double heard_at;   /* the count of operations at the last report */
    nnm_status halted; /* NNM_OK, or why every attempt now fails at once */

    struct effort effort; /* counts go on until a caller clears them */
    struct allowance allowed;
    double posed_at;    /* their count when the last attempt began */
    int failures, rest; /* the estimator's recent failures, and attempts that it now sits out */

    struct pool pool;
    int capacity; /* in unknowns */
    struct anderson anderson;
    double *x, *guess, *step, *trial, *krylov;
    struct force tail; /* the force beyond the harmonics in use */
    struct pool tail_pool;
    size_t tail_capacity;
    double *tail_numbers;
};

struct attempt {
    struct mix guess;
    struct conditions conditions;
    struct resolution resolution;
    double tolerance; /* on the unknowns, relative */
    bool persistent;  /* there is no shorter step to fall back on, so try for longer */
    bool cautious; /* Newton first, where allowed: it keeps to the nearest of several solutions */
};

/* False if memory runs out; release either way. */
bool balance_init(struct balance *balance, const struct problem *problem,
                  const struct nnm_options *options, struct transforms *transforms);
bool balance_init_like(struct balance *balance, const struct balance *other,
                       struct transforms *transforms, struct progress progress);
void balance_release(struct balance *balance);

/* Allows that many more operations and evaluations. Once they are used up every attempt fails at
 * once, so that no search for a point, however it nests, can run on for long. */
void balance_allow(struct balance *balance, double operations, double evaluations);
bool balance_is_exhausted(const struct balance *balance);

/* Asks the caller, if a solve has gone on for long, whether to go on. */
bool balance_is_halted(struct balance *balance);

/* The estimator iteration, then Newton's if that fails, as the method allows. Until the next
 * attempt the equations stay at the solution. */
nnm_status balance_solve(struct balance *balance, const struct attempt *attempt,
                         struct point **point);

/* Unknowns whose Jacobian takes a hundredth of a second to factor. */
enum { LARGEST_WALK = 700 };

/* From a guess that has the guide's damping, follows the solution through all its turns as that is
 * taken away, and gives a point with next to none. The goal is held, and the Jacobian factored. */
nnm_status balance_descend(struct balance *balance, const struct attempt *attempt,
                           struct point **point);

/* From one point with softer stops or fewer harmonics, follows the solution through all its turns
 * to the attempt's. It can if no knob is free, and the Jacobian is small enough to factor. */
bool balance_can_tighten(const struct balance *balance, const struct attempt *attempt);
nnm_status balance_tighten(struct balance *balance, const struct attempt *attempt,
                           struct point **point);

struct stride {
    double along;    /* the most that it may change the frequency, relatively */
    double step;     /* to begin with */
    int orientation; /* as in walker.h; 0 to go the way of the plane's normal */
    bool careful;    /* it takes short steps */
};

/* From a solution whose goal is a plane, follows its curve for a stride, with the Jacobian
 * factored. Sets the step and the orientation for the next. */
nnm_status balance_stride(struct balance *balance, const struct attempt *attempt,
                          struct stride *stride, struct point **point);

/* The relative distance of the last solution from its guess, and from a sum of points. */
double balance_correction(const struct balance *balance);
double balance_distance(struct balance *balance, const struct mix *mix);

/* A point that moves in one linear mode alone, about a position in which each rigid-body mode is
 * shifted by `drift` times the amplitude. NULL if memory runs out. */
struct point *balance_linear_point(const struct balance *balance, int mode, double omega2,
                                   double energy, const double *drift);

/* The structure's linear response to the excitation. NULL if memory runs out. */
struct point *balance_linear_response(struct balance *balance, double omega, double level);

/* The last solution, moved by `distance` in the direction in which its equations are most nearly
 * singular: at a bifurcation, towards the branch that is born there. */
nnm_status balance_side_step(struct balance *balance, double distance, struct point **point);

/* Sets up the equations for an attempt, and sets `guess` and `x`. */
nnm_status balance_pose(struct balance *balance, const struct attempt *attempt);

/* The two iterations, from balance->guess. The first needs the equations evaluated there. */
nnm_status iterate_estimator(struct balance *balance, const struct attempt *attempt);
nnm_status iterate_newton(struct balance *balance, const struct attempt *attempt);

/* Solves ∂R/∂x · solution = right at balance->x, preconditioned by the estimator as it stands.
 * Returns the factor by which the residual shrank. */
double solve_linearised(struct balance *balance, const double *right, double reduction,
                        double *solution);

#endif
