/* The coarse shapes of a beam or a lumped model, which JSON carries for the report to animate. */
#ifndef NNM_RESULT_SKETCH_H
#define NNM_RESULT_SKETCH_H

/* A displacement is two of these digits, which count the levels from −scale to +scale. As numbers,
 * the shapes would be several times as large. */
#define SKETCH_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
enum { SKETCH_BASE = 64, SKETCH_ZERO = 2047 };

struct sketch_period {
    int row;
    double scale;
    const char *levels; /* [frames][stations][2] */
};

struct sketch_list {
    int count;
    const double *values;
};

/* A place is x along a beam, or else a DOF from 1. */
struct sketch {
    double length; /* of a beam, whose stations are equally spaced from end to end; else 0 */
    int stations;
    struct sketch_list supports; /* places */
    struct sketch_list stops;    /* pairs of a place and a displacement */
    int period_count;
    struct sketch_period *periods; /* by rising row */
};

#endif
