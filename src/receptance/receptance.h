/* G_k: the linear structure's periodic response to the springs' force. */
#ifndef NNM_RECEPTANCE_RECEPTANCE_H
#define NNM_RECEPTANCE_RECEPTANCE_H

#include "linear/damping.h"
#include "receptance/blocks.h"
#include "receptance/drive.h"
#include "receptance/panels.h"

enum { LANES = 16 }; /* harmonics in a band */

struct response {
    struct signals strain;
    struct signals observed;
    double *inertia;           /* Σ_j |q_jk|² for each harmonic */
    double complex *imbalance; /* of each term's own equation */
    /* NULL, or zeros that become q, dq/dθ and d²q/dθ² at θ = 0 [3][modes]; not by the folded kind.
     */
    double *state;
    double *work; /* room for one series */
    double *rows; /* room for a band of each port's force and strain, or for the modes' motion */
    struct harmonic_law *laws; /* of each harmonic, in the batched kind */
    double complex *coupled;   /* the modes' motion, where damping couples them */
};

struct receptance;

/* One way to compute G_k. */
struct receptance_kind {
    void (*respond)(const struct receptance *receptance, const struct drive *drive,
                    struct response *response);
    /* One coefficient of a mode that is no term at that harmonic. */
    double complex (*coefficient)(const struct receptance *receptance, const struct drive *drive,
                                  int mode, int harmonic);
    /* The square matrix, by rows, that takes one harmonic's forces and terms to its strains,
     * negated, and its imbalances. Without terms it is G_k − c. */
    void (*block)(const struct receptance *receptance, const struct drive *drive, int harmonic,
                  double complex *block);
    /* The diagonal of G_k − c for all k, to precondition by, and in `bound` [ports][H + 1] the same
     * sum without cancellation. */
    void (*diagonal)(const struct receptance *receptance, const struct drive *drive,
                     const struct signals *diagonal, double *bound);
    /* The operations that a response takes, roughly. */
    double (*cost)(const struct receptance *receptance, int harmonics);
};

/* What acts on the structure besides the springs. */
struct surroundings {
    const struct modal_damping *damping; /* or NULL */
    bool loaded;                         /* by the model's excitation */
    bool drives_overtones;               /* ζ acts on every harmonic, not on the lead alone */
};

struct receptance {
    const struct receptance_kind *kind;
    const nnm_model *model;
    const struct basis *basis;
    int mode, observed;      /* the chosen ones */
    double *observed_shapes; /* [modes] */
    struct surroundings surroundings;
    int tone_count; /* 0 unless it is loaded */
    const struct tone *tones;
    bool many;     /* ports */
    bool flexible; /* the basis leaves some flexibility out */
    int active_count;
    int *active; /* the modes that the springs or the excitation can move, and the chosen one */

    struct blocks blocks;    /* of the folded kind, once reserved */
    struct panels panels;    /* of the summed kind, likewise */
    double complex *scratch; /* of the coupled kind */
    int *pivots;
};

/* Ready for any force. `mode` stays active though nothing may be coupled to it. Check the pool
 * afterwards. */
void receptance_init(struct receptance *receptance, struct pool *pool,
                     const struct structure *structure, int mode, struct surroundings surroundings);

/* Observes another DOF or place; not once it has `blocks` or `panels`. */
void receptance_observe(struct receptance *receptance, int dof);

/* Takes the quickest kind for forces with that many parts. Cosines alone at few ports need
 * `blocks`. */
void receptance_choose(struct receptance *receptance, int parts);

/* Takes room for any resolution up to `harmonics` with sines. Check the pool afterwards. */
void response_init(struct response *response, struct pool *pool,
                   const struct receptance *receptance, int harmonics);

/* What is observed of a mode, and of the static shape of a unit force at a port. */
static inline double observed_shape(const struct receptance *receptance, size_t mode)
{
    return receptance->observed_shapes[mode];
}

static inline double observed_static_shape(const struct receptance *receptance, size_t port)
{
    const struct basis *basis = receptance->basis;
    return model_displacement(receptance->model, receptance->observed,
                              basis->static_shape + port * basis->dofs);
}

static inline void receptance_respond(const struct receptance *receptance,
                                      const struct drive *drive, struct response *response)
{
    receptance->kind->respond(receptance, drive, response);
}

/* The mean kinetic energy. */
double response_kinetic(const struct response *response, double omega2);

/* One coefficient of the force on a mode, and of its coordinate. */
double complex receptance_force(const struct receptance *receptance, const struct drive *drive,
                                int mode, int harmonic);
double complex receptance_coefficient(const struct receptance *receptance,
                                      const struct drive *drive, int mode, int harmonic);

/* q [modes]: one harmonic of every coordinate. */
void receptance_motion(const struct receptance *receptance, const struct drive *drive, int harmonic,
                       double complex *q);

/* The mode with the most motion in a harmonic. */
int receptance_main_mode(const struct receptance *receptance, const struct drive *drive,
                         int harmonic);

/* A port's receptance at the imaginary frequency iΩ: the size of G near Ω, without its poles. */
double receptance_level(const struct receptance *receptance, int port, double frequency);

/* The modes' shares of that, summed with a weight that is 0 up to Ω, peaks at 1/54, and falls to 0
 * again for those that only yield statically, or that are heavily damped. */
double receptance_share_above(const struct receptance *receptance, int port, double frequency);

#endif
