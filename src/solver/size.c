/* What a model with many ports needs, and what it cannot have, which is said before the set-up. */
#include <cblas.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "linear/tangent.h"
#include "solver/job.h"

/* Time integration factors a matrix of the ports whenever a contact changes its state. */
enum { MOST_VERIFIED = 400, MOST_EXAMINED = 128 };

/* For each port and harmonic: the vectors of the iterations, the samples of the force and of its
 * tail; and for each point of a curve besides, its strain and force, twice over. */
static const double WORKING_BYTES = 6000;
static const double POINT_BYTES = 64;

int nnm_model_threads(const nnm_model *model)
{
    return model && is_wide(model) ? min_int(openblas_get_num_procs(), MOST_WORKERS) : 1;
}

/* The static shapes, the flexibility, the estimator's factor and one more matrix of that size. */
static double fixed_bytes(const nnm_model *model)
{
    return is_wide(model)
               ? sizeof(double) * (model->dofs + 3.0 * model->port_count) * model->port_count
               : 0;
}

static double bytes_a_harmonic(const struct job *job)
{
    return job->solver->model->port_count * (WORKING_BYTES + POINT_BYTES * job->request.points);
}

int job_most_harmonics(const struct job *job)
{
    const nnm_model *model = job->solver->model;
    return is_wide(model) ? (int)fmin((memory_limit() - fixed_bytes(model)) / bytes_a_harmonic(job),
                                      MAX_HARMONICS)
                          : MAX_HARMONICS;
}

static nnm_status check_integration(const struct job *job, bool asked, const char *what, int most)
{
    const int ports = job->solver->model->port_count;
    return !asked || ports <= most
               ? NNM_OK
               : BAD_INPUT(job->error,
                           "%s cannot be had for springs with %d strains, only up to %d: leave it "
                           "out, or ask for it on a coarser interface",
                           what, ports, most);
}

nnm_status job_check_size(const struct job *job)
{
    const struct nnm_options *options = job->options;
    const nnm_model *model = job->solver->model;
    const int harmonics = options->harmonics ? options->harmonics : FEWEST_HARMONICS;
    char what[128];
    TRY(check_integration(job, options->stability, "stability", MOST_EXAMINED));
    TRY(check_integration(job, options_shoot(options), "shooting", MOST_EXAMINED));
    TRY(check_integration(job, options->verify, "verify", MOST_VERIFIED));
    if (!is_wide(model))
        return NNM_OK;
    snprintf(what, sizeof what, "%d strains on %d DOFs, at %d harmonics,", model->port_count,
             model->dofs, harmonics);
    return memory_check(fixed_bytes(model) + harmonics * bytes_a_harmonic(job), what,
                        "use fewer contacts, harmonics or points, or a reduced model", job->error);
}
