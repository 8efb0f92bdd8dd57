/* One analysis of periodic motions, on one basis. */
#ifndef NNM_SOLVER_JOB_H
#define NNM_SOLVER_JOB_H

#include "path/backbone.h"
#include "path/follow.h"
#include "result/result.h"
#include "solver/request.h"
#include "solver/solver.h"

struct job;

/* What sets one analysis apart. */
struct analysis {
    const char *name;
    bool forced;                            /* else it is of a mode */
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

    struct problem problem;
    struct balance balance;
    struct refiner refiner;
    struct periodic *periodic;
    nnm_result *result;
    int branches;       /* numbered so far */
    bool incomplete;    /* a note says what is missing */
    bool wants_damping; /* an undamped backbone has ranges that a damped one would not */
};

/* Runs it again with a larger basis for as long as the refiner asks for one. */
nnm_status run_analysis(const struct analysis *analysis, nnm_solver *solver,
                        const nnm_options *options, nnm_result **result, nnm_error *error);

/* Bad input, before any work, if the model has too many ports for what is asked or for the memory.
 */
nnm_status job_check_size(const struct job *job);

/* The most harmonics for which there is memory. */
int job_most_harmonics(const struct job *job);

nnm_status job_linearise(struct job *job, struct demand demand);

/* Every mode, if the model is small enough for that, since only then is every resonance known; else
 * that many, and a basis trusted to a frequency. */
struct demand job_demand(const struct job *job, int modes, double omega);

/* The multiple of the motion's frequency to which a basis is first trusted. */
double job_first_reach(const struct job *job);

/* Notes something asked for that was not done; the first such note is also the error's message. */
nnm_status job_fall_short(struct job *job, const char *format, ...) PRINTF_LIKE(2);

struct follower job_follower(struct job *job);

/* Solves the request's points on the main backbone, and notes those that fail. With `first_only` it
 * stops at the first that does not. */
nnm_status sweep_backbone(struct job *job, struct backbone *backbone, bool first_only,
                          struct curve *curve);

/* The path of such a sweep. */
struct path sweep_path(struct job *job, struct backbone *backbone);

/* Consecutive points of a sweep, by index, that failed for one reason. */
struct gap {
    int first, count;
    enum setback setback;
    enum shortfall shortfall;
};

/* Names the gap as unsolved, with the reason, and adds the trend through it. */
nnm_status report_gap(struct job *job, struct backbone *backbone, struct gap gap);

/* Notes where a curve steps to another family. */
nnm_status report_jumps(struct job *job, const struct curve *curve);

/* Notes the command that gives the same range with damping, if that would help. */
nnm_status suggest_damping(struct job *job);

/* Locates the events of a curve and adds it to the result as a new branch, whatever `status` that
 * came with; then, if asked, the branches that leave it. */
nnm_status publish_curve(struct job *job, const struct path *path, struct curve *curve,
                         nnm_status status);

/* Follows a tracer to its end, and publishes the true orbits; `curve` may hold the first. */
nnm_status publish_followed(struct job *job, struct tracer *tracer, double toward,
                            struct curve *curve);

nnm_result *table_new(const struct job *job);
nnm_status table_add_curve(struct job *job, const struct curve *curve, int branch);

/* Fills in the peak forces and accelerations of a curve whose rows start at `first_row`. */
nnm_status table_add_peaks(struct job *job, const struct curve *curve, int first_row);
nnm_status table_note_peaks(struct job *job);

/* The one note on the rows that miss the tolerance. */
nnm_status table_note_errors(struct job *job);

/* Names the frequencies of a response at which nothing that was found is stable. */
nnm_status note_unstable_ranges(struct job *job);

/* Adds the rows of a response as one damped mode predicts it. */
nnm_status synthesise(struct job *job);

#endif
