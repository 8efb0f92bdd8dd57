/* The receptance of modes that damping leaves apart, summed one by one. */
#include "base/simd.h"
#include "base/vector.h"
#include "receptance/kinds.h"
#include "receptance/oscillator.h"

/* Neighbouring harmonics, which pass through all the modes together. Complex numbers are a row of
 * real parts and a row of imaginary ones. */
struct band {
    int first, stride, count;
    double inertia[LANES], rate[LANES], loss[LANES], drive[LANES],
        surplus[LANES]; /* as in struct harmonic_law */
};

/* Lanes past the last harmonic repeat it. */
VECTOR_PART void open_band(const struct receptance *receptance, const struct drive *drive,
                           int first, int harmonics, struct band *band)
{
    band->first = first;
    band->stride = 1 + drive->odd;
    band->count = min_int(LANES, (harmonics - first) / band->stride + 1);
    for (int k = 0; k < LANES; k++) {
        const struct harmonic_law law = harmonic_law(
            receptance, drive->tuning, first + band->stride * min_int(k, band->count - 1));
        band->inertia[k] = law.inertia;
        band->rate[k] = law.rate;
        band->loss[k] = law.loss;
        band->drive[k] = law.drive;
        band->surplus[k] = law.surplus;
    }
}

/* The lane of a harmonic, or −1. */
VECTOR_PART int lane_of(const struct band *band, int harmonic)
{
    const int lane = (harmonic - band->first) >> (band->stride - 1);
    return lane >= 0 && lane < band->count ? lane : -1;
}

struct oscillator {
    double omega2, omega, viscosity, other;
};

VECTOR_PART struct oscillator oscillator_of(const struct receptance *receptance, int mode)
{
    const double omega2 = receptance->basis->omega2[mode];
    return (struct oscillator){omega2, sqrt(omega2), viscosity(receptance, mode),
                               mode != receptance->mode};
}

/* `stiffness_by` for one lane, and 1 / its squared modulus. */
struct stiffness {
    double re, im, inverse;
};

VECTOR_PART struct stiffness stiffness_in(const struct band *band, struct oscillator mode, int k)
{
    const double rate = band->rate[k];
    const double re = mode.omega2 - band->inertia[k];
    const double im = rate * mode.viscosity +
                      band->loss[k] * (rate < mode.omega ? rate : mode.omega) +
                      (mode.other * band->surplus[k] - band->drive[k]);
    return (struct stiffness){re, im, 1 / (re * re + im * im)};
}

/* A band's sums over the modes. */
struct sums {
    double inertia[LANES], observed[2 * LANES];
    const double *restrict forces;
    double *restrict strains;
};

VECTOR_PART void add_lane(int ports, const double *strain, double observed, int k, double re,
                          double im, struct sums *sums)
{
    sums->inertia[k] += re * re + im * im;
    sums->observed[k] += observed * re;
    sums->observed[LANES + k] += observed * im;
    for (int i = 0; i < ports; i++) {
        sums->strains[2 * i * LANES + k] += strain[i] * re;
        sums->strains[(2 * i + 1) * LANES + k] += strain[i] * im;
    }
}

/* A mode that the springs alone move, at one or two ports: all in one pass. */
VECTOR_PART void add_plain_mode(const struct receptance *receptance, const struct band *band,
                                int ports, size_t mode, struct sums *sums)
{
    const double *row = receptance->basis->strain + mode * ports;
    const double strain[] = {row[0], row[ports - 1]};
    const double observed = observed_shape(receptance, mode);
    const struct oscillator oscillator = oscillator_of(receptance, (int)mode);
    const double *restrict f = sums->forces;
#pragma omp simd
    for (int k = 0; k < LANES; k++) {
        const struct stiffness z = stiffness_in(band, oscillator, k);
        double re = -strain[0] * f[k];
        double im = -strain[0] * f[LANES + k];
        if (ports == 2) {
            re -= strain[1] * f[2 * LANES + k];
            im -= strain[1] * f[3 * LANES + k];
        }
        add_lane(ports, strain, observed, k, (re * z.re + im * z.im) * z.inverse,
                 (im * z.re - re * z.im) * z.inverse, sums);
    }
}

