#include "core/numbers.h"
#include "core/report.h"
#include "support/check.h"

/* As shipped: with its invariants asserted, a false bound would abort. */
#include "core/report.c" /* NOLINT(bugprone-suspicious-include) */

static void only_rounding_moves_a_bound_to_the_value(void **state) {
    (void)state;
    assert_near(disperse_reported_upper_bound(1 - 1e-15, 1, 0), 1, 0);
    assert_near(disperse_reported_upper_bound(1 - 1e-12, 1, 0), 1 - 1e-12, 0);
    assert_near(disperse_reported_upper_bound(1 - 1e-12, 1, 2e-12), 1, 0);
    assert_near(disperse_reported_upper_bound(2, 1, 0), 2, 0);
}

static void the_ratio_is_the_larger_over_the_smaller(void **state) {
    (void)state;
    assert_near(disperse_report_make("", 0, 2, 3, 0).ratio, 1.5, 0);
    assert_near(disperse_report_make("", 0, 3, 2, 0).ratio, 1.5, 0);
    assert_near(disperse_report_make("", 0, 0, 0, 0).ratio, 1, 0);
    assert_true(isinf(disperse_report_make("", 0, 0, 1, 0).ratio));
    assert_true(isnan(disperse_report_make("", 0, NAN, 1, 0).ratio));
}

static void the_version_is_the_build_s(void **state) {
    (void)state;
    assert_string_equal(disperse_version(), PROJECT_VERSION);
}

static void any_number_has_a_status_message(void **state) {
    (void)state;
    assert_string_equal(disperse_status_message(DISPERSE_NO_MEMORY), "out of memory");
    assert_string_equal(disperse_status_message((disperse_status)63), "unknown status");
}

static void a_compensated_sum_keeps_small_terms(void **state) {
    (void)state;
    disperse_sum sum = {0};
    disperse_sum_add(&sum, 1);
    disperse_sum_add(&sum, 1e100);
    disperse_sum_add(&sum, 1);
    disperse_sum_add(&sum, -1e100);
    assert_near(disperse_sum_value(sum), 2, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_rounding_moves_a_bound_to_the_value),
        cmocka_unit_test(the_ratio_is_the_larger_over_the_smaller),
        cmocka_unit_test(the_version_is_the_build_s),
        cmocka_unit_test(any_number_has_a_status_message),
        cmocka_unit_test(a_compensated_sum_keeps_small_terms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
