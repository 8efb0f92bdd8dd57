#include "orbit/restore.h"

#include "balance/resolution.h"
#include "base/maths.h"
#include "base/vector.h"

static bool is_even(const struct stored_orbit *stored)
{
    for (int i = 0; i < stored->counts[NNM_STRAIN]; i++) {
        const struct stored_signal *strain = &stored->signals[NNM_STRAIN][i];
        if (vector_norm(stored->harmonics, strain->sines + 1) >
            1e-7 * vector_norm(stored->harmonics, strain->cosines + 1))
            return false;
    }
    return true;
}

static bool is_odd(const struct stored_orbit *stored)
{
    for (int i = 0; i < stored->counts[NNM_STRAIN]; i++) {
        const struct stored_signal *strain = &stored->signals[NNM_STRAIN][i];
        const double size = vector_norm(stored->harmonics, strain->cosines + 1) +
                            vector_norm(stored->harmonics, strain->sines + 1);
        for (int k = 2; k <= stored->harmonics; k += 2)
            if (hypot(strain->cosines[k], strain->sines[k]) > 1e-7 * size)
                return false;
    }
    return true;
}

static void read_signal(const struct stored_signal *signal, int harmonics, double mean,
                        struct series series)
{
    series_clear(series);
    vector_copy(harmonics + 1, signal->cosines, series.re);
    series.re[0] -= mean;
    if (series.im)
        vector_scale(harmonics, -1, signal->sines + 1, series.im + 1);
}

/* y = γ − γ₀, f = εσ − ε₀σ(γ₀) − D·y, and w = y + c·f */
static void read_series(const struct equations *equations, const struct stored_orbit *stored,
                        struct point *point)
{
    const struct structure *structure = equations->structure;
    const struct springs *springs = &structure->springs;
    for (int i = 0; i < springs->ports; i++) {
        read_signal(&stored->signals[NNM_STRAIN][i], stored->harmonics, springs->origin[i],
                    signal_at(&point->strain, i));
        read_signal(&stored->signals[NNM_FORCE][i], stored->harmonics,
                    structure->epsilon * springs->preforce[i], signal_at(&point->force, i));
    }
    for (int e = 0; e < springs->entries; e++)
        series_add(-structure->stiffness[e], signal_at(&point->strain, springs->column[e]),
                   signal_at(&point->force, springs->row[e]));
    if (equations->force.lag != 0)
        add_lag(structure, -equations->force.lag * sqrt(point->tuning.omega2), &point->strain,
                &point->force);
    vector_copy(springs->ports, equations->compliance, point->compliance);
    vector_copy(springs->ports, equations->softness, point->softness);
    vector_copy(springs->ports, equations->relief, point->relief);
    for (int i = 0; i < springs->ports; i++)
        point_add_give(point, i, 1, signal_at(&point->strain, i));
}

nnm_status restore_point(struct equations *equations, const struct stored_orbit *stored,
                         struct tuning tuning, int harmonics, double cutoff, struct point **point)
{
    const struct basis *basis = equations->structure->basis;
    if (!stored || stored->harmonics < tuning.lead || stored->counts[NNM_STRAIN] != basis->ports ||
        stored->counts[NNM_FORCE] != basis->ports)
        return NNM_BAD_INPUT;
    struct resolution resolution =
        economical_resolution(&equations->problem, max_int(harmonics, stored->harmonics), false);
    resolution.parts = is_even(stored) ? resolution.parts : 2;
    resolution.odd = resolution.odd && is_odd(stored);
    resolution.cutoff = cutoff;
    *point = equations_reserve(equations, resolution)
                 ? point_new(basis->ports, resolution, basis->rigid)
                 : NULL;
    if (!*point)
        return NNM_NO_MEMORY;
    (*point)->tuning = tuning;
    /* No force tells where a rigid-body mode's mean lies; the first iteration finds it. */
    for (int j = 0; j < basis->rigid; j++)
        (*point)->terms[j] = (struct term){j, 0, 0, 0};
    read_series(equations, stored, *point);

    const struct drive drive = point_drive(*point);
    receptance_respond(&equations->receptance, &drive, &equations->response);
    const double kinetic = response_kinetic(&equations->response, tuning.omega2);
    (*point)->kinetic = isfinite(kinetic) ? kinetic : 0;
    (*point)->lead_mode = receptance_main_mode(&equations->receptance, &drive, tuning.lead);
    return NNM_OK;
}

static void copy_upper(const struct signals *from, int first, const struct signals *to)
{
    const int count = min_int(from->harmonics, to->harmonics) + 1 - first;
    for (int i = 0; count > 0 && i < to->count; i++) {
        const struct series source = signal_at(from, i);
        const struct series target = signal_at(to, i);
        vector_copy(count, source.re + first, target.re + first);
        if (source.im && target.im)
            vector_copy(count, source.im + first, target.im + first);
    }
}

void borrow_harmonics(struct point *guess, int first, const struct point *lender)
{
    if (lender->tuning.lead != guess->tuning.lead ||
        lender->resolution.odd != guess->resolution.odd)
        return;
    copy_upper(&lender->strain, first, &guess->strain);
    copy_upper(&lender->force, first, &guess->force);
}
