/* The line and the cycle where nothing nests, and the interface. */
#include "intervals/families.h"
#include "intervals/solved.h"
#include "support/meter.h"

#define COUNT(intervals) (LENGTH(intervals) / 2)

static void assert_points(intervals_answer answer, const double *expected) {
    for (size_t i = 0; i < answer.count; i++) {
        assert_near(answer.points[i], expected[i], 0);
    }
}

static void assert_witnesses(disperse_report report, size_t first, size_t last) {
    assert_int_equal(report.witness[0], first);
    assert_int_equal(report.witness[1], last);
}

/* The paper's Lemma 1, for intervals in order. */
static double least_quotient(size_t count, const double *intervals) {
    double least = INFINITY;
    for (size_t last = 1; last < count; last++) {
        for (size_t first = 0; first < last; first++) {
            const double room = intervals[2 * last + 1] - intervals[2 * first];
            least = fmin(least, room / (double)(last - first));
        }
    }
    return least;
}

/* Whole ends that both ascend, so the intervals touch, overlap and shrink to points. */
static void make_staircase(disperse_random *random, size_t count, double *intervals) {
    const size_t longest = 1 + disperse_random_below(random, 12);
    double lo = 0;
    double hi = 0;
    for (size_t i = 0; i < count; i++) {
        intervals[2 * i] = lo += (double)disperse_random_below(random, 6);
        intervals[2 * i + 1] = hi = fmax(hi, lo + (double)disperse_random_below(random, longest));
    }
}

static void points_are_early_or_even(void **state) {
    (void)state;
    const double intervals[] = {20, 30, 0, 1, 2, 4, 3, 4, 5, 28};
    const intervals_answer early = solved_both_ways(COUNT(intervals), intervals, 0);
    assert_points(early, (const double[]){20, 0, 2, 4, 6});
    assert_string_equal(early.report.algorithm, "line");
    assert_near(early.report.ratio, 1, 0);
    assert_near(early.report.guarantee, 1, 0);
    assert_witnesses(early.report, 1, 3);
    const disperse_intervals_options even = {.even = true};
    assert_points(solved(COUNT(intervals), intervals, even), (const double[]){30, 0, 2, 4, 17});
}

static void lines_reach_the_least_quotient(void **state) {
    (void)state;
    disperse_random random = {1};
    double intervals[2 * 60];
    for (size_t trial = 0; trial < 2000; trial++) {
        const size_t count = 2 + disperse_random_below(&random, COUNT(intervals) - 1);
        (trial % 2 ? make_staircase : make_disjoint)(&random, count, intervals);
        const double optimum = least_quotient(count, intervals);
        assert_near(solved_both_ways(count, intervals, 0).report.bound, optimum, 1e-14);
        shuffle_intervals(&random, count, intervals);
        assert_near(solved_both_ways(count, intervals, 0).report.bound, optimum, 1e-14);
    }
}

/* Every three arcs on a cycle of 4, and on one of 0.4, whose ends round when it is unrolled. */
static void small_cycles_are_solved(void **state) {
    (void)state;
    for (size_t code = 0; code < (size_t)2 * 25 * 25 * 25; code++) {
        const double unit = code % 2 ? 0.1 : 1;
        double arcs[6];
        for (size_t end = 0, rest = code / 2; end < LENGTH(arcs); end++, rest /= 5) {
            arcs[end] = (double)(rest % 5) * unit;
        }
        solved_both_ways(3, arcs, 4 * unit);
    }
}

