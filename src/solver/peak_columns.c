/* Peak forces and accelerations in the rows. */
#include "orbit/peaks.h"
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

nnm_status table_add_peaks(struct job *job, const struct curve *curve, int first_row)
{
    struct peak_finder finder = {.equations = &job->balance.equations};
    nnm_status status = NNM_OK;
    for (int at = 0; at < curve->count && status == NNM_OK; at++) {
        status = peaks_find(&finder, curve->stations[at].point);
        if (status == NNM_OK)
            status = set_row(job, &finder.peaks, first_row + at);
    }
    peak_finder_release(&finder);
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
