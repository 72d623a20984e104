/* A known count and a known separation in continuous domains, margins, and normalized boxes. */
#include "disperse/schedule.h"
#include "place/runs.h"
#include "support/check.h"
#include "support/layouts.h"
#include "support/meter.h"

enum { ROOM = 3000, BOUNDARY_RULES = 4 };

static double points[3 * ROOM];
static const region square = {REGION_CUBE, 2, 1, 0};
static const region islands = {REGION_ISLANDS, 2, 1, 0};

/* For a known count when `separation` is 0. */
static disperse_status call(region shape, disperse_place_options options, size_t count,
                            double separation, disperse_report *report) {
    disperse_domain *domain = NULL;
    assert_ok(region_create(&shape, (disperse_allocator){0}, &domain));
    const disperse_status status =
        separation > 0
            ? disperse_place_fill(domain, separation, &options, count, points, NULL, report)
            : disperse_place_solve(domain, count, &options, points, NULL, report);
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        const placement run = {.shape = shape, .options = options, .points = points};
        assert_no_fault(report->count > 0 ? verify_layout(&run, separation, report) : NULL);
    }
    size_t capacity = 0;
    options.allocator = (disperse_allocator){0};
    if (status == DISPERSE_OK && separation > 0) {
        assert_ok(disperse_place_fill_capacity(domain, separation, &options, &capacity));
        assert_true(capacity >= report->count);
    }
    disperse_domain_destroy(domain);
    return status;
}

static disperse_report solve(region shape, disperse_place_options options, size_t count) {
    disperse_report report;
    assert_ok(call(shape, options, count, 0, &report));
    assert_int_equal(report.count, count);
    return report;
}

static disperse_report fill(region shape, disperse_place_options options, double separation) {
    disperse_report report;
    assert_ok(call(shape, options, ROOM, separation, &report));
    return report;
}

static disperse_place_options boundary_rule(size_t rule, double scale) {
    return (disperse_place_options){.no_boundary = rule == 1,
                                    .half_margin = rule == 2,
                                    .margin = rule == 3 ? 0.04 * scale : 0,
                                    .effort = 0.02};
}

/* Each answer is also a witness against the other calls' bounds. */
static void every_region_and_rule(void **state) {
    (void)state;
    disperse_random random = {1};
    for (size_t trial = 0; trial < 48; trial++) {
        const region shape = region_pick(disperse_random_bits(&random));
        disperse_place_options options = boundary_rule(trial % BOUNDARY_RULES, shape.scale);
        double existing[9];
        options.existing = existing;
        options.existing_count = trial % 3 == 0 ? 3 : 0;
        for (size_t i = 0; i < options.existing_count; i++) {
            region_draw(&shape, &random, existing + i * shape.dimension);
        }
        const size_t count = 2 + disperse_random_below(&random, 12);
        test_run run;
        run_start(&run, shape, options, count);
        run_add(&run, count);
        disperse_report online;
        assert_ok(disperse_place_report(run.verified.place, &online));
        run_finish(&run);

        const disperse_report offline = solve(shape, options, count);
        assert_at_least(offline.value, online.value);
        assert_at_least(online.bound + region_slack(&shape), offline.value);
        assert_at_least(fill(shape, options, offline.value).bound, (double)count);
    }
}

static void greedy_keeps_its_promise_within_margins(void **state) {
    (void)state;
    disperse_random random = {2};
    for (size_t rule = 2; rule < BOUNDARY_RULES; rule++) {
        test_run run;
        run_start(&run, islands, boundary_rule(rule, 1), 400);
        for (size_t i = 0; i < 400; i++) {
            run_add(&run, 1);
            assert_no_fault(verify_greedy_choice(&run.verified, 0.1, 100, &random));
        }
        run_finish(&run);
    }
}

static void known_optima_are_reached(void **state) {
    (void)state;
    for (size_t count = 2; count <= 13; count++) {
        const double free = layout_closest_pair(2, count, layout_in_square(count)) / 2;
        const double optima[] = {free / (1 + 2 * free), free, free / (1 + free), 0.92 * free};
        const size_t rule = count % BOUNDARY_RULES;
        disperse_place_options options = boundary_rule(rule, 1);
        options.effort = 1;
        assert_near(solve(square, options, count).value, optima[rule], 1e-5);
        assert_at_least(fill(square, options, optima[rule] * (1 - 1e-4)).value, (double)count);
    }
    const disperse_place_options free = {.no_boundary = true};
    assert_near(fill(square, free, 0.25).value, 25, 0);
    assert_near(fill((region){REGION_BALL, 2, 1, 0}, free, 0.5).value, 7, 0);
    assert_near(fill(square, (disperse_place_options){0}, 0.6).value, 0, 0);
    for (size_t rule = 0; rule < BOUNDARY_RULES; rule++) {
        solve((region){REGION_SLAB, 2, 1, 0}, boundary_rule(rule, 1), 1);
        assert_near(points[0], 0.5, 1e-12);
        assert_near(points[1], 0.15, 1e-12);
    }
}

