/* A mode's trend from the time domain, with nothing of nnm's but the bare beam's linear modes. As
 * in a shaker test, a force is kept in phase with the velocity, while the energy rises in steps. */
#ifndef NNM_TESTS_CAMPAIGN_MARCHING_H
#define NNM_TESTS_CAMPAIGN_MARCHING_H

#include "campaign/structures.h"

enum { MARCHED_MODES = 10, MOST_LEVELS = 200 };

/* An undamped row may be 10% from nnm's trend, which may be a few percent from the marched one. */
#define OFF_MODE 0.15

/* At unit modal mass. */
struct modal_model {
    int count;
    double omega[MARCHED_MODES];
    double at_contact[MOST_CONTACTS][MARCHED_MODES];
    double at_force[MARCHED_MODES];
    double stiffness[MOST_CONTACTS]; /* in series with the modes that are left out */
    double start[MARCHED_MODES];     /* the mode asked for; of twins, the one at the stop */
    /* With every contact closed: the frequency of that mode, and of the one below it or 0. Neither
     * mode is ever faster. */
    double ceiling, lower_ceiling;
};

struct trend {
    double floor; /* the linear frequency, unless a slider may lower it */
    double ceiling, lower_ceiling;
    int count;
    double energy[2 * MOST_LEVELS], omega[2 * MOST_LEVELS];
};

struct modal_model modal_model_of(const struct design *design);

/* The trend ends where the motion leaves the mode, as an unstable one does. */
struct trend march(const struct design *design, const struct modal_model *model, double lowest,
                   double highest);

/* How far, relatively, ω is from the trend's at any energy within a factor of 2; NaN beyond its
 * end. A shaker cannot hold a mode that is unstable, and may sink to the one below. So a motion
 * that is too fast for that one is held only to its own ceiling, where the marched one is not. */
double distance_from(const struct trend *trend, double energy, double omega);

#endif
