/* The HTML report: the page of page/, with the results and the figure inside it as JSON. */
#include "output/json_stream.h"
#include "plot/digest.h"
#include "plot/page.h"

enum { RAMP_STOPS = 8 };

static void put_axes(struct stream *stream, const struct figure *figure)
{
    stream_text(stream, "x", figure->x->column);
    stream_text(stream, "y", figure->y->column);
    stream_open(stream, "axes", '[');
    for (const struct plot_axis *axis = figure->axes; axis < figure->axes + figure->axis_count;
         axis++) {
        /* Lines that each keep to one case would stand upright. */
        if (axis->varied && axis != figure->x && axis != figure->y)
            continue;
        stream_open(stream, NULL, '{');
        stream_text(stream, "column", axis->column);
        stream_text(stream, "title", axis->title);
        stream_number(stream, "error", figure_visible_error(figure, axis));
        stream_text(stream, "unit", axis->unit);
        stream_number(stream, "factor", axis->factor);
        stream_boolean(stream, "logarithmic", axis->logarithmic);
        stream_boolean(stream, "per_cent", axis->per_cent);
        stream_close(stream, '}');
    }
    stream_close(stream, ']');
}

static void put_marks(struct stream *stream, const struct figure *figure)
{
    stream_boolean(stream, "thinned", figure->thinned);
    stream_numbers(stream, "thinning", 3,
                   (const double[]){MARK_SPACING, MOST_OF_A_MARK, MOST_MARKS});
    stream_open(stream, "marks", '[');
    for (int mark = MARKS - 1; mark >= 0; mark--) {
        stream_open(stream, NULL, '{');
        stream_text(stream, "event", SYMBOLS[mark].event);
        stream_text(stream, "name", SYMBOLS[mark].name);
        stream_text(stream, "outline", SYMBOLS[mark].outline);
        stream_boolean(stream, "shown", !figure->hidden[mark]);
        stream_close(stream, '}');
    }
    stream_close(stream, ']');
}

static void put_colour_scale(struct stream *stream, const struct colour_scale *colours)
{
    const struct scale *scale = &colours->scale;
    stream_open(stream, "colours", '{');
    stream_text(stream, "title", colours->axis->title);
    stream_open(stream, "ramp", '[');
    for (int i = 0; i <= RAMP_STOPS; i++) {
        char colour[sizeof "#rrggbb"];
        ramp_colour((double)i / RAMP_STOPS, colour);
        stream_text(stream, NULL, colour);
    }
    stream_close(stream, ']');
    stream_open(stream, "ticks", '[');
    for (const struct tick *tick = scale->ticks; tick < scale->ticks + scale->tick_count; tick++)
        if (*tick->label)
            stream_numbers(stream, NULL, 2,
                           (const double[]){scale_place(scale, tick->value), tick->value});
    stream_close(stream, ']');
    stream_close(stream, '}');
}

static void put_line(struct stream *stream, const struct line *line)
{
    stream_open(stream, NULL, '{');
    stream_number(stream, "source", line->source);
    stream_number(stream, "trend_first", line->trend_first);
    stream_number(stream, "trend_count", line->trend_count);
    stream_text(stream, "label", line->label);
    stream_text(stream, "colour", line->colour);
    stream_number(stream, "width", line->width);
    stream_boolean(stream, "follows", line->follows);
    stream_boolean(stream, "design", line->along != NULL);
    stream_boolean(stream, "dotted", line_has_dots(line));
    stream_open(stream, "rows", '[');
    for (int at = 0; at < line->count; at++)
        stream_number(stream, NULL, line->rows[at]);
    stream_close(stream, ']');
    stream_open(stream, "links", '[');
    for (int at = 0; at < line->count; at++)
        stream_number(stream, NULL, line->links[at]);
    stream_close(stream, ']');
    stream_close(stream, '}');
}

static nnm_status put_figure(const struct figure *figure, FILE *file, nnm_error *error)
{
    struct stream stream = {.file = file};
    stream_open(&stream, NULL, '{');
    stream_text(&stream, "title", figure->title);
    stream_text(&stream, "largest", figure->largest ? figure->largest->column : NULL);
    stream_boolean(&stream, "lacks_stability", figure_lacks_stability(figure));
    put_axes(&stream, figure);
    put_marks(&stream, figure);
    if (figure->colours.axis)
        put_colour_scale(&stream, &figure->colours);
    stream_open(&stream, "lines", '[');
    for (int i = 0; i < figure->line_count; i++)
        put_line(&stream, &figure->lines[i]);
    stream_close(&stream, ']');
    stream_open(&stream, "bands", '[');
    for (const struct band *band = figure->bands; band && band < figure->bands + figure->band_count;
         band++)
        stream_numbers(&stream, NULL, 3,
                       (const double[]){band->line, band->omega[0], band->omega[1]});
    stream_close(&stream, ']');
    stream_close(&stream, '}');
    return stream.out_of_memory ? NO_MEMORY(error) : NNM_OK;
}

/* Nothing of the user's reaches the page but through JSON, which never holds a '<'. */
static nnm_status write_report(const void *content, FILE *file, nnm_error *error)
{
    const struct figure *figure = content;
    fprintf(file, "%s<script type='application/json' id='figure'>\n", PAGE_HTML);
    TRY(put_figure(figure, file, error));
    for (int i = 0; i < figure->result_count; i++) {
        fputs("</script>\n<script type='application/json' class='result'>\n", file);
        TRY(write_digest(figure, i, file, error));
    }
    fprintf(file, "</script>\n<script>\n%s\n</script>\n<script>\n%s</script>\n</html>\n", CHART_JS,
            PAGE_SCRIPT);
    return NNM_OK;
}

nnm_status nnm_report_styled(int count, nnm_result *const *results, const nnm_plot_style *style,
                             const char *path, nnm_error *error)
{
    if (!CHART_JS[0])
        return BAD_INPUT(error,
                         "this nnm was built without Chart.js, which reports need; install "
                         "libjs-chart.js, and build again after 'meson setup --reconfigure'");
    return figure_save(write_report, count, results, style, MOST_POINTS_IN_PAGE, path, error);
}

nnm_status nnm_report(int count, nnm_result *const *results, const char *x, const char *y,
                      const char *path, nnm_error *error)
{
    return nnm_report_styled(count, results, &(nnm_plot_style){.x = x, .y = y}, path, error);
}
