/* Measurements on the true surface. */
#ifndef RENDER_MEASURE_H
#define RENDER_MEASURE_H

#include <selvage/model.h>

typedef struct curvature {
    double gaussian;
    double mean; /* positive where the surface bulges outwards */
} curvature;

/* In a patch's unit square. */
typedef struct patch_place {
    double u, v;
} patch_place;

static inline bool side_runs_with_u(slv_side side) {
    return side == SLV_SIDE_V0 || side == SLV_SIDE_V1;
}

static inline patch_place place_on_side(slv_side side, double t) {
    const double fixed = side == SLV_SIDE_U1 || side == SLV_SIDE_V1;
    return side_runs_with_u(side) ? (patch_place){t, fixed} : (patch_place){fixed, t};
}

/* At a pole, the value just beside it. A patch with no area has none. */
curvature measure_curvature(const slv_model_patch *patch, double u, double v);

/* Unit, outwards. */
slv_vec3 measure_normal(const slv_model_patch *patch, double u, double v);

/* From `point` to the nearest point of the patch around (u,v); negative behind du x dv. */
double measure_distance(const slv_patch *patch, double u, double v, slv_vec3 point);

#endif
