/* The limits that several parts of a path share, each with its reason. */
#ifndef NNM_PATH_LIMITS_H
#define NNM_PATH_LIMITS_H

/* Work is counted in operations, of which a core does about 1e10 a second. */

/* For one step or one search at a tolerance that was given: a fraction of a second, and so many
 * evaluations more that any one solve can finish, however large. */
static const double SEARCH_OPERATIONS = 2e9;
static const double SEARCH_EVALUATIONS = 2000;

/* With no tolerance given: for refining a point of a curve, so that a curve takes seconds. Finding
 * it at all may take SEARCH_FACTOR times that. The work goes up with the springs beyond a few;
 * in a wide model only with the root of their number. */
static const double POINT_OPERATIONS = 2e8;
static const double SEARCH_FACTOR = 12;
static const double FEW_SPRINGS = 4;

/* A sampled law or a wide model is dear to evaluate, so a search may take this many evaluations
 * besides. */
static const double DEAR_EVALUATIONS = 5000;

/* Likewise for the basis of a large model, which takes DOFs × vectors² to orthogonalise. */
static const double BASIS_OPERATIONS = 1e10;
static const double MOST_VECTORS = 500;

/* A point that stands alone may have the work of this many. */
static const double LONE_POINT = 30;

/* A traced curve has several times the points of a sweep, so each has this share of the work. */
static const double TRACED_POINT = 0.4;

/* The largest error of a row whose work was cut short. */
static const double ROUGHEST = 0.01;

/* Relative distances of a solution from its guess beyond which it may be another orbit: from a
 * guess on the same curve, from one at another resolution or value, and from one of another kind.
 */
static const double ON_CURVE = 0.05;
static const double NEARBY = 0.1;
static const double RELATED = 0.3;

/* An orbit this close to the trend is on the family that the trend leads to. */
static const double OTHER_FAMILY = 0.02;

/* An orbit is not the mode if the fundamental has less of its kinetic energy than this, unless that
 * alone is driven; or, without damping, if its frequency is further from the trend. */
static const double LEAST_SHARE = 1.0 / 3;
static const double FARTHEST_FROM_TREND = 0.1;

/* A damped mode's loops stray by up to a quarter. Beyond this an orbit is another mode's. */
static const double FARTHEST_DAMPED = 1.0 / 3;

/* A curve whose energy has changed by this factor, and whose axis now changes as less than this
 * power of the energy, has levelled off. */
static const double ENERGY_SPAN = 1e12;
static const double LEVEL_SLOPE = 1e-4;

/* A curve whose ω² has fallen by this factor nears a separatrix, or sinks into backlash. */
static const double SLOWEST = 1e-8;

#endif
