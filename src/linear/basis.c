/* From a spectrum to what the springs and the loads see of it. */
#include "linear/basis.h"

#include <cblas.h>

#include "base/error.h"
#include "base/maths.h"
#include "base/vector.h"
#include "linear/projection.h"
#include "linear/residual.h"

/* A strain below this share of what its mode could give is rounding. A rigid or massless direction
 * gets more room, since there a false strain changes the kind of problem. */
static const double ELASTIC_ROUNDING = 1e-13;
static const double OTHER_ROUNDING = 1e-11;
/* The least and the most relative distance at which two ω² count as one. */
static const double CLUSTER_LEAST = 1e-12;
static const double CLUSTER_MOST = 1e-9;
enum { MAX_SWEEPS = 40 };

struct work {
    const struct tangent *tangent;
    struct spectrum *spectrum;
    int ports;
    double *strain; /* [directions][ports] */
    double *unit;   /* [dofs] √diag(K_D + ω₁²M), which makes displacements comparable */
    double *reach;  /* [ports] the strain of a motion that is 1 in those units */
};

struct basis *basis_new(void)
{
    struct pool pool = {0};
    struct basis *basis = TAKE(&pool, struct basis, 1);
    if (basis) {
        atomic_init(&basis->references, 1);
        basis->pool = pool;
    }
    return basis;
}

struct basis *basis_retain(struct basis *basis)
{
    atomic_fetch_add(&basis->references, 1);
    return basis;
}

void basis_free(struct basis *basis)
{
    if (basis && atomic_fetch_sub(&basis->references, 1) == 1)
        pool_release(&basis->pool);
}

static double *shape_of(const struct work *work, int direction)
{
    return work->spectrum->shape + (size_t)direction * work->spectrum->size;
}

static double *strain_of(const struct work *work, int direction)
{
    return work->strain + (size_t)direction * work->ports;
}

static void choose_units(const struct work *work)
{
    const nnm_model *model = work->tangent->model;
    const struct spectrum *spectrum = work->spectrum;
    const double first =
        spectrum->rigid < spectrum->modes ? fabs(spectrum->omega2[spectrum->rigid]) : 1;
    tangent_diagonal(work->tangent, work->unit);
    for (int i = 0; i < model->dofs; i++)
        work->unit[i] = sqrt(fabs(work->unit[i]) + first * matrix_diagonal(&model->mass, i));
    for (int p = 0; p < work->ports; p++)
        for (int i = 0; i < model->ports[p].count; i++)
            work->reach[p] +=
                fabs(model->ports[p].weights[i]) / work->unit[model->ports[p].dofs[i]];
}

/* The DOF that moves most in those units; of near equals, the first. */
static int leading_dof(const struct work *work, const double *shape)
{
    int leader = 0;
    double to_beat = 0;
    for (int i = 0; i < work->spectrum->size; i++) {
        if (fabs(shape[i]) * work->unit[i] > to_beat) {
            leader = i;
            to_beat = 1.000001 * fabs(shape[i]) * work->unit[i];
        }
    }
    return leader;
}

/* How much of a direction, in those units, may be rounding. */
static double rounding_of(const struct work *work, int direction)
{
    const double *shape = shape_of(work, direction);
    const int leader = leading_dof(work, shape);
    const struct spectrum *spectrum = work->spectrum;
    double share = direction < spectrum->modes ? ELASTIC_ROUNDING : OTHER_ROUNDING;
    if (direction < spectrum->rigid)
        share = OTHER_ROUNDING + 10 * spectrum->rigid_error;
    return share * fabs(shape[leader]) * work->unit[leader];
}

static void drop_rounding(const struct work *work, int direction)
{
    const double rounding = rounding_of(work, direction);
    double *strain = strain_of(work, direction);
    for (int p = 0; p < work->ports; p++)
        if (fabs(strain[p]) <= rounding * work->reach[p])
            strain[p] = 0;
}

static double overlap(const struct work *work, int a, int b)
{
    double sum = 0;
    for (int p = 0; p < work->ports; p++)
        sum += work->tangent->weight[p] * strain_of(work, a)[p] * strain_of(work, b)[p];
    return sum;
}

