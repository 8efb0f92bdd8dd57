/* The linear problem that a basis is built for: K + BᵀDB and M. */
#ifndef NNM_LINEAR_TANGENT_H
#define NNM_LINEAR_TANGENT_H

#include "base/parallel.h"
#include "element/springs.h"
#include "linear/basis.h"
#include "linear/spectrum.h"
#include "model/model.h"

/* Motions with neither mass nor stiffness: empty rows, and the hourglass modes of elements with
 * reduced integration. Each is held at one DOF, which changes no frequency, and then taken out of
 * the shapes. All zero is none. */
struct mechanisms {
    int empty_rows, count;
    double *grounding; /* [dofs] the stiffness that holds them */
    double *shapes;    /* [count][dofs], orthonormal */
};

/* Above this many ports a model is wide: a Krylov space from each of them, or a rest state
 * condensed onto them, would cost more than the whole mesh does. */
enum { NARROW_PORTS = 64 };

static inline bool is_wide(const nnm_model *model)
{
    return model->port_count > NARROW_PORTS;
}

struct tangent {
    const nnm_model *model;
    const struct springs *springs; /* for the places of D's entries */
    const double *slope;           /* D [springs->entries] */
    const double *weight;          /* [ports] stiffnesses that make strains comparable */
    const struct mechanisms *mechanisms;
    int threads; /* that the caller allows; 0 is 1 */
};

/* Two, if the model is large enough to repay a thread, and BLAS has none of its own. */
static inline int tangent_threads(const struct tangent *tangent)
{
    enum { LARGE = 5000 };
    return tangent->threads > 1 && tangent->model->dofs >= LARGE && parallel_workers() == 1 ? 2 : 1;
}

/* The steepest slope of each port's law: of its pieces, or else near the origin and near its
 * typical strain. A law with no scale of its own gets its slope at strain 1. */
void nominal_stiffness(const struct springs *springs, double *stiffness);

/* These call `add` for each term of a symmetric matrix, in the upper triangle at least. */
typedef void term_function(int row, int column, double value, void *context);
void matrix_terms(const struct matrix *matrix, double factor, term_function *add, void *context);

/* BᵀDB, in both triangles. Of a D that differences left unsymmetric, the symmetric part. */
void tangent_spring_terms(const struct tangent *tangent, term_function *add, void *context);

/* K + BᵀDB + σM */
void tangent_terms(const struct tangent *tangent, double shift, term_function *add, void *context);

/* The diagonal [dofs] of K + BᵀDB. */
void tangent_diagonal(const struct tangent *tangent, double *diagonal);

/* The geometric mean of the DOFs' own ω². Sets the diagonal too. */
double tangent_typical_omega2(const struct tangent *tangent, double *diagonal);

/* For a tangent that has none yet. Their arrays come from the pool. It is bad input if a spring or
 * a load bears on one. */
nnm_status find_mechanisms(const struct tangent *tangent, struct pool *pool,
                           struct mechanisms *mechanisms, nnm_error *error);

/* An empty basis with one reference; NULL if memory runs out. */
struct basis *basis_new(void);

/* Fills in a basis from a spectrum that lies in the basis's pool, and changes the spectrum as it
 * does. The caller sets `exact` and `trusted_omega`. An unstable spectrum is bad input. Unless
 * it is NULL, `residual` gives the static response of what the spectrum lacks. */
struct residual;
nnm_status basis_fill(struct basis *basis, const struct tangent *tangent, struct spectrum *spectrum,
                      const struct residual *residual, nnm_error *error);

/* Whether other weights would have rotated the modes of some frequency differently. */
bool basis_depends_on_weights(const struct basis *basis);

/* Fills in an empty basis with all modes. */
nnm_status dense_fill(const struct tangent *tangent, struct basis *basis, nnm_error *error);

#endif
