/* Solving a study's cases, and keeping their records. Every case goes through a record, so that the
 * table is the same whichever thread, process or earlier run solved it. */
#include <stdlib.h>

#include "study/crew.h"
#include "study/fingerprint.h"
#include "study/journal.h"
#include "study/table.h"

struct nnm_study {
    struct grid grid;
    struct crew crew;
    pthread_mutex_t model_lock;   /* for building from the grid's model file */
    pthread_mutex_t record_lock;  /* for the records and the journal */
    uint64_t *fingerprints;       /* [cases] */
    uint64_t *released;           /* [cases] those of version 0.1.0, whose journals still hold */
    struct record_head **records; /* [cases]; NULL: not done */
    int *missing;                 /* [cases] the crew's tasks */
    bool interrupted;             /* the last run did not end its tasks */
    struct journal journal;
    nnm_solver *solver; /* these two serve nnm_study_solve */
    struct record_head *lent;
};

static nnm_status analyse(nnm_study *study, int index, nnm_solver **solver, nnm_result **result,
                          nnm_error *error)
{
    struct nnm_options options;
    TRY(grid_options(&study->grid, index, &options, error));
    options.progress = crew_watch(&study->crew);
    nnm_model *model = NULL;
    pthread_mutex_lock(&study->model_lock);
    nnm_status status = grid_model(&study->grid, index, &model, error);
    pthread_mutex_unlock(&study->model_lock);
    if (status == NNM_OK)
        status = crew_solver(solver, model, error);
    nnm_model_free(model);
    return status == NNM_OK ? study->grid.analysis(*solver, &options, result, error) : status;
}

/* A case that fails has a record too. */
static nnm_status solve_case(nnm_study *study, int index, nnm_solver **solver,
                             struct record_head **record, nnm_error *error)
{
    nnm_error cause = {""};
    nnm_result *result = NULL;
    const nnm_status status = analyse(study, index, solver, &result, &cause);
    *record = status == NNM_CANCELLED ? NULL
                                      : record_pack(study->fingerprints[index], status,
                                                    status == NNM_OK ? "" : cause.message, result);
    nnm_result_free(result);
    if (status == NNM_CANCELLED)
        return FAIL(error, NNM_CANCELLED, "cancelled");
    return *record ? NNM_OK : NO_MEMORY(error);
}

/* Takes the record over. A case that ran out of memory may do better in another run. */
static nnm_status keep(nnm_study *study, int index, struct record_head *record, nnm_error *error)
{
    pthread_mutex_lock(&study->record_lock);
    free(study->records[index]);
    study->records[index] = record;
    const nnm_status status =
        record->status == NNM_NO_MEMORY ? NNM_OK : journal_add(&study->journal, record, error);
    pthread_mutex_unlock(&study->record_lock);
    return status;
}

static nnm_status solve_and_keep(void *context, int index, nnm_solver **solver, nnm_error *error)
{
    struct record_head *record = NULL;
    TRY(solve_case(context, index, solver, &record, error));
    return keep(context, index, record, error);
}

static void assign_missing(nnm_study *study)
{
    int count = 0;
    for (int turn = 0; turn < study->grid.cases; turn++) {
        const int index = grid_case_in_turn(&study->grid, turn);
        if (!study->records[index])
            study->missing[count++] = index;
    }
    crew_assign(&study->crew, count, study->missing, study->grid.cases - count);
}

static nnm_status prepare(nnm_study *study, const char *path, nnm_error *error)
{
    struct grid *grid = &study->grid;
    TRY(grid_read(grid, path, error));
    study->fingerprints = TAKE(&grid->pool, uint64_t, grid->cases);
    study->released = TAKE(&grid->pool, uint64_t, grid->cases);
    study->records = TAKE(&grid->pool, struct record_head *, grid->cases);
    study->missing = TAKE(&grid->pool, int, grid->cases);
    if (grid->pool.failed)
        return NO_MEMORY(error);
    TRY(grid_check_places(grid, error));
    fingerprint_cases(grid, nnm_version(), study->fingerprints);
    fingerprint_cases(grid, "0.1.0", study->released);
    assign_missing(study);
    return NNM_OK;
}

nnm_status nnm_study_read(const char *path, nnm_study **study, nnm_error *error)
{
    if (!path || !study)
        return BAD_INPUT(error, "the path or the place for the study is NULL");
    *study = NULL;
    nnm_study *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY(error);
    *made = (nnm_study){.model_lock = PTHREAD_MUTEX_INITIALIZER,
                        .record_lock = PTHREAD_MUTEX_INITIALIZER};
    if (!crew_init(&made->crew, solve_and_keep, made, "cases")) {
        free(made);
        return NO_MEMORY(error);
    }
    const nnm_status status = prepare(made, path, error);
    if (status == NNM_OK)
        *study = made;
    else
        nnm_study_free(made);
    return status;
}

void nnm_study_free(nnm_study *study)
{
    if (!study)
        return;
    for (int index = 0; study->records && index < study->grid.cases; index++)
        free(study->records[index]);
    free(study->lent);
    nnm_solver_free(study->solver);
    journal_close(&study->journal);
    crew_release(&study->crew);
    grid_close(&study->grid);
    pthread_mutex_destroy(&study->model_lock);
    pthread_mutex_destroy(&study->record_lock);
    free(study);
}

