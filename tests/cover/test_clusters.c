/* Removal, levels, web maps and restoring, against the plain reference. */
#include "cover/cases.h"
#include "cover/reference.h"
#include "support/check.h"
#include "support/meter.h"

typedef struct stream {
    cover_answer question;
    double middle, side; /* of the first axis, and round 0 on the next few */
    bool is_whole;       /* which makes ties */
} stream;

static const stream streams[] = {
    {{1, 2, {.levels = 5}, .count = 0}, 0, 400, true},
    {{2, 5, {.levels = 1}, .count = 0}, 0, 60, true},
    {{2, 1, {.levels = 6}, .count = 0}, 0, 40, true},
    {{2, 1e-3, {.levels = 4}, .count = 0}, 5e6, 0.03, false},
    {{3, 2, {.levels = 3, .metric = DISPERSE_METRIC_LINF}, .count = 0}, 0, 20, true},
    {{5, 2, {.levels = 2}, .count = 0}, 0, 7, true},
    {{37, 2, {.levels = 2}, .count = 0}, 0, 5, true},
    {{34, 0.2, {.levels = 1, .metric = DISPERSE_METRIC_COSINE}, .count = 0}, 0, 1, false},
    {{2, 2e5, {.levels = 5, .geo = true}, .count = 0}, 180, 50, false},
    {{2, 40, {.levels = 5, .web_map = true, .zoom = 5}, .count = 0}, 180, 40, false},
    {{2, 40, {.levels = 4, .web_map = true, .zoom = 3}, .count = 0}, 200, 170, false}};

static void draw_point(const stream *source, disperse_random *random, double *point) {
    for (size_t axis = 0; axis < source->question.dimension; axis++) {
        const double value =
            axis < 4 || axis + 1 == source->question.dimension
                ? disperse_random_between(random, -source->side / 2, source->side / 2)
                : 0;
        point[axis] = (axis == 0) * source->middle + (source->is_whole ? floor(value) : value);
    }
}

/* The live points rise to about 80, and fall to none, by turns. */
static disperse_status play(reference *plain, const stream *source, size_t event,
                            disperse_random *random) {
    double point[REFERENCE_AXES];
    draw_point(source, random, point);
    const bool is_rising = event / 130 % 2 == 0;
    return plain->live > 0 && (disperse_random_below(random, 5) == 0) == is_rising
               ? reference_remove(plain, disperse_random_below(random, plain->live))
               : reference_add(plain, point);
}

static void check_box(const reference *plain, const stream *source, disperse_random *random) {
    double low[REFERENCE_AXES];
    double high[REFERENCE_AXES];
    draw_point(source, random, low);
    draw_point(source, random, high);
    const bool is_globe = source->question.options.geo || source->question.options.web_map;
    const double share = disperse_random_below(random, 2) ? 1 : 0.25;
    for (size_t axis = 0; axis < source->question.dimension; axis++) {
        const double width = fabs(high[axis] - low[axis]) * share;
        low[axis] = fmin(low[axis], high[axis]);
        high[axis] = low[axis] + width;
    }
    high[0] -= is_globe && disperse_random_below(random, 2) ? 360 : 0;
    for (size_t level = 0; level < source->question.options.levels; level++) {
        assert_verified(reference_compare_box(plain, level, low, high));
    }
}

static void every_event_matches_the_reference(void **state) {
    (void)state;
    disperse_random random = {1};
    for (const stream *source = streams; source < streams + LENGTH(streams); source++) {
        reference *plain = reference_create(source->question);
        for (size_t event = 0; event < 390; event++) {
            assert_ok(play(plain, source, event, &random));
            assert_verified(reference_compare(plain));
            check_box(plain, source, &random);
        }
        reference_destroy(plain);
    }
}

