/* The kinds of receptance, and the parts that they share. */
#ifndef NNM_RECEPTANCE_KINDS_H
#define NNM_RECEPTANCE_KINDS_H

#include "receptance/receptance.h"

extern const struct receptance_kind summed_receptance;  /* mode by mode */
extern const struct receptance_kind folded_receptance;  /* undamped cosines; see blocks.h */
extern const struct receptance_kind batched_receptance; /* the same for many ports */
extern const struct receptance_kind coupled_receptance; /* damping that is not diagonal */

/* The first part of a response: what the modes leave out follows the force and the excitation at
 * once. It gives the response the force's shape. */
void respond_statically(const struct receptance *receptance, const struct drive *drive,
                        struct response *response);

/* The same part of a block, and each term as an oscillator of its own. Returns the block's size. */
int start_block(const struct receptance *receptance, const struct drive *drive, int harmonic,
                double complex *block);

/* One harmonic of all the modes, in the receptance's own room, but for the terms. */
const double complex *coupled_motion(const struct receptance *receptance, const struct drive *drive,
                                     int harmonic);

/* Adds a mode's motion to all of the response but its strains. */
void add_modal_share(const struct receptance *receptance, int mode, struct series q,
                     struct response *response);

/* Adds the modes' response at up to LANES neighbouring harmonics that hold no tone. False, with
 * nothing added, if the panels do not serve them. */
bool tabulated_respond(const struct receptance *receptance, const struct drive *drive, int first,
                       int count, struct response *response);
bool tabulated_diagonal(const struct receptance *receptance, const struct drive *drive, int first,
                        int count, const struct signals *diagonal, double *bound);

void summed_block(const struct receptance *receptance, const struct drive *drive, int harmonic,
                  double complex *block);
double complex uncoupled_coefficient(const struct receptance *receptance, const struct drive *drive,
                                     int mode, int harmonic);
void uncoupled_diagonal(const struct receptance *receptance, const struct drive *drive,
                        const struct signals *diagonal, double *bound);

#endif
