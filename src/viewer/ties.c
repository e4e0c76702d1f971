#include "viewer/ties.h"

#include "base/vec.h"
#include "render/measure.h"

#include <selvage/bspline.h>

#include <stdlib.h>

enum { COARSE_STEPS = 24, FINE_STEPS = 12 };

static const double least_weight = 1e-9;

typedef struct rim {
    const slv_model_patch *patch;
    slv_side side;
    slv_box box;
} rim;

static const slv_surface_data *surface_of(const ties *found, const slv_model_patch *patch) {
    return slv_surface_get(slv_model_get_surface(found->model, patch->surface)->surface);
}

/* Inside a surface, its patches stay joined whatever moves. */
static bool find_rim(const ties *found, size_t index, slv_side side, rim *made) {
    const slv_model_patch *patch = slv_model_get_patch(found->model, index);
    const slv_surface_data *net = surface_of(found, patch);
    const bool ends[] = {[SLV_SIDE_V0] = patch->v.start == net->v.domain.start,
                         [SLV_SIDE_U1] = patch->u.end == net->u.domain.end,
                         [SLV_SIDE_V1] = patch->v.end == net->v.domain.end,
                         [SLV_SIDE_U0] = patch->u.start == net->u.domain.start};
    if (!ends[side]) return false;

    const size_t last_i = patch->patch.degree_u, last_j = patch->patch.degree_v;
    const patch_place first = place_on_side(side, 0);
    const slv_hpoint *point =
        patch->patch.points + (size_t)first.v * last_j * (last_i + 1) + (size_t)first.u * last_i;
    *made = (rim){patch, side, slv_box_empty()};
    for (size_t k = 0; k <= (side_runs_with_u(side) ? last_i : last_j); k++)
        made->box = slv_box_with(
            made->box, slv_cartesian(point[side_runs_with_u(side) ? k : k * (last_i + 1)]));
    return true;
}

bool ties_start(ties *found, const slv_model *model, double reach) {
    const slv_model_info *info = slv_model_get_info(model);
    *found = (ties){
        .model = model, .reach = reach, .sampled = calloc(info->border_count + 1, sizeof(bool))};
    rim next;
    for (size_t i = 0; i < 4 * info->patch_count; i++)
        if (find_rim(found, i / 4, (slv_side)(i % 4), &next)) LIST_ADD(&found->rims, rim, next);
    return found->sampled && !found->rims.failed;
}

void ties_release(ties *found) {
    list_release(&found->points);
    list_release(&found->terms);
    list_release(&found->rims);
    free(found->sampled);
}

size_t ties_point(ties *found, slv_vec3 position) {
    const slv_vec3 *points = found->points.items;
    const size_t count = found->points.count;
    for (size_t i = count; i-- > 0;)
        if (slv_distance(points[i], position) <= found->reach) return i;
    LIST_ADD(&found->points, slv_vec3, position);
    return count;
}

static bool boxes_touch(slv_box a, slv_box b, double reach) {
    return a.min.x <= b.max.x + reach && b.min.x <= a.max.x + reach && a.min.y <= b.max.y + reach &&
           b.min.y <= a.max.y + reach && a.min.z <= b.max.z + reach && b.min.z <= a.max.z + reach;
}

static slv_surface_point point_on(const rim *edge, double t) {
    const patch_place at = place_on_side(edge->side, t);
    return slv_patch_evaluate(&edge->patch->patch, at.u, at.v);
}

static bool passes_through(const rim *edge, double t, slv_vec3 point, double reach) {
    return slv_distance(point_on(edge, t).position, point) <= reach;
}

static double nearest_parameter(const rim *edge, slv_vec3 point) {
    double t = 0, least = INFINITY;
    for (int i = 0; i < COARSE_STEPS; i++) {
        const double probe = (i + 0.5) / COARSE_STEPS;
        const double distance = slv_distance(point_on(edge, probe).position, point);
        if (distance < least) t = probe;
        least = slv_min(least, distance);
    }
    for (int i = 0; i < FINE_STEPS; i++) {
        const slv_surface_point at = point_on(edge, t);
        const slv_vec3 along = side_runs_with_u(edge->side) ? at.du : at.dv;
        if (!(slv_dot(along, along) > 0)) break;
        t = slv_clamp(t + slv_dot(slv_sub(point, at.position), along) / slv_dot(along, along), 0,
                      1);
    }
    return t;
}

/* Sides that match end to end are paired by their parameters, which keeps the noise of a welded gap
 * out of the tie. */
