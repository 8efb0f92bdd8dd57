#include "campaign/trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/maths.h"
#include "base/options.h"
#include "campaign/marching.h"
#include "orbit/orbit.h"
#include "path/harden.h"
#include "path/refine.h"
#include "support/analyse.h"

enum { CHECKED_ROWS = 4, DOUBLINGS = 2, MOST_CHECKED_HARMONICS = 4096 };

/* What rounding does to the frequencies of a fine mesh, which `error` does not cover. */
static const double ROUNDING = 1e-10;

static void hold_to_trend(const struct design *design, const struct modal_model *modal,
                          const nnm_result *result, bool verbose, struct verdict *verdict)
{
    const struct trend trend = march(design, modal, nnm_result_value(result, 0, "energy"),
                                     nnm_result_value(result, verdict->rows - 1, "energy"));
    if (verbose)
        printf("# with the stops open, omega %.5g; closed, %.5g\n", trend.floor, trend.ceiling);
    for (int i = 0; verbose && i < trend.count; i++)
        printf("# marched: energy %.4g, omega %.5g\n", trend.energy[i], trend.omega[i]);
    for (int row = 0; row < verdict->rows; row++) {
        const double distance = distance_from(&trend, nnm_result_value(result, row, "energy"),
                                              nnm_result_value(result, row, "omega"));
        verdict->held += !isnan(distance);
        verdict->off_mode += distance > OFF_MODE;
        verdict->farthest = fmax(verdict->farthest, distance);
    }
}

/* What `error` is the error of, from the same orbit with up to four times the harmonics and
 * samples, and so with harder stops. A mode is followed through any fold on the way. NaN if not
 * even twice as many can be solved. */
static double finer_value(const nnm_orbit *orbit, bool forced)
{
    const struct nnm_options options = options_default();
    const struct conditions conditions = {
        {forced ? GOAL_OMEGA : GOAL_ENERGY,
         .value = forced ? point_omega(orbit->point) : orbit->point->energy},
        .knob = KNOB_NONE,
        .true_orbit = true};
    struct transforms transforms = {0};
    struct balance balance;
    struct point *point = point_copy(orbit->point);
    if (!point || !balance_init(&balance, &orbit->problem, &options, &transforms))
        abort();
    double value = NAN;
    for (int i = 0; i < DOUBLINGS && (i == 0 || point->strain.harmonics < MOST_CHECKED_HARMONICS);
         i++) {
        struct resolution resolution = point_resolution(point);
        resolution.harmonics *= 2;
        resolution.samples *= 2;
        const struct attempt attempt = {mix_of(point), conditions,
                                        fit_cutoff(&balance.equations, resolution, point), 1e-11,
                                        .persistent = true};
        allow_search(&balance);
        if (harden(&balance, attempt, forced ? NEARBY : INFINITY, &point) != NNM_OK)
            break;
        value = forced ? point->amplitude : point_omega(point);
    }
    point_free(point);
    balance_release(&balance);
    transforms_release(&transforms);
    return value;
}

/* Rows are spread over the curve. An event's is passed over, since at a fold the frequency does not
 * fix the orbit. */
static void check_errors(const nnm_result *result, bool forced, bool verbose,
                         struct verdict *verdict)
{
    for (int i = 1; i <= CHECKED_ROWS; i++) {
        int row = i * (verdict->rows - 1) / CHECKED_ROWS -
                  (forced ? verdict->rows / (2 * CHECKED_ROWS) : 0);
        while (row > 0 && *nnm_result_text(result, row, "event"))
            row--;
        const double finer = finer_value(nnm_result_orbit(result, row), forced);
        const double actual =
            fabs(nnm_result_value(result, row, forced ? "amplitude" : "omega") / finer - 1);
        const double stated = fmax(nnm_result_value(result, row, "error"), ROUNDING);
        verdict->checked += !isnan(finer);
        verdict->unchecked += isnan(finer) != 0;
        verdict->wrong += actual > 10 * stated;
        verdict->understated = fmax(verdict->understated, actual / stated);
        if (verbose)
            printf("# row %d: error %.2g, stated as %.2g\n", row + 1, actual, stated);
    }
}

/* The force at which the bare beam's resonance overdrives its first contact. */
static double force_for(const struct design *design, const struct modal_model *modal)
{
    double strain = 0;
    double load = 0;
    for (int j = 0; j < modal->count; j++) {
        strain += modal->start[j] * modal->at_contact[0][j];
        load += modal->start[j] * modal->at_force[j];
    }
    return design->overdrive * design->contacts[0].gap * 2 * design->damping *
           square(modal->omega[design->mode - 1]) / fabs(strain * load);
}

struct verdict try_design(const struct design *design, bool verbose)
{
    const struct modal_model modal = modal_model_of(design);
    const double omega = modal.omega[design->mode - 1];
    const bool forced = design->question == RESPONSE;
    char text[MODEL_TEXT];
    char options[128];
    write_model(design, forced ? force_for(design, &modal) : 0, text);
    if (forced)
        snprintf(options, sizeof options, "omega=%.9g:%.9g", 0.7 * omega, 2 * omega);
    else
        snprintf(options, sizeof options, "mode=%d%s", design->mode,
                 design->question == DAMPED_MODE ? " damped" : "");
    if (verbose)
        printf("# %s %s\n%s", forced ? "response" : "backbone", options, text);
    fflush(stdout);

    nnm_model *model = parsed(text);
    nnm_result *result = NULL;
    nnm_error error;
    const clock_t start = clock();
    const nnm_status status =
        try_analysis(forced ? nnm_response : nnm_backbone, model, &result, &error, "%s", options);
    struct verdict verdict = {status == NNM_OK, (double)(clock() - start) / CLOCKS_PER_SEC,
                              .rows = nnm_result_rows(result)};
    if (!verdict.whole)
        snprintf(verdict.complaint, sizeof verdict.complaint, "%.150s", error.message);
    for (int i = 0; verdict.whole && i < nnm_result_notes(result); i++)
        if (strstr(nnm_result_note(result, i), "the range ends short")) {
            verdict.whole = false;
            snprintf(verdict.complaint, sizeof verdict.complaint, "%.150s",
                     nnm_result_note(result, i));
        }
    if (verdict.rows > 0 && !forced)
        hold_to_trend(design, &modal, result, verbose, &verdict);
    if (verdict.rows > 0)
        check_errors(result, forced, verbose, &verdict);
    nnm_result_free(result);
    nnm_model_free(model);
    return verdict;
}
