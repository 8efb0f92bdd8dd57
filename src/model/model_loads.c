/* Giving a model its static load and its excitation. */
#include "base/error.h"
#include "base/maths.h"
#include "base/vector.h"
#include "model/model.h"

static nnm_status provide(nnm_model *model, int load, nnm_error *error)
{
    if (!model->load[load])
        model->load[load] = TAKE(&model->pool, double, model->dofs);
    return model->load[load] ? NNM_OK : NO_MEMORY(error);
}

nnm_status nnm_model_add_load(nnm_model *model, int dof, double force, nnm_error *error)
{
    TRY(model_check_open(model, error));
    TRY(model_check_dof(model, dof, error));
    if (!isfinite(force))
        return BAD_INPUT(error, "the load must be a finite number");
    TRY(provide(model, LOAD_STATIC, error));
    model_spread(model, dof - 1, force, model->load[LOAD_STATIC]);
    return NNM_OK;
}

/* Sets the first of the tone's two loads, and their shares of amplitude·cos(Ωt + phase). */
static nnm_status open_tone(nnm_model *model, struct tone tone, double amplitude, double phase,
                            int *load, double shares[2], nnm_error *error)
{
    if (!isfinite(amplitude) || !isfinite(phase))
        return BAD_INPUT(error, "the amplitude and the phase must be finite numbers");
    if (tone.harmonic < 1 || tone.harmonic > MAX_TONE_HARMONIC)
        return BAD_INPUT(error, "the harmonic must be from 1 to %d, not %d", MAX_TONE_HARMONIC,
                         tone.harmonic);
    int at = 0;
    while (at < model->tone_count && (model->tones[at].harmonic != tone.harmonic ||
                                      model->tones[at].inertial != tone.inertial))
        at++;
    if (at == MAX_TONES)
        return BAD_INPUT(error, "an excitation has at most %d different harmonics", MAX_TONES);
    *load = tone_load(at);
    TRY(provide(model, *load, error));
    TRY(provide(model, *load + 1, error));
    model->tones[at] = tone;
    model->tone_count = max_int(model->tone_count, at + 1);
    shares[0] = amplitude * cos(phase);
    shares[1] = -amplitude * sin(phase);
    return NNM_OK;
}

static nnm_status add_force(nnm_model *model, int dof, struct tone tone, double amplitude,
                            double phase, nnm_error *error)
{
    int load = 0;
    double shares[2];
    TRY(model_check_dof(model, dof, error));
    TRY(open_tone(model, tone, amplitude, phase, &load, shares, error));
    for (int part = 0; part < 2; part++)
        model_spread(model, dof - 1, shares[part], model->load[load + part]);
    return NNM_OK;
}

static nnm_status add_offset(nnm_model *model, int spring, struct tone tone, double amplitude,
                             double phase, nnm_error *error)
{
    int load = 0;
    double shares[2];
    if (spring < 1 || spring > model->port_count)
        return BAD_INPUT(error, "there is no spring %d: the model has %d", spring,
                         model->port_count);
    TRY(open_tone(model, tone, amplitude, phase, &load, shares, error));
    for (int part = 0; part < 2; part++) {
        struct offset *offsets =
            pool_grow(&model->pool, model->offsets, model->offset_count, sizeof *offsets);
        if (!offsets)
            return NO_MEMORY(error);
        model->offsets = offsets;
        offsets[model->offset_count++] = (struct offset){load + part, spring - 1, shares[part]};
    }
    return NNM_OK;
}

nnm_status nnm_model_add_source(nnm_model *model, nnm_source source, int place, int harmonic,
                                double amplitude, double phase, nnm_error *error)
{
    TRY(model_check_open(model, error));
    if (source != NNM_HARMONIC && source != NNM_UNBALANCE && source != NNM_MOVING_GAP)
        return BAD_INPUT(error, "there is no source %d", source);
    const struct tone tone = {harmonic, source == NNM_UNBALANCE};
    return (source == NNM_MOVING_GAP ? add_offset : add_force)(model, place, tone, amplitude, phase,
                                                               error);
}

nnm_status nnm_model_add_excitation(nnm_model *model, int dof, double amplitude, double phase,
                                    nnm_error *error)
{
    return nnm_model_add_source(model, NNM_HARMONIC, dof, 1, amplitude, phase, error);
}

static nnm_status add_base_motion(nnm_model *model, const double *influence, struct tone tone,
                                  double amplitude, double phase, nnm_error *error)
{
    int load = 0;
    double shares[2];
    TRY(open_tone(model, tone, amplitude, phase, &load, shares, error));
    for (int part = 0; part < 2; part++) {
        double **base = &model->base[load + part];
        *base = *base ? *base : TAKE(&model->pool, double, model->dofs);
        if (!*base)
            return NO_MEMORY(error);
        vector_add(model->dofs, shares[part], influence, *base);
    }
    return NNM_OK;
}

nnm_status model_add_base_excitation(nnm_model *model, const double *influence, struct tone tone,
                                     double amplitude, double phase, nnm_error *error)
{
    TRY(model_check_complete(model, error));
    TRY(add_base_motion(model, influence, tone, amplitude, phase, error));
    struct pool pool = {0};
    double *inertia = TAKE(&pool, double, model->dofs);
    if (!inertia)
        return NO_MEMORY(error);
    matrix_multiply(&model->mass, influence, inertia);
    nnm_status status = NNM_OK;
    for (int i = 0; status == NNM_OK && i < model->dofs; i++)
        status = add_force(model, i + 1, tone, -amplitude * inertia[i], phase, error);
    pool_release(&pool);
    return status;
}

bool model_is_excited(const nnm_model *model)
{
    bool excited = false;
    for (int load = tone_load(0); load < tone_load(model->tone_count); load++)
        excited = excited || vector_norm(model->dofs, model->load[load]) > 0;
    for (int i = 0; i < model->offset_count; i++)
        excited = excited || model->offsets[i].value != 0;
    return excited;
}

int model_highest_tone(const nnm_model *model)
{
    int highest = 1;
    for (int t = 0; t < model->tone_count; t++)
        highest = max_int(highest, model->tones[t].harmonic);
    return highest;
}

bool model_has_odd_tones(const nnm_model *model)
{
    for (int t = 0; t < model->tone_count; t++)
        if (model->tones[t].harmonic % 2 == 0)
            return false;
    return true;
}
