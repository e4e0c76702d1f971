/* Overlays that come from the model's surfaces. */
#include "render/strokes.h"

#include "base/vec.h"
#include "render/measure.h"
#include "render/palette.h"

static const double segment_budget = 2e6;

typedef struct tracing {
    pen pen;
    const slv_patch *patch;
    bool along_u;
    double fixed; /* the other parameter */
    double tolerance;
    double shortest; /* step of the parameter */
} tracing;

void pen_line(const pen *with, slv_vec3 start, slv_vec3 end) {
    const slv_vec3 a = slv_sub(start, with->centre), b = slv_sub(end, with->centre);
    LIST_ADD(with->strokes, stroke,
             {{(float)a.x, (float)a.y, (float)a.z},
              {(float)b.x, (float)b.y, (float)b.z},
              with->colour,
              with->width});
}

static slv_vec3 point_at(const tracing *line, double t) {
    const double u = line->along_u ? t : line->fixed, v = line->along_u ? line->fixed : t;
    return slv_patch_evaluate(line->patch, u, v).position;
}

/* Two probes, because the middle of an S-shaped arc lies on its chord. */
static void trace_between(const tracing *line, slv_interval range, slv_vec3 start, slv_vec3 end) {
    bool straight = true;
    for (int k = 1; k <= 2 && straight && range.end - range.start > line->shortest; k++) {
        const slv_vec3 probe = point_at(line, slv_mix(range.start, range.end, k / 3.0));
        straight = slv_segment_distance(probe, start, end) <= 0.8 * line->tolerance;
    }
    if (straight) {
        pen_line(&line->pen, start, end);
        return;
    }
    const double half = slv_mix(range.start, range.end, 0.5);
    const slv_vec3 middle = point_at(line, half);
    trace_between(line, (slv_interval){range.start, half}, start, middle);
    trace_between(line, (slv_interval){half, range.end}, middle, end);
}

static void trace(const tracing *line, slv_interval range) {
    trace_between(line, range, point_at(line, range.start), point_at(line, range.end));
}

static void trace_border(tracing line, const slv_model *model, const slv_model_border *border) {
    line.patch = &slv_model_get_patch(model, border->patch)->patch;
    line.along_u = side_runs_with_u(border->side);
    line.fixed = border->side == SLV_SIDE_U1 || border->side == SLV_SIDE_V1;
    trace(&line, border->range);
}

static void trace_iso_lines(tracing line, const slv_model *model, int lines) {
    const slv_model_info *info = slv_model_get_info(model);
    for (size_t i = 0; i < info->patch_count; i++) {
        line.patch = &slv_model_get_patch(model, i)->patch;
        for (int k = 1; k < lines; k++) {
            line.fixed = (double)k / lines;
            for (int direction = 0; direction < 2; direction++) {
                line.along_u = direction == 0;
                trace(&line, (slv_interval){0, 1});
            }
        }
    }
    for (size_t i = 0; i < info->border_count; i++)
        trace_border(line, model, slv_model_get_border(model, i));
}

static void trace_borders(tracing line, const slv_model *model, const style *look) {
    line.pen.width = BORDER_WIDTH;
    for (size_t i = 0; i < slv_model_get_info(model)->border_count; i++) {
        const slv_model_border *border = slv_model_get_border(model, i);
        line.pen.colour = border_ink(palette_inks(look), border);
        if (style_shows_border(look, border->kind)) trace_border(line, model, border);
    }
}

static void stroke_normals(const pen *with, const scene *shown) {
    const size_t patches = slv_model_get_info(shown->model)->patch_count;
    const int steps = (int)slv_clamp(sqrt(1000.0 / (double)patches), 1, 12);
    for (size_t i = 0; i < patches; i++) {
        const slv_model_patch *patch = slv_model_get_patch(shown->model, i);
        for (int row = 0; row < steps; row++) {
            for (int column = 0; column < steps; column++) {
                const double u = (column + 0.5) / steps, v = (row + 0.5) / steps;
                const slv_vec3 foot = slv_patch_evaluate(&patch->patch, u, v).position;
                const slv_vec3 normal = measure_normal(patch, u, v);
                pen_line(with, foot, slv_add_scaled(foot, normal, 0.05 * shown->radius));
            }
        }
    }
}

