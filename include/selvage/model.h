/* A model: surfaces and curves, the patches that the surfaces reduce to, and how those join. */
#ifndef SELVAGE_MODEL_H
#define SELVAGE_MODEL_H

#include <selvage/surface.h>

SLV_BEGIN_DECLS

/* The most patches that a model may have. */
#define SLV_MAX_PATCHES 1000000

/* Immutable once made. */
typedef struct slv_model slv_model;

/* Collects surfaces and curves. For one thread at a time. */
typedef struct slv_builder slv_builder;

typedef struct slv_model_options {
    double weld; /* open borders this close are joined; 0 chooses a distance to suit the model */
    slv_progress progress;
} slv_model_options;

typedef struct slv_model_info {
    const char *format;   /* such as "bpt" or "iges"; "" for a model built in memory */
    const char *units;    /* as the file gives them, such as "mm"; "" if it gives none */
    size_t surface_count; /* as the file lists them */
    size_t patch_count;
    size_t curve_count;
    size_t object_count;
    size_t warning_count;
    size_t trimmed_faces; /* surfaces whose trims the model does not hold */
    slv_box bounds;       /* of the surfaces and curves themselves, not their control points */
    bool closed;          /* has borders, and none of them is free */
    size_t free_borders;  /* those that no other patch shares */
    size_t border_count;
    double weld;        /* the distance that was used */
    double widest_miss; /* the widest gap between free borders that nearly joined, or 0 */
} slv_model_info;

typedef struct slv_model_surface {
    const slv_surface *surface;
    size_t object; /* its name is slv_model_get_object's */
    bool trimmed;
    size_t first_patch, patch_count;
} slv_model_surface;

typedef struct slv_model_curve {
    const slv_curve *curve;
    size_t object;
} slv_model_curve;

typedef struct slv_model_patch {
    slv_patch patch;   /* every weight is positive */
    size_t surface;    /* the surface it came from... */
    slv_interval u, v; /* ...and the part of that surface's domain which it covers */
    bool flipped;      /* outwards is against du x dv */
} slv_model_patch;

/* Sides 0 and 2 run with u, sides 1 and 3 with v. */
typedef enum slv_side { SLV_SIDE_V0, SLV_SIDE_U1, SLV_SIDE_V1, SLV_SIDE_U0 } slv_side;

typedef enum slv_border_kind {
    SLV_BORDER_FREE,   /* no other patch shares it */
    SLV_BORDER_CREASE, /* the normals differ by over a degree, or three or more patches meet */
    SLV_BORDER_SMOOTH
} slv_border_kind;

/* A patch's side, or the stretch of it between T-junctions. One that patches share is listed once,
 * under one of them. A side that is a point is no border. */
typedef struct slv_model_border {
    size_t patch;
    slv_side side;
    slv_interval range; /* of the patch's parameter along that side; rising, within 0 to 1 */
    slv_border_kind kind;
    double miss; /* the gap by which a free border failed to join another, if it nearly did; or 0 */
} slv_model_border;

SLV_API slv_model_options slv_model_defaults(void);

SLV_API slv_builder *slv_builder_create(slv_error *error);
SLV_API void slv_builder_destroy(slv_builder *builder);

/* What is added from now on belongs to the object of this name. The first object is "". */
SLV_API slv_status slv_builder_set_object(slv_builder *builder, const char *name, slv_error *error);

/* Copies the surface. Fails with SLV_ERROR_ARGUMENT if its weight is not positive all over its
 * domain, and with SLV_ERROR_LIMIT past SLV_MAX_PATCHES. */
SLV_API slv_status slv_builder_add_surface(slv_builder *builder, const slv_surface *surface,
                                           bool trimmed, slv_error *error);
SLV_API slv_status slv_builder_add_curve(slv_builder *builder, const slv_curve *curve,
                                         slv_error *error);

/* Copies a model's surfaces, curves, objects and warnings. */
SLV_API slv_status slv_builder_add_model(slv_builder *builder, const slv_model *model,
                                         slv_error *error);

/* Finds how the patches join, and destroys the builder whether or not it succeeds. `options` may
 * be NULL. Fails with SLV_ERROR_ARGUMENT if nothing was added, if the patches are all one point, or
 * if the weld is negative. */
SLV_API slv_model *slv_builder_finish(slv_builder *builder, const slv_model_options *options,
                                      slv_error *error);
SLV_API void slv_model_destroy(slv_model *model);

SLV_API const slv_model_info *slv_model_get_info(const slv_model *model);

/* Each returns NULL for an index past the count in slv_model_info. */
SLV_API const slv_model_surface *slv_model_get_surface(const slv_model *model, size_t index);
SLV_API const slv_model_patch *slv_model_get_patch(const slv_model *model, size_t index);
SLV_API const slv_model_curve *slv_model_get_curve(const slv_model *model, size_t index);
SLV_API const slv_model_border *slv_model_get_border(const slv_model *model, size_t index);
SLV_API const char *slv_model_get_object(const slv_model *model, size_t index);
SLV_API const char *slv_model_get_warning(const slv_model *model, size_t index);

/* The area of the patches, by adaptive quadrature on each call. */
SLV_API double slv_model_area(const slv_model *model);

SLV_END_DECLS

#endif
