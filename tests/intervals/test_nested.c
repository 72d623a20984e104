/* Nested intervals, against every order and against a plain quadratic method in integers. */
#include "intervals/families.h"
#include "intervals/solved.h"

#include <stdlib.h>

enum { MOST_BY_REFERENCE = 120 };

static interval_family *const FAMILIES[] = {make_uniform, make_concentric, make_posts,
                                            make_planted};

static disperse_report report_on(size_t count, const double *intervals) {
    return solved(count, intervals, (disperse_intervals_options){0}).report;
}

typedef struct span {
    int64_t lo, hi;
} span;

static int by_falling_lo(const void *left, const void *right) {
    const span *a = left;
    const span *b = right;
    return (a->lo < b->lo) - (a->lo > b->lo);
}

/* Garey, Johnson, Simons and Tarjan's first algorithm, on whole ends multiplied by `scale`. */
static bool reference_allows(size_t count, const double *intervals, int64_t scale, int64_t gap) {
    span spans[MOST_BY_REFERENCE];
    span regions[MOST_BY_REFERENCE];
    int64_t fronts[MOST_BY_REFERENCE];
    for (size_t i = 0; i < count; i++) {
        spans[i] = (span){(int64_t)intervals[2 * i] * scale, (int64_t)intervals[2 * i + 1] * scale};
    }
    qsort(spans, count, sizeof *spans, by_falling_lo);
    for (size_t i = 0; i < count; i++) {
        fronts[i] = spans[i].hi + gap;
    }
    int64_t earliest = INT64_MAX;
    for (size_t i = 0; i < count; i++) {
        for (size_t due = 0; due < count; due++) {
            if (spans[due].hi < spans[i].hi) {
                continue;
            }
            fronts[due] -= gap;
            for (size_t k = 0; k < i; k++) {
                if (regions[k].lo < fronts[due] && fronts[due] < regions[k].hi) {
                    fronts[due] = regions[k].lo;
                }
            }
            earliest = fronts[due] < earliest ? fronts[due] : earliest;
        }
        if (earliest < spans[i].lo) {
            return false;
        }
        regions[i] = (span){earliest - gap, spans[i].lo};
    }
    return true;
}

static void a_point_may_have_to_wait(void **state) {
    (void)state;
    const double intervals[] = {0, 10, 1, 1, 5, 5};
    const intervals_answer answer = solved_both_ways(3, intervals, 0);
    assert_string_equal(answer.report.algorithm, "nested");
    assert_near(answer.report.value, 4, 0);
    assert_near(answer.report.bound, 4, 0);
    assert_near(answer.points[0], 9, 0);
}

static void every_four_small_intervals(void **state) {
    (void)state;
    enum { KINDS = 28 };
    double kinds[KINDS][2];
    size_t made = 0;
    for (int hi = 0; hi < 7; hi++) {
        for (int lo = 0; lo <= hi; lo++, made++) {
            kinds[made][0] = lo;
            kinds[made][1] = hi;
        }
    }
    for (size_t code = 0; code < (size_t)KINDS * KINDS * KINDS * KINDS; code++) {
        double intervals[8];
        bool ascending = true;
        for (size_t i = 0, rest = code; i < 4; i++, rest /= KINDS) {
            intervals[2 * i] = kinds[rest % KINDS][0];
            intervals[2 * i + 1] = kinds[rest % KINDS][1];
            ascending &= rest / KINDS % KINDS <= rest % KINDS;
        }
        if (ascending) {
            report_on(4, intervals);
        }
    }
}

static void small_cases_match_every_order(void **state) {
    (void)state;
    disperse_random random = {1};
    double intervals[2 * MOST_BY_BRUTE_FORCE];
    for (size_t trial = 0; trial < 1000; trial++) {
        const size_t count = MOST_BY_BRUTE_FORCE - trial % 3;
        FAMILIES[trial % LENGTH(FAMILIES)](&random, count, intervals);
        for (size_t end = 0; trial % 5 < 2 && end < 2 * count; end++) {
            intervals[end] = round(3 * intervals[end]);
        }
        solved_both_ways(count, intervals, 0);
    }
}

/* The optimum is a fraction over fewer than `count`, so any larger one is larger by more than
 * 1 / (gaps * count). */
static void larger_cases_match_the_reference(void **state) {
    (void)state;
    disperse_random random = {2};
    double intervals[2 * MOST_BY_REFERENCE];
    for (size_t trial = 0; trial < 200; trial++) {
        const size_t count = 8 + disperse_random_below(&random, MOST_BY_REFERENCE - 7);
        FAMILIES[trial % LENGTH(FAMILIES)](&random, count, intervals);
        for (size_t end = 0; end < 2 * count; end++) {
            intervals[end] = round((trial % 3 ? 1000 : 5) * intervals[end]);
        }
        const disperse_report report = solved_both_ways(count, intervals, 0).report;
        const double room = intervals[2 * report.witness[1] + 1] - intervals[2 * report.witness[0]];
        const int64_t scale = (room > 0 ? llround(room / report.bound) : 1) * (int64_t)count;
        const int64_t gap = (int64_t)room * (int64_t)count;
        assert_true(reference_allows(count, intervals, scale, gap));
        assert_false(reference_allows(count, intervals, scale, gap + 1));
    }
}