/* With this many balls at the top, a viewport goes by the hash's cells. */
static void a_batch_gives_what_single_calls_give(void **state) {
    (void)state;
    static double points[REFERENCE_ADDITIONS * REFERENCE_AXES];
    disperse_random random = {2};
    for (size_t i = 0; i < LENGTH(streams); i++) {
        stream source = streams[i];
        source.question.options.levels = 1 + (source.question.options.levels > 1);
        const size_t dimension = source.question.dimension;
        reference *plain = reference_create(source.question);
        for (size_t at = 0; at < 600; at++) {
            draw_point(&source, &random, points + at * dimension);
            assert_ok(reference_add(plain, points + at * dimension));
        }
        disperse_clusters_destroy(plain->clusters);
        assert_ok(disperse_clusters_create(dimension, source.question.radius,
                                           &source.question.options, &plain->clusters));
        size_t added = 0;
        points[600 * dimension] = NAN;
        assert_status(disperse_clusters_add_many(plain->clusters, 601, points, plain->ids, &added),
                      DISPERSE_NOT_FINITE);
        assert_int_equal(added, 600);
        assert_verified(reference_compare(plain));
        for (size_t box = 0; box < 40; box++) {
            check_box(plain, &source, &random);
        }
        reference_destroy(plain);
    }
}

static void a_failed_allocation_changes_nothing(void **state) {
    (void)state;
    static const size_t chosen[] = {1, 5, 6, 9};
    for (size_t i = 0; i < LENGTH(chosen); i++) {
        memory_meter meter = {.fail_at = 1, .requests = 1};
        for (size_t fail_at = 1; meter_has_failed(&meter); fail_at++) {
            meter = (memory_meter){.fail_at = fail_at};
            stream source = streams[chosen[i]];
            source.question.options.allocator = meter_allocator(&meter);
            disperse_random random = {3};
            reference *plain = reference_create(source.question);
            for (size_t event = 0; plain && event < 250; event++) {
                const bool had_failed = meter_has_failed(&meter);
                const disperse_status status = play(plain, &source, event, &random);
                assert_true(status == DISPERSE_OK || status == DISPERSE_NO_MEMORY);
                if (had_failed != meter_has_failed(&meter) || event == 249) {
                    assert_verified(reference_compare(plain));
                }
            }
            if (plain) {
                disperse_report report;
                const disperse_status status = disperse_clusters_report(plain->clusters, &report);
                assert_true(status == DISPERSE_OK || status == DISPERSE_NO_MEMORY);
                reference_destroy(plain);
            }
            assert_int_equal(meter.live_bytes, 0);
        }
    }
}

static void a_restored_handle_carries_on_alike(void **state) {
    (void)state;
    static double points[REFERENCE_ADDITIONS * REFERENCE_AXES];
    static double centres[REFERENCE_ADDITIONS * REFERENCE_AXES];
    uint64_t numbers[REFERENCE_ADDITIONS];
    disperse_id ids[REFERENCE_ADDITIONS];
    disperse_random random = {4};
    for (size_t i = 0; i < LENGTH(streams); i++) {
        memory_meter meter = {0};
        stream source = streams[i];
        source.question.options.levels = 1;
        source.question.options.allocator = meter_allocator(&meter);
        const size_t dimension = source.question.dimension;
        reference *plain = reference_create(source.question);
        for (size_t event = 0; event < 150; event++) {
            assert_ok(play(plain, &source, event, &random));
        }
        for (size_t at = 0; at < plain->live; at++) {
            disperse_clusters_ball ball;
            assert_ok(disperse_clusters_get(plain->clusters, plain->ids[plain->present[at]],
                                            points + at * dimension, &ball.id));
            assert_ok(disperse_clusters_get_ball(plain->clusters, 0, ball.id, &ball,
                                                 centres + at * dimension, NULL));
            numbers[at] = ball.number;
        }
        disperse_clusters_destroy(plain->clusters);
        assert_ok(disperse_clusters_create(dimension, source.question.radius,
                                           &source.question.options, &plain->clusters));
        disperse_status status = DISPERSE_NO_MEMORY;
        for (size_t spared = 0; status == DISPERSE_NO_MEMORY; spared++) {
            assert_int_equal(disperse_clusters_count(plain->clusters, 0), 0);
            meter.fail_at = meter.requests + 1 + spared;
            status = disperse_clusters_restore(plain->clusters, plain->live, points, numbers,
                                               centres, ids, NULL);
        }
        assert_ok(status);
        meter.fail_at = 0;
        for (size_t at = 0; at < plain->live; at++) {
            plain->ids[plain->present[at]] = ids[at];
        }
        while (plain->balls[0][plain->opened[0] - 1].count == 0) {
            plain->opened[0]--; /* the state does not tell of these numbers */
        }
        for (size_t event = 0; event < 60; event++) {
            assert_verified(reference_compare(plain));
            assert_ok(play(plain, &source, event, &random));
        }
        reference_destroy(plain);
    }
}

