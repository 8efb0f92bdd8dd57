#include "plot/contact_states.h"

#include <complex.h>

/* A smaller share of the period is rounding. */
static const double NEVER = 1e-9;

enum { SAMPLES_A_WAVE = 8, FEWEST_SAMPLES = 256 };

/* A stop without losses has no shares in the table, so its strain tells. */
static nnm_status find_open_share(const nnm_orbit *orbit, int port, double gap, double *share,
                                  nnm_error *error)
{
    if (!orbit)
        return BAD_INPUT(error, "the map of an interface without friction needs the motions, which "
                                "a table of several modes does not keep: map one mode at a time");
    const int terms = nnm_orbit_harmonics(orbit) + 1;
    const int samples = max_int(SAMPLES_A_WAVE * terms, FEWEST_SAMPLES);
    struct pool pool = {0};
    double *series = pool_doubles(&pool, 2, terms);
    const nnm_status status =
        series ? nnm_orbit_coefficients(orbit, NNM_STRAIN, port + 1, series, series + terms, error)
               : NO_MEMORY(error);
    int open = 0;
    for (int at = 0; status == NNM_OK && at < samples; at++) {
        const double complex turn = cexp(2 * PI * I * at / samples);
        double complex strain = 0;
        for (int k = terms - 1; k >= 0; k--)
            strain = strain * turn + (series[k] - I * series[terms + k]);
        open += creal(strain) > -gap;
    }
    *share = (double)open / samples;
    pool_release(&pool);
    return status;
}

static double listed(const nnm_result *result, int row, const char *list, int law)
{
    int count = 0;
    const double *values = nnm_result_list(result, row, list, &count);
    return values && law < count ? values[law] : NAN;
}

/* A slider that has settled touches its limit once a period, which rounding can turn into a moment
 * of slip that does no work. */
static bool slips(const nnm_result *result, int row, int law)
{
    const double idle = 1e-12 * nnm_result_value(result, row, "energy");
    return listed(result, row, "slipping", law) > NEVER &&
           !(listed(result, row, "dissipated_by_spring", law) <= idle);
}

static enum contact_state state_of(const struct law *law, bool slipping, double open)
{
    if (open > NEVER)
        return open < 1 - NEVER ? STATE_OPENS : STATE_OPEN;
    if (law->width == 1)
        return STATE_CLOSED;
    return slipping ? STATE_SLIPS : STATE_STUCK;
}

nnm_status find_contact_states(const nnm_result *result, int row, const struct interface *interface,
                               enum contact_state *states, nnm_error *error)
{
    const struct law *laws = result->model->laws;
    for (int i = 0, law = 0, port = 0; i < interface->count; i++) {
        const struct contact *contact = &interface->contacts[i];
        states[i] = STATE_HELD;
        if (contact->law < 0)
            continue;
        for (; law < contact->law; law++)
            port += laws[law].width;
        double open = listed(result, row, "open", law);
        if (isnan(open))
            TRY(find_open_share(nnm_result_orbit(result, row), port, contact->gap, &open, error));
        states[i] = state_of(&laws[law], slips(result, row, law), open);
    }
    return NNM_OK;
}
