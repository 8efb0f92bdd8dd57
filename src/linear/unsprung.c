/* With many ports, the frequencies of (K, M) come from one small eigenproblem. In the modes of
 * (K + BᵀDB, M), with S their strains and R the flexibility that they leave out, taking D away
 * leaves the stiffness diag(ω²) − S D (I − RD)⁻¹ Sᵀ. */
#include <cblas.h>
#include <lapacke.h>

#include "base/vector.h"
#include "linear/bare.h"
#include "linear/pencil.h"

/* strains ← (I − RD)⁻¹ · strains, for each mode's */
static nnm_status release(const struct structure *structure, double *strains, struct pool *pool,
                          nnm_error *error)
{
    const struct springs *springs = &structure->springs;
    const struct basis *basis = structure->basis;
    const size_t ports = basis->ports;
    if (vector_norm(basis->ports * basis->ports, basis->flexibility) == 0)
        return NNM_OK;
    double *matrix = pool_doubles(pool, ports, ports);
    int *pivots = TAKE(pool, int, ports);
    if (pool->failed)
        return NO_MEMORY(error);
    for (size_t p = 0; p < ports; p++)
        matrix[p * (ports + 1)] = 1;
    for (int e = 0; e < springs->entries; e++)
        vector_add(basis->ports, -structure->stiffness[e],
                   basis->flexibility + springs->row[e] * ports,
                   matrix + springs->column[e] * ports);
    return LAPACKE_dgesv_work(LAPACK_COL_MAJOR, basis->ports, basis->modes, matrix, basis->ports,
                              pivots, strains, basis->ports) == 0
               ? NNM_OK
               : fail_bare(error);
}

nnm_status unsprung_spectrum(const struct structure *structure, struct pool *pool,
                             struct spectrum *spectrum, nnm_error *error)
{
    const struct springs *springs = &structure->springs;
    const struct basis *basis = structure->basis;
    const size_t modes = basis->modes;
    const size_t ports = basis->ports;
    *spectrum = (struct spectrum){.modes = basis->modes, .omega2 = basis->omega2};
    if (vector_norm(springs->entries, structure->stiffness) == 0)
        return NNM_OK;
    double *strains = pool_copy(pool, basis->strain, modes * ports, sizeof *strains);
    double *forces = pool_doubles(pool, modes, ports);
    double *mass = pool_doubles(pool, modes, modes);
    double *stiffness = pool_doubles(pool, modes, modes);
    double *added = pool_doubles(pool, modes, modes);
    TRY(pool->failed ? NO_MEMORY(error) : release(structure, strains, pool, error));
    for (size_t j = 0; j < modes; j++) {
        mass[j * (modes + 1)] = 1;
        stiffness[j * (modes + 1)] = basis->omega2[j];
        for (int e = 0; e < springs->entries; e++)
            forces[j * ports + springs->row[e]] +=
                structure->stiffness[e] * strains[j * ports + springs->column[e]];
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, basis->modes, basis->modes, basis->ports,
                -1, basis->strain, basis->ports, forces, basis->ports, 0, added, basis->modes);
    const struct pencil pencil = {basis->modes, mass, stiffness, added, 0};
    const nnm_status status = pencil_solve(&pencil, pool, spectrum, error);
    return status == NNM_BAD_INPUT ? fail_bare(error) : status;
}