VECTOR_PART void add_rows(double factor, const double *restrict from, double *restrict sum)
{
#pragma omp simd
    for (int k = 0; k < 2 * LANES; k++)
        sum[k] += factor * from[k];
}

VECTOR_PART void find_force(const struct receptance *receptance, const struct drive *drive,
                            const struct band *band, size_t mode, const double *restrict forces,
                            double force[2 * LANES])
{
    const struct basis *basis = receptance->basis;
    const double *strain = basis->strain + mode * basis->ports;
    /* With no ports the first row is room that holds zeros. */
    const double first = basis->ports > 0 ? -strain[0] : 0;
#pragma omp simd
    for (int k = 0; k < 2 * LANES; k++)
        force[k] = first * forces[k];
    for (size_t i = 1; i < (size_t)basis->ports; i++)
        add_rows(-strain[i], forces + i * 2 * LANES, force);
    for (int tone = 0; tone < receptance->tone_count; tone++) {
        const int k = lane_of(band, tone_harmonic(receptance, drive->tuning, tone));
        if (k < 0)
            continue;
        const double complex load =
            excitation(receptance, drive->tuning, basis->modal_load, tone, (int)mode);
        force[k] += creal(load);
        force[LANES + k] += cimag(load);
    }
}

/* Any mode. It sets the imbalance of its terms, which start at `term`. */
VECTOR_PART void add_mode(const struct receptance *receptance, const struct drive *drive,
                          const struct band *band, size_t mode, int term, struct response *response,
                          struct sums *sums)
{
    const struct basis *basis = receptance->basis;
    const struct oscillator oscillator = oscillator_of(receptance, (int)mode);
    const double observed = observed_shape(receptance, mode);
    double force[2 * LANES];
    double q[2 * LANES];
    find_force(receptance, drive, band, mode, sums->forces, force);
#pragma omp simd
    for (int k = 0; k < LANES; k++) {
        const struct stiffness z = stiffness_in(band, oscillator, k);
        q[k] = (force[k] * z.re + force[LANES + k] * z.im) * z.inverse;
        q[LANES + k] = (force[LANES + k] * z.re - force[k] * z.im) * z.inverse;
    }
    for (; term < drive->term_count && drive->terms[term].mode == (int)mode; term++) {
        const struct term *own = &drive->terms[term];
        const int k = lane_of(band, own->harmonic);
        if (k < 0)
            continue;
        response->imbalance[term] =
            modal_stiffness(receptance, drive->tuning, own->mode, own->harmonic) *
                complex_of(own->re, own->im) -
            complex_of(force[k], force[LANES + k]);
        q[k] = own->re;
        q[LANES + k] = own->im;
    }
#pragma omp simd
    for (int k = 0; k < LANES; k++)
        add_lane(0, NULL, observed, k, q[k], q[LANES + k], sums);
    for (size_t i = 0; i < (size_t)basis->ports; i++)
        add_rows(basis->strain[mode * basis->ports + i], q, sums->strains + i * 2 * LANES);
    for (int k = 0; response->state && k < band->count; k++)
        add_to_state(complex_of(q[k], q[LANES + k]), band->first + band->stride * k, basis->modes,
                     response->state + mode);
}

static void load_rows(const struct band *band, const struct signals *signals, double *rows)
{
    vector_clear(4 * LANES * signals->count, rows);
    for (size_t i = 0; i < (size_t)signals->count; i++) {
        const struct series series = signal_at(signals, (int)i);
        for (int k = 0; k < band->count; k++) {
            const double complex value = coefficient(series, band->first + band->stride * k);
            rows[i * 2 * LANES + k] = creal(value);
            rows[(i * 2 + 1) * LANES + k] = cimag(value);
        }
    }
}

