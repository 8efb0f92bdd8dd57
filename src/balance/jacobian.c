/* One block of the estimator, or of the Jacobian, written out. */
#include "balance/estimator.h"
#include "base/maths.h"
#include "base/simd.h"
#include "base/vector.h"

/* A coefficient's rows, and its columns, are its parts in turn. */
struct writer {
    const struct estimator *estimator;
    const struct group *group;
    int parts;
};

/* A real-linear map of one coefficient, by what it makes of 1 and of i. */
struct map {
    double complex one, unit;
};

/* z → direct·z + mirrored·conj(z) */
VECTOR_PART struct map map_of(double complex direct, double complex mirrored)
{
    return (struct map){direct + mirrored, complex_of(cimag(mirrored) - cimag(direct),
                                                      creal(direct) - creal(mirrored))};
}

/* Adds gain times the map. */
VECTOR_PART void add_map(const struct writer *writer, int row, int column, double complex gain,
                         struct map map)
{
    const size_t size = writer->group->size;
    double *entry = writer->group->factors + column * size + row;
    if (writer->parts == 1) {
        entry[0] += creal(gain) * creal(map.one);
        return;
    }
    const double complex one = times(gain, map.one);
    const double complex unit = times(gain, map.unit);
    entry[0] += creal(one);
    entry[1] += cimag(one);
    entry[size] += creal(unit);
    entry[size + 1] += cimag(unit);
}

/* The slope's coefficient of e^{imθ}. */
VECTOR_PART double complex two_sided(struct series slope, int m)
{
    const int k = m < 0 ? -m : m;
    const double im = slope.im ? slope.im[k] / 2 : 0;
    return m == 0 ? slope.re[0] : complex_of(slope.re[k] / 2, m < 0 ? -im : im);
}

/* The term that a row of the block belongs to. */
static int term_of(const struct writer *writer, int row)
{
    return (writer->group->unknowns[row] - writer->estimator->equations->first_term) /
           writer->parts;
}

/* The factor on one of a slot's equations, counting ports and then terms. */
static double row_weight(const struct writer *writer, const struct slot *slot, int index)
{
    const struct equations *equations = writer->estimator->equations;
    if (index < equations->strain.count)
        return 1 / equations->port_scale[index];
    return equations->term_weight[term_of(writer, slot->first + index * writer->parts)] *
           equations->start.omega2 / equations->tuning.omega2;
}

/* Weighs the rows of the receptance's block, once for all that follows. */
static void weigh_block(const struct writer *writer, const struct slot *slot)
{
    for (int i = 0; i < slot->size; i++) {
        const double weight = row_weight(writer, slot, i);
        for (int j = 0; j < slot->size; j++)
            slot->block[i * slot->size + j] *= weight;
    }
}

/* How a slot's equations answer the force or term `port`, when that is the given map of a column's
 * unknown. */
VECTOR_PART void add_force(const struct writer *writer, const struct slot *slot, int port,
                           int column, struct map map)
{
    for (int i = 0; i < slot->size; i++)
        add_map(writer, slot->first + i * writer->parts, column, slot->block[i * slot->size + port],
                map);
}

/* One entry of the slope's part of the columns of a slot: Toeplitz plus Hankel. */
VECTOR_PART void add_slope(const struct writer *writer, const struct slot *from, int entry)
{
    const struct equations *equations = writer->estimator->equations;
    const struct springs *springs = &equations->structure->springs;
    const struct series slope = equations->force.slopes[entry].series;
    const struct series rate = equations->force.slopes[entry].rate;
    const double scale = equations->port_scale[springs->column[entry]];
    const int column = from->first + springs->column[entry] * writer->parts;
    const struct slot *slots = writer->estimator->slots;
    for (const struct slot *to = slots; to < slots + writer->group->harmonic_count; to++) {
        const double factor = to->harmonic == 0 ? scale / 2 : scale;
        const int below = to->harmonic - from->harmonic;
        const int above = to->harmonic + from->harmonic;
        double complex direct = two_sided(slope, below);
        double complex mirrored = two_sided(slope, above);
        if (rate.re) {
            direct += times(complex_of(0, from->harmonic), two_sided(rate, below));
            mirrored -= times(complex_of(0, from->harmonic), two_sided(rate, above));
        }
        add_force(writer, to, springs->row[entry], column,
                  map_of(factor * direct, factor * mirrored));
    }
}

/* The same where the estimator's constant stiffness stands for the slope. */
static void add_stiffness(const struct writer *writer, const struct slot *slot, int entry)
{
    const struct equations *equations = writer->estimator->equations;
    const struct springs *springs = &equations->structure->springs;
    const struct series rate = equations->force.slopes[entry].rate;
    const double complex stiffness =
        complex_of(writer->estimator->stiffness[entry], rate.re ? slot->harmonic * rate.re[0] : 0);
    add_force(writer, slot, springs->row[entry],
              slot->first + springs->column[entry] * writer->parts,
              map_of(equations->port_scale[springs->column[entry]] * stiffness, 0));
}

