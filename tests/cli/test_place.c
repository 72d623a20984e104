/* The place command, and the DOMAIN options that it shares with schedule. */
#include "cli/command.h"

#include <stdlib.h>
#include <string.h>

static void events_reuse_positions(void **state) {
    (void)state;
    const char *events = "add a\nadd b\nremove a\nadd c\n";
    const outcome *run = run_command("place --box 0:1 --algorithm log --stats", events);
    assert_exit(run, 0);
    assert_near(number_at(run, 0, "x"), log2(1.5), 1e-15);
    assert_near(number_at(run, 1, "x"), log2(1.25), 1e-15);
    assert_near(number_at(run, 2, "x"), number_at(run, 0, "x"), 0);
    assert_near(number_at(run, 3, "x"), number_at(run, 0, "x"), 0);
    assert_near(stat_of(run, "count"), 4, 0);
    assert_near(stat_of(run, "value"), log2(1.2), 1e-15);

    run = run_command("place --box 0:1 --final", events);
    assert_int_equal(row_count(run), 2);
    assert_contains(run->out, "id,x\nb,");
}

static void count_gives_what_events_give(void **state) {
    (void)state;
    const char *expected = run_command("place --ball 1,2:3 --count 2100", "")->out;
    assert_int_equal(occurrences(expected, "\nadd,"), 2100);
    assert_string_equal(run_shell("seq -f 'add %g' 2100 | disperse place --ball 1,2:3", "")->out,
                        expected);
    assert_contains(run_command("place --box 0:1,0:1,0:1,0:1 --count 0 --final", "")->out,
                    "id,x1,x2,x3,x4\n");
}

static void one_triangle_in_four_forms(void **state) {
    (void)state;
    static const char *const forms[][2] = {
        {"polygon", "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[4,0],[0,3],[0,0]]]}"},
        {"polygon", "POLYGON ((0 0, 0 3, 4 0))"},
        {"polygon", "x,y\n0,0\n4,0\n0,3\n"},
        {"halfspaces", "-1 0 0\n0 -1 0\n3 4 12\n"}};
    for (size_t i = 0; i < LENGTH(forms); i++) {
        const outcome *run =
            run_command(text_of("place --count 1 --algorithm greedy --epsilon 0.01 --stats --%s -",
                                forms[i][0]),
                        forms[i][1]);
        assert_near(stat_of(run, "value"), 1, 0.01); /* the inradius */
        assert_near(number_at(run, 0, "x"), 1, 0.05);
    }
}

