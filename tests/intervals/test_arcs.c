/* Nested arcs on a cycle: against every order, on inputs that are hard, and when stopped early. */
#include "intervals/families.h"
#include "intervals/solved.h"

static void small_cases_match_every_order(void **state) {
    (void)state;
    static const double reaches[] = {0, 0, 1, 2, 4, 12, 20, 23};
    static const double units[] = {1, 0.1, 1e9, 1e-9};
    disperse_random random = {1};
    double arcs[2 * MOST_BY_BRUTE_FORCE];
    for (size_t trial = 0; trial < 4000; trial++) {
        const size_t count = 2 + disperse_random_below(&random, MOST_BY_BRUTE_FORCE - 1);
        const double unit = units[trial % LENGTH(units)];
        for (size_t i = 0; i < count; i++) {
            const double lo = (double)disperse_random_below(&random, 24);
            const double reach = reaches[disperse_random_below(&random, LENGTH(reaches))];
            arcs[2 * i] = lo * unit;
            arcs[2 * i + 1] = fmod(lo + reach, 24) * unit;
        }
        solved_both_ways(count, arcs, 24 * unit);
    }
}

/* Short arcs, and as many of nearly a whole turn. A few copies on a line overstate the optimum. */
static double make_drifting(size_t pairs, double *arcs) {
    const double cycle = 2 * (double)pairs;
    for (size_t i = 0; i < pairs; i++) {
        arcs[4 * i] = (double)i * (2 - 1 / (double)pairs) + 1;
        arcs[4 * i + 1] = arcs[4 * i] + 0.9475;
        arcs[4 * i + 2] = 2 * (double)i + 0.3;
        arcs[4 * i + 3] = arcs[4 * i + 2] - 0.01;
    }
    return cycle;
}

static void large_cases_meet_their_bound(void **state) {
    (void)state;
    static double arcs[2 * 600];
    const double cycle = make_drifting(20, arcs);
    assert_near(solved_both_ways(40, arcs, cycle).report.value, 1 - 0.05 / 780, 1e-12);
    disperse_random random = {2};
    for (size_t trial = 0; trial < 12; trial++) {
        (trial % 2 ? make_planted : make_posts)(&random, LENGTH(arcs) / 2, arcs);
        for (size_t end = 0; end < LENGTH(arcs); end++) {
            arcs[end] = fmod(arcs[end] + 660, 660);
        }
        assert_string_equal(solved_both_ways(LENGTH(arcs) / 2, arcs, 660).report.algorithm,
                            "nested-cycle");
    }
}

static bool count_down(void *left, double done) {
    assert_true(done >= 0 && done <= 1);
    return --*(int *)left > 0;
}

static void a_stopped_search_gives_its_best(void **state) {
    (void)state;
    double arcs[80];
    double points[40];
    intervals_answer answer = {40, arcs, {.cycle = make_drifting(20, arcs)}, points, {0}};
    const double optimum = 1 - 0.05 / 780;
    double reached = 0;
    for (int step = 0; step < 24; step++) {
        answer.options.effort = ldexp(1e-7, step);
        assert_ok(disperse_intervals_solve(40, arcs, &answer.options, points, &answer.report));
        assert_sound(&answer, verify_placement(&answer));
        assert_at_least(answer.report.value, reached - 1e-13);
        assert_at_least(answer.report.bound, optimum - 1e-13);
        reached = answer.report.value;
        assert_true(isnan(answer.report.guarantee) ? step < 23 : reached > optimum - 1e-12);
        assert_true(step > 0 || isnan(answer.report.guarantee));
    }
    int left = 20;
    answer.options.progress = (disperse_progress){count_down, &left};
    assert_status(disperse_intervals_solve(40, arcs, &answer.options, points, &answer.report),
                  DISPERSE_CANCELLED);
    assert_sound(&answer, verify_placement(&answer));
    assert_at_least(answer.report.bound, optimum - 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_cases_match_every_order),
        cmocka_unit_test(large_cases_meet_their_bound),
        cmocka_unit_test(a_stopped_search_gives_its_best),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