/* The paper's reduction: the line optimum of two copies, unless equal shares are smaller. */
static void cycles_match_two_copies_on_a_line(void **state) {
    (void)state;
    disperse_random random = {2};
    double intervals[2 * 60];
    for (size_t trial = 0; trial < 2000; trial++) {
        const size_t count = 2 + disperse_random_below(&random, COUNT(intervals) / 2 - 1);
        (trial % 2 ? make_staircase : make_disjoint)(&random, count, intervals);
        const double cycle = intervals[2 * count - 1] + 0.5;
        for (size_t end = 0; end < 2 * count; end++) {
            intervals[2 * count + end] = intervals[end] + cycle;
        }
        const double optimum = fmin(cycle / (double)count, least_quotient(2 * count, intervals));
        const double turn = disperse_random_between(&random, 0, cycle);
        for (size_t end = 0; end < 2 * count; end++) {
            intervals[end] = fmod(intervals[end] + turn, cycle);
        }
        shuffle_intervals(&random, count, intervals);
        assert_near(solved_both_ways(count, intervals, cycle).report.value, optimum, 1e-12);
    }
}

static void a_cycle_shared_equally_has_no_witnesses(void **state) {
    (void)state;
    const double arcs[] = {0, 360, 0, 360, 0, 360};
    const intervals_answer answer = solved_both_ways(COUNT(arcs), arcs, 360);
    assert_near(answer.report.value, 120, 0);
    assert_string_equal(answer.report.algorithm, "cycle");
    assert_witnesses(answer.report, DISPERSE_NONE, DISPERSE_NONE);
}

static void ends_are_taken_modulo_the_cycle(void **state) {
    (void)state;
    const disperse_intervals_options options = {.cycle = 360};
    double points[3];
    disperse_report report;
    const double turned[] = {-10, 10, 375, 380, 170, -170};
    assert_ok(disperse_intervals_solve(3, turned, &options, points, &report));
    assert_memory_equal(points, ((const double[]){350, 20, 170}), sizeof points);
    assert_witnesses(report, 0, 1);

    /* 360 - 0.1 rounds down, out of the first arc. The second holds no double, and must not turn
     * inside out. The third ends just short of zero. */
    const double negative[] = {-0.1, 0, -90.1, -90.1, -1e-20, -1e-30};
    for (size_t i = 0; i < 3; i++) {
        assert_ok(disperse_intervals_solve(1, &negative[2 * i], &options, &points[i], NULL));
    }
    assert_at_least(points[0] - 360, -0.1);
    assert_near(points[0], 359.9, 1e-13);
    assert_near(points[1], 360 - 90.1, 0);
    assert_near(points[2], 0, 0);
}

static void scales_and_shifts_keep_answers_valid(void **state) {
    (void)state;
    static const double moves[][2] = {{1e-9, 0},    {1e9, 0},      {1, 5400000}, {60, 1.7e9},
                                      {1, -1.7e12}, {1e3, 1.7e18}, {1e-320, 0},  {1e140, 0}};
    static interval_family *const families[] = {make_disjoint, make_staircase, make_planted};
    disperse_random random = {3};
    double intervals[2 * 200];
    for (size_t trial = 0; trial < 10 * LENGTH(moves) * LENGTH(families); trial++) {
        const double *move = moves[trial % LENGTH(moves)];
        families[trial % LENGTH(families)](&random, COUNT(intervals), intervals);
        const double optimum = solved_both_ways(COUNT(intervals), intervals, 0).report.bound;
        for (size_t end = 0; end < LENGTH(intervals); end++) {
            intervals[end] = intervals[end] * move[0] + move[1];
        }
        assert_near(solved_both_ways(COUNT(intervals), intervals, 0).report.value,
                    optimum * move[0], 1e-12 * move[0] + 4e-16 * fabs(move[1]) + 2e-323);
    }
}

static void a_tiny_gap_survives_among_huge_coordinates(void **state) {
    (void)state;
    const double intervals[] = {0, 1e-12, 0, 1e-12, 1e15, 2e15, 1e15, 2e15, 1e15, 2e15};
    assert_near(solved_both_ways(COUNT(intervals), intervals, 0).report.value, 1e-12, 1e-20);
}

