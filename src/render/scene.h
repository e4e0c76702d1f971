/* A model with what drawing, picking and editing need to know of it. Scenes do not change, and are
 * counted, so the mesher's thread and the undo history can each hold on to one. */
#ifndef RENDER_SCENE_H
#define RENDER_SCENE_H

#include "render/camera.h"
#include "render/measure.h"
#include "render/style.h"
#include "render/support.h"

#include <selvage/ray.h>

#include <stdatomic.h>

#define NO_CURVE SIZE_MAX

/* A point that can be dragged. */
typedef struct handle {
    slv_vec3 position;
    size_t curve; /* NO_CURVE on a surface */
    size_t index; /* among the curve's points */
} handle;

/* Makes the points that a curve was fitted to its handles, in place of its control points. */
typedef struct fitted_points {
    size_t curve;
    const slv_vec3 *points;
    size_t count;
} fitted_points;

/* What the file said, which a model rebuilt from it no longer knows. */
typedef struct convention {
    char units[16];
    bool y_up; /* by its format, and by how it stands */
} convention;

typedef struct scene {
    atomic_int references;
    slv_model *model;
    convention convention;
    slv_vec3 centre;
    double radius, reach;
    list outline;              /* slv_vec3: samples of the surfaces */
    list handles;              /* handle */
    list fitted;               /* slv_vec3: the points that curves were fitted to */
    curvature usual_curvature; /* magnitudes that most of the area stays below */
    slv_vec3 facing;           /* the mean outward normal: 0 if closed, of length 1 if flat */
    slv_tracer *tracer;
} scene;

/* Takes the model, whether or not it succeeds. `fits` are in the order of their curves. */
scene *scene_create(slv_model *model, const fitted_points *fits, size_t fit_count,
                    slv_error *error);
scene *scene_retain(scene *shown);
void scene_release(scene *shown);

/* Made on first use, so only one thread may use it until then. NULL with no patches or memory. */
const slv_tracer *scene_tracer(scene *shown);
void scene_forget_tracer(scene *shown);

bool scene_pick(scene *shown, const lens *eye, double x, double y, slv_hit *hit);

/* Whether a surface is clearly in front of the point. */
bool scene_hides(scene *shown, const lens *eye, slv_vec3 point);

/* Turns the camera to the first view: square on to a plane figure, and otherwise from above, of
 * the long side, and of the outside of an open shell. */
void scene_face(const scene *shown, camera *view);

/* Tells the camera how large the scene is, and leaves what it looks at. */
void scene_enclose(const scene *shown, camera *view);

/* Also fills the picture with all that the style draws. */
void scene_frame(const scene *shown, const style *look, camera *view);

#endif
