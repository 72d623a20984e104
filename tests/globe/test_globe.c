/* Domains, place, schedule and spread in longitudes and latitudes. */
#include "core/random.h"
#include "disperse/schedule.h"
#include "globe/verify.h"
#include "support/check.h"
#include "support/meter.h"

#define assert_sound(fault) assert_string_equal(said(fault), "")

static const char *said(const char *fault) {
    return fault ? fault : "";
}

static const disperse_domain_options geo = {.geo = true};
static const region whole = {1, {0, 0}, 3e7};
static const region regions[] = {
    {4, {-180, -90, 180, -90, 180, 90, -180, 90}, 0},
    {4, {170, -20, 195, -20, 195, 5, 170, 5}, 0},
    {4, {-180, 60, 180, 60, 180, 90, -180, 90}, 0},
    {4, {-150, -70, 150, -70, 150, 80, -150, 80}, 0},
    {5, {5, 58, 30, 60, 18, 63, 28, 71, 10, 66}, 0},
    {3, {20, 70, 80, 70, 50, 90}, 0},
    {4, {179.9997, 52, 180.0004, 52, 180.0004, 52.00045, 179.9997, 52.00045}, 0},
    {1, {-179, -89.9999}, 50},
    {1, {40, 10}, 1.6e7}};

enum { VARIANTS = 4 }; /* of the options */

static double points[2 * MOST_POINTS];

static disperse_domain *make(const region *shape) {
    disperse_domain *domain = NULL;
    assert_ok(region_create(shape, (disperse_allocator){0}, &domain));
    return domain;
}

static disperse_report place_online(const disperse_domain *domain,
                                    const disperse_place_options *options, size_t count) {
    disperse_place *place = NULL;
    disperse_report report;
    assert_ok(disperse_place_create(domain, options, &place));
    assert_ok(disperse_place_add_many(place, count, NULL, points, NULL));
    assert_ok(disperse_place_report(place, &report));
    disperse_place_destroy(place);
    return report;
}

static void greedy_keeps_its_guarantee_in_metres(void **state) {
    (void)state;
    for (size_t i = 0; i < LENGTH(regions); i++) {
        disperse_domain *domain = make(&regions[i]);
        const double room = fmin(place_online(domain, NULL, 2).value, 1e6);
        const double existing[] = {points[0], points[1], 0, -90};
        const disperse_place_options *const cases[VARIANTS] = {
            &(disperse_place_options){.epsilon = 0.1},
            &(disperse_place_options){.epsilon = 0.1, .no_boundary = true},
            &(disperse_place_options){
                .epsilon = 0.1, .half_margin = true, .existing = existing, .existing_count = 2},
            &(disperse_place_options){.epsilon = 0.1, .margin = room / 2}};
        for (size_t k = 0; k < VARIANTS; k++) {
            const size_t count = k == i % VARIANTS ? MOST_POINTS : 20;
            const disperse_report report = place_online(domain, cases[k], count);
            assert_sound(verify_greedy(&regions[i], cases[k], count, points, &report));
        }
        const disperse_place_options sample = {.algorithm = DISPERSE_PLACE_SAMPLE};
        const disperse_report report = place_online(domain, &sample, 20);
        assert_sound(verify_layout(&regions[i], &sample, 20, points, &report));
        disperse_domain_destroy(domain);
    }
}

static void depths_are_metres_to_the_true_edges(void **state) {
    (void)state;
    for (size_t i = 1; i < LENGTH(regions); i++) {
        disperse_domain *domain = make(&regions[i]);
        for (int k = 0; k < 200; k++) {
            const double point[] = {fmod(k * 137.508, 360) - 180, 89.9 - k * k * 0.0045};
            assert_near(disperse_domain_depth(domain, point), region_depth(&regions[i], point),
                        1e-3);
        }
        disperse_domain_destroy(domain);
    }
}

static void layouts_are_valid_and_bounds_hold_for_them(void **state) {
    (void)state;
    for (size_t i = 0; i < LENGTH(regions); i++) {
        disperse_domain *domain = make(&regions[i]);
        const disperse_place_options options = {
            .effort = 0.02, .no_boundary = i % 3 == 1, .half_margin = i % 3 == 2};
        disperse_report report;
        assert_ok(disperse_place_solve(domain, 9, &options, points, NULL, &report));
        assert_sound(verify_layout(&regions[i], &options, 9, points, &report));
        const double separation = report.value;
        assert_ok(
            disperse_place_fill(domain, separation, &options, MOST_POINTS, points, NULL, &report));
        assert_at_least(report.bound, 9);
        assert_at_least(report.value, 7);
        for (size_t a = 0; a < report.count; a++) {
            assert_at_least(region_depth(&regions[i], points + 2 * a), -1e-5);
            for (size_t b = 0; b < a; b++) {
                assert_at_least(metres_apart(points + 2 * a, points + 2 * b), separation - 1e-4);
            }
        }
        disperse_domain_destroy(domain);
    }
}