static void fewer_than_two_have_no_closest_pair(void **state) {
    (void)state;
    disperse_report report;
    assert_ok(disperse_intervals_solve(0, NULL, NULL, NULL, &report));
    assert_true(isnan(report.value) && isnan(report.bound) && isnan(report.ratio));
    const intervals_answer one = solved(1, (const double[]){3, 5}, (disperse_intervals_options){0});
    assert_near(one.points[0], 3, 0);
    assert_witnesses(one.report, DISPERSE_NONE, DISPERSE_NONE);
}

static void bad_input_is_named(void **state) {
    (void)state;
    static const struct {
        double lo, hi;
        disperse_status status;
    } cases[] = {{5, 4, DISPERSE_BAD_INTERVAL},
                 {NAN, 4, DISPERSE_NOT_FINITE},
                 {4, INFINITY, DISPERSE_NOT_FINITE},
                 {-1e308, 4, DISPERSE_TOO_LARGE}};
    double points[2] = {7, 7};
    disperse_report report;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const double intervals[] = {0, 1, cases[i].lo, cases[i].hi};
        assert_status(disperse_intervals_check(&intervals[2], NULL), cases[i].status);
        assert_status(disperse_intervals_solve(2, intervals, NULL, points, &report),
                      cases[i].status);
        assert_witnesses(report, 1, DISPERSE_NONE);
        assert_near(points[0], 7, 0);
    }
    const double good[] = {0, 1, 2, 3};
    const disperse_intervals_options bad[] = {{.cycle = -1},
                                              {.cycle = NAN},
                                              {.cycle = INFINITY},
                                              {.allocator.release = meter_allocator(NULL).release}};
    for (size_t i = 0; i < LENGTH(bad); i++) {
        assert_status(disperse_intervals_check(good, &bad[i]), DISPERSE_BAD_ARGUMENT);
        assert_status(disperse_intervals_solve(2, good, &bad[i], points, NULL),
                      DISPERSE_BAD_ARGUMENT);
    }
    assert_status(disperse_intervals_check(NULL, NULL), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_intervals_solve(2, NULL, NULL, points, NULL), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_intervals_solve(2, good, NULL, NULL, NULL), DISPERSE_BAD_ARGUMENT);
    assert_ok(disperse_intervals_check((const double[]){5, 4},
                                       &(disperse_intervals_options){.cycle = 9}));
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    static const struct {
        double intervals[6];
        double cycle;
    } cases[] = {{{0, 1, 2, 3, 4, 5}, 0},
                 {{4, 5, 0, 1, 2, 3}, 0},
                 {{0, 10, 1, 1, 5, 5}, 0},
                 {{8, 1, 2, 3, 4, 5}, 9},
                 {{8, 6, 2, 3, 4, 5}, 9}};
    for (size_t i = 0; i < 2 * LENGTH(cases); i++) {
        for (size_t fail_at = 1;; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            const disperse_intervals_options options = {
                .cycle = cases[i / 2].cycle, .even = i % 2, .allocator = meter_allocator(&meter)};
            double points[3] = {-1, -1, -1};
            const disperse_status status =
                disperse_intervals_solve(3, cases[i / 2].intervals, &options, points, NULL);
            assert_int_equal(meter.live_bytes, 0);
            if (!meter_has_failed(&meter)) {
                assert_ok(status);
                assert_true(fail_at > 1);
                break;
            }
            assert_status(status, DISPERSE_NO_MEMORY);
            assert_near(points[0] + points[1] + points[2], -3, 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_are_early_or_even),
        cmocka_unit_test(lines_reach_the_least_quotient),
        cmocka_unit_test(small_cycles_are_solved),
        cmocka_unit_test(cycles_match_two_copies_on_a_line),
        cmocka_unit_test(a_cycle_shared_equally_has_no_witnesses),
        cmocka_unit_test(ends_are_taken_modulo_the_cycle),
        cmocka_unit_test(scales_and_shifts_keep_answers_valid),
        cmocka_unit_test(a_tiny_gap_survives_among_huge_coordinates),
        cmocka_unit_test(fewer_than_two_have_no_closest_pair),
        cmocka_unit_test(bad_input_is_named),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
