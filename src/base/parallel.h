/* Sharing a loop among threads that last only as long as it does. */
#ifndef NNM_BASE_PARALLEL_H
#define NNM_BASE_PARALLEL_H

enum { MOST_WORKERS = 16 };

/* As many as BLAS may use, so that one setting holds for both. */
int parallel_workers(void);

/* `worker` counts from 0, which is the caller. */
typedef void parallel_task(void *context, int worker, int task);

/* Runs each task once. If a thread cannot be started, the others do its share. */
void parallel_run(int workers, int tasks, parallel_task *run, void *context);

#endif
