#include "path/team.h"

#include <pthread.h>

#include "base/maths.h"
#include "base/parallel.h"
#include "linear/tangent.h"

/* Stations that one thread takes together, which repay a refiner of their own. */
enum { RUN = 40 };

struct team {
    const struct refiner *leader;
    team_task *run;
    void *context;
    struct transforms transforms[MOST_WORKERS];

    pthread_mutex_t lock; /* of all that follows */
    int failed;           /* the first task that has, or their number */
    nnm_status status;
    double wanted_omega;
    bool cancelled;
};

struct hand {
    struct team *team;
    int worker, task;
};

/* The user's function is called from the user's thread alone. */
static int relay(const char *phase, double done, void *context)
{
    const struct hand *hand = context;
    struct team *team = hand->team;
    const bool cancels = hand->worker == 0 && progress_report(&team->leader->balance->progress,
                                                              phase, done, NULL) != NNM_OK;
    pthread_mutex_lock(&team->lock);
    team->cancelled = team->cancelled || cancels;
    const bool stops = team->cancelled || hand->task > team->failed;
    pthread_mutex_unlock(&team->lock);
    return stops;
}

static void work(void *context, int worker, int task)
{
    struct team *team = context;
    struct hand hand = {team, worker, task};
    struct balance balance;
    struct refiner refiner = *team->leader;
    refiner.balance = &balance;
    struct transforms *transforms =
        worker > 0 ? &team->transforms[worker] : team->leader->balance->equations.force.transforms;
    const nnm_status status = balance_init_like(&balance, team->leader->balance, transforms,
                                                (struct progress){relay, &hand})
                                  ? team->run(team->context, &refiner, task)
                                  : NNM_NO_MEMORY;
    balance_release(&balance);
    pthread_mutex_lock(&team->lock);
    if (status != NNM_OK && task < team->failed) {
        team->failed = task;
        team->status = status;
        team->wanted_omega = refiner.wanted_omega;
    } else if (team->status == NNM_OK) {
        team->wanted_omega = fmax(team->wanted_omega, refiner.wanted_omega);
    }
    pthread_mutex_unlock(&team->lock);
}

/* A wide model has no memory to spare, and its threads are in its springs. */
bool team_can_share(const struct refiner *refiner)
{
    return !is_wide(refiner_problem(refiner)->structure->model);
}

int team_runs(const struct refiner *refiner, int stations)
{
    return team_can_share(refiner) ? 1 + stations / RUN : 1;
}

nnm_status team_run(struct refiner *refiner, int tasks, team_task *run, void *context, int *done)
{
    if (tasks == 1) {
        const nnm_status status = run(context, refiner, 0);
        *done = status == NNM_OK;
        return status;
    }
    struct team team = {refiner,         run,
                        context,         .lock = PTHREAD_MUTEX_INITIALIZER,
                        .failed = tasks, .wanted_omega = refiner->wanted_omega};
    const bool alone = springs_call_user(&refiner_problem(refiner)->structure->springs);
    parallel_run(alone ? 1 : min_int(refiner->threads, MOST_WORKERS), tasks, work, &team);
    for (int worker = 1; worker < MOST_WORKERS; worker++)
        transforms_release(&team.transforms[worker]);
    pthread_mutex_destroy(&team.lock);
    refiner->wanted_omega = team.wanted_omega;
    *done = team.failed;
    return team.status;
}
