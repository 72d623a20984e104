/* Domains past a limit are refused with its name and a remedy. */
#include "cli/command.h"

#include <sys/resource.h>

static void each_work_limit_is_named(void **state) {
    (void)state;
    const outcome *run = run_shell("awk 'BEGIN { for (i = 0; i < 3000; i++) print i * i * i % "
                                   "1009, i * i % 1013 }' | disperse place --count 1 --polygon -",
                                   "");
    assert_refused(run, 1, "<stdin>: the work limit for tracing a boundary");
    assert_contains(run->err, "simplify the polygon");
    run = run_command("place --count 1 --box 0:1,0:1,0:1 --epsilon 1e-5", "");
    assert_refused(run, 1, "the work limit for greedy's search");
    assert_contains(run->err, "a larger --epsilon");
}

static void too_many_vertices_are_counted_and_not_stored(void **state) {
    (void)state;
    static const char *const files[][2] = {
        {"yes 0,0 | head -n 20000001", ":20000001: there are more than 20 million vertices"},
        {"echo 'POLYGON (('; yes '0 0,0 0,' | head -n 10000001",
         ":10000002: there are more than 20 million vertices"}};
    const char *path = scratch_file("vertices", "");
    for (size_t i = 0; i < LENGTH(files); i++) {
        const char *line =
            text_of("(%s) >%s; disperse place --count 1 --polygon %s", files[i][0], path, path);
        assert_refused(run_shell(line, ""), 1, files[i][1]);
    }
#ifdef __linux__
    struct rusage usage;
    assert_int_equal(getrusage(RUSAGE_CHILDREN, &usage), 0);
    assert_in_range(usage.ru_maxrss, 1, 150000); /* kilobytes; the vertices would take 312,500 */
#endif
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_work_limit_is_named),
        cmocka_unit_test(too_many_vertices_are_counted_and_not_stored)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
