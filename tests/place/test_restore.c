/* Starting a placement from saved points. */
#include "place/runs.h"
#include "support/check.h"
#include "support/meter.h"

enum { BEFORE = 90, AFTER = 60, MOST_AXES = 12 };

static const double existing[MOST_AXES] = {0.3, 0.4, 0.5};

static const struct setting {
    region shape;
    disperse_place_options options;
} settings[] = {
    {{REGION_CYCLE, 1, 360, 0}, {0}},
    {{REGION_CUBE, 1, 1e-9, 0}, {.algorithm = DISPERSE_PLACE_HARMONIC, .epsilon = 1e-11}},
    {{REGION_CUBE, 2, 1e9, 0}, {0}},
    {{REGION_CUBE, 2, 100, 4e6}, {.algorithm = DISPERSE_PLACE_GRID}},
    {{REGION_ISLANDS, 2, 100, 4e6}, {.no_boundary = true}},
    {{REGION_SHELL, 2, 1, 0}, {.half_margin = true}},
    {{REGION_BALL, 2, 1, 0}, {.margin = 0.1}},
    {{REGION_SIMPLEX, 3, 1, 0}, {.existing = existing, .existing_count = 1}},
    {{REGION_BALL, MOST_AXES, 1, 0}, {0}},
    {{REGION_CUBE, MOST_AXES, 1, 0}, {0}}};

static void a_restart_changes_nothing(void **state) {
    (void)state;
    for (const struct setting *at = settings; at < settings + LENGTH(settings); at++) {
        test_run runs[2];
        disperse_id ids[2][BEFORE];
        double points[2][BEFORE * MOST_AXES];
        disperse_report reports[2];
        run_start(&runs[0], at->shape, at->options, 1);
        run_start(&runs[1], at->shape, at->options, 1);
        disperse_place *unbroken = runs[0].verified.place;
        assert_ok(disperse_place_add_many(unbroken, BEFORE, ids[0], NULL, NULL));
        for (size_t i = 0; i < BEFORE; i += 3) {
            assert_ok(disperse_place_remove(unbroken, ids[0][i]));
        }
        assert_ok(disperse_place_list(unbroken, BEFORE, ids[0], points[0]));
        assert_ok(disperse_place_restore(runs[1].verified.place, disperse_place_count(unbroken),
                                         points[0], NULL, ids[1], NULL));
        for (size_t i = 0; i < 2; i++) {
            assert_ok(disperse_place_remove(runs[i].verified.place, ids[i][7]));
            assert_ok(
                disperse_place_add_many(runs[i].verified.place, AFTER, NULL, points[i], NULL));
            assert_ok(disperse_place_report(runs[i].verified.place, &reports[i]));
            run_finish(&runs[i]);
        }
        assert_memory_equal(points[0], points[1], AFTER * at->shape.dimension * sizeof(double));
        assert_string_equal(reports[0].algorithm, reports[1].algorithm);
        assert_near(reports[1].ratio, reports[0].ratio, 0);
    }
}

/* Sampled points are no other sequence's. The verifier holds the ratio to the guarantee. */
static void arrivals_go_round_points_from_elsewhere(void **state) {
    (void)state;
    for (const struct setting *at = settings; at < settings + LENGTH(settings); at++) {
        const size_t dimension = at->shape.dimension;
        disperse_place_options other = at->options;
        other.algorithm = DISPERSE_PLACE_SAMPLE;
        other.seed = 1;
        test_run run;
        run_start(&run, at->shape, other, BEFORE + 300);
        run_add(&run, BEFORE);
        placement *verified = &run.verified;
        disperse_place_destroy(verified->place);
        disperse_id ids[BEFORE];
        double point[MOST_AXES];
        assert_ok(disperse_place_create(run.domain, &at->options, &verified->place));
        assert_ok(
            disperse_place_restore(verified->place, BEFORE, verified->points, NULL, ids, NULL));
        assert_ok(disperse_place_remove(verified->place, ids[5]));
        assert_ok(disperse_place_add(verified->place, NULL, point));
        assert_memory_equal(point, verified->points + 5 * dimension, dimension * sizeof *point);
        disperse_random random = {1};
        for (size_t i = 0; i < (dimension == 2 ? 300 : AFTER); i++) {
            run_add(&run, 1);
            assert_no_fault(verify_greedy_choice(verified, 0.1, dimension <= 3 ? 10 : 0, &random));
        }
        run_finish(&run);
    }
}

