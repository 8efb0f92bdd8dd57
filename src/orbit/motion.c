#include "orbit/motion.h"

#include <stdlib.h>

#include "base/maths.h"
#include "base/vector.h"
#include "orbit/replay.h"

/* The response to the force's harmonics beyond those solved for is added. The frequency hardly
 * feels them, but the high modes and the instants of contact do. */
static int extended_harmonics(int harmonics)
{
    return max_int(4 * harmonics, min_int(16 * harmonics, 2048));
}

struct periodic_orbit shot_orbit(const struct point *point)
{
    return (struct periodic_orbit){sqrt(point->tuning.omega2), point->tuning.knob[KNOB_EPSILON],
                                   .q = point->state};
}

/* Adds the damping, and what makes up for it. */
static nnm_status add_forcing(struct motion *motion, const struct problem *problem,
                              const struct receptance *receptance, const struct drive *drive)
{
    const struct tuning *tuning = drive->tuning;
    const int modes = receptance->basis->modes;
    const double omega = point_omega(motion->point);
    motion->orbit.cycles = tuning->lead;
    motion->orbit.damping = problem->damping->matrix;
    if (problem->kind->forced) {
        motion->orbit.level = tuning->knob[KNOB_LEVEL];
        return NNM_OK;
    }
    if (problem->kind->drives_overtones) {
        motion->orbit.self_excitation = 2 * tuning->zeta * omega;
        return NNM_OK;
    }
    double *force = pool_doubles(&motion->pool, 2, modes);
    for (int j = 0; force && j < modes; j++) {
        const double complex q = receptance_coefficient(receptance, drive, j, tuning->lead);
        force[j] = -2 * tuning->zeta * square(omega) * cimag(q);
        force[modes + j] = -2 * tuning->zeta * square(omega) * creal(q);
    }
    motion->orbit.drive = force;
    return force ? NNM_OK : NNM_NO_MEMORY;
}

/* Adds what laws that dissipate start from. */
static nnm_status add_states(struct motion *motion)
{
    const struct tuning *tuning = &motion->point->tuning;
    const int ports = motion->strain.count;
    struct replay replay;
    double *strain = pool_doubles(&motion->pool, 2, ports);
    TRY(replay_orbit(&motion->force, tuning, &motion->strain, 1, &motion->pool, &replay, NULL));
    for (int p = 0; p < ports; p++) {
        strain[p] = replay.strain[(size_t)p * replay.size];
        strain[ports + p] =
            motion->orbit.omega * series_at(signal_at(&motion->strain, p), 0, motion->work).first;
    }
    motion->orbit.strain = strain;
    motion->orbit.rate = strain + ports;
    motion->orbit.states = replay.states;
    motion->orbit.harmonics = motion->point->strain.harmonics;
    return NNM_OK;
}

nnm_status motion_init(struct motion *motion, const struct equations *equations,
                       const struct point *point)
{
    const int modes = equations->structure->basis->modes;
    const int harmonics = extended_harmonics(point->strain.harmonics);
    *motion = (struct motion){
        .orbit = shot_orbit(point),
        .point = point,
        .force = {equations->structure, point->compliance, point->softness,
                  .transforms = equations->force.transforms},
    };
    if (point->state)
        return NNM_OK;
    struct response response;
    struct receptance receptance = equations->receptance;
    receptance_choose(&receptance, 2);
    response_init(&response, &motion->pool, &receptance, harmonics);
    double *state = response.state = pool_doubles(&motion->pool, 3, modes);
    motion->work = response.work;
    if (motion->pool.failed || !force_prepare(&motion->force, point_resolution(point), harmonics))
        return NNM_NO_MEMORY;

    force_evaluate(&motion->force, &point->tuning, &point->strain, false);
    for (int i = 0; i < point->force.count; i++) {
        const struct series solved = signal_at(&point->force, i);
        struct series extended = signal_at(&motion->force.value, i);
        extended.harmonics = solved.harmonics;
        series_clear(extended);
        series_add(1, solved, extended);
    }
    struct drive drive = point_drive(point);
    drive.force = &motion->force.value;
    receptance_respond(&receptance, &drive, &response);
    motion->strain = response.strain;
    double *velocity = state + modes;
    double *acceleration = velocity + modes;
    vector_scale(modes, motion->orbit.omega, velocity, velocity);
    vector_scale(modes, point->tuning.omega2, acceleration, acceleration);
    motion->orbit.q = state;
    motion->orbit.velocity = point->strain.parts == 2 ? velocity : NULL;
    motion->history.acceleration = acceleration;
    if (!equations->structure->springs.conservative)
        TRY(add_states(motion));
    return equations->problem.kind->damped
               ? add_forcing(motion, &equations->problem, &receptance, &drive)
               : NNM_OK;
}

void motion_release(struct motion *motion)
{
    force_release(&motion->force);
    pool_release(&motion->pool);
}

static void strain_at(void *context, double theta, double *y)
{
    const struct motion *motion = context;
    force_strains_at(&motion->force, &motion->point->tuning, &motion->strain, theta, motion->work,
                     y);
}

/* Lists a spring's changes of piece from `changes[count]` on, unless that is NULL; returns the new
 * count. */
static int list_changes(const struct motion *motion, int s, struct piece_change *changes, int count)
{
    const struct force *force = &motion->force;
    const struct spring *spring = &force->structure->springs.spring[s];
    const struct cycle *room = force->cycles;
    const struct series w = signal_at(&motion->strain, spring->port);
    const struct scan scan = scan_series(force->exact, w, room->strain_samples, room->work);
    for (int kink = 0; spring->pieces && kink < spring->kink_count; kink++) {
        const int found = scan_crossings(
            &scan, force_kink(force, spring, &motion->point->tuning, kink), room->crossings);
        for (int c = 0; changes && c < found; c++) {
            const struct crossing crossing = room->crossings[c];
            changes[count + c] = (struct piece_change){crossing.angle, s, kink + crossing.rising};
            if (!w.im)
                changes[count + found + c] =
                    (struct piece_change){2 * PI - crossing.angle, s, kink + !crossing.rising};
        }
        count += w.im ? found : 2 * found;
    }
    return count;
}

static int by_angle(const void *a, const void *b)
{
    const double first = ((const struct piece_change *)a)->theta;
    const double second = ((const struct piece_change *)b)->theta;
    return (first > second) - (first < second);
}

nnm_status motion_trace(struct motion *motion)
{
    const int springs = motion->force.structure->springs.count;
    /* The contacts of a series with a cutoff last longer than the true ones. */
    if (motion->point->state || motion->point->resolution.cutoff > 0 || motion->orbit.strain)
        return NNM_OK;
    const struct resolution resolution = {motion->strain.harmonics, .parts = motion->strain.parts};
    if (!force_prepare(&motion->force, resolution, resolution.harmonics / 2))
        return NNM_NO_MEMORY;
    int count = 0;
    for (int s = 0; s < springs; s++)
        count = list_changes(motion, s, NULL, count);
    struct piece_change *changes = TAKE(&motion->pool, struct piece_change, count);
    if (!changes)
        return NNM_NO_MEMORY;
    for (int s = 0, listed = 0; s < springs; s++)
        listed = list_changes(motion, s, changes, listed);
    qsort(changes, count, sizeof *changes, by_angle);
    motion->history =
        (struct strain_history){strain_at, motion, count, changes, motion->history.acceleration};
    return NNM_OK;
}
