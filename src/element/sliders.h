/* Sliders side by side on one tangential strain, each behind its own spring. They may be pressed by
 * a contact, whose strain is then the law's first. A law of this sort has one as its `context`. */
#ifndef NNM_ELEMENT_SLIDERS_H
#define NNM_ELEMENT_SLIDERS_H

#include "element/cycle.h"

struct sliders {
    int count;
    double *stiffness;
    double *reach; /* how far each spring stretches before it slips, if they are not pressed;
                    * ascending */

    /* One contact for each side, which is ±1, with the depth side·γ − gap and a slider of its own.
     */
    int contacts;
    double sides[2];
    double gap, normal_stiffness;
    double ratio; /* reach over depth */
};

/* Exact: it locates where each slider sticks and slips. */
extern const struct cycle_method slider_cycle;

/* For a contact with two tangents, which has no such closed form. */
extern const struct cycle_method towed_cycle;

/* Makes a law of sliders that are not pressed, and returns them for their numbers to be set. NULL
 * if memory runs out. */
struct sliders *bank_new(struct law *law, int count, struct pool *pool);

/* Those sliders behind a linear spring, y = z + give·σ(z), act as other sliders do. `room` takes
 * their numbers, twice their count. */
struct sliders bank_soften(const struct sliders *bank, double give, double *room);

/* The `loop_strain` of such sliders. */
void bank_loop_strain(const struct cycle_setting *setting, const struct spring *spring, int size,
                      const double *w, double *z);

#endif
