#include "receptance/receptance.h"

#include <cblas.h>

#include "base/simd.h"
#include "base/vector.h"
#include "receptance/kinds.h"
#include "receptance/oscillator.h"

/* A mode this much stiffer than a harmonic, in ω², cannot be its main part. */
static const double MAIN_REACH = 100;

/* The damping ratio from which a mode carries no wave away. */
static const double WAVELESS = 0.15;

static bool is_loaded(const struct receptance *receptance, int mode)
{
    for (int load = tone_load(0); load < tone_load(receptance->tone_count); load++)
        if (receptance->basis->modal_load[load][mode] != 0)
            return true;
    return false;
}

static bool is_coupled(const struct receptance *receptance)
{
    return receptance->surroundings.damping && receptance->surroundings.damping->coupled;
}

static bool leaves_flexibility(const struct basis *basis, int tones)
{
    bool any = vector_norm(basis->ports * basis->ports, basis->flexibility) > 0;
    for (int load = tone_load(0); load < tone_load(tones); load++)
        any = any || vector_norm(basis->dofs, basis->load_shape[load]) > 0;
    return any;
}

void receptance_init(struct receptance *receptance, struct pool *pool,
                     const struct structure *structure, int mode, struct surroundings surroundings)
{
    const struct basis *basis = structure->basis;
    const size_t modes = basis->modes;
    const int tones = surroundings.loaded ? structure->model->tone_count : 0;
    *receptance = (struct receptance){
        .model = structure->model,
        .basis = basis,
        .mode = mode,
        .observed_shapes = TAKE(pool, double, modes),
        .surroundings = surroundings,
        .tone_count = tones,
        .tones = structure->model->tones,
        .many = structure->springs.many,
        .flexible = leaves_flexibility(basis, tones),
        .active = TAKE(pool, int, modes),
    };
    receptance_choose(receptance, 2);
    if (is_coupled(receptance)) {
        const size_t columns = 4 + (surroundings.loaded ? 0 : modes);
        receptance->scratch =
            TAKE(pool, double complex, (columns * modes + (size_t)MOST_RANK * MOST_RANK));
        receptance->pivots = TAKE(pool, int, modes + MOST_RANK);
    }
    if (!pool->failed)
        receptance_observe(receptance, structure_observed(structure, mode));
    for (int j = 0; j < basis->modes && !pool->failed; j++)
        if (j == mode || vector_norm(basis->ports, basis->strain + (size_t)j * basis->ports) > 0 ||
            is_coupled(receptance) || is_loaded(receptance, j))
            receptance->active[receptance->active_count++] = j;
}

void receptance_observe(struct receptance *receptance, int dof)
{
    const struct basis *basis = receptance->basis;
    receptance->observed = dof;
    for (size_t j = 0; j < (size_t)basis->modes; j++)
        receptance->observed_shapes[j] =
            model_displacement(receptance->model, dof, basis->shape + j * basis->dofs);
}

void receptance_choose(struct receptance *receptance, int parts)
{
    receptance->kind = is_coupled(receptance) ? &coupled_receptance
                       : receptance->many     ? &batched_receptance
                       : parts == 1           ? &folded_receptance
                                              : &summed_receptance;
}

void response_init(struct response *response, struct pool *pool,
                   const struct receptance *receptance, int harmonics)
{
    const struct basis *basis = receptance->basis;
    const size_t length = harmonics + 1;
    *response = (struct response){
        .strain.data = pool_doubles(pool, basis->ports, 2 * length),
        .observed.data = pool_doubles(pool, 2, length),
        .inertia = TAKE(pool, double, length),
        .imbalance = TAKE(pool, double complex, basis->modes + 2),
        .work = pool_doubles(pool, 2, length),
        .rows = receptance->many ? pool_doubles(pool, basis->modes, 2 * length)
                                 : pool_doubles(pool, max_int(basis->ports, 1), 4 * (size_t)LANES),
    };
    if (receptance->many)
        response->laws = TAKE(pool, struct harmonic_law, length);
    if (is_coupled(receptance))
        response->coupled = TAKE(pool, double complex, 3 * length * basis->modes);
}

