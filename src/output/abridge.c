#include "output/abridge.h"

#include "output/json_orbit.h"

/* Coefficients in a document, of up to 24 bytes each, and the part of them in the shortened rows.
 */
static const double MOST_NUMBERS = 2e6, MOST_IN_SHORT_ROWS = 0.75e6;

enum { FEWEST_SAVED = 16 };

void find_peak_rows(const nnm_result *result, int rows[PEAK_ROWS])
{
    rows[0] = result_largest_row(result, "amplitude", 0, result->row_count);
    rows[1] = result_largest_row(result, "peak_force", 0, result->row_count);
}

/* A subharmonic orbit cannot do without its lead harmonic. */
int abridged_harmonics(const struct abridgement *abridgement, int row)
{
    const bool whole =
        abridgement->stride > 0 && (row % abridgement->stride == 0 ||
                                    row == abridgement->peaks[0] || row == abridgement->peaks[1]);
    if (whole)
        return MAX_HARMONICS;
    const double periods = nnm_result_value(abridgement->result, row, "periods");
    return (int)fmin(fmax(abridgement->harmonics, periods), MAX_HARMONICS);
}

static double count_numbers(const struct abridgement *abridgement)
{
    double count = 0;
    for (int row = 0; row < abridgement->result->row_count; row++) {
        const struct series_shape shape = row_series_shape(abridgement->result, row);
        count += 2.0 * shape.signals *
                 (min_int(shape.harmonics, abridged_harmonics(abridgement, row)) + 1);
    }
    return count;
}

struct abridgement abridge(const nnm_result *result)
{
    const int asked = result->options.saved_harmonics;
    struct abridgement abridgement = {result, .harmonics = asked ? asked : MAX_HARMONICS};
    const double whole = asked ? 0 : count_numbers(&abridgement);
    if (whole <= MOST_NUMBERS)
        return abridgement;
    while (abridgement.harmonics > FEWEST_SAVED && count_numbers(&abridgement) > MOST_IN_SHORT_ROWS)
        abridgement.harmonics /= 2;
    find_peak_rows(result, abridgement.peaks);
    const double allowed = fmax(MOST_NUMBERS, 1.25 * count_numbers(&abridgement));
    abridgement.stride = 1;
    while (abridgement.stride < result->row_count && count_numbers(&abridgement) > allowed)
        abridgement.stride *= 2;
    if (count_numbers(&abridgement) < whole)
        snprintf(abridgement.note, sizeof abridgement.note,
                 "to keep the file small, one point in %d has its whole series, and the others %d "
                 "harmonics; 'nnm reopen --row' gives any in full, and --saved-harmonics more",
                 abridgement.stride, abridgement.harmonics);
    return abridgement;
}
