/* Shares tasks among threads. No task's result may depend on which thread runs it. */
#include "tess/job.h"

#include <stdatomic.h>
#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* Starting threads costs more than it saves below this much work, counted in triangles. */
enum { SMALL_JOB = 20000, WORK_OF_A_TASK = 20 };
#define NOTICEABLE_SECONDS 1e-3

static size_t thread_count(const slv_job *job, size_t tasks) {
#ifdef _OPENMP
    const int wanted = job->options.threads > 0 ? job->options.threads : omp_get_max_threads();
    if (job->triangles + WORK_OF_A_TASK * tasks < SMALL_JOB || omp_get_wtime() < job->alone_until)
        return 1;
    return slv_max_size(slv_min_size((size_t)wanted, tasks), 1);
#else
    (void)job;
    (void)tasks;
    return 1;
#endif
}

typedef struct task_queue {
    slv_task *task;
    void *context;
    size_t count, chunk;
    atomic_size_t next;
} task_queue;

static void work(slv_job *job, task_queue *queue, size_t thread) {
    slv_worker *worker = &job->workers[thread];
    slv_status status = SLV_OK;
    for (size_t first; status == SLV_OK &&
                       (first = atomic_fetch_add(&queue->next, queue->chunk)) < queue->count;) {
        const size_t end = slv_min_size(first + queue->chunk, queue->count);
        for (size_t k = first; k < end && status == SLV_OK; k++)
            status = queue->task(job, worker, k, queue->context);
        if (thread == 0 && status == SLV_OK) {
            const double done =
                slv_mix(job->stage.start, job->stage.end, (double)end / (double)queue->count);
            status = slv_report_progress(&job->options.progress, done, &worker->error);
        }
    }
    if (status != SLV_OK) atomic_store(&queue->next, queue->count);
}

#ifdef _OPENMP
/* OpenMP's threads spin while they wait. When other programs hold the cores, that can take far
 * longer than the work itself, so after such a loss the job goes on alone for ten times as long. */
static void work_together(slv_job *job, task_queue *queue, size_t threads) {
    const double start = omp_get_wtime();
    double worked = 0;
#pragma omp parallel num_threads((int)threads) reduction(+ : worked)
    {
        const double began = omp_get_wtime();
        work(job, queue, (size_t)omp_get_thread_num());
        worked += omp_get_wtime() - began;
    }
    const double end = omp_get_wtime(), lost = end - start - worked;
    if (lost > NOTICEABLE_SECONDS) job->alone_until = end + 10 * lost;
}
#endif

slv_status slv_job_run(slv_job *job, size_t count, slv_task *task, void *context,
                       slv_error *error) {
    const size_t threads = thread_count(job, count), had = job->worker_capacity;
    if (threads > had) {
        slv_worker *workers = slv_allocate_zeroed(threads, sizeof *workers, error);
        if (!workers) return SLV_ERROR_MEMORY;
        if (had > 0) memcpy(workers, job->workers, had * sizeof *workers);
        free(job->workers);
        job->workers = workers;
        job->worker_capacity = threads;
    }
    for (size_t k = 0; k < threads; k++) job->workers[k].error.status = SLV_OK;
    task_queue queue = {task, context, count, count / (64 * threads) + 1, 0};
    if (threads == 1) work(job, &queue, 0);
#ifdef _OPENMP
    if (threads > 1) work_together(job, &queue, threads);
#endif
    job->stage.start = job->stage.end;
    for (size_t k = 0; k < threads; k++) {
        const slv_error *failure = &job->workers[k].error;
        if (failure->status != SLV_OK)
            return slv_fail(error, failure->status, "%s", failure->message);
    }
    return SLV_OK;
}