/* One Jacobi rotation, which leaves the larger strain in `a`. False if there was nothing to do. */
static bool rotate(const struct work *work, int a, int b)
{
    const double first = overlap(work, a, a);
    const double second = overlap(work, b, b);
    const double shared = overlap(work, a, b);
    if (fabs(shared) <= 1e-14 * sqrt(first) * sqrt(second) && second <= first * (1 + 1e-12))
        return false;
    const double angle = atan2(2 * shared, first - second) / 2;
    const double cosine = cos(angle);
    const double sine = sin(angle);
    cblas_drot(work->spectrum->size, shape_of(work, a), 1, shape_of(work, b), 1, cosine, sine);
    cblas_drot(work->ports, strain_of(work, a), 1, strain_of(work, b), 1, cosine, sine);
    drop_rounding(work, b);
    return true;
}

static void align_cluster(const struct work *work, int from, int to)
{
    double *omega2 = work->spectrum->omega2;
    const double middle = (omega2[from] + omega2[to - 1]) / 2;
    bool moved = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && moved; sweep++) {
        moved = false;
        for (int a = from; a < to; a++)
            for (int b = a + 1; b < to; b++)
                moved = rotate(work, a, b) || moved;
    }
    for (int j = from; j < to; j++) {
        omega2[j] = middle;
        drop_rounding(work, j);
    }
}

/* The first mode after `from` whose frequency differs by more than rounding. */
static int cluster_end(const struct work *work, int from)
{
    const struct spectrum *spectrum = work->spectrum;
    const double omega2 = spectrum->omega2[from];
    double noise = 0;
    for (int i = 0; i < spectrum->size; i++)
        noise += square(shape_of(work, from)[i] * work->unit[i]);
    const double width =
        clamp(16 * DBL_EPSILON * noise, CLUSTER_LEAST * omega2, CLUSTER_MOST * omega2);
    int to = from + 1;
    while (to < spectrum->modes && spectrum->omega2[to] <= omega2 + width)
        to++;
    return to;
}

/* The first spring that a mode moves is stretched; failing that, its leading DOF moves forward. */
static void choose_sign(const struct work *work, int mode)
{
    double *shape = shape_of(work, mode);
    double *strain = strain_of(work, mode);
    int port = 0;
    while (port < work->ports && strain[port] == 0)
        port++;
    if ((port < work->ports ? strain[port] : shape[leading_dof(work, shape)]) < 0) {
        vector_scale(work->spectrum->size, -1, shape, shape);
        vector_scale(work->ports, -1, strain, strain);
    }
}

static void find_strains(const struct work *work)
{
    const struct spectrum *spectrum = work->spectrum;
    for (int j = 0; j < spectrum->directions; j++) {
        for (int p = 0; p < work->ports; p++)
            strain_of(work, j)[p] = port_strain(&work->tangent->model->ports[p], shape_of(work, j));
        drop_rounding(work, j);
    }
    for (int from = 0, to = 0; from < spectrum->modes; from = to) {
        to = cluster_end(work, from);
        if (to > from + 1)
            align_cluster(work, from, to);
    }
    for (int j = 0; j < spectrum->modes; j++)
        choose_sign(work, j);
}

/* Adds the static response to a force that does `work_done` on a massless direction. */
static void add_static(const struct work *work, int direction, double work_done, double *strain,
                       double *shape)
{
    if (work_done != 0) {
        vector_add(work->ports, work_done, strain_of(work, direction), strain);
        vector_add(work->spectrum->size, work_done, shape_of(work, direction), shape);
    }
}

static void project_load(const struct work *work, const double *load, struct basis *basis, int kind)
{
    double reach = 0;
    for (int i = 0; i < basis->dofs; i++)
        reach += fabs(load[i]) / work->unit[i];
    for (int j = 0; j < work->spectrum->directions; j++) {
        double share = vector_dot(basis->dofs, shape_of(work, j), load);
        if (j < basis->rigid && fabs(share) <= rounding_of(work, j) * reach)
            share = 0; /* a balanced load */
        if (j < basis->modes)
            basis->modal_load[kind][j] = share;
        else
            add_static(work, j, share, basis->load_strain[kind], basis->load_shape[kind]);
    }
}