VECTORISED double response_kinetic(const struct response *response, double omega2)
{
    const double *inertia = response->inertia;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int k = 1; k <= response->strain.harmonics; k++)
        sum += inertia[k] * k * k;
    return omega2 * sum / 4;
}

double complex receptance_force(const struct receptance *receptance, const struct drive *drive,
                                int mode, int harmonic)
{
    const struct basis *basis = receptance->basis;
    double complex force = 0;
    for (int tone = 0; tone < receptance->tone_count; tone++)
        if (harmonic == tone_harmonic(receptance, drive->tuning, tone))
            force += excitation(receptance, drive->tuning, basis->modal_load, tone, mode);
    for (int i = 0; i < basis->ports; i++)
        force -= basis->strain[(size_t)mode * basis->ports + i] *
                 coefficient(signal_at(drive->force, i), harmonic);
    return force;
}

double complex receptance_coefficient(const struct receptance *receptance,
                                      const struct drive *drive, int mode, int harmonic)
{
    for (int t = 0; t < drive->term_count; t++)
        if (drive->terms[t].mode == mode && drive->terms[t].harmonic == harmonic)
            return complex_of(drive->terms[t].re, drive->terms[t].im);
    return harmonic > drive->force->harmonics
               ? 0
               : receptance->kind->coefficient(receptance, drive, mode, harmonic);
}

void receptance_motion(const struct receptance *receptance, const struct drive *drive, int harmonic,
                       double complex *q)
{
    const double complex *coupled =
        is_coupled(receptance) ? coupled_motion(receptance, drive, harmonic) : NULL;
    for (int j = 0; j < receptance->basis->modes; j++)
        q[j] = coupled ? coupled[j] : uncoupled_coefficient(receptance, drive, j, harmonic);
    for (const struct term *term = drive->terms; term < drive->terms + drive->term_count; term++)
        if (term->harmonic == harmonic)
            q[term->mode] = complex_of(term->re, term->im);
}

int receptance_main_mode(const struct receptance *receptance, const struct drive *drive,
                         int harmonic)
{
    const double highest = MAIN_REACH * square(harmonic) * drive->tuning->omega2;
    double largest = -1;
    int best = 0;
    for (int a = 0; a < receptance->active_count; a++) {
        const int mode = receptance->active[a];
        if (receptance->basis->omega2[mode] > highest && largest > 0)
            break;
        const double complex q = receptance_coefficient(receptance, drive, mode, harmonic);
        const double size = square(creal(q)) + square(cimag(q));
        best = size > largest ? mode : best;
        largest = fmax(largest, size);
    }
    return best;
}

double receptance_level(const struct receptance *receptance, int port, double frequency)
{
    const struct basis *basis = receptance->basis;
    const struct modal_damping *damping = receptance->surroundings.damping;
    double level = basis->flexibility[(size_t)port * (basis->ports + 1)] /
                   (1 + (damping ? frequency * damping->relaxation : 0));
    for (size_t j = 0; j < (size_t)basis->modes; j++)
        level +=
            square(basis->strain[j * basis->ports + port]) / (basis->omega2[j] + square(frequency));
    return level;
}

double receptance_share_above(const struct receptance *receptance, int port, double frequency)
{
    const struct basis *basis = receptance->basis;
    double all = 0;
    double above = 0;
    for (size_t j = 0; j < (size_t)basis->modes; j++) {
        const double gain = 1 / (basis->omega2[j] + square(frequency));
        const double level = square(basis->strain[j * basis->ports + port]) * gain;
        const double height = basis->omega2[j] * gain;
        const double loss2 = square(viscosity(receptance, (int)j) / (2 * WAVELESS));
        all += level;
        if (height > 0.5)
            above += level * square(basis->omega2[j] / (basis->omega2[j] + loss2)) *
                     square(height - 0.5) * (1 - height);
    }
    return all > 0 ? above / all : 0;
}

