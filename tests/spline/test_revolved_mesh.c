#include "spline/splines.h"

static slv_vec3 vector_at(const float *values, size_t index) {
    return (slv_vec3){values[3 * index], values[3 * index + 1], values[3 * index + 2]};
}

static slv_model *sphere_of(slv_vec3 centre, double radius, slv_vec3 axis) {
    const slv_vec3 across = slv_normalize(slv_cross(axis, (slv_vec3){1, 0, 0}));
    const slv_arc half = {centre, slv_scale(axis, radius), slv_scale(across, radius), {0, SLV_PI}};
    slv_curve *profile = slv_curve_from_arc(&half, NULL);
    slv_surface *surface =
        slv_surface_revolve(profile, &(slv_revolution){centre, axis, {0, 2 * SLV_PI}}, NULL);
    slv_builder *builder = slv_builder_create(NULL);
    assert_ok(slv_builder_add_surface(builder, surface, false, NULL));
    slv_surface_destroy(surface);
    slv_curve_destroy(profile);
    return slv_builder_finish(builder, NULL, NULL);
}

static int compare_edges(const void *a, const void *b) {
    const uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

/* Each edge is there once each way. */
static void assert_closed(const slv_mesh *mesh) {
    const slv_mesh_data *data = slv_mesh_get(mesh);
    const size_t count = 3 * data->triangle_count;
    uint32_t *first = slv_allocate(data->vertex_count, sizeof *first, NULL);
    uint64_t *edges = slv_allocate(2 * count, sizeof *edges, NULL);
    assert_ok(slv_mesh_shared_vertices(mesh, first, NULL));
    for (size_t i = 0; i < count; i++) {
        const uint64_t from = first[data->indices[i]],
                       to = first[data->indices[i - i % 3 + (i + 1) % 3]];
        edges[i] = from << 32 | to;
        edges[count + i] = to << 32 | from;
        assert_near(vector_at(data->positions, from), vector_at(data->positions, data->indices[i]),
                    0);
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    qsort(edges + count, count, sizeof *edges, compare_edges);
    ck_assert(memcmp(edges, edges + count, count * sizeof *edges) == 0);
    for (size_t i = 1; i < count; i++) ck_assert(edges[i] != edges[i - 1]);
    free(edges);
    free(first);
}

START_TEST(a_revolved_semicircle_meshes_as_a_closed_sphere_with_true_normals) {
    const slv_vec3 centre = _i / 2 ? (slv_vec3){4e6, -4e6, 1e6} : (slv_vec3){0, 0, 0};
    const slv_vec3 axis = _i % 2 ? slv_normalize((slv_vec3){1, 2, 3}) : (slv_vec3){0, 0, 1};
    const double radius = 0.5;
    slv_model *model = sphere_of(centre, radius, axis);
    ck_assert(slv_model_get_info(model)->closed);
    slv_error error;
    slv_mesh *mesh = slv_tessellate(model, NULL, &error);
    ck_assert_msg(mesh, "%s", error.message);
    const slv_mesh_data *data = slv_mesh_get(mesh);
    size_t at_poles = 0;
    for (size_t i = 0; i < data->vertex_count; i++) {
        const slv_vec3 out = slv_add(slv_sub(data->origin, centre), vector_at(data->positions, i));
        assert_near(out, slv_scale(slv_normalize(out), radius), 1e-6);
        assert_near(vector_at(data->normals, i), slv_normalize(out), 1e-3);
        at_poles += slv_length(slv_cross(out, axis)) < 1e-6;
    }
    ck_assert_uint_ge(at_poles, 2);
    assert_closed(mesh);
    slv_mesh_destroy(mesh);
    slv_model_destroy(model);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("revolved_mesh");
    TCase *tests = test_case(suite, "revolved_mesh");
    tcase_add_loop_test(tests, a_revolved_semicircle_meshes_as_a_closed_sphere_with_true_normals, 0,
                        4);
    return suite;
}
