#include "viewer/worker.h"

#include "render/support.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>

struct worker {
    pthread_t thread;
    sem_t submitted;
    atomic_bool finished, stopping;
    void (*task)(void *context); /* NULL when idle */
    void *context;
    void (*wake)(void);
};

static void *work(void *context) {
    worker *self = context;
    while (!atomic_load(&self->stopping)) {
        if (sem_wait(&self->submitted) != 0 || atomic_load(&self->stopping)) continue;
        self->task(self->context);
        atomic_store(&self->finished, true);
        self->wake();
    }
    return NULL;
}

worker *worker_start(void (*wake)(void), slv_error *error) {
    worker *self = calloc(1, sizeof *self);
    if (self) {
        self->wake = wake;
        sem_init(&self->submitted, 0, 0);
        if (pthread_create(&self->thread, NULL, work, self) == 0) return self;
    }
    free(self);
    fail_memory(error);
    return NULL;
}

void worker_stop(worker *thread) {
    if (!thread) return;
    atomic_store(&thread->stopping, true);
    sem_post(&thread->submitted);
    pthread_join(thread->thread, NULL);
    sem_destroy(&thread->submitted);
    free(thread);
}

static bool carry_on(void *context, double fraction) {
    (void)fraction;
    return !atomic_load(&((worker *)context)->stopping);
}

slv_progress worker_progress(worker *thread) {
    return (slv_progress){carry_on, thread};
}

bool worker_is_idle(const worker *thread) {
    return !thread->task;
}

void worker_submit(worker *thread, void (*task)(void *context), void *context) {
    thread->task = task;
    thread->context = context;
    sem_post(&thread->submitted);
}

bool worker_collect(worker *thread) {
    if (!atomic_exchange(&thread->finished, false)) return false;
    thread->task = NULL;
    return true;
}
