/* `load` and `excitation`. */
#include "io/model/reader.h"

nnm_status read_load(struct reader *reader, const struct node *load)
{
    TRY(read_vector(reader, load, "'load'"));
    for (int i = 0; i < reader->model->dofs; i++)
        if (reader->vector[i] != 0)
            TRY(node_blame(
                load, nnm_model_add_load(reader->model, i + 1, reader->vector[i], reader->error),
                reader->error));
    return NNM_OK;
}

/* A rigid translation takes no force, except beside the supports. */
static nnm_status check_rigid(struct reader *reader)
{
    enum { FEWEST_DOFS = 40 };
    nnm_model *model = reader->model;
    double *force = TAKE(&reader->pool, double, model->dofs);
    if (!force)
        return NO_MEMORY(reader->error);
    matrix_multiply(&model->stiffness, reader->vector, force);
    int moving = 0;
    int strained = 0;
    for (int i = 0; i < model->dofs; i++) {
        moving += reader->vector[i] != 0;
        strained +=
            reader->vector[i] != 0 && fabs(force[i]) > 1e-4 * matrix_diagonal(&model->stiffness, i);
    }
    if (moving < FEWEST_DOFS || 2 * strained <= moving)
        return NNM_OK;
    return model_add_note(
        model, reader->error,
        "moving the base's %d DOFs together takes a force at %d of them, so unless "
        "those are all beside supports it is no rigid translation: check the DOFs' "
        "labels and coordinate systems, or give the base a 'vector'",
        moving, strained);
}

/* How far each DOF moves when the base moves by 1, into `reader->vector`. */
static nnm_status read_influence(struct reader *reader, const struct node *base)
{
    const nnm_model *model = reader->model;
    const struct node *vector = node_get(base, "vector");
    const struct node *node = node_get(base, "direction");
    if (vector && node)
        return BAD_NODE(base, reader->error, "give the base a 'direction' or a 'vector', not both");
    if (vector)
        return read_vector(reader, vector, "'vector'");
    if (node && !model->labels)
        return BAD_NODE(node, reader->error,
                        "this model's DOFs have no directions: leave 'direction' out to move them "
                        "all, or give a 'vector'");
    int direction = DIRECTION_Y;
    if (model->labels && model->elements == 0)
        TRY(node_require(base, "'base'", "direction", &node, reader->error));
    if (node)
        TRY(read_direction(node, &direction, reader->error));
    bool moves = false;
    for (int i = 0; i < model->dofs; i++) {
        const bool along = !model->labels || model->labels[i].direction == direction;
        reader->vector[i] = along && model_is_translation(model, i);
        moves |= reader->vector[i] != 0;
    }
    if (moves)
        return check_rigid(reader);
    return BAD_NODE(base, reader->error,
                    "no DOF translates in that direction: choose another, or give a 'vector'");
}

/* amplitude·cos(harmonic·ωt + phase) */
struct wave {
    int harmonic;
    double amplitude, phase;
    bool inertial; /* the amplitude came under the second of its two keys */
};

static nnm_status read_wave(const struct node *map, const char *what, const char *key,
                            const char *inertial_key, struct wave *wave, nnm_error *error)
{
    const struct node *harmonic = node_get(map, "harmonic");
    *wave = (struct wave){1, .inertial = node_get(map, inertial_key) != NULL};
    if (wave->inertial && node_get(map, key))
        return BAD_NODE(map, error, "give %s '%s' or '%s', not both", what, key, inertial_key);
    if (harmonic)
        TRY(node_integer(harmonic, "'harmonic'", &wave->harmonic, error));
    TRY(node_required_number(map, what, wave->inertial ? inertial_key : key, &wave->amplitude,
                             error));
    return node_optional_number(map, "phase", &wave->phase, error);
}

static nnm_status read_base(struct reader *reader, const struct node *base)
{
    static const char *const keys[] = {"acceleration", "displacement", "direction", "vector",
                                       "phase",        "harmonic",     NULL};
    nnm_error *error = reader->error;
    struct wave wave;
    TRY(node_check_keys(base, "'base'", keys, error));
    TRY(read_wave(base, "'base'", "acceleration", "displacement", &wave, error));
    TRY(read_influence(reader, base));
    const nnm_status status = model_add_base_excitation(
        reader->model, reader->vector, (struct tone){wave.harmonic, wave.inertial},
        wave.inertial ? -wave.amplitude : wave.amplitude, wave.phase, error);
    return node_blame(base, status, error);
}

static nnm_status read_moving_gap(struct reader *reader, const struct node *map, const char *what)
{
    nnm_error *error = reader->error;
    if (node_get(map, "dof") || node_get(map, "nodes") || node_get(map, "direction") ||
        node_get(map, "unbalance"))
        return BAD_NODE(map, error,
                        "a moving gap has a 'spring' and an 'amplitude', but no "
                        "'dof', 'nodes', 'direction' or 'unbalance'");
    int spring = 0;
    struct wave wave;
    TRY(node_integer(node_get(map, "spring"), "'spring'", &spring, error));
    TRY(read_wave(map, what, "amplitude", "unbalance", &wave, error));
    return node_blame(map,
                      nnm_model_add_source(reader->model, NNM_MOVING_GAP, spring, wave.harmonic,
                                           wave.amplitude, wave.phase, error),
                      error);
}

static nnm_status read_force(struct reader *reader, const struct node *map, const char *what)
{
    nnm_error *error = reader->error;
    struct shared_dofs shared = {0};
    struct wave wave;
    TRY(read_shared_dofs(reader, map, what, &shared));
    TRY(read_wave(map, what, "amplitude", "unbalance", &wave, error));
    const nnm_source source = wave.inertial ? NNM_UNBALANCE : NNM_HARMONIC;
    for (int i = 0; i < shared.count; i++)
        TRY(node_blame(map,
                       nnm_model_add_source(reader->model, source, shared.dofs[i], wave.harmonic,
                                            shared.share * wave.amplitude, wave.phase, error),
                       error));
    return NNM_OK;
}

static nnm_status read_source(struct reader *reader, const struct node *map)
{
    static const char *const keys[] = {SHARED_DOF_KEYS, "spring",   "amplitude", "unbalance",
                                       "phase",         "harmonic", "base",      NULL};
    const char *what = "an excitation";
    TRY(node_check_keys(map, what, keys, reader->error));
    const struct node *base = node_get(map, "base");
    if (base && map->count > 1)
        return BAD_NODE(map, reader->error, "'base' stands alone, as in {base: {acceleration: 1}}");
    if (base)
        return read_base(reader, base);
    return (node_get(map, "spring") ? read_moving_gap : read_force)(reader, map, what);
}

nnm_status read_excitation(struct reader *reader, const struct node *excitation)
{
    return read_each(reader, excitation, "'excitation'", read_source);
}
