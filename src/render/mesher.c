#include "render/mesher.h"

#include "render/strokes.h"

void mesher_release(mesher *state) {
    slv_mesh_destroy(state->mesh);
    scene_release(state->scene);
    *state = (mesher){0};
}

void mesh_update_release(mesh_update *update) {
    painted_part *parts = update->parts.items;
    for (size_t i = 0; i < update->parts.count; i++) painted_part_release(&parts[i]);
    list_release(&update->parts);
    list_release(&update->strokes);
}

static bool paint_changes(mesher *state, const mesh_request *request, mesh_update *update) {
    const slv_mesh_data *data = slv_mesh_get(state->mesh);
    const brush with = brush_for(request->look.shading, data->triangle_count);
    if (with.quantity != state->brush.quantity || with.lattice != state->brush.lattice)
        update->replaces_all = true;
    state->brush = with;

    const uint64_t seen = state->revision;
    for (size_t i = 0; i < data->part_count; i++) {
        const uint64_t revision = slv_mesh_get_part(state->mesh, i)->revision;
        if (revision > state->revision) state->revision = revision;
        if (update->replaces_all || revision > seen)
            LIST_ADD(&update->parts, painted_part, {.index = i});
    }

    painted_part *parts = update->parts.items;
    size_t failures = update->parts.failed;
#pragma omp parallel for schedule(dynamic) reduction(+ : failures) if (with.lattice > 0)         \
    num_threads(thread_count(request->options.threads))
    for (size_t i = 0; i < update->parts.count; i++)
        failures += !paint_part(state->mesh, parts[i].index, with, &parts[i]);
    return failures == 0;
}

static bool stroke_changes(mesher *state, const style *look, mesh_update *update) {
    update->replaces_strokes = update->parts.count > 0 || look->overlays != state->look.overlays ||
                               look->shading != state->look.shading;
    state->look = *look;
    if (!update->replaces_strokes) return true;
    if (style_fills_mesh(look))
        stroke_mesh_borders(&update->strokes, state->scene, state->mesh, look);
    state->cracked = style_shows(look, OVERLAY_CRACKS) &&
                     stroke_cracks(&update->strokes, state->scene, state->mesh, look) > 0;
    return !update->strokes.failed;
}

static bool tessellate(mesher *state, const slv_mesh_options *options, slv_error *error) {
    if (state->mesh) return slv_mesh_update(state->mesh, options, error) == SLV_OK;
    state->mesh = slv_tessellate_stream(state->scene->model, options, error);
    return state->mesh != NULL;
}

bool mesher_run(mesher *state, const mesh_request *request, mesh_update *update, slv_error *error) {
    const double start = seconds_now();
    if (request->afresh || request->scene != state->scene) {
        scene *next = scene_retain(request->scene);
        mesher_release(state);
        state->scene = next;
    }
    *update = (mesh_update){.replaces_all = !state->mesh, .replaces_strokes = true};
    if (slv_model_get_info(state->scene->model)->patch_count == 0) return true;

    const bool meshed = tessellate(state, &request->options, error);
    if (!meshed || !paint_changes(state, request, update) ||
        !stroke_changes(state, &request->look, update)) {
        mesher_release(state);
        return meshed ? fail_memory(error) : false;
    }
    const slv_mesh_data *data = slv_mesh_get(state->mesh);
    update->summary = (mesh_summary){.triangles = data->triangle_count,
                                     .part_count = data->part_count,
                                     .origin = data->origin,
                                     .method = request->options.method,
                                     .pixels = request->options.pixels,
                                     .error_bound = data->error_bound,
                                     .seconds = seconds_now() - start,
                                     .cracked = state->cracked};
    return true;
}
