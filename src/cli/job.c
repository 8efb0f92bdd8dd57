/* Read the model, analyse it, write what came of it. */
#include <stdlib.h>
#include <string.h>

#include "cli.h"

/* The library's message starts with the option's name. */
static nnm_status set_option(nnm_options *options, const char *name, const char *value,
                             nnm_error *error)
{
    nnm_error cause;
    if (nnm_options_set(options, name, value, &cause) == NNM_OK)
        return NNM_OK;
    return REFUSE(error, "--%.1000s", cause.message);
}

/* The option takes one mode; the flag takes several, joined by commas. */
static nnm_status set_modes(struct job *job, const char *list, nnm_error *error)
{
    if (flag_text(job->call, "history"))
        return REFUSE(error, "--history takes one mode, not %.100s", list);
    const char *at = list;
    do {
        char *end = NULL;
        const long mode = strtol(at, &end, 10);
        if ((*end && *end != ',') || mode < 1 || mode > INT_MAX || job->mode_count == MAX_MODES)
            return REFUSE(error, "--mode takes up to %d modes, as in 1,2,3, not '%.100s'",
                          MAX_MODES, list);
        job->modes[job->mode_count++] = (int)mode;
        at = end;
    } while (*at++);
    return NNM_OK;
}

static nnm_status set_options(struct job *job, nnm_error *error)
{
    for (int i = 0; i < job->call->flag_count; i++) {
        const struct flag *flag = &job->call->flags[i];
        if (flag->given && strcmp(flag->name, "mode") == 0 && strchr(flag->given, ','))
            CHECK(set_modes(job, flag->given, error));
        else if (flag->library && flag->given && strcmp(flag->name, "record") != 0)
            CHECK(set_option(job->options, flag->name, flag->given, error));
    }
    CHECK(flag_threads(job->call, &job->threads, error));
    return NNM_OK;
}

/* The option takes numbers; the flag takes any name that the model knows a DOF by. */
static nnm_status set_recorded(struct job *job, const char *names, nnm_error *error)
{
    char numbers[MAX_RECORDED * sizeof ",2147483647"];
    int used = 0;
    do {
        if (job->recorded_count == MAX_RECORDED)
            return REFUSE(error, "--record takes at most %d DOFs", MAX_RECORDED);
        char name[128];
        const int length = (int)strcspn(names, ",");
        snprintf(name, sizeof name, "%.*s", length, names);
        int *dof = &job->recorded[job->recorded_count++];
        nnm_error cause;
        if (nnm_model_find_dof(job->model, name + strspn(name, " "), dof, &cause) != NNM_OK)
            return REFUSE(error, "--record: %.1000s", cause.message);
        used += snprintf(numbers + used, sizeof numbers - used, ",%d", *dof);
        names += length;
    } while (*names++);
    return set_option(job->options, "record", numbers + 1, error);
}

/* Whatever needs no model is checked first, since a large one takes seconds to read. */
static nnm_status prepare(struct job *job, bool reopens, nnm_error *error)
{
    const struct call *call = job->call;
    const struct command *command = call->command;
    if (call->operand_count == 0)
        return REFUSE(error, "name a model file, as in: nnm %s %s", command->name,
                      command->example);
    if (reopens && call->operand_count != 2)
        return REFUSE(error, "name a model file and a result, as in: nnm %s %s", command->name,
                      command->example);
    if (!reopens && call->operand_count > 1)
        return REFUSE(error, "%s takes one model file, and got both '%s' and '%s'", command->name,
                      call->operands[0], call->operands[1]);
    job->options = nnm_options_new();
    if (!job->options)
        return OUT_OF_MEMORY(error);
    CHECK(set_options(job, error));
    CHECK(history_prepare(job, error));
    CHECK(plot_prepare(call, false, &job->plot, error));
    CHECK(shape_prepare(call, error));
    CHECK(destination_of_result(call, &job->destination, error));
    CHECK(plot_check_style(&job->plot, NULL, error));
    if (flag_text(call, "saved-harmonics") && strcmp(job->destination.format, "json") != 0)
        return REFUSE(error, "--saved-harmonics needs JSON output (--format json)");
    const char *record = flag_text(call, "record");
    if (record && !flag_text(call, "history") && strcmp(job->destination.format, "json") != 0)
        return REFUSE(error, "--record needs JSON output (--format json), or --history");
    if (reopens)
        CHECK(nnm_result_read(call->operands[1], &job->saved, error));
    CHECK(nnm_model_read(call->operands[0], &job->model, error));
    nnm_set_blas_threads(job->mode_count > 0 || nnm_model_threads(job->model) == 1 ? 1
                         : job->threads                                            ? job->threads
                                        : nnm_model_threads(job->model));
    if (job->plot.map)
        CHECK(nnm_map_check(job->model, error));
    CHECK(shape_check_model(job, error));
    if (record)
        CHECK(set_recorded(job, record, error));
    job->solver = nnm_solver_new(job->model);
    nnm_solver_set_threads(job->solver, job->threads);
    return job->solver ? NNM_OK : OUT_OF_MEMORY(error);
}

