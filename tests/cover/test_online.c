/* The online handle, against the verifier. */
#include "cover/cases.h"
#include "support/check.h"
#include "support/meter.h"

#include <string.h>

typedef struct variant {
    size_t dimension;
    double side;
    disperse_cover_options options;
} variant;

#define LINF .metric = DISPERSE_METRIC_LINF

static const variant variants[] = {
    {1, 200, {0}},
    {2, 20, {0}},
    {3, 8, {0}},
    {4, 5, {0}},
    {9, 1.8, {0}},
    {32, 0.6, {0}},
    {1, 200, {LINF}},
    {2, 20, {LINF}},
    {3, 8, {LINF}},
    {7, 2.5, {LINF}},
    {2, 25, {.algorithm = DISPERSE_COVER_HYBRID}},
    {2, 25, {.algorithm = DISPERSE_COVER_GRID, LINF}},
    {5, 4, {.algorithm = DISPERSE_COVER_GRID, LINF}},
    {2, 24, {.algorithm = DISPERSE_COVER_SQUARE_LATTICE}},
    {2, 24, {.algorithm = DISPERSE_COVER_HEX_LATTICE}},
    {3, 10, {.algorithm = DISPERSE_COVER_CUBIC_LATTICE}},
    {2, 1.5e-4, {.geo = true}},
};

static cover_answer case_of(const variant *chosen, size_t count, disperse_random *random) {
    return random_case(chosen->dimension, count, 0, chosen->side, chosen->options, random);
}

static disperse_cover *create(const cover_answer *answer) {
    disperse_cover *cover = NULL;
    assert_ok(disperse_cover_create(answer->dimension, answer->radius, &answer->options, &cover));
    return cover;
}

static void check_and_free(cover_answer *answer) {
    assert_ok(answer_online(answer));
    assert_verified(verify_online(answer));
    free_case(answer);
}

static void single_calls_give_what_a_batch_gives(void **state) {
    (void)state;
    enum { COUNT = 400 };
    disperse_random random = {1};
    for (const variant *chosen = variants; chosen < variants + LENGTH(variants); chosen++) {
        cover_answer answer = case_of(chosen, COUNT, &random);
        assert_ok(answer_online(&answer));
        assert_verified(verify_online(&answer));
        disperse_cover *cover = create(&answer);
        size_t tallies[COUNT] = {0};
        for (size_t i = 0; i < COUNT; i++) {
            const double *point = answer.points + i * answer.dimension;
            size_t found = disperse_cover_count(cover);
            assert_status(disperse_cover_find(cover, point, &found, NULL),
                          tallies[answer.balls[i]]++ > 0 ? DISPERSE_OK : DISPERSE_NOT_FOUND);
            size_t ball = 0;
            double centre[32];
            assert_ok(disperse_cover_add(cover, point, &ball, centre));
            assert_true(ball == answer.balls[i] && ball == found);
            assert_memory_equal(centre, answer.centres + ball * answer.dimension,
                                answer.dimension * sizeof *centre);
        }
        size_t counts[COUNT] = {0};
        assert_status(disperse_cover_list(cover, answer.ball_count - 1, NULL, counts),
                      DISPERSE_SHORT_BUFFER);
        assert_ok(disperse_cover_list(cover, COUNT, NULL, counts));
        assert_memory_equal(counts, tallies, sizeof counts);
        assert_status(disperse_cover_get(cover, answer.ball_count, NULL, NULL),
                      DISPERSE_UNKNOWN_ID);
        disperse_cover_destroy(cover);
        free_case(&answer);
    }
}

