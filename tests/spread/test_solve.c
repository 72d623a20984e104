/* The public call. Every answer goes through the verifier. */
#include "spread/families.h"
#include "spread/verify.h"
#include "support/check.h"
#include "support/meter.h"

#include <string.h>

enum { MOST = 20000 };

static double centres[2 * MOST];
static double radii[MOST];
static double points[2 * MOST];

static spread_answer attempt(size_t count, disperse_spread_options options) {
    spread_answer answer = {count, centres, radii, points, options, DISPERSE_OK, {0}};
    answer.status = disperse_spread_solve(count, centres, radii, &options, points, &answer.report);
    return answer;
}

static void check_answer(const spread_answer *answer, disperse_status expected) {
    assert_status(answer->status, expected);
    const char *fault = verify_spread(answer);
    assert_string_equal(fault ? fault : "", "");
}

static disperse_report solve(size_t count, disperse_spread_options options,
                             disperse_status expected) {
    const spread_answer answer = attempt(count, options);
    check_answer(&answer, expected);
    return answer.report;
}

/* Rows of x, y, r. */
static size_t set_disks(const double (*disks)[3], size_t count) {
    for (size_t i = 0; i < count; i++) {
        memcpy(centres + 2 * i, disks[i], 2 * sizeof *centres);
        radii[i] = disks[i][2];
    }
    return count;
}

static double displacement(size_t point) {
    return plain_distance(DISPERSE_METRIC_L2, points + 2 * point, centres + 2 * point);
}

/* Disks around some points of the densest lattice of spacing 1, mostly with the point on the rim.
 */
static size_t plant(disperse_random *random, disperse_metric metric, bool are_equal) {
    static const double sizes[] = {0, 0.2, 0.5, 1, 3, 1e4};
    const size_t across = 2 + disperse_random_below(random, 6);
    const double common = disperse_random_between(random, 0.05, 2.5);
    const bool is_round = metric == DISPERSE_METRIC_L2;
    size_t count = 0;
    for (size_t cell = 0; cell < across * across; cell++) {
        if (cell >= 2 && disperse_random_below(random, 5) == 0) {
            continue;
        }
        const size_t row = cell / across;
        const double angle = disperse_random_between(random, 0, 2 * DISPERSE_PI);
        const double way[2] = {cos(angle), sin(angle)};
        radii[count] = are_equal ? common : sizes[disperse_random_below(random, LENGTH(sizes))];
        const double share = disperse_min(0.5 * (double)disperse_random_below(random, 5), 1 - 1e-9);
        const double scale = share * radii[count] / plain_distance(metric, way, (double[2]){0});
        centres[2 * count] =
            (double)(cell % across) + (is_round ? (double)row / 2 : 0) + scale * way[0];
        centres[2 * count++ + 1] = (double)row * (is_round ? sqrt(0.75) : 1) + scale * way[1];
    }
    return count;
}

static void planted_answers_respect_all_three_factors(void **state) {
    (void)state;
    static const double factors[] = {2, 8.0 / 3, 2.23932};
    disperse_random random = {1};
    for (int trial = 0; trial < 300; trial++) {
        disperse_spread_options options = {.algorithm = DISPERSE_SPREAD_LATTICE,
                                           .metric = trial % 3 ? DISPERSE_METRIC_L2
                                                               : DISPERSE_METRIC_LINF,
                                           .epsilon = 1e-3,
                                           .effort = 0.01};
        const size_t count = plant(&random, options.metric, trial % 3 == 2);
        const disperse_report lattice = solve(count, options, DISPERSE_OK);
        assert_at_least(lattice.value * factors[trial % 3] * 1.001, 1);
        assert_at_least(lattice.bound, 1 - 1e-12);
        options.algorithm = DISPERSE_SPREAD_AUTO;
        const disperse_report polished = solve(count, options, DISPERSE_OK);
        assert_at_least(polished.value, lattice.value);
        assert_at_least(polished.bound, 1 - 1e-12);
    }
}