void stroke_surfaces(list *strokes, const scene *shown, const style *look, double tolerance) {
    const size_t patches = slv_model_get_info(shown->model)->patch_count;
    if (patches == 0) return;
    const inks *ink = palette_inks(look);
    const bool on_surface = look->shading != SHADING_NONE;
    const tracing line = {
        .pen = {strokes, shown->centre, on_surface ? ink->iso : ink->drawing, 1.3F},
        .tolerance = tolerance,
        .shortest = slv_max(2.0 * look->iso_lines * (double)patches / segment_budget, 1e-3)};
    if (style_shows(look, OVERLAY_ISO) && !style_fills_mesh(look))
        trace_iso_lines(line, shown->model, look->iso_lines);
    if (!style_fills_mesh(look)) trace_borders(line, shown->model, look);
    if (style_shows(look, OVERLAY_NORMALS))
        stroke_normals(&(pen){strokes, shown->centre, ink->normal, 1.3F}, shown);
}

typedef struct net_pen {
    pen lines, dots;
    double shortest; /* leg that is worth drawing */
} net_pen;

/* A point of weight 0 is at infinity, and cannot be drawn. */
static bool has_room(const net_pen *with, slv_hpoint a, slv_hpoint b) {
    return a.w == 0 || b.w == 0 ||
           slv_distance(slv_cartesian(a), slv_cartesian(b)) >= with->shortest;
}

static void stroke_leg(const net_pen *with, slv_hpoint a, slv_hpoint b) {
    if (a.w != 0 && b.w != 0 && has_room(with, a, b))
        pen_line(&with->lines, slv_cartesian(a), slv_cartesian(b));
}

static void stroke_grid(const net_pen *with, const slv_surface_data *net) {
    const size_t columns = net->u.count;
    for (size_t j = 0; j < net->v.count; j++) {
        for (size_t i = 0; i < columns; i++) {
            const slv_hpoint here = net->points[j * columns + i];
            const slv_hpoint beside = net->points[j * columns + (i > 0 ? i - 1 : 1)];
            const slv_hpoint above = net->points[(j > 0 ? j - 1 : 1) * columns + i];
            if (i > 0) stroke_leg(with, beside, here);
            if (j > 0) stroke_leg(with, above, here);
            if (here.w != 0 && has_room(with, here, beside) && has_room(with, here, above))
                pen_line(&with->dots, slv_cartesian(here), slv_cartesian(here));
        }
    }
}

/* A dense net would be a blot, and slow to draw: it gets finer lines, and shows its small parts
 * only when the camera is close. */
void stroke_nets(list *strokes, const scene *shown, const style *look, double pixel) {
    const slv_model_info *info = slv_model_get_info(shown->model);
    const bool dense = shown->handles.count > 4000;
    const colour ink = palette_inks(look)->net;
    const net_pen with = {{strokes, shown->centre, ink, dense ? 0.4F : 1.2F},
                          {strokes, shown->centre, ink, dense ? 2.5F : 6.5F},
                          dense ? 8 * pixel : 0};
    for (size_t i = 0; i < info->surface_count; i++)
        stroke_grid(&with, slv_surface_get(slv_model_get_surface(shown->model, i)->surface));
    for (size_t i = 0; i < info->curve_count; i++) {
        const slv_curve_data *curve = slv_curve_get(slv_model_get_curve(shown->model, i)->curve);
        for (size_t k = 1; k < curve->basis.count; k++)
            stroke_leg(&with, curve->points[k - 1], curve->points[k]);
    }
    const handle *handles = shown->handles.items;
    for (size_t i = 0; i < shown->handles.count; i++)
        if (handles[i].curve != NO_CURVE)
            pen_line(&with.dots, handles[i].position, handles[i].position);
}
