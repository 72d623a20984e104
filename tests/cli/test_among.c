/* place and schedule with --among. */
#include "cli/command.h"

static const char *seats(void) {
    return scratch_file("seats.csv", "id,x,y,row\nA,0,0,front\nB,1,0,front\nC,9,0,back\n");
}

static void rows_name_their_sites_and_a_full_house_rejects(void **state) {
    (void)state;
    const outcome *run = run_command(text_of("place --among %s --carry row", seats()),
                                     "add p\nadd q\nadd r\nadd s\nremove s\nremove q\nadd t\n");
    assert_refused(run, 3, "every site was taken, so 1 point has no place");
    assert_string_equal(run->out, "event,id,x,y,site,row\nadd,p,9,0,C,back\nadd,q,0,0,A,front\n"
                                  "add,r,1,0,B,front\nreject,s,,,,\nremove,q,0,0,A,front\n"
                                  "add,t,0,0,A,front\n");
    run = run_command(text_of("place --among %s --count 5", seats()), "");
    assert_refused(run, 3, "2 points have no place");
    assert_int_equal(occurrences(run->out, "reject,"), 2);
    run = run_command(text_of("place --among %s --count 1000000000000 --offline", seats()), "");
    assert_exit(run, 3);
    assert_string_equal(run->out, "id,x,y,site\n1,0,0,A\n2,1,0,B\n3,9,0,C\n");
}

static void options_apply_to_the_sites_when_nothing_else_is_read(void **state) {
    (void)state;
    const char *sites = "tag,a,b,c\nu,0,7,0\nv,1,7,1000\nw,0.1,7,100\n";
    const outcome *run = run_command(
        "place --among - --separation 1 --normalize --id tag --columns a,c --stats", sites);
    assert_exit(run, 0);
    assert_int_equal(row_count(run), 2);
    assert_contains(run->out, ",1,1000,v\n");
    assert_near(stat_of(run, "bound"), 2, 0);
    run = run_command("place --among - --geo --count 2 --final --stats",
                      "lat,lon\n0,179.5\n0,-179.5\n");
    assert_contains(run->out, "id,lon,lat,site\n");
    assert_near(stat_of(run, "value"), 111195.08, 0.01);
}

static void a_row_of_decimals_keeps_its_own_spacing(void **state) {
    (void)state;
    const char *row = "x,y\n0.1,0\n0.2,0\n0.3,0\n0.4,0\n0.5,0\n0.6,0\n0.7,0\n";
    assert_int_equal(row_count(run_command("place --among - --separation 0.1", row)), 7);
    assert_int_equal(row_count(run_command("place --among - --separation 0.10000000001", row)), 4);
}

static void stays_get_seats(void **state) {
    (void)state;
    const char *line = text_of("schedule --among %s", seats());
    assert_string_equal(run_command(line, "p,0,2\nq,1,3\n")->out,
                        "id,x,y,site\np,9,0,C\nq,0,0,A\n");
    /* The departure of a stay that was turned away frees no seat. */
    const char *stays = "p,0,9\nq,3,4\nr,1,9\ns,2,6\nt,5,9\nu,6,9\n";
    const outcome *run = run_command(line, stays);
    assert_refused(run, 3, "2 stays have no place; the first is on line 2");
    assert_contains(run->out, "\nq,,,\n");
    assert_contains(run->out, "\nt,,,\n");
    assert_near(number_at(run, 5, "x"), number_at(run, 3, "x"), 0);
    assert_near(number_at(run, 0, "x") + number_at(run, 2, "x") + number_at(run, 3, "x"), 10, 0);
    run = run_command(text_of("%s --format svg", line), stays);
    assert_exit(run, 3);
    assert_int_equal(occurrences(run->out, "nan"), 0);
}

static void faults_say_why(void **state) {
    (void)state;
    assert_refused(run_command("place --count 1 --among -", ""), 1, "there are no sites");
    assert_refused(run_command("place --count 1 --among -", "0,0\n1e200,0\n"), 1, ":2: ");
    assert_refused(run_command("place --count 1 --among - --geo", "0,0\n0,91\n"), 1,
                   ":2: the latitude");
    assert_refused(run_command(text_of("place --among %s --id row", seats()), "add a\n"), 1,
                   "not --among's");
    assert_refused(run_command("place --count 1 --among - --margin 1", "0,0\n"), 2, "has none");
    assert_refused(run_command("place --count 1 --among - --algorithm sample", "0,0\n"), 2,
                   "only greedy");
    assert_refused(run_command("place --count 1 --box 0:1,0:3 --algorithm cosets", ""), 2,
                   "equal sides");
}

static void pictures_show_the_chosen_sites(void **state) {
    (void)state;
    const char *svg =
        run_command(text_of("place --among %s --count 2 --format svg", seats()), "")->out;
    assert_contains(svg, "<title>C</title>");
    assert_int_equal(occurrences(svg, "<title>"), 2);
    assert_contains(run_command("place --among - --count 1 --format svg", "5\n")->out, "</svg>");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_name_their_sites_and_a_full_house_rejects),
        cmocka_unit_test(options_apply_to_the_sites_when_nothing_else_is_read),
        cmocka_unit_test(a_row_of_decimals_keeps_its_own_spacing),
        cmocka_unit_test(stays_get_seats),
        cmocka_unit_test(faults_say_why),
        cmocka_unit_test(pictures_show_the_chosen_sites)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
