#include "output/json_sketch.h"

#include "orbit/sketch.h"

static void put_members(struct stream *stream, const struct sketch *sketch)
{
    stream_open(stream, "sketch", '{');
    stream_number(stream, "length", sketch->length);
    stream_number(stream, "stations", sketch->stations);
    stream_numbers(stream, "supports", sketch->supports.count, sketch->supports.values);
    stream_numbers(stream, "stops", sketch->stops.count, sketch->stops.values);
    stream_open(stream, "periods", '[');
    for (int i = 0; i < sketch->period_count; i++) {
        stream_open(stream, NULL, '{');
        stream_number(stream, "row", sketch->periods[i].row);
        stream_number(stream, "scale", sketch->periods[i].scale);
        stream_text(stream, "levels", sketch->periods[i].levels);
        stream_close(stream, '}');
    }
    stream_close(stream, ']');
    stream_close(stream, '}');
}

nnm_status put_sketch(struct stream *stream, const nnm_result *result, nnm_error *error)
{
    struct pool pool = {0};
    struct sketch made;
    const struct sketch *sketch = result->sketch ? result->sketch : &made;
    const nnm_status status = result->sketch ? NNM_OK : sketch_make(result, &pool, &made, error);
    if (status == NNM_OK && sketch->period_count > 0)
        put_members(stream, sketch);
    pool_release(&pool);
    return status;
}
