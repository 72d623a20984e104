#include "cli/command.h"

static void a_rejected_circle_is_passed_over(void **state) {
    (void)state;
    const outcome *run = run_command("pack --square 1 --stats",
                                     "add a 0.5\nadd b 0.25\nremove b\nremove a\nadd b 0.25\n");
    assert_refused(run, 3, "1 circle did not fit");
    assert_string_equal(run->out, "event,id,x,y,r\nadd,a,0.5,0.5,0.5\nreject,b,,,0.25\n"
                                  "remove,a,0.5,0.5,0.5\nadd,b,0.25,0.25,0.25\n");
    assert_contains(run->err, "\"algorithm\":\"calm\"");
    assert_near(stat_of(run, "count"), 5, 0);
    assert_near(stat_of(run, "rejected"), 1, 0);
    assert_near(stat_of(run, "side"), 1, 0);
    assert_near(stat_of(run, "capacity"), 0.539012084, 1e-9);
    assert_near(stat_of(run, "ratio"), 2, 1e-9);
}

static void moves_come_before_their_addition(void **state) {
    (void)state;
    const char *events = "add a 0.0625\nadd b 0.125\nremove a\nadd c 0.4375\n";
    const outcome *run = run_command("pack --square 1 --stats", events);
    assert_exit(run, 0);
    assert_contains(run->out, "\nmove,b,");
    assert_contains(run->out, ",0.125\nadd,c,0.4375,0.4375,0.4375\n");
    assert_near(stat_of(run, "moves"), 1, 0);
    assert_near(stat_of(run, "moved_area"), acos(-1) / 64, 1e-15);
    const outcome *last = run_command("pack --square 1 --final", events);
    assert_int_equal(row_count(last), 2);
    assert_near(number_at(last, 0, "y"), number_at(run, 3, "y"), 0);
    assert_string_equal(run_command("pack --square 1 | disperse pack --square 1", events)->out,
                        run->out);
}

static void a_resize_follows_its_moves_and_can_be_replayed(void **state) {
    (void)state;
    const char *events = "add a 0.2\nadd b 0.2\nadd c 9\nresize c 0.1\nresize b 0.125\n"
                         "resize a 0.25\nresize b 0.49\nremove b\n";
    const outcome *run = run_command("pack --square 1 --stats", events);
    assert_exit(run, 3);
    assert_contains(run->out, "\nreject,c,,,9\nresize,b,");
    assert_contains(run->out, ",0.125\nmove,a,");
    assert_contains(run->out, ",0.25\nreject,b,,,0.49\nremove,b,");
    assert_near(stat_of(run, "moves"),
                (double)occurrences(run->out, "move,a") + (double)occurrences(run->out, "\nmove,b"),
                0);
    assert_string_equal(run_command("pack --square 1", run->out)->out, run->out);
    assert_near(number_at(run_command("pack --offline", run->out), 0, "r"), 0.25, 0);
    assert_exit(run_command("place --box 0:1", run->out), 0);
    assert_refused(run_command("place --box 0:1", "add a\nresize a\n"), 1, "not an event");
}

static void boxes_and_balls_are_containers_and_can_be_fitted(void **state) {
    (void)state;
    const outcome *run = run_command("pack --box 10:15,-1:1 --gap 1 --stats", "add a 1\nadd b 1\n");
    assert_string_equal(run->out, "event,id,x,y,r\nadd,a,11,0,1\nadd,b,14,0,1\n");
    assert_near(stat_of(run, "width"), 5, 1e-14);
    assert_contains(run_command("pack --ball 3,4:5", "add a 1\n")->out, "add,a,3,4,1");
    assert_near(stat_of(run_command("pack --offline --fit circle --stats", "1\n2\n"), "radius"), 3,
                1e-12);
    run = run_command("pack --offline --fit 2:5 --gap 1 --stats", "1\n0\n1\n");
    assert_exit(run, 0);
    assert_contains(run->out, "\n2,,,0\n");
    assert_contains(run->err, "<stdin>:2: warning");
    assert_near(stat_of(run, "width"), 2, 1e-12);
    assert_near(stat_of(run, "height"), 5, 1e-12);
}

static void events_are_answered_at_once(void **state) {
    (void)state;
    const char *const lines[] = {"add a 0.25\n", "add b 9\n", "remove a\n"};
    const char *const answers[] = {"add,a,", "reject,b,", "remove,a,"};
    assert_answers_at_once("pack --square 1", lines, answers, LENGTH(lines));
}

