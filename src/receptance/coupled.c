/* The receptance of modes that damping couples. One form of the damping serves every frequency, and
 * the guide's damping is a turn of the frequency off the real axis. Where ζ acts no such form
 * holds, and the harmonic's own matrix is factored: whole, or the part of low rank that couples. */
#include <lapacke.h>

#include "base/vector.h"
#include "receptance/kinds.h"
#include "receptance/oscillator.h"

static bool is_driven(const struct receptance *receptance, const struct tuning *tuning,
                      int harmonic)
{
    const struct surroundings *surroundings = &receptance->surroundings;
    return !surroundings->loaded && harmonic > 0 &&
           (harmonic == tuning->lead || surroundings->drives_overtones);
}

/* Its square is ω²(1 − 2i·ratio). */
static double complex turned_omega(const struct tuning *tuning)
{
    return csqrt(tuning->omega2 * complex_of(1, -2 * guide_ratio(tuning->knob[KNOB_GUIDE])));
}

static double complex stiffness_entry(const struct receptance *receptance,
                                      const struct tuning *tuning, int harmonic, int row,
                                      int column)
{
    const double *damping = receptance->surroundings.damping->matrix;
    return row == column
               ? modal_stiffness(receptance, tuning, row, harmonic)
               : complex_of(0, harmonic * sqrt(tuning->omega2) *
                                   damping[(size_t)row * receptance->basis->modes + column]);
}

/* One harmonic's equations for all the modes, given its terms. */
struct system {
    const struct receptance *receptance;
    const struct drive *drive;
    int harmonic, modes;
    bool driven;
    double complex *force, *motion; /* [modes] */
    double complex *room;
};

static bool is_given(const struct system *system, int mode)
{
    const struct drive *drive = system->drive;
    for (const struct term *term = drive->terms; term < drive->terms + drive->term_count; term++)
        if (term->harmonic == system->harmonic && term->mode == mode)
            return true;
    return false;
}

static double complex rate_of(const struct system *system)
{
    return complex_of(0, system->harmonic * sqrt(system->drive->tuning->omega2));
}

/* The matrix is diagonal + iΩ·left·rightᵀ. Sets the diagonal's reciprocals, 0 for a term, and after
 * them the factors of Woodbury's 1/iΩ + rightᵀ·gain·left. */
static void factor_low_rank(const struct system *system)
{
    const struct receptance *receptance = system->receptance;
    const struct modal_damping *damping = receptance->surroundings.damping;
    const struct harmonic_law law =
        harmonic_law(receptance, system->drive->tuning, system->harmonic);
    const int rank = damping->rank;
    double complex *gain = system->room;
    double complex *matrix = gain + system->modes;
    for (int i = 0; i < rank * rank; i++)
        matrix[i] = i % (rank + 1) ? 0 : reciprocal(rate_of(system));
    for (int j = 0; j < system->modes; j++) {
        const double *left = damping->left + (size_t)j * rank;
        const double *right = damping->right + (size_t)j * rank;
        gain[j] = is_given(system, j) ? 0
                                      : reciprocal(stiffness_by(receptance, &law, j) -
                                                   rate_of(system) * vector_dot(rank, left, right));
        for (int i = 0; i < rank * rank; i++)
            matrix[i] += right[i % rank] * left[i / rank] * gain[j];
    }
    if (LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, rank, rank, matrix, rank, receptance->pivots) != 0)
        matrix[0] = NAN;
}

/* Takes the terms and the other modes' forces in `motion`. */
static void solve_low_rank(const struct system *system)
{
    const struct modal_damping *damping = system->receptance->surroundings.damping;
    const int rank = damping->rank;
    const double complex *gain = system->room;
    double complex drag[MOST_RANK] = {0};
    for (int j = 0; j < system->modes; j++) {
        system->motion[j] *= gain[j] == 0 ? 1 : gain[j];
        for (int a = 0; a < rank; a++)
            drag[a] += damping->right[j * rank + a] * system->motion[j];
    }
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', rank, 1, gain + system->modes, rank,
                        system->receptance->pivots, drag, rank);
    for (int j = 0; j < system->modes; j++)
        for (int a = 0; a < rank; a++)
            system->motion[j] -= gain[j] * damping->left[j * rank + a] * drag[a];
}

static void factor_whole(const struct system *system)
{
    const size_t modes = system->modes;
    const struct drive *drive = system->drive;
    double complex *matrix = system->room;
    for (size_t j = 0; j < modes; j++)
        for (size_t i = 0; i < modes; i++)
            matrix[j * modes + i] = stiffness_entry(system->receptance, drive->tuning,
                                                    system->harmonic, (int)i, (int)j);
    for (const struct term *term = drive->terms; term < drive->terms + drive->term_count; term++)
        for (size_t j = 0; term->harmonic == system->harmonic && j < modes; j++)
            matrix[j * modes + term->mode] = j == (size_t)term->mode;
    if (LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, system->modes, system->modes, matrix, system->modes,
                            system->receptance->pivots) != 0)
        matrix[0] = NAN;
}

