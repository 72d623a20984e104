#include "cli/command.h"

static void rows_come_in_input_order(void **state) {
    (void)state;
    const char *input = "name,start,end\nwide,0,10\nb,5,5\na,1,1\n";
    const outcome *run = run_command("intervals --stats", input);
    assert_exit(run, 0);
    assert_string_equal(run->out, "id,x\nwide,9\nb,5\na,1\n");
    assert_contains(run->err, "\"algorithm\":\"nested\"");
    assert_contains(run->err, "\"witness\":[\"a\",\"b\"]");
    assert_near(stat_of(run, "value"), 4, 0);
    assert_near(stat_of(run, "bound"), 4, 0);
    assert_near(stat_of(run, "guarantee"), 1, 0);
    assert_string_equal(run_command("intervals --even --format jsonl", input)->out,
                        "{\"id\":\"wide\",\"x\":10}\n{\"id\":\"b\",\"x\":5}\n"
                        "{\"id\":\"a\",\"x\":1}\n");
}

static void arcs_wrap_past_zero(void **state) {
    (void)state;
    const outcome *run = run_command("intervals --cycle 24 --even --stats", "23,1\n2,3\n4,22\n");
    assert_exit(run, 0);
    assert_string_equal(run->out, "id,x\n1,23\n2,3\n3,13\n");
    assert_contains(run->err, "\"witness\":[\"1\",\"2\"]");
    run = run_command("intervals --cycle 24 --stats", "0,24\n0,24\n");
    assert_near(stat_of(run, "value"), 12, 0);
    assert_contains(run->err, "\"witness\":null");
}

static void fewer_than_two_rows_have_no_gap(void **state) {
    (void)state;
    const outcome *none = run_command("intervals --stats", "");
    const outcome *one = run_command("intervals --stats", "3,5\n");
    assert_exit(none, 0);
    assert_exit(one, 0);
    assert_string_equal(none->out, "id,x\n");
    assert_string_equal(one->out, "id,x\n1,3\n");
    assert_true(isnan(stat_of(none, "value")) && isnan(stat_of(one, "value")));
}

static void bad_rows_are_named_by_line(void **state) {
    (void)state;
    const outcome *run = run_command("intervals", "0,1\n5,4\n");
    assert_refused(run, 1, "disperse: <stdin>:2: the interval ends before it starts");
    assert_contains(run->err, "give --cycle");
    assert_int_equal(row_count(run), 0);
    assert_refused(run_command("intervals", "0,1\n2,1e200\n"), 1, "<stdin>:2: ");
    const char *labels = "intervals --targets y --lengths h --within 0:9";
    assert_refused(run_command(labels, "y,h\n1,2\n3,-1\n"), 1, "<stdin>:3: the size is negative");
    assert_refused(run_command(labels, "y,h\n1,2\n3,\n"), 1, "<stdin>:3: ");
    assert_refused(run_command(labels, "lo,hi,y,h\n10,12,1,2\n"), 1,
                   "<stdin>:2: the item does not fit; its interval lies outside --within");
    assert_refused(run_command("intervals --cycle 0", ""), 2, "--cycle");
    assert_refused(run_command("intervals --cycle 1e200", ""), 2, "--cycle");
}

static void skipped_rows_keep_the_others_numbers(void **state) {
    (void)state;
    const outcome *run = run_command("intervals --keep-going --stats", "0,1\n5,4\n2,3\n");
    assert_refused(run, 1, "<stdin>:2: ");
    assert_string_equal(run->out, "id,x\n1,0\n3,3\n");
    assert_contains(run->err, "\"witness\":[\"1\",\"3\"]");
}

static void pictures_have_a_dot_for_each_row(void **state) {
    (void)state;
    const outcome *line = run_command("intervals --format svg examples/deliveries.csv", "");
    const outcome *dial = run_command("intervals --cycle 24 --format svg examples/backups.csv", "");
    assert_exit(line, 0);
    assert_exit(dial, 0);
    assert_int_equal(occurrences(line->out, "</title></circle>"), 8);
    assert_int_equal(occurrences(dial->out, "</title></circle>"), 7);
    assert_contains(dial->out, "Lisbon");
}

static void arcs_may_nest(void **state) {
    (void)state;
    const outcome *run = run_command("intervals --cycle 24 --stats", "22,6\n1,3\n");
    assert_exit(run, 0);
    assert_near(stat_of(run, "value"), 5, 0);
    run = run_command("intervals --cycle 24 --effort 1e-12 --stats", "22,6\n1,3\n");
    assert_exit(run, 0);
    assert_contains(run->err, "the work limit was reached");
    assert_true(isnan(stat_of(run, "guarantee")));
}

static void labels_move_least(void **state) {
    (void)state;
    const char *labels = "intervals --targets y --lengths h --within 0:10 --stats";
    const outcome *run = run_command(labels, "y,h\n1,4\n2,4\n");
    assert_exit(run, 0);
    assert_string_equal(run->out, "id,x\n1,2\n2,6\n");
    assert_near(stat_of(run, "displacement"), sqrt(8.5), 1e-12);
    assert_near(stat_of(run, "displacement_bound"), sqrt(8.5), 1e-12);
    run = run_command(labels, "y,h\n1,8\n2,8\n");
    assert_refused(run, 3, "the labels must be scaled by 0.625");
    assert_string_equal(run->out, "id,x\n1,2.5\n2,7.5\n");
    assert_refused(run_command("intervals --separation 3", "0,1\n1,2\n"), 3,
                   "no placement exceeds 2");
    run =
        run_command("intervals --cycle 24:00 --targets at --separation 20min", "at\n0:00\n0:00\n");
    assert_string_equal(run->out, "id,x\n1,23:50:00\n2,00:10:00\n");
}

static void options_that_clash_say_why(void **state) {
    (void)state;
    assert_refused(run_command("intervals --targets y", ""), 2, "needs --separation or --lengths");
    assert_refused(run_command("intervals --separation 1 --even", ""), 2, "--even");
    assert_refused(run_command("intervals --separation 1 --within 0:1 --cycle 5", ""), 2,
                   "no ends");
    assert_refused(run_command("intervals --separation 1 --within 0:0", ""), 2, "empty");
    assert_refused(run_command("intervals --separation 1e200", ""), 2, "--separation");
}

static void pictures_have_labels_at_their_size(void **state) {
    (void)state;
    const outcome *run = run_command("intervals --targets y --lengths h --within 0:64 --format svg",
                                     "y,h\n9,4\n9,7\n");
    assert_contains(run->out, "M260 625.5L260 585.5\""); /* ten pixels to the unit */
    assert_contains(run->out, "M260 585.5L260 515.5\"");
    run = run_command("intervals --cycle 24:00 --lengths takes --format svg examples/jobs.csv", "");
    assert_int_equal(occurrences(run->out, "</title></path>"), 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_come_in_input_order),
        cmocka_unit_test(arcs_wrap_past_zero),
        cmocka_unit_test(arcs_may_nest),
        cmocka_unit_test(labels_move_least),
        cmocka_unit_test(options_that_clash_say_why),
        cmocka_unit_test(pictures_have_labels_at_their_size),
        cmocka_unit_test(fewer_than_two_rows_have_no_gap),
        cmocka_unit_test(bad_rows_are_named_by_line),
        cmocka_unit_test(skipped_rows_keep_the_others_numbers),
        cmocka_unit_test(pictures_have_a_dot_for_each_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
