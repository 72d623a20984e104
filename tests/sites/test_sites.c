/* place and schedule among given sites. */
#include "core/random.h"
#include "sites/verify.h"
#include "support/check.h"
#include "support/meter.h"

#include <string.h>

#define assert_sound(fault) assert_string_equal(or_nothing(fault), "")

static double coordinates[4 * MOST_VERIFIED_SITES];

static const char *or_nothing(const char *fault) {
    return fault ? fault : "";
}

static site_set set_of(size_t dimension, size_t count, const double *points,
                       disperse_domain_options measure) {
    site_set set = {.dimension = dimension, .count = count, .points = points, .measure = measure};
    assert_ok(disperse_domain_create_sites(dimension, count, points, &measure, &set.domain));
    return set;
}

/* By kind: plain, tiny, at map coordinates, on a grid with duplicates, normalized, on the globe.
 * Three more points follow the sites, to serve as existing ones. */
static site_set random_set(size_t kind, size_t dimension, size_t count, uint64_t seed) {
    disperse_random random = {seed};
    dimension = kind == 5 ? 2 : dimension;
    for (size_t i = 0; i < (count + 3) * dimension; i++) {
        const double x = disperse_random_unit(&random);
        const double by_kind[] = {x,
                                  1e-9 * x,
                                  4e6 + x,
                                  floor(4 * x),
                                  i % dimension ? 1e6 * x : x,
                                  i % 2 ? 180 * x - 90 : 720 * x - 360};
        coordinates[i] = by_kind[kind];
    }
    return set_of(dimension, count, coordinates,
                  (disperse_domain_options){.normalize = kind == 4, .geo = kind == 5});
}

static void add_existing(site_set *set, size_t count) {
    set->options.existing = set->points + set->count * set->dimension;
    set->options.existing_count = count;
}

/* The larger dimensions give up the tree for the scan. */
static void every_arrival_takes_the_farthest_site(void **state) {
    (void)state;
    static const size_t cases[][3] = {{1, 70, 70},    {2, 700, 200}, {3, 1100, 100}, {5, 129, 129},
                                      {13, 150, 150}, {70, 200, 60}, {1024, 20, 20}, {2, 1, 1}};
    for (size_t i = 0; i < 6 * LENGTH(cases); i++) {
        const size_t *sizes = cases[i / 6];
        const size_t kind = i % 6 == 4 && sizes[0] * sizes[1] > 700 ? 0 : i % 6;
        site_set set = random_set(kind, sizes[0], sizes[1], i);
        add_existing(&set, i % 5 == 0 ? 3 : 0);
        disperse_report report;
        assert_sound(verify_arrivals(&set, sizes[2], &report));
        disperse_domain_destroy(set.domain);
    }
}

static void small_cases_reach_the_optimum(void **state) {
    (void)state;
    for (size_t i = 0; i < 72; i++) {
        site_set set = random_set(i % 6, 1 + i / 6 % 3, 9 + i % 11, i);
        add_existing(&set, i % 5 == 0 ? 2 : 0);
        const size_t count = 1 + i % 7;
        disperse_report online;
        disperse_report report;
        assert_sound(verify_arrivals(&set, count, &online));
        assert_sound(verify_solve(&set, count, &report));
        assert_false(report.value < online.value);
        const double reached = report.value;
        if (reached > 0) {
            assert_true(most_apart(&set, reached * (1 + 1e-6)) < count);
            assert_sound(verify_fill(&set, 0.7 * reached, &report));
            assert_int_equal(report.count, most_apart(&set, 0.7 * reached));
            assert_sound(verify_fill(&set, reached, &report));
            assert_true(report.count >= count);
        }
        disperse_domain_destroy(set.domain);
    }
}

static void more_effort_is_never_worse_and_beats_sampling(void **state) {
    (void)state;
    site_set set = random_set(0, 2, 500, 1);
    disperse_report far;
    disperse_report kept = {0};
    assert_sound(verify_arrivals(&set, 60, &far));
    const double online = far.value;
    for (int i = 0; i < 4; i++) {
        const double before[] = {far.value, kept.value};
        set.options.effort = 1e-4 * pow(6, i);
        assert_sound(verify_solve(&set, 60, &far));
        assert_sound(verify_fill(&set, online, &kept));
        assert_at_least(far.value, before[0]);
        assert_at_least(kept.value, before[1]);
    }
    assert_at_least(far.value, 1.15 * online);
    assert_at_least(kept.value, 1.2 * 60);
    assert_at_most(far.ratio, 1.15);
    assert_at_most(kept.ratio, 1.15);
    disperse_domain_destroy(set.domain);
}

/* Of so many sites, most are not candidates. Along a meridian no box helps the bounds, and every
 * 500th site is optimal. */
