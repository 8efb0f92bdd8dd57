#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cluster.h"

/* STUDY.journal beside STUDY.yaml; in the current folder if that one cannot be written to. */
static void name_journal(const char *study, char path[PATH_MAX])
{
    const char *name = split_path(study, path);
    const char *start = access(path, W_OK) == 0 ? study : name;
    const char *dot = strrchr(name, '.');
    snprintf(path, PATH_MAX, "%.*s.journal", (int)(dot ? (size_t)(dot - start) : strlen(start)),
             start);
}

static nnm_status open_journal(const struct call *call, nnm_study *study,
                               const struct destination *destination, nnm_error *error)
{
    char usual[PATH_MAX];
    name_journal(call->operands[0], usual);
    const char *path = flag_text(call, "journal") ? flag_text(call, "journal") : usual;
    if (destination->path && are_one_file(path, destination->path))
        return REFUSE(error, "--output names the journal %.900s; name another file", path);
    CHECK(nnm_study_open_journal(study, path, flag_text(call, "fresh") != NULL, error));
    const int done = nnm_study_cases_done(study);
    if (done > 0 && !flag_text(call, "quiet"))
        fprintf(stderr, "nnm: %d of %d cases are done already, in %s\n", done,
                nnm_study_cases(study), path);
    return NNM_OK;
}

static nnm_status run_cases(const struct call *call, nnm_study *study, int threads,
                            const struct destination *destination, const struct plot *plot,
                            nnm_error *error)
{
    nnm_result *result = NULL;
    struct watch watch;
    progress_begin(&watch, flag_text(call, "quiet"), NULL);
    nnm_status status = nnm_study_run(study, threads, watch_report, &watch, &result, error);
    progress_end(&watch);
    if (status == NNM_CANCELLED)
        snprintf(error->message, sizeof error->message,
                 "interrupted with %d of %d cases done; the same command does the rest",
                 nnm_study_cases_done(study), nnm_study_cases(study));
    CHECK(reduce_result(call, &result, error));
    status = deliver(call, destination, result, status, error);
    status = plot_draw(plot, result, status, error);
    nnm_result_free(result);
    return status;
}

nnm_status study_lead(const struct call *call, study_sharer *share, void *context,
                      nnm_study **study, nnm_error *error)
{
    if (call->operand_count != 1)
        return REFUSE(error, "name one study file, as in: nnm study %s", call->command->example);
    if (share && flag_text(call, "threads"))
        return REFUSE(error, "under mpirun each rank is one thread: leave out --threads, and "
                             "start a rank for each core");
    int threads = 1;
    struct destination destination;
    struct plot plot;
    CHECK(plot_prepare(call, false, &plot, error));
    CHECK(reduce_check(call, error));
    if (!share)
        CHECK(flag_threads(call, &threads, error));
    CHECK(destination_of_result(call, &destination, error));
    CHECK(nnm_study_read(call->operands[0], study, error));
    CHECK(plot_check_style(&plot, *study, error));
    CHECK(open_journal(call, *study, &destination, error));
    if (share)
        CHECK(share(*study, context, error));
    return run_cases(call, *study, threads, &destination, &plot, error);
}

/* By what Open MPI's mpirun tells its ranks. */
static bool is_one_of_several_ranks(void)
{
    const char *ranks = getenv("OMPI_COMM_WORLD_SIZE");
    return ranks && strcmp(ranks, "1") != 0;
}

static nnm_status run(const struct call *call, nnm_error *error)
{
    nnm_set_blas_threads(1);
    if (is_one_of_several_ranks()) {
#ifdef NNM_WITH_MPI
        return cluster_run(call, error);
#else
        return REFUSE(error, "this nnm was built without MPI: run it as one process, or build it "
                             "with meson's option -Dmpi=enabled");
#endif
    }
    nnm_study *study = NULL;
    const nnm_status status = study_lead(call, NULL, NULL, &study, error);
    nnm_study_free(study);
    return status;
}

const struct command study_command = {
    .name = "study",
    .summary = "a grid of modes and parameter values, into one table",
    .usage = "STUDY [--threads N] [--journal FILE] [--fresh] [--reduce COLUMN]",
    .description = "Runs an analysis for every combination of the values in a study file, on all\n"
                   "cores or under mpirun. A case that fails does not stop the others. Finished\n"
                   "cases are kept in a journal, so that a second run does only what is missing.\n"
                   "\n"
                   "A study file looks like this:\n"
                   "\n"
                   "  model: beam.yaml\n"
                   "  analysis: backbone\n"
                   "  options: {energy: \"0.002:0.08\", points: 40}\n"
                   "  vary:\n"
                   "    mode: [1, 2]\n"
                   "    springs.1.gap: {from: 0.5e-3, to: 2e-3, count: 4}",
    .example = "examples/beam-study.yaml -o study.csv --plot study.svg",
    .run = run,
};
