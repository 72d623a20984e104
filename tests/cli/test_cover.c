#include "command.h"

#include <string.h>

static void each_point_gets_a_row(void **state) {
    (void)state;
    const outcome *run = run_command("cover --radius 5 --stats", "0,0\n3,4\n20,0\n");
    assert_exit(run, 0);
    assert_string_equal(run->out, "id,ball,x,y\n1,1,0,0\n2,1,0,0\n3,2,20,0\n");
    assert_string_equal(run->err, "{\"algorithm\":\"centered\",\"count\":3,\"value\":2,"
                                  "\"bound\":2,\"ratio\":1,\"guarantee\":5}\n");
    run = run_command("cover --radius 1 --metric linf --final", "a 0 0 0 0\nb 1 1 1 1\n");
    assert_string_equal(run->out, "ball,x1,x2,x3,x4,count\n1,0,0,0,0,2\n");
    run = run_command("cover --radius 1 --id 1 --format jsonl", "7,2.5\n");
    assert_string_equal(run->out, "{\"id\":\"7\",\"ball\":1,\"x\":2.5}\n");
    assert_answers_at_once("cover --radius 1", (const char *[]){"a 0 0\n", "b 5 5\n"},
                           (const char *[]){"a,1,0,0\n", "b,2,5,5\n"}, 2);
}

static void each_algorithm_opens_its_own_ball(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"grid --radius 1", "-0.5,2.5\n", "\n1,1,-1,3\n"},
        {"hybrid --radius 1", "0.5,2.5\n0.1,0.1\n", "\n1,1,0.5,2.5\n2,2,0,0\n"},
        {"square-lattice", "-1,2\n", "\n1,1,-0.5,2.5\n"},
        {"hex-lattice", "-1,1\n", "\n1,1,0,0\n"},
        {"cubic-lattice", "0,0,-1\n", "\n1,1,0.5,-0.5,-1.5\n"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const char *arguments = text_of("cover --stats --algorithm %s", cases[i][0]);
        const outcome *run = run_command(arguments, cases[i][1]);
        assert_exit(run, 0);
        assert_contains(run->out, cases[i][2]);
        assert_near(stat_of(run_command(arguments, ""), "value"), 0, 0);
    }
    const outcome *run = run_command("cover --radius 1 --offline", "a,0,0\nb,2,0\n");
    assert_string_equal(run->out, "id,ball,x,y\na,1,1,0\nb,1,1,0\n");
}

static void the_globe_is_read_by_name(void **state) {
    (void)state;
    const outcome *run =
        run_command("cover --geo --radius 3000 --final", "lat,lon\n0,179.99\n0,-179.99\n");
    assert_string_equal(run->out, "ball,lon,lat,count\n1,179.99,0,2\n");
    const char *airports = "cover --geo --radius 100000 --quiet --stats examples/airports.csv";
    assert_near(stat_of(run_command(airports, ""), "value"), 520, 0);
    assert_at_most(stat_of(run_command(text_of("%s --offline", airports), ""), "value"), 300);
}