static void bounds_allow_for_the_sites_that_are_left_out(void **state) {
    (void)state;
    enum { COUNT = 9001, SPACED = 19 };
    for (size_t i = 0; i < COUNT; i++) {
        coordinates[2 * i] = 0;
        coordinates[2 * i + 1] = (double)i / 1000;
    }
    site_set set = set_of(2, COUNT, coordinates, (disperse_domain_options){.geo = true});
    set.options.effort = 1e-3;
    const double best = site_distance(&set, coordinates, (double[]){0, 0.5}) * (1 - 1e-9);
    double positions[2 * SPACED];
    disperse_report report;
    assert_ok(disperse_place_solve(set.domain, SPACED, &set.options, positions, NULL, &report));
    assert_at_least(report.bound, best);
    assert_at_most(report.bound, 1.1 * best);
    assert_ok(
        disperse_place_fill(set.domain, best, &set.options, SPACED, positions, NULL, &report));
    assert_in_range(report.bound, SPACED, SPACED + 2);
    disperse_domain_destroy(set.domain);
}

static void sites_that_coincide_come_last_and_a_full_set_takes_no_more(void **state) {
    (void)state;
    const double points[] = {180, 10, -180, 10, 5, 90, 77, 90};
    site_set set = set_of(2, 4, points, (disperse_domain_options){.geo = true});
    disperse_report report;
    assert_sound(verify_solve(&set, 3, &report));
    assert_true(report.value == 0 && report.bound == 0);
    assert_sound(verify_fill(&set, 1e-12, &report));
    assert_true(report.value == 2 && report.bound == 2);
    double positions[10];
    assert_status(disperse_place_solve(set.domain, 5, NULL, positions, NULL, NULL),
                  DISPERSE_NO_ROOM);
    assert_status(disperse_place_fill(set.domain, 1, NULL, 1, positions, NULL, &report),
                  DISPERSE_SHORT_BUFFER);

    disperse_place *place = NULL;
    disperse_id ids[5];
    size_t added = 0;
    assert_ok(disperse_place_create(set.domain, NULL, &place));
    assert_status(disperse_place_add_many(place, 5, ids, positions, &added), DISPERSE_NO_ROOM);
    assert_int_equal(added, 4);
    const size_t site = disperse_place_site(place, ids[1]);
    assert_memory_equal(positions + 2, points + 2 * site, 2 * sizeof *points);
    assert_ok(disperse_place_remove(place, ids[1]));
    assert_int_equal(disperse_place_site(place, ids[1]), DISPERSE_NONE);
    assert_ok(disperse_place_add(place, &ids[1], NULL));
    assert_int_equal(disperse_place_site(place, ids[1]), site);
    disperse_place_destroy(place);
    disperse_domain_destroy(set.domain);
}

static void the_domain_describes_itself_and_names_bad_input(void **state) {
    (void)state;
    site_set set = random_set(0, 100, 90, 1);
    double low[100];
    double high[100];
    disperse_domain_bounds(set.domain, low, high);
    assert_true(low[99] < 0.1 && high[99] > 0.9);
    assert_true(isinf(disperse_domain_depth(set.domain, coordinates + 700)));
    coordinates[799] += 0.25;
    assert_near(disperse_domain_depth(set.domain, coordinates + 700), -0.25, 1e-12);
    disperse_place *place = NULL;
    set.options.algorithm = DISPERSE_PLACE_SAMPLE;
    assert_status(disperse_place_create(set.domain, &set.options, &place),
                  DISPERSE_WRONG_ALGORITHM);
    assert_status(disperse_place_solve(set.domain, 1, &set.options, low, NULL, NULL),
                  DISPERSE_WRONG_ALGORITHM);
    disperse_domain_destroy(set.domain);

    static const struct {
        size_t dimension, count;
        double value;
        disperse_domain_options options;
        disperse_status status;
    } cases[] = {{0, 1, 0, .status = DISPERSE_BAD_DIMENSION},
                 {1025, 1, 0, .status = DISPERSE_BAD_DIMENSION},
                 {3, 1, 0, {.geo = true}, DISPERSE_BAD_DIMENSION},
                 {2, 0, 0, .status = DISPERSE_EMPTY_DOMAIN},
                 {2, 1, NAN, .status = DISPERSE_NOT_FINITE},
                 {2, 1, 1e200, .status = DISPERSE_TOO_LARGE},
                 {2, 1, 91, {.geo = true}, DISPERSE_BAD_LATITUDE},
                 {2, 1, 0, {.geo = true, .normalize = true}, DISPERSE_BAD_ARGUMENT}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        coordinates[1] = cases[i].value;
        assert_status(disperse_domain_create_sites(cases[i].dimension, cases[i].count, coordinates,
                                                   &cases[i].options, &set.domain),
                      cases[i].status);
        assert_null(set.domain);
    }
}

