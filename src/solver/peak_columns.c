/* Peak forces and accelerations in the rows. */
#include "base/vector.h"
#include "orbit/peaks.h"
#include "path/team.h"
#include "solver/job.h"

static nnm_status set_row(struct job *job, const struct peaks *peaks, int row)
{
    const struct springs *springs = &job->structure->springs;
    nnm_result *result = job->result;
    double longest = 0;
    for (int s = 0; s < springs->count; s++)
        longest = fmax(longest, peaks->contact[s]);
    result_set(result, row, "peak_force", peaks->force.value);
    result_set(result, row, "peak_force_error", crest_error(peaks->force));
    result_set(result, row, "peak_acceleration", peaks->acceleration.value);
    result_set(result, row, "peak_acceleration_error", crest_error(peaks->acceleration));
    result_set(result, row, "contact_share", longest);
    TRY(result_add_list(result, row, "peak_force_by_spring", springs->count, peaks->by_spring,
                        job->error));
    if (springs->ports > springs->count)
        TRY(result_add_list(result, row, "peak_force_by_strain", springs->ports, peaks->by_strain,
                            job->error));
    return result_add_list(result, row, "contact_share_by_spring", springs->count, peaks->contact,
                           job->error);
}

/* The peaks of all of a curve's rows, which the threads find in runs. */
struct harvest {
    const struct curve *curve;
    int runs;
    struct peaks *peaks;
};

static void keep(const struct springs *springs, const struct peaks *found, struct peaks *kept)
{
    kept->force = found->force;
    kept->acceleration = found->acceleration;
    vector_copy(springs->count, found->by_spring, kept->by_spring);
    vector_copy(springs->ports, found->by_strain, kept->by_strain);
    vector_copy(springs->count, found->contact, kept->contact);
}

static nnm_status find_run(void *context, struct refiner *refiner, int run)
{
    const struct harvest *harvest = context;
    const int count = harvest->curve->count;
    struct equations *equations = &refiner->balance->equations;
    struct peak_finder finder = {.equations = equations};
    nnm_status status = NNM_OK;
    for (int at = team_first(count, harvest->runs, run);
         at < team_first(count, harvest->runs, run + 1) && status == NNM_OK; at++) {
        const struct point *point = harvest->curve->stations[at].point;
        status = equations_reserve(equations, point_resolution(point)) ? peaks_find(&finder, point)
                                                                       : NNM_NO_MEMORY;
        if (status == NNM_OK)
            keep(&equations->structure->springs, &finder.peaks, &harvest->peaks[at]);
    }
    peak_finder_release(&finder);
    return status;
}

nnm_status table_add_peaks(struct job *job, const struct curve *curve, int first_row)
{
    const struct springs *springs = &job->structure->springs;
    const size_t each = 2 * (size_t)springs->count + springs->ports;
    struct pool pool = {0};
    struct harvest harvest = {curve, team_runs(&job->refiner, curve->count),
                              TAKE(&pool, struct peaks, curve->count)};
    double *lists = pool_doubles(&pool, curve->count, each);
    for (int at = 0; at < curve->count && !pool.failed; at++, lists += each)
        harvest.peaks[at] = (struct peaks){.by_spring = lists,
                                           .contact = lists + springs->count,
                                           .by_strain = lists + each - springs->ports};
    int done = 0;
    nnm_status status = pool.failed
                            ? NNM_NO_MEMORY
                            : team_run(&job->refiner, harvest.runs, find_run, &harvest, &done);
    for (int at = 0; at < curve->count && status == NNM_OK; at++)
        status = set_row(job, &harvest.peaks[at], first_row + at);
    pool_release(&pool);
    return status;
}

/* Above this, a reader of the table who does not see the error could be misled. */
static const double NOTABLE_ERROR = 0.01;

/* A contact that barely touches has a large relative error and no force to speak of, so the errors
 * are weighed against the largest force of all. */
nnm_status table_note_peaks(struct job *job)
{
    const int rows = nnm_result_rows(job->result);
    double largest = 0;
    double worst = 0;
    int count = 0;
    for (int row = 0; row < rows; row++)
        largest = fmax(largest, nnm_result_value(job->result, row, "peak_force"));
    for (int row = 0; row < rows; row++) {
        const double error = nnm_result_value(job->result, row, "peak_force_error");
        if (error * nnm_result_value(job->result, row, "peak_force") > NOTABLE_ERROR * largest) {
            worst = fmax(worst, error);
            count++;
        }
    }
    if (count == 0)
        return NNM_OK;
    result_show(job->result, "peak_force_error");
    return result_add_note(
        job->result, job->error,
        "the peak force of %d of %d points is rough, with errors up to %.2g, as "
        "their rows say; --tolerance 1e-6 asks for the work to resolve the impacts",
        count, rows, worst);
}
