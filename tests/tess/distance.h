/* The true distance between a mesh and its patch, sampled. Each search stops once it is within
 * `enough`, and can only overstate the distance. */
#ifndef TESTS_TESS_DISTANCE_H
#define TESTS_TESS_DISTANCE_H

#include "tess/judge.h"

/* A random point of a triangle, often on an edge, and its (u,v). */
slv_vec3 random_point(const slv_mesh_data *data, size_t triangle, test_random *random,
                      double uv[2]);

/* The searches start from (u,v), and from the triangle `near`. */
double distance_to_patch(const slv_patch *patch, slv_vec3 point, const double uv[2], double enough);
double distance_to_mesh(const slv_mesh_data *data, slv_vec3 point, size_t near, double enough);

#endif