static void each_family_is_certified_near_its_optimum(void **state) {
    (void)state;
    for (int family = 0; family < FAMILY_COUNT; family++) {
        make_disks((disk_family)family, 1, 400, centres, radii);
        disperse_spread_options options = {.effort = 0.2};
        assert_at_most(solve(400, options, DISPERSE_OK).ratio, 1.3);
        options.metric = DISPERSE_METRIC_LINF;
        assert_at_most(solve(400, options, DISPERSE_OK).ratio, 1.35);
    }
}

static void points_in_one_disk_reach_the_known_optima(void **state) {
    (void)state;
    /* The tabled values for 10 and 12 have no closed form to check, but are reached here. */
    make_disks(IDENTICAL, 0, 100, centres, radii);
    for (size_t count = 2; count <= 13; count++) {
        assert_at_most(solve(count, (disperse_spread_options){0}, DISPERSE_OK).ratio, 1.0001);
    }
    const disperse_spread_options squares = {.algorithm = DISPERSE_SPREAD_LATTICE,
                                             .metric = DISPERSE_METRIC_LINF};
    const disperse_report report = solve(100, squares, DISPERSE_OK);
    assert_near(report.value, 2.0 / 9, 1e-9);
    assert_near(report.bound, 2.0 / 9, 1e-9);
}

static void no_disk_or_one_is_valid(void **state) {
    (void)state;
    assert_ok(disperse_spread_solve(0, NULL, NULL, NULL, NULL, NULL));
    solve(set_disks((const double[][3]){{3, 4, 5}}, 1), (disperse_spread_options){.separation = 9},
          DISPERSE_OK);
    assert_near(displacement(0), 0, 0);
}

static void awkward_disks_work(void **state) {
    (void)state;
    static const double pinned_twice[][3] = {{1, 1, 0}, {5, 5, 2}, {1, 1, 0}};
    static const double huge_and_tiny[][3] = {{0, 0, 1e-12}, {1e15, 0, 1e15}, {0, 0, 0}};
    static const double far_apart[][3] = {
        {0, 0, 1}, {0, 0, 1}, {0, 1e12, 1}, {0, 1e12, 1}, {-1e150, 1e150, 1}};
    for (int i = 0; i < 4; i++) {
        const disperse_spread_options options = {.algorithm = (disperse_spread_algorithm)(i / 2),
                                                 .metric = (disperse_metric)(i % 2)};
        const double share = options.algorithm == DISPERSE_SPREAD_AUTO ? 0.9999 : 0.37;
        assert_near(solve(set_disks(pinned_twice, 3), options, DISPERSE_OK).bound, 0, 0);
        assert_at_least(solve(set_disks(huge_and_tiny, 3), options, DISPERSE_OK).value,
                        share * 1e-12);
        assert_at_least(solve(set_disks(far_apart, 5), options, DISPERSE_OK).value, share * 2);
    }
}

static void what_doubles_cannot_resolve_is_refused(void **state) {
    (void)state;
    static const double coarse[][3] = {{1e15, 1e15, 1e-3}, {1e15, 1e15, 1e-3}};
    static const double tiny[][3] = {{0, 0, 1e-200}, {0, 0, 1e-200}};
    static const double all_but_coincident[][3] = {{0, 0, 0}, {1e-200, 0, 0}};
    points[0] = 7;
    assert_status(attempt(set_disks(all_but_coincident, 2), (disperse_spread_options){0}).status,
                  DISPERSE_PRECISION_LIMIT);
    assert_status(attempt(set_disks(coarse, 2), (disperse_spread_options){0}).status,
                  DISPERSE_PRECISION_LIMIT);
    assert_status(attempt(set_disks(tiny, 2), (disperse_spread_options){0}).status,
                  DISPERSE_PRECISION_LIMIT);
    assert_near(points[0], 7, 0);
}