/* A stop that moves by e pushes, through the slope that the basis holds, with the force BᵀD·e. */
static void add_offset(const struct tangent *tangent, struct offset offset, struct basis *basis)
{
    const struct springs *springs = tangent->springs;
    basis->load_offset[offset.load][offset.port] += offset.value;
    for (int e = 0; e < springs->entries; e++) {
        if (springs->column[e] != offset.port)
            continue;
        const size_t port = springs->row[e];
        const double force = tangent->slope[e] * offset.value;
        cblas_daxpy(basis->modes, force, basis->strain + port, basis->ports,
                    basis->modal_load[offset.load], 1);
        vector_add(basis->ports, force, basis->flexibility + port * basis->ports,
                   basis->load_strain[offset.load]);
        vector_add(basis->dofs, force, basis->static_shape + port * basis->dofs,
                   basis->load_shape[offset.load]);
    }
}

static nnm_status fill(struct basis *basis, const struct work *work,
                       const struct residual *residual, nnm_error *error)
{
    const struct mechanisms *mechanisms = work->tangent->mechanisms;
    for (int j = 0; mechanisms->count > 0 && j < work->spectrum->directions; j++)
        project_out(basis->dofs, mechanisms->count, mechanisms->shapes, 1, shape_of(work, j),
                    work->unit, 1);
    choose_units(work);
    if (basis->modes > 0 && basis->omega2[0] < 0)
        return BAD_INPUT(error,
                         "the rest state is unstable: its first mode has ω² = %.6g and moves DOF "
                         "%d most; check the signs of the stiffness and of the springs' slopes",
                         basis->omega2[0], leading_dof(work, basis->shape) + 1);
    find_strains(work);
    if (residual)
        TRY(residual_fill(residual, work->tangent, basis, error));
    for (int j = basis->modes; j < work->spectrum->directions; j++)
        for (size_t p = 0; p < (size_t)basis->ports; p++)
            add_static(work, j, strain_of(work, j)[p], basis->flexibility + p * basis->ports,
                       basis->static_shape + p * basis->dofs);
    for (int kind = 0; kind < LOADS; kind++)
        if (work->tangent->model->load[kind])
            project_load(work, work->tangent->model->load[kind], basis, kind);
    for (int i = 0; basis->flexibility && i < work->tangent->model->offset_count; i++)
        add_offset(work->tangent, work->tangent->model->offsets[i], basis);
    return NNM_OK;
}

nnm_status basis_fill(struct basis *basis, const struct tangent *tangent, struct spectrum *spectrum,
                      const struct residual *residual, nnm_error *error)
{
    struct pool *pool = &basis->pool;
    basis->dofs = spectrum->size;
    basis->ports = tangent->model->port_count;
    basis->modes = spectrum->modes;
    basis->rigid = spectrum->rigid;
    basis->rigid_error = spectrum->rigid_error;
    basis->rigid_omega2 = spectrum->rigid_omega2;
    basis->least_pivot = spectrum->least_pivot;
    basis->suspects = spectrum->suspects;
    basis->empty_rows = tangent->mechanisms->empty_rows;
    basis->mechanisms = tangent->mechanisms->count;
    basis->omega2 = spectrum->omega2;
    basis->shape = spectrum->shape;
    basis->strain = pool_doubles(pool, spectrum->directions, basis->ports);
    if (residual || !basis->truncated) {
        basis->flexibility = pool_doubles(pool, basis->ports, basis->ports);
        basis->static_shape = pool_doubles(pool, basis->ports, basis->dofs);
    }
    for (int kind = 0; kind < LOADS; kind++) {
        if (tangent->model->load[kind]) {
            basis->modal_load[kind] = TAKE(pool, double, basis->modes);
            basis->load_strain[kind] = TAKE(pool, double, basis->ports);
            basis->load_shape[kind] = TAKE(pool, double, basis->dofs);
            basis->load_offset[kind] = TAKE(pool, double, basis->ports);
        }
    }
    struct pool scratch = {0};
    const struct work work = {
        .tangent = tangent,
        .spectrum = spectrum,
        .ports = basis->ports,
        .strain = basis->strain,
        .unit = TAKE(&scratch, double, basis->dofs),
        .reach = TAKE(&scratch, double, basis->ports),
    };
    const nnm_status status =
        pool->failed || scratch.failed ? NO_MEMORY(error) : fill(basis, &work, residual, error);
    pool_release(&scratch);
    return status;
}

bool basis_depends_on_weights(const struct basis *basis)
{
    for (int j = 1; j < basis->modes; j++)
        if (basis->omega2[j] == basis->omega2[j - 1] &&
            vector_norm(basis->ports, basis->strain + (size_t)j * basis->ports) > 0)
            return true;
    return false;
}
