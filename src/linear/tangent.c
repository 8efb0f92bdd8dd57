#include "linear/tangent.h"

#include "base/bounds.h"
#include "base/maths.h"
#include "linear/pencil.h"

static double steepest_slope(const struct springs *springs, const struct spring *spring, int port)
{
    double steepest = 0;
    if (spring->pieces) {
        for (int i = 0; i <= spring->kink_count; i++)
            steepest = fmax(steepest, fabs(spring->pieces[i].slope));
        return steepest;
    }
    const struct law *law = spring->law;
    double y[MAX_FIELD_DOFS] = {0};
    double force[MAX_FIELD_DOFS];
    double slope[MAX_FIELD_DOFS * MAX_FIELD_DOFS];
    for (int side = -1; side <= 1; side++) {
        y[port] = side * (law->typical > 0 ? 2 * law->typical : 1);
        spring_force(springs, spring, y, force, slope);
        steepest = fmax(steepest, fabs(slope[port * law->width + port]));
    }
    return steepest;
}

void nominal_stiffness(const struct springs *springs, double *stiffness)
{
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        for (int i = 0; i < spring->law->width; i++)
            stiffness[spring->port + i] = steepest_slope(springs, spring, i);
    }
}

void tangent_spring_terms(const struct tangent *tangent, term_function *add, void *context)
{
    const struct springs *springs = tangent->springs;
    for (int e = 0; e < springs->entries; e++) {
        const struct port *left = &tangent->model->ports[springs->row[e]];
        const struct port *right = &tangent->model->ports[springs->column[e]];
        for (int a = 0; a < left->count && tangent->slope[e] != 0; a++) {
            for (int b = 0; b < right->count; b++) {
                const double half = left->weights[a] * right->weights[b] * tangent->slope[e] / 2;
                add(left->dofs[a], right->dofs[b], half, context);
                add(right->dofs[b], left->dofs[a], half, context);
            }
        }
    }
}

void matrix_terms(const struct matrix *matrix, double factor, term_function *add, void *context)
{
    for (int column = 0; column < matrix->size && factor != 0; column++)
        for (int at = matrix->start[column]; at < matrix->start[column + 1]; at++)
            add(matrix->row[at], column, factor * matrix->value[at], context);
}

static void grounding_terms(const struct tangent *tangent, term_function *add, void *context)
{
    for (int i = 0; tangent->mechanisms->grounding && i < tangent->model->dofs; i++)
        if (tangent->mechanisms->grounding[i] != 0)
            add(i, i, tangent->mechanisms->grounding[i], context);
}

void tangent_terms(const struct tangent *tangent, double shift, term_function *add, void *context)
{
    matrix_terms(&tangent->model->stiffness, 1, add, context);
    matrix_terms(&tangent->model->mass, shift, add, context);
    tangent_spring_terms(tangent, add, context);
    grounding_terms(tangent, add, context);
}

static void add_to_diagonal(int row, int column, double value, void *context)
{
    if (row == column)
        ((double *)context)[row] += value;
}

void tangent_diagonal(const struct tangent *tangent, double *diagonal)
{
    for (int i = 0; i < tangent->model->dofs; i++)
        diagonal[i] = matrix_diagonal(&tangent->model->stiffness, i);
    tangent_spring_terms(tangent, add_to_diagonal, diagonal);
    grounding_terms(tangent, add_to_diagonal, diagonal);
}

double tangent_typical_omega2(const struct tangent *tangent, double *diagonal)
{
    struct log_mean mean = {0};
    tangent_diagonal(tangent, diagonal);
    for (int i = 0; i < tangent->model->dofs; i++)
        log_mean_add(&mean, diagonal[i], matrix_diagonal(&tangent->model->mass, i));
    return log_mean_value(mean);
}

struct square {
    size_t size;
    double *entries;
};

static void add_to_square(int row, int column, double value, void *context)
{
    const struct square *square = context;
    square->entries[row * square->size + column] += value;
}

static nnm_status solve_dense(struct basis *basis, const struct tangent *tangent,
                              struct pool *scratch, nnm_error *error)
{
    const nnm_model *model = tangent->model;
    const int size = model->dofs;
    double *mass = pool_doubles(scratch, size, size);
    double *stiffness = pool_doubles(scratch, size, size);
    struct square added = {size, pool_doubles(scratch, size, size)};
    if (scratch->failed)
        return NO_MEMORY(error);
    matrix_add_to_dense(&model->mass, 1, mass);
    matrix_add_to_dense(&model->stiffness, 1, stiffness);
    tangent_spring_terms(tangent, add_to_square, &added);
    grounding_terms(tangent, add_to_square, &added);
    const struct pencil pencil = {size, mass, stiffness, added.entries, model->precision};
    struct spectrum spectrum;
    TRY(pencil_solve(&pencil, &basis->pool, &spectrum, error));
    basis->exact = spectrum.modes;
    basis->trusted_omega = INFINITY;
    return basis_fill(basis, tangent, &spectrum, NULL, error);
}

nnm_status dense_fill(const struct tangent *tangent, struct basis *basis, nnm_error *error)
{
    struct pool scratch = {0};
    const nnm_status status = solve_dense(basis, tangent, &scratch, error);
    pool_release(&scratch);
    return status;
}
