/* The SVG map of where interfaces stick, slip and open: a panel for each interface and row. */
#include <stdlib.h>

#include "output/file.h"
#include "plot/contact_states.h"
#include "plot/markup.h"
#include "plot/tiles.h"

enum { USUAL_ROWS = 6, MOST_ROWS = 64, LONGEST_NAME = 40 };
enum { MARGIN = 14, HEADING = 24, CAPTION = 20, TALLEST = 280, SWATCH = 11, LEGEND_LINE = 18 };

static const struct {
    const char *name, *meaning, *colour;
} LOOKS[STATES] = {
    [STATE_STUCK] = {"stuck", "always stuck", "#0072b2"},
    [STATE_CLOSED] = {"closed", "always closed", "#56b4e9"},
    [STATE_SLIPS] = {"slips", "slips", "#f0c020"},
    [STATE_OPENS] = {"opens", "opens for part of the period", "#d55e00"},
    [STATE_OPEN] = {"open", "always open", "#dcdcdc"},
    [STATE_HELD] = {"held", "held", "#555"},
};

/* The panels of one interface. */
struct gallery {
    const struct interface *interface;
    struct flat_view view;
    enum contact_state *states; /* [rows][contacts] */
    int columns;
    double scale, top, column_width, row_height;
};

struct map {
    const nnm_result *result;
    int row_count;
    int rows[MOST_ROWS];
    struct gallery *galleries;
    bool listed[STATES]; /* in the legend */
    double legend_top;
};

/* ---- Layout ---- */

/* Equal steps from the first row to the last; the largest motion takes the nearest inner one. */
static void spread_rows(struct map *map)
{
    const int last = map->result->row_count - 1;
    int peak = 0;
    for (int row = 1; row <= last; row++)
        if (nnm_result_value(map->result, row, "amplitude") >
            nnm_result_value(map->result, peak, "amplitude"))
            peak = row;
    map->row_count = min_int(USUAL_ROWS, last + 1);
    int nearest = 1;
    for (int i = 1; i < map->row_count; i++) {
        map->rows[i] = (int)lround((double)i * last / (map->row_count - 1));
        if (i + 1 < map->row_count && abs(map->rows[i] - peak) < abs(map->rows[nearest] - peak))
            nearest = i;
    }
    if (peak > 0 && peak < last)
        map->rows[nearest] = peak;
}

static nnm_status choose_rows(struct map *map, int count, const int *rows, nnm_error *error)
{
    if (map->result->row_count == 0 || isnan(nnm_result_value(map->result, 0, "amplitude")))
        return BAD_INPUT(error, "the result has no periodic motion to map");
    if (count < 0 || count > MOST_ROWS || (count > 0 && !rows))
        return BAD_INPUT(error, "a map takes a list of up to %d rows", MOST_ROWS);
    for (; map->row_count < count; map->row_count++) {
        const int row = map->rows[map->row_count] = rows[map->row_count];
        if (row < 0 || row >= map->result->row_count)
            return BAD_INPUT(error, "there is no row %d: they run from 0 to %d", row,
                             map->result->row_count - 1);
    }
    if (count == 0)
        spread_rows(map);
    return NNM_OK;
}

static struct spot size_of(const struct flat_view *view)
{
    return (struct spot){view->high.x - view->low.x, view->high.y - view->low.y};
}

/* Returns the height at which it ends. */
static double place_gallery(struct gallery *gallery, int panels, double top)
{
    const struct spot size = size_of(&gallery->view);
    gallery->columns = panels == 1 || size.x > 6 * size.y ? 1 : 2;
    gallery->column_width = (double)(WIDTH - MARGIN) / gallery->columns;
    gallery->scale = fmin((gallery->column_width - MARGIN) / size.x, TALLEST / size.y);
    gallery->row_height = CAPTION + gallery->scale * size.y + MARGIN / 2.0;
    gallery->top = top + HEADING;
    return gallery->top + gallery->row_height * ceil((double)panels / gallery->columns);
}

static nnm_status fill_gallery(struct map *map, struct gallery *gallery, struct pool *pool,
                               nnm_error *error)
{
    const size_t count = gallery->interface->count;
    gallery->view.centres = TAKE(pool, struct spot, count);
    gallery->view.tiles = TAKE(pool, struct tile, count);
    gallery->states = TAKE(pool, enum contact_state, (count * map->row_count));
    if (!gallery->view.centres || !gallery->view.tiles || !gallery->states)
        return NO_MEMORY(error);
    flatten(gallery->interface, &gallery->view);
    lay_tiles(gallery->interface, &gallery->view);
    for (int i = 0; i < map->row_count; i++)
        TRY(find_contact_states(map->result, map->rows[i], gallery->interface,
                                gallery->states + i * count, error));
    for (size_t i = 0; i < count * map->row_count; i++)
        map->listed[gallery->states[i]] = true;
    return NNM_OK;
}

static nnm_status lay_out(struct map *map, struct pool *pool, nnm_error *error)
{
    const nnm_model *model = map->result->model;
    map->galleries = TAKE(pool, struct gallery, model->interface_count);
    if (!map->galleries)
        return NO_MEMORY(error);
    map->legend_top = *model->name ? HEADING : 0;
    for (int i = 0; i < model->interface_count; i++) {
        map->galleries[i].interface = &model->interfaces[i];
        TRY(fill_gallery(map, &map->galleries[i], pool, error));
        map->legend_top = place_gallery(&map->galleries[i], map->row_count, map->legend_top);
    }
    return NNM_OK;
}