int nnm_study_cases(const nnm_study *study)
{
    return study ? study->grid.cases : 0;
}

const char *nnm_study_axis(const nnm_study *study, int axis)
{
    for (int i = 0; study && i < study->grid.axis_count; i++) {
        const struct column *column = &study->grid.axes[i].column;
        if (column->kind != COLUMN_TEXT && strcmp(column->name, "mode") != 0 && axis-- == 0)
            return column->name;
    }
    return NULL;
}

int nnm_study_cases_done(nnm_study *study)
{
    int done = 0;
    if (!study)
        return 0;
    pthread_mutex_lock(&study->record_lock);
    for (int index = 0; index < study->grid.cases; index++)
        done += study->records[index] != NULL;
    pthread_mutex_unlock(&study->record_lock);
    return done;
}

struct entry {
    uint64_t fingerprint;
    struct record_head **record;
};

/* The cases by fingerprint. */
struct lookup {
    int count;
    struct entry *entries;
};

static int compare_entries(const void *a, const void *b)
{
    const uint64_t first = ((const struct entry *)a)->fingerprint;
    const uint64_t second = ((const struct entry *)b)->fingerprint;
    return (first > second) - (first < second);
}

/* A grid may list one case twice, and the journal then holds it twice. */
static void adopt(struct record_head *record, void *context)
{
    const struct lookup *lookup = context;
    const struct entry wanted = {record->fingerprint, NULL};
    const struct entry *entry =
        bsearch(&wanted, lookup->entries, lookup->count, sizeof wanted, compare_entries);
    while (entry && entry > lookup->entries && entry[-1].fingerprint == wanted.fingerprint)
        entry--;
    for (; entry && entry < lookup->entries + lookup->count &&
           entry->fingerprint == wanted.fingerprint;
         entry++) {
        if (!*entry->record) {
            *entry->record = record;
            return;
        }
    }
    free(record);
}

nnm_status nnm_study_open_journal(nnm_study *study, const char *path, int fresh, nnm_error *error)
{
    if (!study || !path || study->journal.open)
        return BAD_INPUT(error, "the study or the path is NULL, or the study has a journal");
    const int count = study->grid.cases;
    struct lookup lookup = {2 * count, calloc(count, 2 * sizeof(struct entry))};
    if (!lookup.entries)
        return NO_MEMORY(error);
    for (int index = 0; index < count; index++) {
        lookup.entries[index] = (struct entry){study->fingerprints[index], &study->records[index]};
        lookup.entries[count + index] =
            (struct entry){study->released[index], &study->records[index]};
    }
    qsort(lookup.entries, lookup.count, sizeof(struct entry), compare_entries);
    const nnm_status status = journal_open(&study->journal, path, fresh, adopt, &lookup, error);
    free(lookup.entries);
    assign_missing(study);
    return status;
}

nnm_status nnm_study_run(nnm_study *study, int threads, nnm_progress_function *progress,
                         void *context, nnm_result **result, nnm_error *error)
{
    *result = NULL;
    if (!study)
        return BAD_INPUT(error, "the study is NULL");
    if (study->interrupted)
        assign_missing(study);
    const nnm_status ran =
        crew_run(&study->crew, threads, &(struct progress){progress, context}, error);
    study->interrupted = ran != NNM_OK;
    if (ran != NNM_OK && ran != NNM_CANCELLED)
        return ran;
    pthread_mutex_lock(&study->record_lock);
    const nnm_status merged = study_table(&study->grid, study->records, result, error);
    pthread_mutex_unlock(&study->record_lock);
    return ran == NNM_CANCELLED && *result ? FAIL(error, ran, "cancelled") : merged;
}

int nnm_study_hand_out(nnm_study *study)
{
    return study ? crew_take(&study->crew) : -1;
}

static nnm_status check_case(const nnm_study *study, int index, nnm_error *error)
{
    if (index < 0 || index >= nnm_study_cases(study))
        return BAD_INPUT(error, "the study has no case %d", index + 1);
    return NNM_OK;
}

nnm_status nnm_study_solve(nnm_study *study, int index, const void **record, size_t *size,
                           nnm_error *error)
{
    TRY(check_case(study, index, error));
    free(study->lent);
    TRY(solve_case(study, index, &study->solver, &study->lent, error));
    *record = study->lent;
    *size = study->lent->size;
    return NNM_OK;
}

static nnm_status accept_record(nnm_study *study, int index, const void *bytes, size_t size,
                                nnm_error *error)
{
    struct record_head *record = record_copy(bytes, size);
    if (!record)
        return NO_MEMORY(error);
    if (record_is_sound(record, size) && record->fingerprint == study->fingerprints[index])
        return keep(study, index, record, error);
    free(record);
    return BAD_INPUT(error,
                     "another process could not solve case %d as it stands here: all must run the "
                     "same nnm on the same files",
                     index + 1);
}

nnm_status nnm_study_accept(nnm_study *study, int index, const void *record, size_t size,
                            nnm_error *error)
{
    TRY(check_case(study, index, error));
    nnm_error cause = {""};
    const nnm_status status = accept_record(study, index, record, size, &cause);
    crew_finish(&study->crew, status, &cause);
    return status == NNM_OK ? NNM_OK : FAIL(error, status, "%s", cause.message);
}