static void bad_domains_say_why(void **state) {
    (void)state;
    static const struct {
        const char *options, *input;
        int code;
        const char *message;
    } cases[] = {
        {"", "", 2, "a DOMAIN is needed"},
        {"--box 0:1 --cycle 1", "", 2, "--box and --cycle cannot be used together"},
        {"--box 1:0", "", 2, "the region is empty"},
        {"--box 0,1", "", 2, "--box takes LO:HI"},
        {"--box 0:1e200", "", 2, "--box: a number is past the limit"},
        {"--box $(seq -s, -f 0:%g 65)", "", 2, "1 to 64 dimensions"},
        {"--ball 0,0", "", 2, "--ball takes a centre and a radius"},
        {"--ball 0,0:-1", "", 2, "--ball: the radius is negative"},
        {"--box 0:1,0:2 --algorithm grid", "", 2, "grid does not fit: it needs a square"},
        {"--box 0:1,0:1 --algorithm log", "", 2, "log does not fit: it needs a segment"},
        {"--box 0:1 --algorithm log --existing -", "0.5\n", 2, "only greedy and sample"},
        {"--box 0:1 events.txt", "", 2, "--count reads no FILE"},
        {"--halfspaces -", "1,0,1\n0,1,1\n", 1, "<stdin>: the region is unbounded"},
        {"--halfspaces -", "1,0\n-1,-1\n", 1, "<stdin>: the region is empty"},
        {"--polygon -", "POLYGON ((0 0, 1 1, 2 2))", 1, "<stdin>: the region is empty"},
        {"--box 0:1,0:1 --keep-going --existing -", "0,0\n1,x\n", 1, "<stdin>:2: "},
        {"--box 0:1,0:1 --existing -", "0,0\n\n1,1e200\n", 1, "<stdin>:3: a number is past"},
        {"--box 0:1,0:1 --existing -", "x,y,z\n0,0,0\n", 1,
         "names 3 coordinates, where the domain has 2"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const outcome *run =
            run_command(text_of("place --count 1 %s", cases[i].options), cases[i].input);
        assert_refused(run, cases[i].code, cases[i].message);
        assert_string_equal(run->out, "");
    }
}

static void output_feeds_the_next_command(void **state) {
    (void)state;
    const char *events = "add =a\nadd \"b c\"\nadd d\nremove d\n";
    const char *rows = run_command("place --box 0:1,0:1", events)->out;
    const char *final = run_command("place --box 0:1,0:1 --final", events)->out;
    assert_string_equal(run_command("place --box 0:1,0:1", rows)->out, rows);

    const char *next = "place --box 0:1,0:1 --count 5 --existing -";
    assert_string_equal(run_command(next, rows)->out, run_command(next, final)->out);
    assert_string_not_equal(run_command(next, rows)->out, run_command(next, "")->out);

    const outcome *covered = run_command("cover --radius 0.001 --format jsonl", rows);
    assert_int_equal(occurrences(covered->out, "\n"), 3);
    assert_contains(covered->out, "{\"id\":\"=a\",\"ball\":1,");
}

static double attribute(const char *svg, size_t circle, const char *name) {
    const char *at = svg;
    for (size_t i = 0; at && i <= circle; i++) {
        at = strstr(at + 1, text_of(" %s=\"", name));
    }
    return at ? strtod(at + strlen(name) + 3, NULL) : (double)NAN;
}

static void pictures_have_y_up_at_any_scale(void **state) {
    (void)state;
    static const char *const boxes[] = {"0:1,0:1", "0:1e-9,0:1e-9",
                                        "500000:500040,5400000:5400040"};
    const outcome *rows = run_command("place --box 0:1,0:1 --algorithm grid --count 5", "");
    for (size_t i = 0; i < LENGTH(boxes); i++) {
        const char *svg =
            run_command(text_of("place --box %s --algorithm grid --count 5 --format svg", boxes[i]),
                        "")
                ->out;
        assert_int_equal(occurrences(svg, "<circle"), 5);
        for (size_t point = 0; point < 5; point++) {
            assert_near(attribute(svg, point, "cx"), 42 + 876 * number_at(rows, point, "x"), 0.01);
            assert_near(attribute(svg, point, "cy"), 918 - 876 * number_at(rows, point, "y"), 0.01);
        }
    }
}

static void pictures_show_what_is_present(void **state) {
    (void)state;
    static const char *const domains[] = {"--box 0:1",
                                          "--cycle 24",
                                          "--ball 0,0:1",
                                          "--ball 0,0,0:1",
                                          "--box 0:1,0:2,0:3,0:4",
                                          "--polygon examples/italy.geojson"};
    for (size_t i = 0; i < LENGTH(domains); i++) {
        const char *line = text_of("place %s --format svg", domains[i]);
        const char *svg = run_command(line, "add gone\nadd kept\nremove gone\n")->out;
        assert_int_equal(occurrences(svg, "<title>"), 1);
        assert_contains(svg, "<title>kept</title></circle>");
        assert_contains(run_command(line, "")->out, "</svg>\n");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(events_reuse_positions),
                                       cmocka_unit_test(count_gives_what_events_give),
                                       cmocka_unit_test(one_triangle_in_four_forms),
                                       cmocka_unit_test(bad_domains_say_why),
                                       cmocka_unit_test(output_feeds_the_next_command),
                                       cmocka_unit_test(pictures_have_y_up_at_any_scale),
                                       cmocka_unit_test(pictures_show_what_is_present)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
