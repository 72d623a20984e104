/* Domains and existing points that are ordinary to a user and hard on a search. */
#include "domain/domain.h"
#include "place/runs.h"
#include "support/check.h"
#include "support/meter.h"

enum { POINTS = 40 };

/* Places the points, checks them against the domain's own depth, and destroys the domain. */
static disperse_report fill(disperse_domain *domain, disperse_place_options options) {
    const region space = {REGION_CUBE, disperse_domain_dimension(domain), 1, 0};
    double points[POINTS * 4];
    disperse_place *place = NULL;
    assert_ok(disperse_place_create(domain, &options, &place));
    assert_ok(disperse_place_add_many(place, POINTS, NULL, points, NULL));
    double least = INFINITY;
    for (size_t i = 0; i < POINTS; i++) {
        const double *point = points + i * space.dimension;
        const double depth = disperse_domain_depth(domain, point);
        assert_at_least(depth, 0);
        least = region_nearest(&space, point, i, points,
                               options.no_boundary ? least : fmin(least, depth));
    }
    disperse_report report;
    assert_ok(disperse_place_report(place, &report));
    assert_near(report.value, least, 1e-12 * least);
    assert_false(report.ratio > report.guarantee);
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
    return report;
}

static disperse_domain *quadrilaterals(const double *vertices, size_t count) {
    disperse_domain *domain = NULL;
    const disperse_polygon polygon = {vertices, (size_t[]){4, 4}, count, NULL, 0};
    assert_ok(disperse_domain_create_polygon(&polygon, NULL, &domain));
    return domain;
}

static void points_keep_to_the_middle_of_a_diagonal_corridor(void **state) {
    (void)state;
    const double corridor[] = {0, 0, 40000, 30000, 39997, 30004, -3, 4};
    disperse_report report = fill(quadrilaterals(corridor, 1), (disperse_place_options){0});
    assert_near(report.guarantee, 2 / 0.9, 1e-12);
    assert_at_least(report.value, 0.9 * 2.5);
    assert_at_least(report.bound, 2.5);
    report = fill(quadrilaterals(corridor, 1),
                  (disperse_place_options){.algorithm = DISPERSE_PLACE_SAMPLE});
    assert_at_least(report.value, 2);
}

static void a_thin_region_is_used_from_end_to_end(void **state) {
    (void)state;
    const double lane[] = {0, 0, 800, 600, 798.8, 601.6, -1.2, 1.6};
    for (size_t i = 0; i < 6; i++) {
        disperse_domain *domain = i / 2 == 0 ? quadrilaterals(lane, 1) : NULL;
        if (!domain) {
            assert_ok(disperse_domain_create_box(1 + i / 2, (double[3]){0}, (double[]){1000, 2, 3},
                                                 NULL, &domain));
        }
        const region space = {REGION_CUBE, disperse_domain_dimension(domain), 1, 0};
        double points[POINTS * 3];
        disperse_place *place = NULL;
        assert_ok(
            disperse_place_create(domain, &(disperse_place_options){.half_margin = i % 2}, &place));
        for (size_t n = 0; n < POINTS; n++) {
            double *point = points + n * space.dimension;
            assert_ok(disperse_place_add(place, NULL, point));
            assert_at_least(disperse_domain_depth(domain, point), 0.9);
            assert_at_least(region_nearest(&space, point, n, points, INFINITY),
                            400 / (double)(n + 1));
        }
        disperse_place_destroy(place);
        disperse_domain_destroy(domain);
    }
}

static void far_islands_are_found_and_bounded_by_their_area(void **state) {
    (void)state;
    const double islands[] = {0,   0,   1,       0,   1,       1,       0,   1,
                              3e6, 4e6, 3e6 + 1, 4e6, 3e6 + 1, 4e6 + 1, 3e6, 4e6 + 1};
    for (int i = 0; i < 4; i++) {
        const disperse_place_options options = {
            .algorithm = i / 2 ? DISPERSE_PLACE_SAMPLE : DISPERSE_PLACE_AUTO, .no_boundary = i % 2};
        const disperse_report report = fill(quadrilaterals(islands, 2), options);
        /* Twenty points fit this far apart in each square. */
        const double possible = options.no_boundary ? 0.2866 : 0.1821;
        assert_at_least(report.bound, possible);
        assert_at_most(report.bound, 3 * possible);
        assert_at_least(report.value, 0.45 * possible);
    }
}

