/* Points files as people have them. */
#include "spline/splines.h"

static slv_point_list *parsed(const char *text) {
    slv_error error;
    slv_point_list *list = slv_point_list_parse(text, strlen(text), "in", &error);
    ck_assert_msg(list, "%s", error.message);
    return list;
}

static const char *const spellings[] = {
    "1.5 -2\n3 1234.25\n",
    "  1.5\t\t-2 \r\n\r\n3e0\t1.23425D+3",
    "1.5,-2\n3,1234.25\n",
    "1.5, -2,\n3 , 1234.25,\n,,\n",
    "1,5;-2\n3;1234,25\n",
    "1,5 -2\n3 1234,25\n",
    "1,5\t-2\n3\t1.234,25\n",
    "1.5;-2;\n3;1234.25;\n",
    "\"1,5\",\"-2\"\n\"3\",\"1234,25\"\n",
    "1.5,-2\n3,\"1,234.25\"\n",
    "\xef\xbb\xbfx,y\n1.5,-2\n3,1234.25\n",
    "sep=;\nRun 4, 2024\n\nlength;height\n1,5;-2\n3;1234,25\n",
    "# made up\n1.5 -2 # first\n% more\n// and more\n3 1234.25\n",
    "2\n1.5 -2\n3 1234.25\n",
    "(1.5, -2)\n(3, 1234.25)\n",
    "[[1.5, -2],\n [3, 1234.25]]\n",
    ",1.5,-2\n,3,1234.25\n",
    "id,Y,X,note\n1,-2,1.5,a b\n2,1234.25,3,\"c, d\"\n",
    "\"p\",\"Points:1\",\"Points:0\"\n7,-2,1.5\n8,1234.25,3\n",
    "Wing 12\n1.5 -2\n3 1234.25\n\nThickness: 12%\nMeasured in 1987\n",
    ",x,y\n0,1.5,-2\n1,3,1234.25\n",
    "name\tx (mm)\ty (mm)\nA\t1.5\t-2\nB\t3\t1234.25\n",
    "x,y,note\n1.5,-2,\n3,1234.25,last\n",
    "x,y,note\n1.5,-2,first\n3,1234.25,\n",
};

START_TEST(every_spelling_gives_the_same_points) {
    slv_point_list *list = parsed(spellings[_i]);
    ck_assert_uint_eq(list->count, 2);
    ck_assert_uint_eq(list->dimensions, 2);
    assert_near(list->points[0], xy(1.5, -2), 0);
    assert_near(list->points[1], xy(3, 1234.25), 0);
    slv_point_list_destroy(list);
}
END_TEST

static const char *const refusals[][2] = {
    {"", "in: the file has no points"},
    {"just words\n", "in:1: expected rows of 2 or 3 numbers"},
    {"1 2\n3\n", "in:2: expected 2 values as on line 1, found 1"},
    {"1 2\n3 4 5\n", "in:2: expected 2 values as on line 1, found 3"},
    {"1 2\n3 four\n", "in:2: expected a finite number for y, found 'four'"},
    {"Wing\n1 2\n3 4\n\nLower side\n5 6\n", "in:5: expected a finite number for x, found 'Lower'"},
    {"1 2\n3 (4)\n", "in:2: expected a finite number for y, found '(4)'"},
    {"1 2\n3 1e999\n", "in:2: expected a finite number"},
    {"1 2\n#N/A 4\n", "in:2: expected a finite number for x"},
    {"1,,2\n1,2,3\n", "in:1: expected a finite number for y"},
    {"1.o 2\n3 4\n5 6\n", "in:1: expected a finite number for x, found '1.o'"},
    {"nan nan\n3 4\n5 6\n", "in:1: expected a finite number for x"},
    {"x,y\nabc,2\n3,4\n", "in:2: expected a finite number for x"},
    {"7\n3 4\n5 6\n", "in:1: '7' is neither a point nor the number of points, 2"},
    {"1,5,2,5\n3,5,4,5\n", "in:1: expected 2 or 3 numbers, found 4; if they have decimal commas"},
    {"x,y\n1,5,2\n3,4,5\n", "in:2: expected 2 values as on line 1, found 3"},
    {"1,000\t2\n3\t4,500\n", "in:1: '1,000' may have a decimal comma or a thousands separator"},
    {"1.5;2\n3;4,5\n", "in:2: '4,5' has a comma but '1.5' on line 1 a point"},
    {"5. 6.\n0 0\n.2 .1\n.5 .1\n.8 .05\n1 0\n0 0\n.2 -.1\n.5 -.1\n.8 -.05\n1 0\n",
     "in:1: expected 5 and 6 points on the airfoil's sides, found 5 and 5"},
};

