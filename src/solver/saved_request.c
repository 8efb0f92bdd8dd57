#include "solver/saved_request.h"

#include <string.h>

#include "base/maths.h"
#include "result/storage.h"

/* The least and the greatest of a column. */
static struct range extent(const nnm_result *saved, const char *column)
{
    struct range range = {2, INFINITY, -INFINITY};
    for (int row = 0; row < nnm_result_rows(saved); row++) {
        range.from = fmin(range.from, nnm_result_value(saved, row, column));
        range.to = fmax(range.to, nnm_result_value(saved, row, column));
    }
    return range;
}

struct range *swept_range(struct nnm_options *options, const char **column)
{
    struct range *const ranges[] = {&options->epsilon, &options->amplitude, &options->omega,
                                    &options->frequency, &options->energy};
    static const char *const COLUMNS[] = {"epsilon", "amplitude", "omega", "frequency", "energy"};
    int at = options->epsilon.ends == 2 ? 0 : 1;
    while (at > 0 && at < 4 && ranges[at]->ends == 0)
        at++;
    *column = COLUMNS[at];
    return ranges[at];
}

nnm_status merge_options(const nnm_result *saved, const struct nnm_options *asked,
                         struct nnm_options *merged, nnm_error *error)
{
    const char *column = NULL;
    *merged = *asked;
    merged->mode = saved->options.mode;
    merged->energy = saved->options.energy;
    merged->amplitude = saved->options.amplitude;
    merged->omega = saved->options.omega;
    merged->frequency = saved->options.frequency;
    merged->epsilon = saved->options.epsilon;
    /* Results that do not say are from when every tolerance was strict. */
    if (nnm_result_fact(saved, "strict") != 0)
        TRY(nnm_options_set_number(merged, "tolerance",
                                   fmin(asked->tolerance, saved->options.tolerance), error));
    merged->damped = asked->damped || saved->options.damped;
    if (isnan(asked->modal_damping))
        merged->modal_damping = saved->options.modal_damping;
    if (!options_given(asked, "drive"))
        merged->drive = saved->options.drive;
    merged->stability = asked->stability || saved->options.stability;
    merged->verify = asked->verify || saved->options.verify;
    if (asked->stability_modes == 0)
        merged->stability_modes = saved->options.stability_modes;
    if (asked->saved_harmonics == 0)
        merged->saved_harmonics = saved->options.saved_harmonics;
    if (asked->record.count == 0)
        merged->record = saved->options.record;
    merged->at = saved->options.at;
    merged->levels = saved->options.levels;
    merged->follow = saved->options.follow;
    merged->branches = false;
    struct range *range = swept_range(merged, &column);
    if (range->ends == 0)
        *range = extent(saved, column);
    if (isnan(asked->to))
        return NNM_OK;
    /* A sweep that was interrupted ends short of its range. */
    double last = range->from;
    for (int row = 0; row < nnm_result_rows(saved) && nnm_result_value(saved, row, "branch") == 1;
         row++)
        last = nnm_result_value(saved, row, column);
    const bool on =
        range->ends == 1 ? asked->to != last : (asked->to - last) * (range->to - range->from) > 0;
    if (strcmp(saved->analysis, "response") == 0 || asked->row || !on ||
        (asked->to <= 0 && range != &merged->epsilon))
        return BAD_INPUT(error,
                         "the option 'to' takes a whole backbone, and a value of %s beyond its end",
                         column);
    *range = (struct range){2, range->from, asked->to};
    return NNM_OK;
}

nnm_status check_saved(const nnm_result *saved, const struct nnm_options *asked, nnm_error *error)
{
    if (!saved || !saved->file)
        return BAD_INPUT(error, "only a result from nnm_result_read can be reopened");
    const struct range modes = extent(saved, "mode");
    if (strcmp(saved->analysis, "study") == 0)
        return BAD_INPUT(error, "%s: a study cannot be reopened; run one case of it on its own",
                         saved->file);
    if (saved->reduced)
        return BAD_INPUT(error, "%s holds only peaks, and no motions to reopen", saved->file);
    if (nnm_result_rows(saved) == 0 || !saved->rows[0].stored || modes.from < modes.to)
        return BAD_INPUT(error,
                         "%s: only the points of one mode, or of a response, can be reopened",
                         saved->file);
    if (asked->row > nnm_result_rows(saved))
        return BAD_INPUT(error, "%s has %d points, so there is no row %d", saved->file,
                         nnm_result_rows(saved), asked->row);
    if (strcmp(saved->analysis, "response") == 0 &&
        (asked->damped || options_given(asked, "drive")))
        return BAD_INPUT(error, "%s is a response: damped and drive apply to modes", saved->file);
    if (options_shoot(asked))
        return BAD_INPUT(error, "a result is reopened by harmonic balance: leave out method");
    return NNM_OK;
}

bool changes_problem(const nnm_result *saved, const struct nnm_options *merged)
{
    const struct nnm_options *before = &saved->options;
    const bool forced = strcmp(saved->analysis, "response") == 0;
    const bool same_ratio =
        isnan(merged->modal_damping) || merged->modal_damping == before->modal_damping;
    return !same_ratio || merged->drive != before->drive ||
           (!forced && !before->damped && (merged->damped || options_given(merged, "drive")));
}
