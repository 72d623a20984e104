#include "cli/command.h"

static void two_points_go_to_opposite_rims(void **state) {
    (void)state;
    const outcome *run = run_command("spread --stats", "a,0,0,1\nb,1,0,1\nlone,50,50,1\n");
    assert_exit(run, 0);
    assert_contains(run->out, "id,x,y\na,");
    assert_contains(run->out, "\nlone,50,50\n");
    assert_near(number_at(run, 0, "x"), -1, 1e-6);
    assert_near(number_at(run, 1, "x"), 2, 1e-6);
    assert_near(stat_of(run, "value"), 3, 1e-6);
    assert_near(stat_of(run, "bound"), 3, 1e-9);
    assert_near(stat_of(run, "moved"), 2, 0);
    assert_contains(run->err, "\"witness\":[\"a\",\"b\"]");
}

static void options_reach_the_library(void **state) {
    (void)state;
    const outcome *run =
        run_command("spread --radius 1 --metric linf --algorithm lattice --epsilon 0.25 --stats",
                    "0 0\n0 0\n0 0\n0 0\n");
    assert_exit(run, 0);
    assert_contains(run->err, "\"lattice\"");
    assert_near(stat_of(run, "value"), 2, 1e-6);
    assert_near(stat_of(run, "guarantee"), 2.5, 0);
    const char *const pile = "0,0,1\n0,0,1\n0,0,1\n";
    assert_string_equal(run_command("spread --seed 1", pile)->out,
                        run_command("spread --seed 1", pile)->out);
    assert_string_not_equal(run_command("spread --seed 1", pile)->out,
                            run_command("spread --seed 2", pile)->out);
}

static void a_missed_separation_says_whether_it_is_possible(void **state) {
    (void)state;
    const outcome *run = run_command("spread --separation 24 --stats examples/symbols.csv", "");
    assert_exit(run, 0);
    assert_at_least(stat_of(run, "value"), 24);
    assert_contains(run->out, "\nschool,70,180\n");
    run = run_command("spread --separation 99 examples/symbols.csv", "");
    assert_refused(run, 3, "it is impossible");
    assert_int_equal(row_count(run), 14);
    /* Sixteen points in the unit disk have never been put 0.6 apart, but no bound here forbids it.
     */
    run = run_shell("yes 0,0,1 | head -n 16 | disperse spread --separation 0.6 --effort 0.1", "");
    assert_refused(run, 3, "may reach it");
    assert_int_equal(row_count(run), 16);
}

static void a_missed_separation_still_holds_where_there_is_room(void **state) {
    (void)state;
    const outcome *run = run_command("spread --separation 1", "a,0,0,0\nb,0,0,0\nc,0.5,0,2\n");
    assert_refused(run, 3, "\"a\" and \"b\" are 0 apart");
    assert_near(hypot(number_at(run, 2, "x"), number_at(run, 2, "y")), 1.005, 0.005);
    assert_refused(run_command("spread --separation 0.1", "0.2,0,0\n0.3,0,0\n"), 3,
                   "are 0.099999999999999978 apart");
}

static void the_airports_spread_apart(void **state) {
    (void)state;
    const outcome *run =
        run_command("spread --radius 0.25 --effort 0.2 --stats examples/airports.csv", "");
    assert_exit(run, 0);
    assert_int_equal(row_count(run), 3376);
    assert_at_least(stat_of(run, "value"), 0.265);
    assert_at_most(stat_of(run, "ratio"), 1.3);
}

static void the_picture_has_every_symbol(void **state) {
    (void)state;
    const outcome *run = run_command("spread --format svg examples/symbols.csv", "");
    assert_exit(run, 0);
    assert_contains(run->out, "lighthouse");
    assert_true(occurrences(run->out, "<circle") >= 26);
    assert_exit(run_command("spread --format svg --metric linf", "0,0,1\n"), 0);
}

static void few_rows_are_valid(void **state) {
    (void)state;
    assert_string_equal(run_command("spread", "")->out, "id,x,y\n");
    const outcome *run = run_command("spread --stats", "3,4,5\n");
    assert_string_equal(run->out, "id,x,y\n1,3,4\n");
    assert_true(isnan(stat_of(run, "value")));
}