static void sizes_may_be_areas(void **state) {
    (void)state;
    const char *const cases[][2] = {{"--offline", "name,Area\na,12.566370614359172\n"},
                                    {"--offline", "area,radius\n99,2\n"},
                                    {"--offline --area", "12.566370614359172\n"},
                                    {"--offline --area", "id,value\na,12.566370614359172\n"},
                                    {"--square 9", "event,id,area\nadd,a,12.566370614359172\n"},
                                    {"--square 9 --area", "add a 12.566370614359172\n"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const outcome *run = run_command(text_of("pack %s", cases[i][0]), cases[i][1]);
        assert_exit(run, 0);
        assert_near(number_at(run, 0, "r"), 2, 1e-15);
    }
    assert_refused(run_command("pack --offline", "id,value\na,3\n"), 1, "--area");
}

static void offline_chooses_a_square_or_fills_a_container(void **state) {
    (void)state;
    const outcome *run = run_command("pack --offline --stats", "1\n1\n1\n1\n");
    assert_exit(run, 0);
    assert_contains(run->err, "\"algorithm\":\"search\"");
    assert_near(stat_of(run, "side"), 4, 0);
    assert_near(stat_of(run, "ratio"), 1, 1e-12);
    assert_near(stat_of(run, "guarantee"), 1.855, 1e-3);
    run = run_command("pack --offline --triangle 0,0,10,0,2,1.5 --stats", "big,5\nsmall,0.5\n");
    assert_exit(run, 3);
    assert_contains(run->out, "id,x,y,r\nbig,,,5\nsmall,");
    assert_true(isnan(stat_of(run, "side")));
}

static void a_rejection_repeats_no_moves(void **state) {
    (void)state;
    const outcome *run =
        run_command("pack --square 1", "add a 0.1\nadd b 0.1\nadd c 0.15\nadd d 0.4\nadd e 0.4\n");
    assert_exit(run, 3);
    assert_contains(run->out, "\nmove,");
    assert_contains(run->out, ",0.4\nreject,e,");
}

static void the_work_limit_is_named_with_a_way_round(void **state) {
    (void)state;
    const outcome *run =
        run_shell("awk 'BEGIN { for (i = 0; i <= 65536; i++) print 0.0001 }' | "
                  "disperse pack --offline --algorithm split --triangle 0,0,1000,0,0,1",
                  "");
    assert_refused(run, 1, "65,536");
    assert_contains(run->err, "--algorithm auto");
}

static void pictures_show_what_is_present(void **state) {
    (void)state;
    const outcome *run = run_command("pack --triangle 0,0,4,0,0,3 --format svg",
                                     "add a 0.2\nadd b 0.3\nadd c 0.4\nremove b\nadd d 7\n");
    assert_exit(run, 3);
    assert_int_equal(occurrences(run->out, "<circle"), 2);
}

static void bad_rows_are_named_by_line(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"resize b 1", "\"b\""},       {"resize a 0", "zero"},   {"resize a x", "\"x\""},
        {"add b 0", "zero"},           {"add b -1", "negative"}, {"add b inf", "finite"},
        {"add b 1e-200", "too small"}, {"add a 0.1", "\"a\""},   {"remove b", "\"b\""}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const outcome *run =
            run_command("pack --square 1", text_of("add a 0.1\n%s\n", cases[i][0]));
        assert_refused(run, 1, "<stdin>:2: ");
        assert_contains(run->err, cases[i][1]);
        assert_int_equal(row_count(run), 1);
    }
    const outcome *run = run_command("pack --offline --area --keep-going", "1\n-1\n1\n");
    assert_refused(run, 1, "<stdin>:2: ");
    assert_int_equal(row_count(run), 2);
}

static void bad_usage_gives_the_reason(void **state) {
    (void)state;
    const char *const cases[][2] = {{"", "--square"},
                                    {"--square 1 --triangle 0,0,1,0,0,1", "--triangle"},
                                    {"--box 0:1", "LO:HI"},
                                    {"--box 0:1,1:0", "LO is not below HI"},
                                    {"--ball 0,0,0:1", "planar"},
                                    {"--ball 0,0:1 --box 0:1,0:1", "--ball"},
                                    {"--fit circle", "--offline"},
                                    {"--offline --fit circle --square 1", "--fit"},
                                    {"--offline --fit 0:1", "16:9"},
                                    {"--offline --fit 1e9:1", "too thin"},
                                    {"--offline --gap 1e200", "--gap"},
                                    {"--square 1e200", "magnitude"},
                                    {"--square 1 --effort 2", "--offline"},
                                    {"--offline --effort 1e9", "at most"},
                                    {"--triangle 0,0,1,0", "six numbers"},
                                    {"--triangle 0,0,1,1,2,2", "no interior"},
                                    {"--triangle 0,0,10,0,2,1.5", "obtuse"},
                                    {"--offline --triangle 0,0,2,0,1,1.7", "acute"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_refused(run_command(text_of("pack %s", cases[i][0]), ""), 2, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rejected_circle_is_passed_over),
        cmocka_unit_test(moves_come_before_their_addition),
        cmocka_unit_test(a_resize_follows_its_moves_and_can_be_replayed),
        cmocka_unit_test(boxes_and_balls_are_containers_and_can_be_fitted),
        cmocka_unit_test(events_are_answered_at_once),
        cmocka_unit_test(sizes_may_be_areas),
        cmocka_unit_test(offline_chooses_a_square_or_fills_a_container),
        cmocka_unit_test(a_rejection_repeats_no_moves),
        cmocka_unit_test(the_work_limit_is_named_with_a_way_round),
        cmocka_unit_test(pictures_show_what_is_present),
        cmocka_unit_test(bad_rows_are_named_by_line),
        cmocka_unit_test(bad_usage_gives_the_reason)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
