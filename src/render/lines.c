#include "render/lines.h"

#include "base/vec.h"
#include "render/strokes.h"

static const double hidden_opacity = 0.2;

void line_painter_release(line_painter *painter) {
    glDeleteProgram(painter->program);
    glDeleteVertexArrays(1, &painter->layout);
    glDeleteBuffers(LAYER_COUNT, painter->buffers);
    scene_release(painter->scene);
}

bool lines_store(line_painter *painter, layer which, const list *strokes, slv_error *error) {
    if (strokes->failed) return fail_memory(error);
    if (!painter->layout) {
        glGenVertexArrays(1, &painter->layout);
        glGenBuffers(LAYER_COUNT, painter->buffers);
    }
    painter->counts[which] = strokes->count;
    glBindBuffer(GL_ARRAY_BUFFER, painter->buffers[which]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(strokes->count * sizeof(stroke)), strokes->items,
                 GL_DYNAMIC_DRAW);
    return true;
}

/* In the model. Rounding down to a power of two lets the lines last while the camera moves. */
static double pixel_size(const frame *picture) {
    const lens eye = camera_lens(&picture->camera);
    return exp2(floor(log2(lens_pixel_size(&eye, slv_max(eye.near, 0.5)))));
}

/* A line shows its corners sooner than a shaded surface does, so it gets half the error allowed. */
static double flattening_tolerance(const frame *picture) {
    const double pixels = picture->detail->pixels > 0 ? picture->detail->pixels : DEFAULT_PIXELS;
    return slv_max(0.5 * pixels * pixel_size(picture), 1e-8 * picture->scene->radius);
}

bool lines_prepare(line_painter *painter, const frame *picture, slv_error *error) {
    const style *look = &picture->look;
    const double tolerance = flattening_tolerance(picture);
    if (painter->scene == picture->scene && painter->tolerance == tolerance &&
        painter->look.overlays == look->overlays && painter->look.shading == look->shading &&
        painter->look.iso_lines == look->iso_lines && painter->look.raytrace == look->raytrace)
        return true;

    list layers[LAYER_COUNT] = {0};
    stroke_surfaces(&layers[LAYER_SURFACE], picture->scene, look, tolerance);
    if (style_shows(look, OVERLAY_NET))
        stroke_nets(&layers[LAYER_NET], picture->scene, look, pixel_size(picture));
    stroke_curves(&layers[LAYER_CURVES], picture->scene, look, tolerance);
    bool stored = true;
    for (layer which = 0; which < LAYER_COUNT; which++) {
        if (which != LAYER_MESH)
            stored = stored && lines_store(painter, which, &layers[which], error);
        list_release(&layers[which]);
    }
    scene_release(painter->scene);
    painter->scene = stored ? scene_retain(picture->scene) : NULL;
    painter->look = *look;
    painter->tolerance = tolerance;
    return stored;
}

static void draw_layer(const line_painter *painter, layer which, GLenum depth_test,
                       double opacity) {
    static const attribute attributes[] = {{3, GL_FLOAT, offsetof(stroke, start)},
                                           {3, GL_FLOAT, offsetof(stroke, end)},
                                           {4, GL_UNSIGNED_BYTE, offsetof(stroke, colour)},
                                           {1, GL_FLOAT, offsetof(stroke, width)},
                                           {0}};
    glDepthFunc(depth_test);
    set_float(painter->program, "opacity", opacity);
    bind_vertices(painter->layout, painter->buffers[which], attributes, sizeof(stroke));
    glDrawArrays(GL_POINTS, 0, (GLsizei)painter->counts[which]);
}

bool lines_draw(line_painter *painter, const pass *current, slv_error *error) {
    static const program_source source = {"stroke.vert", "stroke.geom", "stroke.frag", false};
    glDepthMask(false);
    glEnable(GL_BLEND);
    for (layer which = 0; which < LAYER_COUNT; which++) {
        if (painter->counts[which] == 0) continue;
        if (which == LAYER_MESH && current->look->raytrace) continue;
        if (!painter->program) painter->program = program_create(&source, error);
        if (!painter->program) return false;
        program_use(painter->program, current, painter->scene->centre);
        if (which >= LAYER_NET) draw_layer(painter, which, GL_GREATER, hidden_opacity);
        draw_layer(painter, which, GL_LEQUAL, 1);
    }
    return true;
}