static void a_run_resumes_from_final_rows(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"--radius 1", "0,0\n9,9\n", "ball,x,y,count\n1,0,0,0\n2,9,9,1\n3,4,4,1\n"},
        {"--radius 1 --offline", "0,0\n9,9\n", "ball,x,y,count\n1,0,0,0\n2,9,9,1\n3,4,4,1\n"},
        {"--radius 1 --geo", "0,0\n9,9\n", "ball,lon,lat,count\n1,0,0,0\n2,9,9,1\n3,4,4,1\n"},
        {"--algorithm square-lattice", "9,9\n", "ball,x,y,count\n1,8.5,8.5,1\n2,4.5,4.5,1\n"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const outcome *run = run_command(text_of("cover --final %s", cases[i][0]), cases[i][1]);
        const char *path = scratch_file("balls.csv", run->out);
        run = run_command(text_of("cover --final --stats %s --existing %s", cases[i][0], path),
                          "4,4\n9,9\n");
        assert_string_equal(run->out, cases[i][2]);
        assert_near(stat_of(run, "value"), 1, 0);
    }
    const char *deep = scratch_file("deep.csv", "ball,x,y,z,count\n1,0,0,0,5\n");
    const char *arguments = text_of("cover --radius 1 --final --existing %s", deep);
    assert_string_equal(run_command(arguments, "")->out, "ball,x,y,z,count\n1,0,0,0,0\n");
    assert_refused(run_command(arguments, "1,2\n"), 1, "deep.csv:2: the centres have 3");
    const char *polar = scratch_file("polar.csv", "0,0\n0,91\n");
    assert_refused(run_command(text_of("cover --geo --radius 1 --existing %s", polar), "0,0\n"), 1,
                   "polar.csv:2: the latitude");
}

static void a_bad_row_names_its_line(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"--radius 1", "1,2,3", "expected 2 columns"},
                                           {"--radius 1", "1,inf", "finite"},
                                           {"--radius 1", "1e15,0", "double precision"},
                                           {"--radius 1 --geo", "10,95", "latitude"},
                                           {"--algorithm hex-lattice", "0.5,1", "whole number"},
                                           {"--radius 1 --offline --geo", "10,95", "latitude"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const char *input = text_of("0,0\n%s\n5,5\n", cases[i][1]);
        const outcome *run = run_command(text_of("cover %s", cases[i][0]), input);
        assert_refused(run, 1, "<stdin>:2: ");
        assert_contains(run->err, cases[i][2]);
        assert_int_equal(occurrences(run->out, "\n1,1,"), !strstr(cases[i][0], "offline"));
        run = run_command(text_of("cover --keep-going %s", cases[i][0]), input);
        assert_exit(run, 1);
        assert_int_equal(row_count(run), 2);
        assert_contains(run->out, "\n3,2,");
    }
    assert_refused(run_command("cover --radius 1 --offline", "1,2,3\n"), 1,
                   "<stdin>:1: --offline needs 2 coordinates, not 3");
    assert_refused(run_command("cover --radius 1 --geo", "1,2,3\n"), 1, "<stdin>:1: ");
}

static void options_that_clash_are_usage_errors(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "--radius is needed"},
        {"--algorithm hex-lattice --radius 1", "on a lattice the radius is 1"},
        {"--algorithm hybrid --radius 1 --geo", "--algorithm hybrid and --geo cannot"},
        {"--algorithm grid --radius 1 --offline", "--algorithm grid and --offline cannot"},
        {"--algorithm grid --radius 1 --metric l2", "needs --metric linf"},
        {"--geo --radius 1 --metric linf", "needs --metric l2"},
        {"--geo --radius 1e-7", "from 1e-6"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_refused(run_command(text_of("cover %s", cases[i][0]), "0,0\n"), 2, cases[i][1]);
    }
}

static void the_picture_shows_balls_and_points(void **state) {
    (void)state;
    const char *input = "a,0,0\nb,0.5,0\nc,4,4\n";
    const outcome *run = run_command("cover --radius 1 --format svg", input);
    assert_exit(run, 0);
    assert_int_equal(occurrences(run->out, "<circle"), 5);
    run = run_command("cover --radius 1 --metric linf --offline --format svg", input);
    assert_int_equal(occurrences(run->out, "<circle"), 3);
    assert_int_equal(occurrences(run->out, "<rect x="), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_point_gets_a_row),
        cmocka_unit_test(each_algorithm_opens_its_own_ball),
        cmocka_unit_test(the_globe_is_read_by_name),
        cmocka_unit_test(a_run_resumes_from_final_rows),
        cmocka_unit_test(a_bad_row_names_its_line),
        cmocka_unit_test(options_that_clash_are_usage_errors),
        cmocka_unit_test(the_picture_shows_balls_and_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