/* The belt's width all but caps the separation, so the online sequence soon falls short of it. */
static void a_belt_is_filled_all_the_way_round(void **state) {
    (void)state;
    disperse_domain *domain = make(&(region){4, {-180, -5, 180, -5, 180, 5, -180, 5}, 0});
    disperse_report report;
    assert_ok(disperse_place_fill(domain, 555000, NULL, MOST_POINTS, points, NULL, &report));
    assert_at_least(report.value, 70);
    disperse_domain_destroy(domain);
}

static void tammes_optima_are_reached_and_never_ruled_out(void **state) {
    (void)state;
    const double optima[][2] = {{2, 180},        {3, 120},         {4, 109.4712206}, {6, 90},
                                {7, 77.8695421}, {12, 63.4349488}, {24, 43.6907671}};
    disperse_domain *domain = make(&whole);
    for (size_t i = 0; i < LENGTH(optima); i++) {
        disperse_report report;
        assert_ok(disperse_place_solve(domain, (size_t)optima[i][0],
                                       &(disperse_place_options){.effort = 0.2}, points, NULL,
                                       &report));
        assert_near(report.value / DEGREE, optima[i][1], 1e-3);
        assert_at_least(report.bound / DEGREE, optima[i][1]);
        assert_at_most(report.ratio, optima[i][0] == 7 || optima[i][0] == 24 ? 1.07 : 1.0001);
    }
    disperse_domain_destroy(domain);
}

static double depth_in(const disperse_polygon *polygon, double longitude, double latitude) {
    disperse_domain *domain = NULL;
    assert_ok(disperse_domain_create_polygon(polygon, &geo, &domain));
    const double depth = disperse_domain_depth(domain, (double[]){longitude, latitude});
    disperse_domain_destroy(domain);
    return depth / DEGREE;
}

static void cuts_steps_and_poles_are_not_boundary(void **state) {
    (void)state;
    const double cut[] = {175, -5, 180, -5, 180, 5, 175, 5, -180, -5, -175, -5, -175, 5, -180, 5};
    const double stepped[] = {175,  -5, 179,  -5, -179, -5, -175, -5,
                              -175, 5,  -179, 5,  179,  5,  175,  5};
    const double round_pole[] = {-179, -70,     0, -70,     179, -70,
                                 -179, -89.999, 0, -89.999, 179, -89.999};
    const size_t sizes[] = {4, 4, 8, 3, 3};
    assert_near(depth_in(&(disperse_polygon){cut, sizes, 2, (size_t[]){1, 1}, 2}, 180, 0), 5, 1e-9);
    assert_near(depth_in(&(disperse_polygon){cut, sizes, 1, NULL, 0}, 179, 0), 1, 1e-9);
    assert_near(depth_in(&(disperse_polygon){cut + 8, sizes, 1, NULL, 0}, 179, 0), -1, 1e-9);
    assert_near(depth_in(&(disperse_polygon){stepped, sizes + 2, 1, NULL, 0}, -180, 0), 5, 1e-9);
    assert_near(depth_in(&(disperse_polygon){round_pole, sizes + 3, 2, NULL, 0}, 9, -90), 20, 1e-9);
}

/* The nearest point of the coast is a corner, and the pole is on the outline as drawn. */
static void a_pole_is_as_deep_at_every_longitude(void **state) {
    (void)state;
    const double ring[] = {-180, -71.3, -100.3, -66.1, -31.7, -78.9, 55.1,
                           -65,  180,   -71.3,  180,   -90,   -180,  -90};
    const disperse_polygon polygon = {ring, (size_t[]){LENGTH(ring) / 2}, 1, NULL, 0};
    for (int longitude = -180; longitude <= 180; longitude += 3) {
        assert_near(depth_in(&polygon, longitude, -90), 11.1, 1e-9);
    }
}

static void a_region_turned_about_the_axis_does_as_well(void **state) {
    (void)state;
    double first = NAN;
    for (int turn = 0; turn < 4; turn++) {
        region turned = regions[4];
        for (size_t i = 0; i < turned.count; i++) {
            turned.corners[2 * i] += 81.7 * turn;
        }
        disperse_domain *domain = make(&turned);
        const double value = place_online(domain, NULL, 300).value;
        first = turn == 0 ? value : first;
        assert_near(value / first, 1, 0.03);
        disperse_domain_destroy(domain);
    }
}

