/* The lines and dots of the overlays. Each function appends `stroke`s to a list. */
#ifndef RENDER_STROKES_H
#define RENDER_STROKES_H

#include "render/scene.h"
#include "render/style.h"

#include <selvage/mesh.h>

/* A segment with round ends, which is a dot if they coincide. */
typedef struct stroke {
    float start[3], end[3]; /* relative to the scene's centre */
    colour colour;
    float width; /* in pixels, before the style's scale */
} stroke;

#define BORDER_WIDTH 2.2F

typedef struct pen {
    list *strokes;
    slv_vec3 centre;
    colour colour;
    float width;
} pen;

void pen_line(const pen *with, slv_vec3 start, slv_vec3 end);

/* On the true surface: normals, and where no mesh is filled, iso-parametric lines and borders.
 * They stay within `tolerance` of it, unless that would take millions of segments. */
void stroke_surfaces(list *strokes, const scene *shown, const style *look, double tolerance);

/* `pixel` is the size of one in the model, or 0 to leave nothing out. */
void stroke_nets(list *strokes, const scene *shown, const style *look, double pixel);

/* With their knots and combs, where the style shows those. */
void stroke_curves(list *strokes, const scene *shown, const style *look, double tolerance);

/* Looking for cracks shows the free borders too, in their own colour. */
static inline bool style_shows_border(const style *look, slv_border_kind kind) {
    return style_shows(look, OVERLAY_BORDERS) ||
           (style_shows(look, OVERLAY_CRACKS) && kind == SLV_BORDER_FREE);
}

/* Along the mesh's own edges. */
void stroke_mesh_borders(list *strokes, const scene *shown, const slv_mesh *mesh,
                         const style *look);

/* The edges that only one triangle uses, where the model has no free border. Returns how many. */
size_t stroke_cracks(list *strokes, const scene *shown, const slv_mesh *mesh, const style *look);

#endif
