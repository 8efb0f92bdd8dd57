#include "balance/nodal.h"

#include <cblas.h>

#include "base/lu.h"
#include "base/simd.h"
#include "base/vector.h"
#include "receptance/oscillator.h"

void nodal_release(struct nodal *nodal)
{
    pool_release(&nodal->pool);
    pool_release(&nodal->store);
    *nodal = (struct nodal){0};
}

/* Harmonic `odd` + (m << odd) is entry m of each part. */
static int part_length(const struct equations *equations, int top)
{
    return ((top - equations->resolution.odd) >> equations->resolution.odd) + 1;
}

static int count_nodes(const struct equations *equations, int top)
{
    const struct springs *springs = &equations->structure->springs;
    int count = 0;
    for (int s = 0; s < springs->count; s++)
        count += place_nodes(equations, &springs->spring[s], top, NULL, NULL);
    return count;
}

static double factor_cost(const struct equations *equations, double nodes, double columns)
{
    const int ports = equations->strain.count;
    return nodes * columns * (0.6 * nodes + 10 * (ports + 1)) + square(nodes) * (40 + nodes / 5) +
           1e3 * nodes;
}

double nodal_cost(const struct equations *equations, int top)
{
    if (!has_nodes(equations))
        return INFINITY;
    return factor_cost(equations, count_nodes(equations, top),
                       part_length(equations, top) * equations->resolution.parts);
}

static bool reserve(struct nodal *nodal, const struct equations *equations)
{
    const size_t ports = equations->strain.count;
    const size_t columns = nodal->columns;
    const size_t most = nodal->count + equations->size - equations->first_term;
    const size_t numbers = (2 * most + ports * (ports + 1) + 2) * columns + most * (most + 3);
    const size_t indices = 2 * most + ports + 1;
    if (!nodal->rules)
        nodal->rules = TAKE(&nodal->pool, struct gauss_rules, 1);
    if (numbers > nodal->number_capacity || indices > nodal->index_capacity) {
        pool_release(&nodal->store);
        nodal->number_capacity += numbers;
        nodal->index_capacity += indices;
        nodal->phasors = TAKE(&nodal->store, double, nodal->number_capacity);
        nodal->first = TAKE(&nodal->store, int, nodal->index_capacity);
    }
    if (nodal->store.failed || !nodal->rules) {
        nodal->number_capacity = 0;
        return false;
    }
    nodal->answers = nodal->phasors + most * columns;
    nodal->gains = nodal->answers + most * columns;
    nodal->work = nodal->gains + ports * ports * columns;
    nodal->factors = nodal->work + (ports + 2) * columns + most;
    nodal->nodes = (struct node *)(nodal->factors + most * most);
    nodal->border = nodal->first + ports + 1;
    nodal->pivots = nodal->border + most;
    return true;
}

/* Between one port's part of a vector of unknowns and its columns. */
static void gather(const struct nodal *nodal, const struct equations *equations, const double *x,
                   int port, double factor, double *columns)
{
    const struct resolution resolution = equations->resolution;
    const int length = nodal->columns / resolution.parts;
    for (int part = 0; part < resolution.parts; part++) {
        const double *from =
            x + ((size_t)port * resolution.parts + part) * (resolution.harmonics + 1);
        for (int m = 0; m < length; m++)
            *columns++ = factor * from[resolution.odd + (m << resolution.odd)];
    }
}

static void scatter_add(const struct nodal *nodal, const struct equations *equations,
                        const double *columns, int port, double *x)
{
    const struct resolution resolution = equations->resolution;
    const int length = nodal->columns / resolution.parts;
    for (int part = 0; part < resolution.parts; part++) {
        double *to = x + ((size_t)port * resolution.parts + part) * (resolution.harmonics + 1);
        for (int m = 0; m < length; m++)
            to[resolution.odd + (m << resolution.odd)] += *columns++;
    }
}