static bool find_on(const rim *edge, slv_vec3 point, double own_t, double reach, double *t) {
    if (!boxes_touch(edge->box, (slv_box){point, point}, reach)) return false;
    *t = own_t;
    if (!passes_through(edge, *t, point, reach)) *t = 1 - own_t;
    if (!passes_through(edge, *t, point, reach)) *t = nearest_parameter(edge, point);
    return passes_through(edge, *t, point, reach);
}

static void add_term(ties *found, size_t point, double weight) {
    term *terms = found->terms.items;
    for (size_t i = found->terms.count; i-- > 0 && terms[i].tie == found->count;) {
        if (terms[i].point != point) continue;
        terms[i].weight += weight;
        return;
    }
    LIST_ADD(&found->terms, term, {found->count, point, weight});
}

static size_t evaluate_basis(const slv_basis *basis, slv_interval range, double t, double *values) {
    size_t first = 0;
    t = slv_clamp(slv_mix(range.start, range.end, t), range.start, range.end);
    slv_basis_evaluate(basis, t, 0, &first, values, NULL);
    return first;
}

/* Adds each control point's part in the place at t, times the sign. */
static void add_side(ties *found, const rim *edge, double t, double sign) {
    const slv_surface_data *net = surface_of(found, edge->patch);
    const patch_place at = place_on_side(edge->side, t);
    double in_u[SLV_MAX_DEGREE + 1] = {0}, in_v[SLV_MAX_DEGREE + 1] = {0}, total = 0;
    const slv_hpoint *corner = net->points + evaluate_basis(&net->u, edge->patch->u, at.u, in_u) +
                               evaluate_basis(&net->v, edge->patch->v, at.v, in_v) * net->u.count;
    for (size_t j = 0; j <= net->v.degree; j++)
        for (size_t i = 0; i <= net->u.degree; i++)
            total += in_u[i] * in_v[j] * corner[j * net->u.count + i].w;
    for (size_t j = 0; j <= net->v.degree; j++) {
        for (size_t i = 0; i <= net->u.degree; i++) {
            const slv_hpoint p = corner[j * net->u.count + i];
            const double weight = sign * in_u[i] * in_v[j] * p.w / total;
            if (weight != 0) add_term(found, ties_point(found, slv_cartesian(p)), weight);
        }
    }
}

/* Terms that have cancelled go, and so does a tie with none left. */
static void add_tie(ties *found, const rim *own, double own_t, const rim *other, double other_t) {
    const size_t first = found->terms.count;
    add_side(found, own, own_t, 1);
    add_side(found, other, other_t, -1);
    term *terms = found->terms.items;
    size_t kept = first;
    for (size_t i = first; i < found->terms.count; i++)
        if (fabs(terms[i].weight) > least_weight) terms[kept++] = terms[i];
    found->terms.count = kept;
    found->count += kept > first;
}

static size_t degree_along(const rim *edge) {
    const slv_patch *patch = &edge->patch->patch;
    return side_runs_with_u(edge->side) ? patch->degree_u : patch->degree_v;
}

/* Rational curves of degrees m and n that agree at m + n + 1 places agree everywhere. The places
 * are off centre, where other surfaces of a symmetric model are unlikely to cross. */
static void tie_rims(ties *found, const rim *own, slv_interval range, const rim *other) {
    const size_t count = degree_along(own) + degree_along(other) + 1;
    for (size_t i = 0; i < count; i++) {
        const double t = slv_mix(range.start, range.end, ((double)i + 0.43) / (double)count);
        double other_t = 0;
        if (find_on(other, point_on(own, t).position, t, 2 * found->reach, &other_t))
            add_tie(found, own, t, other, other_t);
    }
}

bool ties_add_near(ties *found, slv_box box) {
    const rim *rims = found->rims.items;
    for (size_t b = 0; b < slv_model_get_info(found->model)->border_count; b++) {
        const slv_model_border *border = slv_model_get_border(found->model, b);
        rim own;
        if (found->sampled[b] || border->kind == SLV_BORDER_FREE ||
            !find_rim(found, border->patch, border->side, &own) ||
            !boxes_touch(own.box, box, found->reach))
            continue;
        found->sampled[b] = true;
        for (const rim *other = rims; other < rims + found->rims.count; other++)
            if (boxes_touch(own.box, other->box, found->reach))
                tie_rims(found, &own, border->range, other);
    }
    return !found->points.failed && !found->terms.failed;
}
