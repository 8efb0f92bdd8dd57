/* The flags --plot, --plot-x, --plot-y and --map. */
#include <string.h>
#include <strings.h>

#include "cli.h"

static nnm_status read_axis(const struct call *call, const char *flag, const char **axis,
                            nnm_error *error)
{
    char names[256];
    int used = 0;
    *axis = flag_text(call, flag);
    for (int i = 0; *axis && nnm_plot_axis(i); i++) {
        if (strcasecmp(*axis, nnm_plot_axis(i)) == 0)
            return NNM_OK;
        used += snprintf(names + used, sizeof names - used, ", %s", nnm_plot_axis(i));
    }
    return *axis ? REFUSE(error, "--%s is one of%s; not '%s'", flag, names + 1, *axis) : NNM_OK;
}

nnm_status plot_check_ending(const char *flag, const char *path, const char *ending,
                             nnm_error *error)
{
    const char *dot = strrchr(path, '.');
    if (strcmp(path, "-") == 0 || (dot && !strchr(dot, '/') && strcasecmp(dot + 1, ending) != 0))
        return REFUSE(error, "--%s needs a file that ends in .%s, not '%s'", flag, ending, path);
    return NNM_OK;
}

static nnm_status read_path(const struct call *call, const char *flag, const char **path,
                            nnm_error *error)
{
    *path = flag_text(call, flag);
    if (!*path)
        return NNM_OK;
    struct destination destination;
    CHECK(plot_check_ending(flag, *path, "svg", error));
    return destination_of_flag(call, flag, NULL, &destination, error);
}

nnm_status plot_prepare(const struct call *call, bool axes_alone, struct plot *plot,
                        nnm_error *error)
{
    CHECK(read_axis(call, "plot-x", &plot->x, error));
    CHECK(read_axis(call, "plot-y", &plot->y, error));
    CHECK(read_path(call, "plot", &plot->path, error));
    if (!plot->path && (plot->x || plot->y) && !axes_alone)
        return REFUSE(error, "--plot-%c needs --plot FILE.svg", plot->x ? 'x' : 'y');
    CHECK(read_path(call, "map", &plot->map, error));
    if (plot->path && plot->map && are_one_file(plot->path, plot->map))
        return REFUSE(error, "--plot and --map both name %s; name two files", plot->map);
    return NNM_OK;
}

nnm_status plot_draw(const struct plot *plot, nnm_result *result, nnm_status status,
                     nnm_error *error)
{
    if (status != NNM_OK && status != NNM_NOT_CONVERGED && status != NNM_CANCELLED)
        return status;
    nnm_error cause;
    nnm_status drawn =
        plot->path ? nnm_plot(1, &result, plot->x, plot->y, plot->path, &cause) : NNM_OK;
    if (plot->map && drawn == NNM_OK)
        drawn = nnm_map(result, 0, NULL, plot->map, &cause);
    /* A run without a row may have a trend to draw. If not, its own failure is the one to tell. */
    if (drawn == NNM_OK || (drawn == NNM_BAD_INPUT && nnm_result_rows(result) == 0))
        return status;
    *error = cause;
    return drawn;
}