static void scale_and_place_do_not_matter(void **state) {
    (void)state;
    static const double moves[][2] = {{1, 0},    {1e-9, 0},   {1e9, 0},
                                      {1, 54e5}, {1e-140, 0}, {1e140, 0}};
    double first = 0;
    for (size_t move = 0; move < LENGTH(moves); move++) {
        make_disks(SPARSE, 2, 100, centres, radii);
        for (size_t i = 0; i < 200; i++) {
            centres[i] = centres[i] * moves[move][0] + moves[move][1];
            radii[i / 2] = 0.4 * moves[move][0];
        }
        const double value =
            solve(100, (disperse_spread_options){.effort = 0.3}, DISPERSE_OK).value /
            moves[move][0];
        first = move == 0 ? value : first;
        assert_near(value, first, 0.03 * first);
    }
}

static void a_separation_moves_points_just_enough(void **state) {
    (void)state;
    static const double disks[][3] = {{0, 0, 2},  {0.6, 0, 2},   {9, 9, 2},   {9, 9, 2},  {9, 9, 2},
                                      {20, 0, 0}, {20.25, 0, 2}, {50, 50, 2}, {51, 50, 2}};
    const double least[] = {0.2, 0.2, 1 / sqrt(3), 1 / sqrt(3), 1 / sqrt(3), 0, 0.75, 0, 0};
    const size_t count = set_disks(disks, LENGTH(disks));
    solve(count, (disperse_spread_options){.separation = 1}, DISPERSE_OK);
    for (size_t i = 0; i < count; i++) {
        assert_near(displacement(i), least[i], 0.03 * least[i]);
    }
    assert_at_most(
        solve(count, (disperse_spread_options){.separation = 3}, DISPERSE_NOT_REACHED).bound,
        2.2501);
    assert_at_least(
        solve(count, (disperse_spread_options){.separation = 2.25 - 1e-6}, DISPERSE_OK).value,
        2.25 - 1e-6);
}

/* The distance from a point to the nearest of the first `count`. */
static double room_of(disperse_metric metric, size_t point, size_t count) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double apart = plain_distance(metric, points + 2 * point, points + 2 * i);
        least = i == point ? least : fmin(least, apart);
    }
    return least;
}

static void set_disk(size_t disk, double x, double y, double radius) {
    centres[2 * disk] = x;
    centres[2 * disk + 1] = y;
    radii[disk] = radius;
}

static void a_crowded_spot_falls_short_alone(void **state) {
    (void)state;
    enum { FREE = 200, COUNT = FREE + 2 };
    static const double spot_radii[] = {0, 1e-9, 0.05, 0.24};
    for (size_t i = 0; i < 2 * LENGTH(spot_radii); i++) {
        const disperse_spread_options options = {
            .metric = (disperse_metric)(i % 2), .effort = 0.1, .separation = 0.5};
        make_disks(CROWDED, i, FREE, centres, radii);
        set_disk(FREE, 7, 7, spot_radii[i / 2]);
        set_disk(FREE + 1, 7, 7, spot_radii[i / 2]);
        assert_at_least(solve(COUNT, options, DISPERSE_NOT_REACHED).value,
                        1.999 * spot_radii[i / 2]);
        for (size_t point = 0; point < FREE; point++) {
            assert_at_least(room_of(options.metric, point, COUNT), 0.5);
        }
    }
}

static void each_crowd_keeps_what_it_has_room_for(void **state) {
    (void)state;
    /* Pinned together; a triangle; a pair; a pair with room; two that are exactly far enough. */
    static const double disks[][3] = {{0, 0, 0},    {0, 0, 0},    {9, 0, 0.1},  {9, 0, 0.1},
                                      {9, 0, 0.1},  {20, 0, 0.4}, {20, 0, 0.4}, {30, 0, 2},
                                      {30.5, 0, 2}, {40, 0, 2},   {41, 0, 2}};
    const double triangle = 0.1 * sqrt(3);
    const double room[] = {0, 0, triangle, triangle, triangle, 0.8, 0.8, 1, 1, 1, 1};
    const size_t count = set_disks(disks, LENGTH(disks));
    solve(count, (disperse_spread_options){.separation = 1}, DISPERSE_NOT_REACHED);
    for (size_t i = 0; i < count; i++) {
        assert_near(room_of(DISPERSE_METRIC_L2, i, count), room[i], 0.02 * room[i]);
    }
    assert_near(displacement(7) + displacement(8), 0.5, 0.01);
    assert_near(displacement(9) + displacement(10), 0, 0);
}