static void add_to_series(const struct band *band, const double *rows, struct series series)
{
    for (int k = 0; k < band->count; k++)
        series.re[band->first + band->stride * k] += rows[k];
    for (int k = 0; series.im && k < band->count; k++)
        series.im[band->first + band->stride * k] += rows[LANES + k];
}

static bool holds_tone(const struct receptance *receptance, const struct drive *drive, int first)
{
    for (int tone = 0; tone < receptance->tone_count; tone++) {
        const int harmonic = tone_harmonic(receptance, drive->tuning, tone);
        if (harmonic >= first && harmonic < first + (LANES << drive->odd))
            return true;
    }
    return false;
}

VECTORISED static void respond_in(const struct receptance *receptance, const struct drive *drive,
                                  int first, bool plain, struct response *response)
{
    const size_t ports = receptance->basis->ports;
    struct sums sums = {.forces = response->rows, .strains = response->rows + ports * 2 * LANES};
    struct band band;
    open_band(receptance, drive, first, drive->force->harmonics, &band);
    load_rows(&band, drive->force, response->rows);
    for (int a = 0, term = 0; a < receptance->active_count; a++) {
        const int mode = receptance->active[a];
        const int first_term = term;
        bool has_term = false;
        for (; term < drive->term_count && drive->terms[term].mode == mode; term++)
            has_term = has_term || lane_of(&band, drive->terms[term].harmonic) >= 0;
        if (has_term || !plain || ports == 0 || ports > 2)
            add_mode(receptance, drive, &band, mode, first_term, response, &sums);
        else if (ports == 1)
            add_plain_mode(receptance, &band, 1, mode, &sums);
        else
            add_plain_mode(receptance, &band, 2, mode, &sums);
    }
    add_to_series(&band, sums.inertia, (struct series){.re = response->inertia});
    add_to_series(&band, sums.observed, signal_at(&response->observed, 0));
    for (size_t i = 0; i < ports; i++)
        add_to_series(&band, sums.strains + i * 2 * LANES, signal_at(&response->strain, (int)i));
}

static int lanes_from(const struct drive *drive, int first)
{
    return min_int(LANES, ((drive->force->harmonics - first) >> drive->odd) + 1);
}

static void respond(const struct receptance *receptance, const struct drive *drive,
                    struct response *response)
{
    respond_statically(receptance, drive, response);
    vector_clear(drive->force->harmonics + 1, response->inertia);
    for (int first = drive->odd; first <= drive->force->harmonics; first += LANES << drive->odd) {
        const bool plain = !response->state && !holds_tone(receptance, drive, first);
        if (!plain ||
            !tabulated_respond(receptance, drive, first, lanes_from(drive, first), response))
            respond_in(receptance, drive, first, plain, response);
    }
}

double complex uncoupled_coefficient(const struct receptance *receptance, const struct drive *drive,
                                     int mode, int harmonic)
{
    const double complex force = receptance_force(receptance, drive, mode, harmonic);
    return force == 0
               ? 0
               : force * reciprocal(modal_stiffness(receptance, drive->tuning, mode, harmonic));
}

void summed_block(const struct receptance *receptance, const struct drive *drive, int harmonic,
                  double complex *block)
{
    const int ports = receptance->basis->ports;
    const int size = start_block(receptance, drive, harmonic, block);
    const struct harmonic_law law = harmonic_law(receptance, drive->tuning, harmonic);
    for (int a = 0, t = 0; a < receptance->active_count; a++) {
        const int mode = receptance->active[a];
        bool is_term = false;
        for (; t < drive->term_count && drive->terms[t].mode == mode; t++)
            is_term = is_term || drive->terms[t].harmonic == harmonic;
        if (is_term)
            continue;
        const double *strain = receptance->basis->strain + (size_t)mode * ports;
        const double complex gain = reciprocal(stiffness_by(receptance, &law, mode));
        for (int i = 0; i < ports; i++) {
            const double complex row = gain * strain[i];
            for (int j = 0; j < ports; j++)
                block[i * size + j] += row * strain[j];
        }
    }
}

