#include "render/scene.h"

#include "base/vec.h"
#include "render/strokes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double sample_budget = 12000;
static const double usual_share = 0.88;

typedef struct weighted {
    double value, weight;
} weighted;

static int smaller_first(const void *first, const void *second) {
    const weighted *a = first, *b = second;
    return (a->value > b->value) - (a->value < b->value);
}

static double usual_value(const list *samples) {
    weighted *items = samples->items;
    if (!items) return 0;
    qsort(items, samples->count, sizeof *items, smaller_first);
    double rest = 0;
    for (size_t i = 0; i < samples->count; i++) rest += usual_share * items[i].weight;
    size_t i = 0;
    for (; i + 1 < samples->count && rest > items[i].weight; i++) rest -= items[i].weight;
    return items[i].value;
}

typedef struct survey {
    list gaussians, means; /* weighted, by area */
    double flat;           /* a curvature too slight to count */
    slv_vec3 facing;
    double area;
} survey;

static void survey_point(survey *seen, const slv_model_patch *patch, double u, double v) {
    const slv_surface_point p = slv_patch_evaluate(&patch->patch, u, v);
    const slv_vec3 across = slv_cross(p.du, p.dv);
    const curvature bend = measure_curvature(patch, u, v);
    const double area = slv_length(across);
    seen->area += area;
    seen->facing = slv_add_scaled(seen->facing, across, patch->flipped ? -1 : 1);
    /* Flat regions do not count, or a plate's few bends would all be off the scale. */
    if (fabs(bend.gaussian) > seen->flat * seen->flat)
        LIST_ADD(&seen->gaussians, weighted, {fabs(bend.gaussian), area});
    if (fabs(bend.mean) > seen->flat) LIST_ADD(&seen->means, weighted, {fabs(bend.mean), area});
}

/* The outline takes the corners of a grid on each patch, and the survey its cells' middles. */
static bool sample_surfaces(scene *shown) {
    const size_t patches = slv_model_get_info(shown->model)->patch_count;
    const int steps = (int)slv_clamp(sqrt(sample_budget / ((double)patches + 1)), 1, 16);
    survey seen = {.flat = 0.03 / shown->radius};
    for (size_t i = 0; i < patches; i++) {
        const slv_model_patch *patch = slv_model_get_patch(shown->model, i);
        for (int row = 0; row <= steps; row++) {
            for (int column = 0; column <= steps; column++) {
                const double u = (double)column / steps, v = (double)row / steps;
                LIST_ADD(&shown->outline, slv_vec3,
                         slv_patch_evaluate(&patch->patch, u, v).position);
                if (row < steps && column < steps)
                    survey_point(&seen, patch, u + 0.5 / steps, v + 0.5 / steps);
            }
        }
    }
    shown->facing = slv_scale(seen.facing, seen.area > 0 ? 1 / seen.area : 0);
    shown->usual_curvature.gaussian = slv_max(usual_value(&seen.gaussians), seen.flat * seen.flat);
    shown->usual_curvature.mean = slv_max(usual_value(&seen.means), seen.flat);
    const bool complete = !seen.gaussians.failed && !seen.means.failed && !shown->outline.failed;
    list_release(&seen.gaussians);
    list_release(&seen.means);
    return complete;
}

static void add_control_points(scene *shown, const slv_hpoint *points, size_t count, size_t curve) {
    for (size_t i = 0; i < count; i++)
        if (points[i].w != 0)
            LIST_ADD(&shown->handles, handle, {slv_cartesian(points[i]), curve, i});
}

static bool list_handles(scene *shown, const fitted_points *fits, size_t fit_count) {
    const slv_model_info *info = slv_model_get_info(shown->model);
    for (size_t i = 0; i < info->surface_count; i++) {
        const slv_surface_data *net =
            slv_surface_get(slv_model_get_surface(shown->model, i)->surface);
        add_control_points(shown, net->points, net->u.count * net->v.count, NO_CURVE);
    }
    for (size_t i = 0, next = 0; i < info->curve_count; i++) {
        const slv_curve_data *curve = slv_curve_get(slv_model_get_curve(shown->model, i)->curve);
        if (next == fit_count || fits[next].curve != i) {
            add_control_points(shown, curve->points, curve->basis.count, i);
            continue;
        }
        const fitted_points *fit = &fits[next++];
        for (size_t k = 0; k < fit->count; k++) {
            LIST_ADD(&shown->handles, handle, {fit->points[k], i, k});
            LIST_ADD(&shown->fitted, slv_vec3, fit->points[k]);
        }
    }
    return !shown->handles.failed && !shown->fitted.failed;
}

/* The least leaves room for combs. The most keeps a control point of tiny weight, far away, from
 * spoiling the precision of depths. */
static double find_reach(const scene *shown) {
    const handle *handles = shown->handles.items;
    double reach = 2 * shown->radius;
    for (size_t i = 0; i < shown->handles.count; i++)
        reach = slv_max(reach, slv_distance(handles[i].position, shown->centre));
    return slv_min(reach, 20 * shown->radius);
}

static bool is_thin(double size, slv_box box) {
    return size <= 1e-6 * slv_box_diagonal(box);
}

