#include <stdlib.h>

#include "cli.h"

static nnm_status draw(const struct call *call, const char *page, const struct plot *plot,
                       nnm_result **results, nnm_error *error)
{
    const int count = call->operand_count;
    for (int i = 0; i < count; i++) {
        CHECK(nnm_result_read(call->operands[i], &results[i], error));
        CHECK(reduce_result(call, &results[i], error));
    }
    if (plot->path)
        CHECK(nnm_plot_styled(count, results, &plot->style, plot->path, error));
    return page ? nnm_report_styled(count, results, &plot->style, page, error) : NNM_OK;
}

static nnm_status run(const struct call *call, nnm_error *error)
{
    if (call->operand_count == 0)
        return REFUSE(error, "name results that were saved as JSON, as in: nnm report %s",
                      call->command->example);
    struct plot plot;
    struct destination page;
    CHECK(plot_prepare(call, true, &plot, error));
    CHECK(reduce_check(call, error));
    CHECK(destination_of_flag(call, "output", NULL, &page, error));
    if (flag_text(call, "output"))
        CHECK(plot_check_ending("output", flag_text(call, "output"), "html", error));
    if (!page.path && !plot.path)
        return REFUSE(error, "report needs -o FILE.html, --plot FILE.svg, or both");
    nnm_result **results = calloc(call->operand_count, sizeof(nnm_result *));
    if (!results)
        return OUT_OF_MEMORY(error);
    const nnm_status status = draw(call, page.path, &plot, results, error);
    for (int i = 0; i < call->operand_count; i++)
        nnm_result_free(results[i]);
    free(results);
    return status;
}

const struct command report_command = {
    .name = "report",
    .summary = "saved results as one page to explore, or as one figure",
    .usage = "RESULT... [-o FILE.html] [--plot FILE.svg]",
    .description =
        "Overlays backbones and forced responses that were saved as JSON. The page works\n"
        "offline, and a click on a point shows its motion, forces and multipliers.\n"
        "-o names the page and --plot the figure; at least one is needed.",
    .example = "mode1.json mode2.json -o report.html",
    .run = run,
};
