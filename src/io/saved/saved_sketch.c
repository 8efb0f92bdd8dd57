/* The sketch of a saved result. */
#include <string.h>

#include "io/saved/parts.h"
#include "result/sketch.h"

static bool read_finite(const json_t *value, double *number)
{
    return read_number(value, number) && !isnan(*number);
}

static bool read_list(const json_t *saved, struct pool *pool, struct sketch_list *list)
{
    const int count = (int)json_array_size(saved);
    double *values = TAKE(pool, double, count);
    bool sound = values && json_is_array(saved);
    for (int i = 0; sound && i < count; i++)
        sound = read_finite(json_array_get(saved, i), &values[i]);
    *list = (struct sketch_list){count, values};
    return sound;
}

static bool read_period(const json_t *saved, int stations, struct pool *pool,
                        struct sketch_period *period)
{
    const json_t *levels = json_object_get(saved, "levels");
    const size_t length = json_string_length(levels);
    if (length == 0 || length % (2 * (size_t)stations) != 0 ||
        strspn(json_string_value(levels), SKETCH_DIGITS) != length)
        return false;
    period->levels = pool_copy(pool, json_string_value(levels), length + 1, 1);
    return read_index(json_object_get(saved, "row"), &period->row) &&
           read_finite(json_object_get(saved, "scale"), &period->scale);
}

static bool read_members(const json_t *saved, struct pool *pool, struct sketch *sketch)
{
    const json_t *periods = json_object_get(saved, "periods");
    sketch->period_count = (int)json_array_size(periods);
    sketch->periods = TAKE(pool, struct sketch_period, sketch->period_count);
    bool sound =
        sketch->periods && read_finite(json_object_get(saved, "length"), &sketch->length) &&
        read_index(json_object_get(saved, "stations"), &sketch->stations) && sketch->stations > 0 &&
        read_list(json_object_get(saved, "supports"), pool, &sketch->supports) &&
        read_list(json_object_get(saved, "stops"), pool, &sketch->stops) &&
        sketch->stops.count % 2 == 0;
    for (int i = 0; sound && i < sketch->period_count; i++)
        sound =
            read_period(json_array_get(periods, i), sketch->stations, pool, &sketch->periods[i]);
    return sound;
}

nnm_status read_saved_sketch(const json_t *saved, nnm_result *result, nnm_error *error)
{
    if (!saved)
        return NNM_OK;
    struct sketch *sketch = TAKE(&result->pool, struct sketch, 1);
    const bool sound = sketch && read_members(saved, &result->pool, sketch);
    if (result->pool.failed)
        return NO_MEMORY(error);
    if (!sound)
        return BAD_INPUT(error, "its 'sketch' is damaged: remove that key, or compute it again");
    result->sketch = sketch;
    return NNM_OK;
}
