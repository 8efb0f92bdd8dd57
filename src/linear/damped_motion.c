/* The motion of modes that damping couples, at many frequencies, with no factorisation at each. */
#include <cblas.h>
#include <lapacke.h>

#include "base/maths.h"
#include "base/simd.h"
#include "linear/damping.h"

enum { BAND = 32 };

/* The frequency that makes a mode's displacement comparable with its velocity. */
static double pace(const struct basis *basis, const struct modal_damping *damping, int mode)
{
    const double slowest = basis->rigid < basis->modes ? sqrt(basis->omega2[basis->rigid]) : 0;
    const double speed = fmax(fmax(sqrt(basis->omega2[mode]), slowest),
                              mode < basis->rigid ? damping->diagonal[mode] : 0);
    return speed > 0 ? speed : 1;
}

/* The state is (pace·q, q̇). Schur's form, unlike eigenvectors, exists at critical damping too. */
static nnm_status triangulate(const struct basis *basis, struct modal_damping *damping,
                              struct pool *scratch, nnm_error *error)
{
    const size_t modes = basis->modes;
    const int size = 2 * basis->modes;
    double complex *system = TAKE(scratch, double complex, (size_t)size *size);
    double complex *vectors = TAKE(scratch, double complex, (size_t)size *size);
    double complex *work = TAKE(scratch, double complex, 65 * size);
    double *real_work = TAKE(scratch, double, size);
    damping->triangle = TAKE(&damping->pool, double complex, (size_t)size *size);
    damping->input = TAKE(&damping->pool, double complex, size *modes);
    damping->output = TAKE(&damping->pool, double complex, size *modes);
    if (scratch->failed || damping->pool.failed)
        return NO_MEMORY(error);
    for (size_t j = 0; j < modes; j++) {
        system[(modes + j) * size + j] = pace(basis, damping, (int)j);
        system[j * size + modes + j] = -basis->omega2[j] / pace(basis, damping, (int)j);
        for (size_t i = 0; i < modes; i++)
            system[(modes + j) * size + modes + i] = -damping->matrix[i * modes + j];
    }
    int sorted = 0;
    if (LAPACKE_zgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, size, system, size, &sorted, work,
                           vectors, size, work + size, 64 * size, real_work, NULL) != 0)
        return FAIL(error, NNM_NOT_CONVERGED, "the damped modes could not be found");
    for (size_t s = 0; s < (size_t)size; s++) {
        for (size_t t = 0; t < (size_t)size; t++)
            damping->triangle[s * size + t] = system[t * size + s];
        for (size_t j = 0; j < modes; j++) {
            damping->input[s * modes + j] = conj(vectors[s * size + modes + j]);
            damping->output[j * size + s] = vectors[s * size + j] / pace(basis, damping, (int)j);
        }
    }
    return NNM_OK;
}

static double complex rate_of(struct overtones tones)
{
    return complex_of(-cimag(tones.omega), creal(tones.omega));
}

static void solve_by_schur(const struct modal_damping *damping, int modes, struct overtones tones,
                           double complex *forces, double complex *work)
{
    const int count = tones.count;
    const double complex one = 1;
    const double complex zero = 0;
    const int size = 2 * modes;
    cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, count, modes, &one, damping->input,
                modes, forces, count, &zero, work, count);
    for (int s = size - 1; s >= 0; s--) {
        const double complex *entries = damping->triangle + (size_t)s * (size + 1);
        double complex *row = work + (size_t)s * count;
        if (s < size - 1)
            cblas_zgemv(CblasRowMajor, CblasTrans, size - 1 - s, count, &one, row + count, count,
                        entries + 1, 1, &one, row, 1);
        for (int k = 0; k < count; k++)
            row[k] *= reciprocal((1 + k * tones.step) * rate_of(tones) - entries[0]);
    }
    cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, modes, count, size, &one,
                damping->output, size, work, count, &zero, forces, count);
}

/* Rayleigh damping is diagonal but for −β·D·(strain)(strain)ᵀ of each spring that is engaged. */
static nnm_status split_rayleigh(const struct structure *structure, const struct damping *given,
                                 struct modal_damping *damping, nnm_error *error)
{
    const struct springs *springs = &structure->springs;
    const struct basis *basis = structure->basis;
    const size_t modes = basis->modes;
    damping->omega2 = pool_copy(&damping->pool, basis->omega2, modes, sizeof(double));
    damping->alpha = given->alpha;
    damping->left = pool_doubles(&damping->pool, modes, damping->rank);
    damping->right = pool_doubles(&damping->pool, modes, damping->rank);
    if (damping->pool.failed)
        return NO_MEMORY(error);
    for (size_t j = 0, at = 0; j < modes; j++) {
        const double *strain = basis->strain + j * basis->ports;
        for (int e = 0; e < springs->entries; e++) {
            if (structure->stiffness[e] == 0)
                continue;
            damping->left[at] = -given->beta * structure->stiffness[e] * strain[springs->row[e]];
            damping->right[at++] = strain[springs->column[e]];
        }
    }
    return NNM_OK;
}

/* Neighbouring harmonics, with real and imaginary parts apart. */
struct band {
    int first, count, step;                        /* harmonics */
    double complex rate;                           /* iω */
    double matrix[MOST_RANK * MOST_RANK][2][BAND]; /* rightᵀ·gain·left, by columns */
    double drag[MOST_RANK][2][BAND];               /* iΩ·rightᵀ·motion */
    double force[2][BAND];                         /* on one mode */
};