/* cos kθ and −sin kθ */
VECTORISED static void write_phasors(struct resolution resolution, int length, double angle,
                                     double *restrict work, double *restrict row)
{
    const double *cosines = work;
    const double *sines = work + length;
    const double cosine = resolution.odd ? cos(angle) : 1;
    const double sine = resolution.odd ? sin(angle) : 0;
    phasors((1 + resolution.odd) * angle, length - 1, work, work + length);
#pragma omp simd
    for (int m = 0; m < length; m++)
        row[m] = cosines[m] * cosine - sines[m] * sine;
    if (resolution.parts == 1)
        return;
#pragma omp simd
    for (int m = 0; m < length; m++)
        row[length + m] = -(sines[m] * cosine + cosines[m] * sine);
}

static double *gain_of(const struct nodal *nodal, size_t ports, int from, int to)
{
    return nodal->gains + (from * ports + to) * nodal->columns;
}

/* An impulse's coefficients are its phasors over π, and its mean is half as much. */
static void measure_gains(const struct nodal *nodal, struct equations *equations, int port)
{
    const int ports = equations->strain.count;
    const struct response *response = equations_respond_to_units(equations, port, port);
    for (int to = 0; to < ports; to++) {
        double *gain = gain_of(nodal, ports, port, to);
        gather(nodal, equations, response->strain.data, to,
               equations->port_scale[port] / (PI * equations->port_scale[to]), gain);
        gain[0] *= equations->resolution.odd ? 1 : 0.5;
    }
}

static void list_unknowns(struct nodal *nodal, struct equations *equations)
{
    const struct springs *springs = &equations->structure->springs;
    const int parts = equations->resolution.parts;
    nodal->first[0] = 0;
    for (int port = 0; port < springs->ports; port++) {
        const int first = nodal->first[port];
        const int count = place_nodes(equations, &springs->spring[port], nodal->top, nodal->rules,
                                      nodal->nodes + first);
        nodal->first[port + 1] = first + count;
        if (count > 0)
            measure_gains(nodal, equations, port);
    }
    for (size_t n = 0; n < (size_t)nodal->count; n++)
        write_phasors(equations->resolution, nodal->columns / parts, nodal->nodes[n].angle,
                      nodal->work, nodal->phasors + n * nodal->columns);
    nodal->size = nodal->count;
    for (int at = equations->first_term; at < equations->size; at++)
        if (at >= equations->first_scalar ||
            equations->terms[(at - equations->first_term) / parts].harmonic <= nodal->top)
            nodal->border[nodal->size++ - nodal->count] = at;
}

/* product = factor · gain · force */
VECTORISED static void answer(int parts, int columns, double factor, const double *restrict gain,
                              const double *restrict force, double *restrict product)
{
    const int length = columns / parts;
    if (parts == 1) {
#pragma omp simd
        for (int m = 0; m < length; m++)
            product[m] = factor * gain[m] * force[m];
        return;
    }
#pragma omp simd
    for (int m = 0; m < length; m++) {
        product[m] = factor * (gain[m] * force[m] - gain[length + m] * force[length + m]);
        product[length + m] = factor * (gain[m] * force[length + m] + gain[length + m] * force[m]);
    }
}

/* A term's unknown: which term, and the column of its harmonic and part. */
struct term_place {
    int term, column;
};

static struct term_place place_of(const struct nodal *nodal, const struct equations *equations,
                                  int at)
{
    const struct resolution resolution = equations->resolution;
    const int term = (at - equations->first_term) / resolution.parts;
    const int part = (at - equations->first_term) % resolution.parts;
    return (struct term_place){term, part * nodal->columns / resolution.parts +
                                         (equations->terms[term].harmonic >> resolution.odd)};
}

static double modal_strain(const struct equations *equations, int term, int port)
{
    const struct basis *basis = equations->structure->basis;
    return basis->strain[(size_t)equations->terms[term].mode * basis->ports + port];
}

