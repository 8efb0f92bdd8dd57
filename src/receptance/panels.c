#include "receptance/panels.h"

#include "base/simd.h"
#include "base/vector.h"
#include "receptance/oscillator.h"

/* With every pole CLEARANCE half-widths from its centre, a panel errs by (2·CLEARANCE)^−NODES. */
enum { NODES = PANEL_NODES, CLEARANCE = 6 };

/* Chebyshev's, in an order that keeps Newton's form stable. */
static const double NODE[NODES] = {
    0.99144486137381041, -0.99144486137381041, 0.13052619222005159, -0.60876142900872064,
    0.60876142900872064, -0.38268343236508977, 0.79335334029123517, -0.92387953251128676,
    0.38268343236508977, -0.13052619222005159, 0.92387953251128676, -0.79335334029123517,
};

/* The least distance from a pole, relative, for which there are panels; and the factors by which
 * they reach below the lowest mode and above the highest. */
static const double SHARPEST = 1e-4;
static const double BELOW = 0.01;
static const double ABOVE = 1e4;

enum state { EMPTY, FILLED, SHARP };

static double omega_of(const struct receptance *receptance, int active)
{
    return sqrt(receptance->basis->omega2[receptance->active[active]]);
}

/* A mode's poles have the modulus ω and the imaginary part c/2, or are imaginary. `above` is the
 * first active mode beyond the frequency. */
static double clearance(const struct receptance *receptance, int above, double frequency)
{
    double least = frequency;
    for (int way = -1; way <= 1; way += 2)
        for (int a = above - (way < 0); a >= 0 && a < receptance->active_count; a += way) {
            const double apart = fabs(omega_of(receptance, a) - frequency);
            if (apart >= least)
                break;
            least = fmin(least, fmax(apart, viscosity(receptance, receptance->active[a]) / 2));
        }
    return least;
}

/* Counts the panels, and sets their edges and states if there is room for them. */
static int lay_out(const struct panels *panels)
{
    const struct receptance *receptance = panels->receptance;
    const double end = ABOVE * omega_of(receptance, receptance->active_count - 1);
    double edge = BELOW * sqrt(receptance->basis->omega2[receptance->basis->rigid]);
    int count = 0;
    for (int above = 0; edge < end; count++) {
        while (above < receptance->active_count && omega_of(receptance, above) < edge)
            above++;
        const double room = clearance(receptance, above, edge);
        if (panels->edges) {
            panels->edges[count] = edge;
            panels->states[count] = room < SHARPEST * edge ? SHARP : EMPTY;
        }
        edge += 2 * fmax(room, SHARPEST * edge) / (CLEARANCE + 1);
    }
    if (panels->edges)
        panels->edges[count] = edge;
    return count;
}

void panels_init(struct panels *panels, struct pool *pool, const struct receptance *receptance)
{
    const struct basis *basis = receptance->basis;
    const int ports = min_int(basis->ports, MOST_PANEL_PORTS + 1);
    const int entries = (2 * ports + 3 * ports * (ports + 1) / 2 + 3) / 4 * 4;
    *panels = (struct panels){receptance, .entries = entries};
    /* A harmonic's operations: mode by mode, and from a panel. */
    if (ports > MOST_PANEL_PORTS || basis->rigid == basis->modes ||
        receptance->active_count * (20 + 8 * ports) < 2 * (NODES + 8) * entries)
        return;
    const int count = lay_out(panels);
    panels->edges = TAKE(pool, double, count + 1);
    panels->states = TAKE(pool, signed char, count);
    panels->coefficients = pool_doubles(pool, count, (size_t)NODES * entries);
    panels->count = pool->failed ? 0 : lay_out(panels);
}

VECTOR_PART void add_nodes(double factor, const double *restrict values, double *restrict sums)
{
#pragma omp simd
    for (int n = 0; n < NODES; n++)
        sums[n] += factor * values[n];
}