void add_modal_share(const struct receptance *receptance, int mode, struct series q,
                     struct response *response)
{
    vector_add_product(q.harmonics + 1, q.re, q.re, response->inertia);
    if (q.im)
        vector_add_product(q.harmonics + 1, q.im, q.im, response->inertia);
    series_add(observed_shape(receptance, mode), q, signal_at(&response->observed, 0));
    for (int k = 0; response->state && k <= q.harmonics; k++)
        add_to_state(coefficient(q, k), k, receptance->basis->modes, response->state + mode);
}

/* strain −= flexibility · force. For few ports a call of BLAS costs more than the sum. */
static void yield_to(const struct receptance *receptance, const struct signals *force,
                     const struct signals *strain)
{
    const double *flexibility = receptance->basis->flexibility;
    const int ports = force->count;
    const int columns = force->parts * (force->harmonics + 1);
    if (receptance->many) {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, ports, columns, ports, -1,
                    flexibility, ports, force->data, columns, 1, strain->data, columns);
        return;
    }
    for (int i = 0; i < ports; i++)
        for (int j = 0; j < ports; j++)
            series_add(-flexibility[i * ports + j], signal_at(force, j), signal_at(strain, i));
}

void respond_statically(const struct receptance *receptance, const struct drive *drive,
                        struct response *response)
{
    const struct basis *basis = receptance->basis;
    response->strain = signals_like(drive->force, response->strain.data);
    response->observed = signals_like(drive->force, response->observed.data);
    response->observed.count = 1;
    const struct series observed = signal_at(&response->observed, 0);
    series_clear(observed);
    const struct port *place = model_place(receptance->model, receptance->observed);
    for (int k = 0; k < (place ? place->count : 1); k++)
        add_excitation(receptance, drive->tuning, place ? place->weights[k] : 1, basis->load_shape,
                       place ? place->dofs[k] : receptance->observed, observed);
    for (int i = 0; i < basis->ports; i++) {
        const struct series strain = signal_at(&response->strain, i);
        const double shape = observed_static_shape(receptance, i);
        series_clear(strain);
        add_excitation(receptance, drive->tuning, 1, basis->load_strain, i, strain);
        if (shape != 0)
            series_add(-shape, signal_at(drive->force, i), observed);
    }
    if (receptance->flexible)
        yield_to(receptance, drive->force, &response->strain);
    relax(receptance, drive->tuning, &response->strain);
    relax(receptance, drive->tuning, &response->observed);
    for (int i = 0; i < basis->ports; i++) {
        const struct series strain = signal_at(&response->strain, i);
        add_excitation(receptance, drive->tuning, -1, basis->load_offset, i, strain);
        if (drive->compliance[i] != 0)
            series_add(drive->compliance[i], signal_at(drive->force, i), strain);
        relief_add(drive->relief, i, sqrt(drive->tuning->omega2), 1, signal_at(drive->force, i),
                   strain);
    }
}

int start_block(const struct receptance *receptance, const struct drive *drive, int harmonic,
                double complex *block)
{
    const struct basis *basis = receptance->basis;
    const int ports = basis->ports;
    const int size = ports + drive_terms_at(drive, harmonic);
    const double complex slowed = relaxation(receptance, drive->tuning, harmonic);
    for (int i = 0; i < ports; i++) {
        for (int j = 0; j < ports; j++)
            block[i * size + j] = slowed * basis->flexibility[i * ports + j];
        block[i * size + i] -= drive->compliance[i] +
                               relief_at(drive->relief, i, harmonic * sqrt(drive->tuning->omega2));
    }
    for (int t = 0, row = ports; row < size; t++) {
        const int mode = drive->terms[t].mode;
        if (drive->terms[t].harmonic != harmonic)
            continue;
        for (int j = 0; j < size; j++) {
            block[row * size + j] = j < ports ? basis->strain[(size_t)mode * ports + j] : 0;
            block[j * size + row] = j < ports ? -block[row * size + j] : 0;
        }
        block[row * size + row] = modal_stiffness(receptance, drive->tuning, mode, harmonic);
        row++;
    }
    return size;
}