/* What a unit of each of the matrix's unknowns adds to one port's equations. */
static void write_answers(const struct nodal *nodal, const struct equations *equations, int port)
{
    const int ports = equations->strain.count;
    const size_t columns = nodal->columns;
    for (int from = 0; from < ports; from++)
        for (size_t n = nodal->first[from]; n < (size_t)nodal->first[from + 1]; n++)
            answer(equations->resolution.parts, nodal->columns, -nodal->nodes[n].strength,
                   gain_of(nodal, ports, from, port), nodal->phasors + n * columns,
                   nodal->answers + n * columns);
    for (int b = nodal->count; b < nodal->size; b++) {
        const int at = nodal->border[b - nodal->count];
        double *row = nodal->answers + b * columns;
        if (at >= equations->first_scalar) {
            gather(nodal, equations, equations->columns[at - equations->first_scalar], port, 1,
                   row);
            continue;
        }
        const struct term_place place = place_of(nodal, equations, at);
        vector_clear(nodal->columns, row);
        row[place.column] = -modal_strain(equations, place.term, port) *
                            equations->term_scale[place.term] / equations->port_scale[port];
    }
}

/* The rows of a port's nodes, and the port's share of the scalar equations. */
static void write_port(const struct nodal *nodal, const struct equations *equations, int port)
{
    const size_t first = nodal->first[port];
    const int count = nodal->first[port + 1] - nodal->first[port];
    write_answers(nodal, equations, port);
    if (count > 0)
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, count, nodal->size, nodal->columns, 1,
                    nodal->phasors + first * nodal->columns, nodal->columns, nodal->answers,
                    nodal->columns, 1, nodal->factors + first, nodal->size);
    for (int s = 0; s < equations->scalar_count; s++) {
        double *row = nodal->factors + nodal->size - equations->scalar_count + s;
        gather(nodal, equations, equations->rows[s], port, 1, nodal->work);
        if (vector_norm(nodal->columns, nodal->work) == 0)
            continue;
        for (size_t j = 0; j < (size_t)nodal->size; j++)
            row[j * nodal->size] -=
                vector_dot(nodal->columns, nodal->work, nodal->answers + j * nodal->columns);
    }
}

static void write_term(const struct nodal *nodal, const struct equations *equations, size_t b)
{
    const size_t size = nodal->size;
    const int at = nodal->border[b - nodal->count];
    const struct term_place place = place_of(nodal, equations, at);
    const struct term *term = &equations->terms[place.term];
    const double weight =
        equations->term_weight[place.term] * equations->start.omega2 / equations->tuning.omega2;
    const bool imaginary = (at - equations->first_term) % equations->resolution.parts;
    double *row = nodal->factors + b;
    for (int port = 0; port < equations->strain.count; port++) {
        const double factor = weight * modal_strain(equations, place.term, port) *
                              equations->port_scale[port] / (term->harmonic ? PI : 2 * PI);
        for (size_t n = nodal->first[port]; n < (size_t)nodal->first[port + 1]; n++)
            row[n * size] = factor * nodal->nodes[n].strength *
                            nodal->phasors[n * nodal->columns + place.column];
    }
    const double complex stiffness =
        weight * equations->term_scale[place.term] *
        modal_stiffness(&equations->receptance, &equations->tuning, term->mode, term->harmonic);
    /* A mean's imaginary part stays at 0, though a rigid mode has no stiffness. */
    row[b * size] = creal(stiffness) + DIAGONAL_TRACE + (imaginary && term->harmonic == 0);
    if (equations->resolution.parts == 2)
        row[(imaginary ? b - 1 : b + 1) * size] = imaginary ? cimag(stiffness) : -cimag(stiffness);
}

static void write_border(const struct nodal *nodal, const struct equations *equations)
{
    const size_t size = nodal->size;
    const size_t first_scalar = size - equations->scalar_count;
    for (size_t b = nodal->count; b < size; b++) {
        const int at = nodal->border[b - nodal->count];
        if (b < first_scalar)
            write_term(nodal, equations, b);
        for (int s = 0; s < equations->scalar_count; s++) {
            nodal->factors[(first_scalar + s) * size + b] += equations->columns[s][at];
            if (b < first_scalar)
                nodal->factors[b * size + first_scalar + s] += equations->rows[s][at];
        }
    }
}