/* 1 / (ω_j² − Ω² + iΩ(α + βω_j²)) */
VECTOR_PART void find_gain(const struct modal_damping *damping, size_t mode,
                           const struct band *band, double gain[2][BAND])
{
    const double omega2 = damping->omega2[mode];
    const double viscosity = damping->alpha + damping->relaxation * omega2;
    const double decay = creal(band->rate);
    const double speed = cimag(band->rate);
#pragma omp simd
    for (int k = 0; k < BAND; k++) {
        const double re = (band->first + k * band->step) * decay;
        const double im = (band->first + k * band->step) * speed;
        const double real = omega2 + re * (re + viscosity) - im * im;
        const double imaginary = im * (2 * re + viscosity);
        const double inverse = 1 / (real * real + imaginary * imaginary);
        gain[0][k] = real * inverse;
        gain[1][k] = -imaginary * inverse;
    }
}

VECTOR_PART void add_band(double factor, double from[2][BAND], double sum[2][BAND])
{
    for (int part = 0; part < 2; part++)
#pragma omp simd
        for (int k = 0; k < BAND; k++)
            sum[part][k] += factor * from[part][k];
}

/* motion = gain · (force − left·drag). Past its count, the band's force stays 0. */
VECTOR_PART void move_mode(const struct modal_damping *damping, size_t mode, struct band *band,
                           const double complex *forces, double gain[2][BAND],
                           double motion[2][BAND])
{
    double(*force)[BAND] = band->force;
    for (int k = 0; k < band->count; k++) {
        force[0][k] = creal(forces[k]);
        force[1][k] = cimag(forces[k]);
    }
    for (int b = 0; b < damping->rank; b++)
        add_band(-damping->left[mode * damping->rank + b], band->drag[b], force);
    find_gain(damping, mode, band, gain);
#pragma omp simd
    for (int k = 0; k < BAND; k++) {
        motion[0][k] = gain[0][k] * force[0][k] - gain[1][k] * force[1][k];
        motion[1][k] = gain[0][k] * force[1][k] + gain[1][k] * force[0][k];
    }
}

static void solve_drag(int rank, double right[MOST_RANK][2][BAND], struct band *band)
{
    double complex matrix[MOST_RANK * MOST_RANK];
    double complex drag[MOST_RANK];
    int pivots[MOST_RANK];
    for (int k = 0; k < band->count; k++) {
        for (int i = 0; i < rank * rank; i++)
            matrix[i] = complex_of(band->matrix[i][0][k], band->matrix[i][1][k]);
        for (int a = 0; a < rank; a++) {
            matrix[a * rank + a] += reciprocal((band->first + k * band->step) * band->rate);
            drag[a] = complex_of(right[a][0][k], right[a][1][k]);
        }
        /* A singular system has no finite motion, as at rank 1, and the solvers give up on that. */
        if (rank == 1)
            drag[0] *= reciprocal(matrix[0]);
        else if (LAPACKE_zgesv_work(LAPACK_COL_MAJOR, rank, 1, matrix, rank, pivots, drag, rank) !=
                 0)
            drag[0] = complex_of(NAN, NAN);
        for (int a = 0; a < rank; a++) {
            band->drag[a][0][k] = creal(drag[a]);
            band->drag[a][1][k] = cimag(drag[a]);
        }
    }
}

/* Woodbury's formula, from a band of zeros. The modes' forces are `stride` apart. */
VECTORISED static void solve_low_rank(const struct modal_damping *damping, size_t modes,
                                      struct band *band, double complex *forces, size_t stride)
{
    const int rank = damping->rank;
    double right[MOST_RANK][2][BAND] = {0};
    double gain[2][BAND];
    double motion[2][BAND];
    for (size_t j = 0; j < modes; j++) {
        move_mode(damping, j, band, forces + j * stride, gain, motion);
        for (int a = 0; a < rank; a++) {
            add_band(damping->right[j * rank + a], motion, right[a]);
            for (int b = 0; b < rank; b++)
                add_band(damping->right[j * rank + a] * damping->left[j * rank + b], gain,
                         band->matrix[b * rank + a]);
        }
    }
    solve_drag(rank, right, band);
    for (size_t j = 0; j < modes; j++) {
        move_mode(damping, j, band, forces + j * stride, gain, motion);
        for (int k = 0; k < band->count; k++)
            forces[j * stride + k] = complex_of(motion[0][k], motion[1][k]);
    }
}

nnm_status modal_damping_factor(const struct structure *structure, const struct damping *given,
                                struct modal_damping *damping, struct pool *scratch,
                                nnm_error *error)
{
    int engaged = 0;
    for (int e = 0; e < structure->springs.entries; e++)
        engaged += structure->stiffness[e] != 0;
    if (given->kind != DAMPING_RAYLEIGH || engaged > MOST_RANK)
        return triangulate(structure->basis, damping, scratch, error);
    damping->rank = engaged;
    return split_rayleigh(structure, given, damping, error);
}

void modal_damping_solve(const struct modal_damping *damping, int modes, struct overtones tones,
                         double complex *forces, double complex *work)
{
    if (damping->rank == 0)
        solve_by_schur(damping, modes, tones, forces, work);
    for (int k = 0; damping->rank > 0 && k < tones.count; k += BAND) {
        struct band band = {1 + k * tones.step, min_int(BAND, tones.count - k), tones.step,
                            .rate = rate_of(tones)};
        solve_low_rank(damping, modes, &band, forces + k, tones.count);
    }
}
