/* The mouse: orbit, pan, zoom, pick and drag. */
#include "viewer/session.h"

#include "base/vec.h"

/* In points. A hidden handle is harder to catch, or a dense net would leave nowhere to orbit. */
static const double click_slack = 3, handle_reach = 9, hidden_handle_reach = 4;
static const double zoom_per_step = 1.2;

/* Of the handles at one place on screen, the nearest wins. */
static bool find_handle(const session *s, const lens *eye, size_t *found) {
    scene *shown = session_scene(s);
    const handle *handles = shown->handles.items;
    double best = INFINITY;
    for (size_t i = 0; i < shown->handles.count; i++) {
        const handle *h = &handles[i];
        if (!style_shows(&s->look, OVERLAY_NET) && !draft_sketch(session_draft(s), h->curve))
            continue;
        const screen_point at = lens_project(eye, h->position);
        const double away = hypot(at.x - s->pointer.x, at.y - s->pointer.y) / s->look.scale;
        if (at.depth < eye->near || away > handle_reach || away + at.depth >= best) continue;
        if (away > hidden_handle_reach && s->look.shading != SHADING_NONE &&
            scene_hides(shown, eye, h->position))
            continue;
        best = away + at.depth;
        *found = i;
    }
    return best < INFINITY;
}

void session_press(session *s, button which) {
    if (s->drag.kind != DRAG_NONE) return;
    s->drag = (drag){.kind = which == BUTTON_LEFT ? DRAG_ORBIT : DRAG_PAN,
                     .number = s->drag.number + 1,
                     .start = s->pointer,
                     .eye = camera_lens(&s->camera)};
    if (which != BUTTON_LEFT || s->question != ASK_NOTHING || !edit_handles_will_stay(s) ||
        !find_handle(s, &s->drag.eye, &s->drag.handle))
        return;
    s->drag.kind = DRAG_HANDLE;
    s->picked = (selection){.has_handle = true, .handle = s->drag.handle};
    s->drag.depth = lens_project(&s->drag.eye, session_picked_handle(s)->position).depth;
    s->needs_frame = true;
}

/* The handle stays under the pointer, at its own depth. */
static void queue_move(session *s, bool is_last) {
    const drag *held = &s->drag;
    const double size = lens_pixel_size(&held->eye, held->depth);
    const slv_vec3 across = slv_scale(held->eye.right, (s->pointer.x - held->start.x) * size);
    const slv_vec3 shift =
        slv_add_scaled(across, held->eye.up, (held->start.y - s->pointer.y) * size);
    session_queue(s, &(order){.move = {held->number, held->handle, shift, is_last}});
}

void session_move(session *s, double x, double y) {
    drag *held = &s->drag;
    const pixel from = held->moved ? s->pointer : held->start;
    s->pointer = (pixel){x, y};
    if (held->kind == DRAG_NONE) return;
    if (!held->moved && hypot(x - from.x, y - from.y) <= click_slack * s->look.scale) return;
    held->moved = true;
    if (held->kind == DRAG_HANDLE) {
        queue_move(s, false);
        return;
    }
    (held->kind == DRAG_ORBIT ? camera_orbit : camera_pan)(&s->camera, x - from.x, y - from.y);
    session_camera_moved(s);
}

static void pick_patch(session *s) {
    const lens eye = camera_lens(&s->camera);
    s->picked = (selection){0};
    s->picked.has_hit =
        scene_pick(session_scene(s), &eye, s->pointer.x, s->pointer.y, &s->picked.hit);
    s->needs_frame = true;

    row rows[PICK_ROWS];
    char line[sizeof rows + 32] = "";
    const size_t count = session_describe_pick(s, rows);
    for (size_t i = 0, used = 0; i < count; i++)
        used += (size_t)snprintf(line + used, sizeof line - used, "%s%s %s", i > 0 ? "; " : "",
                                 rows[i].name, rows[i].value);
    if (count > 0) s->host.print(false, line);
}

void session_let_go(session *s) {
    const drag_kind kind = s->drag.kind;
    s->drag.kind = DRAG_NONE;
    if (kind == DRAG_HANDLE && s->drag.moved) queue_move(s, true);
    if (kind == DRAG_ORBIT && !s->drag.moved) pick_patch(s);
    session_work(s);
}

void session_scroll(session *s, double steps) {
    if (s->drag.kind == DRAG_HANDLE) return;
    camera_zoom(&s->camera, pow(zoom_per_step, steps), s->pointer.x, s->pointer.y);
    session_camera_moved(s);
}
