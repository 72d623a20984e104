/* Ids, departures, batches, refusals and memory. */
#include "place/runs.h"
#include "support/check.h"
#include "support/meter.h"

static const region unit_square = {REGION_CUBE, 2, 1, 0};

static void the_earliest_vacant_position_is_taken_first(void **state) {
    (void)state;
    test_run run;
    run_start(&run, unit_square, (disperse_place_options){0}, 1);
    disperse_place *place = run.verified.place;
    disperse_id ids[4];
    double points[4][2];
    assert_ok(disperse_place_add_many(place, 4, ids, points[0], NULL));
    disperse_report before;
    assert_ok(disperse_place_report(place, &before));
    assert_ok(disperse_place_remove(place, ids[0]));
    assert_ok(disperse_place_remove(place, ids[2]));

    disperse_id listed[2];
    double found[2][2];
    assert_int_equal(disperse_place_count(place), 2);
    assert_status(disperse_place_list(place, 1, listed, found[0]), DISPERSE_SHORT_BUFFER);
    assert_ok(disperse_place_list(place, 2, listed, found[0]));
    assert_true(listed[0] == ids[1] && listed[1] == ids[3]);
    assert_memory_equal(found[1], points[3], sizeof *points);

    assert_ok(disperse_place_add(place, &listed[0], NULL));
    assert_ok(disperse_place_get(place, listed[0], found[0]));
    assert_memory_equal(found[0], points[0], sizeof *points);
    assert_status(disperse_place_remove(place, ids[0]), DISPERSE_UNKNOWN_ID);
    assert_status(disperse_place_get(place, ids[2], found[0]), DISPERSE_UNKNOWN_ID);
    assert_status(disperse_place_remove(place, 0), DISPERSE_UNKNOWN_ID);

    disperse_report after;
    assert_ok(disperse_place_report(place, &after));
    assert_true(after.value == before.value && after.bound == before.bound && after.count == 5);
    run_finish(&run);
}

static void memory_follows_the_peak_and_starts_small(void **state) {
    (void)state;
    for (int greedy = 0; greedy < 2; greedy++) {
        memory_meter meter = {0};
        const disperse_place_options options = {.algorithm = greedy ? DISPERSE_PLACE_GREEDY
                                                                    : DISPERSE_PLACE_AUTO,
                                                .allocator = meter_allocator(&meter)};
        test_run run;
        run_start(&run, unit_square, options, 10);
        run_add(&run, 10);
        for (int i = 0; i < 20000; i++) {
            disperse_id id = 0;
            assert_ok(disperse_place_add(run.verified.place, &id, NULL));
            assert_ok(disperse_place_remove(run.verified.place, id));
        }
        assert_in_range(meter.peak_bytes, 1, 16384);
        run_finish(&run);
    }
}

static void bad_options_are_named(void **state) {
    (void)state;
    const double not_finite[2] = {0, NAN};
    const struct {
        region shape;
        disperse_place_options options;
        disperse_status status;
    } cases[] = {
        {unit_square, {.algorithm = DISPERSE_PLACE_LOG}, DISPERSE_WRONG_ALGORITHM},
        {unit_square,
         {.algorithm = DISPERSE_PLACE_GRID, .no_boundary = true},
         DISPERSE_WRONG_ALGORITHM},
        {{REGION_SLAB, 2, 1, 0}, {.algorithm = DISPERSE_PLACE_DRIFT}, DISPERSE_WRONG_ALGORITHM},
        {{REGION_CUBE, 1, 1, 0},
         {.algorithm = DISPERSE_PLACE_HARMONIC, .existing = not_finite, .existing_count = 1},
         DISPERSE_WRONG_ALGORITHM},
        {unit_square, {.algorithm = (disperse_place_algorithm)8}, DISPERSE_BAD_ARGUMENT},
        {unit_square, {.epsilon = 1}, DISPERSE_BAD_ARGUMENT},
        {unit_square, {.epsilon = NAN}, DISPERSE_BAD_ARGUMENT},
        {unit_square, {.existing_count = 1}, DISPERSE_BAD_ARGUMENT},
        {unit_square, {.existing = not_finite, .existing_count = 1}, DISPERSE_NOT_FINITE},
        {{REGION_CUBE, 30, 1, 0}, {.algorithm = DISPERSE_PLACE_GREEDY}, DISPERSE_WORK_LIMIT},
        {{REGION_CUBE, 3, 1, 0}, {.epsilon = 1e-5}, DISPERSE_WORK_LIMIT}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        disperse_domain *domain = NULL;
        disperse_place *place = NULL;
        assert_ok(region_create(&cases[i].shape, (disperse_allocator){0}, &domain));
        assert_status(disperse_place_create(domain, &cases[i].options, &place), cases[i].status);
        assert_null(place);
        disperse_domain_destroy(domain);
    }
}