/* Stays last whole hours, and `seats` of them are present from the hour `seats - 1` on. */
static void check_schedule(const site_set *set, size_t seats, disperse_schedule_method method) {
    enum { STAYS = 30 };
    double stays[2 * STAYS];
    for (size_t i = 0; i < STAYS; i++) {
        stays[2 * i] = (double)i;
        stays[2 * i + 1] = (double)(i + seats);
    }
    double positions[STAYS * 70];
    size_t sites[STAYS];
    disperse_report report;
    const disperse_status status = disperse_schedule_solve_sites(
        set->domain, STAYS, stays, &(disperse_schedule_options){.method = method}, positions, sites,
        &report);
    if (seats > set->count) {
        assert_status(status, DISPERSE_NO_ROOM);
        assert_int_equal(report.witness[0], set->count);
        for (size_t i = 0; i < STAYS; i++) {
            assert_true((sites[i] == DISPERSE_NONE) == (i % seats >= set->count));
        }
        return;
    }
    assert_ok(status);
    double integral = 0;
    for (size_t hour = 1; hour + 2 < STAYS + seats; hour++) {
        const size_t first = hour < seats ? 0 : hour + 1 - seats;
        const size_t end = hour < STAYS ? hour + 1 : STAYS;
        for (size_t i = first; i + 1 < end; i++) {
            assert_int_not_equal(sites[i], sites[end - 1]);
        }
        assert_memory_equal(positions + first * set->dimension,
                            set->points + sites[first] * set->dimension,
                            set->dimension * sizeof *positions);
        integral += least_among(set, end - first, sites + first);
    }
    assert_near(report.value, integral, 1e-7 * integral);
    assert_at_least(report.bound, report.value);
}

static void stays_get_seats_of_their_own(void **state) {
    (void)state;
    for (size_t kind = 0; kind < 6; kind++) {
        site_set set = random_set(kind, kind == 1 ? 70 : 1 + kind % 2, 7, kind);
        for (size_t seats = 2; seats <= 8; seats++) {
            check_schedule(&set, seats, DISPERSE_SCHEDULE_AUTO);
            check_schedule(&set, seats, DISPERSE_SCHEDULE_LAYERS);
        }
        disperse_domain_destroy(set.domain);
    }
}

static disperse_status run_job(const site_set *set, int job, double *positions) {
    disperse_report report;
    if (job < 2) {
        return job ? disperse_place_fill(set->domain, 0.3, &set->options, 12, positions, NULL,
                                         &report)
                   : disperse_place_solve(set->domain, 5, &set->options, positions, NULL, &report);
    }
    /* Thirteen stays at once are one too many for the sites. */
    double stays[26];
    for (size_t i = 0; i < LENGTH(stays); i++) {
        stays[i] = (double)(i % 2 * 100 + i);
    }
    const disperse_status status = disperse_schedule_solve(
        set->domain, job == 2 ? 3 : 13, stays,
        &(disperse_schedule_options){.allocator = set->options.allocator}, positions, &report);
    return job == 3 && status == DISPERSE_NO_ROOM ? DISPERSE_OK : status;
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    site_set set = random_set(4, 2, 12, 3);
    add_existing(&set, 1);
    disperse_domain_destroy(set.domain);
    for (int job = 0; job < 4; job++) {
        memory_meter meter = {0};
        for (size_t failing = 1; failing == 1 || meter_has_failed(&meter); failing++) {
            meter = (memory_meter){.fail_at = failing};
            set.options.allocator = set.measure.allocator = meter_allocator(&meter);
            double positions[26] = {0};
            disperse_status status =
                disperse_domain_create_sites(2, 12, coordinates, &set.measure, &set.domain);
            status = status == DISPERSE_OK ? run_job(&set, job, positions) : status;
            assert_status(status, meter_has_failed(&meter) ? DISPERSE_NO_MEMORY : DISPERSE_OK);
            assert_true((positions[0] == 0) == meter_has_failed(&meter));
            disperse_domain_destroy(set.domain);
            assert_int_equal(meter.live_bytes, 0);
        }
    }
}

static bool count_down(void *context, double done) {
    (void)done;
    return (*(int *)context)-- > 0;
}

static void cancelling_gives_the_best_so_far(void **state) {
    (void)state;
    site_set set = random_set(0, 2, 400, 2);
    for (int i = 0; i < 12; i++) {
        int left = i / 2;
        set.options.progress = (disperse_progress){count_down, &left};
        double positions[800];
        size_t sites[400];
        disperse_report report;
        assert_status(
            i % 2 ? disperse_place_fill(set.domain, 0.15, &set.options, 400, positions, sites,
                                        &report)
                  : disperse_place_solve(set.domain, 30, &set.options, positions, sites, &report),
            DISPERSE_CANCELLED);
        assert_true((report.count > 0) == (i >= 2));
        if (report.count > 0) {
            assert_at_least(least_among(&set, report.count, sites), i % 2 ? 0.15 : report.value);
            assert_at_least(report.bound, report.value);
        }
    }
    disperse_domain_destroy(set.domain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_arrival_takes_the_farthest_site),
        cmocka_unit_test(small_cases_reach_the_optimum),
        cmocka_unit_test(more_effort_is_never_worse_and_beats_sampling),
        cmocka_unit_test(bounds_allow_for_the_sites_that_are_left_out),
        cmocka_unit_test(sites_that_coincide_come_last_and_a_full_set_takes_no_more),
        cmocka_unit_test(the_domain_describes_itself_and_names_bad_input),
        cmocka_unit_test(stays_get_seats_of_their_own),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(cancelling_gives_the_best_so_far)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
