/* A thread that runs one task at a time, so that input never waits for it. */
#ifndef VIEWER_WORKER_H
#define VIEWER_WORKER_H

#include <selvage/core.h>

typedef struct worker worker;

/* `wake` is called from the worker's thread whenever a task has ended. */
worker *worker_start(void (*wake)(void), slv_error *error);

/* Cancels the worker's progress, and waits for the task in hand. */
void worker_stop(worker *thread);

/* For tasks that can stop early. */
slv_progress worker_progress(worker *thread);

bool worker_is_idle(const worker *thread);

/* The worker must be idle. The context is the task's until worker_collect returns true. */
void worker_submit(worker *thread, void (*task)(void *context), void *context);

/* Returns true once for each task that has ended, and the worker is then idle. */
bool worker_collect(worker *thread);

#endif