static void a_handle_stays_usable_when_precision_runs_out(void **state) {
    (void)state;
    static const struct {
        region shape;
        disperse_place_algorithm algorithm;
    } cases[] = {{{REGION_CUBE, 1, 0.01, 1e9}, DISPERSE_PLACE_LOG},
                 {{REGION_CUBE, 2, 0.002, 1e9}, DISPERSE_PLACE_GRID},
                 {{REGION_CUBE, 2, 0.002, 1e9}, DISPERSE_PLACE_DRIFT},
                 {{REGION_BALL, 2, 0.005, 1e9}, DISPERSE_PLACE_GREEDY},
                 {{REGION_BALL, 2, 0.04, 1e9}, DISPERSE_PLACE_GREEDY}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        test_run run;
        run_start(&run, cases[i].shape, (disperse_place_options){.algorithm = cases[i].algorithm},
                  1);
        disperse_place *place = run.verified.place;
        disperse_id first = 0;
        size_t added = 0;
        assert_ok(disperse_place_add(place, &first, NULL));
        assert_status(disperse_place_add_many(place, 100000, NULL, NULL, &added),
                      DISPERSE_PRECISION_LIMIT);
        assert_int_equal(disperse_place_count(place), added + 1);
        assert_ok(disperse_place_remove(place, first));
        assert_ok(disperse_place_add(place, NULL, NULL));
        assert_status(disperse_place_add(place, NULL, NULL), DISPERSE_PRECISION_LIMIT);
        run_finish(&run);
    }
}

static bool until_half_done(void *context, double done) {
    (void)context;
    return done < 0.5;
}

static void a_cancelled_batch_keeps_its_points(void **state) {
    (void)state;
    test_run run;
    run_start(&run, unit_square, (disperse_place_options){.progress.update = until_half_done}, 1);
    size_t added = 0;
    assert_status(disperse_place_add_many(run.verified.place, 4000, NULL, NULL, &added),
                  DISPERSE_CANCELLED);
    assert_in_range(added, 2000, 2500);
    assert_int_equal(disperse_place_count(run.verified.place), added);
    run_finish(&run);
}

/* Fails request 1, then request 2 of a fresh handle, and so on. Repeating the failed call must give
 * the points of the undisturbed batch. */
static void fail_each_request(const test_run *expected) {
    const size_t dimension = expected->verified.shape.dimension;
    memory_meter meter = {0};
    do {
        meter = (memory_meter){.fail_at = meter.fail_at + 1};
        disperse_place_options options = expected->verified.options;
        options.allocator = meter_allocator(&meter);
        disperse_place *place = NULL;
        if (disperse_place_create(expected->domain, &options, &place) == DISPERSE_NO_MEMORY) {
            assert_ok(disperse_place_create(expected->domain, &options, &place));
        }
        for (size_t done = 0; done < expected->verified.count; done++) {
            double point[DISPERSE_DOMAIN_MAX_DIMENSION];
            if (disperse_place_add(place, NULL, point) == DISPERSE_NO_MEMORY) {
                assert_int_equal(disperse_place_count(place), done);
                assert_ok(disperse_place_add(place, NULL, point));
            }
            assert_memory_equal(point, expected->verified.points + dimension * done,
                                dimension * sizeof *point);
        }
        disperse_place_destroy(place);
        assert_int_equal(meter.live_bytes, 0);
    } while (meter_has_failed(&meter));
    assert_true(meter.fail_at > 5);
}

static void a_failed_allocation_changes_nothing(void **state) {
    (void)state;
    const double existing[] = {0.5, 0.5, 0.1, 0.7};
    const struct {
        region shape;
        size_t count;
        disperse_place_options options;
    } cases[] = {{{REGION_CYCLE, 1, 1, 0}, 50, {0}},
                 {{REGION_CYCLE, 1, 1, 0}, 50, {.existing = existing, .existing_count = 3}},
                 {unit_square, 50, {.algorithm = DISPERSE_PLACE_GRID}},
                 {unit_square, 4300, {0}},
                 {unit_square, 50, {.algorithm = DISPERSE_PLACE_SAMPLE}},
                 {{REGION_CUBE, 9, 1, 0}, 1100, {.algorithm = DISPERSE_PLACE_COSETS}},
                 {unit_square, 400, {.existing = existing, .existing_count = 2}},
                 {{REGION_SHELL, 3, 1, 0}, 8, {.epsilon = 0.3, .no_boundary = true}}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        test_run expected;
        run_start(&expected, cases[i].shape, cases[i].options, cases[i].count);
        run_add_unverified(&expected, cases[i].count);
        fail_each_request(&expected);
        run_finish(&expected);
    }
}

static void a_failed_removal_keeps_the_point(void **state) {
    (void)state;
    memory_meter meter = {0};
    test_run run;
    run_start(&run, unit_square, (disperse_place_options){.allocator = meter_allocator(&meter)}, 1);
    disperse_id id = 0;
    assert_ok(disperse_place_add(run.verified.place, &id, NULL));
    meter.fail_at = meter.requests + 1;
    assert_status(disperse_place_remove(run.verified.place, id), DISPERSE_NO_MEMORY);
    assert_ok(disperse_place_remove(run.verified.place, id));
    run_finish(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_earliest_vacant_position_is_taken_first),
        cmocka_unit_test(memory_follows_the_peak_and_starts_small),
        cmocka_unit_test(bad_options_are_named),
        cmocka_unit_test(a_handle_stays_usable_when_precision_runs_out),
        cmocka_unit_test(a_cancelled_batch_keeps_its_points),
        cmocka_unit_test(a_failed_allocation_changes_nothing),
        cmocka_unit_test(a_failed_removal_keeps_the_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