static struct system open_system(const struct receptance *receptance, const struct drive *drive,
                                 int harmonic)
{
    const size_t modes = receptance->basis->modes;
    double complex *scratch = receptance->scratch;
    const struct system system = {receptance,
                                  drive,
                                  harmonic,
                                  (int)modes,
                                  is_driven(receptance, drive->tuning, harmonic),
                                  scratch,
                                  scratch + modes,
                                  scratch + 2 * modes};
    if (system.driven)
        (receptance->surroundings.damping->rank > 0 ? factor_low_rank : factor_whole)(&system);
    return system;
}

/* From `force` to `motion`. In a driven harmonic the terms must be in `motion` already. */
static void solve(const struct system *system)
{
    const struct drive *drive = system->drive;
    for (int j = 0, t = 0; j < system->modes; j++) {
        bool given = false;
        for (; t < drive->term_count && drive->terms[t].mode == j; t++)
            given = given || (system->driven && drive->terms[t].harmonic == system->harmonic);
        system->motion[j] = given ? system->motion[j] : system->force[j];
    }
    if (system->driven && system->receptance->surroundings.damping->rank > 0)
        solve_low_rank(system);
    else if (system->driven)
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', system->modes, 1, system->room, system->modes,
                            system->receptance->pivots, system->motion, system->modes);
    else
        modal_damping_solve(
            system->receptance->surroundings.damping, system->modes,
            (struct overtones){system->harmonic * turned_omega(drive->tuning), 1, 1},
            system->motion, system->room);
}

static void solve_for_drive(const struct system *system)
{
    const struct drive *drive = system->drive;
    for (int j = 0; j < system->modes; j++)
        system->force[j] = receptance_force(system->receptance, drive, j, system->harmonic);
    for (const struct term *term = drive->terms; term < drive->terms + drive->term_count; term++)
        if (term->harmonic == system->harmonic)
            system->motion[term->mode] = complex_of(term->re, term->im);
    solve(system);
}

/* Of a mode's own equation, in a driven harmonic that has been solved. */
static double complex driven_imbalance(const struct system *system, int mode)
{
    double complex sum = -system->force[mode];
    for (int j = 0; j < system->modes; j++)
        sum +=
            stiffness_entry(system->receptance, system->drive->tuning, system->harmonic, mode, j) *
            system->motion[j];
    return sum;
}

/* q = load − Σ_i strain_ji f_i */
static void find_modal_force(const struct receptance *receptance, const struct drive *drive,
                             int mode, struct series q)
{
    const struct basis *basis = receptance->basis;
    series_clear(q);
    add_excitation(receptance, drive->tuning, 1, basis->modal_load, mode, q);
    for (int i = 0; i < basis->ports; i++)
        series_add(-basis->strain[(size_t)mode * basis->ports + i], signal_at(drive->force, i), q);
}

/* Those that the force has. */
static struct overtones overtones_of(const struct drive *drive)
{
    const int step = 1 + drive->odd;
    return (struct overtones){turned_omega(drive->tuning),
                              (drive->force->harmonics + drive->odd) / step, step};
}

/* Sets `coupled` [modes][overtones], and the imbalances of the driven harmonics. */
static void move_modes(const struct receptance *receptance, const struct drive *drive,
                       struct series q, struct response *response)
{
    const int modes = receptance->basis->modes;
    const struct overtones tones = overtones_of(drive);
    double complex *motion = response->coupled;
    for (int mode = 0; mode < modes; mode++) {
        find_modal_force(receptance, drive, mode, q);
        for (int i = 0; i < tones.count; i++)
            motion[(size_t)mode * tones.count + i] = coefficient(q, 1 + i * tones.step);
    }
    modal_damping_solve(receptance->surroundings.damping, modes, tones, motion,
                        motion + (size_t)modes * tones.count);
    for (int k = 1; k <= q.harmonics; k++) {
        if (!is_driven(receptance, drive->tuning, k))
            continue;
        const struct system system = open_system(receptance, drive, k);
        solve_for_drive(&system);
        for (int mode = 0; (k - 1) % tones.step == 0 && mode < modes; mode++)
            motion[(size_t)mode * tones.count + (k - 1) / tones.step] = system.motion[mode];
        for (int t = 0; t < drive->term_count; t++)
            if (drive->terms[t].harmonic == k)
                response->imbalance[t] = driven_imbalance(&system, drive->terms[t].mode);
    }
}

