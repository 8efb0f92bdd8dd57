/* The overtones' part of the summed receptance, from panels. They hold every mode, so a term's is
 * taken out again. */
#include "base/simd.h"
#include "receptance/kinds.h"
#include "receptance/oscillator.h"

/* Whether those harmonics are plain damped ones, and then their entries. */
static bool look_up(const struct receptance *receptance, const struct drive *drive, int first,
                    int count, double *entries)
{
    const struct tuning *tuning = drive->tuning;
    if (receptance->panels.count == 0 || first <= tuning->lead || tuning->knob[KNOB_GUIDE] != 0)
        return false;
    const double omega = sqrt(tuning->omega2);
    double frequencies[LANES];
    for (int k = 0; k < LANES; k++)
        frequencies[k] = (first + (k << drive->odd)) * omega;
    return panels_evaluate(&receptance->panels, count, frequencies, entries);
}

VECTOR_PART void apply(int ports, const double *entry, const struct signals *force, size_t k,
                       struct response *response)
{
    const size_t length = force->harmonics + 1;
    const double *f = force->data + k;
    double *y = response->strain.data + k;
    double observed[2] = {0, 0};
    double inertia = 0;
    for (size_t i = 0; i < (size_t)ports; i++) {
        const double re = f[2 * i * length];
        const double im = f[(2 * i + 1) * length];
        observed[0] += entry[0] * re - entry[1] * im;
        observed[1] += entry[0] * im + entry[1] * re;
        entry += 2;
        for (size_t j = 0; j <= i; j++, entry += 3) {
            const double other_re = f[2 * j * length];
            const double other_im = f[(2 * j + 1) * length];
            y[2 * j * length] -= entry[0] * re - entry[1] * im;
            y[(2 * j + 1) * length] -= entry[0] * im + entry[1] * re;
            inertia += (j < i ? 2 : 1) * entry[2] * (re * other_re + im * other_im);
            if (j == i)
                continue;
            y[2 * i * length] -= entry[0] * other_re - entry[1] * other_im;
            y[(2 * i + 1) * length] -= entry[0] * other_im + entry[1] * other_re;
        }
    }
    response->observed.data[k] -= observed[0];
    response->observed.data[length + k] -= observed[1];
    response->inertia[k] += inertia;
}

static void add_term(const struct receptance *receptance, const struct drive *drive, int t,
                     struct response *response)
{
    const struct basis *basis = receptance->basis;
    const struct term *term = &drive->terms[t];
    const int k = term->harmonic;
    const double complex stiffness = modal_stiffness(receptance, drive->tuning, term->mode, k);
    const double complex force = receptance_force(receptance, drive, term->mode, k);
    const double complex own = complex_of(term->re, term->im);
    const double complex counted = force * reciprocal(stiffness);
    response->imbalance[t] = stiffness * own - force;
    response->inertia[k] += creal((own - counted) * conj(own + counted));
    for (int i = 0; i <= basis->ports; i++) {
        const bool port = i < basis->ports;
        const struct series series =
            port ? signal_at(&response->strain, i) : signal_at(&response->observed, 0);
        const double shape = port ? basis->strain[(size_t)term->mode * basis->ports + i]
                                  : observed_shape(receptance, term->mode);
        set_coefficient(series, k, coefficient(series, k) + shape * (own - counted));
    }
}

static bool is_among(const struct drive *drive, int first, int count, const struct term *term)
{
    return term->harmonic >= first && term->harmonic < first + (count << drive->odd);
}

VECTORISED bool tabulated_respond(const struct receptance *receptance, const struct drive *drive,
                                  int first, int count, struct response *response)
{
    const int ports = receptance->basis->ports;
    double entries[LANES * MOST_ENTRIES];
    if (drive->force->parts != 2 || !look_up(receptance, drive, first, count, entries))
        return false;
    for (int k = 0; k < count; k++) {
        const double *entry = entries + (size_t)k * receptance->panels.entries;
        const int harmonic = first + (k << drive->odd);
        if (ports == 1)
            apply(1, entry, drive->force, harmonic, response);
        else if (ports == 2)
            apply(2, entry, drive->force, harmonic, response);
        else
            apply(ports, entry, drive->force, harmonic, response);
    }
    for (int t = 0; t < drive->term_count; t++)
        if (is_among(drive, first, count, &drive->terms[t]))
            add_term(receptance, drive, t, response);
    return true;
}

static const double *own_entry(const double *entry, size_t port)
{
    return entry + 2 * (port + 1) + 3 * (port * (port + 3) / 2);
}

bool tabulated_diagonal(const struct receptance *receptance, const struct drive *drive, int first,
                        int count, const struct signals *diagonal, double *bound)
{
    const struct basis *basis = receptance->basis;
    double entries[LANES * MOST_ENTRIES];
    if (!look_up(receptance, drive, first, count, entries))
        return false;
    for (int i = 0; i < diagonal->count; i++) {
        const struct series sum = signal_at(diagonal, i);
        double complex gains[LANES];
        for (int k = 0; k < count; k++) {
            const double *own = own_entry(entries + (size_t)k * receptance->panels.entries, i);
            gains[k] = complex_of(own[0], own[1]);
        }
        for (const struct term *term = drive->terms; term < drive->terms + drive->term_count;
             term++)
            if (is_among(drive, first, count, term))
                gains[(term->harmonic - first) >> drive->odd] -=
                    square(basis->strain[(size_t)term->mode * basis->ports + i]) *
                    reciprocal(
                        modal_stiffness(receptance, drive->tuning, term->mode, term->harmonic));
        for (int k = 0; k < count; k++) {
            const int harmonic = first + (k << drive->odd);
            set_coefficient(sum, harmonic, coefficient(sum, harmonic) + gains[k]);
            bound[(size_t)i * (sum.harmonics + 1) + harmonic] +=
                fabs(creal(gains[k])) + fabs(cimag(gains[k]));
        }
    }
    return true;
}
