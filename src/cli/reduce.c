/* The flag --reduce. */
#include <string.h>

#include "cli.h"

nnm_status reduce_check(const struct call *call, nnm_error *error)
{
    const char *column = flag_text(call, "reduce");
    char names[512];
    int used = 0;
    for (int i = 0; column && nnm_plot_axis(i); i++) {
        if (strcmp(column, nnm_plot_axis(i)) == 0)
            return NNM_OK;
        used += snprintf(names + used, sizeof names - used, ", %s", nnm_plot_axis(i));
    }
    return column ? REFUSE(error, "--reduce is one of%s; not '%.100s'", names + 1, column) : NNM_OK;
}

nnm_status reduce_result(const struct call *call, nnm_result **result, nnm_error *error)
{
    nnm_result *reduced = NULL;
    if (!flag_text(call, "reduce") || nnm_result_rows(*result) == 0)
        return NNM_OK;
    const nnm_status status =
        nnm_result_reduce(*result, flag_text(call, "reduce"), &reduced, error);
    nnm_result_free(*result);
    *result = reduced;
    return status;
}
