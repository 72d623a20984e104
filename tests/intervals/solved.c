#include "intervals/solved.h"

enum { MOST_PRINTED = 40 };

void assert_sound(const intervals_answer *answer, const char *fault) {
    if (!fault) {
        return;
    }
    for (size_t i = 0; answer->intervals && i < answer->count && i < MOST_PRINTED; i++) {
        print_error("%.17g, %.17g: %.17g\n", answer->intervals[2 * i], answer->intervals[2 * i + 1],
                    answer->points[i]);
    }
    fail_msg("%s (value %.17g, bound %.17g)", fault, answer->report.value, answer->report.bound);
}

intervals_answer solved(size_t count, const double *intervals, disperse_intervals_options options) {
    static double points[MOST_INTERVALS];
    assert_in_range(count, 0, MOST_INTERVALS);
    intervals_answer answer = {count, intervals, options, points, {0}};
    assert_ok(disperse_intervals_solve(count, intervals, &options, points, &answer.report));
    assert_sound(&answer, verify_intervals(&answer));
    assert_near(answer.report.guarantee, 1, 0);
    if (options.even && answer.report.value > 0) {
        assert_sound(&answer, verify_even(&answer));
    }
    return answer;
}

intervals_answer solved_both_ways(size_t count, const double *intervals, double cycle) {
    const disperse_report even =
        solved(count, intervals, (disperse_intervals_options){.cycle = cycle, .even = true}).report;
    const intervals_answer early =
        solved(count, intervals, (disperse_intervals_options){.cycle = cycle});
    assert_near(even.bound, early.report.bound, 0);
    return early;
}
