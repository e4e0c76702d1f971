/* Where a ray first meets a rectangle of a patch. */
#ifndef SLV_MODEL_INTERSECT_H
#define SLV_MODEL_INTERSECT_H

#include <selvage/surface.h>

/* A ray, as the z axis of an orthonormal frame, and the nearest hit on it so far. */
typedef struct slv_ray_search {
    slv_vec3 origin, x, y, z;
    slv_interval depths; /* that a hit may have; each hit becomes the end */
    double precision;    /* a ray this close to the surface hits it... */
    double weld;         /* ...as does one this close to a patch's border */
    double u, v;         /* of the hit, in its patch */
} slv_ray_search;

slv_box slv_net_box(const slv_patch *net);

/* `net` is the control net of the rectangle `u` by `v` of a patch. Returns whether that has a hit
 * nearer than the search had. */
bool slv_intersect_net(slv_ray_search *search, const slv_patch *net, slv_interval u,
                       slv_interval v);

#endif