static void a_schedule_integrates_metres(void **state) {
    (void)state;
    disperse_domain *domain = make(&regions[1]);
    disperse_report report;
    assert_ok(disperse_schedule_solve(domain, 3, (double[]){0, 2, 0, 1, 1, 2},
                                      &(disperse_schedule_options){.no_boundary = true}, points,
                                      &report));
    assert_near(report.value, metres_apart(points, points + 2) + metres_apart(points, points + 4),
                1e-3);
    assert_at_least(report.value,
                    0.98 * 2 * metres_apart(regions[1].corners, regions[1].corners + 4));
    disperse_domain_destroy(domain);
}

static const double centres[] = {179.99, 0,  -179.99, 0,  0,  90, 90, 89.99,
                                 5,      90, 12,      42, 12, 42, 3,  4};
static const double radii[] = {1e3, 1e3, 0, 4e3, 4e3, 3e3, 3e3, 1e3};

static void spreading_keeps_metres(void **state) {
    (void)state;
    const disperse_spread_options *const cases[VARIANTS] = {
        &(disperse_spread_options){.geo = true},
        &(disperse_spread_options){.geo = true, .separation = 3000, .effort = 2},
        &(disperse_spread_options){.geo = true, .separation = 5000},
        &(disperse_spread_options){.geo = true, .circles = radii, .gap = 10}};
    for (size_t i = 0; i < VARIANTS; i++) {
        const double *limits = cases[i]->circles ? NULL : radii;
        disperse_report report;
        assert_status(
            disperse_spread_solve(LENGTH(radii), centres, limits, cases[i], points, &report),
            i == 2 ? DISPERSE_NOT_REACHED : DISPERSE_OK);
        assert_sound(verify_spread(LENGTH(radii), centres, limits, cases[i], points, &report));
        assert_at_least(report.value, i == 3 ? 1 : i == 1 ? 3000 : 3980);
    }
    disperse_domain *domain = make(&(region){1, {180, 0}, 3000});
    const disperse_spread_options inside = {.geo = true, .circles = radii, .domain = domain};
    assert_ok(disperse_spread_solve(2, (double[]){179.99, 0, 179, 0}, NULL, &inside, points, NULL));
    assert_at_least(metres_apart(points, points + 2), 2000);
    assert_at_most(metres_apart(points + 2, (double[]){180, 0}), 2000);
    assert_status(
        disperse_spread_solve(2, (double[]){180, 0, 179, 0}, radii, &inside, points, NULL),
        DISPERSE_NO_ROOM);
    disperse_domain_destroy(domain);
}

static void a_pile_opens(void **state) {
    (void)state;
    double pile[2 * MOST_POINTS] = {0};
    const disperse_spread_options options = {.geo = true, .separation = 100};
    disperse_report report;
    assert_ok(disperse_spread_solve(MOST_POINTS, pile, NULL, &options, points, &report));
    assert_sound(verify_spread(MOST_POINTS, pile, NULL, &options, points, &report));
    assert_at_most(report.displacement, 42 * sqrt(MOST_POINTS)); /* a lattice needs 37 */
    assert_at_least(report.displacement_bound, 0.9 * report.displacement);
}

/* Pushing alone leaves a crowd this dense a hair short. */
static void a_dense_crowd_reaches_its_separation(void **state) {
    (void)state;
    enum { COUNT = 1000 };
    static double crowd[2 * COUNT];
    static double parted[2 * COUNT];
    disperse_random random = {1};
    for (size_t i = 0; i < LENGTH(crowd); i++) {
        crowd[i] = 45 + 0.005 * disperse_random_unit(&random);
    }
    const disperse_spread_options options = {.geo = true, .separation = 100, .effort = 0.01};
    disperse_report report;
    assert_ok(disperse_spread_solve(COUNT, crowd, NULL, &options, parted, &report));
    assert_sound(verify_spread(COUNT, crowd, NULL, &options, parted, &report));
}

/* Their centres are a quarter turn apart: far enough along the globe, but not through it. */
static void vast_circles_are_judged_by_arcs(void **state) {
    (void)state;
    const double apart[] = {0, 0, 90, 0};
    const double sizes[] = {5e6, 5e6};
    disperse_report report;
    assert_ok(disperse_spread_solve(2, apart, NULL,
                                    &(disperse_spread_options){.geo = true, .circles = sizes},
                                    points, &report));
    assert_memory_equal(points, apart, sizeof apart);
    assert_near(report.value, metres_apart(apart, apart + 2) / 1e7, 1e-12);
}

