/* One analysis of periodic motions, on one basis. */
#ifndef NNM_SOLVER_JOB_H
#define NNM_SOLVER_JOB_H

#include "path/follow.h"
#include "result/result.h"
#include "solver/request.h"
#include "solver/solver.h"

struct job;

/* What sets one analysis apart. */
struct analysis {
    const char *name;
    bool forced;
    nnm_status (*read)(struct job *job);    /* sets the request */
    nnm_status (*prepare)(struct job *job); /* sets the structure, by job_linearise, and the mode */
    nnm_status (*run)(struct job *job);     /* adds the rows */
    const nnm_result *saved;                /* that is being reopened, or NULL */
};

extern const struct analysis solve_analysis, backbone_analysis, response_analysis;

struct job {
    const struct analysis *analysis;
    nnm_solver *solver;
    const struct nnm_options *options;
    nnm_error *error;
    struct request request;
    int mode; /* from 0 */

    struct pool pool;
    struct structure *structure;
    struct onset onset; /* of a free mode */

    struct modal_damping *damping; /* NULL for free motion */
    struct balance balance;
    struct refiner refiner;
    struct periodic *periodic;
    nnm_result *result;
    int branches;    /* numbered so far */
    bool incomplete; /* a note says what is missing */
};

/* Runs it again with a larger basis for as long as the refiner asks for one. */
nnm_status run_analysis(const struct analysis *analysis, nnm_solver *solver,
                        const nnm_options *options, nnm_result **result, nnm_error *error);

nnm_status job_linearise(struct job *job, struct demand demand);

/* Every mode, if the model is small enough for that, since only then is every resonance known; else
 * that many, and a basis trusted to a frequency. */
struct demand job_demand(const struct job *job, int modes, double omega);

/* Notes something asked for that was not done; the first such note is also the error's message. */
nnm_status job_fall_short(struct job *job, const char *format, ...) PRINTF_LIKE(2);

struct follower job_follower(struct job *job);

/* Solves the request's points on the main backbone, and notes those that fail. */
nnm_status sweep_backbone(struct job *job, struct backbone *backbone, struct shot_backbone *shots,
                          struct curve *curve);

/* Locates the events of a curve and adds it to the result as a new branch, whatever `status` that
 * came with; then, if asked, the branches that leave it. `traced` tells it from a sweep. */
nnm_status publish_curve(struct job *job, const struct locator *locator, struct curve *curve,
                         bool traced, nnm_status status);

/* Follows a tracer to its end, and publishes the true orbits; `curve` may hold the first. */
nnm_status publish_followed(struct job *job, struct tracer *tracer, double toward,
                            struct curve *curve);

nnm_result *table_new(const struct job *job);
nnm_status table_add_curve(struct job *job, const struct curve *curve, int branch);

#endif