static void scale_place_and_order_do_not_matter(void **state) {
    (void)state;
    static const double frames[][2] = {{1e-9, 0},    {1e9, 0},     {1e-150, 0}, {1e148, 0},
                                       {0.1, 5.4e6}, {3, -2.9e11}, {1, 9.9e13}};
    disperse_random random = {2};
    for (const variant *chosen = variants; !chosen->options.geo; chosen++) {
        const disperse_cover_algorithm algorithm = chosen->options.algorithm;
        for (size_t frame = 0; frame < LENGTH(frames); frame++) {
            const double radius = algorithm < DISPERSE_COVER_SQUARE_LATTICE ? frames[frame][0] : 1;
            const bool tiled =
                algorithm == DISPERSE_COVER_HYBRID || algorithm == DISPERSE_COVER_GRID;
            const double middle = tiled ? fmin(frames[frame][1], 9.9e10) : frames[frame][1];
            cover_answer answer = random_case(chosen->dimension, 150, middle,
                                              chosen->side * radius / 2, chosen->options, &random);
            answer.radius = radius;
            for (size_t i = 0; frame % 2 == 0 && i < answer.count; i++) {
                answer.points[i * answer.dimension] = middle + floor((double)i / 4) * radius;
            }
            check_and_free(&answer);
        }
    }
    cover_answer widest = random_case(DISPERSE_COVER_MAX_DIMENSION, 60, 0, 0.079,
                                      (disperse_cover_options){0}, &random);
    check_and_free(&widest);
}

static void balls_are_closed_and_ties_go_to_the_earlier(void **state) {
    (void)state;
    static const double points[] = {0, 0, 3, 4, -5, 0, 8, 0, 4, 0, 4, 3};
    static const size_t expected[] = {0, 0, 0, 1, 0, 0};
    size_t balls[LENGTH(expected)];
    disperse_cover *cover = create(&(cover_answer){.dimension = 2, .radius = 5});
    assert_ok(disperse_cover_add_many(cover, LENGTH(balls), points, balls, NULL, NULL));
    assert_memory_equal(balls, expected, sizeof balls);
    disperse_cover_destroy(cover);
}

static void grid_opens_one_ball_a_cell_on_decimal_faces(void **state) {
    (void)state;
    const disperse_cover_options options = {.algorithm = DISPERSE_COVER_GRID, LINF};
    disperse_cover *cover = create(&(cover_answer){1, 0.1, options, .count = 0});
    for (size_t pass = 0; pass < 2; pass++) {
        for (int tenths = -999; tenths < 1000; tenths++) {
            assert_ok(disperse_cover_add(cover, &(double){tenths / 10.0}, NULL, NULL));
        }
        assert_int_equal(disperse_cover_count(cover), 1000);
    }
    disperse_cover_destroy(cover);
}

static void the_globe_has_no_seams(void **state) {
    (void)state;
    static const double radii[] = {1e-3, 50, 3e5, 9e6, 1.5e7, 2.1e7};
    disperse_random random = {3};
    for (size_t round = 0; round < 3 * LENGTH(radii); round++) {
        const double radius = radii[round / 3];
        cover_answer answer = random_case(2, 120, 0, fmin(radius / 1e4, 180),
                                          (disperse_cover_options){.geo = true}, &random);
        answer.radius = radius;
        for (double *point = answer.points; point < answer.points + 2 * answer.count; point += 2) {
            if (round % 3 == 0) {
                point[0] += point[0] < 0 ? 180 : -180;
            } else {
                point[0] = disperse_random_between(&random, -720, 720);
                point[1] = (90 - fabs(point[1])) * (round % 3 == 1 ? 1 : -1);
            }
        }
        check_and_free(&answer);
    }
    static const double same[] = {180, 10, -180, 10, 540, 10, 0, 90, 123, 90};
    disperse_cover *cover = create(&(cover_answer){2, 1e-6, {.geo = true}, .count = 0});
    assert_ok(disperse_cover_add_many(cover, LENGTH(same) / 2, same, NULL, NULL, NULL));
    assert_int_equal(disperse_cover_count(cover), 2);
    disperse_cover_destroy(cover);
}

static void a_cover_resumes_from_its_balls(void **state) {
    (void)state;
    enum { HALF = 100 };
    disperse_random random = {4};
    for (const variant *chosen = variants; chosen < variants + LENGTH(variants); chosen++) {
        cover_answer whole = case_of(chosen, (size_t)2 * HALF, &random);
        cover_answer rest = case_of(chosen, HALF, &random);
        assert_ok(answer_online(&whole));
        memcpy(rest.points, whole.points + HALF * whole.dimension,
               HALF * whole.dimension * sizeof(double));
        rest.options.existing = whole.centres;
        for (size_t i = 0; i < HALF; i++) {
            rest.options.existing_count += whole.balls[i] == rest.options.existing_count;
        }
        assert_ok(answer_online(&rest));
        assert_memory_equal(rest.balls, whole.balls + HALF, HALF * sizeof(size_t));
        check_and_free(&rest);
        free_case(&whole);
    }
}