/* Squeezing points in one at a time does not find this arrangement. */
static void a_separation_fits_as_many_as_a_count(void **state) {
    (void)state;
    const disperse_place_options options = {.no_boundary = true};
    assert_at_least(fill(square, options, solve(square, options, 60).value * (1 - 1e-3)).value, 60);
}

static void many_points_come_near_the_bound(void **state) {
    (void)state;
    const disperse_place_options options = {.half_margin = true, .effort = 0.05};
    assert_at_most(solve(islands, options, 2000).ratio, 1.08);
    assert_at_most(fill(islands, options, 0.02).ratio, 1.15);
    assert_at_most(solve((region){REGION_CUBE, 3, 1, 0}, options, 500).ratio, 1.06);
}

/* With whole numbers throughout, a sweep over the whole positions is optimal. */
static void lines_are_exact(void **state) {
    (void)state;
    disperse_random random = {3};
    for (size_t trial = 0; trial < 200; trial++) {
        const region shape = {trial % 2 ? REGION_CYCLE : REGION_CUBE, 1, 60, 0};
        const double existing[] = {0, (double)disperse_random_below(&random, 60),
                                   (double)disperse_random_below(&random, 60)};
        disperse_place_options options = boundary_rule(trial / 2 % 3, 1);
        options.existing = existing;
        options.existing_count = disperse_random_below(&random, 4);
        const double separation = 2 * (double)(1 + disperse_random_below(&random, 9));
        const placement run = {.shape = shape, .options = options, .points = points};
        size_t count = 0;
        for (int x = 0; x <= 60; x++) {
            points[count] = x;
            count += clearance_among(&run, points + count, count) >= separation - 1e-9;
        }
        const disperse_report report = fill(shape, options, separation);
        assert_int_equal(report.count, count);
        assert_near(report.bound, (double)count, 0);
        if (count > 1) {
            assert_at_least(solve(shape, options, count).value, separation - 1e-12);
            assert_at_most(solve(shape, options, count + 1).bound, separation - 1e-3);
        }
    }
}

static void more_effort_is_never_worse(void **state) {
    (void)state;
    double spacings[4];
    double counts[4];
    for (size_t i = 0; i < LENGTH(counts); i++) {
        const disperse_place_options options = {.no_boundary = true,
                                                .effort = 0.002 * pow(5, (double)i)};
        spacings[i] = solve(islands, options, 70).value;
        counts[i] = fill(islands, options, 0.08).value;
        assert_true(i == 0 || (spacings[i] >= spacings[i - 1] && counts[i] >= counts[i - 1]));
    }
    assert_true(spacings[3] > spacings[0] && counts[3] > counts[0]);
}

typedef struct watcher {
    double done, stop_at;
} watcher;

static bool watch(void *context, double done) {
    watcher *self = context;
    assert_true(done >= self->done && done <= 1);
    self->done = done;
    return done < self->stop_at;
}

static void cancelling_gives_the_best_so_far(void **state) {
    (void)state;
    for (size_t trial = 0; trial < 4; trial++) {
        watcher seen = {0, trial < 2 ? 0 : 0.5};
        const disperse_place_options options = {.effort = 0.1, .progress = {watch, &seen}};
        disperse_report report;
        assert_status(call(islands, options, 200, trial % 2 ? 0.07 : 0, &report),
                      DISPERSE_CANCELLED);
        assert_int_equal(report.count > 0, trial >= 2);
    }
}

