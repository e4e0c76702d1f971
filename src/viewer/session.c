#include "viewer/session.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool session_start(session *s, const session_setup *setup, const draft *first, slv_error *error) {
    *s = (session){.host = setup->host,
                   .camera = setup->camera,
                   .framed = setup->framed,
                   .look = setup->look,
                   .detail = setup->detail,
                   .last_good_detail = setup->detail,
                   .needs_mesh = true,
                   .needs_watch = true};
    history_restart(&s->history, first);
    s->loaded_geometry = history_now(&s->history)->geometry;
    s->loaded_stamp = s->latest_stamp = source_stamp(&setup->source);
    return source_copy(&s->source, &setup->source) || fail_memory(error);
}

void session_release(session *s) {
    history_release(&s->history);
    source_release(&s->source);
    source_release(&s->dropped);
    source_release(&s->chore.files);
    draft_release(&s->chore.made);
    list_release(&s->chore.pull.points);
    list_release(&s->orders);
}

const draft *session_draft(const session *s) {
    return &history_now(&s->history)->draft;
}

scene *session_scene(const session *s) {
    return session_draft(s)->scene;
}

__attribute__((format(printf, 3, 0))) static void show(session *s, bool is_problem,
                                                       const char *format, va_list arguments) {
    vsnprintf(s->notice, sizeof s->notice, format, arguments);
    s->notice_is_problem = is_problem;
    s->notice_time = seconds_now();
    s->needs_frame = true;
}

void session_say(session *s, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    show(s, false, format, arguments);
    va_end(arguments);
}

void session_report(session *s, bool is_problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    show(s, is_problem, format, arguments);
    va_end(arguments);
    s->host.print(is_problem, s->notice);
}

void session_camera_moved(session *s) {
    s->framed = false;
    s->needs_frame = true;
    if (s->detail.pixels > 0 && !session_draft(s)->levels && !s->frozen) s->needs_mesh = true;
}

void session_frame_model(session *s) {
    scene_frame(session_scene(s), &s->look, &s->camera);
    session_camera_moved(s);
    s->framed = true;
}

void session_resize(session *s, int width, int height, double scale) {
    if (width < 1 || height < 1) return;
    if (width == s->camera.width && height == s->camera.height && scale == s->look.scale) return;
    s->camera.width = width;
    s->camera.height = height;
    s->look.scale = scale;
    (s->framed ? session_frame_model : session_camera_moved)(s);
}

const handle *session_picked_handle(const session *s) {
    const handle *handles = session_scene(s)->handles.items;
    return s->picked.has_handle ? &handles[s->picked.handle] : NULL;
}

void session_draft_changed(session *s) {
    const scene *now = session_scene(s);
    const double radius = s->camera.radius;
    scene_enclose(now, &s->camera);
    /* The eye's distance follows the radius, and must not shift under a dragged point. */
    if (s->drag.kind == DRAG_HANDLE) s->camera.radius = radius;
    /* A tracer takes more memory than the rest of a version. */
    for (size_t i = 0; i < s->history.count; i++)
        if (s->history.versions[i].draft.scene != now)
            scene_forget_tracer(s->history.versions[i].draft.scene);

    selection *picked = &s->picked;
    const slv_model_patch *patch = slv_model_get_patch(now->model, picked->hit.patch);
    if (patch)
        picked->hit.position =
            slv_patch_evaluate(&patch->patch, picked->hit.u, picked->hit.v).position;
    if (!patch) picked->has_hit = false;
    if (picked->handle >= now->handles.count) picked->has_handle = false;
    s->needs_mesh = s->needs_frame = true;
}

mesh_request session_request(session *s) {
    const draft *now = session_draft(s);
    const lens eye = camera_lens(&s->camera);
    mesh_request request = {now->scene, draft_detail(now, &s->detail, &eye), s->look,
                            s->needs_fresh_mesh};
    if (s->frozen) request.options.view = s->frozen_view;
    s->needs_mesh = s->needs_fresh_mesh = false;
    return request;
}

static bool same_detail(const slv_mesh_options *a, const slv_mesh_options *b) {
    return a->level == b->level && a->pixels == b->pixels && a->tolerance == b->tolerance &&
           a->triangles == b->triangles && a->method == b->method;
}

void session_mesh_ended(session *s, const mesh_request *request, const slv_error *error) {
    if (!error) {
        if (!request->options.levels) s->last_good_detail = request->options;
        return;
    }
    if (strcmp(s->notice, error->message) != 0) session_report(s, true, "%s", error->message);
    s->needs_fresh_mesh = true;
    if (request->options.levels || same_detail(&s->detail, &s->last_good_detail)) return;
    s->detail = s->last_good_detail;
    s->needs_mesh = true;
}

int *session_levels(const session *s) {
    const draft *now = session_draft(s);
    const size_t count = slv_model_get_info(now->scene->model)->patch_count;
    if (now->levels) return duplicate(now->levels, count * sizeof *now->levels);
    int *levels = malloc((count + 1) * sizeof *levels);
    if (levels) gpu_mesh_levels(s->mesh, levels, count);
    return levels;
}