static void start_diagonal(const struct receptance *receptance, const struct drive *drive,
                           const struct signals *diagonal, double *bound)
{
    const int ports = receptance->basis->ports;
    const int length = diagonal->harmonics + 1;
    const double omega = sqrt(drive->tuning->omega2);
    for (int i = 0; i < ports; i++) {
        const struct series sum = signal_at(diagonal, i);
        series_clear(sum);
        for (int k = 0; k < length; k++)
            sum.re[k] = receptance->basis->flexibility[(size_t)i * (ports + 1)];
    }
    relax(receptance, drive->tuning, diagonal);
    for (int i = 0; i < ports; i++)
        for (int k = 0; k < length; k++) {
            const struct series sum = signal_at(diagonal, i);
            set_coefficient(sum, k,
                            coefficient(sum, k) - drive->compliance[i] -
                                relief_at(drive->relief, i, k * omega));
            bound[i * length + k] = fabs(sum.re[k]) + (sum.im ? fabs(sum.im[k]) : 0);
        }
}

VECTORISED static void diagonal_in(const struct receptance *receptance, const struct drive *drive,
                                   int first, int port, struct series diagonal, double *bound)
{
    const struct basis *basis = receptance->basis;
    double sum[2 * LANES] = {0};
    double size[LANES] = {0};
    struct band band;
    open_band(receptance, drive, first, diagonal.harmonics, &band);
    for (int a = 0, t = 0; a < receptance->active_count; a++) {
        const int mode = receptance->active[a];
        const double weight = square(basis->strain[(size_t)mode * basis->ports + port]);
        double gain[2][LANES];
        const struct oscillator oscillator = oscillator_of(receptance, mode);
#pragma omp simd
        for (int k = 0; k < LANES; k++) {
            const struct stiffness z = stiffness_in(&band, oscillator, k);
            gain[0][k] = z.re * z.inverse;
            gain[1][k] = -z.im * z.inverse;
        }
        for (; t < drive->term_count && drive->terms[t].mode == mode; t++) {
            const int k = lane_of(&band, drive->terms[t].harmonic);
            if (k >= 0)
                gain[0][k] = gain[1][k] = 0;
        }
#pragma omp simd
        for (int k = 0; k < LANES; k++) {
            sum[k] += weight * gain[0][k];
            sum[LANES + k] += weight * gain[1][k];
            size[k] += weight * (fabs(gain[0][k]) + fabs(gain[1][k]));
        }
    }
    add_to_series(&band, sum, diagonal);
    add_to_series(&band, size, (struct series){.re = bound});
}

void uncoupled_diagonal(const struct receptance *receptance, const struct drive *drive,
                        const struct signals *diagonal, double *bound)
{
    start_diagonal(receptance, drive, diagonal, bound);
    for (int first = drive->odd; first <= diagonal->harmonics; first += LANES << drive->odd) {
        if (tabulated_diagonal(receptance, drive, first, lanes_from(drive, first), diagonal, bound))
            continue;
        for (int i = 0; i < diagonal->count; i++)
            diagonal_in(receptance, drive, first, i, signal_at(diagonal, i),
                        bound + (size_t)i * (diagonal->harmonics + 1));
    }
}

/* Panels serve all but the first band. */
static double cost(const struct receptance *receptance, int harmonics)
{
    const double summed = receptance->active_count * (5.0 + 2 * receptance->basis->ports);
    const double further = receptance->panels.count ? 30.0 * receptance->panels.entries : summed;
    return summed * (LANES + min_int(harmonics, LANES)) +
           fmin(further, summed) * max_int(harmonics - LANES, 0);
}

const struct receptance_kind summed_receptance = {respond, uncoupled_coefficient, summed_block,
                                                  uncoupled_diagonal, cost};
