/* The linear structure as the springs see it: modes of (K + BᵀDB, M), and the flexibility that
 * they leave out. Under forces −f at the ports and a load, in harmonic motion at Ω,
 *
 *     (ω_j² − Ω²) q_j = modal_load_j − strain_jᵀ f
 *     y = Σ strain_j q_j − flexibility·f + load_strain − load_offset
 *     u = Σ shape_j q_j − static_shapeᵀ f + load_shape
 *
 * A basis never changes once built, and is shared by counting references. */
#ifndef NNM_LINEAR_BASIS_H
#define NNM_LINEAR_BASIS_H

#include <stdatomic.h>

#include "model/model.h"

struct basis {
    atomic_int references;
    struct pool pool;
    int dofs, ports, modes;
    int rigid; /* the first modes, whose ω² is exactly 0 */
    int exact; /* the first modes, which are true ones with none missing; the rest are Ritz pairs */
    double
        trusted_omega; /* the receptance holds up to here; INFINITY only if all modes are exact */
    /* The modes above that have no Ritz pairs, and follow as they would at Ω² = −shift. If no
     * frequency was asked for, `flexibility` and `static_shape` are then NULL. */
    bool truncated;
    double shift;
    double rigid_error; /* of the rigid modes' shapes, relative, from the rounding of K */
    double rigid_omega2, least_pivot; /* as in struct spectrum */
    int suspects;
    int empty_rows, mechanisms; /* that were held */

    double *omega2; /* [modes], ascending */
    /* [modes][ports] Bφ_j. Modes of one frequency are rotated so that these are orthogonal, largest
     * first, and a strain that is mere rounding (a spring at a node) is exactly 0. */
    double *strain;
    double *shape;        /* [modes][dofs], of unit modal mass */
    double *flexibility;  /* [ports][ports]; exactly 0 if no spring bears on what is left out */
    double *static_shape; /* [ports][dofs] */

    /* For each of the model's loads; NULL where the model has none. */
    double *modal_load[LOADS];  /* [modes] */
    double *load_strain[LOADS]; /* [ports] */
    double *load_shape[LOADS];  /* [dofs] */
    double *load_offset[LOADS]; /* [ports] */
};

struct basis *basis_retain(struct basis *basis);
void basis_free(struct basis *basis);

#endif