static void impossible_states_are_refused(void **state) {
    (void)state;
    static const struct {
        disperse_status status;
        double point, centre;
        uint64_t number;
    } seconds[] = {{DISPERSE_IMPOSSIBLE_STATE, 9, 7, 5},   {DISPERSE_IMPOSSIBLE_STATE, 1, 1, 5},
                   {DISPERSE_IMPOSSIBLE_STATE, 9, 9, 4},   {DISPERSE_NOT_FINITE, 9, NAN, 5},
                   {DISPERSE_TOO_LARGE, 9, 9, UINT64_MAX}, {DISPERSE_OK, 1, 0, 4},
                   {DISPERSE_BAD_ARGUMENT, 1, 0, 4}};
    disperse_clusters *clusters = NULL;
    assert_ok(disperse_clusters_create(1, 1, NULL, &clusters));
    for (size_t i = 0; i < LENGTH(seconds); i++) {
        size_t refused = 0;
        assert_status(disperse_clusters_restore(clusters, 2, (double[]){0, seconds[i].point},
                                                (uint64_t[]){4, seconds[i].number},
                                                (double[]){0, seconds[i].centre}, NULL, &refused),
                      seconds[i].status);
        assert_int_equal(refused, i < 5 ? 1 : DISPERSE_NONE);
    }
    disperse_clusters_destroy(clusters);
}

static void stale_ids_are_caught_and_memory_follows_the_live_points(void **state) {
    (void)state;
    memory_meter meter = {0};
    const disperse_cover_options options = {.levels = 3, .allocator = meter_allocator(&meter)};
    disperse_clusters *clusters = NULL;
    assert_ok(disperse_clusters_create(2, 1, &options, &clusters));
    disperse_id last = 0;
    disperse_id last_ball = 0;
    for (size_t i = 0; i < 20000; i++) {
        disperse_id id = 0;
        assert_ok(disperse_clusters_add(clusters, (double[]){9.0 * (double)i, 0}, &id));
        assert_status(disperse_clusters_remove(clusters, last), DISPERSE_UNKNOWN_ID);
        assert_status(disperse_clusters_get_ball(clusters, 1, last_ball, NULL, NULL, NULL),
                      DISPERSE_UNKNOWN_ID);
        assert_ok(disperse_clusters_get(clusters, id, NULL, &last_ball));
        assert_status(disperse_clusters_list_points(clusters, 2, last_ball, 0, NULL),
                      DISPERSE_SHORT_BUFFER);
        assert_ok(disperse_clusters_remove(clusters, last = id));
    }
    assert_at_most((double)meter.peak_bytes, 20000);
    disperse_clusters_destroy(clusters);
}

static void the_report_holds_against_the_optimum(void **state) {
    (void)state;
    disperse_random random = {5};
    const stream source = {{2, 1, {.levels = 1}, .count = 0}, 0, 5, false};
    reference *plain = reference_create(source.question);
    double points[2 * VERIFY_MOST_FOR_OPTIMUM];
    for (size_t event = 0; event < 200; event++) {
        draw_point(&source, &random, points);
        assert_ok(plain->live == 7 ? reference_remove(plain, disperse_random_below(&random, 7))
                                   : reference_add(plain, points));
        for (size_t at = 0; at < 2 * plain->live; at++) {
            points[at] = plain->points[plain->present[at / 2]][at % 2];
        }
        const cover_answer live = {2, 1, .count = plain->live, .points = points};
        disperse_report report;
        assert_ok(disperse_clusters_report(plain->clusters, &report));
        assert_at_most(report.bound, (double)fewest_balls(&live, 1));
        assert_at_most(report.ratio, report.guarantee);
        assert_near(report.guarantee, event < 7 ? 5 : 21, 0);
    }
    reference_destroy(plain);
}

