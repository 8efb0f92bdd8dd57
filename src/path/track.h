/* Telling whether a curve has come to where one has been before. Each point is reduced to a few
 * numbers, its *signature*, which a mirror image leaves alone, and for free motion a shift in time.
 */
#ifndef NNM_PATH_TRACK_H
#define NNM_PATH_TRACK_H

#include "path/curve.h"

enum { SIGNATURE = 6 };

/* The signatures of a curve's stations. */
struct track {
    int count;
    double (*signatures)[SIGNATURE];
    bool stalled; /* another trace may get further along the same curve */
};

nnm_status sign(struct equations *equations, const struct point *point,
                double signature[SIGNATURE]);

struct repeat {
    int sense; /* 1 if the step was taken the same way, −1 if the other; 0 if there is none */
    int step;
};

/* The first step that the last station lies on. */
struct repeat track_repeats(struct track track, bool either_way);

/* Whether the last step passes the first station, the way that the first step went. */
bool track_closes(struct track track);

/* Whether a signature lies on the track, as far as two traces of one curve may differ. */
bool track_holds(struct track track, const double signature[SIGNATURE]);

#endif