/* A separation above every bound does not change the search for the closest pair. */
static void a_missed_separation_never_lowers_the_closest_pair(void **state) {
    (void)state;
    for (int family = 0; family < FAMILY_COUNT; family++) {
        make_disks((disk_family)family, 7, 80, centres, radii);
        disperse_spread_options options = {.metric = (disperse_metric)(family % 2), .effort = 0.05};
        const double plain = solve(80, options, DISPERSE_OK).value;
        options.separation = 20;
        assert_at_least(solve(80, options, DISPERSE_NOT_REACHED).value, plain);
    }
}

static void large_crowds_open_beside_a_hopeless_one(void **state) {
    (void)state;
    enum { BLOB = 500, PILE = 300, COUNT = BLOB + PILE };
    make_disks(SPARSE, 6, BLOB, centres, radii);
    for (size_t i = 0; i < COUNT; i++) {
        if (i < BLOB) {
            radii[i] = 1000;
        } else {
            set_disk(i, -500, 0, 1);
        }
    }
    const disperse_spread_options options = {.effort = 0.1, .separation = 6};
    assert_at_most(solve(COUNT, options, DISPERSE_NOT_REACHED).ratio, 1.1);
    for (size_t i = 0; i < BLOB; i++) {
        assert_at_least(room_of(DISPERSE_METRIC_L2, i, COUNT), 6);
    }
}

static void pins_a_rounding_apart_do_not_stop_duplicates_parting(void **state) {
    (void)state;
    static const double disks[][3] = {
        {0.3, 1, 0}, {0.1 + 0.2, 1, 0}, {54e5, 54e5, 1}, {54e5, 54e5, 1}, {8, 8, 1}};
    for (int i = 0; i < 4; i++) {
        const disperse_spread_options options = {.algorithm = (disperse_spread_algorithm)(i / 2),
                                                 .metric = (disperse_metric)(i % 2)};
        assert_near(solve(set_disks(disks, LENGTH(disks)), options, DISPERSE_OK).value,
                    disks[1][0] - disks[0][0], 0);
    }
}

static void a_line_of_points_buckles(void **state) {
    (void)state;
    for (size_t i = 0; i < 60; i++) {
        centres[2 * i] = 0.3 * (double)i;
        centres[2 * i + 1] = 0;
        radii[i] = 1;
    }
    solve(60, (disperse_spread_options){.separation = 0.6}, DISPERSE_OK);
    solve(60, (disperse_spread_options){.separation = 0.6, .metric = DISPERSE_METRIC_LINF},
          DISPERSE_OK);
}

static void a_pile_opens_compactly_in_linear_memory(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        make_disks(IDENTICAL, 0, MOST, centres, radii);
        memory_meter meter = {0};
        const disperse_spread_options options = {.algorithm = i == 0 ? DISPERSE_SPREAD_LATTICE
                                                                     : DISPERSE_SPREAD_AUTO,
                                                 .effort = 0.01,
                                                 .separation = i == 2 ? 1e-4 : 0,
                                                 .allocator = meter_allocator(&meter)};
        const spread_answer answer = attempt(MOST, options);
        assert_ok(answer.status);
        assert_at_most((double)meter.peak_bytes / MOST, 800);
        assert_at_least(answer.report.value, i == 2 ? 1e-4 : 0.97 * answer.report.bound);
    }
    /* The hexagonal lattice has a radius of 0.525 sqrt(n). */
    for (size_t i = 0; i < MOST; i++) {
        assert_at_most(displacement(i), 0.55e-4 * sqrt(MOST));
    }
}