static void add_structure(const struct writer *writer, const struct slot *slot)
{
    const struct equations *equations = writer->estimator->equations;
    const int ports = equations->strain.count;
    for (int j = 0; j < slot->size; j++) {
        const int column = slot->first + j * writer->parts;
        add_map(writer, column, column, (j < ports) + DIAGONAL_TRACE, map_of(1, 0));
        if (j < ports)
            continue;
        add_force(writer, slot, j, column,
                  map_of(equations->term_scale[term_of(writer, column)], 0));
        /* A mean's imaginary part stays at 0, though a rigid mode has no stiffness. */
        if (slot->harmonic == 0)
            add_map(writer, column, column, 1, map_of(0.5, -0.5));
    }
}

static void add_scalars(const struct equations *equations, const struct group *group)
{
    const size_t size = group->size;
    const size_t first = size - equations->scalar_count;
    for (int s = 0; s < equations->scalar_count; s++) {
        for (size_t i = 0; i < size; i++)
            group->factors[(first + s) * size + i] = equations->columns[s][group->unknowns[i]];
        for (size_t i = 0; i < first; i++)
            group->factors[i * size + first + s] = equations->rows[s][group->unknowns[i]];
    }
}

static bool is_term_at(const struct equations *equations, int unknown, int harmonic)
{
    const int term = (unknown - equations->first_term) / equations->resolution.parts;
    return unknown >= equations->first_term && unknown < equations->first_scalar &&
           equations->terms[term].harmonic == harmonic;
}

/* The slot of the group's harmonic h, which follows the slot `before`. */
static struct slot slot_after(const struct writer *writer, int h, const struct slot *before)
{
    const struct equations *equations = writer->estimator->equations;
    const struct group *group = writer->group;
    struct slot slot = {
        group->harmonics[h], before->end, before->end + equations->strain.count * writer->parts,
        equations->strain.count, before->block + (size_t)before->size * before->size};
    for (;
         slot.end < group->size && is_term_at(equations, group->unknowns[slot.end], slot.harmonic);
         slot.size++)
        slot.end += writer->parts;
    return slot;
}

/* The terms of rank one, in the columns of a slot. */
static void add_memories(const struct writer *writer, const struct slot *from)
{
    const struct equations *equations = writer->estimator->equations;
    const struct springs *springs = &equations->structure->springs;
    for (int e = 0; e < springs->entries; e++) {
        const struct slope *slope = &equations->force.slopes[e];
        const int column = from->first + springs->column[e] * writer->parts;
        for (int m = 0; m < slope->memory_count; m++) {
            const struct memory *memory = &slope->memories[m];
            const double angle = from->harmonic * memory->angle;
            const double complex turn = complex_of(cos(angle), sin(angle)) * memory->gain *
                                        equations->port_scale[springs->column[e]] / 2;
            for (int h = 0; h < writer->group->harmonic_count; h++) {
                const struct slot *to = &writer->estimator->slots[h];
                const double complex shape =
                    complex_of(memory->shape.re[to->harmonic], memory->shape.im[to->harmonic]);
                add_force(writer, to, springs->row[e], column,
                          map_of(times(shape, turn), times(shape, conj(turn))));
            }
        }
    }
}

VECTORISED void estimator_assemble(const struct estimator *estimator, const struct group *group)
{
    const struct equations *equations = estimator->equations;
    const struct receptance *receptance = &equations->receptance;
    const struct writer writer = {estimator, group, equations->resolution.parts};
    const struct drive drive = equations_drive(equations);
    const bool has_scalars = group == estimator->groups;
    const bool coupled = has_scalars && estimator->coupling != COUPLING_NONE;
    vector_clear(group->size * group->size, group->factors);
    struct slot slot = {.block = estimator->matrices};
    for (int h = 0; h < group->harmonic_count; h++) {
        estimator->slots[h] = slot = slot_after(&writer, h, &slot);
        receptance->kind->block(receptance, &drive, slot.harmonic, slot.block);
        weigh_block(&writer, &slot);
    }

    for (int l = 0; l < group->harmonic_count; l++) {
        const struct slot *from = &estimator->slots[l];
        add_structure(&writer, from);
        for (int e = 0; e < equations->structure->springs.entries; e++)
            if (coupled)
                add_slope(&writer, from, e);
            else
                add_stiffness(&writer, from, e);
        if (coupled && equations->structure->springs.states > 0)
            add_memories(&writer, from);
    }
    if (has_scalars)
        add_scalars(equations, group);
}
