/* The largest forces and acceleration of a periodic motion, and its time in contact. */
#ifndef NNM_ORBIT_PEAKS_H
#define NNM_ORBIT_PEAKS_H

#include "balance/equations.h"
#include "orbit/crest.h"
#include "shooting/periodic.h"

/* The relative error that peaks are meant to be within. */
static const double PEAK_TOLERANCE = 1e-3;

struct peaks {
    struct crest force;        /* the largest of any spring */
    struct crest acceleration; /* at the observed place, a moving base's included */
    double *by_spring;         /* [springs] the magnitude of all its forces together */
    double *by_strain;         /* [ports] */
    double *contact;           /* [springs] the share of the period in which it bears a force */
};

/* Keeps its room from point to point. Set the first member, and the rest to zero. */
struct peak_finder {
    struct equations *equations; /* lend their receptance, FFT plans and room */
    struct peaks peaks;          /* of the last point */

    struct pool list_pool;
    double *strengths; /* [ports] of the forces' kinks */

    struct pool pool;
    int capacity; /* in harmonics */
    struct response response;
    double *samples, *work;
    struct crossing *crossings;
    struct force tail;

    struct pool grid_pool;
    size_t grid_capacity;
    double *grid;

    struct periodic *periodic; /* for orbits found by shooting */
    int shot_samples;          /* that the last of those needed */
};

/* NNM_OK or NNM_NO_MEMORY. What cannot be found is NaN. */
nnm_status peaks_find(struct peak_finder *finder, const struct point *point);
void peak_finder_release(struct peak_finder *finder);

/* Room for that many numbers, until the next call; NULL if memory runs out. */
double *peak_finder_grid(struct peak_finder *finder, size_t numbers);

/* The scan lasts until the next one. */
nnm_status peak_finder_scan(struct peak_finder *finder, const struct point *point,
                            struct series series, struct scan *scan);

/* spring_peaks.c */

/* Sets the springs' peaks along the strains w, which may have more harmonics than the point. */
nnm_status find_spring_peaks(struct peak_finder *finder, const struct point *point,
                             const struct signals *strain);

/* Whether its force is largest at an end of its strain's range. */
bool spring_is_monotone(const struct spring *spring);

/* |σ| of a spring of one port at its own strain z. */
double spring_magnitude(const struct springs *springs, const struct spring *spring, double z);

/* Sets a spring's peaks from σ [width][count], which is followed by room for one more row, and
 * returns the largest. `at` is as for `crest_of_samples`. */
struct crest peaks_from_samples(const struct peak_finder *finder, const struct spring *spring,
                                int count, double *force, int *at);

/* ringing.c */

/* The size of the observed acceleration in the modes above a harmonic, the point's last or later.
 */
double ringing_beyond(const struct peak_finder *finder, const struct point *point, int harmonic);

/* By how much of itself the tail just found would change, if its strain acted on the springs. */
double tail_feedback(const struct peak_finder *finder, const struct point *point);

/* shot_peaks.c */

nnm_status find_shot_peaks(struct peak_finder *finder, const struct point *point);

#endif
