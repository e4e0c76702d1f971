#include "tess/job.h"

#include <string.h>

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
    if (!slv_plan_init(&job->plan, topology, error) || !job->nets || !job->net_points ||
        !job->faces || !job->first_seam)
        return false;
    for (size_t f = 0, first = 0; f < topology->face_count; f++) {
        job->faces[f].net_points = job->net_points + first;
        first += slv_net_size(&topology->faces[f]);
    }
    find_fixed_corners(job);
    return true;
}

void slv_job_drop_piece_errors(slv_job *job) {
    for (size_t f = 0; f < job->topology->face_count; f++) {
        slv_face_state *state = &job->faces[f];
        free(state->pieces);
        free(state->responses);
        state->pieces = NULL;
        state->responses = NULL;
        state->checked = state->piece_capacity = state->response_capacity = 0;
    }
}

void slv_job_free(slv_job *job) {
    if (job->faces) slv_job_drop_piece_errors(job);
    for (size_t f = 0; job->faces && f < job->topology->face_count; f++) {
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

static slv_status reset_face(slv_job *job, slv_worker *worker, size_t face, void *context) {
    (void)worker;
    (void)context;
    slv_face_state *state = &job->faces[face];
    slv_net_prepare(&job->nets[face], &job->topology->faces[face], job->origin, state->net_points);
    state->checked = state->stitch_signature = 0;
    state->level = 0;
    memset(state->at_level, 0, sizeof state->at_level);
    return SLV_OK;
}

slv_status slv_job_reset(slv_job *job, slv_error *error) {
    const slv_status status = slv_job_run(job, job->topology->face_count, reset_face, NULL, error);
    job->rounding = 0;
    for (size_t f = 0; status == SLV_OK && f < job->topology->face_count; f++) {
        const slv_net *net = &job->nets[f];
        job->rounding = slv_max(job->rounding, 0x1p-24 * slv_length(slv_load_floats(net->centre)) +
                                                   slv_net_rounding(net) * net->scale);
    }
    job->prepared = status == SLV_OK;
    return status;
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