static void errors_name_their_cause(void **state) {
    (void)state;
    assert_refused(run_command("spread", "0,0,1\n1,1,-1\n"), 1,
                   "<stdin>:2: the radius is negative");
    assert_refused(run_command("spread", "0,0,1\n1,1,inf\n"), 1, "<stdin>:2: ");
    assert_refused(run_command("spread examples/airports.csv", ""), 1, "--radius");
    assert_refused(run_command("spread", "1e15,1e15,1e-9\n1e15,1e15,1e-9\n"), 1,
                   "double precision");
    const outcome *run = run_command("spread --keep-going", "0,0,1\n1,1,-1\n9,9,0\n");
    assert_exit(run, 1);
    assert_int_equal(row_count(run), 2);
    assert_refused(run_command("spread --algorithm lattice --separation 1", ""), 2, "--separation");
    assert_refused(run_command("spread --separation 1e200", ""), 2, "--separation");
    assert_refused(run_command("spread --radius 1e200", ""), 2, "--radius");
    assert_refused(run_command("spread --epsilon 1e-9", ""), 2, "--epsilon");
    assert_refused(run_command("spread --effort 1e9", ""), 2, "--effort");
}

static void symbols_part(void **state) {
    (void)state;
    const outcome *run = run_command("spread --circles radius --stats examples/states.csv", "");
    assert_exit(run, 0);
    assert_at_least(stat_of(run, "value"), 1);
    assert_at_most(stat_of(run, "displacement"), 10.8);
    run = run_command("spread --circles r --along y --stats examples/swarm.csv", "");
    assert_near(number_at(run, 0, "x"), 3750, 0);
    assert_at_most(stat_of(run, "displacement"), 66.8);
    run = run_command("spread --boxes w,h --gap 2", "x,y,w,h\n0,0,80,10\n5,2,80,10\n");
    assert_near(number_at(run, 0, "x"), 0, 0);
    assert_near(number_at(run, 0, "y"), -5, 0.02);
    run = run_command("spread --circles s", "x,y,s,r\n0,0,2,0\n1,0,2,9\n");
    assert_near(number_at(run, 0, "x"), 0, 0);
    assert_near(number_at(run, 1, "x"), 4, 0.03);
    run = run_command("spread --boxes 3,4 --box 0:9,0:9 --format svg", "0,0,4,2\n");
    assert_contains(run->out, "<rect x=");
}

static void plain_points_need_no_radius(void **state) {
    (void)state;
    const char *const pair = "x,y\n0,0\n1,0\n";
    assert_near(number_at(run_command("spread --separation 3", pair), 1, "x"), 2, 0.02);
    assert_near(number_at(run_command("spread --separation 2 --gap 1", pair), 1, "x"), 2, 0.02);
    assert_near(stat_of(run_command("spread --ball 0,0:2 --stats", pair), "value"), 3.99, 0.01);
    assert_near(number_at(run_command("spread --gap 3 --along y", pair), 1, "x"), 1, 0);
    assert_refused(run_command("spread --along y", pair), 1, "--radius");
}

static void symbols_that_cannot_be_placed_say_why(void **state) {
    (void)state;
    assert_refused(run_command("spread --circles 3 --box 0:1,0:1", "0.5,0.5,2\n"), 3,
                   "scaled by 0.2");
    assert_refused(run_command("spread --circles s", "x,y,s\n0,0,1\n0,0,-1\n"), 1,
                   "<stdin>:3: the size is negative");
    assert_refused(run_command("spread --circles s", "x,y,s\n0,0,1\n0,0,\n"), 1, "<stdin>:3: ");
    assert_refused(run_command("spread --gap 1 --along y --box 0:4,0:4", "1,1\n5,1\n"), 1,
                   "<stdin>:2: this point is outside");
    assert_refused(run_command("spread --circles r --boxes w,h", ""), 2, "together");
    assert_refused(run_command("spread --circles r --separation 1", ""), 2, "--gap");
    assert_refused(run_command("spread --circles r --metric linf", ""), 2, "--boxes");
    assert_refused(run_command("spread --along x --algorithm lattice", ""), 2, "--along");
    assert_refused(run_command("spread --box 0:1", ""), 2, "planar");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_points_go_to_opposite_rims),
        cmocka_unit_test(options_reach_the_library),
        cmocka_unit_test(a_missed_separation_says_whether_it_is_possible),
        cmocka_unit_test(a_missed_separation_still_holds_where_there_is_room),
        cmocka_unit_test(the_airports_spread_apart),
        cmocka_unit_test(the_picture_has_every_symbol),
        cmocka_unit_test(few_rows_are_valid),
        cmocka_unit_test(errors_name_their_cause),
        cmocka_unit_test(symbols_part),
        cmocka_unit_test(plain_points_need_no_radius),
        cmocka_unit_test(symbols_that_cannot_be_placed_say_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
