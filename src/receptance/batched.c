/* The receptance for many ports. All harmonics pass together through three matrix products: to the
 * modes, back from them, and through the flexibility that they leave out. */
#include <cblas.h>

#include "base/vector.h"
#include "receptance/kinds.h"
#include "receptance/oscillator.h"

/* Turns the force on a mode into its motion, and sets the imbalance of its terms, which start at
 * `*term`. */
static void move_mode(const struct receptance *receptance, const struct drive *drive, int mode,
                      int *term, struct series q, struct response *response)
{
    const int first = *term;
    add_excitation(receptance, drive->tuning, 1, receptance->basis->modal_load, mode, q);
    for (; *term < drive->term_count && drive->terms[*term].mode == mode; ++*term) {
        const struct term *own = &drive->terms[*term];
        response->imbalance[*term] =
            stiffness_by(receptance, &response->laws[own->harmonic], mode) *
                complex_of(own->re, own->im) -
            coefficient(q, own->harmonic);
    }
    for (int k = drive->odd; k <= q.harmonics; k += 1 + drive->odd) {
        const double complex force = coefficient(q, k);
        if (force != 0)
            set_coefficient(q, k,
                            force * reciprocal(stiffness_by(receptance, &response->laws[k], mode)));
    }
    for (int k = 0; drive->odd && k <= q.harmonics; k += 2)
        set_coefficient(q, k, 0);
    for (const struct term *own = drive->terms + first; own < drive->terms + *term; own++)
        set_coefficient(q, own->harmonic, complex_of(own->re, own->im));
}

static void respond(const struct receptance *receptance, const struct drive *drive,
                    struct response *response)
{
    const struct basis *basis = receptance->basis;
    const struct signals *force = drive->force;
    const struct signals motion = {basis->modes, force->harmonics, force->parts, response->rows};
    const int length = force->harmonics + 1;
    const int columns = force->parts * length;
    respond_statically(receptance, drive, response);
    vector_clear(length, response->inertia);
    for (int k = 0; k < length; k++)
        response->laws[k] = harmonic_law(receptance, drive->tuning, k);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, basis->modes, columns, basis->ports, -1,
                basis->strain, basis->ports, force->data, columns, 0, motion.data, columns);
    for (int mode = 0, term = 0; mode < basis->modes; mode++) {
        const struct series q = signal_at(&motion, mode);
        move_mode(receptance, drive, mode, &term, q, response);
        add_modal_share(receptance, mode, q, response);
    }
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, basis->ports, columns, basis->modes, 1,
                basis->strain, basis->ports, motion.data, columns, 1, response->strain.data,
                columns);
}

/* A matrix product runs about four times as fast as other work, once it has a few columns. */
static double cost(const struct receptance *receptance, int harmonics)
{
    const double ports = receptance->basis->ports;
    return (ports * (2 * receptance->basis->modes + receptance->flexible * ports) +
            50.0 * receptance->basis->modes) *
           (harmonics + 8);
}

const struct receptance_kind batched_receptance = {respond, uncoupled_coefficient, summed_block,
                                                   uncoupled_diagonal, cost};