nnm_status nodal_factor(struct nodal *nodal, struct equations *equations)
{
    nodal->columns = part_length(equations, nodal->top) * equations->resolution.parts;
    nodal->count = count_nodes(equations, nodal->top);
    if (!reserve(nodal, equations))
        return NNM_NO_MEMORY;
    list_unknowns(nodal, equations);
    vector_clear(nodal->size * nodal->size, nodal->factors);
    for (size_t n = 0; n < (size_t)nodal->count; n++)
        nodal->factors[n * (nodal->size + 1)] = 1;
    write_border(nodal, equations);
    for (int port = 0; port < equations->strain.count; port++)
        write_port(nodal, equations, port);
    equations->operations += factor_cost(equations, nodal->count, nodal->columns);
    return lu_factor(nodal->size, nodal->factors, nodal->pivots) ? NNM_OK : NNM_NOT_CONVERGED;
}

static void write_right_side(const struct nodal *nodal, const struct equations *equations,
                             const double *vector, double *right)
{
    double *strain = nodal->work;
    double *row = nodal->work + nodal->columns;
    for (int b = nodal->count; b < nodal->size; b++)
        right[b] = vector[nodal->border[b - nodal->count]];
    for (int port = 0; port < equations->strain.count; port++) {
        gather(nodal, equations, vector, port, 1, strain);
        for (size_t n = nodal->first[port]; n < (size_t)nodal->first[port + 1]; n++)
            right[n] = vector_dot(nodal->columns, nodal->phasors + n * nodal->columns, strain);
        for (int s = 0; s < equations->scalar_count; s++) {
            gather(nodal, equations, equations->rows[s], port, 1, row);
            right[nodal->size - equations->scalar_count + s] -=
                vector_dot(nodal->columns, row, strain);
        }
    }
}

/* Adds the structure's answer to the force at one port's nodes. */
static void add_answers(const struct nodal *nodal, const struct equations *equations, int from,
                        const double *values, double *vector)
{
    const int ports = equations->strain.count;
    double *force = nodal->work;
    double *strain = nodal->work + nodal->columns;
    vector_clear(nodal->columns, force);
    for (size_t n = nodal->first[from]; n < (size_t)nodal->first[from + 1]; n++)
        vector_add(nodal->columns, nodal->nodes[n].strength * values[n],
                   nodal->phasors + n * nodal->columns, force);
    for (int to = 0; to < ports; to++) {
        answer(equations->resolution.parts, nodal->columns, 1, gain_of(nodal, ports, from, to),
               force, strain);
        scatter_add(nodal, equations, strain, to, vector);
    }
}

static void add_term(const struct equations *equations, int at, double value, double *vector)
{
    const struct resolution resolution = equations->resolution;
    const int term = (at - equations->first_term) / resolution.parts;
    const int part = (at - equations->first_term) % resolution.parts;
    for (int port = 0; port < equations->strain.count; port++)
        vector[((size_t)port * resolution.parts + part) * (resolution.harmonics + 1) +
               equations->terms[term].harmonic] += modal_strain(equations, term, port) *
                                                   equations->term_scale[term] /
                                                   equations->port_scale[port] * value;
}

void nodal_solve(const struct nodal *nodal, struct equations *equations, double *vector)
{
    const int ports = equations->strain.count;
    double *values = nodal->work + (ports + 2) * (size_t)nodal->columns;
    write_right_side(nodal, equations, vector, values);
    lu_solve(nodal->size, nodal->factors, nodal->pivots, values);
    for (int port = 0; port < ports; port++)
        if (nodal->first[port + 1] > nodal->first[port])
            add_answers(nodal, equations, port, values, vector);
    for (int s = 0; s < equations->scalar_count; s++)
        vector_add(equations->first_scalar, -values[nodal->size - equations->scalar_count + s],
                   equations->columns[s], vector);
    for (int b = nodal->count; b < nodal->size; b++) {
        const int at = nodal->border[b - nodal->count];
        vector[at] = values[b];
        if (at < equations->first_scalar)
            add_term(equations, at, values[b], vector);
    }
    equations->operations += 3.0 * nodal->size * (nodal->columns + nodal->size);
}
