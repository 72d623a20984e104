/* place with a known count or spacing, --margin and --normalize. */
#include "cli/command.h"

static void known_counts_and_spacings(void **state) {
    (void)state;
    assert_string_equal(run_command("place --offline --count 3 --box 0:8", "")->out,
                        "id,x\n1,2\n2,4\n3,6\n");
    assert_string_equal(run_command("place --separation 4 --margin half --box 0:8", "")->out,
                        "id,x\n1,2\n2,6\n");
    assert_string_equal(run_command("place --separation 2 --margin 3 --box 0:8", "")->out,
                        "id,x\n1,3\n2,5\n");
    assert_string_equal(run_command("place --offline --count 1 --ball 3,4:1", "")->out,
                        "id,x,y\n1,3,4\n");
    const outcome *run = run_command(
        "place --offline --count 16 --no-boundary --box 0:3,0:3 --stats --format svg", "");
    assert_near(stat_of(run, "value"), 1, 1e-9);
    assert_int_equal(occurrences(run->out, "</title></circle>"), 16);
}

static void schedule_takes_margins(void **state) {
    (void)state;
    const outcome *run = run_command("schedule --box 0:8 --margin 1 --stats", "0,1\n0,1\n");
    assert_near(stat_of(run, "value"), 6, 1e-9);
    run = run_command("schedule --box 0:8 --margin half --stats", "0,1\n0,1\n");
    const double low = fmin(number_at(run, 0, "x"), number_at(run, 1, "x"));
    const double high = fmax(number_at(run, 0, "x"), number_at(run, 1, "x"));
    assert_near(stat_of(run, "value"), fmin(high - low, 2 * fmin(low, 8 - high)), 1e-9);
    assert_near(stat_of(run, "bound"), 4, 1e-9);
}

static void unlike_ranges_name_normalize(void **state) {
    (void)state;
    assert_refused(run_command("place --count 9 --box 0:1,100:5000", ""), 0, "--normalize");
    assert_refused(run_command("place --count 9 --box 0:1,100:5000 --no-boundary", ""), 0,
                   "--normalize");
    assert_refused(run_command("place --count 9 --box 0:1e-9,0:1e9", ""), 2, "--normalize");
    assert_refused(run_command("schedule --box 0:1,100:5000", "0,2\n1,2\n90,91\n"), 0,
                   "--normalize");
    assert_string_equal(run_command("schedule --box 0:16,0:9", "0,2\n")->err, "");
    assert_string_equal(run_command("place --count 1 --box 0:16,0:9", "")->err, "");
    const outcome *run =
        run_command("place --offline --count 1 --box 0:1,100:5000 --normalize", "");
    assert_string_equal(run->err, "");
    assert_string_equal(run->out, "id,x,y\n1,0.5,2550\n");
}

static void refusals_say_why(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"--offline", "needs --count or --separation"},
        {"--count 3 --separation 1", "each decides the other"},
        {"--separation 1 events.csv", "reads no FILE"},
        {"--separation 1e300", "larger than any domain"},
        {"--count 3 --margin 1e300", "leaves no room"},
        {"--count 3 --effort 2", "--effort needs --offline or --separation"},
        {"--offline --count 6000000", "at most 5000000"},
        {"--count 3 --margin some", "or half"},
        {"--count 3 --margin -1", "0 or more"},
        {"--count 3 --margin 1.5", "leaves no room"},
        {"--count 3 --margin half --no-boundary", "--no-boundary"},
        {"--count 3 --normalize", "--box"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_refused(run_command(text_of("place --ball 0,0:1 %s", cases[i][0]), ""), 2,
                       cases[i][1]);
    }
    assert_refused(run_command("place --box 0:1,0:1 --separation 0.6", ""), 0, "no point fits");
    assert_refused(run_command("place --box 0:1,0:1 --separation 2e-6", ""), 1, "e+11 points");
    assert_refused(run_command("place --box 0:1e9,0:1 --separation 0.4", ""), 1, "2.5e+09 points");
    assert_refused(run_command("place --box 0:1,0:1 --separation 1e-300", ""), 1, "countless");
}

static void only_a_terminal_hears_of_offline(void **state) {
    (void)state;
    const char *line = "place --box 0:1,0:1 --count 16 --quiet";
    assert_string_equal(run_command(line, "")->err, "");
    if (run_shell("script -qec true /dev/null", "")->code != 0) {
        skip(); /* util-linux's script supplies the terminal */
    }
    const outcome *run = run_shell(text_of("script -qec 'disperse %s' /dev/null", line), "");
    assert_exit(run, 0);
    assert_contains(run->out, "hint: if no more points will come, --offline");
    run = run_shell(text_of("script -qec 'disperse %s --offline' /dev/null", line), "");
    assert_int_equal(occurrences(run->out, "hint"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_counts_and_spacings), cmocka_unit_test(schedule_takes_margins),
        cmocka_unit_test(unlike_ranges_name_normalize), cmocka_unit_test(refusals_say_why),
        cmocka_unit_test(only_a_terminal_hears_of_offline)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
