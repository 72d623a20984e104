/* Refusals, and the flat map. */
#include "cover/cases.h"
#include "support/check.h"

typedef struct refusal {
    disperse_status status;
    size_t dimension;
    double radius;
    disperse_cover_options options;
    double point[3];
} refusal;

static void bad_settings_are_refused(void **state) {
    (void)state;
    static const double nowhere[] = {0, NAN};
    const refusal refusals[] = {
        {DISPERSE_BAD_DIMENSION, 0, 1, {0}, {0}},
        {DISPERSE_BAD_DIMENSION, DISPERSE_COVER_MAX_DIMENSION + 1, 1, {0}, {0}},
        {DISPERSE_BAD_DIMENSION, 3, 1, {.geo = true}, {0}},
        {DISPERSE_ZERO_RADIUS, 2, 0, {0}, {0}},
        {DISPERSE_NEGATIVE_RADIUS, 2, -1, {0}, {0}},
        {DISPERSE_NOT_FINITE, 2, NAN, {0}, {0}},
        {DISPERSE_TOO_LARGE, 2, 1e151, {0}, {0}},
        {DISPERSE_PRECISION_LIMIT, 2, 1e-151, {0}, {0}},
        {DISPERSE_PRECISION_LIMIT, 2, 1e-7, {.geo = true}, {0}},
        {DISPERSE_WRONG_ALGORITHM, 3, 1, {.algorithm = DISPERSE_COVER_HYBRID}, {0}},
        {DISPERSE_WRONG_ALGORITHM, 2, 1, {.algorithm = DISPERSE_COVER_HYBRID, .geo = true}, {0}},
        {DISPERSE_WRONG_ALGORITHM, 2, 1, {.metric = DISPERSE_METRIC_LINF, .geo = true}, {0}},
        {DISPERSE_WRONG_ALGORITHM, 2, 1, {.algorithm = DISPERSE_COVER_GRID}, {0}},
        {DISPERSE_WRONG_ALGORITHM, 2, 2, {.algorithm = DISPERSE_COVER_HEX_LATTICE}, {0}},
        {DISPERSE_WRONG_ALGORITHM, 2, 1, {.algorithm = DISPERSE_COVER_CUBIC_LATTICE}, {0}},
        {DISPERSE_BAD_ARGUMENT, 2, 1, {.algorithm = (disperse_cover_algorithm)6}, {0}},
        {DISPERSE_BAD_ARGUMENT, 2, 1, {.metric = (disperse_metric)3}, {0}},
        {DISPERSE_BAD_ARGUMENT, 2, 1, {.existing_count = 1}, {0}},
        {DISPERSE_NOT_FINITE, 2, 1, {.existing = nowhere, .existing_count = 1}, {0}},
    };
    for (const refusal *bad = refusals; bad < refusals + LENGTH(refusals); bad++) {
        disperse_cover *cover = NULL;
        assert_status(disperse_cover_create(bad->dimension, bad->radius, &bad->options, &cover),
                      bad->status);
        assert_null(cover);
        assert_status(disperse_cover_solve(bad->dimension, bad->radius, 1, bad->point,
                                           &bad->options, NULL, NULL, NULL, NULL),
                      bad->status);
    }
}

