/* What the window shows and a screenshot leaves out: the selection, notices and help. */
#include "viewer/session.h"

static const colour problem_ink = {255, 92, 80, 255};

static void mark(page *onto, const session *s, slv_vec3 point) {
    const lens eye = camera_lens(&s->camera);
    const screen_point at = lens_project(&eye, point);
    if (at.depth < eye.near) return;
    const double x = at.x / s->look.scale, y = at.y / s->look.scale;
    canvas_disc(onto->sheet, x, y, 6.5, (colour){20, 23, 30, 255});
    canvas_disc(onto->sheet, x, y, 4.5, (colour){255, 255, 255, 255});
}

static size_t add_position(row *rows, slv_vec3 point) {
    rows[0] = row_of("x", "%.9g", point.x);
    rows[1] = row_of("y", "%.9g", point.y);
    rows[2] = row_of("z", "%.9g", point.z);
    return 3;
}

size_t session_describe_pick(const session *s, row rows[PICK_ROWS]) {
    const scene *shown = session_scene(s);
    size_t count = 0;
    const handle *picked = session_picked_handle(s);
    if (picked) {
        if (picked->curve != NO_CURVE) rows[count++] = row_of("curve", "%zu", picked->curve);
        rows[count++] = row_of("point", "%zu", picked->index);
        return count + add_position(rows + count, picked->position);
    }
    if (!s->picked.has_hit) return 0;

    const slv_hit *hit = &s->picked.hit;
    const slv_mesh_piece *piece = gpu_mesh_find_piece(s->mesh, hit->patch, hit->u, hit->v);
    const curvature bend =
        measure_curvature(slv_model_get_patch(shown->model, hit->patch), hit->u, hit->v);
    rows[count++] = row_of("patch", "%zu", hit->patch);
    rows[count++] = row_of("(u,v)", "%.4f, %.4f", hit->u, hit->v);
    if (piece) {
        const int *labels = piece->labels;
        rows[count++] = row_of("level", "%d", piece->level);
        rows[count++] = row_of("labels", "%d %d %d %d", labels[0], labels[1], labels[2], labels[3]);
    }
    rows[count++] = row_of("Gaussian", "%.4g", bend.gaussian);
    rows[count++] = row_of("mean", "%.4g", bend.mean);
    return count;
}

static void draw_pick(page *onto, const session *s) {
    row rows[PICK_ROWS];
    const size_t count = session_describe_pick(s, rows);
    if (count == 0) return;
    const handle *picked = session_picked_handle(s);
    mark(onto, s, picked ? picked->position : s->picked.hit.position);
    panel_table(onto, ANCHOR_TOP_RIGHT, rows, count);
}

static void draw_question(page *onto, const session *s) {
    static const char *const questions[] = {[ASK_QUIT] = "Quit with unsaved edits?",
                                            [ASK_RELOAD] = "Reload the file over unsaved edits?",
                                            [ASK_OPEN] = "Open another file with unsaved edits?",
                                            [ASK_TRIMS] = "Save without the trims?"};
    const bool trimmed = slv_model_get_info(session_scene(s)->model)->trimmed_faces > 0;
    row rows[4] = {
        row_of(questions[s->question], "%s", ""),
        row_of("s", trimmed ? "save a copy, with trimmed faces whole" : "save a copy first")};
    size_t count = 2;
    if (s->question != ASK_TRIMS) rows[count++] = row_of("d", "discard them");
    rows[count++] = row_of("Esc", "cancel");
    panel_table(onto, ANCHOR_MIDDLE, rows, count);
}

static void draw_notices(page *onto, const session *s) {
    const inks *ink = onto->ink;
    const size_t trimmed = slv_model_get_info(session_scene(s)->model)->trimmed_faces;
    char text[sizeof s->load_error + 64];
    if (style_shows(&s->look, OVERLAY_HUD))
        panel_paragraph(onto, ANCHOR_TOP_LEFT, "? for help", ink->faint_text);
    if (s->frozen) panel_paragraph(onto, ANCHOR_TOP_LEFT, "Mesh frozen", ink->accent);
    if (s->waiting_for) panel_paragraph(onto, ANCHOR_TOP_LEFT, s->waiting_for, ink->accent);
    if (trimmed > 0) {
        snprintf(text, sizeof text, "%zu trimmed %s drawn whole", trimmed,
                 trimmed == 1 ? "face is" : "faces are");
        panel_paragraph(onto, ANCHOR_BOTTOM_LEFT, text, ink->accent);
    }
    if (*s->load_error) {
        snprintf(text, sizeof text, "%s. This is the last good model.", s->load_error);
        panel_paragraph(onto, ANCHOR_BOTTOM_LEFT, text, problem_ink);
    }
    if (*s->notice)
        panel_paragraph(onto, ANCHOR_BOTTOM_LEFT, s->notice,
                        s->notice_is_problem ? problem_ink : ink->text);
}

void session_annotate(page *onto, const void *context) {
    const session *s = context;
    draw_pick(onto, s);
    draw_notices(onto, s);
    if (s->question == ASK_NOTHING && !s->shows_help) return;

    colour veil = onto->ink->panel;
    veil.a = 170;
    canvas_box(onto->sheet, (area){0, 0, onto->width, onto->height}, 0, veil);
    row rows[64];
    if (s->question != ASK_NOTHING)
        draw_question(onto, s);
    else
        panel_table(onto, ANCHOR_MIDDLE, rows, session_help(rows, COUNT_OF(rows)));
}