static void respond(const struct receptance *receptance, const struct drive *drive,
                    struct response *response)
{
    const int harmonics = drive->force->harmonics;
    const struct series q = {harmonics, response->work, response->work + harmonics + 1};
    const struct overtones tones = overtones_of(drive);
    respond_statically(receptance, drive, response);
    vector_clear(harmonics + 1, response->inertia);
    move_modes(receptance, drive, q, response);
    for (int mode = 0, t = 0; mode < receptance->basis->modes; mode++) {
        const double complex mean_force = receptance_force(receptance, drive, mode, 0);
        series_clear(q);
        set_coefficient(q, 0, drive->odd ? 0 : creal(mean_force) / receptance->basis->omega2[mode]);
        for (int i = 0; i < tones.count; i++)
            set_coefficient(q, 1 + i * tones.step,
                            response->coupled[(size_t)mode * tones.count + i]);
        for (; t < drive->term_count && drive->terms[t].mode == mode; t++) {
            const int k = drive->terms[t].harmonic;
            const double complex term = complex_of(drive->terms[t].re, drive->terms[t].im);
            const double complex stiffness = modal_stiffness(receptance, drive->tuning, mode, k);
            /* Among coupled modes, the force that would move this one alone as it does move. */
            if (!is_driven(receptance, drive->tuning, k))
                response->imbalance[t] =
                    stiffness * term - (k == 0 ? mean_force : stiffness * coefficient(q, k));
            set_coefficient(q, k, term);
        }
        add_modal_share(receptance, mode, q, response);
        for (int i = 0; i < receptance->basis->ports; i++)
            series_add(receptance->basis->strain[(size_t)mode * receptance->basis->ports + i], q,
                       signal_at(&response->strain, i));
    }
}

const double complex *coupled_motion(const struct receptance *receptance, const struct drive *drive,
                                     int harmonic)
{
    const struct system system = open_system(receptance, drive, harmonic);
    solve_for_drive(&system);
    return system.motion;
}

static double complex find_coefficient(const struct receptance *receptance,
                                       const struct drive *drive, int mode, int harmonic)
{
    return harmonic == 0 ? uncoupled_coefficient(receptance, drive, mode, 0)
                         : coupled_motion(receptance, drive, harmonic)[mode];
}

/* Solves for a unit force at port `column`, or past the ports for a unit term. */
static void solve_for_unit(const struct system *system, int column)
{
    const struct basis *basis = system->receptance->basis;
    const struct drive *drive = system->drive;
    for (size_t j = 0; j < (size_t)system->modes; j++)
        system->force[j] = column < basis->ports ? -basis->strain[j * basis->ports + column] : 0;
    for (int t = 0, row = basis->ports; t < drive->term_count; t++)
        if (drive->terms[t].harmonic == system->harmonic)
            system->motion[drive->terms[t].mode] = row++ == column;
    solve(system);
}

static void add_column(const struct system *system, int size, int column, double complex *block)
{
    const struct basis *basis = system->receptance->basis;
    const struct drive *drive = system->drive;
    solve_for_unit(system, column);
    for (int t = 0, row = basis->ports; t < drive->term_count; t++) {
        const int mode = drive->terms[t].mode;
        if (drive->terms[t].harmonic != system->harmonic)
            continue;
        block[row * size + column] = system->driven
                                         ? driven_imbalance(system, mode)
                                         : -block[row * size + row] * system->motion[mode];
        row++;
    }
    for (int t = 0; t < drive->term_count; t++)
        if (drive->terms[t].harmonic == system->harmonic)
            system->motion[drive->terms[t].mode] = 0;
    for (size_t j = 0; j < (size_t)system->modes; j++)
        for (int i = 0; i < basis->ports; i++)
            block[i * size + column] -= basis->strain[j * basis->ports + i] * system->motion[j];
}

static void find_block(const struct receptance *receptance, const struct drive *drive, int harmonic,
                       double complex *block)
{
    if (harmonic == 0) {
        summed_block(receptance, drive, 0, block);
        return;
    }
    const int size = start_block(receptance, drive, harmonic, block);
    const struct system system = open_system(receptance, drive, harmonic);
    for (int column = 0; column < (system.driven ? size : receptance->basis->ports); column++)
        add_column(&system, size, column, block);
}

static double cost(const struct receptance *receptance, int harmonics)
{
    const struct surroundings *surroundings = &receptance->surroundings;
    const double modes = receptance->basis->modes;
    const int rank = surroundings->damping->rank;
    const int driven = surroundings->loaded ? 0 : surroundings->drives_overtones ? harmonics : 1;
    return summed_receptance.cost(receptance, harmonics) +
           harmonics * modes * (rank > 0 ? 40.0 * rank : 40 + 16 * modes) +
           driven * modes * (rank > 0 ? 200.0 * rank : modes * (200 + modes));
}

const struct receptance_kind coupled_receptance = {respond, find_coefficient, find_block,
                                                   uncoupled_diagonal, cost};
