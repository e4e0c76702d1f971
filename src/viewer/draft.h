/* What can be edited: the model, the points that its curves were fitted to, and levels set by
 * hand. An edit makes a new draft and leaves the old one as it was. */
#ifndef VIEWER_DRAFT_H
#define VIEWER_DRAFT_H

#include "viewer/pull.h"
#include "viewer/sketch.h"

typedef struct draft {
    scene *scene;
    slv_model_options options; /* that the model is rebuilt with */
    sketch *sketches;          /* in the order of their curves */
    size_t sketch_count;
    int *levels; /* one for each patch, or NULL */
} draft;

typedef enum curve_operation {
    CURVE_ADD_POINT,
    CURVE_DELETE_POINT,
    CURVE_NEXT_TYPE,
    CURVE_INSERT_KNOT
} curve_operation;

typedef struct curve_edit {
    curve_operation operation;
    size_t curve;
    slv_vec3 position; /* to add */
    size_t point;      /* to delete */
    double t;          /* of the knot */
} curve_edit;

/* On failure, none of these leaves anything in `made` to release. */

/* Takes the model. */
bool draft_from_model(slv_model *model, const slv_model_options *options, draft *made,
                      slv_error *error);

/* Adds a curve, with the sketch that it was fitted from or NULL. `old` may have no scene. */
bool draft_add_curve(const draft *old, const slv_curve *curve, const sketch *plan, draft *made,
                     slv_error *error);

/* Takes the levels, which may be NULL. */
bool draft_with_levels(const draft *old, int *levels, draft *made, slv_error *error);

bool draft_move(const draft *old, const pull *points, slv_vec3 shift, draft *made,
                slv_error *error);

/* Inserting a knot keeps the shape, and makes the control points the curve's handles. */
bool draft_edit_curve(const draft *old, const curve_edit *edit, draft *made, slv_error *error);

void draft_release(draft *old);

/* NULL if the curve has only its control points. */
const sketch *draft_sketch(const draft *from, size_t curve);

/* The detail with the view filled in, and the draft's levels in charge if it has any. */
slv_mesh_options draft_detail(const draft *from, const slv_mesh_options *detail, const lens *eye);

#endif
