/* M ü + K u + ε Bᵀ σ(B u) = F. Inside the library DOFs count from 0. */
#ifndef NNM_MODEL_MODEL_H
#define NNM_MODEL_MODEL_H

#include <stdatomic.h>
#include <stdbool.h>

#include "base/bounds.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/pool.h"
#include "element/kind.h"
#include "model/interface.h"
#include "model/label.h"
#include "model/matrix.h"
#include "model/mesh.h"

/* One row of B. A law of width w acts on w consecutive ports. */
struct port {
    int count;
    int *dofs;
    double *weights;
};

enum damping_kind { DAMPING_NONE, DAMPING_MATRIX, DAMPING_RAYLEIGH, DAMPING_MODAL };

struct damping {
    enum damping_kind kind;
    struct matrix matrix;
    double alpha, beta; /* αM + βK */
    int ratio_count;
    const double *ratios; /* of the modes about the rest state; the last holds for all the rest */
};

/* The parts of the excitation that have one frequency, Ω = harmonic·ω, and one law in it. */
struct tone {
    int harmonic;
    bool inertial; /* it is multiplied by Ω² */
};

/* Each tone has two loads, on cos Ωt and then on sin Ωt. */
enum { LOAD_STATIC, LOADS = 1 + 2 * MAX_TONES };

static inline int tone_load(int tone)
{
    return 1 + 2 * tone;
}

static inline double tone_factor(struct tone tone, double omega)
{
    return tone.inertial ? square(tone.harmonic * omega) : 1;
}

/* With a load, a port's strain is B u less this. */
struct offset {
    int load, port;
    double value;
};

/* What an equation of an export stands for. */
enum dof_role {
    DOF_PLAIN,
    DOF_INTERNAL, /* no motion of a point: a bubble function, or a knot's turn or swelling */
    DOF_REMNANT,  /* the faces of a node that is held can still move against each other */
    DOF_HELD,
};

struct nnm_model {
    atomic_int references; /* above 1 the model is in use, and setters refuse */
    struct pool pool;
    const char *name; /* never NULL */
    const char *file; /* that it was read from, or NULL */
    int dofs;
    struct matrix mass, stiffness;
    struct damping damping;
    struct dof_label *labels; /* NULL if DOFs have numbers only */
    int *by_label;            /* [dofs], with labels: the DOFs in their order */
    unsigned char *roles;     /* [dofs], or NULL if all are plain */
    /* Sums of DOFs. Place p goes by the number dofs + p wherever a DOF is asked for. */
    int place_count;
    struct port *places;
    int *means;   /* [dofs] or NULL: the number of the mean over the DOFs with its label, or 0 */
    int *aliases; /* [dofs] or NULL: that of the place which a constraint makes it, or 0 */
    double precision; /* the relative rounding of K as it was written; 0 if none shows */
    int note_count;
    const char **notes; /* on how it was read, for every result */
    int elements;       /* of a beam, whose node 1 lies at x = 0; else 0 */
    double element_length;
    double *load[LOADS]; /* [dofs] each, or NULL for none */
    double *base[LOADS]; /* the acceleration that a moving base gives each DOF, likewise */
    int tone_count, offset_count;
    struct tone tones[MAX_TONES];
    struct offset *offsets;
    double epsilon;
    int observed; /* -1: the translation that moves most */
    int law_count, port_count;
    struct law *laws;
    struct port *ports;
    struct mesh mesh;
    int interface_count;
    struct interface *interfaces;
};

/* Shares the model; `nnm_model_free` gives the share back. */
nnm_model *model_retain(nnm_model *model);

/* Fails unless the model has all that an analysis needs. */
nnm_status model_check_complete(const nnm_model *model, nnm_error *error);

/* What every setter checks first: that there is a model, and that no solver uses it. */
nnm_status model_check_open(const nnm_model *model, nnm_error *error);

nnm_status model_add_note(nnm_model *model, nnm_error *error, const char *format, ...)
    PRINTF_LIKE(3);

