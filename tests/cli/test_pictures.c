/* What pictures share: captions, labels, crowds and maps. */
#include "cli/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void captions_are_plain(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"intervals", "0,1\n5,6\n", ">2 points, as far apart as possible<"},
        {"place --box 0:1 --count 990", "", ">990 points, at least 72% as far apart as possible<"},
        {"place --box 0:4 --separation 1", "", ">3 points, at least 1 apart<"},
        {"pack --square 2", "add a 1\n", ">1 circle, covering 79% of the container<"},
        {"cover --radius 1", "0,0\n0,1\n5,5\n", ">3 points, in 2 clusters<"},
        {"cover --radius 1 --events", "add a 0\nadd b 0\nremove a\n", ">1 point, in 1 cluster<"},
        {"cover --radius 1", "0,0,0,0\n", ">1 point, in 1 cluster (2 of 4 axes shown)<"},
        {"cover --radius 9 --zooms 2:5", "0,0\n", ">1 point, in 1 cluster at zoom 2<"},
        {"spread --circles s", "x,y,s\n0,0,1\n1,0,1\n", ">2 symbols, without overlap<"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_contains(run_command(text_of("%s --format svg", cases[i][0]), cases[i][1])->out,
                        cases[i][2]);
    }
}

/* Fifty points on one spot leave room for few names. */
static void labels_that_would_collide_are_left_to_tooltips(void **state) {
    (void)state;
    static const char *const commands[] = {"cover --radius 9", "intervals --cycle 9",
                                           "intervals --separation 1e-9"};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        const char *rows =
            "awk 'BEGIN { print \"far 7 8\"; while (n++ < 49) print \"twin 1 1.001\" }'";
        const char *svg =
            run_shell(text_of("%s | disperse %s --format svg", rows, commands[i]), "")->out;
        assert_in_range(occurrences(svg, ">twin</text>"), 1, 4);
        assert_int_equal(occurrences(svg, ">far</text>"), 1);
        assert_true(occurrences(svg, "<title>twin<") >= 49);
    }
}

static void crowds_make_small_files(void **state) {
    (void)state;
    const char *svg = run_command("place --box 0:1,0:1 --count 40000 --format svg", "")->out;
    assert_int_equal(occurrences(svg, "l0 0"), 40000);
    assert_in_range(strlen(svg), 1, 800000);
    svg = run_command("place --cycle 1 --count 40000 --format svg", "")->out;
    assert_contains(svg, "40000 points, of which 1 in 8 is drawn");
    assert_int_equal(occurrences(svg, "</title></circle>"), 5000);
}

/* An attribute of the element whose tooltip is `id`. */
static double attribute(const char *svg, const char *id, const char *name) {
    const char *at = strstr(svg, text_of("<title>%s<", id));
    assert_non_null(at);
    while (at[-1] != '\n') {
        at--;
    }
    return strtod(strchr(strstr(at, text_of(" %s=", name)), '"') + 1, NULL);
}

static void wide_maps_keep_north_up_and_points_in_their_disks(void **state) {
    (void)state;
    const char *svg = run_command("cover --geo --radius 1000000 --format svg",
                                  "south,-70,55\nnorth,-70,63.9\nguam,145,13\n")
                          ->out;
    assert_near(attribute(svg, "north", "cx"), attribute(svg, "south", "cx"), 0.01);
    assert_true(attribute(svg, "north", "cy") < attribute(svg, "south", "cy"));
    assert_true(attribute(svg, "guam", "cx") < attribute(svg, "south", "cx"));
    const double out = fabs(attribute(svg, "north", "cy") - attribute(svg, "1", "cy"));
    assert_near(out / attribute(svg, "1", "r"), 0.99, 0.01);
}

static void a_wide_region_leans_alike_on_both_sides(void **state) {
    (void)state;
    const char *polygon = scratch_file("wide.wkt", "POLYGON ((30 45, 180 60, 180 72, 30 70))");
    const char *svg =
        run_command(text_of("spread --geo --polygon %s --radius 0 --format svg", polygon),
                    "west,45,65\neast,165,65\n")
            ->out;
    assert_near(attribute(svg, "west", "cy"), attribute(svg, "east", "cy"), 0.1);
}

static void a_beeswarm_has_an_axis_for_what_stays(void **state) {
    (void)state;
    const char *rows = "100,7000\n100,7000\n900,7900\n";
    const char *level = run_command("spread --gap 9 --along y --format svg", rows)->out;
    const char *upright = run_command("spread --gap 9 --along x --format svg", rows)->out;
    assert_true(strstr(level, ">500</text>") && !strstr(level, ">7500</text>"));
    assert_true(!strstr(upright, ">500</text>") && strstr(upright, ">7500</text>"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(captions_are_plain),
        cmocka_unit_test(labels_that_would_collide_are_left_to_tooltips),
        cmocka_unit_test(crowds_make_small_files),
        cmocka_unit_test(a_wide_region_leans_alike_on_both_sides),
        cmocka_unit_test(a_beeswarm_has_an_axis_for_what_stays),
        cmocka_unit_test(wide_maps_keep_north_up_and_points_in_their_disks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
