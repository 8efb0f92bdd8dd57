/* From the series that a saved result keeps back to a point. */
#ifndef NNM_ORBIT_RESTORE_H
#define NNM_ORBIT_RESTORE_H

#include "balance/equations.h"
#include "result/storage.h"

/* A guess that is as good as the file. NNM_BAD_INPUT if the file lacks some spring's series. Its
 * kinetic energy is not positive if the forces do not fix the motion, as in a linear mode. Series
 * that were saved with fewer `harmonics` than the point had are filled up with zeros. */
nnm_status restore_point(struct equations *equations, const struct stored_orbit *stored,
                         struct tuning tuning, int harmonics, double cutoff, struct point **point);

/* Gives a guess the harmonics from `first` on of a point nearby, as far as that has them. */
void borrow_harmonics(struct point *guess, int first, const struct point *lender);

#endif
