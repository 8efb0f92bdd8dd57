/* The flags --plot, --plot-x and the like, and --map. */
#include <string.h>
#include <strings.h>

#include "cli.h"

enum { MAX_VARIED = 64 };

nnm_status plot_check_style(const struct plot *plot, const nnm_study *study, nnm_error *error)
{
    const char *varied[MAX_VARIED];
    int count = 0;
    for (; count < MAX_VARIED && nnm_study_axis(study, count); count++)
        varied[count] = nnm_study_axis(study, count);
    return nnm_plot_check(&plot->style, count, varied, error);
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
    static const char *const FLAGS[] = {"plot-x", "plot-y", "plot-units", "plot-markers"};
    plot->style = (nnm_plot_style){flag_text(call, FLAGS[0]), flag_text(call, FLAGS[1]),
                                   flag_text(call, FLAGS[2]), flag_text(call, FLAGS[3])};
    CHECK(read_path(call, "plot", &plot->path, error));
    for (size_t i = 0; i < sizeof FLAGS / sizeof *FLAGS; i++)
        if (!plot->path && !axes_alone && flag_text(call, FLAGS[i]))
            return REFUSE(error, "--%s needs --plot FILE.svg", FLAGS[i]);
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
        plot->path ? nnm_plot_styled(1, &result, &plot->style, plot->path, &cause) : NNM_OK;
    if (plot->map && drawn == NNM_OK)
        drawn = nnm_map(result, 0, NULL, plot->map, &cause);
    /* A run without a row may have a trend to draw. If not, its own failure is the one to tell. */
    if (drawn == NNM_OK || (drawn == NNM_BAD_INPUT && nnm_result_rows(result) == 0))
        return status;
    *error = cause;
    return drawn;
}