static void a_tilted_plate_is_filled_along_its_middle(void **state) {
    (void)state;
    static const double normals[4][4] = {
        {1, 1, 1, 1}, {1, -1, 1, -1}, {1, 1, -1, -1}, {1, -1, -1, 1}};
    double rows[8][5];
    for (size_t row = 0; row < 8; row++) {
        for (size_t axis = 0; axis < 4; axis++) {
            rows[row][axis] = normals[row / 2][axis] * (row % 2 ? 0.5 : -0.5);
        }
        rows[row][4] = row < 2 ? 1 : 1e4;
    }
    disperse_domain *domain = NULL;
    assert_ok(disperse_domain_create_halfspaces(4, 8, rows[0], NULL, &domain));
    const disperse_report report = fill(domain, (disperse_place_options){.epsilon = 0.1});
    assert_at_least(report.value, 0.9);
    assert_near(report.bound, 1.0005, 0.0005);
}

/* A ball whose depth is said to be costly, so that the budgets run out in no time. */
static disperse_domain *costly_ball(size_t dimension, size_t cost) {
    disperse_domain *domain = NULL;
    assert_ok(disperse_domain_create_ball(dimension, (double[6]){0}, 1, NULL, &domain));
    domain->depth_cost = cost;
    return domain;
}

static void a_slow_search_gives_up_only_what_was_left_open(void **state) {
    (void)state;
    disperse_report report = fill(costly_ball(4, 50000), (disperse_place_options){0});
    assert_string_equal(report.algorithm, "greedy");
    assert_at_least(report.guarantee, 2 / 0.76);
    report = fill(costly_ball(4, 100000000),
                  (disperse_place_options){.algorithm = DISPERSE_PLACE_GREEDY});
    assert_near(report.guarantee, 2 / (1 - 0.55), 1e-12);
    report = fill(costly_ball(4, 100000000), (disperse_place_options){0});
    assert_string_equal(report.algorithm, "sample");
    assert_true(isnan(report.guarantee));
    assert_at_most(report.ratio, 2.5);

    disperse_domain *domain = costly_ball(4, 100000000);
    disperse_place *place = NULL;
    assert_ok(disperse_place_create(domain, &(disperse_place_options){.epsilon = 0.01}, &place));
    assert_status(disperse_place_add_many(place, POINTS, NULL, NULL, NULL), DISPERSE_WORK_LIMIT);
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
}

static bool same_number(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

/* Adds a point, and checks that a failure leaves the report alone. */
static disperse_status add_or_keep_report(disperse_place *place, double *point) {
    disperse_report before;
    disperse_report after;
    assert_ok(disperse_place_report(place, &before));
    const disperse_status status = disperse_place_add(place, NULL, point);
    assert_ok(disperse_place_report(place, &after));
    if (status != DISPERSE_OK) {
        assert_string_equal(after.algorithm, before.algorithm);
        assert_int_equal(after.count, before.count);
        assert_true(same_number(after.value, before.value));
        assert_true(same_number(after.bound, before.bound));
        assert_true(same_number(after.guarantee, before.guarantee));
    }
    return status;
}

static void running_out_of_work_leaves_the_report_alone(void **state) {
    (void)state;
    /* Among existing points, an arrival needs many searches. */
    double existing[6 * 500];
    disperse_random random = {1};
    for (size_t i = 0; i < LENGTH(existing); i++) {
        existing[i] = disperse_random_between(&random, -0.5, 0.5);
    }
    const disperse_place_options options = {.algorithm = DISPERSE_PLACE_GREEDY,
                                            .existing = existing,
                                            .existing_count = LENGTH(existing) / 6};
    disperse_domain *domain = costly_ball(6, 1000000);
    disperse_place *place = NULL;
    assert_ok(disperse_place_create(domain, &options, &place));
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < POINTS && status == DISPERSE_OK; i++) {
        status = add_or_keep_report(place, NULL);
    }
    assert_status(status, DISPERSE_WORK_LIMIT);
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
}

