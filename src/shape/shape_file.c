/* A result's linear modes, or a period of its motions, as vectors at the nodes. */
#include <string.h>

#include "base/word.h"
#include "result/storage.h"
#include "shape/film.h"

enum { MAX_FRAMES = 4096 }; /* of all rows together */

static const char *const FACTS[] = {"mode", "omega", "frequency", "amplitude", "periods", "level"};
enum { MOST_FACTS = sizeof FACTS / sizeof *FACTS };

struct drawing {
    struct pool pool;
    const nnm_result *result;
    int row_count;
    const int *rows; /* NULL: all */
    int frames;      /* 1 for linear modes */
    nnm_error *error;

    struct body body;
    struct vtu_grid grid;
    struct vtu_array facts[MOST_FACTS];
    struct vtu frame;          /* the first */
    struct vtu_array *vectors; /* [frames][rows][movements] */
    float *room;               /* [nodes][3] */
};

static int row_at(const struct drawing *drawing, int index)
{
    return drawing->rows ? drawing->rows[index] : index;
}

static nnm_status check_rows(const struct drawing *drawing)
{
    const nnm_result *result = drawing->result;
    nnm_error *error = drawing->error;
    if (drawing->row_count == 0)
        return BAD_INPUT(error, "the result has no row to draw the shape of");
    for (int i = 0; i < drawing->row_count; i++) {
        const int row = row_at(drawing, i);
        if (row < 0 || row >= result->row_count)
            return BAD_INPUT(error, "there is no row %d: the result has %d, which count from 0",
                             row, result->row_count);
        if (!result->mode_shapes && !nnm_result_orbit(result, row))
            return BAD_INPUT(error, "this result holds neither linear modes nor periodic motions; "
                                    "reopen a saved one with its model");
    }
    if (result->mode_shapes)
        return NNM_OK;
    if (drawing->frames < 1 || drawing->frames > MAX_FRAMES)
        return BAD_INPUT(error, "frames must be from 1 to %d, not %d", MAX_FRAMES, drawing->frames);
    if (drawing->row_count > MAX_FRAMES / drawing->frames)
        return BAD_INPUT(error, "%d motions of %d frames are more than %d frames: choose fewer",
                         drawing->row_count, drawing->frames, MAX_FRAMES);
    return NNM_OK;
}

static void pack_facts(struct drawing *drawing)
{
    double *values = TAKE(&drawing->pool, double, drawing->row_count);
    for (int f = 0; values && f < MOST_FACTS; f++) {
        for (int i = 0; i < drawing->row_count; i++)
            values[i] = nnm_result_value(drawing->result, row_at(drawing, i), FACTS[f]);
        if (isnan(values[0]))
            continue;
        struct vtu_array *fact = &drawing->facts[drawing->frame.fact_count++];
        *fact = (struct vtu_array){.type = VTU_DOUBLE, 1, drawing->row_count};
        snprintf(fact->name, sizeof fact->name, "%s", FACTS[f]);
        vtu_pack(fact, values, &drawing->pool);
    }
}

static void name_vector(const struct drawing *drawing, int row, enum movement movement,
                        struct vtu_array *array)
{
    const char *what = movement == ROTATION ? "rotation" : "displacement";
    if (drawing->result->mode_shapes)
        snprintf(array->name, sizeof array->name, "mode_%d%s", row + 1,
                 movement == ROTATION ? "_rotation" : "");
    else if (drawing->row_count > 1)
        snprintf(array->name, sizeof array->name, "row_%d_%s", row + 1, what);
    else
        snprintf(array->name, sizeof array->name, "%s", what);
}

/* From u [frames][dofs]. */
static void pack_row(struct drawing *drawing, int index, const double *u)
{
    const int movements = 1 + drawing->body.rotates;
    for (size_t n = 0; n < (size_t)drawing->frames; n++)
        for (int m = 0; m < movements; m++) {
            const enum movement movement = m ? ROTATION : TRANSLATION;
            struct vtu_array *array =
                &drawing->vectors[(n * drawing->row_count + index) * movements + m];
            *array = (struct vtu_array){.type = VTU_FLOAT, 3, drawing->body.mesh.node_count};
            name_vector(drawing, row_at(drawing, index), movement, array);
            body_move(&drawing->body, movement, u + n * drawing->result->model->dofs,
                      drawing->room);
            vtu_pack(array, drawing->room, &drawing->pool);
        }
}

static nnm_status pack_rows(struct drawing *drawing)
{
    const nnm_result *result = drawing->result;
    struct pool *pool = &drawing->pool;
    const int per_frame = drawing->row_count * (1 + drawing->body.rotates);
    double *u = pool_doubles(pool, drawing->frames + 1, result->model->dofs);
    drawing->room = TAKE(pool, float, (3 * (size_t)drawing->body.mesh.node_count));
    drawing->vectors = TAKE(pool, struct vtu_array, (per_frame * drawing->frames));
    drawing->frame = (struct vtu){&drawing->grid, per_frame, 0, drawing->vectors, drawing->facts};
    pack_facts(drawing);
    for (int i = 0; i < drawing->row_count && !pool->failed; i++) {
        const int row = row_at(drawing, i);
        const double *mode = nnm_result_mode_shape(result, row);
        if (!mode)
            TRY(nnm_orbit_displacements(nnm_result_orbit(result, row), drawing->frames, u,
                                        drawing->error));
        pack_row(drawing, i, mode ? mode : u);
    }
    return pool->failed ? NO_MEMORY(drawing->error) : NNM_OK;
}

/* The frames side by side, each with its number in its names. */
static nnm_status save_period(struct drawing *drawing, const char *path)
{
    struct vtu all = drawing->frame;
    all.vector_count *= drawing->frames;
    for (int i = 0; i < all.vector_count; i++) {
        char *name = drawing->vectors[i].name;
        snprintf(name + strlen(name), sizeof drawing->vectors->name - strlen(name), "_%0*d",
                 frame_digits(drawing->frames), i / drawing->frame.vector_count);
    }
    return vtu_save(&all, path, drawing->error);
}

static nnm_status draw(struct drawing *drawing, const char *path)
{
    nnm_error *error = drawing->error;
    TRY(check_rows(drawing));
    TRY(body_init(&drawing->body, drawing->result->model, &drawing->pool, error));
    TRY(vtu_grid_init(&drawing->grid, &drawing->body, &drawing->pool, error));
    TRY(pack_rows(drawing));
    if (drawing->result->mode_shapes)
        return vtu_save(&drawing->frame, path, error);
    TRY(film_save(drawing->frame, drawing->frames, path, error));
    return save_period(drawing, path);
}

nnm_status nnm_shape(const nnm_result *result, int count, const int *rows, int frames,
                     const char *path, nnm_error *error)
{
    if (!result || !path || count < 0 || (count > 0 && !rows))
        return BAD_INPUT(error, "the result, its rows and the path are needed");
    const char *ending = strrchr(path, '.');
    if (!ending || !same_word(ending, ".vtu"))
        return BAD_INPUT(error, "a shape needs a file that ends in .vtu, not '%s'", path);
    struct drawing drawing = {.result = result,
                              .row_count = count > 0 ? count : result->row_count,
                              .rows = count > 0 ? rows : NULL,
                              .frames = result->mode_shapes ? 1 : frames,
                              .error = error};
    const nnm_status status = draw(&drawing, path);
    pool_release(&drawing.pool);
    return status;
}