/* `dof` counts from 1, and may be a place. */
nnm_status model_check_dof(const nnm_model *model, int dof, nnm_error *error);

/* Takes the matrix over, after a failure too. */
nnm_status model_set_matrix(nnm_model *model, nnm_matrix which, struct matrix *matrix,
                            nnm_error *error);

/* A ← TᵀAT, for the constraints that the model has. */
nnm_status model_constrain_matrix(const nnm_model *model, nnm_matrix which, struct matrix *matrix,
                                  nnm_error *error);

/* Copies one label for each DOF. Before the matrices are set, this fixes their size. */
nnm_status model_set_labels(nnm_model *model, int dofs, const struct dof_label *labels,
                            nnm_error *error);

/* `nnm_model_add_element`, for a kind that has been looked up. */
nnm_status model_add_element(nnm_model *model, const struct element_kind *kind, int count,
                             const nnm_value *given, nnm_error *error);

/* Shakes the base along influence[dofs], with the acceleration a of that amplitude in a tone: the
 * force −M·r·a. */
nnm_status model_add_base_excitation(nnm_model *model, const double *influence, struct tone tone,
                                     double amplitude, double phase, nnm_error *error);

bool model_has_spring_at(const nnm_model *model, int dof);
/* Whether all its springs have one; and whether it has damping, or one that has none. */
bool model_has_potential(const nnm_model *model);
bool model_dissipates(const nnm_model *model);

bool model_is_excited(const nnm_model *model);

/* The excitation's highest harmonic, at least 1; and whether all that it has are odd. */
int model_highest_tone(const nnm_model *model);
bool model_has_odd_tones(const nnm_model *model);

/* Whether any DOF has the node in its label, held or not. */
bool model_has_node(const nnm_model *model, int node);

/* These two set `dof` counting from 1, as the setters take it. */
nnm_status model_find_label(const nnm_model *model, struct dof_label label, int *dof,
                            nnm_error *error);
nnm_status model_find_on_beam(const nnm_model *model, double x, int direction, int *dof,
                              nnm_error *error);

static inline enum dof_role model_role(const nnm_model *model, int dof)
{
    return model->roles && dof < model->dofs ? (enum dof_role)model->roles[dof] : DOF_PLAIN;
}

nnm_status model_set_role(nnm_model *model, int dof, enum dof_role role, nnm_error *error);

/* True too when the model does not say. */
bool model_is_translation(const nnm_model *model, int dof);

static inline double port_strain(const struct port *port, const double *displacement)
{
    double strain = 0;
    for (int i = 0; i < port->count; i++)
        strain += port->weights[i] * displacement[port->dofs[i]];
    return strain;
}

/* The sum that a DOF or a place stands for; NULL for a DOF that is its own equation. */
static inline const struct port *model_place(const nnm_model *model, int dof)
{
    const int number = dof < model->dofs && model->aliases ? model->aliases[dof] : dof;
    return number >= model->dofs ? &model->places[number - model->dofs] : NULL;
}

static inline double model_displacement(const nnm_model *model, int dof, const double *u)
{
    const struct port *place = model_place(model, dof);
    return place ? port_strain(place, u) : u[dof];
}

/* Sets the entries of u [dofs] that are held, or that a constraint makes sums of the others. */
static inline void model_fill_dependent(const nnm_model *model, double *u)
{
    for (int dof = 0; model->aliases && dof < model->dofs; dof++)
        u[dof] = model_displacement(model, dof, u);
}

/* Adds a force at a DOF or a place to a vector of [dofs]. */
void model_spread(const nnm_model *model, int dof, double force, double *vector);

/* Adds a place, whose arrays are in the model's pool, and sets its number from 0. */
nnm_status model_add_place(nnm_model *model, struct port place, int *number, nnm_error *error);

/* A strain in the model's own equations, each once and none of weight zero, in the model's pool. */
nnm_status model_resolve(nnm_model *model, nnm_strain strain, struct port *port, nnm_error *error);

#endif
