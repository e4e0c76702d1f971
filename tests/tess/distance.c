#include "tess/distance.h"

/* Damped Gauss-Newton. */
static double descend(const slv_patch *patch, slv_vec3 point, double u, double v, double enough) {
    double best = slv_distance(slv_patch_evaluate(patch, u, v).position, point), damping = 1e-9;
    for (int step = 0; step < 200 && best > enough; step++) {
        const slv_surface_point at = slv_patch_evaluate(patch, u, v);
        const slv_vec3 r = slv_sub(point, at.position);
        const double a = slv_dot(at.du, at.du) * (1 + damping) + 1e-30, b = slv_dot(at.du, at.dv),
                     c = slv_dot(at.dv, at.dv) * (1 + damping) + 1e-30;
        const double gu = slv_dot(r, at.du), gv = slv_dot(r, at.dv);
        const double moves[3][2] = {
            {(c * gu - b * gv) / (a * c - b * b), (a * gv - b * gu) / (a * c - b * b)},
            {gu / a, 0},
            {0, gv / c}};
        const double start[2] = {u, v}, before = best;
        for (size_t k = 0; k < 3; k++) {
            const double s = slv_clamp(start[0] + moves[k][0], 0, 1),
                         t = slv_clamp(start[1] + moves[k][1], 0, 1);
            const double distance = slv_distance(slv_patch_evaluate(patch, s, t).position, point);
            if (distance < best) {
                best = distance;
                u = s;
                v = t;
            }
        }
        damping = best < before ? damping / 10 : damping * 10 + 1e-3;
    }
    return best;
}

slv_vec3 random_point(const slv_mesh_data *data, size_t triangle, test_random *random,
                      double uv[2]) {
    const double a = test_uniform(random, 0, 1), b = slv_max(test_uniform(random, -0.3, 1), 0);
    const double weights[3] = {a * (1 - b), (1 - a) * (1 - b), b};
    const size_t first = test_below(random, 3);
    slv_vec3 point = {0};
    uv[0] = uv[1] = 0;
    for (size_t k = 0; k < 3; k++) {
        const size_t corner = 3 * triangle + (first + k) % 3;
        point = slv_add_scaled(point, mesh_corner(data, corner), weights[k]);
        for (size_t d = 0; d < 2; d++)
            uv[d] += weights[k] * data->uvs[2 * (size_t)data->indices[corner] + d];
    }
    for (size_t d = 0; d < 2; d++) uv[d] = slv_clamp(uv[d], 0, 1);
    return point;
}

/* Where the patch folds or stands still, a descent can end in the wrong valley. */
double distance_to_patch(const slv_patch *patch, slv_vec3 point, const double uv[2],
                         double enough) {
    double best = descend(patch, point, uv[0], uv[1], enough);
    test_random random = {1};
    for (int k = 0; k < 400 && best > enough; k++) {
        const double reach = pow(10, test_uniform(&random, -5, 0));
        const double u = slv_clamp(uv[0] + test_uniform(&random, -reach, reach), 0, 1);
        const double v = slv_clamp(uv[1] + test_uniform(&random, -reach, reach), 0, 1);
        best = slv_min(best, descend(patch, point, u, v, enough));
    }
    return best;
}

static double distance_to_triangle(const slv_mesh_data *data, size_t triangle, slv_vec3 point) {
    slv_vec3 corner[3];
    for (size_t k = 0; k < 3; k++) corner[k] = mesh_corner(data, 3 * triangle + k);
    const slv_vec3 normal = slv_cross(slv_sub(corner[1], corner[0]), slv_sub(corner[2], corner[0]));
    bool above = true;
    double nearest = INFINITY;
    for (size_t k = 0; k < 3; k++) {
        const slv_vec3 start = corner[k], end = corner[(k + 1) % 3];
        above = above && slv_dot(slv_cross(slv_sub(end, start), slv_sub(point, start)), normal) > 0;
        nearest = slv_min(nearest, slv_segment_distance(point, start, end));
    }
    return above ? fabs(slv_dot(slv_sub(point, corner[0]), slv_normalize(normal))) : nearest;
}

double distance_to_mesh(const slv_mesh_data *data, slv_vec3 point, size_t near, double enough) {
    const size_t count = data->triangle_count;
    double best = INFINITY;
    for (size_t k = 0; k <= count && best > enough; k++) {
        const size_t triangle = (k % 2 ? near + (k + 1) / 2 : near + count - k / 2) % count;
        best = slv_min(best, distance_to_triangle(data, triangle, point));
    }
    return best;
}