static void the_map_wraps_and_has_edges(void **state) {
    (void)state;
    const disperse_cover_options map = {.web_map = true, .zoom = 9};
    disperse_clusters *clusters = NULL;
    disperse_report report;
    double centre[2];
    assert_ok(disperse_clusters_create(2, 40, &map, &clusters));
    assert_ok(disperse_clusters_add_many(clusters, 3, (double[]){539.99, 90, -179.99, 86, 180, 89},
                                         NULL, NULL));
    disperse_clusters_found found = {.capacity = 1, .centres = centre};
    assert_ok(
        disperse_clusters_list(clusters, 0, (double[]){179, 80}, (double[]){-179, 90}, &found));
    assert_int_equal(found.count, 1);
    assert_near(centre[0], 179.99, 1e-9);
    assert_near(centre[1], 85.0511, 1e-4);
    assert_ok(disperse_clusters_report(clusters, &report));
    assert_near(report.bound, 1, 0);
    assert_status(disperse_clusters_list(clusters, 0, (double[]){0, 1}, (double[]){1, 0}, &found),
                  DISPERSE_BAD_INTERVAL);
    assert_status(disperse_clusters_list(clusters, 1, NULL, NULL, &found), DISPERSE_BAD_ARGUMENT);
    disperse_clusters_destroy(clusters);
    const disperse_cover_options bad[] = {{.web_map = true, .zoom = 2, .levels = 4},
                                          {.web_map = true, .zoom = DISPERSE_COVER_MAX_ZOOM + 1},
                                          {.levels = DISPERSE_COVER_MAX_LEVELS + 1},
                                          {.web_map = true, .geo = true},
                                          {.metric = DISPERSE_METRIC_COSINE, .levels = 2},
                                          {.algorithm = DISPERSE_COVER_HYBRID}};
    for (size_t i = 0; i < LENGTH(bad); i++) {
        assert_status(disperse_clusters_create(2, 1, &bad[i], &clusters),
                      i < 3 ? DISPERSE_BAD_ARGUMENT : DISPERSE_WRONG_ALGORITHM);
    }
}

static void the_mean_of_a_pile_is_its_place(void **state) {
    (void)state;
    const disperse_cover_options spaces[] = {{0}, {.geo = true}, {.web_map = true, .zoom = 9}};
    disperse_random random = {6};
    for (size_t i = 0; i < 10 * LENGTH(spaces); i++) {
        const double place[2] = {disperse_random_between(&random, -180, 180),
                                 disperse_random_between(&random, -85, 85)};
        disperse_clusters *clusters = NULL;
        assert_ok(disperse_clusters_create(2, 1, &spaces[i % LENGTH(spaces)], &clusters));
        for (size_t count = 0; count < 50; count++) {
            double mean[2];
            assert_ok(disperse_clusters_add(clusters, place, NULL));
            assert_ok(disperse_clusters_list(
                clusters, 0, NULL, NULL, &(disperse_clusters_found){.capacity = 1, .means = mean}));
            assert_memory_equal(mean, place, sizeof place);
        }
        disperse_clusters_destroy(clusters);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_event_matches_the_reference),
        cmocka_unit_test(a_batch_gives_what_single_calls_give),
        cmocka_unit_test(a_failed_allocation_changes_nothing),
        cmocka_unit_test(a_restored_handle_carries_on_alike),
        cmocka_unit_test(impossible_states_are_refused),
        cmocka_unit_test(stale_ids_are_caught_and_memory_follows_the_live_points),
        cmocka_unit_test(the_report_holds_against_the_optimum),
        cmocka_unit_test(the_map_wraps_and_has_edges),
        cmocka_unit_test(the_mean_of_a_pile_is_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
