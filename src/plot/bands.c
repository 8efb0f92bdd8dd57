/* Shading the frequencies at which no response that was found is stable. */
#include "plot/canvas.h"
#include "result/stable.h"

nnm_status figure_find_bands(struct figure *figure, nnm_error *error)
{
    for (int i = 0, end = 0; i < figure->line_count; i++) {
        const struct line *line = &figure->lines[i];
        const nnm_result *result = line->result;
        if (isnan(line->keys[KEY_LEVEL]) || result->options.at.count > 0 || line->along ||
            result->reduced || (line->first > 0 && line->first < end))
            continue;
        end = result_level_end(result, line->first);
        struct band band = {.line = i};
        while (result->options.stability &&
               result_next_unstable(result, line->first, end, "omega", band.omega)) {
            figure->bands =
                pool_grow(&figure->pool, figure->bands, figure->band_count, sizeof band);
            if (!figure->bands)
                return NO_MEMORY(error);
            figure->bands[figure->band_count++] = band;
        }
    }
    return NNM_OK;
}

bool has_unstable_bands(const struct figure *figure)
{
    const char *column = figure->x->column;
    return figure->band_count > 0 &&
           (strcmp(column, "omega") == 0 || strcmp(column, "frequency") == 0);
}

void draw_unstable_bands(const struct canvas *canvas)
{
    const struct figure *figure = canvas->figure;
    const double factor = figure->x->factor / (strcmp(figure->x->column, "omega") ? 2 * PI : 1);
    for (int i = 0; has_unstable_bands(figure) && i < figure->band_count; i++) {
        const struct band *band = &figure->bands[i];
        fprintf(canvas->stream,
                "<path class='unstable' d='M%.2f %.2fV%.2fH%.2fV%.2fz' fill='%s' "
                "fill-opacity='0.12'/>\n",
                scale_place(&canvas->x, factor * band->omega[0]), canvas->y.start, canvas->y.end,
                scale_place(&canvas->x, factor * band->omega[1]), canvas->y.start,
                figure->lines[band->line].colour);
    }
}