/* Without ties, moving either named end outward helps, and moving all the others does not. */
static void the_witnesses_are_what_to_widen(void **state) {
    (void)state;
    const double nudge = 1e-7;
    disperse_random random = {3};
    double intervals[2 * 50];
    for (size_t trial = 0; trial < 400; trial++) {
        const size_t count = 3 + disperse_random_below(&random, LENGTH(intervals) / 2 - 2);
        FAMILIES[trial % LENGTH(FAMILIES)](&random, count, intervals);
        for (size_t end = 0; end < 2 * count; end++) {
            intervals[end] += (end % 2 ? 0.1 : -0.1) * disperse_random_unit(&random);
        }
        const disperse_report report = report_on(count, intervals);
        const size_t named[] = {2 * report.witness[0], 2 * report.witness[1] + 1};
        for (size_t end = 0; end < 2 * count; end++) {
            intervals[end] += end == named[0] || end == named[1] ? 0 : end % 2 ? nudge : -nudge;
        }
        assert_near(report_on(count, intervals).bound, report.bound, 1e-14);
        intervals[named[trial / 4 % 2]] += trial / 4 % 2 ? nudge : -nudge;
        assert_at_least(report_on(count, intervals).bound, report.bound + nudge / (double)count);
    }
}

/* Taken by lo, the first two are only 4 apart, but they could change places. */
static void a_pair_that_only_one_order_squeezes_is_not_named(void **state) {
    (void)state;
    const double intervals[] = {0, 20, 4, 4, 100, 100, 104, 104};
    const disperse_report report = report_on(4, intervals);
    assert_int_equal(report.witness[0], 2);
    assert_int_equal(report.witness[1], 3);
}

static void awkward_magnitudes(void **state) {
    (void)state;
    const double coincident[] = {0, 9, 3, 3, 3, 3};
    assert_near(report_on(3, coincident).bound, 0, 0);
    const double speck[] = {-1e150, 1e150, 0, 3e-300, 1e-300, 1e-300, 5, 6};
    assert_near(report_on(4, speck).value * 1e300, 2, 1e-10);
    const double near_twins[] = {0, 10, 1e-20, 10 - 2e-15};
    assert_near(report_on(2, near_twins).value, 10, 1e-14);
    const double epoch[] = {1.7e9, 1.7e9 + 10, 1.7e9 + 1, 1.7e9 + 1, 1.7e9 + 5, 1.7e9 + 5};
    assert_near(report_on(3, epoch).value, 4, 0);
}

typedef struct follower {
    size_t calls, allowed;
    double done;
} follower;

static bool follow(void *context, double done) {
    follower *seen = context;
    assert_at_least(done, seen->done);
    assert_at_most(done, 1);
    seen->done = done;
    return ++seen->calls <= seen->allowed;
}

static void large_cases_take_few_trials(void **state) {
    (void)state;
    static double intervals[2 * MOST_INTERVALS];
    disperse_random random = {4};
    for (size_t i = 0; i < LENGTH(FAMILIES); i++) {
        FAMILIES[i](&random, MOST_INTERVALS, intervals);
        follower seen = {.allowed = 30};
        const disperse_intervals_options options = {.even = i % 2, .progress = {follow, &seen}};
        const double value = solved(MOST_INTERVALS, intervals, options).report.value;
        assert_at_least(value, FAMILIES[i] == make_planted ? 1 : 0.1);
    }
}

static void cancelling_gives_the_best_so_far(void **state) {
    (void)state;
    enum { COUNT = 300 };
    double intervals[2 * COUNT];
    double points[COUNT];
    make_posts(&(disperse_random){5}, COUNT, intervals);
    const double optimum = report_on(COUNT, intervals).value;
    for (size_t allowed = 0; allowed < 4; allowed++) {
        follower seen = {.allowed = allowed};
        intervals_answer answer = {COUNT, intervals, {.progress = {follow, &seen}}, points, {0}};
        assert_status(
            disperse_intervals_solve(COUNT, intervals, &answer.options, points, &answer.report),
            DISPERSE_CANCELLED);
        assert_sound(&answer, verify_placement(&answer));
        assert_at_least(answer.report.bound, optimum);
        assert_true(isnan(answer.report.guarantee));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_point_may_have_to_wait),
        cmocka_unit_test(every_four_small_intervals),
        cmocka_unit_test(small_cases_match_every_order),
        cmocka_unit_test(larger_cases_match_the_reference),
        cmocka_unit_test(the_witnesses_are_what_to_widen),
        cmocka_unit_test(a_pair_that_only_one_order_squeezes_is_not_named),
        cmocka_unit_test(awkward_magnitudes),
        cmocka_unit_test(large_cases_take_few_trials),
        cmocka_unit_test(cancelling_gives_the_best_so_far),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