static void existing_balls_may_crowd(void **state) {
    (void)state;
    disperse_random random = {5};
    for (size_t count = 60; count <= 480; count *= 2) {
        const disperse_cover_options options = {.algorithm = DISPERSE_COVER_HYBRID};
        cover_answer crowd = random_case(2, count, 0.5, 0.5, options, &random);
        cover_answer answer = random_case(2, count, 0, 6, options, &random);
        answer.options.existing = crowd.points;
        answer.options.existing_count = count;
        check_and_free(&answer);
        free_case(&crowd);
    }
}

static void memory_follows_the_balls(void **state) {
    (void)state;
    disperse_random random = {6};
    for (const variant *chosen = variants; chosen < variants + LENGTH(variants); chosen++) {
        memory_meter meter = {0};
        cover_answer answer = case_of(chosen, 100, &random);
        answer.options.allocator = meter_allocator(&meter);
        disperse_cover *cover = create(&answer);
        assert_ok(disperse_cover_add_many(cover, answer.count, answer.points, NULL, NULL, NULL));
        const size_t requests = meter.requests;
        assert_ok(disperse_cover_add_many(cover, answer.count, answer.points, NULL, NULL, NULL));
        assert_int_equal(meter.requests, requests);
        disperse_cover_destroy(cover);
        free_case(&answer);
    }
}

/* Repeats each call that runs out of memory, and expects the answer that `answer` holds. */
static void run_through_failure(const cover_answer *answer) {
    disperse_cover *cover = NULL;
    if (disperse_cover_create(answer->dimension, answer->radius, &answer->options, &cover) ==
        DISPERSE_NO_MEMORY) {
        assert_null(cover);
        cover = create(answer);
    }
    for (size_t i = 0; i < answer->count; i++) {
        const double *point = answer->points + i * answer->dimension;
        size_t ball = 0;
        const size_t before = disperse_cover_count(cover);
        const disperse_status found = disperse_cover_find(cover, point, NULL, NULL);
        if (disperse_cover_add(cover, point, &ball, NULL) == DISPERSE_NO_MEMORY) {
            assert_int_equal(disperse_cover_count(cover), before);
            assert_status(disperse_cover_find(cover, point, NULL, NULL), found);
            assert_ok(disperse_cover_add(cover, point, &ball, NULL));
        }
        assert_int_equal(ball, answer->balls[i]);
    }
    disperse_report report;
    if (disperse_cover_report(cover, &report) == DISPERSE_NO_MEMORY) {
        assert_ok(disperse_cover_report(cover, &report));
    }
    assert_true(report.count == answer->count && report.value == answer->report.value &&
                report.bound == answer->report.bound);
    disperse_cover_destroy(cover);
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    static const double stacked[2 * 250] = {0};
    disperse_random random = {7};
    for (const variant *chosen = variants; chosen < variants + LENGTH(variants); chosen++) {
        cover_answer answer = case_of(chosen, 250, &random);
        answer.count = 80;
        answer.options.existing = stacked;
        answer.options.existing_count = chosen == variants ? 250 : 2;
        assert_ok(answer_online(&answer));
        bool failed = true;
        for (size_t fail_at = 1; failed; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            answer.options.allocator = meter_allocator(&meter);
            run_through_failure(&answer);
            assert_int_equal(meter.live_bytes, 0);
            failed = meter_has_failed(&meter);
        }
        free_case(&answer);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_calls_give_what_a_batch_gives),
        cmocka_unit_test(scale_place_and_order_do_not_matter),
        cmocka_unit_test(balls_are_closed_and_ties_go_to_the_earlier),
        cmocka_unit_test(grid_opens_one_ball_a_cell_on_decimal_faces),
        cmocka_unit_test(the_globe_has_no_seams),
        cmocka_unit_test(a_cover_resumes_from_its_balls),
        cmocka_unit_test(existing_balls_may_crowd),
        cmocka_unit_test(memory_follows_the_balls),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
