/* Rays against the true surface, judged by formulas and by where they were aimed. */
#include "base/vec.h"
#include "render/studio.h"

#include <selvage/io.h>

static const slv_interval ahead = {0, INFINITY};

static slv_model *model;
static slv_tracer *tracer;
static test_random dice = {11};

static void trace(slv_model *made) {
    ck_assert_ptr_nonnull(made);
    model = made;
    tracer = slv_tracer_create(model, NULL);
    ck_assert_ptr_nonnull(tracer);
}

static void release(void) {
    slv_tracer_destroy(tracer);
    slv_model_destroy(model);
}

static slv_vec3 any_direction(void) {
    const double z = test_uniform(&dice, -1, 1), angle = test_uniform(&dice, 0, 2 * SLV_PI);
    return (slv_vec3){sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z};
}

static slv_model *model_of(const slv_patch *patches, size_t count) {
    slv_builder *builder = slv_builder_create(NULL);
    for (size_t i = 0; i < count; i++) {
        slv_surface *surface = slv_surface_from_patch(&patches[i], NULL);
        ck_assert_int_eq(slv_builder_add_surface(builder, surface, false, NULL), SLV_OK);
        slv_surface_destroy(surface);
    }
    return slv_builder_finish(builder, NULL, NULL);
}

static const double placings[][2] = {{1, 0}, {1e-6, 0}, {1e6, 0}, {1, 4e6}};

/* Half of the rays pass within a ten-thousandth of the silhouette, on either side of it. */
START_TEST(a_sphere_is_hit_where_the_formula_says) {
    const double radius = placings[_i][0], shift = placings[_i][1];
    const slv_vec3 centre = {shift, shift, shift};
    trace(studio_placed(studio_model("sphere.obj"), radius, shift));
    for (int i = 0; i < 4000; i++) {
        const slv_vec3 along = any_direction();
        const slv_vec3 aside = slv_normalize(slv_cross(along, any_direction()));
        const double grazing = test_uniform(&dice, 5e-5, 1e-4);
        const double offset = i % 2 ? test_uniform(&dice, 0, 0.99) : 1 + (i % 4 ? -1 : 1) * grazing;
        const slv_vec3 start = slv_add_scaled(slv_scale(along, -3), aside, offset);
        const slv_ray ray = {slv_add_scaled(centre, start, radius), slv_scale(along, radius)};
        slv_hit hit;
        ck_assert(slv_tracer_intersect(tracer, ray, ahead, &hit) == (offset < 1));
        if (offset > 1) continue;
        ck_assert_double_eq_tol(hit.t, 3 - sqrt(1 - offset * offset), i % 2 ? 2e-4 : 3e-3);
        const slv_vec3 outwards = slv_scale(slv_sub(hit.position, centre), 1 / radius);
        ck_assert_double_lt(slv_distance(hit.normal, outwards), 1e-5);
    }
}
END_TEST

START_TEST(poles_and_what_is_next_to_them_are_hit) {
    trace(studio_model("sphere.obj"));
    for (int i = 0; i < 2000; i++) {
        const slv_vec3 pole = {0, 0, i % 2 ? 1 : -1};
        const double off = i % 10 < 2 ? 0 : pow(10, test_uniform(&dice, -12, -1));
        const slv_vec3 aim = slv_normalize(slv_add_scaled(pole, any_direction(), off));
        const slv_vec3 out = slv_add_scaled(aim, any_direction(), i < 100 ? 0 : 0.8);
        slv_hit hit;
        ck_assert(slv_tracer_intersect(tracer, (slv_ray){slv_add(aim, out), slv_scale(out, -1)},
                                       ahead, &hit));
        ck_assert_double_lt(slv_distance(hit.position, aim), 1e-4);
        ck_assert_double_lt(slv_distance(hit.normal, aim), 1e-4);
    }
}
END_TEST

START_TEST(the_range_steps_through_the_four_hits_of_a_torus) {
    static const double expected[] = {-1.4, -0.6, 0.6, 1.4};
    trace(studio_model("torus.obj"));
    const slv_ray ray = {{0, 0, 0}, {0.6, 0.8, 0}};
    slv_interval range = {-INFINITY, INFINITY};
    slv_hit hit;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert(slv_tracer_intersect(tracer, ray, range, &hit));
        ck_assert_double_eq_tol(hit.t, expected[i], 1e-4);
        range.start = hit.t + 0.01;
    }
    ck_assert(!slv_tracer_intersect(tracer, ray, range, &hit));
    ck_assert(!slv_tracer_intersect(tracer, ray, (slv_interval){0, 0.59}, &hit));
    ck_assert(!slv_tracer_intersect(tracer, (slv_ray){{0, 0, 0}, {0, 0, 0}}, ahead, &hit));
    ck_assert(!slv_tracer_intersect(tracer, (slv_ray){{NAN, 0, 0}, {1, 0, 0}}, ahead, &hit));
}
END_TEST