static bool is_plane(slv_box box) {
    const slv_vec3 size = slv_sub(box.max, box.min);
    return is_thin(slv_min(size.x, slv_min(size.y, size.z)), box);
}

static bool stands_on_zero(double low, double high) {
    return fabs(low) < 0.04 * (high - low);
}

/* Files do not say which way is up, but models are mostly built standing on the floor. That is no
 * guide in CAD, where y = 0 is as often a plane of symmetry, nor for plane figures. */
static bool guess_y_up(const slv_model_info *info) {
    const slv_box box = info->bounds;
    const bool on_y = stands_on_zero(box.min.y, box.max.y);
    const bool on_z = stands_on_zero(box.min.z, box.max.z);
    const bool has_floor = on_y != on_z && info->patch_count > 0 && !is_plane(box) &&
                           strcmp(info->format, "iges") != 0;
    return has_floor ? on_y : strcmp(info->format, "rib") == 0;
}

scene *scene_create(slv_model *model, const fitted_points *fits, size_t fit_count,
                    slv_error *error) {
    scene *shown = calloc(1, sizeof *shown);
    if (!shown) {
        slv_model_destroy(model);
        fail_memory(error);
        return NULL;
    }
    const slv_model_info *info = slv_model_get_info(model);
    const double diagonal = slv_box_diagonal(info->bounds);
    atomic_init(&shown->references, 1);
    shown->model = model;
    shown->centre = slv_box_centre(info->bounds);
    shown->radius = diagonal > 0 ? diagonal / 2 : 1;
    snprintf(shown->convention.units, sizeof shown->convention.units, "%s", info->units);
    shown->convention.y_up = guess_y_up(info);
    if (!sample_surfaces(shown) || !list_handles(shown, fits, fit_count)) {
        scene_release(shown);
        fail_memory(error);
        return NULL;
    }
    shown->reach = find_reach(shown);
    return shown;
}

scene *scene_retain(scene *shown) {
    atomic_fetch_add(&shown->references, 1);
    return shown;
}

void scene_release(scene *shown) {
    if (!shown || atomic_fetch_sub(&shown->references, 1) > 1) return;
    slv_tracer_destroy(shown->tracer);
    slv_model_destroy(shown->model);
    list_release(&shown->outline);
    list_release(&shown->handles);
    list_release(&shown->fitted);
    free(shown);
}

const slv_tracer *scene_tracer(scene *shown) {
    if (!shown->tracer && slv_model_get_info(shown->model)->patch_count > 0)
        shown->tracer = slv_tracer_create(shown->model, NULL);
    return shown->tracer;
}

void scene_forget_tracer(scene *shown) {
    slv_tracer_destroy(shown->tracer);
    shown->tracer = NULL;
}

bool scene_pick(scene *shown, const lens *eye, double x, double y, slv_hit *hit) {
    const slv_tracer *tracer = scene_tracer(shown);
    return tracer &&
           slv_tracer_intersect(tracer, lens_ray(eye, x, y), (slv_interval){0, INFINITY}, hit);
}

bool scene_hides(scene *shown, const lens *eye, slv_vec3 point) {
    const screen_point at = lens_project(eye, point);
    slv_hit hit;
    return scene_pick(shown, eye, at.x, at.y, &hit) &&
           (at.depth - eye->near - hit.t) * eye->distance > 3 * lens_pixel_size(eye, at.depth);
}

void scene_face(const scene *shown, camera *view) {
    const slv_box bounds = slv_model_get_info(shown->model)->bounds;
    const slv_vec3 size = slv_sub(bounds.max, bounds.min);
    const double height = view->y_up ? size.y : size.z, depth = view->y_up ? size.z : size.y;
    view->orthographic = is_plane(bounds);
    if (view->orthographic) {
        view->azimuth = is_thin(height, bounds) || is_thin(depth, bounds) ? 0 : 90;
        view->elevation = is_thin(height, bounds) ? 90 : 0;
        return;
    }
    view->azimuth = depth > 1.5 * size.x ? 65 : 25;
    view->elevation = 0;
    if (slv_dot(shown->facing, camera_lens(view).back) < -0.4) view->azimuth -= 180;
    view->elevation = 24;
}

void scene_enclose(const scene *shown, camera *view) {
    view->centre = shown->centre;
    view->radius = shown->radius;
    view->reach = shown->reach;
}

void scene_frame(const scene *shown, const style *look, camera *view) {
    list strokes = {0}, points = {0};
    if (style_shows(look, OVERLAY_NET)) stroke_nets(&strokes, shown, look, 0);
    stroke_curves(&strokes, shown, look, 0.003 * shown->radius);
    const stroke *lines = strokes.items;
    for (size_t i = 0; i < 2 * strokes.count; i++) {
        const float *p = i % 2 ? lines[i / 2].end : lines[i / 2].start;
        const slv_vec3 offset = {p[0], p[1], p[2]};
        if (slv_length(offset) <= 1.01 * shown->reach)
            LIST_ADD(&points, slv_vec3, slv_add(shown->centre, offset));
    }
    for (size_t i = 0; i < shown->outline.count; i++)
        list_append(&points, (const slv_vec3 *)shown->outline.items + i, sizeof(slv_vec3));
    scene_enclose(shown, view);
    camera_fit(view, points.items, points.count);
    list_release(&strokes);
    list_release(&points);
}
