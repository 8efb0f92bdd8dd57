#include "base/parallel.h"

#include <cblas.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/maths.h"

struct loop {
    atomic_int next;
    int tasks;
    parallel_task *run;
    void *context;
};

struct worker {
    struct loop *loop;
    int number;
    pthread_t thread;
};

int parallel_workers(void)
{
    return max_int(min_int(openblas_get_num_threads(), MOST_WORKERS), 1);
}

static void *work(void *argument)
{
    const struct worker *worker = argument;
    struct loop *loop = worker->loop;
    for (int task = loop->next++; task < loop->tasks; task = loop->next++)
        loop->run(loop->context, worker->number, task);
    return NULL;
}

void parallel_run(int workers, int tasks, parallel_task *run, void *context)
{
    struct loop loop = {0, tasks, run, context};
    struct worker crew[MOST_WORKERS] = {{&loop, .number = 0}};
    int started = 1;
    for (; started < min_int(workers, tasks); started++) {
        crew[started] = (struct worker){&loop, .number = started};
        if (pthread_create(&crew[started].thread, NULL, work, &crew[started]) != 0)
            break;
    }
    work(&crew[0]);
    while (--started > 0)
        pthread_join(crew[started].thread, NULL);
}
