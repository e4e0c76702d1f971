#include "tess/job.h"

#include <stdatomic.h>
#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* Starting threads costs more than it saves below this many triangles. */
enum { SMALL_JOB = 20000 };

bool slv_job_init(slv_job *job, const slv_model *model, slv_error *error) {
    const slv_topology *topology = slv_model_topology(model);
    const slv_box bounds = slv_model_get_info(model)->bounds;
    job->model = model;
    job->topology = topology;
    if (slv_length(slv_box_centre(bounds)) > 4 * slv_box_diagonal(bounds))
        job->origin = slv_box_centre(bounds);
    size_t points = 0;
    for (size_t f = 0; f < topology->face_count; f++) points += slv_net_size(&topology->faces[f]);
    job->nets = slv_allocate(topology->face_count, sizeof *job->nets, error);
    job->net_points = slv_allocate(points, sizeof *job->net_points, error);
    job->faces = slv_allocate_zeroed(topology->face_count, sizeof *job->faces, error);
    job->first_seam = slv_allocate(topology->edge_count + 1, sizeof(size_t), error);
    return slv_plan_init(&job->plan, topology, error) && job->nets && job->net_points &&
           job->faces && job->first_seam;
}

void slv_job_free(slv_job *job) {
    for (size_t f = 0; job->faces && f < job->topology->face_count; f++) {
        free(job->faces[f].pieces);
        free(job->faces[f].responses);
        free(job->faces[f].diagonals);
        free(job->faces[f].stitches);
    }
    for (size_t k = 0; k < job->worker_capacity; k++) {
        free(job->workers[k].floats);
        free(job->workers[k].numbers);
    }
    free(job->workers);
    free(job->nets);
    free(job->net_points);
    free(job->faces);
    free(job->first_seam);
    free(job->seam_floats);
    slv_plan_free(&job->plan);
    slv_pattern_cache_free(&job->patterns);
}

/* A diagonal past a corner could be a neighbour's too, where only two faces meet; and at a pole
 * it would put the side's own segment in the triangle that is dropped. */
static void find_fixed_corners(slv_job *job) {
    const slv_topology *topology = job->topology;
    uint8_t *valence = job->plan.vertex_labels;
    memset(valence, 0, topology->vertex_count);
    for (size_t k = 0; k < 4 * topology->face_count; k++) {
        const slv_face *face = &topology->faces[k / 4];
        if (!face->empty && valence[face->vertex[k % 4]] < 3) valence[face->vertex[k % 4]]++;
    }
    for (size_t k = 0; k < 4 * topology->face_count; k++) {
        const slv_face *face = &topology->faces[k / 4];
        if (face->empty) continue;
        const slv_face_side sides[2] = {face->side[k % 4], face->side[(k + 3) % 4]};
        bool pole = false, enclosed = valence[face->vertex[k % 4]] < 3;
        for (size_t n = 0; n < 2; n++) {
            pole = pole || sides[n].kind == SLV_SIDE_COLLAPSED;
            enclosed = enclosed && !pole &&
                       topology->edges[topology->uses[sides[n].first_use].edge].user_count > 1;
        }
        if (pole || enclosed) job->faces[k / 4].fixed_corners |= (uint8_t)(1U << (k % 4));
    }
}

void slv_job_forget(slv_job *job) {
    slv_float4 *storage = job->net_points;
    job->rounding = 0;
    for (size_t f = 0; f < job->topology->face_count; f++) {
        slv_net *net = &job->nets[f];
        slv_net_prepare(net, &job->topology->faces[f], job->origin, storage);
        storage += slv_net_size(net->face);
        job->rounding = slv_max(job->rounding, 0x1p-24 * slv_length(slv_load_floats(net->centre)) +
                                                   slv_net_rounding(net) * net->scale);
        slv_face_state *state = &job->faces[f];
        state->checked = state->stitch_signature = 0;
        state->level = 0;
        memset(state->at_level, 0, sizeof state->at_level);
    }
    find_fixed_corners(job);
}

double slv_face_overhead(const slv_job *job, size_t face) {
    const slv_face *f = &job->topology->faces[face];
    bool stitched = false;
    for (size_t side = 0; side < 4; side++)
        stitched = stitched || f->side[side].kind == SLV_SIDE_STITCHED;
    return (f->gap + job->rounding) * (stitched ? 3 : 1);
}

double slv_face_budget(const slv_job *job, size_t face) {
    const double tolerance = job->faces[face].tolerance;
    return slv_max(tolerance - slv_face_overhead(job, face), tolerance / 4);
}

static size_t thread_count(const slv_job *job, size_t tasks) {
#ifdef _OPENMP
    const int wanted = job->options.threads > 0 ? job->options.threads : omp_get_max_threads();
    return job->triangles < SMALL_JOB ? 1 : slv_max_size(slv_min_size((size_t)wanted, tasks), 1);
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
    if (threads > 1) {
#pragma omp parallel num_threads((int)threads)
        work(job, &queue, (size_t)omp_get_thread_num());
    }
#endif
    for (size_t k = 0; k < threads; k++) {
        const slv_error *failure = &job->workers[k].error;
        if (failure->status != SLV_OK)
            return slv_fail(error, failure->status, "%s", failure->message);
    }
    return SLV_OK;
}
