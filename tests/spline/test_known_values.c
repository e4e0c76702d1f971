/* Values from textbooks and from SciPy, and inputs on which spline libraries often fail. */
#include "spline/splines.h"

static const slv_vec3 five[] = {{1, 1, 0}, {2, 3, 0}, {4, 3, 0}, {6, 2, 0}, {5, 0, 0}};
static const slv_vec3 keel[] = {{0, 2, 0},   {.4, 1.6, 0},  {1.9, 1.6, 0}, {4.3, 0, 0},
                                {4.3, 1, 0}, {5.1, 1.6, 0}, {5.7, 1.6, 0}, {5.7, 2, 0}};

START_TEST(a_quadratic_at_one_and_a_half) {
    const slv_vec3 points[] = {{-2, 0, 0}, {0, 2, 0}, {2, 0, 0}, {0, -2, 0}};
    slv_curve *curve = bspline_of(points, 4, 2, (double[]){0, 0, 0, 1, 2, 2, 2});
    assert_near(point_at(curve, 1.5), xy(1.25, -0.25), 1e-15);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(the_keel_line_has_thirteen_bezier_points) {
    const double expected[13][2] = {{0, 2},     {.4, 1.6},   {1.3, 1.6}, {2.2, 1.24}, {2.8, 1},
                                    {3.4, .6},  {3.76, .52}, {4.3, .4},  {4.3, 1},    {4.78, 1.36},
                                    {5.1, 1.6}, {5.7, 1.6},  {5.7, 2}};
    slv_curve *curve = bspline_of(keel, 8, 3, (double[]){0, 0, 0, 0, .3, .5, .8, .8, 1, 1, 1, 1});
    slv_curve *pieces = slv_curve_to_bezier(curve, NULL);
    ck_assert_uint_eq(slv_curve_get(pieces)->basis.count, 13);
    for (size_t i = 0; i < 13; i++) {
        assert_near(control_of(pieces, i), xy(expected[i][0], expected[i][1]), 1e-14);
    }
    slv_curve_destroy(pieces);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(an_inserted_knot_cuts_three_legs) {
    slv_curve *curve = bspline_of(keel, 8, 3, (double[]){0, 0, 0, 0, .2, .4, .6, .8, 1, 1, 1, 1});
    slv_curve *finer = slv_curve_insert_knot(curve, 0.5, 1, NULL);
    const double shares[] = {5.0 / 6, 0.5, 1.0 / 6};
    for (size_t i = 0; i < 3; i++) {
        assert_near(control_of(finer, 3 + i), slv_lerp(keel[2 + i], keel[3 + i], shares[i]), 1e-14);
    }
    slv_curve_destroy(finer);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(uniform_cubic_weights_at_six_tenths) {
    double knots[8], values[4];
    assert_ok(slv_uniform_knots(SLV_KNOTS_PERIODIC, 3, 4, knots, NULL));
    size_t first = 9;
    assert_ok(
        slv_basis_evaluate(&(slv_basis){3, 4, knots, 8, {0, 0}}, 0.6, 0, &first, values, NULL));
    ck_assert_uint_eq(first, 0);
    const double sixths[] = {0.064, 2.488, 3.232, 0.216};
    for (int i = 0; i < 4; i++) ck_assert_double_eq_tol(values[i], sixths[i] / 6, 1e-15);
}
END_TEST

START_TEST(uniform_spans_have_their_bezier_points) {
    static const double sixths[2][4][4] = {
        {{1, 4, 1, 0}, {0, 4, 2, 0}, {0, 2, 4, 0}, {0, 1, 4, 1}},
        {{0, 6, 0, 0}, {-1, 6, 1, 0}, {0, 1, 6, -1}, {0, 0, 6, 0}}};
    const slv_vec3 points[] = {{6, 0, 0}, {0, 6, 0}, {0, 0, 6}, {0, 0, 0}};
    slv_fit_options options = of_type(_i ? SLV_CURVE_CATMULL_ROM : SLV_CURVE_BSPLINE);
    options.ends = SLV_ENDS_PLAIN;
    slv_curve *curve = fitted(points, 4, options), *piece = slv_curve_to_bezier(curve, NULL);
    ck_assert_uint_eq(slv_curve_get(piece)->basis.count, 4);
    for (size_t i = 0; i < 4; i++) {
        const double *row = sixths[_i][i];
        assert_near(control_of(piece, i), ((slv_vec3){row[0], row[1], row[2]}), 1e-14);
    }
    slv_curve_destroy(piece);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(open_uniform_knots_for_five_points) {
    static const double expected[2][9] = {{0, 0, 0, 0, 1, 2, 2, 2, 2}, {0, 0, 1, 2, 3, 4, 4}};
    slv_curve *curve = bspline_of(five, 5, _i ? 1 : 3, NULL);
    const slv_basis *basis = &slv_curve_get(curve)->basis;
    ck_assert_uint_eq(basis->knot_count, _i ? 7 : 9);
    for (size_t i = 0; i < basis->knot_count; i++)
        ck_assert_double_eq(basis->knots[i], expected[_i][i]);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(a_weight_or_a_shape_gives_a_quarter_circle) {
    const slv_vec3 points[] = {{0, 1, 0}, {1, 1, 0}, {1, 0, 0}};
    const double weights[] = {1, cos(SLV_PI / 4), 1};
    slv_fit_options options = of_type(_i ? SLV_CURVE_CONIC : SLV_CURVE_BEZIER);
    options.weights = _i ? NULL : weights;
    options.weight_count = 3;
    options.shape = weights[1] / (1 + weights[1]);
    slv_curve *curve = fitted(points, 3, options);
    ck_assert(slv_curve_is_rational(curve));
    for (int i = 0; i <= 64; i++)
        ck_assert_double_eq_tol(slv_length(point_at(curve, i / 64.0)), 1, 1e-15);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(five_points_interpolate_as_in_scipy) {
    static const struct {
        slv_curve_type type;
        bool closed;
        slv_vec3 early, late;
    } cases[] = {
        {SLV_CURVE_NATURAL, false, {1.419642857, 2.180803571, 0}, {5.241071429, 2.613839286, 0}},
        {SLV_CURVE_NOT_A_KNOT, false, {1.34375, 2.328125, 0}, {5.15625, 2.609375, 0}},
        {SLV_CURVE_CLAMPED, false, {1.457589286, 1.790178571, 0}, {5.319196429, 2.638392857, 0}},
        {SLV_CURVE_NATURAL, true, {0.988636364, 2.136363636, 0}, {5.136363636, 2.670454545, 0}}};
    slv_fit_options options = of_type(cases[_i].type);
    options.closed = cases[_i].closed;
    options.start_tangent = xy(1, 0);
    options.end_tangent = xy(0, -1);
    slv_curve *curve = fitted(five, 5, options);
    assert_near(point_at(curve, 0.5), cases[_i].early, 1e-9);
    assert_near(point_at(curve, 2.5), cases[_i].late, 1e-9);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(the_end_of_an_unclamped_domain_is_the_limit_from_the_left) {
    slv_curve *curve = bspline_of(five, 3, 2, (double[]){0, .7, 1.9, 2.3, 3.1, 5});
    assert_near(point_at(curve, 2.3), slv_lerp(five[1], five[2], 0.4 / 1.2), 1e-15);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(end_knots_repeated_too_often_give_the_right_curve) {
    slv_curve *curve = bspline_of(five, 5, 2, (double[]){0, 0, 0, 0, 1, 1, 1, 1});
    slv_curve *inner = fitted(five + 1, 3, of_type(SLV_CURVE_BEZIER));
    assert_same_curve(slv_curve_to_bezier(curve, NULL), inner);
    slv_curve *slope = slv_curve_derivative(curve, NULL);
    assert_near(point_at(slope, 1), jet_at(inner, 1).first, 1e-14);
    slv_curve_destroy(slope);
    assert_same_curve(curve, inner);
    slv_curve_destroy(inner);
}
END_TEST

START_TEST(negative_and_close_knots_are_not_snapped) {
    const double knots[] = {-2, -2, -1, -1 + 1e-9, -1 + 2e-9, 0, 0};
    slv_curve *curve = bspline_of(five, 5, 1, knots);
    for (int i = 0; i < 5; i++) assert_near(point_at(curve, knots[i + 1]), five[i], 0);
    assert_near(point_at(curve, -1 + 0.5e-9), slv_lerp(five[1], five[2], 0.5), 1e-6);
    slv_polyline *line = slv_curve_flatten(curve, 100, NULL);
    ck_assert_uint_eq(line->count, 5);
    for (int i = 0; i < 5; i++) assert_near(line->points[i], five[i], 0);
    slv_polyline_destroy(line);
    slv_curve_destroy(curve);
}
END_TEST

START_TEST(a_repeated_point_is_merged_and_reported) {
    const slv_vec3 twice[] = {five[0], five[1], five[1], five[2],
                              five[3], five[4], five[0], five[0]};
    slv_fit_options options = slv_fit_defaults();
    options.spacing = _i % 2 ? SLV_SPACING_CHORD : SLV_SPACING_CENTRIPETAL;
    options.closed = _i / 2;
    slv_fit_report report;
    slv_curve *merged = slv_curve_fit(twice, options.closed ? 8 : 6, &options, &report, NULL);
    ck_assert_uint_eq(report.merged, options.closed ? 2 : 1);
    ck_assert_uint_eq(report.first_merged, 2);
    slv_curve *clean = fitted(five, 5, options);
    assert_same_curve(merged, clean);
    slv_curve_destroy(clean);
}
END_TEST

START_TEST(a_closed_curve_ends_exactly_on_its_start) {
    test_random random = seeded(_i);
    slv_vec3 points[9];
    for (int i = 0; i < 8; i++) points[i] = random_point(&random);
    points[8] = points[0];
    slv_fit_options options = of_type((slv_curve_type)(_i % 9));
    options.closed = true;
    options.spacing = (slv_spacing)(_i / 9);
    slv_curve *curve = fitted(points, 8, options);
    assert_near(point_at(curve, domain_of(curve).end), point_at(curve, 0), 0);
    slv_polyline *line = slv_curve_flatten(curve, 0.1, NULL);
    assert_near(line->points[line->count - 1], line->points[0], 0);
    if (options.type != SLV_CURVE_HERMITE) assert_same_curve(fitted(points, 9, options), curve);
    slv_polyline_destroy(line);
    slv_curve_destroy(curve);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("known_values");
    TCase *tests = test_case(suite, "known_values");
    tcase_add_test(tests, a_quadratic_at_one_and_a_half);
    tcase_add_test(tests, the_keel_line_has_thirteen_bezier_points);
    tcase_add_test(tests, an_inserted_knot_cuts_three_legs);
    tcase_add_test(tests, uniform_cubic_weights_at_six_tenths);
    tcase_add_loop_test(tests, uniform_spans_have_their_bezier_points, 0, 2);
    tcase_add_loop_test(tests, open_uniform_knots_for_five_points, 0, 2);
    tcase_add_loop_test(tests, a_weight_or_a_shape_gives_a_quarter_circle, 0, 2);
    tcase_add_loop_test(tests, five_points_interpolate_as_in_scipy, 0, 4);
    tcase_add_test(tests, the_end_of_an_unclamped_domain_is_the_limit_from_the_left);
    tcase_add_test(tests, end_knots_repeated_too_often_give_the_right_curve);
    tcase_add_test(tests, negative_and_close_knots_are_not_snapped);
    tcase_add_loop_test(tests, a_repeated_point_is_merged_and_reported, 0, 4);
    tcase_add_loop_test(tests, a_closed_curve_ends_exactly_on_its_start, 0, 9 * 3);
    return suite;
}