static void a_bad_point_stops_a_batch_and_earlier_answers_stand(void **state) {
    (void)state;
    enum { GOOD = 21 };
    const refusal refusals[] = {
        {DISPERSE_NOT_FINITE, 2, 1, {0}, {0, NAN}},
        {DISPERSE_NOT_FINITE, 2, 1, {.geo = true}, {INFINITY, 0}},
        {DISPERSE_TOO_LARGE, 2, 1e149, {0}, {-2e150, 0}},
        {DISPERSE_PRECISION_LIMIT, 2, 1, {0}, {0, -1.1e14}},
        {DISPERSE_PRECISION_LIMIT, 2, 1, {.algorithm = DISPERSE_COVER_HYBRID}, {1.1e11, 0}},
        {DISPERSE_BAD_LATITUDE, 2, 1, {.geo = true}, {0, -90.0001}},
        {DISPERSE_NOT_INTEGER, 3, 1, {.algorithm = DISPERSE_COVER_CUBIC_LATTICE}, {0, 0, -0.5}},
    };
    disperse_random random = {1};
    for (const refusal *bad = refusals; bad < refusals + LENGTH(refusals); bad++) {
        assert_status(disperse_cover_check(bad->dimension, bad->radius, bad->point, &bad->options),
                      bad->status);
        assert_status(
            disperse_cover_check_centre(bad->dimension, bad->radius, bad->point, &bad->options),
            bad->status == DISPERSE_NOT_INTEGER ? DISPERSE_OK : bad->status);
        cover_answer answer = random_case(bad->dimension, GOOD + 5, 0, 9, bad->options, &random);
        answer.radius = bad->radius;
        for (size_t axis = 0; axis < bad->dimension; axis++) {
            answer.points[GOOD * bad->dimension + axis] = bad->point[axis];
        }
        if (bad->options.algorithm == DISPERSE_COVER_CENTERED) {
            assert_status(answer_offline(&answer), bad->status);
            assert_int_equal(answer.report.witness[0], GOOD);
        }
        assert_status(answer_online(&answer), bad->status);
        assert_int_equal(answer.count, GOOD);
        assert_verified(verify_online(&answer));
        free_case(&answer);
    }
}

static void null_arguments_are_refused(void **state) {
    (void)state;
    static const double point[3] = {0};
    disperse_cover *cover = NULL;
    disperse_report report;
    assert_ok(disperse_cover_create(2, 1, NULL, &cover));
    const disperse_status statuses[] = {
        disperse_cover_create(2, 1, NULL, NULL),
        disperse_cover_add(NULL, point, NULL, NULL),
        disperse_cover_add(cover, NULL, NULL, NULL),
        disperse_cover_add_many(NULL, 1, point, NULL, NULL, NULL),
        disperse_cover_add_many(cover, 1, NULL, NULL, NULL, NULL),
        disperse_cover_find(NULL, point, NULL, NULL),
        disperse_cover_find(cover, NULL, NULL, NULL),
        disperse_cover_get(NULL, 0, NULL, NULL),
        disperse_cover_list(NULL, 0, NULL, NULL),
        disperse_cover_report(NULL, &report),
        disperse_cover_report(cover, NULL),
        disperse_cover_check(2, 1, NULL, NULL),
        disperse_cover_check_centre(2, 1, NULL, NULL),
        disperse_cover_solve(2, 1, 1, NULL, NULL, NULL, NULL, NULL, NULL),
        disperse_cover_project(2, 1, 1, point, NULL, NULL),
    };
    for (size_t i = 0; i < LENGTH(statuses); i++) {
        assert_status(statuses[i], DISPERSE_BAD_ARGUMENT);
    }
    assert_int_equal(disperse_cover_count(NULL), 0);
    disperse_cover_destroy(cover);
    disperse_cover_destroy(NULL);
    assert_ok(disperse_cover_solve(2, 1, 0, NULL, NULL, NULL, NULL, NULL, &report));
    assert_true(report.value == 0 && report.ratio == 1);
    assert_status(disperse_cover_solve(3, 1, 1, point, NULL, NULL, NULL, NULL, NULL),
                  DISPERSE_BAD_DIMENSION);
}

static void the_map_keeps_neighbours_together(void **state) {
    (void)state;
    static const double across[] = {179, 60, -179, 60};
    const double one_degree = DISPERSE_COVER_EARTH_RADIUS * acos(-1) / 180;
    double marks[8];
    assert_ok(disperse_cover_project(2, one_degree, 2, across,
                                     &(disperse_cover_options){.geo = true}, marks));
    assert_near(marks[4] - marks[0], 1, 1e-9);
    assert_near(marks[2], 1, 1e-3);
    assert_near(marks[3], 1, 1e-9);

    const disperse_cover_options slanted = {.algorithm = DISPERSE_COVER_HEX_LATTICE};
    assert_ok(disperse_cover_project(2, 1, 1, (const double[]){-1, 2}, &slanted, marks));
    assert_near(marks[0], 0, 0);
    assert_near(marks[1], sqrt(3), 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_settings_are_refused),
        cmocka_unit_test(a_bad_point_stops_a_batch_and_earlier_answers_stand),
        cmocka_unit_test(null_arguments_are_refused),
        cmocka_unit_test(the_map_keeps_neighbours_together),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
