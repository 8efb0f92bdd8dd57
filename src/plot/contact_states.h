/* What the contacts of an interface do in one row of a result. */
#ifndef NNM_PLOT_CONTACT_STATES_H
#define NNM_PLOT_CONTACT_STATES_H

#include "result/storage.h"

enum contact_state {
    STATE_STUCK,
    STATE_CLOSED, /* throughout, and without a slider */
    STATE_SLIPS,
    STATE_OPENS,
    STATE_OPEN,
    STATE_HELD, /* it has no spring */
    STATES
};

/* Sets states[contacts]. */
nnm_status find_contact_states(const nnm_result *result, int row, const struct interface *interface,
                               enum contact_state *states, nnm_error *error);

#endif
