#include "linear/damping.h"

#include <cblas.h>

#include "base/maths.h"

/* Coupling below this share of the modes' own damping is rounding. */
static const double NEGLIGIBLE = 1e-10;

/* β acts on K alone, and the modes are those of K + BᵀDB. */
static void project_rayleigh(const struct structure *structure, const struct damping *given,
                             double *matrix)
{
    const struct springs *springs = &structure->springs;
    const struct basis *basis = structure->basis;
    for (size_t j = 0; j < (size_t)basis->modes; j++)
        matrix[j * (basis->modes + 1)] = given->alpha + given->beta * basis->omega2[j];
    for (int e = 0; e < springs->entries; e++)
        if (structure->stiffness[e] != 0)
            cblas_dger(CblasRowMajor, basis->modes, basis->modes,
                       -given->beta * structure->stiffness[e], basis->strain + springs->row[e],
                       basis->ports, basis->strain + springs->column[e], basis->ports, matrix,
                       basis->modes);
}

static void project_matrix(const struct basis *basis, const struct matrix *given, double *product,
                           double *matrix)
{
    for (size_t j = 0; j < (size_t)basis->modes; j++) {
        matrix_multiply(given, basis->shape + j * basis->dofs, product);
        cblas_dgemv(CblasRowMajor, CblasNoTrans, basis->modes, basis->dofs, 1, basis->shape,
                    basis->dofs, product, 1, 0, matrix + j * basis->modes, 1);
    }
}

static double diagonal_entry(const struct matrix *matrix, int dof)
{
    const int last = matrix->start[dof + 1] - 1;
    return last >= matrix->start[dof] && matrix->row[last] == dof ? matrix->value[last] : 0;
}

/* The first port whose stiffness at rest bears on what the modes leave out; or −1. */
static int engaged_without_mass(const struct structure *structure)
{
    const struct springs *springs = &structure->springs;
    for (int e = 0; e < springs->entries; e++) {
        const double own =
            structure->basis->flexibility[(size_t)springs->row[e] * (springs->ports + 1)];
        if (fabs(own * structure->stiffness[e]) > 1e-6)
            return springs->row[e];
    }
    return -1;
}

/* A damper gives a massless DOF a motion of its own, which the modes cannot hold. */
static nnm_status check_massless(const struct structure *structure, const struct damping *given,
                                 nnm_error *error)
{
    const nnm_model *model = structure->model;
    for (int dof = 0; given->kind == DAMPING_MATRIX && dof < model->dofs; dof++)
        if (diagonal_entry(&given->matrix, dof) != 0 && diagonal_entry(&model->mass, dof) == 0)
            return BAD_INPUT(error,
                             "the damping matrix acts on DOF %d, which has no mass: give it "
                             "a small one, or use rayleigh or modal damping",
                             dof + 1);
    const int port = engaged_without_mass(structure);
    if (given->kind == DAMPING_RAYLEIGH && given->beta != 0 && port >= 0 &&
        !structure->springs.many)
        return BAD_INPUT(error,
                         "spring %d is engaged at rest on a DOF with no mass, which "
                         "rayleigh damping cannot take: give the DOF a small mass, or use "
                         "modal damping",
                         port + 1);
    return NNM_OK;
}

static bool is_coupled(const struct modal_damping *damping, int modes)
{
    for (int i = 0; i < modes; i++)
        for (int j = 0; j < i; j++)
            if (fabs(damping->matrix[(size_t)i * modes + j]) >
                NEGLIGIBLE * fmax(fabs(damping->diagonal[i]), fabs(damping->diagonal[j])))
                return true;
    return false;
}

static nnm_status build(const struct structure *structure, const struct damping *given,
                        struct modal_damping *damping, struct pool *scratch, nnm_error *error)
{
    const struct basis *basis = structure->basis;
    const size_t modes = basis->modes;
    damping->matrix = pool_doubles(&damping->pool, modes, modes);
    damping->diagonal = TAKE(&damping->pool, double, modes);
    double *product = TAKE(scratch, double, basis->dofs);
    if (damping->pool.failed || scratch->failed)
        return NO_MEMORY(error);
    if (given->kind == DAMPING_RAYLEIGH) {
        project_rayleigh(structure, given, damping->matrix);
        damping->relaxation = given->beta;
    }
    if (given->kind == DAMPING_MATRIX)
        project_matrix(basis, &given->matrix, product, damping->matrix);
    for (size_t j = 0; j < modes; j++) {
        if (given->kind == DAMPING_MODAL)
            damping->matrix[j * (modes + 1)] =
                2 * given->ratios[min_int((int)j, given->ratio_count - 1)] * sqrt(basis->omega2[j]);
        damping->diagonal[j] = damping->matrix[j * (modes + 1)];
    }
    damping->coupled = is_coupled(damping, basis->modes);
    if (given->kind == DAMPING_RAYLEIGH && structure->springs.many &&
        (damping->coupled || engaged_without_mass(structure) >= 0)) {
        damping->lag = given->beta;
        damping->coupled = false;
        for (size_t j = 0; j < modes; j++)
            damping->diagonal[j] = given->alpha + given->beta * basis->omega2[j];
    }
    return damping->coupled ? modal_damping_factor(structure, given, damping, scratch, error)
                            : NNM_OK;
}

nnm_status modal_damping_new(const struct structure *structure, const struct damping *given,
                             struct modal_damping **damping, nnm_error *error)
{
    struct pool pool = {0};
    struct pool scratch = {0};
    *damping = NULL;
    TRY(check_massless(structure, given, error));
    if (given->ratio_count > structure->basis->exact)
        return BAD_INPUT(error, "there are %d damping ratios, but the model has only %d modes",
                         given->ratio_count, structure->basis->exact);
    struct modal_damping *made = TAKE(&pool, struct modal_damping, 1);
    if (!made)
        return NO_MEMORY(error);
    made->pool = pool;
    atomic_init(&made->references, 1);
    const nnm_status status = build(structure, given, made, &scratch, error);
    pool_release(&scratch);
    if (status == NNM_OK)
        *damping = made;
    else
        modal_damping_free(made);
    return status;
}

struct modal_damping *modal_damping_retain(struct modal_damping *damping)
{
    if (damping)
        atomic_fetch_add(&damping->references, 1);
    return damping;
}

void modal_damping_free(struct modal_damping *damping)
{
    if (damping && atomic_fetch_sub(&damping->references, 1) == 1)
        pool_release(&damping->pool);
}
