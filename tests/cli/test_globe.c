/* place, schedule and spread with --geo. */
#include "cli/command.h"

static void rows_are_longitudes_and_latitudes(void **state) {
    (void)state;
    const outcome *run =
        run_command("place --geo --offline --count 1 --box 170:-170,-5:5 --stats", "");
    assert_near(stat_of(run, "value"), 555975, 10);
    assert_at_least(fabs(number_at(run, 0, "lon")), 174);
    run = run_command("place --geo --separation 3e7 --format geojson", "");
    assert_int_equal(occurrences(run->out, "\"Point\""), 1);
    run = run_command("schedule --geo --ball 0,90:1000 --no-boundary --stats", "0,1\n0,1\n");
    assert_near(stat_of(run, "value"), 2000, 20);
    run =
        run_command("spread --geo --circles size --stats", "lat,lon,size\n60,180,50\n60,-180,70\n");
    assert_exit(run, 0);
    assert_near(number_at(run, 0, "lat"), 60, 0.001);
    assert_near(stat_of(run, "displacement"), 60, 1);
    /* Rounding may put a point on the boundary outside, but it need not go far in. */
    run = run_command("spread --geo --box 0:10,0:10 --separation 1e5 --stats", "3,0\n0,4\n");
    assert_at_most(stat_of(run, "displacement"), 0.001);
}

static void a_cap_in_the_north_is_drawn_round(void **state) {
    (void)state;
    const outcome *run = run_command("spread --geo --radius 9000 --format svg", "20,80\n20.1,80\n");
    assert_exit(run, 0);
    assert_int_equal(occurrences(run->out, "<ellipse"), 0);
    assert_contains(run_command("place --geo --count 9 --format svg", "")->out, "<line");
}

static void mistakes_are_explained(void **state) {
    (void)state;
    assert_refused(run_command("place --count 1 --polygon examples/italy.geojson", ""), 0,
                   "--geo measures true metres");
    assert_refused(run_command("place --geo --count 1 --polygon -", "POLYGON((0 0,5e5 0,0 4e6))"),
                   1, "projected");
    assert_refused(run_command("place --geo --count 1 --box 30:40,100:120", ""), 2,
                   "lon,lat in that order");
    assert_refused(run_command("place --geo --count 1 --cycle 9", ""), 2, "--cycle");
    assert_refused(run_command("place --geo --count 1 --algorithm grid", ""), 2, "take --geo");
    assert_refused(run_command("spread --geo --radius 1 --along x", ""), 2, "--along");
    assert_refused(run_command("spread --geo --radius 1", "0,0\n40,120\n"), 1, "swapped");
}

static void a_forgotten_geo_gets_a_warning(void **state) {
    (void)state;
    static const char *const lines[] = {"cover --radius 500", "cover --radius 500 --levels 2",
                                        "spread --separation 500", "spread --circles size",
                                        "place --separation 500 --among -"};
    const char *rows = "Latitude,Longitude,size\n45,9,300\n46,9,300\n";
    for (size_t i = 0; i < LENGTH(lines); i++) {
        assert_refused(run_command(lines[i], rows), 0, "--geo measures true metres");
        assert_string_equal(run_command(text_of("%s --geo", lines[i]), rows)->err, "");
    }
    assert_string_equal(run_command("cover --radius 0.5", rows)->err, "");
    assert_string_equal(run_command("cover --radius 500", "x,y\n45,9\n")->err, "");
}

static void an_edge_that_goes_the_long_way_gets_a_warning(void **state) {
    (void)state;
    const char *line = "place --geo --polygon - --count 1";
    assert_refused(run_command(line, "170,0\n-170,0\n-170,9\n170,9\n"), 0, "write 190 for -170");
    assert_refused(run_command(line, "178,0\n-179,0\n-179,9\n178,9\n"), 0, "write 181 for -179");
    static const char *const plain[] = {
        "170,0\n190,0\n190,9\n170,9\n", "178,0\n-179,1\n179,9\n", "-180,0\n180,0\n180,9\n-180,9\n",
        "-100,0\n0,0\n100,0\n100,9\n0,9\n-100,9\n", "0,0\n360,0\n360,9\n0,9\n"};
    for (size_t i = 0; i < LENGTH(plain); i++) {
        assert_string_equal(run_command(line, plain[i])->err, "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_are_longitudes_and_latitudes),
        cmocka_unit_test(a_cap_in_the_north_is_drawn_round),
        cmocka_unit_test(mistakes_are_explained),
        cmocka_unit_test(an_edge_that_goes_the_long_way_gets_a_warning),
        cmocka_unit_test(a_forgotten_geo_gets_a_warning)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