/* A ray aimed at a point of the surface must stop there or sooner, however nearly tangent it is. */
static void check_aimed_rays(int count) {
    const slv_model_info *info = slv_model_get_info(model);
    const double size = slv_box_diagonal(info->bounds);
    for (int i = 0; i < count; i++) {
        const slv_patch *patch =
            &slv_model_get_patch(model, test_below(&dice, info->patch_count))->patch;
        const double u = slv_clamp(test_uniform(&dice, -0.1, 1.1), 0, 1);
        const double v = slv_clamp(test_uniform(&dice, -0.1, 1.1), 0, 1);
        const slv_vec3 aim = slv_patch_evaluate(patch, u, v).position;
        const slv_vec3 normal = slv_patch_normal(patch, u, v);
        const slv_vec3 tangent = slv_normalize(slv_cross(normal, any_direction()));
        const double steepness = pow(10, test_uniform(&dice, -4, 1));
        const slv_vec3 out = slv_scale(slv_add_scaled(tangent, normal, steepness), size);
        const slv_ray ray = {slv_add(aim, out), slv_scale(out, -1)};
        slv_hit hit;
        ck_assert_msg(slv_tracer_intersect(tracer, ray, ahead, &hit), "ray %d missed", i);
        ck_assert_double_le(hit.t, 1 + 1e-5);
        ck_assert_double_le(
            slv_distance(hit.position, slv_add_scaled(ray.origin, ray.direction, hit.t)),
            4 * info->weld);
    }
}

static const char *const built_in[] = {"teapot.bpt", "pawn.obj", "vase.obj", "peaks.obj"};

START_TEST(no_ray_passes_through_a_built_in_model) {
    trace(studio_model(built_in[_i]));
    check_aimed_rays(3000);
}
END_TEST

START_TEST(a_built_in_model_shows_its_outside_from_above) {
    trace(studio_model(built_in[_i]));
    slv_hit hit;
    ck_assert(slv_tracer_intersect(tracer, (slv_ray){{0.3, 0.2, 99}, {0, 0, -1}}, ahead, &hit));
    ck_assert_double_gt(hit.normal.z, 0);
}
END_TEST

static const char *const real_files[] = {"rib/bikeData.rib.gz", "bez/oogl_torus.bez",
                                         "iges/pygeo_c172.igs", "newell/teaspoon"};

START_TEST(no_ray_passes_through_a_real_model) {
    trace(slv_model_load(test_corpus_path(real_files[_i]), NULL));
    check_aimed_rays(3000);
}
END_TEST

START_TEST(no_ray_passes_through_a_crumpled_rational_patch_of_the_highest_degree) {
    enum { ORDER = SLV_MAX_DEGREE + 1 };
    static slv_hpoint points[ORDER * ORDER];
    for (int j = 0; j < ORDER; j++) {
        for (int i = 0; i < ORDER; i++) {
            const slv_vec3 point = slv_add_scaled((slv_vec3){i, j, 0}, any_direction(), 20);
            points[j * ORDER + i] = slv_weighted(point, pow(10, test_uniform(&dice, -1, 1)));
        }
    }
    trace(model_of(&(slv_patch){SLV_MAX_DEGREE, SLV_MAX_DEGREE, points}, 1));
    check_aimed_rays(100);
}
END_TEST

/* Two squares in the plane z = 0, a millionth apart, which the model joins. */
static void trace_two_squares(void) {
    const slv_hpoint left[] = {{-1, 0, 0, 1}, {-5e-7, 0, 0, 1}, {-1, 1, 0, 1}, {-5e-7, 1, 0, 1}};
    const slv_hpoint right[] = {{5e-7, 0, 0, 1}, {1, 0, 0, 1}, {5e-7, 1, 0, 1}, {1, 1, 0, 1}};
    trace(model_of((slv_patch[]){{1, 1, left}, {1, 1, right}}, 2));
}

START_TEST(a_welded_gap_stops_a_ray) {
    trace_two_squares();
    slv_hit hit;
    ck_assert(slv_tracer_intersect(tracer, (slv_ray){{0, 0.3, 2}, {0, 0, -1}}, ahead, &hit));
    ck_assert_double_eq_tol(hit.t, 2, 1e-5);
    ck_assert(!slv_tracer_intersect(tracer, (slv_ray){{1.001, 0.3, 2}, {0, 0, -1}}, ahead, &hit));
}
END_TEST

START_TEST(a_ray_in_the_surface_stops_at_its_edge) {
    trace_two_squares();
    const slv_ray rays[] = {{{-2, 0.3, 0}, {1, 0, 0}}, {{2, -0.6, 0}, {-1, 0.9, 0}}};
    for (size_t i = 0; i < COUNT_OF(rays); i++) {
        slv_hit hit;
        ck_assert(slv_tracer_intersect(tracer, rays[i], ahead, &hit));
        ck_assert_double_eq_tol(hit.t, 1, 1e-4);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("rays");
    TCase *tests = test_case(suite, "rays"), *corpus = test_corpus_case(suite, "corpus");
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_checked_fixture(corpus, NULL, release);
    tcase_add_loop_test(tests, a_sphere_is_hit_where_the_formula_says, 0, COUNT_OF(placings));
    tcase_add_test(tests, poles_and_what_is_next_to_them_are_hit);
    tcase_add_test(tests, the_range_steps_through_the_four_hits_of_a_torus);
    tcase_add_loop_test(tests, no_ray_passes_through_a_built_in_model, 0, COUNT_OF(built_in));
    tcase_add_loop_test(tests, a_built_in_model_shows_its_outside_from_above, 0,
                        COUNT_OF(built_in));
    tcase_add_test(tests, no_ray_passes_through_a_crumpled_rational_patch_of_the_highest_degree);
    tcase_add_test(tests, a_welded_gap_stops_a_ray);
    tcase_add_test(tests, a_ray_in_the_surface_stops_at_its_edge);
    tcase_add_loop_test(corpus, no_ray_passes_through_a_real_model, 0, COUNT_OF(real_files));
    return suite;
}
