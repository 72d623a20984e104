/* Stands in for the part of cmocka that the library's tests use, on targets for which cmocka is not
 * installed. The first failure ends the program. */
#ifndef TESTS_PACKAGE_STAND_IN_CMOCKA_H
#define TESTS_PACKAGE_STAND_IN_CMOCKA_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

static inline int stand_in_run(const struct CMUnitTest *tests, size_t count) {
    for (size_t i = 0; i < count; i++) {
        void *state = NULL;
        fprintf(stderr, "%s\n", tests[i].name);
        tests[i].run(&state);
    }
    return 0;
}

static inline void stand_in_check(int holds, const char *claim, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, claim);
        exit(1);
    }
}

static inline int stand_in_is_within(uintmax_t value, uintmax_t low, uintmax_t high) {
    return low <= value && value <= high;
}

#define cmocka_unit_test(test)                                                                     \
    { #test, test }
/* A group with fixtures does not compile. */
#define cmocka_run_group_tests(tests, setup, teardown) stand_in_##setup##_##teardown(tests)
#define stand_in_NULL_NULL(tests) stand_in_run(tests, sizeof(tests) / sizeof *(tests))

#define print_error(...) fprintf(stderr, __VA_ARGS__)
#define fail_msg(...) (print_error(__VA_ARGS__), assert_true(0))
#define assert_true(claim) stand_in_check(!!(claim), #claim, __FILE__, __LINE__)
#define assert_false(claim) assert_true(!(claim))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b) assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_in_range(value, low, high)                                                          \
    assert_true(stand_in_is_within((uintmax_t)(value), (uintmax_t)(low), (uintmax_t)(high)))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)

#endif