static void symbols_enter_every_region(void **state) {
    (void)state;
    enum { COUNT = 6 };
    disperse_random random = {2};
    for (size_t trial = 0; trial < 4 * LENGTH(regions); trial++) {
        disperse_domain *domain = make(&regions[trial / 4]);
        const double size = pow(10, disperse_random_between(&random, 0, 6.5));
        double from[2 * COUNT];
        double sizes[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            from[2 * i] = disperse_random_between(&random, -200, 200);
            from[2 * i + 1] = disperse_random_between(&random, -90, 90);
            sizes[i] = size * disperse_random_unit(&random);
        }
        const disperse_spread_options options = {.geo = true,
                                                 .domain = domain,
                                                 .circles = trial % 2 ? sizes : NULL,
                                                 .separation = trial % 4 == 2 ? size : 0,
                                                 .effort = 0.01};
        disperse_report report;
        const disperse_status status =
            disperse_spread_solve(COUNT, from, NULL, &options, points, &report);
        assert_true(status == DISPERSE_OK || status == DISPERSE_NOT_REACHED);
        assert_true(report.value > 0 && report.bound >= report.value);
        assert_true(!(report.displacement_bound > report.displacement));
        for (size_t i = 0; i < COUNT; i++) {
            const double radius = options.circles ? fmin(report.value, 1) * sizes[i] : 0;
            assert_at_least(disperse_domain_depth(domain, points + 2 * i), radius - 1e-7);
        }
        disperse_domain_destroy(domain);
    }
}

static void bad_input_is_refused(void **state) {
    (void)state;
    const struct {
        region shape;
        disperse_status status;
    } cases[] = {{{1, {0, 91}, 1}, DISPERSE_BAD_LATITUDE},
                 {{1, {0, 0}, NAN}, DISPERSE_NOT_FINITE},
                 {{1, {0, 0}, -1}, DISPERSE_NEGATIVE_RADIUS},
                 {{1, {0, 0}, 1e-9}, DISPERSE_PRECISION_LIMIT},
                 {{3, {0, 0, 1, 0, 0, 4e6}, 0}, DISPERSE_BAD_LATITUDE},
                 {{3, {0, 0, 1e9, 0, 0, 1}, 0}, DISPERSE_TOO_LARGE},
                 {{3, {0, 0, 1, 1, 2, 2}, 0}, DISPERSE_EMPTY_DOMAIN}};
    disperse_domain *domain = NULL;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_status(region_create(&cases[i].shape, (disperse_allocator){0}, &domain),
                      cases[i].status);
        assert_null(domain);
    }
    assert_status(disperse_domain_create_box(3, centres, radii, &geo, &domain),
                  DISPERSE_BAD_DIMENSION);
    assert_status(disperse_domain_create_cycle(1, &geo, &domain), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_spread_solve(1, (double[]){0, 91}, radii,
                                        &(disperse_spread_options){.geo = true}, points, NULL),
                  DISPERSE_BAD_LATITUDE);
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    const region field = {3, {179.9, 0, 180.1, 0, 180, 0.1}, 0};
    for (memory_meter meter = {0}; meter.fail_at == 0 || meter_has_failed(&meter);) {
        meter = (memory_meter){.fail_at = meter.fail_at + 1};
        const disperse_allocator allocator = meter_allocator(&meter);
        disperse_domain *domain = NULL;
        disperse_status status = region_create(&field, allocator, &domain);
        if (status == DISPERSE_OK) {
            const disperse_place_options options = {
                .allocator = allocator, .half_margin = true, .effort = 1e-3};
            status = disperse_place_solve(domain, 2, &options, points, NULL, NULL);
        }
        if (status == DISPERSE_OK) {
            const disperse_spread_options options = {
                .allocator = allocator, .geo = true, .separation = 3000};
            status = disperse_spread_solve(2, centres, radii, &options, points, NULL);
        }
        disperse_domain_destroy(domain);
        assert_status(status, meter_has_failed(&meter) ? DISPERSE_NO_MEMORY : DISPERSE_OK);
        assert_int_equal(meter.live_bytes, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(greedy_keeps_its_guarantee_in_metres),
        cmocka_unit_test(depths_are_metres_to_the_true_edges),
        cmocka_unit_test(layouts_are_valid_and_bounds_hold_for_them),
        cmocka_unit_test(a_belt_is_filled_all_the_way_round),
        cmocka_unit_test(tammes_optima_are_reached_and_never_ruled_out),
        cmocka_unit_test(cuts_steps_and_poles_are_not_boundary),
        cmocka_unit_test(a_pole_is_as_deep_at_every_longitude),
        cmocka_unit_test(a_region_turned_about_the_axis_does_as_well),
        cmocka_unit_test(a_schedule_integrates_metres),
        cmocka_unit_test(spreading_keeps_metres),
        cmocka_unit_test(a_pile_opens),
        cmocka_unit_test(a_dense_crowd_reaches_its_separation),
        cmocka_unit_test(vast_circles_are_judged_by_arcs),
        cmocka_unit_test(symbols_enter_every_region),
        cmocka_unit_test(bad_input_is_refused),
        cmocka_unit_test(every_allocation_may_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