/* The centres are dozens to a symbol, and the neighbour lists must still not grow with that. */
static void a_dense_blob_opens_in_linear_memory(void **state) {
    (void)state;
    enum { COUNT = 1000 };
    make_disks(SPARSE, 6, COUNT, centres, radii);
    for (size_t i = 0; i < COUNT; i++) {
        radii[i] = 1000;
    }
    memory_meter meter = {0};
    solve(COUNT,
          (disperse_spread_options){
              .effort = 0.3, .separation = 6, .allocator = meter_allocator(&meter)},
          DISPERSE_OK);
    assert_at_most((double)meter.peak_bytes / COUNT, 900);
    double total = 0;
    for (size_t i = 0; i < COUNT; i++) {
        total += displacement(i);
    }
    /* From its middle, the points of the tightest round pile are 0.35 D sqrt(n) away on average. */
    assert_at_most(total / COUNT, 0.4 * 6 * sqrt(COUNT));
}

static void a_seed_fixes_the_answer(void **state) {
    (void)state;
    double first[2 * 50];
    make_disks(CROWDED, 3, 50, centres, radii);
    disperse_spread_options options = {.effort = 0.1, .seed = 1};
    assert_ok(disperse_spread_solve(50, centres, radii, &options, first, NULL));
    options.seed = 2;
    solve(50, options, DISPERSE_OK);
    assert_memory_not_equal(first, points, sizeof first);
    options.seed = 1;
    assert_ok(disperse_spread_solve(50, centres, radii, &options, centres, NULL));
    assert_memory_equal(first, centres, sizeof first);
}

typedef struct watcher {
    size_t calls, cancel_at;
    double done;
} watcher;

static bool watch(void *context, double done) {
    watcher *seen = context;
    assert_at_least(done, seen->done);
    assert_at_most(done, 1);
    assert_true(seen->calls < seen->cancel_at);
    seen->done = done;
    return ++seen->calls < seen->cancel_at || done == 1;
}

static void cancelling_returns_the_best_so_far(void **state) {
    (void)state;
    make_disks(CLUSTERED, 4, 300, centres, radii);
    for (int i = 0; i < 2; i++) {
        double value = 0;
        watcher seen = {.cancel_at = 1};
        const disperse_spread_options options = {
            .effort = 0.2, .separation = i * 0.62, .progress = {watch, &seen}};
        for (;; seen = (watcher){.cancel_at = seen.cancel_at * 3 / 2 + 1}) {
            const spread_answer answer = attempt(300, options);
            const bool is_whole = seen.done == 1;
            check_answer(&answer, !is_whole ? DISPERSE_CANCELLED
                                  : i       ? DISPERSE_NOT_REACHED
                                            : DISPERSE_OK);
            assert_at_least(answer.report.value, value * (1 - 1e-3));
            value = answer.report.value;
            if (is_whole) {
                break;
            }
        }
        assert_true(seen.calls > 5);
    }
}

static void fail_each_allocation(size_t count, disperse_spread_options options) {
    for (memory_meter meter = {.fail_at = 1};;
         meter = (memory_meter){.fail_at = meter.fail_at + 1}) {
        options.allocator = meter_allocator(&meter);
        points[0] = -7;
        const disperse_status status = attempt(count, options).status;
        assert_int_equal(meter.live_bytes, 0);
        assert_int_equal(status == DISPERSE_NO_MEMORY, meter_has_failed(&meter));
        assert_int_equal(points[0] == -7, meter_has_failed(&meter));
        if (!meter_has_failed(&meter)) {
            break;
        }
    }
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    make_disks(MIXED, 5, 24, centres, radii);
    for (size_t i = 0; i < 24; i++) {
        radii[i] = i < 2 ? 0 : 0.5 + radii[i] / 8;
        centres[2 * i] /= 3;
    }
    fail_each_allocation(24, (disperse_spread_options){.algorithm = DISPERSE_SPREAD_LATTICE});
    fail_each_allocation(24, (disperse_spread_options){.effort = 0.02});
    fail_each_allocation(24, (disperse_spread_options){.effort = 0.02, .separation = 0.75});
    /* A pile with room, and two pinned points that put the separation out of reach. */
    make_disks(IDENTICAL, 0, 54, centres, radii);
    set_disk(0, 0.5, 0, 0);
    set_disk(1, 0.5, 0.03, 0);
    fail_each_allocation(54, (disperse_spread_options){.effort = 0.01, .separation = 0.05});
}