START_TEST(a_wrong_or_ambiguous_file_gets_its_line_and_cause) {
    slv_error error;
    ck_assert_ptr_null(
        slv_point_list_parse(refusals[_i][0], strlen(refusals[_i][0]), "in", &error));
    ck_assert_int_eq(error.status, SLV_ERROR_INPUT);
    assert_says(error, refusals[_i][1]);
}
END_TEST

START_TEST(lednicer_order_becomes_selig_order) {
    slv_point_list *list = parsed("NACA 0012\n3. 3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.1\n1 0\n");
    const slv_vec3 expected[] = {{1, 0, 0}, {.5, .1, 0}, {0, 0, 0}, {.5, -.1, 0}, {1, 0, 0}};
    ck_assert_uint_eq(list->count, 5);
    for (int i = 0; i < 5; i++) assert_near(list->points[i], expected[i], 0);
    ck_assert(list->reordered);
    ck_assert_str_eq(list->title, "NACA 0012");
    slv_point_list_destroy(list);
}
END_TEST

START_TEST(a_first_point_that_happens_to_add_up_is_no_count) {
    slv_point_list *list = parsed("2 2\n3 5\n4 1\n6 0\n7 3\n");
    ck_assert_uint_eq(list->count, 5);
    ck_assert(!list->reordered);
    slv_point_list_destroy(list);
}
END_TEST

static const struct {
    const char *path, *title;
    size_t count, dimensions;
} corpus[] = {{"points/curve3d.csv", "", 51, 3},
              {"points/lednicer_naca631-212.dat", "NACA 63-212 AIRFOIL", 51, 2},
              {"points/lednicer_noheader_fx60-126.dat", "", 97, 2},
              {"points/selig_rae2822.dat", "RAE 2822 TRANSONIC AIRFOIL", 129, 2}};

START_TEST(real_files_are_loops) {
    slv_error error;
    slv_point_list *list = slv_point_list_load(test_corpus_path(corpus[_i].path), &error);
    ck_assert_msg(list, "%s", error.message);
    ck_assert_uint_eq(list->count, corpus[_i].count);
    ck_assert_uint_eq(list->dimensions, corpus[_i].dimensions);
    ck_assert_str_eq(list->title, corpus[_i].title);
    assert_near(list->points[list->count - 1], list->points[0], 0);
    for (size_t i = 1; list->dimensions == 2 && i < list->count; i++) {
        assert_near(list->points[i], list->points[i - 1], 0.06);
    }
    slv_point_list_destroy(list);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("points");
    TCase *tests = test_case(suite, "points");
    tcase_add_loop_test(tests, every_spelling_gives_the_same_points, 0,
                        (int)SLV_COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_wrong_or_ambiguous_file_gets_its_line_and_cause, 0,
                        (int)SLV_COUNT_OF(refusals));
    tcase_add_test(tests, lednicer_order_becomes_selig_order);
    tcase_add_test(tests, a_first_point_that_happens_to_add_up_is_no_count);
    tcase_add_loop_test(test_corpus_case(suite, "corpus"), real_files_are_loops, 0,
                        (int)SLV_COUNT_OF(corpus));
    return suite;
}
