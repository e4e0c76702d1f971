/* Keeps a mesh up to date, and packs what changed for the GPU. It makes no OpenGL calls, so it
 * can run on a thread of its own. */
#ifndef RENDER_MESHER_H
#define RENDER_MESHER_H

#include "render/paint.h"
#include "render/scene.h"

typedef struct mesh_request {
    scene *scene;
    slv_mesh_options options;
    style look;
    bool afresh; /* forget the levels kept from earlier views */
} mesh_request;

typedef struct mesh_summary {
    size_t triangles, part_count;
    slv_vec3 origin;
    slv_method method;
    double pixels; /* 0 unless the detail is measured on screen */
    double error_bound;
    double seconds;
    bool cracked; /* cracks were looked for, and found */
} mesh_summary;

/* Holds copies, so the mesher may go on to its next request. Every update must be uploaded. */
typedef struct mesh_update {
    mesh_summary summary;
    bool replaces_all;
    list parts; /* painted_part: those that changed */
    bool replaces_strokes;
    list strokes;
} mesh_update;

/* Starts from zero. */
typedef struct mesher {
    scene *scene;
    slv_mesh *mesh; /* NULL for a scene with only curves */
    uint64_t revision;
    brush brush;
    style look;
    bool cracked;
} mesher;

/* Release the update after a failure too. */
bool mesher_run(mesher *state, const mesh_request *request, mesh_update *update, slv_error *error);
void mesher_release(mesher *state);
void mesh_update_release(mesh_update *update);

#endif
