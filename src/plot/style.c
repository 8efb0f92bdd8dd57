/* What the user asks of a figure's looks. */
#include <string.h>

#include "base/text.h"
#include "base/word.h"
#include "plot/figure.h"

static nnm_status show_mark(struct figure *figure, const char *word, nnm_error *error)
{
    for (int mark = 0; mark < MARKS; mark++) {
        if (same_word(word, SYMBOLS[mark].event)) {
            figure->hidden[mark] = false;
            return NNM_OK;
        }
    }
    return BAD_INPUT(error,
                     "the markers are thinned, all, none, or some of resonance, grazing, fold, "
                     "branch-point, period-doubling and torus; not '%s'",
                     word);
}

static nnm_status take_markers(struct figure *figure, const char *markers, nnm_error *error)
{
    figure->thinned = !same_word(markers, "all");
    if (!figure->thinned || same_word(markers, "thinned"))
        return NNM_OK;
    for (int mark = 0; mark < MARKS; mark++)
        figure->hidden[mark] = true;
    if (same_word(markers, "none"))
        return NNM_OK;
    do {
        char word[64];
        markers += strspn(markers, " ");
        const int length = (int)strcspn(markers, ",");
        snprintf(word, sizeof word, "%.*s", length, markers);
        TRY(show_mark(figure, word, error));
        markers += length;
    } while (*markers++);
    return NNM_OK;
}

/* Empty unless all the results observe the same. */
static const char *shared_place(const struct figure *figure)
{
    for (int i = 1; i < figure->result_count; i++)
        if (strcmp(figure->results[i]->observed, figure->results[0]->observed) != 0)
            return "";
    return figure->result_count > 0 ? figure->results[0]->observed : "";
}

nnm_status figure_take_style(struct figure *figure, const nnm_plot_style *style, nnm_error *error)
{
    TRY(take_markers(figure, style->markers ? style->markers : "thinned", error));
    if (style->units)
        TRY(figure_take_units(figure, style->units, error));
    for (struct plot_axis *axis = figure->axes; axis < figure->axes + figure->axis_count; axis++) {
        const char *place = axis->observed ? shared_place(figure) : "";
        char title[2 * LABEL_SIZE];
        snprintf(title, sizeof title, "%s%s%.190s%s%s%s", axis->name, *place ? " of " : "", place,
                 axis->unit ? " (" : "", axis->unit ? axis->unit : "", axis->unit ? ")" : "");
        axis->title = pool_join(&figure->pool, "", 0, title);
    }
    return figure->pool.failed ? NO_MEMORY(error) : NNM_OK;
}

static nnm_status check_style(struct figure *figure, const nnm_plot_style *style, int count,
                              const char *const *varied, nnm_error *error)
{
    TRY(figure_list_axes(figure, error));
    for (int i = 0; i < count; i++)
        TRY(varied && varied[i] ? figure_add_varied(figure, varied[i], error)
                                : BAD_INPUT(error, "the name of a varied value is NULL"));
    if (style->x)
        TRY(figure_require_axis(figure, style->x, &figure->x, error));
    if (style->y)
        TRY(figure_require_axis(figure, style->y, &figure->y, error));
    return figure_take_style(figure, style, error);
}

nnm_status nnm_plot_check(const nnm_plot_style *style, int count, const char *const *varied,
                          nnm_error *error)
{
    struct figure figure = {0};
    const nnm_status status = style ? check_style(&figure, style, count, varied, error) : NNM_OK;
    pool_release(&figure.pool);
    return status;
}