static void bad_input_is_refused_and_named(void **state) {
    (void)state;
    static const struct {
        double disk[3];
        disperse_status status;
    } cases[] = {{{0, 0, -1}, DISPERSE_NEGATIVE_RADIUS},
                 {{0, 0, NAN}, DISPERSE_NOT_FINITE},
                 {{0, INFINITY, 1}, DISPERSE_NOT_FINITE},
                 {{-1e200, 0, 1}, DISPERSE_TOO_LARGE}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        make_disks(SPARSE, 0, 3, centres, radii);
        memcpy(centres + 2, cases[i].disk, 2 * sizeof *centres);
        radii[1] = cases[i].disk[2];
        const spread_answer answer = attempt(3, (disperse_spread_options){0});
        assert_status(answer.status, cases[i].status);
        assert_int_equal(answer.report.witness[0], 1);
    }
    const disperse_spread_options bad[] = {{.algorithm = (disperse_spread_algorithm)2},
                                           {.metric = (disperse_metric)2},
                                           {.epsilon = 1},
                                           {.epsilon = 1e-7},
                                           {.effort = -1},
                                           {.effort = NAN},
                                           {.effort = 1e5},
                                           {.separation = -1},
                                           {.separation = INFINITY}};
    for (size_t i = 0; i < LENGTH(bad); i++) {
        assert_status(attempt(0, bad[i]).status, DISPERSE_BAD_ARGUMENT);
    }
    const disperse_spread_options both = {.algorithm = DISPERSE_SPREAD_LATTICE, .separation = 1};
    assert_status(attempt(0, both).status, DISPERSE_WRONG_ALGORITHM);
    assert_status(attempt(DISPERSE_SPREAD_MAX_COUNT + 1, (disperse_spread_options){0}).status,
                  DISPERSE_COUNT_LIMIT);
    assert_status(disperse_spread_solve(1, centres, NULL, NULL, points, NULL),
                  DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_spread_check(NULL, 1), DISPERSE_BAD_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_answers_respect_all_three_factors),
        cmocka_unit_test(each_family_is_certified_near_its_optimum),
        cmocka_unit_test(points_in_one_disk_reach_the_known_optima),
        cmocka_unit_test(no_disk_or_one_is_valid),
        cmocka_unit_test(awkward_disks_work),
        cmocka_unit_test(what_doubles_cannot_resolve_is_refused),
        cmocka_unit_test(scale_and_place_do_not_matter),
        cmocka_unit_test(a_separation_moves_points_just_enough),
        cmocka_unit_test(a_crowded_spot_falls_short_alone),
        cmocka_unit_test(each_crowd_keeps_what_it_has_room_for),
        cmocka_unit_test(a_missed_separation_never_lowers_the_closest_pair),
        cmocka_unit_test(large_crowds_open_beside_a_hopeless_one),
        cmocka_unit_test(pins_a_rounding_apart_do_not_stop_duplicates_parting),
        cmocka_unit_test(a_line_of_points_buckles),
        cmocka_unit_test(a_pile_opens_compactly_in_linear_memory),
        cmocka_unit_test(a_dense_blob_opens_in_linear_memory),
        cmocka_unit_test(a_seed_fixes_the_answer),
        cmocka_unit_test(cancelling_returns_the_best_so_far),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(bad_input_is_refused_and_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
