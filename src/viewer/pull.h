/* Which control points go along when one is dragged, so that seams stay shut: those that coincide
 * with it, and where the two sides of a seam have different points, as few others as will do. */
#ifndef VIEWER_PULL_H
#define VIEWER_PULL_H

#include "render/scene.h"

typedef struct pulled_point {
    slv_vec3 position;
    double share; /* of the drag */
} pulled_point;

/* From zero, it moves nothing. */
typedef struct pull {
    list points;  /* pulled_point, the dragged one first */
    double reach; /* within which a control point is one of those */
} pull;

/* If hundreds of points would have to follow, none does, and the seam opens. Returns false if
 * memory ran out. Release the points in either case. */
bool pull_plan(const scene *shown, slv_vec3 dragged, pull *plan);

double pull_share(const pull *plan, slv_vec3 position);

#endif