/* The first run is undisturbed, and each later one has another request fail. */
static void running_out_of_memory_while_loosening_changes_nothing(void **state) {
    (void)state;
    enum { COUNT = 12 };
    static const size_t costs[] = {50000, 1000000, 100000000};
    for (size_t i = 0; i < LENGTH(costs); i++) {
        disperse_domain *domain = costly_ball(4, costs[i]);
        double points[2][COUNT][4];
        memory_meter meter = {0};
        for (size_t failing = 0; failing < 2 || meter_has_failed(&meter); failing++) {
            meter = (memory_meter){0};
            const disperse_place_options options = {.allocator = meter_allocator(&meter)};
            disperse_place *place = NULL;
            assert_ok(disperse_place_create(domain, &options, &place));
            meter.fail_at = failing > 0 ? meter.requests + failing : 0;
            for (size_t done = 0; done < COUNT; done++) {
                if (add_or_keep_report(place, points[failing > 0][done]) != DISPERSE_OK) {
                    assert_ok(disperse_place_add(place, NULL, points[failing > 0][done]));
                }
            }
            assert_memory_equal(points[failing > 0], points[0], sizeof *points);
            disperse_place_destroy(place);
        }
        disperse_domain_destroy(domain);
    }
}

/* More existing points than a cell will list: a cloud, one spot, and a track with tiny steps. */
static void crowds_of_existing_points_hide_no_gap(void **state) {
    (void)state;
    enum { CROWD = 1500 };
    static const region shapes[] = {
        {REGION_CYCLE, 1, 1, 0}, {REGION_CUBE, 2, 1, 0}, {REGION_BALL, 3, 1, 0}};
    static double existing[3 * CROWD];
    disperse_random random = {1};
    for (size_t trial = 0; trial < 3 * LENGTH(shapes); trial++) {
        const region shape = shapes[trial / 3];
        for (size_t i = 0; i < CROWD * shape.dimension; i++) {
            const size_t index = i / shape.dimension;
            const double track = 0.4 + 3e-8 * (double)(index * (1 + i % shape.dimension));
            existing[i] = trial % 3 == 0   ? disperse_random_unit(&random)
                          : trial % 3 == 1 ? 0.3
                                           : track + 1e-12 * disperse_random_unit(&random);
        }
        const size_t count = shape.dimension == 2 ? 300 : 12;
        const disperse_place_options options = {
            .no_boundary = trial % 2, .existing = existing, .existing_count = CROWD};
        test_run run;
        run_start(&run, shape, options, count);
        for (size_t part = 0; part < 4; part++) {
            assert_at_most(run_add(&run, count / 4), 2 / 0.9);
            assert_no_fault(verify_greedy_choice(&run.verified, 0.1, 150, &random));
        }
        run_finish(&run);
    }
}

static void existing_points_wrap_exactly_round_a_cycle(void **state) {
    (void)state;
    const double existing[] = {1e22, -3e17};
    test_run run;
    run_start(&run, (region){REGION_CYCLE, 1, 360, 0},
              (disperse_place_options){.existing = existing, .existing_count = 2}, 20);
    assert_at_most(run_add(&run, 20), 2 / 0.9);
    run_finish(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_keep_to_the_middle_of_a_diagonal_corridor),
        cmocka_unit_test(a_thin_region_is_used_from_end_to_end),
        cmocka_unit_test(far_islands_are_found_and_bounded_by_their_area),
        cmocka_unit_test(a_tilted_plate_is_filled_along_its_middle),
        cmocka_unit_test(a_slow_search_gives_up_only_what_was_left_open),
        cmocka_unit_test(running_out_of_work_leaves_the_report_alone),
        cmocka_unit_test(running_out_of_memory_while_loosening_changes_nothing),
        cmocka_unit_test(crowds_of_existing_points_hide_no_gap),
        cmocka_unit_test(existing_points_wrap_exactly_round_a_cycle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
