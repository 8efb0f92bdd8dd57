#include "output/json_orbit.h"

#include <math.h>

/* Up to this size, a model has all its DOFs recorded unless the user chooses. */
enum { SMALL_MODEL = 12 };

/* Which signals of one kind to write. */
struct selection {
    nnm_signal signal;
    int count;
    const double *indices; /* NULL: 1 to count */
};

nnm_status check_recorded(const nnm_result *result, nnm_error *error)
{
    const struct number_list *record = &result->options.record;
    for (int i = 0; nnm_result_orbit(result, 0) && i < record->count; i++) {
        const nnm_status status = model_check_dof(result->model, (int)record->values[i], error);
        if (status != NNM_OK) {
            error_prefix(error, "record: ");
            return status;
        }
    }
    return NNM_OK;
}

static struct selection select_dofs(const nnm_result *result, const double *observed)
{
    const struct number_list *record = &result->options.record;
    struct selection dofs = {NNM_DISPLACEMENT, result->model->dofs, NULL};
    if (record->count > 0) {
        dofs.count = record->count;
        dofs.indices = record->values;
    } else if (dofs.count > SMALL_MODEL || *observed > dofs.count) {
        dofs.count = isnan(*observed) ? 0 : 1;
        dofs.indices = observed;
    }
    return dofs;
}

/* It is a column where the rows differ in it. */
static double observed_dof(const nnm_result *result, int row)
{
    return fmax(nnm_result_fact(result, "observed"), nnm_result_value(result, row, "observed"));
}

struct series_shape row_series_shape(const nnm_result *result, int row)
{
    const struct row *source = &result->rows[row];
    if (source->orbit) {
        const double observed = observed_dof(result, row);
        return (struct series_shape){select_dofs(result, &observed).count +
                                         2 * nnm_model_springs(result->model),
                                     nnm_orbit_harmonics(source->orbit)};
    }
    struct series_shape shape = {0, source->stored ? source->stored->harmonics : 0};
    for (int kind = 0; source->stored && kind < SIGNAL_KINDS; kind++)
        shape.signals += source->stored->counts[kind];
    return shape;
}

static nnm_status store_signals(const nnm_orbit *orbit, const struct selection *selection,
                                struct pool *pool, struct stored_orbit *stored, nnm_error *error)
{
    const size_t terms = stored->harmonics + 1;
    struct stored_signal *signals = TAKE(pool, struct stored_signal, selection->count);
    double *cosines = pool_doubles(pool, selection->count, 2 * terms);
    if (pool->failed)
        return NO_MEMORY(error);
    stored->counts[selection->signal] = selection->count;
    stored->signals[selection->signal] = signals;
    for (int i = 0; i < selection->count; i++, cosines += 2 * terms) {
        const int index = selection->indices ? (int)selection->indices[i] : i + 1;
        signals[i] = (struct stored_signal){index, cosines, cosines + terms};
        TRY(nnm_orbit_coefficients(orbit, selection->signal, index, cosines, cosines + terms,
                                   error));
    }
    return NNM_OK;
}

nnm_status row_series(const nnm_result *result, int row, struct pool *pool,
                      struct stored_orbit *stored, nnm_error *error)
{
    const struct row *source = &result->rows[row];
    *stored = source->stored
                  ? *source->stored
                  : (struct stored_orbit){.harmonics = nnm_orbit_harmonics(source->orbit)};
    const double observed = observed_dof(result, row);
    const int springs = nnm_model_springs(result->model);
    const struct selection selections[SIGNAL_KINDS] = {
        select_dofs(result, &observed), {NNM_STRAIN, springs, NULL}, {NNM_FORCE, springs, NULL}};
    for (int kind = 0; source->orbit && kind < SIGNAL_KINDS; kind++)
        TRY(store_signals(source->orbit, &selections[kind], pool, stored, error));
    return NNM_OK;
}

static void put_stored(struct stream *stream, const struct stored_orbit *orbit, int terms)
{
    stream_open(stream, "coefficients", '{');
    for (int kind = 0; kind < SIGNAL_KINDS; kind++) {
        stream_open(stream, signal_key(kind), '[');
        for (int i = 0; i < orbit->counts[kind]; i++) {
            const struct stored_signal *signal = &orbit->signals[kind][i];
            stream_open(stream, NULL, '{');
            stream_number(stream, signal_owner(kind), signal->index);
            stream_numbers(stream, "cos", terms, signal->cosines);
            stream_numbers(stream, "sin", terms, signal->sines);
            stream_close(stream, '}');
        }
        stream_close(stream, ']');
    }
    stream_close(stream, '}');
}

nnm_status put_coefficients(struct stream *stream, const nnm_result *result, int row,
                            int most_harmonics, nnm_error *error)
{
    struct pool pool = {0};
    struct stored_orbit stored;
    const nnm_status status = row_series(result, row, &pool, &stored, error);
    if (status == NNM_OK && (result->rows[row].orbit || result->rows[row].stored))
        put_stored(stream, &stored, min_int(stored.harmonics, most_harmonics) + 1);
    pool_release(&pool);
    return status;
}