static void every_allocation_fails_in_turn(void **state) {
    (void)state;
    const region shapes[] = {{REGION_BALL, 2, 1, 0}, {REGION_CYCLE, 1, 1, 0}};
    const double existing[] = {0.3, 0.4};
    for (size_t trial = 0; trial < 4; trial++) {
        disperse_status status = DISPERSE_NO_MEMORY;
        for (size_t request = 1; status != DISPERSE_OK; request++) {
            memory_meter meter = {.fail_at = request};
            const disperse_place_options options = {.existing = existing,
                                                    .existing_count = 1,
                                                    .allocator = meter_allocator(&meter),
                                                    .margin = 0.04,
                                                    .effort = 0.01};
            disperse_report report;
            points[0] = -1;
            status = call(shapes[trial / 2], options, 8, trial % 2 ? 0.4 : 0, &report);
            assert_status(status, meter_has_failed(&meter) ? DISPERSE_NO_MEMORY : DISPERSE_OK);
            assert_true(status == DISPERSE_OK || points[0] == -1);
            assert_int_equal(meter.live_bytes, 0);
        }
    }
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    /* The margin, the effort, and whether there is a half margin and no boundary. */
    const double bad[][4] = {{-1}, {NAN}, {0, -1}, {0, INFINITY}, {0, 0, 1, 1}, {0.1, 0, 1}};
    const disperse_place_options plain = {0};
    disperse_report report;
    for (size_t i = 0; i < LENGTH(bad); i++) {
        const disperse_place_options options = {.margin = bad[i][0],
                                                .effort = bad[i][1],
                                                .half_margin = bad[i][2] > 0,
                                                .no_boundary = bad[i][3] > 0};
        assert_status(call(square, options, 3, 0, &report), DISPERSE_BAD_ARGUMENT);
    }
    assert_status(call(islands, (disperse_place_options){.margin = 0.4}, 3, 0, &report),
                  DISPERSE_EMPTY_DOMAIN);
    assert_status(call(square, plain, SIZE_MAX, 0, &report), DISPERSE_COUNT_LIMIT);
    assert_status(call(square, plain, 3, 0.25, &report), DISPERSE_SHORT_BUFFER);
    assert_status(call(square, plain, ROOM, INFINITY, &report), DISPERSE_BAD_ARGUMENT);
    assert_status(call(square, plain, ROOM, 1e-5, &report), DISPERSE_COUNT_LIMIT);
    assert_near(report.value, 1.15e10, 0.3e10);
    assert_status(call((region){REGION_CUBE, 1, 1, 0}, plain, ROOM, 1e-9, &report),
                  DISPERSE_COUNT_LIMIT);
}

/* Its sides are too unlike for doubles to resolve them together. */
static void a_normalized_box_is_the_unit_square(void **state) {
    (void)state;
    const double low[] = {1e9, 1e-9};
    const double high[] = {3e9, 2e-9};
    const double stays[] = {0, 2, 1, 3};
    disperse_domain *box = NULL;
    assert_status(disperse_domain_create_box(2, low, high, NULL, &box), DISPERSE_PRECISION_LIMIT);
    assert_ok(disperse_domain_create_box(2, low, high,
                                         &(disperse_domain_options){.normalize = true}, &box));
    assert_near(disperse_domain_depth(box, (double[]){2e9, 1.25e-9}), 0.25, 1e-12);
    const double middle[] = {2e9, 1.5e-9};
    const disperse_place_options options = {.existing = middle, .existing_count = 1, .margin = 0.1};
    disperse_report report;
    assert_ok(disperse_place_solve(box, 4, &options, points, NULL, &report));
    assert_near(report.value, 0.4 * sqrt(2), 1e-9);
    disperse_place *place = NULL;
    assert_ok(disperse_place_create(box, &options, &place));
    assert_ok(disperse_place_add(place, NULL, points + 8));
    const disperse_schedule_options same = {.existing = middle, .existing_count = 1, .margin = 0.1};
    assert_ok(disperse_schedule_solve(box, 2, stays, &same, points + 10, NULL));
    for (size_t i = 0; i < 14; i++) {
        const double share = (points[i] - low[i % 2]) / (high[i % 2] - low[i % 2]);
        assert_near(fabs(share - 0.5), 0.37, 0.03 + 1e-12);
    }
    disperse_place_destroy(place);
    disperse_domain_destroy(box);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_region_and_rule),
                                       cmocka_unit_test(greedy_keeps_its_promise_within_margins),
                                       cmocka_unit_test(known_optima_are_reached),
                                       cmocka_unit_test(a_separation_fits_as_many_as_a_count),
                                       cmocka_unit_test(many_points_come_near_the_bound),
                                       cmocka_unit_test(lines_are_exact),
                                       cmocka_unit_test(more_effort_is_never_worse),
                                       cmocka_unit_test(cancelling_gives_the_best_so_far),
                                       cmocka_unit_test(every_allocation_fails_in_turn),
                                       cmocka_unit_test(bad_requests_are_refused),
                                       cmocka_unit_test(a_normalized_box_is_the_unit_square)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