static void the_guarantee_allows_for_a_crowded_start(void **state) {
    (void)state;
    test_run run;
    run_start(&run, (region){REGION_CUBE, 1, 1, 0}, (disperse_place_options){0}, 1);
    disperse_place *place = run.verified.place;
    disperse_report report;
    assert_ok(disperse_place_restore(place, 2, (double[]){0.5, 0.51}, NULL, NULL, NULL));
    assert_ok(disperse_place_report(place, &report));
    assert_near(report.guarantee, 100.0 / 3, 1e-9);
    assert_ok(disperse_place_add_many(place, 200, NULL, NULL, NULL));
    assert_ok(disperse_place_report(place, &report));
    assert_near(report.guarantee, 2 / 0.9, 1e-9);
    assert_status(disperse_place_restore(place, 0, NULL, NULL, NULL, NULL), DISPERSE_BAD_ARGUMENT);
    run_finish(&run);
}

static void impossible_points_are_named(void **state) {
    (void)state;
    static const struct {
        region_kind kind;
        double margin, second;
    } cases[] = {{REGION_CUBE, 0, 1.5},   {REGION_CUBE, 0, 1},    {REGION_CUBE, 0, 0.5},
                 {REGION_CUBE, 0.2, 0.1}, {REGION_CYCLE, 0, 1.2}, {REGION_CUBE, 0, NAN}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        test_run run;
        size_t refused = 0;
        run_start(&run, (region){cases[i].kind, 1, 1, 0},
                  (disperse_place_options){.margin = cases[i].margin}, 3);
        assert_status(disperse_place_restore(run.verified.place, 2,
                                             (double[]){0.5, cases[i].second}, NULL, NULL,
                                             &refused),
                      isnan(cases[i].second) ? DISPERSE_NOT_FINITE : DISPERSE_IMPOSSIBLE_STATE);
        assert_int_equal(refused, 1);
        run_add(&run, 3);
        run_finish(&run);
    }
}

/* On a line: its own points, others, and sites, of which two coincide. */
static void a_failed_allocation_changes_nothing(void **state) {
    (void)state;
    static const double sites[] = {0, 0.3, 0.3, 1};
    static const double saved[][2] = {{1, 0}, {0.3, 1}, {0.3, 1}};
    disperse_domain *domains[2];
    assert_ok(disperse_domain_create_box(1, sites, sites + 3, NULL, &domains[0]));
    assert_ok(disperse_domain_create_sites(1, LENGTH(sites), sites, NULL, &domains[1]));
    for (size_t kind = 0; kind < LENGTH(saved); kind++) {
        for (size_t turn = 1, failed = true; failed; turn++) {
            memory_meter meter = {0};
            const disperse_place_options options = {.no_boundary = true,
                                                    .allocator = meter_allocator(&meter)};
            disperse_place *place = NULL;
            assert_ok(disperse_place_create(domains[kind / 2], &options, &place));
            meter.fail_at = meter.requests + turn;
            const size_t taken[] = {1, 3};
            disperse_id ids[4];
            const disperse_status status =
                disperse_place_restore(place, 2, saved[kind], taken, ids, NULL);
            failed = meter_has_failed(&meter);
            meter.fail_at = 0;
            assert_status(status, failed ? DISPERSE_NO_MEMORY : DISPERSE_OK);
            if (failed) {
                assert_ok(disperse_place_restore(place, 2, saved[kind], taken, ids, NULL));
            }
            assert_ok(disperse_place_add_many(place, 2, ids + 2, NULL, NULL));
            for (size_t i = 0; kind == 2 && i < 4; i++) {
                assert_int_equal(disperse_place_site(place, ids[i]), ((size_t[]){1, 3, 0, 2})[i]);
            }
            disperse_place_destroy(place);
            assert_int_equal(meter.live_bytes, 0);
        }
    }
    disperse_domain_destroy(domains[0]);
    disperse_domain_destroy(domains[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_restart_changes_nothing),
        cmocka_unit_test(arrivals_go_round_points_from_elsewhere),
        cmocka_unit_test(the_guarantee_allows_for_a_crowded_start),
        cmocka_unit_test(impossible_points_are_named),
        cmocka_unit_test(a_failed_allocation_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
