/* The undamped receptance, a block of harmonics at a time. Only the modes near a block's
 * frequencies are summed one by one. All others together are smooth there, and are kept as a power
 * series in Ω², so that the cost of a harmonic hardly grows with the number of modes. */
#ifndef NNM_RECEPTANCE_BLOCKS_H
#define NNM_RECEPTANCE_BLOCKS_H

#include "base/pool.h"
#include "fourier/series.h"

struct receptance;

/* Block b holds the harmonics from b·BLOCK + 1 on. */
enum { BLOCK = 32 };

struct block {
    int first;                /* harmonic */
    int near_first, near_end; /* in the receptance's active modes */
    bool has_far;
    int terms;             /* of the series that matter */
    double centre, radius; /* of the Ω² for which it holds */
    double *series;        /* [ports + 1][ports][terms]; the last row is the observed DOF's */
};

struct blocks {
    const struct receptance *receptance;
    struct block *block;
    double *statics;          /* the elastic modes' receptance at Ω = 0 [ports + 1][ports] */
    double *forces, *strains; /* work space [ports][BLOCK] */
};

/* Takes room for harmonics up to `harmonics`. Check the pool afterwards. */
void blocks_init(struct blocks *blocks, struct pool *pool, const struct receptance *receptance,
                 int harmonics);

/* The block that holds a harmonic from 1 up, made anew if ω has moved too far. */
const struct block *blocks_at(const struct blocks *blocks, int harmonic, double omega2);

/* The far modes' receptance from a port to another, or with `to` = ports to the observed DOF, and
 * its derivative by Ω², at each harmonic of the block. */
void block_far_gain(const struct blocks *blocks, const struct block *block, int to, int from,
                    double omega2, double gain[BLOCK], double slope[BLOCK]);

/* One entry, `to`·ports + `from`, at one Ω². */
double block_far_gain_at(const struct block *block, int entry, double frequency2);

/* Copies a block's part of each cosine or sine series to rows [count][BLOCK], padded with zeros. */
void block_load(const struct block *block, const struct signals *signals, int part, double *rows);

#endif
