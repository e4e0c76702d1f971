/* Integrals over a patch, by Gauss-Legendre quadrature. */
#ifndef SLV_MODEL_AREA_H
#define SLV_MODEL_AREA_H

#include <selvage/surface.h>

/* Is given a point of the patch, and the area vector that the point stands for. */
typedef void slv_area_visitor(void *context, slv_vec3 position, slv_vec3 area);

/* Visits three by three points in each of `divisions` by `divisions` cells. */
void slv_integrate_patch(const slv_patch *patch, size_t divisions, slv_area_visitor *visit,
                         void *context);

#endif
