/* A model linearised about its rest state u₀. With x = u − u₀ and y = Bx,
 *
 *     M ẍ + (K + BᵀDB) x + Bᵀ f(y) = 0,     f(y) = ε g(y) − D y + (ε − ε₀) σ(γ₀),
 *
 * where ε₀ is the ε of the linearisation and D = ε₀ g′(0). A structure never changes once built,
 * and is shared by counting references. */
#ifndef NNM_LINEAR_STRUCTURE_H
#define NNM_LINEAR_STRUCTURE_H

#include "base/options.h"
#include "element/springs.h"
#include "linear/basis.h"
#include "model/model.h"

/* How the iteration for the rest state went. */
struct rest_report {
    bool unique;
    int iterations;
    double lambda;
    double contraction;
};

/* What either search for it says of a load that nothing holds back. */
nnm_status fail_unsupported(nnm_error *error);

struct structure {
    atomic_int references;
    struct pool pool;
    nnm_model *model;
    double epsilon; /* ε₀ */
    double *rest;   /* u₀ [dofs] */
    struct rest_report rest_report;
    struct springs springs; /* centred on B u₀ */
    double *stiffness;      /* D [springs.entries] */
    struct basis *basis;
};

/* What a structure's basis must hold, as far as the model has that much and memory allows. */
struct demand {
    int modes;    /* exact ones */
    double omega; /* trusted up to here */
};

/* Keeps factorisations and the last basis, so that a later request redoes only what it must. */
struct lineariser;

struct lineariser *lineariser_new(void);
void lineariser_free(struct lineariser *lineariser);
void lineariser_set_threads(struct lineariser *lineariser, int threads);

/* From here on it gives the very digits that a new one would, but still reuses what work it can. */
void lineariser_rewind(struct lineariser *lineariser);

/* Finds the rest state and the modes about it; the caller owns one reference. The model may differ
 * from call to call. Of the options it reads method, plain, lambda and progress. */
nnm_status linearise(struct lineariser *lineariser, nnm_model *model, double epsilon,
                     struct demand demand, const struct nnm_options *options,
                     struct structure **structure, nnm_error *error);

struct structure *structure_retain(struct structure *structure);
void structure_free(struct structure *structure);

/* Bad input unless the structure has that mode (from 0), given a demand that included it. */
nnm_status structure_check_mode(const struct structure *structure, int mode, nnm_error *error);

/* ω² of a mode (from 0) of (K, M) alone, from which η is measured. */
nnm_status structure_bare_omega2(const struct structure *structure, int mode, double *omega2,
                                 nnm_error *error);

/* How many modes of (K, M) alone have their ω² below a bound. */
nnm_status structure_bare_count(const struct structure *structure, double omega2, int *count,
                                nnm_error *error);

/* The potential energy at another ε of that ε's rest state, less that of u₀: never positive.
 * Unless the model is wide, nothing of its size is factored. */
nnm_status structure_rest_energy(const struct structure *structure, double epsilon, double *energy,
                                 nnm_error *error);

/* The DOF whose amplitude is reported for a mode (both from 0). */
int structure_observed(const struct structure *structure, int mode);

#endif