VECTOR_PART void add_mode(const struct receptance *receptance, size_t mode,
                          const double *frequencies, double (*sums)[NODES])
{
    const struct basis *basis = receptance->basis;
    const double *strain = basis->strain + mode * basis->ports;
    const double omega2 = basis->omega2[mode];
    const double own = viscosity(receptance, (int)mode);
    double gain[3][NODES];
#pragma omp simd
    for (int n = 0; n < NODES; n++) {
        const double re = omega2 - frequencies[n] * frequencies[n];
        const double im = frequencies[n] * own;
        gain[2][n] = 1 / (re * re + im * im);
        gain[0][n] = re * gain[2][n];
        gain[1][n] = -im * gain[2][n];
    }
    for (int i = 0; i < basis->ports; i++) {
        for (int part = 0; part < 2; part++)
            add_nodes(strain[i] * observed_shape(receptance, mode), gain[part], *sums++);
        for (int j = 0; j <= i; j++)
            for (int part = 0; part < 3; part++)
                add_nodes(strain[i] * strain[j], gain[part], *sums++);
    }
}

VECTORISED static void fill(const struct panels *panels, size_t panel)
{
    const struct receptance *receptance = panels->receptance;
    const size_t entries = panels->entries;
    const double *edges = panels->edges + panel;
    double *coefficients = panels->coefficients + panel * NODES * entries;
    double frequencies[NODES];
    double sums[MOST_ENTRIES][NODES];
    vector_clear((int)entries * NODES, *sums);
    for (int n = 0; n < NODES; n++)
        frequencies[n] = (edges[0] + edges[1] + NODE[n] * (edges[1] - edges[0])) / 2;
    for (int a = 0; a < receptance->active_count; a++)
        add_mode(receptance, receptance->active[a], frequencies, sums);
    for (size_t n = 0; n < NODES; n++) {
        double *row = coefficients + n * entries;
        for (size_t e = 0; e < entries; e++)
            row[e] = sums[e][n];
        for (size_t m = 0; m < n; m++) {
            const double inverse = 1 / (NODE[n] - NODE[m]);
#pragma omp simd
            for (size_t e = 0; e < entries; e++)
                row[e] = (row[e] - coefficients[m * entries + e]) * inverse;
        }
    }
    panels->states[panel] = FILLED;
}

static int first_panel(const struct panels *panels, double frequency)
{
    int low = 0;
    for (int length = panels->count; length > 1; length -= length / 2)
        low += panels->edges[low + length / 2] <= frequency ? length / 2 : 0;
    return low;
}

VECTORISED bool panels_evaluate(const struct panels *panels, int count, const double *frequencies,
                                double *entries)
{
    if (!(frequencies[0] >= panels->edges[0] &&
          frequencies[count - 1] < panels->edges[panels->count]))
        return false;
    const size_t width = panels->entries / 4;
    size_t panel = first_panel(panels, frequencies[0]);
    for (size_t k = 0; k < (size_t)count; k++) {
        while (panels->edges[panel + 1] <= frequencies[k])
            panel++;
        if (panels->states[panel] == SHARP)
            return false;
        if (panels->states[panel] == EMPTY)
            fill(panels, panel);
        const double *edges = panels->edges + panel;
        const double t = (2 * frequencies[k] - edges[0] - edges[1]) / (edges[1] - edges[0]);
        const quartet *rows = (const quartet *)panels->coefficients + panel * NODES * width;
        /* Products that do not wait for the sum, as Horner's rule would have them. */
        double products[NODES] = {1};
        for (int n = 1; n < NODES; n++)
            products[n] = products[n - 1] * (t - NODE[n - 1]);
        for (size_t e = 0; e < width; e++) {
            quartet sums[2] = {rows[e], rows[width + e] * products[1]};
            for (size_t n = 2; n < NODES; n++)
                sums[n % 2] += rows[n * width + e] * products[n];
            ((quartet *)entries)[k * width + e] = sums[0] + sums[1];
        }
    }
    return true;
}