/* ---- Drawing ---- */

static void draw_caption(const nnm_result *result, int row, struct spot corner, FILE *stream)
{
    const double mode = nnm_result_value(result, row, "mode");
    fprintf(stream, "<text class='row' x='%.2f' y='%.2f' font-size='%d'>", corner.x, corner.y - 5,
            SMALL_FONT);
    if (!isnan(mode))
        fprintf(stream, "mode %.0f, ", mode);
    fprintf(stream, "amplitude %.3g, %.5g Hz</text>\n", nnm_result_value(result, row, "amplitude"),
            nnm_result_value(result, row, "frequency"));
}

static void draw_tile(const struct gallery *gallery, int contact, enum contact_state state,
                      struct spot corner, FILE *stream)
{
    const struct flat_view *view = &gallery->view;
    const struct tile *tile = &view->tiles[contact];
    fprintf(stream, "<polygon class='%s' fill='%s' points='", LOOKS[state].name,
            LOOKS[state].colour);
    for (int i = 0; i < tile->count; i++)
        fprintf(stream, "%s%.1f,%.1f", i ? " " : "",
                corner.x + gallery->scale * (tile->corners[i].x - view->low.x),
                corner.y + gallery->scale * (view->high.y - tile->corners[i].y));
    fputs("'/>\n", stream);
}

static void draw_gallery(const struct map *map, const struct gallery *gallery, FILE *stream)
{
    const struct flat_view *view = &gallery->view;
    const int count = gallery->interface->count;
    fprintf(stream, "<text class='interface' x='%d' y='%.2f'>", MARGIN, gallery->top - 3);
    put_markup_text(gallery->interface->name, LONGEST_NAME, stream);
    fprintf(stream, ": %.3g%s by %.3g%s</text>\n", size_of(view).x, view->directions[0],
            size_of(view).y, view->directions[1]);
    for (int i = 0; i < map->row_count; i++) {
        const div_t place = div(i, gallery->columns);
        const struct spot corner = {MARGIN + place.rem * gallery->column_width,
                                    gallery->top + CAPTION + place.quot * gallery->row_height};
        draw_caption(map->result, map->rows[i], corner, stream);
        fputs("<g class='panel' stroke='#fff' stroke-width='0.3'>\n", stream);
        for (int c = 0; c < count; c++)
            draw_tile(gallery, c, gallery->states[(size_t)i * count + c], corner, stream);
        fputs("</g>\n", stream);
    }
}

/* Returns the height at which it ends. A NULL stream only measures. */
static double draw_key(const struct map *map, FILE *stream)
{
    struct spot at = {MARGIN, map->legend_top + MARGIN / 2.0};
    for (int state = 0; state < STATES; state++) {
        const double width = 3 * SWATCH + SMALL_FONT * text_width(LOOKS[state].meaning, WIDTH);
        if (!map->listed[state])
            continue;
        if (at.x + width > WIDTH)
            at = (struct spot){MARGIN, at.y + LEGEND_LINE};
        if (stream)
            fprintf(stream,
                    "<rect x='%.2f' y='%.2f' width='%d' height='%d' fill='%s'/>\n"
                    "<text class='key' x='%.2f' y='%.2f' font-size='%d'>%s</text>\n",
                    at.x, at.y, SWATCH, SWATCH, LOOKS[state].colour, at.x + SWATCH + 4,
                    at.y + SWATCH - 1.5, SMALL_FONT, LOOKS[state].meaning);
        at.x += width;
    }
    return at.y + SWATCH + MARGIN;
}

static nnm_status write_map(const void *content, FILE *stream, nnm_error *error)
{
    (void)error;
    const struct map *map = content;
    const nnm_model *model = map->result->model;
    open_svg(model->name, WIDTH / 2.0, (int)ceil(draw_key(map, NULL)), stream);
    for (int i = 0; i < model->interface_count; i++)
        draw_gallery(map, &map->galleries[i], stream);
    draw_key(map, stream);
    fputs("</svg>\n", stream);
    return NNM_OK;
}

nnm_status nnm_map_check(const nnm_model *model, nnm_error *error)
{
    if (!model || model->interface_count == 0)
        return BAD_INPUT(error, "a map shows the model's 'interfaces', and it has none");
    for (int i = 0; i < model->interface_count; i++)
        for (int c = 0; c < model->interfaces[i].count; c++)
            if (isnan(model->interfaces[i].contacts[c].position.at[0]))
                return BAD_INPUT(error,
                                 "a map needs the position of node %d: give the model a 'mesh' "
                                 "that has it, or its 'pairs' the columns x, y and z",
                                 model->interfaces[i].contacts[c].nodes[0]);
    return NNM_OK;
}

nnm_status nnm_map(const nnm_result *result, int count, const int *rows, const char *path,
                   nnm_error *error)
{
    if (!result || !path)
        return BAD_INPUT(error, "the result or the path is NULL");
    if (result->file)
        return BAD_INPUT(error, "a saved result has no interfaces: reopen it with its model");
    struct map map = {.result = result};
    TRY(nnm_map_check(result->model, error));
    TRY(choose_rows(&map, count, rows, error));
    struct pool pool = {0};
    nnm_status status = lay_out(&map, &pool, error);
    if (status == NNM_OK)
        status = file_save(write_map, &map, path, error);
    pool_release(&pool);
    return status;
}