/* A failure's message may be one of the notes, and is printed later. */
static void print_notes(const nnm_result *result, const char *failure)
{
    for (int i = 0; i < nnm_result_notes(result); i++)
        if (strcmp(nnm_result_note(result, i), failure) != 0)
            fprintf(stderr, "nnm: %s\n", nnm_result_note(result, i));
}

/* A failed run that has no row must not replace an earlier file. */
nnm_status deliver(const struct call *call, const struct destination *destination,
                   const nnm_result *result, nnm_status status, nnm_error *error)
{
    if (status == NNM_BAD_INPUT) {
        /* An analysis sees a model, and not the file that it came from. */
        const nnm_error cause = *error;
        return REFUSE(error, "%.300s: %.700s", call->operands[0], cause.message);
    }
    nnm_status written = NNM_OK;
    if (status == NNM_OK || nnm_result_rows(result) > 0)
        written = destination_write(destination, result, error);
    const nnm_status outcome = written == NNM_OK ? status : written;
    if (!flag_text(call, "quiet") && nnm_result_rows(result) > 0 && *nnm_result_observed(result) &&
        strcmp(destination->format, "table") == 0)
        fprintf(stderr, "nnm: the amplitude is that of %s\n", nnm_result_observed(result));
    if (!flag_text(call, "quiet") || outcome != NNM_OK)
        print_notes(result, outcome == NNM_OK ? "" : error->message);
    return outcome;
}

static nnm_status analyse(struct job *job, nnm_analysis *analysis, nnm_error *error)
{
    struct watch watch;
    progress_begin(&watch, flag_text(job->call, "quiet"), job->options);
    const nnm_status status =
        !analysis ? nnm_reopen(job->solver, job->saved, job->options, &job->result, error)
        : job->mode_count > 0 ? nnm_each_mode(analysis, job->model, job->options, job->mode_count,
                                              job->modes, job->threads, &job->result, error)
                              : analysis(job->solver, job->options, &job->result, error);
    progress_end(&watch);
    nnm_options_set_progress(job->options, NULL, NULL);
    if (status == NNM_CANCELLED)
        snprintf(error->message, sizeof error->message, "interrupted; points kept: %d",
                 nnm_result_rows(job->result));
    return deliver(job->call, &job->destination, job->result, status, error);
}

nnm_status job_run(const struct call *call, nnm_analysis *analysis, nnm_error *error)
{
    struct job job = {.call = call};
    nnm_status status = prepare(&job, !analysis, error);
    if (status == NNM_OK)
        status = analyse(&job, analysis, error);
    status = plot_draw(&job.plot, job.result, status, error);
    status = history_write(&job, status, error);
    status = shape_draw(&job, status, error);
    nnm_result_free(job.result);
    nnm_result_free(job.saved);
    nnm_solver_free(job.solver);
    nnm_options_free(job.options);
    nnm_model_free(job.model);
    return status;
}
